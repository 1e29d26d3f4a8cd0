//! Adds wavefront after wavefront, and walks back through them for the changes.

use crate::align::meter::Route;
use crate::align::path::{SWAP_LENGTH, edit_between};
use crate::align::problem::{Point, Problem, Symbol};
use crate::align::settings::Settings;
use crate::model::{Metric, Op, Side, TokenEdit, common_prefix};

/// A table that the search can walk. Its points may carry more than a row and a column, such as
/// byte offsets.
pub(crate) trait Grid {
    type Point: Copy;

    fn origin(&self) -> Self::Point;
    /// Counts the old tokens before the point.
    fn row(&self, point: Self::Point) -> usize;
    /// Gives the point one token further on `side`, or `None` if that side has no more tokens.
    fn skip(&self, point: Self::Point, side: Side) -> Option<Self::Point>;
    /// The point two tokens further on both sides, if those are the same two in swapped order.
    fn swap(&self, point: Self::Point) -> Option<Self::Point>;
    /// The point after all the matches that follow.
    fn follow_matches(&self, point: Self::Point) -> Self::Point;
    /// How far the point is from the origin, in any unit that puts the end at `length`.
    fn progress(&self, point: Self::Point) -> usize;
    /// Gives the `progress` of the table's end.
    fn length(&self) -> usize;

    /// Whether a point that the given number of edits reach ends the search.
    fn is_goal(&self, point: Self::Point, _edits: usize) -> bool {
        self.progress(point) == self.length()
    }

    /// Whether the grid, by its own count of work, wants the search to give up.
    fn is_exhausted(&self) -> bool {
        false
    }
}

/// The pace of a search is judged only once it has used its allowance divided by this.
const WARM_UP_DIVISOR: u64 = 16;
/// The judgement waits for this many steps more, since the first few edits say little.
const WARM_UP_STEPS: u64 = 64;
/// Edits are seldom spread evenly, so a search goes on until it looks set to take this many times
/// its allowance.
const TOLERATED_OVERRUN: f64 = 2.0;

/// How many steps a search may take. A step finds the furthest point of one diagonal.
#[derive(Clone, Copy)]
pub(crate) enum Allowance {
    Unlimited,
    Steps(u64),
    /// The search may take this many steps, but gives up as soon as its pace shows that they will
    /// hardly do.
    WhilePromising(u64),
}

/// Why a search stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    /// It reached the goal.
    Done,
    /// The distance is over the limit.
    OverLimit,
    /// The allowance of steps or the memory ran out, or plainly would.
    GaveUp,
}

/// Edits that touch one another, between two points of a grid.
pub(crate) struct Change<P> {
    pub(crate) op: Op,
    pub(crate) from: P,
    pub(crate) to: P,
}

/// Which wavefronts a search keeps.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Keep {
    Last,
    All,
}

/// One edit that leads out of a wavefront.
#[derive(Clone, Copy)]
struct Move<P> {
    /// The entry of the wavefront at which it starts.
    source: usize,
    op: Op,
    to: P,
}

/// A diagonal search in progress, with the wavefronts that it has found so far.
pub(crate) struct DiagonalSearch<'g, G: Grid> {
    grid: &'g G,
    metric: Metric,
    /// The points of one wavefront after another, each from its lowest diagonal up. A diagonal that
    /// has left the table has no point.
    points: Vec<Option<G::Point>>,
    keep: Keep,
    /// The number of the last wavefront.
    distance: usize,
    /// The last wavefront's entry that is at the goal, or else furthest on.
    best: usize,
    steps: u64,
}

impl<'g, G: Grid> DiagonalSearch<'g, G> {
    /// A search that keeps only its last wavefront.
    pub(crate) fn for_distance(grid: &'g G, metric: Metric) -> Self {
        Self::keeping(Keep::Last, grid, metric)
    }

    /// A search that keeps all its wavefronts, and so can give `changes`.
    pub(crate) fn for_changes(grid: &'g G, metric: Metric) -> Self {
        Self::keeping(Keep::All, grid, metric)
    }

    fn keeping(keep: Keep, grid: &'g G, metric: Metric) -> Self {
        Self {
            grid,
            metric,
            points: vec![Some(grid.follow_matches(grid.origin()))],
            keep,
            distance: 0,
            best: 0,
            steps: 0,
        }
    }

    /// Adds wavefronts until the goal, `limit` edits, or the end of the allowance or the memory.
    pub(crate) fn advance(
        &mut self,
        limit: usize,
        allowance: Allowance,
        settings: &Settings,
    ) -> Stop {
        let stop = loop {
            if self.grid.is_goal(self.best_point(), self.distance) {
                break Stop::Done;
            }
            if self.distance >= limit {
                break Stop::OverLimit;
            }
            if self.would_overrun(allowance)
                || self.grid.is_exhausted()
                || self.would_outgrow(settings.memory)
            {
                break Stop::GaveUp;
            }
            self.add_wavefront();
        };
        settings.note(|meter| {
            meter.add_steps(self.steps);
            if self.keep == Keep::All {
                meter.note_stored(Self::bytes_of(self.points.len()));
            }
            if stop != Stop::GaveUp {
                meter.note_route(Route::Diagonal);
            }
        });
        stop
    }

    /// The number of edits that lead to `best_point`.
    pub(crate) fn distance(&self) -> usize {
        self.distance
    }

    /// The goal if the search is done, and otherwise the furthest that it came.
    pub(crate) fn best_point(&self) -> G::Point {
        let last_start = self.points.len() - self.width(self.distance);
        self.points[last_start + self.best].unwrap_or(self.grid.origin())
    }

    /// The changes that lead to `best_point`, in order. No point records how it was reached: the
    /// walk back asks each wavefront again for the move that the search took.
    pub(crate) fn changes(&self) -> Vec<Change<G::Point>> {
        debug_assert!(self.keep == Keep::All, "the search was made for a distance");
        let mut changes: Vec<Change<G::Point>> = Vec::new();
        let mut entry = self.best;
        let mut point = self.best_point();
        let mut end = self.points.len();
        for number in (1..=self.distance).rev() {
            end -= self.width(number);
            let previous = &self.points[end - self.width(number - 1)..end];
            let Some(Move { source, op, to }) = self.best_move(previous, entry) else {
                break;
            };
            let Some(from) = previous[source] else {
                break;
            };
            // An edit that no match follows touches the next one, so they join, unless either is a
            // swap.
            let no_match_follows = self.grid.row(to) == self.grid.row(point);
            match changes.last_mut() {
                Some(next)
                    if no_match_follows && op != Op::Transpose && next.op != Op::Transpose =>
                {
                    next.from = from;
                    if next.op != op {
                        next.op = Op::Replace;
                    }
                }
                _ => changes.push(Change { op, from, to }),
            }
            entry = source;
            point = from;
        }
        changes.reverse();
        changes
    }

    fn would_overrun(&self, allowance: Allowance) -> bool {
        let after_next = self.steps + self.width(self.distance + 1) as u64;
        match allowance {
            Allowance::Unlimited => false,
            Allowance::Steps(steps) => after_next > steps,
            Allowance::WhilePromising(steps) => after_next > steps || self.is_hopeless(steps),
        }
    }

    /// Tells whether the pace rules out success within `allowed_steps`. Steps grow with the square
    /// of the edits, so a search that has come a third of the way has taken about a ninth of its
    /// steps.
    fn is_hopeless(&self, allowed_steps: u64) -> bool {
        if self.steps <= allowed_steps / WARM_UP_DIVISOR + WARM_UP_STEPS {
            return false;
        }
        let share = self.grid.progress(self.best_point()) as f64 / self.grid.length() as f64;
        self.steps as f64 > TOLERATED_OVERRUN * allowed_steps as f64 * share.powi(2)
    }

    /// Tells whether the next wavefront would exceed `memory`. The first edit is always allowed, so
    /// that a caller who searches on from `best_point` gets on.
    fn would_outgrow(&self, memory: usize) -> bool {
        let after_next = self.points.len() + self.width(self.distance + 1);
        self.keep == Keep::All && self.distance > 0 && Self::bytes_of(after_next) > memory
    }

    fn bytes_of(points: usize) -> usize {
        points * size_of::<Option<G::Point>>()
    }

    /// Counts the entries of wavefront `number`. Without substitutions each edit changes the
    /// diagonal, so only every other one can be reached.
    fn width(&self, number: usize) -> usize {
        if self.metric.substitutes() {
            2 * number + 1
        } else {
            number + 1
        }
    }

    fn add_wavefront(&mut self) {
        let end = self.points.len();
        let start = end - self.width(self.distance);
        self.distance += 1;
        let mut furthest = None;
        for entry in 0..self.width(self.distance) {
            let best_move = self.best_move(&self.points[start..end], entry);
            let point = best_move.map(|edit| self.grid.follow_matches(edit.to));
            self.points.push(point);
            let rank = point.map(|point| self.rank(point));
            if rank > furthest {
                furthest = rank;
                self.best = entry;
            }
        }
        self.steps += self.width(self.distance) as u64;
        if self.keep == Keep::Last {
            self.points.drain(..end);
        }
    }

    /// Orders the points of the last wavefront: a goal is best, and then the one furthest on.
    #[inline(always)]
    fn rank(&self, point: G::Point) -> usize {
        if self.grid.is_goal(point, self.distance) {
            usize::MAX
        } else {
            self.grid.progress(point)
        }
    }

    /// The move out of the `previous` wavefront that lands furthest on the diagonal of `entry`.
    ///
    /// A wavefront starts one diagonal lower than the one before it, so the entries line up thus:
    ///
    /// ```text
    ///               with substitutions          without
    ///  previous     e-2    e-1    e           e-1       e
    ///          insert \     |    / delete   insert \   / delete
    ///  next                 e                        e
    /// ```
    #[inline(always)]
    fn best_move(&self, previous: &[Option<G::Point>], entry: usize) -> Option<Move<G::Point>> {
        let mut best: Option<Move<G::Point>> = None;
        let mut consider = |op: Op, entries_back: usize| {
            // An entry before the first wraps round, and is then past the last.
            let source = entry.wrapping_sub(entries_back);
            if let Some(&Some(from)) = previous.get(source)
                && let Some(to) = self.apply(op, from)
                && best.is_none_or(|rival| self.grid.row(to) > self.grid.row(rival.to))
            {
                best = Some(Move { source, op, to });
            }
        };
        // The first wins a tie. Ending with an insertion puts deletions first in the script.
        let substitutes = self.metric.substitutes();
        consider(Op::Insert, if substitutes { 2 } else { 1 });
        consider(Op::Delete, 0);
        if substitutes {
            consider(Op::Replace, 1);
        }
        if self.metric.transposes() {
            consider(Op::Transpose, 1);
        }
        best
    }

    #[inline(always)]
    fn apply(&self, op: Op, from: G::Point) -> Option<G::Point> {
        match op {
            Op::Insert => self.grid.skip(from, Side::New),
            Op::Delete => self.grid.skip(from, Side::Old),
            Op::Replace => self.grid.skip(self.grid.skip(from, Side::Old)?, Side::New),
            Op::Transpose => self.grid.swap(from),
        }
    }
}

/// Two sequences whose points are just a row and a column.
pub(crate) trait Sequences {
    fn end(&self) -> Point;
    /// Whether the two tokens that follow the point match.
    fn matches(&self, at: Point) -> bool;
    /// How many matches follow one another from here.
    fn run_length(&self, from: Point) -> usize;

    fn is_goal(&self, point: Point, _edits: usize) -> bool {
        point == self.end()
    }
}

impl<S: Symbol> Sequences for Problem<'_, S> {
    fn end(&self) -> Point {
        Problem::end(*self)
    }

    fn matches(&self, at: Point) -> bool {
        self.old[at.row] == self.new[at.column]
    }

    #[inline]
    fn run_length(&self, from: Point) -> usize {
        common_prefix(&self.old[from.row..], &self.new[from.column..])
    }
}

impl<T: Sequences> Grid for T {
    type Point = Point<u32>;

    fn origin(&self) -> Self::Point {
        Point::new(0, 0)
    }

    fn row(&self, point: Self::Point) -> usize {
        point.row as usize
    }

    #[inline]
    fn skip(&self, Point { row, column }: Self::Point, side: Side) -> Option<Self::Point> {
        let end = self.end();
        match side {
            Side::Old => ((row as usize) < end.row).then_some(Point::new(row + 1, column)),
            Side::New => ((column as usize) < end.column).then_some(Point::new(row, column + 1)),
        }
    }

    fn swap(&self, point: Self::Point) -> Option<Self::Point> {
        let from = point.widened();
        let to = from.after(SWAP_LENGTH);
        let is_swap = to.row <= self.end().row
            && to.column <= self.end().column
            && self.matches(Point::new(from.row, from.column + 1))
            && self.matches(Point::new(from.row + 1, from.column));
        is_swap.then_some(Point::new(to.row as u32, to.column as u32))
    }

    #[inline]
    fn follow_matches(&self, point: Self::Point) -> Self::Point {
        let run = self.run_length(point.widened()) as u32;
        Point::new(point.row + run, point.column + run)
    }

    fn is_goal(&self, point: Self::Point, edits: usize) -> bool {
        Sequences::is_goal(self, point.widened(), edits)
    }

    fn progress(&self, point: Self::Point) -> usize {
        point.widened().tokens()
    }

    fn length(&self) -> usize {
        self.end().tokens()
    }
}

impl<G: Grid<Point = Point<u32>>> DiagonalSearch<'_, G> {
    /// The changes that lead to `best_point`, as ranges of tokens.
    pub(crate) fn token_edits(&self) -> impl Iterator<Item = TokenEdit> {
        let edit = |change: Change<Point<u32>>| {
            edit_between(change.op, change.from.widened(), change.to.widened())
        };
        self.changes().into_iter().map(edit)
    }
}
