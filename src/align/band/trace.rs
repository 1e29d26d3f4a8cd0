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
//! A pass keeps only the edges between its strips, and `checkpoints` where it expects the path. So
//! the walk goes strip by strip, through a `window` of cells that are computed again. Where the
//! path is not where it was expected, the strip is first swept again for its checkpoints.

use super::edge::{Cell, Edge};
use super::half::{Half, SWAP_MARGIN};
use super::strip::Strip;
use super::wave::Relay;
use super::window::{Neighbour, Window, block_of};
use crate::align::kernel::link::BLOCK_COLUMNS;
use crate::align::path::{Path, SWAP_LENGTH};
use crate::align::problem::{Point, Symbol};
use crate::align::relation::{Relation, matches, matching_suffix};
use crate::align::settings::Settings;
use crate::model::{Metric, Sides, TokenEdit};

pub(super) struct Trace {
    /// The edits of the walk, from the last to the first.
    pub(super) edits: Vec<TokenEdit>,
    /// The cells that the walk computed.
    pub(super) cells: u64,
    /// The most bytes of columns that the walk held, beyond those of the pass.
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
    let symbols = Sides::new(&half.rows[..], &half.columns[..]);
    let mut walk = Walk {
        symbols,
        relation,
        metric: settings.metric,
        cell,
        path: Path::default(),
    };
    let mut window = Window::new(settings.metric);
    let mut window_cells = 0;
    let mut swept_cells = 0;
    let mut swept_bytes = 0;
    walk.follow_matches();
    while walk.is_below(0) {
        let below = half
            .edges
            .partition_point(|edge| edge.row < walk.cell.point.row);
        let top = &half.edges[below - 1];
        let rows = &symbols.old[top.row..half.edges[below].row];
        let blocks = first_block_of_path(walk.cell, top)..block_of(walk.cell.point.column) + 1;
        let masks = &mut half.masks[0];
        let strip = Strip::new(relation, rows, symbols.new, blocks, masks, settings);
        let mut checkpoints = std::mem::take(&mut half.checkpoints[below - 1]);
        while walk.is_below(top.row) {
            let block = block_of(walk.cell.point.column);
            if !checkpoints.has(block) {
                let blocks = first_block_of_path(walk.cell, top)..block + 1;
                swept_cells += (blocks.len() * BLOCK_COLUMNS * rows.len()) as u64;
                let swept = strip.sweep(Relay::under(top), blocks.clone(), blocks);
                checkpoints = swept.checkpoints;
                swept_bytes = swept_bytes.max(checkpoints.bytes());
            }
            window_cells += window.move_to(walk.cell, &strip, top, &checkpoints);
            while window.holds(walk.cell.point) {
                walk.undo_edit(window.cheaper_neighbour(walk.cell.point));
                walk.follow_matches();
            }
        }
    }
    // One side is used up, so what is left of the other is one edit.
    walk.path.change(Point::ORIGIN, walk.cell.point);
    settings.note(|meter| meter.add_cells(window_cells));
    Trace {
        edits: walk.path.into_edits(),
        cells: swept_cells + window_cells,
        peak_bytes: swept_bytes + window.peak_bytes(),
    }
}

/// Gives the leftmost block in which a shortest path to `cell` can cross the `top` edge.
///
/// From a column left of the cell's diagonal, a path has to pay for the diagonals between. The
/// values along the edge fall no faster than that, so the sum only grows towards the left.
fn first_block_of_path(cell: Cell, top: &Edge) -> usize {
    let on_diagonal = top.row as i64 + cell.point.diagonal();
    let is_too_dear = |block: usize| {
        let right_end = ((block + 1) * BLOCK_COLUMNS) as i64 + SWAP_MARGIN;
        right_end < on_diagonal
            && top.value(right_end) + on_diagonal - right_end > cell.value as i64
    };
    let mut block = block_of(cell.point.column);
    while block > top.first_block && !is_too_dear(block - 1) {
        block -= 1;
    }
    block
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
    /// Whether the walk has come neither to `row` nor to the table's left edge.
    fn is_below(&self, row: usize) -> bool {
        self.cell.point.row > row && self.cell.point.column > 0
    }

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
