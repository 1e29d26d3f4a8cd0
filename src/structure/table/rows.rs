//! The rows of two tables as items to be paired, and what counts of their cells.

use crate::model::{Side, Sides};
use crate::structure::canonical::Canonicalizer;
use crate::structure::criteria::Criteria;
use crate::structure::field::{Field, Treatment};
use crate::structure::grid::{Grid, Record, Table};
use crate::structure::outcome::SeenFields;
use crate::structure::pairing::{
    AcceptedPairs, Coordinate, Item, Items, List, Members, Pair, PointsBuilder,
};
use crate::structure::place::Extent;
use crate::structure::remarks::LargestDeviation;
use crate::structure::scope::{Scope, Step};
use crate::structure::{hash, place, wildcards};
use crate::token::ignore::Ignore;
use crate::token::ignore::number::Number;

pub(super) struct Rows<'t> {
    pub(super) readers: Sides<Reader<'t>>,
    pub(super) layout: Layout<'t>,
    /// This says what does not count inside cells.
    pub(super) ignored: &'t Ignore,
    pub(super) ignored_in_keys: &'t Ignore,
    /// Whether some old row has wildcards.
    pub(super) has_wildcards: bool,
    /// Whether new rows may have cells that old ones lack, and those are ignored.
    pub(super) has_added_cells: bool,
    pub(super) is_one_layout: bool,
    /// This is None unless the largest deviation is wanted.
    pub(super) accepted: Option<AcceptedPairs>,
    /// While this is there, it sees the numbers that are compared.
    pub(super) deviation: Option<LargestDeviation>,
    pub(super) criteria: &'t Criteria,
}

impl Rows<'_> {
    /// Whether two rows are written alike, and so need not be split into cells. Without this test, two
    /// versions of a table of airports take about 1.2 times as long.
    #[inline]
    fn is_verbatim(&self, pair: Pair) -> bool {
        let written = |side: Side| self.readers[side].table.written(pair[side]);
        self.is_one_layout && written(Side::Old) == written(Side::New)
    }

    /// Reads both rows, and gives their extents.
    pub(super) fn read(&mut self, pair: Pair) -> Sides<Extent> {
        Sides::from_fn(|side| self.readers[side].read(pair[side]))
    }

    /// Counts the columns that it takes to hold the rows that were read last.
    pub(super) fn width(&self) -> usize {
        let width = |side: Side| self.layout.grid.len_for(&self.readers[side].record, side);
        width(Side::Old).max(width(Side::New))
    }

    fn have_equal_cells(&mut self, pair: Pair) -> bool {
        self.read(pair);
        let mut columns = self.layout.compared(pair.old, self.width());
        columns.all(|(column, treatment)| self.is_equal_cell(column, treatment))
            && (!self.criteria.may_excuse_a_key() || self.have_fitting_keys())
    }

    /// Whether the rows that were read last are equal in this column.
    pub(super) fn is_equal_cell(&mut self, column: usize, treatment: Treatment) -> bool {
        self.are_equal_cells(Sides::both(column), treatment)
    }

    /// Works as [`Self::is_equal_cell`], with a column for each side.
    #[inline]
    pub(super) fn are_equal_cells(&mut self, columns: Sides<usize>, treatment: Treatment) -> bool {
        let cells = Sides::from_fn(|side| self.layout.grid.cell(columns[side], side));
        let Sides { old, new } = &mut self.readers;
        let is_accepted = match (old.value(cells.old), new.value(cells.new)) {
            (old, new) if old == new => true,
            (Some(old), Some(new)) => {
                self.has_wildcards && wildcards::matches(old, new, self.ignored)
            }
            (old, _) => old.is_none() && self.has_added_cells,
        };
        if is_accepted {
            return true;
        }
        match (
            old.content(cells.old, treatment),
            new.content(cells.new, treatment),
            treatment,
        ) {
            (Content::Text(old), Content::Text(new), _) => old == new,
            (Content::Number(old, _), Content::Number(new, _), Treatment::Tolerant(tolerance)) => {
                if let Some(largest) = &mut self.deviation {
                    let extent = || self.readers.new.record.extent(cells.new?);
                    largest.note(Sides::new(old, new), || extent().unwrap_or_default());
                }
                tolerance.accepts(old, new)
            }
            _ => false,
        }
    }

    /// Whether the old row that was read last may equal rows with other values in this column.
    fn is_open(&self, column: usize) -> bool {
        let cell = self.layout.grid.cell(column, Side::Old);
        match cell.and_then(|cell| self.readers.old.record.value(cell)) {
            Some(value) => self.has_wildcards && wildcards::are_in(value),
            None => self.has_added_cells,
        }
    }

    /// Whether each part of the key is the same in the rows that were read last, or is open and matches. No
    /// mask and no field's treatment excuses it.
    fn have_fitting_keys(&mut self) -> bool {
        let grid = self.layout.grid;
        grid.keys.iter().all(|&column| {
            let Sides { old, new } = &mut self.readers;
            old.key(grid.cell(column, Side::Old)) == new.key(grid.cell(column, Side::New))
                || (self.is_open(column) && self.matches_open_key(column))
        })
    }

    fn matches_open_key(&self, column: usize) -> bool {
        let value = |side: Side| {
            self.readers[side]
                .record
                .value(self.layout.grid.cell(column, side)?)
        };
        match (value(Side::Old), value(Side::New)) {
            (Some(old), Some(new)) => wildcards::matches(old, new, self.ignored_in_keys),
            (old, _) => old.is_none(),
        }
    }

    /// Hashes each member, on both sides at once.
    fn hashes(
        &mut self,
        members: Members,
        hash: impl Fn(&mut Reader, Side, Item) -> u64 + Sync,
    ) -> Sides<Vec<u64>> {
        let bytes = Sides::from_fn(|side| {
            let table = self.readers[side].table;
            members[side].len() * (table.text.len() / table.row_count().max(1))
        });
        self.criteria
            .for_both(self.readers.as_mut(), bytes, |side, reader| {
                members[side]
                    .iter()
                    .map(|row| hash(reader, side, row))
                    .collect()
            })
    }
}

impl Items for Rows<'_> {
    fn fingerprints(&mut self, members: Members) -> Sides<Vec<u64>> {
        let layout = self.layout;
        self.hashes(members, |reader, side, row| {
            let mut whole = 0;
            reader.for_each_cell(side, row, layout, |_, content, _| {
                whole = hash::chain(whole, content.fingerprint());
            });
            whole
        })
    }

    fn keys(&mut self, members: Members) -> Option<Sides<Vec<u64>>> {
        let grid = self.layout.grid;
        if grid.keys.is_empty() {
            return None;
        }
        let cells = |side| grid.keys.iter().map(move |&column| grid.cell(column, side));
        let needed = Sides::from_fn(|side| cells(side).flatten().max().map_or(0, |last| last + 1));
        Some(self.hashes(members, |reader, side, row| {
            reader
                .record
                .read_again(reader.table.start(row), needed[side]);
            let mut whole = 0;
            for cell in cells(side) {
                let part = reader.key(cell).map_or(hash::MISSING, hash::of_bytes);
                whole = hash::chain(whole, part);
            }
            whole
        }))
    }

    fn has_patterns(&mut self, rows: List) -> bool {
        let is_pattern = |row| self.readers.old.has_wildcards(row);
        self.has_added_cells || (self.has_wildcards && rows.iter().any(is_pattern))
    }

    fn literals(&mut self, side: Side, row: Item, literals: &mut Vec<u64>) {
        let grid = self.layout.grid;
        self.readers[side].read(row);
        let width = grid.len_for(&self.readers[side].record, side);
        for (column, treatment) in self.layout.compared(row, width) {
            if side == Side::New || !self.is_open(column) {
                let content = self.readers[side].content(grid.cell(column, side), treatment);
                if !matches!(content, Content::Missing) {
                    literals.push(hash::chain(column as u64, content.fingerprint()));
                }
            }
        }
    }

    fn has_open_key(&mut self, old: Item) -> bool {
        self.readers.old.read(old);
        self.layout
            .grid
            .keys
            .iter()
            .any(|&column| self.is_open(column))
    }

    fn fits_key(&mut self, pair: Pair) -> bool {
        self.read(pair);
        self.have_fitting_keys()
    }

    fn is_equal(&mut self, pair: Pair) -> bool {
        self.deviation = self.accepted.as_ref().map(|accepted| accepted.largest);
        let is_equal = self.is_verbatim(pair) || self.have_equal_cells(pair);
        if let (Some(largest), Some(accepted)) = (self.deviation.take(), &mut self.accepted)
            && is_equal
        {
            accepted.accept(pair, largest);
        }
        is_equal
    }

    fn changed_parts(&mut self, pair: Pair, most: usize) -> usize {
        if self.is_verbatim(pair) {
            return 0;
        }
        self.read(pair);
        let columns = self.layout.compared(pair.old, self.width());
        let changed = columns.filter(|&(column, treatment)| !self.is_equal_cell(column, treatment));
        changed.take(most).count()
    }

    fn written(&self, side: Side, row: Item) -> &[u8] {
        self.readers[side].table.written(row)
    }

    fn reads_sides_alike(&self) -> bool {
        self.is_one_layout
    }

    fn fetch(&self, rows: &[Item]) {
        let table = self.readers.new.table;
        place::fetch(table.text, rows.iter().map(|&row| table.span(row)));
    }

    /// A number under a tolerance gives its digits, which its fingerprint leaves out.
    fn features(&mut self, side: Side, row: Item, features: &mut Vec<u64>) {
        self.readers[side].for_each_cell(side, row, self.layout, |column, content, _| {
            let feature = match content {
                Content::Number(_, digits) => hash::of_bytes(digits),
                Content::Missing | Content::Text(_) => content.fingerprint(),
            };
            features.push(hash::chain(column as u64, feature));
        });
    }

    fn numbers(&mut self, members: Members) -> PointsBuilder {
        let tables = self.readers.as_ref().map(|reader| reader.table);
        let Self {
            layout,
            ignored,
            ignored_in_keys,
            criteria,
            ..
        } = *self;
        members.read_numbers(criteria, |share, numbers| {
            let mut coordinates = Vec::new();
            for side in Side::BOTH {
                let mut reader = Reader::new(tables[side], ignored, ignored_in_keys);
                for row in share[side].iter() {
                    let mut shape = 0;
                    reader.for_each_cell(side, row, layout, |_, content, treatment| {
                        shape = hash::chain(shape, content.fingerprint());
                        if let (Content::Number(number, _), Treatment::Tolerant(tolerance)) =
                            (content, treatment)
                        {
                            coordinates.push(Coordinate::new(number, tolerance));
                        }
                    });
                    numbers.push(shape, coordinates.drain(..));
                }
            }
        })
    }
}

/// What counts of a cell.
#[derive(Clone, Copy)]
pub(super) enum Content<'c> {
    /// The row is too short to have the cell.
    Missing,
    Text(&'c [u8]),
    /// A cell is read as a number only under a tolerance.
    Number(Number, &'c [u8]),
}

impl Content<'_> {
    #[inline]
    pub(super) fn fingerprint(self) -> u64 {
        match self {
            Self::Missing => hash::MISSING,
            Self::Text(key) => hash::of_bytes(key),
            Self::Number(..) => hash::ANY_NUMBER,
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Layout<'l> {
    pub(super) grid: &'l Grid,
    pub(super) treatments: &'l Treatments,
}

impl Layout<'_> {
    /// Gives the columns that are compared in this row, among the first `columns` of the grid.
    #[inline]
    pub(super) fn compared(
        self,
        row: Item,
        columns: usize,
    ) -> impl Iterator<Item = (usize, Treatment)> {
        let treatment = self.treatments.of(row);
        let shared = (0..columns).filter(|&column| self.grid.only_on(column).is_none());
        let treated = shared.map(|column| (column, treatment.of(column)));
        treated.filter(|(_, treatment)| !matches!(treatment, Treatment::Ignored))
    }
}

/// Reads the rows of one side.
pub(super) struct Reader<'t> {
    pub(super) table: &'t Table<'t>,
    pub(super) record: Record<'t>,
    pub(super) canonicalizer: Canonicalizer<'t>,
    pub(super) key_canonicalizer: Canonicalizer<'t>,
}

impl<'t> Reader<'t> {
    pub(super) fn new(
        table: &'t Table<'t>,
        ignored: &'t Ignore,
        ignored_in_keys: &'t Ignore,
    ) -> Self {
        Self {
            table,
            record: table.record(),
            canonicalizer: Canonicalizer::new(ignored),
            key_canonicalizer: Canonicalizer::new(ignored_in_keys),
        }
    }

    #[inline]
    pub(super) fn read(&mut self, row: Item) -> Extent {
        self.record.read_again(self.table.start(row), usize::MAX)
    }

    pub(super) fn has_wildcards(&mut self, row: Item) -> bool {
        self.read(row);
        self.record.values().any(wildcards::are_in)
    }

    /// Gives what a cell holds in the row that was read last.
    #[inline]
    pub(super) fn value(&self, cell: Option<usize>) -> Option<&[u8]> {
        self.record.value(cell?)
    }

    /// Gives what counts of a cell in the row that was read last.
    #[inline]
    pub(super) fn content(&mut self, cell: Option<usize>, treatment: Treatment) -> Content<'_> {
        let Some(value) = cell.and_then(|cell| self.record.value(cell)) else {
            return Content::Missing;
        };
        let key = self.canonicalizer.key(value);
        match treatment {
            Treatment::Tolerant(tolerance) => {
                let number = tolerance.number(key);
                number.map_or(Content::Text(key), |number| Content::Number(number, key))
            }
            Treatment::Exact | Treatment::Ignored => Content::Text(key),
        }
    }

    /// Gives what counts of a cell that is part of the key, in the row that was read last.
    #[inline]
    pub(super) fn key(&mut self, cell: Option<usize>) -> Option<&[u8]> {
        let value = self.record.value(cell?)?;
        Some(self.key_canonicalizer.key(value))
    }

    /// Calls `visit` with each compared cell of a row.
    #[inline]
    pub(super) fn for_each_cell(
        &mut self,
        side: Side,
        row: Item,
        layout: Layout,
        mut visit: impl FnMut(usize, Content, Treatment),
    ) {
        self.read(row);
        for (column, treatment) in layout.compared(row, layout.grid.len_for(&self.record, side)) {
            visit(
                column,
                self.content(layout.grid.cell(column, side), treatment),
                treatment,
            );
        }
    }
}

/// The treatment of each column, which is worked out once and not for each cell.
pub(super) struct Treatments {
    usual: RowTreatment,
    /// A pointer names these rows by their index.
    special: Vec<(Item, RowTreatment)>,
}

pub(super) struct RowTreatment {
    /// This treatment holds for the row itself, and for its cells beyond the header.
    pub(super) whole: Treatment,
    columns: Vec<Treatment>,
}

impl Treatments {
    /// `rows` is the number of rows in the longer table.
    pub(super) fn new(
        grid: &Grid,
        rows: usize,
        criteria: &Criteria,
        seen_fields: &mut SeenFields,
    ) -> Self {
        let usual = RowTreatment::new(Step::OtherIndex, grid, criteria, seen_fields);
        let named = criteria
            .fields
            .iter()
            .filter_map(|treated| treated.field.first_index());
        let mut special = Vec::new();
        for row in named.filter(|&row| row < rows) {
            special.push((
                row as Item,
                RowTreatment::new(Step::Index(row), grid, criteria, seen_fields),
            ));
        }
        Self { usual, special }
    }

    pub(super) fn usual(&self) -> &RowTreatment {
        &self.usual
    }

    #[inline]
    pub(super) fn of(&self, row: Item) -> &RowTreatment {
        let special = self.special.iter().find(|(special, _)| *special == row);
        special.map_or(&self.usual, |(_, treatment)| treatment)
    }
}

impl RowTreatment {
    fn new(row: Step, grid: &Grid, criteria: &Criteria, seen_fields: &mut SeenFields) -> Self {
        let scope = Scope::root(criteria).enter_noting(row, |field| seen_fields.note_field(field));
        let mut columns = Vec::new();
        for column in 0..grid.len() {
            // Under -i the two sides may spell a name differently, and a field may be named in either way.
            let mut treatment = None;
            for name in Sides::from_fn(|side| grid.name(column, side)) {
                let mut is_named = false;
                let inner = scope.enter_noting(Step::Name(&name), |field| {
                    seen_fields.note_field(field);
                    is_named = true;
                });
                if is_named || treatment.is_none() {
                    treatment = Some(inner.treatment);
                }
            }
            columns.extend(treatment);
        }
        // A key says which row is which, so no tolerance may excuse it.
        for &key in &grid.keys {
            if let Treatment::Tolerant(_) = columns[key] {
                columns[key] = Treatment::Exact;
            }
        }
        Self {
            whole: scope.treatment,
            columns,
        }
    }

    #[inline]
    pub(super) fn of(&self, column: usize) -> Treatment {
        self.columns.get(column).copied().unwrap_or(self.whole)
    }
}

/// Finds the first column that `key` names on either side.
pub(super) fn key_column(grid: &Grid, key: &Field) -> Option<usize> {
    let is_key = |name: &[u8]| {
        key.is_named(name) || matches!(key.steps(), [only] if only.as_bytes() == name)
    };
    (0..grid.len()).find(|&column| {
        Side::BOTH
            .iter()
            .any(|&side| is_key(&grid.name(column, side)))
    })
}
