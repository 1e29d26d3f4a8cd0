//! Aligns lines by their fingerprints, and proves the result.
//!
//! Equal lines have equal fingerprints, so every true script is also one of the fingerprints, and
//! none is shorter than their shortest. That one may keep two lines that only seem equal. So the
//! lines that it keeps are compared, mostly as long runs of bytes, and if they all are equal it is a
//! true shortest script. If not, the caller goes the slow way, on which keys are stored.

use std::ops::Range;

use super::matcher::Matcher;
use super::prints::Prints;
use super::rules::Rules;
use crate::compare::symbols::Interned;
use crate::compare::text_script::TextScript;
use crate::diff::{Run, runs};
use crate::model::{By, Edit, Error, Op, Side, Sides, Span};
use crate::parallel;
use crate::token::Tokens;
use crate::token::intern::Symbols;
use crate::token::intern::line_symbols::{self, Division};

/// A thread checks about a chunk at a time, if lines are this long.
const BYTES_PER_CHECKED_LINE: usize = 32;

/// The lines of two texts, with symbols that are equal if the lines are, and seldom otherwise.
pub(super) struct Table<'a> {
    rules: Rules<'a>,
    lines: Interned<'a>,
}

impl<'a> Table<'a> {
    pub(super) fn new(rules: Rules<'a>, texts: Sides<&'a [u8]>) -> Result<Self, Error> {
        debug_assert!(rules.tolerance().is_none(), "it is not transitive");
        let prints = Prints::new(rules);
        let division = Division {
            threads: rules.threads_for(texts),
            backend: rules.options.engine.backend,
            chunk_bytes: rules.tuning.chunk_bytes,
            probe_bytes: rules.tuning.probe_bytes,
        };
        let push_prints = |text: &[u8], bounds: &[u32], all: &mut Vec<u64>| {
            prints.push(text, bounds, all);
        };
        let (tokens, symbols) = line_symbols::by_fingerprint(
            texts,
            &push_prints,
            division,
            rules.options.buffers.as_ref(),
        )?;
        let lines = Interned { tokens, symbols };
        Ok(Self { rules, lines })
    }

    /// The script, unless it keeps lines that are not equal.
    pub(super) fn into_script(self) -> Option<TextScript> {
        let options = self.rules.options;
        let script = self.lines.script(options, By::Line);
        let holds = self.keeps_only_equal_lines(&script.edits);
        self.into_symbols().give_back(options.buffers.as_ref());
        holds.then_some(script)
    }

    /// The symbols, if each line equals the first that has its symbol. A distance has no script by
    /// which less could be checked.
    pub(super) fn into_proven_symbols(self) -> Option<Symbols> {
        let Interned { tokens, symbols } = &self.lines;
        let mut first_lines: Vec<Option<u32>> = vec![None; symbols.alphabet];
        for (line, &symbol) in symbols.sides.old.iter().enumerate().rev() {
            first_lines[symbol as usize] = Some(line as u32);
        }
        let holds = |side: Side, lines: &Range<usize>| {
            let mut matcher = Matcher::new(self.rules);
            lines.clone().all(|line| {
                let Some(first) = first_lines[symbols.sides[side][line] as usize] else {
                    return true;
                };
                let pair = Sides::new(tokens.old.get(first as usize), tokens[side].get(line));
                std::ptr::eq(pair.old, pair.new) || matcher.is_equal(pair)
            })
        };
        let all_hold = |side: Side| {
            let verdicts = self.in_shares(side, |lines| holds(side, lines));
            !verdicts.contains(&false)
        };
        let is_proven = Side::BOTH.into_iter().all(all_hold);
        is_proven.then_some(self.into_symbols())
    }

    fn into_symbols(self) -> Symbols {
        for tokens in self.lines.tokens {
            tokens.give_back(self.rules.options.buffers.as_ref());
        }
        self.lines.symbols
    }

    fn keeps_only_equal_lines(&self, edits: &[Edit]) -> bool {
        let tokens = self.lines.tokens.as_ref();
        let mut matcher = Matcher::new(self.rules);
        for swap in edits.iter().filter(|edit| edit.op == Op::Transpose) {
            let Sides { old, new } = swap.spans().map(|span| span.tokens.clone());
            let pair = |(old, new)| Sides::new(tokens.old.get(old), tokens.new.get(new));
            if !old
                .zip(new.rev())
                .map(pair)
                .all(|pair| matcher.is_equal(pair))
            {
                return false;
            }
        }
        let verdicts = self.in_shares(Side::Old, |lines| self.holds_for_share(edits, lines));
        !verdicts.contains(&false)
    }

    /// Checks those of the old lines in `share` that are kept.
    fn holds_for_share(&self, edits: &[Edit], share: &Range<usize>) -> bool {
        let tokens = self.lines.tokens.as_ref();
        let (before, ahead) =
            edits.split_at(edits.partition_point(|edit| edit.old.tokens.end <= share.start));
        let rest: Sides<Span> = Sides::from_fn(|side| {
            let start = before
                .last()
                .map_or(0, |edit| edit.spans()[side].tokens.end);
            tokens[side].span(start..tokens[side].len())
        });
        let mut matcher = Matcher::new(self.rules);
        for run in runs(ahead, rest) {
            let Run::Equal(spans) = run else {
                continue;
            };
            let whole = spans.old.tokens;
            if whole.start >= share.end {
                break;
            }
            let old = whole.start.max(share.start)..whole.end.min(share.end);
            if old.is_empty() {
                continue;
            }
            let new_start = spans.new.tokens.start + (old.start - whole.start);
            let lines = Sides::new(old.clone(), new_start..new_start + old.len());
            let texts = tokens
                .zip(lines)
                .map(|(tokens, lines)| text_of(tokens, lines));
            if texts.old != texts.new && !matcher.equal_run(texts).covers(texts) {
                return false;
            }
        }
        true
    }

    /// Does `work` on the lines of one side, a share at a time on all threads.
    fn in_shares<R: Send>(&self, side: Side, work: impl Fn(&Range<usize>) -> R + Sync) -> Vec<R> {
        let tokens = self.lines.tokens.as_ref();
        let count = tokens[side].len();
        let share = self
            .rules
            .tuning
            .chunk_bytes
            .div_ceil(BYTES_PER_CHECKED_LINE);
        let shares: Vec<Range<usize>> = (0..count)
            .step_by(share)
            .map(|start| start..count.min(start + share))
            .collect();
        let threads = self.rules.threads_for(tokens.map(Tokens::text));
        parallel::map(&shares, threads, work)
    }
}

fn text_of<'a>(tokens: &Tokens<'a>, lines: Range<usize>) -> &'a [u8] {
    &tokens.text()[tokens.span(lines).bytes]
}
