//! Lays styled text out in rows of a given width.
//!
//! Text comes in pieces of one style, and a word may span several. So a row is filled first, and
//! when it runs over, what follows its last break point is moved down. The rows are then the same
//! in any colours.

use unicode_width::UnicodeWidthStr;

use crate::compare::indented;
use crate::render::escape::{Glyph, glyphs};
use crate::render::style::Style;

/// A row needs at least this many columns, to hold the widest character.
pub(super) const NARROWEST: usize = 2;
/// A canvas of this width never wraps.
const ENDLESS: usize = usize::MAX;
/// A row ends up to this many columns early, to end between words.
const WORD_SLACK: usize = 24;
/// In a narrow canvas, a row gives up at most a third of its width for that.
const COLUMNS_PER_SLACK: usize = 3;
/// The hanging indent takes at most half of the width, so that room is left for text.
const COLUMNS_PER_HANG: usize = 2;

/// Holds the rows of one line. Each row begins and ends without colour, so it can stand beside
/// anything.
pub(super) struct Canvas<'s> {
    width: usize,
    tab_size: usize,
    bytes: Vec<u8>,
    rows: Vec<RowEnd>,
    /// The unfinished row has this many columns.
    column: usize,
    /// The finished rows have this many columns together. Tab stops need it, as they count from the
    /// start of the line.
    earlier_columns: usize,
    /// This style is in force at the end of `bytes`.
    style: Style<'s>,
    /// This is the best place so far at which the unfinished row could end.
    break_point: Option<BreakPoint<'s>>,
    hang: HangingIndent<'s>,
    /// Blanks are never drawn as signs, which would be copied with the text.
    is_for_copying: bool,
    /// Tabs are left for the terminal to expand, unless they are marked.
    keeps_tabs: bool,
}

/// These blanks start each row of a line after its first, so that wrapped code keeps its shape.
#[derive(Clone, Copy, Default)]
struct HangingIndent<'s> {
    columns: usize,
    style: Style<'s>,
}

/// A row may end at a break point without cutting a word.
#[derive(Clone, Copy)]
struct BreakPoint<'s> {
    byte: usize,
    column: usize,
    /// This style is in force at the break point.
    style: Style<'s>,
    kind: BreakKind,
}

/// The kinds are ordered from the worst to the best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum BreakKind {
    AfterPunctuation,
    AfterSpace,
}

impl BreakKind {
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

/// Describes a finished row.
pub(super) struct CanvasRow<'c> {
    /// The bytes hold text and escape sequences.
    pub(super) bytes: &'c [u8],
    /// The row leaves this many columns of the width free, or 0 if the canvas has no width.
    pub(super) free_columns: usize,
}

/// Says whether tabs and unusual spaces are drawn as visible signs.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Spacing {
    Blank,
    Visible,
}

impl<'s> Canvas<'s> {
    /// Makes an empty canvas. Without a `width`, nothing wraps.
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
            break_point: None,
            hang: HangingIndent::default(),
            is_for_copying: false,
            keeps_tabs: false,
        }
    }

    /// Makes a canvas whose text can be copied from the terminal as it is in the file.
    pub(super) fn for_copying(tab_size: usize, keeps_tabs: bool) -> Self {
        Self {
            is_for_copying: true,
            keeps_tabs,
            ..Self::new(None, tab_size)
        }
    }

    pub(super) fn clear(&mut self) {
        self.bytes.clear();
        self.rows.clear();
        self.column = 0;
        self.earlier_columns = 0;
        self.style = Style::PLAIN;
        self.break_point = None;
        self.hang = HangingIndent::default();
    }

    /// Indents the rows that run over as far as `line` is indented, until the canvas is cleared.
    pub(super) fn hang_below(&mut self, line: &[u8], style: Style<'s>) {
        let columns = indented::depth_at(line, self.tab_size);
        self.hang = HangingIndent {
            columns: columns.min(self.width / COLUMNS_PER_HANG),
            style,
        };
    }

    /// Draws untrusted text. Characters that cannot be seen are named, in `escape_style`.
    pub(super) fn text(&mut self, text: &[u8], style: &Style<'s>, escape_style: &Style<'s>) {
        self.glyphs(text, style, escape_style, Spacing::Blank);
    }

    /// Draws untrusted text in which any byte may be the change, so tabs and unusual spaces are
    /// made visible.
    pub(super) fn marked_text(&mut self, text: &[u8], style: &Style<'s>) {
        self.glyphs(text, style, style, Spacing::Visible);
    }

    /// Draws spaces and tabs as visible signs.
    pub(super) fn blanks(&mut self, blanks: &[u8], style: &Style<'s>) {
        for &blank in blanks {
            match blank {
                b' ' => self.sign_for_blank("·", style),
                _ => self.marked_text(&[blank], style),
            }
        }
    }

    /// Makes one column of a blank visible.
    fn sign_for_blank(&mut self, sign: &str, style: &Style<'s>) {
        if self.is_for_copying {
            self.put(b" ", 1, &style.visible_on_blanks());
        } else {
            self.put(sign.as_bytes(), 1, style);
        }
    }

    /// Draws a grapheme or a sign, and keeps it in one row unless it is wider than the canvas.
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

    fn glyphs(
        &mut self,
        text: &[u8],
        style: &Style<'s>,
        escape_style: &Style<'s>,
        spacing: Spacing,
    ) {
        glyphs(text, spacing == Spacing::Visible, |glyph| match glyph {
            Glyph::Ascii(text) => self.ascii(text.as_bytes(), style),
            // The last ASCII byte before other text comes as a cluster, and may still be a break
            // point.
            Glyph::Cluster(text) if text.is_ascii() => self.ascii(text.as_bytes(), style),
            Glyph::Cluster(text) => self.symbol(text, style),
            Glyph::Tab => self.tab(style, spacing),
            Glyph::Escape(name) => self.ascii(name.as_bytes(), escape_style),
        });
    }

    /// Draws printable ASCII, which can be cut at any byte.
    fn ascii(&mut self, mut text: &[u8], style: &Style<'s>) {
        while let Some(&first) = text.first() {
            if self.column == self.width {
                if first == b' ' {
                    // The word fits, so it is not cut. But if it can go down whole, the next row need
                    // not start with its space.
                    self.break_point = self
                        .break_point
                        .filter(|break_point| break_point.kind == BreakKind::AfterSpace);
                }
                self.wrap();
            }
            let fitting;
            (fitting, text) = text.split_at(text.len().min(self.width - self.column));
            self.put(fitting, fitting.len(), style);
            self.note_break_points(fitting);
        }
    }

    /// Looks for a break point near the end of the row in `text`, the ASCII that was just drawn.
    fn note_break_points(&mut self, text: &[u8]) {
        let slack = WORD_SLACK.min(self.width / COLUMNS_PER_SLACK);
        let near_end = (self.column + 1).saturating_sub(self.width - slack);
        for back in (0..near_end.min(text.len())).rev() {
            if let Some(kind) = BreakKind::after(text[text.len() - 1 - back])
                && self
                    .break_point
                    .is_none_or(|break_point| break_point.kind <= kind)
            {
                self.break_point = Some(BreakPoint {
                    byte: self.bytes.len() - back,
                    column: self.column - back,
                    style: self.style,
                    kind,
                });
            }
        }
    }

    /// Ends a full row at its break point, if it has one, and starts the next row with what follows
    /// that.
    fn wrap(&mut self) {
        let Some(break_point) = self
            .break_point
            .filter(|break_point| break_point.column < self.column)
        else {
            return self.continue_line();
        };
        let word = self.bytes.split_off(break_point.byte);
        let word_columns = self.column - break_point.column;
        let last_style = std::mem::replace(&mut self.style, break_point.style);
        self.column = break_point.column;
        self.continue_line();

        self.switch_to(&break_point.style);
        self.bytes.extend_from_slice(&word);
        self.column += word_columns;
        self.style = last_style;
    }

    /// Ends the row, and starts another of the same line.
    fn continue_line(&mut self) {
        self.end_row();
        let HangingIndent { columns, style } = self.hang;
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
        // Text that moves down would take the tab away from its stop.
        self.break_point = None;
        match spacing {
            Spacing::Blank if self.keeps_tabs => return self.put(b"\t", columns, style),
            Spacing::Blank => self.put(b" ", 1, style),
            Spacing::Visible => self.sign_for_blank("→", style),
        }
        for _ in 1..columns {
            self.ascii(b" ", style);
        }
    }

    /// Draws text that must stay in one row.
    fn put(&mut self, text: &[u8], columns: usize, style: &Style<'s>) {
        if text.is_empty() {
            return;
        }
        if columns > self.width - self.column {
            self.wrap();
        }
        // The word that moved down, or the hanging indent, may still leave too little room.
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
        self.break_point = None;
    }

    pub(super) fn width(&self) -> usize {
        self.width
    }

    /// Returns the number of finished rows.
    pub(super) fn height(&self) -> usize {
        self.rows.len()
    }

    pub(super) fn row(&self, index: usize) -> Option<CanvasRow<'_>> {
        let end = self.rows.get(index)?;
        let start = self.rows[..index].last().map_or(0, |above| above.byte);
        Some(CanvasRow {
            bytes: &self.bytes[start..end.byte],
            free_columns: match self.width {
                ENDLESS => 0,
                width => width - end.column,
            },
        })
    }
}
