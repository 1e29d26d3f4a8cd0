//! Holds the colours of GNU diff's formats, which `--palette` can set.

use crate::render::colour::Colour;
use crate::render::style::{self, Attributes, Style};

/// Says what a line is, which decides its colour.
#[derive(Clone, Copy)]
pub(crate) enum Role {
    Header,
    Range,
    Removed,
    Added,
}

/// Holds the parts from which escape sequences are put together: `opening`, a code, and `closing`.
/// `--palette` may replace any of them.
struct Codes {
    header: Vec<u8>,
    range: Vec<u8>,
    removed: Vec<u8>,
    added: Vec<u8>,
    reset: Vec<u8>,
    opening: Vec<u8>,
    closing: Vec<u8>,
}

impl Default for Codes {
    /// Returns GNU diff's defaults.
    fn default() -> Self {
        Self {
            header: Style::PLAIN.attributes(Attributes::BOLD).codes(),
            range: Style::PLAIN.foreground(Colour::CYAN).codes(),
            removed: Style::PLAIN.foreground(Colour::RED).codes(),
            added: Style::PLAIN.foreground(Colour::GREEN).codes(),
            reset: style::RESET_CODE.into(),
            opening: style::OPENING.into(),
            closing: style::CLOSING.into(),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Palette {
    /// These sequences start the colours, in the order of [`Role`].
    starts: [Vec<u8>; 4],
    reset: Vec<u8>,
}

impl From<Codes> for Palette {
    fn from(codes: Codes) -> Self {
        let sequence = |code: &[u8]| [&codes.opening, code, &codes.closing].concat();
        let starts = [&codes.header, &codes.range, &codes.removed, &codes.added];
        Self {
            starts: starts.map(|code| sequence(code)),
            reset: sequence(&codes.reset),
        }
    }
}

impl Default for Palette {
    fn default() -> Self {
        Codes::default().into()
    }
}

impl Palette {
    pub(crate) fn start(&self, role: Role) -> &[u8] {
        &self.starts[role as usize]
    }

    pub(crate) fn reset(&self) -> &[u8] {
        &self.reset
    }

    /// Reads entries such as `ad=1;32`. On failure it gives the entry that it does not know.
    /// The syntax is that of `LS_COLORS`, whose entries for file names (`*.c=1`) mean nothing here.
    #[cfg(feature = "cli")]
    pub(crate) fn parse<'e>(entries: impl Iterator<Item = &'e [u8]>) -> Result<Self, &'e [u8]> {
        use bstr::ByteSlice;
        let mut codes = Codes::default();
        for entry in entries.filter(|entry| !matches!(entry, [] | [b'*', ..])) {
            let (key, code) = entry.split_once_str("=").ok_or(entry)?;
            let code = unescaped(code).ok_or(entry)?;
            match key {
                b"hd" => codes.header = code,
                b"ln" => codes.range = code,
                b"de" => codes.removed = code,
                b"ad" => codes.added = code,
                b"rs" => codes.reset = code,
                b"lc" => codes.opening = code,
                b"rc" => codes.closing = code,
                // GNU diff takes this key, and never uses it.
                b"ec" => {}
                _ => return Err(entry),
            }
        }
        Ok(codes.into())
    }
}

/// Reads C's escapes, `\e`, `\_` for a space, and carets as in `^[`.
#[cfg(feature = "cli")]
fn unescaped(mut code: &[u8]) -> Option<Vec<u8>> {
    const LETTERS: &[u8] = b"abefnrtv?_";
    const MEANINGS: &[u8] = b"\x07\x08\x1b\x0c\n\r\t\x0b\x7f ";
    const CONTROL_BITS: u8 = 0x1f;
    let mut bytes = Vec::new();
    loop {
        let (byte, rest) = match code {
            [] => return Some(bytes),
            [b'\\', b'0'..=b'7', ..] => leading_number(&code[1..], 8),
            [b'\\', b'x' | b'X', rest @ ..] => leading_number(rest, 16),
            [b'\\', letter, rest @ ..] => {
                let known = memchr::memchr(*letter, LETTERS);
                (known.map_or(*letter, |at| MEANINGS[at]), rest)
            }
            [b'^', letter @ b'@'..=b'~', rest @ ..] => (letter & CONTROL_BITS, rest),
            [b'\\' | b'^', ..] => return None,
            [byte, rest @ ..] => (*byte, rest),
        };
        bytes.push(byte);
        code = rest;
    }
}

/// Returns the low byte of the number that `text` starts with, and what follows it.
#[cfg(feature = "cli")]
fn leading_number(text: &[u8], radix: u8) -> (u8, &[u8]) {
    let digits = text
        .iter()
        .map_while(|&byte| char::from(byte).to_digit(radix.into()));
    let append = |value: u8, digit: u32| value.wrapping_mul(radix).wrapping_add(digit as u8);
    (digits.clone().fold(0, append), &text[digits.count()..])
}
