//! Lets edits slide over lines that are equal by their keys, with no table of the lines.
//!
//! Equal lines may differ in length, so positions are line numbers. A line's bytes are found by
//! stepping from the nearest place that is known: an edit's end, or the last line asked for.

use std::cell::{Cell, RefCell};
use std::ops::Range;

use super::matcher::Matcher;
use super::rules::Rules;
use crate::compare::offset::Offset;
use crate::compare::slide::{Ruler, Sliding};
use crate::model::{By, Edit, Side, Sides, Span};
use crate::token::lines;

/// `edits`, each where it reads best.
pub(super) fn slide(rules: Rules, texts: Sides<&[u8]>, mut edits: Vec<Edit>) -> Vec<Edit> {
    if edits.is_empty() {
        return edits;
    }
    let rulers = Sides::from_fn(|side| KeyedRuler::new(rules, texts[side], &edits, side));
    for edit in &mut edits {
        edit.old.bytes = edit.old.tokens.clone();
        edit.new.bytes = edit.new.tokens.clone();
    }
    let mut edits = Sliding::new(rules.options, By::Line).slide(edits, &rulers);
    for Edit { old, new, .. } in &mut edits {
        old.bytes = rulers.old.bytes_of(old.tokens.clone());
        new.bytes = rulers.new.bytes_of(new.tokens.clone());
    }
    edits
}

struct KeyedRuler<'a> {
    text: &'a [u8],
    /// Rising places, from the start of the text to its end.
    landmarks: Vec<Offset>,
    last_asked: Cell<Offset>,
    matcher: RefCell<Matcher<'a>>,
}

impl<'a> KeyedRuler<'a> {
    fn new(rules: Rules<'a>, text: &'a [u8], edits: &[Edit], side: Side) -> Self {
        let ends = |span: &Span| [Offset::start_of(span), Offset::end_of(span)];
        let mut landmarks = vec![Offset::ZERO];
        landmarks.extend(edits.iter().flat_map(|edit| ends(edit.spans()[side])));
        let last = landmarks[landmarks.len() - 1];
        landmarks.push(last + Offset::in_lines(&text[last.bytes..]));
        Self {
            text,
            landmarks,
            last_asked: Cell::new(Offset::ZERO),
            matcher: RefCell::new(Matcher::for_sliding(rules)),
        }
    }

    fn start_of(&self, line: usize) -> usize {
        let next = self.landmarks.partition_point(|mark| mark.tokens < line);
        let neighbours = &self.landmarks[next.saturating_sub(1)..=next];
        let mut known = self.last_asked.get();
        for &mark in neighbours {
            if mark.tokens.abs_diff(line) < known.tokens.abs_diff(line) {
                known = mark;
            }
        }
        let (above, below) = self.text.split_at(known.bytes);
        let bytes = match line.checked_sub(known.tokens) {
            Some(down) => known.bytes + lines::end_of_first(below, down),
            None => lines::start_of_last(above, known.tokens - line),
        };
        self.last_asked.set(Offset {
            tokens: line,
            bytes,
        });
        bytes
    }

    fn bytes_of(&self, lines: Range<usize>) -> Range<usize> {
        self.start_of(lines.start)..self.start_of(lines.end)
    }
}

impl Ruler for KeyedRuler<'_> {
    fn end(&self) -> usize {
        self.landmarks[self.landmarks.len() - 1].tokens
    }

    fn before(&self, position: usize) -> usize {
        position - 1
    }

    fn after(&self, position: usize) -> usize {
        debug_assert!(position < self.end());
        position + 1
    }

    fn room_above(&self, run: Range<usize>, floor: usize) -> Offset {
        let mut ends = Sides::new(run.start, run.end).map(|line| self.start_of(line));
        let mut matcher = self.matcher.borrow_mut();
        let mut room = 0;
        while room < run.start - floor {
            let starts = ends.map(|end| lines::start_before(self.text, end));
            if !matcher.is_equal(starts.zip(ends).map(|(start, end)| &self.text[start..end])) {
                break;
            }
            ends = starts;
            room += 1;
        }
        Offset::in_symbols(room)
    }

    fn room_below(&self, run: Range<usize>, ceiling: usize) -> Offset {
        let own = &self.text[self.start_of(run.start)..];
        let below = &self.text[self.bytes_of(run.end..ceiling)];
        let equal = self.matcher.borrow_mut().equal_run(Sides::new(own, below));
        Offset::in_symbols(equal.length.new.tokens)
    }

    fn token(&self, position: usize) -> Option<&[u8]> {
        Some(&self.text[self.bytes_of(position..position + 1)])
    }
}
