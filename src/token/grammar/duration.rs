//! Reads durations: amounts with units, amounts whose key has the unit, the reading of a stopwatch, and the
//! form of ISO 8601.

use std::ops::Range;

use super::cursor::{Cursor, is_among_any_case, is_spaced_word, is_word, value_of};
use super::notation::{DecimalMark, GROUP_DIGITS};

/// After one of these words, a reading such as `01:02:03` is no time of day.
const STOPWATCH_LABELS: &[&str] = &["elapsed", "duration", "took", "runtime", "uptime"];
/// .NET prints hundredths, or ticks of 100 ns. A time of day has thousandths or millionths.
const DOTNET_FRACTIONS: [usize; 2] = [2, 7];

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum TimeUnit {
    Nanosecond,
    Microsecond,
    Millisecond,
    Second,
    Minute,
    Hour,
    Day,
}

impl TimeUnit {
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
        const NAMES: [(&str, TimeUnit); 7] = [
            ("nanosecond", TimeUnit::Nanosecond),
            ("microsecond", TimeUnit::Microsecond),
            ("millisecond", TimeUnit::Millisecond),
            ("second", TimeUnit::Second),
            ("minute", TimeUnit::Minute),
            ("hour", TimeUnit::Hour),
            ("day", TimeUnit::Day),
        ];
        let singular = name.strip_suffix(b"s").unwrap_or(name);
        let is_named =
            |(name, _): &(&str, TimeUnit)| name.as_bytes().eq_ignore_ascii_case(singular);
        NAMES.into_iter().find(is_named).map(|(_, unit)| unit)
    }

    /// Returns how many of this unit make the next larger one.
    fn carry(self) -> u32 {
        match self {
            Self::Nanosecond | Self::Microsecond | Self::Millisecond => 1000,
            Self::Second | Self::Minute => 60,
            Self::Hour => 24,
            Self::Day => u32::MAX,
        }
    }
}

/// Holds one amount with its unit, such as the `22.50s` of `1m 22.50s`.
#[derive(Clone, Copy)]
struct Term<'a> {
    start: Cursor<'a>,
    /// These are the digits before any fraction.
    whole: &'a [u8],
    is_integer: bool,
    /// This is true if a space stands between the amount and its unit.
    is_spaced: bool,
    unit: TimeUnit,
    /// This is the unit as it is written.
    spelling: &'a [u8],
    end: Cursor<'a>,
}

/// Returns whether a duration can start with `byte`.
#[inline]
pub(super) fn is_initial(byte: &u8) -> bool {
    matches!(byte, b'0'..=b'9' | b'P')
}

/// Returns the place of the duration that starts at `start`.
#[inline]
pub(super) fn at(start: Cursor, mark: DecimalMark) -> Option<Range<usize>> {
    with_own_unit(start, mark)
        .or_else(|| with_unit_in_key(start, mark))
        .or_else(|| of_gnu_time(start))
}

/// Reads the times of GNU time, which are known by their labels: `0.05user 0.00system 0:00.06elapsed`, and
/// those of its verbose report.
fn of_gnu_time(start: Cursor) -> Option<Range<usize>> {
    const VERBOSE_LABELS: [&str; 3] = [
        "User time (seconds): ",
        "System time (seconds): ",
        "time (h:mm:ss or m:ss): ",
    ];
    fn sixtieths(end: Cursor) -> Option<Cursor> {
        end.literal(":")?.field(2..=2, 0..=59)
    }
    let after_first = start.digits(1..=usize::MAX)?;
    let after_second = sixtieths(after_first);
    let before_last = after_second.unwrap_or(after_first);
    // From an hour on, a reading has no hundredths.
    let end = (before_last.literal(".").and_then(|it| it.digits(2..=2)))
        .or_else(|| sixtieths(after_second?))?;
    let is_labelled = match (end.letters(), after_second) {
        ((b"elapsed", after), Some(_)) | ((b"user" | b"system", after), None) => {
            !after.is_before(is_word) && may_start(start, DecimalMark::Point)
        }
        _ => {
            ends_reading(end)
                && VERBOSE_LABELS
                    .iter()
                    .any(|it| start.back_over(it).is_some())
        }
    };
    is_labelled.then_some(start.at..end.at)
}

fn with_own_unit(start: Cursor, mark: DecimalMark) -> Option<Range<usize>> {
    if !may_have_unit(start) || !may_start(start, mark) {
        return None;
    }
    let end = iso_8601(start)
        .or_else(|| stopwatch(start))
        .or_else(|| in_units(start, mark))?;
    Some(with_less_than(start, end).at..end.at)
}

/// Reads a bare amount whose key says that it is a measured time: `duration_ms 4.98`, `"elapsedSeconds": 3`,
/// or the `time="0.012"` of a JUnit file.
fn with_unit_in_key(start: Cursor, mark: DecimalMark) -> Option<Range<usize>> {
    let key_end = start.skip_back(|byte| b" \t:=\"'".contains(byte));
    if key_end.at == start.at || !(is_key_with_unit(key_end) || is_time_of_test(start)) {
        return None;
    }
    let end = amount(start.digits(1..=usize::MAX)?, mark);
    let goes_on = end.is_before(is_spaced_word) || end.is_before_mark_and_word(b"-.:");
    (!goes_on).then_some(start.at..end.at)
}

/// Returns whether a stopwatch's label and then a unit end at `end`, as in `duration_ms` or `tookMs`.
fn is_key_with_unit(end: Cursor) -> bool {
    // The symbol or name of every unit that keys have ends in `s`, except for `sec`.
    if !end.is_after(|last| matches!(last, 's' | 'S' | 'c' | 'C')) {
        return false;
    }
    let start = end.skip_back(|byte| byte.is_ascii_alphabetic() || b"_-".contains(byte));
    let key = start.up_to(end);
    let is_unit = |unit: &[u8]| {
        let unit = unit.to_ascii_lowercase();
        (TimeUnit::of_symbol(&unit).or(TimeUnit::of_name(&unit))).is_some()
    };
    let ends_in_label = |name: &[u8]| {
        let name = name.to_ascii_lowercase();
        let mut labels = STOPWATCH_LABELS
            .iter()
            .chain(&["elapsed_time", "elapsedtime"]);
        labels.any(|label| name.ends_with(label.as_bytes()))
    };
    // The unit is the last word of the key. A sign or a capital letter parts it from the word before.
    let last_word = (1..key.len()).rfind(|&at| {
        let is_hump = key[at].is_ascii_uppercase() && key[at - 1].is_ascii_lowercase();
        is_hump || !key[at - 1].is_ascii_alphabetic()
    });
    last_word.is_some_and(|at| {
        let (name, unit) = key.split_at(at);
        let name = name
            .strip_suffix(b"_")
            .or(name.strip_suffix(b"-"))
            .unwrap_or(name);
        is_unit(unit) && ends_in_label(name)
    })
}

/// Returns whether `start` is in the attribute `time` of a JUnit element. Elsewhere a time may be a result.
fn is_time_of_test(start: Cursor) -> bool {
    /// The tag's name is sought no further back than this, so that a line takes linear time.
    const LONGEST_TAG: usize = 2000;
    let Some(attribute) = start.back_over(" time=\"") else {
        return false;
    };
    let before = attribute.before();
    let near = &before[before.len().saturating_sub(LONGEST_TAG)..];
    let tag = near.rsplit(|&byte| byte == b'<').next().unwrap_or_default();
    tag.starts_with(b"testcase") || tag.starts_with(b"testsuite")
}

/// Returns false for most numbers that are no duration, by the byte that follows their digits.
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

/// Returns whether what comes before `start` leaves room for a duration.
fn may_start(start: Cursor, mark: DecimalMark) -> bool {
    let Some((last, before)) = start.previous() else {
        return true;
    };
    match last {
        // These signs start money, a format such as `%5s`, or an identifier.
        '$' | '€' | '£' | '¥' | '%' | '#' | '\\' => false,
        '.' => !before.is_after(is_word),
        ':' => !before
            .word_before()
            .0
            .first()
            .is_some_and(u8::is_ascii_digit),
        ',' => mark == DecimalMark::Point || !before.is_after_digit(),
        // The digits go on a name or a path, unless this is a range or a list such as `1s-2s`.
        '-' | '/' | '–' if before.is_after(is_word) => ends_in_unit(before),
        _ => !is_spaced_word(last),
    }
}

/// Returns whether an amount with the symbol of a unit, such as `1s`, ends at `end`.
fn ends_in_unit(end: Cursor) -> bool {
    let start = end.skip_back(u8::is_ascii_alphabetic);
    let amount = start.skip_back(|byte| byte.is_ascii_digit() || *byte == b'.');
    let is_amount = start.is_after_digit() && !amount.is_after(|last| is_word(last) || last == '-');
    is_amount && TimeUnit::of_symbol(start.up_to(end)).is_some()
}

/// .NET's test runner prints `[< 1 ms]` where it would print `[0 ms]`.
fn with_less_than<'a>(start: Cursor<'a>, end: Cursor) -> Cursor<'a> {
    let is_opened = |sign: &Cursor| sign.back_over("[").or(sign.back_over(": ")).is_some();
    let sign = start.back_over("< ").filter(is_opened);
    sign.filter(|_| start.up_to(end) == b"1 ms")
        .unwrap_or(start)
}

/// Reads `12ms`, `1h2m3.5s` or `1 minute, 5 seconds`.
fn in_units(start: Cursor, mark: DecimalMark) -> Option<Cursor> {
    let first = term(start, mark)?;
    // Python prints `1 day, 2:03:04`.
    if first.unit == TimeUnit::Day
        && let Some(end) = first.end.any_of(&[", ", " "]).and_then(hours_to_seconds)
    {
        return Some(end);
    }
    let terms = std::iter::successors(Some(first), |&last| next_term(last, mark));
    let last = terms.filter(|&term| may_end(term, mark)).last()?;
    if last.start.at == start.at && !counts_alone(first) {
        return None;
    }
    // From a minute on, pytest prints a duration twice, as in `65.12s (0:01:05)`.
    let repeated = last.end.literal(" (").and_then(hours_to_seconds);
    Some(
        repeated
            .and_then(|end| end.literal(")"))
            .unwrap_or(last.end),
    )
}

fn term(start: Cursor, mark: DecimalMark) -> Option<Term> {
    let after_whole = whole(start, mark)?;
    let after_amount = amount(after_whole, mark);
    let unit_start = after_amount.space().unwrap_or(after_amount);
    let (unit, end) = match unit_start.any_of(&["µs", "μs"]) {
        Some(end) => (TimeUnit::Microsecond, end),
        None => {
            let (word, end) = unit_start.letters();
            (
                TimeUnit::of_symbol(word).or_else(|| TimeUnit::of_name(word))?,
                end,
            )
        }
    };
    Some(Term {
        start,
        whole: start.up_to(after_whole),
        is_integer: after_amount.at == after_whole.at,
        is_spaced: unit_start.at > after_amount.at,
        unit,
        spelling: unit_start.up_to(end),
        end,
    })
}

/// Returns the end of the digits before any fraction, such as `12` or `1,234`.
fn whole(start: Cursor, mark: DecimalMark) -> Option<Cursor> {
    fn group<'a>(end: &Cursor<'a>) -> Option<Cursor<'a>> {
        end.literal(",")?.digits(GROUP_DIGITS..=GROUP_DIGITS)
    }
    let end = start.digits(1..=usize::MAX)?;
    // Commas group thousands only after a space, since `200,123ms` may be two fields.
    if start.up_to(end).len() > GROUP_DIGITS || !start.is_after(|last| last == ' ') {
        return Some(end);
    }
    let grouped = std::iter::successors(group(&end), group).last();
    // Under a decimal comma, the fraction reads `1,234` as well.
    let is_whole =
        |last: &Cursor| mark == DecimalMark::Point || last.optional_fraction().space().is_some();
    Some(grouped.filter(is_whole).unwrap_or(end))
}

/// Returns the end of an amount such as `12`, `0.5` or `1.2e-05`.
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

/// Reads the term that continues `last`. Units get smaller from term to term, and only the last
/// term has a fraction. A term that breaks these rules is a duration of its own.
fn next_term(last: Term, mark: DecimalMark) -> Option<Term> {
    let is_named = |term: &Term| TimeUnit::of_name(term.spelling).is_some();
    let in_words = || {
        let start = last.end.any_of(&[", and ", " and ", ", "])?;
        term(start, mark).filter(|next| is_named(&last) && is_named(next))
    };
    let next = term(last.end.optional(" "), mark).or_else(in_words)?;
    let touches = next.start.at == last.end.at;
    let follows = last.is_integer && (touches || is_below_carry(next));
    (next.unit < last.unit && follows).then_some(next)
}

/// Returns whether the amount is less than one of the next larger unit, as `59s` is.
fn is_below_carry(term: Term) -> bool {
    const MOST_DIGITS: usize = "999".len();
    term.whole.len() <= MOST_DIGITS && value_of(term.whole) < term.unit.carry()
}

/// Returns whether `term` is a duration even with no other term beside it.
fn counts_alone(term: Term) -> bool {
    match term.spelling {
        // `3d` is a word or a byte in hex.
        b"d" => false,
        // `5 m` and `500m` are metres, megabytes or thousandths of a processor.
        b"m" => !term.is_spaced && is_below_carry(term) && term.end.byte() != Some(b'/'),
        // `1990s` is a decade.
        b"s" => {
            let is_decade = matches!(term.whole, [b'1', b'9', _, b'0'] | [b'2', b'0', _, b'0']);
            !(is_decade && term.is_integer && !term.is_spaced)
        }
        _ => true,
    }
}

/// Returns whether the letters of `term` are its unit, and not the start of the next word.
fn may_end(term: Term, mark: DecimalMark) -> bool {
    let end = term.end;
    let is_range = end
        .literal("-")
        .is_some_and(|next| self::term(next, mark).is_some());
    let is_in_name = end.is_before(is_spaced_word) || end.is_before_mark_and_word(b"-.'@");
    if is_in_name && (term.is_spaced || !is_range) {
        return false;
    }
    if !term.is_spaced {
        return true;
    }
    // After a space, the letters may be the key of the next value, as in `errors=0 ms=12`.
    let follows_key = term
        .start
        .back_over("=")
        .or(term.start.back_over(": "))
        .is_some();
    let is_key = match end.rest() {
        // The `h` of `w 640 h 480` is a key, unless the next number is a duration too.
        [b' ', b'0'..=b'9', ..] => {
            let may_be_key = term.is_integer && TimeUnit::of_symbol(term.spelling).is_some();
            may_be_key && !is_announced(term.start) && self::term(end.advance(1), mark).is_none()
        }
        [b'=' | b'(' | b'[', ..] | [b' ', b'=', b' ', b'0'..=b'9', ..] => true,
        [b':', b' ', ..] => follows_key,
        _ => end.is_before_mark_and_word(b":"),
    };
    !is_key && !end.is_before_mark_and_word(b"\\") && end.literal("’").is_none()
}

/// Returns whether the word before `start` promises a duration.
fn is_announced(start: Cursor) -> bool {
    let label = start.label();
    is_among_any_case(label, STOPWATCH_LABELS) || is_among_any_case(label, &["in", "after"])
}

/// Reads `0:00:01.234567`, `00:00:01.23` or `01:23 min`, where something tells it from a time of
/// day.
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
    // Without a label, only an hour of zero speaks for a duration, and then only if no date stands
    // before it.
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

/// Reads `1:02:03` or `01:02:03.5`.
fn hours_to_seconds(start: Cursor) -> Option<Cursor> {
    let minutes = start.digits(1..=usize::MAX)?.literal(":")?;
    let seconds = minutes.field(2..=2, 0..=59)?.literal(":")?;
    let end = seconds.field(2..=2, 0..=59)?.optional_fraction();
    ends_reading(end).then_some(end)
}

fn ends_reading(end: Cursor) -> bool {
    !end.is_before(is_spaced_word)
        && !end.is_before_mark_and_word(b":")
        && !end.is_before_mark_and_digit(b".")
}

/// Reads `PT1M30.5S` or `P1DT2H`, as Java prints a duration.
fn iso_8601(start: Cursor) -> Option<Cursor> {
    fn term<'a>(start: Cursor<'a>, unit: &str) -> Cursor<'a> {
        let amount = start.digits(1..=usize::MAX).map(Cursor::optional_fraction);
        amount.and_then(|end| end.literal(unit)).unwrap_or(start)
    }
    let time = term(start.literal("P")?, "D").literal("T")?;
    let end = ["H", "M", "S"].into_iter().fold(time, term);
    let is_in_name = end.is_before(is_spaced_word) || end.is_before_mark_and_word(b"-.");
    (end.at > time.at && !is_in_name).then_some(end)
}
