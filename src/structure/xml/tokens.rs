//! Reads the XML declaration, and gives the tokenizer's results their places in the file.

use std::borrow::Cow;
use std::ops::Range;

use xmlparser::{Error, StreamError, TextPos, Token, Tokenizer};

use crate::structure::fault::Flaw;

const DECLARATION_START: &str = "<?xml";
const DECLARATION_END: &str = "?>";

/// What `<?xml … ?>` says. A file need not have one.
#[derive(Default)]
pub(super) struct Declaration {
    pub(super) end: usize,
    /// Other versions than 1.0 have other line ends, so the version counts.
    pub(super) unusual_version: Option<String>,
    encoding: Option<String>,
}

impl Declaration {
    pub(super) fn read(source: &str) -> Result<Self, Flaw> {
        let rest = source.strip_prefix(DECLARATION_START).unwrap_or_default();
        let Some(rest) = rest.strip_prefix([' ', '\t', '\n', '\r']) else {
            return Ok(Self::default());
        };
        // The tokenizer knows a declaration only if its first blank is a space.
        let inside = rest.split_inclusive(DECLARATION_END).next();
        let respelt = format!("{DECLARATION_START} {}", inside.unwrap_or_default());
        match Tokenizer::from(respelt.as_str()).next() {
            Some(Ok(Token::Declaration {
                version,
                encoding,
                span,
                ..
            })) => Ok(Self {
                end: span.end(),
                unusual_version: (version != "1.0").then(|| format!("version=\"{version}\"")),
                encoding: encoding.map(|label| label.to_string()),
            }),
            Some(Err(error)) => Err(Origin::File.flaw(&respelt, error)),
            _ => Err(Flaw::new(0, "invalid XML declaration")),
        }
    }
}

/// Gives the label of the encoding that a file declares, if its start can be read as ASCII.
pub(crate) fn declared_encoding(bytes: &[u8]) -> Option<String> {
    let end = memchr::memchr(b'>', bytes)?;
    let start = str::from_utf8(&bytes[..=end]).ok()?;
    Declaration::read(start).ok()?.encoding
}

pub(super) fn misplaced_declaration(byte: usize) -> Flaw {
    Flaw::new(
        byte,
        "the XML declaration must be the very first thing in the file",
    )
}

/// Where a text that is being read comes from.
pub(super) enum Origin {
    File,
    /// The text is that of an entity. All that it holds has the place of the reference in the file.
    Entity(Range<usize>),
}

impl Origin {
    pub(super) fn place(&self, bytes: Range<usize>) -> Range<usize> {
        match self {
            Self::File => bytes,
            Self::Entity(reference) => reference.clone(),
        }
    }

    /// Turns each CRLF and CR of the file into LF. A CR in an entity was written as `&#13;`, and stays.
    pub(super) fn with_plain_line_ends<'t>(&self, text: &'t str) -> Cow<'t, str> {
        if matches!(self, Self::Entity(_)) || !text.contains('\r') {
            return Cow::Borrowed(text);
        }
        Cow::Owned(text.replace("\r\n", "\n").replace('\r', "\n"))
    }

    /// Words an error of the tokenizer in `text`.
    pub(super) fn flaw(&self, text: &str, error: Error) -> Flaw {
        let start = byte_at(text, error.pos());
        let flaw = match error {
            Error::InvalidDeclaration(cause, _) => invalid("XML declaration", cause, text, start),
            Error::InvalidComment(cause, _) => invalid("comment", cause, text, start),
            Error::InvalidPI(cause, _) => invalid("processing instruction", cause, text, start),
            Error::InvalidDoctype(cause, _) => invalid("DOCTYPE", cause, text, start),
            Error::InvalidEntity(cause, _) => invalid("entity", cause, text, start),
            Error::InvalidElement(cause, _) => invalid("tag", cause, text, start),
            Error::InvalidAttribute(cause, _) => invalid("attribute", cause, text, start),
            Error::InvalidCdata(cause, _) => invalid("CDATA section", cause, text, start),
            Error::InvalidCharData(cause, _) => invalid("text", cause, text, start),
            Error::UnknownToken(_) if text[start..].starts_with(DECLARATION_START) => {
                misplaced_declaration(start)
            }
            Error::UnknownToken(_) => Flaw::new(start, "this markup is not allowed here"),
        };
        Flaw::new(self.place(flaw.byte..flaw.byte).start, flaw.cause)
    }
}

/// Words an error in a piece of markup that begins at the byte `start`.
pub(super) fn invalid(markup: &str, error: StreamError, text: &str, start: usize) -> Flaw {
    let (cause, position) = match error {
        StreamError::NonXmlChar(found, at) => (format!("XML does not allow {found:?}"), Some(at)),
        StreamError::InvalidChar(_, wanted, at) => {
            (format!("expected {}", char::from(wanted)), Some(at))
        }
        StreamError::InvalidQuote(_, at) => ("expected a quote".to_owned(), Some(at)),
        StreamError::InvalidSpace(_, at) => ("expected a space".to_owned(), Some(at)),
        StreamError::InvalidString(wanted, at) => (format!("expected {wanted}"), Some(at)),
        StreamError::InvalidName => ("expected a name".to_owned(), None),
        StreamError::UnexpectedEndOfStream => ("it is cut short".to_owned(), None),
        other => (other.to_string(), None),
    };
    let byte = position.map_or(start, |position| byte_at(text, position));
    Flaw::new(byte, format!("invalid {markup}: {cause}"))
}

/// The tokenizer gives a line, which only LF ends, and a column in characters.
fn byte_at(text: &str, position: TextPos) -> usize {
    let lines_before = text.split_inclusive('\n').take(position.row as usize - 1);
    let line_start: usize = lines_before.map(str::len).sum();
    let before = text[line_start..].chars().take(position.col as usize - 1);
    line_start + before.map(char::len_utf8).sum::<usize>()
}

pub(super) fn is_blank(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_whitespace())
}
