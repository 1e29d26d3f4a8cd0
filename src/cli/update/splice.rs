//! Puts the new side of each change in the place of its old side, and leaves the rest of a text alone.

use std::borrow::Cow;
use std::ops::Range;

use bstr::ByteSlice;

use super::successors::Successor;
use crate::diff::Changes;
use crate::model::Side;
use crate::structure::{Change, Differences, Form, Kind};
use crate::token::lines;

/// How the lines that come from NEW are to end.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum LineEnd {
    Lf,
    CrLf,
    AsInNew,
}

impl LineEnd {
    /// Gives the end that most lines of `text` have.
    pub(super) fn of(text: &[u8]) -> Self {
        match lines::count_newlines(text) {
            0 => Self::AsInNew,
            ends if 2 * text.find_iter("\r\n").count() > ends => Self::CrLf,
            _ => Self::Lf,
        }
    }

    pub(super) fn give_to(self, text: &[u8]) -> Cow<'_, [u8]> {
        match self {
            Self::Lf => text.replace("\r\n", "\n").into(),
            Self::CrLf => text.replace("\r\n", "\n").replace("\n", "\r\n").into(),
            Self::AsInNew => text.into(),
        }
    }
}

/// How the values that come from NEW are written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Wording {
    AsInNew,
    /// YAML and TOML can read most of JSON, and it needs no indentation.
    AsJson,
}

#[derive(Clone, PartialEq)]
struct Replacement<'a> {
    old: Range<usize>,
    new: Cow<'a, [u8]>,
}

/// The replacements that make an old text pass. They are in order, and do not overlap.
#[derive(Clone)]
pub(super) struct Splice<'a> {
    replacements: Vec<Replacement<'a>>,
    /// If this is set, each piece is whole lines, of which the last may lack its end.
    is_by_line: bool,
}

impl<'a> Splice<'a> {
    /// Changes nothing.
    pub(super) fn none() -> Self {
        Self {
            replacements: Vec::new(),
            is_by_line: false,
        }
    }

    /// Replaces all of `old` with `new`.
    pub(super) fn whole(old: &[u8], new: &'a [u8]) -> Self {
        let replacement = Replacement {
            old: 0..old.len(),
            new: new.into(),
        };
        Self {
            replacements: vec![replacement],
            is_by_line: false,
        }
    }

    pub(super) fn of_lines(changes: &Changes<'a>) -> Self {
        let replacements = changes.counted().map(|edit| Replacement {
            old: edit.old.bytes.clone(),
            new: changes.diff().texts_of(edit).new.into(),
        });
        Self {
            replacements: replacements.collect(),
            is_by_line: true,
        }
    }

    /// Gives None if more than values have changed.
    pub(super) fn of_data(differences: &'a Differences, wording: Wording) -> Option<Self> {
        let is_by_line = matches!(differences.form, Form::Lines);
        let replace = |change: &Change| {
            if is_by_line {
                Some(leftover_line(differences, change))
            } else {
                changed_value(differences, change, wording)
            }
        };
        let changes = differences.changes().iter();
        let mut replacements: Vec<Replacement> = changes.map(replace).collect::<Option<_>>()?;
        replacements.sort_by_key(|replacement| replacement.old.start);
        if !is_by_line {
            // A value with an anchor changes at each of its aliases too.
            replacements.dedup();
        }
        let are_apart = replacements.is_sorted_by(|a, b| a.old.end <= b.old.start);
        are_apart.then_some(Self {
            replacements,
            is_by_line,
        })
    }

    /// Gives a copy in which deleted lines give way to their `successors`, or None if there are none.
    pub(super) fn with_successors(&self, successors: Vec<Successor>) -> Option<Self> {
        let mut splice = None;
        for Successor { lost, lines } in successors {
            // An insertion may stand at the same byte as the deletion, and comes before it.
            let is_earlier = |it: &Replacement| it.old.end <= lost;
            let place = self.replacements.partition_point(is_earlier);
            let is_deletion = |it: &Replacement| it.old.start == lost && it.new.is_empty();
            if self.replacements.get(place).is_some_and(is_deletion) {
                splice.get_or_insert_with(|| self.clone()).replacements[place].new = lines.into();
            }
        }
        splice
    }

    /// Gives the stretches of the old text that go.
    pub(super) fn replaced(&self) -> impl Iterator<Item = Range<usize>> {
        self.replacements.iter().map(|it| it.old.clone())
    }

    pub(super) fn apply(&self, old: &[u8], line_end: LineEnd) -> Vec<u8> {
        let mut text = Vec::with_capacity(old.len());
        let mut push = |piece: &[u8]| {
            // A line that was the last of its file may no longer be.
            if self.is_by_line && !piece.is_empty() && lines::lacks_newline(&text) {
                text.extend_from_slice(&line_end.give_to(b"\n"));
            }
            text.extend_from_slice(piece);
        };
        let mut done = 0;
        for replacement in &self.replacements {
            push(&old[done..replacement.old.start]);
            push(&line_end.give_to(&replacement.new));
            done = replacement.old.end;
        }
        push(&old[done..]);
        text
    }
}

/// Among lines in any order, one that is like a lost line takes its place, and any other goes last.
fn leftover_line<'a>(differences: &Differences<'a>, change: &Change) -> Replacement<'a> {
    let end = differences.texts.old.len();
    Replacement {
        old: match change.kind {
            Kind::Add => end..end,
            Kind::Remove | Kind::Change => differences.extent(change, Side::Old).range(),
        },
        new: differences
            .value(change, Side::New)
            .unwrap_or_default()
            .into(),
    }
}

fn changed_value<'a>(
    differences: &'a Differences,
    change: &Change,
    wording: Wording,
) -> Option<Replacement<'a>> {
    let old = differences.value(change, Side::Old)?;
    let new = differences.value(change, Side::New)?;
    let mut new = match (&differences.form, wording) {
        (Form::Table(grid), Wording::AsInNew) => {
            requoted(new, old, grid.separator(Side::Old)).into()
        }
        (_, Wording::AsInNew) => new.into(),
        (Form::Document, Wording::AsJson) => differences.shown(change, Side::New)?,
        (_, Wording::AsJson) => return None,
    };
    let place = differences.extent(change, Side::Old).range();
    // YAML's null may be no text at all, right behind its colon.
    let is_behind_colon = differences.texts.old[..place.start].ends_with(b":");
    if matches!(differences.form, Form::Document) && old.is_empty() && is_behind_colon {
        new.to_mut().insert(0, b' ');
    }
    Some(Replacement { old: place, new })
}

/// Writes the cell `new` with quotes if the cell `old` had them, or if it needs them beside `separator`.
fn requoted(new: &[u8], old: &[u8], separator: u8) -> Vec<u8> {
    let value = between_quotes(new).map_or(new.to_vec(), |inner| inner.replace("\"\"", "\""));
    // Databases write a table of tabs without quotes, even if a value has some inside.
    let has_quote = match separator {
        b'\t' => value.starts_with(b"\""),
        _ => value.contains(&b'"'),
    };
    let needs_quotes = has_quote || value.find_byteset([separator, b'\r', b'\n']).is_some();
    if needs_quotes || between_quotes(old).is_some() {
        [b"\"", &value.replace("\"", "\"\"")[..], b"\""].concat()
    } else {
        value
    }
}

fn between_quotes(cell: &[u8]) -> Option<&[u8]> {
    cell.strip_prefix(b"\"")?.strip_suffix(b"\"")
}
