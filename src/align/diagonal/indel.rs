//! The diagonal search for insertions and deletions alone, as Wu, Manber, Myers and Miller order it.
//!
//! Let the rows be the shorter side. Every script then has as many insertions as deletions, and
//! the gap more, so only the deletions need counting. *Round* `p` finds the furthest point on each
//! diagonal for paths that are bound to make `p` of them. A move towards the last cell's diagonal
//! was owed anyway, and stays in the round. A move away from it leads to the next.
//!
//! ```text
//!    diagonal    -2  -1   0   1   2   3   4   5       the gap is 3
//!    round 0              o → o → o → o
//!    round 1          o → o → o → o → o ← o
//!    round 2      o → o → o → o → o → o ← o ← o
//! ```
//!
//! That takes `p · (gap + p)` steps, at most half of what wavefronts take. A step is also several
//! times cheaper, as it knows one metric and one kind of grid. So this search can go on long after
//! the general one has given up: in a large file, to a few thousand edits.
//!
//! It serves files without unique lines, which cannot be cut. Without it, 200,000 generated readings
//! with a thousand edits take 1.7 times as long.

use crate::align::meter::Route;
use crate::align::path::Path;
use crate::align::problem::{Point, Problem, Symbol};
use crate::align::settings::Settings;
use crate::model::{TokenEdit, common_prefix};

/// The pace of a search is judged once it has used its allowance divided by this.
const WARM_UP_DIVISOR: u64 = 32;
/// Edits are seldom spread evenly, so a search goes on until it looks set to take this many times
/// its allowance.
const TOLERATED_OVERRUN: u64 = 2;
/// Following this many matches counts as a step.
const MATCHES_PER_STEP: u64 = 8;
/// This stands for the row of a diagonal that no path has reached. One more deletion still leaves
/// it above the table.
const UNREACHED: i32 = -2;

/// Finds a shortest script, if the allowance is enough. The script is known to cost at least
/// `least`, and is of no use if it costs more than `limit`.
pub(crate) fn script<S: Symbol>(
    problem: Problem<S>,
    least: usize,
    limit: usize,
    settings: &Settings,
) -> Option<Vec<TokenEdit>> {
    debug_assert!(!settings.metric.substitutes() && limit >= problem.gap());
    // Rows are stored in 32 bits with a sign.
    i32::try_from(problem.tokens()).ok()?;
    let gap = problem.gap();
    let storable = (settings.memory / size_of::<i32>()) as u64;
    let allowance = settings.tuning.indel_steps_per_token * problem.tokens() as u64;
    let most_steps = storable.min(TOLERATED_OVERRUN * allowance);
    // Each round after the first adds a deletion and an insertion, so it costs two edits.
    let rounds = rounds_within(most_steps, gap).min((limit - gap) / 2 + 1);
    if least.saturating_sub(gap) / 2 >= rounds {
        return None;
    }
    let is_flipped = problem.old.len() > problem.new.len();
    let mut search = IndelSearch::new(
        if is_flipped {
            problem.flipped()
        } else {
            problem
        },
        rounds,
    );
    let is_done = search.run(allowance / WARM_UP_DIVISOR, most_steps);
    settings.note(|meter| {
        meter.add_steps(search.steps());
        meter.note_stored(size_of_val(&search.history[..]));
    });
    if !is_done {
        return None;
    }
    settings.note(|meter| meter.note_route(Route::Diagonal));
    let mut path = Path::default();
    search.walk_back(|from, to| {
        if is_flipped {
            path.change(from.flipped(), to.flipped());
        } else {
            path.change(from, to);
        }
    });
    let mut edits = path.into_edits();
    edits.reverse();
    Some(edits)
}

/// Counts the steps of the first `rounds` rounds. Round `p` has `gap + 2p + 1` diagonals.
fn steps_of(rounds: usize, gap: usize) -> usize {
    rounds * (gap + rounds)
}

/// Counts the whole rounds that fit in `steps`. This is the inverse of `steps_of`.
fn rounds_within(steps: u64, gap: usize) -> usize {
    let gap = gap as u64;
    (((gap * gap + 4 * steps).isqrt() - gap) / 2) as usize
}

struct IndelSearch<'a, S> {
    problem: Problem<'a, S>,
    most_rounds: usize,
    /// The number of rounds that are done.
    rounds: usize,
    /// The furthest row on each diagonal from `-most_rounds` up.
    reach: Vec<i32>,
    /// What `reach` held after each round, on that round's diagonals.
    history: Vec<i32>,
    /// The number of matches that were followed, which count as work too.
    matches: u64,
    /// The most symbols that lie before any point that was reached.
    progress: usize,
}

impl<'a, S: Symbol> IndelSearch<'a, S> {
    fn new(problem: Problem<'a, S>, most_rounds: usize) -> Self {
        debug_assert!(problem.old.len() <= problem.new.len() && most_rounds > 0);
        let mut reach = vec![UNREACHED; problem.gap() + 2 * most_rounds + 1];
        // The search starts as if by an insertion that leads to the origin.
        reach[most_rounds - 1] = 0;
        Self {
            problem,
            most_rounds,
            rounds: 0,
            reach,
            // This much does for most searches, and fits in the memory that interning has freed.
            history: Vec::with_capacity(problem.tokens()),
            matches: 0,
            progress: 0,
        }
    }

    /// Makes room for the next round. The history grows only once, since growing copies it. Pages
    /// that are never written cost nothing.
    fn make_room(&mut self) {
        let gap = self.problem.gap();
        if steps_of(self.rounds + 1, gap) > self.history.capacity() {
            let steps_left = steps_of(self.most_rounds, gap) - self.history.len();
            self.history.reserve_exact(steps_left);
        }
    }

    fn steps(&self) -> u64 {
        self.history.len() as u64 + self.matches / MATCHES_PER_STEP
    }

    /// Adds rounds, and tells whether they reach the last cell. After `warm_up_steps`, the pace must
    /// promise that it will be.
    fn run(&mut self, warm_up_steps: u64, most_steps: u64) -> bool {
        let end = self.most_rounds + self.problem.gap();
        while self.rounds < self.most_rounds && self.steps() <= most_steps {
            self.make_room();
            self.add_round();
            if self.reach[end] as usize == self.problem.old.len() {
                return true;
            }
            if self.steps() > warm_up_steps && !self.is_promising(most_steps) {
                break;
            }
        }
        false
    }

    /// A search that has come a third of the way has had about a third of its rounds. Where many
    /// diagonals have long runs of matches, those cost it far more steps than their widths.
    fn is_promising(&self, most_steps: u64) -> bool {
        let likely_rounds =
            self.rounds as u64 * self.problem.tokens() as u64 / self.progress.max(1) as u64;
        if likely_rounds > self.most_rounds as u64 {
            return false;
        }
        let steps_per_point = self.steps() as f64 / self.history.len() as f64;
        let likely_points = steps_of(likely_rounds as usize, self.problem.gap());
        likely_points as f64 * steps_per_point <= most_steps as f64
    }

    fn add_round(&mut self) {
        let Problem { old, new, .. } = self.problem;
        let origin = self.most_rounds;
        let end = origin + self.problem.gap();
        let lowest = origin - self.rounds;
        let highest = end + self.rounds;
        let mut follow_matches = |row: i32, place: usize| {
            let from = Point::new(row as usize, row as usize + place - origin);
            if from.row >= old.len()
                || from.column >= new.len()
                || old[from.row] != new[from.column]
            {
                return row;
            }
            let run = common_prefix(&old[from.row..], &new[from.column..]);
            self.matches += run as u64;
            self.progress = self.progress.max(from.after(run).tokens());
            row + run as i32
        };
        let reach = &mut self.reach[..];
        // Below the last cell's diagonal an insertion stays in the round, so those diagonals are
        // taken upwards.
        let mut from_below = reach[lowest - 1];
        for place in lowest..end {
            from_below = follow_matches(from_below.max(reach[place + 1] + 1), place);
            reach[place] = from_below;
        }
        // Above it a deletion stays in the round, so those are taken downwards. The last cell's own
        // diagonal comes last.
        let mut from_above = UNREACHED;
        for place in (end..highest + 1).rev() {
            from_above = follow_matches(reach[place - 1].max(from_above + 1), place);
            reach[place] = from_above;
        }
        self.history.extend_from_slice(&reach[lowest..=highest]);
        self.rounds += 1;
    }

    /// Visits the ends of each edit, from the last to the first.
    fn walk_back(&self, mut visit: impl FnMut(Point, Point)) {
        let gap = self.problem.gap() as isize;
        let reach = |round: isize, diagonal: isize| {
            if round < 0 || !(-round..=gap + round).contains(&diagonal) {
                return UNREACHED;
            }
            self.history[steps_of(round as usize, gap as usize) + (diagonal + round) as usize]
        };
        let point = |row: i32, diagonal: isize| {
            Point::new(row as usize, (row as isize + diagonal) as usize)
        };
        let mut round = self.rounds as isize - 1;
        let mut diagonal = gap;
        while (round, diagonal) != (0, 0) {
            let inserting_round = if diagonal <= gap { round } else { round - 1 };
            let deleting_round = if diagonal >= gap { round } else { round - 1 };
            let below = reach(inserting_round, diagonal - 1);
            let above = reach(deleting_round, diagonal + 1);
            if below > above {
                visit(point(below, diagonal - 1), point(below, diagonal));
                round = inserting_round;
                diagonal -= 1;
            } else {
                visit(point(above, diagonal + 1), point(above + 1, diagonal));
                round = deleting_round;
                diagonal += 1;
            }
        }
    }
}
