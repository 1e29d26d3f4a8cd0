//! The rows of two tables, as items to be paired.

use super::cells::{Content, Layout, Reader};
use crate::model::{Side, Sides};
use crate::structure::field::Treatment;
use crate::structure::hash;
use crate::structure::pairing::{Coordinate, Item, Items, Members, Pair};
use crate::structure::place::{self, Extent};
use crate::structure::rules::Rules;

pub(super) struct Rows<'t> {
    pub(super) readers: Sides<Reader<'t>>,
    pub(super) layout: Layout<'t>,
    pub(super) is_one_layout: bool,
    pub(super) rules: &'t Rules,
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

    /// Whether the rows that were read last are equal in this column.
    pub(super) fn is_equal_cell(&mut self, column: usize, treatment: Treatment) -> bool {
        let cells = Sides::from_fn(|side| self.layout.grid.cell(column, side));
        let Sides { old, new } = &mut self.readers;
        if cells.old.and_then(|cell| old.record.value(cell))
            == cells.new.and_then(|cell| new.record.value(cell))
        {
            return true;
        }
        match (
            old.content(cells.old, treatment),
            new.content(cells.new, treatment),
            treatment,
        ) {
            (Content::Text(old), Content::Text(new), _) => old == new,
            (Content::Number(old, _), Content::Number(new, _), Treatment::Tolerant(tolerance)) => {
                tolerance.accepts(old, new)
            }
            _ => false,
        }
    }

    /// Whether the equal rows that were read last have one key too, which a mask or a field's rule
    /// must not excuse.
    fn keep_their_key(&mut self) -> bool {
        let grid = self.layout.grid;
        let Sides { old, new } = &mut self.readers;
        let is_kept = |&column: &usize| {
            old.key(grid.cell(column, Side::Old)) == new.key(grid.cell(column, Side::New))
        };
        !self.rules.may_excuse_a_key() || grid.keys.iter().all(is_kept)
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
        self.rules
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

    fn is_equal(&mut self, pair: Pair) -> bool {
        if self.is_verbatim(pair) {
            return true;
        }
        self.read(pair);
        let mut columns = self.layout.compared(pair.old, self.width());
        columns.all(|(column, treatment)| self.is_equal_cell(column, treatment))
            && self.keep_their_key()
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

    fn coordinates(&mut self, side: Side, row: Item, coordinates: &mut Vec<Coordinate>) {
        self.readers[side].for_each_cell(side, row, self.layout, |_, content, treatment| {
            if let (Content::Number(number, _), Treatment::Tolerant(tolerance)) =
                (content, treatment)
            {
                coordinates.push(Coordinate::new(number, tolerance));
            }
        });
    }
}
