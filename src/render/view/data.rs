//! Draws the view of data, as paths with their values or as a table with its changed cells marked.
//!
//! ```text
//!  4    - /items/1/n: 2                 id │ name  │ price
//!     4 + /items/1/n: 3          3    - 2  │ bolt  │ 0.40
//!                                   2 + 2  │ bolt  │ 0.45
//! ```

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::canvas::Canvas;
use super::page::{Frame, Page};
use super::paint::{bracket_columns, bracketed};
use super::settings::View;
use super::theme::Styles;
use crate::model::{Side, Sides};
use crate::render::data::list;
use crate::render::data::marked::{self, MarkedChange, MarkedText};
use crate::render::escape::printable;
use crate::render::style::Style;
use crate::structure::{Differences, Form, Grid};

const BETWEEN_CELLS: &str = " │ ";
/// A column is padded to at most this width. A longer cell pushes the rest of its row along.
const WIDEST_COLUMN: usize = 40;
/// A changed cell that is empty is shown as this, so that its mark can be seen.
const EMPTY: &[u8] = b"\"\"";

impl View {
    /// Writes the changes, without a header.
    pub(crate) fn write_data(
        &self,
        out: &mut dyn Write,
        differences: &Differences,
    ) -> io::Result<()> {
        let styles = self.styles();
        let mut page = Page::new(self, &styles, out);
        let last_lines = Sides::from_fn(|side| differences.last_line(side));
        page.fit_numbers_to(last_lines.old.max(last_lines.new));
        let mut writer = DataWriter {
            canvas: page.full_canvas(),
            page,
            styles: &styles,
        };
        if let Form::Table(grid) = &differences.form {
            writer.table(differences, grid)?;
        } else {
            for entry in MarkedChange::all(differences) {
                writer.entry(&entry)?;
            }
        }
        writer.page.flush()
    }
}

struct DataWriter<'p> {
    page: Page<'p>,
    canvas: Canvas<'p>,
    styles: &'p Styles<'p>,
}

/// Describes a column of the table that is shown.
struct ShownColumn {
    place: usize,
    name: String,
    width: usize,
    /// A column that is needed is never hidden to make room.
    is_needed: bool,
}

impl<'p> DataWriter<'p> {
    fn entry(&mut self, entry: &MarkedChange) -> io::Result<()> {
        for side in Side::BOTH {
            let Some(value) = &entry.values[side] else {
                continue;
            };
            if let Some(place) = &entry.place {
                let line_styles = &self.styles.changed[side];
                self.words(
                    &format!("{place}: "),
                    self.styles.on(line_styles.background, self.styles.heading),
                );
            }
            for (number, line) in (value.first_line..).zip(&value.lines) {
                self.marked(line, side);
                self.end_line(Some(side), Some(number))?;
            }
        }
        Ok(())
    }

    /// Draws the remarks on whole columns, then the names of the columns, and then the changed
    /// rows.
    fn table(&mut self, differences: &Differences, grid: &Grid) -> io::Result<()> {
        for (side, remark) in marked::column_remarks(differences, grid) {
            self.words(
                &remark,
                side.map_or(self.styles.faint, |side| self.styles.changed[side].text()),
            );
            self.end_line(side, None)?;
        }
        let mut columns = self.measure(differences, grid);
        if columns.is_empty() {
            return Ok(());
        }
        let hidden = hide_to_fit(&mut columns, self.canvas.width());
        for (index, column) in columns.iter().enumerate() {
            self.words(&column.name, self.styles.header);
            self.end_cell(&columns, index, column.name.width(), Style::PLAIN);
        }
        self.end_line(None, None)?;
        for row in marked::rows(differences, grid) {
            // One row with stray cells must not make all the others as long.
            let columns = &columns[..columns.partition_point(|it| it.place < row.cells.len())];
            for (index, column) in columns.iter().enumerate() {
                let cell = &row.cells[column.place];
                self.marked(cell, row.side);
                self.end_cell(
                    columns,
                    index,
                    self.width(cell),
                    self.styles.changed[row.side].background,
                );
            }
            self.end_line(Some(row.side), Some(row.line))?;
        }
        if !hidden.is_empty() {
            self.words(
                &format!("columns that do not fit: {}", hidden.join(", ")),
                self.styles.faint,
            );
            self.end_line(None, None)?;
        }
        Ok(())
    }

    /// Returns every column that the changed rows have, with its width.
    fn measure(&self, differences: &Differences, grid: &Grid) -> Vec<ShownColumn> {
        let mut columns: Vec<ShownColumn> = Vec::new();
        for row in marked::rows(differences, grid) {
            for place in columns.len()..row.cells.len() {
                let name = printable(&grid.name(place, Side::New));
                columns.push(ShownColumn {
                    place,
                    width: name.width().min(WIDEST_COLUMN),
                    name,
                    // A row is recognised by its keys, or else by its first cell.
                    is_needed: grid.keys.contains(&place) || (place == 0 && grid.keys.is_empty()),
                });
            }
            for (column, cell) in columns.iter_mut().zip(&row.cells) {
                column.width = column.width.max(self.width(cell).min(WIDEST_COLUMN));
                column.is_needed |= cell.has_marks() || (row.is_lone && !cell.text.is_empty());
            }
        }
        columns
    }

    /// Returns the columns that [`Self::marked`] takes.
    fn width(&self, cell: &MarkedText) -> usize {
        let brackets = bracket_columns(self.styles);
        let width = |(piece, is_marked)| match is_marked {
            true => printable(or_empty(piece)).width() + brackets,
            false => printable(piece).width(),
        };
        cell.pieces().into_iter().map(width).sum()
    }

    fn marked(&mut self, text: &MarkedText, side: Side) {
        let line_styles = &self.styles.changed[side];
        for (piece, is_marked) in text.pieces() {
            if !is_marked {
                self.canvas
                    .text(piece, &line_styles.text(), &line_styles.marked_text());
            } else if self.styles.has_colour() {
                self.canvas
                    .marked_text(or_empty(piece), &line_styles.marked_text());
            } else {
                self.canvas
                    .marked_text(&bracketed(or_empty(piece), side), &Style::PLAIN);
            }
        }
    }

    fn words(&mut self, words: &str, style: Style<'p>) {
        self.canvas.text(words.as_bytes(), &style, &style);
    }

    /// Pads a cell that took `width` columns, unless it is the last.
    fn end_cell(
        &mut self,
        columns: &[ShownColumn],
        index: usize,
        width: usize,
        background: Style<'p>,
    ) {
        if index + 1 < columns.len() {
            let padding = " ".repeat(columns[index].width.saturating_sub(width));
            self.words(
                &(padding + BETWEEN_CELLS),
                self.styles.on(background, self.styles.faint),
            );
        }
    }

    /// Puts the canvas on the page, as a line of `side` or else as a remark.
    fn end_line(&mut self, side: Option<Side>, number: Option<usize>) -> io::Result<()> {
        let mut frame = Frame::of_remark(self.styles);
        let mut numbers = Sides::both(None);
        if let Some(side) = side {
            let line_styles = &self.styles.changed[side];
            frame = Frame::without_background(line_styles.gutter(), list::sign(side));
            frame.background = line_styles.background;
            numbers[side] = number;
        }
        self.canvas.end_row();
        self.page.full_rows(&self.canvas, &frame, numbers)?;
        self.canvas.clear();
        Ok(())
    }
}

fn or_empty(marked: &[u8]) -> &[u8] {
    if marked.is_empty() { EMPTY } else { marked }
}

/// Takes out the columns that are not needed, from the right, until the rest fit in `room`. Returns
/// their names.
fn hide_to_fit(columns: &mut Vec<ShownColumn>, room: usize) -> Vec<String> {
    let padded = |column: &ShownColumn| column.width + BETWEEN_CELLS.width();
    let mut width = columns.iter().map(padded).sum::<usize>() - BETWEEN_CELLS.width();
    let mut hidden = Vec::new();
    for index in (0..columns.len()).rev() {
        if width > room && !columns[index].is_needed {
            let column = columns.remove(index);
            width -= padded(&column);
            hidden.push(column.name);
        }
    }
    hidden.reverse();
    hidden
}
