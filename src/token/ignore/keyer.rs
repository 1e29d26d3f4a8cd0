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

use super::ansi::{self, Gap};
use super::blanks::{push_with_single_spaces, push_without_space};
use super::keys::Keys;
use super::number::Number;
use super::rules::Ignore;
use super::wrapping::unwrapped;
use crate::model::{By, Error};
use crate::token::lines;
use crate::token::split::{Unit, count, split};
use crate::token::table::Tokens;
use crate::token::unicode::push_lower_case;

/// Opens a marker in a key. The text's own bytes of this value are doubled, so no text equals a
/// marker.
const ESCAPE: u8 = 0xff;
const MASK: [u8; 2] = [ESCAPE, b'M'];
const NUMBER: [u8; 2] = [ESCAPE, b'#'];
/// Follows each token in the key of a [`Unit::LineOf`], so that `a b` and `ab` stay apart.
const SEPARATOR: [u8; 2] = [ESCAPE, b'|'];

/// A text's tokens, and the key of each.
pub(crate) struct Keyed<'a> {
    pub(crate) tokens: Tokens<'a>,
    pub(crate) keys: Keys,
}

/// What comes after a line or a text.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Sequel {
    Nothing,
    MoreText,
}

impl Ignore {
    /// Splits `text` into `unit`s, and works out their keys.
    pub(crate) fn keyed<'a>(
        &self,
        text: &'a [u8],
        unit: Unit,
        sequel: Sequel,
    ) -> Result<Keyed<'a>, Error> {
        let mut keyer = Keyer::new(self, unit);
        let shown_end = self.shown(text).len();
        let mut ends: Vec<usize> = Vec::new();
        let mut start = 0;
        for line in split(&text[..shown_end], By::Line) {
            let end = start + line.len();
            let sequel = if end == shown_end {
                sequel
            } else {
                Sequel::MoreText
            };
            let stripped = (self.ansi && line.contains(&ansi::ESC)).then(|| ansi::strip(line));
            let (shown, gaps): (&[u8], &[Gap]) = match &stripped {
                Some((shown, gaps)) => (shown, gaps),
                None => (line, &[]),
            };
            keyer.line(shown, sequel);
            let in_text = |end: usize| start + ansi::original_position(gaps, end);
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

    /// How many tokens a comparison sees in `text`.
    pub(crate) fn token_count(&self, text: &[u8], by: By, sequel: Sequel) -> Result<usize, Error> {
        if self.is_nothing() || by == By::Line {
            return Ok(count(self.shown(text), by));
        }
        Ok(self.keyed(text, Unit::of(by), sequel)?.tokens.len())
    }

    /// `text` less a last line of nothing but ignored escape sequences, which is no line.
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

    /// Goes on to another line, which may be empty.
    #[inline]
    pub(crate) fn read(&mut self, line: &[u8]) {
        let keyer = &mut self.0;
        keyer.keys.text.clear();
        keyer.keys.numbers.clear();
        if keyer.ignore.ansi && line.contains(&ansi::ESC) {
            keyer.tokens_of(&ansi::strip(line).0);
        } else {
            keyer.tokens_of(line);
        }
        keyer.fold_key();
    }

    pub(crate) fn key(&self) -> &[u8] {
        &self.0.keys.text
    }

    /// Under a tolerance: the numbers that the key has placeholders for.
    pub(crate) fn numbers(&self) -> &[Number] {
        &self.0.keys.numbers
    }
}

/// Works through a text, a line at a time. Positions are those in the current line.
struct Keyer<'a> {
    ignore: &'a Ignore,
    unit: Unit,
    keys: Keys,
    /// Where each finished unit of the line ends.
    ends: Vec<usize>,
    /// The key so far of the current token, not yet folded.
    key: Vec<u8>,
    /// What is masked in the line.
    masked: Vec<Range<usize>>,
    column: usize,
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

    fn line(&mut self, line: &[u8], sequel: Sequel) {
        debug_assert!(!line.is_empty());
        let counted = self.tokens_of(line);
        match self.unit {
            Unit::Line | Unit::LineOf(_) => {
                self.fold_key();
                self.end_unit(line.len());
            }
            // The newline went with the trailing space, but between two lines it still counts.
            Unit::WithinLine(_) if counted < line.len() && sequel == Sequel::MoreText => {
                self.key.push(b'\n');
                self.end_token(line.len());
            }
            Unit::WithinLine(_) => {}
        }
    }

    /// Takes `line` but for its trailing space, if that is ignored, and says how much that is.
    #[inline]
    fn tokens_of(&mut self, line: &[u8]) -> usize {
        self.column = 0;
        self.after_space = false;
        let counted = self.ignore.without_trailing_space(line);
        let mut at = 0;
        if !self.ignore.masks.is_empty() {
            let mut masked = std::mem::take(&mut self.masked);
            self.ignore.masks.find(counted, &mut masked);
            for mask in &masked {
                self.unmasked(counted, at..mask.start);
                self.placeholder(MASK, mask.end);
                at = mask.end;
            }
            self.masked = masked;
        }
        self.unmasked(counted, at..counted.len());
        counted.len()
    }

    /// Takes a `stretch` of `line` in which no mask matches.
    fn unmasked(&mut self, line: &[u8], stretch: Range<usize>) {
        let mut at = stretch.start;
        if let Some(tolerance) = self.ignore.tolerance {
            for (range, number) in tolerance.numbers_within(line, stretch.clone()) {
                self.plain(&line[..range.start], at);
                self.keys.numbers.push(number);
                at = range.end;
                self.placeholder(NUMBER, at);
            }
        }
        self.plain(&line[..stretch.end], at);
    }

    fn placeholder(&mut self, marker: [u8; 2], end: usize) {
        self.key.extend(marker);
        self.after_space = false;
        self.end_token(end);
    }

    /// Takes `text` from `at` on, in which nothing gets a placeholder.
    fn plain(&mut self, text: &[u8], mut at: usize) {
        if self.unit == Unit::Line {
            return self.bytes(&text[at..]);
        }
        for token in split(&text[at..], self.unit.keyed_by()) {
            self.bytes(token);
            at += token.len();
            if !self.key.is_empty() {
                self.end_token(at);
            }
        }
    }

    /// Adds `text` to the key, with its blanks evened out.
    #[inline]
    fn bytes(&mut self, text: &[u8]) {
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
        if !text.is_ascii() && text.contains(&ESCAPE) {
            let doubled = self.key.split_off(start).replace([ESCAPE], [ESCAPE; 2]);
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

/// `text` in Unicode's decomposed normal form (NFD). Bytes that are not UTF-8 stay as they are.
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
