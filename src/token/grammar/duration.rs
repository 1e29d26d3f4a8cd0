//! Durations: amounts with units, the reading of a stopwatch, and the form of ISO 8601.

use std::ops::Range;

use super::cursor::{Cursor, is_among_any_case, is_spaced_word, is_word, value_of};
use super::notation::DecimalMark;

/// After one of these words, a reading such as `01:02:03` is no time of day.
const STOPWATCH_LABELS: &[&str] = &["elapsed", "duration", "took", "runtime", "uptime"];
/// .NET prints hundredths, or ticks of 100 ns. A time of day has thousandths or millionths.
const DOTNET_FRACTIONS: [usize; 2] = [2, 7];

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Unit {
    Nanosecond,
    Microsecond,
    Millisecond,
    Second,
    Minute,
    Hour,
    Day,
}

impl Unit {
    /// Symbols count only in lower case, since `5M` and `5MS` are other things.
    fn of_symbol(symbol: &[u8]) -> Option<Self> {
        Some(match symbol {
            b"ns" | b"nsec" | b"nanos" => Self::Nanosecond,
            b"us" | b"usec" | b"usecs" | b"micros" => Self::Microsecond,
            b"ms" | b"msec" | b"msecs" | b"millis" => Self::Millisecond,
            b"s" | b"sec" | b"secs" => Self::Second,
            b"m" | b"min" | b"mins" => Self::Minute,
            b"h" | b"hr" | b"hrs" => Self::Hour,
            b"d" => Self::Day,
            _ => return None,
        })
    }

    fn of_name(name: &[u8]) -> Option<Self> {
        const NAMES: [(&str, Unit); 7] = [
            ("nanosecond", Unit::Nanosecond),
            ("microsecond", Unit::Microsecond),
            ("millisecond", Unit::Millisecond),
            ("second", Unit::Second),
            ("minute", Unit::Minute),
            ("hour", Unit::Hour),
            ("day", Unit::Day),
        ];
        let singular = name.strip_suffix(b"s").unwrap_or(name);
        let is_named = |(name, _): &(&str, Unit)| name.as_bytes().eq_ignore_ascii_case(singular);
        NAMES.into_iter().find(is_named).map(|(_, unit)| unit)
    }

    /// How many make the next larger unit.
    fn carry(self) -> u32 {
        match self {
            Self::Nanosecond | Self::Microsecond | Self::Millisecond => 1000,
            Self::Second | Self::Minute => 60,
            Self::Hour => 24,
            Self::Day => u32::MAX,
        }
    }
}

/// One amount with its unit, such as `22.50s` of `1m 22.50s`.
#[derive(Clone, Copy)]
struct Part<'a> {
    start: Cursor<'a>,
    /// The digits before any fraction.
    whole: &'a [u8],
    is_integer: bool,
    is_spaced: bool,
    unit: Unit,
    /// The unit as it is written.
    spelling: &'a [u8],
    end: Cursor<'a>,
}

#[inline]
pub(super) fn is_initial(byte: &u8) -> bool {
    matches!(byte, b'0'..=b'9' | b'P')
}

#[inline]
pub(super) fn at(start: Cursor, mark: DecimalMark) -> Option<Range<usize>> {
    if !may_have_unit(start) || !may_start(start, mark) {
        return None;
    }
    let end = iso_8601(start)
        .or_else(|| stopwatch(start))
        .or_else(|| in_units(start, mark))?;
    Some(with_less_than(start, end).at..end.at)
}

/// A short cut that rules out most numbers by what follows their digits.
#[inline]
fn may_have_unit(start: Cursor) -> bool {
    let end = start.skip(u8::is_ascii_digit).optional_fraction();
    match end.optional(" ").byte() {
        Some(b':' | b',' | b'P' | b'e' | b'E' | 0x80..) => true,
        Some(initial) => matches!(
            initial.to_ascii_lowercase(),
            b'n' | b'u' | b'm' | b's' | b'h' | b'd'
        ),
        None => false,
    }
}

/// Whether what comes before `start` leaves room for a duration.
fn may_start(start: Cursor, mark: DecimalMark) -> bool {
    let Some((last, before)) = start.previous() else {
        return true;
    };
    match last {
        // Money, a format such as `%5s`, or an identifier.
        '$' | '€' | '£' | '¥' | '%' | '#' | '\\' => false,
        '.' => !before.is_after(is_word),
        ':' => !before
            .word_before()
            .0
            .first()
            .is_some_and(u8::is_ascii_digit),
        ',' => mark == DecimalMark::Point || !before.is_after_digit(),
        // A name or a path, unless it is a range or a list such as `1s-2s`.
        '-' | '/' | '–' if before.is_after(is_word) => ends_in_unit(before),
        _ => !is_spaced_word(last),
    }
}

fn ends_in_unit(end: Cursor) -> bool {
    let start = end.skip_back(u8::is_ascii_alphabetic);
    let amount = start.skip_back(|byte| byte.is_ascii_digit() || *byte == b'.');
    let is_amount = start.is_after_digit() && !amount.is_after(|last| is_word(last) || last == '-');
    is_amount && Unit::of_symbol(start.up_to(end)).is_some()
}

/// .NET's test runner prints `[< 1 ms]` where it would print `[0 ms]`.
fn with_less_than<'a>(start: Cursor<'a>, end: Cursor) -> Cursor<'a> {
    let is_opened = |sign: &Cursor| sign.back_over("[").or(sign.back_over(": ")).is_some();
    let sign = start.back_over("< ").filter(is_opened);
    sign.filter(|_| start.up_to(end) == b"1 ms")
        .unwrap_or(start)
}

/// `12ms`, `1h2m3.5s` or `1 minute, 5 seconds`.
fn in_units(start: Cursor, mark: DecimalMark) -> Option<Cursor> {
    let first = part(start, mark)?;
    if first.unit == Unit::Day
        && let Some(end) = first.end.any_of(&[", ", " "]).and_then(hours_to_seconds)
    {
        return Some(end);
    }
    let parts = std::iter::successors(Some(first), |&last| next_part(last, mark));
    let last = parts.filter(|&part| may_end(part, mark)).last()?;
    if last.start.at == start.at && !counts_alone(first) {
        return None;
    }
    // pytest says it twice from a minute on, as in `65.12s (0:01:05)`.
    let repeated = last.end.literal(" (").and_then(hours_to_seconds);
    Some(
        repeated
            .and_then(|end| end.literal(")"))
            .unwrap_or(last.end),
    )
}

fn part(start: Cursor, mark: DecimalMark) -> Option<Part> {
    let after_whole = whole(start, mark)?;
    let after_amount = amount(after_whole, mark);
    let unit_start = after_amount.space().unwrap_or(after_amount);
    let (unit, end) = match unit_start.any_of(&["µs", "μs"]) {
        Some(end) => (Unit::Microsecond, end),
        None => {
            let (word, end) = unit_start.letters();
            (Unit::of_symbol(word).or_else(|| Unit::of_name(word))?, end)
        }
    };
    Some(Part {
        start,
        whole: start.up_to(after_whole),
        is_integer: after_amount.at == after_whole.at,
        is_spaced: unit_start.at > after_amount.at,
        unit,
        spelling: unit_start.up_to(end),
        end,
    })
}

/// The end of the digits before any fraction, such as `12` or `1,234`.
fn whole(start: Cursor, mark: DecimalMark) -> Option<Cursor> {
    fn group<'a>(end: &Cursor<'a>) -> Option<Cursor<'a>> {
        end.literal(",")?.digits(3..=3)
    }
    let end = start.digits(1..=usize::MAX)?;
    // Commas group thousands only after a space, since `200,123ms` may be two fields.
    if start.up_to(end).len() > 3 || !start.is_after(|last| last == ' ') {
        return Some(end);
    }
    let grouped = std::iter::successors(group(&end), group).last();
    // Under a decimal comma, the fraction reads `1,234` as well.
    let is_whole =
        |last: &Cursor| mark == DecimalMark::Point || last.optional_fraction().space().is_some();
    Some(grouped.filter(is_whole).unwrap_or(end))
}

/// The end of an amount such as `12`, `0.5` or `1.2e-05`.
fn amount(after_whole: Cursor, mark: DecimalMark) -> Cursor {
    let marks: &[u8] = match mark {
        DecimalMark::Point => b".",
        DecimalMark::Comma => b".,",
    };
    let fraction = after_whole
        .one_of(marks)
        .and_then(|digits| digits.digits(1..=usize::MAX));
    let end = fraction.unwrap_or(after_whole);
    let exponent = end
        .any_of(&["e-", "E-", "e+"])
        .and_then(|power| power.digits(1..=2));
    exponent.unwrap_or(end)
}

/// Parts fall from unit to unit, and only the last has a fraction. Any other is a duration of its own.
fn next_part(last: Part, mark: DecimalMark) -> Option<Part> {
    let is_named = |part: &Part| Unit::of_name(part.spelling).is_some();
    let in_words = || {
        let start = last.end.any_of(&[", and ", " and ", ", "])?;
        part(start, mark).filter(|next| is_named(&last) && is_named(next))
    };
    let next = part(last.end.optional(" "), mark).or_else(in_words)?;
    let touches = next.start.at == last.end.at;
    let follows = last.is_integer && (touches || is_below_carry(next));
    (next.unit < last.unit && follows).then_some(next)
}

fn is_below_carry(part: Part) -> bool {
    part.whole.len() <= 3 && value_of(part.whole) < part.unit.carry()
}

/// Whether a part is a duration with no other beside it.
fn counts_alone(part: Part) -> bool {
    match part.spelling {
        // `3d` is a word or a byte in hex.
        b"d" => false,
        // `5 m` and `500m` are metres, megabytes or thousandths of a processor.
        b"m" => !part.is_spaced && is_below_carry(part) && part.end.byte() != Some(b'/'),
        b"s" => {
            let is_decade = matches!(part.whole, [b'1', b'9', _, b'0'] | [b'2', b'0', _, b'0']);
            !(is_decade && part.is_integer && !part.is_spaced)
        }
        _ => true,
    }
}

/// Whether the letters of `part` are its unit, and not the start of the next word.
fn may_end(part: Part, mark: DecimalMark) -> bool {
    let end = part.end;
    let is_range = end
        .literal("-")
        .is_some_and(|next| self::part(next, mark).is_some());
    let is_in_name = end.is_before(is_spaced_word) || end.is_before_word_behind(b"-.'@");
    if is_in_name && (part.is_spaced || !is_range) {
        return false;
    }
    if !part.is_spaced {
        return true;
    }
    let follows_key = part
        .start
        .back_over("=")
        .or(part.start.back_over(": "))
        .is_some();
    let is_key = match end.rest() {
        // `w 640 h 480`, unless the next number is a duration too.
        [b' ', b'0'..=b'9', ..] => {
            let may_be_key = part.is_integer && Unit::of_symbol(part.spelling).is_some();
            may_be_key && !is_announced(part.start) && self::part(end.advance(1), mark).is_none()
        }
        [b'=' | b'(' | b'[', ..] | [b' ', b'=', b' ', b'0'..=b'9', ..] => true,
        [b':', b' ', ..] => follows_key,
        _ => end.is_before_word_behind(b":"),
    };
    !is_key && !end.is_before_word_behind(b"\\") && end.literal("’").is_none()
}

/// Whether the word before `start` promises a duration.
fn is_announced(start: Cursor) -> bool {
    let label = start.label();
    is_among_any_case(label, STOPWATCH_LABELS) || is_among_any_case(label, &["in", "after"])
}

/// `0:00:01.234567`, `00:00:01.23` or `01:23 min`, where something tells it from a time of day.
fn stopwatch(start: Cursor) -> Option<Cursor> {
    let after_first = start.digits(1..=usize::MAX)?;
    if let Some(hours) = after_first.literal(".") {
        // .NET writes the days first, as in `1.02:03:04`.
        return hours.digits(2..=2).and(hours_to_seconds(hours));
    }
    let after_second = after_first.literal(":")?.field(2..=2, 0..=59)?;
    let label = start.label();
    let is_labelled = is_among_any_case(label, STOPWATCH_LABELS);
    let Some(end) = hours_to_seconds(start) else {
        // Maven writes `01:23 min` and `01:02 h`, and PHPUnit `Time: 00:01.234`.
        let end = after_second.optional_fraction();
        let is_timed = label.eq_ignore_ascii_case(b"time");
        let unit = end
            .literal(" min")
            .or(end.literal(" h").filter(|_| is_timed));
        let is_known = is_labelled || (is_timed && end.at > after_second.at);
        return unit
            .or(is_known.then_some(end))
            .filter(|&end| ends_reading(end));
    };
    let follows_date = start
        .skip_back(|byte| b" ,".contains(byte))
        .is_after_digit();
    let (fraction, point) = end.word_before();
    let is_from_dotnet =
        point.back_over(".").is_some() && DOTNET_FRACTIONS.contains(&fraction.len());
    let is_known = match start.up_to(after_first) {
        _ if is_labelled => true,
        b"0" => !follows_date,
        b"00" => label == b"in" || (is_from_dotnet && !follows_date),
        _ => false,
    };
    is_known.then_some(end)
}

/// `1:02:03` or `01:02:03.5`.
fn hours_to_seconds(start: Cursor) -> Option<Cursor> {
    let minutes = start.digits(1..=usize::MAX)?.literal(":")?;
    let seconds = minutes.field(2..=2, 0..=59)?.literal(":")?;
    let end = seconds.field(2..=2, 0..=59)?.optional_fraction();
    ends_reading(end).then_some(end)
}

fn ends_reading(end: Cursor) -> bool {
    !end.is_before(is_spaced_word)
        && !end.is_before_word_behind(b":")
        && !end.is_before_digit_behind(b".")
}

/// `PT1M30.5S` or `P1DT2H`, as Java prints a duration.
fn iso_8601(start: Cursor) -> Option<Cursor> {
    fn part<'a>(start: Cursor<'a>, unit: &str) -> Cursor<'a> {
        let amount = start.digits(1..=usize::MAX).map(Cursor::optional_fraction);
        amount.and_then(|end| end.literal(unit)).unwrap_or(start)
    }
    let time = part(start.literal("P")?, "D").literal("T")?;
    let end = ["H", "M", "S"].into_iter().fold(time, part);
    let is_in_name = end.is_before(is_spaced_word) || end.is_before_word_behind(b"-.");
    (end.at > time.at && !is_in_name).then_some(end)
}
