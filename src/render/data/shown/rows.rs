//! Reads the changed rows of a table as people see them, with a renamed column as one.

use std::borrow::Cow;

use super::line::{Line, Sign};
use super::marked::{MarkedText, Role};
use crate::model::{Side, Sides};
use crate::structure::{Change, ChangedRow, Differences, Grid, Kind};
use crate::token::ignore::Ignore;

pub(super) struct Table<'d> {
    pub(super) differences: &'d Differences<'d>,
    pub(super) grid: &'d Grid,
    /// Each column that is shown has a place in the grid for each side. They differ if it was renamed.
    pub(super) columns: Vec<Sides<usize>>,
}

pub(super) struct Row {
    pub(super) sign: Sign,
    pub(super) numbers: Sides<Option<usize>>,
    /// There is a field for each of [`Table::columns`], and a long row has more.
    pub(super) fields: Vec<Field>,
}

/// A field is what the two versions of a row have in one column.
pub(super) struct Field {
    pub(super) values: Sides<Option<Vec<u8>>>,
    /// The field is changed, or is filled in a row that only one side has. So it is never hidden.
    pub(super) is_change: bool,
}

impl<'d> Table<'d> {
    pub(super) fn new(differences: &'d Differences<'d>, grid: &'d Grid) -> Self {
        let mut columns: Vec<_> = (0..grid.len())
            .map(|place| Some(Sides::both(place)))
            .collect();
        for &places in &differences.remarks.renamed_columns {
            columns[places.old] = Some(places);
            columns[places.new] = None;
        }
        Self {
            differences,
            grid,
            columns: columns.into_iter().flatten().collect(),
        }
    }

    /// Gives the places in the grid of a column, which may lie beyond the header.
    fn places(&self, column: usize) -> Sides<usize> {
        let beyond = || Sides::both(self.grid.len() + column - self.columns.len());
        self.columns.get(column).copied().unwrap_or_else(beyond)
    }

    pub(super) fn name(&self, column: usize) -> Cow<'d, [u8]> {
        self.grid.name(self.places(column).new, Side::New)
    }

    /// Whether a row is recognised by this column, which is a key or else the first.
    pub(super) fn names_rows(&self, column: usize) -> bool {
        match &self.grid.keys[..] {
            [] => column == 0,
            keys => keys.contains(&self.places(column).old),
        }
    }

    /// Yields the rows that have these `changes`, and among them up to `most_others` rows that differ only in
    /// a renamed column.
    pub(super) fn changed_rows(
        &self,
        changes: &'d [Change],
        most_others: usize,
    ) -> impl Iterator<Item = ChangedRow> + use<'d> {
        let old_start = |row: &ChangedRow| row.extents.old.map(|extent| extent.start());
        let mut rows = self.differences.rows(changes).peekable();
        let others = self.differences.remarks.rows_of_renamed.iter();
        let mut others = others.take(most_others).peekable();
        std::iter::from_fn(move || {
            let Some(start) = rows.peek().map(old_start) else {
                return others.next().cloned();
            };
            if let Some(earlier) = others.next_if(|other| old_start(other) < start) {
                return Some(earlier.clone());
            }
            let mut row = rows.next()?;
            if let Some(same) = others.next_if(|other| old_start(other) == start) {
                row.columns.extend(&same.columns);
                row.columns.sort_unstable();
            }
            Some(row)
        })
    }

    /// Yields the rows that are to be shown, with their cells.
    pub(super) fn rows(&self) -> impl Iterator<Item = Row> {
        let differences = self.differences;
        let changes = differences.changes();
        let most_others = match differences.omitted() {
            [] => usize::MAX,
            _ => changes.len(),
        };
        let mut readers = Sides::from_fn(|side| self.grid.reader(side, differences.texts[side]));
        self.changed_rows(changes, most_others).map(move |row| {
            let mut cells = Sides::from_fn(|side| {
                row.extents[side].map_or(Vec::new(), |extent| readers[side].cells(extent))
            });
            let sign = match row.kind() {
                Kind::Change => Sign::Changed,
                kind => Sign::Only(kind.side()),
            };
            let beyond_header = cells.old.len().max(cells.new.len()) - self.grid.len();
            let field = |column| {
                let places = self.places(column);
                let values = Sides::from_fn(|side| cells[side].get_mut(places[side])?.take());
                let is_change = match sign {
                    Sign::Only(side) => values[side].as_ref().is_some_and(|it| !it.is_empty()),
                    _ => row.columns.binary_search(&places.old).is_ok(),
                };
                Field { values, is_change }
            };
            Row {
                sign,
                numbers: Sides::from_fn(|side| {
                    Some(differences.line_at(side, row.extents[side]?.start()))
                }),
                fields: (0..self.columns.len() + beyond_header).map(field).collect(),
            }
        })
    }
}

impl Row {
    /// Returns the first line that shows the row.
    pub(super) fn line<T>(&self, content: T) -> Line<T> {
        Line {
            sign: self.sign,
            numbers: self.numbers,
            content,
        }
    }

    /// Returns a field on one line, as `old → new` if it has changed.
    pub(super) fn cell(&self, column: usize, ignore: &Ignore) -> MarkedText {
        let field = &self.fields[column];
        if field.is_change && self.sign == Sign::Changed {
            return MarkedText::with_arrow(field.versions(ignore));
        }
        let value = field.values.new.as_ref().or(field.values.old.as_ref());
        MarkedText::new(value.map_or(&[][..], |value| value), Role::Text).into_cell()
    }
}

impl Field {
    /// Marks the two values of a changed field.
    pub(super) fn versions(&self, ignore: &Ignore) -> Sides<MarkedText> {
        let mut marked = MarkedText::pair(self.texts(), ignore);
        for side in Side::BOTH {
            match self.values[side].as_deref() {
                None => marked[side].push("(no cell)", Role::Faint),
                Some([]) => marked[side].push("\"\"", Role::Marked(side)),
                Some(_) => {}
            }
        }
        marked.map(MarkedText::into_cell)
    }

    pub(super) fn texts(&self) -> Sides<&[u8]> {
        Sides::from_fn(|side| self.values[side].as_deref().unwrap_or_default())
    }
}
