//! Compares under a tolerance by word, or by any token that is smaller than a line.

use std::hash::{Hash, Hasher};

use super::ordered::script_within;
use super::points::{Alphabet, Points, PointsBuilder};
use crate::align::{Script, Settings, related};
use crate::compare::options::Options;
use crate::compare::slide::{Sliding, SymbolRuler};
use crate::compare::symbols::{TextScript, intern_keys, keyed};
use crate::diff::{Deviation, Run, runs};
use crate::model::{By, Edit, Error, Op, Side, Sides, Span};
use crate::token::ignore::Keyed;
use crate::token::ignore::number::{Number, Tolerance};
use crate::token::{Unit, lines};

/// Two texts, split into tokens of which each is a number or has none.
pub(crate) struct Words<'a> {
    options: &'a Options,
    tolerance: Tolerance,
    keyed: Sides<Keyed<'a>>,
    /// The symbol of each token's key.
    shapes: Sides<Vec<u32>>,
}

/// What counts of a token.
#[derive(Clone, Copy)]
struct Word<'w> {
    shape: u32,
    numbers: &'w [Number],
}

impl PartialEq for Word<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.shape == other.shape && Number::are_interchangeable(self.numbers, other.numbers)
    }
}

impl Eq for Word<'_> {}

impl Hash for Word<'_> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write_u32(self.shape);
        for number in self.numbers {
            hasher.write_u64(number.value.to_bits());
        }
    }
}

impl<'a> Words<'a> {
    pub(crate) fn new(
        options: &'a Options,
        texts: Sides<&'a [u8]>,
        unit: Unit,
        tolerance: Tolerance,
    ) -> Result<Self, Error> {
        let keyed = keyed(options, texts, unit)?;
        Ok(Self {
            options,
            tolerance,
            shapes: intern_keys(options, &keyed)?.sides,
            keyed,
        })
    }

    /// Finds the script. Its edits slide only over identical tokens, since a token that merely
    /// equals its neighbour need not equal the neighbour's partner.
    pub(crate) fn script(&self, by: By) -> TextScript {
        let alphabet = self.alphabet();
        let script = self.script_within(&alphabet, usize::MAX, &self.options.engine);
        let script = TextScript::new(script.expect("there is no limit"), |_, tokens| Span {
            bytes: tokens.clone(),
            tokens,
        });
        let rulers = Sides::from_fn(|side| SymbolRuler {
            symbols: &alphabet.symbols[side],
            tokens: Some(&self.keyed[side].tokens),
        });
        let mut edits = Sliding::new(self.options, by).slide(script.edits, &rulers);
        for edit in &mut edits {
            edit.old = self.keyed.old.tokens.span(edit.old.tokens.clone());
            edit.new = self.keyed.new.tokens.span(edit.new.tokens.clone());
        }
        TextScript {
            deviation: self.largest_deviation(&edits),
            edits,
            minimal: script.minimal,
        }
    }

    pub(crate) fn distance(&self, limit: usize) -> Option<usize> {
        let settings = self.options.engine.for_distance();
        let script = self.script_within(&self.alphabet(), limit, &settings)?;
        Some(related::cost(&script.edits, settings.metric))
    }

    fn word(&self, side: Side, token: usize) -> Word<'_> {
        let keys = &self.keyed[side].keys;
        Word {
            shape: self.shapes[side][token],
            numbers: &keys.numbers()[keys.number_range(token)],
        }
    }

    /// Each number of the old token with its counterpart in the new one, if the two have one shape.
    fn counterparts(&self, pair: Sides<usize>) -> Option<impl Iterator<Item = (&Number, &Number)>> {
        let Sides { old, new } = Sides::from_fn(|side| self.word(side, pair[side]));
        (old.shape == new.shape).then(|| old.numbers.iter().zip(new.numbers))
    }

    /// New keys that the old side lacks share a shape, so their tokens may share a symbol although
    /// they differ. They match nothing, and so no edit can slide over them.
    fn alphabet(&self) -> Alphabet {
        let words = |side: Side| {
            (0..self.shapes[side].len())
                .map(|token| self.word(side, token))
                .collect()
        };
        Alphabet::of(&Sides::from_fn(words))
    }

    fn script_within(
        &self,
        alphabet: &Alphabet,
        limit: usize,
        settings: &Settings,
    ) -> Option<Script> {
        let tolerance = self.tolerance;
        let mut numbers = PointsBuilder::default();
        for symbol in 0..alphabet.len() {
            let (side, token) = alphabet.example(symbol);
            let word = self.word(side, token);
            numbers.push_all(word.shape.into(), word.numbers, tolerance);
        }
        let mut is_equal = |pair| {
            self.counterparts(pair)
                .is_some_and(|mut numbers| numbers.all(|(&old, &new)| tolerance.accepts(old, new)))
        };
        script_within(
            alphabet,
            &Points::new(numbers),
            &mut is_equal,
            limit,
            settings,
        )
    }

    /// The first of the largest differences between two numbers that face each other, if any
    /// differ.
    fn largest_deviation(&self, edits: &[Edit]) -> Option<Deviation> {
        let tokens = self.keyed.as_ref().map(|keyed| &keyed.tokens);
        let whole = tokens.map(|tokens| tokens.span(0..tokens.len()));
        let mut size = 0.0;
        let mut new_token = None;
        for pair in runs(edits, whole).flat_map(facing_pairs) {
            for (old, &new) in self.counterparts(pair).into_iter().flatten() {
                let deviation = old.deviation(new);
                if deviation > size {
                    size = deviation;
                    new_token = Some(pair.new);
                }
            }
        }
        let before = &tokens.new.text()[..tokens.new.start(new_token?)];
        let line = lines::count_newlines(before) + 1;
        Some(Deviation { size, line })
    }
}

/// The tokens of a run that face each other. None do if its sides differ in length.
fn facing_pairs(run: Run) -> impl Iterator<Item = Sides<usize>> {
    let is_swap = matches!(run, Run::Changed(edit) if edit.op == Op::Transpose);
    let Sides { old, new } = match run {
        Run::Equal(spans) => spans.map(|span| span.tokens),
        Run::Changed(edit) => edit.spans().map(|span| span.tokens.clone()),
    };
    let count = if old.len() == new.len() { old.len() } else { 0 };
    (0..count).map(move |index| {
        let new_index = if is_swap { count - 1 - index } else { index };
        Sides::new(old.start + index, new.start + new_index)
    })
}
