//! Settles a problem that the quick routes could not: is it sparse, and how wide must the band be?
//!
//! The band is as wide as its bound lies above the guide's lower bound. So before a large pass, the
//! guide raises the one and an estimate lowers the other.

use super::counts::SymbolCounts;
use super::guide::Guide;
use super::meter::Route;
use super::problem::{Problem, Symbol};
use super::settings::Settings;
use super::solver::Solver;
use super::{anchors, estimate, sparse};
use crate::model::TokenEdit;
use crate::parallel;

/// A kernel computes about this many cells in the time that the sparse route takes for one pair.
const CELLS_PER_PAIR: u64 = 4_000;
/// A guide and an estimate take as long as a band that is this many strips wide.
const STRIPS_PER_ESTIMATE: u64 = 2;
/// A caller's limit is often tight, so it serves as the bound unless its pass would cost more than
/// this many estimates.
const ESTIMATES_PER_LIMITED_PASS: u64 = 8;
/// A second estimate is made only for a pass that would cost more than this many.
const ESTIMATES_FOR_A_SECOND: u64 = 8;
/// The anchors are in doubt if their detours exceed the estimate divided by this.
const DETOURS_DIVISOR: usize = 4;
/// Making a guide takes as long as about this many cells for each token.
const GUIDE_CELLS_PER_TOKEN: u64 = 2048;
/// Each bound that is tried leaves this many times as many edits to spare as the one before.
const GROWTH: usize = 8;

/// What a plan is carried out for: a distance or a script.
pub(super) trait Goal<S: Symbol> {
    type Found;

    /// Runs one pass, which fails if the distance is above `bound`.
    fn by_band(&self, solver: &mut Solver, bound: usize, guide: &Guide) -> Option<Self::Found>;
    /// Takes a shortest script that another route has found.
    fn by_script(&self, edits: Vec<TokenEdit>) -> Option<Self::Found>;
}

pub(super) struct Plan<'a, S> {
    pub(super) problem: Problem<'a, S>,
    /// The counts of the symbols, if they are at hand. Under indel they are.
    pub(super) counts: Option<&'a SymbolCounts>,
    /// No greater distance is of interest.
    pub(super) limit: usize,
    /// The most cells that one pass may take. A small table is within any budget.
    pub(super) budget: u64,
    pub(super) settings: &'a Settings,
}

impl<S: Symbol> Plan<'_, S> {
    /// Gives `None` if the distance is over the limit, or would take more than the budget.
    pub(super) fn carry_out<G: Goal<S>>(&self, goal: &G) -> Option<G::Found> {
        let Self {
            problem, settings, ..
        } = *self;
        debug_assert!(!problem.has_empty_side());
        if self
            .counts
            .is_some_and(|counts| counts.has_few_pairs(problem))
            && let Some(edits) = self.sparse_script(u64::MAX)
        {
            return goal.by_script(edits);
        }
        let mut solver = Solver::new(problem.alphabet, settings);
        let limit = self.limit.min(problem.worst(settings.metric));
        if !self.is_worth_an_estimate(limit) {
            return goal.by_band(&mut solver, limit, &Guide::default());
        }
        let (guide, estimate) = match self.counts {
            Some(counts) => self.guide_and_estimate(counts),
            None => self.guide_and_estimate(&SymbolCounts::new(problem)),
        };
        let bound = limit.min(estimate);
        // Now that the band's cost is known, the sparse route may win with more pairs.
        let cheaper_than_band = guide.cells(problem, bound) / CELLS_PER_PAIR;
        let most_pairs = cheaper_than_band.min(sparse::most_pairs(settings.memory));
        if let Some(edits) = self.sparse_script(most_pairs) {
            return goal.by_script(edits);
        }
        let highest = if problem.band_cells(bound) > self.budget {
            problem.bound_for(self.budget)
        } else {
            bound
        };
        if highest < guide.least(problem) {
            return None;
        }
        settings.note(|meter| meter.expect_more_cells(guide.cells(problem, highest)));
        self.rising_bounds(&guide, highest)
            .find_map(|bound| goal.by_band(&mut solver, bound, &guide))
    }

    /// Guesses what an estimate costs, in cells.
    fn estimate_cells(&self) -> u64 {
        let width = STRIPS_PER_ESTIMATE * self.settings.tuning.strip_rows as u64;
        self.problem.tokens() as u64 / 2 * width
    }

    fn is_worth_an_estimate(&self, limit: usize) -> bool {
        let is_limited = limit < self.problem.worst(self.settings.metric);
        let estimates = if is_limited {
            ESTIMATES_PER_LIMITED_PASS
        } else {
            1
        };
        self.problem.band_cells(limit) > estimates * self.estimate_cells()
    }

    /// Gives the guide, and an upper bound on the distance.
    fn guide_and_estimate(&self, counts: &SymbolCounts) -> (Guide, usize) {
        let Self {
            problem, settings, ..
        } = *self;
        let (anchors, guide) = parallel::join(
            settings.is_worth_a_thread(problem.tokens() as u64 * GUIDE_CELLS_PER_TOKEN),
            || anchors::find(problem, counts.chance(problem), settings.tuning.piece_side),
            || Guide::new(problem, counts, settings),
        );
        let mut cost = estimate::along(problem, &anchors, settings);
        // The anchors follow each section that has moved. Where many symbols match by chance, as
        // the braces of a style sheet do, it may cost less to go straight on. Without this, two
        // releases of Tailwind take 1.09 times as long.
        let is_dear = guide.cells(problem, cost) > ESTIMATES_FOR_A_SECOND * self.estimate_cells();
        if is_dear && estimate::detours(&anchors) > cost / DETOURS_DIVISOR {
            cost = cost.min(estimate::along_straight_line(problem, settings));
        }
        (guide, cost)
    }

    /// Finds a shortest script by the sparse route, if there are at most `most_pairs` matching pairs.
    /// That route knows only insertions and deletions.
    fn sparse_script(&self, most_pairs: u64) -> Option<Vec<TokenEdit>> {
        let settings = self.settings;
        let pairs = self.counts?.pairs;
        if pairs > most_pairs || settings.metric.substitutes() || !settings.tuning.uses_sparse {
            return None;
        }
        settings.note(|meter| {
            meter.note_route(Route::Sparse);
            meter.add_steps(pairs);
        });
        Some(sparse::script(self.problem))
    }

    /// Gives the bounds to try, up to `highest`. An estimate can be misled, so much lower bounds go
    /// first: one that fails stops early, and the cost still follows the true distance.
    ///
    /// The lower bounds win nothing on ordinary files. They bound the worst case, in which a moved
    /// block of unique lines draws all the anchors away from a much shorter path.
    fn rising_bounds(&self, guide: &Guide, highest: usize) -> impl Iterator<Item = usize> {
        let least = guide.least(self.problem);
        // A band that is not far wider than a strip is high, or than it is with nothing to spare,
        // saves little.
        let least_spare =
            (2 * self.settings.tuning.strip_rows).max(guide.width(self.problem, least));
        let mut bounds = vec![highest];
        let mut spare = highest.saturating_sub(least) / GROWTH;
        while spare >= least_spare {
            bounds.push(least + spare);
            spare /= GROWTH;
        }
        bounds.into_iter().rev()
    }
}
