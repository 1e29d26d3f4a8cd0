//! Turns text into symbols. An ASCII token is its own symbol, so most text serves as it is.
//! The pattern's other tokens are numbered, and tokens that it lacks share one symbol.

use foldhash::{HashMap, HashMapExt};

use super::engine::Pieces;
use super::query::Query;
use super::symbols::{BYTE_VALUES, Encoded, SearchSymbol};
use crate::model::By;
use crate::simd::{Backend, Job, Vector};
use crate::token::{self, lines};

/// This is the lowest byte that is not ASCII, and also the bit that all such bytes have.
const NOT_ASCII: u8 = 0x80;
/// The symbol of the tokens that the pattern lacks. The pattern's own are numbered from the next one on.
const ABSENT: u32 = NOT_ASCII as u32;
/// A run of at least this many plain bytes is quicker to copy than to pick lines from.
const WORTH_COPYING: usize = 1024;

/// The numbering of a pattern's tokens, by which any text is turned into symbols.
pub(super) struct Alphabet {
    by: By,
    ignore_case: bool,
    crosses_lines: bool,
    /// The symbols of the pattern's tokens, other than single ASCII bytes.
    numbers: HashMap<Vec<u8>, u32>,
    backend: Backend,
}

impl Alphabet {
    pub(super) fn new(query: &Query) -> Self {
        let mut alphabet = Self {
            by: query.by,
            ignore_case: query.ignore_case,
            crosses_lines: query.crosses_lines(),
            numbers: HashMap::new(),
            backend: query.backend,
        };
        let mut spare = Vec::new();
        for token in token::split(&query.pattern, query.by) {
            let key = alphabet.key(token, &mut spare);
            if query.by != By::Byte && !matches!(key, [0..NOT_ASCII]) {
                let next = alphabet.size() as u32;
                alphabet.numbers.entry(key.to_vec()).or_insert(next);
            }
        }
        if !query.crosses_lines() {
            // CRLF is one token, and it ends a line as a newline does. Amid ASCII it stays two
            // symbols, which the finder allows for.
            alphabet.numbers.insert(b"\r\n".to_vec(), b'\n'.into());
        }
        alphabet
    }

    /// Gives a number that is higher than every symbol.
    pub(super) fn size(&self) -> usize {
        if self.by == By::Byte {
            BYTE_VALUES
        } else {
            ABSENT as usize + 1 + self.numbers.len()
        }
    }

    /// Turns `text` into symbols. If every match holds one of `pieces`, a run of lines that hold
    /// none may be encoded as a single newline.
    pub(super) fn encode<S: SearchSymbol>(
        &self,
        text: &[u8],
        pieces: Option<&Pieces>,
        into: &mut Encoded<S>,
    ) {
        into.clear();
        let serves_as_it_is = !self.ignore_case
            && S::from_bytes(text).is_some()
            && self.plain_length(text) == text.len();
        if serves_as_it_is {
            return;
        }
        match pieces {
            Some(pieces) => self.append_lines_with(pieces, text, into),
            None => self.append(text, 0, into),
        }
    }

    /// Splitting into tokens is slow, so it is spent only on the lines that hold a piece.
    fn append_lines_with<S: SearchSymbol>(
        &self,
        pieces: &Pieces,
        text: &[u8],
        into: &mut Encoded<S>,
    ) {
        let mut at = 0;
        while at < text.len() {
            let plain = self.plain_length(&text[at..]);
            if plain >= WORTH_COPYING
                && let Some(newline) = memchr::memrchr(b'\n', &text[at..at + plain])
            {
                self.append(&text[..=at + newline], at, into);
                at += newline + 1;
            }
            let line = match pieces.find(text, at) {
                Some(piece) => {
                    lines::start_of(text, piece.start())..lines::end_after(text, piece.start())
                }
                None => text.len()..text.len(),
            };
            // One newline stands for all the lines that were passed over.
            if line.start > at {
                into.push(S::from(b'\n'), at..line.start);
            }
            self.append(&text[..line.end], line.start, into);
            at = line.end;
        }
    }

    /// Counts the *plain* bytes at the start of `text`: those that are certain to be a token each.
    fn plain_length(&self, text: &[u8]) -> usize {
        match self.by {
            By::Byte => text.len(),
            By::Grapheme if text.first().is_some_and(u8::is_ascii) => {
                // CRLF is the one cluster of two ASCII bytes, and matters only where a match can hold it.
                let stop = if self.crosses_lines { b'\r' } else { NOT_ASCII };
                let ascii = self.backend.run(AsciiLength { text, stop });
                match text.get(ascii) {
                    // The last ASCII byte may be the base of a cluster.
                    Some(NOT_ASCII..) => ascii - 1,
                    _ => ascii,
                }
            }
            By::Grapheme | By::Word | By::Line => 0,
        }
    }

    /// Adds the symbols of `text`, from byte `at` on, to `into`.
    fn append<S: SearchSymbol>(&self, text: &[u8], mut at: usize, into: &mut Encoded<S>) {
        let mut spare = Vec::new();
        while at < text.len() {
            let plain = &text[at..][..self.plain_length(&text[at..])];
            if self.ignore_case {
                into.push_bytes(plain.iter().map(u8::to_ascii_lowercase));
            } else {
                into.push_bytes(plain.iter().copied());
            }
            at += plain.len();
            if at < text.len() {
                let end = at + token::first_len(&text[at..], self.by);
                let symbol = match self.key(&text[at..end], &mut spare) {
                    &[byte @ 0..NOT_ASCII] => S::from(byte),
                    key => S::new(self.numbers.get(key).copied().unwrap_or(ABSENT)),
                };
                into.push(symbol, at..end);
                at = end;
            }
        }
    }

    /// Gives the bytes by which `token` is compared. If case is ignored, they are built in `spare`.
    fn key<'a>(&self, token: &'a [u8], spare: &'a mut Vec<u8>) -> &'a [u8] {
        let token = if self.by == By::Line {
            lines::unterminated(token)
        } else {
            token
        };
        if !self.ignore_case {
            return token;
        }
        spare.clear();
        for chunk in token.utf8_chunks() {
            // Going through upper case joins letters that have two lower forms, such as sigma.
            let upper = chunk.valid().chars().flat_map(char::to_uppercase);
            for letter in upper.flat_map(char::to_lowercase) {
                spare.extend_from_slice(letter.encode_utf8(&mut [0; 4]).as_bytes());
            }
            spare.extend_from_slice(chunk.invalid());
        }
        spare
    }
}

/// A job that counts the bytes before the first one that is `stop` or is not ASCII.
struct AsciiLength<'a> {
    text: &'a [u8],
    stop: u8,
}

impl Job for AsciiLength<'_> {
    type Output = usize;

    #[inline(always)]
    fn run<V: Vector>(self) -> usize {
        /// `equal_bytes` compares this many bytes at once.
        const RUN: usize = 64;
        let flag = |byte: u8| (if byte == self.stop { NOT_ASCII } else { byte }) & NOT_ASCII;
        let (runs, rest) = self.text.as_chunks::<RUN>();
        for (index, run) in runs.iter().enumerate() {
            let found = V::equal_bytes(&run.map(flag), NOT_ASCII);
            if found != 0 {
                return RUN * index + found.trailing_zeros() as usize;
            }
        }
        RUN * runs.len() + rest.iter().take_while(|&&byte| flag(byte) == 0).count()
    }
}
