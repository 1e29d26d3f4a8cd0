//! Takes the carriage return out of each CRLF, for `--strip-trailing-cr`.
//!
//! That option takes them out of what is printed too, so it needs a copy of the text and not just keys.

use std::ops::Range;

use super::ansi;
use super::rules::Ignore;
use crate::token::lines;

/// The original is given up in pieces of this size as the copy grows.
const PIECE_BYTES: usize = 2 << 20;

impl Ignore {
    /// `text` with LF for CRLF, unless it has none. `release` is told each stretch that is done with,
    /// so that the text need never be in memory twice.
    pub(crate) fn without_returns(
        &self,
        text: &[u8],
        release: impl Fn(Range<usize>),
    ) -> Option<Vec<u8>> {
        self.in_pieces(text, PIECE_BYTES, release)
    }

    fn in_pieces(
        &self,
        text: &[u8],
        piece_bytes: usize,
        release: impl Fn(Range<usize>),
    ) -> Option<Vec<u8>> {
        self.returns_in(text).next()?;
        let mut stripped = Vec::with_capacity(text.len());
        for piece in lines::chunks(text, piece_bytes) {
            let lines = &text[piece.clone()];
            let mut start = 0;
            for at in self.returns_in(lines) {
                stripped.extend_from_slice(&lines[start..at]);
                start = at + 1;
            }
            stripped.extend_from_slice(&lines[start..]);
            release(piece);
        }
        Some(stripped)
    }

    /// The places of the carriage returns that a newline follows, perhaps behind ignored colours.
    fn returns_in(&self, text: &[u8]) -> impl Iterator<Item = usize> {
        memchr::memchr_iter(b'\r', text).filter(|&at| {
            let rest = &text[at + 1..];
            let shown = if self.ansi {
                ansi::after_sequences(rest)
            } else {
                rest
            };
            shown.starts_with(b"\n")
        })
    }
}

#[test]
fn only_a_return_before_a_newline_goes() {
    use bstr::ByteSlice;

    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..2000 {
        let text: Vec<u8> = (0..rng.usize(..30))
            .map(|_| b"a\r\n"[rng.usize(..3)])
            .collect();
        let wanted = Some(text.replace("\r\n", "\n")).filter(|wanted| *wanted != text);
        assert_eq!(
            Ignore::default().in_pieces(&text, rng.usize(1..9), |_| {}),
            wanted
        );
    }
}
