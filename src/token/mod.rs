//! Splits text into tokens, and numbers them so that equal tokens get equal symbols.

pub(crate) mod ignore;
pub(crate) mod intern;
pub(crate) mod lines;
mod table;
mod unicode;

pub(crate) use table::Tokens;

use crate::By;

/// The tokens of `text`, in order. They join back into it.
pub(crate) fn split(mut text: &[u8], by: By) -> impl Iterator<Item = &[u8]> {
    std::iter::from_fn(move || {
        (!text.is_empty()).then(|| {
            let token;
            (token, text) = text.split_at(first_len(text, by));
            token
        })
    })
}

/// The length of the first token of `text`, which must not be empty.
#[inline]
pub(crate) fn first_len(text: &[u8], by: By) -> usize {
    match by {
        By::Line => lines::end_after(text, 0),
        By::Word => unicode::word_len(text),
        By::Grapheme => unicode::grapheme_len(text),
        By::Byte => 1,
    }
}

/// How many tokens `text` has.
pub(crate) fn count(text: &[u8], by: By) -> usize {
    match by {
        By::Line => lines::count(text),
        _ if is_bytewise(text, by) => text.len(),
        _ => split(text, by).count(),
    }
}

/// Whether every token of `text` is a single byte, so that the bytes can serve as the symbols.
#[inline]
pub(crate) fn is_bytewise(text: &[u8], by: By) -> bool {
    let has_crlf = || memchr::memchr_iter(b'\r', text).any(|at| text.get(at + 1) == Some(&b'\n'));
    by == By::Byte || (by == By::Grapheme && text.is_ascii() && !has_crlf())
}
