//! This is the one place that says how each [`By`] splits a text.
//!
//! Every match here names all variants, so that a new one does not compile until it has its answers.

use super::{lines, unicode};
use crate::model::By;

/// Returns the length of the first token of `text`.
#[inline(always)]
pub(crate) fn first_len(text: &[u8], by: By) -> usize {
    debug_assert!(!text.is_empty());
    match by {
        By::Line => lines::end_after(text, 0),
        By::Word => unicode::word_len(text),
        By::Grapheme => unicode::grapheme_len(text),
        By::Byte => 1,
    }
}

/// Returns whether every token of `text` is a single byte, so that the bytes can serve as the
/// symbols. This is only a short cut, so `false` is always safe.
#[inline]
pub(crate) fn is_bytewise(text: &[u8], by: By) -> bool {
    let has_crlf = || memchr::memchr_iter(b'\r', text).any(|at| text.get(at + 1) == Some(&b'\n'));
    match by {
        By::Line | By::Word => false,
        By::Grapheme => text.is_ascii() && !has_crlf(),
        By::Byte => true,
    }
}

/// Says what gets one symbol, and how that stands to a line. Nothing is larger than a line, since
/// ignore options and line formats take a line at a time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Unit {
    /// A line is compared as a whole.
    Line,
    /// A token is compared, which never goes on past a newline.
    WithinLine(By),
    /// A line is compared by the smaller tokens that it is made of.
    LineOf(By),
}

impl Unit {
    #[inline]
    pub(crate) fn of(by: By) -> Self {
        match by {
            By::Line => Self::Line,
            By::Word | By::Grapheme | By::Byte => Self::WithinLine(by),
        }
    }

    /// Returns the kind of token that edits are counted in.
    pub(crate) fn counted_by(self) -> By {
        match self {
            Self::Line | Self::LineOf(_) => By::Line,
            Self::WithinLine(by) => by,
        }
    }

    /// Returns the kind of token that keys are made of.
    pub(super) fn keyed_by(self) -> By {
        match self {
            Self::Line => By::Line,
            Self::WithinLine(by) | Self::LineOf(by) => by,
        }
    }
}

/// Returns the tokens of `text`, in order. They join back into it.
pub(crate) fn split(mut text: &[u8], by: By) -> impl Iterator<Item = &[u8]> {
    std::iter::from_fn(move || {
        if text.is_empty() {
            return None;
        }
        let (token, rest) = text.split_at(first_len(text, by));
        text = rest;
        Some(token)
    })
}

/// Returns how many tokens `text` has.
pub(crate) fn count(text: &[u8], by: By) -> usize {
    if Unit::of(by) == Unit::Line {
        lines::count(text)
    } else if is_bytewise(text, by) {
        text.len()
    } else {
        split(text, by).count()
    }
}
