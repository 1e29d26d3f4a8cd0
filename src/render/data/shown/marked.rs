//! Texts in pieces, of which some are marked as changed.

use std::ops::Range;

use bstr::ByteSlice;
use unicode_width::UnicodeWidthStr;

use crate::compare::marks::word_changes;
use crate::model::{Side, Sides};
use crate::render::escape::{printable, printable_strictly};
use crate::token::ignore::Ignore;

/// A value of up to this many bytes is taken in at a glance, and is marked whole.
const SHORT_VALUE: usize = 8;
/// A fold leaves about this many unchanged bytes in sight beside a change.
const FOLD_MARGIN: usize = 40;
/// A fold of fewer bytes would hide more of the meaning than it saves of the reading.
const SHORTEST_FOLD: usize = 120;
/// This stands for a space that could not be seen otherwise.
const VISIBLE_SPACE: &str = "·";
/// This stands between the old and the new version of a value that has only one line for both.
pub(super) const ARROW: &str = " → ";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Text,
    /// Only this side has the text.
    Marked(Side),
    /// The text names a member or a column.
    Name,
    /// The text is bitdiff's own, and no part of the data.
    Faint,
    /// The text says how much is left out here, and must not be broken.
    Fold,
}

#[derive(Clone)]
pub(crate) struct Piece {
    /// The text is the user's own, and has yet to be made printable.
    pub(crate) text: Vec<u8>,
    pub(crate) role: Role,
}

#[derive(Clone, Default)]
pub(crate) struct MarkedText {
    /// No piece is empty.
    pub(crate) pieces: Vec<Piece>,
}

/// A mark covers the changed bytes of one side. An empty one stands where the other side has more.
pub(super) type Marks = Vec<Range<usize>>;

/// Finds the changed words, unless they make up more than half of both texts.
pub(super) fn changed_words(texts: Sides<&[u8]>, ignore: &Ignore) -> Option<Sides<Marks>> {
    let changes = word_changes(texts, ignore, |_, _| false);
    let marks: Sides<Marks> =
        Sides::from_fn(|side| changes.iter().map(|change| change[side].clone()).collect());
    let is_mostly_kept = |side: Side| {
        let changed: usize = marks[side].iter().map(Range::len).sum();
        !texts[side].is_empty() && 2 * changed <= texts[side].len()
    };
    (!changes.is_empty() && Side::BOTH.into_iter().any(is_mostly_kept)).then_some(marks)
}

impl MarkedText {
    pub(super) fn new(text: impl AsRef<[u8]>, role: Role) -> Self {
        let mut marked = Self::default();
        marked.push(text, role);
        marked
    }

    /// Marks two versions of a value. If they are long and mostly the same, only the changed words
    /// are marked.
    pub(super) fn pair(texts: Sides<&[u8]>, ignore: &Ignore) -> Sides<Self> {
        let is_long = texts.all(|text| text.len() > SHORT_VALUE);
        match is_long.then(|| changed_words(texts, ignore)).flatten() {
            Some(marks) => Sides::from_fn(|side| Self::folded(texts[side], &marks[side], side)),
            None => Sides::from_fn(|side| Self::new(texts[side], Role::Marked(side))),
        }
    }

    /// Joins two versions of a value, as `old → new`.
    pub(super) fn with_arrow(Sides { old, new }: Sides<Self>) -> Self {
        old.and(Self::new(ARROW, Role::Faint)).and(new)
    }

    /// Marks `text`, and leaves out the long stretches between its marks. The two sides share those
    /// stretches, so they are folded alike.
    pub(super) fn folded(text: &[u8], marks: &[Range<usize>], side: Side) -> Self {
        let mut marked = Self::default();
        let mut done = 0;
        for mark in marks {
            marked.push_unchanged(&text[done..mark.start]);
            marked.push(&text[mark.clone()], Role::Marked(side));
            done = mark.end;
        }
        marked.push_unchanged(&text[done..]);
        marked
    }

    /// Adds `text`, with a fold in its middle if it is long.
    pub(super) fn push_unchanged(&mut self, text: &[u8]) {
        if text.len() < 2 * FOLD_MARGIN + SHORTEST_FOLD {
            return self.push(text, Role::Text);
        }
        let start = boundary_near(text, FOLD_MARGIN);
        let end = boundary_near(text, text.len() - FOLD_MARGIN);
        self.push(&text[..start], Role::Text);
        self.push(format!("⋯{} bytes⋯", end - start), Role::Fold);
        self.push(&text[end..], Role::Text);
    }

    pub(super) fn push(&mut self, text: impl AsRef<[u8]>, role: Role) {
        let text = text.as_ref();
        match self.pieces.last_mut() {
            Some(last) if last.role == role => last.text.extend(text),
            _ if text.is_empty() => {}
            _ => self.pieces.push(Piece {
                text: text.to_vec(),
                role,
            }),
        }
    }

    /// Returns this text with `rest` after it.
    pub(super) fn and(mut self, rest: Self) -> Self {
        for piece in rest.pieces {
            self.push(piece.text, piece.role);
        }
        self
    }

    /// Returns this text with `rest` after it, and a space between them if neither is empty.
    pub(super) fn then_word(mut self, rest: Self) -> Self {
        if !self.pieces.is_empty() && !rest.pieces.is_empty() {
            self.push(" ", Role::Text);
        }
        self.and(rest)
    }

    /// Spells one side of a changed string. Its marks were found before, so none cuts an escape.
    pub(super) fn quoted(&self, side: Side) -> Self {
        // An empty string has nothing but its quotes to mark.
        let role = match self.pieces.is_empty() {
            true => Role::Marked(side),
            false => Role::Text,
        };
        let mut quoted = Self::new("\"", role);
        for piece in &self.pieces {
            quoted.push(escaped(&piece.text), piece.role);
        }
        quoted.push("\"", role);
        quoted
    }

    /// Makes the spaces at the end visible.
    pub(super) fn showing_last_spaces(mut self) -> Self {
        if let Some(Piece { text, .. }) = self.pieces.last_mut() {
            let spaces = text.iter().rev().take_while(|&&byte| byte == b' ').count();
            text.splice(text.len() - spaces.., VISIBLE_SPACE.repeat(spaces).bytes());
        }
        self
    }

    /// Makes the text fit for a cell, which has no quotes to show its ends and no room for tab stops.
    pub(super) fn into_cell(self) -> Self {
        let mut cell = self.showing_last_spaces();
        if let Some(Piece { text, .. }) = cell.pieces.first_mut() {
            let spaces = text.iter().take_while(|&&byte| byte == b' ').count();
            text.splice(..spaces, VISIBLE_SPACE.repeat(spaces).bytes());
        }
        for piece in &mut cell.pieces {
            piece.text = piece.printable().into_bytes();
        }
        cell
    }

    /// Counts the columns that the text takes, if each mark adds `mark_columns`.
    pub(super) fn width(&self, mark_columns: usize) -> usize {
        let width = |piece: &Piece| match piece.role {
            Role::Marked(_) => piece.printable().width() + mark_columns,
            _ => piece.printable().width(),
        };
        self.pieces.iter().map(width).sum()
    }
}

impl Piece {
    /// Returns the text with all that cannot be seen named. In a mark, an odd space may be the change.
    pub(crate) fn printable(&self) -> String {
        match self.role {
            Role::Marked(_) => printable_strictly(&self.text),
            _ => printable(&self.text),
        }
    }
}

/// Returns a place at or shortly before `at` that lies after a space, or else between characters.
fn boundary_near(text: &[u8], at: usize) -> usize {
    let earliest = at - FOLD_MARGIN / 2;
    let is_continuation = |byte: &u8| byte & 0xC0 == 0x80;
    let near = &text[earliest..at];
    let after_space = near.rfind_byte(b' ').map(|space| space + 1);
    let before_character = || near.iter().rposition(|byte| !is_continuation(byte));
    earliest + after_space.or_else(before_character).unwrap_or(0)
}

/// Spells a string with its quotes.
pub(super) fn quoted(text: &[u8]) -> Vec<u8> {
    [b"\"", &escaped(text)[..], b"\""].concat()
}

/// Returns the characters as they stand between the quotes of a string.
fn escaped(text: &[u8]) -> Vec<u8> {
    let mut escaped = Vec::with_capacity(text.len());
    for &byte in text {
        match byte {
            b'"' | b'\\' => escaped.extend([b'\\', byte]),
            b'\n' => escaped.extend(br"\n"),
            b'\r' => escaped.extend(br"\r"),
            b'\t' => escaped.extend(br"\t"),
            _ => escaped.push(byte),
        }
    }
    escaped
}
