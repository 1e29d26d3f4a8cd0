//! Shows the changes of a table: a summary, the columns that came, went or were renamed, and then the rows.

use std::cell::OnceCell;
use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::io;

use unicode_width::UnicodeWidthStr;

use super::layout::RowWriter;
use super::line::{Draw, Line, Part, Settings, Sign};
use super::marked::{MarkedText, Role};
use super::rows::Table;
use super::summary::Tally;
use crate::model::{Side, Sides};
use crate::render::data::list;
use crate::render::escape::printable;
use crate::structure::{Change, Differences, Grid};

/// A column that is added or removed is shown with this many of its values.
const EXAMPLES: usize = 3;
/// A longer value does not serve as an example.
const LONGEST_EXAMPLE: usize = 40;

pub(super) fn show(
    differences: &Differences,
    grid: &Grid,
    settings: Settings,
    draw: Draw,
) -> io::Result<()> {
    let table = Table::new(differences, grid);
    for sentence in summary(&table, settings.room) {
        draw(Part::Sentence(sentence))?;
    }
    show_columns(&table, draw)?;
    let writer = RowWriter {
        table: &table,
        settings,
        ignore: &differences.remarks.ignored,
    };
    writer.show(draw)
}

/// Counts the rows and the columns, and then the changed cells of each column.
fn summary(table: &Table, room: usize) -> Vec<String> {
    let changes = table.differences.all_changes();
    let mut rows = Tally::default();
    let mut cells: BTreeMap<usize, usize> = BTreeMap::new();
    for row in table.changed_rows(changes, usize::MAX) {
        rows.add(row.kind());
        for place in row.columns {
            *cells.entry(place).or_default() += 1;
        }
    }
    let columns = Tally::of(lone_columns(table, changes).map(|(change, _)| change.kind));
    let counts = [rows.sentence("row"), columns.sentence("column")];
    let counts: Vec<String> = counts.into_iter().flatten().collect();

    let mut cells = Vec::from_iter(cells);
    cells.sort_by_key(|&(_, count)| Reverse(count));
    let renamed = &table.differences.remarks.renamed_columns;
    let with_name = |&(place, count): &(usize, usize)| {
        let renamed = renamed.iter().find(|places| places.old == place);
        let name = table
            .grid
            .name(renamed.map_or(place, |it| it.new), Side::New);
        format!("{} ({count})", printable(&name))
    };
    let mut lines = Vec::from_iter((!counts.is_empty()).then(|| counts.join("; ")));
    // The list is broken only between columns, whose names may have spaces.
    for (index, entry) in cells.iter().map(with_name).enumerate() {
        match lines.last_mut().filter(|_| index > 0) {
            None => lines.push(format!("changes by column: {entry}")),
            Some(line) if line.width() + ", ,".len() + entry.width() <= room => {
                *line += &format!(", {entry}");
            }
            Some(line) => {
                line.push(',');
                lines.push(format!("  {entry}"));
            }
        }
    }
    lines
}

/// Yields the `changes` that add or remove a column which was not renamed, each with its place.
fn lone_columns<'c>(
    table: &Table,
    changes: &'c [Change],
) -> impl Iterator<Item = (&'c Change, usize)> {
    let renamed = &table.differences.remarks.renamed_columns;
    let columns = changes
        .iter()
        .map_while(|it| Some((it, table.differences.column(it)?)));
    columns.filter(|(change, place)| !renamed.iter().any(|it| it[change.kind.side()] == *place))
}

/// Gives a line to each column that is renamed, added, removed or moved.
fn show_columns(table: &Table, draw: Draw) -> io::Result<()> {
    let Table {
        differences, grid, ..
    } = *table;
    let name = |place, side, role| MarkedText::new(grid.name(place, side), role).into_cell();
    for places in &differences.remarks.renamed_columns {
        let names = Sides::from_fn(|side| name(places[side], side, Role::Marked(side)));
        let words = MarkedText::new("column renamed: ", Role::Text);
        draw(Part::Line(Line {
            sign: Sign::Changed,
            numbers: Sides::both(None),
            content: words.and(MarkedText::with_arrow(names)),
        }))?;
    }
    let first_rows = Sides::from_fn(|_| OnceCell::new());
    for (change, place) in lone_columns(table, differences.changes()) {
        let side = change.kind.side();
        let rows: &Vec<_> = first_rows[side].get_or_init(|| {
            let mut reader = grid.reader(side, differences.texts[side]);
            grid.first_rows(side)
                .iter()
                .map(|&row| reader.cells(row))
                .collect()
        });
        let words = Sides::new("column removed: ", "column added: ")[side];
        let mut content = MarkedText::new(words, Role::Text).and(name(place, side, Role::Text));
        content.push(examples(rows, place), Role::Faint);
        draw(Part::Line(Line::only_on(side, None, content)))?;
    }
    list::moved_columns(differences).try_for_each(|remark| draw(Part::Sentence(remark)))
}

/// Returns the first few values that `rows` have in a column, as the end of a sentence.
fn examples(rows: &[Vec<Option<Vec<u8>>>], place: usize) -> String {
    let mut examples: Vec<String> = Vec::new();
    for value in rows.iter().filter_map(|row| row[place].as_deref()) {
        let example = printable(value);
        if examples.len() == EXAMPLES {
            break;
        } else if (1..=LONGEST_EXAMPLE).contains(&example.width()) && !examples.contains(&example) {
            examples.push(example);
        }
    }
    match examples.is_empty() {
        true => String::new(),
        false => format!(", with values such as {}", examples.join(", ")),
    }
}
