//! Names `--decimal-comma` where a tolerance has read as two numbers what may be one.

use std::ops::Range;

use bstr::ByteSlice;

use crate::model::{Sides, common_prefix};
use crate::token::grammar::{DecimalMark, decimal_commas};
use crate::token::ignore::{Ignore, Masks};
use crate::token::lines;

/// There is a hint whatever the verdict, but only if such digits differ between the texts.
pub(in crate::cli::judge) fn about_decimal_comma(
    texts: Sides<&[u8]>,
    ignore: &Ignore,
) -> Option<String> {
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

/// The places of what may be a number with a decimal comma, in the lines from `start` on.
fn candidates(text: &[u8], mut start: usize, masks: &Masks) -> impl Iterator<Item = Range<usize>> {
    let lines_with_commas = std::iter::from_fn(move || {
        let comma = start + memchr::memchr(b',', &text[start..])?;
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
