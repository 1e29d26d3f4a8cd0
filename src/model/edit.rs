//! One change, and the stretches of text that it is made of.

use std::ops::Range;

use super::choices::Metric;
use super::sides::Sides;

/// The kind of an edit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Op {
    /// The old side is empty.
    Insert,
    /// The new side is empty.
    Delete,
    /// Both sides have tokens.
    Replace,
    /// Two neighbouring tokens swap places.
    Transpose,
}

impl Op {
    /// The kind of an edit that puts `new` tokens in the place of `old` ones, and is no swap.
    pub(crate) fn of(old: usize, new: usize) -> Self {
        match (old, new) {
            (0, _) => Self::Insert,
            (_, 0) => Self::Delete,
            _ => Self::Replace,
        }
    }

    /// Gives the cost of an edit of this kind that puts `new` tokens in the place of `old` ones.
    pub(crate) fn cost(self, old: usize, new: usize, metric: Metric) -> usize {
        if self == Self::Transpose {
            1
        } else if metric.substitutes() {
            old.max(new)
        } else {
            old + new
        }
    }
}

/// A stretch of one text. Both ranges count from 0.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Span {
    /// Its place among the tokens: line numbers less one, when comparing by line.
    pub tokens: Range<usize>,
    /// Its place in the bytes.
    pub bytes: Range<usize>,
}

impl Span {
    /// Moves the span on by `tokens` and by `bytes`.
    pub(crate) fn shift(&mut self, tokens: usize, bytes: usize) {
        self.tokens = self.tokens.start + tokens..self.tokens.end + tokens;
        self.bytes = self.bytes.start + bytes..self.bytes.end + bytes;
    }

    /// Gives the span from the start of this one to the end of `last`.
    pub(crate) fn through(&self, last: &Self) -> Self {
        Self {
            tokens: self.tokens.start..last.tokens.end,
            bytes: self.bytes.start..last.bytes.end,
        }
    }
}

/// One change: `new` takes the place of `old`. Texts have [`Span`]s as sides, and slices have ranges.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Edit<R = Span> {
    /// The kind of change.
    pub op: Op,
    /// The old tokens, which go. This side is empty for an insertion, and then marks the place.
    pub old: R,
    /// The new tokens, which come. This side is empty for a deletion, and then marks the place.
    pub new: R,
}

impl<R> Edit<R> {
    /// Gives the old and the new side of the edit.
    pub(crate) fn spans(&self) -> Sides<&R> {
        Sides::new(&self.old, &self.new)
    }

    /// The edit that undoes this one.
    pub(crate) fn reversed(self) -> Self {
        let op = match self.op {
            Op::Insert => Op::Delete,
            Op::Delete => Op::Insert,
            Op::Replace | Op::Transpose => self.op,
        };
        Self {
            op,
            old: self.new,
            new: self.old,
        }
    }
}

impl Edit {
    /// Gives the tokens at which the edit starts, by which the edits of a script are in order.
    pub(crate) fn starts(&self) -> (usize, usize) {
        (self.old.tokens.start, self.new.tokens.start)
    }

    /// Makes one edit from the start of the first of `edits` to the end of the last. `edits` must
    /// not be empty.
    pub(crate) fn spanning(edits: &[Self]) -> Self {
        let (first, last) = (&edits[0], &edits[edits.len() - 1]);
        let (old, new) = (first.old.through(&last.old), first.new.through(&last.new));
        Self {
            op: Op::of(old.tokens.len(), new.tokens.len()),
            old,
            new,
        }
    }
}

/// An edit that knows only token positions.
pub(crate) type TokenEdit = Edit<Range<usize>>;
