//! Which of a script's edits count, and which are shown.
//!
//! `-B` and `-I` excuse an edit after the alignment, and `--max-hunks` cuts the script short. Both
//! are worked out here, once, so that no format can come to another answer.

use super::hunk::{Hunk, group};
use super::script::Diff;
use super::skips::Skips;
use crate::model::{By, Edit, Sides};
use crate::token::{self, lines};

/// Tells whether a line, given without its newline, is excusable.
pub(crate) type LineTest = dyn Fn(&[u8]) -> bool + Send + Sync;

/// A script, in which some edits may be excused.
#[derive(Clone)]
pub(crate) struct Changes<'a> {
    diff: Diff<'a>,
    /// For each edit, whether it counts.
    counts: Vec<bool>,
}

/// What `--max-hunks` leaves out.
#[cfg(feature = "cli")]
#[derive(Clone, Copy)]
pub(crate) struct Omitted {
    pub(crate) hunks: usize,
    pub(crate) edits: usize,
    pub(crate) distance: usize,
}

impl<'a> Changes<'a> {
    /// Wraps a script in which every edit counts.
    pub(crate) fn all(diff: Diff<'a>) -> Self {
        let counts = vec![true; diff.edits.len()];
        Self::for_printing(diff, counts)
    }

    /// Wraps a script in which every edit is excused.
    pub(crate) fn none(diff: Diff<'a>) -> Self {
        let counts = vec![false; diff.edits.len()];
        Self { diff, counts }
    }

    /// Cuts each text off after its last line. The formats count the lines of the texts, and would
    /// take ignored escape sequences at the end for one more.
    fn for_printing(diff: Diff<'a>, counts: Vec<bool>) -> Self {
        let Sides { old, new } = diff.shown_texts();
        let diff = Diff { old, new, ..diff };
        Self { diff, counts }
    }

    /// An edit is excused if all of its lines pass `is_excused`, as do those of the edits that it
    /// touches.
    pub(crate) fn excusing(diff: Diff<'a>, is_excused: impl Fn(&[u8]) -> bool) -> Self {
        debug_assert_eq!(diff.by, By::Line);
        let mut counts = Vec::with_capacity(diff.edits.len());
        for touching in touching(&diff.edits) {
            let texts = diff.texts_of(&Edit::spanning(touching));
            let mut changed_lines = texts
                .into_iter()
                .flat_map(|text| token::split(text, By::Line));
            let any_counts = changed_lines.any(|line| !is_excused(lines::unterminated(line)));
            counts.resize(counts.len() + touching.len(), any_counts);
        }
        Self { diff, counts }
    }

    /// The edits that count.
    pub(crate) fn counted(&self) -> impl DoubleEndedIterator<Item = &Edit> {
        let marked = self.diff.edits.iter().zip(&self.counts);
        marked.filter_map(|(edit, counts)| counts.then_some(edit))
    }

    /// The edits that do not count.
    pub(crate) fn excused(&self) -> impl Iterator<Item = &Edit> {
        let marked = self.diff.edits.iter().zip(&self.counts);
        marked.filter_map(|(edit, counts)| (!counts).then_some(edit))
    }

    /// Calls `show` with the script of the edits that the hunks hold.
    pub(crate) fn with_hunk_edits<T>(&self, context: usize, show: impl FnOnce(&Diff) -> T) -> T {
        if !self.counts.contains(&false) {
            return show(&self.diff);
        }
        let edits = self
            .hunks(context)
            .flat_map(|hunk| hunk.edits)
            .cloned()
            .collect();
        show(&self.diff.with_edits(edits))
    }

    /// Converts to the form that a caller of the library gets, in which the excused edits are set
    /// aside.
    pub(crate) fn into_counted(self) -> Diff<'a> {
        Diff {
            excused: self.excused().cloned().collect(),
            ..self.diff.with_edits(self.counted().cloned().collect())
        }
    }

    /// Merges the excused edits of `diff` back among the others, which undoes
    /// [`Self::into_counted`].
    pub(crate) fn of(mut diff: Diff<'a>) -> Self {
        if diff.excused.is_empty() {
            return Self::all(diff);
        }
        let counted = diff.edits.drain(..).map(|edit| (edit, true));
        let excused = diff.excused.drain(..).map(|edit| (edit, false));
        let mut all: Vec<(Edit, bool)> = counted.chain(excused).collect();
        all.sort_by_key(|(edit, _)| edit.starts());
        let (edits, counts) = all.into_iter().unzip();
        Self::for_printing(Diff { edits, ..diff }, counts)
    }

    /// The whole script, excused edits included.
    pub(crate) fn diff(&self) -> &Diff<'a> {
        &self.diff
    }

    /// Rewrites the edits as the line formats know them: a swap is a replacement, and edits that
    /// touch are one. Their costs then no longer add up to the distance.
    pub(crate) fn joined(self) -> Self {
        if !self.diff.metric.transposes() {
            return self;
        }
        let mut edits = Vec::new();
        let mut counts = Vec::new();
        let mut first = 0;
        for touching in touching(&self.diff.edits) {
            edits.push(Edit::spanning(touching));
            counts.push(self.counts[first]);
            first += touching.len();
        }
        let diff = Diff { edits, ..self.diff };
        Self { diff, counts }
    }

    /// The hunks that hold an edit that counts. As in GNU diff, an excused edit is shown with the
    /// hunk above it only if it lies within that hunk's context.
    pub(crate) fn hunks(&self, context: usize) -> impl Iterator<Item = Hunk<'_>> {
        let edits = &self.diff.edits;
        let joins_hunk_above = move |index: usize| {
            let gap = edits[index].old.tokens.start - edits[index - 1].old.tokens.end;
            let is_near = gap < context || (gap <= context.saturating_mul(2) && self.counts[index]);
            is_near && !Skips(&self.diff.skips).lie_between(&edits[index - 1], &edits[index])
        };
        // Each group is the range of the edits that make one hunk.
        let mut start = 0;
        let groups = std::iter::from_fn(move || {
            let end = (start + 1..=edits.len())
                .find(|&end| end == edits.len() || !joins_hunk_above(end))?;
            Some(std::mem::replace(&mut start, end)..end)
        });
        let shown = groups.filter(|group| self.counts[group.clone()].contains(&true));
        self.diff
            .widen_all(shown.map(|group| &edits[group]), context)
    }

    pub(crate) fn into_diff(self) -> Diff<'a> {
        self.diff
    }

    pub(crate) fn any_counts(&self) -> bool {
        self.counts.contains(&true)
    }
}

#[cfg(feature = "cli")]
impl<'a> Changes<'a> {
    /// What the edits that count cost.
    pub(crate) fn distance(&self) -> usize {
        self.counted().map(|edit| self.diff.cost(edit)).sum()
    }

    /// How many tokens the edits that count remove and add.
    pub(crate) fn tokens(&self) -> Sides<usize> {
        Sides::from_fn(|side| {
            self.counted()
                .map(|edit| edit.spans()[side].tokens.len())
                .sum()
        })
    }

    /// Ends the script and both texts after `most_hunks` hunks, if there are more.
    pub(crate) fn abridge(&mut self, most_hunks: usize, context: usize) -> Option<Omitted> {
        let mut hunks = self.hunks(context);
        let last_shown = hunks.by_ref().take(most_hunks).last();
        let omitted_hunks = hunks.count();
        if omitted_hunks == 0 {
            return None;
        }
        // The texts end with the last hunk's context, so that no format can print what follows it.
        let mut ends = Sides::both(0);
        let mut kept = 0;
        let mut kept_skips = 0;
        if let Some(hunk) = last_shown {
            ends = Sides::new(hunk.old.bytes.end, hunk.new.bytes.end);
            let is_shown = |edit: &Edit| {
                edit.old.tokens.end <= hunk.old.tokens.end
                    && edit.new.tokens.end <= hunk.new.tokens.end
            };
            kept = self.diff.edits.partition_point(is_shown);
            kept_skips = self.diff.skips.partition_point(is_shown);
        }
        let edits_before = self.counted().count();
        let distance_before = self.distance();
        self.diff.old = &self.diff.old[..ends.old];
        self.diff.new = &self.diff.new[..ends.new];
        self.diff.edits.truncate(kept);
        self.diff.skips.truncate(kept_skips);
        self.counts.truncate(kept);
        Some(Omitted {
            hunks: omitted_hunks,
            edits: edits_before - self.counted().count(),
            distance: distance_before - self.distance(),
        })
    }

    /// Carries the changes over from the texts that were compared to `texts`, which are the same
    /// lines as they were saved.
    pub(crate) fn respell(&mut self, texts: Sides<&'a [u8]>) {
        self.diff.respell(texts);
    }
}

/// Groups the edits that have no equal token between them.
fn touching(edits: &[Edit]) -> impl Iterator<Item = &[Edit]> {
    group(edits, 0, |span| &span.tokens)
}

#[cfg(feature = "cli")]
impl<'a> Diff<'a> {
    /// Makes the edits index `texts`, which must have the same lines in another spelling, such as
    /// with CRLF for LF. Each end of an edit keeps its line and its column.
    fn respell(&mut self, texts: Sides<&'a [u8]>) {
        // The compared texts may have lost a last line of ignored escape sequences.
        let texts = match &self.ignore {
            Some(ignore) if self.by == By::Line && ignore.ansi => self
                .texts()
                .zip(texts)
                .map(|(from, to)| &to[..lines::end_of_first(to, lines::count(from))]),
            _ => texts,
        };
        if self
            .texts()
            .zip(texts)
            .all(|&(from, to)| std::ptr::eq(from, to))
        {
            return;
        }
        let spellings = self.texts().zip(texts);
        for edits in [&mut self.edits, &mut self.skips] {
            let mut mappers = spellings.map(|(from, to)| OffsetMapper::new(from, to));
            for Edit { old, new, .. } in edits {
                old.bytes = mappers.old.map(old.bytes.start)..mappers.old.map(old.bytes.end);
                new.bytes = mappers.new.map(new.bytes.start)..mappers.new.map(new.bytes.end);
            }
        }
        self.old = texts.old;
        self.new = texts.new;
    }
}

/// Maps offsets from one spelling of a text to another. `from_line` and `to_line` are the starts of
/// the same line in each.
#[cfg(feature = "cli")]
struct OffsetMapper<'a> {
    from: &'a [u8],
    to: &'a [u8],
    from_line: usize,
    to_line: usize,
    /// How much of `from` has been searched for line ends.
    searched: usize,
}

#[cfg(feature = "cli")]
impl<'a> OffsetMapper<'a> {
    fn new(from: &'a [u8], to: &'a [u8]) -> Self {
        debug_assert_eq!(lines::count(from), lines::count(to));
        Self {
            from,
            to,
            from_line: 0,
            to_line: 0,
            searched: 0,
        }
    }

    /// Gives the place in `to` of an `offset` in `from`. No call may ask for a lower offset than
    /// the call before.
    fn map(&mut self, offset: usize) -> usize {
        if offset == self.from.len() {
            return self.to.len();
        }
        for newline in memchr::memchr_iter(b'\n', &self.from[self.searched..offset]) {
            self.from_line = self.searched + newline + 1;
            self.to_line = lines::end_after(self.to, self.to_line);
        }
        self.searched = offset;
        self.to_line + (offset - self.from_line)
    }
}
