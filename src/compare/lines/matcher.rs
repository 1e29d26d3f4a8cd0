//! Says which lines are equal: by their bytes where those agree, and otherwise by their keys.

use super::rules::Rules;
use crate::compare::offset::Offset;
use crate::diff::Deviation;
use crate::model::{Sides, common_prefix};
use crate::parallel;
use crate::token::ignore::KeyMaker;
use crate::token::ignore::number::Number;
use crate::token::lines;

/// What the threads check past the end of a run is wasted. So all of them together look ahead by
/// only one part in so many of the run so far.
const LOOKAHEAD_PARTS: usize = 4;

/// The equal lines that two texts start with.
#[derive(Clone, Copy, Default)]
pub(super) struct EqualRun {
    pub(super) length: Sides<Offset>,
    /// The bytes of both sides whose keys were worked out, those of the first unequal lines included.
    pub(super) keyed_bytes: usize,
    /// Its line counts from the start of the run.
    pub(super) deviation: Option<Deviation>,
    /// Whether unequal lines or the end of a text follow. If not, the run was only cut short.
    is_over: bool,
}

impl EqualRun {
    fn append(&mut self, next: Self) {
        let deviation = next.deviation.map(|at| at.after(self.length.new.tokens));
        self.deviation = Deviation::larger(self.deviation, deviation);
        self.length = self
            .length
            .zip(next.length)
            .map(|(so_far, more)| so_far + more);
        self.keyed_bytes += next.keyed_bytes;
    }

    fn rest_of<'a>(&self, texts: Sides<&'a [u8]>) -> Sides<&'a [u8]> {
        Sides::from_fn(|side| &texts[side][self.length[side].bytes..])
    }

    pub(super) fn covers(&self, texts: Sides<&[u8]>) -> bool {
        self.rest_of(texts).all(|rest| rest.is_empty())
    }
}

/// How two lines compare.
pub(super) struct Pairing {
    pub(super) is_equal: bool,
    /// The largest difference between their numbers, if they have one shape. Its line is 1.
    pub(super) deviation: Option<Deviation>,
}

pub(super) struct Matcher<'o> {
    rules: Rules<'o>,
    /// None if nothing is ignored.
    keys: Option<Sides<KeyMaker<'o>>>,
    /// Whether numbers must be identical, whatever the tolerance.
    is_strict: bool,
}

impl<'o> Matcher<'o> {
    pub(super) fn new(rules: Rules<'o>) -> Self {
        let keys = (!rules.is_exact()).then(|| Sides::from_fn(|_| rules.key_maker()));
        Self {
            rules,
            keys,
            is_strict: false,
        }
    }

    /// An edit may slide only over a line that can stand in for its own. One that is merely within
    /// the tolerance of that line need not be within the tolerance of its partner.
    pub(super) fn for_sliding(rules: Rules<'o>) -> Self {
        Self {
            is_strict: true,
            ..Self::new(rules)
        }
    }

    #[inline]
    pub(super) fn is_equal(&mut self, lines: Sides<&[u8]>) -> bool {
        lines.old == lines.new || self.by_keys(lines).is_equal
    }

    /// Compares two lines whose bytes differ.
    pub(super) fn by_keys(&mut self, lines: Sides<&[u8]>) -> Pairing {
        let mut pairing = Pairing {
            is_equal: false,
            deviation: None,
        };
        let Some(Sides { old, new }) = &mut self.keys else {
            return pairing;
        };
        old.read(lines.old);
        new.read(lines.new);
        pairing.is_equal = old.key() == new.key();
        if self.is_strict {
            pairing.is_equal &= Number::are_interchangeable(old.numbers(), new.numbers());
        } else if let Some(tolerance) = self.rules.tolerance()
            && pairing.is_equal
        {
            for (&old, &new) in old.numbers().iter().zip(new.numbers()) {
                let size = old.deviation(new);
                let deviation = (size > 0.0).then_some(Deviation { size, line: 1 });
                pairing.deviation = Deviation::larger(pairing.deviation, deviation);
                pairing.is_equal &= tolerance.accepts(old, new);
            }
        }
        pairing
    }

    /// The equal run that `texts` start with, on this thread alone.
    pub(super) fn equal_run(&mut self, texts: Sides<&[u8]>) -> EqualRun {
        self.equal_run_within(texts, usize::MAX)
    }

    /// The same run. Where it needs many keys, as in logs with a time on each line, the other
    /// threads check the lines ahead.
    pub(super) fn equal_run_with_help(&mut self, texts: Sides<&[u8]>) -> EqualRun {
        let mut run = EqualRun::default();
        loop {
            let next =
                self.equal_run_within(run.rest_of(texts), self.rules.tuning.keys_before_help);
            run.append(next);
            if next.is_over {
                return run;
            }
            let rules = self.rules;
            let threads = parallel::thread_count(rules.threads_for(texts));
            if threads == 1 {
                continue;
            }
            let share = run.length.old.bytes / LOOKAHEAD_PARTS / threads;
            let chunk_bytes = share.max(next.length.old.bytes);
            let chunk_bytes = chunk_bytes.min(rules.tuning.chunk_bytes);
            let chunks = facing_chunks(run.rest_of(texts), threads, chunk_bytes);
            let parts = parallel::map(&chunks, threads, |&chunk| Self::new(rules).equal_run(chunk));
            for (part, chunk) in parts.into_iter().zip(chunks) {
                run.append(part);
                if !part.covers(chunk) {
                    return run;
                }
            }
        }
    }

    /// Stops early once `most_keys` pairs of lines were equal only by their keys.
    #[inline]
    fn equal_run_within(&mut self, texts: Sides<&[u8]>, most_keys: usize) -> EqualRun {
        let mut run = EqualRun::default();
        for _ in 0..most_keys {
            let rest = run.rest_of(texts);
            let equal_bytes = common_prefix(rest.old, rest.new);
            let whole_lines = lines::whole_within(rest.old, rest.new, equal_bytes);
            if whole_lines > 0 {
                let length = Offset::in_lines(&rest.old[..whole_lines]);
                run.length = run.length.map(|so_far| so_far + length);
            }
            if !self.add_by_keys(&mut run, rest.map(|text| &text[whole_lines..])) {
                run.is_over = true;
                break;
            }
        }
        run
    }

    /// Adds the first lines of `rest`, whose bytes differ, to `run` if they are equal all the same.
    #[inline]
    fn add_by_keys(&mut self, run: &mut EqualRun, rest: Sides<&[u8]>) -> bool {
        if self.keys.is_none() || rest.any(|text| text.is_empty()) {
            return false;
        }
        let pair = rest.map(|text| &text[..lines::end_after(text, 0)]);
        run.keyed_bytes += pair.old.len() + pair.new.len();
        let pairing = self.by_keys(pair);
        if pairing.is_equal {
            run.append(EqualRun {
                length: pair.map(|line| Offset::of_token(line.len())),
                deviation: pairing.deviation,
                ..EqualRun::default()
            });
        }
        pairing.is_equal
    }
}

/// The first `count` chunks of the old text, each with as many lines of the new one if it has them.
fn facing_chunks(mut texts: Sides<&[u8]>, count: usize, bytes: usize) -> Vec<Sides<&[u8]>> {
    let mut chunks = Vec::new();
    while chunks.len() < count && !texts.old.is_empty() {
        let old = &texts.old[lines::chunk_at(texts.old, 0, bytes)];
        let new = &texts.new[..lines::end_of_first(texts.new, lines::count(old))];
        chunks.push(Sides::new(old, new));
        texts = Sides::new(&texts.old[old.len()..], &texts.new[new.len()..]);
    }
    chunks
}
