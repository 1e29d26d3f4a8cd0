//! One pass over the band, which finds a shortest path if that costs at most the bound.

use std::borrow::Cow;

use super::edge::Edge;
use super::half::{Half, Purpose, Round, SWAP_MARGIN};
use super::lookahead;
use super::meeting::Meeting;
use super::sizes::Sizes;
use super::trace::trace;
use crate::align::bits::WORD_BITS;
use crate::align::kernel::deltas::BLOCK_COLUMNS;
use crate::align::masks::Masks;
use crate::align::meter::Route;
use crate::align::path::Path;
use crate::align::point::Point;
use crate::align::problem::Problem;
use crate::align::relation::Relation;
use crate::align::seeds::Seeds;
use crate::align::settings::Settings;
use crate::align::symbol::Symbol;
use crate::model::TokenEdit;
use crate::parallel;

/// Backtracking skips matches for free, so its work follows the edits: about so many rows are
/// computed again for each.
const TRACED_ROWS_PER_EDIT: usize = 16;
/// A strip may reach past the band by the margin for transpositions and by the rest of its last
/// block. Each is at most a block.
const OVERSHOOT_COLUMNS: usize = 2 * BLOCK_COLUMNS;

/// A mask table for each half, since they may run at once.
pub(in crate::align) struct HalfMasks {
    forward: Masks,
    backward: Masks,
}

impl HalfMasks {
    pub(in crate::align) fn new(alphabet: usize) -> Self {
        Self {
            forward: Masks::new(alphabet),
            backward: Masks::new(alphabet),
        }
    }
}

pub(in crate::align) struct Pass<'a, S> {
    sizes: Sizes<'a, S>,
    seeds: &'a Seeds,
    /// None if symbols match only when they are equal.
    relation: Option<&'a dyn Relation>,
}

struct Halves<'a, S: Symbol> {
    forward: Half<'a, S>,
    backward: Half<'a, S>,
}

impl<'a, S: Symbol> Pass<'a, S> {
    pub(in crate::align) fn new(
        problem: Problem<'a, S>,
        bound: usize,
        seeds: &'a Seeds,
        settings: &'a Settings,
    ) -> Self {
        debug_assert!(!problem.has_empty_side());
        debug_assert!(bound >= problem.gap());
        Self {
            sizes: Sizes {
                problem,
                bound,
                settings,
            },
            seeds,
            relation: None,
        }
    }

    /// The same pass, in which symbols match by `relation` if there is one.
    pub(in crate::align) fn under(self, relation: Option<&'a dyn Relation>) -> Self {
        Self { relation, ..self }
    }

    /// The distance, in memory linear in the band.
    pub(in crate::align) fn distance(&self, masks: &mut HalfMasks) -> Option<usize> {
        let (meeting, _) = self.run(masks, self.sizes.strip_rows(), Purpose::Distance)?;
        Some(meeting.distance())
    }

    /// The middle of a shortest path, in memory linear in the band.
    pub(in crate::align) fn split(&self, masks: &mut HalfMasks) -> Option<Meeting> {
        let (meeting, _) = self.run(masks, self.sizes.strip_rows(), Purpose::Split)?;
        Some(meeting)
    }

    /// The height of strips with which `script` stays under the memory ceiling, if there is one.
    pub(in crate::align) fn strip_rows_for_script(&self) -> Option<usize> {
        self.sizes.strip_rows_for_script()
    }

    pub(in crate::align) fn script(
        &self,
        masks: &mut HalfMasks,
        strip_rows: usize,
    ) -> Option<Vec<TokenEdit>> {
        let Sizes {
            problem, settings, ..
        } = self.sizes;
        let (meeting, mut halves) = self.run(masks, strip_rows, Purpose::Script)?;
        let traced_rows = problem
            .old
            .len()
            .min(meeting.distance() * TRACED_ROWS_PER_EDIT);
        let (head, tail) = parallel::join(
            settings.is_worth_a_thread(traced_rows as u64 * strip_rows as u64),
            || {
                trace(
                    &mut halves.forward,
                    meeting.forward,
                    self.relation,
                    settings,
                )
            },
            || {
                trace(
                    &mut halves.backward,
                    meeting.backward,
                    self.relation,
                    settings,
                )
            },
        );
        settings.note(|meter| {
            let edges = halves.forward.edges.iter().chain(&halves.backward.edges);
            let edge_bytes: usize = edges.map(Edge::bytes).sum();
            meter.note_stored(edge_bytes + head.peak_bytes + tail.peak_bytes);
        });
        // Both walks start in the middle, so only the head's edits are in the wrong order.
        let mut path = Path::default();
        path.extend(head.edits.into_iter().rev(), Point::ORIGIN);
        if meeting.has_swap {
            path.transpose(meeting.forward.point);
        }
        path.extend_mirrored(tail.edits, problem.end());
        Some(path.into_edits())
    }

    /// Runs rounds until the halves meet; gives none if no path stays within the bound.
    fn run<'m>(
        &self,
        masks: &'m mut HalfMasks,
        strip_rows: usize,
        purpose: Purpose,
    ) -> Option<(Meeting, Halves<'m, S>)>
    where
        'a: 'm,
    {
        debug_assert!(strip_rows > 0 && strip_rows.is_multiple_of(WORD_BITS));
        let Sizes {
            problem,
            bound,
            settings,
        } = self.sizes;
        let middle_row = self.sizes.middle_row(strip_rows, purpose);
        let margin = if settings.metric.transposes() {
            SWAP_MARGIN
        } else {
            0
        };
        let looks_ahead = self.relation.is_none() && lookahead::is_worthwhile(problem, settings);
        let round = Round {
            settings,
            relation: self.relation,
            purpose,
            bound: bound as i64 + margin,
            end_diagonal: problem.end().diagonal(),
            strip_rows,
            strips: self.sizes.strips_per_round(strip_rows, middle_row),
            alphabet_for_lookahead: looks_ahead.then_some(problem.alphabet),
        };
        let mut halves = self.halves(masks, middle_row, &round);
        settings.note(|meter| meter.note_band(bound + 1));
        while halves.forward.rows_left() > 0 || halves.backward.rows_left() > 0 {
            self.run_round(&mut halves, &round)?;
        }
        let meeting =
            Meeting::cheapest(&halves.forward, halves.backward.edge(), problem.new.len())?;
        if meeting.distance() > bound {
            return None;
        }
        settings.note(|meter| meter.note_route(Route::Band));
        Some((meeting, halves))
    }

    fn halves<'m>(
        &self,
        masks: &'m mut HalfMasks,
        middle_row: usize,
        round: &Round,
    ) -> Halves<'m, S>
    where
        'a: 'm,
    {
        let Problem { old, new, .. } = self.sizes.problem;
        let (upper_rows, lower_rows) = old.split_at(middle_row);
        // Reversing takes a copy, so the backward half gets only the columns that it can reach.
        let reach = match lower_rows.len() {
            0 => 0,
            rows => rows + self.sizes.bound + OVERSHOOT_COLUMNS,
        };
        let last_columns = &new[new.len().saturating_sub(reach)..];
        let reversed = |symbols: &[S]| Cow::Owned(symbols.iter().rev().copied().collect());
        Halves {
            forward: Half::new(upper_rows.into(), new.into(), &mut masks.forward, round),
            backward: Half::new(
                reversed(lower_rows),
                reversed(last_columns),
                &mut masks.backward,
                round,
            ),
        }
    }

    /// Each half works against the edge that the other had when the round began, so the result is
    /// the same whether they run at once or in turn.
    fn run_round(&self, Halves { forward, backward }: &mut Halves<S>, round: &Round) -> Option<()> {
        let upper = forward.edge().clone();
        let lower = backward.edge().clone();
        let rows = self.sizes.problem.old.len();
        let cost_down_from = |row: usize| self.seeds.cost(row..rows - lower.row);
        let cost_up_from = |row: usize| self.seeds.cost(upper.row..rows - row);
        let backward_rows = backward.rows_left().min(round.strips * round.strip_rows);
        let backward_cells = backward_rows as u64 * self.sizes.strip_columns(round.strip_rows);
        let (down, up) = parallel::join(
            round.settings.is_worth_a_thread(backward_cells),
            || forward.advance(&lower, cost_down_from, round),
            || backward.advance(&upper, cost_up_from, round),
        );
        down.and(up)
    }
}
