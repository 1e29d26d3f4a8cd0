//! Lays styled text out in rows of a given width.
//!
//! Text comes in pieces of one style, and a word may be in several. So a row is filled first, and when
//! it runs over, what follows its last gap is moved down. The rows are then the same in any colours.

use unicode_width::UnicodeWidthStr;

use super::style::Style;
use crate::compare::indented;
use crate::render::escape::{Glyph, glyphs};

/// The columns of the widest character, and so the least that a row needs.
pub(super) const NARROWEST: usize = 2;
/// The width of a canvas whose rows never fill.
const ENDLESS: usize = usize::MAX;
/// A row ends early by up to this many columns, to end between words,
const WORD_SLACK: usize = 24;
/// but by no more than one column in this many.
const COLUMNS_PER_SLACK: usize = 3;
/// The rows after a line's first are indented by no more than one column in this many.
const COLUMNS_PER_HANG: usize = 2;

/// The rows of one line. Each begins and ends without colour, so it can stand beside anything.
pub(super) struct Canvas<'s> {
    width: usize,
    tab_size: usize,
    bytes: Vec<u8>,
    rows: Vec<RowEnd>,
    /// The columns of the unfinished row.
    column: usize,
    /// The columns of the finished rows, as tab stops count from the start of the line.
    earlier_columns: usize,
    /// What is in force at the end of `bytes`.
    style: Style<'s>,
    /// The best place so far at which the unfinished row could end.
    gap: Option<Gap<'s>>,
    hang: Hang<'s>,
}

/// The blanks that start each row of a line after its first, so that wrapped code keeps its shape.
#[derive(Clone, Copy, Default)]
struct Hang<'s> {
    columns: usize,
    style: Style<'s>,
}

#[derive(Clone, Copy)]
struct Gap<'s> {
    byte: usize,
    column: usize,
    /// What is in force there.
    style: Style<'s>,
    kind: GapKind,
}

/// From the worst to the best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum GapKind {
    AfterPunctuation,
    AfterSpace,
}

impl GapKind {
    fn after(byte: u8) -> Option<Self> {
        match byte {
            b' ' => Some(Self::AfterSpace),
            b',' | b';' | b':' | b'(' | b'[' | b'{' | b'/' | b'.' | b'&' | b'|' => {
                Some(Self::AfterPunctuation)
            }
            _ => None,
        }
    }
}

struct RowEnd {
    byte: usize,
    column: usize,
}

/// A finished row.
pub(super) struct Row<'c> {
    /// Text and escape sequences.
    pub(super) bytes: &'c [u8],
    /// What it leaves of the width. Without a width, nothing.
    pub(super) free_columns: usize,
}

/// Whether tabs and odd spaces show what they are.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Spacing {
    Blank,
    Visible,
}

impl<'s> Canvas<'s> {
    /// Without a `width`, nothing wraps.
    pub(super) fn new(width: Option<usize>, tab_size: usize) -> Self {
        debug_assert!(width.is_none_or(|width| width >= NARROWEST));
        debug_assert!(tab_size > 0);
        Self {
            width: width.unwrap_or(ENDLESS),
            tab_size,
            bytes: Vec::new(),
            rows: Vec::new(),
            column: 0,
            earlier_columns: 0,
            style: Style::PLAIN,
            gap: None,
            hang: Hang::default(),
        }
    }

    pub(super) fn clear(&mut self) {
        self.bytes.clear();
        self.rows.clear();
        self.column = 0;
        self.earlier_columns = 0;
        self.style = Style::PLAIN;
        self.gap = None;
        self.hang = Hang::default();
    }

    /// Indents the rows that run over as far as `line` is indented, until the canvas is cleared.
    pub(super) fn hang_below(&mut self, line: &[u8], style: Style<'s>) {
        let columns = indented::depth_at(line, self.tab_size);
        self.hang = Hang {
            columns: columns.min(self.width / COLUMNS_PER_HANG),
            style,
        };
    }

    /// Untrusted text. What cannot be seen is named, in the `loud` style.
    pub(super) fn text(&mut self, text: &[u8], style: &Style<'s>, loud: &Style<'s>) {
        self.glyphs(text, style, loud, Spacing::Blank);
    }

    /// Untrusted text in which any byte may be the change, so tabs and odd spaces show what they are.
    pub(super) fn marked_text(&mut self, text: &[u8], style: &Style<'s>) {
        self.glyphs(text, style, style, Spacing::Visible);
    }

    /// Spaces and tabs, all made visible.
    pub(super) fn blanks(&mut self, blanks: &[u8], style: &Style<'s>) {
        for &blank in blanks {
            match blank {
                b' ' => self.symbol("·", style),
                _ => self.marked_text(&[blank], style),
            }
        }
    }

    /// A grapheme, or a sign that is best kept in one row.
    pub(super) fn symbol(&mut self, text: &str, style: &Style<'s>) {
        let columns = text.width();
        if columns <= self.width {
            return self.put(text.as_bytes(), columns, style);
        }
        for (at, character) in text.char_indices() {
            let part = &text[at..at + character.len_utf8()];
            self.put(part.as_bytes(), part.width(), style);
        }
    }

    fn glyphs(&mut self, text: &[u8], style: &Style<'s>, loud: &Style<'s>, spacing: Spacing) {
        glyphs(text, spacing == Spacing::Visible, |glyph| match glyph {
            Glyph::Ascii(text) => self.ascii(text.as_bytes(), style),
            // The last byte before other than ASCII comes as a cluster, and may be a gap.
            Glyph::Cluster(text) if text.is_ascii() => self.ascii(text.as_bytes(), style),
            Glyph::Cluster(text) => self.symbol(text, style),
            Glyph::Tab => self.tab(style, spacing),
            Glyph::Escape(name) => self.ascii(name.as_bytes(), loud),
        });
    }

    /// Printable ASCII.
    fn ascii(&mut self, mut text: &[u8], style: &Style<'s>) {
        while let Some(&first) = text.first() {
            if self.column == self.width {
                if first == b' ' {
                    // The word fits, so it is not cut. But if it can go down whole, the next row need
                    // not start with its space.
                    self.gap = self.gap.filter(|gap| gap.kind == GapKind::AfterSpace);
                }
                self.wrap();
            }
            let fitting;
            (fitting, text) = text.split_at(text.len().min(self.width - self.column));
            self.put(fitting, fitting.len(), style);
            self.note_gaps(fitting);
        }
    }

    /// Looks for a gap near the end of the row in `text`, the ASCII that was just put.
    fn note_gaps(&mut self, text: &[u8]) {
        let slack = WORD_SLACK.min(self.width / COLUMNS_PER_SLACK);
        let near_end = (self.column + 1).saturating_sub(self.width - slack);
        for back in (0..near_end.min(text.len())).rev() {
            if let Some(kind) = GapKind::after(text[text.len() - 1 - back])
                && self.gap.is_none_or(|gap| gap.kind <= kind)
            {
                self.gap = Some(Gap {
                    byte: self.bytes.len() - back,
                    column: self.column - back,
                    style: self.style,
                    kind,
                });
            }
        }
    }

    /// Ends a row that is full at its gap, if it has one, and starts the next with what follows that.
    fn wrap(&mut self) {
        let Some(gap) = self.gap.filter(|gap| gap.column < self.column) else {
            return self.carry_on();
        };
        let word = self.bytes.split_off(gap.byte);
        let word_columns = self.column - gap.column;
        let last_style = std::mem::replace(&mut self.style, gap.style);
        self.column = gap.column;
        self.carry_on();

        self.switch_to(&gap.style);
        self.bytes.extend_from_slice(&word);
        self.column += word_columns;
        self.style = last_style;
    }

    /// Ends the row, and starts another of the same line.
    fn carry_on(&mut self) {
        self.end_row();
        let Hang { columns, style } = self.hang;
        if columns > 0 {
            self.switch_to(&style);
            self.bytes.resize(self.bytes.len() + columns, b' ');
            self.column = columns;
            // These blanks are no part of the line, so tab stops leave them out.
            self.earlier_columns = self.earlier_columns.saturating_sub(columns);
        }
    }

    fn tab(&mut self, style: &Style<'s>, spacing: Spacing) {
        let columns = self.tab_size - (self.earlier_columns + self.column) % self.tab_size;
        let first = match spacing {
            Spacing::Blank => " ",
            Spacing::Visible => "→",
        };
        // Text that moves down would take the tab away from its stop.
        self.gap = None;
        self.put(first.as_bytes(), 1, style);
        for _ in 1..columns {
            self.ascii(b" ", style);
        }
    }

    /// Text that stays in one row.
    fn put(&mut self, text: &[u8], columns: usize, style: &Style<'s>) {
        if text.is_empty() {
            return;
        }
        if columns > self.width - self.column {
            self.wrap();
        }
        if columns > self.width - self.column && self.column > 0 {
            self.end_row();
        }
        self.switch_to(style);
        self.bytes.extend_from_slice(text);
        self.column = (self.column + columns).min(self.width);
    }

    fn switch_to(&mut self, style: &Style<'s>) {
        if *style != self.style {
            self.style.change_to(style, &mut self.bytes);
            self.style = *style;
        }
    }

    pub(super) fn end_row(&mut self) {
        self.switch_to(&Style::PLAIN);
        self.rows.push(RowEnd {
            byte: self.bytes.len(),
            column: self.column,
        });
        self.earlier_columns += self.column;
        self.column = 0;
        self.gap = None;
    }

    pub(super) fn width(&self) -> usize {
        self.width
    }

    /// The number of finished rows.
    pub(super) fn height(&self) -> usize {
        self.rows.len()
    }

    pub(super) fn row(&self, index: usize) -> Option<Row<'_>> {
        let end = self.rows.get(index)?;
        let start = self.rows[..index].last().map_or(0, |above| above.byte);
        Some(Row {
            bytes: &self.bytes[start..end.byte],
            free_columns: match self.width {
                ENDLESS => 0,
                width => width - end.column,
            },
        })
    }
}
