//! Lists the kinds of difference that can be ignored.

#[cfg(feature = "cli")]
use std::ops::Range;

use super::masks::Masks;
use super::number::{Number, Tolerance};
use crate::model::Sides;
use crate::token::{ansi, lines};

/// Says what does not count as a difference. By default, everything counts.
#[derive(Clone, Debug, Default)]
pub(crate) struct Ignore {
    pub(crate) case: bool,
    /// If this is true, `case` and `tab_expansion` go by characters, as in a UTF-8 locale, and not
    /// by bytes.
    pub(crate) unicode: bool,
    /// With a tab size here, tabs equal the spaces that they expand to.
    pub(crate) tab_expansion: Option<usize>,
    /// This makes CRLF, LF and the lack of either equal.
    pub(crate) line_ends: bool,
    pub(crate) trailing_space: bool,
    /// This makes any run of white space equal any other.
    pub(crate) space_change: bool,
    pub(crate) all_space: bool,
    /// This makes a line break between words white space like any other. It implies `space_change`.
    pub(crate) wrapping: bool,
    /// This leaves out terminal escape sequences.
    pub(crate) ansi: bool,
    /// This makes composed and decomposed letters equal.
    pub(crate) normalization: bool,
    pub(crate) masks: Masks,
    pub(crate) tolerance: Option<Tolerance>,
    /// This gives the old side [wildcards](crate::token::wildcards). Keys take no notice of them.
    pub(crate) wildcards: bool,
    /// This lets the new side have more lines, anywhere.
    pub(crate) added_lines: bool,
}

/// Returns whether `byte` is white space, as C's `isspace` has it.
#[inline]
pub(crate) const fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

impl Ignore {
    /// Returns whether tokens are equal only when their bytes are.
    pub(crate) fn is_nothing(&self) -> bool {
        self.keeps_every_byte() && !self.is_one_sided()
    }

    /// Returns whether the old side may match a new one that would not match it in turn.
    pub(crate) fn is_one_sided(&self) -> bool {
        self.wildcards || self.added_lines
    }

    /// Returns whether the key of every token is the token itself.
    pub(crate) fn keeps_every_byte(&self) -> bool {
        let evens_ends = self.line_ends || self.ignores_trailing_space();
        !(self.case || self.ansi || self.normalization || evens_ends)
            && self.tab_expansion.is_none()
            && self.tolerance.is_none()
            && self.masks.is_empty()
    }

    /// Returns whether in ASCII text each byte is dropped or folded on its own, whatever surrounds
    /// it.
    pub(crate) fn goes_byte_by_byte(&self) -> bool {
        let evens_blanks =
            self.ignores_trailing_space() || self.line_ends || self.tab_expansion.is_some();
        (self.all_space || !evens_blanks)
            && !self.ansi
            && self.tolerance.is_none()
            && self.masks.is_empty()
    }

    /// Returns `line` without its trailing space, if that is ignored. The newline is trailing space
    /// too, so a missing one is then no difference.
    pub(crate) fn without_trailing_space<'a>(&self, line: &'a [u8]) -> &'a [u8] {
        if !self.ignores_trailing_space() {
            return if self.line_ends {
                lines::without_end(line)
            } else {
                line
            };
        }
        let last_counted = line.iter().rposition(|&byte| !is_space(byte));
        &line[..last_counted.map_or(0, |last| last + 1)]
    }

    /// Returns `line` without its escape sequences, and where they were, if it has any to ignore.
    #[inline]
    pub(super) fn without_sequences(&self, line: &[u8]) -> Option<(Vec<u8>, Vec<ansi::Removal>)> {
        (self.ansi && line.contains(&ansi::ESC)).then(|| ansi::strip(line))
    }

    /// Returns whether `line`, given without its newline, is one that `-B` excuses.
    pub(crate) fn is_blank(&self, line: &[u8]) -> bool {
        let stripped = self.without_sequences(line);
        let line = stripped.as_ref().map_or(line, |(kept, _)| kept);
        self.without_trailing_space(line).is_empty() || (self.line_ends && line == b"\r")
    }

    /// Returns whether the `numbers` of two equal keys are all within the tolerance.
    pub(crate) fn accepts(&self, numbers: Sides<&[Number]>) -> bool {
        let mut pairs = numbers.old.iter().zip(numbers.new);
        self.tolerance
            .is_none_or(|tolerance| pairs.all(|(&old, &new)| tolerance.accepts(old, new)))
    }

    pub(crate) fn evens_space(&self) -> bool {
        self.space_change || self.wrapping
    }

    pub(crate) fn ignores_trailing_space(&self) -> bool {
        self.trailing_space || self.evens_space() || self.all_space
    }
}

/// The original is given up in pieces of this size as the copy grows, which bounds the memory that
/// both take at once.
#[cfg(feature = "cli")]
const PIECE_BYTES: usize = 2 << 20;

#[cfg(feature = "cli")]
impl Ignore {
    /// Returns `text` with LF for CRLF, or `None` if it has no CRLF. `--strip-trailing-cr` also
    /// changes what is printed, so it needs this copy and not just keys.
    ///
    /// `release` is told each stretch that has been copied, so that the text need never be in
    /// memory twice.
    pub(crate) fn without_returns(
        &self,
        text: &[u8],
        release: impl Fn(Range<usize>),
    ) -> Option<Vec<u8>> {
        self.in_pieces(text, PIECE_BYTES, release)
    }

    fn in_pieces(
        &self,
        text: &[u8],
        piece_bytes: usize,
        release: impl Fn(Range<usize>),
    ) -> Option<Vec<u8>> {
        self.returns_in(text).next()?;
        let mut stripped = Vec::with_capacity(text.len());
        for piece in lines::chunks(text, piece_bytes) {
            let lines = &text[piece.clone()];
            let mut start = 0;
            for at in self.returns_in(lines) {
                stripped.extend_from_slice(&lines[start..at]);
                start = at + 1;
            }
            stripped.extend_from_slice(&lines[start..]);
            release(piece);
        }
        Some(stripped)
    }

    /// Finds the carriage returns that a newline follows, perhaps behind ignored colours.
    fn returns_in(&self, text: &[u8]) -> impl Iterator<Item = usize> {
        memchr::memchr_iter(b'\r', text).filter(|&at| {
            let rest = &text[at + 1..];
            let shown = if self.ansi {
                ansi::after_sequences(rest)
            } else {
                rest
            };
            shown.starts_with(b"\n")
        })
    }
}

#[cfg(all(test, feature = "cli"))]
mod tests {
    use bstr::ByteSlice;

    use super::*;

    #[test]
    fn only_a_return_before_a_newline_goes() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let text: Vec<u8> = (0..rng.usize(..30))
                .map(|_| b"a\r\n"[rng.usize(..3)])
                .collect();
            let wanted = Some(text.replace("\r\n", "\n")).filter(|wanted| *wanted != text);
            assert_eq!(
                Ignore::default().in_pieces(&text, rng.usize(1..9), |_| {}),
                wanted
            );
        }
    }
}
