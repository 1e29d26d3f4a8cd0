//! What the rules say of each column, worked out once and not for each cell.

use crate::model::{Side, Sides};
use crate::structure::field::{Field, Step, Treatment};
use crate::structure::grid::Grid;
use crate::structure::outcome::SeenFields;
use crate::structure::pairing::Item;
use crate::structure::rules::Rules;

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
        rules: &Rules,
        seen_fields: &mut SeenFields,
    ) -> Self {
        let usual = RowTreatment::new(Step::OtherIndex, grid, rules, seen_fields);
        let named = rules
            .fields
            .iter()
            .filter_map(|rule| rule.field.first_index());
        let mut special = Vec::new();
        for row in named.filter(|&row| row < rows) {
            special.push((
                row as Item,
                RowTreatment::new(Step::Index(row), grid, rules, seen_fields),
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
    fn new(row: Step, grid: &Grid, rules: &Rules, seen_fields: &mut SeenFields) -> Self {
        let scope = rules
            .root_scope()
            .enter_noting(row, |rule| seen_fields.note_rule(rule));
        let mut columns = Vec::new();
        for column in 0..grid.len() {
            // Under -i the two sides may spell a name differently, and a field may be named in either way.
            let mut treatment = None;
            for name in Sides::from_fn(|side| grid.name(column, side)) {
                let mut is_named = false;
                let inner = scope.enter_noting(Step::Name(&name), |rule| {
                    seen_fields.note_rule(rule);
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
