//! The kinds of difference that can be ignored.

use super::ansi;
use super::masks::Masks;
use super::number::{Number, Tolerance};
use crate::model::Sides;
use crate::token::lines;

/// What does not count as a difference. By default, everything counts.
#[derive(Clone, Debug, Default)]
pub(crate) struct Ignore {
    pub(crate) case: bool,
    /// Whether `case` and `tab_expansion` go by characters, as in a UTF-8 locale, or by bytes.
    pub(crate) unicode: bool,
    /// The tab size, if tabs equal the spaces that they expand to.
    pub(crate) tab_expansion: Option<usize>,
    /// Whether CRLF, LF and the lack of either are equal.
    pub(crate) line_ends: bool,
    pub(crate) trailing_space: bool,
    /// Whether any run of white space equals any other.
    pub(crate) space_change: bool,
    pub(crate) all_space: bool,
    /// Whether a line break between words is white space like any other. It implies `space_change`.
    pub(crate) wrapping: bool,
    /// Whether terminal escape sequences are left out.
    pub(crate) ansi: bool,
    /// Whether composed and decomposed letters are equal.
    pub(crate) normalization: bool,
    pub(crate) masks: Masks,
    pub(crate) tolerance: Option<Tolerance>,
}

/// White space, as C's `isspace` has it.
#[inline]
pub(crate) const fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

impl Ignore {
    /// Whether tokens are equal only when their bytes are.
    pub(crate) fn is_nothing(&self) -> bool {
        let evens_ends = self.line_ends || self.ignores_trailing_space();
        !(self.case || self.ansi || self.normalization || evens_ends)
            && self.tab_expansion.is_none()
            && self.tolerance.is_none()
            && self.masks.is_empty()
    }

    /// Whether in ASCII text each byte is dropped or folded on its own, whatever surrounds it.
    pub(crate) fn goes_byte_by_byte(&self) -> bool {
        let evens_blanks =
            self.ignores_trailing_space() || self.line_ends || self.tab_expansion.is_some();
        (self.all_space || !evens_blanks)
            && !self.ansi
            && self.tolerance.is_none()
            && self.masks.is_empty()
    }

    /// `line` without its trailing space, if that is ignored. The newline is trailing space too, so
    /// a missing one is then no difference.
    pub(super) fn without_trailing_space<'a>(&self, line: &'a [u8]) -> &'a [u8] {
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

    /// Whether a line, given without its newline, is one that `-B` excuses.
    pub(crate) fn is_blank(&self, line: &[u8]) -> bool {
        let stripped = (self.ansi && line.contains(&ansi::ESC)).then(|| ansi::strip(line).0);
        let line = stripped.as_deref().unwrap_or(line);
        self.without_trailing_space(line).is_empty() || (self.line_ends && line == b"\r")
    }

    /// Whether the `numbers` of two equal keys are all within the tolerance.
    pub(crate) fn accepts(&self, numbers: Sides<&[Number]>) -> bool {
        let mut pairs = numbers.old.iter().zip(numbers.new);
        self.tolerance
            .is_none_or(|tolerance| pairs.all(|(&old, &new)| tolerance.accepts(old, new)))
    }

    pub(super) fn evens_space(&self) -> bool {
        self.space_change || self.wrapping
    }

    fn ignores_trailing_space(&self) -> bool {
        self.trailing_space || self.evens_space() || self.all_space
    }
}
