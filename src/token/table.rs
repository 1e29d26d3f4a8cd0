//! A text with the position of each of its tokens.

use std::ops::Range;

use super::buffers::{self, Buffers};
use super::lines;
use super::split::{Unit, first_len};
use crate::model::{By, Error, MAX_TOKENS, Span};
use crate::simd::Backend;

pub(crate) struct Tokens<'a> {
    text: &'a [u8],
    /// Where each token starts, and then where the last one ends.
    bounds: Vec<u32>,
}

impl<'a> Tokens<'a> {
    pub(crate) fn new(text: &'a [u8], by: By, backend: Backend) -> Result<Self, Error> {
        check_length(text)?;
        let mut bounds = vec![0];
        if Unit::of(by) == Unit::Line {
            check_count(lines::count(text))?;
            lines::push_ends(text, 0..text.len(), &mut bounds, backend);
            return Ok(Self { text, bounds });
        }
        let mut end = 0;
        while end < text.len() {
            check_count(bounds.len())?;
            end += first_len(&text[end..], by);
            bounds.push(end as u32);
        }
        Ok(Self { text, bounds })
    }

    /// Wraps `bounds`, which hold where each token of `text` starts and then where the last one
    /// ends.
    pub(super) fn from_bounds(text: &'a [u8], bounds: Vec<u32>) -> Self {
        debug_assert!(bounds.is_sorted());
        debug_assert_eq!(bounds.last(), Some(&(text.len() as u32)));
        Self { text, bounds }
    }

    /// Makes the tokens of `text` that end at `ends`.
    pub(super) fn from_ends(text: &'a [u8], ends: &[usize]) -> Result<Self, Error> {
        debug_assert!(ends.is_sorted());
        debug_assert!(ends.last().is_none_or(|&last| last == text.len()));
        check_length(text)?;
        check_count(ends.len())?;
        let ends = ends.iter().map(|&end| end as u32);
        let bounds = std::iter::once(0).chain(ends).collect();
        Ok(Self { text, bounds })
    }

    /// Returns the memory to the `buffers` that the tokens were made with.
    pub(crate) fn give_back(self, buffers: Option<&Buffers>) {
        buffers::give_back(buffers, self.bounds);
    }

    pub(crate) fn text(&self) -> &'a [u8] {
        self.text
    }

    pub(crate) fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    #[inline]
    pub(crate) fn get(&self, index: usize) -> &'a [u8] {
        &self.text[self.start(index)..self.start(index + 1)]
    }

    /// The byte at which token `index` starts. One past the last token gives the end of the text.
    #[inline]
    pub(crate) fn start(&self, index: usize) -> usize {
        self.bounds[index] as usize
    }

    pub(crate) fn span(&self, tokens: Range<usize>) -> Span {
        Span {
            bytes: self.start(tokens.start)..self.start(tokens.end),
            tokens,
        }
    }
}

/// Refuses a text whose bounds would not fit in 32 bits.
pub(super) fn check_length(text: &[u8]) -> Result<(), Error> {
    u32::try_from(text.len()).map_err(|_| Error::TooLarge)?;
    Ok(())
}

#[inline]
pub(super) fn check_count(tokens: usize) -> Result<(), Error> {
    if tokens > MAX_TOKENS {
        return Err(Error::TooLarge);
    }
    Ok(())
}
