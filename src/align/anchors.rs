//! Finds *anchors*: points that a short path probably passes. The estimate of the distance looks
//! along them, and past the work budget the script is made to pass them.
//!
//! A gram that occurs just once on each side most likely marks the same place in both. The longest
//! rising chain of such matches sketches a path, and some of its links become the anchors. The
//! pieces between them are a small part of the table.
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

use std::collections::HashMap;

use foldhash::fast::FixedState;

use super::problem::{Point, Problem, Symbol};
use super::seeds::Grams;
use super::sparse::{self, Pair};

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
pub(super) fn find<S: Symbol>(problem: Problem<S>, chance: f64, side: usize) -> Vec<Point> {
    find_by(problem, chance, side, &SAMPLING_BITS_BY_DEPTH)
}

/// Gives points on the straight line from the origin to the end, as far apart as `find` sets them.
pub(super) fn evenly_spaced<S: Symbol>(problem: Problem<S>, side: usize) -> Vec<Point> {
    find_by(problem, 1.0, side, &[])
}

fn find_by<S: Symbol>(
    problem: Problem<S>,
    chance: f64,
    side: usize,
    searches: &[u32],
) -> Vec<Point> {
    debug_assert!(side > 0);
    let mut finder = AnchorFinder {
        problem,
        chance,
        side,
        anchors: vec![Point::ORIGIN],
    };
    finder.cut(Point::ORIGIN, problem.end(), searches);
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
