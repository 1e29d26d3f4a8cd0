//! Finds how a file was saved, from its byte-order mark and the options.

use std::borrow::Cow;
use std::fmt;
use std::io::{self, Cursor, Read};

use super::charset::{self, Charset};
use super::location::Location;
use crate::cli::failure::InputError;
use crate::model::Sides;

pub(in crate::cli) const UTF_8_MARK: &[u8] = b"\xef\xbb\xbf";

#[derive(Clone, Copy, Default, PartialEq)]
pub(in crate::cli) enum Decoding {
    /// UTF-16 and UTF-32 that have a byte-order mark.
    #[default]
    Auto,
    Bytes,
    /// As `Auto`, and these for a side without a mark.
    Labels(Sides<Charset>),
}

/// What becomes of a UTF-8 byte-order mark when neither side has to be decoded.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::cli) enum Utf8Mark {
    /// It stays part of line 1, so that a patch applies.
    Kept,
    Dropped,
}

/// How one side was saved.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::cli) struct Form {
    /// None if the bytes are taken as they are.
    pub(in crate::cli) encoding: Option<Charset>,
    mark_len: usize,
}

impl Decoding {
    /// The text of a lone `file` that holds `bytes`, such as one with patterns.
    pub(in crate::cli) fn text_of<'b>(
        self,
        bytes: &'b [u8],
        file: &Location,
    ) -> Result<Cow<'b, [u8]>, InputError> {
        let form = self.forms(Sides::both(bytes), Utf8Mark::Dropped).old;
        form.decode(bytes)
            .ok_or_else(|| file.error(format_args!("not valid {form}")))
    }

    pub(in crate::cli) fn parse(label: &str) -> Result<Self, &'static str> {
        let find =
            |label: &str| Charset::for_label(label).ok_or("not an encoding that bitdiff knows");
        match label {
            "auto" => Ok(Self::Auto),
            "bytes" => Ok(Self::Bytes),
            _ => {
                let (old, new) = label.split_once(',').unwrap_or((label, label));
                Ok(Self::Labels(Sides::new(find(old)?, find(new)?)))
            }
        }
    }

    /// The forms of two sides, from their first bytes.
    pub(in crate::cli) fn forms(self, starts: Sides<&[u8]>, utf8_mark: Utf8Mark) -> Sides<Form> {
        let marks = starts.map(Charset::for_mark);
        let is_wide = |mark: &Option<(Charset, usize)>| {
            mark.is_some_and(|(charset, _)| charset != Charset::UTF_8)
        };
        let labels = match self {
            Self::Labels(labels) => labels.map(Some),
            Self::Auto if utf8_mark == Utf8Mark::Dropped || marks.any(is_wide) => Sides::both(None),
            Self::Auto | Self::Bytes => return Sides::both(Form::BYTES),
        };
        marks.zip(labels).map(|(mark, label)| match mark {
            Some((charset, mark_len)) => Form {
                encoding: Some(charset),
                mark_len,
            },
            None => Form {
                encoding: label,
                mark_len: 0,
            },
        })
    }

    /// A new side as it is decoded. Nothing is proven equal by it, so bytes that do not decode may
    /// become U+FFFD.
    pub(in crate::cli) fn stream<'r>(
        self,
        mut input: impl Read + 'r,
        utf8_mark: Utf8Mark,
    ) -> io::Result<Box<dyn Read + 'r>> {
        let mut start = Vec::new();
        input
            .by_ref()
            .take(charset::UNIT as u64)
            .read_to_end(&mut start)?;
        let form = self.forms(Sides::both(&start), utf8_mark).new;
        let bytes = Cursor::new(start.split_off(form.mark_len)).chain(input);
        Ok(form.charset().decoder(bytes))
    }
}

impl Form {
    pub(in crate::cli) const BYTES: Self = Self {
        encoding: None,
        mark_len: 0,
    };

    pub(in crate::cli) fn charset(self) -> Charset {
        self.encoding.unwrap_or(Charset::UTF_8)
    }

    pub(in crate::cli) fn is_unlike(self, other: Self) -> bool {
        self.charset() != other.charset() || self.mark_len != other.mark_len
    }

    pub(in crate::cli) fn without_mark(self, bytes: &[u8]) -> &[u8] {
        &bytes[self.mark_len..]
    }

    /// The text as UTF-8, or none if some bytes do not decode.
    pub(in crate::cli) fn decode(self, bytes: &[u8]) -> Option<Cow<'_, [u8]>> {
        self.charset().decode(self.without_mark(bytes))
    }
}

impl fmt::Display for Form {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.charset().name())?;
        if self.mark_len > 0 {
            f.write_str(" with a byte-order mark")?;
        }
        Ok(())
    }
}
