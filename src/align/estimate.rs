//! Finds a good path quickly, through *anchors*: points that a short path probably passes. Its cost
//! is the band's bound, and past the work budget it is the script.
//!
//! A gram that occurs just once on each side most likely marks the same place in both. The longest
//! rising chain of such matches sketches a path, and some of its links become the anchors. Only
//! the pieces between them need solving, which is a small part of the table.
//!
//! ```text
//!    +---+
//!    |   |       x        o  an anchor
//!    +---o-----+          x  a unique match that is off the chain
//!        |     |
//!   x    +-----o--+
//!              |  |
//!              +--+
//! ```
//!
//! Any anchors give a correct script. Good ones give a nearly shortest one, and so a tight bound
//! for the band.
//!
//! Without the estimate, two distant releases of SQLite take 2.4 times as long, and two releases of
//! jQuery 17 times as long by grapheme.

use std::collections::HashMap;

use foldhash::fast::FixedState;

use super::meter::Route;
use super::path::Path;
use super::problem::{Point, Problem, Symbol};
use super::seeds::Grams;
use super::settings::Settings;
use super::solver::Solver;
use super::sparse::{self, Pair};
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
        let anchors = find_anchors(problem, chance, piece_side);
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

/// At each depth of the search, one gram in `2^bits` is looked at. Its hash decides which, so both
/// sides pick the same. A few grams do for most of a table. The pieces that are left are searched
/// again and more closely, and a gram that repeats in the whole table may be unique in a piece.
const SAMPLING_BITS_BY_DEPTH: [u32; 4] = [6, 3, 3, 3];
/// Grams are made so long that about this many pairs of them are equal by chance.
const CHANCE_MATCHES: f64 = 64.0;
/// At most this many anchors lie within the side of one piece, since each piece has a fixed cost.
const MOST_ANCHORS_PER_SIDE: usize = 4;
/// A match is a stray if it lies off the way by more than a piece's side divided by this.
const DETOUR_DIVISOR: usize = 16;

/// This stands for a gram's column until the new side shows the gram. No gram ends at 0.
const UNSEEN: u32 = 0;
/// This stands for the column of a gram that one of the sides has more than once.
const REPEATED: u32 = u32::MAX;

/// Finds anchors, as rising points from the origin to the end. Between two of them lie about `side`
/// × `side` cells at most. `chance` is the probability that a cell is a match.
fn find_anchors<S: Symbol>(problem: Problem<S>, chance: f64, side: usize) -> Vec<Point> {
    debug_assert!(side > 0);
    let mut finder = AnchorFinder {
        problem,
        chance,
        side,
        anchors: vec![Point::ORIGIN],
    };
    finder.cut(Point::ORIGIN, problem.end(), &SAMPLING_BITS_BY_DEPTH);
    finder.anchors
}

struct AnchorFinder<'a, S> {
    problem: Problem<'a, S>,
    chance: f64,
    side: usize,
    anchors: Vec<Point>,
}

impl<S: Symbol> AnchorFinder<'_, S> {
    /// Adds the anchors after `from`, up to and including `to`. `searches` has the sampling bits of
    /// each search that may still be made.
    fn cut(&mut self, from: Point, to: Point, searches: &[u32]) {
        let part = self.problem.part(from, to);
        let cells = part.cells() as f64;
        let pieces = (cells.sqrt() / self.side as f64).ceil() as u64;
        if pieces <= 1 {
            self.anchors.push(to);
            return;
        }
        let Some((&sampling_bits, deeper)) = searches.split_first() else {
            self.cut_evenly(from, to, pieces);
            return;
        };
        let grams = Grams::rarer_than(cells / CHANCE_MATCHES, self.chance);
        let detour = (self.side / DETOUR_DIVISOR) as i64;
        let mut last = from;
        for link in without_strays(unique_chain(part, grams, sampling_bits), part.end(), detour) {
            let anchor = from + link;
            if (anchor - last).tokens() >= self.side / MOST_ANCHORS_PER_SIDE {
                self.cut(last, anchor, deeper);
                last = anchor;
            }
        }
        // A part in which nothing was found would show nothing to the same search again.
        let is_fruitless = last == from && deeper.first() == Some(&sampling_bits);
        self.cut(last, to, if is_fruitless { &[] } else { deeper });
    }

    /// Cuts the part into equal `pieces`. With no match to go by, the straight line is the best
    /// guess.
    fn cut_evenly(&mut self, from: Point, to: Point, pieces: u64) {
        let size = to - from;
        for piece in 1..=pieces {
            let share = |length: usize| (length as u64 * piece / pieces) as usize;
            self.anchors
                .push(from + Point::new(share(size.row), share(size.column)));
        }
    }
}

/// Gives the middles of a longest chain of grams that occur once on each side.
fn unique_chain<S: Symbol>(problem: Problem<S>, grams: Grams, sampling_bits: u32) -> Vec<Point> {
    // A hash's top bits choose the sample, and the 32 below them are its key.
    let is_sampled = |hash: u64| hash >> (u64::BITS - sampling_bits) == 0;
    let key = |hash: u64| (hash >> (u64::BITS - sampling_bits - u32::BITS)) as u32;
    let sampled = |symbols| grams.hashes(symbols).filter(|&(_, hash)| is_sampled(hash));

    // `pairs` holds where each old gram ends on both sides, and `places` gives each key's index in
    // it.
    let mut pairs: Vec<Pair> = Vec::new();
    let mut places: HashMap<u32, u32, FixedState> = HashMap::with_capacity_and_hasher(
        problem.old.len() >> sampling_bits,
        FixedState::default(),
    );
    sampled(problem.old).for_each(|(end, hash)| {
        let place = *places.entry(key(hash)).or_insert(pairs.len() as u32);
        match pairs.get_mut(place as usize) {
            Some((_, column)) => *column = REPEATED,
            None => pairs.push((end as u32, UNSEEN)),
        }
    });
    sampled(problem.new).for_each(|(end, hash)| {
        if let Some(&place) = places.get(&key(hash)) {
            let (_, column) = &mut pairs[place as usize];
            *column = if *column == UNSEEN {
                end as u32
            } else {
                REPEATED
            };
        }
    });

    let unique = pairs
        .into_iter()
        .filter(|&(_, column)| column != UNSEEN && column != REPEATED);
    let middle = |ends: &Pair| sparse::point_of(ends).before(grams.len() / 2);
    sparse::longest_chain(unique).iter().map(middle).collect()
}

/// Drops each link that lies more than `detour` diagonals off the way between its neighbours:
/// a match by chance stands alone, and going to it costs more than it saves.
fn without_strays(chain: Vec<Point>, end: Point, detour: i64) -> Vec<Point> {
    let mut kept = vec![Point::ORIGIN];
    for next in chain.into_iter().chain([end]) {
        while let [.., before, last] = kept[..] {
            let low = before.diagonal().min(next.diagonal());
            let high = before.diagonal().max(next.diagonal());
            if (low - detour..=high + detour).contains(&last.diagonal()) {
                break;
            }
            kept.pop();
        }
        kept.push(next);
    }
    // The origin and the end served only as neighbours.
    kept[1..kept.len() - 1].to_vec()
}
