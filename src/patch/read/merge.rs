//! Reads a hunk of a combined diff, which compares the result of a merge with all its parents. Each
//! line has a column of signs for each parent:
//!
//! ```text
//! @@@ -1,2 -1,2 +1,2 @@@
//!   in both parents and the result
//! - in the first parent only
//!  -in the second parent only
//! ++in the result only
//! ```
//!
//! It becomes a hunk of two sides like any other. The new side is the result. The old side has the
//! common lines and the lines that any parent lost, so it is no real file, and each line needs a
//! label to say where it is from.

use super::colours::ColouredBy;
use super::hunk::{LineRange, Ranges, sides_of};
use super::item::{Hunk, LineLabel, Merge, Sign};
use crate::model::{Edit, Side, Sides};
use crate::token::ansi;

/// A removed line is lifted over at most this many added lines, to join the lines that were removed
/// before it.
const FARTHEST_LIFT: usize = 20;

/// Reads a hunk of a merge, a line at a time.
pub(super) struct OpenMerge {
    hunk: Hunk,
    merge: Merge,
    coloured_by: ColouredBy,
    parents: Vec<Position>,
    result: Position,
}

/// Says how far one version of the file has been read.
struct Position {
    next_number: usize,
    lines_left: usize,
}

impl Position {
    /// Counts a line, and returns its number.
    fn take(&mut self) -> usize {
        self.lines_left = self.lines_left.saturating_sub(1);
        self.next_number += 1;
        self.next_number - 1
    }
}

impl OpenMerge {
    /// Starts a hunk at `line`, which has the `ranges`. `body` is the line without its margin.
    pub(super) fn new(line: &[u8], body: &[u8], ranges: &Ranges) -> Self {
        let position = |range: &LineRange| Position {
            next_number: range.first,
            lines_left: range.count,
        };
        let first_line = Sides::new(ranges.parents[0].first, ranges.result.first);
        let mut merge = Merge::default();
        ansi::push_without_colours(body, &mut merge.plain);
        Self {
            hunk: Hunk::new(line, first_line, ranges.heading),
            merge,
            coloured_by: ColouredBy::of_hunk(body),
            parents: ranges.parents.iter().map(position).collect(),
            result: position(&ranges.result),
        }
    }

    /// Takes `line` if it is the hunk's next. `body` is the line without its margin.
    pub(super) fn accept(&mut self, line: &[u8], body: &[u8]) -> bool {
        let columns = self.parents.len();
        let mut plain = Vec::new();
        self.coloured_by.strip(body, columns, &mut plain);
        let Some((signs, text)) = plain.split_at_checked(columns) else {
            return false;
        };
        if self.is_whole() || !signs.iter().all(|sign| b" -+".contains(sign)) {
            return false;
        }
        let sign = if signs.contains(&b'-') {
            Sign::Changed(Side::Old)
        } else if signs.contains(&b'+') {
            Sign::Changed(Side::New)
        } else {
            Sign::Same
        };
        self.add_line(sign, signs, text);
        self.hunk.source.push(line, sign);
        self.merge.plain.append(&mut plain);
        true
    }

    fn add_line(&mut self, sign: Sign, signs: &[u8], text: &[u8]) {
        let is_removed = sign == Sign::Changed(Side::Old);
        // A parent has a removed line if its column says `-`, and any other line if its column is
        // blank. The line is numbered as in the first parent that has it.
        let sign_of_holder = if is_removed { b'-' } else { b' ' };
        let mut old_number = None;
        for (parent, &own_sign) in self.parents.iter_mut().zip(signs) {
            if own_sign == sign_of_holder {
                old_number.get_or_insert(parent.take());
            }
        }
        let continues_edit = match self.hunk.source.signs.last() {
            Some(Sign::Changed(Side::Old)) => true,
            Some(Sign::Changed(Side::New)) => !is_removed,
            _ => false,
        };
        if sign != Sign::Same && !continues_edit {
            self.hunk.start_edit(self.line_counts());
        }
        for &side in sides_of(sign) {
            let number = match side {
                Side::Old => old_number.expect("a parent has each old line"),
                Side::New => self.result.take(),
            };
            let signs = signs.iter().copied().map(char::from).collect();
            self.merge.labels[side].push(LineLabel { number, signs });
            self.hunk.texts[side].extend_from_slice(text);
            // The input was cut off here. That says nothing of the file's own last line.
            if !text.ends_with(b"\n") {
                self.hunk.texts[side].push(b'\n');
            }
        }
        if sign != Sign::Same {
            self.hunk.fit_last_edit(self.line_counts());
        }
    }

    fn line_counts(&self) -> Sides<usize> {
        self.merge.labels.as_ref().map(Vec::len)
    }

    /// Returns whether the hunk has all the lines that it promised.
    pub(super) fn is_whole(&self) -> bool {
        let mut versions = self.parents.iter().chain([&self.result]);
        versions.all(|version| version.lines_left == 0)
    }

    pub(super) fn into_hunk(mut self) -> Hunk {
        let mut edits = std::mem::take(&mut self.hunk.edits);
        edits.dedup_by(|later, earlier| {
            let is_one = self.is_one_replacement(earlier, later);
            if is_one {
                *earlier = Edit::spanning(&[earlier.clone(), later.clone()]);
            }
            is_one
        });
        Hunk {
            edits,
            merge: Some(self.merge),
            ..self.hunk
        }
    }

    /// Returns whether the lines that replace what some parent lost in the `earlier` edit run on into
    /// the `later` one. Only within one edit can lines be compared word by word.
    fn is_one_replacement(&self, earlier: &Edit, later: &Edit) -> bool {
        let labels =
            |edit: &Edit, side: Side| &self.merge.labels[side][edit.spans()[side].tokens.clone()];
        let added = labels(earlier, Side::New);
        let touch = earlier.new.tokens.end == later.new.tokens.start;
        let Some(next_added) = labels(later, Side::New).first() else {
            return false;
        };
        let runs_on = |parent: usize| {
            let is_changed = |label: &LineLabel| label.is_changed_from(parent);
            is_changed(next_added)
                && added.iter().all(is_changed)
                && labels(earlier, Side::Old).iter().any(is_changed)
        };
        touch && added.len() <= FARTHEST_LIFT && (0..self.parents.len()).any(runs_on)
    }
}
