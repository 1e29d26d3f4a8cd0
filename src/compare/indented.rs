//! Compares lines by what follows their indentation, which is how a reader recognises them. The
//! reading alignment and the search for moves both build on this.

use std::ops::Range;

use super::matching::Match;
use crate::model::{By, Side, Sides, common_prefix, common_suffix};
use crate::token;
use crate::token::intern::Symbols;

/// A line of more bytes than this is taken for data. Its indentation is not split off, and the view
/// shows it in pieces.
pub(crate) const HUGE_LINE: usize = 1000;
/// Letters are counted up to this number, so that one long line cannot outweigh many others.
const MOST_LETTERS: u8 = 32;
/// Letters are counted only in this many bytes after the indentation, which bounds the work for a
/// line.
const LETTERED_BYTES: usize = 64;
/// The entry for a digit, a letter or a byte outside ASCII is 1, and all others are 0. Summing
/// entries counts letters without a branch.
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
/// Depths are compared as if tab stops were this many columns apart, as in most terminals.
const TAB_COLUMNS: usize = 8;

// Matched lines need the following numbers of letters to count as more than chance. Braces and stock
// phrases recur all over a program, so the less other evidence there is, the more letters it takes.

/// Several lines, one of them unique, are good evidence, and need only a few words.
const FEWEST_LETTERS_WITH_UNIQUE_LINE: usize = 20;
/// A unique line on its own must be about as long as a whole statement.
const FEWEST_LETTERS_IN_LONE_LINE: usize = 30;
/// Three or more common lines seldom recur in the same order, unless they are mostly punctuation.
const FEWEST_LETTERS_IN_COMMON_LINES: usize = 30;
/// Two common lines often recur together, so they need more letters than one line can count for.
const FEWEST_LETTERS_IN_COMMON_PAIR: usize = 45;

/// Returns the blanks that `line` starts with.
pub(crate) fn indentation(line: &[u8]) -> &[u8] {
    let blanks = line.iter().take_while(|byte| matches!(byte, b' ' | b'\t'));
    &line[..blanks.count()]
}

/// Returns the width of the indentation of `line`, in columns.
pub(crate) fn depth(line: &[u8]) -> usize {
    depth_at(line, TAB_COLUMNS)
}

/// Returns the width of the indentation of `line` when tab stops are `tab_size` columns apart.
#[inline]
pub(crate) fn depth_at(line: &[u8], tab_size: usize) -> usize {
    let advance = |column: usize, &blank: &u8| match blank {
        b'\t' => (column + 1).next_multiple_of(tab_size),
        _ => column + 1,
    };
    indentation(line).iter().fold(0, advance)
}

/// Returns the part of each line's indentation that the other line lacks. Both parts start at the
/// same byte, as far left as possible, so that the marks of a shifted block form a straight edge.
pub(super) fn indentation_change(lines: Sides<&[u8]>) -> Sides<Range<usize>> {
    let blanks = lines.map(indentation);
    let tail = common_suffix(blanks.old, blanks.new);
    let rest = blanks.map(|blanks| &blanks[..blanks.len() - tail]);
    let head = common_prefix(rest.old, rest.new);
    rest.map(|rest| head..rest.len())
}

/// Pairs up the lines of two texts that differ only in indentation. Each pair comes with the bytes
/// that differ, counted from the start of each text.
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

/// A line is split into its indentation and its content, and knows how many letters it has.
#[derive(Clone, Copy)]
pub(super) struct IndentedLine<'a> {
    /// The text includes the indentation and the line ending.
    pub(super) text: &'a [u8],
    /// The indentation takes this many bytes.
    indent: u16,
    letters: u8,
}

impl<'a> IndentedLine<'a> {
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

    /// Returns the byte at which the line starts in `text`, of which it must be a slice.
    pub(super) fn start_in(&self, text: &[u8]) -> usize {
        debug_assert!(text.as_ptr_range().contains(&self.text.as_ptr()));
        self.text.as_ptr().addr() - text.as_ptr().addr()
    }

    /// Returns what follows the indentation.
    pub(super) fn content(&self) -> &'a [u8] {
        &self.text[self.indent()..]
    }

    /// Returns the number of letters and digits, up to [`MOST_LETTERS`].
    pub(super) fn letters(&self) -> usize {
        self.letters.into()
    }

    pub(super) fn is_blank(&self) -> bool {
        self.letters == 0 && self.content().trim_ascii_start().is_empty()
    }

    /// Returns whether the line does nothing but end a block.
    pub(super) fn is_closer(&self) -> bool {
        match self.content().trim_ascii_end() {
            [b'}' | b']' | b')', ..] => self.letters == 0,
            word => matches!(word, b"end" | b"fi" | b"done" | b"esac"),
        }
    }
}

/// Holds some lines of each side, with a symbol for each. Lines that differ only in indentation
/// have the same symbol, and are called *alike*.
pub(super) struct InternedLines<'a> {
    pub(super) lines: Sides<Vec<IndentedLine<'a>>>,
    pub(super) symbols: Sides<Vec<u32>>,
    /// There is one entry for each symbol.
    occurrences: Vec<Occurrences>,
}

#[derive(Clone, Copy, Default)]
struct Occurrences {
    counts: Sides<u32>,
    last_new_line: u32,
}

impl<'a> InternedLines<'a> {
    pub(super) fn new(lines: Sides<Vec<IndentedLine<'a>>>) -> Self {
        let contents: Sides<Vec<&[u8]>> =
            Sides::from_fn(|side| lines[side].iter().map(IndentedLine::content).collect());
        let symbols = Symbols::of_slices(&contents.old, &contents.new);
        drop(contents);
        let mut occurrences = vec![Occurrences::default(); symbols.alphabet];
        for &symbol in &symbols.sides.old {
            occurrences[symbol as usize].counts.old += 1;
        }
        for (&symbol, line) in symbols.sides.new.iter().zip(0..) {
            occurrences[symbol as usize].counts.new += 1;
            occurrences[symbol as usize].last_new_line = line;
        }
        Self {
            lines,
            symbols: symbols.sides,
            occurrences,
        }
    }

    pub(super) fn alphabet(&self) -> usize {
        self.occurrences.len()
    }

    /// Returns how many lines of each side have this symbol.
    pub(super) fn counts(&self, symbol: u32) -> Sides<u32> {
        self.occurrences[symbol as usize].counts
    }

    /// Returns whether both sides have lines of this symbol.
    pub(super) fn is_shared(&self, symbol: u32) -> bool {
        self.counts(symbol).all(|&count| count > 0)
    }

    /// Returns whether each side has just one line of this symbol.
    pub(super) fn is_unique(&self, symbol: u32) -> bool {
        self.counts(symbol) == Sides::both(1)
    }

    /// Returns the index of line `old` and of its counterpart, if each side has that line just
    /// once.
    pub(super) fn unique_pair(&self, old: usize) -> Option<Sides<usize>> {
        let symbol = self.symbols.old[old];
        let new = self.occurrences[symbol as usize].last_new_line as usize;
        self.is_unique(symbol).then_some(Sides::new(old, new))
    }

    pub(super) fn pair(&self, at: Sides<usize>) -> Sides<&IndentedLine<'a>> {
        Sides::from_fn(|side| &self.lines[side][at[side]])
    }

    /// Returns whether two lines are equal but for their indentation.
    pub(super) fn are_alike(&self, at: Sides<usize>) -> bool {
        self.symbols.old[at.old] == self.symbols.new[at.new]
    }

    /// Returns whether two lines that are alike differ in their indentation.
    pub(super) fn is_reindented(&self, at: Sides<usize>) -> bool {
        let Sides { old, new } = self.pair(at).map(|line| &line.text[..line.indent()]);
        old != new
    }

    pub(super) fn letters(&self, found: Match) -> usize {
        self.letters_in(Side::Old, found.range(Side::Old))
    }

    pub(super) fn letters_in(&self, side: Side, lines: Range<usize>) -> usize {
        self.lines[side][lines]
            .iter()
            .map(IndentedLine::letters)
            .sum()
    }

    /// Returns whether `matches`, taken together, hold too much text to be equal by chance.
    pub(super) fn are_substantial(&self, matches: &[Match]) -> bool {
        let pairs = || matches.iter().flat_map(|found| found.pairs());
        let filled = pairs().filter(|at| !self.lines.old[at.old].is_blank());
        let has_unique_line = pairs().any(|at| self.is_distinctive(at.old));
        let fewest_letters = match (filled.take(3).count(), has_unique_line) {
            (0, _) | (1, false) => return false,
            (1, true) => FEWEST_LETTERS_IN_LONE_LINE,
            (_, true) => FEWEST_LETTERS_WITH_UNIQUE_LINE,
            (2, false) => FEWEST_LETTERS_IN_COMMON_PAIR,
            (_, false) => FEWEST_LETTERS_IN_COMMON_LINES,
        };
        let letters = matches.iter().map(|&found| self.letters(found));
        letters.sum::<usize>() >= fewest_letters
    }

    /// Returns whether line `old` occurs once on each side and is more than punctuation. Such a
    /// line is almost surely the same line as its counterpart.
    pub(super) fn is_distinctive(&self, old: usize) -> bool {
        self.lines.old[old].letters > 0 && self.is_unique(self.symbols.old[old])
    }
}
