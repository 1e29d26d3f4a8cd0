//! The engine's entry points. They shrink the problem, then try the routes from the cheapest up.
//!
//! ```text
//! trim → drop unshared symbols → diagonal → subsequence → cuts → indel → sparse →
//! tiling or band → anchors
//! ```
//!
//! Each choice rests on counted work, never on the clock, so results are repeatable. All routes
//! are exact but the last, which only a script past its work budget takes. docs/algorithms.md
//! names the input that needs each route, and says how the figures in these files were measured.
//!
//! The patience algorithm cuts the problem into pieces first, and sends each the same way.

use std::ops::Range;

use super::counts::{Shared, SymbolCounts};
use super::diagonal::{DiagonalSearch, Stop, indel};
use super::guide::Guide;
use super::meter::Route;
use super::path::{self, Path, Script};
use super::plan::{Goal, Plan};
use super::problem::{Point, Problem, Symbol};
use super::settings::Settings;
use super::solver::{Solver, diagonal_allowance, few_edits};
use super::{anchors, cuts, pieces, sparse, tiling};
use crate::model::{Algorithm, Metric, TokenEdit, common_prefix};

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
fn shortest_script<S: Symbol>(problem: Problem<S>, settings: &Settings) -> Script {
    between_equal_ends(problem, |middle| script_of_trimmed(middle, settings))
}

/// Solves what lies between the equal ends, and gives the script in the whole problem's positions.
fn between_equal_ends<S: Symbol>(
    problem: Problem<S>,
    solve: impl FnOnce(Problem<S>) -> Script,
) -> Script {
    let (middle, start) = problem.trimmed();
    let mut script = solve(middle);
    for edit in &mut script.edits {
        edit.old = edit.old.start + start.row..edit.old.end + start.row;
        edit.new = edit.new.start + start.column..edit.new.end + start.column;
    }
    script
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

/// Tries the routes in order on a trimmed problem. `counts` is given only under indel, and opens
/// the routes that know no substitutions.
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
    if subsequence_script(problem, settings).is_some() {
        return Some(problem.gap());
    }
    let goal = Distance {
        problem,
        limit,
        metric,
    };
    if let Some(counts) = counts {
        if counts.surplus > limit {
            return None;
        }
        if let Some(between) = cuts::pieces(problem, counts, settings) {
            let within_limit =
                |piece: Problem<u32>, share: &Settings| distance(piece, limit, share);
            let distances = pieces::solve_each(problem, &between, settings, within_limit);
            let sum: Option<usize> = distances.map(|(_, distance)| distance).sum();
            return sum.filter(|&sum| sum <= limit);
        }
        if let Some(edits) = indel::script(problem, counts.surplus, limit, settings) {
            return goal.by_script(edits);
        }
    }
    let plan = Plan {
        problem,
        counts,
        limit,
        budget: u64::MAX,
        settings,
    };
    plan.carry_out(&goal)
}

/// The goal of finding the distance, if it is at most `limit`.
struct Distance<'a, S> {
    problem: Problem<'a, S>,
    limit: usize,
    metric: Metric,
}

impl<S: Symbol> Goal<S> for Distance<'_, S> {
    type Found = usize;

    fn by_band(&self, solver: &mut Solver, bound: usize, guide: &Guide) -> Option<usize> {
        solver.distance(self.problem, bound, guide)
    }

    fn by_script(&self, edits: Vec<TokenEdit>) -> Option<usize> {
        Some(path::cost(&edits, self.metric)).filter(|&distance| distance <= self.limit)
    }
}

/// The goal of finding a shortest script.
struct ShortestScript<'a, S>(Problem<'a, S>);

impl<S: Symbol> Goal<S> for ShortestScript<'_, S> {
    type Found = Vec<TokenEdit>;

    fn by_band(&self, solver: &mut Solver, bound: usize, guide: &Guide) -> Option<Self::Found> {
        solver.script(self.0, bound, guide)
    }

    fn by_script(&self, edits: Vec<TokenEdit>) -> Option<Self::Found> {
        Some(edits)
    }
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
    if let Some(edits) = subsequence_script(problem, settings) {
        return Script::shortest(edits);
    }
    if let Some(counts) = counts
        && let Some(between) = cuts::pieces(problem, counts, settings)
    {
        return pieces::script(problem, &between, settings, shortest_script);
    }
    if let Some(counts) = counts
        && let Some(edits) = indel::script(problem, counts.surplus, usize::MAX, settings)
    {
        return Script::shortest(edits);
    }
    let plan = Plan {
        problem,
        counts,
        limit: usize::MAX,
        budget: settings.budget.for_tokens(problem.tokens()),
        settings,
    };
    match plan.carry_out(&ShortestScript(problem)) {
        Some(edits) => Script::shortest(edits),
        None => script_past_budget(problem, settings),
    }
}

/// Finds a script that passes anchors. Each of them may be a detour, so they are taken as far apart
/// as the budget's share per token allows.
fn script_past_budget<S: Symbol>(problem: Problem<S>, settings: &Settings) -> Script {
    let chance = SymbolCounts::new(problem).chance(problem);
    let anchors = anchors::find(problem, chance, settings.tuning.piece_side);
    let mut cuts = Vec::new();
    let mut from = Point::ORIGIN;
    for ends in anchors.windows(2) {
        let joined = problem.part(from, ends[1]);
        let cells_per_token = settings.budget.cells_per_token;
        if joined.cells() > cells_per_token.saturating_mul(joined.tokens() as u64) {
            from = ends[0];
            cuts.push(from);
        }
    }
    Script {
        minimal: false,
        ..script_through(problem, &cuts, &settings.for_distance())
    }
}

/// Finds a shortest script, if the shorter side is the longer with symbols left out. No script
/// costs less than the gap, and taking each match as it comes finds one that costs just that.
///
/// It is tried only where the band would be wide, since the band's scripts keep longer runs
/// together.
///
/// Without it, the Levenshtein distance of a large file from a filtered copy takes 2.9 times as
/// long.
fn subsequence_script<S: Symbol>(
    problem: Problem<S>,
    settings: &Settings,
) -> Option<Vec<TokenEdit>> {
    let wide_band_cells = problem.tokens() as u64 * settings.tuning.piece_side as u64;
    if problem.band_cells(problem.gap()) < wide_band_cells {
        return None;
    }
    let is_flipped = problem.new.len() > problem.old.len();
    let Problem {
        old: long,
        new: short,
        ..
    } = if is_flipped {
        problem.flipped()
    } else {
        problem
    };
    let mut path = Path::default();
    let mut from = Point::ORIGIN;
    while from.row < long.len() {
        // A match further on than this would leave too few symbols for the rest of the short side.
        let last_candidate = (from.column + problem.gap()).min(long.len() - 1);
        let candidates = &long[from.row..=last_candidate];
        let skipped = match short.get(from.column) {
            Some(wanted) => candidates.iter().position(|symbol| symbol == wanted)?,
            None => candidates.len(),
        };
        let to = Point::new(from.row + skipped, from.column);
        if is_flipped {
            path.change(from.flipped(), to.flipped());
        } else {
            path.change(from, to);
        }
        from = to.after(common_prefix(&long[to.row..], &short[to.column..]));
    }
    settings.note(|meter| meter.note_route(Route::Subsequence));
    Some(path.into_edits())
}

/// Finds a script, which is a shortest one unless the algorithm or the work budget says otherwise.
pub(crate) fn script<S: Symbol>(problem: Problem<S>, settings: &Settings) -> Script {
    match settings.algorithm {
        Algorithm::Minimal => shortest_script(problem, settings),
        Algorithm::Patience => patience_script(problem, settings),
    }
}

/// Finds a script by the patience algorithm. Its anchors are a longest chain of the symbols that
/// occur once on each side, and the pieces between them get shortest scripts.
fn patience_script<S: Symbol>(problem: Problem<S>, settings: &Settings) -> Script {
    let anchors: Vec<Point> = unique_chain(problem).iter().map(sparse::point_of).collect();
    script_through(problem, &anchors, settings)
}

/// Joins the shortest scripts of the pieces between `anchors`. A piece keeps the match that it
/// starts with, if there is one.
fn script_through<S: Symbol>(
    problem: Problem<S>,
    anchors: &[Point],
    settings: &Settings,
) -> Script {
    let starts = [Point::ORIGIN].into_iter().chain(anchors.iter().copied());
    let ends = anchors.iter().copied().chain([problem.end()]);
    let between: Vec<Range<Point>> = starts.zip(ends).map(|(from, to)| from..to).collect();
    let mut script = pieces::script(problem, &between, settings, shortest_script);
    settings.note(|meter| meter.note_route(Route::Anchors));
    // A shortest path need not pass an anchor, so only a script without any is proven.
    script.minimal &= anchors.is_empty();
    script
}

fn unique_chain<S: Symbol>(problem: Problem<S>) -> Vec<sparse::Pair> {
    let counts = SymbolCounts::new(problem);
    sparse::common_subsequence(problem, |symbol| counts.is_unique(symbol))
}
