//! Slides runs of changes to where a reader would put them, at no change in cost.
//!
//! A run can move up when the token above it equals its last, and down when the token below equals its first.
//! It goes where it merges with its neighbours, else where it faces a change on the other side, else where
//! its two cuts read best.

mod readability;
mod ruler;

pub(crate) use ruler::{Lines, Ruler, Symbols};

use std::collections::VecDeque;

use super::{Edit, Op, Span};
use crate::{Metric, Options};

/// Only the lowest so many places of a free run are scored.
const MOST_PLACES: usize = 100;

/// The changed tokens of one side between two kept ones.
#[derive(Clone)]
struct Run {
    span: Span,
    /// How many kept tokens come before it, and how long they are.
    kept: (usize, usize),
}

/// Tidies edits whose `bytes` are positions of the rulers.
pub(crate) fn tidy<R: Ruler>(edits: Vec<Edit>, rulers: [R; 2], options: &Options) -> Vec<Edit> {
    // Taking a substitution or a swap apart would cost more, so those stay, and fence the others in.
    let stays = |edit: &Edit| options.engine.metric != Metric::Indel && matches!(edit.op, Op::Replace | Op::Transpose);
    let ends = [0, 1].map(|side| match options.gnu_horizon.zip(edits.last()) {
        Some((horizon, last)) => advance(&rulers[side], [&last.old, &last.new][side].bytes.end, horizon),
        None => rulers[side].end(),
    });
    let mut queue = Queue { waiting: edits.len(), edits: edits.into() };
    let mut floor = [(0, 0); 2];
    loop {
        let free = queue.edits.range(..queue.waiting).position(stays).unwrap_or(queue.waiting);
        let old = runs(queue.edits.range(..free).map(|edit| &edit.old), floor[0]);
        let new = runs(queue.edits.range(..free).map(|edit| &edit.new), floor[1]);
        let fence = queue.take_after(free);
        let ceiling = fence.as_ref().map_or(ends, |e| [e.old.bytes.start, e.new.bytes.start]);
        let slider = |side: usize| Slider { ruler: &rulers[side], room: floor[side].1..ceiling[side], options };
        let old = slider(0).slide(old, &new);
        let new = slider(1).slide(new, &old);
        pair_up([old, new], floor, &mut queue);
        let Some(fence) = fence else { return queue.edits.into() };
        floor = [&fence.old, &fence.new].map(|span| (span.tokens.end, span.bytes.end));
        queue.push(fence);
    }
}

/// The position `count` tokens after `from`, or the end.
fn advance(ruler: &impl Ruler, from: usize, count: usize) -> usize {
    let positions = std::iter::successors(Some(from), |&at| (at < ruler.end()).then(|| ruler.after(at)));
    positions.take(count.saturating_add(1)).last().unwrap_or(from)
}

/// The edits that wait, followed by those that are tidy. One buffer serves both, as a script can be large.
struct Queue {
    edits: VecDeque<Edit>,
    waiting: usize,
}

impl Queue {
    /// Drops the first `count` waiting edits, and takes the next if there is one.
    fn take_after(&mut self, count: usize) -> Option<Edit> {
        self.edits.drain(..count);
        let has_next = self.waiting > count;
        self.waiting -= count + usize::from(has_next);
        if has_next { self.edits.pop_front() } else { None }
    }

    fn push(&mut self, edit: Edit) {
        let has_tidy = self.edits.len() > self.waiting;
        let touches = |last: &Edit| {
            last.old.tokens.end == edit.old.tokens.start && last.op != Op::Transpose && edit.op != Op::Transpose
        };
        match self.edits.back_mut() {
            Some(last) if has_tidy && touches(last) => {
                (last.old, last.new) = (last.old.through(&edit.old), last.new.through(&edit.new));
                last.op = Op::of(last.old.tokens.len(), last.new.tokens.len());
            }
            _ => self.edits.push_back(edit),
        }
    }
}

fn runs<'a>(spans: impl Iterator<Item = &'a Span>, floor: (usize, usize)) -> Vec<Run> {
    let mut not_kept = floor;
    let run = |span: &Span| {
        let kept = (span.tokens.start - not_kept.0, span.bytes.start - not_kept.1);
        not_kept = (not_kept.0 + span.tokens.len(), not_kept.1 + span.bytes.len());
        Run { span: span.clone(), kept }
    };
    spans.filter(|span| !span.tokens.is_empty()).map(run).collect()
}

/// Makes edits again of the runs of both sides: those after the same kept tokens face each other.
fn pair_up(runs: [Vec<Run>; 2], mut not_kept: [(usize, usize); 2], edits: &mut Queue) {
    let mut runs = runs.map(|runs| runs.into_iter().peekable());
    while let Some(kept) = runs.iter_mut().filter_map(|runs| runs.peek().map(|run| run.kept)).min() {
        let [old, new] = [0, 1].map(|side| {
            let (token, byte) = (kept.0 + not_kept[side].0, kept.1 + not_kept[side].1);
            let empty = Span { tokens: token..token, bytes: byte..byte };
            let span = runs[side].next_if(|run| run.kept == kept).map_or(empty, |run| run.span);
            not_kept[side] = (span.tokens.end - kept.0, span.bytes.end - kept.1);
            span
        });
        edits.push(Edit { op: Op::of(old.tokens.len(), new.tokens.len()), old, new });
    }
}

struct Slider<'a, R> {
    ruler: &'a R,
    room: std::ops::Range<usize>,
    options: &'a Options,
}

impl<R: Ruler> Slider<'_, R> {
    fn slide(&self, mut runs: Vec<Run>, other_side: &[Run]) -> Vec<Run> {
        let faces = |run: &Run| other_side.binary_search_by_key(&run.kept, |other| other.kept).is_ok();
        // The runs before `done` are in place, and those from `next` on have yet to move.
        let (mut done, mut next) = (0, 0);
        while let Some(mut run) = runs.get(next).cloned() {
            next += 1;
            let (mut room_above, mut facing_above);
            loop {
                let length = run.span.tokens.len();
                loop {
                    if let Some(above) = runs[..done].last().filter(|above| above.kept == run.kept) {
                        (run.span, done) = (above.span.through(&run.span), done - 1);
                    }
                    if !self.up(&mut run) {
                        break;
                    }
                }
                (room_above, facing_above) = (0, None);
                loop {
                    if let Some(below) = runs.get(next).filter(|below| below.kept == run.kept) {
                        (run.span, next) = (run.span.through(&below.span), next + 1);
                    }
                    if !self.down(&mut run, |run| facing_above = Some(0).filter(|_| faces(run)).or(facing_above)) {
                        break;
                    }
                    (room_above, facing_above) = (room_above + 1, facing_above.map(|steps: usize| steps + 1));
                }
                if run.span.tokens.len() == length {
                    break;
                }
            }
            if room_above > 0 && !faces(&run) {
                for _ in 0..facing_above.unwrap_or_else(|| self.best_steps_up(&run, room_above)) {
                    self.up(&mut run);
                }
            }
            (runs[done], done) = (run, done + 1);
        }
        runs.truncate(done);
        runs
    }

    fn best_steps_up(&self, run: &Run, room_above: usize) -> usize {
        if self.options.gnu_horizon.is_some() || self.ruler.line(run.span.bytes.start).is_none() {
            return 0;
        }
        let mut run = run.clone();
        let mut best = (0, readability::score(self.ruler, &run.span.bytes));
        for steps in 1..=room_above.min(MOST_PLACES).min(run.span.tokens.len() + 1) {
            self.up(&mut run);
            let score = readability::score(self.ruler, &run.span.bytes);
            if score.beats(best.1) {
                best = (steps, score);
            }
        }
        best.0
    }

    fn up(&self, run: &mut Run) -> bool {
        let Span { tokens, bytes } = &run.span;
        if bytes.start == self.room.start {
            return false;
        }
        let (above, last) = (self.ruler.before(bytes.start), self.ruler.before(bytes.end));
        let moves = self.ruler.same(above..bytes.start, last..bytes.end);
        if moves {
            run.kept = (run.kept.0 - 1, run.kept.1 - (bytes.start - above));
            run.span = Span { tokens: tokens.start - 1..tokens.end - 1, bytes: above..last };
        }
        moves
    }

    /// Shows the run to `leaving` just before it moves.
    fn down(&self, run: &mut Run, leaving: impl FnOnce(&Run)) -> bool {
        let Span { tokens, bytes } = &run.span;
        if bytes.end == self.room.end {
            return false;
        }
        let (second, below) = (self.ruler.after(bytes.start), self.ruler.after(bytes.end));
        let moves = self.ruler.same(bytes.start..second, bytes.end..below);
        if moves {
            leaving(run);
            run.kept = (run.kept.0 + 1, run.kept.1 + (second - bytes.start));
            run.span = Span { tokens: tokens.start + 1..tokens.end + 1, bytes: second..below };
        }
        moves
    }
}
