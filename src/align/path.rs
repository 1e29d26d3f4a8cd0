//! The one form in which every route gives its result.

use super::problem::Point;
use crate::model::{Metric, Op, TokenEdit};

/// A transposition takes this many symbols of each side.
pub(super) const SWAP_LENGTH: usize = 2;

/// The edits that turn the old symbols into the new ones, in order.
pub(crate) struct Script {
    pub(crate) edits: Vec<TokenEdit>,
    /// Whether the edits are proven to cost the least.
    pub(crate) minimal: bool,
}

impl Script {
    pub(super) fn shortest(edits: Vec<TokenEdit>) -> Self {
        Self {
            edits,
            minimal: true,
        }
    }
}

/// Collects edits in the order in which they are found, forwards or backwards, and merges those
/// that touch.
#[derive(Default)]
pub(super) struct Path(Vec<TokenEdit>);

impl Path {
    /// Adds the edit that replaces all between two points, unless they are the same.
    pub(super) fn change(&mut self, mut from: Point, mut to: Point) {
        debug_assert!(from.row <= to.row && from.column <= to.column);
        if from == to {
            return;
        }
        // The last edit touches this one at its start on a walk forwards, and at its end on a walk
        // back.
        if let Some(last) = self.0.last().filter(|last| last.op != Op::Transpose) {
            if end_of(last) == from {
                from = start_of(last);
                self.0.pop();
            } else if start_of(last) == to {
                to = end_of(last);
                self.0.pop();
            }
        }
        let size = to - from;
        self.0
            .push(edit_between(Op::of(size.row, size.column), from, to));
    }

    /// Adds the swap of the two symbols that follow `from`.
    pub(super) fn transpose(&mut self, from: Point) {
        self.0
            .push(edit_between(Op::Transpose, from, from.after(SWAP_LENGTH)));
    }

    /// Adds the edits of a part of the problem that starts at `origin`.
    pub(super) fn extend(&mut self, edits: impl IntoIterator<Item = TokenEdit>, origin: Point) {
        for edit in edits {
            self.add(edit.op, origin + start_of(&edit), origin + end_of(&edit));
        }
    }

    /// Adds edits whose positions count backwards from `end`.
    pub(super) fn extend_mirrored(
        &mut self,
        edits: impl IntoIterator<Item = TokenEdit>,
        end: Point,
    ) {
        for edit in edits {
            self.add(edit.op, end - end_of(&edit), end - start_of(&edit));
        }
    }

    pub(super) fn into_edits(self) -> Vec<TokenEdit> {
        self.0
    }

    fn add(&mut self, op: Op, from: Point, to: Point) {
        match op {
            Op::Transpose => self.transpose(from),
            Op::Insert | Op::Delete | Op::Replace => self.change(from, to),
        }
    }
}

pub(super) fn edit_between(op: Op, from: Point, to: Point) -> TokenEdit {
    TokenEdit {
        op,
        old: from.row..to.row,
        new: from.column..to.column,
    }
}

fn start_of(edit: &TokenEdit) -> Point {
    Point::new(edit.old.start, edit.new.start)
}

fn end_of(edit: &TokenEdit) -> Point {
    Point::new(edit.old.end, edit.new.end)
}

/// Adds up what `edits` cost.
pub(crate) fn cost(edits: &[TokenEdit], metric: Metric) -> usize {
    let cost = |edit: &TokenEdit| edit.op.cost(edit.old.len(), edit.new.len(), metric);
    edits.iter().map(cost).sum()
}
