//! The one model of a document, whatever its syntax: its values in a notation, and a flat tape of its containers.
//!
//! Only containers have a node, in the order in which they open. A node says where its container ends, so a walk
//! can step over it. Scalars, which are most of a document, are found again in the notation.
//!
//! ```text
//! text    {"a":[1,{"b":2}],"c":[]}
//! nodes   0    1  2            3
//! after   4    3  3            4
//! ```

mod builder;
mod namesakes;
mod notation;

use std::borrow::Cow;
use std::hint::black_box;

pub(super) use builder::{Builder, Container, Saved, Scalar};
pub(super) use namesakes::{Namesakes, both_values, either, namesakes};
pub(super) use notation::Notation;
use notation::{ANNOTATION_END, ANNOTATION_START, CONTENT};

use super::criteria::Syntax;
use super::place::{self, Extent};
use super::{scalar, scan};

/// At most this many containers may lie inside each other. The walks of a document recurse, and this keeps
/// them within a thread's stack.
pub(super) const DEEPEST: usize = 256;

#[derive(Clone, Copy, Default)]
pub(super) struct Node {
    /// This is the byte after the closing bracket.
    pub(super) end: u32,
    /// This is the first node that does not lie inside this one.
    pub(super) after: u32,
}

#[derive(Clone)]
pub(super) struct Document<'a> {
    pub(super) notation: Notation<'a>,
    pub(super) nodes: Vec<Node>,
    pub(super) root: Value,
    pub(super) syntax: Syntax,
    /// Whether node 0 is the list of all the file's lines or documents, which has no brackets.
    pub(super) has_list: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Value {
    pub(super) extent: Extent,
    /// This is a container's own node, or the next node after a scalar.
    pub(super) node: u32,
}

impl Value {
    /// Gives the list that is all of `text`.
    pub(super) fn all_of(text: &[u8]) -> Self {
        Self {
            extent: Extent::new(0..text.len()),
            node: 0,
        }
    }
}

/// A container has *members*, which are paired by name, or *items*, which are aligned.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Type {
    Object,
    Array,
    /// An element of XML has both: its attributes are members, and its text and the elements inside are items.
    Element,
    String,
    Number,
    /// A word is `true`, `false` or `null`.
    Word,
}

impl Type {
    pub(super) fn is_container(self) -> bool {
        self.has_members() || self.has_items()
    }

    pub(super) fn has_members(self) -> bool {
        matches!(self, Self::Object | Self::Element)
    }

    pub(super) fn has_items(self) -> bool {
        matches!(self, Self::Array | Self::Element)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Member {
    /// The name includes its quotes.
    pub(super) name: Extent,
    pub(super) value: Value,
}

impl Document<'_> {
    /// Makes the document the only one in a list, as if it were a line of JSON Lines.
    pub(super) fn enlist(&mut self) {
        if !self.has_list {
            let list = Node {
                end: self.notation.text.len() as u32,
                after: self.nodes.len() as u32,
            };
            self.nodes.insert(0, list);
            self.nodes.iter_mut().for_each(|node| node.after += 1);
            self.has_list = true;
        }
        self.root = Value::all_of(&self.notation.text);
    }

    /// Whether the document is XML.
    #[inline]
    pub(super) fn is_markup(&self) -> bool {
        self.type_of(self.root) == Type::Element
    }

    /// Whether a container has others inside it.
    pub(super) fn has_containers(&self, container: Value) -> bool {
        self.nodes[container.node as usize].after > container.node + 1
    }

    /// Whether an element of XML is the same as another only if it has the same bytes, provided that nothing is
    /// ignored. The notation has one spelling for all but the order of attributes, and an attribute that is not
    /// the last ends in `",`.
    pub(super) fn has_one_spelling(&self, element: Value) -> bool {
        let written = self.written(element);
        let ends = written.iter().zip(&written[1..]);
        // A search that never stops early is vectorised.
        !ends.fold(false, |found, (&first, &second)| {
            found | ((first == b'"') & (second == b','))
        })
    }

    /// Counts the values within `value` that have no other inside: the scalars, and the empty containers.
    pub(super) fn leaves_in(&self, value: Value) -> usize {
        let leaves: usize = self.children(value).map(|it| self.leaves_in(it)).sum();
        leaves.max(usize::from(!self.is_list(value)))
    }

    #[inline]
    pub(super) fn written(&self, value: Value) -> &[u8] {
        value.extent.of(&self.notation.text)
    }

    #[inline]
    pub(super) fn name(&self, member: Member) -> Cow<'_, [u8]> {
        scalar::string(member.name.of(&self.notation.text))
    }

    /// Whether the value is the list of all lines or documents.
    #[inline]
    pub(super) fn is_list(&self, value: Value) -> bool {
        self.has_list && value.node == 0
    }

    #[inline]
    pub(super) fn type_of(&self, value: Value) -> Type {
        if self.is_list(value) {
            return Type::Array;
        }
        match self.notation.text[value.extent.start()] {
            b'{' => Type::Object,
            b'[' => Type::Array,
            b'(' => Type::Element,
            b'"' => Type::String,
            b't' | b'f' | b'n' => Type::Word,
            _ => Type::Number,
        }
    }

    /// Gives the values of a container's members, and then its items. A scalar has neither.
    pub(super) fn children(&self, value: Value) -> impl Iterator<Item = Value> {
        let kind = self.type_of(value);
        let members = kind.has_members().then(|| self.members(value));
        let items = kind.has_items().then(|| self.items(value));
        let values = members.into_iter().flatten().map(|member| member.value);
        values.chain(items.into_iter().flatten())
    }

    /// Gives the items of an array or an element.
    #[inline]
    pub(super) fn items(&self, container: Value) -> Children<'_> {
        let mut items = self.inside(container);
        if self.type_of(container) == Type::Element {
            items.at = self.end_of_attributes(container) + 1;
        }
        items
    }

    /// Gives the members of an object or an element.
    #[inline]
    pub(super) fn members(&self, container: Value) -> impl Iterator<Item = Member> {
        let mut children = self.names_and_values(container);
        std::iter::from_fn(move || children.next_member())
    }

    #[inline]
    fn names_and_values(&self, container: Value) -> Children<'_> {
        let mut members = self.inside(container);
        if self.type_of(container) == Type::Element {
            members.text = &members.text[..self.end_of_attributes(container)];
        }
        members
    }

    #[inline]
    fn inside(&self, container: Value) -> Children<'_> {
        let bracket = if self.is_list(container) { 0 } else { 1 };
        Children {
            text: &self.notation.text[..container.extent.end() - bracket],
            nodes: &self.nodes,
            at: container.extent.start() + bracket,
            node: container.node + 1,
        }
    }

    #[inline]
    fn end_of_attributes(&self, element: Value) -> usize {
        scan::forward(&self.notation.text, element.extent.start(), 0, [CONTENT])
    }

    /// Finds the value at `extent`, which lies directly in `container`.
    pub(super) fn child_at(&self, container: Value, extent: Extent) -> Value {
        // Of the nodes inside the container, those that come before the value also end before it.
        let first = container.node + 1;
        let inside =
            &self.nodes[first as usize..self.nodes[container.node as usize].after as usize];
        let before = inside.partition_point(|node| node.end as usize <= extent.start());
        let node = first + before as u32;
        Value { extent, node }
    }

    /// Finds the value that these names lead to from `value`. In an element, a name is that of an attribute or of
    /// the first item that has it.
    pub(super) fn descend(&self, value: Value, names: &[String]) -> Option<Value> {
        names.iter().try_fold(value, |value, name| {
            let name = name.as_bytes();
            match self.type_of(value) {
                Type::Element if !name.starts_with(b"@") => self
                    .items(value)
                    .find(|item| self.notation.item_name(item.extent) == name),
                Type::Element | Type::Object => self
                    .members(value)
                    .find(|&member| *self.name(member) == *name)
                    .map(|member| member.value),
                _ => None,
            }
        })
    }

    /// Gives the text of an element that has no other item.
    pub(super) fn only_text(&self, value: Value) -> Option<Value> {
        let mut items = (self.type_of(value) == Type::Element).then(|| self.items(value))?;
        let text = items.next().filter(|&it| self.type_of(it) == Type::String);
        text.filter(|_| items.next().is_none())
    }
}

#[derive(Clone)]
pub(super) struct Children<'d> {
    /// The text ends before the closing bracket.
    text: &'d [u8],
    nodes: &'d [Node],
    at: usize,
    /// This is the node of the next container.
    node: u32,
}

impl Children<'_> {
    #[inline]
    fn next_member(&mut self) -> Option<Member> {
        let name = self.next()?.extent;
        let value = self.next()?;
        Some(Member { name, value })
    }
}

impl Iterator for Children<'_> {
    type Item = Value;

    #[inline(always)]
    fn next(&mut self) -> Option<Value> {
        let is_between = |byte: u8| matches!(byte, b',' | b':') || scalar::is_blank(byte);
        while is_between(*self.text.get(self.at)?) {
            self.at += 1;
        }
        if self.text[self.at] == ANNOTATION_START {
            self.at = scan::forward(self.text, self.at, 0, [ANNOTATION_END]) + 1;
        }
        let start = self.at;
        let node = self.node;
        match self.text[start] {
            b'"' => self.at = scalar::string_end(self.text, start),
            b'{' | b'[' | b'(' => {
                let Node { end, after } = self.nodes[node as usize];
                self.at = end as usize;
                self.node = after;
            }
            _ => {
                let rest = self.text[start..].iter();
                self.at += rest.take_while(|&&byte| !is_between(byte)).count();
            }
        }
        let extent = Extent::new(start..self.at);
        Some(Value { extent, node })
    }
}

/// Bookmarks find an element or a member by its index, for four or eight bytes each. They record where a walk
/// over a container's children stands before each of them.
pub(super) struct Bookmarks<'d> {
    first: Children<'d>,
    starts: Vec<u32>,
    /// This is empty if no child is a container, since the walk then stays at its first node.
    nodes: Vec<u32>,
}

impl<'d> Bookmarks<'d> {
    pub(super) fn of_elements(children: Children<'d>) -> Self {
        Self::new(children, |walk| Some(walk.next()?.extent))
    }

    fn of_members(children: Children<'d>) -> Self {
        Self::new(children, |walk| Some(walk.next_member()?.name))
    }

    /// Counts the children first, since a vector that grows leaves as much memory behind as it takes.
    fn new(first: Children<'d>, step: impl Fn(&mut Children<'d>) -> Option<Extent>) -> Self {
        let mut walk = first.clone();
        let count = std::iter::from_fn(|| step(&mut walk)).count();
        let has_containers = walk.node != first.node;
        let mut starts = Vec::with_capacity(count);
        let mut nodes = Vec::with_capacity(if has_containers { count } else { 0 });
        walk = first.clone();
        for _ in 0..count {
            if has_containers {
                nodes.push(walk.node);
            }
            starts.extend(step(&mut walk).map(|extent| extent.start() as u32));
        }
        Self {
            first,
            starts,
            nodes,
        }
    }

    pub(super) fn len(&self) -> usize {
        self.starts.len()
    }

    pub(super) fn elements(&self) -> impl Iterator<Item = Value> {
        (0..self.len() as u32).map(|index| self.element(index))
    }

    #[inline]
    pub(super) fn start(&self, index: u32) -> usize {
        self.starts[index as usize] as usize
    }

    #[inline]
    pub(super) fn element(&self, index: u32) -> Value {
        self.walk_from(index)
            .next()
            .expect("an element starts here")
    }

    fn member(&self, index: u32) -> Member {
        self.walk_from(index)
            .next_member()
            .expect("a member starts here")
    }

    /// Brings into the cache what will be read for each index.
    pub(super) fn fetch(&self, indexes: impl Iterator<Item = u32> + Clone) {
        let span = |index: u32| {
            let next = self.starts.get(index as usize + 1);
            let start = self.start(index);
            Extent::new(start..next.map_or(start, |&next| next as usize))
        };
        place::fetch(self.first.text, indexes.clone().map(span));
        let node = |index: u32| {
            self.first
                .nodes
                .get(*self.nodes.get(index as usize)? as usize)
        };
        black_box(indexes.filter_map(node).fold(0, |all, node| all ^ node.end));
    }

    #[inline]
    fn walk_from(&self, index: u32) -> Children<'d> {
        Children {
            at: self.start(index),
            node: *self.nodes.get(index as usize).unwrap_or(&self.first.node),
            ..self.first
        }
    }
}
