//! Reads two tables, finds the columns that the rules name, and has the changes listed.

use super::cells::{Layout, Reader};
use super::changes;
use super::rows::Rows;
use super::treatments::{Treatments, key_column};
use crate::model::{Side, Sides};
use crate::structure::differences::{Differences, Form};
use crate::structure::fault::Fault;
use crate::structure::grid::{Grid, Table};
use crate::structure::outcome::{Outcome, Sightings, Unmatched};
use crate::structure::rules::{Rules, Source};
use crate::structure::wording::Wording;

/// Each source must be CSV or TSV.
pub(crate) fn compare<'a>(sources: Sides<Source<'a>>, rules: &Rules) -> Result<Outcome<'a>, Fault> {
    let texts = sources.map(Source::text_or_nothing);
    let read = |side, source| {
        Table::read(source, &rules.table, side).map_err(|flaw| flaw.locate(side, texts[side]))
    };
    let tables = rules
        .for_both(sources, texts.map(<[u8]>::len), read)
        .transpose()?;
    let ignored = rules.ignored_in_values();
    let mut readers = tables.as_ref().map(|table| Reader {
        table,
        record: table.record(),
        wording: Wording::new(&ignored),
    });
    let mut grid = Grid::new(tables.as_ref(), &mut readers.old.wording);
    let mut sightings = Sightings::new(rules);
    let one_sided_keys = find_keys(&mut grid, tables.as_ref(), rules, &mut sightings);
    let most_rows = tables.old.row_count().max(tables.new.row_count());
    let treatments = Treatments::new(&grid, most_rows, rules, &mut sightings);
    let ledger = changes::record(Rows {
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
    let mut unmatched = sightings.unmatched(rules, names);
    unmatched.extend(one_sided_keys);
    let cells = tables.as_ref().map(|table| table.row_count() * table.width);
    Ok(Outcome {
        differences: Differences::new(texts, Form::Table(grid), ledger),
        size: cells.old.max(cells.new),
        unmatched,
    })
}

/// Fills in the grid's keys. Gives those that cannot serve, since one of two tables lacks them.
fn find_keys(
    grid: &mut Grid,
    tables: Sides<&Table>,
    rules: &Rules,
    sightings: &mut Sightings,
) -> Vec<Unmatched> {
    let mut one_sided = Vec::new();
    for (index, key) in rules.keys.iter().enumerate() {
        let Some(column) = key_column(grid, key) else {
            continue;
        };
        sightings.note_key(index);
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
