//! Finds points inside a box without looking at them all: a k-d tree, in which points can be
//! hidden.
//!
//! The tree is one array. The middle of any range is a *node*, and splits the range on one axis:
//! no point before it is greater there, and none after it is less. A search skips a half that lies
//! outside the box, or in which all points are hidden.

use std::ops::Range;

use super::points::{Coordinate, Points};

/// An axis is chosen from this many of a range's points.
const SAMPLE: usize = 15;

#[derive(Clone, Copy)]
struct Node<'p> {
    point: &'p [Coordinate],
    /// The point's index in the list that the tree was made of.
    place: u32,
    axis: u32,
    /// The point's value on `axis`.
    split: f64,
    is_shown: bool,
    /// How many points of the node's range are shown.
    shown_count: u32,
}

#[derive(Clone)]
pub(super) struct KdTree<'p> {
    nodes: Vec<Node<'p>>,
}

impl<'p> KdTree<'p> {
    /// Builds a tree of the points of `symbols`, which must be of one class to have the same axes.
    pub(super) fn new(points: &'p Points, symbols: impl Iterator<Item = u32>) -> Self {
        let node = |(place, symbol)| Node {
            point: points.of(symbol),
            place,
            axis: 0,
            split: 0.0,
            is_shown: true,
            shown_count: 0,
        };
        let mut nodes: Vec<Node> = (0..).zip(symbols).map(node).collect();
        build(&mut nodes);
        Self { nodes }
    }

    /// Finds the first shown node in the box around `centre` whose place passes `test`.
    pub(super) fn find(
        &self,
        centre: &[Coordinate],
        test: &mut impl FnMut(usize) -> bool,
    ) -> Option<usize> {
        self.find_in(0..self.nodes.len(), centre, test)
    }

    fn find_in(
        &self,
        range: Range<usize>,
        centre: &[Coordinate],
        test: &mut impl FnMut(usize) -> bool,
    ) -> Option<usize> {
        if range.is_empty() {
            return None;
        }
        let middle = range.start + range.len() / 2;
        let node = &self.nodes[middle];
        if node.shown_count == 0 {
            return None;
        }
        let along = &centre[node.axis as usize];
        let reaches_down = along.low() <= node.split;
        if reaches_down && let Some(found) = self.find_in(range.start..middle, centre, test) {
            return Some(found);
        }
        if along.high() < node.split {
            return None;
        }
        let is_inside = || {
            centre
                .iter()
                .zip(node.point)
                .all(|(centre, own)| centre.reaches(own))
        };
        if node.is_shown && reaches_down && is_inside() && test(node.place as usize) {
            return Some(middle);
        }
        self.find_in(middle + 1..range.end, centre, test)
    }
}

#[cfg(feature = "structure")]
impl KdTree<'_> {
    /// The index of a node's point in the list that the tree was made of.
    pub(super) fn place(&self, node: usize) -> usize {
        self.nodes[node].place as usize
    }

    pub(super) fn is_all_hidden(&self) -> bool {
        let root = self.nodes.get(self.nodes.len() / 2);
        root.is_none_or(|root| root.shown_count == 0)
    }

    /// Hides a node that is shown, or shows one that is hidden.
    pub(super) fn set_shown(&mut self, node: usize, is_shown: bool) {
        debug_assert_ne!(self.nodes[node].is_shown, is_shown);
        self.nodes[node].is_shown = is_shown;
        let mut range = 0..self.nodes.len();
        loop {
            let above = range.start + range.len() / 2;
            let count = &mut self.nodes[above].shown_count;
            *count = if is_shown { *count + 1 } else { *count - 1 };
            if node < above {
                range.end = above;
            } else if node > above {
                range.start = above + 1;
            } else {
                return;
            }
        }
    }
}

fn build(nodes: &mut [Node]) {
    if nodes.is_empty() {
        return;
    }
    let count = nodes.len();
    let axis = best_axis(nodes);
    for node in &mut *nodes {
        node.split = node.point[axis].value;
    }
    // Like points keep their order, so that the first is paired with the first.
    let order = |a: &Node, b: &Node| a.split.total_cmp(&b.split).then(a.place.cmp(&b.place));
    let (before, node, after) = nodes.select_nth_unstable_by(count / 2, order);
    node.axis = axis as u32;
    node.shown_count = count as u32;
    build(before);
    build(after);
}

/// Chooses the axis on which the fewest `nodes` are within reach of their median. A search then has
/// to take both halves least often.
fn best_axis(nodes: &[Node]) -> usize {
    let stride = nodes.len().div_ceil(SAMPLE);
    let crowd = |&axis: &usize| {
        let mut sample = [Coordinate::default(); SAMPLE];
        let sample = &mut sample[..nodes.len().div_ceil(stride)];
        for (coordinate, node) in sample.iter_mut().zip(nodes.iter().step_by(stride)) {
            *coordinate = node.point[axis];
        }
        let by_value = |a: &Coordinate, b: &Coordinate| a.value.total_cmp(&b.value);
        let median = *sample.select_nth_unstable_by(sample.len() / 2, by_value).1;
        sample.iter().filter(|other| median.reaches(other)).count()
    };
    (0..nodes[0].point.len()).min_by_key(crowd).unwrap_or(0)
}
