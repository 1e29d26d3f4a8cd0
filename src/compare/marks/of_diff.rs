//! The marks of one edit, as a caller of the library gets them.

use std::ops::Range;

use super::refine::refine;
use super::words::Marking;
use crate::diff::Diff;
use crate::model::{By, Edit, Sides};

/// The parts of an edit that a reader should look at. The ranges are in order, and index the bytes of
/// the whole old and the whole new text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Marks {
    /// What does not live on in the new lines.
    pub old: Vec<Range<usize>>,
    /// What was not there in the old lines.
    pub new: Vec<Range<usize>>,
}

impl Diff<'_> {
    /// The words that changed inside one of this diff's edits, as the view marks them.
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
