//! Holds lines that changed in the same way or not at all, and yields them one side at a time or
//! side by side.

use std::cmp::Ordering;
use std::ops::Range;

use super::line::{Kind, Line, MoveEnd, Shift, move_at};
use super::merge::{refine_by_parent, refine_by_section};
use super::shift;
use crate::compare::indented::{depth, indentation_changes};
use crate::compare::marks::{Marking, Refinement};
use crate::compare::reformatted::Reflow;
use crate::model::{By, Side, Sides, join_ranges};
use crate::patch::read::LineLabel;
use crate::token;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BlockKind {
    Unchanged,
    /// Both sides have the same lines, one by one, with other indentation.
    Reindented,
    /// Both sides have the same statement, in another layout. Only its marked signs differ.
    Reflowed,
    Changed,
}

pub(crate) struct Block<'a> {
    pub(crate) kind: BlockKind,
    texts: Sides<&'a [u8]>,
    /// The first line has this number in its file.
    first_line: Sides<usize>,
    /// If a side has labels, they say what stands beside its lines.
    labels: Sides<&'a [LineLabel]>,
    moves: Sides<&'a [MoveEnd<'a>]>,
    refinement: Refinement,
    /// A re-indented block has one entry for each line.
    shifts: Vec<Shift>,
    /// A reflowed block has lost these signs of the old text. Each comes with the byte of the new
    /// text at which it would stand.
    lost_signs: Vec<(usize, Range<usize>)>,
}

impl<'a> Block<'a> {
    pub(super) fn unchanged(texts: Sides<&'a [u8]>, first_line: Sides<usize>) -> Self {
        Self {
            kind: BlockKind::Unchanged,
            texts,
            first_line,
            labels: Sides::default(),
            moves: Sides::default(),
            refinement: Refinement::default(),
            shifts: Vec::new(),
            lost_signs: Vec::new(),
        }
    }

    pub(super) fn reindented(texts: Sides<&'a [u8]>, first_line: Sides<usize>) -> Self {
        let mut block = Self {
            kind: BlockKind::Reindented,
            ..Self::unchanged(texts, first_line)
        };
        for (lines, changed) in indentation_changes(texts) {
            block
                .shifts
                .push(match depth(lines.new).cmp(&depth(lines.old)) {
                    Ordering::Greater => Shift::Deeper,
                    Ordering::Less => Shift::Shallower,
                    Ordering::Equal => Shift::Level,
                });
            for (marks, mark) in block.refinement.marks.as_mut().zip(changed) {
                marks.extend((!mark.is_empty()).then_some(mark));
            }
        }
        block
    }

    /// Makes a block of lines that differ only in their blanks and line breaks.
    pub(super) fn reflowed(texts: Sides<&'a [u8]>, first_line: Sides<usize>) -> Self {
        Self {
            kind: BlockKind::Reflowed,
            ..Self::unchanged(texts, first_line)
        }
    }

    /// Makes a block in which the signs that differ are marked, if the `texts` are one reflow.
    pub(super) fn repunctuated(texts: Sides<&'a [u8]>, first_line: Sides<usize>) -> Option<Self> {
        let mut block = Self::reflowed(texts, first_line);
        for sign in Reflow::signs_of(texts)? {
            if sign.new.is_empty() {
                match block.lost_signs.last_mut() {
                    Some((_, last)) if last.end == sign.old.start => last.end = sign.old.end,
                    _ => block.lost_signs.push((sign.new.start, sign.old.clone())),
                }
            }
            for (marks, bytes) in block.refinement.marks.as_mut().zip(sign) {
                marks.extend((!bytes.is_empty()).then_some(bytes));
            }
        }
        block.refinement.marks.as_mut().map(join_ranges);
        Some(block)
    }

    /// Makes a block of removed and added lines. The lines that none of `moves` holds are compared
    /// with each other.
    pub(super) fn changed(
        texts: Sides<&'a [u8]>,
        first_line: Sides<usize>,
        moves: Sides<&'a [MoveEnd<'a>]>,
        marking: Marking,
    ) -> Self {
        let is_moved = |side, index| move_at(moves[side], first_line[side] + index).is_some();
        let mut refinement = refine_by_section(texts, marking, is_moved);
        // The lines that moved bring their own marks, which are merged in.
        for (marks, moves) in refinement.marks.as_mut().zip(moves) {
            let own_count = marks.len();
            marks.extend(moves.iter().flat_map(|end| end.marks.iter().cloned()));
            if marks.len() > own_count {
                marks.sort_by_key(|mark| mark.start);
                // The move and the comparison may both have marked the indentation or the ending of
                // one line.
                marks.dedup_by(|next, last| next.start < last.end);
            }
        }
        Self {
            kind: BlockKind::Changed,
            moves,
            refinement,
            ..Self::unchanged(texts, first_line)
        }
    }

    /// Makes a block of the lines that a merge removes and adds, which have these `labels`.
    pub(super) fn merged(
        texts: Sides<&'a [u8]>,
        first_line: Sides<usize>,
        labels: Sides<&[LineLabel]>,
        marking: Marking,
    ) -> Self {
        Self {
            kind: BlockKind::Changed,
            refinement: refine_by_parent(texts, labels, marking),
            ..Self::unchanged(texts, first_line)
        }
    }

    pub(super) fn labelled(self, labels: Sides<&'a [LineLabel]>) -> Self {
        Self { labels, ..self }
    }

    /// Returns the number in its file of line `index` of that `side`.
    fn number_of(&self, side: Side, index: usize) -> usize {
        let label = self.labels[side].get(index);
        label.map_or(self.first_line[side] + index, |label| label.number)
    }

    /// Leaves indentation unmarked that changed by one of the `shifts` of the lines around the block.
    pub(super) fn among_shifts(mut self, shifts: &[isize]) -> Self {
        shift::unmark(&mut self.refinement, self.texts, shifts);
        self
    }

    pub(crate) fn lines(&self, side: Side) -> impl Iterator<Item = Line<'_>> {
        let mut lines = token::split(self.texts[side], By::Line).enumerate();
        let mut later_marks = &self.refinement.marks[side][..];
        let mut end = 0;
        std::iter::from_fn(move || {
            let (index, text) = lines.next()?;
            let start = end;
            end += text.len();
            let own_marks = later_marks.iter().take_while(|mark| mark.start < end);
            let marks;
            (marks, later_marks) = later_marks.split_at(own_marks.count());
            let number = self.number_of(side, index);
            let moved = move_at(self.moves[side], number);
            let has_lost_signs = || side == Side::New && !self.signs_lost_in(start..end).is_empty();
            let kind = match self.kind {
                BlockKind::Unchanged => Kind::Same,
                BlockKind::Reindented => Kind::Reindented(self.shifts[index]),
                BlockKind::Reflowed if marks.is_empty() && !has_lost_signs() => Kind::Reflowed,
                BlockKind::Reflowed => Kind::Repunctuated,
                BlockKind::Changed if moved.is_some() => Kind::Moved,
                BlockKind::Changed if self.is_edited(side, index) => Kind::Edited,
                BlockKind::Changed => Kind::Whole,
            };
            Some(Line {
                side,
                number,
                place: self.first_line[side] + index,
                signs: self.labels[side]
                    .get(index)
                    .map_or("", |label| &label.signs),
                kind,
                text,
                moved,
                start,
                marks,
            })
        })
    }

    fn is_edited(&self, side: Side, index: usize) -> bool {
        self.refinement.edited[side].get(index) == Some(&true)
    }

    /// Returns the signs that were lost in these `bytes` of a new line.
    fn signs_lost_in(&self, bytes: Range<usize>) -> &[(usize, Range<usize>)] {
        // The last line may lack a newline, and have lost a sign at its very end.
        let end = bytes.end + usize::from(bytes.end == self.texts.new.len());
        let first_from = |byte| self.lost_signs.partition_point(|(at, _)| *at < byte);
        &self.lost_signs[first_from(bytes.start)..first_from(end)]
    }

    /// Returns the lines that stand for both sides of a block that is not `Changed`. They are the
    /// new ones, each with its numbers. A reflow has an old number only where it starts.
    pub(crate) fn lines_shown_once(
        &self,
    ) -> impl Iterator<Item = (Line<'_>, Sides<Option<usize>>)> {
        self.lines(Side::New).enumerate().map(|(index, line)| {
            let has_old =
                self.kind != BlockKind::Reflowed || (index == 0 && !self.texts.old.is_empty());
            let old = has_old.then(|| self.number_of(Side::Old, index));
            (line, Sides::new(old, Some(line.number)))
        })
    }

    /// Returns what to draw for the first `length` bytes of a `line` that is shown once: its own
    /// stretches, and between them the signs that it has lost, as old lines of their own.
    pub(crate) fn with_lost_signs<'b>(
        &'b self,
        line: &Line<'b>,
        length: usize,
    ) -> Vec<(Line<'b>, Range<usize>)> {
        let mut stretches = Vec::new();
        let mut drawn = 0;
        for (at, bytes) in self.signs_lost_in(line.start..line.start + line.text.len()) {
            let sign = Line {
                side: Side::Old,
                // No line has this place, so the sign gets no syntax colours.
                place: 0,
                text: &self.texts.old[bytes.clone()],
                start: bytes.start,
                marks: std::slice::from_ref(bytes),
                ..*line
            };
            stretches.push((*line, drawn..at - line.start));
            stretches.push((sign, 0..bytes.len()));
            drawn = at - line.start;
        }
        stretches.push((*line, drawn..length));
        stretches
    }

    /// Returns the lines side by side. Both sides go down in step, but a line that has a partner
    /// waits for it:
    ///
    /// ```text
    /// a  │ x
    ///    │ y
    /// b  │ b'
    /// c  │
    /// ```
    pub(crate) fn rows(&self) -> impl Iterator<Item = Sides<Option<Line<'_>>>> {
        let mut lines = Sides::from_fn(|side| self.lines(side));
        let mut pairs = self.refinement.pairs.iter().peekable();
        let mut next = Sides::both(0);
        std::iter::from_fn(move || {
            // A pair that both sides have reached holds back neither.
            pairs.next_if_eq(&&next);
            let mut row = Sides::both(None);
            for side in Side::BOTH {
                let waits = pairs.peek().is_some_and(|pair| pair[side] == next[side]);
                if !waits {
                    row[side] = lines[side].next();
                    next[side] += 1;
                }
            }
            row.any(Option::is_some).then_some(row)
        })
    }

    /// Returns whether [`Self::equal_parts`] can find anything. It cannot unless some line is huge.
    pub(crate) fn has_equal_parts(&self) -> bool {
        !self.refinement.equal_parts.is_empty()
    }

    /// Returns the bytes that two of its `lines` have in common, counted from the start of each.
    pub(crate) fn equal_parts(
        &self,
        lines: Sides<&Line>,
    ) -> impl Iterator<Item = Sides<Range<usize>>> {
        let starts = lines.map(|line| line.start);
        let lengths = lines.map(Line::len);
        let parts = &self.refinement.equal_parts;
        let passed = parts
            .partition_point(|part| part.old.start < starts.old || part.new.start < starts.new);
        parts[passed..]
            .iter()
            .map(move |part| {
                Sides::from_fn(|side| {
                    part[side].start - starts[side]..part[side].end - starts[side]
                })
            })
            .take_while(move |part| part.old.end <= lengths.old && part.new.end <= lengths.new)
    }
}
