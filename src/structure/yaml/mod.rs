//! Reads YAML. saphyr-parser gives the events, `schema.rs` says what each scalar stands for, and the builder
//! resolves aliases and `<<`.

mod places;
mod repairs;
mod schema;
mod version;

use std::ops::Range;

use foldhash::HashMap;
use saphyr_parser::{Event, Parser, ScalarStyle, ScanError, Span, Tag};

use places::Places;
use repairs::{Repaired, Shift};
use version::OldBreaks;

use super::criteria::Syntax;
use super::document::{Builder, Container, Saved, Scalar};
use super::fault::{Flaw, Remedy};

/// The tags that YAML itself defines start with this, for which `!!` is short.
const STANDARD_TAGS: &str = "tag:yaml.org,2002:";
/// The parser numbers the anchors from 1, and gives this for a node without one.
const NO_ANCHOR: usize = 0;

pub(super) fn read(source: &str, builder: &mut Builder) -> Result<(), Flaw> {
    // The parser would take a NUL for the end of the file, and drop all that follows.
    if let Some(nul) = memchr::memchr(0, source.as_bytes()) {
        return Err(Flaw::new(nul, "YAML does not allow a NUL byte").with(Remedy::NameEncoding));
    }
    if !repairs::are_needed(source) {
        match read_text(source, source, Vec::new(), builder) {
            Err(flaw) if repairs::may_mend(source, flaw.byte) => {
                *builder = Builder::new(Syntax::Yaml, source.len());
            }
            outcome => return outcome,
        }
    }
    let Repaired { text, shifts } = Repaired::new(source);
    read_text(&text, source, shifts, builder)
}

/// Reads `text`, which is the `source` with the repairs that made these `shifts`.
fn read_text(
    text: &str,
    source: &str,
    shifts: Vec<Shift>,
    builder: &mut Builder,
) -> Result<(), Flaw> {
    let mut reader = Reader {
        builder,
        places: Places::new(source, shifts),
        anchored: HashMap::default(),
        open_anchors: Vec::new(),
        old_breaks: OldBreaks::of(source),
        is_old_version: false,
    };
    for event in Parser::new_from_str(text) {
        match event {
            Ok((event, span)) => reader.take(event, span)?,
            Err(error) => return Err(reader.flaw(&error)),
        }
    }
    reader.old_breaks.finish()
}

struct Reader<'s, 'b> {
    builder: &'b mut Builder,
    places: Places<'s>,
    /// This holds the value of each anchor in this document, once it is complete.
    anchored: HashMap<usize, Saved>,
    /// This holds the anchor of each container that is open.
    open_anchors: Vec<usize>,
    old_breaks: OldBreaks<'s>,
    /// Whether this document says that it is of version 1.1.
    is_old_version: bool,
}

impl Reader<'_, '_> {
    fn take(&mut self, event: Event, span: Span) -> Result<(), Flaw> {
        match event {
            Event::Scalar(text, style, anchor, tag) => {
                let properties = usize::from(anchor != NO_ANCHOR) + usize::from(tag.is_some());
                let place = self.places.scalar(span, style, properties, text.is_empty());
                let mut text = &*text;
                // The parser ends the last line of a block with a line break even if the file does not.
                if self.places.ends_in_unfinished_line(style, &place) {
                    text = text.strip_suffix('\n').unwrap_or(text);
                }
                let tag = tag.as_deref().map(short_name);
                if is_merge(text, style, tag.as_deref()) && self.builder.wants_name() {
                    self.builder.merge();
                    return Ok(());
                }
                self.scalar(text, style, tag.as_deref(), place)?;
                self.save(anchor)
            }
            Event::SequenceStart(anchor, tag) => {
                self.open(Container::Array, anchor, tag.as_deref(), span)
            }
            Event::MappingStart(anchor, tag) => {
                self.open(Container::Object, anchor, tag.as_deref(), span)
            }
            Event::SequenceEnd | Event::MappingEnd => {
                self.builder.close(self.places.container_end(span))?;
                let anchor = self.open_anchors.pop();
                self.save(anchor.unwrap_or(NO_ANCHOR))
            }
            Event::Alias(anchor) => self.repeat(anchor, span),
            Event::DocumentStart(_) => {
                self.is_old_version = version::is_old(self.places.before_document(span));
                self.anchored = HashMap::default();
                Ok(())
            }
            Event::Nothing | Event::StreamStart | Event::StreamEnd | Event::DocumentEnd => Ok(()),
        }
    }

    fn scalar(
        &mut self,
        text: &str,
        style: ScalarStyle,
        tag: Option<&str>,
        place: Range<usize>,
    ) -> Result<(), Flaw> {
        let mut digits = String::new();
        let value = match tag {
            _ if self.old_breaks.lie_in(&place)? => Scalar::Literal(text),
            Some("!" | "!!str") => return self.builder.scalar(Scalar::String(text), place),
            Some("!!null" | "!!bool" | "!!int" | "!!float") => schema::resolve(text, &mut digits),
            _ if style == ScalarStyle::Plain => schema::resolve(text, &mut digits),
            _ => Scalar::String(text),
        };
        let is_disputed = matches!(value, Scalar::Literal(_) | Scalar::SpelledNumber { .. });
        if let Some(tag) = tag.filter(|&tag| Some(tag) != schema::implied_tag(&value)) {
            self.builder.tag(tag);
        } else if is_disputed && self.is_old_version {
            self.builder.tag(version::OLD_DIRECTIVE);
        }
        self.builder.scalar(value, place)
    }

    fn open(
        &mut self,
        container: Container,
        anchor: usize,
        tag: Option<&Tag>,
        span: Span,
    ) -> Result<(), Flaw> {
        let implied = match container {
            Container::Array => "!!seq",
            Container::Object => "!!map",
        };
        if let Some(tag) = tag.map(short_name)
            && tag != implied
            && tag != "!"
        {
            self.builder.tag(&tag);
        }
        self.open_anchors.push(anchor);
        self.builder.open(container, self.places.start(span))
    }

    fn flaw(&mut self, error: &ScanError) -> Flaw {
        let cause = match error.info() {
            // The parser counts the brackets in one byte.
            "recursion limit exceeded" => "brackets are nested more than 255 deep",
            cause => cause,
        };
        Flaw::new(self.places.byte(*error.marker()), cause)
    }

    /// Keeps the value that was just completed, if it has an anchor.
    fn save(&mut self, anchor: usize) -> Result<(), Flaw> {
        if anchor != NO_ANCHOR {
            self.anchored.insert(anchor, self.builder.save()?);
        }
        Ok(())
    }

    fn repeat(&mut self, anchor: usize, span: Span) -> Result<(), Flaw> {
        let place = self.places.alias(span);
        let Some(saved) = self.anchored.get(&anchor) else {
            let cause = if self.open_anchors.contains(&anchor) {
                "this alias lies inside the value that it stands for"
            } else {
                "this alias names no value of its own document"
            };
            return Err(Flaw::new(place.start, cause));
        };
        self.builder.repeat(saved, place)
    }
}

fn is_merge(text: &str, style: ScalarStyle, tag: Option<&str>) -> bool {
    text == "<<" && tag.map_or(style == ScalarStyle::Plain, |tag| tag == "!!merge")
}

/// Gives the one spelling of a tag that does not depend on the directives of its document.
fn short_name(tag: &Tag) -> String {
    let mut full = String::new();
    // The parser has decoded each `%XX`, but a tag is shown as one word.
    for character in tag.handle.chars().chain(tag.suffix.chars()) {
        match character {
            ..=' ' | '%' | '"' | '\\' => full += &format!("%{:02X}", u32::from(character)),
            _ => full.push(character),
        }
    }
    match full.strip_prefix(STANDARD_TAGS) {
        Some(name) => format!("!!{name}"),
        None if full.starts_with('!') && !full.starts_with("!!") => full,
        None => format!("!<{full}>"),
    }
}
