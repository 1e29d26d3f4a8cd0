//! Draws the parts in which data is shown, beside the gutter that text has too.

use std::io::{self, Write};

use super::canvas::{Canvas, NARROWEST};
use super::page::{Frame, Page};
use super::paint::{BRACKETS, bracket_columns};
use super::settings::View;
use super::theme::{LineStyles, Styles};
use crate::model::Sides;
use crate::render::data::shown::{
    self, Line, MarkedText, Part, Piece, Role, Settings, Sign, joined,
};
use crate::render::style::{Attributes, Style};
use crate::structure::Differences;

impl View {
    /// Writes the changes, without a header. `context` is for the lines of long strings.
    pub(crate) fn write_data(
        &self,
        out: &mut dyn Write,
        differences: &Differences,
        context: usize,
    ) -> io::Result<()> {
        let styles = self.styles();
        let mut page = Page::new(self, &styles, out);
        let last_lines = Sides::from_fn(|side| differences.last_line(side));
        page.fit_numbers_to(last_lines.old.max(last_lines.new));
        let canvas = page.full_canvas();
        let mut settings = Settings {
            mark_columns: bracket_columns(&styles),
            ..Settings::new(context)
        };
        if self.width.is_some() {
            settings.room = canvas.width();
        }
        let mut writer = DataWriter {
            page,
            canvas,
            styles: &styles,
            width: self.width,
        };
        shown::show(differences, settings, &mut |part| writer.part(part))?;
        writer.page.flush()
    }
}

struct DataWriter<'p> {
    page: Page<'p>,
    canvas: Canvas<'p>,
    styles: &'p Styles<'p>,
    width: Option<usize>,
}

impl<'p> DataWriter<'p> {
    fn part(&mut self, part: Part) -> io::Result<()> {
        match part {
            Part::Sentence(sentence) => self.words(&sentence, Style::PLAIN),
            Part::Heading(path) => self.words(&path, self.styles.header.under(self.styles.heading)),
            Part::Line(line) => self.line(&line),
            Part::Columns(names) => {
                let line = Line {
                    sign: Sign::Unchanged,
                    numbers: Sides::both(None),
                    content: joined(names),
                };
                self.line(&line)
            }
            Part::Row(row) => {
                let line = Line {
                    sign: row.sign,
                    numbers: row.numbers,
                    content: joined(row.content),
                };
                self.line(&line)
            }
        }
    }

    /// Writes rows without a gutter. Unlike the heading of a hunk, a long path is wrapped and not cut,
    /// since its end says the most.
    fn words(&mut self, words: &str, style: Style<'p>) -> io::Result<()> {
        let mut canvas = Canvas::new(self.width.map(|width| width.max(NARROWEST)), 1);
        canvas.text(words.as_bytes(), &style, &style);
        canvas.end_row();
        for row in (0..).map_while(|index| canvas.row(index)) {
            self.page
                .put(&String::from_utf8_lossy(row.bytes), &Style::PLAIN);
            self.page.end_row()?;
        }
        Ok(())
    }

    fn line(&mut self, line: &Line<MarkedText>) -> io::Result<()> {
        let styles = self.styles;
        let line_styles = match line.sign {
            Sign::Only(side) => &styles.changed[side],
            Sign::Version(side) => &styles.edited[side],
            Sign::Unchanged | Sign::Changed => &styles.same,
        };
        // Names keep the colour of their line, or else a large removed value would not look removed.
        let name_style = match styles.has_colour() {
            true => line_styles
                .text()
                .under(Style::PLAIN.attributes(Attributes::BOLD)),
            false => Style::PLAIN,
        };
        let background = line_styles.background;
        self.canvas.clear();
        if let Some(first) = line.content.pieces.first() {
            // What runs over stands further in, so that it is not taken for the next member.
            self.canvas
                .hang_below(&[b"  ", &first.text[..]].concat(), background);
        }
        for piece in &line.content.pieces {
            self.piece(piece, line_styles, name_style);
        }
        self.canvas.end_row();
        let mut frame = Frame::without_background(line_styles.gutter(), line.sign.symbol());
        frame.background = background;
        self.page.full_rows(&self.canvas, &frame, line.numbers)
    }

    fn piece(&mut self, piece: &Piece, line_styles: &LineStyles<'p>, name_style: Style<'p>) {
        let Self { canvas, styles, .. } = self;
        let background = line_styles.background;
        let escape_style = line_styles.marked_text();
        let text = &piece.text;
        match piece.role {
            Role::Text => canvas.text(text, &line_styles.text(), &escape_style),
            Role::Name => canvas.text(text, &name_style, &escape_style),
            Role::Faint => canvas.text(text, &styles.on(background, styles.faint), &escape_style),
            Role::Fold => canvas.symbol(&piece.printable(), &styles.on(background, styles.faint)),
            Role::Marked(side) if styles.has_colour() => {
                canvas.marked_text(text, &styles.changed[side].marked_text());
            }
            Role::Marked(side) => {
                canvas.symbol(BRACKETS[side].open, &Style::PLAIN);
                canvas.marked_text(text, &Style::PLAIN);
                canvas.symbol(BRACKETS[side].close, &Style::PLAIN);
            }
        }
    }
}
