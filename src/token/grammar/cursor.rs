//! Defines the cursor, a place in a line from which a grammar reads on and looks back.

use std::ops::RangeInclusive;

use unicode_normalization::char::is_combining_mark;

use crate::token::ansi::ESC;
use crate::token::unicode::is_written_without_spaces;

/// Locales put the no-break, thin and narrow no-break spaces inside numbers and times.
pub(super) const THIN_SPACES: [&str; 3] = ["\u{a0}", "\u{2009}", "\u{202f}"];

/// Reading gives a new cursor, or `None` if the text is not there. The old one stays as it was, so
/// a grammar that has read too far has nothing to undo.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    line: &'a [u8],
    pub(super) at: usize,
}

/// Returns whether a name can hold `character`. A byte that is not UTF-8 may be a letter in another
/// encoding, and so counts as one.
#[inline]
pub(super) fn is_word(character: char) -> bool {
    if character.is_ascii() {
        return character.is_ascii_alphanumeric() || character == '_';
    }
    character.is_alphanumeric()
        || is_combining_mark(character)
        || character == char::REPLACEMENT_CHARACTER
}

/// Works as [`is_word`], but leaves out the scripts in which a word may end without a space.
pub(super) fn is_spaced_word(character: char) -> bool {
    is_word(character) && !is_written_without_spaces(character)
}

/// Works as [`is_spaced_word`], but leaves out the underscore, which may touch a timestamp or a
/// UUID, as in `run_2024-01-02`.
pub(super) fn continues_word(character: char) -> bool {
    character != '_' && is_spaced_word(character)
}

/// The texts of a grammar are short, and most differ at once, so a call of `memcmp` would not pay.
#[inline(always)]
fn starts_with(bytes: &[u8], text: &str) -> bool {
    bytes.len() >= text.len() && text.bytes().zip(bytes).all(|(a, &b)| a == b)
}

/// Returns the character that a decoder found, or else U+FFFD, which stands for a stray byte.
fn or_replacement((character, length): (Option<char>, usize)) -> (char, usize) {
    (character.unwrap_or(char::REPLACEMENT_CHARACTER), length)
}

#[cold]
fn first_character(bytes: &[u8]) -> (char, usize) {
    or_replacement(bstr::decode_utf8(bytes))
}

#[cold]
fn last_character(bytes: &[u8]) -> (char, usize) {
    or_replacement(bstr::decode_last_utf8(bytes))
}

/// Returns whether `word` is one of `names`.
pub(super) fn is_among(word: &[u8], names: &[&str]) -> bool {
    names
        .iter()
        .any(|name| name.len() == word.len() && starts_with(word, name))
}

/// Returns whether `word` is one of `names`, in upper or lower case.
pub(super) fn is_among_any_case(word: &[u8], names: &[&str]) -> bool {
    names
        .iter()
        .any(|name| name.as_bytes().eq_ignore_ascii_case(word))
}

/// Returns the value of at most nine `digits`.
#[inline]
pub(super) fn value_of(digits: &[u8]) -> u32 {
    debug_assert!(digits.len() <= u32::MAX.ilog10() as usize);
    let append = |value: u32, digit: &u8| 10 * value + u32::from(digit - b'0');
    digits.iter().fold(0, append)
}

/// These methods read forwards.
impl<'a> Cursor<'a> {
    #[inline]
    pub(super) fn new(line: &'a [u8], at: usize) -> Self {
        debug_assert!(at <= line.len());
        Self { line, at }
    }

    #[inline]
    pub(super) fn rest(self) -> &'a [u8] {
        &self.line[self.at..]
    }

    /// Returns the text from here to `end`.
    #[inline]
    pub(super) fn up_to(self, end: Self) -> &'a [u8] {
        &self.line[self.at..end.at]
    }

    #[inline]
    pub(super) fn byte(self) -> Option<u8> {
        self.line.get(self.at).copied()
    }

    #[inline]
    pub(super) fn advance(self, bytes: usize) -> Self {
        Self::new(self.line, self.at + bytes)
    }

    /// Returns the next character, and the cursor after it.
    #[inline(always)]
    pub(super) fn character(self) -> Option<(char, Self)> {
        let (character, length) = match self.byte()? {
            byte @ ..0x80 => (char::from(byte), 1),
            _ => first_character(self.rest()),
        };
        Some((character, self.advance(length)))
    }

    #[inline(always)]
    pub(super) fn literal(self, text: &str) -> Option<Self> {
        let is_there = starts_with(self.rest(), text);
        is_there.then(|| self.advance(text.len()))
    }

    #[inline]
    pub(super) fn optional(self, text: &str) -> Self {
        self.literal(text).unwrap_or(self)
    }

    /// Reads the first of `texts` that stands here.
    #[inline(always)]
    pub(super) fn any_of(self, texts: &[&str]) -> Option<Self> {
        texts.iter().find_map(|text| self.literal(text))
    }

    /// Reads one of `bytes`.
    #[inline(always)]
    #[expect(clippy::manual_contains, reason = "it calls memchr, for a byte or two")]
    pub(super) fn one_of(self, bytes: &[u8]) -> Option<Self> {
        let byte = self.byte()?;
        let is_there = bytes.iter().any(|&other| other == byte);
        is_there.then(|| self.advance(1))
    }

    /// Reads one space, of the usual width or thin.
    pub(super) fn space(self) -> Option<Self> {
        self.literal(" ").or_else(|| self.any_of(&THIN_SPACES))
    }

    #[inline]
    pub(super) fn skip(self, test: impl Fn(&u8) -> bool) -> Self {
        self.advance(self.rest().iter().take_while(|byte| test(byte)).count())
    }

    /// Returns the ASCII letters from here on, and the cursor after them.
    #[inline]
    pub(super) fn letters(self) -> (&'a [u8], Self) {
        let end = self.skip(u8::is_ascii_alphabetic);
        (self.up_to(end), end)
    }

    /// Reads all the digits from here on, if their count is among `widths`.
    #[inline(always)]
    pub(super) fn digits(self, widths: RangeInclusive<usize>) -> Option<Self> {
        let end = self.skip(u8::is_ascii_digit);
        widths.contains(&(end.at - self.at)).then_some(end)
    }

    /// Works as [`Self::digits`], and also returns their value.
    #[inline(always)]
    pub(super) fn integer(self, widths: RangeInclusive<usize>) -> Option<(u32, Self)> {
        let end = self.digits(widths)?;
        Some((value_of(self.up_to(end)), end))
    }

    /// Works as [`Self::digits`], but only if their value is among `values`.
    #[inline(always)]
    pub(super) fn field(
        self,
        widths: RangeInclusive<usize>,
        values: RangeInclusive<u32>,
    ) -> Option<Self> {
        let (value, end) = self.integer(widths)?;
        values.contains(&value).then_some(end)
    }

    /// Reads a point, and all the digits after it.
    #[inline(always)]
    pub(super) fn fraction(self) -> Option<Self> {
        self.literal(".")?.digits(1..=usize::MAX)
    }

    #[inline]
    pub(super) fn optional_fraction(self) -> Self {
        self.fraction().unwrap_or(self)
    }

    /// Finds the next run of ASCII letters and digits that starts before `limit` with a byte that
    /// passes `is_initial`. The digits of a terminal's escape sequence are passed over.
    #[inline(always)]
    pub(super) fn next_word(
        mut self,
        limit: usize,
        is_initial: impl Fn(&u8) -> bool,
    ) -> Option<Self> {
        loop {
            let ahead = self.line.get(self.at..limit)?;
            let start = self.advance(ahead.iter().position(&is_initial)?);
            self = match start.before() {
                [.., last] if last.is_ascii_alphanumeric() => start.skip(u8::is_ascii_alphanumeric),
                [.., ESC, b'['] => start.skip(|&byte| byte.is_ascii_alphanumeric() || byte == b';'),
                _ => return Some(start),
            };
            debug_assert!(self.at > start.at, "an initial is a letter or a digit");
        }
    }

    #[inline]
    pub(super) fn is_before(self, test: impl Fn(char) -> bool) -> bool {
        self.character().is_some_and(|(next, _)| test(next))
    }

    #[inline]
    pub(super) fn is_before_digit(self) -> bool {
        self.byte().is_some_and(|byte| byte.is_ascii_digit())
    }

    /// Returns whether one of `marks` and then a digit follow.
    #[inline]
    pub(super) fn is_before_mark_and_digit(self, marks: &[u8]) -> bool {
        self.one_of(marks).is_some_and(Self::is_before_digit)
    }

    /// Returns whether one of `marks` and then a letter or a digit follow.
    pub(super) fn is_before_mark_and_word(self, marks: &[u8]) -> bool {
        self.one_of(marks)
            .is_some_and(|after| after.is_before(is_word))
    }

    pub(super) fn is_at_line_end(self) -> bool {
        matches!(self.byte(), None | Some(b'\n' | b'\r'))
    }
}

/// These methods look back.
impl<'a> Cursor<'a> {
    #[inline]
    pub(super) fn before(self) -> &'a [u8] {
        &self.line[..self.at]
    }

    /// Returns the character that ends here, and the cursor before it.
    #[inline(always)]
    pub(super) fn previous(self) -> Option<(char, Self)> {
        let (character, length) = match *self.before().last()? {
            byte @ ..0x80 => (char::from(byte), 1),
            _ => last_character(self.before()),
        };
        Some((character, Self::new(self.line, self.at - length)))
    }

    /// Returns the cursor before `text`, if `text` ends here.
    #[inline]
    pub(super) fn back_over(self, text: &str) -> Option<Self> {
        let is_there = self.before().ends_with(text.as_bytes());
        is_there.then(|| Self::new(self.line, self.at - text.len()))
    }

    #[inline]
    pub(super) fn skip_back(self, test: impl Fn(&u8) -> bool) -> Self {
        let passed = self.before().iter().rev().take_while(|byte| test(byte));
        Self::new(self.line, self.at - passed.count())
    }

    /// Returns the ASCII letters and digits that end here, and the cursor before them.
    pub(super) fn word_before(self) -> (&'a [u8], Self) {
        let start = self.skip_back(u8::is_ascii_alphanumeric);
        (start.up_to(self), start)
    }

    /// Returns the word that names the value which starts here, as `took` does in `"took": "1:05"`.
    #[inline]
    pub(super) fn label(self) -> &'a [u8] {
        let end = self.skip_back(|byte| matches!(byte, b' ' | b'\t' | b':' | b'=' | b'"' | b'\''));
        end.skip_back(u8::is_ascii_alphabetic).up_to(end)
    }

    #[inline]
    pub(super) fn is_after(self, test: impl Fn(char) -> bool) -> bool {
        self.previous().is_some_and(|(last, _)| test(last))
    }

    #[inline]
    pub(super) fn is_after_digit(self) -> bool {
        self.before().last().is_some_and(u8::is_ascii_digit)
    }

    /// Returns whether a digit and then one of `marks` come before the cursor.
    pub(super) fn is_after_digit_and_mark(self, marks: &[u8]) -> bool {
        matches!(self.before(), [.., b'0'..=b'9', mark] if marks.contains(mark))
    }
}
