//! Reads two tables, finds the columns that the rules name, and has the changes listed.

use super::cells::{Layout, Reader};
use super::rows::Rows;
use super::treatments::{Treatments, key_column};
use super::{changes, weight};
use crate::model::{Side, Sides};
use crate::structure::differences::{Differences, Form};
use crate::structure::fault::Fault;
use crate::structure::grid::{Grid, Table};
use crate::structure::outcome::{Outcome, SeenFields, Unmatched};
use crate::structure::rules::{Rules, Source};
use crate::structure::wording::Wording;
use crate::token::ignore::Ignore;

/// Reads two tables, finds the columns that the rules name, and lists the changes. Each source must be CSV or
/// TSV.
pub(crate) fn compare<'a>(sources: Sides<Source<'a>>, rules: &Rules) -> Result<Outcome<'a>, Fault> {
    let texts = sources.map(Source::text_or_nothing);
    let read = |side, source| {
        Table::read(source, &rules.table, side).map_err(|flaw| flaw.locate(side, texts[side]))
    };
    let tables = rules
        .for_both(sources, texts.map(<[u8]>::len), read)
        .transpose()?;
    let ignored = rules.ignored_in_values();
    let ignored_in_keys = rules.ignored_in_keys();
    let readers = tables.as_ref().map(|table| Reader {
        table,
        record: table.record(),
        wording: Wording::new(&ignored),
        key_wording: Wording::new(&ignored_in_keys),
    });
    let strictest_first = [&Ignore::default(), &ignored_in_keys, &ignored];
    let mut grid = Grid::new(tables.as_ref(), &strictest_first);
    let mut seen_fields = SeenFields::new(rules);
    let one_sided_keys = find_keys(&mut grid, tables.as_ref(), rules, &mut seen_fields);
    let most_rows = tables.old.row_count().max(tables.new.row_count());
    let treatments = Treatments::new(&grid, most_rows, rules, &mut seen_fields);
    let mut ledger = changes::record(Rows {
        readers,
        layout: Layout {
            grid: &grid,
            treatments: &treatments,
        },
        is_one_layout: grid.is_one_layout(),
        rules,
    });
    let names = || {
        (0..grid.len())
            .map(|column| grid.name(column, Side::Old).into_owned())
            .collect()
    };
    let mut unmatched = seen_fields.unmatched(rules, names);
    unmatched.extend(one_sided_keys);
    let mut size = 0;
    if rules.weighs_changes {
        let weights = weight::measure(tables.as_ref(), &grid, &ledger.changes);
        ledger.extra_weight = weights.of_changes - ledger.changes.len();
        size = weights.of_larger_table;
    }
    Ok(Outcome {
        differences: Differences::new(texts, Form::Table(grid), ledger),
        size,
        unmatched,
    })
}

/// Fills in the grid's keys. It gives the keys that cannot serve, since one of two tables lacks them.
fn find_keys(
    grid: &mut Grid,
    tables: Sides<&Table>,
    rules: &Rules,
    seen_fields: &mut SeenFields,
) -> Vec<Unmatched> {
    let mut one_sided = Vec::new();
    for (index, key) in rules.keys.iter().enumerate() {
        let Some(column) = key_column(grid, key) else {
            continue;
        };
        seen_fields.note_key(index);
        match grid.only_on(column) {
            Some(side) if tables[side.other()].width > 0 => one_sided.push(Unmatched {
                field: rules.fields.len() + index,
                only_on: Some(side),
                ..Unmatched::default()
            }),
            _ => grid.keys.push(column),
        }
    }
    one_sided
}
