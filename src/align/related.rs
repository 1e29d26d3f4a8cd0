//! Aligns under a match relation that is not transitive, such as a numeric tolerance.
//!
//! Within 0.15, 1.0 equals 1.1 and 1.1 equals 1.2, but 1.0 does not equal 1.2. No numbering of the
//! tokens can say that. Yet the table's recurrence only ever asks whether one row matches one
//! column, so the diagonal search, the longest chain and the bit-parallel band hold for any
//! [`Relation`]. Only the short cuts that count or hash symbols do not. The steps are these:
//!
//! 1. The plain engine aligns the symbols' *classes*. Symbols that match share a class, so no true
//!    script is shorter than that one. If all that it keeps really matches, it is the answer.
//! 2. A diagonal search in *legs* finds some true script, whose cost bounds the distance.
//! 3. If the band would be wide and the matching pairs are few, their longest chain is taken.
//! 4. The band looks for a script that is shorter than the legs', with masks that the relation
//!    fills. If there is none, the legs' script is a shortest one.

use super::diagonal::{Allowance, DiagonalSearch, Sequences, Stop};
use super::guide::Guide;
use super::meter::Route;
pub(crate) use super::path::cost;
use super::path::{Path, Script};
use super::problem::{Point, Problem};
use super::relation::Relation;
use super::settings::{Settings, Tuning};
use super::solver::Solver;
use super::{routes, sparse};
use crate::model::{Op, Sides, TokenEdit};

/// The steps of one leg, which are enough for about 60 to 90 edits.
const LEG_STEPS: u64 = 1 << 12;
/// Listing the matches of a token takes about as long as this many cells of the band.
const CELLS_PER_LISTED_TOKEN: u64 = 16_000;
/// With more matches than this for each token, the band is quicker than their longest chain.
const MOST_PAIRS_PER_TOKEN: usize = 16;
/// With its share in the making of masks, a cell counts as this many against the work budget.
const BUDGET_PER_CELL: u64 = 4;
/// Each bound that is tried allows this many times the edits of the one before.
const GROWTH: usize = 4;
/// Each distinct symbol in the band has a mask as tall as the strip. Strips are made lower to keep
/// those to about this many bits, ...
const MOST_MASK_BITS: usize = 1 << 27;
/// ... but no lower than this.
const LOWEST_STRIP: usize = 256;

/// Finds a script that costs at most `limit`, if there is one. It is a shortest one, unless the
/// settings ask for less. With a limit, they must allow the work that it takes to rule one out.
pub(crate) fn script_within(
    problem: Problem<u32>,
    relation: &dyn Relation,
    limit: usize,
    settings: &Settings,
) -> Option<Script> {
    let metric = settings.metric;
    let lengths = problem.sides().map(<[u32]>::len);
    let matches =
        |row: usize, column: usize| relation.matches(problem.old[row], problem.new[column]);

    let by_class = script_of_classes(problem, relation, limit, settings)?;
    if kept_pairs(&by_class.edits, lengths).all(|pair| matches(pair.old, pair.new)) {
        return Some(by_class);
    }
    let least = if by_class.minimal {
        cost(&by_class.edits, metric)
    } else {
        problem.gap()
    };

    let in_legs = script_in_legs(lengths, matches, settings);
    let most = cost(&in_legs.edits, metric);
    // A caller that gives no limit wants the script itself, and so a short one.
    let settles = settings.settles_for_limit && limit != usize::MAX;
    let script = if in_legs.minimal || most == least {
        Script::shortest(in_legs.edits)
    } else if settles && most <= limit {
        in_legs
    } else {
        let wanted = limit.min(most - 1);
        let budget = settings.budget.for_tokens(problem.tokens()) / BUDGET_PER_CELL;
        let is_affordable = problem.band_cells(wanted) <= budget;
        let highest = if is_affordable {
            wanted
        } else {
            problem.bound_for(budget).min(wanted)
        };
        longest_chain(problem, relation, wanted, settings)
            .or_else(|| script_in_band(problem, relation, least, highest, settings))
            .map_or(
                Script {
                    minimal: is_affordable,
                    ..in_legs
                },
                Script::shortest,
            )
    };
    (cost(&script.edits, metric) <= limit).then_some(script)
}

/// The pairs that `edits` take to match, in sequences of these `lengths`: those that they keep, and
/// those that they swap.
pub(crate) fn kept_pairs(
    edits: &[TokenEdit],
    lengths: Sides<usize>,
) -> impl Iterator<Item = Sides<usize>> {
    let ends = edits
        .iter()
        .map(|edit| Sides::new(edit.old.end, edit.new.end));
    let starts = edits.iter().map(|edit| edit.old.start).chain([lengths.old]);
    let runs = [Sides::both(0)].into_iter().chain(ends).zip(starts);
    let kept = runs.flat_map(|(from, old_end)| (from.old..old_end).zip(from.new..));
    let swaps = edits.iter().filter(|edit| edit.op == Op::Transpose);
    let swapped = swaps.flat_map(|swap| swap.old.clone().zip(swap.new.clone().rev()));
    kept.chain(swapped).map(|(old, new)| Sides::new(old, new))
}

/// Aligns the classes of the symbols, unless even those are further apart than `limit`.
fn script_of_classes(
    problem: Problem<u32>,
    relation: &dyn Relation,
    limit: usize,
    settings: &Settings,
) -> Option<Script> {
    let class = |&symbol: &u32| relation.class(symbol);
    let classes = problem.sides().map(|side| side.iter().map(class).collect());
    let classes = Problem::of(&classes, problem.alphabet);
    if limit < problem.worst(settings.metric) {
        routes::distance(classes, limit, settings)?;
    }
    Some(routes::script(classes, settings))
}

/// Finds a shortest script, if the band up to `bound` would be slow and the matches are few. A
/// chain says nothing of substitutions, so it serves only under indel.
fn longest_chain(
    problem: Problem<u32>,
    relation: &dyn Relation,
    bound: usize,
    settings: &Settings,
) -> Option<Vec<TokenEdit>> {
    let is_band_quick =
        problem.band_cells(bound) < CELLS_PER_LISTED_TOKEN * problem.tokens() as u64;
    if settings.metric.substitutes() || is_band_quick {
        return None;
    }
    let most =
        (MOST_PAIRS_PER_TOKEN * problem.tokens()).min(sparse::most_pairs(settings.memory) as usize);
    let pairs = relation.matching_pairs(problem, most)?;
    settings.note(|meter| {
        meter.note_route(Route::Sparse);
        meter.add_steps(pairs.len() as u64);
    });
    let chain = sparse::longest_chain(pairs.into_iter());
    Some(sparse::script_keeping(
        chain,
        problem.sides().map(<[u32]>::len),
    ))
}

/// Finds a shortest script, if it costs at most `highest`. No script costs less than `least`. The
/// legs may have lost their way, so much lower bounds go first, and the work follows the distance.
fn script_in_band(
    problem: Problem<u32>,
    relation: &dyn Relation,
    least: usize,
    highest: usize,
    settings: &Settings,
) -> Option<Vec<TokenEdit>> {
    if highest < least {
        return None;
    }
    settings.note(|meter| meter.expect_more_cells(problem.band_cells(highest)));
    let usual_rows = settings.tuning.strip_rows;
    // A band that is narrower than a strip is high saves little.
    let lower =
        |&bound: &usize| Some(bound / GROWTH).filter(|&bound| bound >= least.max(usual_rows));
    let bounds: Vec<usize> = std::iter::successors(Some(highest), lower).collect();
    bounds.into_iter().rev().find_map(|bound| {
        let masks = problem.alphabet.min(bound + usual_rows);
        let fitting_rows = (MOST_MASK_BITS / masks)
            .next_power_of_two()
            .max(LOWEST_STRIP);
        let settings = Settings {
            tuning: Tuning {
                strip_rows: usual_rows.min(fitting_rows),
                ..settings.tuning
            },
            ..settings.clone()
        };
        let mut solver = Solver::new(problem.alphabet, &settings).under(relation);
        solver.script(problem, bound, &Guide::default())
    })
}

/// Finds some script. An exact search takes steps by the square of the edits. This one forgets all
/// paths but the furthest at the end of each leg, and so takes steps in proportion to the edits. It
/// may lose its way at an inserted block that is longer than a leg.
fn script_in_legs(
    lengths: Sides<usize>,
    matches: impl Fn(usize, usize) -> bool,
    settings: &Settings,
) -> Script {
    let mut rest = RestOfTable::whole(lengths, matches);
    let mut path = Path::default();
    loop {
        let mut search = DiagonalSearch::for_changes(&rest, settings.metric);
        let stop = search.advance(usize::MAX, Allowance::Steps(LEG_STEPS), settings);
        path.extend(search.token_edits(), rest.origin);
        if stop == Stop::Done {
            return Script {
                edits: path.into_edits(),
                minimal: rest.origin == Point::ORIGIN,
            };
        }
        rest.origin = rest.origin + search.best_point().widened();
    }
}

/// Returns a shortest script, if the diagonal search finds one within `steps`. It needs no symbols,
/// only to be told whether a row `matches` a column.
#[cfg(feature = "structure")]
pub(crate) fn few_edits(
    lengths: Sides<usize>,
    matches: impl Fn(usize, usize) -> bool,
    steps: u64,
    settings: &Settings,
) -> Option<Vec<TokenEdit>> {
    let whole = RestOfTable::whole(lengths, matches);
    let mut search = DiagonalSearch::for_changes(&whole, settings.metric);
    let stop = search.advance(usize::MAX, Allowance::Steps(steps), settings);
    (stop == Stop::Done).then(|| search.token_edits().collect())
}

/// What is left of the table from `origin` on.
struct RestOfTable<F> {
    origin: Point,
    end: Point,
    matches: F,
}

impl<F> RestOfTable<F> {
    fn whole(lengths: Sides<usize>, matches: F) -> Self {
        Self {
            origin: Point::ORIGIN,
            end: Point::end_of(lengths),
            matches,
        }
    }
}

impl<F: Fn(usize, usize) -> bool> Sequences for RestOfTable<F> {
    fn end(&self) -> Point {
        self.end - self.origin
    }

    fn matches(&self, at: Point) -> bool {
        let Point { row, column } = self.origin + at;
        (self.matches)(row, column)
    }

    fn run_length(&self, from: Point) -> usize {
        let left = self.end() - from;
        (0..left.row.min(left.column))
            .take_while(|&passed| self.matches(from.after(passed)))
            .count()
    }
}
