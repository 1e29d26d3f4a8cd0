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

use super::band::{Pass, PassMasks, ScriptSizes};
use super::bits::WORD_BITS;
use super::diagonal::{Allowance, DiagonalSearch, Stop};
use super::guide::Guide;
use super::meter::Meter;
use super::path::{Path, SWAP_LENGTH};
use super::problem::{Point, Problem, Symbol};
use super::relation::Relation;
use super::settings::Settings;
use super::tiling;
use crate::model::TokenEdit;

/// Holds the mask tables, which are as long as the alphabet, from one small problem to the next.
pub(super) struct Solver<'s> {
    settings: &'s Settings,
    masks: PassMasks,
    /// None if symbols match only when they are equal.
    relation: Option<&'s dyn Relation>,
}

impl<'s> Solver<'s> {
    pub(super) fn new(alphabet: usize, settings: &'s Settings) -> Self {
        Self {
            settings,
            masks: PassMasks::new(alphabet),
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
        guide: &Guide,
    ) -> Option<usize> {
        if tiling::fits(bound, self.settings) {
            return tiling::distance(problem, bound, self.settings);
        }
        Pass::new(problem, bound, guide, self.settings).distance(&mut self.masks)
    }

    /// Gives an upper bound on the distance, from a path near the `anchors`.
    pub(super) fn estimate<S: Symbol>(
        &mut self,
        problem: Problem<S>,
        anchors: Vec<Point>,
    ) -> usize {
        let worst = problem.worst(self.settings.metric);
        let no_guide = Guide::default();
        Pass::new(problem, worst, &no_guide, self.settings).estimate(&mut self.masks, anchors)
    }

    /// Finds a shortest script if it costs at most `bound`.
    pub(super) fn script<S: Symbol>(
        &mut self,
        problem: Problem<S>,
        bound: usize,
        guide: &Guide,
    ) -> Option<Vec<TokenEdit>> {
        let pass = Pass::new(problem, bound, guide, self.settings).under(self.relation);
        // A relation tells old from new, so its table is never flipped. Too few rows to split take
        // little memory for each column, and are solved whatever the ceiling.
        let may_flip = self.relation.is_none();
        let is_too_low = !may_flip && problem.old.len() < 2 * WORD_BITS;
        if let Some(sizes) = pass
            .sizes_for_script()
            .or(is_too_low.then_some(ScriptSizes::LEAST))
        {
            return pass.script(&mut self.masks, sizes);
        }
        // The longer side is halved, so the depth is at most twice the logarithm of its length.
        let meeting = if may_flip && problem.new.len() > problem.old.len() {
            // The guide speaks of the old side's rows, which are now the columns.
            let no_guide = Guide::default();
            let pass = Pass::new(problem.flipped(), bound, &no_guide, self.settings);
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
    fn extend<S: Symbol>(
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
            .or_else(|| self.script(part, bound, &Guide::default()))
            .expect("a script within the bound was seen before");
        path.extend(edits, from + start);
    }
}

/// Gives the steps that the diagonal search may spend before another route takes over.
pub(super) fn diagonal_allowance<S: Symbol>(problem: Problem<S>, settings: &Settings) -> Allowance {
    Allowance::WhilePromising(settings.tuning.steps(problem.tokens()))
}

/// Whether the diagonal search could end within its allowance. It needs at least as many wavefronts
/// as the gap, and each is wider than its number.
pub(super) fn may_have_few_edits<S: Symbol>(problem: Problem<S>, settings: &Settings) -> bool {
    (problem.gap() as u64).pow(2) / 2 <= settings.tuning.steps(problem.tokens())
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
    if !may_have_few_edits(problem, settings) {
        return None;
    }
    let mut search = DiagonalSearch::for_changes(&problem, settings.metric);
    let stop = search.advance(usize::MAX, diagonal_allowance(problem, settings), settings);
    (stop == Stop::Done).then(|| search.token_edits().collect())
}
