//! Counts symbols, and takes out those that the other side lacks. Without substitutions they are
//! edits in every script, so the rest can be aligned without them.
//!
//! Releases that add much new code need this. Without it, two close releases of TypeScript take 1.7
//! times as long.

use super::bits::{WORD_BITS, nth_one_from, ones_from};
use super::path::Path;
use super::problem::{Point, Problem, Symbol};
use crate::model::{Sides, TokenEdit};

const FEW_PAIRS_PER_TOKEN: u64 = 2;

/// How often each symbol occurs on each side.
pub(super) struct SymbolCounts {
    counts: Vec<Sides<u32>>,
    /// The number of cells that are matches.
    pub(super) pairs: u64,
    /// The number of distinct symbols that both sides have.
    pub(super) distinct: usize,
    /// How many symbols of each side the other has too.
    shared_lengths: Sides<usize>,
    /// The difference between the two sides' counts, summed over the shared symbols. Without
    /// substitutions, no script for the shared symbols costs less.
    pub(super) surplus: usize,
}

impl SymbolCounts {
    pub(super) fn new<S: Symbol>(problem: Problem<S>) -> Self {
        let mut counts = vec![Sides::new(0_u32, 0); problem.alphabet];
        for symbol in problem.old {
            counts[symbol.index()].old += 1;
        }
        for symbol in problem.new {
            counts[symbol.index()].new += 1;
        }
        let mut pairs = 0;
        // A side's length fits in a count, and the narrower sums fill more lanes of a vector.
        let mut shared_lengths = Sides::new(0, 0);
        let mut matchable = 0;
        let mut distinct = 0;
        for &Sides { old, new } in &counts {
            pairs += u64::from(old) * u64::from(new);
            shared_lengths.old += if new > 0 { old } else { 0 };
            shared_lengths.new += if old > 0 { new } else { 0 };
            matchable += old.min(new);
            distinct += u32::from(old.min(new) > 0);
        }
        let shared_lengths = shared_lengths.map(|length| length as usize);
        Self {
            counts,
            pairs,
            distinct: distinct as usize,
            shared_lengths,
            surplus: shared_lengths.old + shared_lengths.new - 2 * matchable as usize,
        }
    }

    /// Gives the probability that a cell of `problem` is a match.
    pub(super) fn chance<S: Symbol>(&self, problem: Problem<S>) -> f64 {
        self.pairs as f64 / problem.cells() as f64
    }

    /// Whether so few cells are matches that no route is quicker than the sparse one.
    pub(super) fn has_few_pairs<S: Symbol>(&self, problem: Problem<S>) -> bool {
        self.pairs <= FEW_PAIRS_PER_TOKEN * problem.tokens() as u64
    }

    pub(super) fn is_unique<S: Symbol>(&self, symbol: S) -> bool {
        self.counts[symbol.index()] == Sides::new(1, 1)
    }

    /// Gives both sides with only the shared symbols, or `None` if all symbols are shared.
    pub(super) fn shared<S: Symbol>(&self, problem: Problem<S>) -> Option<Shared<S>> {
        let lengths = self.shared_lengths;
        if Point::end_of(lengths) == problem.end() {
            return None;
        }
        let (old, old_places) = keep(problem.old, lengths.old, |symbol| {
            self.counts[symbol.index()].new > 0
        });
        let (new, new_places) = keep(problem.new, lengths.new, |symbol| {
            self.counts[symbol.index()].old > 0
        });
        Some(Shared {
            symbols: Sides::new(old, new),
            places: Sides::new(old_places, new_places),
            whole_end: problem.end(),
        })
    }
}

/// Gives the shared ones among `symbols`, of which there are `length`, and a bit for each symbol
/// that tells whether it was kept.
fn keep<S: Symbol>(
    symbols: &[S],
    length: usize,
    is_shared: impl Fn(S) -> bool,
) -> (Vec<S>, Vec<u64>) {
    // Writing every symbol, and advancing only past the shared ones, needs no branch. It needs one
    // spare place at the end.
    let mut kept = vec![S::default(); length + 1];
    let mut places = Vec::with_capacity(symbols.len().div_ceil(WORD_BITS));
    let mut end = 0;
    for chunk in symbols.chunks(WORD_BITS) {
        let mut word = 0;
        for &symbol in chunk {
            let advance = u64::from(is_shared(symbol));
            kept[end] = symbol;
            end += advance as usize;
            word = word << 1 | advance;
        }
        // The chunk's first symbol has been shifted highest, but it belongs in the lowest bit.
        places.push(word.reverse_bits() >> (WORD_BITS - chunk.len()));
    }
    kept.truncate(length);
    (kept, places)
}

/// What is left of a problem without the symbols that one side lacks.
pub(super) struct Shared<S> {
    pub(super) symbols: Sides<Vec<S>>,
    /// A bit for each symbol of the whole problem, set if it is shared.
    places: Sides<Vec<u64>>,
    whole_end: Point,
}

impl<S> Shared<S> {
    /// Turns a script for the shared symbols into one for the whole problem.
    pub(super) fn restore(&self, edits: &[TokenEdit]) -> Vec<TokenEdit> {
        let Sides { old, new } = &self.places;
        let end = self.whole_end;
        let mut path = Path::default();
        let mut edits = edits.iter().peekable();
        // `point` is a place in the whole problem, and `shared_row` is its row among the shared
        // symbols.
        let mut point = Point::ORIGIN;
        let mut shared_row = 0;
        while point != end {
            // One change takes the script's edit here, if any, and the unshared symbols around it.
            let edit = edits.next_if(|edit| edit.old.start == shared_row);
            let deleted = edit.map_or(0, |edit| edit.old.len());
            let inserted = edit.map_or(0, |edit| edit.new.len());
            let kept = Point::new(
                nth_one_from(old, point.row, deleted).unwrap_or(end.row),
                nth_one_from(new, point.column, inserted).unwrap_or(end.column),
            );
            path.change(point, kept);
            shared_row += deleted;

            // Matches follow, up to the next edit or unshared symbol. A long run takes several turns.
            let until_edit = edits
                .peek()
                .map_or(usize::MAX, |edit| edit.old.start - shared_row);
            let run = until_edit
                .min(ones_from(old, kept.row))
                .min(ones_from(new, kept.column));
            point = kept.after(run);
            shared_row += run;
        }
        path.into_edits()
    }
}
