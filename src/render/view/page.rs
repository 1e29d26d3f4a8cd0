//! What every layout writes alike: the rules above a file and a hunk, and rows with their gutters.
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

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use super::canvas::{Canvas, NARROWEST, Row};
use super::settings::View;
use super::style::Style;
use super::tabs;
use super::theme::Styles;
use crate::model::{Side, Sides};
use crate::render::display::{Kind, Line, Shift};
use crate::render::escape::printable;

/// The columns of a rule when lines do not wrap.
const RULE_WITHOUT_WIDTH: usize = 80;
/// Rows are gathered until they have this many bytes, as the writer may have no buffer.
const CHUNK: usize = 32 << 10;
/// A sign, and a space after it.
const SIGN_COLUMNS: usize = 2;
/// What stands between two columns.
pub(super) const DIVIDER: &str = "│";

/// How the rows of a line look, apart from its text.
#[derive(Clone, Copy)]
pub(super) struct Frame<'s> {
    pub(super) gutter: Style<'s>,
    /// What stands between the numbers and the text.
    pub(super) sign: &'static str,
    /// What fills the rest of the row.
    pub(super) tint: Style<'s>,
}

impl<'s> Frame<'s> {
    pub(super) fn of_line(styles: &Styles<'s>, line: &Line) -> Self {
        let ink = styles.ink(line);
        let sign = match (line.kind, line.side) {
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
            gutter: ink.gutter(),
            sign,
            tint: ink.tint,
        }
    }

    pub(super) fn untinted(gutter: Style<'s>, sign: &'static str) -> Self {
        Self {
            gutter,
            sign,
            tint: Style::PLAIN,
        }
    }

    /// For a row that is no line of either text.
    pub(super) fn of_remark(styles: &Styles<'s>) -> Self {
        Self::untinted(styles.faint, " ")
    }
}

/// The output for one file.
pub(super) struct Page<'p> {
    view: &'p View,
    styles: &'p Styles<'p>,
    /// The columns of a line number.
    digits: usize,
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
            tab_size: view.tab_size.unwrap_or(tabs::USUAL),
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
        self.tab_size = tabs::fitting_size(texts, narrowest.width());
    }

    /// The columns of a gutter with so many line numbers.
    pub(super) fn gutter_width(&self, numbers: usize) -> usize {
        numbers * (self.digits + 1) + SIGN_COLUMNS
    }

    /// A canvas for one of `panes`, which share what is left when `reserved` columns are set aside.
    fn canvas<'s>(&self, reserved: usize, panes: usize) -> Canvas<'s> {
        let share = |width: usize| (width.saturating_sub(reserved) / panes).max(NARROWEST);
        Canvas::new(self.view.width.map(share), self.tab_size)
    }

    /// A canvas for the whole width, beside both line numbers.
    pub(super) fn full_canvas<'s>(&self) -> Canvas<'s> {
        self.canvas(self.gutter_width(Side::BOTH.len()), 1)
    }

    /// A canvas for one of two columns, beside one line number.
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

    /// A gutter, and a row of a canvas. It is filled to the canvas's width only if it has a tint.
    pub(super) fn row(
        &mut self,
        frame: &Frame,
        numbers: impl IntoIterator<Item = Option<usize>>,
        row: &Row,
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
        self.pending.push(b' ');
        frame.gutter.end(&mut self.pending);
        self.pending.extend_from_slice(row.bytes);
        if !frame.tint.is_plain() && row.free_columns > 0 {
            frame.tint.start(&mut self.pending);
            self.spaces(row.free_columns);
            frame.tint.end(&mut self.pending);
        }
    }

    pub(super) fn spaces(&mut self, columns: usize) {
        self.pending.resize(self.pending.len() + columns, b' ');
    }

    /// Text that is known to be printable.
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

    /// A row of the view's own words, without a gutter.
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

    /// Parts a hunk from the one before, and shows its heading.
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

/// `title`, or what fits of it in `room` columns and an ellipsis, whichever is narrower.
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
