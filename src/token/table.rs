//! A text with the position of each of its tokens.

use std::ops::Range;

use crate::align::MAX_TOKENS;
use crate::{By, Error, Span};

pub(crate) struct Tokens<'a> {
    text: &'a [u8],
    /// Where each token starts, and then where the last one ends.
    bounds: Vec<u32>,
}

impl<'a> Tokens<'a> {
    pub(crate) fn new(text: &'a [u8], by: By) -> Result<Self, Error> {
        let ends = super::split(text, by).scan(0, |end: &mut usize, token| {
            *end += token.len();
            Some(*end)
        });
        Self::from_ends(text, ends)
    }

    /// `ends` must not fall, and its last must be the length of `text`.
    pub(crate) fn from_ends(text: &'a [u8], ends: impl Iterator<Item = usize>) -> Result<Self, Error> {
        u32::try_from(text.len()).map_err(|_| Error::TooLarge)?;
        let bounds: Vec<u32> = std::iter::once(0).chain(ends.map(|end| end as u32)).take(MAX_TOKENS + 2).collect();
        if bounds.len() > MAX_TOKENS + 1 {
            return Err(Error::TooLarge);
        }
        Ok(Self { text, bounds })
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
        Span { bytes: self.start(tokens.start)..self.start(tokens.end), tokens }
    }
}
