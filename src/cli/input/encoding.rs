//! Finds how a file was saved, from its byte-order mark and the options, and decodes or encodes it.

use std::borrow::Cow;
use std::fmt;
use std::io::{self, Cursor, Read};

use bstr::ByteSlice;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::location::Location;
use crate::cli::failure::InputError;
use crate::model::Sides;

/// The bytes of a UTF-32 character, and of the longest byte-order mark.
const UNIT: usize = 4;
/// A stream is rewritten this many bytes at a time.
const PIECE: usize = 64 << 10;
pub(crate) const UTF_8_MARK: &[u8] = b"\xef\xbb\xbf";

/// Which files are decoded, as `--encoding` says.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Decoding {
    /// UTF-16 and UTF-32 are decoded if they have a byte-order mark.
    #[default]
    Auto,
    Bytes,
    /// As `Auto`, but a side without a mark is decoded from the encoding that is named for it.
    Labels(Sides<Charset>),
}

/// What becomes of a UTF-8 byte-order mark when neither side has to be decoded.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Utf8Mark {
    /// It stays part of line 1, so that a patch applies.
    Kept,
    Dropped,
}

/// How one side was saved.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Form {
    /// This is None if the bytes are taken as they are.
    pub(crate) encoding: Option<Charset>,
    mark_len: usize,
}

impl Decoding {
    /// The text of a lone `file` that holds `bytes`, such as one with patterns.
    pub(crate) fn text_of<'b>(
        self,
        bytes: &'b [u8],
        file: &Location,
    ) -> Result<Cow<'b, [u8]>, InputError> {
        let form = self.forms(Sides::both(bytes), Utf8Mark::Dropped).old;
        form.decode(bytes)
            .ok_or_else(|| file.error(format_args!("not valid {form}")))
    }

    pub(crate) fn parse(label: &str) -> Result<Self, &'static str> {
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
    pub(crate) fn forms(self, starts: Sides<&[u8]>, utf8_mark: Utf8Mark) -> Sides<Form> {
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

    /// Decodes `input` as it is read, in the way of a new side. A stream proves nothing equal, so
    /// bytes that do not decode may become U+FFFD.
    pub(crate) fn stream<'r>(
        self,
        mut input: impl Read + 'r,
        utf8_mark: Utf8Mark,
    ) -> io::Result<Box<dyn Read + 'r>> {
        let mut start = Vec::new();
        input.by_ref().take(UNIT as u64).read_to_end(&mut start)?;
        let form = self.forms(Sides::both(&start), utf8_mark).new;
        let bytes = Cursor::new(start.split_off(form.mark_len)).chain(input);
        Ok(form.charset().decoder(bytes))
    }
}

impl Form {
    pub(crate) const BYTES: Self = Self {
        encoding: None,
        mark_len: 0,
    };

    pub(crate) fn charset(self) -> Charset {
        self.encoding.unwrap_or(Charset::UTF_8)
    }

    pub(crate) fn is_unlike(self, other: Self) -> bool {
        self.charset() != other.charset() || self.mark_len != other.mark_len
    }

    pub(crate) fn without_mark(self, bytes: &[u8]) -> &[u8] {
        &bytes[self.mark_len..]
    }

    /// The text as UTF-8, or none if some bytes do not decode.
    pub(crate) fn decode(self, bytes: &[u8]) -> Option<Cow<'_, [u8]>> {
        self.charset().decode(self.without_mark(bytes))
    }

    /// The bytes of a file that is saved in this form, or none if the encoding lacks a character of `text`.
    pub(crate) fn encode(self, text: &[u8]) -> Option<Vec<u8>> {
        let mark = if self.mark_len > 0 { UTF_8_MARK } else { b"" };
        self.charset().encode([mark, text].concat())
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

/// The encodings that bitdiff reads: those of the WHATWG standard, and UTF-32.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Charset {
    Web(&'static Encoding),
    Utf32Le,
    Utf32Be,
}

impl Charset {
    pub(crate) const UTF_8: Self = Self::Web(UTF_8);
    /// The encodings in which even ASCII text has NUL bytes.
    pub(crate) const WIDE: [Self; 4] = [
        Self::Web(UTF_16LE),
        Self::Web(UTF_16BE),
        Self::Utf32Le,
        Self::Utf32Be,
    ];

    fn for_label(label: &str) -> Option<Self> {
        match label.to_ascii_lowercase().as_str() {
            "utf-32" | "utf-32le" => Some(Self::Utf32Le),
            "utf-32be" => Some(Self::Utf32Be),
            _ => Encoding::for_label_no_replacement(label.as_bytes()).map(Self::Web),
        }
    }

    /// The encoding of a file that names it in ASCII. Such a file is in no wide encoding, whatever it says,
    /// and the programs that say so write UTF-8.
    pub(crate) fn for_declared_label(label: &str) -> Option<Self> {
        let charset = Self::for_label(label)?;
        let is_wide = Self::WIDE.contains(&charset);
        Some(if is_wide { Self::UTF_8 } else { charset })
    }

    /// The encoding that the byte-order mark at `start` stands for, and the mark's length.
    pub(crate) fn for_mark(start: &[u8]) -> Option<(Self, usize)> {
        match start {
            [0xff, 0xfe, 0, 0, ..] => Some((Self::Utf32Le, UNIT)),
            [0, 0, 0xfe, 0xff, ..] => Some((Self::Utf32Be, UNIT)),
            _ => Encoding::for_bom(start).map(|(encoding, length)| (Self::Web(encoding), length)),
        }
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Web(encoding) => encoding.name(),
            Self::Utf32Le => "UTF-32LE",
            Self::Utf32Be => "UTF-32BE",
        }
    }

    /// The name by which `--encoding` knows this encoding.
    pub(crate) fn label(self) -> String {
        if self == Self::Web(WINDOWS_1252) {
            return "latin1".into();
        }
        self.name().to_ascii_lowercase()
    }

    /// The text as UTF-8, or none if some bytes do not decode: a stand-in for them could make
    /// different files equal. UTF-8 itself is taken as it is, valid or not.
    pub(crate) fn decode(self, bytes: &[u8]) -> Option<Cow<'_, [u8]>> {
        let text: String = match self {
            _ if self == Self::UTF_8 => return Some(Cow::Borrowed(bytes)),
            Self::Web(encoding) => {
                match encoding.decode_without_bom_handling_and_without_replacement(bytes)? {
                    Cow::Borrowed(ascii) => return Some(Cow::Borrowed(ascii.as_bytes())),
                    Cow::Owned(text) => text,
                }
            }
            Self::Utf32Le | Self::Utf32Be => {
                let (units, []) = bytes.as_chunks::<UNIT>() else {
                    return None;
                };
                units
                    .iter()
                    .map(|&unit| self.utf32_character(unit))
                    .collect::<Option<_>>()?
            }
        };
        Some(Cow::Owned(text.into()))
    }

    /// Undoes [`Self::decode`].
    fn encode(self, text: Vec<u8>) -> Option<Vec<u8>> {
        if self == Self::UTF_8 {
            return Some(text);
        }
        let text = str::from_utf8(&text).ok()?;
        let wide_units = text.chars().map(u32::from);
        Some(match self {
            Self::Utf32Le => wide_units.flat_map(u32::to_le_bytes).collect(),
            Self::Utf32Be => wide_units.flat_map(u32::to_be_bytes).collect(),
            // The WHATWG standard has no encoder for UTF-16.
            _ if self == Self::Web(UTF_16LE) => {
                text.encode_utf16().flat_map(u16::to_le_bytes).collect()
            }
            _ if self == Self::Web(UTF_16BE) => {
                text.encode_utf16().flat_map(u16::to_be_bytes).collect()
            }
            Self::Web(encoding) => {
                let (bytes, _, lacks_a_character) = encoding.encode(text);
                (!lacks_a_character).then(|| bytes.into_owned())?
            }
        })
    }

    /// `input` as UTF-8, with U+FFFD for bytes that do not decode.
    fn decoder<'r>(self, input: impl Read + 'r) -> Box<dyn Read + 'r> {
        match self {
            _ if self == Self::UTF_8 => Box::new(input),
            Self::Web(encoding) => {
                let mut builder = DecodeReaderBytesBuilder::new();
                Box::new(
                    builder
                        .bom_sniffing(false)
                        .encoding(Some(encoding))
                        .build(input),
                )
            }
            Self::Utf32Le | Self::Utf32Be => Box::new(Filtered::new(input, move |bytes, out| {
                let units = bytes.as_chunks::<UNIT>().0;
                for &unit in units {
                    let character = self
                        .utf32_character(unit)
                        .unwrap_or(char::REPLACEMENT_CHARACTER);
                    out.extend(character.encode_utf8(&mut [0; UNIT]).bytes());
                }
                units.len() * UNIT
            })),
        }
    }

    /// Decodes the start of a text, which may end in the middle of a character.
    pub(crate) fn decode_sample(self, sample: &[u8]) -> io::Result<String> {
        let mut text = Vec::new();
        self.decoder(sample).read_to_end(&mut text)?;
        Ok(String::from_utf8_lossy(&text)
            .trim_end_matches([char::REPLACEMENT_CHARACTER, '\0'])
            .into())
    }

    fn utf32_character(self, unit: [u8; UNIT]) -> Option<char> {
        char::from_u32(if self == Self::Utf32Be {
            u32::from_be_bytes(unit)
        } else {
            u32::from_le_bytes(unit)
        })
    }
}

/// Rewrites a stream as it is read. `rewrite` appends to a buffer, and gives how many of the bytes it
/// has dealt with. The rest come again with the next piece, or are passed on as they are at the end.
struct Filtered<R, F> {
    input: R,
    rewrite: F,
    unread: Vec<u8>,
    ready: io::Cursor<Vec<u8>>,
}

impl<R: Read, F: FnMut(&[u8], &mut Vec<u8>) -> usize> Filtered<R, F> {
    fn new(input: R, rewrite: F) -> Self {
        Self {
            input,
            rewrite,
            unread: Vec::new(),
            ready: io::Cursor::default(),
        }
    }

    /// Gives whether the input has more.
    fn refill(&mut self) -> io::Result<bool> {
        let held = self.unread.len();
        self.unread.resize(held + PIECE, 0);
        let read = self.input.read(&mut self.unread[held..]);
        self.unread.truncate(held + read.as_ref().unwrap_or(&0));
        let has_more = read? > 0;
        self.ready.set_position(0);
        let ready = self.ready.get_mut();
        ready.clear();
        if has_more {
            let used = (self.rewrite)(&self.unread, ready);
            self.unread.drain(..used);
        } else {
            ready.append(&mut self.unread);
        }
        Ok(has_more)
    }
}

impl<R: Read, F: FnMut(&[u8], &mut Vec<u8>) -> usize> Read for Filtered<R, F> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.ready.read(buffer)?;
            if count > 0 || buffer.is_empty() {
                return Ok(count);
            } else if !self.refill()? {
                return self.ready.read(buffer);
            }
        }
    }
}

/// Reads `input` with LF for each CRLF.
pub(crate) fn without_trailing_cr<'r>(input: impl Read + 'r) -> impl Read + 'r {
    Filtered::new(input, |bytes: &[u8], out: &mut Vec<u8>| {
        // What follows a last CR is not known yet.
        let settled = bytes.strip_suffix(b"\r").unwrap_or(bytes);
        settled.replace_into("\r\n", "\n", out);
        settled.len()
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_end_may_be_cut_anywhere() {
        let text = b"a\r\n\r\r\nb\rc\r";
        for cut in 0..=text.len() {
            let mut stripped = Vec::new();
            let pieces = text[..cut].chain(&text[cut..]);
            without_trailing_cr(pieces)
                .read_to_end(&mut stripped)
                .unwrap();
            assert_eq!(stripped, b"a\n\r\nb\rc\r", "{cut}");
        }
    }
}
