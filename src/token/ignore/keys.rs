//! Splits a text into tokens, and gives each the key by which it is compared.
//!
//! Each line goes through the same steps. Under `-b -i`, a mask for times and a tolerance:
//!
//! ```text
//! the line                      ␛[1mAt␛[0m 12:30,   Sum 4.01␣␣␊
//! escape sequences go           At 12:30,   Sum 4.01␣␣␊
//! trailing space goes           At 12:30,   Sum 4.01
//! masks, then numbers, give
//! way to placeholders           At <M>,   Sum <#>              and 4.01 is kept aside
//! blanks are evened out         At <M>, Sum <#>
//! letters are folded            at <m>, sum <#>
//! ```
//!
//! Where tokens are smaller than lines, a mask or a number is one token, and a token with an empty
//! key joins its neighbour, so that the tokens still join back into the text.

use std::ops::Range;

use bstr::ByteSlice;
use unicode_normalization::UnicodeNormalization;

use super::blanks::{push_with_single_spaces, push_without_space};
use super::number::Number;
use super::rules::{Ignore, is_space};
use crate::model::{By, Error};
use crate::token::split::{Unit, count, split};
use crate::token::table::Tokens;
use crate::token::unicode::push_lower_case;
use crate::token::{ansi, lines};

/// This byte opens a marker in a key. The text's own bytes of this value are doubled, so no text
/// equals a marker.
const MARKER: u8 = 0xff;
const MASK: [u8; 2] = [MARKER, b'M'];
const NUMBER: [u8; 2] = [MARKER, b'#'];
/// This marker follows each token in the key of a [`Unit::LineOf`], so that `a b` and `ab` stay
/// apart.
const SEPARATOR: [u8; 2] = [MARKER, b'|'];

/// Holds a text's tokens, and the key of each.
pub(crate) struct Keyed<'a> {
    pub(crate) tokens: Tokens<'a>,
    pub(crate) keys: Keys,
}

/// Says what comes after a line or a text. An ignored newline still parts two lines, but is nothing
/// at the end of a file.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum FollowedBy {
    Nothing,
    MoreText,
}

impl Ignore {
    /// Splits `text` into `unit`s, and works out their keys.
    pub(crate) fn keyed<'a>(
        &self,
        text: &'a [u8],
        unit: Unit,
        followed_by: FollowedBy,
    ) -> Result<Keyed<'a>, Error> {
        let mut keyer = Keyer::new(self, unit);
        let shown_end = self.shown(text).len();
        let mut ends: Vec<usize> = Vec::new();
        let mut start = 0;
        for line in split(&text[..shown_end], By::Line) {
            let end = start + line.len();
            let followed_by = if end == shown_end {
                followed_by
            } else {
                FollowedBy::MoreText
            };
            let stripped = self.without_sequences(line);
            let (shown, removals): (&[u8], &[ansi::Removal]) = match &stripped {
                Some((shown, removals)) => (shown, removals),
                None => (line, &[]),
            };
            keyer.add_line(shown, followed_by);
            // The tokens were found in the stripped line, but their ends must be places in `text`.
            let in_text = |end: usize| start + ansi::original_position(removals, end);
            ends.extend(keyer.ends.drain(..).map(in_text));
            start = end;
        }
        // What is ignored at the very end joins the last token, but a line ends with its newline.
        let covered = match unit {
            Unit::WithinLine(_) => text,
            Unit::Line | Unit::LineOf(_) => &text[..shown_end],
        };
        if let Some(last) = ends.last_mut() {
            *last = covered.len();
        }
        let mut tokens = Tokens::from_ends(covered, &ends)?;
        let mut keys = keyer.keys;
        if self.wrapping && matches!(unit, Unit::WithinLine(_)) {
            (tokens, keys) = unwrapped(self, &tokens, keys)?;
        }
        Ok(Keyed { tokens, keys })
    }

    /// Returns how many tokens a comparison sees in `text`.
    pub(crate) fn token_count(
        &self,
        text: &[u8],
        by: By,
        followed_by: FollowedBy,
    ) -> Result<usize, Error> {
        if self.is_nothing() || by == By::Line {
            return Ok(count(self.shown(text), by));
        }
        Ok(self.keyed(text, Unit::of(by), followed_by)?.tokens.len())
    }

    /// Returns `text` without a last line of nothing but ignored escape sequences, which is no
    /// line.
    pub(crate) fn shown<'a>(&self, text: &'a [u8]) -> &'a [u8] {
        if !self.ansi {
            return text;
        }
        let (finished, last) = text.split_at(lines::start_of(text, text.len()));
        if ansi::after_sequences(last).is_empty() {
            finished
        } else {
            text
        }
    }
}

/// Works out the key of one line at a time, and keeps only the last.
pub(crate) struct KeyMaker<'a>(Keyer<'a>);

impl<'a> KeyMaker<'a> {
    pub(crate) fn new(ignore: &'a Ignore, unit: Unit) -> Self {
        debug_assert!(matches!(unit, Unit::Line | Unit::LineOf(_)));
        Self(Keyer::new(ignore, unit))
    }

    /// Works out the key of `line`, which may be empty, in place of the last key.
    #[inline]
    pub(crate) fn read(&mut self, line: &[u8]) {
        let keyer = &mut self.0;
        keyer.keys.text.clear();
        keyer.keys.numbers.clear();
        match keyer.ignore.without_sequences(line) {
            Some((stripped, _)) => keyer.add_tokens(&stripped),
            None => keyer.add_tokens(line),
        };
        keyer.fold_key();
    }

    pub(crate) fn key(&self) -> &[u8] {
        &self.0.keys.text
    }

    /// Returns the numbers that the key has placeholders for. There are none without a tolerance.
    pub(crate) fn numbers(&self) -> &[Number] {
        &self.0.keys.numbers
    }
}

/// Works through a text, a line at a time. Positions are those in the current line.
struct Keyer<'a> {
    ignore: &'a Ignore,
    unit: Unit,
    keys: Keys,
    /// The finished units of the line end at these places.
    ends: Vec<usize>,
    /// This is the key of the current token so far, which is not yet folded.
    key: Vec<u8>,
    /// These stretches of the line are masked.
    masked: Vec<Range<usize>>,
    /// Tabs are expanded from this column.
    column: usize,
    /// This is true while a run of white space is under way.
    after_space: bool,
}

impl<'a> Keyer<'a> {
    fn new(ignore: &'a Ignore, unit: Unit) -> Self {
        Self {
            ignore,
            unit,
            keys: Keys::default(),
            ends: Vec::new(),
            key: Vec::new(),
            masked: Vec::new(),
            column: 0,
            after_space: false,
        }
    }

    fn add_line(&mut self, line: &[u8], followed_by: FollowedBy) {
        debug_assert!(!line.is_empty());
        let counted = self.add_tokens(line);
        match self.unit {
            Unit::Line | Unit::LineOf(_) => {
                self.fold_key();
                self.end_unit(line.len());
            }
            // The newline went with the trailing space, but between two lines it still counts.
            Unit::WithinLine(_) if counted < line.len() && followed_by == FollowedBy::MoreText => {
                self.key.push(b'\n');
                self.end_token(line.len());
            }
            Unit::WithinLine(_) => {}
        }
    }

    /// Adds `line` to the key, but for its trailing space if that is ignored. Returns the length of
    /// what it added.
    #[inline]
    fn add_tokens(&mut self, line: &[u8]) -> usize {
        self.column = 0;
        self.after_space = false;
        let counted = self.ignore.without_trailing_space(line);
        let mut at = 0;
        if !self.ignore.masks.is_empty() {
            let mut masked = std::mem::take(&mut self.masked);
            self.ignore.masks.find(counted, &mut masked);
            for mask in &masked {
                self.add_unmasked(counted, at..mask.start);
                self.add_placeholder(MASK, mask.end);
                at = mask.end;
            }
            self.masked = masked;
        }
        self.add_unmasked(counted, at..counted.len());
        counted.len()
    }

    /// Adds a `stretch` of `line` in which no mask matches.
    fn add_unmasked(&mut self, line: &[u8], stretch: Range<usize>) {
        let mut at = stretch.start;
        if let Some(tolerance) = self.ignore.tolerance {
            for (range, number) in tolerance.numbers_within(line, stretch.clone()) {
                self.add_plain(&line[..range.start], at);
                self.keys.numbers.push(number);
                at = range.end;
                self.add_placeholder(NUMBER, at);
            }
        }
        self.add_plain(&line[..stretch.end], at);
    }

    fn add_placeholder(&mut self, marker: [u8; 2], end: usize) {
        self.key.extend(marker);
        self.after_space = false;
        self.end_token(end);
    }

    /// Adds `text` from `at` on, in which nothing gets a placeholder.
    fn add_plain(&mut self, text: &[u8], mut at: usize) {
        if self.unit == Unit::Line {
            return self.add_bytes(&text[at..]);
        }
        for token in split(&text[at..], self.unit.keyed_by()) {
            self.add_bytes(token);
            at += token.len();
            if !self.key.is_empty() {
                self.end_token(at);
            }
        }
    }

    /// Adds `text` to the key, with its blanks evened out.
    #[inline]
    fn add_bytes(&mut self, text: &[u8]) {
        let start = self.key.len();
        let ignore = self.ignore;
        if ignore.all_space {
            push_without_space(&mut self.key, text);
        } else if ignore.evens_space() {
            self.after_space = push_with_single_spaces(&mut self.key, text, self.after_space);
        } else if let Some(tab_size) = ignore.tab_expansion {
            self.column =
                ignore.push_with_tabs_expanded(&mut self.key, text, self.column, tab_size);
        } else {
            self.key.extend_from_slice(text);
        }
        if !text.is_ascii() && text.contains(&MARKER) {
            let doubled = self.key.split_off(start).replace([MARKER], [MARKER; 2]);
            self.key.extend(doubled);
        }
    }

    /// Ends a token that is smaller than a line, if the unit has such.
    #[inline]
    fn end_token(&mut self, end: usize) {
        match self.unit {
            Unit::Line => {}
            Unit::LineOf(_) => {
                self.fold_key();
                self.keys.text.extend(SEPARATOR);
            }
            Unit::WithinLine(_) => {
                self.fold_key();
                self.end_unit(end);
            }
        }
    }

    /// Moves the current key to the finished ones, in the normal form and the case that it is
    /// compared in.
    fn fold_key(&mut self) {
        if self.ignore.normalization && !self.key.is_ascii() {
            self.key = decomposed(&self.key);
        }
        let finished = &mut self.keys.text;
        if !self.ignore.case {
            finished.extend_from_slice(&self.key);
        } else if self.ignore.unicode && !self.key.is_ascii() {
            push_lower_case(finished, &self.key);
        } else {
            finished.extend(self.key.iter().map(u8::to_ascii_lowercase));
        }
        self.key.clear();
    }

    fn end_unit(&mut self, end: usize) {
        let keys = &mut self.keys;
        keys.ends.push(keys.text.len());
        if self.ignore.tolerance.is_some() {
            keys.number_ends.push(keys.numbers.len());
        }
        self.ends.push(end);
    }
}

/// Returns `text` in Unicode's decomposed normal form (NFD). Bytes that are not UTF-8 stay as they
/// are.
///
/// The composed form would part letters that `-i` finds equal: `ǰ` has one, and its capital does not.
fn decomposed(text: &[u8]) -> Vec<u8> {
    let mut result = Vec::with_capacity(text.len());
    for chunk in ByteSlice::utf8_chunks(text) {
        let valid: String = chunk.valid().nfd().collect();
        result.extend_from_slice(valid.as_bytes());
        result.extend_from_slice(chunk.invalid());
    }
    result
}

/// Holds the keys of all tokens of a text, end to end. A key is what is left of a token once
/// everything ignored is taken out.
#[derive(Default)]
pub(crate) struct Keys {
    pub(super) text: Vec<u8>,
    /// The keys end at these places in `text`.
    pub(super) ends: Vec<usize>,
    /// Under a tolerance, the keys have placeholders for these numbers.
    numbers: Vec<Number>,
    /// Under a tolerance, each token's numbers end at these places in `numbers`.
    number_ends: Vec<usize>,
}

impl Keys {
    /// Returns the keys as a table, with one entry for each token of the text.
    pub(crate) fn tokens(&self) -> Result<Tokens<'_>, Error> {
        Tokens::from_ends(&self.text, &self.ends)
    }

    #[inline]
    pub(crate) fn get(&self, token: usize) -> &[u8] {
        let start = token.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.text[start..self.ends[token]]
    }

    /// Returns the numbers of all tokens, in order.
    pub(crate) fn numbers(&self) -> &[Number] {
        &self.numbers
    }

    /// Returns where the numbers of `token` are in [`Self::numbers`].
    #[inline]
    pub(crate) fn number_range(&self, token: usize) -> Range<usize> {
        debug_assert_eq!(self.number_ends.len(), self.ends.len(), "no tolerance");
        let start = match token {
            0 => 0,
            _ => self.number_ends[token - 1],
        };
        start..self.number_ends[token]
    }
}

/// Makes one token of each run of blanks and line breaks, so that it does not matter where lines end.
/// Where white space is ignored altogether, and at the end of the text, it joins the word before it.
///
/// ```text
/// tokens     one  ␣␣  two  ␊  ␊  ␣  three        one  ␣␣  two  ␊␊␣  three
/// keys       one  ␣   two  ␊  ␊  ␣  three   →    one  ␣   two  ␣    three
/// ```
fn unwrapped<'a>(
    ignore: &Ignore,
    tokens: &Tokens<'a>,
    keys: Keys,
) -> Result<(Tokens<'a>, Keys), Error> {
    let own_keys = keys.tokens()?;
    let is_white = |token: usize| own_keys.get(token).iter().copied().all(is_space);
    let mut joined = Keys::default();
    let mut ends = Vec::new();
    for token in 0..tokens.len() {
        let key = if !is_white(token) {
            own_keys.get(token)
        } else if ignore.all_space || token + 1 == tokens.len() || is_white(token + 1) {
            continue;
        } else {
            b" "
        };
        joined.text.extend_from_slice(key);
        joined.ends.push(joined.text.len());
        joined.number_ends.extend(keys.number_ends.get(token));
        ends.push(tokens.start(token + 1));
    }
    if let Some(last) = ends.last_mut() {
        *last = tokens.text().len();
    }
    joined.numbers = keys.numbers;
    Ok((Tokens::from_ends(tokens.text(), &ends)?, joined))
}
