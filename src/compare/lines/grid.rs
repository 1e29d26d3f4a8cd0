//! The route for few edits, which works straight on the bytes and neither splits nor hashes them.
//!
//! [`LineGrid`] lets the diagonal search walk over the lines, and [`slide_by_keys`] then places the
//! edits that it has found.
//!
//! Large files that barely differ need this route. Without it, two long generated logs with 137
//! changed lines take 3.9 times as long.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::ops::Range;

use super::matcher::{LineMatcher, LineSettings};
use crate::align::diagonal::{Allowance, Change, DiagonalSearch, Grid, Stop};
use crate::compare::offset::{Offset, edit_between};
use crate::compare::slide::{Ruler, Sliding};
use crate::compare::symbols::TextScript;
use crate::diff::Deviation;
use crate::model::{By, Edit, Op, Side, Sides, Span};
use crate::token::lines;

/// A step of the search costs about as much as interning this much text.
const BYTES_PER_STEP: usize = 512;
/// However short the texts, setting up tables costs about as much as this many steps.
const FREE_STEPS: usize = 64;
/// Long or repeated lines can make steps slow, so the search may also read its input at most this
/// many times.
const MOST_READINGS: usize = 8;
/// Working out a key counts as this many readings of its line.
const READINGS_PER_KEY: usize = 4;
/// Each reading is allowed this much more, so that short texts never run out.
const FREE_BYTES: usize = 4096;

/// Two texts of whole lines, as a grid for the diagonal search.
pub(super) struct LineGrid<'a> {
    settings: LineSettings<'a>,
    texts: Sides<&'a [u8]>,
    matcher: RefCell<LineMatcher<'a>>,
    bytes_read: Cell<usize>,
    /// The deviation of each equal run that has one, by the lines at which the run starts.
    deviations: RefCell<BTreeMap<(usize, usize), Deviation>>,
}

impl<'a> LineGrid<'a> {
    pub(super) fn new(settings: LineSettings<'a>, texts: Sides<&'a [u8]>) -> Self {
        Self {
            settings,
            texts,
            matcher: RefCell::new(LineMatcher::new(settings)),
            bytes_read: Cell::new(0),
            deviations: RefCell::default(),
        }
    }

    /// Lets the search go on only while it is cheaper than interning the lines would be.
    pub(super) fn allowance(&self) -> Allowance {
        if !self.settings.tuning.uses_grid {
            return Allowance::Steps(0);
        }
        Allowance::WhilePromising((self.length() / BYTES_PER_STEP + FREE_STEPS) as u64)
    }

    /// Finds a shortest script, if the allowance is enough. The script's deviation covers only the
    /// lines that it keeps.
    pub(super) fn few_edits(&self) -> Option<TextScript> {
        if self.texts.old.is_empty() != self.texts.new.is_empty() {
            let ends = self.texts.map(Offset::in_lines);
            return Some(self.script_of(vec![edit_between(self.origin(), ends)]));
        }
        let engine = &self.settings.options.engine;
        let mut search = DiagonalSearch::for_changes(self, engine.metric);
        if search.advance(usize::MAX, self.allowance(), engine) != Stop::Done {
            return None;
        }
        let edit = |change: Change<Sides<Offset>>| {
            let mut edit = edit_between(change.from, change.to);
            if change.op == Op::Transpose {
                edit.op = Op::Transpose;
            }
            edit
        };
        Some(self.script_of(search.changes().into_iter().map(edit).collect()))
    }

    fn script_of(&self, edits: Vec<Edit>) -> TextScript {
        let deviations = self.deviations.borrow();
        let ends = edits
            .iter()
            .map(|edit| (edit.old.tokens.end, edit.new.tokens.end));
        let deviation = std::iter::once((0, 0))
            .chain(ends)
            .map(|run_start| deviations.get(&run_start).copied())
            .fold(None, Deviation::larger);
        TextScript {
            edits,
            minimal: true,
            deviation,
        }
    }

    fn count_read(&self, bytes: usize) {
        self.bytes_read.set(self.bytes_read.get() + bytes);
    }

    /// Gives the next line of each side, and the point after them.
    fn next_lines(&self, point: Sides<Offset>) -> Option<(Sides<&[u8]>, Sides<Offset>)> {
        let end = self.skip(self.skip(point, Side::Old)?, Side::New)?;
        let lines = Sides::from_fn(|side| &self.texts[side][point[side].bytes..end[side].bytes]);
        Some((lines, end))
    }
}

impl Grid for LineGrid<'_> {
    /// The start of a line on each side.
    type Point = Sides<Offset>;

    fn origin(&self) -> Self::Point {
        Sides::both(Offset::ZERO)
    }

    fn row(&self, point: Self::Point) -> usize {
        point.old.tokens
    }

    #[inline]
    fn skip(&self, mut point: Self::Point, side: Side) -> Option<Self::Point> {
        let start = point[side];
        let bytes = lines::end_after(self.texts[side], start.bytes) - start.bytes;
        self.count_read(bytes);
        point[side] = start + Offset::of_token(bytes);
        (bytes > 0).then_some(point)
    }

    fn swap(&self, point: Self::Point) -> Option<Self::Point> {
        let (first, middle) = self.next_lines(point)?;
        let (second, end) = self.next_lines(middle)?;
        let mut matcher = self.matcher.borrow_mut();
        let is_swap = matcher.is_equal(Sides::new(first.old, second.new))
            && matcher.is_equal(Sides::new(second.old, first.new));
        is_swap.then_some(end)
    }

    fn follow_matches(&self, point: Self::Point) -> Self::Point {
        let rest = Sides::from_fn(|side| &self.texts[side][point[side].bytes..]);
        let run = self.matcher.borrow_mut().equal_run_with_help(rest);
        self.count_read(run.length.old.bytes + READINGS_PER_KEY * run.keyed_bytes);
        if let Some(deviation) = run.deviation {
            let start = (point.old.tokens, point.new.tokens);
            let deviation = deviation.after(point.new.tokens);
            self.deviations.borrow_mut().insert(start, deviation);
        }
        Sides::from_fn(|side| point[side] + run.length[side])
    }

    fn progress(&self, point: Self::Point) -> usize {
        point.old.bytes + point.new.bytes
    }

    fn length(&self) -> usize {
        self.texts.old.len() + self.texts.new.len()
    }

    fn is_exhausted(&self) -> bool {
        self.bytes_read.get() / MOST_READINGS > self.length() + FREE_BYTES
    }
}

/// Slides `edits` to where they read best, over lines that are equal by their keys.
///
/// Equal lines may differ in length, so positions are line numbers. A line's bytes are found by
/// stepping from the nearest place that is known: an edit's end, or the last line asked for.
pub(super) fn slide_by_keys(
    settings: LineSettings,
    texts: Sides<&[u8]>,
    mut edits: Vec<Edit>,
) -> Vec<Edit> {
    if edits.is_empty() {
        return edits;
    }
    let rulers = Sides::from_fn(|side| KeyedRuler::new(settings, texts[side], &edits, side));
    // While the edits slide, their byte ranges hold line numbers, which is what the ruler takes.
    for edit in &mut edits {
        edit.old.bytes = edit.old.tokens.clone();
        edit.new.bytes = edit.new.tokens.clone();
    }
    let mut edits = Sliding::new(settings.options, By::Line).slide(edits, &rulers);
    for Edit { old, new, .. } in &mut edits {
        old.bytes = rulers.old.bytes_of(old.tokens.clone());
        new.bytes = rulers.new.bytes_of(new.tokens.clone());
    }
    edits
}

struct KeyedRuler<'a> {
    text: &'a [u8],
    /// The places whose line and byte are both known, in order from the start of the text to its
    /// end.
    landmarks: Vec<Offset>,
    last_asked: Cell<Offset>,
    matcher: RefCell<LineMatcher<'a>>,
}

impl<'a> KeyedRuler<'a> {
    fn new(settings: LineSettings<'a>, text: &'a [u8], edits: &[Edit], side: Side) -> Self {
        let ends = |span: &Span| [Offset::start_of(span), Offset::end_of(span)];
        let mut landmarks = vec![Offset::ZERO];
        landmarks.extend(edits.iter().flat_map(|edit| ends(edit.spans()[side])));
        let last = landmarks[landmarks.len() - 1];
        landmarks.push(last + Offset::in_lines(&text[last.bytes..]));
        Self {
            text,
            landmarks,
            last_asked: Cell::new(Offset::ZERO),
            matcher: RefCell::new(LineMatcher::for_sliding(settings)),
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

    fn token(&self, positions: Range<usize>) -> Option<&[u8]> {
        Some(&self.text[self.bytes_of(positions)])
    }
}
