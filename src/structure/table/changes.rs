//! Lists the changes between two tables: of the columns once, and then of the rows in the columns
//! that both have.

use super::cells::Layout;
use super::rows::Rows;
use crate::model::{Side, Sides};
use crate::structure::change::{Kind, Label, Ledger, Position};
use crate::structure::field::Treatment;
use crate::structure::pairing::{self, Item, ItemEdit, Selection};
use crate::structure::place::Extent;

/// Lists the changes between two tables: of the columns once, and then of the rows in the columns that both
/// have.
pub(super) fn record(rows: Rows) -> Ledger {
    let mut recorder = Recorder {
        rows,
        ledger: Ledger::default(),
    };
    recorder.record_columns();
    recorder.record_rows();
    recorder.ledger
}

struct Recorder<'t> {
    rows: Rows<'t>,
    ledger: Ledger,
}

impl Recorder<'_> {
    fn record_columns(&mut self) {
        let Layout { grid, treatments } = self.rows.layout;
        let headers = self
            .rows
            .readers
            .as_ref()
            .map(|reader| reader.table.headings.first());
        for column in 0..grid.len() {
            if let Some(side) = grid.only_on(column)
                && let Some(heading) = grid.heading(column, side)
                && !matches!(treatments.usual().of(column), Treatment::Ignored)
            {
                let near = headers[side.other()].map_or(0, |first| first.extent.start());
                self.ledger
                    .record_only(side, Label::Column(column as u32), heading.extent, near);
            }
        }
    }

    fn record_rows(&mut self) {
        let treatments = self.rows.layout.treatments;
        let counts = |row| !matches!(treatments.of(row).whole, Treatment::Ignored);
        let counted = Sides::from_fn(|side| {
            Selection::new(self.rows.readers[side].table.row_count(), counts)
        });
        let rules = self.rows.rules;
        for edit in pairing::edits(&mut self.rows, &counted, rules) {
            match edit {
                ItemEdit::Paired(position) => self.record_cells(position),
                ItemEdit::Only(side, position) => self.record_whole_row(side, position),
            }
        }
    }

    fn record_whole_row(&mut self, side: Side, position: Position) {
        let other = self.rows.readers[side.other()].table;
        let last = (other.row_count() as Item).checked_sub(1);
        let near = last.map_or(0, |last| {
            other.start(last.min(position.indexes[side.other()]))
        });
        let extent = self.rows.readers[side].read(position.indexes[side]);
        self.ledger
            .record_only(side, Label::Element(position), extent, near);
    }

    fn record_cells(&mut self, position: Position) {
        let pair = position.indexes;
        let grid = self.rows.layout.grid;
        let rows = self.rows.read(pair);
        let visit = self.ledger.enter(Label::Element(position), rows);
        for (column, treatment) in self.rows.layout.compared(pair.old, self.rows.width()) {
            if self.rows.is_equal_cell(column, treatment) {
                continue;
            }
            let label = Label::Cell(column as u32);
            let cells = Sides::from_fn(|side| {
                self.rows.readers[side]
                    .record
                    .extent(grid.cell(column, side)?)
            });
            let extents =
                Sides::from_fn(|side| cells[side].unwrap_or(Extent::at(rows[side].end())));
            let lacking = Side::BOTH.into_iter().find(|&side| cells[side].is_none());
            let kind = lacking.map_or(Kind::Change, |side| Kind::only_on(side.other()));
            self.ledger.record(kind, label, extents);
        }
        let Some(branch) = self.ledger.leave(visit) else {
            return;
        };
        for &column in &grid.keys {
            let value = grid
                .cell(column, Side::Old)
                .and_then(|cell| self.rows.readers.old.record.value(cell));
            self.ledger.add_to_key(
                branch,
                &grid.name(column, Side::Old),
                value.unwrap_or_default(),
            );
        }
    }
}
