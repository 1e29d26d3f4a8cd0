//! Scores the two cuts around a run of lines by how natural a break each is, as git's indent
//! heuristic does.
//!
//! People cut beside blank lines, and before lines that are indented little. The weights are those
//! that git fitted to changes that people had placed. They are penalties, so lower is better.

use std::cmp::Ordering;
use std::iter::successors;
use std::ops::Range;

use super::ruler::Ruler;

// These weights count once for each blank line next to the cut.
const BLANK_ABOVE: i32 = -30;
const BLANK_BELOW: i32 = -24;

const START_OF_FILE: i32 = 1;
const END_OF_FILE: i32 = 21;

// These weights compare the indentation of the text below the cut with that of the text above it.
const DEEPER: i32 = -4;
const DEEPER_BESIDE_BLANKS: i32 = 10;
const SHALLOWER: i32 = 23;
/// This applies where the indentation grows again afterwards, as at an `else`.
const SHALLOWER_AND_OPENING: i32 = 24;
const SHALLOWER_BESIDE_BLANKS: i32 = 17;

/// Of two places, the one whose cuts are indented more gets this penalty, whatever the difference.
const MORE_INDENT: i32 = 60;

/// The search for a line with text gives up after this many blank lines.
const MOST_BLANKS: usize = 20;
/// Indentation is counted up to this many bytes.
const MOST_INDENT: usize = 200;
const TAB_SIZE: i32 = 8;
/// Where no text follows a cut, it counts as less indented than any line.
const NO_INDENT: i32 = -1;

/// A lower score is better, in both of its parts.
#[derive(Clone, Copy)]
pub(super) struct IndentScore {
    indent: i32,
    penalty: i32,
}

impl IndentScore {
    pub(super) fn beats(self, other: Self) -> bool {
        let for_indent = MORE_INDENT * (self.indent - other.indent).signum();
        self.penalty + for_indent < other.penalty
    }
}

pub(super) fn score(ruler: &impl Ruler, run: Range<usize>) -> IndentScore {
    let top = score_cut(ruler, run.start);
    let bottom = score_cut(ruler, run.end);
    IndentScore {
        indent: top.indent + bottom.indent,
        penalty: top.penalty + bottom.penalty,
    }
}

fn score_cut(ruler: &impl Ruler, cut: usize) -> IndentScore {
    let indent_at = |position: usize| ruler.token(position).and_then(indent);
    let upwards = successors(Some(cut), |&at| (at > 0).then(|| ruler.before(at)));
    let downwards = successors(Some(cut), |&at| (at < ruler.end()).then(|| ruler.after(at)));
    let mut indents_below = downwards.take_while(|&at| at < ruler.end()).map(indent_at);
    let above = NearestText::first_of(upwards.skip(1).map(indent_at));
    let mut below = NearestText::first_of(&mut indents_below);

    let mut penalty = 0;
    if cut == 0 {
        penalty += START_OF_FILE;
    }
    if cut == ruler.end() {
        penalty += END_OF_FILE;
        // The end of the file reads like a blank line.
        below.blanks += 1;
    }
    penalty += BLANK_ABOVE * above.blanks + BLANK_BELOW * below.blanks;
    if let (Some(previous), Some(next)) = (above.indent, below.indent) {
        let beside_blanks = above.blanks + below.blanks > 0;
        penalty += match next.cmp(&previous) {
            Ordering::Equal => 0,
            Ordering::Greater if beside_blanks => DEEPER_BESIDE_BLANKS,
            Ordering::Greater => DEEPER,
            Ordering::Less if beside_blanks => SHALLOWER_BESIDE_BLANKS,
            Ordering::Less => match NearestText::first_of(indents_below).indent {
                Some(following) if following > next => SHALLOWER_AND_OPENING,
                _ => SHALLOWER,
            },
        };
    }
    IndentScore {
        indent: below.indent.unwrap_or(NO_INDENT),
        penalty,
    }
}

/// Describes the nearest line with text on one side of a cut.
struct NearestText {
    /// This many blank lines lie between the cut and the line.
    blanks: i32,
    /// The indentation is `None` if there is no such line within reach.
    indent: Option<i32>,
}

impl NearestText {
    fn first_of(indents: impl Iterator<Item = Option<i32>>) -> Self {
        let mut blanks = 0;
        for indent in indents.take(MOST_BLANKS) {
            if indent.is_some() {
                return Self { blanks, indent };
            }
            blanks += 1;
        }
        Self {
            blanks,
            indent: None,
        }
    }
}

/// Returns the column at which the text of `line` starts, or none if it is blank.
fn indent(line: &[u8]) -> Option<i32> {
    let blanks = line
        .iter()
        .take(MOST_INDENT)
        .take_while(|byte| byte.is_ascii_whitespace())
        .count();
    let advance = |column: i32, &byte: &u8| match byte {
        b'\t' => column + TAB_SIZE - column % TAB_SIZE,
        _ => column + 1,
    };
    (blanks < line.len()).then(|| line[..blanks].iter().fold(0, advance))
}
