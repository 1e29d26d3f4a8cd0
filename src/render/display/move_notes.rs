//! Decides which moves get a note that names their other end.
//!
//! A note costs a row at each end, and sends the reader elsewhere. That is not worth it for an
//! import or a licence header, which stand alike in many files. And where many short moves shuffle
//! one stretch of a file, a single note says more than one for each.

use std::ops::Range;

use bstr::ByteSlice;

use crate::compare::moves::Move;
use crate::model::{Side, Sides};

/// A licence header starts within this many lines of the top of its file.
const LAST_LINE_OF_TOP: usize = 10;
/// A longer move is worth its own note, even among others.
const LONGEST_REORDERED: usize = 8;
/// Moves reorder the same stretch if at most this many lines lie between the lines that they cross.
const WIDEST_GAP: usize = 3;
/// A stretch counts as reordered only if at least one in this many of its lines moved.
const LINES_PER_MOVED: usize = 5;

/// Says what stands above one end of a move.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum MoveNote {
    /// The note names the other end.
    OtherEnd,
    /// The note speaks for all the moves within these lines of the new file.
    Reordered {
        within: Range<usize>,
        moved: usize,
    },
    Omitted,
}

/// Holds a move with what is known of the changes that it leaves and joins.
pub(super) struct PlacedMove<'a> {
    pub(super) found: Move,
    /// Each end lies in the file with this index.
    pub(super) files: Sides<usize>,
    /// Each end consists of this text.
    pub(super) texts: Sides<&'a [u8]>,
    /// The change of each end starts at these line numbers.
    pub(super) change_starts: Sides<Sides<usize>>,
}

impl PlacedMove<'_> {
    /// Returns whether the lines only look moved, since one file dropped and another gained what
    /// any file may have.
    pub(super) fn is_coincidence(&self) -> bool {
        self.files.old != self.files.new && self.is_boilerplate()
    }

    fn is_boilerplate(&self) -> bool {
        let is_at_top = |side| self.first_line(side) <= LAST_LINE_OF_TOP;
        is_lone_import(self.texts.new)
            || (Side::BOTH.into_iter().all(is_at_top) && is_licence_header(self.texts.new))
    }

    fn first_line(&self, side: Side) -> usize {
        self.change_starts[side][side] + self.found.lines[side].start
    }

    fn line_count(&self) -> usize {
        self.found.lines.new.len()
    }

    /// Returns whether a note on the move would tell nothing but where it went, within its file.
    fn only_reorders(&self) -> bool {
        self.files.old == self.files.new
            && self.texts.old == self.texts.new
            && self.line_count() <= LONGEST_REORDERED
    }

    /// Returns the lines of the new file from one end of the move to the other.
    fn crossed_lines(&self) -> Range<usize> {
        let (left, came) = (self.change_starts.old.new, self.first_line(Side::New));
        left.min(came)..left.max(came + self.line_count())
    }
}

/// Returns the notes for the two ends of each of `moves`.
pub(super) fn choose(moves: &[PlacedMove]) -> Vec<Sides<MoveNote>> {
    let own_note = |placed: &PlacedMove| {
        if placed.texts.old == placed.texts.new && placed.is_boilerplate() {
            MoveNote::Omitted
        } else {
            MoveNote::OtherEnd
        }
    };
    let mut notes: Vec<_> = (moves.iter())
        .map(|placed| Sides::from_fn(|_| own_note(placed)))
        .collect();
    for Stretch { lines, members, .. } in stretches(moves) {
        let moved: usize = members.iter().map(|&index| moves[index].line_count()).sum();
        if members.len() < 2 || lines.len() > LINES_PER_MOVED * moved {
            continue;
        }
        let ends = (members.iter()).flat_map(|&index| Side::BOTH.map(|side| (index, side)));
        // The note goes above the end that is shown first. Removed lines come before added ones.
        let first = ends.clone().min_by_key(|&(index, side)| {
            let Move { changes, lines, .. } = &moves[index].found;
            (changes[side], side == Side::New, lines[side].start)
        });
        for (index, side) in ends {
            notes[index][side] = MoveNote::Omitted;
        }
        if let Some((index, side)) = first {
            notes[index][side] = MoveNote::Reordered {
                within: lines,
                moved,
            };
        }
    }
    notes
}

/// A stretch holds the lines of a new file that some moves cross, and the indices of those moves.
struct Stretch {
    file: usize,
    lines: Range<usize>,
    members: Vec<usize>,
}

/// Groups the moves that only reorder lines by the stretches that they cross.
fn stretches(moves: &[PlacedMove]) -> Vec<Stretch> {
    let mut stretches: Vec<Stretch> = (moves.iter().enumerate())
        .filter(|(_, placed)| placed.only_reorders())
        .map(|(index, placed)| Stretch {
            file: placed.files.new,
            lines: placed.crossed_lines(),
            members: vec![index],
        })
        .collect();
    stretches.sort_by_key(|stretch| (stretch.file, stretch.lines.start));
    stretches.dedup_by(|next, last| {
        let is_near = next.file == last.file && next.lines.start <= last.lines.end + WIDEST_GAP;
        if is_near {
            last.lines.end = last.lines.end.max(next.lines.end);
            last.members.append(&mut next.members);
        }
        is_near
    });
    stretches
}

fn filled_lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    let lines = text.lines().map(<[u8]>::trim_ascii);
    lines.filter(|line| !line.is_empty())
}

fn is_lone_import(text: &[u8]) -> bool {
    let mut lines = filled_lines(text);
    lines.next().is_some_and(is_import) && lines.next().is_none()
}

/// Returns whether `line`, which has no blanks around it, looks like an import in some language.
fn is_import(line: &[u8]) -> bool {
    const STARTS: [&str; 11] = [
        "import ",
        "@import ",
        "#import ",
        "#include",
        "use ",
        "pub use ",
        "using ",
        "require ",
        "require_relative ",
        "extern crate ",
        "package ",
    ];
    // Go lists the paths of its imports alone on their lines, perhaps after a name.
    let is_quoted_path = || {
        let (name, path) = line.split_once_str(" ").unwrap_or((b"", line));
        matches!(path, [b'"', .., b'"'])
            && path.contains(&b'/')
            && !path.contains(&b' ')
            && name
                .iter()
                .all(|&byte| byte.is_ascii_alphanumeric() || byte == b'_')
    };
    STARTS.iter().any(|start| line.starts_with_str(start))
        || (line.starts_with(b"from ") && line.contains_str(" import "))
        || line.contains_str("= require(")
        || is_quoted_path()
}

/// Returns whether `text` names a licence or a copyright, and holds no code but imports.
fn is_licence_header(text: &[u8]) -> bool {
    let is_code = |line: &[u8]| {
        let is_comment = b"/*#;-%<!".contains(&line[0]);
        let is_statement =
            line.contains(&b'=') || matches!(line, [.., b';' | b'{'] | [.., b')', b':']);
        is_statement && !is_comment && !is_import(line)
    };
    let names_licence = |line: &[u8]| {
        let line = line.to_ascii_lowercase();
        (["copyright", "license", "licence"].iter()).any(|word| line.contains_str(word))
    };
    !filled_lines(text).any(is_code) && filled_lines(text).any(names_licence)
}
