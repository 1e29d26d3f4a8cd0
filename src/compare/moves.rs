//! Finds lines that were removed in one place and added in another, perhaps with other indentation,
//! and perhaps with a few edits.
//!
//! Only changed lines take part, and they may come from many files. A move starts from a *seed*,
//! which is a unique line or else two common lines in a row. It grows in both directions for as
//! long as the sides fall back in step after each edit:
//!
//! ```text
//! change     1         2                 3
//! removed    x         a b c d e f       y          "b" is removed once and added once,
//!                        ▲                          so it is a seed. The move takes "a" and
//!                        └────────────────┐         "c", and past the edit "e f".
//!                                         ▼
//! added      p         q                a b c D e f r
//! ```
//!
//! A move lies within one change on each side, and not the same one. A line moves once at most.

use std::cmp::{Ordering, Reverse};
use std::collections::HashMap;
use std::ops::Range;

use foldhash::fast::RandomState;

use super::indented::{IndentedLine, InternedLines, depth, indentation};
use super::marks::{Marking, marks_of_edit, refine};
use super::matching::{Area, Match, area, ends_of, gaps, starts_of};
use crate::model::{By, Side, Sides, common_prefix, common_suffix};
use crate::token;
use crate::token::lines;

/// No moves are sought among more changed lines than this, which bounds the time and the memory.
const MOST_LINES: usize = 2_000_000;
/// Two common lines may have been removed in many places. Only this many are tried, so that the
/// search stays linear.
const MOST_CANDIDATES: usize = 8;

/// Finds the moves among `changes`, each of which holds the whole lines that it removes and adds.
pub(crate) fn find(changes: &[Sides<&[u8]>], marking: Marking) -> Vec<Move> {
    let counts: Sides<usize> =
        Sides::from_fn(|side| changes.iter().map(|it| lines::count(it[side])).sum());
    if changes.len() < 2 || counts.any(|&count| count == 0) || counts.old + counts.new > MOST_LINES
    {
        return Vec::new();
    }
    let mut finder = MoveFinder {
        changed: ChangedLines::new(changes),
        found: Vec::new(),
    };
    finder.around_unique_lines();
    finder.among_common_lines();
    let found = finder.found.iter();
    found
        .filter(|possible| !breaks_an_edit(&finder.changed, changes, possible, marking))
        .map(|possible| Move::new(&finder.changed, changes, possible, marking))
        .collect()
}

/// Returns whether one end of a move is a single line that replaces another version of itself. That
/// edit tells a reader more than the fact that the same line stands elsewhere.
fn breaks_an_edit(
    changed: &ChangedLines,
    changes: &[Sides<&[u8]>],
    possible: &PossibleMove,
    marking: Marking,
) -> bool {
    let ends = changed.changes_of(starts_of(&possible.lines));
    Side::BOTH.into_iter().any(|side| {
        let lines = changed.lines_of(Sides::both(ends[side]));
        lines.all(|lines| lines.len() == 1)
            && changed.is_free(side.other(), lines[side.other()].start)
            && !refine(changes[ends[side]], marking, |_, _| false)
                .pairs
                .is_empty()
    })
}

struct MoveFinder<'a> {
    changed: ChangedLines<'a>,
    found: Vec<PossibleMove>,
}

impl MoveFinder<'_> {
    /// Grows moves from the lines that each side has once. The runs with the most letters go first,
    /// so that a short run cannot take their common lines.
    fn around_unique_lines(&mut self) {
        let interned = &self.changed.interned;
        let mut seeds: Vec<(usize, Sides<usize>)> = Vec::new();
        let mut reached = 0;
        for old in (0..interned.lines.old.len()).filter(|&old| interned.is_distinctive(old)) {
            // One seed is enough for each run, so the lines up to `reached` are passed over.
            if old >= reached
                && let Some(at) = interned.unique_pair(old)
                && let Some(room) = self.changed.room_around(at)
            {
                let run = self.changed.run_through(at, &room);
                if interned.are_substantial(&[run]) || may_grow(interned, run) {
                    seeds.push((interned.letters(run), at));
                }
                reached = run.ends().old;
            }
        }
        seeds.sort_by_key(|&(letters, _)| Reverse(letters));
        let mut tried = vec![false; interned.lines.old.len()];
        for (_, at) in seeds {
            if !tried[at.old]
                && let Some(room) = self.changed.room_around(at)
            {
                // Lines that grew and were no move would grow the same way from each of their other
                // seeds.
                let runs = self.grow(self.changed.run_through(at, &room), &room);
                for run in runs {
                    tried[run.range(Side::Old)].fill(true);
                }
            }
        }
    }

    /// Reads the added lines from the top, and follows each place where two of them were removed.
    fn among_common_lines(&mut self) {
        let mut index = LinePairIndex::new(&self.changed);
        let mut new = 0;
        while new < self.changed.interned.lines.new.len() {
            let Some((run, room)) = index.longest_run(&self.changed, new) else {
                new += 1;
                continue;
            };
            if self.changed.interned.are_substantial(&[run]) {
                self.grow(run, &room);
            }
            new = run.ends().new;
        }
    }

    /// Records what grows from `seed` if that is a move, and otherwise the seed alone if that is
    /// one. Returns the runs that are not worth trying again as seeds.
    fn grow(&mut self, seed: Match, room: &Area) -> Vec<Match> {
        let mut possible = PossibleMove::from_seed(&self.changed, seed, room);
        let mut failed_runs = Vec::new();
        if !possible.is_move(&self.changed) {
            let bare =
                PossibleMove::from_seed(&self.changed, seed, &area(seed.starts, seed.ends()));
            failed_runs = std::mem::replace(&mut possible, bare).runs;
            failed_runs.retain(|&run| !self.changed.interned.are_substantial(&[run]));
        }
        if possible.is_move(&self.changed) {
            self.changed.take(&possible.lines);
            self.found.push(possible);
        }
        failed_runs
    }
}

/// Two lines in a row are looked up by their symbols.
type LinePair = [u32; 2];

/// Finds where two lines in a row were removed. The places of each pair form a linked list.
struct LinePairIndex {
    first_places: HashMap<LinePair, u32, RandomState>,
    /// Entry `i` is the next place that has the same two lines as place `i`.
    next_places: Vec<Option<u32>>,
}

impl LinePairIndex {
    fn new(changed: &ChangedLines) -> Self {
        let mut index = Self {
            first_places: HashMap::default(),
            next_places: vec![None; changed.interned.lines.old.len()],
        };
        for place in (0..index.next_places.len()).rev() {
            if let Some(key) = line_pair_at(changed, Side::Old, place) {
                index.next_places[place] = index.first_places.insert(key, place as u32);
            }
        }
        index
    }

    /// Returns the longest run through the added line `new`, and the room in which it may grow. The
    /// first of equally long runs wins.
    fn longest_run(&mut self, changed: &ChangedLines, new: usize) -> Option<(Match, Area)> {
        let first = self
            .first_places
            .get_mut(&line_pair_at(changed, Side::New, new)?)?;
        // Places that are used up leave the list for good, or they would crowd out the candidates.
        while !changed.is_free(Side::Old, *first as usize)
            && let Some(next) = self.next_places[*first as usize]
        {
            *first = next;
        }
        let run_from = |old: u32| {
            let at = Sides::new(old as usize, new);
            let room = changed.room_around(at)?;
            Some((changed.run_through(at, &room), room))
        };
        std::iter::successors(Some(*first), |&place| self.next_places[place as usize])
            .take(MOST_CANDIDATES)
            .filter_map(run_from)
            .min_by_key(|(run, _)| Reverse(run.len))
    }
}

/// Returns the two lines that start at `line`. Returns `None` if no new move could start there, or
/// if one of them is unique, and so has been tried as a seed.
fn line_pair_at(changed: &ChangedLines, side: Side, line: usize) -> Option<LinePair> {
    let interned = &changed.interned;
    let key: LinePair = *interned.symbols[side][line..].first_chunk()?;
    let is_common = |&symbol: &u32| interned.is_shared(symbol) && !interned.is_unique(symbol);
    let can_start = changed.is_free(side, line) && !interned.lines[side][line].is_blank();
    (can_start && key.iter().all(is_common)).then_some(key)
}

/// Holds the changed lines among which moves are sought, and knows which of them have moved.
struct ChangedLines<'a> {
    /// The lines of all changes stand end to end.
    interned: InternedLines<'a>,
    /// Entry `i` is the first line of change `i`. A last entry holds the number of lines.
    bounds: Sides<Vec<usize>>,
    has_moved: Sides<Vec<bool>>,
}

impl<'a> ChangedLines<'a> {
    fn new(changes: &[Sides<&'a [u8]>]) -> Self {
        let mut lines = Sides::<Vec<IndentedLine>>::default();
        let mut bounds = Sides::both(vec![0]);
        for side in Side::BOTH {
            for change in changes {
                lines[side].extend(token::split(change[side], By::Line).map(IndentedLine::new));
                bounds[side].push(lines[side].len());
            }
        }
        Self {
            has_moved: lines.as_ref().map(|lines| vec![false; lines.len()]),
            interned: InternedLines::new(lines),
            bounds,
        }
    }

    /// Returns the indices of the changes that hold the two lines `at`.
    fn changes_of(&self, at: Sides<usize>) -> Sides<usize> {
        Sides::from_fn(|side| self.bounds[side].partition_point(|&start| start <= at[side]) - 1)
    }

    /// Returns the old lines of one change and the new lines of another.
    fn lines_of(&self, changes: Sides<usize>) -> Area {
        Sides::from_fn(|side| {
            self.bounds[side][changes[side]]..self.bounds[side][changes[side] + 1]
        })
    }

    /// Returns the lines that a move through the pair `at` could hold, or `None` if that pair
    /// cannot be part of a move.
    fn room_around(&self, at: Sides<usize>) -> Option<Area> {
        if !self.can_pair(at) {
            return None;
        }
        let changes = self.changes_of(at);
        (changes.old != changes.new).then(|| self.lines_of(changes))
    }

    fn is_free(&self, side: Side, line: usize) -> bool {
        !self.has_moved[side][line]
    }

    fn are_free(&self, at: Sides<usize>) -> bool {
        self.is_free(Side::Old, at.old) && self.is_free(Side::New, at.new)
    }

    fn can_pair(&self, at: Sides<usize>) -> bool {
        self.interned.are_alike(at) && self.are_free(at)
    }

    /// Returns the longest run of free, alike lines in `room` that passes through the pair `at`.
    fn run_through(&self, at: Sides<usize>, room: &Area) -> Match {
        Match::single(at).extended(room, |at| self.can_pair(at))
    }

    fn take(&mut self, lines: &Area) {
        for side in Side::BOTH {
            self.has_moved[side][lines[side].clone()].fill(true);
        }
    }
}

/// An edit inside a move removes at most this many lines, and adds at most this many.
const LONGEST_EDIT: usize = 4;
/// After an edit, lines that are not unique must have this many letters to carry a move on.
const FEWEST_LETTERS_AFTER_EDIT: usize = 16;
/// Two lines resemble each other only if their equal start and end have this many bytes together.
const FEWEST_SHARED_BYTES: usize = 6;
/// The equal start and end must also make up this percentage of the longer line.
const SHARED_PERCENT: usize = 55;
/// Braces and `return` are alike anywhere. A move is believed if its unedited lines have this many
/// letters.
const SURE_LETTERS: usize = 40;
/// A move with fewer letters is believed only if its unedited lines hold a third of all its
/// letters.
const LETTERS_PER_ALIKE: usize = 3;
/// A move gives back up to this many common lines that it would cut off a neighbouring paragraph.
const MOST_BORROWED_LINES: usize = 3;

/// Holds the lines that have grown from a seed, which may or may not prove to be a move.
struct PossibleMove {
    lines: Area,
    /// These runs of lines are alike, and in order. All lines between and around them are edited.
    runs: Vec<Match>,
}

#[derive(Clone, Copy)]
enum Direction {
    Up,
    Down,
}

impl PossibleMove {
    /// Grows `seed` upwards and downwards within `room`, past the edits that were made on the way.
    fn from_seed(changed: &ChangedLines, seed: Match, room: &Area) -> Self {
        let mut possible = Self {
            lines: area(seed.starts, seed.ends()),
            runs: vec![seed],
        };
        for direction in [Direction::Up, Direction::Down] {
            while possible.step(changed, room, direction) {}
            // Runs are pushed as they are found, so those found going up are in reverse order.
            if let Direction::Up = direction {
                possible.runs.reverse();
            }
        }
        possible.leave_borrowed_lines(changed, room);
        possible
    }

    /// Returns whether the lines are too many to be alike by chance, and at least half are
    /// unedited.
    fn is_move(&self, changed: &ChangedLines) -> bool {
        let alike: usize = self.runs.iter().map(|run| run.len).sum();
        let interned = &changed.interned;
        let alike_letters: usize = self.runs.iter().map(|&run| interned.letters(run)).sum();
        let is_outweighed = |side: Side| {
            interned.letters_in(side, self.lines[side].clone()) > LETTERS_PER_ALIKE * alike_letters
        };
        let is_slight = alike_letters < SURE_LETTERS && Side::BOTH.into_iter().any(is_outweighed);
        self.lines.all(|lines| 2 * alike >= lines.len())
            && !is_slight
            && interned.are_substantial(&self.runs)
    }

    /// Takes the next run with the edit before it, or else one edited line. Returns whether
    /// anything was taken.
    fn step(&mut self, changed: &ChangedLines, room: &Area, direction: Direction) -> bool {
        let ahead = match direction {
            Direction::Up => area(starts_of(room), starts_of(&self.lines)),
            Direction::Down => area(ends_of(&self.lines), ends_of(room)),
        };
        let frontier = Frontier {
            changed,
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

    /// Gives back the lines at either end that belong to a neighbouring paragraph. A move that is
    /// followed by `#[test]` in both places would otherwise take that line from the next function.
    /// Blank lines at the start go too, since they end the paragraph above.
    fn leave_borrowed_lines(&mut self, changed: &ChangedLines, room: &Area) {
        let interned = &changed.interned;
        let is_blank = |at: Sides<usize>| interned.lines.old[at.old].is_blank();
        let is_common = |at: &Sides<usize>| !interned.is_distinctive(at.old);
        let goes_on_below = Side::BOTH.map(|side| self.lines[side].end < room[side].end);
        if let Some(last) = self.runs.last_mut()
            && last.ends() == ends_of(&self.lines)
            && goes_on_below == [true; 2]
        {
            // The move should end with its last blank line, if only common lines follow that.
            let tail = last.pairs().rev().take(MOST_BORROWED_LINES + 1);
            last.len -= tail.take_while(is_common).position(is_blank).unwrap_or(0);
            self.lines = area(starts_of(&self.lines), last.ends());
        }
        let goes_on_above = Side::BOTH.map(|side| self.lines[side].start > room[side].start);
        if let Some(first) = self.runs.first_mut()
            && first.starts == starts_of(&self.lines)
        {
            let head = first.pairs().take(MOST_BORROWED_LINES + 1);
            let borrowed = match goes_on_above {
                [true, true] => head.take_while(is_common).position(is_blank).unwrap_or(0),
                _ => 0,
            };
            let blanks = first.pairs().skip(borrowed).take_while(|&at| is_blank(at));
            *first = first.part(borrowed + blanks.count()..first.len);
            self.lines = area(first.starts, ends_of(&self.lines));
        }
    }
}

/// Takes a quick look at the lines around `seed`. If it returns false, [`PossibleMove::from_seed`] would
/// add nothing.
///
/// Most seeds are lone lines that match by chance. If all were grown, the view of two distant releases
/// of SQLite would take about 1.07 times as long.
fn may_grow(interned: &InternedLines, seed: Match) -> bool {
    const REACH: usize = LONGEST_EDIT + 1;
    let above = Sides::from_fn(|side| {
        let end = seed.starts[side];
        &interned.symbols[side][end.saturating_sub(REACH)..end]
    });
    let below = Sides::from_fn(|side| {
        let rest = &interned.symbols[side][seed.ends()[side]..];
        &rest[..rest.len().min(REACH)]
    });
    let may_be_edited =
        |next: Option<&u32>| next.is_some_and(|&symbol| !interned.is_unique(symbol));
    let may_hold_run = |near: Sides<&[u32]>| near.old.iter().any(|it| near.new.contains(it));
    may_be_edited(above.old.last())
        || may_be_edited(below.old.first())
        || may_hold_run(above)
        || may_hold_run(below)
}

/// Looks at the lines beyond one end of a growing move.
struct Frontier<'f> {
    changed: &'f ChangedLines<'f>,
    ahead: Area,
    direction: Direction,
}

impl Frontier<'_> {
    /// Returns the line that lies `skipped` lines beyond the end, unless it has moved already.
    fn line(&self, side: Side, skipped: usize) -> Option<usize> {
        let mut ahead = self.ahead[side].clone();
        let line = match self.direction {
            Direction::Up => ahead.nth_back(skipped),
            Direction::Down => ahead.nth(skipped),
        };
        line.filter(|&line| self.changed.is_free(side, line))
    }

    fn pair(&self, skipped: Sides<usize>) -> Option<Sides<usize>> {
        let old = self.line(Side::Old, skipped.old)?;
        Some(Sides::new(old, self.line(Side::New, skipped.new)?))
    }

    /// Returns the nearest run that surely continues the move.
    fn next_run(&self) -> Option<Match> {
        let reach = Sides::from_fn(|side| {
            let skips = 0..=LONGEST_EDIT;
            skips.map_while(|skipped| self.line(side, skipped)).count()
        });
        // Smaller edits are tried first, by the total of the lines that they skip on both sides.
        (0..reach.old + reach.new).find_map(|total| {
            let olds = (total + 1).saturating_sub(reach.new)..reach.old.min(total + 1);
            let mut skips = olds.map(|old| Sides::new(old, total - old));
            skips.find_map(|skipped| self.run_past(skipped))
        })
    }

    /// Returns the run that starts after the `skipped` lines, if it is enough to justify that edit.
    fn run_past(&self, skipped: Sides<usize>) -> Option<Match> {
        let interned = &self.changed.interned;
        let at = self.pair(skipped).filter(|&at| interned.are_alike(at))?;
        let run = self.changed.run_through(at, &self.ahead);
        let is_sure = if skipped == Sides::both(0) {
            true
        } else if self.skips_a_unique_line(skipped) {
            // Calling a line an edit although it stands unchanged elsewhere takes strong evidence.
            run.len > LONGEST_EDIT && interned.are_substantial(&[run])
        } else {
            run.pairs().any(|at| interned.is_distinctive(at.old))
                || interned.letters(run) >= FEWEST_LETTERS_AFTER_EDIT
        };
        is_sure.then_some(run)
    }

    /// Returns whether one of the `skipped` lines stands unchanged, and only once, on the other
    /// side.
    fn skips_a_unique_line(&self, skipped: Sides<usize>) -> bool {
        let interned = &self.changed.interned;
        Side::BOTH.into_iter().any(|side| {
            let mut lines = (0..skipped[side]).filter_map(|skipped| self.line(side, skipped));
            lines.any(|line| interned.is_unique(interned.symbols[side][line]))
        })
    }

    /// Returns the next line of each side, if one is plainly the other with an edit.
    fn next_edited_line(&self) -> Option<Sides<usize>> {
        let at = self.pair(Sides::both(0))?;
        let is_edit =
            !self.skips_a_unique_line(Sides::both(1)) && resemble(self.changed.interned.pair(at));
        is_edit.then_some(at)
    }
}

fn resemble(lines: Sides<&IndentedLine>) -> bool {
    let Sides { old, new } = lines.map(|line| line.content().trim_ascii_end());
    let head = common_prefix(old, new);
    let shared = head + common_suffix(&old[head..], &new[head..]);
    lines.all(|line| line.letters() > 0)
        && shared >= FEWEST_SHARED_BYTES
        && 100 * shared >= SHARED_PERCENT * old.len().max(new.len())
}

/// A move takes some lines out of one change and puts them into another.
pub(crate) struct Move {
    /// The lines leave the change with the old index, and join the change with the new index.
    pub(crate) changes: Sides<usize>,
    /// The lines count from 0 at the start of each change.
    pub(crate) lines: Sides<Range<usize>>,
    /// The bytes of those lines count from the start of each change too.
    pub(crate) bytes: Sides<Range<usize>>,
    /// The marks cover the bytes that were edited on the way, in order. They count from the start
    /// of each change.
    pub(crate) marks: Sides<Vec<Range<usize>>>,
    /// The new depth of most of the lines compares in this way with their old depth.
    pub(crate) depth: Ordering,
}

impl Move {
    fn new(
        changed: &ChangedLines,
        texts: &[Sides<&[u8]>],
        possible: &PossibleMove,
        marking: Marking,
    ) -> Self {
        let changes = changed.changes_of(starts_of(&possible.lines));
        let firsts = starts_of(&changed.lines_of(changes));
        let mut marker = MoveMarker {
            changed,
            texts: Sides::from_fn(|side| texts[changes[side]][side]),
            marking,
            shift: usual_shift(changed, possible),
            marks: Sides::default(),
        };
        for (index, edited) in gaps(&possible.runs, &possible.lines).enumerate() {
            marker.mark_edit(&edited);
            if let Some(run) = possible.runs.get(index) {
                run.pairs().for_each(|at| marker.mark_odd_indentation(at));
            }
        }
        Self {
            changes,
            lines: Sides::from_fn(|side| {
                possible.lines[side].start - firsts[side]..possible.lines[side].end - firsts[side]
            }),
            bytes: marker.bytes_of_area(&possible.lines),
            depth: depth_after(changed, possible, marker.shift),
            marks: marker.marks,
        }
    }
}

/// Returns the bytes of indentation that a line gained, or `None` if the line is blank.
fn shift_of(changed: &ChangedLines, at: Sides<usize>) -> Option<isize> {
    let Sides { old, new } = changed.interned.pair(at);
    (!old.is_blank()).then(|| new.indent() as isize - old.indent() as isize)
}

/// Returns the median shift of the lines of a move. If most lines agree on a shift, it is that one.
fn usual_shift(changed: &ChangedLines, possible: &PossibleMove) -> isize {
    let pairs = possible.runs.iter().flat_map(|run| run.pairs());
    let mut shifts: Vec<isize> = pairs.filter_map(|at| shift_of(changed, at)).collect();
    shifts.sort_unstable();
    shifts.get(shifts.len() / 2).copied().unwrap_or(0)
}

/// Compares the new depth with the old, for the lines of a move that have its usual `shift`.
fn depth_after(changed: &ChangedLines, possible: &PossibleMove, shift: isize) -> Ordering {
    let mut pairs = possible.runs.iter().flat_map(|run| run.pairs());
    let usual = pairs.find(|&at| shift_of(changed, at) == Some(shift));
    let depths = usual.map(|at| changed.interned.pair(at).map(|line| depth(line.text)));
    depths.map_or(Ordering::Equal, |Sides { old, new }| new.cmp(&old))
}

/// Collects the marks of one move.
struct MoveMarker<'m> {
    changed: &'m ChangedLines<'m>,
    /// The old text is that of the change which the move leaves, and the new text that of the
    /// change which it joins.
    texts: Sides<&'m [u8]>,
    marking: Marking<'m>,
    /// The move as a whole gained this many bytes of indentation, which does not count as an edit.
    shift: isize,
    marks: Sides<Vec<Range<usize>>>,
}

impl MoveMarker<'_> {
    /// Returns the bytes of `line`, counted from the start of its change.
    fn bytes_of(&self, side: Side, line: usize) -> Range<usize> {
        let line = &self.changed.interned.lines[side][line];
        let start = line.start_in(self.texts[side]);
        start..start + line.text.len()
    }

    fn bytes_of_area(&self, lines: &Area) -> Area {
        Sides::from_fn(|side| match lines[side].clone().next_back() {
            Some(last) => {
                self.bytes_of(side, lines[side].start).start..self.bytes_of(side, last).end
            }
            None => 0..0,
        })
    }

    /// Marks the words that differ in `lines`, which lie between two runs of the move.
    fn mark_edit(&mut self, lines: &Area) {
        if lines.all(Range::is_empty) {
            return;
        }
        let bytes = self.bytes_of_area(lines);
        let texts = Sides::from_fn(|side| &self.texts[side][bytes[side].clone()]);
        let marks = marks_of_edit(texts, self.marking);
        for side in Side::BOTH {
            for mark in &marks[side] {
                // Indentation that only reflects the shift of the whole move is cut from the mark.
                let starts_line = matches!(texts[side][..mark.start], [] | [.., b'\n']);
                let blanks = indentation(&texts[side][mark.clone()]).len();
                let is_the_shift = starts_line && blanks == self.shift.unsigned_abs();
                let first = mark.start + if is_the_shift { blanks } else { 0 };
                let start = bytes[side].start;
                self.marks[side]
                    .extend((first < mark.end).then_some(start + first..start + mark.end));
            }
        }
    }

    /// Marks the indentation of a line that was not shifted as the others were, because it has left
    /// or entered one of their blocks.
    fn mark_odd_indentation(&mut self, at: Sides<usize>) {
        // Where nothing was shifted, a tab that became a space is a change too.
        let is_usual =
            |shift| shift == self.shift && (shift != 0 || !self.changed.interned.is_reindented(at));
        if shift_of(self.changed, at).is_none_or(is_usual) {
            return;
        }
        let lines = self.changed.interned.pair(at);
        let blanks = lines.map(|line| 0..line.indent());
        let is_ignored = self.changed.interned.is_reindented(at)
            && (self.marking.ignore).equates(lines.map(|line| line.text), &blanks);
        for side in Side::BOTH {
            if !is_ignored && !blanks[side].is_empty() {
                let start = self.bytes_of(side, at[side]).start;
                self.marks[side].push(start..start + blanks[side].end);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::find;
    use crate::compare::marks::Marking;
    use crate::model::{By, Side, Sides};
    use crate::token::ignore::Ignore;

    const SHARPEN: &str = "sharpen(shears, whetstone)\n";
    const OIL: &str = "oil(hinges, linseed)\n";
    const SWEEP: &str = "sweep(potting_shed)\n";

    /// Describes each end of each move among `changes` by its change, its lines and its marked text.
    fn moves(changes: &[(&str, &str)]) -> Vec<[String; 2]> {
        let texts: Vec<Sides<&str>> = changes
            .iter()
            .map(|&(old, new)| Sides::new(old, new))
            .collect();
        let bytes: Vec<_> = texts.iter().map(|texts| texts.map(str::as_bytes)).collect();
        let marking = Marking {
            by: By::Word,
            ignore: &Ignore::default(),
            threads: 1,
        };
        let describe = |found: super::Move| {
            Side::BOTH.map(|side| {
                let change = found.changes[side];
                let marks = found.marks[side].iter().cloned();
                let marked: Vec<&str> = marks.map(|mark| &texts[change][side][mark]).collect();
                format!("{change}: {:?} {marked:?}", found.lines[side])
            })
        };
        find(&bytes, marking).into_iter().map(describe).collect()
    }

    #[test]
    fn a_move_names_its_changes_and_its_lines_within_them() {
        let removed = ["gone()\n", SHARPEN, OIL].concat();
        let added = [SHARPEN, OIL, "fresh()\n"].concat();
        assert_eq!(
            moves(&[(&removed, ""), ("a\n", "b\n"), ("", &added)]),
            [["0: 1..3 []", "2: 0..2 []"]]
        );
    }

    #[test]
    fn a_move_grows_past_an_edit_and_marks_it() {
        let removed = [SHARPEN, OIL, SWEEP].concat();
        let added = removed.replace("linseed", "tallow");
        assert_eq!(
            moves(&[(&removed, ""), ("", &added)]),
            [[r#"0: 0..3 ["linseed"]"#, r#"1: 0..3 ["tallow"]"#]]
        );
    }

    #[test]
    fn only_indentation_that_departs_from_the_shift_is_marked() {
        let removed = [SHARPEN, OIL, SWEEP].concat();
        let shifted = format!("  {SHARPEN}  {OIL}  {SWEEP}");
        assert_eq!(
            moves(&[(&removed, ""), ("", &shifted)]),
            [["0: 0..3 []", "1: 0..3 []"]]
        );
        let uneven = format!("  {SHARPEN}    {OIL}  {SWEEP}");
        assert_eq!(
            moves(&[(&removed, ""), ("", &uneven)]),
            [["0: 0..3 []", r#"1: 0..3 ["    "]"#]]
        );
    }

    #[test]
    fn a_lone_line_moves_only_if_it_has_thirty_letters() {
        let count = |letters: usize| {
            let line = "x".repeat(letters) + "\n";
            moves(&[(&line, ""), ("", &line)]).len()
        };
        assert_eq!([count(29), count(30)], [0, 1]);
    }

    #[test]
    fn lines_do_not_move_within_one_change() {
        let lines = [SHARPEN, OIL].concat();
        assert!(moves(&[(&lines, &lines), ("a\n", "b\n")]).is_empty());
    }

    #[test]
    fn lines_that_are_added_twice_move_only_once() {
        let lines = [SHARPEN, OIL, SWEEP].concat();
        assert_eq!(
            moves(&[(&lines, ""), ("", &lines), ("", &lines)]),
            [["0: 0..3 []", "1: 0..3 []"]]
        );
    }

    #[test]
    fn a_line_that_was_edited_in_place_is_not_taken_for_a_move() {
        let line = "harvest(apples, pears, plums, quinces, cherries)\n";
        let edited = line.replace("plums", "figs");
        assert!(moves(&[(line, &edited), ("", line)]).is_empty());
        assert_eq!(
            moves(&[(line, "rest()\n"), ("", line)]),
            [["0: 0..1 []", "1: 0..1 []"]]
        );
    }
}
