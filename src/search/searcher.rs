//! A query made ready, and the ways to run it.

use std::fmt;
use std::io::{self, Read};
use std::ops::ControlFlow;

use super::alphabet::Alphabet;
use super::blocks::{Block, BlockReader};
use super::engine::WORD_ROWS;
use super::query::{End, Lines, Match, Query};
use super::report::{Reporter, Visitor};
use super::scanner::{Scanner, SearchedBlock};
use super::symbols::{BYTE_VALUES, SearchSymbol};
use crate::{parallel, token};

/// The most words that a pattern's match masks may take: 2 GiB of them.
const MOST_MASK_WORDS: usize = (2 << 30) / size_of::<u64>();

/// Why a query cannot be searched for.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum QueryError {
    /// The pattern has no tokens.
    EmptyPattern,
    /// The distance allows deleting the whole pattern, so it would match everywhere.
    DistanceTooLarge {
        /// The pattern's length in tokens.
        tokens: usize,
    },
    /// The pattern's match masks would take more than 2 GiB.
    PatternTooLarge,
}

impl fmt::Display for QueryError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::EmptyPattern => f.write_str("the search pattern is empty"),
            Self::DistanceTooLarge { tokens } => write!(
                f,
                "the distance must be less than the pattern's length in tokens, {tokens}, or everything would match"
            ),
            Self::PatternTooLarge => f.write_str("the search pattern is too large"),
        }
    }
}

impl std::error::Error for QueryError {}

impl Query {
    /// Prepares the search.
    pub fn build(&self) -> Result<Searcher, QueryError> {
        let tokens = token::count(&self.pattern, self.by);
        if tokens == 0 {
            return Err(QueryError::EmptyPattern);
        }
        if self.max_distance >= tokens {
            return Err(QueryError::DistanceTooLarge { tokens });
        }
        let alphabet = Alphabet::new(self);
        let words_per_mask = tokens.div_ceil(WORD_ROWS);
        if alphabet.size().saturating_mul(words_per_mask) > MOST_MASK_WORDS {
            return Err(QueryError::PatternTooLarge);
        }
        Ok(Searcher(match alphabet.size() {
            ..=BYTE_VALUES => Width::Narrow(Scanner::new(self, alphabet)),
            _ => Width::Wide(Scanner::new(self, alphabet)),
        }))
    }
}

/// A pattern that is ready to be searched for, made by [`Query::build`].
///
/// The `read_` methods stream: they hold a few buffers and, if they visit lines, the lines that one match can span.
/// They stop as soon as `visit` breaks, and give what it broke with.
pub struct Searcher(Width);

/// Symbols are bytes unless the pattern has too many distinct tokens for that.
enum Width {
    Narrow(Scanner<u8>),
    Wide(Scanner<u32>),
}

impl Searcher {
    /// Every place in `text` where a match ends, in order.
    pub fn ends(&self, text: impl AsRef<[u8]>) -> Vec<End> {
        let mut ends = Vec::new();
        self.scan_slice(
            text.as_ref(),
            Visitor::Ends(&mut |end| keep(&mut ends, [end])),
        );
        ends
    }

    /// The best matches in `text`, in order.
    pub fn matches(&self, text: impl AsRef<[u8]>) -> Vec<Match> {
        let mut all = Vec::new();
        self.scan_slice(
            text.as_ref(),
            Visitor::Matches(&mut |found, _| keep(&mut all, [found])),
        );
        all
    }

    /// Visits every place where a match ends.
    pub fn read_ends<B>(
        &self,
        mut input: impl Read,
        mut visit: impl FnMut(End) -> ControlFlow<B>,
    ) -> io::Result<ControlFlow<B>> {
        self.scan(&mut input, Visitor::Ends(&mut visit))
    }

    /// Visits, once each, the lines that hold a match or a part of one.
    pub fn read_lines<B>(
        &self,
        mut input: impl Read,
        mut visit: impl FnMut(Lines<'_>) -> ControlFlow<B>,
    ) -> io::Result<ControlFlow<B>> {
        self.scan(&mut input, Visitor::Lines(&mut visit))
    }

    /// Visits the best matches with the lines that they touch. Matches that share a line come together,
    /// except that a chain of them is broken after 16 MiB, and the line at the break comes twice.
    pub fn read_matches<B>(
        &self,
        mut input: impl Read,
        mut visit: impl FnMut(Lines<'_>, &[Match]) -> ControlFlow<B>,
    ) -> io::Result<ControlFlow<B>> {
        self.scan(&mut input, Visitor::Groups(&mut visit))
    }

    /// Visits each best match with its own text, and so need not hold a line.
    #[cfg(any(test, feature = "cli"))]
    pub(crate) fn read_texts<B>(
        &self,
        mut input: impl Read,
        mut visit: impl FnMut(Match, &[u8]) -> ControlFlow<B>,
    ) -> io::Result<ControlFlow<B>> {
        self.scan(&mut input, Visitor::Matches(&mut visit))
    }

    fn scan_slice(&self, mut text: &[u8], visitor: Visitor<'_, ()>) {
        let _ = self
            .scan(&mut text, visitor)
            .expect("reading a slice cannot fail");
    }

    fn scan<B>(&self, input: &mut dyn Read, visitor: Visitor<'_, B>) -> io::Result<ControlFlow<B>> {
        match &self.0 {
            Width::Narrow(scanner) => scan(scanner, input, visitor),
            Width::Wide(scanner) => scan(scanner, input, visitor),
        }
    }
}

impl fmt::Debug for Searcher {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Searcher").finish_non_exhaustive()
    }
}

/// A visit that adds to `all` and goes on.
pub(super) fn keep<T>(all: &mut Vec<T>, more: impl IntoIterator<Item = T>) -> ControlFlow<()> {
    all.extend(more);
    ControlFlow::Continue(())
}

/// An input of fewer blocks is not worth a thread.
const FEWEST_BLOCKS: u64 = 8;
/// More than this many threads would only wait for the one that reads.
const MOST_THREADS: usize = 8;
/// This many blocks are read ahead for each further thread, so that none runs dry while the reading
/// thread reports.
const BLOCKS_PER_THREAD: usize = 4;

/// Searches all of `input`, and hands the findings to `visitor` in order. This thread reads the blocks
/// and reports them, and all threads search them.
fn scan<S: SearchSymbol, B>(
    scanner: &Scanner<S>,
    input: &mut dyn Read,
    visitor: Visitor<'_, B>,
) -> io::Result<ControlFlow<B>> {
    let mut reader = BlockReader::new(input, scanner.cuts, visitor.long_lines());
    let mut reporter = Reporter::new(scanner, visitor);
    let search = |mut searched: SearchedBlock<S>| {
        scanner.search(&mut searched);
        searched
    };
    let weigh = |searched: &SearchedBlock<S>| size_of_val(&searched.hits[..]);
    parallel::with_ordered_map(scanner.threads, search, weigh, |pool| {
        let mut spare = Vec::new();
        loop {
            let mut next: SearchedBlock<S> = spare.pop().unwrap_or_default();
            let read = reader.fill(&mut next.block);
            let is_last = read.is_err() || next.block.is_last;
            // Without a backlog everything is reported, as it must be before a read that may have to wait.
            let mut backlog = 0;
            if read.is_ok() {
                if is_amid_a_long_input(&next.block, scanner.cuts.block_size) {
                    let threads = parallel::thread_count(scanner.threads).min(MOST_THREADS);
                    pool.allow_threads(threads);
                    backlog = BLOCKS_PER_THREAD * (threads - 1);
                }
                pool.push(next);
            }
            while let Some(searched) = pool.pop(backlog) {
                if let flow @ ControlFlow::Break(_) = reporter.report(&searched) {
                    return Ok(flow);
                }
                spare.push(searched);
            }
            if is_last {
                return read.map(ControlFlow::Continue);
            }
        }
    })
}

fn is_amid_a_long_input(block: &Block, block_size: usize) -> bool {
    block.is_full && block.base >= FEWEST_BLOCKS * block_size as u64
}
