//! Makes the reading alignment, which decides what lines a person is shown as changed.
//!
//! A shortest script keeps as many lines as it can, whatever they say. So it keeps the braces and
//! the stock phrases of two blocks that have nothing to do with each other, and sees no likeness in
//! a line that was only indented. The reading alignment starts from that script, which is called
//! the *given* one, and mends it:
//!
//! ```text
//!      given                            for reading
//! -    /// Sets the width.         <    /// Sets the width.
//! +    /// Sets the depth.         <    #[arg(long)]
//!      #[arg(long)]                <    width: u32,
//! -    width: u32,                      /// Sets the depth.
//! -    /// Sets the depth.              #[arg(long)]
//! +    depth: u32,                      depth: u32,
//! +    /// Sets the width.         >    /// Sets the width.
//!      #[arg(long)]                >    #[arg(long)]
//! -    depth: u32,                 >    width: u32,
//! +    width: u32,
//! ```
//!
//! 1. `regions.rs` takes the changed lines and those near them. All others stay as they are.
//! 2. `anchors.rs` finds blocks around the lines that are unique on both sides, whatever their
//!    indentation. The heaviest chain of blocks stays in place, and the other blocks have moved.
//! 3. `gaps.rs` matches what lies between the anchors, and leaves the moved lines out. Where that
//!    gains nothing, the given script stays.
//! 4. `tidy.rs` places the changes that could stand in several places, and joins the halves of a
//!    rewrite. `closers.rs` keeps the braces of a shifted block together.
//!
//! No change is hidden, since two lines are newly matched only if they are equal from their
//! indentation on, and if that differs, it is shown.

mod anchors;
mod closers;
mod gaps;
mod regions;
#[cfg(test)]
mod tests;
mod tidy;

use self::anchors::Anchors;
use self::gaps::GapFiller;
use self::regions::{Region, Regions};
use self::tidy::MOST_STRAY_LINES;
use crate::compare::indented::InternedLines;
use crate::compare::matching::{Area, area, gaps};
use crate::diff::group;
use crate::model::{Edit, Op, Sides, Span};
use crate::token::ignore::Ignore;

/// With more changed lines than this, the given script stays, which bounds the time and the memory.
const MOST_CHANGED_LINES: usize = 1_000_000;

/// Chooses which lines are shown as changed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(not(feature = "cli"), allow(dead_code))]
pub(crate) enum Alignment {
    /// The lines are those that make the change easiest to read.
    #[default]
    Reading,
    /// The lines are as few as possible.
    Shortest,
    /// The lines are exactly those of the given edits.
    Given,
}

/// The alignment has only the first two kinds. `compare/reformatted` adds the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ChangeKind {
    /// Lines are removed, added, or both.
    Replaced,
    /// Each line stays, with other indentation.
    Reindented,
    /// Each line stays, with indentation that puts it into another block.
    Renested,
    /// A statement was split, joined or spaced anew.
    Reflowed,
    /// A statement has gained or lost needless commas at the ends of its lists, and may have been
    /// reflowed too.
    TrailingCommas,
    /// A statement has other quotes, brackets or trailing signs, and may have been reflowed too.
    Repunctuated,
    /// Blank lines are removed, or added.
    BlankLines,
}

impl ChangeKind {
    /// Returns whether a change of this kind is one statement, in an old and a new layout.
    pub(crate) fn is_reflow(self) -> bool {
        matches!(
            self,
            Self::Reflowed | Self::TrailingCommas | Self::Repunctuated
        )
    }

    /// Returns whether only blanks change, and none of them seems to carry meaning.
    pub(crate) fn is_only_blanks(self) -> bool {
        matches!(self, Self::Reindented | Self::Reflowed | Self::BlankLines)
    }

    /// Returns whether a reader may be told of such a change by a count alone.
    pub(crate) fn is_foldable(self) -> bool {
        self.is_only_blanks() || self == Self::TrailingCommas
    }
}

/// Lists the changes of lines that a person is shown, in order. Two of one kind never touch,
/// unless they are reflows.
#[derive(Default)]
pub(crate) struct ShownChanges {
    pub(crate) changes: Vec<Edit>,
    /// Entry `i` is the kind of change `i`.
    pub(crate) kinds: Vec<ChangeKind>,
}

impl ShownChanges {
    /// Takes the `edits` as they are, and joins those that touch.
    pub(crate) fn given(edits: &[Edit]) -> Self {
        let touching = group(edits, 0, |span| &span.tokens);
        let changes: Vec<Edit> = touching.map(Edit::spanning).collect();
        Self {
            kinds: vec![ChangeKind::Replaced; changes.len()],
            changes,
        }
    }

    /// Makes the reading alignment of two `texts` from the `edits` that were found under `ignore`.
    /// Unchanged lines become part of a change only if they lie within `context` lines of one.
    pub(crate) fn for_reading(
        texts: Sides<&[u8]>,
        edits: &[Edit],
        ignore: &Ignore,
        context: usize,
    ) -> Self {
        let given = Self::given(edits);
        let lines: Sides<usize> = Sides::from_fn(|side| {
            let spans = edits.iter().map(|edit| edit.spans()[side]);
            spans.map(|span| span.tokens.len()).sum()
        });
        // A script that only adds or only removes has no lines to match with each other.
        if lines.any(|&lines| lines == 0) || lines.old + lines.new > MOST_CHANGED_LINES {
            return given;
        }
        let realigned = Self::realigned(texts, &given.changes, ignore);
        realigned.without_strays(texts.old, MOST_STRAY_LINES.min(context))
    }

    fn realigned(texts: Sides<&[u8]>, edits: &[Edit], ignore: &Ignore) -> Self {
        let regions = Regions::new(texts, edits);
        let interned = &regions.interned;
        let anchors = Anchors::find(&regions);
        let filler = GapFiller::new(&regions, &anchors);
        let mut script = Self::default();
        for region in &regions.regions {
            let mut matches = filler.matches(region);
            matches = tidy::without_reindented_strays(interned, &matches, &region.lines);
            // The given script has been slid already.
            if matches != regions.given[region.given.clone()] {
                matches = tidy::slide(texts, interned, region, &anchors.has_moved, matches);
            }
            matches = tidy::pair_closers_early(interned, &matches, &region.lines);
            matches = closers::follow_openers(interned, matches, &region.lines);
            // Each gap between matches is a replacement. Within a match, only indentation can
            // differ.
            for (index, gap) in gaps(&matches, &region.lines).enumerate() {
                if gap.any(|lines| !lines.is_empty()) {
                    script.push(edit_of(texts, interned, region, &gap), ChangeKind::Replaced);
                }
                let alike = matches.get(index).into_iter();
                for run in
                    alike.flat_map(|it| it.parts_where(|at| is_shifted(interned, at, ignore)))
                {
                    let edit = edit_of(texts, interned, region, &area(run.starts, run.ends()));
                    script.push(edit, ChangeKind::Reindented);
                }
            }
        }
        script
    }

    /// Adds `change`, as part of the last one if they touch and are of one kind.
    pub(super) fn push(&mut self, change: Edit, kind: ChangeKind) {
        let touches = |last: &Edit| {
            last.old.tokens.end == change.old.tokens.start
                && last.new.tokens.end == change.new.tokens.start
        };
        match self.changes.last_mut() {
            Some(last)
                if touches(last) && self.kinds.last() == Some(&kind) && !kind.is_reflow() =>
            {
                *last = Edit::spanning(&[last.clone(), change]);
            }
            _ => {
                self.changes.push(change);
                self.kinds.push(kind);
            }
        }
    }

    /// Joins the replacements that only a stray of at most `most_lines` lines separates.
    fn without_strays(self, old_text: &[u8], most_lines: usize) -> Self {
        let mut joined = Self::default();
        let mut above: Option<Edit> = None;
        for (change, kind) in self.changes.into_iter().zip(self.kinds) {
            let replaced = (kind == ChangeKind::Replaced).then(|| change.clone());
            let is_one_rewrite =
                (above.as_ref().zip(replaced.as_ref())).is_some_and(|(above, below)| {
                    tidy::is_stray_between(old_text, above, below, most_lines)
                });
            match joined.changes.last_mut() {
                Some(last) if is_one_rewrite => *last = Edit::spanning(&[last.clone(), change]),
                _ => joined.push(change, kind),
            }
            above = replaced;
        }
        joined
    }
}

/// Returns whether two lines that are alike differ in their indentation in a way that counts.
fn is_shifted(interned: &InternedLines, at: Sides<usize>, ignore: &Ignore) -> bool {
    let lines = interned.pair(at);
    !ignore.equates(
        lines.map(|line| line.text),
        &lines.map(|line| 0..line.indent()),
    )
}

/// Returns the edit that covers some `lines` of `region`, with its places in the whole texts.
fn edit_of(texts: Sides<&[u8]>, interned: &InternedLines, region: &Region, lines: &Area) -> Edit {
    let Sides { old, new } = Sides::from_fn(|side| {
        let (in_text, indices) = (&region.spans[side], &region.lines[side]);
        let number = |line: usize| in_text.tokens.start + line - indices.start;
        let byte = |line: usize| match interned.lines[side][..indices.end].get(line) {
            Some(line) => line.start_in(texts[side]),
            None => in_text.bytes.end,
        };
        Span {
            tokens: number(lines[side].start)..number(lines[side].end),
            bytes: byte(lines[side].start)..byte(lines[side].end),
        }
    });
    let op = Op::of(old.tokens.len(), new.tokens.len());
    Edit { op, old, new }
}
