//! A move as it is shown: where it lies in its two changes, and what is marked in it.

use std::ops::Range;

use super::growth::Grown;
use super::pool::Pool;
use crate::compare::indented::indentation;
use crate::compare::marks::{Marking, marks_of_edit};
use crate::compare::matching::{Area, gaps, starts_of};
use crate::model::{Side, Sides};

pub(crate) struct Move {
    /// The index of the change that it leaves, and of the one that it joins.
    pub(crate) changes: Sides<usize>,
    /// Counted from the start of each change, from 0.
    pub(crate) lines: Sides<Range<usize>>,
    /// The bytes that were edited on the way, in order, counted from the start of each change.
    pub(crate) marks: Sides<Vec<Range<usize>>>,
}

impl Move {
    pub(super) fn new(
        pool: &Pool,
        texts: &[Sides<&[u8]>],
        grown: &Grown,
        marking: Marking,
    ) -> Self {
        let changes = pool.changes_of(starts_of(&grown.lines));
        let firsts = starts_of(&pool.lines_of(changes));
        let mut marker = Marker {
            pool,
            texts: Sides::from_fn(|side| texts[changes[side]][side]),
            marking,
            shift: usual_shift(pool, grown),
            marks: Sides::default(),
        };
        for (index, edited) in gaps(&grown.runs, &grown.lines).enumerate() {
            marker.mark_edit(&edited);
            for at in grown
                .runs
                .get(index)
                .into_iter()
                .flat_map(|run| run.pairs())
            {
                marker.mark_odd_indentation(at);
            }
        }
        Self {
            changes,
            lines: Sides::from_fn(|side| {
                grown.lines[side].start - firsts[side]..grown.lines[side].end - firsts[side]
            }),
            marks: marker.marks,
        }
    }
}

/// The bytes of indentation that a line gained. A blank one has none to speak of.
fn shift_of(pool: &Pool, at: Sides<usize>) -> Option<isize> {
    let Sides { old, new } = pool.table.pair(at);
    (!old.is_blank()).then(|| new.indent() as isize - old.indent() as isize)
}

/// The median shift of the lines of a move, which is that of most if most agree.
fn usual_shift(pool: &Pool, grown: &Grown) -> isize {
    let pairs = grown.runs.iter().flat_map(|run| run.pairs());
    let mut shifts: Vec<isize> = pairs.filter_map(|at| shift_of(pool, at)).collect();
    shifts.sort_unstable();
    shifts.get(shifts.len() / 2).copied().unwrap_or(0)
}

struct Marker<'m> {
    pool: &'m Pool<'m>,
    /// Of the two changes.
    texts: Sides<&'m [u8]>,
    marking: Marking<'m>,
    /// What all lines of the move were shifted by, which is no edit.
    shift: isize,
    marks: Sides<Vec<Range<usize>>>,
}

impl Marker<'_> {
    /// Where a line of the pool lies in its change.
    fn bytes_of(&self, side: Side, line: usize) -> Range<usize> {
        let line = &self.pool.table.lines[side][line];
        let start = line.start_in(self.texts[side]);
        start..start + line.text.len()
    }

    fn mark_edit(&mut self, lines: &Area) {
        if lines.all(Range::is_empty) {
            return;
        }
        let bytes = Sides::from_fn(|side| match lines[side].clone().next_back() {
            Some(last) => {
                self.bytes_of(side, lines[side].start).start..self.bytes_of(side, last).end
            }
            None => 0..0,
        });
        let texts = Sides::from_fn(|side| &self.texts[side][bytes[side].clone()]);
        let marks = marks_of_edit(texts, self.marking);
        for side in Side::BOTH {
            for mark in &marks[side] {
                let starts_line = matches!(texts[side][..mark.start], [] | [.., b'\n']);
                let blanks = indentation(&texts[side][mark.clone()]).len();
                let is_the_shift = starts_line && blanks == self.shift.unsigned_abs();
                let first = mark.start + if is_the_shift { blanks } else { 0 };
                let start = bytes[side].start;
                self.marks[side]
                    .extend((first < mark.end).then_some(start + first..start + mark.end));
            }
        }
    }

    /// A line that was not shifted as the others were has left or entered a block of theirs.
    fn mark_odd_indentation(&mut self, at: Sides<usize>) {
        // Where nothing was shifted, a tab that became a space is a change too.
        let is_usual =
            |shift| shift == self.shift && (shift != 0 || !self.pool.table.is_reindented(at));
        if shift_of(self.pool, at).is_none_or(is_usual) {
            return;
        }
        let lines = self.pool.table.pair(at);
        let blanks = lines.map(|line| 0..line.indent());
        let is_ignored = self.pool.table.is_reindented(at)
            && (self.marking.ignore).equates(lines.map(|line| line.text), &blanks);
        for side in Side::BOTH {
            if !is_ignored && !blanks[side].is_empty() {
                let start = self.bytes_of(side, at[side]).start;
                self.marks[side].push(start..start + blanks[side].end);
            }
        }
    }
}
