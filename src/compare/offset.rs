//! Measures a text in tokens and in bytes at once.

use std::ops::{Add, Sub};

use crate::model::{Edit, Op, Sides, Span};
use crate::token::lines;

/// An offset is the distance between two token boundaries. A place in a text is its offset from the
/// start.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Offset {
    pub(super) tokens: usize,
    pub(super) bytes: usize,
}

impl Offset {
    pub(super) const ZERO: Self = Self::in_symbols(0);

    /// Returns the length of `count` symbols, each of which counts as one byte.
    pub(super) const fn in_symbols(count: usize) -> Self {
        Self {
            tokens: count,
            bytes: count,
        }
    }

    /// Returns the length of one token that has `bytes` bytes.
    pub(super) const fn of_token(bytes: usize) -> Self {
        Self { tokens: 1, bytes }
    }

    /// Returns the length of `text`, whose tokens are lines.
    #[inline]
    pub(super) fn in_lines(text: &[u8]) -> Self {
        Self {
            tokens: lines::count(text),
            bytes: text.len(),
        }
    }

    pub(super) fn start_of(span: &Span) -> Self {
        Self {
            tokens: span.tokens.start,
            bytes: span.bytes.start,
        }
    }

    pub(super) fn end_of(span: &Span) -> Self {
        Self {
            tokens: span.tokens.end,
            bytes: span.bytes.end,
        }
    }

    /// Returns the span from this place to `end`.
    pub(super) fn to(self, end: Self) -> Span {
        debug_assert!(self <= end);
        Span {
            tokens: self.tokens..end.tokens,
            bytes: self.bytes..end.bytes,
        }
    }
}

impl Add for Offset {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            tokens: self.tokens + other.tokens,
            bytes: self.bytes + other.bytes,
        }
    }
}

impl Sub for Offset {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self {
            tokens: self.tokens - other.tokens,
            bytes: self.bytes - other.bytes,
        }
    }
}

/// Returns the edit that covers the text between `from` and `to` on each side. It is never a swap.
#[inline]
pub(super) fn edit_between(from: Sides<Offset>, to: Sides<Offset>) -> Edit {
    let Sides { old, new } = Sides::from_fn(|side| from[side].to(to[side]));
    let op = Op::of(old.tokens.len(), new.tokens.len());
    Edit { op, old, new }
}
