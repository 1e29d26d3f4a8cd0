//! What is worth showing of line endings.

use super::line::Line;
use crate::model::{By, Sides};
use crate::token;
use crate::token::lines::{self, has_no_bare_lf};

/// Whether every line of both texts ends in CRLF, so that the CR is not worth showing.
pub(crate) fn is_all_crlf(texts: Sides<&[u8]>) -> bool {
    texts.all(|text| has_no_bare_lf(text))
}

/// The text of `line` as it is shown. The CR of a changed line may be what changed, so it stays, unless
/// the file `hides_cr` since all its lines have one.
pub(crate) fn without_ending<'a>(line: &Line<'a>, hides_cr: bool) -> &'a [u8] {
    match line.text.strip_suffix(b"\r\n") {
        Some(body) if line.keeps_its_ending() || hides_cr => body,
        _ => &line.text[..line.len()],
    }
}

/// One sentence in place of the changes, if all that changed is the ending of every line.
pub(crate) fn only_endings_differ(texts: Sides<&[u8]>) -> Option<String> {
    let (crlf, lf, change) = match (has_no_bare_lf(texts.old), has_no_bare_lf(texts.new)) {
        (false, true) => (texts.new, texts.old, "LF to CRLF"),
        (true, false) => (texts.old, texts.new, "CRLF to LF"),
        _ => return None,
    };
    let is_same = |(crlf, lf): (&[u8], &[u8])| match crlf.strip_suffix(b"\r\n") {
        Some(body) => lf.strip_suffix(b"\n") == Some(body),
        None => crlf == lf,
    };
    let is_all = crlf.len() == lf.len() + lines::count_newlines(lf)
        && token::split(crlf, By::Line)
            .zip(token::split(lf, By::Line))
            .all(is_same);
    is_all.then(|| {
        format!("Only the line endings differ: {change}. --strip-trailing-cr ignores them.")
    })
}
