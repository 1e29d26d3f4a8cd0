//! Compares the tables that `grid/` reads. A table is an array of objects that its header names.

mod remarks;
mod rows;

use rows::{Layout, Reader, Rows, Treatments, key_column};

use super::criteria::{Criteria, Source};
use super::differences::{Change, ChangeList, Differences, Form, Kind, Label, Position, spelt_key};
use super::fault::Fault;
use super::field::Treatment;
use super::grid::{Grid, Record, Table};
use super::outcome::{Outcome, SeenFields, Unmatched};
use super::pairing::{AcceptedPairs, Item, ItemEdit, Partners, Selection};
use super::place::Extent;
use super::remarks::{Remarks, RepeatedKey};
use super::scope::Scope;
use super::{pairing, wildcards};
use crate::model::{Side, Sides};
use crate::token::ignore::Ignore;

/// Reads two tables, finds the columns that the criteria name, and lists the changes. Each source must be CSV or
/// TSV.
pub(super) fn compare<'a>(
    sources: Sides<Source<'a>>,
    criteria: &Criteria,
) -> Result<Outcome<'a>, Fault> {
    let texts = sources.map(Source::text_or_nothing);
    let read = |side, source| {
        Table::read(source, &criteria.table, side).map_err(|flaw| flaw.locate(side, texts[side]))
    };
    let tables = criteria
        .for_both(sources, texts.map(<[u8]>::len), read)
        .transpose()?;
    let ignored = criteria.ignored_in_values();
    let ignored_in_keys = criteria.ignored_in_keys();
    let mut readers = tables
        .as_ref()
        .map(|table| Reader::new(table, &ignored, &ignored_in_keys));
    let strictest_first = [&Ignore::default(), &ignored_in_keys, &ignored];
    let mut grid = Grid::new(tables.as_ref(), &strictest_first);
    let is_a_name = |key: usize| key_column(&grid, &criteria.keys[key].written).is_some();
    let with_names = criteria.with_keys_as_names(is_a_name);
    let criteria = with_names.as_ref().unwrap_or(criteria);
    let mut seen_fields = SeenFields::new(criteria);
    for field in Scope::root(criteria).unordered_by() {
        seen_fields.note_field(field);
    }
    let one_sided_keys = find_keys(&mut grid, tables.as_ref(), criteria, &mut seen_fields);
    let most_rows = tables.old.row_count().max(tables.new.row_count());
    let mut treatments = Treatments::new(&grid, most_rows, criteria, &mut seen_fields);
    let names: Vec<_> = (0..grid.len())
        .map(|column| grid.name(column, Side::Old).into_owned())
        .collect();
    let ignores_fields = criteria.ignored_additions.fields;
    // The added columns go only now, since an option may name one. Beside a table without any columns,
    // they stay to show the added rows.
    if ignores_fields && tables.old.width > 0 {
        grid.drop_added_columns();
        treatments = Treatments::new(&grid, most_rows, criteria, &mut seen_fields);
    }
    let has_wildcards = wildcards::may_be_in(texts.old, &ignored)
        && (0..tables.old.row_count() as Item).any(|row| readers.old.has_wildcards(row));
    let (mut change_list, remarks) = list_changes(Rows {
        readers,
        layout: Layout {
            grid: &grid,
            treatments: &treatments,
        },
        ignored: &ignored,
        ignored_in_keys: &ignored_in_keys,
        has_wildcards,
        has_added_cells: ignores_fields && may_add_cells(tables.as_ref()),
        is_one_layout: grid.is_one_layout(),
        deviation: None,
        accepted: criteria
            .wants_deviation()
            .then(|| AcceptedPairs::new(tables.old.row_count())),
        criteria,
    });
    let mut unmatched = seen_fields.unmatched(criteria, || names);
    unmatched.extend(one_sided_keys);
    let mut size = 0;
    if criteria.weighs_changes {
        let weights = weigh(tables.as_ref(), &grid, &change_list.changes);
        change_list.extra_weight = weights.of_changes - change_list.changes.len();
        size = weights.of_larger_table;
    }
    Ok(Outcome {
        differences: Differences::new(texts, Form::Table(grid), change_list, remarks),
        size,
        unmatched,
    })
}

/// Whether some new row may have a cell in a column in which an old row has none.
fn may_add_cells(tables: Sides<&Table>) -> bool {
    let Sides { old, new } = tables;
    old.row_lengths().any(|cells| cells < old.width)
        || new.row_lengths().any(|cells| cells > new.width)
}

/// Fills in the grid's keys. It gives the keys that cannot serve, since one of two tables lacks them.
fn find_keys(
    grid: &mut Grid,
    tables: Sides<&Table>,
    criteria: &Criteria,
    seen_fields: &mut SeenFields,
) -> Vec<Unmatched> {
    let mut one_sided = Vec::new();
    for (index, key) in Scope::root(criteria).keys() {
        let Some(column) = key_column(grid, key) else {
            continue;
        };
        seen_fields.note_field(index);
        match grid.only_on(column) {
            Some(side) if tables[side.other()].width > 0 => one_sided.push(Unmatched {
                field: index,
                only_on: Some(side),
                ..Unmatched::default()
            }),
            _ => grid.keys.push(column),
        }
    }
    one_sided
}

/// Lists the changes between two tables: of the columns once, and then of the rows in the columns that both
/// have.
fn list_changes(rows: Rows) -> (ChangeList, Remarks) {
    let mut recorder = Recorder {
        remarks: Remarks::new(rows.criteria),
        rows,
        change_list: ChangeList::default(),
    };
    recorder.record_columns();
    recorder.record_rows();
    (recorder.change_list, recorder.remarks)
}

struct Recorder<'t> {
    rows: Rows<'t>,
    change_list: ChangeList,
    remarks: Remarks,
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
                && (side == Side::Old || !self.rows.criteria.ignored_additions.fields)
                && let Some(heading) = grid.heading(column, side)
                && !matches!(treatments.usual().of(column), Treatment::Ignored)
            {
                let near = headers[side.other()].map_or(0, |first| first.extent.start());
                self.change_list.record_only(
                    side,
                    Label::Column(column as u32),
                    heading.extent,
                    near,
                );
            }
        }
    }

    fn record_rows(&mut self) {
        let treatments = self.rows.layout.treatments;
        let counts = |row| !matches!(treatments.of(row).whole, Treatment::Ignored);
        let counted = Sides::from_fn(|side| {
            Selection::new(self.rows.readers[side].table.row_count(), counts)
        });
        let criteria = self.rows.criteria;
        let order = Scope::root(criteria).order();
        let partners = pairing::partners(&mut self.rows, &counted, order, criteria);
        if criteria.takes_remarks {
            self.take_remarks(&partners);
        }
        for edit in partners.into_edits(counted.old.list()) {
            match edit {
                ItemEdit::Paired(position) => self.record_cells(position),
                ItemEdit::Only(side, position) => self.record_whole_row(side, position),
            }
        }
    }

    /// Only the changes of whole columns must have been recorded so far.
    fn take_remarks(&mut self, partners: &Partners) {
        let mut lone_columns = Sides::<Vec<usize>>::default();
        for change in &self.change_list.changes {
            if let Label::Column(column) = change.label {
                lone_columns[change.kind.side()].push(column as usize);
            }
        }
        let repeated_key = partners.repeats().next().map(|(side, rows)| RepeatedKey {
            items: rows.map(|row| self.rows.readers[side].read(row)),
            key: self.key(side),
            side,
        });
        let noticed = &mut self.remarks;
        noticed.repeated_key = repeated_key;
        remarks::note_renamed_columns(&mut self.rows, partners, lone_columns, noticed);
        remarks::note_deviation(&mut self.rows, partners, noticed);
    }

    /// Spells the key of the row that was read last on `side`, as in `id=7`.
    fn key(&self, side: Side) -> Vec<u8> {
        let grid = self.rows.layout.grid;
        spelt_key(grid.keys.iter().map(|&column| {
            let value = self.rows.readers[side].value(grid.cell(column, side));
            (grid.name(column, side), value.unwrap_or_default())
        }))
    }

    fn record_whole_row(&mut self, side: Side, position: Position) {
        let other = self.rows.readers[side.other()].table;
        let last = (other.row_count() as Item).checked_sub(1);
        let near = last.map_or(0, |last| {
            other.start(last.min(position.indexes[side.other()]))
        });
        let extent = self.rows.readers[side].read(position.indexes[side]);
        self.change_list
            .record_only(side, Label::Element(position), extent, near);
    }

    fn record_cells(&mut self, position: Position) {
        let pair = position.indexes;
        let grid = self.rows.layout.grid;
        let rows = self.rows.read(pair);
        let visit = self.change_list.enter(Label::Element(position), rows);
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
            self.change_list.record(kind, label, extents);
        }
        if let Some(branch) = self.change_list.leave(visit) {
            self.change_list.set_key(branch, &self.key(Side::Old));
        }
    }
}

struct Weights {
    /// Each change weighs at least one cell.
    of_changes: usize,
    of_larger_table: usize,
}

/// Counts the cells in two tables and in their changes, for a threshold that is a percentage. A cell that is
/// lost with both its row and its column is counted with the row.
fn weigh(tables: Sides<&Table>, grid: &Grid, changes: &[Change]) -> Weights {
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
            Label::Cell(_)
            | Label::Member(..)
            | Label::QuotedMember(..)
            | Label::NamedItem(_)
            | Label::Nothing => {}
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
