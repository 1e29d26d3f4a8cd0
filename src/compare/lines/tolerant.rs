//! Aligns lines with many edits under a tolerance. Only one of each distinct line is read for its
//! numbers.

use std::hash::BuildHasher;
use std::ops::Range;

use foldhash::quality::FixedState;

use super::matcher::LineMatcher;
use super::matcher::LineSettings;
use crate::align::{Script, Settings, related};
use crate::compare::symbols::{Interned, TextScript};
use crate::compare::tolerant::{self, Alphabet, Points, PointsBuilder};
use crate::diff::Deviation;
use crate::model::{By, Error, Sides};
use crate::token::Tokens;
use crate::token::ignore::number::Tolerance;

/// This guess at the length of a line converts the size of a chunk from bytes to lines.
const BYTES_PER_LINE: usize = 32;

pub(super) struct TolerantLines<'a> {
    settings: LineSettings<'a>,
    lines: Sides<Tokens<'a>>,
    alphabet: Alphabet,
    points: Points,
}

impl<'a> TolerantLines<'a> {
    pub(super) fn new(
        settings: LineSettings<'a>,
        texts: Sides<&'a [u8]>,
        tolerance: Tolerance,
    ) -> Result<Self, Error> {
        let Interned {
            tokens: lines,
            symbols,
        } = Interned::verbatim(settings.options, texts, By::Line)?;
        let alphabet = Alphabet::completing(symbols, |line| lines.new.get(line));
        let read = |symbols: Range<usize>, numbers: &mut PointsBuilder| {
            let mut keys = settings.key_maker();
            for (side, line) in symbols.map(|symbol| alphabet.example(symbol)) {
                keys.read(lines[side].get(line));
                let shape = FixedState::default().hash_one(keys.key());
                numbers.push_all(shape, keys.numbers(), tolerance);
            }
        };
        let share = settings.tuning.chunk_bytes.div_ceil(BYTES_PER_LINE);
        let threads = settings.threads_for(texts);
        let numbers = PointsBuilder::read_in_shares(alphabet.len(), share, threads, read);
        Ok(Self {
            settings,
            lines,
            alphabet,
            points: Points::new(numbers),
        })
    }

    /// Finds a script whose edits have yet to slide. Its deviation covers only the lines that it
    /// keeps.
    pub(super) fn script(&self) -> TextScript {
        let script = self.script_within(usize::MAX, &self.settings.options.engine);
        let script = script.expect("there is no limit");
        TextScript {
            deviation: self.largest_deviation(&script),
            ..TextScript::new(script, |side, lines| self.lines[side].span(lines))
        }
    }

    pub(super) fn distance(&self, limit: usize) -> Option<usize> {
        let engine = self.settings.options.engine.for_distance();
        let script = self.script_within(limit, &engine)?;
        Some(related::cost(&script.edits, engine.metric))
    }

    fn script_within(&self, limit: usize, engine: &Settings) -> Option<Script> {
        let mut matcher = LineMatcher::new(self.settings);
        let mut is_equal = |pair| matcher.is_equal(self.lines_at(pair));
        tolerant::script_within(&self.alphabet, &self.points, &mut is_equal, limit, engine)
    }

    /// The points tell which of the kept pairs may have the largest deviation, so few are read.
    fn largest_deviation(&self, script: &Script) -> Option<Deviation> {
        let mut matcher = LineMatcher::new(self.settings);
        let mut largest: Option<Deviation> = None;
        for pair in related::kept_pairs(&script.edits, self.alphabet.lengths()) {
            let symbols = Sides::from_fn(|side| self.alphabet.symbols[side][pair[side]]);
            let may_be_largest =
                || largest.is_none_or(|so_far| self.points.most_apart(symbols) >= so_far.size);
            if symbols.old != symbols.new && may_be_largest() {
                let deviation = matcher.by_keys(self.lines_at(pair)).deviation;
                largest = Deviation::larger(largest, deviation.map(|at| at.after(pair.new)));
            }
        }
        largest
    }

    fn lines_at(&self, pair: Sides<usize>) -> Sides<&'a [u8]> {
        Sides::from_fn(|side| self.lines[side].get(pair[side]))
    }
}
