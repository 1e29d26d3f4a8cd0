//! One line as it is shown: its number, its kind and its marks.

use std::ops::Range;

use super::moved::MoveEnd;
use crate::model::Side;
use crate::token::lines::unterminated;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Same,
    /// It stays but for its indentation, of which the part that the other side lacks is marked.
    Reindented(Shift),
    /// Removed or added as a whole. It is marked if other lines of its block live on.
    Whole,
    /// It lives on in the other side, but for its marks.
    Edited,
    /// It lives on in another place, but for its marks.
    Moved,
}

/// Where the new indentation of a line ends, beside the old.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shift {
    Deeper,
    Shallower,
    /// At the same column, by other blanks.
    Level,
}

#[derive(Clone, Copy)]
pub(crate) struct Line<'a> {
    pub(crate) side: Side,
    /// In its file, from 1.
    pub(crate) number: usize,
    pub(crate) kind: Kind,
    /// With its newline, if it has one.
    pub(crate) text: &'a [u8],
    /// The move that it is part of.
    pub(crate) moved: Option<&'a MoveEnd<'a>>,
    /// The byte of its block at which it starts. Its marks count from the start of the block.
    pub(super) start: usize,
    pub(super) marks: &'a [Range<usize>],
}

/// Bytes of a line that are all marked, or all unmarked. It is never empty.
pub(crate) struct Segment {
    pub(crate) bytes: Range<usize>,
    pub(crate) is_marked: bool,
}

impl<'a> Line<'a> {
    /// The length without the newline.
    pub(crate) fn len(&self) -> usize {
        unterminated(self.text).len()
    }

    /// Whether it changed and has no newline, which a reader must be told.
    pub(crate) fn lacks_newline(&self) -> bool {
        !self.keeps_its_ending() && !self.text.ends_with(b"\n")
    }

    /// Whether all from its indentation on is known to be as it was.
    pub(crate) fn keeps_its_ending(&self) -> bool {
        matches!(self.kind, Kind::Same | Kind::Reindented(_))
    }

    /// The move that starts with it.
    pub(crate) fn starts_move(&self) -> Option<&'a MoveEnd<'a>> {
        self.moved.filter(|end| end.numbers.start == self.number)
    }

    /// The segments that make up `part` of the line.
    pub(crate) fn segments(&self, part: Range<usize>) -> impl Iterator<Item = Segment> + use<'a> {
        let line_start = self.start;
        let passed = self
            .marks
            .partition_point(|mark| mark.end - line_start <= part.start);
        let mut marks = self.marks[passed..]
            .iter()
            .map(move |mark| mark.start - line_start..mark.end - line_start)
            .peekable();
        let mut at = part.start;
        std::iter::from_fn(move || {
            let mark = marks.next_if(|mark| mark.start <= at);
            let end = match &mark {
                Some(mark) => mark.end,
                None => marks.peek().map_or(part.end, |next| next.start),
            };
            let bytes = at..end.min(part.end);
            at = bytes.end;
            (!bytes.is_empty()).then_some(Segment {
                bytes,
                is_marked: mark.is_some(),
            })
        })
    }
}
