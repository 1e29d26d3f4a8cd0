//! Finds the distance of two short texts without allocating. The engine's route for them takes
//! bytes, so where a token may be longer than a byte, each is first given a byte as its symbol.

use crate::align::Settings;
use crate::align::short::{self, LONGEST, NotShort};
use crate::model::{By, Metric, Side, Sides};
use crate::token;

/// A longer text is unlikely to have few enough tokens.
const MOST_BYTES: usize = LONGEST * char::MAX.len_utf8();
/// For texts this short, clearing room for the most symbols would be much of the work.
const LITTLE_ROOM: usize = 64;
/// The narrowest vector holds this many bytes.
const CHUNK: usize = 16;

/// Gives the distance if it is at most `limit`. Nothing is ignored.
#[inline]
pub(super) fn distance(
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
    if limit <= MOST_TRIED_EDITS {
        return Ok(by_trying_edits(texts, engine.metric, limit));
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

/// Trims most of the graphemes that both texts start and end with, which saves splitting those.
fn between_equal_graphemes(texts: Sides<&[u8]>) -> Sides<&[u8]> {
    let texts = after_plainly_equal(texts);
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

/// Interns the tokens of both texts, which may have up to `ROOM` each, and gives their distance.
#[inline(always)]
fn of_tokens_in<const ROOM: usize>(
    texts: Sides<&[u8]>,
    by: By,
    limit: usize,
    engine: &Settings,
) -> Result<Option<usize>, NotShort> {
    let mut interner = StackInterner::new(texts.old);
    let mut room = Sides::new([0; ROOM], [0; ROOM]);
    let old = symbols(texts.old, by, &mut room.old, &mut interner, Side::Old)?;
    let new = symbols(texts.new, by, &mut room.new, &mut interner, Side::New)?;
    short::distance(Sides::new(old, new), limit, engine)
}

/// Writes the symbols of `text` to `room`, and gives the part that they fill.
#[inline(always)]
fn symbols<'r>(
    text: &[u8],
    by: By,
    room: &'r mut [u8],
    interner: &mut StackInterner,
    side: Side,
) -> Result<&'r [u8], NotShort> {
    let mut rest = text;
    let mut count = 0;
    while !rest.is_empty() {
        let place = room.get_mut(count).ok_or(NotShort)?;
        let length = token::first_len(rest, by);
        // A length that is known when compiling spares a loop over the bytes.
        *place = match length {
            1 => interner.symbol(side, rest, 1),
            2 => interner.symbol(side, rest, 2),
            3 => interner.symbol(side, rest, 3),
            _ => interner.symbol(side, rest, length),
        }?;
        rest = &rest[length..];
        count += 1;
    }
    Ok(&room[..count])
}

/// The tries of `by_trying_edits` grow as 3 or 4 to the power of the limit. Past this, splitting
/// both texts is cheaper.
const MOST_TRIED_EDITS: usize = 2;

/// Gives the distance by grapheme if it is at most `limit`, which must be low. Equal graphemes are
/// skipped as bytes. At the first unequal pair, each kind of edit is tried in turn with a limit
/// that is one lower. A wrong try soon meets another unequal pair and ends, so only the graphemes
/// around the edits are ever split off.
fn by_trying_edits(texts: Sides<&[u8]>, metric: Metric, limit: usize) -> Option<usize> {
    if limit == 0 {
        return (texts.old == texts.new).then_some(0);
    }
    let mut rest = after_plainly_equal(texts);
    let (first, after_first) = loop {
        if rest.any(|text| text.is_empty()) {
            return count_within(rest, limit);
        }
        let (first, after_first) = split_first(rest);
        if first.old != first.new {
            break (first, after_first);
        }
        rest = after_first;
    };

    let mut best = None;
    let mut try_edit = |after_edit: Sides<&[u8]>| {
        // Once there is a way, only a shorter one is of interest.
        let most = best.map_or(limit, |best: usize| best - 1);
        if most > 0
            && let Some(further) = by_trying_edits(after_edit, metric, most - 1)
        {
            best = Some(1 + further);
        }
    };
    try_edit(Sides::new(after_first.old, rest.new));
    try_edit(Sides::new(rest.old, after_first.new));
    if metric.substitutes() {
        try_edit(after_first);
    }
    if metric.transposes() && after_first.all(|text| !text.is_empty()) {
        let (second, after_second) = split_first(after_first);
        if first.old == second.new && second.old == first.new {
            try_edit(after_second);
        }
    }
    best
}

/// Trims most of the graphemes that both texts start with.
#[inline(always)]
fn after_plainly_equal(texts: Sides<&[u8]>) -> Sides<&[u8]> {
    let mut head = short::shared_start(texts.old, texts.new);
    while !texts.all(|text| token::is_plain_boundary(text, head)) {
        head -= 1;
    }
    texts.map(|text| &text[head..])
}

/// Splits each text into its first grapheme and the rest.
#[inline(always)]
fn split_first(texts: Sides<&[u8]>) -> (Sides<&[u8]>, Sides<&[u8]>) {
    let (old_first, old_rest) = texts
        .old
        .split_at(token::first_len(texts.old, By::Grapheme));
    let (new_first, new_rest) = texts
        .new
        .split_at(token::first_len(texts.new, By::Grapheme));
    (
        Sides::new(old_first, new_first),
        Sides::new(old_rest, new_rest),
    )
}

/// Counts the graphemes of both texts, if there are at most `limit`.
fn count_within(texts: Sides<&[u8]>, limit: usize) -> Option<usize> {
    let graphemes =
        token::split(texts.old, By::Grapheme).chain(token::split(texts.new, By::Grapheme));
    let count = graphemes.take(limit + 1).count();
    (count <= limit).then_some(count)
}

const SLOTS: usize = 1 << u8::BITS;
/// At most this many slots are used, since a look-up in a fuller table passes many slots.
const MOST_USED: usize = SLOTS * 7 / 8;
/// Two to the 64th over the golden ratio. A product with it has well mixed high bits.
const SPREAD: u64 = 0x9E37_79B9_7F4A_7C15;
const KEY_BYTES: usize = size_of::<u64>();
/// A key's last byte holds a length, so that no key is `FREE`.
const MOST_PACKED_BYTES: usize = KEY_BYTES - 1;
const FREE: u64 = 0;

/// Interns the tokens of the old text on the stack, in as many slots as a byte has values. A
/// token's symbol is the number of its slot.
struct StackInterner<'a> {
    old: &'a [u8],
    /// The key of a short token is all its bytes. That of a longer one is its [`Extent`].
    keys: [u64; SLOTS],
    used: usize,
}

impl<'a> StackInterner<'a> {
    #[inline(always)]
    fn new(old: &'a [u8]) -> Self {
        debug_assert!(u16::try_from(old.len()).is_ok());
        Self {
            old,
            keys: [FREE; SLOTS],
            used: 0,
        }
    }

    /// Gives the symbol of the token that is the first `length` bytes of `rest`. All the old text's
    /// tokens must come first.
    #[inline(always)]
    fn symbol(&mut self, side: Side, rest: &[u8], length: usize) -> Result<u8, NotShort> {
        match side {
            Side::Old => self.add(rest, length),
            Side::New => Ok(self.find(rest, length)),
        }
    }

    #[inline(always)]
    fn add(&mut self, rest: &[u8], length: usize) -> Result<u8, NotShort> {
        let symbol = self.find(rest, length);
        let key = &mut self.keys[usize::from(symbol)];
        self.used += if *key == FREE { 1 } else { 0 };
        *key = if length <= MOST_PACKED_BYTES {
            packed(rest, length)
        } else {
            let start = self.old.len() - rest.len();
            Extent { start, length }.key()
        };
        if self.used > MOST_USED {
            return Err(NotShort);
        }
        Ok(symbol)
    }

    /// Finds the slot that holds the token in the first `length` bytes of `rest`, or else a free
    /// one. New tokens are compared only with old ones, so those that the old text lacks may share
    /// a symbol.
    #[inline(always)]
    fn find(&self, rest: &[u8], length: usize) -> u8 {
        if length > MOST_PACKED_BYTES {
            return self.find_long(&rest[..length]);
        }
        let key = packed(rest, length);
        // Whether a slot is free or holds the key cannot be predicted, so one test asks for both.
        self.first_slot(key, |held| (held ^ key).min(held ^ FREE) == 0)
    }

    #[inline(never)]
    fn find_long(&self, token: &[u8]) -> u8 {
        let is_token = |Extent { start, length }| &self.old[start..start + length] == token;
        let last_bytes = packed(&token[token.len() - MOST_PACKED_BYTES..], MOST_PACKED_BYTES);
        self.first_slot(last_bytes, |held| {
            held == FREE || Extent::of(held).is_some_and(is_token)
        })
    }

    /// Finds the first slot whose key passes `will_do`. The order of the slots follows from `seed`.
    #[inline(always)]
    fn first_slot(&self, seed: u64, will_do: impl Fn(u64) -> bool) -> u8 {
        let [mut slot, step, ..] = seed.wrapping_mul(SPREAD).to_be_bytes();
        while !will_do(self.keys[usize::from(slot)]) {
            // An odd step comes to every slot in the end.
            slot = slot.wrapping_add(step | 1);
        }
        slot
    }
}

/// Packs the first `length` bytes of `rest`, and that length, into one word.
#[inline(always)]
fn packed(rest: &[u8], length: usize) -> u64 {
    debug_assert!((1..=MOST_PACKED_BYTES).contains(&length));
    let bytes = rest[..length]
        .iter()
        .fold(0, |word, &byte| word << u8::BITS | u64::from(byte));
    (length as u64) << (MOST_PACKED_BYTES as u32 * u8::BITS) | bytes
}

/// Where a token lies in the old text.
struct Extent {
    start: usize,
    length: usize,
}

impl Extent {
    /// Packs the extent into a key. The key's last byte is 0, which tells it from a packed token.
    fn key(self) -> u64 {
        (self.length as u64) << u16::BITS | self.start as u64
    }

    fn of(key: u64) -> Option<Self> {
        let key = u32::try_from(key).ok()?;
        Some(Self {
            start: usize::from(key as u16),
            length: (key >> u16::BITS) as usize,
        })
    }
}
