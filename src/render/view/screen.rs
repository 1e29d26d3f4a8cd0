//! Keeps the letters of the tinted themes legible, whatever lies behind them.
//!
//! A theme only names the hue of its letters. The shade that is drawn follows from their background,
//! so that a tint can change without a new search for colours that suit it.

use crate::render::colour::{Colour, Depth, Rgb};
use crate::render::style::Style;

/// Describes the terminal that a tinted theme assumes. Of the usual dark and light ones, it is that
/// which makes letters hardest to read.
#[derive(Clone, Copy, Debug)]
pub(super) struct Screen {
    pub(super) is_dark: bool,
    background: Rgb,
    letters: Rgb,
    depth: Depth,
}

/// These stand in for the terminal's own eight colours, whose contrast cannot be known.
const HUES: [u32; 8] = [
    0x00_0000, 0xE5_484D, 0x2E_A44F, 0xC4_A000, 0x3B_78D8, 0xB4_62D8, 0x1E_9EB8, 0xFF_FFFF,
];

impl Screen {
    pub(super) fn dark(depth: Depth) -> Self {
        Self {
            is_dark: true,
            background: Rgb::hex(0x28_2C34),
            letters: Rgb::hex(0xAB_B2BF),
            depth,
        }
    }

    pub(super) fn light(depth: Depth) -> Self {
        Self {
            is_dark: false,
            background: Rgb::hex(0xFA_F4E4),
            letters: Rgb::hex(0x4C_4F69),
            depth,
        }
    }

    /// Returns `style` with letters that can be read on its background. The terminal's own letters
    /// stay wherever they can be.
    pub(super) fn legible<'a>(&self, style: Style<'a>) -> Style<'a> {
        let hue = match style.letters() {
            _ if style.is_verbatim() => return style,
            Some(Colour::Terminal(index)) => Rgb::hex(HUES[usize::from(index)]),
            Some(colour) => colour.rgb().unwrap_or(self.letters),
            None if self.letters.is_legible_on(self.behind(style)) => return style,
            // These letters are mostly marked, and must not look fainter than those around them.
            None => Rgb::hex(if self.is_dark { 0xEE_EEEE } else { 0x12_1212 }),
        };
        style.foreground(self.shade(hue, style))
    }

    /// Returns the shade of `hue` for letters on the background of `style`.
    pub(super) fn shade(&self, hue: Rgb, style: Style) -> Colour {
        let shade = hue.legible_on(self.behind(style), self.depth);
        shade.at_depth(self.depth)
    }

    fn behind(&self, style: Style) -> Rgb {
        style.background_rgb().unwrap_or(self.background)
    }
}
