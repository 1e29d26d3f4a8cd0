//! Describes how text looks as a value that can be laid over another, and writes it as an escape
//! sequence. All colours that bitdiff prints are spelt here.
//!
//! A crate such as owo-colors cannot do this job: the library draws the view and coloured patches
//! even without its default features, and takes on no dependency for that.

use super::colour::{Colour, Rgb};

/// A sequence is its codes between `OPENING` and `CLOSING`.
pub(super) const OPENING: &[u8] = b"\x1b[";
pub(super) const CLOSING: &[u8] = b"m";
/// This code ends any style.
pub(super) const RESET_CODE: &[u8] = b"0";
/// This is the whole sequence for [`RESET_CODE`].
pub(super) const RESET: &[u8] = b"\x1b[0m";

// These are codes of ECMA-48's "select graphic rendition", and xterm's additions to them.
const FOREGROUND: u8 = 30;
const BACKGROUND: u8 = 40;
/// Added to `FOREGROUND` or `BACKGROUND`, this says that the colour follows, as an index or as RGB.
const EXTENDED: u8 = 8;
const AS_INDEX: u8 = 5;
const AS_RGB: u8 = 2;
/// This code goes back to the terminal's own colour of letters.
const OWN_FOREGROUND: u8 = 39;

/// Writes the codes for `colour`. `ground` is `FOREGROUND` or `BACKGROUND`.
fn push_colour(colour: Colour, ground: u8, out: &mut Vec<u8>) {
    match colour {
        Colour::Terminal(index) => push_codes([ground + index], out),
        Colour::Indexed(index) => push_codes([ground + EXTENDED, AS_INDEX, index], out),
        Colour::Rgb(Rgb([red, green, blue])) => {
            push_codes([ground + EXTENDED, AS_RGB, red, green, blue], out);
        }
    }
}

/// Holds a set of attributes. Bit `n` stands for the attribute whose code is `n`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Attributes(u16);

impl Attributes {
    pub(crate) const NONE: Self = Self(0);
    pub(crate) const BOLD: Self = Self(1 << 1);
    pub(crate) const ITALIC: Self = Self(1 << 3);
    #[cfg(feature = "cli")]
    pub(crate) const UNDERLINED: Self = Self(1 << 4);
    pub(crate) const REVERSED: Self = Self(1 << 7);
    #[cfg(feature = "cli")]
    pub(crate) const STRUCK_OUT: Self = Self(1 << 9);

    pub(crate) fn and(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    fn push_codes(self, out: &mut Vec<u8>) {
        let mut bits = self.0;
        while bits != 0 {
            let code = bits.trailing_zeros() as u8;
            push_codes([code], out);
            bits ^= 1 << code;
        }
    }
}

/// Says how text looks. Where a field is `None`, the style below shows through, and in the end the
/// terminal's own.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Style<'a> {
    /// The user spelt this escape sequence out. It is written as it is, before the other fields.
    verbatim: Option<&'a [u8]>,
    foreground: Option<Colour>,
    background: Option<Colour>,
    attributes: Option<Attributes>,
}

impl<'a> Style<'a> {
    pub(crate) const PLAIN: Self = Self {
        verbatim: None,
        foreground: None,
        background: None,
        attributes: None,
    };

    pub(crate) fn verbatim(escape_sequence: &'a [u8]) -> Self {
        Self {
            verbatim: Some(escape_sequence).filter(|sequence| !sequence.is_empty()),
            ..Self::PLAIN
        }
    }

    pub(crate) const fn foreground(mut self, colour: Colour) -> Self {
        self.foreground = Some(colour);
        self
    }

    pub(crate) const fn background(mut self, colour: Colour) -> Self {
        self.background = Some(colour);
        self
    }

    pub(crate) const fn attributes(mut self, attributes: Attributes) -> Self {
        self.attributes = Some(attributes);
        self
    }

    /// Returns this style with `top` laid over it.
    pub(crate) fn under(self, top: Self) -> Self {
        Self {
            verbatim: top.verbatim.or(self.verbatim),
            foreground: top.foreground.or(self.foreground),
            background: top.background.or(self.background),
            attributes: top.attributes.or(self.attributes),
        }
    }

    /// Returns whether the style sets the colour of the letters.
    pub(crate) fn colours_letters(&self) -> bool {
        self.verbatim.is_some() || self.foreground.is_some()
    }

    pub(crate) fn letters(&self) -> Option<Colour> {
        self.foreground
    }

    /// Returns whether the user spelt the style out, so that nothing is known of its colours.
    pub(crate) fn is_verbatim(&self) -> bool {
        self.verbatim.is_some()
    }

    /// Returns the style in reverse video if it colours only letters, of which a blank has none.
    pub(crate) fn visible_on_blanks(self) -> Self {
        if self.colours_letters() && self.background.is_none() {
            return self.attributes(Attributes::REVERSED);
        }
        self
    }

    /// Returns the background, if it is the same in any terminal.
    pub(crate) fn background_rgb(&self) -> Option<Rgb> {
        self.background?.rgb()
    }

    pub(crate) fn is_plain(&self) -> bool {
        self.verbatim.is_none() && !self.has_codes()
    }

    fn has_codes(&self) -> bool {
        self.foreground.is_some()
            || self.background.is_some()
            || self.attributes.is_some_and(|set| set != Attributes::NONE)
    }

    /// Writes the escape sequence that changes plain text to this style.
    #[inline]
    pub(crate) fn start(&self, out: &mut Vec<u8>) {
        if let Some(sequence) = self.verbatim {
            out.extend_from_slice(sequence);
        }
        if self.has_codes() {
            spell(out, |out| self.push_codes(out));
        }
    }

    /// Writes the escape sequence that changes this style back to plain text.
    #[inline]
    pub(crate) fn end(&self, out: &mut Vec<u8>) {
        if !self.is_plain() {
            out.extend_from_slice(RESET);
        }
    }

    /// Writes the escape sequence that changes this style to `next`. Within a line that has a
    /// background, that is mostly just a new colour of letters.
    #[inline]
    pub(crate) fn change_to(&self, next: &Self, out: &mut Vec<u8>) {
        let recoloured = Self {
            foreground: next.foreground,
            ..*self
        };
        if recoloured != *next || next.verbatim.is_some() || next.is_plain() {
            self.end(out);
            return next.start(out);
        }
        spell(out, |out| match next.foreground {
            Some(colour) => push_colour(colour, FOREGROUND, out),
            None => push_codes([OWN_FOREGROUND], out),
        });
    }

    /// Returns `text` in this style.
    #[cfg(feature = "cli")]
    pub(crate) fn paint(&self, text: &str) -> String {
        let mut out = Vec::new();
        self.start(&mut out);
        out.extend_from_slice(text.as_bytes());
        self.end(&mut out);
        String::from_utf8_lossy(&out).into_owned()
    }

    /// Returns the codes of the style without the sequence around them, such as `31;1`.
    pub(super) fn codes(&self) -> Vec<u8> {
        let mut codes = Vec::new();
        self.push_codes(&mut codes);
        // No semicolon follows the last code.
        codes.pop();
        codes
    }

    fn push_codes(&self, out: &mut Vec<u8>) {
        if let Some(colour) = self.foreground {
            push_colour(colour, FOREGROUND, out);
        }
        if let Some(colour) = self.background {
            push_colour(colour, BACKGROUND, out);
        }
        if let Some(attributes) = self.attributes {
            attributes.push_codes(out);
        }
    }
}

/// Returns `text` with letters in `colour`. Unlike [`Style::paint`], it resets nothing else at the end.
#[cfg(feature = "cli")]
pub(super) fn recoloured(text: &str, colour: Colour) -> String {
    let mut out = Vec::new();
    spell(&mut out, |out| push_colour(colour, FOREGROUND, out));
    out.extend_from_slice(text.as_bytes());
    spell(&mut out, |out| push_codes([OWN_FOREGROUND], out));
    String::from_utf8_lossy(&out).into_owned()
}

/// Writes an escape sequence around the codes that `push` writes, of which there must be at least
/// one.
fn spell(out: &mut Vec<u8>, push: impl FnOnce(&mut Vec<u8>)) {
    out.extend_from_slice(OPENING);
    push(out);
    // The last code is followed by the final letter in place of a semicolon.
    out.pop();
    out.extend_from_slice(CLOSING);
}

/// Writes each code in decimal, with a semicolon after it.
fn push_codes<const N: usize>(codes: [u8; N], out: &mut Vec<u8>) {
    for code in codes {
        let digit = |unit: u8| b'0' + code / unit % 10;
        match code {
            0..10 => out.extend_from_slice(&[digit(1), b';']),
            10..100 => out.extend_from_slice(&[digit(10), digit(1), b';']),
            _ => out.extend_from_slice(&[digit(100), digit(10), digit(1), b';']),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn spelt(style: Style) -> String {
        let mut out = Vec::new();
        style.start(&mut out);
        out.push(b'x');
        style.end(&mut out);
        String::from_utf8(out).unwrap().replace('\x1b', "␛")
    }

    #[test]
    fn a_colour_of_letters_shows_between_a_tint_and_a_mark() {
        let background = Style::PLAIN.background(Colour::Rgb(Rgb::hex(0x00_0A64)));
        let keyword = Style::PLAIN
            .foreground(Colour::Indexed(208))
            .attributes(Attributes::BOLD);
        let mark = Style::PLAIN.background(Colour::RED);
        let text = background.under(keyword);
        assert_eq!(spelt(text), "␛[38;5;208;48;2;0;10;100;1mx␛[0m");
        assert_eq!(spelt(text.under(mark)), "␛[38;5;208;41;1mx␛[0m");
    }

    #[test]
    fn the_users_own_sequence_lies_below_the_rest() {
        let own = Style::verbatim(b"\x1b[1;34m");
        let mark = Style::PLAIN.attributes(Attributes::REVERSED);
        assert_eq!(spelt(own.under(mark)), "␛[1;34m␛[7mx␛[0m");
    }

    #[test]
    fn a_style_that_changes_nothing_is_not_spelt() {
        assert_eq!(spelt(Style::PLAIN), "x");
        assert_eq!(spelt(Style::verbatim(b"")), "x");
        assert_eq!(spelt(Style::PLAIN.attributes(Attributes::NONE)), "x");
    }
}
