//! Cuts two binary files into the rows that the view and the HTML page show.
//!
//! A row has a fixed number of cells. A cell holds a byte that both files have, or an old and a new
//! byte of a change. Where one side of a change is shorter, its cells stay blank, so the bytes that
//! follow stand below each other again:
//!
//! ```text
//! 0bb0      - 5f 11 02    c7 9e
//!      0bb0 + 5f 11 02 aa c7 9e
//! 0bb5 0bb6   00 00 41 42 43 44
//! ```

use std::fmt::Write;
use std::io;

use crate::compare::binary::{ByteChange, size};
use crate::model::{Side, Sides, common_prefix, common_suffix};
use crate::render::stat::counted;
use crate::report::ByteChanges;

/// A row has this many cells if there is room.
pub(crate) const USUAL_CELLS: usize = 16;
/// A change that is longer than this is cut to half of it.
const LONGEST_CHANGE: usize = 512;
/// An offset has at least this many digits.
const FEWEST_DIGITS: usize = 4;

/// Says how the rows are cut.
#[derive(Clone, Copy)]
pub(crate) struct Shape {
    pub(crate) cells: usize,
    /// A row ends early rather than have more changes than this.
    pub(crate) most_marks: usize,
    /// This many rows of equal bytes are shown around a change.
    pub(crate) context: usize,
}

pub(crate) enum Block<'b, 'a> {
    /// This is one row without changes, or all the rows that an unbroken change runs through.
    Rows(&'b [Row<'a>]),
    /// This says what is not shown.
    Remark(String),
}

pub(crate) struct Row<'a> {
    pub(crate) offsets: Sides<usize>,
    pub(crate) runs: Vec<Run<'a>>,
}

/// A run holds cells that are all changed, or all unchanged.
pub(crate) struct Run<'a> {
    pub(crate) bytes: Sides<&'a [u8]>,
    pub(crate) is_changed: bool,
}

impl Row<'_> {
    pub(crate) fn marks(&self) -> usize {
        self.runs.iter().filter(|run| run.is_changed).count()
    }

    pub(crate) fn has_bytes(&self, side: Side) -> bool {
        self.runs.iter().any(|run| !run.bytes[side].is_empty())
    }

    fn cells(&self) -> usize {
        self.runs.iter().map(Run::cells).sum()
    }
}

impl Run<'_> {
    pub(crate) fn cells(&self) -> usize {
        self.bytes.old.len().max(self.bytes.new.len())
    }

    /// Returns the bytes of one side in hex, with spaces between them.
    pub(crate) fn hex(&self, side: Side) -> String {
        let mut hex = String::new();
        for byte in self.bytes[side] {
            // Writing to a string cannot fail.
            let _ = write!(hex, "{byte:02x} ");
        }
        hex.pop();
        hex
    }

    /// Returns the bytes of one side as text, with a dot for each that is not printable ASCII.
    pub(crate) fn text(&self, side: Side) -> String {
        let shown = |&byte: &u8| match byte {
            b' '..=b'~' => char::from(byte),
            _ => '.',
        };
        self.bytes[side].iter().map(shown).collect()
    }
}

/// Returns the columns that `cells` take in hex, with a space after each.
pub(crate) fn hex_columns(cells: usize) -> usize {
    cells * "00 ".len()
}

/// Returns how many hex digits the offsets of these files need.
pub(crate) fn offset_digits(changes: &ByteChanges) -> usize {
    let longest = changes.texts.old.len().max(changes.texts.new.len());
    FEWEST_DIGITS.max(longest.max(1).ilog(16) as usize + 1)
}

/// Calls `show` with each block in order. Together they account for every byte of both files.
pub(crate) fn for_each_block<'a>(
    changes: &ByteChanges<'a>,
    shape: Shape,
    show: &mut dyn FnMut(Block<'_, 'a>) -> io::Result<()>,
) -> io::Result<()> {
    let mut cutter = Cutter {
        texts: changes.texts,
        shape,
        at: Sides::both(0),
        column: 0,
        rows: Vec::new(),
        show,
    };
    let mut hunks = 0;
    for (index, change) in changes.changes.iter().enumerate() {
        let gap = cutter.gap_before(change.as_ref().map(|bytes| bytes.start), index > 0, true);
        hunks += usize::from(index == 0 || gap.is_folded());
        if changes.most_hunks.is_some_and(|most| hunks > most) {
            cutter.equal(gap.head)?;
            let rest = counted(changes.changes.len() - index, "more change");
            return cutter.remark(format!("--max-hunks left out {rest}"));
        }
        cutter.gap(&gap)?;
        cutter.change(change)?;
    }
    let gap = cutter.gap_before(changes.texts.map(<[u8]>::len), true, false);
    cutter.gap(&gap)?;
    cutter.flush()
}

/// Of the bytes between two changes, the first and the last are shown, and the others are folded.
struct Gap {
    head: usize,
    /// The two counts differ only if the comparison ignores something.
    folded: Sides<usize>,
    tail: usize,
}

impl Gap {
    fn is_folded(&self) -> bool {
        self.folded != Sides::both(0)
    }
}

struct Cutter<'s, 'a> {
    texts: Sides<&'a [u8]>,
    shape: Shape,
    /// The bytes before these offsets are dealt with.
    at: Sides<usize>,
    /// The next cell has this place in a row that does not end early.
    column: usize,
    /// These rows are not shown yet. The last is open, unless `column` is 0.
    rows: Vec<Row<'a>>,
    show: &'s mut dyn FnMut(Block<'_, 'a>) -> io::Result<()>,
}

impl<'a> Cutter<'_, 'a> {
    /// Divides the bytes up to `ends`. Only an end that meets a change has context.
    fn gap_before(&self, ends: Sides<usize>, follows_change: bool, meets_change: bool) -> Gap {
        let Shape { cells, context, .. } = self.shape;
        let Sides { old, new } =
            Sides::from_fn(|side| &self.texts[side][self.at[side]..ends[side]]);
        let with_context = |is_wanted: bool, rest_of_row: usize| match is_wanted {
            true => context.saturating_mul(cells).saturating_add(rest_of_row),
            false => 0,
        };
        let mut head = with_context(follows_change, (cells - self.column) % cells);
        // After a fold, the rows start at round offsets of the old file.
        let tail = with_context(meets_change, ends.old % cells);
        // A fold takes a row itself.
        if old.len() <= head.saturating_add(tail).saturating_add(cells) {
            head = old.len();
        }
        // Bytes that only count as equal cannot share a cell, so they are folded.
        let head = common_prefix(&old[..head.min(old.len())], new);
        let tail = common_suffix(
            &old[old.len().saturating_sub(tail).max(head)..],
            &new[head..],
        );
        Gap {
            head,
            folded: Sides::new(old, new).map(|bytes| bytes.len() - head - tail),
            tail,
        }
    }

    fn gap(&mut self, gap: &Gap) -> io::Result<()> {
        self.equal(gap.head)?;
        if gap.is_folded() {
            let Sides { old, new } = gap.folded;
            let remark = match old == new {
                true => counted(old, "equal byte"),
                false => format!("{old} old and {new} new bytes count as equal"),
            };
            self.skip(gap.folded, remark)?;
        }
        self.equal(gap.tail)
    }

    fn equal(&mut self, bytes: usize) -> io::Result<()> {
        self.fill(Sides::both(bytes), false)
    }

    fn change(&mut self, change: &ByteChange) -> io::Result<()> {
        let lengths = change.as_ref().map(ExactSizeIterator::len);
        if size(change) <= LONGEST_CHANGE {
            return self.fill(lengths, true);
        }
        let shown = lengths.map(|length| length.min(LONGEST_CHANGE / 2 - self.column));
        self.fill(shown, true)?;
        let rest = lengths.zip(shown).map(|(length, shown)| length - shown);
        let more = |count: usize| counted(count, "more byte");
        let remark = match rest {
            Sides { old: 0, new } => format!("{} added", more(new)),
            Sides { old, new: 0 } => format!("{} removed", more(old)),
            Sides { old, new } => format!("{} removed, {new} added", more(old)),
        };
        self.skip(rest, remark)
    }

    /// Puts the next bytes, of these `lengths`, into cells.
    fn fill(&mut self, mut lengths: Sides<usize>, is_changed: bool) -> io::Result<()> {
        while lengths != Sides::both(0) {
            let is_crowded = |row: &Row| is_changed && row.marks() == self.shape.most_marks;
            if self.column == 0 || self.rows.last().is_none_or(is_crowded) {
                self.start_row(is_changed)?;
            }
            let room = self.shape.cells - self.column;
            let taken = lengths.map(|length| length.min(room));
            let bytes = Sides::from_fn(|side| &self.texts[side][self.at[side]..][..taken[side]]);
            let run = Run { bytes, is_changed };
            self.column = (self.column + run.cells()) % self.shape.cells;
            let row = self.rows.last_mut().expect("a row was started");
            row.runs.push(run);
            debug_assert!(row.cells() <= self.shape.cells);
            self.advance(taken);
            lengths = lengths.zip(taken).map(|(length, taken)| length - taken);
        }
        Ok(())
    }

    fn start_row(&mut self, starts_changed: bool) -> io::Result<()> {
        let last_run = self.rows.last().and_then(|row| row.runs.last());
        if !(starts_changed && last_run.is_some_and(|run| run.is_changed)) {
            self.flush()?;
        }
        self.rows.push(Row {
            offsets: self.at,
            runs: Vec::new(),
        });
        Ok(())
    }

    fn skip(&mut self, lengths: Sides<usize>, remark: String) -> io::Result<()> {
        self.advance(lengths);
        self.remark(remark)
    }

    fn advance(&mut self, lengths: Sides<usize>) {
        self.at = self.at.zip(lengths).map(|(at, length)| at + length);
    }

    fn remark(&mut self, remark: String) -> io::Result<()> {
        self.flush()?;
        self.column = 0;
        (self.show)(Block::Remark(remark))
    }

    fn flush(&mut self) -> io::Result<()> {
        if !self.rows.is_empty() {
            (self.show)(Block::Rows(&self.rows))?;
            self.rows.clear();
        }
        Ok(())
    }
}

/// Returns the rows of a block as one column shows them, with the side of each: all the old ones
/// and then all the new ones, or each once and with no side if nothing changed.
pub(crate) fn in_one_column<'b, 'a>(rows: &'b [Row<'a>]) -> Vec<(&'b Row<'a>, Option<Side>)> {
    if let [row] = rows
        && row.marks() == 0
    {
        return vec![(row, None)];
    }
    let of_side = |side| {
        let filled = rows.iter().filter(move |row| row.has_bytes(side));
        filled.map(move |row| (row, Some(side)))
    };
    Side::BOTH.into_iter().flat_map(of_side).collect()
}
