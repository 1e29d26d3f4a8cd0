//! Counts the cells in two tables and in their changes, for a threshold that is a percentage.

use crate::model::{Side, Sides};
use crate::structure::change::{Change, Label};
use crate::structure::grid::{Grid, Record, Table};

pub(super) struct Weights {
    /// Each change weighs at least one cell.
    pub(super) of_changes: usize,
    pub(super) of_larger_table: usize,
}

/// Counts the cells in two tables and in their changes, for a threshold that is a percentage. A cell that is
/// lost with both its row and its column is counted with the row.
pub(super) fn measure(tables: Sides<&Table>, grid: &Grid, changes: &[Change]) -> Weights {
    let mut records = tables.map(Table::record);
    let mut column_sizes = Sides::from_fn(|side| column_sizes(tables[side], grid, side));
    let sizes = column_sizes
        .as_ref()
        .map(|sizes| sizes.iter().sum::<usize>());
    let mut of_changes = 0;
    // The changes of whole columns are listed first, and must be weighed last.
    for change in changes.iter().rev() {
        let side = change.kind.side();
        let mut cells = 0;
        match change.label {
            Label::Column(column) => cells = column_sizes[side][column as usize],
            Label::Element(_) => {
                records[side].read_again(change.extents[side].start(), usize::MAX);
                for column in filled_columns(&records[side], grid, side) {
                    column_sizes[side][column] -= 1;
                    cells += 1;
                }
            }
            Label::Cell(_) | Label::Member(..) | Label::Nothing => {}
        }
        of_changes += cells.max(1);
    }
    Weights {
        of_changes,
        of_larger_table: sizes.old.max(sizes.new),
    }
}

/// Counts the cells that the table has in each column of the grid. Rows may be short or long.
fn column_sizes(table: &Table, grid: &Grid, side: Side) -> Vec<usize> {
    let mut record = table.record();
    let mut sizes = vec![0; grid.len()];
    for row in 0..table.row_count() {
        record.read_again(table.start(row as u32), usize::MAX);
        sizes.resize(sizes.len().max(grid.len_for(&record, side)), 0);
        for column in filled_columns(&record, grid, side) {
            sizes[column] += 1;
        }
    }
    sizes
}

/// Gives the columns in which the row that was read last has a cell.
fn filled_columns(record: &Record, grid: &Grid, side: Side) -> impl Iterator<Item = usize> {
    let cells = record.len();
    let has_cell = move |&column: &usize| grid.cell(column, side).is_some_and(|cell| cell < cells);
    (0..grid.len_for(record, side)).filter(has_cell)
}
