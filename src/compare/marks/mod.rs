//! Looks inside changed lines, and works out which parts of the removed lines survive in the added
//! ones.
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
//! 1. `words.rs` splits both sides into words. An operator or a number is one (`compounds.rs`).
//! 2. `matches.rs` finds the *matches*, which are words that follow each other on both sides. Two
//!    versions of a long name match too (`names.rs`).
//! 3. `credible.rs` drops the matches that are there by chance, and *links* the lines that share
//!    words. A line with a link is *edited*. The heaviest links *pair* lines, which the view then
//!    sets beside each other.
//! 4. `gaps.rs` *marks* the changed parts of names and all that lies between the matches, whole lines
//!    too, so a line without marks is one that survives. Where nothing survives, nothing is marked.

mod compounds;
mod credible;
mod gaps;
mod matches;
mod names;
#[cfg(test)]
mod tests;
mod word_edits;
mod words;

pub(crate) use word_edits::{word_changes, word_edits};
pub(crate) use words::Marking;

use std::ops::Range;

use self::gaps::{GapMarker, MarkExtent};
use self::words::{Purpose, Words};
use crate::compare::indented::HUGE_LINE;
use crate::diff::Diff;
use crate::model::{By, Edit, Side, Sides};
use crate::token;

/// Describes what some removed lines and the added lines in their place have in common. Bytes and
/// lines count from 0 at the start of the change.
#[derive(Debug, Default)]
pub(crate) struct Refinement {
    /// The marks cover the changed bytes, in order. None crosses the end of a line.
    pub(crate) marks: Sides<Vec<Range<usize>>>,
    /// Each line has a flag that says whether some of it survives on the other side. The list may
    /// be empty if nothing does.
    pub(crate) edited: Sides<Vec<bool>>,
    /// The two lines of each pair are versions of each other. The pairs rise on both sides.
    pub(crate) pairs: Vec<Sides<usize>>,
    /// Each part is equal on both sides and lies within a line. The parts tell where huge lines can
    /// be cut alike, so the list is empty unless a line is huge.
    pub(crate) equal_parts: Vec<Sides<Range<usize>>>,
}

/// Compares the whole lines of two `texts`. A line takes no part if `is_left_out(side, line)`
/// holds.
pub(crate) fn refine(
    texts: Sides<&[u8]>,
    marking: Marking,
    is_left_out: impl Fn(Side, usize) -> bool + Sync,
) -> Refinement {
    if texts.any(|text| text.is_empty()) {
        return Refinement::default();
    }
    let Some(words) = Words::of_both(texts, marking, Purpose::Marks, is_left_out) else {
        return Refinement::default();
    };
    let matches = credible::matches(&words, marking.threads);
    let links = credible::links_of(&words, &matches);
    let pairs = credible::pairs(&words, &links);
    // A brace that a rewrite happens to keep does not make it an edit, unless braces are all there
    // is.
    let has_letters = |words: &Words| (0..words.words.len()).any(|word| words.has_letters(word));
    let survives = !pairs.is_empty() || (!links.is_empty() && !words.any(has_letters));
    let extent = if survives {
        MarkExtent::All
    } else {
        MarkExtent::Blanks
    };
    Refinement {
        marks: GapMarker::new(&words, marking, extent).marks(&matches, &links),
        edited: credible::linked_lines(&words, links.iter().filter(|_| survives)),
        pairs,
        equal_parts: if texts.any(|text| has_huge_line(text)) {
            gaps::equal_parts(&words, &matches)
        } else {
            Vec::new()
        },
    }
}

/// Marks an edit inside a move. The lines around it survive, so all that differs is marked, even if
/// the two `texts` share nothing.
pub(super) fn marks_of_edit(texts: Sides<&[u8]>, marking: Marking) -> Sides<Vec<Range<usize>>> {
    let Some(words) = Words::of_both(texts, marking, Purpose::Marks, |_, _| false) else {
        return texts.map(each_line);
    };
    let matches = credible::matches(&words, marking.threads);
    let links = credible::links_of(&words, &matches);
    GapMarker::new(&words, marking, MarkExtent::All).marks(&matches, &links)
}

/// Returns a mark over each line of `text` that is not blank.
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

/// Holds the parts of an edit that a reader should look at. The ranges are in order, and index the
/// bytes of the whole old and the whole new text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Marks {
    /// These bytes of the old text do not survive in the new lines.
    pub old: Vec<Range<usize>>,
    /// These bytes of the new text were not in the old lines.
    pub new: Vec<Range<usize>>,
}

impl Diff<'_> {
    /// Returns the words that changed inside one of this diff's edits, as the view marks them.
    ///
    /// There are none if the old and the new side have nothing in common, since the edit then says it
    /// all. What the options ignore is not marked.
    ///
    /// ```
    /// let (old, new) = ("a stone wall\n", "a timber wall\n");
    /// let diff = bitdiff::diff(old, new)?;
    /// let marks = diff.marks(&diff.edits()[0]);
    /// assert_eq!(&old[marks.old[0].clone()], "stone");
    /// assert_eq!(&new[marks.new[0].clone()], "timber");
    /// # Ok::<(), bitdiff::Error>(())
    /// ```
    pub fn marks(&self, edit: &Edit) -> Marks {
        let marking = Marking {
            by: By::Word,
            ignore: &self.ignored(),
            threads: 1,
        };
        let marks = refine(self.texts_of(edit), marking, |_, _| false).marks;
        let Sides { old, new } = marks.zip(edit.spans()).map(|(marks, span)| {
            let start = span.bytes.start;
            let in_whole_text = |mark: Range<usize>| start + mark.start..start + mark.end;
            marks.into_iter().map(in_whole_text).collect()
        });
        Marks { old, new }
    }
}
