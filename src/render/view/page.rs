//! Writes what all layouts share, which is rows with their gutters.
//!
//! ```text
//!  9  9   let unit = metre;
//! 10    - let wall = stone;
//! └──┬───┘└───────┬─────────────┘
//! gutter    a row of a canvas
//! ```

use std::io::{self, Write};

use bstr::ByteSlice;
use unicode_width::UnicodeWidthStr;

use super::canvas::{Canvas, CanvasRow, NARROWEST};
use super::settings::View;
use super::theme::Styles;
use crate::compare::indented;
use crate::model::{Edit, Side, Sides};
use crate::render::display::{Kind, Line, Shift, TabUse, USUAL_TAB_SIZE};
use crate::render::style::Style;
use crate::report::Excerpt;

/// Rows are gathered until they have this many bytes, as the writer may have no buffer.
const CHUNK: usize = 32 << 10;
/// Gutters take about this many columns of a row. Their true width depends on a file's length, and
/// would give the files of one commit different tab sizes.
const USUAL_GUTTERS: usize = 10;
/// Text that wraps in fewer columns than this is hard to follow.
const READABLE_COLUMN: usize = 40;
/// This fills the rest of a row with the background, without blanks that would be copied.
const ERASE_TO_END: &[u8] = b"\x1b[K";
/// This stands between two columns.
pub(super) const DIVIDER: &str = "│";

/// A frame says how the rows of a line look, apart from its text.
#[derive(Clone, Copy)]
pub(super) struct Frame<'s> {
    pub(super) gutter: Style<'s>,
    /// The sign stands between the numbers and the text.
    pub(super) sign: &'s str,
    /// This background fills the rest of the row.
    pub(super) background: Style<'s>,
}

impl<'s> Frame<'s> {
    pub(super) fn of_line(styles: &Styles<'s>, line: &Line<'s>) -> Self {
        let line_styles = styles.line_styles(line);
        let sign = match (line.kind, line.side) {
            _ if !line.signs.is_empty() => line.signs,
            (Kind::Same, _) => " ",
            (Kind::Reindented(Shift::Deeper), _) => "»",
            (Kind::Reindented(Shift::Shallower), _) => "«",
            (Kind::Reindented(Shift::Level) | Kind::Reflowed, _) => "≈",
            (Kind::Repunctuated, _) => "~",
            (Kind::Moved, Side::Old) => "<",
            (Kind::Moved, Side::New) => ">",
            (Kind::Whole | Kind::Edited, Side::Old) => "-",
            (Kind::Whole | Kind::Edited, Side::New) => "+",
        };
        Self {
            gutter: line_styles.gutter(),
            sign,
            background: line_styles.background,
        }
    }

    pub(super) fn without_background(gutter: Style<'s>, sign: &'static str) -> Self {
        Self {
            gutter,
            sign,
            background: Style::PLAIN,
        }
    }

    /// Returns the frame for a row that is no line of either text.
    pub(super) fn of_remark(styles: &Styles<'s>) -> Self {
        Self::without_background(styles.faint, " ")
    }
}

/// A page collects the output for one file.
pub(super) struct Page<'p> {
    pub(super) view: &'p View,
    pub(super) styles: &'p Styles<'p>,
    /// A line number takes this many columns.
    digits: usize,
    /// The signs of a line take this many columns.
    pub(super) sign_count: usize,
    tab_size: usize,
    pub(super) has_two_columns: bool,
    out: &'p mut dyn Write,
    pending: Vec<u8>,
}

impl<'p> Page<'p> {
    pub(super) fn new(view: &'p View, styles: &'p Styles<'p>, out: &'p mut dyn Write) -> Self {
        Self {
            view,
            styles,
            digits: 1,
            sign_count: 1,
            tab_size: view.tab_size.unwrap_or(USUAL_TAB_SIZE),
            has_two_columns: view.is_side_by_side(),
            out,
            pending: Vec::new(),
        }
    }

    /// Widens the gutters for numbers up to `last_line`. It must come before any canvas is made.
    pub(super) fn fit_numbers_to(&mut self, last_line: usize) {
        self.digits = last_line.max(1).ilog10() as usize + 1;
    }

    /// Picks the tab stops, unless the user has. It must come before any canvas is made.
    pub(super) fn fit_tabs_to(&mut self, tab_use: TabUse) {
        let (None, Some(width), true) = (self.view.tab_size, self.view.width, self.view.has_gutter)
        else {
            return;
        };
        let panes = if self.view.is_side_by_side() { 2 } else { 1 };
        self.tab_size = tab_use.size_for(width.saturating_sub(USUAL_GUTTERS) / panes);
    }

    /// Gives up two columns if they are narrow, and most of the changed lines of `excerpts` would
    /// wrap in them. It must come after the numbers and the tab stops.
    pub(super) fn fit_columns_to(&mut self, excerpts: &[Excerpt]) {
        let room = self.half_canvas().width();
        if !self.has_two_columns || room >= READABLE_COLUMN {
            return;
        }
        let changed_texts = excerpts.iter().flat_map(|excerpt| {
            let spans = excerpt.edits.iter().map(Edit::spans);
            let texts = spans.flat_map(|spans| excerpt.texts.zip(spans));
            texts.map(|(text, span)| &text[span.bytes.clone()])
        });
        let (mut fitting, mut wrapping) = (0_usize, 0);
        for line in changed_texts.flat_map(|text| text.lines()) {
            let words = line.trim_ascii_start().to_str_lossy();
            if indented::depth_at(line, self.tab_size) + words.width() > room {
                wrapping += 1;
            } else if !words.is_empty() {
                fitting += 1;
            }
        }
        self.has_two_columns = wrapping <= fitting;
    }

    /// Returns the columns of a gutter that has `numbers` line numbers.
    pub(super) fn gutter_width(&self, numbers: usize) -> usize {
        numbers * (self.digits + 1) + self.sign_count + 1
    }

    /// Makes a canvas for one of `panes`, which share what is left when `reserved` columns are set
    /// aside.
    fn canvas<'s>(&self, reserved: usize, panes: usize) -> Canvas<'s> {
        if !self.view.has_gutter {
            return Canvas::for_copying(self.tab_size, self.view.tab_size.is_none());
        }
        let share = |width: usize| (width.saturating_sub(reserved) / panes).max(NARROWEST);
        Canvas::new(self.view.width.map(share), self.tab_size)
    }

    /// Makes a canvas for the whole width, beside both line numbers.
    pub(super) fn full_canvas<'s>(&self) -> Canvas<'s> {
        self.canvas(self.gutter_width(Side::BOTH.len()), 1)
    }

    /// Makes a canvas for one of two columns, beside one line number.
    pub(super) fn half_canvas<'s>(&self) -> Canvas<'s> {
        let panes = Side::BOTH.len();
        self.canvas(panes * self.gutter_width(1) + DIVIDER.width(), panes)
    }

    /// Writes the rows of a full canvas. Only the first has the `numbers`.
    pub(super) fn full_rows(
        &mut self,
        canvas: &Canvas,
        frame: &Frame,
        mut numbers: Sides<Option<usize>>,
    ) -> io::Result<()> {
        for row in (0..).map_while(|index| canvas.row(index)) {
            self.row(frame, Side::BOTH.into_iter().zip(numbers), &row);
            self.end_row()?;
            numbers = Sides::both(None);
        }
        Ok(())
    }

    /// Writes a gutter and a row of a canvas. The row is filled to the canvas's width only if it
    /// has a background.
    pub(super) fn row(
        &mut self,
        frame: &Frame,
        numbers: impl IntoIterator<Item = (Side, Option<usize>)>,
        row: &CanvasRow,
    ) {
        if !self.view.has_gutter {
            return self.row_without_gutter(frame, row);
        }
        frame.gutter.start(&mut self.pending);
        for (side, number) in numbers {
            self.number(side, number);
        }
        self.sign(frame);
        frame.gutter.end(&mut self.pending);
        self.pending.extend_from_slice(row.bytes);
        if !frame.background.is_plain() && row.free_columns > 0 {
            frame.background.start(&mut self.pending);
            self.spaces(row.free_columns);
            frame.background.end(&mut self.pending);
        }
    }

    fn row_without_gutter(&mut self, frame: &Frame, row: &CanvasRow) {
        if !self.styles.has_colour() {
            self.sign(frame);
        }
        if !frame.background.is_plain() {
            // The row is filled first, since a terminal skips the cells of a tab without painting them.
            frame.background.start(&mut self.pending);
            self.pending.extend_from_slice(ERASE_TO_END);
            frame.background.end(&mut self.pending);
        }
        self.pending.extend_from_slice(row.bytes);
    }

    fn number(&mut self, side: Side, number: Option<usize>) {
        let mut buffer = itoa::Buffer::new();
        let digits = number.map_or("", |number| buffer.format(number));
        self.spaces(self.digits.saturating_sub(digits.len()));
        match (number, &self.view.links[side]) {
            (Some(number), Some(link)) => link.write(number, digits, &mut self.pending),
            _ => self.pending.extend_from_slice(digits.as_bytes()),
        }
        self.pending.push(b' ');
    }

    fn sign(&mut self, frame: &Frame) {
        self.pending.extend_from_slice(frame.sign.as_bytes());
        self.spaces(1 + self.sign_count.saturating_sub(frame.sign.chars().count()));
    }

    pub(super) fn spaces(&mut self, columns: usize) {
        self.pending.resize(self.pending.len() + columns, b' ');
    }

    /// Writes text that is known to be printable.
    pub(super) fn put(&mut self, text: &str, style: &Style) {
        style.start(&mut self.pending);
        self.pending.extend_from_slice(text.as_bytes());
        style.end(&mut self.pending);
    }

    /// Writes bytes that have their own colours.
    pub(super) fn put_drawn(&mut self, bytes: &[u8]) {
        self.pending.extend_from_slice(bytes);
    }

    pub(super) fn end_row(&mut self) -> io::Result<()> {
        self.pending.push(b'\n');
        if self.pending.len() >= CHUNK {
            self.flush()?;
        }
        Ok(())
    }

    pub(super) fn flush(&mut self) -> io::Result<()> {
        self.out.write_all(&self.pending)?;
        self.pending.clear();
        Ok(())
    }

    /// Writes a row of the view's own words, without a gutter.
    pub(super) fn sentence(&mut self, sentence: &str) -> io::Result<()> {
        self.put(sentence, &Style::PLAIN);
        self.end_row()
    }
}
