//! Describes one line as it is shown, with its number, its marks, its ending and the move that it
//! is part of.

use std::cmp::Ordering;
use std::ops::Range;

use super::move_notes::MoveNote;
use crate::compare::moves::Move;
use crate::model::{By, Side, Sides};
use crate::render::escape::printable;
use crate::token;
use crate::token::lines::{self, has_no_bare_lf, unterminated};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Same,
    /// The line stays but for its indentation. The part of that which the other side lacks is
    /// marked.
    Reindented(Shift),
    /// The line is part of a statement that was split, joined or spaced anew, and has no other
    /// change.
    Reflowed,
    /// The line is part of such a statement, and has gained or lost the signs that are marked.
    Repunctuated,
    /// The line is removed or added as a whole. It is marked if other lines of its block survive.
    Whole,
    /// The line survives on the other side, but for its marks.
    Edited,
    /// The line survives in another place, but for its marks.
    Moved,
}

/// Says where the new indentation of a line ends, compared with the old.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shift {
    Deeper,
    Shallower,
    /// The indentation ends at the same column, but consists of other blanks.
    Level,
}

#[derive(Clone, Copy)]
pub(crate) struct Line<'a> {
    pub(crate) side: Side,
    /// Lines are numbered from 1 in their file.
    pub(crate) number: usize,
    /// This is the number that the line would have if the lines of its excerpt followed each other in
    /// one file, as they do outside merges and conflicts.
    pub(crate) place: usize,
    /// The line of a merge has a `-`, a `+` or a blank for each parent. Any other has no signs.
    pub(crate) signs: &'a str,
    pub(crate) kind: Kind,
    /// The text includes the newline, if there is one.
    pub(crate) text: &'a [u8],
    /// The line is part of this move.
    pub(crate) moved: Option<&'a MoveEnd<'a>>,
    /// The line starts at this byte of its block. Its marks count from the start of the block too.
    pub(super) start: usize,
    pub(super) marks: &'a [Range<usize>],
}

/// A segment holds bytes of a line that are all marked, or all unmarked. It is never empty.
pub(crate) struct Segment {
    pub(crate) bytes: Range<usize>,
    pub(crate) is_marked: bool,
}

impl<'a> Line<'a> {
    /// Returns the length of the line without its newline.
    pub(crate) fn len(&self) -> usize {
        unterminated(self.text).len()
    }

    /// Returns whether the line changed and has no newline, which a reader must be told.
    pub(crate) fn lacks_newline(&self) -> bool {
        !self.keeps_its_ending() && !self.text.ends_with(b"\n")
    }

    /// Returns whether the ending of the line, and any blanks before it, are known to be no change.
    pub(crate) fn keeps_its_ending(&self) -> bool {
        matches!(
            self.kind,
            Kind::Same | Kind::Reindented(_) | Kind::Reflowed | Kind::Repunctuated
        )
    }

    /// Returns the length of a changed line's indentation up to the last tab that follows a space.
    /// Such a space takes no room, so it would go unseen.
    pub(crate) fn misindented_len(&self) -> usize {
        let is_blank = |byte: &&u8| b" \t".contains(byte);
        let indentation = &self.text[..self.text.iter().take_while(is_blank).count()];
        let last = indentation.windows(2).rposition(|pair| pair == b" \t");
        let last = last.filter(|_| self.kind != Kind::Same);
        last.map_or(0, |space| space + " \t".len())
    }

    /// Returns whether `segment` is marked, and lies in the indentation of an edited line.
    pub(crate) fn is_changed_indentation(&self, segment: &Segment) -> bool {
        let (start, rest) = self.text.split_at(segment.bytes.end);
        let is_blank = |bytes: &[u8]| bytes.iter().all(u8::is_ascii_whitespace);
        segment.is_marked && self.kind == Kind::Edited && is_blank(start) && !is_blank(rest)
    }

    /// Returns the line as it is shown in colour. There a whole line has no marks, so that it looks
    /// the same wherever it stands: its tint already sets it apart from the lines that survive.
    pub(crate) fn in_colour(&self) -> Self {
        let mut line = *self;
        if line.kind == Kind::Whole {
            line.marks = &[];
        }
        line
    }

    /// Returns the move whose first line this is, if a note stands above it.
    pub(crate) fn starts_move(&self) -> Option<&'a MoveEnd<'a>> {
        let first_of = self.moved.filter(|end| end.numbers.start == self.number);
        first_of.filter(|end| end.note != MoveNote::Omitted)
    }

    /// Returns the segments that make up `part` of the line.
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

/// Says where a change lies among the files that are shown together.
#[derive(Clone, Copy)]
pub(super) struct ChangePlace<'a> {
    /// The file is named only if the move leaves one file for another.
    pub(super) file: Option<&'a [u8]>,
    /// The change has this index among the changes of its file.
    pub(super) change: usize,
    pub(super) first_line: usize,
}

/// One end of a move holds the lines that it takes away from a file, or those that it brings.
pub(crate) struct MoveEnd<'a> {
    side: Side,
    pub(super) change: usize,
    pub(crate) numbers: Range<usize>,
    /// The other end lies in this file, or in the same file if this is `None`.
    pub(crate) other_file: Option<&'a [u8]>,
    /// The other end starts at the line with this number.
    pub(crate) other_line: usize,
    is_edited: bool,
    note: MoveNote,
    /// The new depth of the lines compares in this way with the old.
    depth: Ordering,
    /// The marks count from the start of the change.
    pub(super) marks: Vec<Range<usize>>,
}

impl<'a> MoveEnd<'a> {
    pub(super) fn both(
        found: Move,
        places: Sides<ChangePlace<'a>>,
        notes: &Sides<MoveNote>,
    ) -> Sides<Self> {
        let Move {
            lines,
            mut marks,
            depth,
            ..
        } = found;
        let is_edited = marks.any(|marks| !marks.is_empty()) || lines.old.len() != lines.new.len();
        let starts = Sides::from_fn(|side| places[side].first_line + lines[side].start);
        Sides::from_fn(|side| Self {
            side,
            change: places[side].change,
            numbers: starts[side]..starts[side] + lines[side].len(),
            other_file: places[side.other()].file,
            other_line: starts[side.other()],
            is_edited,
            note: notes[side].clone(),
            depth,
            marks: std::mem::take(&mut marks[side]),
        })
    }

    /// Returns whether the remark names the other end, which then has a remark too.
    #[cfg(feature = "cli")]
    pub(crate) fn names_other_end(&self) -> bool {
        self.note == MoveNote::OtherEnd
    }

    /// Returns a remark such as `6 lines moved to src/wall.rs:20, with edits`. All of it is
    /// printable.
    pub(crate) fn remark(&self) -> String {
        if let MoveNote::Reordered { within, moved } = &self.note {
            let (first, last) = (within.start, within.end - 1);
            return format!("lines {first} to {last} reordered, {moved} moved");
        }
        let lines = match self.numbers.len() {
            1 => "1 line".to_owned(),
            count => format!("{count} lines"),
        };
        let direction = match self.side {
            Side::Old => "to",
            Side::New => "from",
        };
        let place = match self.other_file {
            Some(name) => format!("{}:{}", printable(name), self.other_line),
            None => format!("line {}", self.other_line),
        };
        let edits = if self.is_edited { ", with edits" } else { "" };
        let shift = match self.depth {
            Ordering::Less => ", indented less",
            Ordering::Equal => "",
            Ordering::Greater => ", indented more",
        };
        format!("{lines} moved {direction} {place}{shift}{edits}")
    }
}

/// Returns those of a file's `ends` that lie in the change with the index `change`.
pub(super) fn ends_in_change<'e, 'a>(ends: &'e [MoveEnd<'a>], change: usize) -> &'e [MoveEnd<'a>] {
    let later = &ends[ends.partition_point(|end| end.change < change)..];
    &later[..later.partition_point(|end| end.change == change)]
}

/// Returns the one of a change's `ends` that holds line `number`.
pub(crate) fn move_at<'e, 'a>(ends: &'e [MoveEnd<'a>], number: usize) -> Option<&'e MoveEnd<'a>> {
    let passed = ends.partition_point(|end| end.numbers.end <= number);
    ends.get(passed).filter(|end| end.numbers.start <= number)
}

/// Returns whether every line of both texts ends in CRLF, so that the CR is not worth showing.
pub(crate) fn is_all_crlf(texts: Sides<&[u8]>) -> bool {
    texts.all(|text| has_no_bare_lf(text))
}

/// Returns the text of `line` as it is shown. The CR of a changed line may be what changed, so it
/// stays, unless `hides_cr` says that every line of the file has one.
pub(crate) fn without_ending<'a>(line: &Line<'a>, hides_cr: bool) -> &'a [u8] {
    match line.text.strip_suffix(b"\r\n") {
        Some(body) if line.keeps_its_ending() || hides_cr => body,
        _ => &line.text[..line.len()],
    }
}

/// Returns a sentence to show in place of the changes, if all that changed is the ending of every
/// line.
pub(crate) fn only_endings_differ(texts: Sides<&[u8]>) -> Option<String> {
    let (crlf, lf, change) = match (has_no_bare_lf(texts.old), has_no_bare_lf(texts.new)) {
        (false, true) => (texts.new, texts.old, "LF to CRLF"),
        (true, false) => (texts.old, texts.new, "CRLF to LF"),
        _ => return None,
    };
    let is_same = |(crlf, lf): (&[u8], &[u8])| match crlf.strip_suffix(b"\r\n") {
        Some(body) => lf.strip_suffix(b"\n") == Some(body),
        None => crlf == lf,
    };
    let is_all = crlf.len() == lf.len() + lines::count_newlines(lf)
        && token::split(crlf, By::Line)
            .zip(token::split(lf, By::Line))
            .all(is_same);
    is_all.then(|| {
        format!("Only the line endings differ: {change}. --strip-trailing-cr ignores them.")
    })
}
