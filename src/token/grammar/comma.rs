//! Finds digits around a comma that may be one number, although the decimal mark is a point.
//!
//! `1,5` and `1,234.5` may be two fields of a table, or one number. Each is read as two, but their
//! [`Role`]s make sure that two texts are equal only if they are so by either reading.

use super::cursor::Cursor;
use super::notation::{DecimalMark, GROUP, Written, may_lead_groups};
use super::value::Role;

/// The end of the one number that `first` may be the start of.
#[inline]
pub(super) fn end_as_one<'a>(first: Cursor<'a>, number: &Written<'a>) -> Option<Cursor<'a>> {
    if !number.end.is_before_digit_behind(b",") || follows_field(number.start) {
        return None;
    }
    let with_thousands = || with_thousands(number).filter(|&end| is_last(end));
    with_thousands().or_else(|| with_decimal_comma(first).map(|number| number.end))
}

/// The role of `number`, which is a part of the one that may end at `end`.
pub(super) fn role(number: &Written, end: Cursor) -> Role {
    match number.whole.len().try_into() {
        Ok(width) if number.end.at >= end.at => Role::Tail {
            width,
            power: number.power(),
        },
        _ => Role::Verbatim,
    }
}

/// `1,5` or `1.234,5`, unless more commas show that they part fields.
pub(super) fn with_decimal_comma(first: Cursor) -> Option<Written> {
    let number = Written::at(first, DecimalMark::Comma);
    let stands_alone = !follows_field(number.start) && is_last(number.end);
    (number.fraction.is_some() && stands_alone).then_some(number)
}

/// The end of `1,234,567` or `1,234.5`.
fn with_thousands<'a>(number: &Written<'a>) -> Option<Cursor<'a>> {
    if !number.is_integer() || !may_lead_groups(number.whole) {
        return None;
    }
    let group = |end: &Cursor<'a>| end.literal(",")?.digits(GROUP..=GROUP);
    let end = std::iter::successors(group(&number.end), group).last()?;
    Some(end.optional_fraction())
}

fn follows_field(start: Cursor) -> bool {
    start.back_over(",").is_some()
}

/// Whether no more digits or fields follow. A comma before a space belongs to a sentence.
fn is_last(end: Cursor) -> bool {
    let precedes_field = end
        .literal(",")
        .is_some_and(|next| !next.is_at_line_end() && next.byte() != Some(b' '));
    !precedes_field && !end.is_before_digit_behind(b".")
}
