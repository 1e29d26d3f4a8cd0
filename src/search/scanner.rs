//! Searches one block. Any thread may do that, with the same scanner.

use super::alphabet::Alphabet;
use super::blocks::{Block, Cuts};
use super::engine::{Finder, Hit, Pattern, Pieces};
use super::query::Query;
use super::symbols::{Encoded, SearchSymbol};
use crate::compare::Options;
use crate::model::Effort;
use crate::token::lines;

/// Searches one block at a time. All threads share one scanner.
pub(super) struct Scanner<S> {
    alphabet: Alphabet,
    pub(super) pattern: Encoded<S>,
    pub(super) finder: Finder<S>,
    /// The bytes of the filter's pieces. Lines without one need not be split into tokens.
    pieces: Option<Pieces>,
    pub(super) cuts: Cuts,
    /// The most threads to use; 0 stands for one for each core.
    pub(super) threads: usize,
    /// The options with which the edits of a match are found.
    pub(super) options: Options,
}

/// A block, and what was found in it.
#[derive(Default)]
pub(super) struct SearchedBlock<S> {
    pub(super) block: Block,
    pub(super) encoded: Encoded<S>,
    pub(super) hits: Vec<Hit>,
    /// The number of newlines before the start of the next block.
    pub(super) newlines: usize,
}

impl<S: SearchSymbol> Scanner<S> {
    pub(super) fn new(query: &Query, alphabet: Alphabet) -> Self {
        let mut pattern = Encoded::default();
        alphabet.encode(&query.pattern, None, &mut pattern);
        let symbols = pattern.symbols(&query.pattern).to_vec();
        let finder = Finder::new(Pattern::new(symbols, alphabet.size(), query), query);
        let mut options = Options::new()
            .metric(query.metric)
            .effort(Effort::Unlimited)
            .threads(query.threads);
        options.engine.backend = query.backend;
        let cuts = Cuts {
            by: query.by,
            block_size: query.block_size,
            // A hit is put off while its rivals may still come, and its match reaches back from
            // there, so the next block needs the text of both.
            overlap: finder.pattern.rival_span() + finder.pattern.longest(),
            matches_cross_lines: query.crosses_lines(),
        };
        Self {
            pieces: raw_pieces(query, &pattern, &finder),
            alphabet,
            pattern,
            finder,
            cuts,
            threads: query.threads,
            options,
        }
    }

    /// Encodes the block of `searched`, counts its lines and finds its hits.
    pub(super) fn search(&self, searched: &mut SearchedBlock<S>) {
        let text = searched.block.text();
        self.alphabet
            .encode(text, self.pieces.as_ref(), &mut searched.encoded);
        searched.newlines = lines::count_newlines(&text[..searched.block.spent]);
        self.finder
            .find(searched.encoded.symbols(text), &mut searched.hits);
    }
}

/// Gives the filter's pieces as bytes of the text, if a line that holds none of them cannot hold a
/// part of a match.
fn raw_pieces<S: SearchSymbol>(
    query: &Query,
    pattern: &Encoded<S>,
    finder: &Finder<S>,
) -> Option<Pieces> {
    if query.crosses_lines() || query.ignore_case {
        return None;
    }
    let bytes_of = |piece| &query.pattern[pattern.bytes(&piece)];
    let pieces: Vec<&[u8]> = finder.pieces()?.map(bytes_of).collect();
    Pieces::new(&pieces)
}
