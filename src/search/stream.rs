//! Reads the input in blocks of whole lines, and turns the engines' hits into ends, lines and matches.

use std::io::{self, ErrorKind, Read};
use std::ops::{ControlFlow, Range};

use super::alphabet::{Alphabet, Code, Encoded};
use super::engine::{Finder, Hit, Pattern};
use super::{End, Lines, Match, Query, best};
use crate::token::lines;
use crate::{Edit, Options, Span};

/// The buffer starts small, for small inputs, and grows to a size that still fits in cache.
const BUFFER: Range<usize> = 8 << 10..128 << 10;

type VisitMatches<'a, B> = dyn FnMut(Lines<'_>, &[Match]) -> ControlFlow<B> + 'a;

pub(super) enum Sink<'a, B> {
    Ends(&'a mut dyn FnMut(End) -> ControlFlow<B>),
    Lines(&'a mut dyn FnMut(Lines<'_>) -> ControlFlow<B>),
    Matches(&'a mut VisitMatches<'a, B>),
}

pub(super) struct Scanner<S> {
    alphabet: Alphabet,
    pattern: Encoded<S>,
    finder: Finder<S>,
    multiline: bool,
    options: Options,
}

/// The lines in hand, and how far the search has come in the whole input.
struct Block<'a, S> {
    text: &'a [u8],
    encoded: &'a Encoded<S>,
    is_last: bool,
    progress: &'a mut Progress,
}

/// All positions count bytes from the start of the input.
#[derive(Default)]
struct Progress {
    /// Where the block starts.
    base: u64,
    /// Ends up to here are dealt with.
    settled: u64,
    /// Where the last match ended.
    matched: u64,
    /// Where the last line that was visited on its own ended.
    visited: u64,
    /// There are `newlines` before `counted`.
    counted: u64,
    newlines: u64,
}

impl<'a, S> Block<'a, S> {
    fn absolute(&self, byte: usize) -> u64 {
        self.progress.base + byte as u64
    }

    /// The token at a position of the input, or the first if that lies before the block.
    fn token_at(&self, position: u64) -> usize {
        self.encoded.token_at(position.saturating_sub(self.progress.base) as usize)
    }

    fn line_number(&mut self, byte: usize) -> u64 {
        let counted = (self.progress.counted - self.progress.base) as usize;
        if byte < counted {
            self.progress.newlines -= lines::count_newlines(&self.text[byte..counted]) as u64;
        } else {
            self.progress.newlines += lines::count_newlines(&self.text[counted..byte]) as u64;
        }
        self.progress.counted = self.absolute(byte);
        self.progress.newlines + 1
    }

    fn widen_to_lines(&self, bytes: Range<usize>) -> Range<usize> {
        lines::start_of(self.text, bytes.start)..lines::end_after(self.text, bytes.end - 1)
    }

    fn lines(&mut self, bytes: Range<usize>) -> Lines<'a> {
        Lines { number: self.line_number(bytes.start), offset: self.absolute(bytes.start), text: &self.text[bytes] }
    }
}

impl<S: Code> Scanner<S> {
    pub(super) fn new(query: &Query, alphabet: Alphabet) -> Self {
        let mut pattern = Encoded::default();
        alphabet.encode(&query.pattern, &mut pattern);
        let finder = Finder::new(Pattern::new(pattern.symbols.clone(), alphabet.size(), query), query.engine);
        let mut options = Options::new().metric(query.metric).effort(crate::Effort::Unlimited);
        options.engine.backend = query.backend;
        Self { alphabet, pattern, finder, multiline: query.crosses_lines(), options }
    }

    pub(super) fn scan<B>(&self, input: &mut dyn Read, mut sink: Sink<'_, B>) -> io::Result<ControlFlow<B>> {
        let (mut buffer, mut filled) = (vec![0; BUFFER.start], 0);
        let (mut encoded, mut hits, mut progress) = (Encoded::default(), Vec::new(), Progress::default());
        loop {
            let count = match input.read(&mut buffer[filled..]) {
                Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                result => result?,
            };
            let is_last = count == 0;
            let newline = memchr::memrchr(b'\n', &buffer[filled..filled + count]);
            let whole = if is_last { Some(filled) } else { newline.map(|at| filled + at + 1) };
            filled += count;
            let was_full = filled == buffer.len();
            if let Some(whole) = whole {
                let text = &buffer[..whole];
                self.alphabet.encode(text, &mut encoded);
                let mut block = Block { text, encoded: &encoded, is_last, progress: &mut progress };
                let flow = self.search(&mut block, &mut hits, &mut sink);
                if flow.is_break() || is_last {
                    return Ok(flow);
                }
                let spent = self.spent(&block);
                block.line_number(spent);
                progress.base += spent as u64;
                buffer.copy_within(spent..filled, 0);
                filled -= spent;
            }
            if was_full && (buffer.len() < BUFFER.end || filled > buffer.len() / 2) {
                buffer.try_reserve_exact(buffer.len()).map_err(|_| ErrorKind::OutOfMemory)?;
                buffer.resize(2 * buffer.len(), 0);
            }
        }
    }

    /// How many of the block's bytes no later match can touch.
    fn spent(&self, block: &Block<'_, S>) -> usize {
        if !self.multiline {
            return block.text.len();
        }
        let needed = block.token_at(block.progress.settled).saturating_sub(self.finder.pattern.longest());
        lines::start_of(block.text, block.encoded.offset(needed))
    }

    fn search<B>(&self, block: &mut Block<'_, S>, hits: &mut Vec<Hit>, sink: &mut Sink<'_, B>) -> ControlFlow<B> {
        hits.clear();
        let find = if self.multiline { Finder::find } else { Finder::find_within_lines };
        find(&self.finder, &block.encoded.symbols, hits);
        let settled = block.token_at(block.progress.settled);
        let hits = &hits[hits.partition_point(|hit| hit.end <= settled)..];
        block.progress.settled = block.absolute(block.text.len());
        match sink {
            Sink::Ends(visit) => hits.iter().try_for_each(|hit| {
                visit(End { offset: block.absolute(block.encoded.offset(hit.end)), distance: hit.distance })
            }),
            Sink::Lines(visit) if self.multiline => (self.best_matches(block, hits).iter())
                .try_for_each(|(tokens, _)| Self::visit_lines(block, tokens, visit)),
            Sink::Lines(visit) => {
                hits.iter().try_for_each(|hit| Self::visit_lines(block, &(hit.end - 1..hit.end), visit))
            }
            Sink::Matches(visit) => self.visit_matches(block, hits, visit),
        }
    }

    fn visit_lines<B>(
        block: &mut Block<'_, S>,
        tokens: &Range<usize>,
        visit: &mut dyn FnMut(Lines<'_>) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let bytes = block.encoded.bytes(tokens);
        let visited = block.progress.visited.saturating_sub(block.progress.base) as usize;
        if bytes.end <= visited {
            return ControlFlow::Continue(());
        }
        let Range { mut start, end } = block.widen_to_lines(bytes.start.max(visited)..bytes.end);
        block.progress.visited = block.absolute(end);
        while start < end {
            let line = start..lines::end_after(block.text, start);
            start = line.end;
            visit(block.lines(line))?;
        }
        ControlFlow::Continue(())
    }

    fn visit_matches<B>(
        &self,
        block: &mut Block<'_, S>,
        hits: &[Hit],
        visit: &mut VisitMatches<'_, B>,
    ) -> ControlFlow<B> {
        let mut found = self.best_matches(block, hits).into_iter().peekable();
        while let Some(first) = found.next() {
            let mut touched = block.widen_to_lines(block.encoded.bytes(&first.0));
            let mut matches = vec![self.describe(block, first)];
            while let Some(next) = found.next_if(|(tokens, _)| block.encoded.offset(tokens.start) < touched.end) {
                let end = block.encoded.offset(next.0.end);
                if end > touched.end {
                    touched.end = lines::end_after(block.text, end - 1);
                }
                matches.push(self.describe(block, next));
            }
            visit(block.lines(touched), &matches)?;
        }
        ControlFlow::Continue(())
    }

    /// The tokens and distance of each best match. Hits whose rivals may lie in the next block are left to it.
    fn best_matches(&self, block: &mut Block<'_, S>, mut hits: &[Hit]) -> Vec<(Range<usize>, usize)> {
        let (pattern, text) = (&self.finder.pattern, &block.encoded.symbols[..]);
        let mut floor = block.token_at(block.progress.matched);
        let mut found = Vec::new();
        loop {
            hits = &hits[hits.partition_point(|hit| hit.end < floor + pattern.shortest())..];
            let Some(first) = hits.first() else { return found };
            let rivals_end = first.end + best::rivalry(pattern);
            let mut rivals = hits;
            if !self.multiline {
                let ahead = &text[first.end..rivals_end.min(text.len())];
                let line_end = first.end + S::find_newline(ahead).unwrap_or(ahead.len());
                rivals = &hits[..hits.partition_point(|hit| hit.end <= line_end)];
            } else if !block.is_last && rivals_end > text.len() {
                block.progress.settled = block.absolute(block.encoded.offset(first.end - 1));
                return found;
            }
            let chosen = best::choose(pattern, rivals);
            let end = hits[chosen].end;
            let mut start = floor.max(end.saturating_sub(pattern.longest()));
            if !self.multiline {
                start += S::rfind_newline(&text[start..end]).map_or(0, |at| at + 1);
            }
            if let Some(best) = best::extend_back(pattern, text, start..end, &self.options.engine) {
                found.push(best);
                floor = end;
                block.progress.matched = block.absolute(block.encoded.offset(end));
            }
            hits = &hits[chosen + 1..];
        }
    }

    fn describe(&self, block: &mut Block<'_, S>, (tokens, distance): (Range<usize>, usize)) -> Match {
        let bytes = block.encoded.bytes(&tokens);
        let diff = self.options.diff_slices(&self.pattern.symbols, &block.encoded.symbols[tokens.clone()]);
        let diff = diff.expect("a pattern is far shorter than the longest slice that can be compared");
        let offset = |token| block.encoded.offset(tokens.start + token) - bytes.start;
        let edits = diff.edits().iter().map(|Edit { op, old, new }| Edit {
            op: *op,
            old: Span { tokens: old.clone(), bytes: self.pattern.bytes(old) },
            new: Span { tokens: new.clone(), bytes: offset(new.start)..offset(new.end) },
        });
        let edits = edits.collect();
        let line = block.line_number(bytes.start);
        Match { bytes: block.absolute(bytes.start)..block.absolute(bytes.end), line, distance, edits }
    }
}
