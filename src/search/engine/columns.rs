//! Myers' search for a pattern of any length, a word of rows at a time, with Ukkonen's cut-off.
//!
//! In most of a text, the cells pass the limit a few rows from the top, and a cell over the limit never leads to one
//! within it. So only the words down to the last cell within the limit are *awake*, and computed. That cell sinks by at
//! most one row a column, which leaves time to wake the next word:
//!
//! ```text
//! word 0   ██████████████████████████
//! word 1         ███       ████████
//! word 2                       ███      a hit needs the last word
//! ```

use super::pattern::{Hit, Pattern, WORD_ROWS};
use super::step::advance_chained;
use crate::align::kernel::link::Chained;
use crate::align::kernel::step::{Column, Damerau, Indel, Levenshtein, Step};
use crate::model::Metric;
use crate::search::symbols::SearchSymbol;

/// Appends the hits in `text`, with `shift` added to their ends.
pub(super) fn find<S: SearchSymbol>(
    pattern: &Pattern<S>,
    text: &[S],
    shift: usize,
    hits: &mut Vec<Hit>,
) {
    if text.len() < pattern.shortest() {
        return;
    }
    match pattern.metric {
        Metric::Indel => sweep::<Indel, S>(pattern, text, shift, hits),
        Metric::Levenshtein => sweep::<Levenshtein, S>(pattern, text, shift, hits),
        Metric::Damerau => sweep::<Damerau, S>(pattern, text, shift, hits),
    }
}

/// One word of a column, which holds up to `WORD_ROWS` rows.
struct Word {
    column: Column<u64>,
    rows: usize,
    /// The value of the cell in the word's last row.
    bottom: usize,
}

impl Word {
    /// Word `index` of a column whose cells rise by one a row from `above`.
    fn new(index: usize, pattern_len: usize, above: usize) -> Self {
        let rows = (pattern_len - WORD_ROWS * index).min(WORD_ROWS);
        Self {
            column: Column::first(),
            rows,
            bottom: above + rows,
        }
    }

    /// Moves on by a column whose symbol matches the rows of `eq`, and gives the new `bottom`.
    #[inline(always)]
    fn advance<M: Step>(&mut self, eq: u64, carry: &mut Chained) -> usize {
        let (hp, hn) = advance_chained::<M, u64>(&mut self.column, eq, carry);
        let in_last_row = |bits: u64| (bits >> (self.rows - 1)) as usize & 1;
        self.bottom = self.bottom + in_last_row(hp) - in_last_row(hn);
        self.bottom
    }
}

fn sweep<M: Step, S: SearchSymbol>(
    pattern: &Pattern<S>,
    text: &[S],
    shift: usize,
    hits: &mut Vec<Hit>,
) {
    let length = pattern.symbols.len();
    let limit = pattern.limit;
    let table = pattern.masks.table();
    let words_below = (length - 1) / WORD_ROWS;
    // A word wakes a column before it can matter, so that it knows the column that a swap starts in.
    let wake = limit + 1;
    // The top word is always awake, and apart from the others so that it stays in registers.
    let mut top = Word::new(0, length, 0);
    let mut below: Vec<Word> = (1..=words_below.min(wake / WORD_ROWS))
        .map(|index| Word::new(index, length, WORD_ROWS * index))
        .collect();
    let mut bottom = below.last().unwrap_or(&top).bottom;
    for (end, &symbol) in (shift + 1..).zip(text) {
        if below.len() < words_below && bottom <= wake {
            below.push(Word::new(below.len() + 1, length, bottom));
        }
        let masks = &table[pattern.masks.offset(symbol) as usize..];
        let mut carry = Chained::default();
        bottom = top.advance::<M>(masks[0], &mut carry);
        for (word, &eq) in below.iter_mut().zip(&masks[1..]) {
            bottom = word.advance::<M>(eq, &mut carry);
        }
        if bottom <= limit && below.len() == words_below {
            hits.push(Hit {
                end,
                distance: bottom,
            });
        }
        // Cells differ by at most one a row, so a word whose last cell is this high has no cell
        // that could keep it awake.
        while below
            .last()
            .is_some_and(|word| word.bottom > wake + word.rows)
        {
            below.pop();
            bottom = below.last().unwrap_or(&top).bottom;
        }
    }
}
