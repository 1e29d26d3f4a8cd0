//! Steps over the tokens of one side, either in the bytes of lines or in an array of symbols.

use std::ops::Range;

use crate::align::Symbol;
use crate::compare::offset::Offset;
use crate::model::{common_prefix, common_suffix};
use crate::token::{Tokens, lines};

/// A ruler tells sliding where the tokens of one side lie. A position is a token boundary, and
/// equal tokens are equally long.
pub(crate) trait Ruler {
    fn end(&self) -> usize;
    /// Returns the position one token up. There must be one.
    fn before(&self, position: usize) -> usize;
    /// Returns the position one token down. There must be one.
    fn after(&self, position: usize) -> usize;
    /// Returns how far `run` can rise without its start passing `floor`.
    fn room_above(&self, run: Range<usize>, floor: usize) -> Offset;
    /// Returns how far `run` can sink without its end passing `ceiling`.
    fn room_below(&self, run: Range<usize>, ceiling: usize) -> Offset;
    /// Returns the text of the one token that lies between two positions, if it is known.
    fn token(&self, positions: Range<usize>) -> Option<&[u8]>;

    /// Moves `position` one token up, and returns the text of that token.
    fn step_up(&self, position: &mut usize) -> Option<&[u8]> {
        let end = *position;
        *position = (end > 0).then(|| self.before(end))?;
        self.token(*position..end)
    }

    /// Moves `position` one token down, and returns the text of that token.
    fn step_down(&self, position: &mut usize) -> Option<&[u8]> {
        let start = *position;
        *position = (start < self.end()).then(|| self.after(start))?;
        self.token(start..*position)
    }

    /// Returns the position `count` tokens down, or the end.
    fn advance(&self, mut position: usize, count: usize) -> usize {
        for _ in 0..count {
            if position == self.end() {
                break;
            }
            position = self.after(position);
        }
        position
    }
}

/// Steps over the lines of a text. A position is a byte offset.
pub(crate) struct LineRuler<'a>(pub(crate) &'a [u8]);

impl Ruler for LineRuler<'_> {
    fn end(&self) -> usize {
        self.0.len()
    }

    fn before(&self, position: usize) -> usize {
        debug_assert!(position > 0);
        lines::start_before(self.0, position)
    }

    fn after(&self, position: usize) -> usize {
        debug_assert!(position < self.end());
        lines::end_after(self.0, position)
    }

    fn room_above(&self, run: Range<usize>, floor: usize) -> Offset {
        let above = &self.0[floor..run.start];
        let length = lines::common_suffix(above, &self.0[floor..run.end]);
        Offset::in_lines(&above[above.len() - length..])
    }

    fn room_below(&self, run: Range<usize>, ceiling: usize) -> Offset {
        let below = &self.0[run.end..ceiling];
        let equal_bytes = common_prefix(&self.0[run.start..], below);
        Offset::in_lines(&below[..lines::start_of(below, equal_bytes)])
    }

    fn token(&self, positions: Range<usize>) -> Option<&[u8]> {
        Some(&self.0[positions])
    }
}

/// Steps over an array of symbols. A position is an index.
pub(crate) struct SymbolRuler<'a, S> {
    pub(crate) symbols: &'a [S],
    /// The symbols stand for these tokens, if they stand for text.
    pub(crate) tokens: Option<&'a Tokens<'a>>,
}

impl<S: Symbol> Ruler for SymbolRuler<'_, S> {
    fn end(&self) -> usize {
        self.symbols.len()
    }

    fn before(&self, position: usize) -> usize {
        position - 1
    }

    fn after(&self, position: usize) -> usize {
        debug_assert!(position < self.end());
        position + 1
    }

    fn room_above(&self, run: Range<usize>, floor: usize) -> Offset {
        let above = &self.symbols[floor..run.start];
        Offset::in_symbols(common_suffix(above, &self.symbols[..run.end]))
    }

    fn room_below(&self, run: Range<usize>, ceiling: usize) -> Offset {
        let below = &self.symbols[run.end..ceiling];
        Offset::in_symbols(common_prefix(&self.symbols[run.start..], below))
    }

    fn token(&self, positions: Range<usize>) -> Option<&[u8]> {
        self.tokens.map(|tokens| tokens.get(positions.start))
    }
}
