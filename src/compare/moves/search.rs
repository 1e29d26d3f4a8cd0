//! Finds the seeds of moves: first the lines that are unique, and then any two lines in a row.

use std::cmp::Reverse;
use std::collections::HashMap;

use foldhash::fast::RandomState;

use super::found::Move;
use super::growth::{Grown, may_grow};
use super::pool::Pool;
use crate::compare::marks::{Marking, refine};
use crate::compare::matching::{Area, Match, starts_of};
use crate::model::{Side, Sides};
use crate::token::lines;

/// With more changed lines than this, no moves are sought.
const MOST_LINES: usize = 2_000_000;
/// How many places are tried for two lines that are common.
const MOST_CANDIDATES: usize = 8;

/// The moves among `changes`, each of which is the whole lines that go and those that come.
pub(crate) fn find(changes: &[Sides<&[u8]>], marking: Marking) -> Vec<Move> {
    let counts: Sides<usize> =
        Sides::from_fn(|side| changes.iter().map(|it| lines::count(it[side])).sum());
    if changes.len() < 2 || counts.any(|&count| count == 0) || counts.old + counts.new > MOST_LINES
    {
        return Vec::new();
    }
    let mut search = Search {
        pool: Pool::new(changes),
        found: Vec::new(),
    };
    search.around_unique_lines();
    search.among_common_lines();
    let found = search.found.iter();
    found
        .filter(|grown| !breaks_an_edit(&search.pool, changes, grown, marking))
        .map(|grown| Move::new(&search.pool, changes, grown, marking))
        .collect()
}

/// Whether one end of a move is a line that replaces a single other version of itself. That edit says
/// more than that the same line stands elsewhere.
fn breaks_an_edit(pool: &Pool, changes: &[Sides<&[u8]>], grown: &Grown, marking: Marking) -> bool {
    let ends = pool.changes_of(starts_of(&grown.lines));
    Side::BOTH.into_iter().any(|side| {
        let lines = pool.lines_of(Sides::both(ends[side]));
        lines.all(|lines| lines.len() == 1)
            && pool.is_free(side.other(), lines[side.other()].start)
            && !refine(changes[ends[side]], marking, |_, _| false)
                .pairs
                .is_empty()
    })
}

struct Search<'a> {
    pool: Pool<'a>,
    found: Vec<Grown>,
}

impl Search<'_> {
    /// The longest runs go first, so that a short one cannot take their stock lines.
    fn around_unique_lines(&mut self) {
        let table = &self.pool.table;
        let mut seeds: Vec<(usize, Sides<usize>)> = Vec::new();
        let mut reached = 0;
        for old in (0..table.lines.old.len()).filter(|&old| table.is_telling(old)) {
            if old >= reached
                && let Some(at) = table.with_twin(old)
                && let Some(room) = self.pool.room_around(at)
            {
                let run = self.pool.run_through(at, &room);
                if table.are_substantial(&[run]) || may_grow(table, run) {
                    seeds.push((table.letters(run), at));
                }
                reached = run.ends().old;
            }
        }
        seeds.sort_by_key(|&(letters, _)| Reverse(letters));
        let mut tried = vec![false; table.lines.old.len()];
        for (_, at) in seeds {
            if !tried[at.old]
                && let Some(room) = self.pool.room_around(at)
            {
                // What grew and was no move would grow alike from each of its other seeds.
                let runs = self.grow(self.pool.run_through(at, &room), &room);
                for run in runs {
                    tried[run.range(Side::Old)].fill(true);
                }
            }
        }
    }

    /// Reads the added lines from the top, and follows each place where two of them were removed.
    fn among_common_lines(&mut self) {
        let mut index = Index::new(&self.pool);
        let mut new = 0;
        while new < self.pool.table.lines.new.len() {
            let Some((run, room)) = index.longest_run(&self.pool, new) else {
                new += 1;
                continue;
            };
            if self.pool.table.are_substantial(&[run]) {
                self.grow(run, &room);
            }
            new = run.ends().new;
        }
    }

    /// Keeps what grows from `seed` if it is a move, and otherwise the seed if that is one.
    /// Gives the runs that came to nothing.
    fn grow(&mut self, seed: Match, room: &Area) -> Vec<Match> {
        let mut grown = Grown::from(&self.pool, seed, room);
        let mut in_vain = Vec::new();
        if !grown.is_move(&self.pool) {
            let bare = Grown::from(&self.pool, seed, &Sides::from_fn(|side| seed.range(side)));
            in_vain = std::mem::replace(&mut grown, bare).runs;
            in_vain.retain(|&run| !self.pool.table.are_substantial(&[run]));
        }
        if grown.is_move(&self.pool) {
            self.pool.take(&grown.lines);
            self.found.push(grown);
        }
        in_vain
    }
}

/// The symbols of two lines in a row.
type Key = [u32; 2];

/// Where each key stands among the removed lines, as a linked list of places for each.
struct Index {
    first_places: HashMap<Key, u32, RandomState>,
    /// By place, the next one with the same key.
    next_places: Vec<Option<u32>>,
}

impl Index {
    fn new(pool: &Pool) -> Self {
        let mut index = Self {
            first_places: HashMap::default(),
            next_places: vec![None; pool.table.lines.old.len()],
        };
        for place in (0..index.next_places.len()).rev() {
            if let Some(key) = key_at(pool, Side::Old, place) {
                index.next_places[place] = index.first_places.insert(key, place as u32);
            }
        }
        index
    }

    /// The longest run through an added line, and the first of equally long ones, with its room.
    fn longest_run(&mut self, pool: &Pool, new: usize) -> Option<(Match, Area)> {
        let first = self.first_places.get_mut(&key_at(pool, Side::New, new)?)?;
        // Places that are used up leave the list for good, or they would crowd out the candidates.
        while !pool.is_free(Side::Old, *first as usize)
            && let Some(next) = self.next_places[*first as usize]
        {
            *first = next;
        }
        let run_from = |old: u32| {
            let at = Sides::new(old as usize, new);
            let room = pool.room_around(at)?;
            Some((pool.run_through(at, &room), room))
        };
        std::iter::successors(Some(*first), |&place| self.next_places[place as usize])
            .take(MOST_CANDIDATES)
            .filter_map(run_from)
            .min_by_key(|(run, _)| Reverse(run.len))
    }
}

/// The key that starts at `line`, unless no new move could start with it, or it has been a seed.
fn key_at(pool: &Pool, side: Side, line: usize) -> Option<Key> {
    let table = &pool.table;
    let key: Key = *table.symbols[side][line..].first_chunk()?;
    let is_common = |&symbol: &u32| table.is_shared(symbol) && !table.is_unique(symbol);
    let can_start = pool.is_free(side, line) && !table.lines[side][line].is_blank();
    (can_start && key.iter().all(is_common)).then_some(key)
}
