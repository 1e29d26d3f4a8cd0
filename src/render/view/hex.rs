//! Draws binary files as rows of hex and text.
//!
//! ```text
//! ⋯ 2992 equal bytes ⋯
//! 0bb0      - 5f 11 02        c7 9e   _.. ..
//!      0bb0 + 5f 11 02 {+aa+} c7 9e   _.....
//! 0bb5 0bb6   00 00 41 42 43 44       ..ABCD
//! ```

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::page::{DIVIDER, Page};
use super::paint::{BRACKETS, bracket_columns};
use super::settings::View;
use super::theme::{LineStyles, Styles};
use crate::model::Side;
use crate::render::data::list;
use crate::render::display::hex::{self, Block, Row, Run, Shape, USUAL_CELLS, hex_columns};
use crate::report::ByteChanges;

/// Brackets take room, so without colour a row has at most this many marks.
const MOST_BRACKETED_MARKS: usize = 2;
/// Two columns give way to one rather than have rows of fewer cells than this.
const FEWEST_CELLS_IN_TWO_COLUMNS: usize = 4;

impl View {
    /// Writes the changes, without a header.
    pub(crate) fn write_hex(&self, out: &mut dyn Write, changes: &ByteChanges) -> io::Result<()> {
        let styles = self.styles();
        let page = Page::new(self, &styles, out);
        let mut writer = HexWriter {
            layout: Layout::fitting(self, &styles, changes),
            page,
            styles: &styles,
            width: self.width,
        };
        hex::for_each_block(changes, writer.layout.shape, &mut |block| match block {
            Block::Remark(remark) => writer.remark(&remark),
            Block::Rows(rows) if writer.layout.has_two_columns => writer.in_two_columns(rows),
            Block::Rows(rows) => writer.in_one_column(rows),
        })?;
        writer.page.flush()
    }
}

#[derive(Clone, Copy)]
struct Layout {
    shape: Shape,
    has_two_columns: bool,
    digits: usize,
    /// A mark adds this many columns to its bytes.
    brackets: usize,
}

impl Layout {
    /// Returns the first layout that fits the width, with the longest rows first.
    fn fitting(view: &View, styles: &Styles, changes: &ByteChanges) -> Self {
        let brackets = bracket_columns(styles);
        let layout = |has_two_columns, cells: usize, marks: usize| Self {
            shape: Shape {
                cells,
                most_marks: if brackets == 0 {
                    cells
                } else {
                    marks.min(cells.div_ceil(2))
                },
                context: view.context,
            },
            has_two_columns,
            digits: hex::offset_digits(changes),
            brackets,
        };
        let is_one_sided = changes.texts.any(|text| text.is_empty());
        let wants_two = view.is_side_by_side() && !is_one_sided;
        for (has_two_columns, fewest_cells) in
            [(wants_two, FEWEST_CELLS_IN_TWO_COLUMNS), (false, 1)]
        {
            for power in (fewest_cells.ilog2()..=USUAL_CELLS.ilog2()).rev() {
                for marks in (1..=MOST_BRACKETED_MARKS).rev() {
                    let layout = layout(has_two_columns, 1 << power, marks);
                    if view.width.is_none_or(|width| layout.width() <= width) {
                        return layout;
                    }
                }
            }
        }
        layout(false, 1, 1)
    }

    fn width(&self) -> usize {
        match self.has_two_columns {
            true => Side::BOTH.len() * self.pane_width(1) + DIVIDER.width(),
            false => self.pane_width(Side::BOTH.len()),
        }
    }

    /// Returns the columns of a row that has this many `offsets`.
    fn pane_width(&self, offsets: usize) -> usize {
        offsets * (self.digits + 1) + "+ ".len() + self.text_start() + self.shape.cells
    }

    /// Returns the columns from the start of the hex to the start of the text.
    fn text_start(&self) -> usize {
        hex_columns(self.shape.cells) + self.shape.most_marks * self.brackets + 1
    }
}

struct HexWriter<'p> {
    page: Page<'p>,
    styles: &'p Styles<'p>,
    layout: Layout,
    width: Option<usize>,
}

impl HexWriter<'_> {
    /// Writes a remark, which wraps between its words.
    fn remark(&mut self, remark: &str) -> io::Result<()> {
        let mut row = String::from("⋯");
        for word in remark.split(' ').chain(["⋯"]) {
            if self
                .width
                .is_some_and(|width| row.width() + word.width() >= width)
            {
                self.page.put(&row, &self.styles.faint);
                self.page.end_row()?;
                row = " ".into();
            }
            row = format!("{row} {word}");
        }
        self.page.put(&row, &self.styles.faint);
        self.page.end_row()
    }

    fn in_one_column(&mut self, rows: &[Row]) -> io::Result<()> {
        for (row, changed_side) in hex::in_one_column(rows) {
            let has_offset = |side| changed_side.is_none_or(|changed| changed == side);
            let offsets = Side::BOTH.map(|side| has_offset(side).then_some(row.offsets[side]));
            self.pane(row, changed_side.unwrap_or(Side::New), &offsets);
            self.page.end_row()?;
        }
        Ok(())
    }

    fn in_two_columns(&mut self, rows: &[Row]) -> io::Result<()> {
        for row in rows {
            let free_columns = match row.has_bytes(Side::Old) {
                true => self.pane(row, Side::Old, &[Some(row.offsets.old)]),
                false => self.layout.pane_width(1),
            };
            self.page.spaces(free_columns);
            self.page.put(DIVIDER, &self.styles.faint);
            if row.has_bytes(Side::New) {
                self.pane(row, Side::New, &[Some(row.offsets.new)]);
            }
            self.page.end_row()?;
        }
        Ok(())
    }

    /// Writes one side of a row after its gutter, and returns the columns of the pane that are left.
    fn pane(&mut self, row: &Row, side: Side, offsets: &[Option<usize>]) -> usize {
        let (styles, sign) = match row.marks() {
            0 => (&self.styles.same, " "),
            _ => (&self.styles.changed[side], list::sign(side)),
        };
        let digits = self.layout.digits;
        let mut gutter = String::new();
        for offset in offsets {
            let offset = offset.map(|offset| format!("{offset:0digits$x}"));
            gutter += &format!("{:digits$} ", offset.unwrap_or_default());
        }
        self.page.put(&format!("{gutter}{sign} "), &styles.gutter());

        // Blanks are written only once something follows them, so that no row ends in any.
        let mut pen = Pen {
            page: &mut self.page,
            styles,
            written: 0,
        };
        let mut column = 0;
        for run in &row.runs {
            let brackets = if run.is_changed {
                self.layout.brackets
            } else {
                0
            };
            let hex = match run.hex(side) {
                hex if hex.is_empty() || brackets == 0 => hex,
                hex => [BRACKETS[side].open, &hex, BRACKETS[side].close].concat(),
            };
            pen.write_at(column, &hex, run);
            column += hex_columns(run.cells()) + brackets;
        }
        column = self.layout.text_start();
        for run in &row.runs {
            pen.write_at(column, &run.text(side), run);
            column += run.cells();
        }
        let end = self.layout.text_start() + self.layout.shape.cells;
        if !styles.background.is_plain() {
            pen.pad_to(end);
        }
        end - pen.written
    }
}

/// Writes the pieces of one row at their columns.
struct Pen<'w, 'p> {
    page: &'w mut Page<'p>,
    styles: &'p LineStyles<'p>,
    written: usize,
}

impl Pen<'_, '_> {
    /// Writes printable ASCII that stands for `run`.
    fn write_at(&mut self, column: usize, text: &str, run: &Run) {
        if text.is_empty() {
            return;
        }
        self.pad_to(column);
        let style = match run.is_changed {
            true => self.styles.marked_text(),
            false => self.styles.text(),
        };
        self.page.put(text, &style);
        self.written += text.len();
    }

    fn pad_to(&mut self, column: usize) {
        if column > self.written {
            let blanks = " ".repeat(column - self.written);
            self.page.put(&blanks, &self.styles.background);
            self.written = column;
        }
    }
}
