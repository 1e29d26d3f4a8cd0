//! Colours a file's patch as it stands. Each of its lines gives one row, with the line's own sign.

use std::io::{self, Write};
use std::ops::Range;

use bstr::ByteSlice;

use super::paint::bracketed;
use super::settings::View;
use super::theme::Styles;
use crate::model::{Side, Sides};
use crate::patch::read::{FilePatch, Hunk, Sign};
use crate::render::display::{Block, Line, Model, is_all_crlf, without_ending};
use crate::render::relay::{self, Colours};
use crate::render::style::Style;
use crate::render::syntax::{Colouring, Highlighter};
use crate::token::ansi::ESC;

impl View {
    /// Writes each line of `file`. Its `model` must have the patch's own alignment.
    pub(crate) fn write_in_place(
        &self,
        out: &mut dyn Write,
        file: &FilePatch,
        model: &Model,
    ) -> io::Result<()> {
        let styles = self.styles();
        let mut rows = PatchWriter {
            styles: &styles,
            file,
            text: Vec::new(),
        };
        for (line, _) in file.header.lines() {
            let body = rows.margin(line);
            rows.label(body, &styles.header);
        }
        let mut highlighter = Highlighter::new(self.syntax_of_terminal(), model.file);
        for (hunk, shown) in file.hunks().iter().zip(model.hunks(None)) {
            let blocks: Vec<Block> = shown.blocks().collect();
            rows.hunk(hunk, &blocks, &highlighter.colour(&shown));
        }
        out.write_all(&rows.text)
    }
}

/// Returns the signs of a merge's `line`, or else its `usual` one.
fn signs_of<'l>(line: &Line<'l>, usual: &'l str) -> &'l [u8] {
    let signs = if line.signs.is_empty() {
        usual
    } else {
        line.signs
    };
    signs.as_bytes()
}

struct PatchWriter<'a> {
    styles: &'a Styles<'a>,
    file: &'a FilePatch,
    text: Vec<u8>,
}

impl<'a> PatchWriter<'a> {
    fn hunk(&mut self, hunk: &Hunk, blocks: &[Block], colouring: &Colouring) {
        let hides_cr = is_all_crlf(hunk.texts.as_ref().map(Vec::as_slice));
        let mut lines = Sides::from_fn(|side| blocks.iter().flat_map(move |b| b.lines(side)));
        // The patch decides the order of the rows. The model supplies the marks of each line in
        // turn.
        for (source, sign) in hunk.source.lines() {
            let body = self.margin(source);
            let line = match sign {
                Sign::Same => lines.old.next().and(lines.new.next()),
                Sign::Changed(side) => lines[side].next(),
                Sign::Header | Sign::Ranges | Sign::NoNewline => None,
            };
            let Some(line) = line else {
                self.label(body, &self.style_of(sign));
                continue;
            };
            let length = without_ending(&line, hides_cr).len();
            if sign == Sign::Same {
                // An empty line may have come without its sign.
                if body.contains(&b' ') {
                    self.put(signs_of(&line, " "), &Style::PLAIN);
                }
                self.put_code(&line, 0..length, self.style_of(sign), colouring);
            } else {
                self.changed_line(&self.styles.shown(&line), length, colouring);
            }
            self.text.extend_from_slice(&line.text[length..line.len()]);
            self.end_like(source);
        }
    }

    /// Writes the sign of `line`, and its first `length` bytes.
    fn changed_line(&mut self, line: &Line, length: usize, colouring: &Colouring) {
        let line_styles = self.styles.line_styles(line);
        let signs = signs_of(line, Sides::new("-", "+")[line.side]);
        self.put(signs, &line_styles.gutter());
        // Blanks at the end of an added line are seldom meant, and neither is a space before a tab.
        // They cannot be seen without a mark.
        let (start, filled) = match line.side {
            Side::New if self.styles.has_colour() => {
                let filled = line.text[..length].trim_ascii_end().len();
                (line.misindented_len().min(filled), filled)
            }
            _ => (0, length),
        };
        self.put(&line.text[..start], &line_styles.marked_text());
        for segment in line.segments(start..filled) {
            if !segment.is_marked {
                self.put_code(line, segment.bytes, line_styles.text(), colouring);
            } else if self.styles.has_colour() {
                self.put_code(line, segment.bytes, line_styles.marked_text(), colouring);
            } else {
                self.put(
                    &bracketed(&line.text[segment.bytes], line.side),
                    &Style::PLAIN,
                );
            }
        }
        self.put(&line.text[filled..length], &line_styles.marked_text());
    }

    fn style_of(&self, sign: Sign) -> Style<'a> {
        match sign {
            Sign::Header => self.styles.header,
            Sign::Ranges => self.styles.heading,
            Sign::Same => self.styles.same.text(),
            Sign::Changed(side) => self.styles.changed[side].text(),
            Sign::NoNewline => self.styles.faint,
        }
    }

    /// Writes the margin of `line`, and returns the rest.
    fn margin<'l>(&mut self, line: &'l [u8]) -> &'l [u8] {
        let (margin, body) = self.file.margin.split(line).unwrap_or((b"", line));
        relay::write(margin, self.colours(), &mut self.text);
        body
    }

    /// Writes a whole line that is no part of either text. A line that has colours keeps them.
    fn label(&mut self, body: &[u8], style: &Style) {
        if body.contains(&ESC) {
            return relay::write(body, self.colours(), &mut self.text);
        }
        self.put(body.lines().next().unwrap_or_default(), style);
        self.end_like(body);
    }

    fn put_code(
        &mut self,
        line: &Line,
        part: Range<usize>,
        style: Style<'a>,
        colouring: &Colouring,
    ) {
        for (bytes, token_style) in colouring.split(line, part) {
            self.put(
                &line.text[bytes],
                &self.styles.with_syntax(style, token_style),
            );
        }
    }

    fn put(&mut self, text: &[u8], style: &Style) {
        if !text.is_empty() {
            style.start(&mut self.text);
            relay::write_printable(text, &mut self.text);
            style.end(&mut self.text);
        }
    }

    fn end_like(&mut self, line: &[u8]) {
        if line.ends_with(b"\n") {
            self.text.push(b'\n');
        }
    }

    fn colours(&self) -> Colours {
        Colours::kept_if(self.styles.has_colour())
    }
}
