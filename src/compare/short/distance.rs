//! Hands two short texts to the engine's route for them. That takes bytes, so where a token may be
//! longer than a byte, each is first given a byte as its symbol.

use super::low_limit;
use super::table::Table;
use crate::align::Settings;
use crate::align::short::{self, LONGEST, NotShort};
use crate::model::{By, Side, Sides};
use crate::token;

/// A longer text is unlikely to have few enough tokens.
const MOST_BYTES: usize = LONGEST * char::MAX.len_utf8();
/// For texts this short, clearing room for the most symbols would be much of the work.
const LITTLE_ROOM: usize = 64;
/// The bytes of the narrowest vector.
const CHUNK: usize = 16;

/// The distance if it is at most `limit`, with nothing ignored.
#[inline]
pub(in crate::compare) fn distance(
    texts: Sides<&[u8]>,
    by: By,
    limit: usize,
    engine: &Settings,
) -> Result<Option<usize>, NotShort> {
    let longer = texts.old.len().max(texts.new.len());
    match by {
        _ if longer > MOST_BYTES => Err(NotShort),
        By::Line => Err(NotShort),
        By::Grapheme if !(is_plain(texts.old) && is_plain(texts.new)) => {
            of_graphemes(texts, limit, engine)
        }
        By::Word => of_words(texts, limit, engine),
        By::Grapheme | By::Byte => short::distance(texts, limit, engine),
    }
}

/// Whether `text` is ASCII without a carriage return, so that each byte is a grapheme.
#[inline(always)]
fn is_plain(text: &[u8]) -> bool {
    let is_odd = |byte: u8| !byte.is_ascii() | (byte == b'\r');
    // Without an early exit, a chunk takes a few vector instructions.
    let is_plain_chunk =
        |chunk: &[u8; CHUNK]| !chunk.iter().fold(false, |any, &byte| any | is_odd(byte));
    match text.last_chunk() {
        Some(last) => is_plain_chunk(last) && text.as_chunks().0.iter().all(is_plain_chunk),
        None => !text.iter().any(|&byte| is_odd(byte)),
    }
}

/// This and `of_words` stay out of line, so that texts of plain bytes do not pay for their frames.
#[inline(never)]
fn of_graphemes(
    texts: Sides<&[u8]>,
    limit: usize,
    engine: &Settings,
) -> Result<Option<usize>, NotShort> {
    if limit <= low_limit::HIGHEST_LIMIT {
        return Ok(low_limit::distance(texts, engine.metric, limit));
    }
    of_tokens(between_equal_graphemes(texts), By::Grapheme, limit, engine)
}

#[inline(never)]
fn of_words(
    texts: Sides<&[u8]>,
    limit: usize,
    engine: &Settings,
) -> Result<Option<usize>, NotShort> {
    of_tokens(texts, By::Word, limit, engine)
}

/// The texts without most of the graphemes that both start and end with, which saves splitting those.
fn between_equal_graphemes(texts: Sides<&[u8]>) -> Sides<&[u8]> {
    let texts = low_limit::after_plainly_equal(texts);
    let mut tail = short::shared_end(texts.old, texts.new);
    while !texts.all(|text| token::is_plain_boundary(text, text.len() - tail)) {
        tail -= 1;
    }
    texts.map(|text| &text[..text.len() - tail])
}

#[inline(always)]
fn of_tokens(
    texts: Sides<&[u8]>,
    by: By,
    limit: usize,
    engine: &Settings,
) -> Result<Option<usize>, NotShort> {
    if texts.all(|text| text.len() <= LITTLE_ROOM) {
        of_tokens_in::<LITTLE_ROOM>(texts, by, limit, engine)
    } else {
        of_tokens_in::<LONGEST>(texts, by, limit, engine)
    }
}

#[inline(always)]
fn of_tokens_in<const ROOM: usize>(
    texts: Sides<&[u8]>,
    by: By,
    limit: usize,
    engine: &Settings,
) -> Result<Option<usize>, NotShort> {
    let mut table = Table::new(texts.old);
    let mut room = Sides::new([0; ROOM], [0; ROOM]);
    let old = symbols(texts.old, by, &mut room.old, &mut table, Side::Old)?;
    let new = symbols(texts.new, by, &mut room.new, &mut table, Side::New)?;
    short::distance(Sides::new(old, new), limit, engine)
}

/// Writes the symbols of `text` to `room`, and gives the part that they fill.
#[inline(always)]
fn symbols<'r>(
    text: &[u8],
    by: By,
    room: &'r mut [u8],
    table: &mut Table,
    side: Side,
) -> Result<&'r [u8], NotShort> {
    let mut rest = text;
    let mut count = 0;
    while !rest.is_empty() {
        let place = room.get_mut(count).ok_or(NotShort)?;
        let length = token::first_len(rest, by);
        // A length that is known when compiling spares a loop over the bytes.
        *place = match length {
            1 => table.symbol(side, rest, 1),
            2 => table.symbol(side, rest, 2),
            3 => table.symbol(side, rest, 3),
            _ => table.symbol(side, rest, length),
        }?;
        rest = &rest[length..];
        count += 1;
    }
    Ok(&room[..count])
}
