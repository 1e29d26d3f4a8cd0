//! Grows a run of moved lines past the edits that were made to it on the way.

use super::pool::Pool;
use crate::compare::indented::{Line, Table};
use crate::compare::matching::{Area, Match, area, ends_of, starts_of};
use crate::model::{Side, Sides, common_prefix, common_suffix};

/// An edit inside a move removes and adds at most so many lines.
const LONGEST_EDIT: usize = 4;
/// After an edit, lines that are not unique must have this many letters to carry a move on.
const FEWEST_LETTERS_AFTER_EDIT: usize = 16;
/// Two lines resemble each other if their equal ends have at least this many bytes,
const FEWEST_SHARED_BYTES: usize = 6;
/// and make up this percentage of the longer one.
const SHARED_PERCENT: usize = 55;
/// Braces and `return` are alike anywhere. So the lines of a move that are alike must have so many letters,
const SURE_LETTERS: usize = 40;
/// or else one in so many of all its letters.
const LETTERS_PER_ALIKE: usize = 3;
/// A move that cuts off no more of a paragraph than so many stock lines leaves them to that paragraph.
const MOST_BORROWED_LINES: usize = 3;

/// A move in the making.
pub(super) struct Grown {
    pub(super) lines: Area,
    /// The lines that are alike, in order. All between and around them is edited.
    pub(super) runs: Vec<Match>,
}

#[derive(Clone, Copy)]
enum Direction {
    Up,
    Down,
}

impl Grown {
    /// All that belongs to `seed`, within `room`.
    pub(super) fn from(pool: &Pool, seed: Match, room: &Area) -> Self {
        let mut grown = Self {
            lines: area(seed.starts, seed.ends()),
            runs: vec![seed],
        };
        for direction in [Direction::Up, Direction::Down] {
            while grown.step(pool, room, direction) {}
            // Each direction adds to the end of the list.
            if let Direction::Up = direction {
                grown.runs.reverse();
            }
        }
        grown.leave_borrowed_lines(pool, room);
        grown
    }

    /// Whether it is too much to be there by chance, and mostly as it was.
    pub(super) fn is_move(&self, pool: &Pool) -> bool {
        let alike: usize = self.runs.iter().map(|run| run.len).sum();
        let table = &pool.table;
        let alike_letters: usize = self.runs.iter().map(|&run| table.letters(run)).sum();
        let is_outweighed = |side: Side| {
            table.letters_in(side, self.lines[side].clone()) > LETTERS_PER_ALIKE * alike_letters
        };
        let is_slight = alike_letters < SURE_LETTERS && Side::BOTH.into_iter().any(is_outweighed);
        self.lines.all(|lines| 2 * alike >= lines.len())
            && !is_slight
            && table.are_substantial(&self.runs)
    }

    /// Takes the next run with the edit before it, or else one edited line. Gives whether it grew.
    fn step(&mut self, pool: &Pool, room: &Area, direction: Direction) -> bool {
        let ahead = match direction {
            Direction::Up => area(starts_of(room), starts_of(&self.lines)),
            Direction::Down => area(ends_of(&self.lines), ends_of(room)),
        };
        let frontier = Frontier {
            pool,
            ahead,
            direction,
        };
        let taken = if let Some(run) = frontier.next_run() {
            self.runs.push(run);
            run
        } else if let Some(pair) = frontier.next_edited_line() {
            Match::single(pair)
        } else {
            return false;
        };
        self.lines = match direction {
            Direction::Up => area(taken.starts, ends_of(&self.lines)),
            Direction::Down => area(starts_of(&self.lines), taken.ends()),
        };
        true
    }

    /// A move that is followed by `#[test]` in both places would take that line from the next one.
    /// It also starts with no blank line, as the one before it ends with that.
    fn leave_borrowed_lines(&mut self, pool: &Pool, room: &Area) {
        let table = &pool.table;
        let is_blank = |at: Sides<usize>| table.lines.old[at.old].is_blank();
        let is_stock = |at: &Sides<usize>| !table.is_telling(at.old);
        let goes_on_below = Side::BOTH.map(|side| self.lines[side].end < room[side].end);
        if let Some(last) = self.runs.last_mut()
            && last.ends() == ends_of(&self.lines)
            && goes_on_below == [true; 2]
        {
            let tail = last.pairs().rev().take(MOST_BORROWED_LINES + 1);
            last.len -= tail.take_while(is_stock).position(is_blank).unwrap_or(0);
            self.lines = area(starts_of(&self.lines), last.ends());
        }
        let goes_on_above = Side::BOTH.map(|side| self.lines[side].start > room[side].start);
        if let Some(first) = self.runs.first_mut()
            && first.starts == starts_of(&self.lines)
        {
            let head = first.pairs().take(MOST_BORROWED_LINES + 1);
            let borrowed = match goes_on_above {
                [true, true] => head.take_while(is_stock).position(is_blank).unwrap_or(0),
                _ => 0,
            };
            let blanks = first.pairs().skip(borrowed).take_while(|&at| is_blank(at));
            *first = first.part(borrowed + blanks.count()..first.len);
            self.lines = area(first.starts, ends_of(&self.lines));
        }
    }
}

/// A quick look at the lines around `seed`. If it says no, [`Grown::from`] would add nothing.
pub(super) fn may_grow(table: &Table, seed: Match) -> bool {
    const REACH: usize = LONGEST_EDIT + 1;
    let above = Sides::from_fn(|side| {
        let end = seed.starts[side];
        &table.symbols[side][end.saturating_sub(REACH)..end]
    });
    let below = Sides::from_fn(|side| {
        let rest = &table.symbols[side][seed.ends()[side]..];
        &rest[..rest.len().min(REACH)]
    });
    let may_be_edited = |next: Option<&u32>| next.is_some_and(|&symbol| !table.is_unique(symbol));
    let may_hold_run = |near: Sides<&[u32]>| near.old.iter().any(|it| near.new.contains(it));
    may_be_edited(above.old.last())
        || may_be_edited(below.old.first())
        || may_hold_run(above)
        || may_hold_run(below)
}

/// The lines beyond one end of a move.
struct Frontier<'f> {
    pool: &'f Pool<'f>,
    ahead: Area,
    direction: Direction,
}

impl Frontier<'_> {
    /// The free line that lies past so many `skipped` ones.
    fn line(&self, side: Side, skipped: usize) -> Option<usize> {
        let mut ahead = self.ahead[side].clone();
        let line = match self.direction {
            Direction::Up => ahead.nth_back(skipped),
            Direction::Down => ahead.nth(skipped),
        };
        line.filter(|&line| self.pool.is_free(side, line))
    }

    fn pair(&self, skipped: Sides<usize>) -> Option<Sides<usize>> {
        let old = self.line(Side::Old, skipped.old)?;
        Some(Sides::new(old, self.line(Side::New, skipped.new)?))
    }

    /// The nearest run that surely carries the move on.
    fn next_run(&self) -> Option<Match> {
        let reach = Sides::from_fn(|side| {
            let skips = 0..=LONGEST_EDIT;
            skips.map_while(|skipped| self.line(side, skipped)).count()
        });
        (0..reach.old + reach.new).find_map(|total| {
            let olds = (total + 1).saturating_sub(reach.new)..reach.old.min(total + 1);
            let mut skips = olds.map(|old| Sides::new(old, total - old));
            skips.find_map(|skipped| self.run_past(skipped))
        })
    }

    fn run_past(&self, skipped: Sides<usize>) -> Option<Match> {
        let table = &self.pool.table;
        let at = self.pair(skipped).filter(|&at| table.are_alike(at))?;
        let run = self.pool.run_through(at, &self.ahead);
        let is_sure = if skipped == Sides::both(0) {
            true
        } else if self.skips_a_twin(skipped) {
            run.len > LONGEST_EDIT && table.are_substantial(&[run])
        } else {
            run.pairs().any(|at| table.is_telling(at.old))
                || table.letters(run) >= FEWEST_LETTERS_AFTER_EDIT
        };
        is_sure.then_some(run)
    }

    /// Whether one of the `skipped` lines has a place of its own on the other side.
    fn skips_a_twin(&self, skipped: Sides<usize>) -> bool {
        let table = &self.pool.table;
        Side::BOTH.into_iter().any(|side| {
            let mut lines = (0..skipped[side]).filter_map(|skipped| self.line(side, skipped));
            lines.any(|line| table.is_unique(table.symbols[side][line]))
        })
    }

    /// The very next lines, if one is plainly the other with an edit.
    fn next_edited_line(&self) -> Option<Sides<usize>> {
        let at = self.pair(Sides::both(0))?;
        let is_edit = !self.skips_a_twin(Sides::both(1)) && resemble(self.pool.table.pair(at));
        is_edit.then_some(at)
    }
}

fn resemble(lines: Sides<&Line>) -> bool {
    let Sides { old, new } = lines.map(|line| line.content().trim_ascii_end());
    let head = common_prefix(old, new);
    let shared = head + common_suffix(&old[head..], &new[head..]);
    lines.all(|line| line.letters() > 0)
        && shared >= FEWEST_SHARED_BYTES
        && 100 * shared >= SHARED_PERCENT * old.len().max(new.len())
}
