//! The two ways to step over the tokens of a side.

use std::ops::Range;

use crate::align::Symbol;
use crate::token::{Tokens, lines};

/// Positions are token boundaries. Equal tokens are equally long.
pub(crate) trait Ruler {
    fn end(&self) -> usize;
    fn before(&self, position: usize) -> usize;
    fn after(&self, position: usize) -> usize;
    fn same(&self, a: Range<usize>, b: Range<usize>) -> bool;
    /// The text of the token at a position before the end, if tokens are lines.
    fn line(&self, position: usize) -> Option<&[u8]>;
}

/// Lines, by byte offset.
pub(crate) struct Lines<'a>(pub(crate) &'a [u8]);

impl Ruler for Lines<'_> {
    fn end(&self) -> usize {
        self.0.len()
    }

    fn before(&self, position: usize) -> usize {
        lines::start_before(self.0, position)
    }

    fn after(&self, position: usize) -> usize {
        lines::end_after(self.0, position)
    }

    fn same(&self, a: Range<usize>, b: Range<usize>) -> bool {
        self.0[a] == self.0[b]
    }

    fn line(&self, position: usize) -> Option<&[u8]> {
        Some(&self.0[position..self.after(position)])
    }
}

/// Symbols, by index.
pub(crate) struct Symbols<'a, S> {
    pub(crate) symbols: &'a [S],
    pub(crate) lines: Option<&'a Tokens<'a>>,
}

impl<S: Symbol> Ruler for Symbols<'_, S> {
    fn end(&self) -> usize {
        self.symbols.len()
    }

    fn before(&self, position: usize) -> usize {
        position - 1
    }

    fn after(&self, position: usize) -> usize {
        position + 1
    }

    fn same(&self, a: Range<usize>, b: Range<usize>) -> bool {
        self.symbols[a.start] == self.symbols[b.start]
    }

    fn line(&self, position: usize) -> Option<&[u8]> {
        self.lines.map(|lines| lines.get(position))
    }
}
