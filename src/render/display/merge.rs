//! Marks the changed words where several old versions become one: in a merge, and where a conflict
//! is resolved.
//!
//! The old versions often have much the same line, and only one of those could be matched with the
//! line that replaces them all. So each version is compared with the result on its own, and a line
//! gets the marks of the comparisons in which it survives.

use std::ops::Range;

use bstr::ByteSlice;

use super::conflict_markers::sections_of;
use crate::compare::marks::{Marking, Refinement, refine};
use crate::model::{Side, Sides, join_ranges};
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
    combine(texts, by_parent)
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
    combine(texts, by_section)
}

/// Makes one refinement of those that the versions have for the same `texts`.
fn combine(texts: Sides<&[u8]>, refinements: impl Iterator<Item = Refinement>) -> Refinement {
    let refinements: Vec<Refinement> = refinements.take(MOST_VERSIONS).collect();
    let most_pairs = refinements.iter().max_by_key(|it| it.pairs.len());
    let mut all = Refinement {
        pairs: most_pairs.map(|it| it.pairs.clone()).unwrap_or_default(),
        ..Refinement::default()
    };
    for side in Side::BOTH {
        let mut start = 0;
        for (index, line) in texts[side].lines_with_terminator().enumerate() {
            let survives = |it: &&Refinement| it.edited[side].get(index) == Some(&true);
            let choices: Vec<_> = (refinements.iter().filter(survives))
                .map(|it| marks_within(&it.marks[side], start..start + line.len()))
                .collect();
            all.edited[side].push(!choices.is_empty());
            all.marks[side].extend(marks_of_line(&choices, line));
            start += line.len();
        }
    }
    all
}

fn marks_within(marks: &[Range<usize>], bytes: Range<usize>) -> &[Range<usize>] {
    let first_from = |byte| marks.partition_point(|mark| mark.start < byte);
    &marks[first_from(bytes.start)..first_from(bytes.end)]
}

/// Returns all marks that the `choices` have for a `line`. Marks on over half of it would point at
/// nothing, so then it returns only those of the nearest version.
fn marks_of_line(choices: &[&[Range<usize>]], line: &[u8]) -> Vec<Range<usize>> {
    let marked_bytes = |marks: &[Range<usize>]| marks.iter().map(Range::len).sum::<usize>();
    let mut all = choices.concat();
    join_ranges(&mut all);
    match choices.iter().min_by_key(|marks| marked_bytes(marks)) {
        Some(nearest) if 2 * marked_bytes(&all) > line.trim_ascii().len() => nearest.to_vec(),
        _ => all,
    }
}
