//! Reads XML. xmlparser splits the text into tokens, and checks names and characters, unless `plain.rs` knows a
//! token at a glance. The other rules for a well-formed document, and those for namespaces and entities, are kept
//! here. No other file is ever opened.

mod doctype;
mod namespaces;
mod plain;
mod references;
mod tokens;

use std::borrow::Cow;
use std::ops::Range;

use xmlparser::{ElementEnd, StrSpan, Token, Tokenizer};

use doctype::Doctype;
use namespaces::{Attribute, BindingId, Name, Namespaces};
use references::{Entities, Expansion, Piece};
pub(crate) use tokens::declared_encoding;
use tokens::{Declaration, Origin, is_blank};

use super::document::{Builder, Scalar};
use super::fault::Flaw;

pub(super) fn read(source: &str, builder: &mut Builder) -> Result<(), Flaw> {
    let declaration = Declaration::read(source)?;
    let doctype = Doctype::find(source, declaration.end)?;
    let no_entities = Entities::default();
    let entities = doctype.as_ref().map_or(&no_entities, |own| &own.entities);
    let mut reader = Reader {
        builder,
        expansion: Expansion::new(entities, source.len()),
        namespaces: Namespaces::default(),
        open: Vec::new(),
        tag: Tag::default(),
        text: None,
        has_root: false,
        preserves_all_space: doctype.as_ref().is_some_and(Doctype::may_preserve_space),
    };
    reader.builder.open_element("", 0)?;
    if let Some(version) = &declaration.unusual_version {
        reader.markup("?xml", version, 0..declaration.end)?;
    }
    let mut start = declaration.end;
    if let Some(doctype) = &doctype {
        reader.content(source, start..doctype.place.start, &Origin::File)?;
        if doctype.counts {
            reader.markup("!DOCTYPE", &doctype.text, doctype.place.clone())?;
        }
        start = doctype.place.end;
    }
    reader.content(source, start..source.len(), &Origin::File)?;
    if !reader.has_root {
        return Err(Flaw::new(source.len(), "the file has no element"));
    }
    reader.builder.close(source.len())
}

/// A start tag is gathered before it is built, since its last attribute may bind the prefix of its name.
#[derive(Default)]
struct Tag<'t> {
    name: Name<'t>,
    place: Range<usize>,
    attributes: Vec<Attribute<'t>>,
    is_unfinished: bool,
}

/// An element whose end tag has not come yet.
struct Element<'t> {
    name: Name<'t>,
    /// This is the place of the `<` and the name.
    place: Range<usize>,
    namespace: BindingId,
    preserves_space: bool,
    /// Whether the builder has got any of its content, after which it takes no attribute.
    has_content: bool,
}

/// A run of text goes on across references, CDATA sections and comments.
struct Text<'t> {
    characters: Cow<'t, str>,
    place: Range<usize>,
}

struct Reader<'t, 'b> {
    builder: &'b mut Builder,
    expansion: Expansion<'t>,
    namespaces: Namespaces<'t>,
    open: Vec<Element<'t>>,
    tag: Tag<'t>,
    text: Option<Text<'t>>,
    has_root: bool,
    preserves_all_space: bool,
}

impl<'t> Reader<'t, '_> {
    /// Reads a part of the file, or the text of an entity. Either must close the elements that it opens.
    fn content(&mut self, text: &'t str, part: Range<usize>, origin: &Origin) -> Result<(), Flaw> {
        let outer_depth = self.open.len();
        let text = &text[..part.end];
        let mut at = part.start;
        while at < text.len() {
            if matches!(origin, Origin::File) && self.text.is_none() {
                at = self.plain_tokens(text, at)?;
            }
            let mut tokens = Tokenizer::from_fragment(text, at..text.len());
            for token in tokens.by_ref() {
                let token = token.map_err(|error| origin.flaw(text, error))?;
                self.token(token, origin, outer_depth)?;
                if !self.tag.is_unfinished {
                    break;
                }
            }
            at = tokens.stream().pos();
        }
        self.check_closed(outer_depth)
    }

    /// Reads the file from the byte `at` on while its tokens are plain, and gives the end of the last.
    #[inline(never)]
    fn plain_tokens(&mut self, source: &'t str, mut at: usize) -> Result<usize, Flaw> {
        while let Some(element) = self.open.last() {
            let open_name = &source.as_bytes()[element.place.start + "<".len()..element.place.end];
            let Some((token, end)) = plain::token(source, at, open_name) else {
                break;
            };
            match token {
                plain::Token::Start(local) => {
                    self.open_element(Name { prefix: "", local }, at..end - ">".len())?;
                }
                plain::Token::End => self.close_element(end)?,
                plain::Token::Text(text) => self.build_text(text, false, at..end)?,
                plain::Token::Blank(text) => self.build_text(text, true, at..end)?,
            }
            at = end;
        }
        Ok(at)
    }

    #[inline]
    fn token(&mut self, token: Token<'t>, origin: &Origin, outer_depth: usize) -> Result<(), Flaw> {
        match token {
            Token::ElementStart {
                prefix,
                local,
                span,
            } => {
                self.tag.name = Name::new(prefix, local);
                self.tag.place = origin.place(span.range());
                self.tag.is_unfinished = true;
            }
            Token::Attribute {
                prefix,
                local,
                value,
                ..
            } => self.tag.attributes.push(Attribute {
                name: Name::new(prefix, local),
                value: self.expansion.attribute_value(value, origin)?,
                place: origin.place(value.range()),
            }),
            Token::ElementEnd { end, span } => {
                self.tag_end(end, origin.place(span.range()), outer_depth)?;
            }
            Token::Text { text } if self.open.is_empty() => check_outside(text)?,
            Token::Text { text } => self.characters(text, origin)?,
            Token::Cdata { span, .. } if self.open.is_empty() => check_outside(span)?,
            Token::Cdata { text, span } => {
                self.add_text(
                    origin.with_plain_line_ends(text.as_str()),
                    origin.place(span.range()),
                );
            }
            Token::ProcessingInstruction {
                target,
                content,
                span,
            } => {
                let content = origin.with_plain_line_ends(content.map_or("", |text| text.as_str()));
                self.instruction(target.as_str(), &content, origin.place(span.range()))?;
            }
            _ => {}
        }
        Ok(())
    }

    fn check_closed(&self, outer_depth: usize) -> Result<(), Flaw> {
        if self.tag.is_unfinished {
            let cause = format!("the tag <{} has no >", self.tag.name);
            return Err(Flaw::new(self.tag.place.start, cause));
        }
        match self.open[outer_depth..].last() {
            Some(Element { name, place, .. }) => {
                Err(Flaw::new(place.start, format!("<{name}> is never closed")))
            }
            None => Ok(()),
        }
    }

    fn tag_end(
        &mut self,
        end: ElementEnd,
        place: Range<usize>,
        outer_depth: usize,
    ) -> Result<(), Flaw> {
        match end {
            ElementEnd::Open => return self.finish_tag(),
            ElementEnd::Empty => self.finish_tag()?,
            ElementEnd::Close(prefix, local) => {
                let name = Name::new(prefix, local);
                let expected = self.open[outer_depth..].last().map(|open| open.name);
                if expected != Some(name) {
                    let cause = match expected {
                        Some(expected) => format!("expected </{expected}>, but found </{name}>"),
                        None => format!("</{name}> closes nothing"),
                    };
                    return Err(Flaw::new(place.start, cause));
                }
                self.end_text()?;
            }
        }
        self.close_element(place.end)
    }

    fn finish_tag(&mut self) -> Result<(), Flaw> {
        let place = self.tag.place.clone();
        if self.open.is_empty() && std::mem::replace(&mut self.has_root, true) {
            return Err(Flaw::new(
                place.start,
                "the file has a second outermost element",
            ));
        }
        self.end_text()?;
        self.tag.is_unfinished = false;
        self.open_element(self.tag.name, place)?;
        self.tag.attributes.clear();
        Ok(())
    }

    /// Opens an element with the attributes that have been gathered.
    #[inline(always)]
    fn open_element(&mut self, name: Name<'t>, place: Range<usize>) -> Result<(), Flaw> {
        let attributes = &self.tag.attributes;
        self.namespaces.enter(self.open.len(), attributes)?;
        let namespace = self.namespaces.of_prefix(name.prefix, place.start)?;
        let (mut inherited, mut preserves_space) = (namespaces::NONE, false);
        if let Some(parent) = self.open.last_mut() {
            parent.has_content = true;
            (inherited, preserves_space) = (parent.namespace, parent.preserves_space);
        }
        self.builder.open_element(name.local, place.start)?;
        if namespace != inherited {
            (self.namespaces).build_change(inherited, namespace, place.clone(), self.builder);
        }
        if !attributes.is_empty() {
            self.namespaces.build_attributes(attributes, self.builder)?;
            preserves_space = asks_for_space(attributes).unwrap_or(preserves_space);
        }
        self.open.push(Element {
            name,
            place,
            namespace,
            preserves_space,
            has_content: false,
        });
        Ok(())
    }

    #[inline]
    fn close_element(&mut self, end: usize) -> Result<(), Flaw> {
        self.open.pop();
        self.namespaces.leave(self.open.len());
        self.builder.close(end)
    }

    fn instruction(
        &mut self,
        target: &str,
        content: &str,
        place: Range<usize>,
    ) -> Result<(), Flaw> {
        if target.eq_ignore_ascii_case("xml") {
            return Err(tokens::misplaced_declaration(place.start));
        }
        self.markup(&format!("?{target}"), content, place)
    }

    /// Builds markup that is no element as an element, under a name that none can have.
    fn markup(&mut self, name: &str, text: &str, place: Range<usize>) -> Result<(), Flaw> {
        self.start_child()?;
        self.builder.open_element(name, place.start)?;
        if !text.is_empty() {
            self.builder.scalar(Scalar::String(text), place.clone())?;
        }
        self.builder.close(place.end)
    }

    fn characters(&mut self, written: StrSpan<'t>, origin: &Origin) -> Result<(), Flaw> {
        for piece in references::pieces(written, origin) {
            let (piece, place) = piece?;
            match piece {
                Piece::Text(text) => self.add_text(origin.with_plain_line_ends(text), place),
                Piece::Character(character) => self.add_text(character.to_string().into(), place),
                Piece::Entity(name) => self.entity(name, place)?,
            }
        }
        Ok(())
    }

    fn entity(&mut self, name: &'t str, place: Range<usize>) -> Result<(), Flaw> {
        if let Some(text) = references::predefined(name) {
            self.add_text(text.into(), place);
            return Ok(());
        }
        let Some(text) = self.expansion.enter(name, place.start)? else {
            // What lies in another file is not loaded, so the reference itself is compared.
            self.start_child()?;
            return (self.builder).scalar(Scalar::Literal(&format!("&{name};")), place);
        };
        self.content(text, 0..text.len(), &Origin::Entity(place))?;
        self.expansion.leave();
        Ok(())
    }

    fn add_text(&mut self, characters: Cow<'t, str>, place: Range<usize>) {
        match &mut self.text {
            Some(text) => {
                text.characters.to_mut().push_str(&characters);
                text.place.end = place.end;
            }
            None if characters.is_empty() => {}
            None => self.text = Some(Text { characters, place }),
        }
    }

    /// Prepares for content that is no text.
    fn start_child(&mut self) -> Result<(), Flaw> {
        self.end_text()?;
        if let Some(parent) = self.open.last_mut() {
            parent.has_content = true;
        }
        Ok(())
    }

    fn end_text(&mut self) -> Result<(), Flaw> {
        let Some(Text { characters, place }) = self.text.take() else {
            return Ok(());
        };
        self.build_text(&characters, is_blank(&characters), place)
    }

    /// Builds a whole run of text.
    #[inline(always)]
    fn build_text(&mut self, text: &str, is_blank: bool, place: Range<usize>) -> Result<(), Flaw> {
        let element = self.open.last().expect("text lies in an element");
        if is_blank && !element.preserves_space && !self.preserves_all_space {
            return self.builder.blank(text, place);
        }
        if !element.has_content {
            self.namespaces.build_mentioned(text, &place, self.builder);
        }
        self.builder.scalar(Scalar::String(text), place)
    }
}

/// Tells what the attribute `xml:space` asks for, if there is one.
fn asks_for_space(attributes: &[Attribute]) -> Option<bool> {
    let is_it = |own: &&Attribute| own.name.prefix == "xml" && own.name.local == "space";
    let attribute = attributes.iter().find(is_it)?;
    Some(attribute.value != "default")
}

/// Only white space may stand outside the outermost element.
fn check_outside(text: StrSpan) -> Result<(), Flaw> {
    let rest = text.as_str().trim_ascii_start();
    if rest.is_empty() {
        return Ok(());
    }
    Err(Flaw::new(
        text.end() - rest.len(),
        "text stands outside of all elements",
    ))
}
