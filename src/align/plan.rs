//! Sizes up a problem that the quick routes could not settle: is it sparse, and how wide must the
//! band be?

use super::counts::SymbolCounts;
use super::estimate::Estimate;
use super::meter::Route;
use super::problem::{Problem, Symbol};
use super::seeds::Seeds;
use super::settings::Settings;
use super::sparse;
use crate::model::TokenEdit;
use crate::parallel;

/// A kernel computes about this many cells in the time that the sparse route takes for one pair.
const CELLS_PER_PAIR: u64 = 4_000;
/// With at most this many pairs for each token, the sparse route is cheaper than even an estimate.
const FEW_PAIRS_PER_TOKEN: u64 = 2;
/// Looking for seeds costs as much as about this many cells for each token.
const SEED_CELLS_PER_TOKEN: u64 = 256;
/// A caller's limit is often tight, so it serves as the bound unless its pass would cost more than
/// this many estimates.
const ESTIMATES_PER_LIMITED_PASS: u64 = 16;
/// Each bound that is tried allows this many times the edits of the one before.
const GROWTH: usize = 8;

/// What is known of a problem before the band or the sparse route starts on it.
pub(super) struct Plan<'a, S> {
    problem: Problem<'a, S>,
    settings: &'a Settings,
    /// The number of matching pairs, if they are few enough for the sparse route.
    sparse_pairs: Option<u64>,
    /// This is `None` where an estimate would not repay its cost.
    pub(super) estimate: Option<Estimate>,
    pub(super) seeds: Seeds,
    /// The caller's limit, or the cost of a known script if that is less.
    bound: usize,
}

impl<'a, S: Symbol> Plan<'a, S> {
    /// Sizes up `problem`. Only if `counts` is given may the plan choose the sparse route, which
    /// knows only insertions and deletions.
    pub(super) fn new(
        problem: Problem<'a, S>,
        counts: Option<&SymbolCounts>,
        limit: usize,
        settings: &'a Settings,
    ) -> Self {
        debug_assert!(!problem.has_empty_side());
        debug_assert!(counts.is_none() || !settings.metric.substitutes());
        let pairs = counts.map(|counts| counts.pairs);
        let pairs_up_to =
            |most: u64| pairs.filter(|&pairs| pairs <= most && settings.tuning.uses_sparse);
        let mut plan = Self {
            problem,
            settings,
            sparse_pairs: pairs_up_to(FEW_PAIRS_PER_TOKEN * problem.tokens() as u64),
            estimate: None,
            seeds: Seeds::default(),
            bound: limit.min(problem.worst(settings.metric)),
        };
        if plan.sparse_pairs.is_none() && plan.is_worth_an_estimate() {
            plan.add_estimate(pairs.unwrap_or_else(|| SymbolCounts::new(problem).pairs));
            // Now that the band's cost is known, the sparse route may win with more pairs.
            let cheaper_than_band = problem.band_cells(plan.bound) / CELLS_PER_PAIR;
            plan.sparse_pairs =
                pairs_up_to(cheaper_than_band.min(sparse::most_pairs(settings.memory)));
        }
        plan
    }

    fn is_worth_an_estimate(&self) -> bool {
        let pass_cells = self.problem.band_cells(self.bound);
        let estimate_cells = Estimate::cells(self.problem, self.settings);
        let is_limited = self.bound < self.problem.worst(self.settings.metric);
        if is_limited {
            pass_cells > ESTIMATES_PER_LIMITED_PASS * estimate_cells
        } else {
            pass_cells > estimate_cells
        }
    }

    /// Lowers the bound to the cost of a path through anchors, and looks for seeds meanwhile.
    fn add_estimate(&mut self, pairs: u64) {
        let Self {
            problem, settings, ..
        } = *self;
        let chance = pairs as f64 / problem.cells() as f64;
        let make_estimate = || Estimate::new(problem, chance, settings);
        let estimate = if settings.metric.substitutes() {
            let (estimate, seeds) = parallel::join(
                settings.is_worth_a_thread(problem.tokens() as u64 * SEED_CELLS_PER_TOKEN),
                make_estimate,
                || Seeds::new(problem, chance, settings.metric),
            );
            self.seeds = seeds;
            estimate
        } else {
            // Here seeds seldom repay their cost: each counts 1, but an edit that spoils one
            // mostly costs 2.
            make_estimate()
        };
        self.bound = self.bound.min(estimate.cost());
        self.estimate = Some(estimate);
    }

    /// Finds a shortest script, if the sparse route is the cheapest.
    pub(super) fn sparse_script(&self) -> Option<Vec<TokenEdit>> {
        let pairs = self.sparse_pairs?;
        self.settings.note(|meter| {
            meter.note_route(Route::Sparse);
            meter.add_steps(pairs);
        });
        Some(sparse::script(self.problem))
    }

    /// Gives rising bounds to try, each at a cost of at most about `budget` cells. Anchors can
    /// mislead, so much lower bounds go first: one that fails stops early, and the cost still
    /// follows the true distance.
    ///
    /// The lower bounds win nothing on ordinary files. They bound the worst case, in which a moved
    /// block of unique lines draws all the anchors away from a much shorter path.
    pub(super) fn bounds(&self, budget: u64) -> impl Iterator<Item = usize> + use<S> {
        let problem = self.problem;
        let highest = if problem.band_cells(self.bound) > budget {
            problem.bound_for(budget)
        } else {
            self.bound
        };
        self.settings
            .note(|meter| meter.expect_more_cells(problem.band_cells(highest)));
        let mut bounds = Vec::new();
        if highest >= problem.gap() {
            bounds.push(highest);
        }
        if self.estimate.is_some() {
            let lowest = self.lowest_useful_bound();
            let mut bound = highest / GROWTH;
            while bound >= lowest {
                bounds.push(bound);
                bound /= GROWTH;
            }
        }
        bounds.into_iter().rev()
    }

    /// Gives the lowest bound that is worth a pass. A band below twice the gap, or narrower than a
    /// strip is high, saves little, and one below the seeds' cost must fail.
    fn lowest_useful_bound(&self) -> usize {
        let seeds_cost = self.seeds.cost(0..self.problem.old.len());
        (2 * self.problem.gap())
            .max(self.settings.tuning.strip_rows)
            .max(seeds_cost)
    }
}
