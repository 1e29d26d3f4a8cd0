//! Says which lines are equal: by their bytes where those agree, and otherwise by their keys.
//!
//! [`LineSettings`] holds what that depends on, and the sizes of the pieces of work.

use crate::compare::offset::Offset;
use crate::compare::options::Options;
use crate::diff::Deviation;
use crate::model::{Sides, common_prefix};
use crate::parallel;
use crate::token::ignore::KeyMaker;
use crate::token::ignore::number::{Number, Tolerance};
use crate::token::wildcards::{self, Template};
use crate::token::{Unit, lines};

/// The caller's options for a comparison by line, with the unit and the tuning.
#[derive(Clone, Copy)]
pub(crate) struct LineSettings<'o> {
    pub(super) options: &'o Options,
    pub(super) unit: Unit,
    pub(super) tuning: LineTuning,
}

/// Block sizes and thresholds. They change the speed and never the distance; tests shrink them to
/// reach every path.
#[derive(Clone, Copy, Debug)]
pub(super) struct LineTuning {
    /// A thread takes this much text at a time, which stays in the cache from one pass to the next.
    pub(super) chunk_bytes: usize,
    /// This much of the new text is looked up to find the matching place in the old text.
    pub(super) probe_bytes: usize,
    /// With less text than this in all, other threads cost more than they save. Without them, two
    /// close releases of SQLite take 1.27 times as long.
    pub(super) least_threaded_bytes: usize,
    /// Once an equal run has needed this many keys, other threads help to follow it.
    pub(super) keys_before_help: usize,
    /// This many of the equal lines at each end are split too, for the edits to slide over.
    pub(super) margin_lines: usize,
    pub(super) uses_grid: bool,
    /// The bits of a fingerprint that count. Tests keep only a few, to make lines collide.
    pub(super) fingerprint_mask: u64,
}

impl<'o> LineSettings<'o> {
    pub(crate) fn new(options: &'o Options, unit: Unit) -> Self {
        debug_assert!(matches!(unit, Unit::Line | Unit::LineOf(_)));
        let tuning = LineTuning {
            chunk_bytes: 128 << 10,
            probe_bytes: 256,
            least_threaded_bytes: 2 << 20,
            keys_before_help: 128,
            // A run rises by at most 100 lines to where it reads best, which is judged by 40 more.
            margin_lines: 140,
            uses_grid: true,
            fingerprint_mask: u64::MAX,
        };
        Self {
            options,
            unit,
            tuning,
        }
    }

    /// Whether lines are equal only when their bytes are.
    pub(super) fn is_exact(&self) -> bool {
        self.options.ignore.is_nothing()
    }

    pub(super) fn tolerance(&self) -> Option<Tolerance> {
        self.options.ignore.tolerance
    }

    pub(super) fn has_wildcards(&self, old: &[u8]) -> bool {
        self.options.ignore.wildcards && wildcards::are_in(old)
    }

    pub(super) fn key_maker(&self) -> KeyMaker<'o> {
        KeyMaker::new(&self.options.ignore, self.unit)
    }

    /// Gives the most threads for a pass over `texts`, where 0 stands for one per core.
    pub(super) fn threads_for(&self, texts: Sides<&[u8]>) -> usize {
        if texts.old.len() + texts.new.len() < self.tuning.least_threaded_bytes {
            1
        } else {
            self.options.engine.threads
        }
    }
}

/// What the threads check past the end of a run is wasted. So all of them together look ahead by
/// only the length of the run so far divided by this.
const LOOKAHEAD_DIVISOR: usize = 4;

/// The equal lines that two texts start with.
#[derive(Clone, Copy, Default)]
pub(super) struct EqualRun {
    pub(super) length: Sides<Offset>,
    /// The bytes of both sides whose keys were worked out, those of the first unequal lines included.
    pub(super) keyed_bytes: usize,
    /// The largest deviation in the run. Its line is counted from the start of the run.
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
pub(super) struct LineEquality {
    pub(super) is_equal: bool,
    /// The largest difference between the numbers of the two lines, if they have one shape. Its
    /// line is 1.
    pub(super) deviation: Option<Deviation>,
}

pub(crate) struct LineMatcher<'o> {
    settings: LineSettings<'o>,
    /// A maker of keys for each side, unless nothing is ignored.
    keys: Option<Sides<KeyMaker<'o>>>,
    /// Whether numbers must be identical, whatever the tolerance.
    is_strict: bool,
}

impl<'o> LineMatcher<'o> {
    pub(crate) fn new(settings: LineSettings<'o>) -> Self {
        let keys = (!settings.is_exact()).then(|| Sides::from_fn(|_| settings.key_maker()));
        Self {
            settings,
            keys,
            is_strict: false,
        }
    }

    /// Makes a matcher that ignores the tolerance. An edit may slide only over a line that can
    /// stand in for its own, and one that is merely within the tolerance of that line need not be
    /// within the tolerance of its partner. A wildcard sees more than a key has, so with wildcards only
    /// equal bytes will do.
    pub(super) fn for_sliding(settings: LineSettings<'o>) -> Self {
        let keys = Self::new(settings).keys;
        Self {
            settings,
            keys: keys.filter(|_| !settings.options.ignore.wildcards),
            is_strict: true,
        }
    }

    #[inline]
    pub(crate) fn is_equal(&mut self, lines: Sides<&[u8]>) -> bool {
        lines.old == lines.new || self.by_keys(lines).is_equal
    }

    /// Compares two lines whose bytes differ.
    pub(super) fn by_keys(&mut self, lines: Sides<&[u8]>) -> LineEquality {
        let mut equality = LineEquality {
            is_equal: false,
            deviation: None,
        };
        let Some(Sides { old, new }) = &mut self.keys else {
            return equality;
        };
        if let Some(template) = Template::new(lines.old, &self.settings.options.ignore) {
            equality.is_equal = template.matches(lines.new);
            return equality;
        }
        old.read(lines.old);
        new.read(lines.new);
        equality.is_equal = old.key() == new.key();
        if self.is_strict {
            equality.is_equal &= Number::are_interchangeable(old.numbers(), new.numbers());
        } else if let Some(tolerance) = self.settings.tolerance()
            && equality.is_equal
        {
            for (&old, &new) in old.numbers().iter().zip(new.numbers()) {
                let size = old.deviation(new);
                let deviation = (size > 0.0).then_some(Deviation { size, line: 1 });
                equality.deviation = Deviation::larger(equality.deviation, deviation);
                equality.is_equal &= tolerance.accepts(old, new);
            }
        }
        equality
    }

    /// Finds the equal run that `texts` start with, on this thread alone.
    pub(super) fn equal_run(&mut self, texts: Sides<&[u8]>) -> EqualRun {
        self.equal_run_within(texts, usize::MAX)
    }

    /// Finds the same run as `equal_run`. Where that needs many keys, the other threads check the
    /// lines ahead. Without their help, a reindented source file takes 1.16 times as long under
    /// `-w`.
    pub(super) fn equal_run_with_help(&mut self, texts: Sides<&[u8]>) -> EqualRun {
        let mut run = EqualRun::default();
        loop {
            let next =
                self.equal_run_within(run.rest_of(texts), self.settings.tuning.keys_before_help);
            run.append(next);
            if next.is_over {
                return run;
            }
            let settings = self.settings;
            let threads = parallel::thread_count(settings.threads_for(texts));
            if threads == 1 {
                continue;
            }
            // The threads take the lines ahead to face each other one for one. That holds up to the
            // first chunk with a difference, where the run ends.
            let share = run.length.old.bytes / LOOKAHEAD_DIVISOR / threads;
            let chunk_bytes = share.max(next.length.old.bytes);
            let chunk_bytes = chunk_bytes.min(settings.tuning.chunk_bytes);
            let chunks = facing_chunks(run.rest_of(texts), threads, chunk_bytes);
            let parts = parallel::map(&chunks, threads, |&chunk| {
                Self::new(settings).equal_run(chunk)
            });
            for (part, chunk) in parts.into_iter().zip(chunks) {
                run.append(part);
                if !part.covers(chunk) {
                    return run;
                }
            }
        }
    }

    /// Finds the equal run that `texts` start with, but stops early once `most_keys` pairs of lines
    /// were equal only by their keys.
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
        let equality = self.by_keys(pair);
        if equality.is_equal {
            run.append(EqualRun {
                length: pair.map(|line| Offset::of_token(line.len())),
                deviation: equality.deviation,
                ..EqualRun::default()
            });
        }
        equality.is_equal
    }
}

/// Cuts `count` chunks of about `bytes` bytes from the start of the old text, and pairs each with
/// as many lines of the new text, as far as that has them.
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
