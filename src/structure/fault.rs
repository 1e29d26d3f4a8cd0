//! Why a text cannot be read as data.

use bstr::ByteSlice;

use super::place::{Extent, LineEnds};
use crate::model::Side;

/// What a reader finds wrong, at a byte of its text.
#[derive(Debug)]
pub(super) struct Flaw {
    pub(super) byte: usize,
    pub(super) cause: String,
    pub(super) remedy: Option<Remedy>,
}

/// A flaw with its side, line and column.
#[derive(Debug)]
pub(crate) struct Fault {
    pub(crate) side: Side,
    /// Lines count from 1.
    pub(crate) line: usize,
    /// Columns count characters, from 1.
    pub(crate) column: usize,
    pub(crate) cause: String,
    pub(crate) remedy: Option<Remedy>,
}

/// A remedy is what the caller can say, so that the text is read as it was meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Remedy {
    NameEncoding,
    /// Allow NUL bytes, or else name the encoding.
    AllowNul,
    NameSeparator,
    ReadAsJsonLines,
    ReadAsJson,
    ReadAsJsonc,
    /// Skip this many lines, which stand above the header.
    SkipLines(usize),
}

impl Flaw {
    pub(super) fn new(byte: usize, cause: impl Into<String>) -> Self {
        Self {
            byte,
            cause: cause.into(),
            remedy: None,
        }
    }

    pub(super) fn with(self, remedy: Remedy) -> Self {
        Self {
            remedy: Some(remedy),
            ..self
        }
    }

    pub(super) fn locate(self, side: Side, text: &[u8]) -> Fault {
        let before = &text[..self.byte];
        let line_start = memchr::memrchr2(b'\n', b'\r', before).map_or(0, |end| end + 1);
        Fault {
            side,
            line: LineEnds::Any.count(text, 0..self.byte) + 1,
            column: before[line_start..].chars().count() + 1,
            cause: self.cause,
            remedy: self.remedy,
        }
    }
}

#[inline]
pub(super) fn check_length(text: &[u8]) -> Result<(), Flaw> {
    if text.len() > Extent::MOST {
        return Err(Flaw::new(
            0,
            "too large to compare as data: the limit is 4 GiB",
        ));
    }
    Ok(())
}
