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
use std::hint::black_box;

use crate::model::{Side, Sides};
use crate::structure::place::{Extent, FETCHED};
use crate::structure::{hash, place, scalar};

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

    /// Whether a container has others inside it.
    pub(super) fn has_containers(&self, container: Value) -> bool {
        self.nodes[container.node as usize].after > container.node + 1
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

    pub(super) fn of_members(children: Children<'d>) -> Self {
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

    pub(super) fn member(&self, index: u32) -> Member {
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

/// Namesakes are the members that share a name. At least one side has it.
pub(super) type Namesakes = Sides<Option<Member>>;

/// Pairs the members of two objects by name. It gives the old members in order, each with the new one of its
/// name, and then the other new ones. The members of a name that is repeated are paired in their order.
pub(super) fn namesakes<'d>(
    documents: Sides<&'d Document<'d>>,
    objects: Sides<Value>,
) -> impl Iterator<Item = Namesakes> {
    let mut in_step = Sides::from_fn(|side| documents[side].children(objects[side]));
    let mut rest = None;
    std::iter::from_fn(move || {
        // As a rule the names come in the same order, and need no sorting. Without this short cut, two
        // releases of the caniuse data take about 1.8 times as long.
        if rest.is_none() {
            let mut ahead = in_step.clone();
            let members = ahead.as_mut().map(Children::next_member);
            let names = Sides::from_fn(|side| Some(members[side]?.name.of(documents[side].text)));
            if names.old == names.new {
                in_step = ahead;
                return names.old.map(|_| members);
            }
        }
        let rest = rest.get_or_insert_with(|| Box::new(in_any_order(documents, in_step.clone())));
        rest.next()
    })
}

/// Does what [`namesakes`] does for the members that are still to come, by sorting their names.
fn in_any_order<'d>(
    documents: Sides<&'d Document<'d>>,
    children: Sides<Children<'d>>,
) -> impl Iterator<Item = Namesakes> {
    let members = children.map(Bookmarks::of_members);
    let name = |side: Side, index: u32| documents[side].name(members[side].member(index));
    // The order of the hashes serves as well as any, and spares most comparisons a look at the text.
    let sorted = Sides::from_fn(|side| {
        let hashed = |index| (hash::of_bytes(&name(side, index)) as u32, index);
        let mut sorted: Vec<(u32, u32)> = (0..members[side].len() as u32).map(hashed).collect();
        sorted.sort_unstable();
        for sharing_a_hash in sorted.chunk_by_mut(|a, b| a.0 == b.0) {
            sharing_a_hash.sort_by_key(|&(_, index)| name(side, index));
        }
        sorted
    });
    let mut partners = vec![None; members.old.len()];
    let mut added = Vec::new();
    let mut old_rest = sorted.old.iter().peekable();
    // The two sorted lists are merged. That visits the text out of order, so each batch is fetched first.
    for (done, &(new_hash, new)) in sorted.new.iter().enumerate() {
        if done % FETCHED == 0 && sorted.new.len() > FETCHED {
            let next = |&(_, index): &(u32, u32)| index;
            members.old.fetch(old_rest.clone().take(FETCHED).map(next));
            members
                .new
                .fetch(sorted.new[done..].iter().take(FETCHED).map(next));
        }
        let order = |&(old_hash, old): &(u32, u32)| {
            let by_name = || name(Side::Old, old).cmp(&name(Side::New, new));
            old_hash.cmp(&new_hash).then_with(by_name)
        };
        while old_rest.next_if(|old| order(old).is_lt()).is_some() {}
        match old_rest.next_if(|old| order(old).is_eq()) {
            Some(&(_, old)) => partners[old as usize] = Some(new),
            None => added.push(new),
        }
    }
    added.sort_unstable();
    let old_ones = (0..)
        .zip(partners)
        .map(|(old, new)| Sides::new(Some(old), new));
    let new_ones = added.into_iter().map(|new| Sides::new(None, Some(new)));
    let indexes = old_ones.chain(new_ones);
    indexes.map(move |indexes| Sides::from_fn(|side| Some(members[side].member(indexes[side]?))))
}

/// Gives the old member, or else the new one.
pub(super) fn either(members: Namesakes) -> (Side, Member) {
    let on = |side: Side| members[side].map(|member| (side, member));
    on(Side::Old)
        .or(on(Side::New))
        .expect("some side has the name")
}

pub(super) fn both_values(members: Namesakes) -> Option<Sides<Value>> {
    Some(Sides::new(members.old?.value, members.new?.value))
}
