//! Tells for any old line and any new line whether they match, wildcards included.
//!
//! The other routes for lines only ever compare neighbours along a diagonal, or give equal lines one
//! symbol. A table of costs needs to ask about any pair, and no symbols can say what a wildcard
//! matches.

use foldhash::HashMap;

use super::matcher::LineSettings;
use super::related::RelatedLines;
use crate::align::{Problem, Relation, Script, Settings, related};
use crate::compare::symbols::keyed;
use crate::model::{By, Error, Side, Sides};
use crate::token::Tokens;
use crate::token::ignore::Keys;
use crate::token::wildcards::{self, Template};

const WORD_BITS: usize = u64::BITS as usize;

enum OldLine<'a> {
    Literal,
    Template(Box<Template<'a>>),
    /// A gap matches no line. What it takes is up to the caller.
    Gap,
}

pub(crate) struct LinePairs<'a> {
    settings: LineSettings<'a>,
    pub(crate) lines: Sides<Tokens<'a>>,
    /// There are no keys if each line is its own.
    keys: Option<Sides<Keys>>,
    old_lines: Vec<OldLine<'a>>,
}

impl<'a> LinePairs<'a> {
    /// The `texts` must be without a last line of ignored escape sequences.
    pub(crate) fn new(settings: LineSettings<'a>, texts: Sides<&'a [u8]>) -> Result<Self, Error> {
        let LineSettings { options, unit, .. } = settings;
        let ignore = &options.ignore;
        let (lines, keys) = if ignore.keeps_every_byte() {
            let split = |text| Tokens::new(text, By::Line, options.engine.backend);
            (texts.map(split).transpose()?, None)
        } else {
            let Sides { old, new } = keyed(options, texts, unit)?;
            let keys = Sides::new(old.keys, new.keys);
            (Sides::new(old.tokens, new.tokens), Some(keys))
        };
        let kind = |line: &'a [u8]| match Template::new(line, ignore) {
            Some(template) => OldLine::Template(Box::new(template)),
            None if ignore.wildcards && wildcards::is_gap(line) => OldLine::Gap,
            None => OldLine::Literal,
        };
        let old_lines = (0..lines.old.len()).map(|line| kind(lines.old.get(line)));
        Ok(Self {
            settings,
            old_lines: old_lines.collect(),
            lines,
            keys,
        })
    }

    pub(crate) fn counts(&self) -> Sides<usize> {
        self.lines.as_ref().map(Tokens::len)
    }

    pub(crate) fn is_gap(&self, old: usize) -> bool {
        matches!(self.old_lines[old], OldLine::Gap)
    }

    pub(crate) fn is_literal(&self, old: usize) -> bool {
        matches!(self.old_lines[old], OldLine::Literal)
    }

    #[inline]
    pub(crate) fn matches(&self, old: usize, new: usize) -> bool {
        match &self.old_lines[old] {
            OldLine::Literal => {
                self.key(Side::Old, old) == self.key(Side::New, new) && self.are_near(old, new)
            }
            OldLine::Template(template) => template.matches(self.lines.new.get(new)),
            OldLine::Gap => false,
        }
    }

    fn key(&self, side: Side, line: usize) -> &[u8] {
        let key = self.keys.as_ref().map(|keys| keys[side].get(line));
        key.unwrap_or_else(|| self.lines[side].get(line))
    }

    fn are_near(&self, old: usize, new: usize) -> bool {
        let keys = self.keys.as_ref();
        let Some(keys) = keys.filter(|_| self.settings.tolerance().is_some()) else {
            return true;
        };
        let lines = keys.as_ref().zip(Sides::new(old, new));
        let numbers = lines.map(|(keys, line)| &keys.numbers()[keys.number_range(line)]);
        self.settings.options.ignore.accepts(numbers)
    }

    fn new_line(&self, symbol: u32) -> usize {
        symbol as usize - self.old_lines.len()
    }
}

impl RelatedLines for LinePairs<'_> {
    fn settings(&self) -> LineSettings<'_> {
        self.settings
    }

    fn lines(&self) -> &Sides<Tokens<'_>> {
        &self.lines
    }

    /// Each line is a symbol of its own, and the old lines are numbered first.
    fn script_within(&self, limit: usize, engine: &Settings) -> Option<Script> {
        let counts = self.counts();
        let alphabet = counts.old + counts.new;
        let symbols: Vec<u32> = (0..alphabet as u32).collect();
        let (old, new) = symbols.split_at(counts.old);
        related::script_within(Problem { old, new, alphabet }, self, limit, engine)
    }
}

impl Relation for LinePairs<'_> {
    fn matches(&self, old: u32, new: u32) -> bool {
        self.matches(old as usize, self.new_line(new))
    }

    /// A wildcard may match anything, so no two lines are known to be of different classes.
    fn class(&self, _: u32) -> u32 {
        0
    }

    /// Only the rows with wildcards are tried on every column. The others are looked up by key.
    fn fill_masks(&self, rows: &[u32], first_bit: usize, symbols: &[u32], masks: &mut [u64]) {
        let mut literals: HashMap<&[u8], Vec<(usize, usize)>> = HashMap::default();
        let mut others = Vec::new();
        for (bit, old) in (first_bit..).zip(rows.iter().map(|&old| old as usize)) {
            let list = if self.is_literal(old) {
                literals.entry(self.key(Side::Old, old)).or_default()
            } else {
                &mut others
            };
            list.push((bit, old));
        }
        let words = masks.len() / symbols.len();
        for (&symbol, mask) in symbols.iter().zip(masks.chunks_mut(words)) {
            let new = self.new_line(symbol);
            let alike = literals.get(self.key(Side::New, new)).into_iter().flatten();
            for &(bit, old) in alike.chain(&others) {
                mask[bit / WORD_BITS] |= u64::from(self.matches(old, new)) << (bit % WORD_BITS);
            }
        }
    }
}
