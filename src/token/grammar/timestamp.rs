//! Reads timestamps, which have a date, a time of day, or both.
//!
//! ```text
//! Tue, 2 Jan 2024 03:04:05.678 PM +0100        Tue Jan  2 03:04:05 CET 2024
//! ───  ────────── ─────────────── ─────        ─── ────── ──────── ─── ────
//! weekday  date        clock      zone         weekday date  clock zone year
//! ```
//!
//! The less a part says for itself, the more must stand with it. `2024-01-02` and `03:04:05` count
//! alone, but `Jan  2` needs a time, `03:04` a date, and a year at the end a weekday at the start.

use std::ops::Range;

use super::cursor::{Cursor, continues_word, is_spaced_word};
use super::date::{self, Date, DateForm, LIKELY_YEARS};
use super::time::{self, Clock, Precision};

/// A group of an IPv6 address has at most this many digits, and one of a MAC address fewer.
const WIDEST_ADDRESS_GROUP: usize = 4;

/// Returns whether a timestamp can start with `byte`.
#[inline]
pub(super) fn is_initial(byte: &u8) -> bool {
    byte.is_ascii_digit() || byte.is_ascii_uppercase()
}

/// Returns the place of the timestamp that starts at `start`.
#[inline]
pub(super) fn at(start: Cursor) -> Option<Range<usize>> {
    if !may_start(start) || start.is_after(continues_word) {
        return None;
    }
    if let Some(range) = after_severity(start) {
        return Some(range);
    }
    let end = dated(start).or_else(|| time_alone(start))?;
    Some(start.at..end.at)
}

/// Returns the end of a timestamp at `start`, or of a part of one such as `March 5` or `3 PM`.
#[inline]
pub(super) fn end_of_any_part(start: Cursor) -> Option<Cursor> {
    if !may_start(start) {
        return None;
    }
    if let Some(range) = at(start) {
        return Some(start.advance(range.end - start.at));
    }
    let day = date::at(start).filter(|date| date.form == DateForm::Yearless);
    let end = day.map(|day| day.end).or_else(|| time::hour_alone(start))?;
    (!end.is_before_mark_and_digit(b".,")).then_some(end)
}

/// Returns false for most words and numbers that start no timestamp, by their first bytes alone.
#[inline(always)]
fn may_start(start: Cursor) -> bool {
    let after_digits = start.skip(u8::is_ascii_digit);
    // The first digits may be a day, a month or an hour (1 or 2), a year (4) or a compact date (8).
    // A letter before a digit may be a severity.
    match (start.up_to(after_digits).len(), after_digits.rest()) {
        (0, [_, b'0'..=b'9', ..]) => true,
        (0, _) => date::may_be_name(start),
        (1 | 2 | 4, [b'.', _, _, third, ..]) => *third == b'.',
        (1 | 2, [b' ', next, ..]) => next.is_ascii_uppercase() || matches!(next, b'a' | b'p'),
        (1 | 2 | 4 | 8, [b':' | b'-' | b'/' | b'T' | b'_', ..]) => true,
        _ => false,
    }
}

/// Reads `I0102 03:04:05.678901`, as glog and Kubernetes write it. The letter is the severity, and
/// is left out of the match because it counts.
fn after_severity(start: Cursor) -> Option<Range<usize>> {
    let stamp = start.one_of(b"IWEF")?;
    let after_date = stamp.digits(4..=8)?;
    let digits = stamp.up_to(after_date);
    let clock = time::clock_at(after_date.literal(" ")?, stamp)?;
    let is_date = date::is_compact_without_year(digits) || date::is_compact(digits);
    let is_whole = clock.precision == Precision::Fraction && !clock.end.is_before(continues_word);
    (is_date && is_whole).then_some(stamp.at..clock.end.at)
}

/// Reads a timestamp that has a date, and perhaps a weekday before it and a time after it.
fn dated(start: Cursor) -> Option<Cursor> {
    let date_start = date::weekday(start).unwrap_or(start);
    if date_start.is_after_digit_and_mark(b".") {
        return None;
    }
    let Some(date) = date::at(date_start).filter(|date| date.form != DateForm::Yearless) else {
        return rfc_822(date_start).or_else(|| yearless(date_start, start));
    };
    let with_time = time_after(date, start).and_then(|clock| {
        let end = time::zone_after(clock.end).or_else(|| time::offset_in_hours(clock.end));
        end_of_time(clock, end.map(with_monotonic_reading))
    });
    with_time.or_else(|| date_alone(date_start, date))
}

/// Returns the end of `date`, if it counts as a timestamp without a time.
fn date_alone<'a>(start: Cursor<'a>, date: Date<'a>) -> Option<Cursor<'a>> {
    // More digits with the date's own separator make it a serial number or a path.
    let has_slashes = start.up_to(date.end).contains(&b'/');
    let joiners: &[u8] = if has_slashes { b"./" } else { b".-" };
    let is_joined =
        start.is_after_digit_and_mark(joiners) || date.end.is_before_mark_and_digit(joiners);
    let is_whole = !is_joined && !date.end.is_before(continues_word);
    (date.form == DateForm::Certain && is_whole).then_some(date.end)
}

/// Reads the time that belongs to `date`, in the timestamp that starts at `stamp`.
fn time_after<'a>(date: Date<'a>, stamp: Cursor) -> Option<Clock<'a>> {
    let separators: &[&str] = match date.form {
        DateForm::Certain | DateForm::Doubtful => {
            &[" at ", " - ", ", ", "  ", " ", "T", "t", "_", ":", "-"]
        }
        DateForm::Yearless => &[" at ", ", ", "  ", " "],
        DateForm::Compact => &["T", "_", "-"],
        DateForm::MonthAndDay => &[" "],
    };
    let start = date.end.any_of(separators)?;
    let is_one_word = matches!(date.end.up_to(start), b"T" | b"_" | b"-");
    let clock = match time::clock_at(start, stamp) {
        None if is_one_word => time::clock_without_colons(start, stamp)?,
        clock => clock?,
    };
    (date.form != DateForm::MonthAndDay || clock.precision == Precision::Fraction).then_some(clock)
}

/// Reads `Jan  2 03:04:05` of syslog, and `Tue Jan  2 03:04:05 CET 2024` of `date` and `ctime`.
fn yearless<'a>(date_start: Cursor<'a>, stamp: Cursor) -> Option<Cursor<'a>> {
    let clock = time_after(date::at(date_start)?, stamp)?;
    let after_year = time::zone_before_year(clock.end)
        .unwrap_or(clock.end)
        .literal(" ")
        .and_then(|year| year.field(4..=4, LIKELY_YEARS))
        .filter(|end| !end.is_before(is_spaced_word) && !end.is_before_mark_and_digit(b".-/:"));
    // In syslog, which has no weekday, a number after the time is the start of the message.
    let has_weekday = stamp.at < date_start.at;
    let with_year = after_year.and_then(|end| {
        if has_weekday {
            Some(time::zone_after(end).unwrap_or(end))
        } else {
            end.literal(" GMT").filter(|&end| time::ends_suffix(end))
        }
    });
    end_of_time(clock, with_year.or_else(|| time::zone_after(clock.end)))
}

/// Reads `02 Jan 24 03:04 CET`. Only the zone tells it from a size before the date of `ls -l`.
fn rfc_822(start: Cursor) -> Option<Cursor> {
    let month = start.field(2..=2, 1..=31)?.literal(" ")?;
    let year = date::month(month)?.literal(" ")?;
    let clock = time::clock_at(year.digits(2..=2)?.literal(" ")?, start)?;
    time::zone_after(clock.end).filter(|_| clock.precision == Precision::Minutes)
}

/// Reads `03:04:05` or `3:04 PM`.
fn time_alone(start: Cursor) -> Option<Cursor> {
    let clock = time::clock_at(start, start)?;
    let says_enough = clock.precision > Precision::Minutes || clock.has_period;
    // The groups of a MAC or an IPv6 address can look like a time, as in `52:54:00:12:34:56`.
    let follows_group = start.back_over(":").is_some_and(|colon| {
        let (word, _) = colon.word_before();
        is_address_group(word) || colon.back_over(":").is_some()
    });
    let precedes_group = clock.end.literal(":").is_some_and(|next| {
        let word = next.up_to(next.skip(u8::is_ascii_alphanumeric));
        is_address_group(word) || next.byte() == Some(b':')
    });
    let is_in_number =
        start.is_after_digit_and_mark(b".") || clock.end.is_before_mark_and_digit(b".");
    if !says_enough || follows_group || precedes_group || is_in_number {
        return None;
    }
    end_of_time(clock, time::zone_after(clock.end))
}

fn is_address_group(word: &[u8]) -> bool {
    (1..=WIDEST_ADDRESS_GROUP).contains(&word.len()) && word.iter().all(u8::is_ascii_hexdigit)
}

/// Returns `after_suffix`, or else the end of the time itself, provided that a word ends there.
fn end_of_time<'a>(clock: Clock<'a>, after_suffix: Option<Cursor<'a>>) -> Option<Cursor<'a>> {
    let end = after_suffix.unwrap_or(clock.end);
    let is_cut = clock.precision == Precision::Minutes && end.is_before_mark_and_digit(b".");
    (!is_cut && !end.is_before(continues_word)).then_some(end)
}

/// Go adds ` m=+0.000012345` to the zone of the present time.
fn with_monotonic_reading(zone_end: Cursor) -> Cursor {
    let reading = || {
        let seconds = zone_end.literal(" m=")?.one_of(b"+-")?;
        const NANOSECOND_DIGITS: usize = 9;
        let fraction = seconds.digits(1..=usize::MAX)?.literal(".")?;
        fraction.digits(NANOSECOND_DIGITS..=NANOSECOND_DIGITS)
    };
    reading().unwrap_or(zone_end)
}
