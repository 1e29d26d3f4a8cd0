//! What is worked out about a large table beforehand, so that a pass computes less of it.

use super::counts::SymbolCounts;
use super::partners::Partners;
use super::problem::{Problem, Symbol};
use super::seeds::Seeds;
use super::settings::Settings;

/// Partners show where a gap belongs only if symbols are specific to their places. They are taken
/// to be if there is a distinct symbol for at most this many tokens.
const MOST_TOKENS_PER_SYMBOL: usize = 256;

/// Lower bounds on what the parts of a table cost. The default knows nothing.
#[derive(Default)]
pub(crate) struct Guide {
    pub(super) seeds: Seeds,
    pub(super) partners: Option<Partners>,
    /// No script costs less than this.
    least: usize,
    /// Whether the band can be narrower than the gap.
    places_gap: bool,
}

impl Guide {
    /// Gives seeds where edits may substitute. Elsewhere they seldom repay their cost, since each
    /// counts 1, but an edit that spoils one mostly costs 2. There partners serve.
    pub(super) fn new<S: Symbol>(
        problem: Problem<S>,
        counts: &SymbolCounts,
        settings: &Settings,
    ) -> Self {
        if settings.metric.substitutes() {
            let seeds = Seeds::new(problem, counts.chance(problem), settings.metric);
            return Self {
                least: seeds.cost(0..problem.old.len()),
                seeds,
                ..Self::default()
            };
        }
        Self {
            partners: Some(Partners::new(problem)),
            least: counts.surplus,
            places_gap: counts.distinct * MOST_TOKENS_PER_SYMBOL >= problem.tokens(),
            ..Self::default()
        }
    }

    /// Gives a lower bound on the distance.
    pub(super) fn least<S: Symbol>(&self, problem: Problem<S>) -> usize {
        self.least.max(problem.gap())
    }

    /// Estimates how wide the band starts under `bound`. A path can stray by as many diagonals as
    /// the bound leaves it edits to spare.
    pub(super) fn width<S: Symbol>(&self, problem: Problem<S>, bound: usize) -> usize {
        let spare = bound.saturating_sub(self.least(problem));
        let width = if self.places_gap {
            spare
        } else {
            spare + problem.gap()
        };
        width.min(problem.new.len())
    }

    /// Estimates how many cells a pass with a tight `bound` computes.
    pub(super) fn cells<S: Symbol>(&self, problem: Problem<S>, bound: usize) -> u64 {
        let cells = problem.old.len() as u64 * self.width(problem, bound) as u64;
        cells.min(problem.band_cells(bound))
    }
}
