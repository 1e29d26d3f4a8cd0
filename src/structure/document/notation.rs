//! The text in which a document keeps its values, and the way back from it to the file.
//!
//! The notation is JSON with a few additions, so a JSON file is its own notation and is never copied. Any
//! other file is written anew, without its layout. Equal values then mostly have equal bytes, and need no
//! walk. The additions are marked by bytes that UTF-8 never uses, drawn here as `‹`, `›`, `·` and `¦`.
//!
//! ```text
//! !Ref x           ‹!Ref›"x"             a tag stands in an annotation, before the value
//! NO               ‹·›"NO"               a literal is a string that equals only another literal
//! 1e3              ‹·1e3›1e3             a number whose spelling counts
//! <a b="1">c</a>   ‹a›("@b":"1"¦"c")     an element has members, and then items
//! ```
//!
//! The extent of a value leaves out its annotation, which is found by looking back.

use std::borrow::Cow;

use bstr::ByteSlice;

use crate::structure::place::Extent;
use crate::structure::{scalar, scan};

pub(super) const ANNOTATION_START: u8 = 0xFE;
pub(super) const ANNOTATION_END: u8 = 0xFF;
/// This ends the tag in an annotation, if a spelling follows.
pub(super) const SPELLING: u8 = 0xFD;
/// This ends the attributes of an element.
pub(super) const CONTENT: u8 = 0xFC;

/// This is the name of a run of text among the items of an element, as in XPath.
const TEXT_NAME: &[u8] = b"text()";

#[derive(Clone)]
pub(in crate::structure) struct Notation<'a> {
    pub(in crate::structure) text: Cow<'a, [u8]>,
    /// Each value has a place, in the order of the text. There are none if the file has every value at the same
    /// bytes as the text.
    pub(super) places: Vec<Place>,
}

/// Where a value stands in the file.
#[derive(Clone, Copy)]
pub(super) struct Place {
    /// The value starts at this byte of the notation.
    pub(super) at: u32,
    pub(super) extent: Extent,
    /// A member's name starts at this byte of the file. For any other value it is the start of the extent.
    pub(super) lead: u32,
}

/// What is said of a value besides its JSON.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::structure) struct Annotation<'n> {
    /// This is a YAML tag, the name of an element, or the namespace of an attribute's name.
    pub(in crate::structure) tag: &'n [u8],
    /// A string that has a spelling is a literal.
    pub(in crate::structure) spelling: Option<&'n [u8]>,
}

impl<'a> Notation<'a> {
    /// Takes a text that has every value at the same bytes as its file.
    pub(in crate::structure) fn in_place(text: impl Into<Cow<'a, [u8]>>) -> Self {
        Self {
            text: text.into(),
            places: Vec::new(),
        }
    }

    #[inline]
    pub(in crate::structure) fn is_annotated(&self, value: Extent) -> bool {
        self.text[..value.start()].last() == Some(&ANNOTATION_END)
    }

    /// Gives the text of a value or a name, with its annotation.
    #[inline]
    pub(in crate::structure) fn annotated(&self, value: Extent) -> &[u8] {
        &self.text[self.annotation_start(value)..value.end()]
    }

    #[inline]
    pub(super) fn annotation_start(&self, value: Extent) -> usize {
        if !self.is_annotated(value) {
            return value.start();
        }
        let start = scan::backward(&self.text[..value.start()], ANNOTATION_START);
        start.expect("an annotation has both ends")
    }

    #[inline]
    pub(in crate::structure) fn annotation(&self, value: Extent) -> Annotation<'_> {
        match &self.text[self.annotation_start(value)..value.start()] {
            [_, inside @ .., _] => Annotation::read(inside),
            _ => Annotation::default(),
        }
    }

    /// Gives the name of an item of an element. The name of an element is all of its annotation.
    #[inline]
    pub(in crate::structure) fn item_name(&self, item: Extent) -> &[u8] {
        match &self.text[self.annotation_start(item)..item.start()] {
            [_, name @ .., _] if name != [SPELLING] => name,
            _ => TEXT_NAME,
        }
    }

    /// Gives the stretch of the file that a value stands for. An empty extent marks a point between values, and
    /// gives one near it.
    pub(in crate::structure) fn in_file(&self, value: Extent) -> Extent {
        match self.place_from(value.start()) {
            None => value,
            Some(place) if place.at as usize != value.start() => Extent::at(place.extent.end()),
            Some(place) if value.len() == 0 => Extent::at(place.extent.start()),
            Some(place) => place.extent,
        }
    }

    /// Gives the byte of the file at which a value starts, or its name if it is a member and that is known.
    pub(in crate::structure) fn lead(&self, value: Extent) -> usize {
        let place = self.place_from(value.start());
        place.map_or(value.start(), |place| place.lead as usize)
    }

    /// Finds the last value that starts at `byte` or before it.
    fn place_from(&self, byte: usize) -> Option<&Place> {
        let after = (self.places).partition_point(|place| place.at as usize <= byte);
        self.places[..after].last()
    }

    /// Gives the text of a value without any layout, which is quicker to get than [`Self::shown`].
    pub(in crate::structure) fn compact(&self, value: Extent) -> Cow<'_, [u8]> {
        if self.places.is_empty() {
            return scalar::compact(value.of(&self.text));
        }
        Cow::Borrowed(self.annotated(value))
    }

    /// Gives a value on one line: as JSON with tags and bare literals, or as XML.
    pub(in crate::structure) fn shown(&self, value: Extent) -> Cow<'_, [u8]> {
        if self.places.is_empty() {
            return self.compact(value);
        }
        Cow::Owned(shown(self.annotated(value)))
    }
}

impl<'n> Annotation<'n> {
    /// Reads what lies between the two ends of an annotation.
    fn read(inside: &'n [u8]) -> Self {
        let (tag, rest) = inside.split_at(scan::forward(inside, 0, 0, [SPELLING]));
        Self {
            tag,
            spelling: rest.get(1..),
        }
    }
}

/// Does what [`Notation::shown`] does, for the text of a value that has no layout.
pub(super) fn shown(annotated: &[u8]) -> Vec<u8> {
    let mut tokens = Tokens { rest: annotated };
    let mut shown = Vec::with_capacity(annotated.len());
    while let Some((annotation, token)) = tokens.next() {
        if token == b"(" {
            show_element(annotation.tag, &mut tokens, &mut shown);
            continue;
        }
        if !annotation.tag.is_empty() {
            shown.extend([annotation.tag, b" "].concat());
        }
        shown.extend(match (annotation.spelling, token) {
            (Some(_), [b'"', literal @ .., b'"']) => literal,
            (spelling, _) => spelling.unwrap_or(token),
        });
    }
    shown
}

/// Writes the element whose opening bracket has just been read. The nameless one is the whole file.
fn show_element(name: &[u8], tokens: &mut Tokens, shown: &mut Vec<u8>) {
    let has_tags = !name.is_empty();
    if has_tags {
        shown.push(b'<');
        shown.extend(name);
    }
    show_attributes(tokens, shown);
    // A processing instruction or a DOCTYPE is kept as an element, under a name that none can have.
    if let [sign @ (b'?' | b'!'), ..] = name {
        for (_, text) in tokens.take_while(|(_, token)| *token != b")") {
            shown.extend([b" ", &scalar::string(text).replace("\n", " ")[..]].concat());
        }
        return shown.extend(if *sign == b'?' { &b"?>"[..] } else { b">" });
    }
    let is_empty = tokens.rest.starts_with(b")");
    if has_tags {
        shown.extend(if is_empty { &b"/>"[..] } else { b">" });
    }
    while let Some((annotation, token)) = tokens.next().filter(|(_, token)| *token != b")") {
        match token {
            b"(" => show_element(annotation.tag, tokens, shown),
            b"," => {}
            literal if annotation.spelling.is_some() => shown.extend(&*scalar::string(literal)),
            text => show_markup_escaped(text, *b"&<\n", shown),
        }
    }
    if has_tags && !is_empty {
        shown.extend(b"</");
        shown.extend(name);
        shown.push(b'>');
    }
}

fn show_attributes(tokens: &mut Tokens, shown: &mut Vec<u8>) {
    while let Some((_, token)) = tokens.next().filter(|(_, token)| *token != [CONTENT]) {
        match token {
            b":" => shown.push(b'='),
            b"," => {}
            value if shown.ends_with(b"=") => {
                shown.push(b'"');
                show_markup_escaped(value, *b"&<\n\"", shown);
                shown.push(b'"');
            }
            name => {
                shown.push(b' ');
                shown.extend(&scalar::string(name)["@".len()..]);
            }
        }
    }
}

/// Writes the characters of a string, with references in place of those that are `escaped`.
fn show_markup_escaped<const N: usize>(string: &[u8], escaped: [u8; N], shown: &mut Vec<u8>) {
    let text = scalar::string(string);
    let mut at = 0;
    loop {
        let end = scan::forward(&text, at, 0, escaped);
        shown.extend(&text[at..end]);
        shown.extend(match text.get(end) {
            None => return,
            Some(b'&') => &b"&amp;"[..],
            Some(b'<') => b"&lt;",
            Some(b'"') => b"&quot;",
            Some(_) => b"&#10;",
        });
        at = end + 1;
    }
}

/// The scalars and the signs in a text without layout, each with its annotation.
struct Tokens<'n> {
    rest: &'n [u8],
}

impl<'n> Iterator for Tokens<'n> {
    type Item = (Annotation<'n>, &'n [u8]);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let mut annotation = Annotation::default();
        if self.rest.first() == Some(&ANNOTATION_START) {
            let end = scan::forward(self.rest, 0, 0, [ANNOTATION_END]);
            annotation = Annotation::read(&self.rest[1..end]);
            self.rest = &self.rest[end + 1..];
        }
        let is_in_word = |byte: &&u8| byte.is_ascii_alphanumeric() || b"+-.".contains(byte);
        let length = match self.rest.first()? {
            b'"' => scalar::string_end(self.rest, 0),
            _ => self.rest.iter().take_while(is_in_word).count().max(1),
        };
        let (token, rest) = self.rest.split_at(length);
        self.rest = rest;
        Some((annotation, token))
    }
}
