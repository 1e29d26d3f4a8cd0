//! A largest matching of equal items, where equality is not transitive.
//!
//! Within 0.15, to take the first partner that fits may strand an item that had only that one:
//!
//! ```text
//! old   1.1    0.9              old   1.1    0.9
//!        │    ╱         ──▶            │      │
//! new   1.0 ─╯  1.2             new   1.2    1.0
//! ```
//!
//! So a stranded item asks the holder of a partner that it could have to take another, who may have
//! to ask a third, until someone finds a free one. When no such *augmenting path* is left, no
//! matching is larger (Berge's theorem).
//!
//! Equal pairs may be as many as the square of the items, so they are never listed. Each item's
//! numbers are a point, and its possible partners lie in a small box around it. A k-d tree yields
//! one of them at a time, and a round of searches visits each new item at most once.

use std::collections::VecDeque;

use super::items::{Coordinate, Items};
use super::kd_tree::{KdTree, Points, Subset};
use super::list::{Members, Pair};
use crate::model::{Side, Sides};

/// The members must share a fingerprint, and neither side may be empty.
pub(super) fn largest(items: &mut dyn Items, members: Members) -> Vec<Pair> {
    let Sides { old, new } = points(items, members);
    let tree = KdTree::new(new);
    // On one axis it is best to go upwards, each item taking the lowest partner that is free.
    let mut stranded: Vec<usize> = (0..members.old.len()).collect();
    let axis = tree.main_axis();
    stranded.sort_by(|&a, &b| old.value(a, axis).total_cmp(&old.value(b, axis)));
    let mut matching = Matching {
        items,
        members,
        old_points: old,
        tree,
        free: Subset::all(members.new.len()),
        node_of: vec![None; members.old.len()],
        holder_of: vec![None; members.new.len()],
        asker_of: vec![0; members.old.len()],
    };
    stranded.retain(|&old| !matching.take_free(old));
    while !stranded.is_empty() && !matching.free.is_empty() {
        let before = stranded.len();
        let mut unvisited = Subset::all(members.new.len());
        stranded.retain(|&old| !matching.augment(old, &mut unvisited));
        if stranded.len() == before {
            break;
        }
    }
    matching.pairs()
}

fn points(items: &mut dyn Items, members: Members) -> Sides<Points> {
    let mut coordinates = Vec::new();
    items.coordinates(Side::Old, members.old.get(0), &mut coordinates);
    // Items have no numbers, or not all as many, only if their fingerprints collide.
    let axes = coordinates.len().max(1);
    let mut is_exact = vec![true; axes];
    let mut points = Sides::from_fn(|side| {
        let mut points = Points {
            axes,
            values: Vec::new(),
            reaches: Vec::new(),
        };
        for item in members[side].iter() {
            coordinates.clear();
            items.coordinates(side, item, &mut coordinates);
            coordinates.resize(axes, Coordinate::default());
            points.push(&coordinates);
            for (is_exact, coordinate) in is_exact.iter_mut().zip(&coordinates) {
                *is_exact &= coordinate.is_exact_integer;
            }
        }
        points
    });
    // On an axis of nothing but exact integers, the tolerance never applies.
    for points in points.as_mut() {
        let reaches = points.reaches.iter_mut().zip(is_exact.iter().cycle());
        for (reach, _) in reaches.filter(|&(_, &is_exact)| is_exact) {
            *reach = 0.0;
        }
    }
    points
}

/// An old item goes by its place among the members, and a new one by its node in the tree.
struct Matching<'m> {
    items: &'m mut dyn Items,
    members: Members<'m>,
    old_points: Points,
    tree: KdTree,
    free: Subset,
    node_of: Vec<Option<u32>>,
    holder_of: Vec<Option<u32>>,
    /// In a search, who asked each old item to give its partner up.
    asker_of: Vec<u32>,
}

impl Matching<'_> {
    /// A node that equals `old`: one of `subset`, or by default a free one.
    fn find(&mut self, old: usize, subset: Option<&Subset>) -> Option<usize> {
        let Self { items, members, .. } = self;
        let mut is_equal = |new: usize| items.is_equal(members.pair_at(Sides::new(old, new)));
        let subset = subset.unwrap_or(&self.free);
        self.tree.find(subset, &self.old_points, old, &mut is_equal)
    }

    /// Gives `old` a free partner, if it has one. Whoever asked for its last partner gets that,
    /// and so on back to the item that had none.
    fn take_free(&mut self, mut old: usize) -> bool {
        let Some(mut node) = self.find(old, None) else {
            return false;
        };
        self.free.remove(node);
        loop {
            self.holder_of[node] = Some(old as u32);
            let Some(given_up) = self.node_of[old].replace(node as u32) else {
                return true;
            };
            node = given_up as usize;
            old = self.asker_of[old] as usize;
        }
    }

    /// Seeks an augmenting path breadth first, through nodes that this round has not yet visited.
    fn augment(&mut self, stranded: usize, unvisited: &mut Subset) -> bool {
        let mut askers = VecDeque::from([stranded]);
        while let Some(asker) = askers.pop_front() {
            while let Some(node) = self.find(asker, Some(unvisited)) {
                unvisited.remove(node);
                let holder = self.holder_of[node].expect("an asker has no free partner") as usize;
                self.asker_of[holder] = asker as u32;
                if self.take_free(holder) {
                    return true;
                }
                askers.push_back(holder);
            }
        }
        false
    }

    fn pairs(&self) -> Vec<Pair> {
        let pair = |(old, node): (u32, &Option<u32>)| {
            let new = self.members.new.get(self.tree.point((*node)? as usize));
            Some(Sides::new(old, new))
        };
        self.members
            .old
            .iter()
            .zip(&self.node_of)
            .filter_map(pair)
            .collect()
    }
}
