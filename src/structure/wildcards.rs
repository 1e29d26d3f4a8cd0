//! Matches the wildcards in a string or a cell. One that has several lines is matched line by line.

use bstr::ByteSlice;

use super::canonical::Canonicalizer;
use crate::token::ignore::Ignore;
use crate::token::wildcards::{self, ANY_TEXT, Template};

/// Whether a document that is written so may have wildcards. It is a quick test that spares most
/// documents a look at each value.
pub(super) fn may_be_in(written: &[u8], ignore: &Ignore) -> bool {
    // In JSON, an escape may hide any letter of a wildcard.
    let signs = [&b"..."[..], br"\u00"];
    ignore.wildcards
        && (wildcards::starts(written).next().is_some()
            || signs.iter().any(|sign| written.contains_str(sign)))
}

/// Whether a value has wildcards. Only among several lines is `...` more than an ellipsis.
pub(super) fn are_in(value: &[u8]) -> bool {
    wildcards::starts(value).next().is_some()
        || (value.contains(&b'\n') && lines(value).any(is_any_lines))
}

/// Whether `pattern` has wildcards, and matches all of `value`.
pub(super) fn matches(pattern: &[u8], value: &[u8], ignore: &Ignore) -> bool {
    if pattern == ANY_TEXT {
        return true;
    }
    if pattern.contains(&b'\n') {
        return are_in(pattern) && matches_lines(pattern, value, ignore);
    }
    !value.contains(&b'\n')
        && Template::new(pattern, ignore).is_some_and(|template| template.matches(value))
}

fn lines(value: &[u8]) -> impl Iterator<Item = &[u8]> {
    value.split(|&byte| byte == b'\n')
}

fn is_any_lines(line: &[u8]) -> bool {
    wildcards::is_gap(line.strip_suffix(b"\r").unwrap_or(line))
}

/// Each `...` takes as few lines as it can. Only the last one that was passed ever takes more, since
/// it can take whatever an earlier one could. So the work is at most the product of the two counts.
fn matches_lines(pattern: &[u8], value: &[u8], ignore: &Ignore) -> bool {
    let with_template = |line| (line, Template::new(line, ignore));
    let wanted: Vec<_> = lines(pattern).map(with_template).collect();
    let given: Vec<&[u8]> = lines(value).collect();
    let [mut old, mut new] = [(); 2].map(|()| Canonicalizer::new(ignore));
    let (mut next_wanted, mut next_given) = (0, 0);
    let mut after_last_gap = None;
    while let Some(&line) = given.get(next_given) {
        let fits = match wanted.get(next_wanted) {
            Some((gap, _)) if is_any_lines(gap) => {
                next_wanted += 1;
                after_last_gap = Some((next_wanted, next_given));
                continue;
            }
            Some((_, Some(template))) => template.matches(line),
            Some((literal, None)) => old.key(literal) == new.key(line),
            None => false,
        };
        if fits {
            (next_wanted, next_given) = (next_wanted + 1, next_given + 1);
        } else if let Some(retry) = &mut after_last_gap {
            retry.1 += 1;
            (next_wanted, next_given) = *retry;
        } else {
            return false;
        }
    }
    let mut rest = wanted[next_wanted..].iter();
    rest.all(|(line, _)| is_any_lines(line))
}
