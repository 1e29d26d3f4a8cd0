//! Finds the cost of a good path quickly. It is the band's bound, and the closer it is to the
//! distance, the narrower the band.
//!
//! The path follows the anchors. A piece between two of them that has few edits shows that both are
//! sound, and its distance is counted as it is. The other pieces join into stretches, in which the
//! path keeps to a corridor along the anchors and need not touch any.
//!
//! ```text
//!    o
//!     \              o  an anchor
//!      o
//!      #####         #  the corridor
//!       ##o###
//!         #####o
//!               \
//!                o
//! ```

use super::anchors;
use super::diagonal::{DiagonalSearch, Stop};
use super::pieces;
use super::problem::{Point, Problem, Symbol};
use super::settings::Settings;
use super::solver::{Solver, diagonal_allowance, may_have_few_edits};

/// Gives the cost of a path along `anchors`, which rise from the origin to the end.
pub(super) fn along<S: Symbol>(
    problem: Problem<S>,
    anchors: &[Point],
    settings: &Settings,
) -> usize {
    let tokens = |anchors: &&[Point]| (anchors[anchors.len() - 1] - anchors[0]).tokens();
    let pieces: Vec<&[Point]> = anchors.windows(2).collect();
    let search_all = |pieces: &[&[Point]], settings: &Settings| -> Vec<Option<usize>> {
        let search = |ends: &&[Point]| few_edits(problem.part(ends[0], ends[1]), settings);
        pieces.iter().map(search).collect()
    };
    let costs = pieces::in_batches(&pieces, tokens, settings, search_all).concat();

    let mut stretches = Vec::new();
    let mut first = 0;
    for alike in costs.chunk_by(|one, next| one.is_some() == next.is_some()) {
        if alike[0].is_none() {
            stretches.push(&anchors[first..=first + alike.len()]);
        }
        first += alike.len();
    }
    let sum_corridors = |stretches: &[&[Point]], settings: &Settings| -> usize {
        let mut solver = Solver::new(problem.alphabet, settings);
        let cost = |anchors: &&[Point]| in_corridor(problem, anchors, &mut solver);
        stretches.iter().map(cost).sum()
    };
    let in_corridors = pieces::in_batches(&stretches, tokens, settings, sum_corridors);
    costs.into_iter().flatten().chain(in_corridors).sum()
}

/// Gives the cost of a path near the straight line from the origin to the end.
pub(super) fn along_straight_line<S: Symbol>(problem: Problem<S>, settings: &Settings) -> usize {
    let anchors = anchors::evenly_spaced(problem, settings.tuning.piece_side);
    in_corridor(
        problem,
        &anchors,
        &mut Solver::new(problem.alphabet, settings),
    )
}

/// Counts the edits that a path through `anchors` spends on going to and fro between diagonals.
pub(super) fn detours(anchors: &[Point]) -> usize {
    let shift = |from: Point, to: Point| from.diagonal().abs_diff(to.diagonal()) as usize;
    let shifts: usize = anchors.windows(2).map(|ends| shift(ends[0], ends[1])).sum();
    shifts - shift(anchors[0], anchors[anchors.len() - 1])
}

/// Gives the distance of `piece`, if the diagonal search finds it within its allowance.
fn few_edits<S: Symbol>(piece: Problem<S>, settings: &Settings) -> Option<usize> {
    let (piece, _) = piece.trimmed();
    if piece.has_empty_side() {
        return Some(piece.gap());
    }
    if !may_have_few_edits(piece, settings) {
        return None;
    }
    // The search's steps count, but it says nothing of the route that settles the problem.
    let unmetered = Settings {
        meter: settings.meter.as_ref().map(|_| Default::default()),
        ..settings.clone()
    };
    let mut search = DiagonalSearch::for_distance(&piece, settings.metric);
    let stop = search.advance(usize::MAX, diagonal_allowance(piece, settings), &unmetered);
    if let Some(own) = &unmetered.meter {
        settings.note(|meter| meter.add_steps(own.steps()));
    }
    (stop == Stop::Done).then(|| search.distance())
}

/// Gives the cost of a path from the first of `anchors` to the last, in a corridor along them.
fn in_corridor<S: Symbol>(problem: Problem<S>, anchors: &[Point], solver: &mut Solver) -> usize {
    let (stretch, start) = problem
        .part(anchors[0], anchors[anchors.len() - 1])
        .trimmed();
    if stretch.has_empty_side() {
        return stretch.gap();
    }
    let origin = anchors[0] + start;
    let end = stretch.end();
    let inside = |anchor: &Point| {
        let row = anchor.row.saturating_sub(origin.row);
        let column = anchor.column.saturating_sub(origin.column);
        Point::new(row.min(end.row), column.min(end.column))
    };
    solver.estimate(stretch, anchors.iter().map(inside).collect())
}
