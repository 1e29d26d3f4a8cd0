//! Looks over the paired rows for what a reader should know beside the changes.

use std::cmp::Reverse;

use super::rows::Rows;
use crate::model::{Side, Sides};
use crate::structure::field::Treatment;
use crate::structure::grid::ChangedRow;
use crate::structure::pairing::{Items, Pair, Partners};
use crate::structure::remarks::Remarks;

/// Whether a column was renamed is judged by at most this many rows, from all over the table.
const MOST_SAMPLED_ROWS: usize = 1000;
/// At most this many pairs of cells are compared for that.
const MOST_COMPARISONS: usize = 1 << 20;

pub(super) fn note_deviation(rows: &mut Rows, partners: &Partners, remarks: &mut Remarks) {
    let Some(accepted) = rows.accepted.take() else {
        return;
    };
    let uncovered = accepted.conclude(partners, &mut remarks.deviation);
    rows.deviation = Some(remarks.deviation);
    for pair in uncovered {
        // To count its changed cells meets all the numbers of a pair.
        rows.changed_parts(pair, usize::MAX);
    }
    remarks.deviation = rows.deviation.take().unwrap_or_default();
}

/// Finds the renamed columns among the `lone` ones, which only one side has, and the rows that differ in
/// them.
pub(super) fn note_renamed_columns(
    rows: &mut Rows,
    partners: &Partners,
    lone: Sides<Vec<usize>>,
    remarks: &mut Remarks,
) {
    let renamed = renamed_columns(rows, partners, lone);
    if renamed.is_empty() {
        return;
    }
    for pair in partners.pairs() {
        let extents = rows.read(pair).map(Some);
        let changed = renamed.iter().filter(|&&places| !agree(rows, pair, places));
        let columns: Vec<usize> = changed.map(|places| places.old).collect();
        if !columns.is_empty() {
            remarks
                .rows_of_renamed
                .push(ChangedRow { extents, columns });
        }
    }
    remarks.renamed_columns = renamed;
}

/// Says how often the cells of a removed and an added column agree. Two empty cells say nothing.
struct Likeness {
    places: Sides<usize>,
    agreeing: usize,
    filled: usize,
}

/// Pairs the columns whose cells agree in at least half of the rows, the most alike first.
fn renamed_columns(
    rows: &mut Rows,
    partners: &Partners,
    lone: Sides<Vec<usize>>,
) -> Vec<Sides<usize>> {
    let grid = rows.layout.grid;
    let affordable = MOST_COMPARISONS.checked_div(lone.old.len() * lone.new.len());
    let Some(sampled @ 1..) = affordable.map(|rows| rows.min(MOST_SAMPLED_ROWS)) else {
        return Vec::new();
    };
    let mut candidates = Vec::new();
    for &old in &lone.old {
        candidates.extend(lone.new.iter().map(|&new| Likeness {
            places: Sides::new(old, new),
            agreeing: 0,
            filled: 0,
        }));
    }
    let stride = partners.pairs().count().div_ceil(sampled).max(1);
    for pair in partners.pairs().step_by(stride) {
        rows.read(pair);
        for candidate in &mut candidates {
            let is_filled = |side: Side| {
                let value = rows.readers[side].value(grid.cell(candidate.places[side], side));
                value.is_some_and(|value| !value.is_empty())
            };
            if Side::BOTH.into_iter().any(is_filled) {
                candidate.filled += 1;
                candidate.agreeing += usize::from(agree(rows, pair, candidate.places));
            }
        }
    }

    candidates.retain(|it| it.agreeing > 0 && 2 * it.agreeing >= it.filled);
    // Of columns that are equally alike, the one that stands nearest is the likeliest.
    candidates.sort_by_key(|it| {
        let cells = Sides::from_fn(|side| grid.cell(it.places[side], side).unwrap_or_default());
        (Reverse(it.agreeing), cells.old.abs_diff(cells.new))
    });
    let mut is_taken = vec![false; grid.len()];
    let mut renamed = Vec::new();
    for Likeness { places, .. } in candidates {
        if places.all(|&place| !is_taken[place]) {
            places.into_iter().for_each(|place| is_taken[place] = true);
            renamed.push(places);
        }
    }
    renamed.sort_unstable_by_key(|places| places.old);
    renamed
}

/// Whether the rows that were read last, which are `pair`, are equal in a column that has these `places`.
fn agree(rows: &mut Rows, pair: Pair, places: Sides<usize>) -> bool {
    match rows.layout.treatments.of(pair.old).of(places.old) {
        Treatment::Ignored => true,
        treatment => rows.are_equal_cells(places, treatment),
    }
}
