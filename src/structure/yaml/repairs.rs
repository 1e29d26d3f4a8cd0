//! Gives the parser another text where it would refuse or misread what other programs take.
//!
//! ```text
//! args: [          JSON's habits put a closing bracket under the key of its list. YAML wants it one column
//!   "x"            further right, so it gets a space.
//! ]
//!
//! "\ud83d\ude00"   JSON spells a character beyond the first plane as two halves. It becomes "\U0001F600".
//!
//! %NOTE é          In a directive that it ignores, the parser counts bytes as characters, and so misplaces
//!                  all that follows. Such characters become ASCII.
//! ```
//!
//! A line of a string may start with a bracket too, and a backslash is an escape only between double quotes. Those
//! must stay as they are. A trial, in which all repairs are made, tells them apart.

use std::ops::Range;

use saphyr_parser::{Event, Parser, ScalarStyle};

use crate::structure::scalar::{self, UNICODE_ESCAPE};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Bracket,
    Halves,
    Directive,
}

struct Repair {
    kind: Kind,
    /// The replacement takes the place of these bytes of the source.
    bytes: Range<usize>,
    replacement: String,
}

/// Where a repair ends, counted in characters.
#[derive(Clone, Copy, Default)]
pub(super) struct Shift {
    pub(super) in_text: usize,
    pub(super) in_source: usize,
}

pub(super) struct Repaired {
    pub(super) text: String,
    pub(super) shifts: Vec<Shift>,
}

/// Whether the parser would misread the source without finding a fault.
pub(super) fn are_needed(source: &str) -> bool {
    !directives(source).is_empty()
}

/// Whether a repair may mend the fault that the parser finds at the byte `at`.
pub(super) fn may_mend(source: &str, at: usize) -> bool {
    let rest = &source[at..];
    rest.starts_with([']', '}']) || halves(rest).next().is_some()
}

impl Repaired {
    pub(super) fn new(source: &str) -> Self {
        let mut candidates = directives(source);
        candidates.extend(brackets(source).chain(halves(source)));
        candidates.sort_by_key(|repair| repair.bytes.start);
        let trial = Self::with(&candidates, source);
        let mut waiting = trial.shifts.iter().zip(candidates).peekable();
        let mut repairs = Vec::new();
        for (event, span) in Parser::new_from_str(&trial.text).map_while(Result::ok) {
            let is_reached = |(end, _): &(&Shift, _)| end.in_text <= span.end.index();
            while let Some((end, repair)) = waiting.next_if(is_reached) {
                let style = match event {
                    Event::Scalar(_, style, ..) if end.in_text > span.start.index() => Some(style),
                    _ => None,
                };
                let is_right = match repair.kind {
                    Kind::Bracket => style.is_none(),
                    Kind::Halves => style == Some(ScalarStyle::DoubleQuoted),
                    Kind::Directive => true,
                };
                repairs.extend(is_right.then_some(repair));
            }
        }
        // The trial has failed if any are left. The error must still get its right place.
        let unreached = waiting.map(|(_, repair)| repair);
        repairs.extend(unreached.filter(|repair| repair.kind == Kind::Directive));
        Self::with(&repairs, source)
    }

    /// Makes the `repairs`, which must be in order.
    fn with(repairs: &[Repair], source: &str) -> Self {
        let mut text = String::with_capacity(source.len() + repairs.len());
        let mut shifts = Vec::with_capacity(repairs.len());
        let mut shift = Shift::default();
        let mut done = 0;
        for Repair {
            bytes, replacement, ..
        } in repairs
        {
            let kept = &source[done..bytes.start];
            text.extend([kept, replacement]);
            shift.in_text += kept.chars().count() + replacement.chars().count();
            shift.in_source += source[done..bytes.end].chars().count();
            shifts.push(shift);
            done = bytes.end;
        }
        text.push_str(&source[done..]);
        Self { text, shifts }
    }
}

/// Moves each closing bracket that starts a line to the right.
fn brackets(source: &str) -> impl Iterator<Item = Repair> {
    let starts_a_line = |&at: &usize| source[..at].trim_end_matches(' ').ends_with(['\n', '\r']);
    let closers = memchr::memchr2_iter(b']', b'}', source.as_bytes());
    closers.filter(starts_a_line).map(|at| Repair {
        kind: Kind::Bracket,
        bytes: at..at,
        replacement: " ".to_owned(),
    })
}

/// Joins each pair of escapes that are the halves of one character.
fn halves(source: &str) -> impl Iterator<Item = Repair> {
    source.match_indices("\\u").filter_map(|(at, _)| {
        let character = scalar::surrogate_pair(&source.as_bytes()[at..])?;
        let backslashes_before = at - source[..at].trim_end_matches('\\').len();
        backslashes_before.is_multiple_of(2).then(|| Repair {
            kind: Kind::Halves,
            bytes: at..at + 2 * UNICODE_ESCAPE,
            replacement: format!("\\U{character:08X}"),
        })
    })
}

/// Replaces each character beyond ASCII in a reserved directive. Directives stand at the start of the file or behind
/// a line of `...`, with only comments among them.
fn directives(source: &str) -> Vec<Repair> {
    let is_line_start = |at: usize| at == 0 || source[..at].ends_with(['\n', '\r']);
    let is_document_end = |&at: &usize| {
        is_line_start(at) && source[at + "...".len()..].starts_with([' ', '\t', '\n', '\r'])
    };
    let ends = memchr::memmem::find_iter(source.as_bytes(), "...").filter(is_document_end);
    let mut repairs = Vec::new();
    for mut start in std::iter::once(0).chain(ends.map(|at| at + "...".len())) {
        for line in source[start..].split_inclusive(['\n', '\r']) {
            let first_word = line.split_ascii_whitespace().next().unwrap_or("#");
            if !line.starts_with('%') && !first_word.starts_with('#') {
                break;
            }
            if line.starts_with('%') && !matches!(first_word, "%YAML" | "%TAG") {
                let wide = line.match_indices(|character: char| !character.is_ascii());
                repairs.extend(wide.map(|(at, character)| Repair {
                    kind: Kind::Directive,
                    bytes: start + at..start + at + character.len(),
                    replacement: "_".to_owned(),
                }));
            }
            start += line.len();
        }
    }
    repairs
}
