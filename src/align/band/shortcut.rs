//! Walks back through a strip with few edits by a diagonal search, which is cheaper than computing
//! its columns.

use super::edge::{Cell, Edge};
use crate::align::diagonal::{Allowance, DiagonalSearch, Sequences, Stop};
use crate::align::path::Path;
use crate::align::problem::{Point, Symbol};
use crate::align::relation::{Relation, matches, matching_suffix};
use crate::align::settings::Settings;
use crate::model::Sides;

/// A search for `d` edits stores between `d² / 2` and `d²` points of 12 bytes, or about `d²` times
/// this many bytes.
const BYTES_PER_SQUARED_EDIT: u64 = 8;

/// The strip as seen backwards from a cell of a shortest path.
struct Backwards<'a, S> {
    /// The rows from the top edge down to the cell.
    rows: &'a [S],
    /// The columns from the table's left edge to the cell.
    columns: &'a [S],
    relation: Option<&'a dyn Relation>,
    top: &'a Edge,
    /// The cell's value.
    value: i64,
}

impl<S: Symbol> Sequences for Backwards<'_, S> {
    fn end(&self) -> Point {
        Point::new(self.rows.len(), self.columns.len())
    }

    fn matches(&self, at: Point) -> bool {
        let Point { row, column } = (self.end() - at).before(1);
        matches(self.relation, self.rows[row], self.columns[column])
    }

    fn run_length(&self, from: Point) -> usize {
        let Point { row, column } = self.end() - from;
        matching_suffix(self.relation, &self.rows[..row], &self.columns[..column])
    }

    /// The goal is a cell of the top edge whose value, plus `edits`, is the value of the starting
    /// cell.
    fn is_goal(&self, point: Point, edits: usize) -> bool {
        let Point { row, column } = self.end() - point;
        row == 0 && self.top.value(column as i64) + edits as i64 == self.value
    }
}

/// Adds the edits from `cell` back to the `top` edge and gives the cell reached, if wavefronts
/// that fit in the memory of `settings` find them. `symbols` are those of the whole half.
pub(super) fn to_top<S: Symbol>(
    cell: Cell,
    top: &Edge,
    symbols: Sides<&[S]>,
    relation: Option<&dyn Relation>,
    path: &mut Path,
    settings: &Settings,
) -> Option<Cell> {
    debug_assert!(top.row < cell.point.row);
    let strip = Backwards {
        rows: &symbols.old[top.row..cell.point.row],
        columns: &symbols.new[..cell.point.column],
        relation,
        top,
        value: cell.value as i64,
    };
    // What the value gains along the cell's own diagonal is a good guess at the edits.
    let likely_edits = strip.value - top.value(top.row as i64 + cell.point.diagonal());
    if likely_edits.unsigned_abs().pow(2) > settings.memory as u64 / BYTES_PER_SQUARED_EDIT {
        return None;
    }
    let mut search = DiagonalSearch::for_changes(&strip, settings.metric);
    if search.advance(usize::MAX, Allowance::Unlimited, settings) != Stop::Done {
        return None;
    }
    path.extend_mirrored(search.token_edits(), cell.point);
    Some(Cell {
        point: cell.point - search.best_point().widened(),
        value: cell.value - search.distance(),
    })
}
