//! Lays out the changed rows of a table. They stand in a grid as far as their changes fit in one, and each of the
//! others lists its own cells.
//!
//! ```text
//!       id │ name │ price                 4 3 ~ id: 3 │ stock: 12 → 0 │ price: 0.40 → 0.45
//! 2 2 ~ 1  │ bolt │ 0.40 → 0.45                   note: Keep the [-lid-] shut when it rains.
//! 3   - 2  │ nut  │ 0.10                              → Keep the {+box+} shut when it rains.
//! ```

use std::io;

use unicode_width::UnicodeWidthStr;

use super::line::{BETWEEN_CELLS, Cell, Draw, INDENT, Line, Part, Settings, Sign};
use super::marked::{ARROW, MarkedText, Role};
use super::rows::{Row, Table};
use super::strings;
use crate::model::Sides;
use crate::render::escape::printable;
use crate::token::ignore::Ignore;

/// If the cells of an added or removed row take more lines than this with their names, they go without.
const MOST_NAMED_LINES: usize = 12;

/// Says what a column would take in a grid of some rows.
#[derive(Clone, Copy)]
struct Demand {
    width: usize,
    /// A column that is needed is never hidden to make room.
    is_needed: bool,
}

fn widen(demands: &mut [Demand], others: &[Demand]) {
    for (demand, other) in demands.iter_mut().zip(others) {
        demand.width = demand.width.max(other.width);
        demand.is_needed |= other.is_needed;
    }
}

/// Counts the columns of the screen that the needed columns of a grid take.
fn needed_width(demands: &[Demand]) -> usize {
    let needed = demands.iter().filter(|demand| demand.is_needed);
    let padded: usize = needed.map(|it| it.width + BETWEEN_CELLS.width()).sum();
    padded.saturating_sub(BETWEEN_CELLS.width())
}

struct Layout {
    /// The columns that are needed are those that the grid shows.
    demands: Vec<Demand>,
    /// Each row that is shown has a flag.
    is_in_grid: Vec<bool>,
}

pub(super) struct RowWriter<'t> {
    pub(super) table: &'t Table<'t>,
    pub(super) settings: Settings,
    pub(super) ignore: &'t Ignore,
}

impl RowWriter<'_> {
    /// Draws the grid, and then the rows that are not in it.
    pub(super) fn show(&self, draw: Draw) -> io::Result<()> {
        let layout = self.layout();
        if layout.is_in_grid.contains(&true) {
            self.grid(&layout, draw)?;
        }
        if layout.is_in_grid.contains(&false) {
            let rows = self.table.rows().zip(layout.is_in_grid);
            for (row, _) in rows.filter(|&(_, is_in_grid)| !is_in_grid) {
                self.list(&row, draw)?;
            }
        }
        Ok(())
    }

    fn width(&self, text: &MarkedText) -> usize {
        text.width(self.settings.mark_columns)
    }

    fn name(&self, column: usize) -> MarkedText {
        MarkedText::new(self.table.name(column), Role::Name).into_cell()
    }

    /// Chooses the rows of the grid. A row that is too wide by itself is never among them. If the others are
    /// too wide together, the grid has only the changed ones, which need fewer columns, or else none.
    fn layout(&self) -> Layout {
        let room = self.settings.room;
        let of_name = |column| Demand {
            width: self.width(&self.name(column)),
            is_needed: self.table.names_rows(column),
        };
        let of_names: Vec<Demand> = (0..self.table.columns.len()).map(of_name).collect();
        let mut of_all = of_names.clone();
        let mut of_changed = of_names.clone();
        let mut signs = Vec::new();
        let mut changed_rows = 0;
        for row in self.table.rows() {
            let own = self.demands(&row, &of_names);
            let fitting = own.filter(|own| needed_width(own) <= room);
            if let Some(own) = &fitting {
                widen(&mut of_all, own);
                if row.sign == Sign::Changed {
                    widen(&mut of_changed, own);
                }
            }
            changed_rows += usize::from(row.sign == Sign::Changed);
            signs.push(fitting.map(|_| row.sign));
        }
        let takes_all = needed_width(&of_all) <= room;
        let demands = if takes_all { of_all } else { of_changed };
        // A grid of a few changed rows would only take them out of the order of the others.
        let fitting = signs
            .iter()
            .filter(|&&sign| sign == Some(Sign::Changed))
            .count();
        let has_grid =
            needed_width(&demands) <= room && (changed_rows == 0 || 2 * fitting > changed_rows);
        let is_taken = |sign: Sign| has_grid && (takes_all || sign == Sign::Changed);
        Layout {
            demands: filled(demands, room),
            is_in_grid: signs
                .iter()
                .map(|sign| sign.is_some_and(is_taken))
                .collect(),
        }
    }

    /// Measures a grid of this row alone. A row with stray cells or with changed lines in a cell has none.
    fn demands(&self, row: &Row, of_names: &[Demand]) -> Option<Vec<Demand>> {
        if row.fields.len() > of_names.len() {
            return None;
        }
        let mut demands = Vec::with_capacity(of_names.len());
        for (column, field) in row.fields.iter().enumerate() {
            if field.is_change && field.texts().any(|text| strings::has_lines(text)) {
                return None;
            }
            demands.push(Demand {
                width: self.width(&row.cell(column, self.ignore)),
                is_needed: field.is_change,
            });
        }
        widen(&mut demands, of_names);
        Some(demands)
    }

    fn grid(&self, layout: &Layout, draw: Draw) -> io::Result<()> {
        let demands = &layout.demands;
        let (shown, hidden): (Vec<usize>, Vec<usize>) =
            (0..demands.len()).partition(|&column| demands[column].is_needed);
        let cells = |text_of: &dyn Fn(usize) -> MarkedText| {
            let padded = |&column: &usize| {
                let text = text_of(column);
                let padding = demands[column].width.saturating_sub(self.width(&text));
                Cell { text, padding }
            };
            shown.iter().map(padded).collect()
        };
        draw(Part::Columns(cells(&|column| self.name(column))))?;
        let rows = self.table.rows().zip(&layout.is_in_grid);
        for (row, _) in rows.filter(|&(_, &is_in_grid)| is_in_grid) {
            draw(Part::Row(
                row.line(cells(&|column| row.cell(column, self.ignore))),
            ))?;
        }
        self.about_hidden(&hidden)
            .map_or(Ok(()), |sentence| draw(Part::Sentence(sentence)))
    }

    /// Names as many of the `hidden` columns as fit on one line, and counts the others.
    fn about_hidden(&self, hidden: &[usize]) -> Option<String> {
        let mut names = hidden
            .iter()
            .map(|&column| printable(&self.table.name(column)));
        let mut sentence = format!("columns that do not fit: {}", names.next()?);
        while let Some(name) = names.next() {
            let rest = format!(" and {} more", names.len() + 1);
            if sentence.width() + ", ".len() + name.width() + rest.len() > self.settings.room {
                return Some(sentence + &rest);
            }
            sentence += &format!(", {name}");
        }
        Some(sentence)
    }

    /// Draws a row as a list of the cells that name it and of those that changed. A changed cell that is too
    /// long for that comes last, with its versions above each other.
    fn list(&self, row: &Row, draw: Draw) -> io::Result<()> {
        let cell = |column| row.cell(column, self.ignore);
        let named_cell = |&column: &usize| self.label(column).and(cell(column));
        let is_long = |&column: &usize| {
            let field = &row.fields[column];
            let is_too_wide = || self.width(&named_cell(&column)) > self.room_in_list();
            field.is_change
                && (field.texts().any(|text| strings::has_lines(text))
                    || (row.sign == Sign::Changed && is_too_wide()))
        };
        let (long, short): (Vec<usize>, Vec<usize>) = (0..row.fields.len()).partition(is_long);
        let (naming, others): (Vec<usize>, Vec<usize>) =
            (short.into_iter()).partition(|&column| self.table.names_rows(column));
        let changed = others.iter().filter(|&&it| row.fields[it].is_change);
        let mut lines = self.run_on(naming.iter().chain(changed).map(named_cell));
        if row.sign != Sign::Changed && lines.len() > MOST_NAMED_LINES {
            // The empty cells are shown too, since only its place now tells a cell's column.
            let bare_cells = others.into_iter().map(cell);
            lines = self.run_on(naming.iter().map(named_cell).chain(bare_cells));
        }
        let mut lines = lines.into_iter();
        draw(Part::Line(row.line(lines.next().unwrap_or_default())))?;
        let further = lines.map(|content| unnumbered(row, content));
        let of_long = long.into_iter().flat_map(|it| self.long_field(row, it));
        let mut below = further.chain(of_long);
        below.try_for_each(|line| draw(Part::Line(line.indented(INDENT))))
    }

    fn room_in_list(&self) -> usize {
        self.settings.room.saturating_sub(INDENT)
    }

    /// Puts as many `cells` on each line as fit.
    fn run_on(&self, cells: impl Iterator<Item = MarkedText>) -> Vec<MarkedText> {
        let mut lines: Vec<MarkedText> = Vec::new();
        let mut used = 0;
        for cell in cells {
            let width = self.width(&cell);
            used += BETWEEN_CELLS.width() + width;
            if let Some(mut line) = lines.pop_if(|_| used <= self.room_in_list()) {
                line.push(BETWEEN_CELLS, Role::Faint);
                lines.push(line.and(cell));
            } else {
                lines.push(cell);
                used = width;
            }
        }
        lines
    }

    fn label(&self, column: usize) -> MarkedText {
        self.name(column).and(MarkedText::new(": ", Role::Name))
    }

    fn long_field(&self, row: &Row, column: usize) -> Vec<Line<MarkedText>> {
        let field = &row.fields[column];
        let texts = field.texts();
        if !texts.any(|text| strings::has_lines(text)) {
            let Sides { old, new } = field.versions(self.ignore);
            let label = self.label(column);
            let arrow = format!("{ARROW:>0$}", self.width(&label));
            let versions = [label.and(old), MarkedText::new(arrow, Role::Faint).and(new)];
            return versions.map(|content| unnumbered(row, content)).into();
        }
        let no_numbers = Sides::both(None);
        let lines = strings::changed_lines(texts, no_numbers, self.ignore, self.settings.context);
        let lines = lines.into_iter().map(|line| line.indented(INDENT));
        let name = self.name(column).and(MarkedText::new(":", Role::Name));
        std::iter::once(unnumbered(row, name))
            .chain(lines)
            .collect()
    }
}

/// Returns a further line of a row. Only the first line of a changed row has its sign.
fn unnumbered(row: &Row, content: MarkedText) -> Line<MarkedText> {
    Line {
        sign: if row.sign == Sign::Changed {
            Sign::Unchanged
        } else {
            row.sign
        },
        numbers: Sides::both(None),
        content,
    }
}

/// Adds to the needed columns as many others as fit in `room`, from the left.
fn filled(mut demands: Vec<Demand>, room: usize) -> Vec<Demand> {
    let mut width = needed_width(&demands);
    for demand in demands.iter_mut().filter(|demand| !demand.is_needed) {
        let wider = width + BETWEEN_CELLS.width() + demand.width;
        if wider <= room {
            width = wider;
            demand.is_needed = true;
        }
    }
    demands
}
