//! Reads dates, in digits or with the month's name.

use std::ops::RangeInclusive;

use super::cursor::{Cursor, value_of};

/// Four digits outside this range are a year only in a full date with a time.
pub(super) const LIKELY_YEARS: RangeInclusive<u32> = 1900..=2099;

const MONTHS: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];
const WEEKDAYS: [&str; 7] = [
    "Monday",
    "Tuesday",
    "Wednesday",
    "Thursday",
    "Friday",
    "Saturday",
    "Sunday",
];
/// An abbreviated month or weekday has this many letters.
const SHORT_NAME: usize = 3;
const SHORT_MONTHS: [u32; 12] = short_names(MONTHS);
const SHORT_WEEKDAYS: [u32; 7] = short_names(WEEKDAYS);
/// This year stands in for one that is not given, so that February may have 29 days.
const LEAP_YEAR: u32 = 2000;

/// Tells apart the ways to write a date, as far as they bear on what must and may follow it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum DateForm {
    /// `2024-01-02` or `2 Jan 2024` can be nothing but a date.
    Certain,
    /// `02.01.2024` or `24/01/02` may be a version or counts, unless a time follows.
    Doubtful,
    /// `Jan  2` or `2 Jan` has no year, though one may come after the time.
    Yearless,
    /// `20240102` has no separators.
    Compact,
    /// `01-02` is how Android writes a date.
    MonthAndDay,
}

#[derive(Clone, Copy)]
pub(super) struct Date<'a> {
    pub(super) form: DateForm,
    pub(super) end: Cursor<'a>,
}

impl<'a> Date<'a> {
    /// Makes a date that is certain if its `year` is likely.
    fn in_year(year: u32, end: Cursor<'a>) -> Self {
        let form = if LIKELY_YEARS.contains(&year) {
            DateForm::Certain
        } else {
            DateForm::Doubtful
        };
        Self { form, end }
    }
}

/// Reads a date in any form. The count of its first digits tells which forms are possible.
pub(super) fn at(start: Cursor) -> Option<Date> {
    let after_digits = start.skip(u8::is_ascii_digit);
    match start.up_to(after_digits) {
        [] => month_first(start),
        [_] | [_, _] => day_and_name(start).or_else(|| year_last(start)),
        [_, _, _, _] => year_first(start),
        digits => is_compact(digits).then_some(Date {
            form: DateForm::Compact,
            end: after_digits,
        }),
    }
}

/// Reads a weekday, and what parts it from the date.
pub(super) fn weekday(start: Cursor) -> Option<Cursor> {
    let (_, end) = name(start, &WEEKDAYS)?;
    Some(end.optional(",").literal(" ")?.optional(" "))
}

/// Returns false for most words that are no month or weekday, by their first letters alone.
#[inline]
pub(super) fn may_be_name(start: Cursor) -> bool {
    let short_name = start
        .rest()
        .first_chunk()
        .and_then(|&letters| short_name(letters));
    short_name.is_some_and(|name| SHORT_MONTHS.contains(&name) || SHORT_WEEKDAYS.contains(&name))
}

/// Packs the first letters of a name into one integer. Only the case of the capital matters.
#[inline]
const fn short_name([first, second, third]: [u8; SHORT_NAME]) -> Option<u32> {
    if !first.is_ascii_uppercase() {
        return None;
    }
    Some(u32::from_le_bytes([
        first,
        second.to_ascii_lowercase(),
        third.to_ascii_lowercase(),
        0,
    ]))
}

const fn short_names<const N: usize>(names: [&str; N]) -> [u32; N] {
    let mut short = [0; N];
    let mut index = 0;
    while index < N {
        short[index] = short_name(*names[index].as_bytes().first_chunk().unwrap()).unwrap();
        index += 1;
    }
    short
}

/// Reads the name of a month.
pub(super) fn month(start: Cursor) -> Option<Cursor> {
    name(start, &MONTHS).map(|(_, end)| end)
}

/// Returns whether `digits` are a date such as `20240102`.
#[inline]
pub(super) fn is_compact(digits: &[u8]) -> bool {
    if digits.len() != "YYYYMMDD".len() || !digits.iter().all(u8::is_ascii_digit) {
        return false;
    }
    let (year, month_and_day) = digits.split_at("YYYY".len());
    let year = value_of(year);
    LIKELY_YEARS.contains(&year) && is_month_and_day(year, month_and_day)
}

/// Returns whether `digits` are a day of some year, such as `0102`.
pub(super) fn is_compact_without_year(digits: &[u8]) -> bool {
    digits.len() == "MMDD".len() && is_month_and_day(LEAP_YEAR, digits)
}

fn is_month_and_day(year: u32, digits: &[u8]) -> bool {
    let (month, day) = digits.split_at("MM".len());
    exists(year, value_of(month), value_of(day))
}

/// Returns whether the Gregorian calendar has this day.
fn exists(year: u32, month: u32, day: u32) -> bool {
    let is_leap = year.is_multiple_of(4) && (!year.is_multiple_of(100) || year.is_multiple_of(400));
    let days = match month {
        2 if is_leap => 29,
        2 => 28,
        4 | 6 | 9 | 11 => 30,
        1..=12 => 31,
        _ => return false,
    };
    (1..=days).contains(&day)
}

/// Reads `2024-01-02`, `2024/1/2`, `2024.01.02` or `2024-Jan-02`.
fn year_first(start: Cursor) -> Option<Date> {
    let (year, after_year) = start.integer(4..=4)?;
    let month_start = after_year.one_of(b"-/.")?;
    let separator = after_year.up_to(month_start);
    let (month, after_month) = month_start
        .integer(1..=2)
        .or_else(|| name(month_start, &MONTHS))?;
    let (day, end) = after_month.one_of(separator)?.integer(1..=2)?;
    if !exists(year, month, day) {
        return None;
    }
    // Versions look like `2024.1.2`, so a date with points must be padded, and is doubtful even
    // then.
    let is_padded = start.up_to(end).len() >= "YYYY-MM-DD".len();
    let form = DateForm::Doubtful;
    match (separator, is_padded) {
        (b"/", _) | (b"-", true) => Some(Date::in_year(year, end)),
        (b".", false) => None,
        _ => Some(Date { form, end }),
    }
}

/// Reads `1/2/2024`, `02.01.2024` or `24/01/02`, with the day and the month in either order. It
/// also reads `01-02`.
fn year_last(start: Cursor) -> Option<Date> {
    let (first, after_first) = start.integer(1..=2)?;
    let second_start = after_first.one_of(b"-/.")?;
    let separator = after_first.up_to(second_start);
    let (second, after_second) = second_start.integer(1..=2)?;
    let is_padded = start.up_to(after_second).len() == "MM-DD".len();
    let Some(third_start) = after_second.one_of(separator) else {
        let is_date = separator == b"-" && is_padded && exists(LEAP_YEAR, first, second);
        return is_date.then_some(Date {
            form: DateForm::MonthAndDay,
            end: after_second,
        });
    };
    let exists_in = |year| exists(year, first, second) || exists(year, second, first);
    let form = DateForm::Doubtful;
    if let Some((year, end)) = third_start.integer(4..=4) {
        return match separator {
            _ if !exists_in(year) => None,
            b"/" => Some(Date::in_year(year, end)),
            _ => is_padded.then_some(Date { form, end }),
        };
    }
    // A year of two digits may stand first or last.
    let (third, end) = third_start.integer(2..=2)?;
    let is_date = separator == b"/" && (exists_in(LEAP_YEAR) || exists(LEAP_YEAR, second, third));
    is_date.then_some(Date { form, end })
}

/// Reads `2 Jan 2024`, `02-Jan-2024`, `02/Jan/2024`, `02-Jan-24` or `2 Jan`.
fn day_and_name(start: Cursor) -> Option<Date> {
    let (day, after_day) = start.integer(1..=2)?;
    let month_start = after_day.one_of(b" -/")?;
    let separator = after_day.up_to(month_start);
    let (month, after_month) = name(month_start, &MONTHS)?;
    let year_start = after_month.one_of(separator);
    if let Some((year, end)) = year_start.and_then(|year| year.integer(4..=4)) {
        return exists(year, month, day).then(|| Date::in_year(year, end));
    }
    if !exists(LEAP_YEAR, month, day) {
        return None;
    }
    if separator != b" " {
        let end = year_start?.digits(2..=2)?;
        let form = DateForm::Doubtful;
        return Some(Date { form, end });
    }
    // In `5 Jan 12 03:04:05`, a count stands before the date.
    let day_follows = month_first(month_start).is_some_and(|date| date.end.byte() != Some(b':'));
    (!day_follows).then_some(Date {
        form: DateForm::Yearless,
        end: after_month,
    })
}

/// Reads `Jan  2`, `Jan 02, 2024` or `January 2nd 2024`.
fn month_first(start: Cursor) -> Option<Date> {
    let (month, after_month) = name(start, &MONTHS)?;
    let day_start = after_month.optional(".").literal(" ")?;
    let (day, after_day) = day_start.skip(|&byte| byte == b' ').integer(1..=2)?;
    let after_day = after_day
        .any_of(&["st", "nd", "rd", "th"])
        .unwrap_or(after_day);
    let year = after_day
        .optional(",")
        .literal(" ")
        .and_then(|year| year.optional(" ").integer(4..=4))
        .filter(|(year, _)| LIKELY_YEARS.contains(year));
    match year {
        Some((year, end)) => exists(year, month, day).then(|| Date::in_year(year, end)),
        None => exists(LEAP_YEAR, month, day).then_some(Date {
            form: DateForm::Yearless,
            end: after_day,
        }),
    }
}

/// Reads one of `names`, whole or abbreviated, and returns its number from 1 on. A name must start
/// with a capital, since `may`, `sat` and `sun` are words as well.
#[inline]
fn name<'a>(start: Cursor<'a>, names: &[&str]) -> Option<(u32, Cursor<'a>)> {
    let initial = start.byte().filter(u8::is_ascii_uppercase)?;
    let (word, end) = start.letters();
    let is_written = |name: &[u8]| {
        word.eq_ignore_ascii_case(&name[..SHORT_NAME])
            || word.eq_ignore_ascii_case(name)
            || (word == b"Sept" && name.starts_with(word))
    };
    let index = names
        .iter()
        .map(|name| name.as_bytes())
        .position(|name| name[0] == initial && is_written(name))?;
    Some((index as u32 + 1, end))
}
