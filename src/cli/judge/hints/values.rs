//! Hints about how values are written: in data, and as numbers with a decimal comma.

use std::ops::Range;

use bstr::ByteSlice;
use unicode_normalization::UnicodeNormalization;

use crate::cli::input::guess;
use crate::model::{Side, Sides, common_prefix};
use crate::structure::{Change, Differences, Form, Kind};
use crate::token::grammar::{DecimalMark, decimal_commas};
use crate::token::ignore::number::Tolerance;
use crate::token::ignore::{Ignore, Masks};
use crate::token::lines;

/// A way in which two values may be alike, with the option that makes them equal.
struct Equivalence {
    cause: &'static str,
    option: &'static str,
    holds: fn(Sides<&str>) -> bool,
}

const OF_TEXT: [Equivalence; 3] = [
    Equivalence {
        cause: "white space",
        option: "-w",
        holds: |texts| {
            texts
                .old
                .split_ascii_whitespace()
                .eq(texts.new.split_ascii_whitespace())
        },
    },
    Equivalence {
        cause: "case",
        option: "-i",
        holds: |texts| texts.old.eq_ignore_ascii_case(texts.new),
    },
    Equivalence {
        cause: "Unicode normalization",
        option: "--ignore-normalization",
        holds: |texts| texts.old.nfc().eq(texts.new.nfc()),
    },
];

const OF_CELLS: Equivalence = Equivalence {
    cause: "the spelling of numbers",
    option: "--abs-tol 0",
    holds: |texts| {
        let exact = Tolerance::default();
        let numbers = texts.map(|text| exact.number(text.as_bytes()));
        numbers
            .old
            .zip(numbers.new)
            .is_some_and(|(old, new)| exact.accepts(old, new))
    },
};

/// Names the option that would hide changes which are only in how values are written.
pub(crate) fn about_data(differences: &Differences) -> Option<String> {
    let of_cells = match differences.form {
        Form::Lines => return None,
        Form::Document => None,
        Form::Table(_) => Some(&OF_CELLS),
    };
    let about_values = || {
        let explains_all = |equivalence: &&Equivalence| explains(equivalence, differences);
        let Equivalence { cause, option, .. } =
            OF_TEXT.iter().chain(of_cells).find(explains_all)?;
        Some(format!(
            "the only difference is {cause}; {option} ignores it"
        ))
    };
    about_encoding(differences).or_else(about_values)
}

/// Whether the `equivalence` holds for every change. A column whose name is spelt in another way
/// shows as one that is removed and one that is added.
fn explains(equivalence: &Equivalence, differences: &Differences) -> bool {
    let holds = |changes: Sides<&Change>| {
        let texts = Sides::from_fn(|side| text(differences, changes[side], side));
        texts
            .old
            .zip(texts.new)
            .is_some_and(|(old, new)| (equivalence.holds)(Sides::new(&old, &new)))
    };
    let changes = differences.changes();
    let columns = changes
        .iter()
        .take_while(|change| differences.column(change).is_some());
    let (columns, values) = changes.split_at(columns.count());
    let (removed, added) =
        columns.split_at(columns.partition_point(|change| change.kind == Kind::Remove));
    differences.omitted().is_empty()
        && removed.len() == added.len()
        && removed
            .iter()
            .zip(added)
            .all(|(old, new)| holds(Sides::new(old, new)))
        && values.iter().all(|change| holds(Sides::both(change)))
}

/// What a string or a cell holds.
fn text(differences: &Differences, change: &Change, side: Side) -> Option<String> {
    let written = differences.value(change, side)?;
    let text = match (&differences.form, written) {
        (Form::Document, _) => differences.string(change, side)?.into_owned(),
        (Form::Table(_), [b'"', cell @ .., b'"'] | cell) => cell.to_vec(),
        _ => return None,
    };
    String::from_utf8(text).ok()
}

/// A table in a legacy encoding is compared as bytes, which may be the cause of a change.
fn about_encoding(differences: &Differences) -> Option<String> {
    let texts = differences.texts;
    if !matches!(differences.form, Form::Table(_)) || texts.any(|text| text.is_ascii()) {
        return None;
    }
    let labels = match (texts.old.is_utf8(), texts.new.is_utf8()) {
        (true, false) => format!("utf-8,{}", likely_encoding(texts.new)),
        (false, true) => format!("{},utf-8", likely_encoding(texts.old)),
        _ => return None,
    };
    Some(format!(
        "only one side is UTF-8; name both encodings, as in --encoding {labels}"
    ))
}

/// The label of the encoding that a text which is not UTF-8 is likeliest to be in.
pub(crate) fn likely_encoding(text: &[u8]) -> String {
    let legacy = || guess::legacy(guess::beyond_utf8(text)?).next();
    let charset = guess::wide(text).or_else(legacy);
    charset.map_or("utf-16le".to_owned(), |charset| charset.label())
}

/// Names `--decimal-comma` where a tolerance has read as two numbers what may be one. There is a
/// hint whatever the verdict, but only if such digits differ between the texts.
pub(crate) fn about_decimal_comma(texts: Sides<&[u8]>, ignore: &Ignore) -> Option<String> {
    if ignore.tolerance?.decimal_mark == DecimalMark::Comma {
        return None;
    }
    let start = lines::start_of(texts.old, common_prefix(texts.old, texts.new));
    let found = texts.map(|text| candidates(text, start, &ignore.masks));
    let (_, place) = (found.old.zip(found.new))
        .find(|(old, new)| texts.old[old.clone()] != texts.new[new.clone()])?;
    let line = lines::count_newlines(&texts.new[..place.start]) + 1;
    Some(format!(
        "{} on line {line} could be one number or two, so both readings had to match; \
         --decimal-comma reads it as one",
        texts.new[place].as_bstr()
    ))
}

/// The places of what may be a number with a decimal comma, in the first lines from `start` on.
fn candidates(text: &[u8], mut start: usize, masks: &Masks) -> impl Iterator<Item = Range<usize>> {
    /// A file with decimal commas soon shows one, and a table without any must not be read twice.
    const MOST_BYTES: usize = 128 << 10;
    let end = text.len().min(start + MOST_BYTES);
    let lines_with_commas = std::iter::from_fn(move || {
        let comma = start + memchr::memchr(b',', text.get(start..end)?)?;
        start = lines::end_after(text, comma);
        Some(lines::start_of(text, comma)..start)
    });
    lines_with_commas.flat_map(|line| {
        let places = unmasked_candidates(&text[line.clone()], masks).into_iter();
        places.map(move |place| line.start + place.start..line.start + place.end)
    })
}

fn unmasked_candidates(line: &[u8], masks: &Masks) -> Vec<Range<usize>> {
    let mut places: Vec<Range<usize>> = decimal_commas(line).collect();
    if !places.is_empty() {
        let mut masked = Vec::new();
        masks.find(line, &mut masked);
        places.retain(|place| {
            let next = masked.partition_point(|mask| mask.end <= place.start);
            masked.get(next).is_none_or(|mask| place.end <= mask.start)
        });
    }
    places
}
