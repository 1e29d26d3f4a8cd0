//! Finds matches that provably lie on a shortest path, under indel. They cut the problem into
//! independent pieces, which between two releases are mostly tiny.
//!
//! A *unique* match is one of a symbol that occurs once on each side. A long chain of them, with the
//! equal symbols around each, makes a rough path. Take any other path that leaves this chain at one
//! unique match and joins it again at a later one. It cannot keep the unique rows in between, since
//! they match nowhere else. It can gain at most the rows that the rough path deletes there. So if
//! there are no more of those than unique rows, the detour is no shorter than the rough path.
//!
//! To test all detours at once, a *lead* goes up by one for each unique match, and down by one for
//! each deleted row. A detour can win only if it ends no higher than it starts. So a match is safe
//! if the lead is higher everywhere after it than anywhere before it.
//!
//! ```text
//!    lead                      /
//!                 /|      /| /
//!               /  |    /  |/
//!             /    |  /
//!           /      |/
//!         /
//!       +++++???????????????????++       +  safe
//! ```
//!
//! The same holds for columns and insertions, and either proof is enough. So only the surroundings
//! of places that both lose and gain much text stay in doubt.

use std::ops::Range;

use super::counts::SymbolCounts;
use super::meter::Route;
use super::problem::{Point, Problem, Symbol};
use super::settings::Settings;
use super::sparse;
use crate::model::{Side, Sides, common_prefix};

/// A run enters the chain with one link for this many rows, so that long runs weigh more.
const ROWS_PER_LINK: usize = 32;
/// Cuts must make the largest piece smaller than the whole by its tokens divided by this.
const LEAST_GAIN_DIVISOR: usize = 4;

/// Matches along one diagonal, of which the first is unique.
#[derive(Clone, Copy)]
struct Run {
    start: Point,
    length: usize,
    /// How many of its matches are unique.
    unique: usize,
}

/// Cuts the problem at safe matches, and gives the pieces between them. Gives `None` if that would
/// not pay.
pub(super) fn pieces<S: Symbol>(
    problem: Problem<S>,
    counts: &SymbolCounts,
    settings: &Settings,
) -> Option<Vec<Range<Point>>> {
    let is_small = problem.cells() <= (settings.tuning.uncut_side as u64).pow(2);
    if is_small || counts.has_few_pairs(problem) {
        return None;
    }
    let chain = heaviest_chain(runs(problem, counts));
    let changes = changes_around(problem, &chain);
    let are_safe = Sides::from_fn(|side| safe_runs(&chain, &changes, side));
    let mut pieces = Vec::new();
    let mut from = Point::ORIGIN;
    for (index, run) in chain.iter().enumerate() {
        if are_safe.old[index] || are_safe.new[index] {
            pieces.push(from..run.start);
            from = run.start.after(run.length);
        }
    }
    pieces.push(from..problem.end());
    // Each piece is cut again in its turn, which must not go on for long.
    let most_tokens = problem.tokens() - problem.tokens() / LEAST_GAIN_DIVISOR;
    let is_smaller = |piece: &Range<Point>| (piece.end - piece.start).tokens() < most_tokens;
    if !pieces.iter().all(is_smaller) {
        return None;
    }
    settings.note(|meter| meter.note_route(Route::Cuts));
    Some(pieces)
}

/// Finds the runs through all unique matches, by rising row. Each ends with a unique match too, so
/// no two share a row or a column.
fn runs<S: Symbol>(problem: Problem<S>, counts: &SymbolCounts) -> Vec<Run> {
    let Problem { old, new, .. } = problem;
    let mut columns = vec![0; problem.alphabet];
    for (symbol, column) in new.iter().zip(0_u32..) {
        columns[symbol.index()] = column;
    }
    let is_unique = |symbol: &S| counts.is_unique(*symbol);
    let mut runs = Vec::new();
    let mut row = 0;
    while let Some(skipped) = old[row..].iter().position(is_unique) {
        row += skipped;
        let column = columns[old[row].index()] as usize;
        let equal = &old[row..row + common_prefix(&old[row..], &new[column..])];
        let last_unique = equal.iter().rposition(is_unique);
        runs.push(Run {
            start: Point::new(row, column),
            length: last_unique.expect("the first match is unique") + 1,
            unique: equal.iter().filter(|symbol| is_unique(symbol)).count(),
        });
        row += equal.len();
    }
    runs
}

/// Chooses runs that follow one another on both sides, and cover about as many rows as any do.
fn heaviest_chain(runs: Vec<Run>) -> Vec<Run> {
    let links = runs.iter().flat_map(|run| {
        let offsets = (0..run.length).step_by(ROWS_PER_LINK);
        offsets.map(|offset| sparse::pair_at(run.start.after(offset)))
    });
    // A longest chain that has any link of a run has them all, and so its first.
    let mut links = sparse::longest_chain(links).into_iter().peekable();
    let is_chosen = |run: &Run| {
        while links
            .next_if(|&(row, _)| (row as usize) < run.start.row)
            .is_some()
        {}
        links.peek() == Some(&sparse::pair_at(run.start))
    };
    runs.into_iter().filter(is_chosen).collect()
}

/// Counts what the rough path deletes and inserts before each run of `chain`, and after the last.
/// It keeps only the equal ends of what lies between two runs.
fn changes_around<S: Symbol>(problem: Problem<S>, chain: &[Run]) -> Vec<Sides<usize>> {
    let run_ends = chain.iter().map(|run| run.start.after(run.length));
    let starts = [Point::ORIGIN].into_iter().chain(run_ends);
    let ends = chain.iter().map(|run| run.start).chain([problem.end()]);
    let changed = |(from, to)| problem.part(from, to).trimmed().0.sides().map(<[S]>::len);
    starts.zip(ends).map(changed).collect()
}

/// Tells for each run of `chain` whether the `changes` on one `side` prove it safe. If one of its
/// matches is, then all are, since a shortest path can always keep the equal ends of its pieces.
fn safe_runs(chain: &[Run], changes: &[Sides<usize>], side: Side) -> Vec<bool> {
    // The lead rises through each run, from before its first unique match to after its last.
    let mut leads: Vec<Range<i64>> = Vec::with_capacity(chain.len());
    let mut lead = 0;
    for (run, changed) in chain.iter().zip(changes) {
        let start = lead - changed[side] as i64;
        lead = start + run.unique as i64;
        leads.push(start..lead);
    }
    // A detour ends at a unique match, or at the table's end, which counts as one.
    let mut lowest_after = vec![0; chain.len()];
    let mut lowest = lead - changes[chain.len()][side] as i64 + 1;
    for (lead, lowest_after) in leads.iter().zip(&mut lowest_after).rev() {
        *lowest_after = lowest;
        lowest = lowest.min(lead.start + 1);
    }
    let mut highest_before = 0;
    let is_safe = |(lead, lowest_after): (&Range<i64>, i64)| {
        // Some match of the run has a lead that is neither below the one, nor above the other.
        let is_safe = highest_before < lowest_after
            && highest_before <= lead.end
            && lead.start < lowest_after;
        highest_before = highest_before.max(lead.end);
        is_safe
    };
    leads.iter().zip(lowest_after).map(is_safe).collect()
}
