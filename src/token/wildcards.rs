//! Matches one pattern with wildcards against one text. docs/suites.md defines them for users.
//!
//! The match walks along both at once. A *state* is a place in the text and a place in the pattern,
//! up to which they agree. A step leads from one state to a later one:
//!
//! ```text
//! pattern   took␣[duration]␣in␣[..]/x      a wildcard steps over what it stands for
//! text      TOOK␣12ms␣␣␣in␣/tmp/a/x        under -i, T steps with t; under -b, a blank steps alone
//! ```
//!
//! Each option only adds steps, so ignoring more never spoils a match. Equal bytes always step
//! together, which is also why a wildcard matches its own spelling. States are visited in order and
//! each only once, so the work is at most the product of the two lengths.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use memchr::{memchr, memchr_iter, memmem, memrchr};

use super::grammar::{DecimalMark, Mask, Number};
use super::ignore::{Ignore, KeyMaker, is_space};
use super::split::{Unit, first_len};
use super::{ansi, lines};
use crate::model::{By, Sides};

/// This wildcard is any text within a line. In data, a string of nothing else is any value.
pub(crate) const ANY_TEXT: &[u8] = b"[..]";

const GAP: &[u8] = b"...";

#[derive(Clone, Copy, PartialEq)]
enum Wildcard {
    AnyText,
    Number,
    Like(Mask),
}

/// Expected files are stored with these spellings, so a new one would change what they mean.
const SPELLINGS: [(&[u8], Wildcard); 6] = [
    (ANY_TEXT, Wildcard::AnyText),
    (b"[number]", Wildcard::Number),
    (b"[timestamp]", Wildcard::Like(Mask::Timestamp)),
    (b"[duration]", Wildcard::Like(Mask::Duration)),
    (b"[uuid]", Wildcard::Like(Mask::Uuid)),
    (b"[address]", Wildcard::Like(Mask::Address)),
];

/// Holds what was found in a text, in order, each with its place.
type Found<T> = Vec<(Range<usize>, T)>;

fn wildcards_in(text: &[u8]) -> impl Iterator<Item = (Range<usize>, Wildcard)> {
    memchr_iter(b'[', text).filter_map(|at| {
        let mut known = SPELLINGS.iter();
        let (spelling, wildcard) = known.find(|(spelling, _)| text[at..].starts_with(spelling))?;
        Some((at..at + spelling.len(), *wildcard))
    })
}

/// Finds where the wildcards within the lines of `text` start.
pub(crate) fn starts(text: &[u8]) -> impl Iterator<Item = usize> {
    wildcards_in(text).map(|(place, _)| place.start)
}

/// Returns whether `line` is a *gap*, which stands for any number of lines.
pub(crate) fn is_gap(line: &[u8]) -> bool {
    lines::without_end(line) == GAP
}

pub(crate) fn has_gap(text: &[u8]) -> bool {
    let starts_line = |&at: &usize| at == 0 || text[at - 1] == b'\n';
    let mut starts = memmem::find_iter(text, GAP).filter(starts_line);
    starts.any(|at| is_gap(&text[at..lines::end_after(text, at)]))
}

/// Returns whether the lines of `text` have any wildcard or gap.
pub(crate) fn are_in(text: &[u8]) -> bool {
    starts(text).next().is_some() || has_gap(text)
}

/// Holds a line or a string that has wildcards, ready to be matched against many texts.
pub(crate) struct Template<'a> {
    ignore: &'a Ignore,
    written: Pattern<'a>,
    /// This is the pattern without its escape sequences, if it has any that are ignored.
    stripped: Option<Box<Pattern<'a>>>,
}

impl<'a> Template<'a> {
    /// Returns `None` if `pattern` has no wildcard, or if `ignore` does not ask for wildcards.
    pub(crate) fn new(pattern: &'a [u8], ignore: &'a Ignore) -> Option<Self> {
        if !ignore.wildcards {
            return None;
        }
        starts(pattern).next()?;
        let stripped = (ignore.ansi && pattern.contains(&ansi::ESC))
            .then(|| Box::new(Pattern::new(ansi::strip(pattern).0.into(), ignore)));
        Some(Self {
            ignore,
            written: Pattern::new(pattern.into(), ignore),
            stripped,
        })
    }

    /// Returns whether all of `text` matches. So does any text that equals the pattern without
    /// wildcards. A newline is text like any other, except that `[..]` does not pass it.
    pub(crate) fn matches(&self, text: &[u8]) -> bool {
        self.written.matches(text, self.ignore)
            || self.matches_without_sequences(text)
            || self.equals_as_text(text)
    }

    fn matches_without_sequences(&self, text: &[u8]) -> bool {
        let pattern = self.stripped.as_deref();
        if self.ignore.ansi && text.contains(&ansi::ESC) {
            let pattern = pattern.unwrap_or(&self.written);
            return pattern.matches(&ansi::strip(text).0, self.ignore);
        }
        pattern.is_some_and(|pattern| pattern.matches(text, self.ignore))
    }

    fn equals_as_text(&self, text: &[u8]) -> bool {
        // Only a mask can make a wildcard's bracket equal to something else.
        let may_be_equal = !self.ignore.masks.is_empty() || text.contains(&b'[');
        !self.written.is_exact
            && may_be_equal
            && are_equal(self.ignore, Sides::new(&self.written.bytes, text))
    }
}

fn are_equal(ignore: &Ignore, texts: Sides<&[u8]>) -> bool {
    let Sides { old, new } = texts.map(|text| {
        let mut keys = KeyMaker::new(ignore, Unit::Line);
        keys.read(text);
        keys
    });
    old.key() == new.key() && ignore.accepts(Sides::new(old.numbers(), new.numbers()))
}

struct Pattern<'a> {
    bytes: Cow<'a, [u8]>,
    wildcards: Found<Wildcard>,
    /// The masks and the numbers are those between the wildcards.
    masked: Found<()>,
    numbers: Found<Number>,
    /// This is true if the text between the wildcards must be equal byte for byte.
    is_exact: bool,
}

impl<'a> Pattern<'a> {
    fn new(bytes: Cow<'a, [u8]>, ignore: &Ignore) -> Self {
        let wildcards: Found<Wildcard> = wildcards_in(&bytes).collect();
        let all_masked = masked_in(&bytes, ignore);
        let (mut masked, mut numbers) = (Vec::new(), Vec::new());
        let mut start = 0;
        let places = wildcards.iter().map(|(place, _)| place.clone());
        for next in places.chain(std::iter::once(bytes.len()..bytes.len())) {
            let literal = start..next.start;
            let first = all_masked.partition_point(|(mask, ())| mask.end <= literal.start);
            let clipped = all_masked[first..]
                .iter()
                .map(|(mask, ())| (mask.start.max(literal.start)..mask.end.min(literal.end), ()));
            masked.extend(clipped.take_while(|(mask, ())| !mask.is_empty()));
            numbers.extend(numbers_in(&bytes, literal, ignore));
            start = next.end;
        }
        Self {
            bytes,
            wildcards,
            masked,
            numbers,
            is_exact: ignore.keeps_every_byte(),
        }
    }

    fn matches(&self, text: &[u8], ignore: &Ignore) -> bool {
        self.may_match(text) && Walk::new(self, text, ignore).reaches_the_end()
    }

    /// Rules out most texts by their two ends, before anything is allocated.
    fn may_match(&self, text: &[u8]) -> bool {
        match (self.wildcards.first(), self.wildcards.last()) {
            (Some((first, _)), Some((last, _))) if self.is_exact => {
                text.starts_with(&self.bytes[..first.start])
                    && text.ends_with(&self.bytes[last.end..])
            }
            _ => true,
        }
    }

    /// Returns the bytes from `at` up to the first wildcard that starts at `from` or later.
    fn literal(&self, at: usize, from: usize) -> &[u8] {
        let next = self.wildcards.partition_point(|(it, _)| it.start < from);
        let end = self.wildcards.get(next).map(|(it, _)| it.start);
        &self.bytes[at..end.unwrap_or(self.bytes.len())]
    }
}

fn masked_in(text: &[u8], ignore: &Ignore) -> Found<()> {
    let mut ranges = Vec::new();
    let counted = ignore.without_trailing_space(text);
    ignore.masks.find(counted, &mut ranges);
    ranges.into_iter().map(|range| (range, ())).collect()
}

fn numbers_in(text: &[u8], stretch: Range<usize>, ignore: &Ignore) -> Found<Number> {
    let numbers = ignore.tolerance.map(|it| it.numbers_within(text, stretch));
    numbers.into_iter().flatten().collect()
}

/// Returns the end and the value of what starts at `at`.
fn starting_at<T: Copy>(found: &Found<T>, at: usize) -> Option<(usize, T)> {
    let index = found.binary_search_by_key(&at, |(place, _)| place.start);
    let (place, value) = &found[index.ok()?];
    Some((place.end, *value))
}

/// The order of the fields is the order in which states are visited.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct State {
    text: usize,
    pattern: usize,
}

/// Holds one match under way. What is found in the text is sought only when a step needs it.
struct Walk<'a> {
    pattern: &'a Pattern<'a>,
    text: &'a [u8],
    ignore: &'a Ignore,
    pending: BinaryHeap<Reverse<State>>,
    /// States before this place in the pattern can reach nothing that the `[..]` here cannot.
    floor: usize,
    /// The text's last line starts here. A newline at the very end starts none.
    last_line: usize,
    /// Only ignored white space follows this place in the text.
    counted_end: usize,
    masked: OnceCell<Found<()>>,
    numbers: OnceCell<Found<Number>>,
    presets: Vec<(Mask, Found<()>)>,
    /// This is the last place in the text whose column is known, and that column.
    column: (usize, usize),
}

impl<'a> Walk<'a> {
    fn new(pattern: &'a Pattern<'a>, text: &'a [u8], ignore: &'a Ignore) -> Self {
        Self {
            pattern,
            text,
            ignore,
            pending: BinaryHeap::new(),
            floor: 0,
            last_line: memrchr(b'\n', lines::unterminated(text)).map_or(0, |at| at + 1),
            counted_end: ignore.without_trailing_space(text).len(),
            masked: OnceCell::new(),
            numbers: OnceCell::new(),
            presets: Vec::new(),
            column: (0, 0),
        }
    }

    fn reaches_the_end(&mut self) -> bool {
        let pattern_end = self
            .ignore
            .without_trailing_space(&self.pattern.bytes)
            .len();
        let mut last = None;
        self.reach(0, 0);
        while let Some(Reverse(state)) = self.pending.pop() {
            if last == Some(state) || state.pattern < self.floor {
                continue;
            }
            if state.text >= self.counted_end && state.pattern >= pattern_end {
                return true;
            }
            last = Some(state);
            #[cfg(test)]
            tests::VISITED.set(tests::VISITED.get() + 1);
            self.step_from(state);
        }
        false
    }

    fn reach(&mut self, text: usize, pattern: usize) {
        self.pending.push(Reverse(State { text, pattern }));
    }

    fn step_from(&mut self, state: State) {
        match starting_at(&self.pattern.wildcards, state.pattern) {
            Some((after, Wildcard::AnyText)) => return self.step_over_any_text(state, after),
            Some((after, Wildcard::Number)) => {
                for end in number_ends(self.text, state.text, self.ignore.masks.decimal_mark) {
                    self.reach(end, after);
                }
            }
            Some((after, Wildcard::Like(mask))) => {
                if let Some(end) = self.end_of_preset(mask, state.text) {
                    self.reach(end, after);
                }
            }
            None => {}
        }
        if self.pattern.is_exact {
            let literal = self.pattern.literal(state.pattern, state.pattern + 1);
            if !literal.is_empty() && self.text[state.text..].starts_with(literal) {
                self.reach(state.text + literal.len(), state.pattern + literal.len());
            }
        } else {
            self.step_over_letters(state);
            self.step_over_blanks(state);
            self.step_over_tabs(state);
            self.step_over_values(state);
        }
    }

    /// Lets the `[..]` that ends at `after` end here, or take more.
    fn step_over_any_text(&mut self, state: State, after: usize) {
        if state.text >= self.last_line && state.text < self.text.len() {
            self.floor = state.pattern;
        }
        self.reach(state.text, after);
        let [first, rest @ ..] = &self.text[state.text..] else {
            return;
        };
        if *first == b'\n' {
            return;
        }
        // Where bytes must be equal, it can end only where the text after it is found.
        let skipped = match self.pattern.literal(after, after) {
            _ if !self.pattern.is_exact => Some(0),
            [] if after == self.pattern.bytes.len() => Some(rest.len()),
            [byte] => memchr(*byte, rest),
            literal => memmem::find(rest, literal),
        };
        if let Some(skipped) = skipped.filter(|&skipped| !rest[..skipped].contains(&b'\n')) {
            self.reach(state.text + 1 + skipped, state.pattern);
        }
    }

    fn end_of_preset(&mut self, mask: Mask, at: usize) -> Option<usize> {
        if self.presets.iter().all(|(known, _)| *known != mask) {
            let mut ranges = Vec::new();
            let mark = self.ignore.masks.decimal_mark;
            mask.find(lines::unterminated(self.text), mark, &mut ranges);
            let found = ranges.into_iter().map(|range| (range, ()));
            self.presets.push((mask, found.collect()));
        }
        let (_, found) = self.presets.iter().find(|(known, _)| *known == mask)?;
        starting_at(found, at).map(|(end, ())| end)
    }

    fn rests(&self, state: State) -> Sides<&'a [u8]> {
        Sides::new(
            &self.pattern.bytes[state.pattern..],
            &self.text[state.text..],
        )
    }

    fn step_over_letters(&mut self, state: State) {
        let rests = self.rests(state);
        let (Some(old), Some(new)) = (rests.old.first(), rests.new.first()) else {
            return;
        };
        let ignore = self.ignore;
        if old == new || (ignore.case && old.eq_ignore_ascii_case(new)) {
            self.reach(state.text + 1, state.pattern + 1);
        }
        // Beyond ASCII, two spellings of a letter may differ in length, so whole letters are compared.
        let respells = ignore.normalization || (ignore.case && ignore.unicode);
        if respells && !rests.all(|rest| rest.iter().take(2).all(u8::is_ascii)) {
            let letters = rests.map(|rest| &rest[..first_len(rest, By::Grapheme)]);
            let spelling = Ignore {
                case: ignore.case,
                unicode: ignore.unicode,
                normalization: ignore.normalization,
                ..Ignore::default()
            };
            if are_equal(&spelling, letters) {
                self.reach(
                    state.text + letters.new.len(),
                    state.pattern + letters.old.len(),
                );
            }
        }
    }

    fn step_over_blanks(&mut self, state: State) {
        let is_blank = self
            .rests(state)
            .map(|rest| rest.first().is_some_and(|&it| is_space(it)));
        let ignore = self.ignore;
        let follows_blank = self.text[..state.text]
            .last()
            .is_some_and(|&it| is_space(it));
        let is_free = ignore.all_space || (ignore.evens_space() && follows_blank);
        let is_trailing = ignore.ignores_trailing_space() && state.text >= self.counted_end;
        if is_blank.old && (is_free || is_trailing) {
            self.reach(state.text, state.pattern + 1);
        }
        if is_blank.new && is_free {
            self.reach(state.text + 1, state.pattern);
        }
        if is_blank.old && is_blank.new && ignore.evens_space() {
            self.reach(state.text + 1, state.pattern + 1);
        }
    }

    /// Steps over two runs of tabs and spaces that lead from the text's column to the same one.
    fn step_over_tabs(&mut self, state: State) {
        let Some(tab_size) = self.ignore.tab_expansion else {
            return;
        };
        let is_blank = |byte: &u8| matches!(byte, b' ' | b'\t');
        if self.pattern.bytes[..state.pattern]
            .last()
            .is_some_and(is_blank)
        {
            return;
        }
        let run = |rest: &'a [u8]| &rest[..rest.iter().take_while(|it| is_blank(it)).count()];
        let runs = self.rests(state).map(run);
        if runs.old.is_empty() || runs.new.is_empty() {
            return;
        }
        let ignore = self.ignore;
        let column_after =
            |text, column| ignore.push_with_tabs_expanded(&mut Vec::new(), text, column, tab_size);
        let (known, column) = self.column;
        let column = column_after(&self.text[known..state.text], column);
        self.column = (state.text, column);
        if column_after(runs.old, column) == column_after(runs.new, column) {
            self.reach(state.text + runs.new.len(), state.pattern + runs.old.len());
        }
    }

    /// Steps over two masked stretches, or two numbers within the tolerance.
    fn step_over_values(&mut self, state: State) {
        let (text, ignore) = (self.text, self.ignore);
        if let Some((after, ())) = starting_at(&self.pattern.masked, state.pattern)
            && let masked = self.masked.get_or_init(|| masked_in(text, ignore))
            && let Some((end, ())) = starting_at(masked, state.text)
        {
            self.reach(end, after);
        }
        let all_numbers = || numbers_in(text, 0..text.len(), ignore);
        if let Some((after, old)) = starting_at(&self.pattern.numbers, state.pattern)
            && let Some((end, new)) = starting_at(self.numbers.get_or_init(all_numbers), state.text)
            && ignore.accepts(Sides::new(&[old], &[new]))
        {
            self.reach(end, after);
        }
    }
}

/// Returns each place where a number that starts at `start` may end: after its whole part, its
/// point, its fraction or its exponent. It never starts or ends between two digits.
///
/// A tolerance has to guess from the neighbours whether digits are a number. Here the pattern has
/// said so, as in `main.rs:[number]`, and only the digits' own form counts.
fn number_ends(text: &[u8], start: usize, mark: DecimalMark) -> Vec<usize> {
    let is_digit = |at: usize| text.get(at).is_some_and(u8::is_ascii_digit);
    let after_digits = |at: usize| (at..).find(|&at| !is_digit(at)).unwrap_or(at);
    let after_any = |at: usize, choices: &[&str]| {
        let mut choices = choices.iter();
        let found = choices.find(|it| text[at..].starts_with(it.as_bytes()));
        found.map(|it| at + it.len())
    };
    let mut ends = Vec::new();
    if start > 0 && is_digit(start - 1) && is_digit(start) {
        return ends;
    }
    let whole = after_any(start, &["+", "-", "−"]).unwrap_or(start);
    let mut at = after_digits(whole);
    if at > whole {
        ends.push(at);
    }
    let marks: &[&str] = match mark {
        DecimalMark::Point => &["."],
        DecimalMark::Comma => &[".", ","],
    };
    if let Some(fraction) = after_any(at, marks)
        && (is_digit(fraction) || (at > whole && text[at] == b'.'))
    {
        at = after_digits(fraction);
        ends.push(at);
    }
    if let Some(exponent) = after_any(at, &["e", "E"]).filter(|_| !ends.is_empty()) {
        let digits = after_any(exponent, &["+", "-"]).unwrap_or(exponent);
        ends.extend(is_digit(digits).then(|| after_digits(digits)));
    }
    ends
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use super::*;

    thread_local! {
        pub(super) static VISITED: Cell<usize> = const { Cell::new(0) };
    }

    #[test]
    fn many_wildcards_take_work_in_proportion_to_the_text() {
        let pattern = "[..]a".repeat(200) + "[..]b[..]";
        let text = "a".repeat(2000);
        for case in [false, true] {
            let ignore = Ignore {
                wildcards: true,
                case,
                ..Ignore::default()
            };
            let template = Template::new(pattern.as_bytes(), &ignore).unwrap();
            VISITED.set(0);
            assert!(!template.matches(text.as_bytes()));
            assert!((200..4 * text.len()).contains(&VISITED.get()));
            assert!(template.matches(format!("{text}b").as_bytes()));
        }
    }
}
