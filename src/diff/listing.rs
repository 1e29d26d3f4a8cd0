//! Spells the caller's own tokens as lines, so that any renderer can print their diff.

use std::fmt::Display;
use std::ops::Range;

use super::script::{Diff, SliceDiff};
use crate::model::{By, Edit, Metric, Side, Sides, Span};

/// Two slices with a line for each item, and their diff. It comes from [`SliceDiff::listing`].
#[derive(Clone, Debug)]
pub struct Listing {
    texts: Sides<String>,
    metric: Metric,
    edits: Vec<Edit>,
    minimal: bool,
}

impl SliceDiff {
    /// Writes each item as the line that `spell` gives for it, in which a newline becomes `\n`.
    /// Items that differ should be spelt differently, or a reader cannot see the change.
    ///
    /// ```
    /// let (old, new) = ([(1, 'a'), (2, 'b')], [(1, 'a'), (3, 'c')]);
    /// let listing = bitdiff::diff_slices(&old, &new)?.listing(&old, &new, |item| format!("{item:?}"));
    /// assert!(listing.diff().to_string().ends_with(" (1, 'a')\n-(2, 'b')\n+(3, 'c')\n"));
    /// # Ok::<(), bitdiff::Error>(())
    /// ```
    ///
    /// # Panics
    /// If `old` and `new` are not as long as the slices that were compared.
    pub fn listing<'a, T, S: Display>(
        &self,
        old: &'a [T],
        new: &'a [T],
        mut spell: impl FnMut(&'a T) -> S,
    ) -> Listing {
        let mut texts = Sides::both(String::new());
        // Where each line starts, and then where the last one ends.
        let mut bounds = Sides::both(vec![0]);
        let slices = self.checked(old, new);
        for side in Side::BOTH {
            for item in slices[side] {
                texts[side] += &spell(item).to_string().replace('\n', "\\n");
                texts[side].push('\n');
                bounds[side].push(texts[side].len());
            }
        }
        let span = |side: Side, items: &Range<usize>| Span {
            tokens: items.clone(),
            bytes: bounds[side][items.start]..bounds[side][items.end],
        };
        let in_lines = |edit: &Edit<Range<usize>>| Edit {
            op: edit.op,
            old: span(Side::Old, &edit.old),
            new: span(Side::New, &edit.new),
        };
        Listing {
            texts,
            metric: self.metric,
            edits: self.edits.iter().map(in_lines).collect(),
            minimal: self.minimal,
        }
    }
}

impl Listing {
    /// The diff of the lines, for `Display` or any of the [renderers](crate::render).
    pub fn diff(&self) -> Diff<'_> {
        let texts = self.texts.as_ref().map(String::as_bytes);
        Diff {
            minimal: self.minimal,
            ..Diff::new(texts, By::Line, self.metric, self.edits.clone())
        }
    }
}
