//! The route for many edits, which aligns lines by their fingerprints and proves the result.
//!
//! Equal lines have equal fingerprints, so every true script is also one of the fingerprints, and
//! none is shorter than their shortest. That one may keep two lines that only seem equal. So the
//! lines that it keeps are compared, mostly as long runs of bytes, and if they all are equal it is a
//! true shortest script. If not, the caller goes the slow way, on which keys are stored.
//!
//! On that slow way, two close releases of SQLite take 1.27 times as long, and 2.7 times under
//! `-w`.

use std::hash::{BuildHasher, Hasher};
use std::ops::Range;

use foldhash::quality::RandomState;

use super::matcher::{LineMatcher, LineSettings};
use crate::compare::options::Options;
use crate::compare::symbols::{Interned, TextScript};
use crate::diff::{Run, runs};
use crate::model::{By, Edit, Error, Op, Side, Sides, Span};
use crate::parallel;
use crate::token::intern::Symbols;
use crate::token::intern::by_fingerprint::{self, Chunking};
use crate::token::lines;
use crate::token::{Tokens, Unit};

/// This guess at the length of a line converts the size of a chunk from bytes to lines.
const BYTES_PER_CHECKED_LINE: usize = 32;

/// The lines of two texts, with symbols that are equal if the lines are, and seldom otherwise.
pub(super) struct FingerprintedLines<'a> {
    settings: LineSettings<'a>,
    lines: Interned<'a>,
}

impl<'a> FingerprintedLines<'a> {
    pub(super) fn new(settings: LineSettings<'a>, texts: Sides<&'a [u8]>) -> Result<Self, Error> {
        debug_assert!(
            settings.tolerance().is_none(),
            "a tolerance is not transitive"
        );
        let hasher = LineHasher::new(settings);
        let chunking = Chunking {
            threads: settings.threads_for(texts),
            backend: settings.options.engine.backend,
            chunk_bytes: settings.tuning.chunk_bytes,
            probe_bytes: settings.tuning.probe_bytes,
        };
        let push_fingerprints = |text: &[u8], bounds: &[u32], all: &mut Vec<u64>| {
            hasher.push(text, bounds, all);
        };
        let (tokens, symbols) = by_fingerprint::intern_lines(
            texts,
            &push_fingerprints,
            chunking,
            settings.options.buffers.as_ref(),
        )?;
        let lines = Interned { tokens, symbols };
        Ok(Self { settings, lines })
    }

    /// Finds the script, unless a collision has made it keep lines that are not equal.
    pub(super) fn into_script(self) -> Option<TextScript> {
        let options = self.settings.options;
        let script = self.lines.script(options, By::Line);
        let holds = self.keeps_only_equal_lines(&script.edits);
        self.into_symbols().give_back(options.buffers.as_ref());
        holds.then_some(script)
    }

    /// Gives the symbols, if each line equals the first old line that has its symbol. A distance
    /// has no script that would tell which lines matter, so all are checked.
    pub(super) fn into_proven_symbols(self) -> Option<Symbols> {
        let Interned { tokens, symbols } = &self.lines;
        let mut first_lines: Vec<Option<u32>> = vec![None; symbols.alphabet];
        for (line, &symbol) in symbols.sides.old.iter().enumerate().rev() {
            first_lines[symbol as usize] = Some(line as u32);
        }
        let holds = |side: Side, lines: &Range<usize>| {
            let mut matcher = LineMatcher::new(self.settings);
            lines.clone().all(|line| {
                // A symbol that the old side lacks is never matched, so it needs no check.
                let Some(first) = first_lines[symbols.sides[side][line] as usize] else {
                    return true;
                };
                let pair = Sides::new(tokens.old.get(first as usize), tokens[side].get(line));
                std::ptr::eq(pair.old, pair.new) || matcher.is_equal(pair)
            })
        };
        let all_hold = |side: Side| {
            let verdicts = self.in_chunks(side, |lines| holds(side, lines));
            !verdicts.contains(&false)
        };
        let is_proven = Side::BOTH.into_iter().all(all_hold);
        is_proven.then_some(self.into_symbols())
    }

    fn into_symbols(self) -> Symbols {
        for tokens in self.lines.tokens {
            tokens.give_back(self.settings.options.buffers.as_ref());
        }
        self.lines.symbols
    }

    fn keeps_only_equal_lines(&self, edits: &[Edit]) -> bool {
        let tokens = self.lines.tokens.as_ref();
        let mut matcher = LineMatcher::new(self.settings);
        // Swapped lines must be equal too, but they lie in no equal run.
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
        let verdicts = self.in_chunks(Side::Old, |lines| self.holds_for_chunk(edits, lines));
        !verdicts.contains(&false)
    }

    /// Checks those of the old lines in `chunk` that are kept.
    fn holds_for_chunk(&self, edits: &[Edit], chunk: &Range<usize>) -> bool {
        let tokens = self.lines.tokens.as_ref();
        let (before, ahead) =
            edits.split_at(edits.partition_point(|edit| edit.old.tokens.end <= chunk.start));
        let rest: Sides<Span> = Sides::from_fn(|side| {
            let start = before
                .last()
                .map_or(0, |edit| edit.spans()[side].tokens.end);
            tokens[side].span(start..tokens[side].len())
        });
        let mut matcher = LineMatcher::new(self.settings);
        for run in runs(ahead, rest) {
            let Run::Equal(spans) = run else {
                continue;
            };
            let whole = spans.old.tokens;
            if whole.start >= chunk.end {
                break;
            }
            // A run may reach past the chunk at either end, and other threads check those parts.
            let old = whole.start.max(chunk.start)..whole.end.min(chunk.end);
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

    /// Does `work` on the lines of one side, a chunk at a time on all threads.
    fn in_chunks<R: Send>(&self, side: Side, work: impl Fn(&Range<usize>) -> R + Sync) -> Vec<R> {
        let tokens = self.lines.tokens.as_ref();
        let count = tokens[side].len();
        let chunk = self
            .settings
            .tuning
            .chunk_bytes
            .div_ceil(BYTES_PER_CHECKED_LINE);
        let chunks: Vec<Range<usize>> = (0..count)
            .step_by(chunk)
            .map(|start| start..count.min(start + chunk))
            .collect();
        let threads = self.settings.threads_for(tokens.map(Tokens::text));
        parallel::map(&chunks, threads, work)
    }
}

fn text_of<'a>(tokens: &Tokens<'a>, lines: Range<usize>) -> &'a [u8] {
    &tokens.text()[tokens.span(lines).bytes]
}

/// The keys of this many lines are made in one go. A line beyond ASCII slows only its own block.
const BLOCK_LINES: usize = 64;

/// Makes the fingerprints of lines: of their bytes, or of their keys. The seed is random, so no
/// input can be prepared to collide.
struct LineHasher<'a> {
    settings: LineSettings<'a>,
    state: RandomState,
}

impl<'a> LineHasher<'a> {
    fn new(settings: LineSettings<'a>) -> Self {
        Self {
            settings,
            state: RandomState::default(),
        }
    }

    /// Adds the fingerprint of the line between each two `bounds` of `text`.
    fn push(&self, text: &[u8], bounds: &[u32], fingerprints: &mut Vec<u64>) {
        let LineSettings { options, unit, .. } = self.settings;
        if self.settings.is_exact() {
            fingerprints.extend(lines_between(text, bounds).map(|line| self.hash(line)));
        } else if unit == Unit::Line && options.ignore.goes_byte_by_byte() {
            self.push_by_blocks(text, bounds, fingerprints);
        } else {
            self.push_line_by_line(text, bounds, fingerprints);
        }
    }

    fn push_line_by_line(&self, text: &[u8], bounds: &[u32], fingerprints: &mut Vec<u64>) {
        let mut keys = self.settings.key_maker();
        for line in lines_between(text, bounds) {
            keys.read(line);
            fingerprints.push(self.hash(keys.key()));
        }
    }

    /// Under `-i` and `-w`, the keys of many lines can be made as one text, with no branch for each
    /// line. Line by line, two close releases of TypeScript take 1.19 times as long under `-i`.
    fn push_by_blocks(&self, text: &[u8], bounds: &[u32], fingerprints: &mut Vec<u64>) {
        let Options { ignore, engine, .. } = self.settings.options;
        let mut keys = Vec::new();
        let mut key_bounds = Vec::new();
        for first in (0..bounds.len() - 1).step_by(BLOCK_LINES) {
            let bounds = &bounds[first..bounds.len().min(first + BLOCK_LINES + 1)];
            let block = &text[bounds[0] as usize..bounds[bounds.len() - 1] as usize];
            if !block.is_ascii() || !block.ends_with(b"\n") {
                self.push_line_by_line(text, bounds, fingerprints);
                continue;
            }
            keys.clear();
            ignore.push_ascii_keys(&mut keys, block);
            key_bounds.clear();
            if ignore.all_space {
                // Here each key is followed by a newline, which only says where it ends.
                key_bounds.push(0);
                lines::push_ends(&keys, 0..keys.len(), &mut key_bounds, engine.backend);
                let keys = lines_between(&keys, &key_bounds).map(lines::unterminated);
                fingerprints.extend(keys.map(|key| self.hash(key)));
            } else {
                // Folding ASCII keeps every line's length.
                key_bounds.extend(bounds.iter().map(|bound| bound - bounds[0]));
                fingerprints.extend(lines_between(&keys, &key_bounds).map(|key| self.hash(key)));
            }
        }
    }

    #[inline(always)]
    fn hash(&self, key: &[u8]) -> u64 {
        let mut hasher = self.state.build_hasher();
        hasher.write(key);
        hasher.finish() & self.settings.tuning.fingerprint_mask
    }
}

fn lines_between<'t>(text: &'t [u8], bounds: &[u32]) -> impl Iterator<Item = &'t [u8]> {
    let line = |ends: &[u32]| &text[ends[0] as usize..ends[1] as usize];
    bounds.windows(2).map(line)
}
