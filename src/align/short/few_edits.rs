//! The [diagonal search](crate::align::diagonal) for a low limit, with one wavefront on the stack.
//!
//! A path must end on the last cell's diagonal, and each edit takes it at most one diagonal nearer.
//! So the wavefronts widen only until half the limit is spent, and then close in on that diagonal.
//!
//! ```text
//!    edits   0          o             a limit of 4 takes 12 steps in place of 24
//!            1        o o o
//!            2      o o o o o
//!            3        o o o
//!            4          o
//! ```

use crate::align::kernel::step::Step;
use crate::align::path::SWAP_LENGTH;

/// The wavefront on the stack has room for a limit of this many edits.
pub(super) const HIGHEST_LIMIT: usize = 24;
/// The place of diagonal 0 in a wavefront. The outermost diagonals have a neighbour to look at.
const MIDDLE: isize = HIGHEST_LIMIT as isize + 1;
const WIDTH: usize = 2 * MIDDLE as usize + 1;
/// This stands for the row of a diagonal that no path has reached. One more edit still leaves it
/// above the table.
const UNREACHED: i16 = -2;
/// Edits are seldom spread evenly, so a search goes on until it looks set to need this many times
/// its limit.
const TOLERATED_OVERRUN: usize = 2;

/// How long a search goes on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Persistence {
    ToTheLimit,
    /// The search gives up as soon as its pace shows that the limit will hardly do.
    WhilePromising,
}

/// Gives the distance of two strings whose first bytes differ, if the search finds it within
/// `limit`.
#[inline(always)]
pub(super) fn distance<M: Step>(
    rows: &[u8],
    columns: &[u8],
    limit: usize,
    persistence: Persistence,
) -> Option<usize> {
    let gap = rows.len() - columns.len();
    debug_assert!(gap <= limit && limit <= HIGHEST_LIMIT);
    debug_assert!(limit <= rows.len() + columns.len());
    debug_assert!(rows.first() != columns.first() && i16::try_from(rows.len()).is_ok());
    // Without substitutions each edit changes the diagonal, so a wavefront has only every other
    // one, and the distance is odd or even with the gap.
    let stride = if M::SUBSTITUTES { 1 } else { 2 };
    let limit = limit - (limit - gap) % stride;
    let end_diagonal = -(gap as isize);
    let place = |diagonal: isize| (MIDDLE + diagonal) as usize;

    // `reach` holds the furthest row on each diagonal.
    let mut reach = [UNREACHED; WIDTH];
    reach[place(0)] = 0;
    for edits in 1..limit + 1 {
        let edits_left = (limit - edits) as isize;
        let mut diagonal = (end_diagonal - edits_left).max(-(edits as isize));
        let highest = (end_diagonal + edits_left).min(edits as isize);
        // The wavefront is overwritten from below, so this keeps what the lower neighbour had.
        let mut lower = reach[place(diagonal - 1)];
        let mut furthest = 0;
        while diagonal <= highest {
            let own = reach[place(diagonal)];
            let higher = reach[place(diagonal + 1)];
            let mut row = lower.max(higher + 1);
            if M::SUBSTITUTES {
                row = row.max(own + 1);
            }
            if M::TRANSPOSES && opens_swap(rows, columns, own.into(), diagonal) {
                row = row.max(own + SWAP_LENGTH as i16);
            }
            let last_row = rows.len().min(columns.len().wrapping_add_signed(-diagonal));
            let mut row = (row as usize).min(last_row);
            row += shared_start(&rows[row..], &columns[row.wrapping_add_signed(diagonal)..]);
            reach[place(diagonal)] = row as i16;
            furthest = furthest.max(row);
            lower = if M::SUBSTITUTES { own } else { higher };
            diagonal += stride as isize;
        }
        if reach[place(end_diagonal)] == rows.len() as i16 {
            return Some(edits);
        }
        // At the pace so far, all the rows would take `(edits - 1) * rows.len() / furthest` edits.
        if persistence == Persistence::WhilePromising
            && (edits - 1) * rows.len() > TOLERATED_OVERRUN * limit * furthest
        {
            return None;
        }
    }
    None
}

/// Whether the two bytes that follow a point are the same on both sides, in swapped order.
#[inline(always)]
fn opens_swap(rows: &[u8], columns: &[u8], row: isize, diagonal: isize) -> bool {
    // A row that is not reached wraps round, and is then past the end.
    let ahead = (
        rows.get(row as usize..),
        columns.get((row + diagonal) as usize..),
    );
    matches!(ahead, (Some([a, b, ..]), Some([c, d, ..])) if a == d && b == c)
}

const WORD_BYTES: usize = size_of::<u64>();

/// Counts the bytes that `old` and `new` share at their start, a word at a time. Runs are short
/// here, so unlike `common_prefix` this finds the end of a run without a loop whose length the
/// processor must guess.
#[inline(always)]
pub(crate) fn shared_start(mut old: &[u8], mut new: &[u8]) -> usize {
    let mut run = 0;
    while let Some((old_word, old_rest)) = old.split_first_chunk()
        && let Some((new_word, new_rest)) = new.split_first_chunk()
    {
        let unequal = u64::from_le_bytes(*old_word) ^ u64::from_le_bytes(*new_word);
        if unequal != 0 {
            return run + (unequal.trailing_zeros() / u8::BITS) as usize;
        }
        run += WORD_BYTES;
        old = old_rest;
        new = new_rest;
    }
    run + old.iter().zip(new).take_while(|(a, b)| a == b).count()
}

/// Counts the bytes that `old` and `new` share at their end, in the manner of `shared_start`.
#[inline(always)]
pub(crate) fn shared_end(mut old: &[u8], mut new: &[u8]) -> usize {
    let mut run = 0;
    while let Some((old_rest, old_word)) = old.split_last_chunk()
        && let Some((new_rest, new_word)) = new.split_last_chunk()
    {
        let unequal = u64::from_le_bytes(*old_word) ^ u64::from_le_bytes(*new_word);
        if unequal != 0 {
            return run + (unequal.leading_zeros() / u8::BITS) as usize;
        }
        run += WORD_BYTES;
        old = old_rest;
        new = new_rest;
    }
    let backwards = old.iter().rev().zip(new.iter().rev());
    run + backwards.take_while(|(a, b)| a == b).count()
}
