//! A JSON text that is known to be valid, with a flat tape of its containers.
//!
//! Only arrays and objects have a node, in the order in which they open. A node says where its
//! container ends, so a walk can step over it. Scalars, which are most of a document, take no
//! memory: they are found again in the text.
//!
//! ```text
//! text    {"a":[1,{"b":2}],"c":[]}
//! nodes   0    1  2            3
//! after   4    3  3            4
//! ```

use std::borrow::Cow;

use crate::structure::place::Extent;
use crate::structure::scalar;

#[derive(Clone, Copy, Default)]
pub(super) struct Node {
    /// This is the byte after the closing bracket.
    pub(super) end: u32,
    /// This is the first node that does not lie inside this one.
    pub(super) after: u32,
}

pub(super) struct Document<'a> {
    pub(super) text: &'a [u8],
    pub(super) nodes: Vec<Node>,
    pub(super) root: Value,
    /// Whether node 0 is the array of all lines, which has no brackets.
    pub(super) is_lines: bool,
    /// This many values have no other inside: the scalars, and the empty arrays and objects.
    pub(super) leaves: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Value {
    pub(super) extent: Extent,
    /// This is a container's own node, or the next node after a scalar.
    pub(super) node: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Type {
    Object,
    Array,
    String,
    Number,
    /// A word is `true`, `false` or `null`.
    Word,
}

impl Type {
    pub(super) fn is_container(self) -> bool {
        matches!(self, Self::Object | Self::Array)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Member {
    /// The name includes its quotes.
    pub(super) name: Extent,
    pub(super) value: Value,
}

impl<'a> Document<'a> {
    /// Makes the document the only record of a JSON Lines file, whatever its layout.
    pub(super) fn into_lines(mut self) -> Self {
        let all_lines = Node {
            end: self.text.len() as u32,
            after: self.nodes.len() as u32,
        };
        self.nodes.insert(0, all_lines);
        self.nodes.iter_mut().for_each(|node| node.after += 1);
        self.root.extent = Extent::new(0..self.text.len());
        self.is_lines = true;
        self
    }

    /// Counts the [`Self::leaves`] within one value.
    pub(super) fn leaves_in(&self, value: Value) -> usize {
        let leaves_in = |child| self.leaves_in(child);
        let leaves = match self.type_of(value) {
            Type::Object => self
                .members(value)
                .map(|member| member.value)
                .map(leaves_in)
                .sum(),
            Type::Array => self.children(value).map(leaves_in).sum(),
            Type::String | Type::Number | Type::Word => 0,
        };
        leaves.max(1)
    }

    #[inline]
    pub(super) fn written(&self, value: Value) -> &'a [u8] {
        value.extent.of(self.text)
    }

    #[inline]
    pub(super) fn name(&self, member: Member) -> Cow<'a, [u8]> {
        scalar::string(member.name.of(self.text))
    }

    #[inline]
    pub(super) fn is_all_lines(&self, value: Value) -> bool {
        self.is_lines && value.node == 0
    }

    #[inline]
    pub(super) fn type_of(&self, value: Value) -> Type {
        if self.is_all_lines(value) {
            return Type::Array;
        }
        match self.text[value.extent.start()] {
            b'{' => Type::Object,
            b'[' => Type::Array,
            b'"' => Type::String,
            b't' | b'f' | b'n' => Type::Word,
            _ => Type::Number,
        }
    }

    /// Gives the values in a container, with an object's names among them as strings.
    pub(super) fn children(&self, container: Value) -> Children<'_> {
        let bracket = if self.is_all_lines(container) { 0 } else { 1 };
        Children {
            text: &self.text[..container.extent.end() - bracket],
            nodes: &self.nodes,
            at: container.extent.start() + bracket,
            node: container.node + 1,
        }
    }

    pub(super) fn members(&self, object: Value) -> impl Iterator<Item = Member> {
        let mut children = self.children(object);
        std::iter::from_fn(move || children.next_member())
    }

    /// Finds the value that these names lead to from `value`.
    pub(super) fn descend(&self, value: Value, names: &[String]) -> Option<Value> {
        names.iter().try_fold(value, |value, name| {
            if self.type_of(value) != Type::Object {
                return None;
            }
            let member = self
                .members(value)
                .find(|&member| *self.name(member) == *name.as_bytes());
            member.map(|member| member.value)
        })
    }
}

#[derive(Clone)]
pub(super) struct Children<'d> {
    /// The text ends before the closing bracket.
    pub(super) text: &'d [u8],
    pub(super) nodes: &'d [Node],
    pub(super) at: usize,
    /// This is the node of the next container.
    pub(super) node: u32,
}

impl Children<'_> {
    #[inline]
    pub(super) fn next_member(&mut self) -> Option<Member> {
        let name = self.next()?.extent;
        let value = self.next()?;
        Some(Member { name, value })
    }
}

impl Iterator for Children<'_> {
    type Item = Value;

    #[inline]
    fn next(&mut self) -> Option<Value> {
        let is_between = |byte: u8| matches!(byte, b',' | b':') || scalar::is_blank(byte);
        while is_between(*self.text.get(self.at)?) {
            self.at += 1;
        }
        let start = self.at;
        let node = self.node;
        match self.text[start] {
            b'"' => self.at = scalar::string_end(self.text, start),
            b'{' | b'[' => {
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
