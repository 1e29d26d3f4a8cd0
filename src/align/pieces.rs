//! Solves the pieces of a problem that has been cut, each as a problem of its own.
//!
//! A piece gets its own alphabet. That is not only smaller: a symbol that repeats in the whole may be
//! unique in a piece, or missing from one of its sides, so the routes find more to go by.

use std::ops::Range;

use super::path::{Path, Script};
use super::problem::{Point, Problem, Symbol};
use super::settings::Settings;
use crate::model::Sides;
use crate::parallel;

/// A thread saves about this many cells for each token of the pieces that it shares. That is far less
/// than they take, since small pieces keep the threads waiting for the allocator.
const CELLS_PER_TOKEN: u64 = 1024;
/// A piece is large if all others together have fewer tokens than the whole divided by this.
const REST_DIVISOR: usize = 4;
/// Each thread gets about this many batches, which evens out their work.
const BATCHES_PER_THREAD: usize = 4;
/// Marks a symbol that the piece in hand has not shown yet.
const UNNUMBERED: u32 = u32::MAX;

/// Joins the scripts that `solve` finds for `pieces`. All between the pieces must be matches.
pub(super) fn script<S: Symbol>(
    problem: Problem<S>,
    pieces: &[Range<Point>],
    settings: &Settings,
    solve: impl Fn(Problem<u32>, &Settings) -> Script + Sync,
) -> Script {
    let mut path = Path::default();
    let mut minimal = true;
    for (start, script) in solve_each(problem, pieces, settings, solve) {
        path.extend(script.edits, start);
        minimal &= script.minimal;
    }
    Script {
        edits: path.into_edits(),
        minimal,
    }
}

/// Runs `solve` on what lies between the equal ends of each piece, unless that is nothing. Gives
/// each result with the point at which that part starts.
pub(super) fn solve_each<S: Symbol, R: Send>(
    problem: Problem<S>,
    pieces: &[Range<Point>],
    settings: &Settings,
    solve: impl Fn(Problem<u32>, &Settings) -> R + Sync,
) -> impl Iterator<Item = (Point, R)> {
    let changed_part = |piece: &Range<Point>| {
        let (part, start) = problem.part(piece.start, piece.end).trimmed();
        (part.tokens() > 0).then_some((piece.start + start, part))
    };
    let parts: Vec<(Point, Problem<S>)> = pieces.iter().filter_map(changed_part).collect();
    let solve_all = |parts: &[(Point, Problem<S>)], settings: &Settings| -> Vec<(Point, R)> {
        let mut numbers = vec![UNNUMBERED; problem.alphabet];
        let mut share = settings.clone();
        let solve_one = |&(start, part): &(Point, Problem<S>)| {
            share.budget = settings.budget.share(part.tokens(), problem.tokens());
            let (symbols, alphabet) = renumbered(part, &mut numbers);
            (start, solve(Problem::of(&symbols, alphabet), &share))
        };
        parts.iter().map(solve_one).collect()
    };
    let batches = in_batches(&parts, |(_, part)| part.tokens(), settings, solve_all);
    batches.into_iter().flatten()
}

/// Does `work` on batches of independent `pieces`, on as many threads as pay. If one piece has most
/// of all `tokens`, there is just one batch, and the threads are left to its work.
pub(super) fn in_batches<T: Sync, R: Send>(
    pieces: &[T],
    tokens: impl Fn(&T) -> usize,
    settings: &Settings,
    work: impl Fn(&[T], &Settings) -> R + Sync,
) -> Vec<R> {
    let total: usize = pieces.iter().map(&tokens).sum();
    let is_large = |piece: &T| tokens(piece) > total - total / REST_DIVISOR;
    let has_large_piece = pieces.iter().any(is_large);
    if has_large_piece || !settings.is_worth_a_thread(total as u64 * CELLS_PER_TOKEN) {
        return vec![work(pieces, settings)];
    }
    let threads = parallel::thread_count(settings.threads);
    let batch_tokens = total / threads.saturating_mul(BATCHES_PER_THREAD);
    let mut filled = 0;
    let ends_batch = |piece: &T| {
        filled += tokens(piece);
        let is_full = filled >= batch_tokens;
        if is_full {
            filled = 0;
        }
        is_full
    };
    let batches: Vec<&[T]> = pieces.split_inclusive(ends_batch).collect();
    let alone = Settings {
        threads: 1,
        ..settings.clone()
    };
    parallel::map(&batches, threads, |batch| work(batch, &alone))
}

/// Numbers the symbols of `piece` from 0, and gives them with their alphabet. `numbers` has
/// `UNNUMBERED` for each symbol, and is left so.
fn renumbered<S: Symbol>(piece: Problem<S>, numbers: &mut [u32]) -> (Sides<Vec<u32>>, usize) {
    let mut alphabet = 0;
    let mut renumber = |symbol: &S| {
        let number = &mut numbers[symbol.index()];
        // A number in use is lower than the next free one, so this needs no branch.
        *number = alphabet.min(*number);
        alphabet += u32::from(*number == alphabet);
        *number
    };
    let symbols = piece
        .sides()
        .map(|side| side.iter().map(&mut renumber).collect());
    for symbol in piece.old.iter().chain(piece.new) {
        numbers[symbol.index()] = UNNUMBERED;
    }
    (symbols, alphabet as usize)
}
