//! Treats colours as values: how light one is, and what stands in for it where it cannot be shown
//! or read.

/// Each channel has these levels in xterm's cube of 6 × 6 × 6 colours.
const CUBE_LEVELS: [u8; 6] = [0, 95, 135, 175, 215, 255];
/// The cube starts at this index of xterm's palette.
const FIRST_OF_CUBE: u8 = 16;
/// After the cube come 24 greys, in even steps.
const FIRST_GREY: u8 = 232;
const DARKEST_GREY: u8 = 8;
const GREY_STEP: u8 = 10;

/// Red, green and blue have these shares in luminance, by ITU-R BT.709.
const LUMINANCE_SHARES: [f32; 3] = [0.2126, 0.7152, 0.0722];
/// WCAG adds this to two luminances before it takes their ratio, the *contrast*.
const FLARE: f32 = 0.05;
/// Letters keep this contrast to their background. WCAG asks 4.5 of ordinary text, and the rest allows
/// for rounding.
const LEAST_CONTRAST: f32 = 4.501;
/// On a background of this luminance, black and white have the same contrast.
const MIDDLE_LUMINANCE: f32 = 0.179;
/// The way from one colour to another has this many steps.
const STEPS: u16 = 64;
const BLACK: Rgb = Rgb::hex(0x00_0000);
const WHITE: Rgb = Rgb::hex(0xFF_FFFF);

/// This is the light of each level of a channel, from 0 to 1. The compiler works it out, so that the
/// program needs no maths library.
static LIGHT_OF_LEVEL: [f32; 256] = {
    let mut lights = [0.0; 256];
    let mut level = 0;
    while level < lights.len() {
        lights[level] = light_of(level as f64 / 255.0) as f32;
        level += 1;
    }
    lights
};

/// Follows the curve of sRGB, which is a straight line near black and a power of 2.4 from there on.
const fn light_of(level: f64) -> f64 {
    if level <= 0.04045 {
        return level / 12.92;
    }
    let base = (level + 0.055) / 1.055;
    let square = base * base;
    // The power is the square times the fifth root of the square, which Newton's method finds.
    let mut root = 1.0;
    let mut rounds = 20;
    while rounds > 0 {
        root = (4.0 * root + square / (root * root * root * root)) / 5.0;
        rounds -= 1;
    }
    square * root
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Colour {
    /// This is one of the eight colours that the terminal's user chose, from 0 to 7.
    Terminal(u8),
    /// This is one of xterm's 256 colours.
    Indexed(u8),
    Rgb(Rgb),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Rgb(pub(crate) [u8; 3]);

/// Says how many colours a terminal can show.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(not(feature = "cli"), allow(dead_code))]
pub(crate) enum Depth {
    /// The terminal has xterm's 256 colours.
    Indexed,
    /// The terminal can show any colour of 24 bits.
    #[default]
    Direct,
}

impl Colour {
    pub(crate) const RED: Self = Self::Terminal(1);
    pub(crate) const GREEN: Self = Self::Terminal(2);
    pub(crate) const YELLOW: Self = Self::Terminal(3);
    pub(crate) const MAGENTA: Self = Self::Terminal(5);
    pub(crate) const CYAN: Self = Self::Terminal(6);

    /// Returns the colour's channels, or `None` for the first sixteen colours, which differ from
    /// one terminal to the next.
    pub(crate) fn rgb(self) -> Option<Rgb> {
        match self {
            Self::Rgb(rgb) => Some(rgb),
            Self::Terminal(_) | Self::Indexed(..FIRST_OF_CUBE) => None,
            Self::Indexed(index) => Some(Rgb::of_index(index)),
        }
    }
}

impl Rgb {
    /// Makes a colour from `0xRRGGBB`.
    pub(crate) const fn hex(rgb: u32) -> Self {
        let [_, red, green, blue] = rgb.to_be_bytes();
        Self([red, green, blue])
    }

    /// Returns the nearest colour that a terminal of this `depth` has.
    pub(crate) fn at_depth(self, depth: Depth) -> Colour {
        match depth {
            Depth::Direct => Colour::Rgb(self),
            Depth::Indexed => Colour::Indexed(self.nearest_index()),
        }
    }

    /// Returns this colour, made just as much lighter or darker as it must be to be read on
    /// `background` in a terminal of this `depth`.
    pub(crate) fn legible_on(self, background: Self, depth: Depth) -> Self {
        let shown = |colour: Self| colour.at_depth(depth).rgb().unwrap_or(colour);
        if shown(self).is_legible_on(background) {
            return shown(self);
        }
        let is_dark = background.luminance() < MIDDLE_LUMINANCE;
        let shade = |step| match is_dark {
            true => shown(self.lightened(step)),
            false => shown(self.toward(BLACK, step)),
        };
        // The last step is white or black, which can always be read.
        let (mut too_faint, mut legible) = (0, STEPS);
        while too_faint + 1 < legible {
            let step = too_faint.midpoint(legible);
            if shade(step).is_legible_on(background) {
                legible = step;
            } else {
                too_faint = step;
            }
        }
        shade(legible)
    }

    /// Goes `step` of [`STEPS`] toward white. More of the same light keeps a colour vivid, so white
    /// is added only in the second half, once a channel is full.
    fn lightened(self, step: u16) -> Self {
        let fullest = self.0.into_iter().fold(1, u8::max);
        let scaled = |level: u8| (u16::from(level) * 255 / u16::from(fullest)) as u8;
        let vivid = Self(self.0.map(scaled));
        match (2 * step).checked_sub(STEPS) {
            None => self.toward(vivid, 2 * step),
            Some(rest) => vivid.toward(WHITE, rest),
        }
    }

    /// Goes `step` of [`STEPS`] toward `goal`.
    fn toward(self, goal: Self, step: u16) -> Self {
        Self(std::array::from_fn(|channel| {
            let (own, goal) = (u16::from(self.0[channel]), u16::from(goal.0[channel]));
            ((own * (STEPS - step) + goal * step) / STEPS) as u8
        }))
    }

    pub(crate) fn is_legible_on(self, background: Self) -> bool {
        let (own, ground) = (self.luminance() + FLARE, background.luminance() + FLARE);
        own.max(ground) / own.min(ground) >= LEAST_CONTRAST
    }

    pub(crate) fn luminance(self) -> f32 {
        let light = self.0.map(|level| LIGHT_OF_LEVEL[usize::from(level)]);
        let shares = light.into_iter().zip(LUMINANCE_SHARES);
        shares.map(|(light, share)| light * share).sum()
    }

    fn of_index(index: u8) -> Self {
        debug_assert!(index >= FIRST_OF_CUBE);
        if index >= FIRST_GREY {
            return Self([DARKEST_GREY + (index - FIRST_GREY) * GREY_STEP; 3]);
        }
        // The place in the cube is a number in base 6, whose digits are red, green and blue.
        let place = usize::from(index - FIRST_OF_CUBE);
        Self([place / 36, place / 6 % 6, place % 6].map(|step| CUBE_LEVELS[step]))
    }

    /// Returns the nearer of the nearest colour in the cube and the nearest grey.
    fn nearest_index(self) -> u8 {
        let [red, green, blue] = self.0.map(|level| {
            let is_passed = |pair: &&[u8]| level > pair[0].midpoint(pair[1]);
            CUBE_LEVELS.windows(2).take_while(is_passed).count() as u8
        });
        let in_cube = FIRST_OF_CUBE + 36 * red + 6 * green + blue;

        let mean = (self.0.map(u16::from).iter().sum::<u16>() / 3) as u8;
        let steps = mean.saturating_sub(DARKEST_GREY - GREY_STEP / 2) / GREY_STEP;
        let grey = FIRST_GREY.saturating_add(steps);

        std::cmp::min_by_key(in_cube, grey, |&index| self.distance(Self::of_index(index)))
    }

    fn distance(self, other: Self) -> u32 {
        let levels = self.0.into_iter().zip(other.0);
        levels.map(|(a, b)| u32::from(a.abs_diff(b)).pow(2)).sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn random_colour(random: &mut fastrand::Rng) -> Rgb {
        Rgb::hex(random.u32(..1 << 24))
    }

    /// Works out the contrast by the letter of WCAG 2.
    fn contrast(a: Rgb, b: Rgb) -> f32 {
        let luminance = |colour: Rgb| {
            let light = colour.0.map(|level| match f32::from(level) / 255.0 {
                low if low <= 0.04045 => low / 12.92,
                high => ((high + 0.055) / 1.055).powf(2.4),
            });
            0.2126 * light[0] + 0.7152 * light[1] + 0.0722 * light[2] + 0.05
        };
        (luminance(a) / luminance(b)).max(luminance(b) / luminance(a))
    }

    #[test]
    fn the_nearest_of_the_256_is_found() {
        assert_eq!(Rgb::of_index(208), Rgb::hex(0xFF_8700));
        assert_eq!(Rgb::of_index(244), Rgb::hex(0x80_8080));
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let colour = random_colour(&mut random);
            let distance = |index| colour.distance(Rgb::of_index(index));
            let least = (FIRST_OF_CUBE..=u8::MAX).map(distance).min();
            assert_eq!(Some(distance(colour.nearest_index())), least, "{colour:?}");
        }
    }

    #[test]
    fn any_letters_can_be_read_on_any_background() {
        let mut random = fastrand::Rng::with_seed(2);
        for _ in 0..2000 {
            let letters = random_colour(&mut random);
            let ground = random_colour(&mut random);
            for depth in [Depth::Direct, Depth::Indexed] {
                let shown = letters.legible_on(ground, depth).at_depth(depth);
                let found = contrast(shown.rgb().unwrap(), ground);
                assert!(found >= 4.5, "{letters:?} on {ground:?}");
            }
            if contrast(letters, ground) > 4.51 {
                assert_eq!(letters.legible_on(ground, Depth::Direct), letters);
            }
        }
    }
}
