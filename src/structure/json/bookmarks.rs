//! Finds an element or a member by its index, for four or eight bytes each.

use std::hint::black_box;

use super::document::{Children, Member, Value};
use crate::structure::place::{self, Extent};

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
