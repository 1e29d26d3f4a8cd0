//! Tells by what stands on each side of some digits whether they are a part of something larger.
//!
//! ```text
//! 1-5   2024-01-02   12:30   3/4   1..10   10.0.0.1   #123   /items/7   utf-8   main.rs:12
//! ```

use super::cursor::{Cursor, is_among_any_case, is_word};
use super::notation::{DecimalMark, NumberSign, Numeral};

/// Returns whether `mark` makes one thing of the words on both sides of it.
fn joins_words(mark: char) -> bool {
    matches!(
        mark,
        '-' | '+' | '.' | '/' | '\\' | ':' | '^' | '@' | '#' | '~' | '$' | '%' | '‐'
            ..='—' | '−' | '…' | '〜' | '～' | '：'
    )
}

/// Returns whether `mark` makes one thing of the digits on both sides of it, as in `1'000`.
fn joins_digits(mark: char, decimal_mark: DecimalMark) -> bool {
    matches!(mark, '\'' | '’' | '\u{a0}' | '\u{2009}' | '\u{202f}')
        || (mark == ',' && decimal_mark == DecimalMark::Comma)
}

/// Returns whether the digits at `first` go on from others, as in `1.2.3` and `1'000`.
#[inline]
pub(super) fn is_later_group(first: Cursor, mark: DecimalMark) -> bool {
    first.previous().is_some_and(|(last, before)| {
        before.is_after_digit() && (last == '.' || joins_digits(last, mark))
    })
}

/// Returns whether a value that has this `sign` may start at `start`.
#[inline]
pub(super) fn may_start(start: Cursor, sign: NumberSign) -> bool {
    let Some((last, before)) = start.previous() else {
        return true;
    };
    match last {
        ' ' | '\t' => true,
        // These may end the operator of a range, as in `1..=5` and `1..<5`.
        '=' | '<' => before.back_over("..").is_none(),
        // These may start a margin of error, as in `1.5+-0.1` and `1.5+/-0.1`.
        '+' => sign == NumberSign::Minus,
        '/' => sign == NumberSign::Minus && before.back_over("+").is_some(),
        '#' | '\\' | '^' | '@' | '.' | '-' => false,
        // A point after a bracket names a field of a tuple, as in `pair().0`.
        ')' | ']' => start.byte() != Some(b'.'),
        ':' => before.back_over(":").is_none(),
        _ if joins_words(last) => !before.is_after(is_word),
        _ => !is_word(last),
    }
}

/// Returns whether the word before `number` says that it is no quantity.
#[inline]
pub(super) fn is_labelled_otherwise(number: &Numeral) -> bool {
    let start = number.start;
    if start
        .back_over(":")
        .is_some_and(|colon| is_place(colon, number))
    {
        return true;
    }
    // A requirement such as `numpy==1.10` names a version.
    let operator = start
        .back_over("==")
        .or(start.back_over("~="))
        .or(start.back_over(">="));
    let is_required = operator.is_some_and(|operator| operator.word_before().0.len() > 1);
    (is_required && number.fraction.is_some()) || is_version(start)
}

/// Returns whether the word before the value at `start` is `version`, or ends as `apiVersion` does.
#[inline]
pub(super) fn is_version(start: Cursor) -> bool {
    let label = start.label();
    label.ends_with(b"Version") || label.eq_ignore_ascii_case(b"version")
}

/// Returns whether the number after `colon` is a part of a time, a line or a port, and not a key's
/// value.
fn is_place(colon: Cursor, number: &Numeral) -> bool {
    let (word, word_start) = colon.word_before();
    let follows_digits = word.first().is_some_and(u8::is_ascii_digit);
    if !number.is_integer() {
        // `1:23.5` is a time, but `3:0.25` is an index and its value.
        return follows_digits && number.whole.len() == 2;
    }
    let follows_path = if word.is_empty() {
        // The host is missing or in brackets, as in `:8080` and `[::1]:80`.
        colon
            .before()
            .last()
            .is_none_or(|last| b" ]*".contains(last))
    } else {
        word_start.is_after(|last| matches!(last, '.' | '/' | '\\' | ':' | '@'))
    };
    follows_digits || follows_path || word == b"localhost"
}

/// Returns whether a value, with its unit if it has one, may end at `end`.
#[inline]
pub(super) fn may_end(end: Cursor, mark: DecimalMark) -> bool {
    let Some((next, after)) = end.character() else {
        return true;
    };
    match next {
        ' ' | '\t' | '\n' => true,
        '.' if after.byte() == Some(b'.') => {
            // Two points make a range even if it is open. Three may trail off.
            let after_points = after.skip(|&byte| byte == b'.');
            end.up_to(after_points).len() > 2 && !is_before_word(after_points)
        }
        '+' if after.byte() == Some(b'-') => true,
        _ if joins_words(next) => !is_before_word(after),
        _ if joins_digits(next, mark) => !after.is_before_digit(),
        _ => !is_word(next),
    }
}

/// Returns whether a word follows, at once or after one more mark, as in `2^-1` and `12::1`.
fn is_before_word(cursor: Cursor) -> bool {
    cursor.character().is_some_and(|(next, after)| {
        is_word(next) || (joins_words(next) && after.is_before(is_word))
    })
}

// A unit is made of letters that may touch a number. They compare as text.

const UNIT_PREFIXES: &[&str] = &[
    "", "n", "u", "m", "c", "k", "g", "t", "p", "h", "ki", "mi", "gi", "ti",
];
/// These units may have one of the prefixes.
const UNIT_SYMBOLS: &[&str] = &[
    "s", "m", "g", "l", "b", "bit", "bps", "hz", "w", "wh", "v", "a", "ah", "j", "n", "pa", "k",
    "ev", "mol", "ohm", "f", "bar", "cal", "rad", "sec",
];
/// These units take no prefix.
const OTHER_UNITS: &[&str] = &[
    "x", "i", "im", "h", "t", "hr", "hrs", "min", "mins", "secs", "seconds", "minutes", "hours",
    "days", "bytes", "bits", "px", "pt", "em", "rem", "dpi", "deg", "dbm", "rpm", "fps", "qps",
    "rps", "ops", "it", "req", "ppm", "ft", "in", "lb", "lbs", "oz", "mi", "mph", "kph", "psi",
    "ki", "gi", "ti",
];
/// These words make a number with a point a version, as in `1.10rc`.
const RELEASE_STAGES: &[&str] = &["alpha", "beta", "rc", "dev", "pre", "post"];

/// Returns the end of the unit after `number`, or of the number if it has none. Returns `None` if
/// the letters after it are no unit.
#[inline]
pub(super) fn end_of_unit<'a>(number: &Numeral<'a>) -> Option<Cursor<'a>> {
    let start = number.end;
    if matches!(start.byte(), None | Some(b' ' | b',' | b'\n')) {
        return Some(start);
    }
    if let Some(end) = start.literal("%") {
        return Some(end);
    }
    let end = letters(start);
    let unit = start.up_to(end);
    if unit.is_empty() {
        return Some(start.literal("/").and_then(time_unit).unwrap_or(start));
    }
    let is_unit = if number.is_one_word() {
        may_follow_integer(unit)
    } else {
        !is_among_any_case(unit, RELEASE_STAGES)
    };
    // A unit may be a quotient, as in `2.5MB/s`.
    let divisor = end.literal("/").map(letters);
    is_unit.then(|| {
        divisor
            .filter(|divisor| divisor.at > end.at + 1)
            .unwrap_or(end)
    })
}

/// Returns the end of the letters, of any script, from `start` on.
#[inline]
fn letters(start: Cursor) -> Cursor {
    let mut end = start;
    while let Some((character, next)) = end.character()
        && is_word(character)
        && !matches!(character, '0'..='9' | '_')
    {
        end = next;
    }
    end
}

/// Reads the `s` of `120/s`. Any other word after the slash makes a path.
fn time_unit(start: Cursor) -> Option<Cursor> {
    let (word, end) = start.letters();
    is_among_any_case(word, &["s", "sec", "min", "h", "hour", "day"]).then_some(end)
}

/// Digits and letters with no point between them are often a hash or a name, as `12ab` and `4xx`
/// are. So the letters must be a known unit, and not all of them hex digits.
fn may_follow_integer(unit: &[u8]) -> bool {
    if !unit.is_ascii() || unit == b"dB" {
        return true;
    }
    if unit.iter().all(u8::is_ascii_hexdigit) || unit.eq_ignore_ascii_case(b"pm") {
        return false;
    }
    let is_prefixed = |prefix: &&str| {
        unit.split_at_checked(prefix.len())
            .is_some_and(|(start, symbol)| {
                start.eq_ignore_ascii_case(prefix.as_bytes())
                    && is_among_any_case(symbol, UNIT_SYMBOLS)
            })
    };
    UNIT_PREFIXES.iter().any(is_prefixed) || is_among_any_case(unit, OTHER_UNITS)
}
