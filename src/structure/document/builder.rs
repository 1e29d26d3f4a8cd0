//! Makes a document of the values that a reader finds in a file.
//!
//! The reader gives each value in the order of the tree, with its place in the file. In an object, names and
//! values alternate, and any value may stand as a name. Each outermost value is one document of a stream.

use std::borrow::Cow;
use std::collections::HashSet;
use std::ops::Range;

use super::notation::{self, ANNOTATION_END, ANNOTATION_START, CONTENT, Notation, Place, SPELLING};
use super::{DEEPEST, Document, Node, Type, Value};
use crate::structure::criteria::Syntax;
use crate::structure::fault::{self, Flaw};
use crate::structure::place::Extent;
use crate::structure::scalar;

/// Aliases may copy this many bytes of memory in any file.
const LEAST_ALLOWANCE: usize = 32 << 20;
/// In a large file, they may copy this many bytes for each of its own.
const ALLOWANCE_PER_BYTE: usize = 16;
/// Most files have more bytes than these for each value and each container, so their lists need not grow.
const BYTES_PER_VALUE: usize = 24;
const BYTES_PER_CONTAINER: usize = 40;

#[derive(Clone, Copy)]
pub(in crate::structure) enum Scalar<'s> {
    Null,
    Bool(bool),
    String(&'s str),
    /// A number is spelt as in JSON, or is `NaN`, `Infinity` or `-Infinity`. Only an integer has nothing but
    /// digits and a sign.
    Number(&'s str),
    /// Some readers of the format take this number for a string, so its spelling counts too.
    SpelledNumber {
        value: &'s str,
        spelling: &'s str,
    },
    /// A literal has a type that JSON lacks, such as a date. It equals only a literal with the same text.
    Literal(&'s str),
}

#[derive(Clone, Copy)]
pub(in crate::structure) enum Container {
    Object,
    Array,
}

/// A copy of a value, for its aliases.
pub(in crate::structure) struct Saved(Document<'static>);

/// How long the text, the nodes and the places were at some time.
#[derive(Clone, Copy, Default)]
struct Lengths {
    text: usize,
    nodes: usize,
    places: usize,
}

/// A container that is not yet closed.
struct Open {
    kind: Type,
    start: Lengths,
    /// This counts the children so far, with an object's names among them.
    children: usize,
    /// The blanks and the merged objects from these indexes on are the container's own.
    first_blank: usize,
    first_merged: usize,
    /// Whether the value that comes next is to be merged into this object.
    merges_next: bool,
    /// Whether this element has text, so that its blanks count.
    has_text: bool,
}

/// White space in an element, which counts only if the element turns out to have text.
struct Blank {
    /// This many of the element's items stand before it.
    index: usize,
    /// This is its stretch of [`Builder::blank_text`].
    text: Range<usize>,
    place: Range<usize>,
}

pub(in crate::structure) struct Builder {
    text: Vec<u8>,
    nodes: Vec<Node>,
    places: Vec<Place>,
    syntax: Syntax,
    /// The first of these is the list of all documents, which has no brackets.
    open: Vec<Open>,
    /// The value that was completed last starts here, unless it has been set aside to be merged.
    last: Lengths,
    last_is_aside: bool,
    /// This is the tag of the next value, if it is not empty.
    tag: String,
    merged: Vec<Saved>,
    blanks: Vec<Blank>,
    blank_text: String,
    /// Aliases may copy `allowance` bytes in all, and have so far taken `copied`.
    allowance: usize,
    copied: usize,
}

impl Builder {
    /// Starts the document of a file of `length` bytes.
    pub(in crate::structure) fn new(syntax: Syntax, length: usize) -> Self {
        let mut builder = Self {
            text: Vec::with_capacity(length),
            nodes: Vec::with_capacity(length / BYTES_PER_CONTAINER),
            places: Vec::with_capacity(length / BYTES_PER_VALUE),
            syntax,
            open: Vec::new(),
            last: Lengths::default(),
            last_is_aside: false,
            tag: String::new(),
            merged: Vec::new(),
            blanks: Vec::new(),
            blank_text: String::new(),
            allowance: LEAST_ALLOWANCE.max(length.saturating_mul(ALLOWANCE_PER_BYTE)),
            copied: 0,
        };
        builder.push_place(0..length, 0);
        builder.push_open(Type::Array, Lengths::default());
        // The blank keeps the list from starting at the same byte as its first document.
        builder.text.push(b' ');
        builder
    }

    /// Gives the only document, or else the list of all of them.
    pub(in crate::structure) fn finish(mut self) -> Document<'static> {
        debug_assert_eq!(self.open.len(), 1);
        self.close_node(0);
        let mut document = Document {
            root: Value::all_of(&self.text),
            notation: Notation {
                text: Cow::Owned(self.text),
                places: self.places,
            },
            nodes: self.nodes,
            syntax: self.syntax,
            has_list: true,
        };
        if self.open[0].children == 1
            && let Some(only) = document.items(document.root).next()
        {
            document.root = only;
        }
        document
    }

    /// Gives the next scalar or container a tag.
    pub(in crate::structure) fn tag(&mut self, tag: &str) {
        tag.clone_into(&mut self.tag);
    }

    /// Whether the next value will be the name of a member.
    pub(in crate::structure) fn wants_name(&self) -> bool {
        let parent = self.parent();
        parent.kind == Type::Object && parent.children.is_multiple_of(2) && !parent.merges_next
    }

    #[inline]
    pub(in crate::structure) fn scalar(
        &mut self,
        scalar: Scalar,
        place: Range<usize>,
    ) -> Result<(), Flaw> {
        if self.parent().kind == Type::Element && !self.parent().has_text {
            self.restore_blanks()?;
        }
        let lead = self.separate(place.start)?;
        let start = self.lengths();
        self.annotate(match scalar {
            Scalar::SpelledNumber { spelling, .. } => Some(spelling),
            Scalar::Literal(_) => Some(""),
            _ => None,
        });
        self.push_place(place, lead);
        match scalar {
            Scalar::Null => self.text.extend(b"null"),
            Scalar::Bool(true) => self.text.extend(b"true"),
            Scalar::Bool(false) => self.text.extend(b"false"),
            Scalar::Number(value) | Scalar::SpelledNumber { value, .. } => {
                self.text.extend(value.as_bytes());
            }
            Scalar::String(text) | Scalar::Literal(text) => {
                scalar::push_string(text.as_bytes(), &mut self.text);
            }
        }
        self.complete(start)
    }

    pub(in crate::structure) fn open(
        &mut self,
        container: Container,
        start: usize,
    ) -> Result<(), Flaw> {
        let lead = self.separate(start)?;
        let lengths = self.lengths();
        self.annotate(None);
        let kind = match container {
            Container::Object => Type::Object,
            Container::Array => Type::Array,
        };
        self.enter(kind, lengths, start, lead)
    }

    /// Opens an element. Its attributes come next, and then its content.
    #[inline(always)]
    pub(in crate::structure) fn open_element(
        &mut self,
        name: &str,
        start: usize,
    ) -> Result<(), Flaw> {
        let lead = self.separate(start)?;
        let lengths = self.lengths();
        self.push_annotation(name, None);
        self.enter(Type::Element, lengths, start, lead)
    }

    pub(in crate::structure) fn attribute(
        &mut self,
        name: &str,
        namespace: Option<&str>,
        value: &str,
        place: Range<usize>,
    ) {
        debug_assert!(self.parent().kind == Type::Element && self.parent().children == 0);
        if self.text.last() != Some(&b'(') {
            self.text.push(b',');
        }
        if let Some(namespace) = namespace {
            self.push_annotation(namespace, None);
        }
        self.text.extend(b"\"@");
        scalar::push_escaped(name.as_bytes(), &mut self.text);
        self.text.extend(b"\":");
        self.push_place(place.clone(), place.start);
        scalar::push_string(value.as_bytes(), &mut self.text);
    }

    /// Adds text that is all white space. It is dropped if the element has other elements inside, and no text.
    #[inline(always)]
    pub(in crate::structure) fn blank(
        &mut self,
        text: &str,
        place: Range<usize>,
    ) -> Result<(), Flaw> {
        if self.parent().has_text {
            return self.scalar(Scalar::String(text), place);
        }
        let start = self.blank_text.len();
        self.blank_text.push_str(text);
        self.blanks.push(Blank {
            index: self.parent().children,
            text: start..self.blank_text.len(),
            place,
        });
        Ok(())
    }

    /// Closes the innermost container, which ends at the byte `end` of the file.
    pub(in crate::structure) fn close(&mut self, end: usize) -> Result<(), Flaw> {
        let closer = match self.parent().kind {
            Type::Element => {
                self.end_content()?;
                b')'
            }
            Type::Object => {
                self.add_merged_members()?;
                b'}'
            }
            _ => b']',
        };
        self.text.push(closer);
        let start = self.parent().start;
        self.open.pop();
        self.close_node(start.nodes);
        let extent = &mut self.places[start.places].extent;
        *extent = Extent::new(extent.start()..end.max(extent.start()));
        self.complete(start)
    }

    /// Copies the value or the name that has just been completed.
    pub(in crate::structure) fn save(&mut self) -> Result<Saved, Flaw> {
        let saved = match self.merged.last() {
            Some(Saved(merged)) if self.last_is_aside => merged.clone(),
            _ => self.copy_from(self.last),
        };
        self.charge(saved.bytes(), saved.start_in_file())?;
        Ok(Saved(saved))
    }

    /// Adds a saved value again, for the alias at `place`. The value keeps the places where it is written.
    pub(in crate::structure) fn repeat(
        &mut self,
        Saved(saved): &Saved,
        place: Range<usize>,
    ) -> Result<(), Flaw> {
        self.charge(saved.bytes(), place.start)?;
        let lead = self.separate(place.start)?;
        let start = self.lengths();
        self.append(saved, saved.root, place.start)?;
        self.places[start.places].lead = lead as u32;
        self.complete(start)
    }

    /// Stands in place of the name `<<`. The next value is an object or an array of them, whose members the open
    /// object takes, unless it has their names already.
    pub(in crate::structure) fn merge(&mut self) {
        debug_assert!(self.wants_name());
        self.parent_mut().merges_next = true;
    }

    #[inline]
    fn parent(&self) -> &Open {
        self.open.last().expect("the list of documents is open")
    }

    #[inline]
    fn parent_mut(&mut self) -> &mut Open {
        self.open.last_mut().expect("the list of documents is open")
    }

    #[inline]
    fn lengths(&self) -> Lengths {
        Lengths {
            text: self.text.len(),
            nodes: self.nodes.len(),
            places: self.places.len(),
        }
    }

    /// Writes the sign before a value that starts at the byte `start` of the file, and gives its lead.
    #[inline(always)]
    fn separate(&mut self, start: usize) -> Result<usize, Flaw> {
        let parent = self.parent();
        match (parent.kind, parent.children) {
            _ if parent.merges_next => {}
            (Type::Object, children) if children % 2 == 1 => return self.end_name(),
            (Type::Element, 0) => self.text.push(CONTENT),
            (_, 0) => {}
            _ => self.text.push(b','),
        }
        Ok(start)
    }

    /// Makes a name of the last value, and gives its start in the file. One that is no string becomes a literal.
    fn end_name(&mut self) -> Result<usize, Flaw> {
        let place = self.places[self.last.places];
        if self.text[place.at as usize] != b'"' {
            let name = notation::shown(&self.text[self.last.text..]);
            // Each level of names within names would double the escapes.
            self.charge(name.len(), place.extent.start())?;
            self.cut_from(self.last);
            self.push_annotation("", Some(""));
            scalar::push_string(&name, &mut self.text);
        }
        self.places.truncate(self.last.places);
        self.text.push(b':');
        Ok(place.lead as usize)
    }

    #[inline]
    fn annotate(&mut self, spelling: Option<&str>) {
        if !self.tag.is_empty() || spelling.is_some() {
            let tag = std::mem::take(&mut self.tag);
            self.push_annotation(&tag, spelling);
        }
    }

    #[inline]
    fn push_annotation(&mut self, tag: &str, spelling: Option<&str>) {
        self.text.push(ANNOTATION_START);
        self.text.extend(tag.as_bytes());
        if let Some(spelling) = spelling {
            self.text.push(SPELLING);
            self.text.extend(spelling.as_bytes());
        }
        self.text.push(ANNOTATION_END);
    }

    #[inline]
    fn push_place(&mut self, place: Range<usize>, lead: usize) {
        self.places.push(Place {
            at: self.text.len() as u32,
            extent: Extent::new(place),
            lead: lead as u32,
        });
    }

    /// Writes the opening bracket of a container whose annotation starts at `lengths`.
    #[inline(always)]
    fn enter(
        &mut self,
        kind: Type,
        lengths: Lengths,
        start: usize,
        lead: usize,
    ) -> Result<(), Flaw> {
        self.check_depth(1, start)?;
        self.push_place(start..start, lead);
        self.push_open(kind, lengths);
        self.text.push(match kind {
            Type::Element => b'(',
            Type::Object => b'{',
            _ => b'[',
        });
        Ok(())
    }

    #[inline]
    fn push_open(&mut self, kind: Type, start: Lengths) {
        self.nodes.push(Node::default());
        self.open.push(Open {
            kind,
            start,
            children: 0,
            first_blank: self.blanks.len(),
            first_merged: self.merged.len(),
            merges_next: false,
            has_text: false,
        });
    }

    /// Fails if there is no room for this many more `levels` of containers.
    #[inline]
    fn check_depth(&self, levels: usize, byte: usize) -> Result<(), Flaw> {
        // The list of documents is no level of the file.
        if self.open.len() - 1 + levels > DEEPEST {
            let cause = format!("values are nested more than {DEEPEST} deep");
            return Err(Flaw::new(byte, cause));
        }
        Ok(())
    }

    #[inline]
    fn close_node(&mut self, node: usize) {
        self.nodes[node] = Node {
            end: self.text.len() as u32,
            after: self.nodes.len() as u32,
        };
    }

    /// Counts the value that has been written from `start` on.
    #[inline]
    fn complete(&mut self, start: Lengths) -> Result<(), Flaw> {
        fault::check_length(&self.text)?;
        self.last_is_aside = self.parent().merges_next;
        if self.last_is_aside {
            self.set_aside(start);
        } else {
            self.parent_mut().children += 1;
            self.last = start;
        }
        Ok(())
    }

    /// Takes the value of `<<` out of the text. Members that come later may still override its own.
    #[cold]
    fn set_aside(&mut self, start: Lengths) {
        self.merged.push(Saved(self.copy_from(start)));
        self.cut_from(start);
        self.parent_mut().merges_next = false;
    }

    fn add_merged_members(&mut self) -> Result<(), Flaw> {
        if self.merged.len() == self.parent().first_merged {
            return Ok(());
        }
        let merged = self.merged.split_off(self.parent().first_merged);
        let own = self.copy_of_open(b"}");
        let own_names = own.members(own.root).map(|member| member.name);
        let own_names: HashSet<&[u8]> =
            own_names.map(|name| own.notation.annotated(name)).collect();
        for Saved(source) in &merged {
            // Readers disagree on which of several `<<` wins. So a name that two of them give is a repeated name.
            let mut listed_names = HashSet::new();
            let byte = source.start_in_file();
            let objects = match source.type_of(source.root) {
                Type::Array => source.items(source.root).collect(),
                _ => vec![source.root],
            };
            for object in objects {
                if source.type_of(object) != Type::Object {
                    return Err(Flaw::new(byte, "only mappings can be merged with <<"));
                }
                // A name that one object repeats is taken each time, as it would be without the merge.
                let name = |member: &super::Member| source.notation.annotated(member.name);
                let members = source.members(object);
                let is_taken = |name| own_names.contains(name) || listed_names.contains(name);
                let new: Vec<_> = members.filter(|it| !is_taken(name(it))).collect();
                for member in &new {
                    self.separate(byte)?;
                    self.text.extend(name(member));
                    self.text.push(b':');
                    self.append(source, member.value, byte)?;
                    self.parent_mut().children += 2;
                }
                listed_names.extend(new.iter().map(name));
            }
        }
        Ok(())
    }

    /// Settles what becomes of the blanks in the element that is about to close.
    #[inline]
    fn end_content(&mut self) -> Result<(), Flaw> {
        if self.parent().children == 0 {
            self.restore_blanks()?;
        }
        if self.parent().children == 0 {
            self.text.push(CONTENT);
        }
        self.forget_blanks();
        Ok(())
    }

    #[inline]
    fn forget_blanks(&mut self) {
        let first = self.parent().first_blank;
        if let Some(blank) = self.blanks.get(first) {
            self.blank_text.truncate(blank.text.start);
            self.blanks.truncate(first);
        }
    }

    /// Notes that the open element has text, and puts its blanks so far among its items.
    #[inline]
    fn restore_blanks(&mut self) -> Result<(), Flaw> {
        self.parent_mut().has_text = true;
        if self.blanks.len() > self.parent().first_blank {
            self.rewrite_with_blanks()?;
        }
        Ok(())
    }

    #[cold]
    fn rewrite_with_blanks(&mut self) -> Result<(), Flaw> {
        let with_text = |blank: &Blank| {
            let text = self.blank_text[blank.text.clone()].to_owned();
            (blank.index, text, blank.place.clone())
        };
        let own = &self.blanks[self.parent().first_blank..];
        let mut blanks = Vec::from_iter(own.iter().map(with_text))
            .into_iter()
            .peekable();
        self.forget_blanks();
        if self.parent().children > 0 {
            let element = self.copy_of_open(b")");
            self.cut_content(&element);
            for (index, item) in element.items(element.root).enumerate() {
                while let Some((_, text, place)) = blanks.next_if(|blank| blank.0 == index) {
                    self.scalar(Scalar::String(&text), place)?;
                }
                self.separate(0)?;
                self.append(&element, item, 0)?;
                self.parent_mut().children += 1;
            }
        }
        blanks.try_for_each(|(_, text, place)| self.scalar(Scalar::String(&text), place))
    }

    /// Takes the items out of the open element, of which `copy` is a copy.
    fn cut_content(&mut self, copy: &Document) {
        let start = self.parent().start;
        self.cut_from(Lengths {
            text: start.text + copy.end_of_attributes(copy.root),
            nodes: start.nodes + 1,
            places: start.places + 1 + copy.members(copy.root).count(),
        });
        self.parent_mut().children = 0;
    }

    fn cut_from(&mut self, start: Lengths) {
        self.text.truncate(start.text);
        self.nodes.truncate(start.nodes);
        self.places.truncate(start.places);
    }

    /// Copies the open container as it would be if it ended here, with `closer`.
    fn copy_of_open(&mut self, closer: &[u8]) -> Document<'static> {
        let (start, end) = (self.parent().start, self.lengths());
        self.text.extend(closer);
        self.close_node(start.nodes);
        let copy = self.copy_from(start);
        self.cut_from(end);
        copy
    }

    /// Copies the value that has been written from `start` on.
    fn copy_from(&self, start: Lengths) -> Document<'static> {
        let text = self.text[start.text..].to_vec();
        let to_copy = Shift::new(start, Lengths::default());
        let places = to_copy.places(&self.places[start.places..]).collect();
        let at = self.places[start.places].at as usize - start.text;
        Document {
            root: Value {
                extent: Extent::new(at..text.len()),
                node: 0,
            },
            notation: Notation {
                text: Cow::Owned(text),
                places,
            },
            nodes: to_copy.nodes(&self.nodes[start.nodes..]).collect(),
            syntax: self.syntax,
            has_list: false,
        }
    }

    /// Writes a value of another document. A flaw is reported at `byte`.
    fn append(&mut self, source: &Document, value: Value, byte: usize) -> Result<(), Flaw> {
        self.check_depth(source.depth_of(value), byte)?;
        let all_places = &source.notation.places;
        let place_at = |at: usize| all_places.partition_point(|place| (place.at as usize) < at);
        let from = Lengths {
            text: source.notation.annotation_start(value.extent),
            nodes: value.node as usize,
            places: place_at(value.extent.start()),
        };
        let places = &all_places[from.places..place_at(value.extent.end())];
        let shift = Shift::new(from, self.lengths());
        self.text.extend(source.notation.annotated(value.extent));
        self.nodes.extend(shift.nodes(source.nodes_of(value)));
        self.places.extend(shift.places(places));
        fault::check_length(&self.text)
    }

    /// Counts `bytes` that are copied for what stands at `byte` of the file.
    fn charge(&mut self, bytes: usize, byte: usize) -> Result<(), Flaw> {
        self.copied += bytes;
        if self.copied > self.allowance {
            let limit = self.allowance >> 20;
            let cause = format!("aliases and complex keys expand to more than {limit} MiB");
            return Err(Flaw::new(byte, cause));
        }
        Ok(())
    }
}

/// How far values move when they are copied. The distances wrap around, since they may be negative.
#[derive(Clone, Copy)]
struct Shift {
    text: u32,
    nodes: u32,
}

impl Shift {
    fn new(from: Lengths, to: Lengths) -> Self {
        Self {
            text: to.text.wrapping_sub(from.text) as u32,
            nodes: to.nodes.wrapping_sub(from.nodes) as u32,
        }
    }

    fn nodes(self, nodes: &[Node]) -> impl Iterator<Item = Node> {
        nodes.iter().map(move |node| Node {
            end: node.end.wrapping_add(self.text),
            after: node.after.wrapping_add(self.nodes),
        })
    }

    fn places(self, places: &[Place]) -> impl Iterator<Item = Place> {
        places.iter().map(move |&place| Place {
            at: place.at.wrapping_add(self.text),
            ..place
        })
    }
}

impl Document<'_> {
    /// Gives the memory that a copy of the document takes.
    fn bytes(&self) -> usize {
        let Notation { text, places } = &self.notation;
        text.len() + size_of_val(&places[..]) + size_of_val(&self.nodes[..])
    }

    fn start_in_file(&self) -> usize {
        self.notation.in_file(self.root.extent).start()
    }

    /// Gives the nodes of a value and of all that lies in it.
    fn nodes_of(&self, value: Value) -> &[Node] {
        if !self.type_of(value).is_container() {
            return &[];
        }
        let first = value.node as usize;
        &self.nodes[first..self.nodes[first].after as usize]
    }

    /// Counts the levels of containers in a value.
    fn depth_of(&self, value: Value) -> usize {
        let mut open = Vec::new();
        let mut deepest = 0;
        for (index, node) in (value.node..).zip(self.nodes_of(value)) {
            while open.pop_if(|after| *after <= index).is_some() {}
            open.push(node.after);
            deepest = deepest.max(open.len());
        }
        deepest
    }
}
