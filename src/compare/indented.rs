//! Lines as a reader knows them again: by what follows their indentation.

use std::ops::Range;

use super::matching::Match;
use crate::model::{By, Side, Sides, common_prefix, common_suffix};
use crate::token;
use crate::token::intern::Symbols;

/// Lines longer than this, in bytes, are data. They have no indentation, and are shown in pieces.
pub(crate) const HUGE_LINE: usize = 1000;
/// A line with this many letters is as telling as any longer one.
const MOST_LETTERS: u8 = 32;
/// Letters are counted in so many bytes after the indentation.
const LETTERED_BYTES: usize = 64;
/// 1 for a digit, a letter and any byte that is not ASCII. A sum of these takes no branches.
const LETTER_COUNTS: [u8; 256] = {
    let mut counts = [1; 256];
    let mut byte: u8 = 0;
    while byte.is_ascii() {
        if !byte.is_ascii_alphanumeric() {
            counts[byte as usize] = 0;
        }
        byte += 1;
    }
    counts
};
const TAB_COLUMNS: usize = 8;

/// The blanks that `line` starts with.
pub(super) fn indentation(line: &[u8]) -> &[u8] {
    let blanks = line.iter().take_while(|byte| matches!(byte, b' ' | b'\t'));
    &line[..blanks.count()]
}

/// The columns of the blanks that `line` starts with.
pub(crate) fn depth(line: &[u8]) -> usize {
    depth_at(line, TAB_COLUMNS)
}

/// The same with tab stops that are `tab_size` apart.
#[inline]
pub(crate) fn depth_at(line: &[u8], tab_size: usize) -> usize {
    let advance = |column: usize, &blank: &u8| match blank {
        b'\t' => (column + 1).next_multiple_of(tab_size),
        _ => column + 1,
    };
    indentation(line).iter().fold(0, advance)
}

/// The part of each line's indentation that the other lacks. Both start at the same byte, which is
/// as far left as can be, so that a block which was shifted as a whole has a straight edge.
pub(super) fn indentation_change(lines: Sides<&[u8]>) -> Sides<Range<usize>> {
    let blanks = lines.map(indentation);
    let tail = common_suffix(blanks.old, blanks.new);
    let rest = blanks.map(|blanks| &blanks[..blanks.len() - tail]);
    let head = common_prefix(rest.old, rest.new);
    rest.map(|rest| head..rest.len())
}

/// Each pair of lines of two texts that differ only in indentation, with the bytes of the texts that do.
pub(crate) fn indentation_changes(
    texts: Sides<&[u8]>,
) -> impl Iterator<Item = (Sides<&[u8]>, Sides<Range<usize>>)> {
    let Sides { mut old, mut new } = texts.map(|text| token::split(text, By::Line));
    let mut starts = Sides::both(0);
    std::iter::from_fn(move || {
        let lines = Sides::new(old.next()?, new.next()?);
        let changed = indentation_change(lines).zip(starts);
        starts = starts.zip(lines).map(|(start, line)| start + line.len());
        let bytes = changed.map(|(bytes, start)| start + bytes.start..start + bytes.end);
        Some((lines, bytes))
    })
}

#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    /// With its indentation and its ending.
    pub(super) text: &'a [u8],
    /// The bytes of its indentation.
    indent: u16,
    letters: u8,
}

impl<'a> Line<'a> {
    pub(super) fn new(text: &'a [u8]) -> Self {
        let indent = match text.len() {
            ..=HUGE_LINE => indentation(text).len(),
            _ => 0,
        };
        let start = &text[indent..text.len().min(indent + LETTERED_BYTES)];
        let letters = start.iter().map(|&byte| LETTER_COUNTS[usize::from(byte)]);
        Self {
            text,
            indent: indent as u16,
            letters: letters.sum::<u8>().min(MOST_LETTERS),
        }
    }

    pub(super) fn indent(&self) -> usize {
        self.indent.into()
    }

    /// The byte at which it starts in the `text` that it is a slice of.
    pub(super) fn start_in(&self, text: &[u8]) -> usize {
        debug_assert!(text.as_ptr_range().contains(&self.text.as_ptr()));
        self.text.as_ptr().addr() - text.as_ptr().addr()
    }

    /// What follows the indentation.
    pub(super) fn content(&self) -> &'a [u8] {
        &self.text[self.indent()..]
    }

    /// Its letters and digits, as far as they are counted.
    pub(super) fn letters(&self) -> usize {
        self.letters.into()
    }

    pub(super) fn is_blank(&self) -> bool {
        self.letters == 0 && self.content().trim_ascii_start().is_empty()
    }
}

/// Some lines of each side, numbered by their content.
pub(super) struct Table<'a> {
    pub(super) lines: Sides<Vec<Line<'a>>>,
    pub(super) symbols: Sides<Vec<u32>>,
    /// By symbol.
    tallies: Vec<Tally>,
}

#[derive(Clone, Copy, Default)]
struct Tally {
    counts: Sides<u32>,
    last_new_line: u32,
}

impl<'a> Table<'a> {
    pub(super) fn new(lines: Sides<Vec<Line<'a>>>) -> Self {
        let contents: Sides<Vec<&[u8]>> =
            Sides::from_fn(|side| lines[side].iter().map(Line::content).collect());
        let symbols = Symbols::of_slices(&contents.old, &contents.new);
        drop(contents);
        let mut tallies = vec![Tally::default(); symbols.alphabet];
        for &symbol in &symbols.sides.old {
            tallies[symbol as usize].counts.old += 1;
        }
        for (&symbol, line) in symbols.sides.new.iter().zip(0..) {
            tallies[symbol as usize].counts.new += 1;
            tallies[symbol as usize].last_new_line = line;
        }
        Self {
            lines,
            symbols: symbols.sides,
            tallies,
        }
    }

    pub(super) fn alphabet(&self) -> usize {
        self.tallies.len()
    }

    /// How often each side has the lines of this symbol.
    pub(super) fn counts(&self, symbol: u32) -> Sides<u32> {
        self.tallies[symbol as usize].counts
    }

    /// Whether both sides have lines of this symbol.
    pub(super) fn is_shared(&self, symbol: u32) -> bool {
        self.counts(symbol).all(|&count| count > 0)
    }

    /// Whether each side has just one line of this symbol.
    pub(super) fn is_unique(&self, symbol: u32) -> bool {
        self.counts(symbol) == Sides::both(1)
    }

    /// An old line with its only counterpart, if it is unique.
    pub(super) fn with_twin(&self, old: usize) -> Option<Sides<usize>> {
        let symbol = self.symbols.old[old];
        let new = self.tallies[symbol as usize].last_new_line as usize;
        self.is_unique(symbol).then_some(Sides::new(old, new))
    }

    pub(super) fn pair(&self, at: Sides<usize>) -> Sides<&Line<'a>> {
        Sides::from_fn(|side| &self.lines[side][at[side]])
    }

    /// Whether two lines are equal but for their indentation.
    pub(super) fn are_alike(&self, at: Sides<usize>) -> bool {
        self.symbols.old[at.old] == self.symbols.new[at.new]
    }

    /// Whether two lines that are alike have other indentation.
    pub(super) fn is_reindented(&self, at: Sides<usize>) -> bool {
        let Sides { old, new } = self.pair(at).map(|line| &line.text[..line.indent()]);
        old != new
    }

    pub(super) fn letters(&self, found: Match) -> usize {
        self.letters_in(Side::Old, found.range(Side::Old))
    }

    pub(super) fn letters_in(&self, side: Side, lines: Range<usize>) -> usize {
        self.lines[side][lines].iter().map(Line::letters).sum()
    }

    /// Whether some matches that belong together are too much to be equal by chance.
    pub(super) fn are_substantial(&self, matches: &[Match]) -> bool {
        let pairs = || matches.iter().flat_map(|found| found.pairs());
        let filled = pairs().filter(|at| !self.lines.old[at.old].is_blank());
        let has_unique_line = pairs().any(|at| self.is_telling(at.old));
        // Braces and stock phrases recur, so lines that are not unique must say more.
        let fewest_letters = match (filled.take(3).count(), has_unique_line) {
            (0, _) | (1, false) => return false,
            (1, true) => 30,
            (_, true) => 20,
            (2, false) => 45,
            (_, false) => 30,
        };
        let letters = matches.iter().map(|&found| self.letters(found));
        letters.sum::<usize>() >= fewest_letters
    }

    /// Whether an old line is unique, and more than punctuation.
    pub(super) fn is_telling(&self, old: usize) -> bool {
        self.lines.old[old].letters > 0 && self.is_unique(self.symbols.old[old])
    }
}
