//! Compares lines as a multiset: each line needs an equal partner, anywhere on the other side.
//!
//! New lines need none if added lines are ignored, or if the old side has a gap to take them.

use bstr::ByteSlice;

use super::canonical::Canonicalizer;
use super::criteria::Criteria;
use super::differences::{ChangeList, Differences, Form, Kind, Label};
use super::outcome::Outcome;
use super::pairing::{AcceptedPairs, Item, Items, List, Members, Pair, PointsBuilder, Selection};
use super::place::Extent;
use super::remarks::{LargestDeviation, Remarks};
use super::{hash, pairing, place};
use crate::diff::LineTest;
use crate::model::{Error, MAX_TOKENS, Side, Sides};
use crate::token::ignore::number::Number;
use crate::token::lines;
use crate::token::wildcards::{self, Template};

/// Lines that are alike are put side by side for the reader's sake, and nobody reads more than
/// this.
const MOST_PAIRED_LINES: usize = 20_000;

const BYTE_ORDER_MARK: &[u8] = "\u{FEFF}".as_bytes();

/// What else does not count among lines.
#[derive(Clone, Copy, Default)]
pub(crate) struct LineOptions<'r> {
    /// A line that passes this may be left over.
    pub(crate) is_excused: Option<&'r LineTest>,
    /// Whether CRLF reads as LF.
    pub(crate) strips_cr: bool,
}

/// Finds the lines that are left over.
pub(crate) fn compare<'a>(
    texts: Sides<&'a [u8]>,
    line_options: LineOptions,
    criteria: &Criteria,
) -> Result<Outcome<'a>, Error> {
    let mut lines = Lines::new(texts, line_options, criteria)?;
    let has_numbers = criteria.takes_remarks && criteria.ignore.tolerance.is_some();
    lines.accepted = has_numbers.then(|| AcceptedPairs::new(lines.texts.old.count()));
    let mut left_over = lines.left_over();
    if lines.has_gap || criteria.ignore.added_lines {
        left_over.new.clear();
    }
    if let Some(is_excused) = line_options.is_excused {
        for side in Side::BOTH {
            lines.excuse(
                side,
                &mut left_over[side],
                is_excused,
                line_options.strips_cr,
            );
        }
    }
    let texts = lines.texts.as_ref().map(|text| text.bytes);
    let counts = lines.texts.as_ref().map(SplitText::count);
    let alike = lines.alike(&left_over);
    if has_numbers {
        alike.iter().for_each(|&pair| lines.note_deviation(pair));
    }
    let remarks = Remarks {
        ignored: criteria.ignore.clone(),
        deviation: lines.deviation,
        ..Remarks::default()
    };
    Ok(Outcome {
        differences: Differences::new(
            texts,
            Form::Lines,
            lines.change_list(&left_over, alike),
            remarks,
        ),
        size: counts.old.max(counts.new),
        unmatched: Vec::new(),
    })
}

/// Gives the places of the lines that are left over and alike, also where new lines may be left over.
#[cfg(feature = "cli")]
pub(crate) fn changed_lines(
    texts: Sides<&[u8]>,
    line_options: LineOptions,
    criteria: &Criteria,
) -> Result<Vec<Sides<std::ops::Range<usize>>>, Error> {
    let mut lines = Lines::new(texts, line_options, criteria)?;
    let left_over = lines.left_over();
    let mut alike = lines.alike(&left_over);
    // The last two lines that are left are paired for the reader's sake, however little they share.
    alike.retain(|&pair| pairing::are_alike_anywhere(&mut lines, pair, criteria));
    let extents = alike
        .into_iter()
        .map(|pair| Sides::from_fn(|side| lines.texts[side].extent(pair[side])));
    Ok(extents
        .map(|pair| pair.map(|it| it.start()..it.end()))
        .collect())
}

fn is_all_crlf(text: &[u8]) -> bool {
    !text.ends_with(b"\r") && lines::has_no_bare_lf(text)
}

struct SplitText<'a> {
    bytes: &'a [u8],
    /// Where each line starts, and then where the last one ends.
    bounds: Vec<u32>,
    strips_cr: bool,
}

impl<'a> SplitText<'a> {
    fn split(bytes: &'a [u8], start: usize, strips_cr: bool) -> Result<Self, Error> {
        if bytes.len() > Extent::MOST {
            return Err(Error::TooLarge);
        }
        let newlines = memchr::memchr_iter(b'\n', bytes);
        let mut bounds = Vec::with_capacity(newlines.clone().count() + 2);
        bounds.push(start as u32);
        bounds.extend(newlines.map(|newline| newline as u32 + 1));
        if lines::lacks_newline(&bytes[start..]) {
            bounds.push(bytes.len() as u32);
        }
        if bounds.len() > MAX_TOKENS {
            return Err(Error::TooLarge);
        }
        Ok(Self {
            bytes,
            bounds,
            strips_cr,
        })
    }

    fn count(&self) -> usize {
        self.bounds.len() - 1
    }

    #[inline]
    fn extent(&self, line: Item) -> Extent {
        let line = line as usize;
        Extent::new(self.bounds[line] as usize..self.bounds[line + 1] as usize)
    }

    /// Returns a line without its newline, since which line comes last, and so may lack one, is a
    /// matter of order.
    #[inline]
    fn line(&self, line: Item) -> &'a [u8] {
        self.content(line, self.strips_cr)
    }

    #[inline]
    fn content(&self, line: Item, strips_cr: bool) -> &'a [u8] {
        match self.extent(line).of(self.bytes) {
            [line @ .., b'\r', b'\n'] if strips_cr => line,
            [line @ .., b'\n'] | line => line,
        }
    }
}

struct Lines<'a, 'r> {
    texts: Sides<SplitText<'a>>,
    canonicalizers: Sides<Canonicalizer<'r>>,
    /// Whether the old side has a line of `...`, which is no line to be paired.
    has_gap: bool,
    /// This is None unless the largest deviation is wanted.
    accepted: Option<AcceptedPairs>,
    deviation: LargestDeviation,
    criteria: &'r Criteria,
}

impl<'a, 'r> Lines<'a, 'r> {
    fn new(
        texts: Sides<&'a [u8]>,
        line_options: LineOptions,
        criteria: &'r Criteria,
    ) -> Result<Self, Error> {
        let texts = texts.map(|text| criteria.ignore.shown(text));
        // A mark that both texts have belongs to neither's first line.
        let share_a_mark = texts.all(|text| text.starts_with(BYTE_ORDER_MARK));
        let start = if share_a_mark {
            BYTE_ORDER_MARK.len()
        } else {
            0
        };
        // Where every line end is CRLF, that is what a last line without one lacks.
        let lacks_an_end = texts.any(|text| !text.ends_with(b"\n"));
        let strips_cr =
            line_options.strips_cr || (lacks_an_end && texts.all(|text| is_all_crlf(text)));
        let split = |_, text| SplitText::split(text, start, strips_cr);
        Ok(Self {
            texts: criteria
                .for_both(texts, texts.map(<[u8]>::len), split)
                .transpose()?,
            canonicalizers: Sides::from_fn(|_| Canonicalizer::new(&criteria.ignore)),
            has_gap: criteria.ignore.wildcards && wildcards::has_gap(&texts.old[start..]),
            accepted: None,
            deviation: LargestDeviation::default(),
            criteria,
        })
    }

    /// Selects the lines of `side` that are wanted, and are no gaps.
    fn select(&self, side: Side, is_wanted: impl Fn(Item) -> bool) -> Selection {
        let text = &self.texts[side];
        let has_gap = self.has_gap && side == Side::Old;
        let is_gap = |line| has_gap && wildcards::is_gap(text.content(line, true));
        Selection::new(text.count(), |line| !is_gap(line) && is_wanted(line))
    }

    fn left_over(&mut self) -> Sides<Vec<Item>> {
        let selections = Sides::from_fn(|side| self.select(side, |_| true));
        self.left_over_among(&selections)
    }

    fn left_over_among(&mut self, selections: &Sides<Selection>) -> Sides<Vec<Item>> {
        let criteria = self.criteria;
        let partners = pairing::equal_partners(self, selections, criteria);
        if let Some(accepted) = self.accepted.take() {
            let uncovered = accepted.conclude(&partners, &mut self.deviation);
            uncovered.for_each(|pair| self.note_deviation(pair));
        }
        partners.free(selections.as_ref().map(Selection::list))
    }

    /// Takes the numbers of two lines into account, if the lines differ in nothing else.
    fn note_deviation(&mut self, pair: Pair) {
        let lines = Sides::from_fn(|side| self.texts[side].line(pair[side]));
        let has_wildcards = || Template::new(lines.old, &self.criteria.ignore).is_some();
        if lines.old != lines.new && !has_wildcards() && self.have_one_key(lines) {
            self.deviation = self.with_numbers(self.deviation, pair.new);
        }
    }

    fn have_one_key(&mut self, lines: Sides<&[u8]>) -> bool {
        let Sides { old, new } = &mut self.canonicalizers;
        old.key(lines.old) == new.key(lines.new)
    }

    /// Yields the numbers of the lines whose keys were made last.
    fn number_pairs(&self) -> impl Iterator<Item = Sides<Number>> {
        let Sides { old, new } = self.canonicalizers.as_ref().map(Canonicalizer::numbers);
        old.iter().zip(new).map(|(&old, &new)| Sides::new(old, new))
    }

    /// Gives `largest` once it has seen [`Self::number_pairs`], which are those of `new_line`.
    fn with_numbers(&self, mut largest: LargestDeviation, new_line: Item) -> LargestDeviation {
        for numbers in self.number_pairs() {
            largest.note(numbers, || self.texts.new.extent(new_line));
        }
        largest
    }

    /// Takes the excused lines out of those that are `left_over` on one side, and leaves the fewest others.
    ///
    /// Unless equal lines have the same bytes, an excused one may have taken the partner of one that counts.
    /// So the side is matched again without them. What is best for each side can be had for both at once
    /// (Mendelsohn and Dulmage).
    fn excuse(
        &mut self,
        side: Side,
        left_over: &mut Vec<Item>,
        is_excused: &LineTest,
        strips_cr: bool,
    ) {
        let criteria = self.criteria;
        let counts = |line| !is_excused(self.texts[side].content(line, strips_cr));
        left_over.retain(|&line| counts(line));
        let count = self.texts[side].count() as Item;
        if left_over.is_empty() || criteria.ignore.is_nothing() || (0..count).all(counts) {
            return;
        }
        let selections = Sides::from_fn(|own| self.select(own, |line| own != side || counts(line)));
        *left_over = std::mem::take(&mut self.left_over_among(&selections)[side]);
    }

    fn alike(&mut self, left_over: &Sides<Vec<Item>>) -> Vec<Pair> {
        if left_over.old.len() + left_over.new.len() > MOST_PAIRED_LINES {
            return Vec::new();
        }
        let criteria = self.criteria;
        pairing::alike_in_any_order(self, Members::picked(left_over), criteria)
    }

    /// Lists the removed lines in order, each with the added line that is like it, and then the
    /// other added lines.
    fn change_list(&self, left_over: &Sides<Vec<Item>>, mut alike: Vec<Pair>) -> ChangeList {
        let mut change_list = ChangeList::default();
        alike.sort_unstable_by_key(|pair| pair.old);
        for &line in &left_over.old {
            let extent = self.texts.old.extent(line);
            match alike.binary_search_by_key(&line, |pair| pair.old) {
                Ok(found) => {
                    let extents = Sides::new(extent, self.texts.new.extent(alike[found].new));
                    change_list.record(Kind::Change, Label::Nothing, extents);
                }
                Err(_) => {
                    change_list.record_only(Side::Old, Label::Nothing, extent, self.near(line))
                }
            }
        }
        alike.sort_unstable_by_key(|pair| pair.new);
        for &line in &left_over.new {
            if alike.binary_search_by_key(&line, |pair| pair.new).is_err() {
                change_list.record_only(Side::New, Label::Nothing, self.texts.new.extent(line), 0);
            }
        }
        change_list
    }

    /// A removed line has no place on the new side, so the line with its number stands in.
    fn near(&self, old_line: Item) -> usize {
        let new = &self.texts.new;
        let last = new.count().saturating_sub(1);
        new.bounds[last.min(old_line as usize)] as usize
    }
}

impl Items for Lines<'_, '_> {
    fn fingerprints(&mut self, members: Members) -> Sides<Vec<u64>> {
        let texts = &self.texts;
        let bytes = texts.as_ref().map(|text| text.bytes.len());
        self.criteria.for_both(
            self.canonicalizers.as_mut(),
            bytes,
            |side, canonicalizer| {
                let fingerprint = |line| hash::of_bytes(canonicalizer.key(texts[side].line(line)));
                members[side].iter().map(fingerprint).collect()
            },
        )
    }

    fn has_patterns(&mut self, old_lines: List) -> bool {
        let has_wildcard = |line| {
            wildcards::starts(self.texts.old.line(line))
                .next()
                .is_some()
        };
        self.criteria.ignore.wildcards && old_lines.iter().any(has_wildcard)
    }

    /// A line without wildcards asks for its key. One with wildcards asks for the words that touch none,
    /// unless an option lets those be spelt otherwise.
    fn literals(&mut self, side: Side, line: Item, literals: &mut Vec<u64>) {
        let line = self.texts[side].line(line);
        let is_pattern = side == Side::Old && wildcards::starts(line).next().is_some();
        if !is_pattern {
            literals.push(hash::of_bytes(self.canonicalizers[side].key(line)));
        }
        if (is_pattern || side == Side::New) && self.criteria.ignore.keeps_every_byte() {
            let words = line.split(|&byte| byte == b' ');
            literals.extend(
                words
                    .filter(|word| !word.contains(&b'['))
                    .map(hash::of_bytes),
            );
        }
    }

    fn is_equal(&mut self, pair: Pair) -> bool {
        let lines = Sides::from_fn(|side| self.texts[side].line(pair[side]));
        if lines.old == lines.new {
            return true;
        }
        if let Some(template) = Template::new(lines.old, &self.criteria.ignore) {
            return template.matches(lines.new);
        }
        if !self.have_one_key(lines) {
            return false;
        }
        let Some(tolerance) = self.criteria.ignore.tolerance else {
            return true;
        };
        let is_equal = (self.number_pairs()).all(|it| tolerance.accepts(it.old, it.new));
        if is_equal && let Some(mut accepted) = self.accepted.take() {
            accepted.accept(pair, self.with_numbers(accepted.largest, pair.new));
            self.accepted = Some(accepted);
        }
        is_equal
    }

    /// A line has no parts that are counted.
    fn changed_parts(&mut self, pair: Pair, most: usize) -> usize {
        if self.is_equal(pair) { 0 } else { most }
    }

    fn written(&self, side: Side, line: Item) -> &[u8] {
        self.texts[side].line(line)
    }

    fn fetch(&self, lines: &[Item]) {
        let text = &self.texts.new;
        place::fetch(text.bytes, lines.iter().map(|&line| text.extent(line)));
    }

    fn features(&mut self, side: Side, line: Item, features: &mut Vec<u64>) {
        let is_break = |character: char| !character.is_alphanumeric();
        let words = self.texts[side].line(line).fields_with(is_break);
        features.extend(words.map(hash::of_bytes));
    }

    fn numbers(&mut self, members: Members) -> PointsBuilder {
        let ignore = &self.criteria.ignore;
        let tolerance = ignore.tolerance.unwrap_or_default();
        let texts = &self.texts;
        members.read_numbers(self.criteria, |share, numbers| {
            let mut canonicalizer = Canonicalizer::new(ignore);
            for side in Side::BOTH {
                for line in share[side].iter() {
                    let shape = hash::of_bytes(canonicalizer.key(texts[side].line(line)));
                    numbers.push_all(shape, canonicalizer.numbers(), tolerance);
                }
            }
        })
    }
}
