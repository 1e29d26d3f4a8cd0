//! Takes the marks off indentation that only follows the block around it.
//!
//! When a block is shifted and some of its lines are edited, their new indentation is no news. A
//! mark on it would draw the eye from the edit. A line that was shifted in another way keeps its mark.

use std::ops::Range;

use crate::compare::indented::{depth, indentation};
use crate::compare::marks::Refinement;
use crate::compare::reading::{ChangeKind, ShownChanges};
use crate::model::{By, Side, Sides};
use crate::token;

/// Returns the shifts of the re-indented lines just above and just below change `index`.
pub(super) fn around(script: &ShownChanges, index: usize, texts: Sides<&[u8]>) -> Vec<isize> {
    let own = &script.changes[index].new.bytes;
    let shift_of_neighbour = |neighbour: usize| {
        let change = script.changes.get(neighbour)?;
        let between = own.end.min(change.new.bytes.end)..own.start.max(change.new.bytes.start);
        let is_shifted = matches!(
            script.kinds[neighbour],
            ChangeKind::Reindented | ChangeKind::Renested
        );
        if !is_shifted || !texts.new[between].trim_ascii_start().is_empty() {
            return None;
        }
        let lines = texts.zip(change.spans()).map(|(text, span)| {
            let lines = &text[span.bytes.clone()];
            let nearest = if neighbour < index {
                token::lines::start_before(lines, lines.len())
            } else {
                0
            };
            &lines[nearest..]
        });
        Some(shift_between(lines)).filter(|&shift| shift != 0)
    };
    let neighbours = index.checked_sub(1).into_iter().chain([index + 1]);
    neighbours.filter_map(shift_of_neighbour).collect()
}

fn shift_between(lines: Sides<&[u8]>) -> isize {
    depth(lines.new) as isize - depth(lines.old) as isize
}

/// Unmarks the indentation of each pair of edited lines that was shifted by one of the `shifts`.
pub(super) fn unmark(refinement: &mut Refinement, texts: Sides<&[u8]>, shifts: &[isize]) {
    if shifts.is_empty() {
        return;
    }
    let line_starts = texts.map(|text| {
        let ends = memchr::memchr_iter(b'\n', text).map(|newline| newline + 1);
        std::iter::once(0).chain(ends).collect::<Vec<usize>>()
    });
    for pair in &refinement.pairs {
        let starts = Sides::from_fn(|side| line_starts[side][pair[side]]);
        let lines = Sides::from_fn(|side| {
            let rest = &texts[side][starts[side]..];
            &rest[..token::first_len(rest, By::Line)]
        });
        // Lines with no other change would be left without any mark to tell them apart.
        let is_edited = lines.old.trim_ascii_start() != lines.new.trim_ascii_start();
        if is_edited && shifts.contains(&shift_between(lines)) {
            for side in Side::BOTH {
                let blanks = starts[side]..starts[side] + indentation(lines[side]).len();
                cut(&mut refinement.marks[side], blanks);
            }
        }
    }
    for marks in refinement.marks.as_mut() {
        marks.retain(|mark| !mark.is_empty());
    }
}

/// Takes the `blanks` at the start of a line out of the `marks`, and may leave some of them empty.
fn cut(marks: &mut [Range<usize>], blanks: Range<usize>) {
    let passed = marks.partition_point(|mark| mark.start < blanks.start);
    for mark in marks[passed..]
        .iter_mut()
        .take_while(|mark| mark.start < blanks.end)
    {
        mark.start = blanks.end.min(mark.end);
    }
}
