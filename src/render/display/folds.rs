//! Folds each long run of changes of blanks to its ends and a count.
//!
//! A *run* reaches from one real change to the next, over any unchanged lines, and from one hunk of
//! a patch into the next. The changes between its ends are taken out of their scripts.

use crate::compare::reading::{ChangeKind, ShownChanges};
use crate::compare::reformatted::FEWEST_CHANGES_OF_FORMATTER;
use crate::model::{Edit, Op, Sides, Span};
use crate::token::lines;

/// A run is folded only if that saves more rows than this.
const FEWEST_ROWS_SAVED: usize = 4;

/// A fold stands where changes were taken out of a script. It is always a break between hunks.
#[derive(Clone, Copy)]
pub(super) struct Fold {
    /// This many of the script's remaining changes lie above the fold.
    changes_above: usize,
    /// The fold stands for this many changed lines. One that spans several excerpts has them all in
    /// the first, and 0 in the others.
    pub(super) lines: usize,
}

/// Holds the script of one excerpt, with its folds in order.
#[derive(Default)]
pub(super) struct FoldedScript {
    pub(super) script: ShownChanges,
    pub(super) folds: Vec<Fold>,
}

impl FoldedScript {
    /// Returns the fold that stands just above change `index`, or below the last one.
    pub(super) fn fold_above(&self, index: usize) -> Option<Fold> {
        let found = self
            .folds
            .binary_search_by_key(&index, |fold| fold.changes_above);
        found.ok().map(|found| self.folds[found])
    }
}

/// Holds a change, and knows which excerpt it is from.
struct Entry {
    excerpt: usize,
    change: Edit,
    kind: ChangeKind,
}

/// Folds the runs in the `scripts` of one file's excerpts, which have these `texts`. The ends of a
/// run are as long as the `context`, so a reader who asks for more context gets fewer folds.
pub(super) fn fold(
    scripts: Vec<ShownChanges>,
    texts: &[Sides<&[u8]>],
    context: usize,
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
    for entry in entries {
        if entry.kind.is_only_blanks() {
            run.push(entry);
        } else {
            folder.push_run(std::mem::take(&mut run));
            folder.push(entry);
        }
    }
    folder.push_run(run);
    folder.folded
}

struct Folder<'a> {
    texts: &'a [Sides<&'a [u8]>],
    context: usize,
    /// There is one script for each excerpt.
    folded: Vec<FoldedScript>,
}

impl Folder<'_> {
    fn push(&mut self, entry: Entry) {
        let script = &mut self.folded[entry.excerpt].script;
        script.changes.push(entry.change);
        script.kinds.push(entry.kind);
    }

    fn push_run(&mut self, run: Vec<Entry>) {
        if !self.is_long(&run) {
            return run.into_iter().for_each(|entry| self.push(entry));
        }
        // The ends are the changes in the run's first and last few new lines.
        let (first, last) = (&run[0], &run[run.len() - 1]);
        let head_end = (
            first.excerpt,
            first.change.new.tokens.start + self.end_lines(),
        );
        let tail_start = (
            last.excerpt,
            last.change.new.tokens.end.saturating_sub(self.end_lines()),
        );
        let (mut head, mut hidden, mut tail) = (Vec::new(), Vec::new(), Vec::new());
        for entry in run {
            let (above, rest) = self.split(entry, head_end);
            head.extend(above);
            if let Some(rest) = rest {
                let (above, below) = self.split(rest, tail_start);
                hidden.extend(above);
                tail.extend(below);
            }
        }

        let mut lines = hidden.iter().map(rows_of).sum();
        let excerpts = head
            .last()
            .into_iter()
            .chain(&hidden)
            .map(|entry| entry.excerpt);
        let mut excerpts: Vec<usize> = excerpts.filter(|_| lines > 0).collect();
        excerpts.extend(
            tail.first()
                .filter(|_| lines > 0)
                .map(|entry| entry.excerpt),
        );
        excerpts.dedup();
        head.into_iter().for_each(|entry| self.push(entry));
        for excerpt in excerpts {
            let FoldedScript { script, folds } = &mut self.folded[excerpt];
            folds.push(Fold {
                changes_above: script.changes.len(),
                lines: std::mem::take(&mut lines),
            });
        }
        tail.into_iter().for_each(|entry| self.push(entry));
    }

    fn end_lines(&self) -> usize {
        self.context.max(1)
    }

    fn is_long(&self, run: &[Entry]) -> bool {
        // Two hunks have their context and a rule between them.
        let rows_of_break = self.context.saturating_mul(2).saturating_add(1);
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
            && rows.saturating_sub(FEWEST_ROWS_SAVED) > self.end_lines().saturating_mul(2)
    }

    /// Returns the part of `entry` above a new line of an excerpt, and the part from there on.
    fn split(
        &self,
        entry: Entry,
        (excerpt, line): (usize, usize),
    ) -> (Option<Entry>, Option<Entry>) {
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

/// Returns the rows that a change of blanks takes in one column.
fn rows_of(entry: &Entry) -> usize {
    match entry.change.new.tokens.len() {
        0 => entry.change.old.tokens.len(),
        new_lines => new_lines,
    }
}
