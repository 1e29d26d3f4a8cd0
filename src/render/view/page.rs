//! Writes what all layouts share, which is the rules above a file and a hunk, and rows with their
//! gutters.
//!
//! ```text
//! ━━ old → new ━━━━━━━━━━━━━━━━━━    header
//! ── fn area() { ────────────────    heading
//!  9  9   let unit = metre;
//! 10    - let wall = stone;
//! └──┬───┘└───────┬─────────────┘
//! gutter    a row of a canvas
//! ```

use std::io::{self, Write};

use bstr::ByteSlice;
use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use super::canvas::{Canvas, CanvasRow, NARROWEST};
use super::settings::View;
use super::theme::Styles;
use crate::model::{Side, Sides};
use crate::render::display::{Kind, Line, Shift};
use crate::render::escape::printable;
use crate::render::style::Style;

/// A rule has this many columns when lines do not wrap.
const RULE_WITHOUT_WIDTH: usize = 80;
/// Rows are gathered until they have this many bytes, as the writer may have no buffer.
const CHUNK: usize = 32 << 10;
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
            (Kind::Reindented(Shift::Level), _) => "≈",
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
    view: &'p View,
    styles: &'p Styles<'p>,
    /// A line number takes this many columns.
    digits: usize,
    /// The signs of a line take this many columns.
    pub(super) sign_count: usize,
    tab_size: usize,
    has_hunk: bool,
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
            has_hunk: false,
            out,
            pending: Vec::new(),
        }
    }

    /// Widens the gutters for numbers up to `last_line`. It must come before any canvas is made.
    pub(super) fn fit_numbers_to(&mut self, last_line: usize) {
        self.digits = last_line.max(1).ilog10() as usize + 1;
    }

    /// Picks the tab stops for showing `texts`. It must come after the numbers, and before any canvas.
    pub(super) fn fit_tabs_to<'t>(&mut self, texts: impl Iterator<Item = &'t [u8]>) {
        if self.view.tab_size.is_some() || self.view.width.is_none() {
            return;
        }
        let narrowest = if self.view.is_side_by_side() {
            self.half_canvas()
        } else {
            self.full_canvas()
        };
        self.tab_size = fitting_tab_size(texts, narrowest.width());
    }

    /// Returns the columns of a gutter that has `numbers` line numbers.
    pub(super) fn gutter_width(&self, numbers: usize) -> usize {
        numbers * (self.digits + 1) + self.sign_count + 1
    }

    /// Makes a canvas for one of `panes`, which share what is left when `reserved` columns are set
    /// aside.
    fn canvas<'s>(&self, reserved: usize, panes: usize) -> Canvas<'s> {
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
            self.row(frame, numbers, &row);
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
        numbers: impl IntoIterator<Item = Option<usize>>,
        row: &CanvasRow,
    ) {
        frame.gutter.start(&mut self.pending);
        for number in numbers {
            let mut buffer = itoa::Buffer::new();
            let digits = number.map_or("", |number| buffer.format(number));
            self.spaces(self.digits.saturating_sub(digits.len()));
            self.pending.extend_from_slice(digits.as_bytes());
            self.pending.push(b' ');
        }
        self.pending.extend_from_slice(frame.sign.as_bytes());
        self.spaces(1 + self.sign_count.saturating_sub(frame.sign.chars().count()));
        frame.gutter.end(&mut self.pending);
        self.pending.extend_from_slice(row.bytes);
        if !frame.background.is_plain() && row.free_columns > 0 {
            frame.background.start(&mut self.pending);
            self.spaces(row.free_columns);
            frame.background.end(&mut self.pending);
        }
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

    pub(super) fn header(&mut self, names: Sides<&[u8]>) -> io::Result<()> {
        let title = if names.old == names.new {
            printable(names.new)
        } else {
            format!("{} → {}", printable(names.old), printable(names.new))
        };
        self.rule("━", &title, &self.styles.header)
    }

    /// Separates a hunk from the one before it, and shows its heading.
    pub(super) fn start_hunk(&mut self, heading: Option<&[u8]>) -> io::Result<()> {
        let needs_rule = self.has_hunk || heading.is_some();
        self.has_hunk = true;
        if !needs_rule {
            return Ok(());
        }
        let room = self.rule_width().saturating_sub("── … ".width());
        let title = shortened(printable(heading.unwrap_or_default()), room);
        self.rule("─", &title, &self.styles.heading)
    }

    fn rule_width(&self) -> usize {
        self.view.width.unwrap_or(RULE_WITHOUT_WIDTH)
    }

    fn rule(&mut self, dash: &str, title: &str, style: &Style) -> io::Result<()> {
        let mut rule = String::new();
        if !title.is_empty() {
            rule = format!("{dash}{dash} {title} ");
        }
        rule += &dash.repeat(self.rule_width().saturating_sub(rule.width()));
        self.put(&rule, style);
        self.end_row()
    }
}

/// Returns `title`, or what fits of it in `room` columns and an ellipsis, whichever is narrower.
fn shortened(mut title: String, room: usize) -> String {
    if title.width() <= room + "…".width() {
        return title;
    }
    let mut columns = 0;
    let mut end = 0;
    for grapheme in title.graphemes(true) {
        columns += grapheme.width();
        if columns > room {
            break;
        }
        end += grapheme.len();
    }
    title.truncate(end);
    title + "…"
}

/// Terminals set their tab stops this many columns apart.
const USUAL_TAB_SIZE: usize = 8;
/// Editors often show indentation at this size, which saves room.
const NARROW_TAB_SIZE: usize = 4;

/// Picks the tab size for showing `texts` in `columns` columns. It is the narrow one if a line
/// would wrap with the usual one, and tabs only indent. Where tabs line text up, or are mixed with
/// spaces, their size is part of the layout.
fn fitting_tab_size<'t>(texts: impl Iterator<Item = &'t [u8]>, columns: usize) -> usize {
    let mut size = USUAL_TAB_SIZE;
    let with_tabs = texts.filter(|text| text.contains(&b'\t'));
    for line in with_tabs.flat_map(|text| text.lines()) {
        let tabs = line.iter().take_while(|&&byte| byte == b'\t').count();
        let rest = &line[tabs..];
        // A single space is usually the one before the star of a comment, and does not count as
        // mixing.
        if rest.starts_with(b"  ") || rest.contains(&b'\t') {
            return USUAL_TAB_SIZE;
        }
        if tabs > 0 && tabs * USUAL_TAB_SIZE + rest.chars().count() > columns {
            size = NARROW_TAB_SIZE;
        }
    }
    size
}
