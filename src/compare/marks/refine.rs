//! Works out which parts of some removed lines live on in the lines added in their place.
//!
//! All the lines of a change are compared at once, as one sequence of words without blanks, so
//! text that only went to another line still matches:
//!
//! ```text
//! old 0   A stone wall is measured along its face,      matches  "A", "wall is … corner."
//! old 1   from corner to corner.                        links    0–0, 0–1, 1–1
//!                                                       pairs    0–0, 1–1
//! new 0   A timber wall is measured along its           marks    "stone", "timber"
//! new 1   face, from corner to corner.
//! ```
//!
//! 1. `words.rs` splits both sides into words.
//! 2. `matches.rs` finds the *matches*: words that follow each other on both sides.
//! 3. `credible.rs` drops the matches that are there by chance.
//! 4. `links.rs` sums up what each old line shares with each new one. A line with a *link* is
//!    *edited*, and the heaviest links *pair* lines, which then stand beside each other.
//! 5. `gaps.rs` *marks* all that lies between the matches, whole lines too, so that a line without
//!    marks is one that lives on. Where nothing lives on, nothing is marked.

use std::ops::Range;

use super::credible::{self, Purpose};
use super::gaps::{self, Extent, Marker};
use super::links;
use super::words::{Marking, Words};
use crate::compare::indented::HUGE_LINE;
use crate::model::{By, Side, Sides};
use crate::token;

/// What some removed lines and the added lines in their place have in common.
/// Bytes and lines count from the start of the change, from 0.
#[derive(Debug, Default)]
pub(crate) struct Refinement {
    /// The changed bytes, in order. None crosses a line's end.
    pub(crate) marks: Sides<Vec<Range<usize>>>,
    /// For each line, whether some of it lives on in the other side. It may be empty if none does.
    pub(crate) edited: Sides<Vec<bool>>,
    /// Lines that are versions of each other, rising on both sides.
    pub(crate) pairs: Vec<Sides<usize>>,
    /// Bytes that are equal on both sides and lie within a line, in order. They tell where huge
    /// lines can be cut alike, and are left empty unless there is one.
    pub(crate) equal_parts: Vec<Sides<Range<usize>>>,
}

/// Compares whole lines. Those for which `is_left_out(side, line)` holds take no part.
pub(crate) fn refine(
    texts: Sides<&[u8]>,
    marking: Marking,
    is_left_out: impl Fn(Side, usize) -> bool + Sync,
) -> Refinement {
    if texts.any(|text| text.is_empty()) {
        return Refinement::default();
    }
    let Some(words) = Words::of_both(texts, marking, is_left_out) else {
        return Refinement::default();
    };
    let matches = credible::matches(&words, Purpose::Marks, marking.threads);
    let links = links::of(&words, &matches);
    let pairs = links::pairs(&links);
    // A brace that a rewrite happens to keep is nothing, unless braces are all there is.
    let has_letters = |words: &Words| (0..words.words.len()).any(|word| words.has_letters(word));
    let lives_on = !pairs.is_empty() || (!links.is_empty() && !words.any(has_letters));
    let extent = if lives_on {
        Extent::All
    } else {
        Extent::Blanks
    };
    Refinement {
        marks: Marker::new(&words, marking, extent).marks(&matches, &links),
        edited: links::linked_lines(&words, links.iter().filter(|_| lives_on)),
        pairs,
        equal_parts: if texts.any(|text| has_huge_line(text)) {
            gaps::equal_parts(&words, &matches)
        } else {
            Vec::new()
        },
    }
}

/// The marks of some whole lines amid others that live on, so that all that differs is marked.
pub(in crate::compare) fn marks_of_edit(
    texts: Sides<&[u8]>,
    marking: Marking,
) -> Sides<Vec<Range<usize>>> {
    let Some(words) = Words::of_both(texts, marking, |_, _| false) else {
        return texts.map(each_line);
    };
    let matches = credible::matches(&words, Purpose::Marks, marking.threads);
    let links = links::of(&words, &matches);
    Marker::new(&words, marking, Extent::All).marks(&matches, &links)
}

/// A mark over each line that is not blank.
fn each_line(text: &[u8]) -> Vec<Range<usize>> {
    let mut marks = Vec::new();
    let mut start = 0;
    for line in token::split(text, By::Line) {
        let filled = line.trim_ascii_end().len();
        marks.extend((filled > 0).then_some(start..start + filled));
        start += line.len();
    }
    marks
}

fn has_huge_line(text: &[u8]) -> bool {
    text.len() > HUGE_LINE && token::split(text, By::Line).any(|line| line.len() > HUGE_LINE)
}
