//! Resolves references to characters and entities, and keeps entities from multiplying without bounds.

use std::borrow::Cow;
use std::ops::Range;

use foldhash::HashMap;
use xmlparser::{StrSpan, Stream, XmlCharExt};

use super::tokens::Origin;
use crate::structure::fault::Flaw;

/// Entities may lie this deep in one another. Each level takes stack.
const MOST_NESTED: usize = 32;
/// Entities may add this many bytes to any file.
const LEAST_ALLOWANCE: usize = 4 << 20;
/// To a large file, they may add this many bytes for each of its own.
const ALLOWANCE_PER_BYTE: usize = 4;

/// What the DOCTYPE declares.
#[derive(Default)]
pub(super) struct Entities {
    /// This has the text of each entity, or None if that lies in another file.
    pub(super) texts: HashMap<String, Option<String>>,
    /// Whether another file may declare more of them.
    pub(super) may_be_incomplete: bool,
}

pub(super) enum Piece<'t> {
    Text(&'t str),
    /// This is a reference by number.
    Character(char),
    Entity(&'t str),
}

/// Splits a text at its references, and gives each piece with its place.
pub(super) fn pieces<'t>(
    written: StrSpan<'t>,
    origin: &Origin,
) -> impl Iterator<Item = Result<(Piece<'t>, Range<usize>), Flaw>> {
    let mut rest = written.as_str();
    std::iter::from_fn(move || {
        let start = written.end() - rest.len();
        let first = match memchr::memchr(b'&', rest.as_bytes()).unwrap_or(rest.len()) {
            0 if rest.is_empty() => return None,
            0 => reference(rest),
            length => Some((Piece::Text(&rest[..length]), length)),
        };
        let Some((piece, length)) = first else {
            let cause = "this & starts no reference to an entity or to a character that XML allows";
            return Some(Err(Flaw::new(origin.place(start..start).start, cause)));
        };
        rest = &rest[length..];
        Some(Ok((piece, origin.place(start..start + length))))
    })
}

/// Reads the reference that `text` starts with, and gives its length too. The tokenizer's own method would
/// take all numbers that are no characters for U+FFFD, and so for equal.
fn reference(text: &str) -> Option<(Piece<'_>, usize)> {
    let (inside, _) = text[1..].split_once(';')?;
    let piece = match inside.strip_prefix('#') {
        Some(number) => {
            let (digits, radix) = number
                .strip_prefix('x')
                .map_or((number, 10), |hex| (hex, 16));
            let code = u32::from_str_radix(digits, radix).ok();
            let character = char::from_u32(code.filter(|_| !digits.starts_with('+'))?)?;
            character
                .is_xml_char()
                .then_some(Piece::Character(character))?
        }
        None => {
            let name = Stream::from(inside).consume_name().ok()?;
            (name == inside).then_some(Piece::Entity(inside))?
        }
    };
    Some((piece, inside.len() + "&;".len()))
}

/// Gives the text of an entity that needs no declaration.
pub(super) fn predefined(name: &str) -> Option<&'static str> {
    match name {
        "lt" => Some("<"),
        "gt" => Some(">"),
        "amp" => Some("&"),
        "quot" => Some("\""),
        "apos" => Some("'"),
        _ => None,
    }
}

/// This follows the entities that are being read.
pub(super) struct Expansion<'t> {
    entities: &'t Entities,
    open: Vec<&'t str>,
    bytes: usize,
    allowance: usize,
}

impl<'t> Expansion<'t> {
    pub(super) fn new(entities: &'t Entities, file_length: usize) -> Self {
        Self {
            entities,
            open: Vec::new(),
            bytes: 0,
            allowance: LEAST_ALLOWANCE.max(file_length.saturating_mul(ALLOWANCE_PER_BYTE)),
        }
    }

    /// Gives the text of an entity that the byte `at` refers to, or None if another file has it. Once a text
    /// is read, [`Self::leave`] must follow.
    pub(super) fn enter(&mut self, name: &'t str, at: usize) -> Result<Option<&'t str>, Flaw> {
        let refuse = |cause: String| Err(Flaw::new(at, cause));
        let text = match self.entities.texts.get(name) {
            Some(Some(text)) => text,
            Some(None) => return Ok(None),
            None if self.entities.may_be_incomplete => return Ok(None),
            None => return refuse(format!("the entity &{name}; is not declared")),
        };
        if self.open.contains(&name) {
            return refuse(format!("the entity &{name}; refers to itself"));
        }
        if self.open.len() == MOST_NESTED {
            return refuse(format!("entities are nested more than {MOST_NESTED} deep"));
        }
        self.bytes += text.len();
        if self.bytes > self.allowance {
            let limit = self.allowance >> 20;
            return refuse(format!("entities expand to more than {limit} MiB"));
        }
        self.open.push(name);
        Ok(Some(text))
    }

    pub(super) fn leave(&mut self) {
        self.open.pop();
    }

    /// Resolves the references in a value, and turns each tab or line end that is no reference into a space.
    pub(super) fn attribute_value(
        &mut self,
        written: StrSpan<'t>,
        origin: &Origin,
    ) -> Result<Cow<'t, str>, Flaw> {
        let is_plain = |byte: u8| byte >= b' ' && byte != b'&';
        if written.bytes().all(is_plain) {
            return Ok(Cow::Borrowed(written.as_str()));
        }
        let mut value = String::new();
        self.append_value(written, origin, &mut value)?;
        Ok(Cow::Owned(value))
    }

    fn append_value(
        &mut self,
        written: StrSpan<'t>,
        origin: &Origin,
        value: &mut String,
    ) -> Result<(), Flaw> {
        for piece in pieces(written, origin) {
            match piece? {
                (Piece::Text(text), _) => {
                    *value += &origin
                        .with_plain_line_ends(text)
                        .replace(['\t', '\n', '\r'], " ");
                }
                (Piece::Character(character), _) => value.push(character),
                (Piece::Entity(name), place) => self.append_entity(name, place, value)?,
            }
        }
        Ok(())
    }

    fn append_entity(
        &mut self,
        name: &'t str,
        place: Range<usize>,
        value: &mut String,
    ) -> Result<(), Flaw> {
        if let Some(text) = predefined(name) {
            value.push_str(text);
            return Ok(());
        }
        let fault = match self.enter(name, place.start)? {
            None => "lies in another file, which is never loaded",
            Some(text) if text.contains('<') => "holds a <",
            Some(text) => {
                self.append_value(text.into(), &Origin::Entity(place), value)?;
                self.leave();
                return Ok(());
            }
        };
        let cause = format!("the entity &{name}; in this attribute {fault}");
        Err(Flaw::new(place.start, cause))
    }
}
