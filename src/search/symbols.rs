//! The symbols of a search, and a text as symbols with the way back to its bytes.
//!
//! Most tokens are one byte long, so an offset is not stored for each. There is a checkpoint after each longer token,
//! and from there on tokens and bytes advance together:
//!
//! ```text
//! text     c   a   f   é   ␣   a   u
//! token  0   1   2   3   4   5   6   7
//! byte   0   1   2   3   5   6   7   8
//!                        ▲ the only checkpoint
//! ```

use std::ops::Range;

use crate::align::Symbol;

/// A byte can tell this many symbols apart.
pub(super) const BYTE_VALUES: usize = 1 << u8::BITS;

/// A search's symbol: a byte where that is enough, and otherwise 32 bits. In both widths a newline
/// is `b'\n'`.
pub(super) trait SearchSymbol: Symbol + From<u8> + std::hash::Hash {
    fn new(number: u32) -> Self;
    /// Gives `bytes` as symbols without a copy, if symbols are bytes.
    fn from_bytes(bytes: &[u8]) -> Option<&[Self]>;
    /// Gives the low byte of each symbol. Wide symbols are narrowed into `spare`.
    fn low_bytes<'a>(symbols: &'a [Self], spare: &'a mut Vec<u8>) -> &'a [u8];
    fn find_newline(symbols: &[Self]) -> Option<usize>;
    fn rfind_newline(symbols: &[Self]) -> Option<usize>;
}

impl SearchSymbol for u8 {
    fn new(number: u32) -> Self {
        debug_assert!((number as usize) < BYTE_VALUES);
        number as u8
    }

    fn from_bytes(bytes: &[u8]) -> Option<&[u8]> {
        Some(bytes)
    }

    fn low_bytes<'a>(symbols: &'a [u8], _: &'a mut Vec<u8>) -> &'a [u8] {
        symbols
    }

    fn find_newline(symbols: &[u8]) -> Option<usize> {
        memchr::memchr(b'\n', symbols)
    }

    fn rfind_newline(symbols: &[u8]) -> Option<usize> {
        memchr::memrchr(b'\n', symbols)
    }
}

impl SearchSymbol for u32 {
    fn new(number: u32) -> Self {
        number
    }

    fn from_bytes(_: &[u8]) -> Option<&[u32]> {
        None
    }

    fn low_bytes<'a>(symbols: &'a [u32], spare: &'a mut Vec<u8>) -> &'a [u8] {
        *spare = symbols.iter().map(|&symbol| symbol as u8).collect();
        spare
    }

    fn find_newline(symbols: &[u32]) -> Option<usize> {
        symbols
            .iter()
            .position(|&symbol| symbol == u32::from(b'\n'))
    }

    fn rfind_newline(symbols: &[u32]) -> Option<usize> {
        symbols
            .iter()
            .rposition(|&symbol| symbol == u32::from(b'\n'))
    }
}

/// One place in the text, counted both in tokens and in bytes.
struct Checkpoint {
    token: usize,
    byte: usize,
}

/// A text as symbols.
#[derive(Default)]
pub(super) struct Encoded<S> {
    /// This stays empty if the text's own bytes serve as its symbols.
    symbols: Vec<S>,
    checkpoints: Vec<Checkpoint>,
}

impl<S: SearchSymbol> Encoded<S> {
    pub(super) fn clear(&mut self) {
        self.symbols.clear();
        self.checkpoints.clear();
    }

    /// Adds symbols that stand for one byte each.
    pub(super) fn push_bytes(&mut self, bytes: impl Iterator<Item = u8>) {
        self.symbols.extend(bytes.map(S::from));
    }

    /// Adds a symbol that stands for these `bytes` of the text.
    pub(super) fn push(&mut self, symbol: S, bytes: Range<usize>) {
        debug_assert!(!bytes.is_empty());
        self.symbols.push(symbol);
        if bytes.len() > 1 {
            self.checkpoints.push(Checkpoint {
                token: self.symbols.len(),
                byte: bytes.end,
            });
        }
    }

    /// The symbols of the `text` that was encoded.
    pub(super) fn symbols<'a>(&'a self, text: &'a [u8]) -> &'a [S] {
        match S::from_bytes(text) {
            Some(text) if self.symbols.is_empty() => text,
            _ => &self.symbols,
        }
    }

    /// Counts the bytes before `token`.
    pub(super) fn offset(&self, token: usize) -> usize {
        let passed = self
            .checkpoints
            .partition_point(|point| point.token <= token);
        match self.checkpoints[..passed].last() {
            Some(point) => point.byte + (token - point.token),
            None => token,
        }
    }

    pub(super) fn bytes(&self, tokens: &Range<usize>) -> Range<usize> {
        self.offset(tokens.start)..self.offset(tokens.end)
    }

    /// Counts the tokens that end at or before `byte`.
    pub(super) fn token_at(&self, byte: usize) -> usize {
        let passed = self.checkpoints.partition_point(|point| point.byte <= byte);
        let token = match self.checkpoints[..passed].last() {
            Some(point) => point.token + (byte - point.byte),
            None => byte,
        };
        // The byte may lie inside the long token before the next checkpoint, which has then not ended.
        let next = self.checkpoints.get(passed);
        next.map_or(token, |point| token.min(point.token - 1))
    }
}
