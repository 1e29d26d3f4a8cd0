//! Slides changes to where a reader would put them, at no change in cost.
//!
//! A run of inserted or deleted tokens can move up by one if the token above it equals its last, and
//! down by one if the token below equals its first. These three scripts are equally short, and the
//! engine may give any of them:
//!
//! ```text
//!    a {           a {           a {
//! +  }             }             }
//! +             +
//! +  b {        +  b {        +  b {
//!    }          +  }          +  }
//!                             +
//!    c {           c {           c {
//! ```
//!
//! Each side slides on its own. A run goes where it merges with its neighbours, or else where it
//! faces a change on the other side, or else where it reads best. For lines, `score.rs` decides
//! that.
//!
//! Where a substitution or a swap costs less than its parts, it must stay whole. Such an edit is a
//! *fence*. The edits between two fences slide in the room from the one (their floor) to the other
//! (their ceiling).

mod ruler;
mod score;

pub(super) use ruler::{LineRuler, Ruler, SymbolRuler};

use std::collections::VecDeque;
use std::ops::Range;

use self::score::PlaceScore;
use crate::compare::offset::{Offset, edit_between};
use crate::compare::options::Options;
use crate::model::{By, Edit, Metric, Op, Side, Sides, Span};

/// Holds the rules by which the edits of one comparison slide.
pub(crate) struct Sliding {
    metric: Metric,
    placement: Placement,
    /// The last edit may sink by at most this many tokens.
    horizon: Option<usize>,
}

impl Sliding {
    pub(crate) fn new(options: &Options, by: By) -> Self {
        let placement = match options.gnu_horizon {
            Some(_) => Placement::Lowest,
            None => Placement::best_for(by),
        };
        Self {
            metric: options.engine.metric,
            placement,
            horizon: options.gnu_horizon,
        }
    }

    /// Slides `edits`, whose `bytes` are positions of the `rulers`.
    pub(crate) fn slide<R: Ruler>(&self, edits: Vec<Edit>, rulers: &Sides<R>) -> Vec<Edit> {
        let ends = Sides::from_fn(|side| match self.horizon.zip(edits.last()) {
            Some((horizon, last)) => rulers[side].advance(last.spans()[side].bytes.end, horizon),
            None => rulers[side].end(),
        });
        let mut queue = EditQueue::new(edits);
        let mut floor = Sides::both(Offset::ZERO);
        loop {
            // Each turn slides the edits up to the next fence, and then passes that fence on as it
            // is.
            let free = queue
                .waiting()
                .take_while(|edit| !self.is_fence(edit))
                .count();
            let runs = Sides::from_fn(|side| {
                let spans = queue.waiting().take(free).map(|edit| edit.spans()[side]);
                changed_runs(spans, floor[side])
            });
            queue.discard(free);
            let fence = queue.take();
            let ceiling = match &fence {
                Some(fence) => fence.spans().map(|span| span.bytes.start),
                None => ends,
            };
            let slider = |side: Side| Slider {
                ruler: &rulers[side],
                room: floor[side].bytes..ceiling[side],
                placement: self.placement,
            };
            // The new side slides second, so that it can face the old runs in their final places.
            let old = slider(Side::Old).slide(runs.old, &runs.new);
            let new = slider(Side::New).slide(runs.new, &old);
            pair_up(Sides::new(&old, &new), floor, |edit| queue.finish(edit));
            let Some(fence) = fence else {
                return queue.into_finished();
            };
            floor = fence.spans().map(Offset::end_of);
            queue.finish(fence);
        }
    }

    fn is_fence(&self, edit: &Edit) -> bool {
        self.metric.substitutes() && matches!(edit.op, Op::Replace | Op::Transpose)
    }
}

/// Holds the edits that wait, followed by those that are finished. One buffer serves both, because
/// a script can be large.
struct EditQueue {
    edits: VecDeque<Edit>,
    waiting: usize,
}

impl EditQueue {
    fn new(edits: Vec<Edit>) -> Self {
        Self {
            waiting: edits.len(),
            edits: edits.into(),
        }
    }

    fn waiting(&self) -> impl Iterator<Item = &Edit> {
        self.edits.range(..self.waiting)
    }

    /// Drops the first `count` waiting edits.
    fn discard(&mut self, count: usize) {
        debug_assert!(count <= self.waiting);
        self.edits.drain(..count);
        self.waiting -= count;
    }

    /// Takes the first waiting edit.
    fn take(&mut self) -> Option<Edit> {
        self.waiting = self.waiting.checked_sub(1)?;
        self.edits.pop_front()
    }

    /// Adds `edit` to the finished ones, as part of the last if the two touch and neither is a swap.
    fn finish(&mut self, edit: Edit) {
        let has_finished = self.edits.len() > self.waiting;
        let joins = |last: &Edit| {
            last.old.tokens.end == edit.old.tokens.start
                && last.op != Op::Transpose
                && edit.op != Op::Transpose
        };
        match self.edits.back_mut() {
            Some(last) if has_finished && joins(last) => {
                *last = Edit::spanning(&[last.clone(), edit]);
            }
            _ => self.edits.push_back(edit),
        }
    }

    fn into_finished(self) -> Vec<Edit> {
        debug_assert_eq!(self.waiting, 0);
        self.edits.into()
    }
}

/// A run holds the changed tokens of one side between two kept ones.
///
/// Both sides keep the same tokens in the same order. So the number of kept tokens before a run
/// names its place on either side, and two runs with the same number face each other:
///
/// ```text
/// old    a [X] b     c [Y]      X is after 1 kept token, and Y after 3
/// new    a     b [Z] c [W]      Z is after 2, and W after 3: W faces Y
/// ```
#[derive(Clone, Copy)]
struct ChangedRun {
    start: Offset,
    end: Offset,
    /// This is the length of the kept tokens between the floor and the run.
    kept: Offset,
}

impl ChangedRun {
    #[inline]
    fn bytes(&self) -> Range<usize> {
        self.start.bytes..self.end.bytes
    }

    #[inline]
    fn rise(&mut self, by: Offset) {
        self.start = self.start - by;
        self.end = self.end - by;
        self.kept = self.kept - by;
    }

    #[inline]
    fn sink(&mut self, by: Offset) {
        self.start = self.start + by;
        self.end = self.end + by;
        self.kept = self.kept + by;
    }
}

/// Returns the runs of one side, from its `spans` of the edits that follow `floor`.
fn changed_runs<'a>(spans: impl Iterator<Item = &'a Span>, floor: Offset) -> Vec<ChangedRun> {
    let mut runs = Vec::new();
    let mut not_kept = floor;
    for span in spans.filter(|span| !span.tokens.is_empty()) {
        let start = Offset::start_of(span);
        let end = Offset::end_of(span);
        let kept = start - not_kept;
        runs.push(ChangedRun { start, end, kept });
        not_kept = end - kept;
    }
    runs
}

/// Makes edits of the runs that follow `floor`, and gives them to `emit` in order.
fn pair_up(mut runs: Sides<&[ChangedRun]>, floor: Sides<Offset>, mut emit: impl FnMut(Edit)) {
    let mut not_kept = floor;
    while let Some(kept) = runs.into_iter().filter_map(next_place).min() {
        let from = not_kept.map(|not_kept| not_kept + kept);
        let mut to = from;
        for side in Side::BOTH {
            if let Some((run, rest)) = runs[side].split_first()
                && run.kept == kept
            {
                to[side] = run.end;
                runs[side] = rest;
            }
        }
        not_kept = to.map(|end| end - kept);
        emit(edit_between(from, to));
    }
}

#[inline]
fn next_place(runs: &[ChangedRun]) -> Option<Offset> {
    runs.first().map(|run| run.kept)
}

/// Slides the runs of one side, from the top down.
///
/// A run rises as far as it can, then sinks as far as it can, and takes in any run that it touches
/// on the way. A longer run may have more room, so this is repeated until it meets no other. It
/// then lies at its lowest place and knows how far it can rise, and its final place is picked from
/// those.
struct Slider<'a, R> {
    ruler: &'a R,
    /// No run may leave these positions.
    room: Range<usize>,
    placement: Placement,
}

impl<R: Ruler> Slider<'_, R> {
    fn slide(&self, mut runs: Vec<ChangedRun>, other_side: &[ChangedRun]) -> Vec<ChangedRun> {
        // The runs before `placed` are in place, and those from `next` on have yet to move.
        let mut placed = 0;
        let mut next = 0;
        while let Some(mut run) = runs.get(next).copied() {
            next += 1;
            let headroom = loop {
                placed -= self.rise(&mut run, &runs[..placed]);
                let highest = run.start;
                let merged = self.sink(&mut run, &runs[next..]);
                if merged == 0 {
                    break run.start.tokens - highest.tokens;
                }
                next += merged;
            };
            if headroom > 0 {
                let rise = rise_to_face(&run, headroom, other_side)
                    .unwrap_or_else(|| self.placement.best_rise(self.ruler, &run, headroom));
                run.rise(rise);
            }
            runs[placed] = run;
            placed += 1;
        }
        runs.truncate(placed);
        runs
    }

    /// Moves `run` to its highest place, and says how many of the runs `above` it took in.
    #[inline]
    fn rise(&self, run: &mut ChangedRun, above: &[ChangedRun]) -> usize {
        for (merged, neighbour) in above.iter().rev().enumerate() {
            run.rise(self.ruler.room_above(run.bytes(), neighbour.end.bytes));
            if run.kept != neighbour.kept {
                return merged;
            }
            run.start = neighbour.start;
        }
        run.rise(self.ruler.room_above(run.bytes(), self.room.start));
        above.len()
    }

    /// Moves `run` to its lowest place, and says how many of the runs `below` it took in.
    #[inline]
    fn sink(&self, run: &mut ChangedRun, below: &[ChangedRun]) -> usize {
        for (merged, neighbour) in below.iter().enumerate() {
            run.sink(self.ruler.room_below(run.bytes(), neighbour.start.bytes));
            if run.kept != neighbour.kept {
                return merged;
            }
            run.end = neighbour.end;
        }
        run.sink(self.ruler.room_below(run.bytes(), self.room.end));
        below.len()
    }
}

/// Returns the least rise, of at most `headroom` tokens, after which `run` faces a change on the
/// other side.
fn rise_to_face(run: &ChangedRun, headroom: usize, other_side: &[ChangedRun]) -> Option<Offset> {
    let not_below = other_side.partition_point(|other| other.kept <= run.kept);
    let nearest = other_side[..not_below].last()?;
    let rise = run.kept - nearest.kept;
    (rise.tokens <= headroom).then_some(rise)
}

/// Only this many of a run's lowest places are tried, which bounds the work in repetitive text.
const MOST_PLACES: usize = 100;

/// Chooses the place of a run that could stand in several, and faces no other change in any.
#[derive(Clone, Copy)]
enum Placement {
    Lowest,
    /// The run takes the lowest place at which it is whole lines, which read better than the end of
    /// one line and the start of the next.
    WholeLines,
    /// The run takes the place at which the lines around its cuts best suggest a break.
    BestScore,
}

impl Placement {
    fn best_for(by: By) -> Self {
        match by {
            By::Line => Self::BestScore,
            By::Word => Self::WholeLines,
            By::Grapheme | By::Byte => Self::Lowest,
        }
    }

    /// Returns how far `run` should rise from its lowest place, given `headroom` tokens to rise by.
    fn best_rise(self, ruler: &impl Ruler, run: &ChangedRun, headroom: usize) -> Offset {
        let mut position = run.start.bytes;
        let has_text = ruler.step_down(&mut position).is_some();
        // Once a run has risen by more than its own length, its places repeat.
        let period = (run.end - run.start).tokens;
        let most = headroom.min(MOST_PLACES).min(period + 1);
        match self {
            Self::WholeLines if has_text => rise_to_whole_lines(ruler, run, most),
            Self::BestScore if has_text => rise_to_best_score(ruler, run, most),
            Self::Lowest | Self::WholeLines | Self::BestScore => Offset::ZERO,
        }
    }
}

/// Returns `run` at its present place, and then at each of the `most` places above it.
fn places(ruler: &impl Ruler, run: &ChangedRun, most: usize) -> impl Iterator<Item = ChangedRun> {
    let highest = run.start.tokens - most;
    std::iter::successors(Some(*run), move |&(mut place)| {
        if place.start.tokens == highest {
            return None;
        }
        let bytes = place.start.bytes - ruler.before(place.start.bytes);
        place.rise(Offset::of_token(bytes));
        Some(place)
    })
}

fn rise_to_whole_lines(ruler: &impl Ruler, run: &ChangedRun, most: usize) -> Offset {
    let starts_line = |mut position: usize| {
        let ends_line = |token: &[u8]| token.ends_with(b"\n");
        position == 0 || ruler.step_up(&mut position).is_some_and(ends_line)
    };
    places(ruler, run, most)
        .find(|place| starts_line(place.start.bytes) && starts_line(place.end.bytes))
        .map_or(Offset::ZERO, |place| run.start - place.start)
}

fn rise_to_best_score(ruler: &impl Ruler, run: &ChangedRun, most: usize) -> Offset {
    let mut best_rise = Offset::ZERO;
    let mut best_score = PlaceScore::of(ruler, run.bytes());
    for place in places(ruler, run, most).skip(1) {
        let score = PlaceScore::of(ruler, place.bytes());
        if score.beats(best_score) {
            best_rise = run.start - place.start;
            best_score = score;
        }
    }
    best_rise
}
