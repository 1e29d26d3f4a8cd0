//! Aligns lines with many edits under a tolerance. Only one of each distinct line is read for its
//! numbers.

use std::hash::BuildHasher;
use std::ops::Range;

use foldhash::quality::FixedState;

use super::matcher::{LineMatcher, LineSettings};
use super::related::RelatedLines;
use crate::align::{Script, Settings};
use crate::compare::symbols::Interned;
use crate::compare::tolerant::{self, Alphabet, Points, PointsBuilder};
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
}

impl RelatedLines for TolerantLines<'_> {
    fn settings(&self) -> LineSettings<'_> {
        self.settings
    }

    fn lines(&self) -> &Sides<Tokens<'_>> {
        &self.lines
    }

    fn script_within(&self, limit: usize, engine: &Settings) -> Option<Script> {
        let mut matcher = LineMatcher::new(self.settings);
        let mut is_equal = |pair: Sides<usize>| {
            matcher.is_equal(Sides::from_fn(|side| self.lines[side].get(pair[side])))
        };
        tolerant::script_within(&self.alphabet, &self.points, &mut is_equal, limit, engine)
    }

    fn most_apart(&self, pair: Sides<usize>) -> f64 {
        if self.alphabet.is_identical(pair) {
            return 0.0;
        }
        let symbols = Sides::from_fn(|side| self.alphabet.symbols[side][pair[side]]);
        self.points.most_apart(symbols)
    }
}
