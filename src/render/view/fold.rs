//! Cuts huge lines into pieces that can be read beside each other, and folds their long equal parts.
//!
//! Wrapped each on its own, two versions of a minified file would drift apart at the first change.
//! So they are cut only inside the parts that are equal, at the same place in both. A *fold* leaves
//! out the middle of a long equal part, and keeps a margin beside each change:
//!
//! ```text
//! old   ===================xx=========xxxx=====================x====
//! new   ===================yyyy=========y=====================yy====
//!       └─── fold ───┘└─ piece ─┘└─ piece ───┘└── fold ──┘└─ piece ┘
//! ```

use std::ops::Range;

use crate::compare::indented::HUGE_LINE;
use crate::model::{By, Sides};
use crate::render::display::{Block, Kind, Line};
use crate::token;

/// This many unchanged bytes stay in sight on either side of a fold.
const MARGIN: usize = 24;
/// A fold of fewer bytes would save little more than its label takes.
const SHORTEST_FOLD: usize = 32;
/// A cut goes back by up to this many bytes, to fall between words.
const WORD_SLACK: usize = MARGIN / 2;
/// A piece takes at most this many columns, even when lines do not wrap.
const LONGEST_PIECE: usize = 200;
/// A fold's label, such as `⋯123456 bytes⋯`, is taken to have this many columns.
const LABEL: usize = 14;

/// Holds the columns that a piece may fill, and those that each mark adds to its text.
#[derive(Clone, Copy)]
pub(super) struct PieceWidth {
    columns: usize,
    per_mark: usize,
}

impl PieceWidth {
    pub(super) fn new(row_width: usize, per_mark: usize) -> Self {
        Self {
            columns: row_width.min(LONGEST_PIECE),
            per_mark,
        }
    }
}

/// A piece is a part of a line. It knows how many unchanged bytes are left out before and after it.
pub(super) struct Piece {
    pub(super) bytes: Range<usize>,
    pub(super) folded_before: usize,
    pub(super) folded_after: usize,
}

impl Piece {
    pub(super) fn whole(line: &Line) -> Self {
        Self {
            bytes: 0..line.len(),
            folded_before: 0,
            folded_after: 0,
        }
    }
}

/// Says which ends of an unchanged text stay in sight when it is folded.
#[derive(Clone, Copy)]
pub(super) enum KeptEnds {
    Start,
    End,
    BothEnds,
}

pub(super) fn is_huge(line: &Line) -> bool {
    line.len() > HUGE_LINE
}

/// Returns the bytes that may be left out of some `unchanged` text of a huge line.
pub(super) fn foldable(unchanged: &[u8], keep: KeptEnds) -> Option<Range<usize>> {
    if unchanged.len() < 2 * MARGIN + SHORTEST_FOLD {
        return None;
    }
    let start = match keep {
        KeptEnds::Start | KeptEnds::BothEnds => boundary(unchanged, MARGIN),
        KeptEnds::End => 0,
    };
    let end = match keep {
        KeptEnds::End | KeptEnds::BothEnds => boundary(unchanged, unchanged.len() - MARGIN),
        KeptEnds::Start => unchanged.len(),
    };
    (start < end).then_some(start..end)
}

/// Returns a boundary between graphemes at or shortly before `at`. It lies between words if such a
/// place is near.
fn boundary(text: &[u8], at: usize) -> usize {
    debug_assert!(at < text.len());
    let parts_words = |&cut: &usize| {
        text[cut - 1].is_ascii() && !text[cut - 1].is_ascii_alphanumeric() && text[cut].is_ascii()
    };
    let near = at.saturating_sub(WORD_SLACK) + 1..=at;
    if let Some(cut) = near.rev().find(parts_words) {
        return cut;
    }
    // Graphemes can only be split forwards, from a known boundary such as that of two ASCII bytes.
    let ascii_pair = text[..=at].windows(2).rposition(|pair| pair.is_ascii());
    let mut cut = ascii_pair.map_or(0, |first| first + 1);
    for grapheme in token::split(&text[cut..], By::Grapheme) {
        if cut + grapheme.len() > at {
            break;
        }
        cut += grapheme.len();
    }
    cut
}

/// Returns the pieces of a line that is shown without a counterpart.
pub(super) fn of_line(line: &Line) -> Vec<Piece> {
    match line.kind {
        Kind::Same if is_huge(line) => {
            let end = boundary(line.text, 2 * MARGIN);
            vec![Piece {
                bytes: 0..end,
                folded_before: 0,
                folded_after: line.len() - end,
            }]
        }
        Kind::Edited if is_huge(line) => {
            // The line is cut as if it stood beside itself, with all that is not marked in common.
            let unmarked = line
                .segments(0..line.len())
                .filter(|segment| !segment.is_marked)
                .map(|segment| Sides::both(segment.bytes));
            let pairs = cut(Sides::both(line), unmarked, None);
            pairs.into_iter().map(|pair| pair.old).collect()
        }
        _ => vec![Piece::whole(line)],
    }
}

/// Returns the pieces of two versions of a line, or None if neither is huge or they have no equal
/// part.
pub(super) fn of_pair(
    block: &Block,
    lines: Sides<&Line>,
    room: PieceWidth,
) -> Option<Vec<Sides<Piece>>> {
    if !lines.any(|line| is_huge(line)) {
        return None;
    }
    let mut equal_parts = block.equal_parts(lines).peekable();
    equal_parts.peek()?;
    Some(cut(lines, equal_parts, Some(room)))
}

/// Cuts two `lines` into pieces. A piece ends at each fold, and also, if `room` is given, wherever
/// it would not fit in a row.
fn cut(
    lines: Sides<&Line>,
    equal_parts: impl Iterator<Item = Sides<Range<usize>>>,
    room: Option<PieceWidth>,
) -> Vec<Sides<Piece>> {
    let line_ends = lines.map(Line::len);
    let mut cutter = PieceCutter::default();
    let mut equal_parts = equal_parts.peekable();
    while let Some(bytes) = equal_parts.next() {
        let part = EqualPart {
            text: &lines.old.text[bytes.old.clone()],
            starts: bytes.map(|bytes| bytes.start),
        };
        let starts_line = part.starts == Sides::both(0);
        let ends_line = part.at(part.text.len()) == line_ends;
        // The end of a line always stays in sight, since its ending may be what changed.
        let keep = if starts_line && !ends_line {
            KeptEnds::End
        } else {
            KeptEnds::BothEnds
        };
        if let Some(fold) = foldable(part.text, keep) {
            cutter.end_piece(part.at(fold.start));
            cutter.starts = part.at(fold.end);
            cutter.folded = fold.len();
        }
        if let Some(room) = room {
            // The next chance to cut is a byte into the next equal part.
            let next_chance = equal_parts
                .peek()
                .map_or(line_ends, |next| next.as_ref().map(|next| next.start + 1));
            cutter.make_room(&part, next_chance, room);
        }
        cutter.marks += 1;
    }
    cutter.end_piece(line_ends);
    cutter.pieces
}

/// Both lines have this text, which is not empty.
struct EqualPart<'a> {
    text: &'a [u8],
    starts: Sides<usize>,
}

impl EqualPart<'_> {
    /// Returns where byte `offset` of the text stands in each line.
    fn at(&self, offset: usize) -> Sides<usize> {
        self.starts.map(|start| start + offset)
    }
}

/// Holds the finished pieces, and what is known of the open one.
#[derive(Default)]
struct PieceCutter {
    pieces: Vec<Sides<Piece>>,
    starts: Sides<usize>,
    /// This many bytes are left out before the open piece.
    folded: usize,
    /// The open piece holds this many changes.
    marks: usize,
}

impl PieceCutter {
    /// Ends pieces inside `part`, each as late as fits, until the open one can take the change after
    /// `part` and reach `next_chance`, or no more of `part` is left to cut off.
    fn make_room(&mut self, part: &EqualPart, next_chance: Sides<usize>, room: PieceWidth) {
        let last_byte = part.text.len() - 1;
        while self.columns(next_chance, room) + room.per_mark > room.columns {
            let done = self.starts.old.saturating_sub(part.starts.old);
            let used = self.columns(part.at(done), room);
            let fitting = last_byte.min(done + room.columns.saturating_sub(used));
            let ends = part.at(done + boundary(&part.text[done..], fitting - done));
            // No boundary lies between the start of the open piece and the end of the row.
            if ends == self.starts {
                break;
            }
            self.end_piece(ends);
            if fitting == last_byte {
                break;
            }
        }
    }

    /// Returns the columns that the wider side of the open piece takes up to `ends`, counting one
    /// for each byte.
    fn columns(&self, ends: Sides<usize>, room: PieceWidth) -> usize {
        let text = (ends.old - self.starts.old).max(ends.new - self.starts.new);
        let label = if self.folded > 0 { LABEL } else { 0 };
        label + text + self.marks * room.per_mark
    }

    fn end_piece(&mut self, ends: Sides<usize>) {
        if ends != self.starts {
            self.pieces.push(Sides::from_fn(|side| Piece {
                bytes: self.starts[side]..ends[side],
                folded_before: self.folded,
                folded_after: 0,
            }));
        }
        self.starts = ends;
        self.folded = 0;
        self.marks = 0;
    }
}
