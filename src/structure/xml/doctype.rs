//! Reads the DOCTYPE for its entities, and for the text by which it is compared.
//!
//! The tokenizer would skip the declarations of attributes, whose defaults change what a document says, and it
//! refuses references to parameter entities. So its parts are put together anew here.

use std::ops::Range;

use xmlparser::{StrSpan, Stream, StreamError, Token, Tokenizer, XmlByteExt};

use super::references::{Entities, Piece, pieces};
use super::tokens::{Origin, invalid, is_blank};
use crate::structure::fault::Flaw;

const KEYWORD: &[u8] = b"<!DOCTYPE";
const DECLARATIONS: [&str; 4] = ["<!ENTITY", "<!ELEMENT", "<!ATTLIST", "<!NOTATION"];

#[derive(Default)]
pub(super) struct Doctype {
    pub(super) place: Range<usize>,
    pub(super) entities: Entities,
    /// This is all that it says, without comments and layout, and with a line for each declaration.
    pub(super) text: String,
    /// A DOCTYPE does not count if it only gives entities their texts, since those count where they are used.
    pub(super) counts: bool,
}

/// A word of a declaration, or a text between quotes.
#[derive(Clone, Copy)]
enum Word<'t> {
    Bare(&'t str),
    Quoted(StrSpan<'t>),
}

impl Doctype {
    /// Reads the DOCTYPE if only comments and the like stand between it and the byte `start`.
    pub(super) fn find(source: &str, start: usize) -> Result<Option<Self>, Flaw> {
        let mut tokens = Tokenizer::from_fragment(source, start..source.len());
        while !tokens.stream().starts_with(KEYWORD) {
            match tokens.next() {
                Some(Ok(Token::Comment { .. } | Token::ProcessingInstruction { .. })) => {}
                Some(Ok(Token::Text { text })) if is_blank(&text) => {}
                _ => return Ok(None),
            }
        }
        let mut parser = Parser {
            source,
            stream: tokens.stream(),
            doctype: Self::default(),
        };
        parser.read()?;
        Ok(Some(parser.doctype))
    }

    /// Whether a declaration may give some elements the attribute `xml:space`.
    pub(super) fn may_preserve_space(&self) -> bool {
        self.counts && self.text.contains("xml:space")
    }
}

struct Parser<'t> {
    source: &'t str,
    stream: Stream<'t>,
    doctype: Doctype,
}

impl<'t> Parser<'t> {
    fn read(&mut self) -> Result<(), Flaw> {
        let start = self.stream.pos();
        self.stream.advance(KEYWORD.len());
        self.expect(Stream::consume_spaces)?;
        let words = self.words()?;
        let is_external = match words[..] {
            [Word::Bare(_)] => false,
            [Word::Bare(_), ref identifier @ ..] if is_external(identifier) => true,
            _ => {
                return Err(Flaw::new(
                    start,
                    "invalid DOCTYPE: expected a name, then SYSTEM or PUBLIC",
                ));
            }
        };
        self.doctype.text = spelling(&words);
        self.doctype.counts = is_external;
        if self.stream.try_consume_byte(b'[') {
            self.declarations()?;
        }
        self.expect(|stream| stream.consume_byte(b'>'))?;
        self.doctype.place = start..self.stream.pos();
        self.doctype.counts |= self.doctype.entities.texts.is_empty();
        self.doctype.entities.may_be_incomplete |= is_external;
        Ok(())
    }

    /// Reads on past the `]`.
    fn declarations(&mut self) -> Result<(), Flaw> {
        loop {
            self.stream.skip_spaces();
            let start = self.stream.pos();
            let rest = &self.source[start..];
            if self.stream.try_consume_byte(b']') {
                self.stream.skip_spaces();
                return Ok(());
            } else if self.stream.try_consume_byte(b'%') {
                self.expect(Stream::skip_name)?;
                self.expect(|stream| stream.consume_byte(b';'))?;
                self.doctype.entities.may_be_incomplete = true;
                self.add_counted_line(&self.source[start..self.stream.pos()]);
            } else if DECLARATIONS.iter().any(|keyword| rest.starts_with(keyword)) {
                self.declaration()?;
            } else {
                self.comment_or_instruction()?;
            }
        }
    }

    fn comment_or_instruction(&mut self) -> Result<(), Flaw> {
        let start = self.stream.pos();
        let mut tokens = Tokenizer::from_fragment(self.source, start..self.source.len());
        match tokens.next() {
            Some(Ok(Token::Comment { .. })) => {}
            Some(Ok(Token::ProcessingInstruction { span, .. })) => {
                self.add_counted_line(&Origin::File.with_plain_line_ends(&span));
            }
            Some(Err(error)) => return Err(Origin::File.flaw(self.source, error)),
            _ => {
                return Err(Flaw::new(
                    start,
                    "invalid DOCTYPE: expected a declaration or ]",
                ));
            }
        }
        self.stream = tokens.stream();
        Ok(())
    }

    fn declaration(&mut self) -> Result<(), Flaw> {
        let start = self.stream.pos();
        let words = self.words()?;
        self.expect(|stream| stream.consume_byte(b'>'))?;
        let line = spelling(&words) + ">";
        match words[..] {
            [Word::Bare("<!ENTITY"), Word::Bare("%"), ..] => {}
            [
                Word::Bare("<!ENTITY"),
                Word::Bare(name),
                Word::Quoted(value),
            ] => {
                self.declare(name, Some(entity_text(value)?));
                self.doctype.text.extend(["\n", &line]);
                return Ok(());
            }
            [
                Word::Bare("<!ENTITY"),
                Word::Bare(name),
                Word::Bare("SYSTEM" | "PUBLIC"),
                ..,
            ] => {
                self.declare(name, None);
            }
            [Word::Bare("<!ENTITY"), ..] => {
                return Err(Flaw::new(
                    start,
                    "invalid entity: expected a name and a text in quotes",
                ));
            }
            _ => {}
        }
        self.add_counted_line(&line);
        Ok(())
    }

    /// The first declaration of an entity holds. After a parameter entity, that may be one which was not read.
    fn declare(&mut self, name: &str, text: Option<String>) {
        let entities = &mut self.doctype.entities;
        let text = text.filter(|_| !entities.may_be_incomplete);
        entities.texts.entry(name.to_owned()).or_insert(text);
    }

    fn add_counted_line(&mut self, line: &str) {
        self.doctype.text.extend(["\n", line]);
        self.doctype.counts = true;
    }

    /// Reads up to a `[` or `>`.
    fn words(&mut self) -> Result<Vec<Word<'t>>, Flaw> {
        let ends_word = |byte: u8| byte.is_xml_space() || b"[>\"'".contains(&byte);
        let mut words = Vec::new();
        loop {
            self.stream.skip_spaces();
            match self.expect(|stream| stream.curr_byte())? {
                b'[' | b'>' => return Ok(words),
                quote @ (b'"' | b'\'') => {
                    self.stream.advance(1);
                    let is_inside = |_: &Stream, next| next != char::from(quote);
                    words.push(Word::Quoted(
                        self.expect(|stream| stream.consume_chars(is_inside))?,
                    ));
                    self.expect(|stream| stream.consume_byte(quote))?;
                }
                _ => {
                    let word = self.stream.consume_bytes(|_, byte| !ends_word(byte));
                    words.push(Word::Bare(word.as_str()));
                }
            }
        }
    }

    fn expect<T>(
        &mut self,
        read: impl FnOnce(&mut Stream<'t>) -> Result<T, StreamError>,
    ) -> Result<T, Flaw> {
        let start = self.stream.pos();
        read(&mut self.stream).map_err(|error| invalid("DOCTYPE", error, self.source, start))
    }
}

fn is_external(identifier: &[Word]) -> bool {
    matches!(
        identifier,
        [Word::Bare("SYSTEM"), Word::Quoted(_)]
            | [Word::Bare("PUBLIC"), Word::Quoted(_), Word::Quoted(_)]
    )
}

/// Joins words with single spaces, and with double quotes where those can be used.
fn spelling(words: &[Word]) -> String {
    let spell = |word: &Word| match word {
        Word::Bare(word) => (*word).to_owned(),
        Word::Quoted(text) if text.contains('"') => format!("'{text}'"),
        Word::Quoted(text) => format!("\"{text}\""),
    };
    let line = words.iter().map(spell).collect::<Vec<_>>().join(" ");
    Origin::File.with_plain_line_ends(&line).into_owned()
}

/// References to characters are resolved where an entity is declared, and those to entities where it is used.
fn entity_text(value: StrSpan) -> Result<String, Flaw> {
    if let Some(percent) = value.find('%') {
        return Err(Flaw::new(
            value.start() + percent,
            "invalid entity: a % must be written as &#37;",
        ));
    }
    let mut text = String::new();
    for piece in pieces(value, &Origin::File) {
        match piece?.0 {
            Piece::Text(plain) => text += &Origin::File.with_plain_line_ends(plain),
            Piece::Character(character) => text.push(character),
            Piece::Entity(name) => text.extend(["&", name, ";"]),
        }
    }
    Ok(text)
}
