//! Lets the diagonal search walk over lines straight in the bytes, with no table and no hashing.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;

use super::matcher::Matcher;
use super::rules::Rules;
use crate::align::diagonal::{Allowance, Change, DiagonalSearch, Grid, Stop};
use crate::compare::offset::{Offset, edit_between};
use crate::compare::text_script::TextScript;
use crate::diff::Deviation;
use crate::model::{Edit, Op, Side, Sides};
use crate::token::lines;

/// A step of the search costs about as much as interning this much text.
const BYTES_PER_STEP: usize = 512;
/// However short the texts, setting up tables costs about as much as this many steps.
const FREE_STEPS: usize = 64;
/// Long or repeated lines can make steps dear, so the search may also read its input only so many
/// times.
const MOST_READINGS: usize = 8;
/// Working out a key counts as so many readings of its line.
const READINGS_PER_KEY: usize = 4;
/// Each reading is allowed this much more, so that short texts never run out.
const FREE_BYTES: usize = 4096;

/// Whole lines of both texts.
pub(super) struct LineGrid<'a> {
    rules: Rules<'a>,
    texts: Sides<&'a [u8]>,
    matcher: RefCell<Matcher<'a>>,
    bytes_read: Cell<usize>,
    /// The deviation of each equal run that has one, by the lines at which the run starts.
    deviations: RefCell<BTreeMap<(usize, usize), Deviation>>,
}

impl<'a> LineGrid<'a> {
    pub(super) fn new(rules: Rules<'a>, texts: Sides<&'a [u8]>) -> Self {
        Self {
            rules,
            texts,
            matcher: RefCell::new(Matcher::new(rules)),
            bytes_read: Cell::new(0),
            deviations: RefCell::default(),
        }
    }

    /// The search goes on only while it is cheaper than interning the lines would be.
    pub(super) fn allowance(&self) -> Allowance {
        if !self.rules.tuning.uses_grid {
            return Allowance::Steps(0);
        }
        Allowance::WhilePromising((self.length() / BYTES_PER_STEP + FREE_STEPS) as u64)
    }

    /// A shortest script, if it is found within the allowance. Its deviation is that of the lines
    /// that it keeps.
    pub(super) fn few_edits(&self) -> Option<TextScript> {
        if self.texts.old.is_empty() != self.texts.new.is_empty() {
            let ends = self.texts.map(Offset::in_lines);
            return Some(self.script_of(vec![edit_between(self.origin(), ends)]));
        }
        let settings = &self.rules.options.engine;
        let mut search = DiagonalSearch::for_changes(self, settings.metric);
        if search.advance(usize::MAX, self.allowance(), settings) != Stop::Done {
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

    /// The next line of each side, and the point after them.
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
