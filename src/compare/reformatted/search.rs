//! Finds the reflows among the replaced lines of a script.
//!
//! A *run* is a series of reflows, of lines that are alike and of blank lines. It starts at the top
//! of a replacement, or further down at two lines with the same first word.
//!
//! The script may have matched a `}` or a `);` of a reflowed statement with the wrong partner, and
//! so have cut the statement in two. Therefore a run may go on beyond its replacement. It is kept
//! as far as the last place that the script passes through as well.

use std::ops::Range;

use super::reflow::Reflow;
use super::strings::is_letter;
use crate::compare::indented::indentation;
use crate::compare::offset::{Offset, edit_between};
use crate::compare::reading::{ChangeKind, ShownChanges};
use crate::model::{By, Edit, Side, Sides};
use crate::token::ignore::Ignore;
use crate::token::{self, lines};

/// A run may cross this many unchanged lines between two changes.
const MOST_LINES_CROSSED: usize = 32;
/// A run is given up after this many steps in a row that the script does not pass through.
const MOST_STEPS_ASTRAY: usize = 64;
/// An old line is tried with this many of the new lines that have the same first word.
const MOST_CANDIDATES: usize = 8;
/// The reflows of a run that leaves part of its replacement need this many letters to be no chance.
const FEWEST_LETTERS: usize = 8;
/// Attempts that fail may read the bytes of a replacement this many times, which keeps the time
/// linear.
const WASTE_PER_BYTE: usize = 8;
/// They may read this many bytes more, so that a small replacement can look beyond itself.
const WASTE_PER_CHANGE: usize = 1024;

/// A place is the start of a line on each side.
type Place = Sides<Offset>;

/// Says whether a line that changed in its spacing or its signs, and was neither split nor joined,
/// counts as a reflow.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum SingleLines {
    Reflowed,
    Replaced,
}

/// Returns `script` with the reflows taken out of its replacements.
pub(super) fn with_reflows(
    script: &ShownChanges,
    texts: Sides<&[u8]>,
    ignore: &Ignore,
    single_lines: SingleLines,
) -> ShownChanges {
    let are_near = |above: &Edit, below: &Edit| {
        let between = |side: Side| above.spans()[side].bytes.end..below.spans()[side].bytes.start;
        // Lines that are equal only under an ignore option must not be read again.
        below.old.tokens.start - above.old.tokens.end <= MOST_LINES_CROSSED
            && texts.old[between(Side::Old)] == texts.new[between(Side::New)]
    };
    let mut found = ShownChanges::default();
    let mut kinds = &script.kinds[..];
    for changes in script.changes.chunk_by(are_near) {
        let ends = end_of(&changes[changes.len() - 1]);
        let search = Search {
            texts: Sides::from_fn(|side| &texts[side][..ends[side].bytes]),
            changes,
            kinds,
            ignore,
            single_lines,
            allowance: 0,
        };
        search.push_changes(&mut found);
        kinds = &kinds[changes.len()..];
    }
    found
}

/// A step of a run covers the lines up to `end`. They are unchanged if it has no kind.
struct Step {
    end: Place,
    kind: Option<ChangeKind>,
}

impl Step {
    fn is_reflow(&self) -> bool {
        self.kind.is_some_and(ChangeKind::is_reflow)
    }
}

/// Searches some changes that lie close together.
struct Search<'a> {
    /// The texts end with the last of the changes.
    texts: Sides<&'a [u8]>,
    /// These changes are still to be searched, and have these `kinds`.
    changes: &'a [Edit],
    kinds: &'a [ChangeKind],
    ignore: &'a Ignore,
    single_lines: SingleLines,
    /// This many more bytes may be read in vain for the first of the changes.
    allowance: usize,
}

impl Search<'_> {
    fn push_changes(mut self, found: &mut ShownChanges) {
        let mut at = start_of(&self.changes[0]);
        while let Some(change) = self.changes.first() {
            let kind = self.kinds[0];
            if !is_reached(end_of(change), at) {
                at = at.zip(start_of(change)).map(|(at, start)| at.max(start));
                if kind == ChangeKind::Replaced {
                    at = self.push_runs(at, found);
                }
            }
            if !is_reached(end_of(change), at) {
                found.push(edit_between(at, end_of(change)), kind);
            }
            self.changes = &self.changes[1..];
            self.kinds = &self.kinds[1..];
        }
    }

    /// Pushes the runs that start in the first change from `at` on, and what lies above each.
    /// Returns the end of the last one.
    fn push_runs(&mut self, mut at: Place, found: &mut ShownChanges) -> Place {
        let end = end_of(&self.changes[0]);
        let bytes = (end.old - at.old).bytes + (end.new - at.new).bytes;
        self.allowance = WASTE_PER_BYTE * bytes + WASTE_PER_CHANGE;
        let mut first_words = None;
        while !is_reached(end, at) {
            let run = self.run_from(at).map(|steps| (at, steps)).or_else(|| {
                let new_lines = || FirstWords::of(self.texts.new, at.new..end.new);
                let has_both_sides = at.old < end.old && at.new < end.new;
                let first_words =
                    has_both_sides.then(|| first_words.get_or_insert_with(new_lines))?;
                self.nearest_run(at, first_words)
            });
            let Some((start, steps)) = run else {
                break;
            };
            if start != at {
                found.push(edit_between(at, start), ChangeKind::Replaced);
            }
            at = start;
            for step in steps {
                if let Some(kind) = step.kind {
                    found.push(edit_between(at, step.end), kind);
                }
                at = step.end;
            }
        }
        at
    }

    /// Returns the run in the first change that passes over the fewest lines after `at`.
    fn nearest_run(&mut self, at: Place, first_words: &FirstWords) -> Option<(Place, Vec<Step>)> {
        let end = end_of(&self.changes[0]);
        let mut nearest = None;
        let mut least_distance = usize::MAX;
        for (old, line) in lines_in(self.texts.old, at.old..end.old) {
            if (old - at.old).tokens >= least_distance || self.allowance == 0 {
                break;
            }
            for new in first_words.lines_like(line, at.new).take(MOST_CANDIDATES) {
                let start = Sides::new(old, new);
                let distance = (old - at.old).tokens + (new - at.new).tokens;
                if (1..least_distance).contains(&distance) && self.is_telling_reflow(start) {
                    nearest = Some(start);
                    least_distance = distance;
                }
            }
        }
        let start = nearest?;
        Some((start, self.run_from(start)?))
    }

    /// Returns whether a reflow at `start` is enough to make a run, whatever follows it.
    fn is_telling_reflow(&mut self, start: Place) -> bool {
        let Some(step) = self.step_from(start) else {
            return false;
        };
        self.spend((step.end.new - start.new).bytes);
        step.is_reflow()
            && is_reached(step.end, end_of(&self.changes[0]))
            && self.letters_between(start, step.end) >= FEWEST_LETTERS
    }

    /// Returns the steps of the run that begins at `start`, in the first change.
    fn run_from(&mut self, start: Place) -> Option<Vec<Step>> {
        let change = &self.changes[0];
        let mut steps = Vec::new();
        let mut kept = 0;
        let mut at = start;
        while steps.len() - kept < MOST_STEPS_ASTRAY
            && let Some(step) = self.step_from(at)
        {
            at = step.end;
            steps.push(step);
            if self.script_passes_through(at) {
                kept = steps.len();
                if is_reached(end_of(change), at) {
                    break;
                }
            }
        }
        steps.truncate(kept);

        let mut letters = 0;
        let mut end = start;
        for step in &steps {
            if step.is_reflow() {
                letters += self.letters_between(end, step.end);
            }
            end = step.end;
        }
        let is_whole_change = start == start_of(change) && is_reached(end_of(change), end);
        let is_run =
            letters >= FEWEST_LETTERS || (is_whole_change && steps.iter().any(Step::is_reflow));
        let last_of_use = if is_run { end } else { start };
        self.spend((at.new - last_of_use.new).bytes);
        is_run.then_some(steps)
    }

    fn script_passes_through(&self, at: Place) -> bool {
        let passed = (self.changes).partition_point(|change| is_reached(end_of(change), at));
        let Some(change) = self.changes.get(passed) else {
            return true;
        };
        let start = start_of(change);
        if is_reached(at, start) {
            let follows_change = passed > 0;
            follows_change && start.old - at.old == start.new - at.new
        } else {
            let is_inside = is_reached(start, at) && is_reached(at, end_of(change));
            is_inside && self.kinds[passed] == ChangeKind::Replaced
        }
    }

    fn step_from(&mut self, at: Place) -> Option<Step> {
        let rests = Sides::from_fn(|side| &self.texts[side][at[side].bytes..]);
        let firsts = rests.map(|rest| &rest[..lines::end_after(rest, 0)]);
        let step = |covered: Sides<&[u8]>, kind| Step {
            end: at
                .zip(covered)
                .map(|(at, covered)| at + Offset::in_lines(covered)),
            kind,
        };
        let indents = firsts.map(|line| 0..indentation(line).len());
        let contents = Sides::from_fn(|side| &firsts[side][indents[side].end..]);
        if contents.old == contents.new {
            let is_shifted = !self.ignore.equates(firsts, &indents);
            let kind = is_shifted.then_some(ChangeKind::Reindented);
            return (!contents.old.is_empty()).then(|| step(firsts, kind));
        }
        let is_blank = firsts.map(|line| !line.is_empty() && line.trim_ascii().is_empty());
        if is_blank.any(|&is_blank| is_blank) {
            let blank_lines =
                Sides::from_fn(|side| if is_blank[side] { firsts[side] } else { b"" });
            return Some(step(blank_lines, Some(ChangeKind::Replaced)));
        }
        if self.allowance == 0 {
            return None;
        }
        let first_bytes = firsts.old.len() + firsts.new.len();
        let reflow = Reflow::read(rests)
            .map_err(|read| self.spend(read.max(first_bytes)))
            .ok()?;
        let covered = Sides::from_fn(|side| &rests[side][..reflow.lengths[side]]);
        let is_single = reflow.lengths == firsts.map(<[u8]>::len);
        let kind = if reflow.signs.is_empty() {
            ChangeKind::Reflowed
        } else {
            ChangeKind::Repunctuated
        };
        (!is_single || self.single_lines == SingleLines::Reflowed)
            .then(|| step(covered, Some(kind)))
    }

    /// Counts the letters of the new lines between two places, up to [`FEWEST_LETTERS`].
    fn letters_between(&self, from: Place, to: Place) -> usize {
        let bytes = self.texts.new[from.new.bytes..to.new.bytes].iter();
        bytes
            .filter(|&&byte| is_letter(byte))
            .take(FEWEST_LETTERS)
            .count()
    }

    fn spend(&mut self, bytes: usize) {
        self.allowance = self.allowance.saturating_sub(bytes);
    }
}

/// Lists some lines by their first word, and then by their place.
struct FirstWords<'a>(Vec<(&'a [u8], Offset)>);

impl<'a> FirstWords<'a> {
    fn of(text: &'a [u8], lines: Range<Offset>) -> Self {
        let words = lines_in(text, lines).map(|(start, line)| (first_word(line), start));
        let mut words: Vec<_> = words.filter(|(word, _)| !word.is_empty()).collect();
        words.sort_unstable();
        Self(words)
    }

    /// Returns the lines from `from` on that have the same first word as `line`.
    fn lines_like(&self, line: &[u8], from: Offset) -> impl Iterator<Item = Offset> {
        let word = first_word(line);
        let passed = self.0.partition_point(|&entry| entry < (word, from));
        let alike = self.0[passed..]
            .iter()
            .take_while(move |entry| entry.0 == word);
        alike.map(|entry| entry.1)
    }
}

fn first_word(line: &[u8]) -> &[u8] {
    let mut words = line.split(|&byte| !is_letter(byte));
    words.find(|word| !word.is_empty()).unwrap_or_default()
}

/// Returns some `lines` of `text`, each with its start.
fn lines_in(text: &[u8], lines: Range<Offset>) -> impl Iterator<Item = (Offset, &[u8])> {
    let mut next = lines.start;
    token::split(&text[lines.start.bytes..lines.end.bytes], By::Line).map(move |line| {
        let start = next;
        next = next + Offset::of_token(line.len());
        (start, line)
    })
}

fn start_of(change: &Edit) -> Place {
    change.spans().map(Offset::start_of)
}

fn end_of(change: &Edit) -> Place {
    change.spans().map(Offset::end_of)
}

/// Returns whether a reader who is at `at` has reached `place` on both sides.
fn is_reached(place: Place, at: Place) -> bool {
    place.old <= at.old && place.new <= at.new
}
