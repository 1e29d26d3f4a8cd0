//! Folds each long run of changes of layout to its ends and a count.
//!
//! A *run* reaches from one real change to the next, over any unchanged lines, and from one hunk of
//! a patch into the next. The changes between its ends are taken out of their scripts.
//!
//! An end that lies beside a real change is that change's context. Any other end is only a sample,
//! so it is short, and starts or stops with code and not with blank lines.

use std::ops::Range;

use super::context::Context;
use crate::compare::reading::{ChangeKind, ShownChanges};
use crate::compare::reformatted::FEWEST_CHANGES_OF_FORMATTER;
use crate::model::{Edit, Op, Sides, Span};
use crate::token::lines;

/// A run is folded only if it takes this many rows more than the context of two real changes.
const FEWEST_ROWS_SAVED: usize = 5;

/// A fold stands where changes were taken out of a script. It is always a break between hunks.
pub(super) struct Fold {
    /// This many of the script's remaining changes lie above the fold.
    changes_above: usize,
    /// The changes that were taken out lie within these new lines, so context must not reach there.
    pub(super) new_lines: Option<Range<usize>>,
    /// The fold below the first end of a run tells of all that the run hides.
    pub(super) hidden: Hidden,
    pub(super) is_above_last_end: bool,
}

/// Sums up the changes that a run hides.
#[derive(Clone, Copy, Default)]
pub(super) struct Hidden {
    pub(super) lines: usize,
    pub(super) has_commas: bool,
}

/// Holds the script of one excerpt, with its folds in order.
#[derive(Default)]
pub(super) struct FoldedScript {
    pub(super) script: ShownChanges,
    pub(super) folds: Vec<Fold>,
}

impl FoldedScript {
    pub(super) fn whole(script: ShownChanges) -> Self {
        let folds = Vec::new();
        Self { script, folds }
    }

    /// Returns the fold that stands just above change `index`, or below the last one.
    pub(super) fn fold_above(&self, index: usize) -> Option<&Fold> {
        let found = self
            .folds
            .binary_search_by_key(&index, |fold| fold.changes_above);
        found.ok().map(|found| &self.folds[found])
    }

    /// Returns the fold below the changes that the script has so far, and makes it if need be.
    fn fold_at_end(&mut self) -> &mut Fold {
        let changes_above = self.script.changes.len();
        if self.fold_above(changes_above).is_none() {
            self.folds.push(Fold {
                changes_above,
                new_lines: None,
                hidden: Hidden::default(),
                is_above_last_end: false,
            });
        }
        self.folds.last_mut().expect("there is a fold by now")
    }
}

/// Holds a change, and knows which excerpt it is from.
struct Entry {
    excerpt: usize,
    change: Edit,
    kind: ChangeKind,
}

/// A place is the index of an excerpt, and then that of a new line in it.
type Place = (usize, usize);

impl Entry {
    fn start(&self) -> Place {
        (self.excerpt, self.change.new.tokens.start)
    }

    fn end(&self) -> Place {
        (self.excerpt, self.change.new.tokens.end)
    }
}

/// Folds the runs in the `scripts` of one file's excerpts, which have these `texts`. The ends of a
/// run grow with the `context`, so a reader who asks for more of that gets fewer folds.
pub(super) fn fold(
    scripts: Vec<ShownChanges>,
    texts: &[Sides<&[u8]>],
    context: Context,
) -> Vec<FoldedScript> {
    let mut folder = Folder {
        texts,
        context,
        folded: scripts.iter().map(|_| FoldedScript::default()).collect(),
    };
    let entries = scripts
        .into_iter()
        .enumerate()
        .flat_map(|(excerpt, script)| {
            let changes = script.changes.into_iter().zip(script.kinds);
            changes.map(move |(change, kind)| Entry {
                excerpt,
                change,
                kind,
            })
        });
    let mut run = Vec::new();
    let mut context_end = None;
    for entry in entries {
        if entry.kind.is_foldable() {
            run.push(entry);
            continue;
        }
        let (lines, margin) = (&entry.change.new.tokens, context.around(entry.kind));
        let context_start = (entry.excerpt, lines.start.saturating_sub(margin));
        folder.push_run(std::mem::take(&mut run), context_end, Some(context_start));
        context_end = Some((entry.excerpt, lines.end.saturating_add(margin)));
        folder.push(entry);
    }
    folder.push_run(run, context_end, None);
    folder.folded
}

struct Folder<'a> {
    texts: &'a [Sides<&'a [u8]>],
    context: Context,
    /// There is one script for each excerpt.
    folded: Vec<FoldedScript>,
}

impl Folder<'_> {
    fn push(&mut self, entry: Entry) {
        let script = &mut self.folded[entry.excerpt].script;
        script.changes.push(entry.change);
        script.kinds.push(entry.kind);
    }

    fn hide(&mut self, entry: Entry) {
        let lines = entry.change.new.tokens;
        let fold = self.folded[entry.excerpt].fold_at_end();
        fold.new_lines.get_or_insert(lines.clone()).end = lines.end;
    }

    /// Pushes a `run`. The context of the real change above it ends at `context_end`, and that of
    /// the one below it starts at `context_start`.
    fn push_run(
        &mut self,
        mut run: Vec<Entry>,
        context_end: Option<Place>,
        context_start: Option<Place>,
    ) {
        if !self.is_long(&run) {
            return run.into_iter().for_each(|entry| self.push(entry));
        }
        let is_code = |entry: &Entry| entry.kind != ChangeKind::BlankLines;
        let sample = self.context.of_layout().max(1);
        let context_start = context_start.filter(|&start| start < run[run.len() - 1].end());
        let context_end = context_end.filter(|&end| end > run[0].start());
        let below = match run.iter().rposition(is_code) {
            Some(last) if context_start.is_none() => run.split_off(last + 1),
            _ => Vec::new(),
        };
        let above = match run.iter().position(is_code) {
            Some(first) if context_end.is_none() => run.drain(..first).collect(),
            _ => Vec::new(),
        };
        let (first, last) = (run[0].start(), run[run.len() - 1].end());
        let head_end = context_end.unwrap_or((first.0, first.1.saturating_add(sample)));
        let tail_start = context_start.unwrap_or((last.0, last.1.saturating_sub(sample)));

        let (mut head, mut middle, mut tail) = (Vec::new(), Vec::new(), Vec::new());
        for entry in run {
            // Commas are marked only in a whole statement, so an end takes all of one.
            if entry.kind == ChangeKind::TrailingCommas {
                match (entry.start() < head_end, entry.end() > tail_start) {
                    (true, _) => head.push(entry),
                    (_, true) => tail.push(entry),
                    _ => middle.push(entry),
                }
                continue;
            }
            let (start, rest) = self.split(entry, head_end);
            head.extend(start);
            if let Some(rest) = rest {
                let (start, rest) = self.split(rest, tail_start);
                middle.extend(start);
                tail.extend(rest);
            }
        }

        let hidden = Hidden {
            lines: above.iter().chain(&middle).chain(&below).map(rows_of).sum(),
            has_commas: (middle.iter()).any(|entry| entry.kind == ChangeKind::TrailingCommas),
        };
        above.into_iter().for_each(|entry| self.hide(entry));
        let excerpt_of_head = head.last().map_or(first.0, |entry| entry.excerpt);
        head.into_iter().for_each(|entry| self.push(entry));
        if hidden.lines > 0 {
            self.folded[excerpt_of_head].fold_at_end().hidden = hidden;
            middle.into_iter().for_each(|entry| self.hide(entry));
            if let Some(entry) = tail.first() {
                self.folded[entry.excerpt].fold_at_end().is_above_last_end = true;
            }
        }
        tail.into_iter().for_each(|entry| self.push(entry));
        below.into_iter().for_each(|entry| self.hide(entry));
    }

    fn is_long(&self, run: &[Entry]) -> bool {
        let both_contexts = self.context.full.max(1).saturating_mul(2);
        // Two hunks have their context and a rule between them.
        let rows_of_break = both_contexts.saturating_add(1);
        let rows_between = run.windows(2).map(|pair| match pair {
            [above, below] if above.excerpt == below.excerpt => {
                rows_of_break.min(below.change.new.tokens.start - above.change.new.tokens.end)
            }
            _ => rows_of_break,
        });
        let rows = run
            .iter()
            .map(rows_of)
            .chain(rows_between)
            .fold(0, usize::saturating_add);
        // A few blank lines on their own may be just what a reader looks for.
        let has_code = run.iter().any(|entry| entry.kind != ChangeKind::BlankLines);
        (has_code || run.len() >= FEWEST_CHANGES_OF_FORMATTER)
            && rows.saturating_sub(FEWEST_ROWS_SAVED) >= both_contexts
    }

    /// Returns the part of `entry` above a new line of an excerpt, and the part from there on.
    fn split(&self, entry: Entry, (excerpt, line): Place) -> (Option<Entry>, Option<Entry>) {
        let new_lines = entry.change.new.tokens.clone();
        if (entry.excerpt, new_lines.start) >= (excerpt, line) {
            return (None, Some(entry));
        } else if (entry.excerpt, new_lines.end) <= (excerpt, line) {
            return (Some(entry), None);
        }
        let parts = Sides::from_fn(|side| {
            let Span { tokens, bytes } = entry.change.spans()[side];
            // The old lines of a reflow are shared out in proportion to its new lines.
            let count = (tokens.len() * (line - new_lines.start)).div_ceil(new_lines.len());
            let length = lines::end_of_first(&self.texts[excerpt][side][bytes.clone()], count);
            let (line, byte) = (tokens.start + count, bytes.start + length);
            [
                Span {
                    tokens: tokens.start..line,
                    bytes: bytes.start..byte,
                },
                Span {
                    tokens: line..tokens.end,
                    bytes: byte..bytes.end,
                },
            ]
        });
        let [above, below] = [0, 1].map(|index| {
            let Sides { old, new } = parts.as_ref().map(|parts| parts[index].clone());
            let op = Op::of(old.tokens.len(), new.tokens.len());
            Some(Entry {
                change: Edit { op, old, new },
                ..entry
            })
        });
        (above, below)
    }
}

/// Returns the rows that a change of layout takes in one column.
fn rows_of(entry: &Entry) -> usize {
    match entry.change.new.tokens.len() {
        0 => entry.change.old.tokens.len(),
        new_lines => new_lines,
    }
}
