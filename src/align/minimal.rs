//! The minimal algorithm: shrinks the problem, then tries the routes from the cheapest up.
//!
//! ```text
//! trim → drop unshared symbols → diagonal → subsequence → indel → sparse → tiling or band →
//! anchors
//! ```
//!
//! Each choice rests on counted work, never on the clock, so results are repeatable. All routes
//! are exact but the last, which only a script past its work budget takes.

use super::counts::{Shared, SymbolCounts};
use super::diagonal::{DiagonalSearch, Stop, indel};
use super::path::{Path, Script};
use super::plan::Plan;
use super::problem::{Problem, Symbol};
use super::settings::Settings;
use super::solver::{Solver, diagonal_allowance, few_edits};
use super::{subsequence, tiling};
use crate::model::TokenEdit;

/// Gives the distance if it is at most `limit`.
pub(crate) fn distance<S: Symbol>(
    problem: Problem<S>,
    limit: usize,
    settings: &Settings,
) -> Option<usize> {
    let (problem, _) = problem.trimmed();
    let limit = limit.min(problem.worst(settings.metric));
    if problem.gap() > limit {
        return None;
    }
    if problem.has_empty_side() {
        return Some(problem.gap());
    }
    // The tiling's work grows with the tokens, and the diagonal search's with the limit squared.
    let is_short = || problem.tokens() < limit * limit + settings.tuning.piece_side;
    if tiling::fits(limit, settings) && is_short() {
        return tiling::distance(problem, limit, settings);
    }
    if settings.metric.substitutes() {
        return distance_by_routes(problem, None, limit, settings);
    }
    // Under indel a symbol that the other side lacks is always an edit, so only the rest is
    // aligned.
    let counts = SymbolCounts::new(problem);
    let Some(Shared { symbols, .. }) = counts.shared(problem) else {
        return distance_by_routes(problem, Some(&counts), limit, settings);
    };
    let shared = Problem::of(&symbols, problem.alphabet);
    let dropped = problem.tokens() - shared.tokens();
    // Dropping symbols may have brought new equal ends to light.
    let (shared, _) = shared.trimmed();
    let rest = distance_by_routes(shared, Some(&counts), limit.checked_sub(dropped)?, settings)?;
    Some(dropped + rest)
}

/// Finds a shortest script, unless the work budget runs out.
pub(super) fn script<S: Symbol>(problem: Problem<S>, settings: &Settings) -> Script {
    between_equal_ends(problem, |middle| script_of_trimmed(middle, settings))
}

/// Solves what lies between the equal ends, and gives the script in the whole problem's positions.
fn between_equal_ends<S: Symbol>(
    problem: Problem<S>,
    solve: impl FnOnce(Problem<S>) -> Script,
) -> Script {
    let (middle, start) = problem.trimmed();
    let Script { edits, minimal } = solve(middle);
    let mut path = Path::default();
    path.extend(edits, start);
    Script {
        edits: path.into_edits(),
        minimal,
    }
}

fn script_of_trimmed<S: Symbol>(problem: Problem<S>, settings: &Settings) -> Script {
    if settings.metric.substitutes() || problem.has_empty_side() {
        return script_by_routes(problem, None, settings);
    }
    let counts = SymbolCounts::new(problem);
    let solve = |problem: Problem<S>| script_by_routes(problem, Some(&counts), settings);
    let Some(shared) = counts.shared(problem) else {
        return solve(problem);
    };
    let script = between_equal_ends(Problem::of(&shared.symbols, problem.alphabet), solve);
    Script {
        edits: shared.restore(&script.edits),
        ..script
    }
}

/// Tries the routes in order on a trimmed problem. There is a `counts` only under indel, and it
/// opens the routes that know no substitutions.
fn distance_by_routes<S: Symbol>(
    problem: Problem<S>,
    counts: Option<&SymbolCounts>,
    limit: usize,
    settings: &Settings,
) -> Option<usize> {
    let metric = settings.metric;
    let limit = limit.min(problem.worst(metric));
    if problem.gap() > limit {
        return None;
    }
    if problem.has_empty_side() {
        return Some(problem.gap());
    }
    let mut search = DiagonalSearch::for_distance(&problem, metric);
    match search.advance(limit, diagonal_allowance(problem, settings), settings) {
        Stop::Done => return Some(search.distance()),
        Stop::OverLimit => return None,
        Stop::GaveUp => {}
    }
    if subsequence::script(problem, settings).is_some() {
        return Some(problem.gap());
    }
    // The next two routes give only scripts, so the distance is summed from their edits.
    let cost_within_limit = |edits: Vec<TokenEdit>| {
        let costs = edits
            .iter()
            .map(|edit| edit.op.cost(edit.old.len(), edit.new.len(), metric));
        Some(costs.sum()).filter(|&distance| distance <= limit)
    };
    if let Some(counts) = counts {
        if counts.surplus > limit {
            return None;
        }
        if let Some(edits) = indel::script(problem, counts.surplus, limit, settings) {
            return cost_within_limit(edits);
        }
    }
    let plan = Plan::new(problem, counts, limit, settings);
    if let Some(edits) = plan.sparse_script() {
        return cost_within_limit(edits);
    }
    let mut solver = Solver::new(problem.alphabet, settings);
    plan.bounds(u64::MAX)
        .find_map(|bound| solver.distance(problem, bound, &plan.seeds))
}

/// Tries the same routes as `distance_by_routes`, and falls back on anchors past the budget.
fn script_by_routes<S: Symbol>(
    problem: Problem<S>,
    counts: Option<&SymbolCounts>,
    settings: &Settings,
) -> Script {
    if let Some(edits) = few_edits(problem, settings) {
        return Script::shortest(edits);
    }
    if let Some(edits) = subsequence::script(problem, settings) {
        return Script::shortest(edits);
    }
    if let Some(counts) = counts
        && let Some(edits) = indel::script(problem, counts.surplus, usize::MAX, settings)
    {
        return Script::shortest(edits);
    }
    let plan = Plan::new(problem, counts, usize::MAX, settings);
    if let Some(edits) = plan.sparse_script() {
        return Script::shortest(edits);
    }
    let budget = match plan.estimate {
        Some(_) => settings.budget.for_tokens(problem.tokens()),
        // A small table has no estimate to fall back on, and is within any budget.
        None => u64::MAX,
    };
    let mut solver = Solver::new(problem.alphabet, settings);
    for bound in plan.bounds(budget) {
        if let Some(edits) = solver.script(problem, bound, &plan.seeds) {
            return Script::shortest(edits);
        }
    }
    let estimate = plan
        .estimate
        .expect("without a budget, the last bound allows replacing everything");
    Script {
        edits: estimate.script(problem, settings),
        minimal: false,
    }
}
