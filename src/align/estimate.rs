//! The shortest path through the anchors. Its cost is the band's bound, and past the work budget
//! it is the script.

use super::anchors;
use super::meter::Route;
use super::path::Path;
use super::point::Point;
use super::problem::Problem;
use super::settings::Settings;
use super::solver::Solver;
use super::symbol::Symbol;
use crate::model::TokenEdit;
use crate::parallel;

/// Where anchors are plenty the pieces are small, and an estimate takes as little as
/// `Estimate::cells` divided by this. Only that much work is sure to be there for a second thread.
const LEAST_WORK_DIVISOR: u64 = 4;

/// A path through anchors, whose cost is an upper bound on the distance.
pub(super) struct Estimate {
    /// The anchors, from the origin to the end.
    anchors: Vec<Point>,
    /// The distance between each anchor and the next.
    costs: Vec<usize>,
}

impl Estimate {
    /// Guesses what an estimate costs, in cells. That is as much as a pass over half the tokens,
    /// which are the rows, in a band half as wide as a piece.
    pub(super) fn cells<S: Symbol>(problem: Problem<S>, settings: &Settings) -> u64 {
        problem.tokens() as u64 * settings.tuning.piece_side as u64 / (2 * 2)
    }

    /// Finds anchors and the distances between them. `chance` is the probability that a cell is a
    /// match.
    pub(super) fn new<S: Symbol>(problem: Problem<S>, chance: f64, settings: &Settings) -> Self {
        // A table that stayed in one piece would only be solved twice.
        let half_side = problem.cells().isqrt().div_ceil(2) as usize;
        let piece_side = settings.tuning.piece_side.min(half_side);
        let anchors = anchors::find(problem, chance, piece_side);
        // The pieces get a meter of their own: their work counts, but the routes that settle them
        // say nothing of the route that settles the problem.
        let for_pieces = Settings {
            meter: settings.meter.as_ref().map(|_| Default::default()),
            threads: 1,
            ..settings.clone()
        };
        let costs_between = |anchors: &[Point]| {
            let mut solver = Solver::new(problem.alphabet, &for_pieces);
            let mut costs = Vec::with_capacity(anchors.len());
            for ends in anchors.windows(2) {
                costs.push(solver.piece_distance(problem.part(ends[0], ends[1])));
            }
            costs
        };
        let middle = anchors.partition_point(|anchor| anchor.tokens() < problem.tokens() / 2);
        let (head, tail) = parallel::join(
            settings.is_worth_a_thread(Self::cells(problem, settings) / LEAST_WORK_DIVISOR),
            || costs_between(&anchors[..=middle]),
            || costs_between(&anchors[middle..]),
        );
        if let Some(pieces) = &for_pieces.meter {
            settings.note(|meter| meter.add_work_of(pieces));
        }
        Self {
            anchors,
            costs: [head, tail].concat(),
        }
    }

    pub(super) fn cost(&self) -> usize {
        self.costs.iter().sum()
    }

    /// Finds a script that costs at most `cost`. Each anchor may be a detour, so pieces are joined
    /// for as long as the budget's share per token pays for solving them as one.
    pub(super) fn script<S: Symbol>(
        &self,
        problem: Problem<S>,
        settings: &Settings,
    ) -> Vec<TokenEdit> {
        settings.note(|meter| meter.note_route(Route::Anchors));
        let mut solver = Solver::new(problem.alphabet, settings);
        let mut path = Path::default();
        // The joined pieces start at `from`, and `bound` is the sum of their costs.
        let mut from = Point::ORIGIN;
        let mut bound = 0;
        for (ends, cost) in self.anchors.windows(2).zip(&self.costs) {
            let joined = problem.part(from, ends[1]);
            let affordable = settings
                .budget
                .cells_per_token
                .saturating_mul(joined.tokens() as u64);
            if joined.band_cells(bound + cost) > affordable {
                solver.extend(&mut path, problem, from, ends[0], bound);
                from = ends[0];
                bound = 0;
            }
            bound += cost;
        }
        solver.extend(&mut path, problem, from, problem.end(), bound);
        path.into_edits()
    }
}
