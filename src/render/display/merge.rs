//! Marks the changed words where several old versions become one: in a merge, and where a conflict
//! is resolved.
//!
//! The old versions often have much the same line, and only one of those could be matched with the
//! line that replaces them all. So each version is compared with the result on its own, and a word
//! is marked if any comparison marks it in a line that survives.

use bstr::ByteSlice;

use super::conflicts::sections_of;
use crate::compare::marks::{Marking, Refinement, refine};
use crate::model::{Side, Sides};
use crate::patch::read::LineLabel;

/// Each version costs a comparison, so those past this many get no marks.
const MOST_VERSIONS: usize = 16;

/// Compares the `texts` of one change of a merge, whose lines have these `labels`.
pub(super) fn refine_by_parent(
    texts: Sides<&[u8]>,
    labels: Sides<&[LineLabel]>,
    marking: Marking,
) -> Refinement {
    let parents = labels.old.first().map_or(0, |label| label.signs.len());
    let by_parent = (0..parents).map(|parent| {
        let is_left_out = |side: Side, line: usize| !labels[side][line].is_changed_from(parent);
        refine(texts, marking, is_left_out)
    });
    union(texts, by_parent)
}

/// Compares the `texts` of a change as [`refine`] does, but takes apart the sections of any conflict
/// that it removes.
pub(super) fn refine_by_section(
    texts: Sides<&[u8]>,
    marking: Marking,
    is_left_out: impl Fn(Side, usize) -> bool + Sync,
) -> Refinement {
    let Some(sections) = sections_of(texts.old).filter(|it| it.len() <= MOST_VERSIONS) else {
        return refine(texts, marking, is_left_out);
    };
    let by_section = sections.iter().map(|lines| {
        let is_outside = |side, line| side == Side::Old && !lines.contains(&line);
        refine(texts, marking, |side, line| {
            is_outside(side, line) || is_left_out(side, line)
        })
    });
    union(texts, by_section)
}

fn union(texts: Sides<&[u8]>, refinements: impl Iterator<Item = Refinement>) -> Refinement {
    let mut all = Refinement::default();
    for own in refinements.take(MOST_VERSIONS) {
        for side in Side::BOTH {
            add_edited_lines(&mut all, &own, side, texts[side]);
        }
        if own.pairs.len() > all.pairs.len() {
            all.pairs = own.pairs;
        }
    }
    for marks in all.marks.as_mut() {
        marks.sort_by_key(|mark| mark.start);
        marks.dedup_by(|next, last| {
            let overlap = next.start < last.end;
            if overlap {
                last.end = last.end.max(next.end);
            }
            overlap
        });
    }
    all
}

/// Adds to `all` the lines of `text` that survive by `own`, with their marks.
fn add_edited_lines(all: &mut Refinement, own: &Refinement, side: Side, text: &[u8]) {
    let edited = &mut all.edited[side];
    edited.resize(edited.len().max(own.edited[side].len()), false);
    let mut marks = own.marks[side].iter().peekable();
    let mut end = 0;
    let lines = text.lines_with_terminator().zip(&own.edited[side]);
    for (index, (line, &is_edited)) in lines.enumerate() {
        end += line.len();
        edited[index] |= is_edited;
        while let Some(mark) = marks.next_if(|mark| mark.start < end) {
            all.marks[side].extend(is_edited.then(|| mark.clone()));
        }
    }
}
