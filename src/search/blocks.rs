//! Cuts the input into blocks that can be searched apart from each other.
//!
//! A block ends at a newline if it can, and otherwise between two tokens. Where a match could cross that end, the
//! block's last tokens come again in the next one, so that each match lies whole in some block:
//!
//! ```text
//! this block   [ spent                  | overlap ] read ahead
//! next block                            [ overlap   read ahead   newly read ...
//! ```

use std::io::{self, ErrorKind, Read};

use crate::model::By;
use crate::token::{self, lines};

/// A line that cannot be cut is held whole. It may be endless, so the search fails at this many
/// bytes.
const MOST_HELD: u64 = 4 << 30;
/// The bytes still to come can change this many tokens at the end of a buffer: the start of a
/// character, and the token that it may extend.
const UNSURE_TOKENS: usize = char::MAX.len_utf8();
/// The first block is smaller than the full size by this factor.
const FIRST_BLOCK_DIVISOR: usize = 16;

/// What becomes of a line that is longer than a block.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum LongLines {
    Cut,
    /// The block grows, since the line may have to be printed.
    KeptWhole,
}

/// The rules for where the input may be cut.
#[derive(Clone, Copy)]
pub(super) struct Cuts {
    pub(super) by: By,
    /// Blocks start small, for small inputs, and grow to this size.
    pub(super) block_size: usize,
    /// If matches can cross a cut, the last `overlap` tokens before it come again after it.
    pub(super) overlap: usize,
    pub(super) matches_cross_lines: bool,
}

#[derive(Default)]
pub(super) struct Block {
    buffer: Vec<u8>,
    length: usize,
    /// The number of bytes of the input before this block.
    pub(super) base: u64,
    /// The offset in this block at which the next one starts.
    pub(super) spent: usize,
    pub(super) is_last: bool,
    /// No match can go on past the end of this block.
    pub(super) is_closed: bool,
    /// The input gave all that was asked for, so it will hardly keep the next read waiting.
    pub(super) is_full: bool,
}

impl Block {
    pub(super) fn text(&self) -> &[u8] {
        &self.buffer[..self.length]
    }
}

pub(super) struct BlockReader<'a> {
    input: &'a mut dyn Read,
    cuts: Cuts,
    long_lines: LongLines,
    /// The size of the next block's buffer.
    size: usize,
    /// The bytes that were read for the last block and that start the next.
    carried: Vec<u8>,
    base: u64,
}

impl<'a> BlockReader<'a> {
    pub(super) fn new(input: &'a mut dyn Read, cuts: Cuts, long_lines: LongLines) -> Self {
        Self {
            input,
            cuts,
            long_lines,
            size: cuts.block_size.div_ceil(FIRST_BLOCK_DIVISOR),
            carried: Vec::new(),
            base: 0,
        }
    }

    /// Reads the next block into `block`, whose buffer is used again.
    pub(super) fn fill(&mut self, block: &mut Block) -> io::Result<()> {
        let filled = self.read_to_a_cut(block)?;
        let ends_a_line = block.text().ends_with(b"\n");
        block.is_closed = block.is_last || (ends_a_line && !self.cuts.matches_cross_lines);
        block.spent = self.start_of_next(block);
        block.base = self.base;

        self.base += block.spent as u64;
        self.carried.clear();
        self.carried
            .extend_from_slice(&block.buffer[block.spent..filled]);
        if block.is_full {
            self.size = self.cuts.block_size.min(2 * self.size);
        }
        Ok(())
    }

    /// Reads until the block can end, and gives the number of bytes in its buffer, which may go past that end.
    fn read_to_a_cut(&mut self, block: &mut Block) -> io::Result<usize> {
        let buffer = &mut block.buffer;
        let mut filled = self.carried.len();
        resize(buffer, self.size.max(2 * filled))?;
        buffer[..filled].copy_from_slice(&self.carried);
        block.length = loop {
            let count = match self.input.read(&mut buffer[filled..]) {
                Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                result => result?,
            };
            let newly_read = filled..filled + count;
            filled += count;
            block.is_last = count == 0;
            block.is_full = filled == buffer.len();
            if let Some(newline) = memchr::memrchr(b'\n', &buffer[newly_read.clone()]) {
                break newly_read.start + newline + 1;
            }
            if block.is_full && self.long_lines == LongLines::Cut {
                // A cut in the first half would carry more over than it gets done.
                let end = start_of_last(buffer, UNSURE_TOKENS, self.cuts.by);
                if end > filled / 2 {
                    break end;
                }
            }
            if block.is_last {
                break filled;
            }
            if block.is_full {
                resize(buffer, 2 * filled)?;
            }
        };
        Ok(filled)
    }

    /// Gives the offset in `block` at which the next block starts.
    fn start_of_next(&self, block: &Block) -> usize {
        let text = block.text();
        if block.is_closed {
            return text.len();
        }
        let start = start_of_last(text, self.cuts.overlap, self.cuts.by);
        match self.long_lines {
            LongLines::Cut => start,
            LongLines::KeptWhole => lines::start_of(text, start),
        }
    }
}

fn resize(buffer: &mut Vec<u8>, size: usize) -> io::Result<()> {
    if size as u64 > MOST_HELD {
        return Err(io::Error::other("a line of more than 4 GiB"));
    }
    buffer
        .try_reserve_exact(size.saturating_sub(buffer.len()))
        .map_err(|_| ErrorKind::OutOfMemory)?;
    buffer.resize(size, 0);
    // One long line must not keep its memory for the rest of the search.
    buffer.shrink_to(2 * size);
    Ok(())
}

/// Gives the offset at which the last `count` tokens of `text` start, or 0 if it has fewer.
fn start_of_last(text: &[u8], mut count: usize, by: By) -> usize {
    let mut end = text.len();
    while end > 0 {
        let start = lines::start_before(text, end);
        let line = &text[start..end];
        let tokens = token::count(line, by);
        match tokens.checked_sub(count) {
            // Each token is one byte.
            Some(before) if tokens == line.len() => return start + before,
            Some(before) => {
                let lengths = token::split(line, by).take(before).map(<[u8]>::len);
                return start + lengths.sum::<usize>();
            }
            None => {
                count -= tokens;
                end = start;
            }
        }
    }
    0
}
