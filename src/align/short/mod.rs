//! The route for the distance of short strings of bytes, such as names, words and single lines.
//!
//! Their tables are so small that sizing one up would take longer than filling it, and so would a
//! single allocation. So this route makes no plan, and keeps everything on the stack.
//!
//! ```text
//!    few_edits    a low limit, or a longer pair that is nearly the same
//!    one_word     a side of up to 64 bytes
//!    few_words    all else, in a band; it hands the widest to the staggered kernel
//! ```
//!
//! [`distance`] trims the pair and picks among them.

mod few_edits;
mod few_words;
mod one_word;

use self::few_edits::Persistence;
use crate::align::bits::WORD_BITS;
use crate::align::kernel::step::{Damerau, Indel, Levenshtein, Step};
use crate::align::meter::Route;
use crate::align::settings::Settings;
use crate::model::{Metric, Op, Sides};

pub(crate) use self::few_edits::{shared_end, shared_start};
pub(crate) use self::few_words::LONGEST;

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
