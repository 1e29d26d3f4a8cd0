//! Takes out of a string, a cell or a line what the ignore options and the masks leave out.

use crate::token::Unit;
use crate::token::ignore::number::Number;
use crate::token::ignore::{Ignore, KeyMaker};

/// Gives one text at a time its canonical form, or key, in which only what counts is left.
pub(super) struct Canonicalizer<'i> {
    /// This is None if nothing is ignored.
    maker: Option<KeyMaker<'i>>,
    /// This holds the last key, if its text had several lines.
    joined: Vec<u8>,
}

impl<'i> Canonicalizer<'i> {
    pub(super) fn new(ignore: &'i Ignore) -> Self {
        Self {
            maker: (!ignore.keeps_every_byte()).then(|| KeyMaker::new(ignore, Unit::Line)),
            joined: Vec::new(),
        }
    }

    #[inline]
    pub(super) fn key<'k>(&'k mut self, text: &'k [u8]) -> &'k [u8] {
        let Some(maker) = &mut self.maker else {
            return text;
        };
        if !text.contains(&b'\n') {
            maker.read(text);
            return maker.key();
        }
        self.joined.clear();
        for line in text.split(|&byte| byte == b'\n') {
            maker.read(line);
            self.joined.extend(maker.key());
            self.joined.push(b'\n');
        }
        &self.joined
    }

    /// Gives the numbers that the key of the last line has placeholders for.
    pub(super) fn numbers(&self) -> &[Number] {
        self.maker.as_ref().map_or(&[], KeyMaker::numbers)
    }
}
