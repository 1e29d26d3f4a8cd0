//! Finds what the *gaps* of the old side stand for. A gap is a row that takes any number of columns
//! for free, as a line of `...` does.
//!
//! The gaps cut the old side into *sections*. Each section is aligned with some stretch of the new
//! side, and the gaps take what lies between those:
//!
//! ```text
//! old   a b ... c d ... e
//! new   a b x y c z d   e        the stretches are a b, c z d and e, and only z is an edit
//! ```
//!
//! This is the [diagonal search](super::diagonal) with a wavefront for each section. A section may
//! start at any column from where the one before it has ended, so of all the ways to end a section
//! with `d` edits, only the leftmost matters. Each point remembers the column at which its path
//! entered the section, which is enough to walk back. The edits within the stretches are left to the
//! caller, who has faster routes for them.
//!
//! A wavefront spans only the diagonals that could still end its section further left, and that leave
//! the later sections enough columns. So it takes about a step for each column that a gap takes.

use std::cell::Cell;
use std::ops::Range;

use super::settings::Settings;
use crate::model::Metric;

/// Each bound that is tried allows this many times the edits of the one before.
const GROWTH: usize = 4;
/// A step counts as this many cells against the work budget.
const BUDGET_PER_STEP: u64 = 10_000;

/// Says where the sections lie in a shortest script.
pub(crate) struct Placement {
    pub(crate) distance: usize,
    /// Each section is aligned with these columns.
    pub(crate) stretches: Vec<Range<usize>>,
}

/// Places the `sections`, which are ranges of rows, among the `columns`, if that takes at most `limit`
/// edits and the work budget is enough. `matches` is asked about a row and a column.
pub(crate) fn place(
    sections: &[Range<usize>],
    columns: usize,
    matches: impl Fn(usize, usize) -> bool,
    limit: usize,
    settings: &Settings,
) -> Option<Placement> {
    let rows = sections.last()?.end;
    let budget = settings.budget.for_tokens(rows + columns);
    let table = Table {
        columns: columns as isize,
        matches,
        metric: settings.metric,
        steps_left: Cell::new(budget / BUDGET_PER_STEP),
    };
    let mut bound = 0;
    loop {
        let placement = table.place_within(sections, bound);
        if placement.is_some() || bound == limit || table.steps_left.get() == 0 {
            return placement;
        }
        bound = limit.min(GROWTH * bound.max(1));
    }
}

/// The furthest point of a diagonal. Its row counts from the start of the section.
#[derive(Clone, Copy)]
struct Point {
    row: isize,
    /// The path entered the section at this column.
    entry: isize,
}

struct Section {
    rows: Range<usize>,
    /// The wavefront starts with this diagonal.
    lowest: isize,
    wavefront: Vec<Option<Point>>,
    /// The section can be aligned with each of these stretches. A later one costs more, with all that
    /// comes before it, and ends further left.
    stretches: Vec<Range<isize>>,
}

impl Section {
    fn len(&self) -> isize {
        self.rows.len() as isize
    }

    fn point(&self, diagonal: isize) -> Option<Point> {
        let index = usize::try_from(diagonal - self.lowest).ok()?;
        *self.wavefront.get(index)?
    }

    fn leftmost_end(&self) -> Option<isize> {
        self.stretches.last().map(|stretch| stretch.end)
    }
}

/// Says where a section may lie, for one number of edits.
struct Room {
    /// The section may start at these columns.
    entries: Range<isize>,
    /// It must end at this column or later.
    least_end: isize,
    /// This many rows are in it and in the later sections.
    rows_left: isize,
    edits_left: isize,
}

struct Table<F> {
    columns: isize,
    matches: F,
    metric: Metric,
    steps_left: Cell<u64>,
}

impl<F: Fn(usize, usize) -> bool> Table<F> {
    fn place_within(&self, rows: &[Range<usize>], bound: usize) -> Option<Placement> {
        let section = |rows: &Range<usize>| Section {
            rows: rows.clone(),
            lowest: 0,
            wavefront: Vec::new(),
            stretches: Vec::new(),
        };
        let mut sections: Vec<Section> = rows.iter().map(section).collect();
        let all_rows = sections.iter().map(Section::len).sum();
        for distance in 0..=bound {
            let mut room = Room {
                entries: 0..1,
                least_end: 0,
                rows_left: all_rows,
                edits_left: (bound - distance) as isize,
            };
            for (index, section) in sections.iter_mut().enumerate() {
                if index + 1 == rows.len() {
                    room.least_end = self.columns;
                }
                self.add_wavefront(section, &room);
                let Some(end) = section.leftmost_end() else {
                    break;
                };
                room.entries = end..self.columns + 1;
                room.rows_left -= section.len();
            }
            if sections.last()?.leftmost_end().is_some() {
                let stretches = self.walk_back(&sections);
                return Some(Placement {
                    distance,
                    stretches,
                });
            }
            if self.steps_left.get() == 0 {
                break;
            }
        }
        None
    }

    fn add_wavefront(&self, section: &mut Section, room: &Room) {
        let reached = if section.wavefront.is_empty() {
            room.entries.start
        } else {
            room.entries.start.min(section.lowest - 1)
        };
        let lowest = reached
            .max(room.least_end - section.len() - room.edits_left)
            .max(-section.len());
        let highest = (self.columns - room.rows_left + room.edits_left).min(self.columns);
        let mut wavefront = Vec::with_capacity(section.wavefront.len() + 2);
        let last_reachable = section.lowest + section.wavefront.len() as isize;
        for diagonal in lowest..=highest.min(last_reachable.max(room.entries.end - 1)) {
            let least_end = diagonal.max(diagonal + section.len() - room.edits_left);
            if section.leftmost_end().is_some_and(|end| least_end > end) {
                break;
            }
            let point = self.furthest_point(section, diagonal, room);
            wavefront.push(point);
            let end = diagonal + section.len();
            if let Some(Point { row, entry }) = point
                && row == section.len()
                && end >= room.least_end
                && section.leftmost_end().is_none_or(|known| end < known)
            {
                section.stretches.push(entry..end);
            }
        }
        let steps = 1 + wavefront.len() as u64;
        self.steps_left.update(|left| left.saturating_sub(steps));
        section.lowest = lowest;
        section.wavefront = wavefront;
    }

    /// Finds how far one more edit, or a new start, leads on `diagonal`.
    fn furthest_point(&self, section: &Section, diagonal: isize, room: &Room) -> Option<Point> {
        let last_row = section.len().min(self.columns - diagonal);
        let matches = |row: isize, column: isize| {
            (self.matches)(section.rows.start + row as usize, column as usize)
        };
        let is_swap = |&Point { row, .. }: &Point| {
            self.metric.transposes()
                && row + 2 <= last_row
                && matches(row, row + diagonal + 1)
                && matches(row + 1, row + diagonal)
        };
        // A move that would leave the table stops at its edge, since neighbouring cells differ by at
        // most 1. That holds along the top too, so the entry may move left with it.
        let down = |rows: isize| {
            move |from: Point| {
                let row = (from.row + rows).min(last_row);
                let entry = from.entry.min(row + diagonal);
                Point { row, entry }
            }
        };
        let start = Point {
            row: 0,
            entry: diagonal,
        };
        let own = section.point(diagonal);
        let moves = [
            own.map(down(self.metric.substitutes().into())),
            own.filter(is_swap).map(down(2)),
            section.point(diagonal + 1).map(down(1)),
            section.point(diagonal - 1).map(down(0)),
            room.entries.contains(&diagonal).then_some(start),
        ];
        let in_table = moves.into_iter().flatten().filter(|to| to.entry >= 0);
        let mut point = in_table.max_by_key(|to| to.row)?;
        while point.row < last_row && matches(point.row, point.row + diagonal) {
            point.row += 1;
        }
        Some(point)
    }

    /// Gives each section the cheapest stretch that ends before the next section's starts.
    fn walk_back(&self, sections: &[Section]) -> Vec<Range<usize>> {
        let mut stretches = Vec::with_capacity(sections.len());
        let mut next_start = self.columns;
        for section in sections.iter().rev() {
            let mut known = section.stretches.iter();
            let stretch = known.find(|stretch| stretch.end <= next_start);
            let stretch = stretch.expect("a section starts only where the last one has ended");
            stretches.push(stretch.start as usize..stretch.end as usize);
            next_start = stretch.start;
        }
        stretches.reverse();
        stretches
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn many_gaps_take_work_in_proportion_to_the_columns() {
        const COLUMNS: usize = 5000;
        // Every section is one row, and all but the last match every column.
        let sections = Vec::from_iter((0..200).map(|section| 2 * section..2 * section + 1));
        let asked = Cell::new(0);
        let matches = |row, _| {
            asked.set(asked.get() + 1);
            row != sections[199].start
        };
        let placement = place(
            &sections,
            COLUMNS,
            matches,
            usize::MAX,
            &Settings::default(),
        );
        assert_eq!(placement.map(|placement| placement.distance), Some(1));
        assert!((200..COLUMNS).contains(&asked.get()), "{}", asked.get());
    }
}
