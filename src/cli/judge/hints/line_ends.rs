//! How the lines of a text end.

use crate::model::{By, Sides};
use crate::token::{self, lines::without_end};

/// Whether one text has CRLF where the other has LF: throughout, or in a first line that is
/// otherwise the same.
pub(super) fn differ(texts: Sides<&[u8]>) -> bool {
    let first = |text| {
        token::split(text, By::Line)
            .next()
            .filter(|line| line.ends_with(b"\n"))
    };
    let Some((old, new)) = first(texts.old).zip(first(texts.new)) else {
        return false;
    };
    if old.ends_with(b"\r\n") == new.ends_with(b"\r\n") {
        return false;
    }
    without_end(old) == without_end(new) || texts.all(|text| is_uniform(text))
}

fn is_uniform(text: &[u8]) -> bool {
    let mut crlf = memchr::memchr_iter(b'\n', text).map(|at| text[..at].ends_with(b"\r"));
    let first = crlf.next();
    crlf.all(|is_crlf| Some(is_crlf) == first)
}

/// Whether the text has several lines, and CR alone ends them, as on the classic Mac OS. Some tool
/// may have added a last LF.
pub(super) fn are_cr_alone(text: &[u8]) -> bool {
    match memchr::memchr(b'\n', text) {
        None => text.trim_ascii_end().contains(&b'\r'),
        Some(newline) => {
            newline + 1 == text.len()
                && text[..newline].ends_with(b"\r")
                && are_cr_alone(&text[..newline])
        }
    }
}
