//! Hyyrö's backtracking: walks from a cell of a shortest path back to the origin of its half.
//!
//! Matches are followed first, since taking one is never worse than any other move. A cell that is
//! no match is one more than some neighbour, and two bits of the kernel's columns tell which:
//!
//! ```text
//!      diagonal   above        1. `vp` of the cell: the one above is cheaper. Delete.
//!                              2. `vn` of the left cell: it is cheaper than the diagonal one. Insert.
//!      left       cell         3. Otherwise transpose if the symbols allow it, or substitute.
//! ```
//!
//! Without substitutions, the second move is all that is left when the first fails.
//!
//! A pass keeps only the edges between its strips, not the columns. So the walk goes strip by
//! strip: by a diagonal search if the strip has few edits, and otherwise through a `window` of
//! columns that are computed again.

use super::edge::{Cell, Edge};
use super::half::Half;
use super::strip::Strip;
use super::window::{self, Buffers, Neighbour, Window};
use crate::align::diagonal::{Allowance, DiagonalSearch, Sequences, Stop};
use crate::align::kernel::link::BLOCK_COLUMNS;
use crate::align::path::{Path, SWAP_LENGTH};
use crate::align::problem::{Point, Symbol};
use crate::align::relation::{Relation, matches, matching_suffix};
use crate::align::settings::Settings;
use crate::model::{Metric, Sides, TokenEdit};

pub(super) struct Trace {
    /// The edits of the walk, from the last to the first.
    pub(super) edits: Vec<TokenEdit>,
    /// The most bytes of columns and wavefronts that the walk held.
    pub(super) peak_bytes: usize,
}

/// Finds the edits from `cell` back to the origin of a half that has kept all its edges.
pub(super) fn trace<S: Symbol>(
    half: &mut Half<S>,
    cell: Cell,
    relation: Option<&dyn Relation>,
    settings: &Settings,
) -> Trace {
    debug_assert_eq!(half.edges[0].row, 0, "the half has dropped its edges");
    let metric = settings.metric;
    let symbols = Sides::new(&half.rows[..], &half.columns[..]);
    let mut walk = Walk {
        symbols,
        relation,
        metric,
        cell,
        path: Path::default(),
    };
    let mut buffers = Buffers::default();
    // The searches are part of the band's route, so they are not reported to the meter.
    let mut for_search = Settings {
        meter: None,
        ..settings.clone()
    };
    let mut search_bytes = 0;
    walk.follow_matches();
    while walk.cell.point.row > 0 && walk.cell.point.column > 0 {
        let below = half
            .edges
            .partition_point(|edge| edge.row < walk.cell.point.row);
        let top = &half.edges[below - 1];
        let rows = &symbols.old[top.row..half.edges[below].row];
        // The search may hold as much as the columns of one block would.
        for_search.memory = window::record_bytes(rows.len(), metric);
        search_bytes = search_bytes.max(for_search.memory);
        if let Some(reached) = search_to_top(
            walk.cell,
            top,
            symbols,
            relation,
            &mut walk.path,
            &for_search,
        ) {
            walk.cell = reached;
            walk.follow_matches();
            continue;
        }
        let last_block = (walk.cell.point.column - 1) / BLOCK_COLUMNS;
        let blocks = top.first_block.min(last_block)..last_block + 1;
        let strip = Strip::under(relation, rows, symbols.new, blocks, half.masks, settings);
        let mut window = Window::around(walk.cell, &strip, top, &mut buffers, metric);
        while window.holds(walk.cell.point) {
            walk.undo_edit(window.cheaper_neighbour(walk.cell.point));
            walk.follow_matches();
        }
    }
    // One side is used up, so what is left of the other is one edit.
    walk.path.change(Point::ORIGIN, walk.cell.point);
    Trace {
        edits: walk.path.into_edits(),
        peak_bytes: buffers.peak_bytes() + search_bytes,
    }
}

struct Walk<'a, S> {
    symbols: Sides<&'a [S]>,
    relation: Option<&'a dyn Relation>,
    metric: Metric,
    /// The cell that the walk has come back to.
    cell: Cell,
    path: Path,
}

impl<S: Symbol> Walk<'_, S> {
    fn follow_matches(&mut self) {
        let Point { row, column } = self.cell.point;
        let run = matching_suffix(
            self.relation,
            &self.symbols.old[..row],
            &self.symbols.new[..column],
        );
        self.cell.point = self.cell.point.before(run);
    }

    fn undo_edit(&mut self, cheaper: Neighbour) {
        let to = self.cell.point;
        let is_swap = cheaper == Neighbour::Diagonal && self.follows_swap();
        let from = match cheaper {
            Neighbour::Above => Point::new(to.row - 1, to.column),
            Neighbour::Left => Point::new(to.row, to.column - 1),
            Neighbour::Diagonal if is_swap => to.before(SWAP_LENGTH),
            Neighbour::Diagonal => to.before(1),
        };
        if is_swap {
            self.path.transpose(from);
        } else {
            self.path.change(from, to);
        }
        self.cell = Cell {
            point: from,
            value: self.cell.value - 1,
        };
    }

    /// Whether a transposition can end at the cell.
    fn follows_swap(&self) -> bool {
        let Point { row, column } = self.cell.point;
        self.metric.transposes()
            && match (&self.symbols.old[..row], &self.symbols.new[..column]) {
                (&[.., a, b], &[.., c, d]) => {
                    matches(self.relation, a, d) && matches(self.relation, b, c)
                }
                _ => false,
            }
    }
}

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
///
/// Where a strip has few edits, this is cheaper than computing its columns. Without it, two distant
/// releases of SQLite take 1.07 times as long, and DNA that differs by 1% takes 1.4 times.
fn search_to_top<S: Symbol>(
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
