//! The edit script of two texts or two slices.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use crate::model::{By, Edit, Metric, Op, Sides, TokenEdit};
use crate::token::ignore::{Ignore, Sequel};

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
}

/// Under a tolerance, the largest difference between two numbers that face each other.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Deviation {
    pub(crate) size: f64,
    /// In the new text, from 1.
    pub(crate) line: usize,
}

impl Deviation {
    /// The same, with so many more lines above it.
    pub(crate) fn after(self, lines: usize) -> Self {
        let line = self.line + lines;
        Self { line, ..self }
    }

    /// The larger of the two, or else the one that comes first.
    pub(crate) fn larger(a: Option<Self>, b: Option<Self>) -> Option<Self> {
        let order = |a: &Self, b: &Self| a.size.total_cmp(&b.size).then(b.line.cmp(&a.line));
        a.into_iter().chain(b).max_by(order)
    }
}

impl<'a> Diff<'a> {
    pub(crate) fn texts(&self) -> Sides<&'a [u8]> {
        Sides::new(self.old, self.new)
    }

    /// The texts as far as they have tokens. A last line of only ignored escape sequences is no line.
    pub(super) fn shown_texts(&self) -> Sides<&'a [u8]> {
        match &self.ignore {
            Some(ignore) if self.by == By::Line => self.texts().map(|text| ignore.shown(text)),
            _ => self.texts(),
        }
    }

    /// A shortest script, with nothing ignored.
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
        }
    }

    /// The same comparison with just these `edits`.
    pub(crate) fn with_edits(&self, edits: Vec<Edit>) -> Self {
        Self {
            edits,
            ignore: self.ignore.clone(),
            excused: Vec::new(),
            ..*self
        }
    }

    pub(crate) fn ignored(&self) -> Cow<'_, Ignore> {
        self.ignore
            .as_deref()
            .map(Cow::Borrowed)
            .unwrap_or_default()
    }

    /// What `edit` removes and adds.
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
                .token_count(text, self.by, Sequel::Nothing)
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

    /// The slices that the caller says were compared.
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
