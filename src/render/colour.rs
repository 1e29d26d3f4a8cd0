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
/// Letters keep this contrast to their background, which WCAG asks of ordinary text.
const LEAST_CONTRAST: f32 = 4.5;
/// On a background of this luminance, black and white have the same contrast.
const MIDDLE_LUMINANCE: f32 = 0.179;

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
    /// `background`.
    pub(crate) fn legible_on(self, background: Self) -> Self {
        let own = self.luminance();
        let ground = background.luminance();
        if ground < MIDDLE_LUMINANCE {
            let needed = (ground + FLARE) * LEAST_CONTRAST - FLARE;
            if own >= needed {
                return self;
            }
            self.lightened_to(needed)
        } else {
            let allowed = (ground + FLARE) / LEAST_CONTRAST - FLARE;
            if own <= allowed {
                return self;
            }
            Self::of_light(self.light().map(|light| light * allowed / own))
        }
    }

    /// Raises the luminance to `needed`. More of the same light keeps a colour vivid, so white is
    /// added only once a channel is full.
    fn lightened_to(self, needed: f32) -> Self {
        let own = self.luminance().max(f32::EPSILON);
        let fullest = self.light().into_iter().fold(f32::EPSILON, f32::max);
        let factor = (needed / own).min(1.0 / fullest);
        let vivid = Self::of_light(self.light().map(|light| light * factor));
        let reached = vivid.luminance();
        let white = ((needed - reached) / (1.0 - reached).max(f32::EPSILON)).clamp(0.0, 1.0);
        Self::of_light(vivid.light().map(|light| light + white * (1.0 - light)))
    }

    /// Returns the light of each channel, from 0 to 1. Squaring is near enough to sRGB's curve, and
    /// far quicker.
    fn light(self) -> [f32; 3] {
        self.0.map(|level| (f32::from(level) / 255.0).powi(2))
    }

    fn of_light(light: [f32; 3]) -> Self {
        Self(light.map(|light| (light.sqrt() * 255.0 + 0.5) as u8))
    }

    pub(crate) fn luminance(self) -> f32 {
        let shares = self.light().into_iter().zip(LUMINANCE_SHARES);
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
            let shown = letters.legible_on(ground);
            assert!(contrast(shown, ground) > 3.7, "{letters:?} on {ground:?}");
            if contrast(letters, ground) > 7.0 {
                assert_eq!(shown, letters);
            }
        }
    }
}
