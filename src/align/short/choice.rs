//! Trims a short pair, and hands it to the cheapest way to its distance.

use super::few_edits::{self, Persistence};
use super::few_words::{self, LONGEST};
use super::one_word;
use crate::align::bits::WORD_BITS;
use crate::align::kernel::step::{Damerau, Indel, Levenshtein, Step};
use crate::align::meter::Route;
use crate::align::settings::Settings;
use crate::model::{Metric, Op, Sides};

/// Starting a kernel takes about as long as this many of its columns.
const START_COLUMNS: usize = 8;
/// With at most one edit in this many columns, the diagonal search is faster than a kernel of
/// several words.
const COLUMNS_PER_SEARCHED_EDIT: usize = 16;

/// The pair is too long for this route.
pub(crate) struct NotShort;

/// Gives the distance if it is at most `limit`. Between its equal ends, a side may have up to
/// [`LONGEST`] bytes.
#[inline]
pub(crate) fn distance(
    texts: Sides<&[u8]>,
    limit: usize,
    settings: &Settings,
) -> Result<Option<usize>, NotShort> {
    // A distance is the same both ways round. A kernel's work follows the columns, so the shorter
    // side gives those.
    let (rows, columns) = if texts.old.len() >= texts.new.len() {
        (texts.old, texts.new)
    } else {
        (texts.new, texts.old)
    };
    let gap = rows.len() - columns.len();
    if gap > limit {
        return Ok(None);
    }
    let head = shared_start(rows, columns);
    let (rows, columns) = (&rows[head..], &columns[head..]);
    let tail = shared_end(rows, columns);
    let (rows, columns) = (&rows[..rows.len() - tail], &columns[..columns.len() - tail]);
    if columns.is_empty() {
        return Ok(Some(gap));
    }
    if rows.len() > LONGEST {
        return Err(NotShort);
    }
    settings.note(|meter| meter.note_route(Route::Short));
    Ok(match settings.metric {
        Metric::Indel => of_trimmed::<Indel>(rows, columns, limit, settings),
        Metric::Levenshtein => of_trimmed::<Levenshtein>(rows, columns, limit, settings),
        Metric::Damerau => of_trimmed::<Damerau>(rows, columns, limit, settings),
    })
}

/// Chooses a kernel for a pair without equal ends, in which `rows` is the longer side.
#[inline(always)]
fn of_trimmed<M: Step>(
    rows: &[u8],
    columns: &[u8],
    limit: usize,
    settings: &Settings,
) -> Option<usize> {
    let limit = limit.min(Op::Replace.cost(rows.len(), columns.len(), M::METRIC));
    // A search takes about half the square of its limit in steps, each of which costs as much as
    // two columns.
    if limit <= few_edits::HIGHEST_LIMIT && limit * limit <= columns.len() + START_COLUMNS {
        return few_edits::distance::<M>(rows, columns, limit, Persistence::ToTheLimit);
    }
    let backend = settings.backend;
    if columns.len() <= WORD_BITS && backend.compares_bytes_quickly() {
        let distance = if rows.len() <= WORD_BITS {
            one_word::distance::<M>(rows, columns, backend)
        } else {
            one_word::distance::<M>(columns, rows, backend)
        };
        return (distance <= limit).then_some(distance);
    }
    // A long pair often differs in only a few places, so a brief search goes before the kernel.
    let few = (columns.len() / COLUMNS_PER_SEARCHED_EDIT)
        .min(few_edits::HIGHEST_LIMIT)
        .min(limit);
    if rows.len() > WORD_BITS
        && rows.len() - columns.len() <= few
        && let Some(found) =
            few_edits::distance::<M>(rows, columns, few, Persistence::WhilePromising)
    {
        return Some(found);
    }
    few_words::distance::<M>(rows, columns, limit, backend)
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
