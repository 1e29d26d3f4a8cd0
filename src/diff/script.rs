//! The edit script of two texts or two slices, and what it costs.
//!
//! A [`SliceDiff`] has no text to print. A [`Listing`] spells its items as lines, so that any
//! renderer can take it for a [`Diff`].

use std::borrow::Cow;
use std::fmt::Display;
use std::ops::Range;
use std::sync::Arc;

use crate::model::{By, Edit, Metric, Op, Side, Sides, Span, TokenEdit};
use crate::token::ignore::{FollowedBy, Ignore};

/// The differences between two texts.
#[derive(Clone, Debug)]
pub struct Diff<'a> {
    pub(crate) old: &'a [u8],
    pub(crate) new: &'a [u8],
    pub(crate) by: By,
    pub(crate) metric: Metric,
    pub(crate) edits: Vec<Edit>,
    pub(crate) minimal: bool,
    pub(crate) deviation: Option<Deviation>,
    /// What the comparison ignored, if anything.
    pub(crate) ignore: Option<Arc<Ignore>>,
    /// Edits that do not count. They are not among `edits`, but a patch needs them to apply.
    pub(crate) excused: Vec<Edit>,
    /// The [skips](super::skips), which neither count nor are ever shown.
    pub(crate) skips: Vec<Edit>,
}

/// Under a tolerance, the largest difference between two numbers that face each other.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Deviation {
    pub(crate) size: f64,
    /// The line of the new text that has the number, counted from 1.
    pub(crate) line: usize,
}

impl Deviation {
    /// Moves the deviation down, for a text that has `lines` more lines above it.
    pub(crate) fn after(self, lines: usize) -> Self {
        let line = self.line + lines;
        Self { line, ..self }
    }

    /// Gives the larger deviation. Of two that are equally large, it gives the earlier one.
    pub(crate) fn larger(a: Option<Self>, b: Option<Self>) -> Option<Self> {
        let order = |a: &Self, b: &Self| a.size.total_cmp(&b.size).then(b.line.cmp(&a.line));
        a.into_iter().chain(b).max_by(order)
    }
}

impl<'a> Diff<'a> {
    pub(crate) fn texts(&self) -> Sides<&'a [u8]> {
        Sides::new(self.old, self.new)
    }

    /// Gives the texts up to the end of their last tokens. A last line that has only ignored escape
    /// sequences does not count as a line.
    pub(super) fn shown_texts(&self) -> Sides<&'a [u8]> {
        match &self.ignore {
            Some(ignore) if self.by == By::Line => self.texts().map(|text| ignore.shown(text)),
            _ => self.texts(),
        }
    }

    /// Wraps `edits` that are known to be a shortest script, found with nothing ignored.
    pub(crate) fn new(texts: Sides<&'a [u8]>, by: By, metric: Metric, edits: Vec<Edit>) -> Self {
        Self {
            old: texts.old,
            new: texts.new,
            by,
            metric,
            edits,
            minimal: true,
            deviation: None,
            ignore: None,
            excused: Vec::new(),
            skips: Vec::new(),
        }
    }

    /// Copies the diff with `edits` in place of its own, and with no excused edits.
    pub(crate) fn with_edits(&self, edits: Vec<Edit>) -> Self {
        Self {
            edits,
            ignore: self.ignore.clone(),
            excused: Vec::new(),
            skips: self.skips.clone(),
            ..*self
        }
    }

    pub(crate) fn ignored(&self) -> Cow<'_, Ignore> {
        self.ignore
            .as_deref()
            .map(Cow::Borrowed)
            .unwrap_or_default()
    }

    /// Gives the bytes that `edit` removes and adds.
    pub(crate) fn texts_of(&self, edit: &Edit) -> Sides<&'a [u8]> {
        Sides::new(
            &self.old[edit.old.bytes.clone()],
            &self.new[edit.new.bytes.clone()],
        )
    }

    pub(crate) fn cost(&self, edit: &Edit) -> usize {
        edit.op
            .cost(edit.old.tokens.len(), edit.new.tokens.len(), self.metric)
    }

    /// The old text, which the edits' old byte ranges index.
    pub fn old_text(&self) -> &'a [u8] {
        self.old
    }

    /// The new text, which the edits' new byte ranges index.
    pub fn new_text(&self) -> &'a [u8] {
        self.new
    }

    /// The edits, in order and without overlap. There are none if the texts are the same.
    pub fn edits(&self) -> &[Edit] {
        &self.edits
    }

    /// What the edits cost in all.
    pub fn distance(&self) -> usize {
        self.edits.iter().map(|edit| self.cost(edit)).sum()
    }

    /// How alike the texts are, from 0 if they share no token to 1 if they are the same.
    ///
    /// It is 1 less the distance over the cost of replacing everything. Under the default metric,
    /// that is the share of all tokens that are kept.
    ///
    /// ```
    /// assert_eq!(bitdiff::diff("a\nb\nc\nd\n", "a\nb\nc\ne\n")?.ratio(), 0.75);
    /// # Ok::<(), bitdiff::Error>(())
    /// ```
    pub fn ratio(&self) -> f64 {
        let ignore = self.ignored();
        // These texts were compared, so they are not too large to count.
        let count = |text| {
            ignore
                .token_count(text, self.by, FollowedBy::Nothing)
                .unwrap_or(text.len())
        };
        ratio(self.distance(), self.texts().map(count), self.metric)
    }

    /// Whether the script is proven to be a shortest one. It is correct either way.
    pub fn is_minimal(&self) -> bool {
        self.minimal
    }
}

/// The differences between two slices.
#[derive(Clone, Debug)]
pub struct SliceDiff {
    pub(crate) lengths: Sides<usize>,
    pub(crate) metric: Metric,
    pub(crate) edits: Vec<TokenEdit>,
    pub(crate) minimal: bool,
}

impl SliceDiff {
    /// The edits, in order and without overlap. There are none if the slices are the same.
    pub fn edits(&self) -> &[Edit<Range<usize>>] {
        &self.edits
    }

    /// What the edits cost in all.
    pub fn distance(&self) -> usize {
        self.edits
            .iter()
            .map(|edit| edit.op.cost(edit.old.len(), edit.new.len(), self.metric))
            .sum()
    }

    /// How alike the slices are, as [`Diff::ratio`].
    pub fn ratio(&self) -> f64 {
        ratio(self.distance(), self.lengths, self.metric)
    }

    /// Pairs the slices that the caller says were compared, and panics if their lengths show
    /// otherwise.
    #[track_caller]
    pub(super) fn checked<'a, T>(&self, old: &'a [T], new: &'a [T]) -> Sides<&'a [T]> {
        let slices = Sides::new(old, new);
        assert!(
            slices.map(<[T]>::len) == self.lengths,
            "these are not the slices that were compared"
        );
        slices
    }

    /// Whether the script is proven to be a shortest one. It is correct either way.
    pub fn is_minimal(&self) -> bool {
        self.minimal
    }
}

fn ratio(distance: usize, lengths: Sides<usize>, metric: Metric) -> f64 {
    if distance == 0 {
        return 1.0;
    }
    // A script that is not the shortest may cost more than replacing everything.
    let worst = Op::Replace
        .cost(lengths.old, lengths.new, metric)
        .max(distance);
    (worst - distance) as f64 / worst as f64
}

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
        // `bounds` holds where each line starts, and then where the last one ends.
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
