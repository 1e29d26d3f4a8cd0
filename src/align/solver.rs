//! Solves a problem whose distance has a known bound, under the memory ceiling.
//!
//! A script needs the rows that a pass leaves between its strips. If they would not fit, the
//! problem is split as Hirschberg does it: a pass that keeps nothing finds where a shortest path
//! crosses the middle row, and the two parts, whose distances are then known, are solved in turn.
//!
//! ```text
//!    +-------+---------+
//!    | head  |         |
//!    +-------o---------+   the middle row
//!    |       |  tail   |
//!    +-------+---------+
//! ```

use super::band::{HalfMasks, Pass};
use super::bits::WORD_BITS;
use super::diagonal::{Allowance, DiagonalSearch, Stop};
use super::meter::Meter;
use super::path::{Path, SWAP_LENGTH};
use super::problem::{Point, Problem, Symbol};
use super::relation::Relation;
use super::seeds::Seeds;
use super::settings::Settings;
use super::tiling;
use crate::model::TokenEdit;

/// Holds the mask tables, which are as long as the alphabet, from one small problem to the next.
pub(super) struct Solver<'s> {
    settings: &'s Settings,
    masks: HalfMasks,
    /// None if symbols match only when they are equal.
    relation: Option<&'s dyn Relation>,
}

impl<'s> Solver<'s> {
    pub(super) fn new(alphabet: usize, settings: &'s Settings) -> Self {
        Self {
            settings,
            masks: HalfMasks::new(alphabet),
            relation: None,
        }
    }

    /// The same solver, in whose scripts symbols match by `relation`. It gives no distances.
    pub(super) fn under(self, relation: &'s dyn Relation) -> Self {
        Self {
            relation: Some(relation),
            ..self
        }
    }

    /// Gives the distance if it is at most `bound`, in one pass.
    pub(super) fn distance<S: Symbol>(
        &mut self,
        problem: Problem<S>,
        bound: usize,
        seeds: &Seeds,
    ) -> Option<usize> {
        if tiling::fits(bound, self.settings) {
            return tiling::distance(problem, bound, self.settings);
        }
        Pass::new(problem, bound, seeds, self.settings).distance(&mut self.masks)
    }

    /// The distance of a piece that is small enough to need no bound.
    pub(super) fn piece_distance<S: Symbol>(&mut self, piece: Problem<S>) -> usize {
        let settings = self.settings;
        let (piece, _) = piece.trimmed();
        let worst = piece.worst(settings.metric);
        if piece.has_empty_side() {
            return worst;
        }
        // Most pieces have few edits. Without this search, two releases of jQuery take 1.16 times
        // as long by grapheme.
        let mut search = DiagonalSearch::for_distance(&piece, settings.metric);
        if search.advance(usize::MAX, diagonal_allowance(piece, settings), settings) == Stop::Done {
            return search.distance();
        }
        self.distance(piece, worst, &Seeds::default())
            .unwrap_or(worst)
    }

    /// Finds a shortest script if it costs at most `bound`.
    pub(super) fn script<S: Symbol>(
        &mut self,
        problem: Problem<S>,
        bound: usize,
        seeds: &Seeds,
    ) -> Option<Vec<TokenEdit>> {
        let pass = Pass::new(problem, bound, seeds, self.settings).under(self.relation);
        // A relation tells old from new, so its table is never flipped. Too few rows to split take
        // little memory for each column, and are solved whatever the ceiling.
        let may_flip = self.relation.is_none();
        let is_too_low = !may_flip && problem.old.len() < 2 * WORD_BITS;
        if let Some(strip_rows) = pass
            .strip_rows_for_script()
            .or(is_too_low.then_some(WORD_BITS))
        {
            return pass.script(&mut self.masks, strip_rows);
        }
        // The longer side is halved, so the depth is at most twice the logarithm of its length.
        let meeting = if may_flip && problem.new.len() > problem.old.len() {
            // The seeds speak of the old side's rows, which are now the columns.
            let no_seeds = Seeds::default();
            let pass = Pass::new(problem.flipped(), bound, &no_seeds, self.settings);
            pass.split(&mut self.masks)?.flipped()
        } else {
            pass.split(&mut self.masks)?
        };
        self.settings.note(Meter::add_split);

        let mut path = Path::default();
        let mut middle = meeting.forward.point;
        self.extend(
            &mut path,
            problem,
            Point::ORIGIN,
            middle,
            meeting.forward.value,
        );
        if meeting.has_swap {
            path.transpose(middle);
            middle = middle.after(SWAP_LENGTH);
        }
        self.extend(
            &mut path,
            problem,
            middle,
            problem.end(),
            meeting.backward.value,
        );
        Some(path.into_edits())
    }

    /// Adds a shortest script between two points, whose distance is known to be at most `bound`.
    pub(super) fn extend<S: Symbol>(
        &mut self,
        path: &mut Path,
        problem: Problem<S>,
        from: Point,
        to: Point,
        bound: usize,
    ) {
        let (part, start) = problem.part(from, to).trimmed();
        let bound = bound.min(part.worst(self.settings.metric));
        let is_plain = self.relation.is_none() || part.has_empty_side();
        let edits = is_plain
            .then(|| few_edits(part, self.settings))
            .flatten()
            .or_else(|| self.script(part, bound, &Seeds::default()))
            .expect("a script within the bound was seen before");
        path.extend(edits, from + start);
    }
}

/// Gives the steps that the diagonal search may spend before another route takes over.
pub(super) fn diagonal_allowance<S: Symbol>(problem: Problem<S>, settings: &Settings) -> Allowance {
    Allowance::WhilePromising(settings.tuning.steps(problem.tokens()))
}

/// Finds a shortest script, if a side is empty or the diagonal search finds one within its
/// allowance.
pub(super) fn few_edits<S: Symbol>(
    problem: Problem<S>,
    settings: &Settings,
) -> Option<Vec<TokenEdit>> {
    if problem.has_empty_side() {
        let mut path = Path::default();
        path.change(Point::ORIGIN, problem.end());
        return Some(path.into_edits());
    }
    // There are at least as many wavefronts as the gap, and each is wider than its number.
    let fewest_steps = (problem.gap() as u64).pow(2) / 2;
    if fewest_steps > settings.tuning.steps(problem.tokens()) {
        return None;
    }
    let mut search = DiagonalSearch::for_changes(&problem, settings.metric);
    let stop = search.advance(usize::MAX, diagonal_allowance(problem, settings), settings);
    (stop == Stop::Done).then(|| search.token_edits().collect())
}
