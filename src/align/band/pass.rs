//! One pass over the band, which finds a shortest path if that costs at most the bound.

use std::borrow::Cow;

use super::corridor::Corridor;
use super::half::{Half, Round, SWAP_MARGIN};
use super::meeting::Meeting;
use super::outlook::{Direction, Outlook};
use super::sizes::{Purpose, ScriptSizes, Sizes};
use super::trace::trace;
use crate::align::bits::WORD_BITS;
use crate::align::guide::Guide;
use crate::align::kernel::link::BLOCK_COLUMNS;
use crate::align::masks::Masks;
use crate::align::meter::Route;
use crate::align::path::Path;
use crate::align::problem::{Point, Problem, Symbol};
use crate::align::relation::Relation;
use crate::align::settings::Settings;
use crate::model::TokenEdit;
use crate::parallel;

/// Backtracking takes about as long for each row as this many cells, where it meets edits.
const TRACE_CELLS_PER_ROW: u64 = 8192;
/// Backtracking skips matches for free, so it meets at most about this many rows for each edit.
const TRACED_ROWS_PER_EDIT: usize = 16;
/// A strip may reach past the band by the margin for transpositions and by the rest of its last
/// block. Each is at most a block.
const OVERSHOOT_COLUMNS: usize = 2 * BLOCK_COLUMNS;

/// A mask table for each strip that is swept at the same time as the others.
pub(crate) struct PassMasks {
    alphabet: usize,
    tables: Vec<Masks>,
}

impl PassMasks {
    pub(crate) fn new(alphabet: usize) -> Self {
        Self {
            alphabet,
            tables: Vec::new(),
        }
    }

    /// Gives each half `count` tables.
    fn for_halves(&mut self, count: usize) -> (&mut [Masks], &mut [Masks]) {
        while self.tables.len() < 2 * count {
            self.tables.push(Masks::new(self.alphabet));
        }
        self.tables.split_at_mut(count)
    }
}

pub(crate) struct Pass<'a, S> {
    sizes: Sizes<'a, S>,
    guide: &'a Guide,
    /// None if symbols match only when they are equal.
    relation: Option<&'a dyn Relation>,
}

struct Halves<'a, S: Symbol> {
    forward: Half<'a, S>,
    backward: Half<'a, S>,
}

impl<'a, S: Symbol> Pass<'a, S> {
    pub(crate) fn new(
        problem: Problem<'a, S>,
        bound: usize,
        guide: &'a Guide,
        settings: &'a Settings,
    ) -> Self {
        debug_assert!(!problem.has_empty_side());
        debug_assert!(bound >= problem.gap());
        Self {
            sizes: Sizes::new(problem, bound, guide, settings),
            guide,
            relation: None,
        }
    }

    /// The same pass, in which symbols match by `relation` if there is one.
    pub(crate) fn under(self, relation: Option<&'a dyn Relation>) -> Self {
        Self { relation, ..self }
    }

    /// Finds the distance, in memory linear in the band.
    pub(crate) fn distance(&self, masks: &mut PassMasks) -> Option<usize> {
        let (meeting, _) = self.run(masks, Purpose::Distance)?;
        Some(meeting.distance())
    }

    /// Finds the middle of a shortest path, in memory linear in the band.
    pub(crate) fn split(&self, masks: &mut PassMasks) -> Option<Meeting> {
        let (meeting, _) = self.run(masks, Purpose::Split)?;
        Some(meeting)
    }

    /// Gives the cost of the shortest path in the corridor along `anchors`, which is an upper bound
    /// on the distance. The pass's own bound must allow any path.
    pub(crate) fn estimate(&self, masks: &mut PassMasks, anchors: Vec<Point>) -> usize {
        let Sizes {
            problem,
            bound,
            settings,
            ..
        } = self.sizes;
        let pass = Self {
            sizes: self.sizes.for_corridor(),
            ..*self
        };
        let (round, mut halves) = pass.start(masks, Purpose::Distance);
        let mirrored = anchors.iter().rev().map(|&anchor| problem.end() - anchor);
        let corridor = |anchors| Some(Corridor::new(anchors, settings.tuning.strip_rows));
        halves.backward.corridor = corridor(mirrored.collect());
        halves.forward.corridor = corridor(anchors);
        let meeting = pass.meet(&mut halves, &round);
        meeting.map_or(bound, |meeting| meeting.distance())
    }

    /// The sizes with which `script` stays under the memory ceiling, if there are any.
    pub(crate) fn sizes_for_script(&self) -> Option<ScriptSizes> {
        self.sizes.for_script()
    }

    pub(crate) fn script(
        &self,
        masks: &mut PassMasks,
        sizes: ScriptSizes,
    ) -> Option<Vec<TokenEdit>> {
        let Sizes {
            problem, settings, ..
        } = self.sizes;
        let (meeting, halves) = self.run(masks, Purpose::Script(sizes))?;
        let Halves {
            mut forward,
            mut backward,
        } = halves;
        let pass_bytes = forward.stored_bytes() + backward.stored_bytes();
        let traced_rows = backward
            .rows
            .len()
            .min(meeting.backward.value * TRACED_ROWS_PER_EDIT);
        let is_threaded = settings.is_worth_a_thread(traced_rows as u64 * TRACE_CELLS_PER_ROW);
        let (head, tail) = parallel::join(
            is_threaded,
            || trace(&mut forward, meeting.forward, self.relation, settings),
            || trace(&mut backward, meeting.backward, self.relation, settings),
        );
        settings.note(|meter| {
            meter.add_chains(head.cells, tail.cells, is_threaded);
            meter.note_stored(pass_bytes + head.peak_bytes + tail.peak_bytes);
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

    /// Runs the whole pass. Gives `None` if no path stays within the bound.
    fn run<'m>(
        &self,
        masks: &'m mut PassMasks,
        purpose: Purpose,
    ) -> Option<(Meeting, Halves<'m, S>)>
    where
        'a: 'm,
    {
        let Sizes {
            bound, settings, ..
        } = self.sizes;
        let (round, mut halves) = self.start(masks, purpose);
        settings.note(|meter| meter.note_band(bound + 1));
        let meeting = self.meet(&mut halves, &round)?;
        if meeting.distance() > bound {
            return None;
        }
        settings.note(|meter| meter.note_route(Route::Band));
        Some((meeting, halves))
    }

    /// Sets both halves at their corners.
    fn start<'m>(&self, masks: &'m mut PassMasks, purpose: Purpose) -> (Round<'a>, Halves<'m, S>)
    where
        'a: 'm,
    {
        let Sizes {
            problem,
            bound,
            settings,
            ..
        } = self.sizes;
        let (strip_rows, kept_blocks) = match purpose {
            Purpose::Script(sizes) => (sizes.strip_rows, sizes.kept_blocks),
            Purpose::Distance | Purpose::Split => (self.sizes.strip_rows(), 0),
        };
        debug_assert!(strip_rows > 0 && strip_rows.is_multiple_of(WORD_BITS));
        let middle_row = self.sizes.middle_row(strip_rows, purpose);
        let margin = if settings.metric.transposes() {
            SWAP_MARGIN
        } else {
            0
        };
        let strips_per_wave = self.sizes.strips_per_wave(strip_rows);
        let strips_per_round = self.sizes.strips_per_round(strip_rows, middle_row);
        let round = Round {
            settings,
            relation: self.relation,
            bound: bound as i64 + margin,
            end_diagonal: problem.end().diagonal(),
            strip_rows,
            strips_per_wave,
            waves: strips_per_round.div_ceil(strips_per_wave),
            keeps_edges: matches!(purpose, Purpose::Script(_)),
            kept_blocks,
        };

        let Problem { old, new, .. } = problem;
        let (upper_rows, lower_rows) = old.split_at(middle_row);
        // Reversing takes a copy, so the backward half gets only the columns that it can reach.
        let reach = match lower_rows.len() {
            0 => 0,
            rows => rows + bound + OVERSHOOT_COLUMNS,
        };
        let last_columns = &new[new.len().saturating_sub(reach)..];
        let reversed = |symbols: &[S]| Cow::Owned(symbols.iter().rev().copied().collect());
        let (upper_masks, lower_masks) = masks.for_halves(strips_per_wave);
        let outlook = |direction| Outlook::new(self.guide, direction, problem.end());
        let halves = Halves {
            forward: Half::new(
                upper_rows.into(),
                new.into(),
                upper_masks,
                outlook(Direction::Forward),
                &round,
            ),
            backward: Half::new(
                reversed(lower_rows),
                reversed(last_columns),
                lower_masks,
                outlook(Direction::Backward),
                &round,
            ),
        };
        (round, halves)
    }

    /// Runs rounds until the halves meet.
    fn meet(&self, halves: &mut Halves<S>, round: &Round) -> Option<Meeting> {
        while halves.forward.rows_left() > 0 || halves.backward.rows_left() > 0 {
            self.run_round(halves, round)?;
        }
        let columns = self.sizes.problem.new.len();
        Meeting::cheapest(halves.forward.edge(), halves.backward.edge(), columns)
    }

    /// Each half works against the front that the other had when the round began, so the result is
    /// the same whether they run at once or in turn.
    fn run_round(&self, Halves { forward, backward }: &mut Halves<S>, round: &Round) -> Option<()> {
        let upper = forward.front();
        let lower = backward.front();
        let is_threaded = backward.rows_left() > 0 && self.sizes.is_threaded(round.strip_rows);
        let (down, up) = parallel::join(
            is_threaded,
            || forward.advance(&lower, round),
            || backward.advance(&upper, round),
        );
        let chains = (down.unwrap_or(0), up.unwrap_or(0));
        round
            .settings
            .note(|meter| meter.add_chains(chains.0, chains.1, is_threaded));
        down.and(up).map(drop)
    }
}
