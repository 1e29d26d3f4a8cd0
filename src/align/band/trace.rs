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
//! strip: by the `shortcut` if the strip has few edits, and otherwise through a `window` of
//! columns that are computed again.

use super::edge::Cell;
use super::half::Half;
use super::shortcut;
use super::strip::Strip;
use super::window::{self, Buffers, Neighbour, Window};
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
    // The shortcut is part of the band's route, so its searches are not reported to the meter.
    let mut for_shortcut = Settings {
        meter: None,
        ..settings.clone()
    };
    let mut shortcut_bytes = 0;
    walk.follow_matches();
    while walk.cell.point.row > 0 && walk.cell.point.column > 0 {
        let below = half
            .edges
            .partition_point(|edge| edge.row < walk.cell.point.row);
        let top = &half.edges[below - 1];
        let rows = &symbols.old[top.row..half.edges[below].row];
        // The search may hold as much as the columns of one block would.
        for_shortcut.memory = window::record_bytes(rows.len(), metric);
        shortcut_bytes = shortcut_bytes.max(for_shortcut.memory);
        if let Some(reached) = shortcut::to_top(
            walk.cell,
            top,
            symbols,
            relation,
            &mut walk.path,
            &for_shortcut,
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
        peak_bytes: buffers.peak_bytes() + shortcut_bytes,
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
