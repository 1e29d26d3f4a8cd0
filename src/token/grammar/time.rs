//! Reads a time of day, and the time zone after it.

use super::cursor::{Cursor, is_among, is_spaced_word, value_of};

const LAST_HOUR: u32 = 23;
const LAST_MINUTE: u32 = 59;
/// The last second is 60, because a minute may have a leap second.
const LAST_SECOND: u32 = 60;

/// Says how much a time has beyond hours and minutes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Precision {
    Minutes,
    Seconds,
    Fraction,
}

/// A time of day that has been read.
#[derive(Clone, Copy)]
pub(super) struct Clock<'a> {
    pub(super) precision: Precision,
    /// This is true if the time ends in AM or PM.
    pub(super) has_period: bool,
    pub(super) end: Cursor<'a>,
}

/// Reads `03:04`, `03:04:05.678` or `3:04:05 PM`, in the timestamp that starts at `stamp`.
pub(super) fn clock_at<'a>(start: Cursor<'a>, stamp: Cursor) -> Option<Clock<'a>> {
    let (hour, after_hour) = start.integer(1..=2)?;
    let after_minute = after_hour.literal(":")?.field(2..=2, 0..=LAST_MINUTE)?;
    let is_end_of_day = start.literal("24:00:00").is_some();
    if hour > LAST_HOUR && !is_end_of_day {
        return None;
    }
    let (precision, end) = if after_minute.is_before_mark_and_digit(b":") {
        let after_second = after_minute.advance(1).field(2..=2, 0..=LAST_SECOND)?;
        with_fraction(after_second, stamp)
    } else {
        (Precision::Minutes, after_minute)
    };
    let after_period = period(end).filter(|_| (1..=12).contains(&hour));
    Some(Clock {
        precision,
        has_period: after_period.is_some(),
        end: after_period.unwrap_or(end),
    })
}

/// Reads `030405`, `03-04-05` or `03.04.05`, as in the names of files, which cannot hold a colon.
pub(super) fn clock_without_colons<'a>(start: Cursor<'a>, stamp: Cursor) -> Option<Clock<'a>> {
    let (fields, after_second) = match *start.rest() {
        [_, _, separator @ (b'-' | b'.'), ..] => {
            let minute = start.digits(2..=2)?.advance(1);
            let second = minute.digits(2..=2)?.one_of(&[separator])?;
            ([start, minute, second], second.digits(2..=2)?)
        }
        // After anything but a `T`, six digits may be a serial number.
        _ => {
            let end = start.back_over("T").and(start.digits(6..=6))?;
            ([start, start.advance(2), start.advance(4)], end)
        }
    };
    let [hour, minute, second] = fields.map(|field| value_of(&field.rest()[..2]));
    let (precision, end) = with_fraction(after_second, stamp);
    let exists = hour <= LAST_HOUR && minute <= LAST_MINUTE && second <= LAST_SECOND;
    exists.then_some(Clock {
        precision,
        has_period: false,
        end,
    })
}

/// Reads the fraction of a second, if there is one, and returns the precision and the end of the
/// time.
fn with_fraction<'a>(after_second: Cursor<'a>, stamp: Cursor) -> (Precision, Cursor<'a>) {
    match point_fraction(after_second).or_else(|| comma_fraction(after_second, stamp)) {
        Some(end) => (Precision::Fraction, end),
        None => (Precision::Seconds, after_second),
    }
}

/// Reads `.678`, unless another point and more digits follow, as they do in a version.
fn point_fraction(after_second: Cursor) -> Option<Cursor> {
    let end = after_second.fraction()?;
    (!end.is_before_mark_and_digit(b".")).then_some(end)
}

/// Python and Log4j write `03:04:05,200 INFO`, but in `03:04:05,200,ok` the comma ends a field. So
/// the digits count only where the line does not look like a row of a table.
fn comma_fraction<'a>(after_second: Cursor<'a>, stamp: Cursor) -> Option<Cursor<'a>> {
    let digits = after_second.literal(",")?;
    const NANOSECOND_DIGITS: usize = 9;
    let end = digits.digits(1..=NANOSECOND_DIGITS)?;
    let has_zone = end.one_of(b"Z+-").is_some() && zone_after(end).is_some();
    if has_zone {
        return Some(end);
    }
    // Loggers print three, six or nine digits. A comma before the timestamp shows that commas part
    // the fields of this line.
    let opener = stamp.before().last().copied();
    let is_in_thousandths = digits.up_to(end).len().is_multiple_of(3);
    if !is_in_thousandths || opener == Some(b',') {
        return None;
    }
    let is_fraction = match end.byte() {
        Some(b']' | b')' | b'|' | b':' | b';') => true,
        // A table would not part its fields in two ways.
        Some(b',') => end.literal(", ").is_some(),
        Some(b'-') => end.advance(1).is_before(char::is_alphabetic),
        quote @ Some(b'"' | b'\'') => quote == opener,
        Some(b' ' | b'\t') if !end.skip(|byte| b" \t".contains(byte)).is_at_line_end() => {
            !is_first_of_more_fields(end.advance(1))
        }
        // At the end of a line it may be the last field, unless the time stands in a sentence.
        None | Some(b' ' | b'\t' | b'\r' | b'\n') => {
            let is_in_sentence = matches!(opener, Some(b' ' | b'='));
            is_in_sentence
                && stamp
                    .skip_back(|byte| !b",\n".contains(byte))
                    .before()
                    .is_empty()
        }
        _ => false,
    };
    is_fraction.then_some(end)
}

/// Returns whether the word at `start` has another field after it, as `OK` has in `200 OK,/index`.
fn is_first_of_more_fields(start: Cursor) -> bool {
    let (_, end) = start.letters();
    end.literal(",")
        .is_some_and(|next| next.byte() != Some(b' '))
}

/// Reads AM or PM. Java and JavaScript put a thin space before it.
fn period(time: Cursor) -> Option<Cursor> {
    let start = time.space().unwrap_or(time);
    let end = start.any_of(&["AM", "PM", "am", "pm", "a.m.", "p.m."])?;
    ends_suffix(end).then_some(end)
}

/// Reads `3 PM`, which is too little for a mask, but is no number either.
pub(super) fn hour_alone(start: Cursor) -> Option<Cursor> {
    period(start.field(1..=2, 1..=12)?)
}

/// These are names of time zones. Those that are also words, such as `CAT`, `EAT` and `WEST`, are
/// in [`WORD_LIKE_NAMES`].
const ZONE_NAMES: &[&str] = &[
    "UTC", "GMT", "UT", "BST", "CET", "CEST", "EET", "EEST", "MSK", "IST", "IDT", "PKT", "SAST",
    "WIB", "SGT", "HKT", "JST", "KST", "AWST", "ACST", "ACDT", "AEST", "AEDT", "NZST", "NZDT",
    "HST", "AKST", "AKDT", "PST", "PDT", "MST", "MDT", "CST", "CDT", "EST", "EDT", "ADT", "NST",
    "NDT", "BRT",
];
/// These names count only beside an offset or before a year.
const WORD_LIKE_NAMES: &[&str] = &[
    "WET", "WEST", "MET", "MEST", "CAT", "EAT", "WAT", "AST", "ART", "ICT", "PHT", "TRT", "WITA",
    "WIT", "SST", "COT", "PET", "CLT", "MYT", "GST", "NPT",
];
/// The names of the time zone database start with one of these areas.
const AREAS: &[&str] = &[
    "Africa",
    "America",
    "Antarctica",
    "Arctic",
    "Asia",
    "Atlantic",
    "Australia",
    "Europe",
    "Indian",
    "Pacific",
    "Etc",
    "US",
    "UTC",
    "GMT",
];
/// The zones in use reach from 12 hours west of Greenwich to 14 hours east.
const MOST_HOURS_EAST: u32 = 14;
const MOST_HOURS_WEST: u32 = 12;

/// Reads the zone that follows a time, with the space before it.
pub(super) fn zone_after(time: Cursor) -> Option<Cursor> {
    if let Some(end) = time.one_of(b"Zz").or_else(|| offset(time)) {
        return Some(
            database_name(end)
                .or_else(|| name_after_offset(end))
                .unwrap_or(end),
        );
    }
    let start = time.literal(" ")?;
    if let Some(end) = offset(start) {
        let named = name_after_offset(end);
        // `-1000` is a round amount far more often than it is Hawaii.
        let may_be_amount = matches!(start.up_to(end), [b'-', b'1', _, _, _]);
        let is_bracketed = end.byte() == Some(b']');
        return named.or((!may_be_amount || is_bracketed).then_some(end));
    }
    if let Some(end) = start.any_of(&["GMT", "UTC"]).and_then(offset) {
        return Some(description(end).unwrap_or(end));
    }
    zone_name(start, ZONE_NAMES)
}

/// Reads a zone in any spelling that `date` prints between the time and the year, with the space
/// before it.
pub(super) fn zone_before_year(time: Cursor) -> Option<Cursor> {
    zone_after(time).or_else(|| {
        let start = time.literal(" ")?;
        zone_name(start, WORD_LIKE_NAMES)
            .or_else(|| offset(start))
            .or_else(|| offset_in_hours(start))
    })
}

/// Reads `+01:00` or `-0330`.
fn offset(start: Cursor) -> Option<Cursor> {
    let most_hours = most_hours(start)?;
    let digits = start.advance(1);
    let (hours, minutes, end) = match digits.integer(4..=4) {
        Some((both, end)) => (both / 100, both % 100, end),
        None => {
            let (hours, after_hours) = digits.integer(2..=2)?;
            let (minutes, end) = after_hours.literal(":")?.integer(2..=2)?;
            (hours, minutes, end)
        }
    };
    // Every zone in use is offset by whole hours, or by 30 or 45 minutes more.
    let exists = hours <= most_hours && matches!(minutes, 0 | 30 | 45);
    (exists && ends_offset(end)).then_some(end)
}

/// Reads `+01`, as PostgreSQL writes an offset.
pub(super) fn offset_in_hours(start: Cursor) -> Option<Cursor> {
    let most_hours = most_hours(start)?;
    let end = start.advance(1).field(2..=2, 0..=most_hours)?;
    ends_offset(end).then_some(end)
}

fn most_hours(sign: Cursor) -> Option<u32> {
    match sign.byte()? {
        b'+' => Some(MOST_HOURS_EAST),
        b'-' => Some(MOST_HOURS_WEST),
        _ => None,
    }
}

fn ends_offset(end: Cursor) -> bool {
    !end.is_before(is_spaced_word) && !end.is_before_mark_and_digit(b".:-")
}

fn zone_name<'a>(start: Cursor<'a>, names: &[&str]) -> Option<Cursor<'a>> {
    let (word, end) = start.letters();
    (is_among(word, names) && ends_suffix(end)).then_some(end)
}

/// Returns whether the letters that end at `end` are a word of their own, and not the start of a
/// name or a key.
pub(super) fn ends_suffix(end: Cursor) -> bool {
    let is_key = end.byte() == Some(b'=');
    !is_key && !end.is_before(is_spaced_word) && !end.is_before_mark_and_word(b"-")
}

/// Reads the name that Go prints after an offset, as in `+0100 CET`, or `+0400 +04` where the zone
/// has no name.
fn name_after_offset(offset_end: Cursor) -> Option<Cursor> {
    let (digits, digits_start) = offset_end.word_before();
    let (_, sign) = digits_start.previous()?;
    if digits.len() != "HHMM".len() || !sign.is_after(|last| last == ' ') {
        return None;
    }
    let start = offset_end.literal(" ")?;
    let repeats = |end: &Cursor| sign.rest().starts_with(start.up_to(*end));
    zone_name(start, ZONE_NAMES)
        .or_else(|| zone_name(start, WORD_LIKE_NAMES))
        .or_else(|| {
            offset(start)
                .or_else(|| offset_in_hours(start))
                .filter(repeats)
        })
}

/// Reads `[Europe/Paris]`, as Java adds it to an offset.
fn database_name(offset_end: Cursor) -> Option<Cursor> {
    let (area, after_area) = offset_end.literal("[")?.letters();
    let is_in_name = |byte: &u8| byte.is_ascii_alphabetic() || b"/_-".contains(byte);
    let end = after_area.skip(is_in_name).literal("]")?;
    is_among(area, AREAS).then_some(end)
}

/// Reads ` (Central European Standard Time)`, as JavaScript adds it to an offset.
fn description(offset_end: Cursor) -> Option<Cursor> {
    let start = offset_end.literal(" (")?;
    let end = start.skip(|byte| byte.is_ascii_alphabetic() || *byte == b' ');
    end.back_over(" Time").and(end.literal(")"))
}
