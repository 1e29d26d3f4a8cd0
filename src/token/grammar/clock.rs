//! Times of day.

use super::cursor::{Cursor, value_of};
use super::zone;

const LAST_HOUR: u32 = 23;
const LAST_MINUTE: u32 = 59;
/// A minute may have a leap second.
const LAST_SECOND: u32 = 60;

/// How much a time has beyond hours and minutes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Precision {
    Minutes,
    Seconds,
    Fraction,
}

#[derive(Clone, Copy)]
pub(super) struct Clock<'a> {
    pub(super) precision: Precision,
    /// Whether it ends in AM or PM.
    pub(super) has_period: bool,
    pub(super) end: Cursor<'a>,
}

/// `03:04`, `03:04:05.678` or `3:04:05 PM`, in the timestamp that starts at `stamp`.
pub(super) fn at<'a>(start: Cursor<'a>, stamp: Cursor) -> Option<Clock<'a>> {
    let (hour, after_hour) = start.integer(1..=2)?;
    let after_minute = after_hour.literal(":")?.field(2..=2, 0..=LAST_MINUTE)?;
    let is_end_of_day = start.literal("24:00:00").is_some();
    if hour > LAST_HOUR && !is_end_of_day {
        return None;
    }
    let (precision, end) = if after_minute.is_before_digit_behind(b":") {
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

/// `030405`, `03-04-05` or `03.04.05`, as in the names of files, which cannot hold a colon.
pub(super) fn without_colons<'a>(start: Cursor<'a>, stamp: Cursor) -> Option<Clock<'a>> {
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

fn with_fraction<'a>(after_second: Cursor<'a>, stamp: Cursor) -> (Precision, Cursor<'a>) {
    match point_fraction(after_second).or_else(|| comma_fraction(after_second, stamp)) {
        Some(end) => (Precision::Fraction, end),
        None => (Precision::Seconds, after_second),
    }
}

fn point_fraction(after_second: Cursor) -> Option<Cursor> {
    let end = after_second.fraction()?;
    (!end.is_before_digit_behind(b".")).then_some(end)
}

/// Python and Log4j write `03:04:05,200 INFO`, but in `03:04:05,200,ok` the comma ends a field. So
/// the digits count only where the line does not look like a row of a table.
fn comma_fraction<'a>(after_second: Cursor<'a>, stamp: Cursor) -> Option<Cursor<'a>> {
    let digits = after_second.literal(",")?;
    let end = digits.digits(1..=9)?;
    let has_zone = end.one_of(b"Z+-").is_some() && zone::after(end).is_some();
    if has_zone {
        return Some(end);
    }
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

/// Whether the word at `start` has another field after it, as `OK` has in `200 OK,/index`.
fn is_first_of_more_fields(start: Cursor) -> bool {
    let (_, end) = start.letters();
    end.literal(",")
        .is_some_and(|next| next.byte() != Some(b' '))
}

/// AM or PM. Java and JavaScript put a thin space before it.
fn period(time: Cursor) -> Option<Cursor> {
    let start = time.space().unwrap_or(time);
    let end = start.any_of(&["AM", "PM", "am", "pm", "a.m.", "p.m."])?;
    zone::ends_suffix(end).then_some(end)
}

/// `3 PM`, which is too little for a mask, but no number either.
pub(super) fn hour_alone(start: Cursor) -> Option<Cursor> {
    period(start.field(1..=2, 1..=12)?)
}
