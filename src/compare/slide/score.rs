//! Scores a place for a run of lines by how natural its two cuts are. The place that keeps more of
//! the first three rules wins, and among equals the last one decides:
//!
//! 1. A run does not start with a line that finishes what stands above it, such as `#endif`.
//! 2. A run does not end with a line that introduces what stands below it, such as `@Test`.
//! 3. A run starts with an `else` if it can, since it then adds a whole branch.
//! 4. People cut beside blank lines, and before lines that are indented little.
//!
//! The last rule is git's indent heuristic, and has the weights that git fitted to changes that
//! people had placed. They are penalties, so lower is better. The others help where blank lines
//! mislead or the indentation does not show the structure, as in makefiles and generated HTML.

use std::cmp::Ordering;
use std::iter::from_fn;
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

const BRANCH_STARTS: [&[u8]; 2] = [b"} else", b"else if"];

/// The search for a line with text gives up after this many blank lines.
const MOST_BLANKS: usize = 20;
/// Indentation is counted up to this many bytes.
const MOST_INDENT: usize = 200;
const TAB_SIZE: i32 = 8;
/// Where no text follows a cut, it counts as less indented than any line.
const NO_INDENT: i32 = -1;

/// A lower score is better, in all of its parts.
#[derive(Clone, Copy)]
pub(super) struct PlaceScore {
    broken_rules: u8,
    indent: i32,
    penalty: i32,
}

impl PlaceScore {
    pub(super) fn of(ruler: &impl Ruler, run: Range<usize>) -> Self {
        let top = score_cut(ruler, run.start);
        let bottom = score_cut(ruler, run.end);
        let starts_badly = finishes_lines_above(top.text_below);
        let ends_badly = introduces_lines_below(bottom.text_above);
        let starts_branch = BRANCH_STARTS
            .iter()
            .any(|start| top.text_below.starts_with(start));
        Self {
            broken_rules: u8::from(starts_badly) + u8::from(ends_badly) + u8::from(!starts_branch),
            indent: top.indent + bottom.indent,
            penalty: top.penalty + bottom.penalty,
        }
    }

    pub(super) fn beats(self, other: Self) -> bool {
        let for_indent = MORE_INDENT * (self.indent - other.indent).signum();
        (self.broken_rules, self.penalty + for_indent) < (other.broken_rules, other.penalty)
    }
}

/// Returns whether a line with this `text` is the end of a block, an element, a comment, a string or
/// a condition.
fn finishes_lines_above(text: &[u8]) -> bool {
    let consists_of = |signs: &[u8]| text.iter().all(|byte| signs.contains(byte));
    match text {
        [b'<', b'/', ..] | [b'*', b'/', ..] | [b']', b']', b'>', ..] | b"-->" => true,
        [b'#', directive @ ..] => {
            let directive = directive.trim_ascii_start();
            directive.starts_with(b"endif")
                || directive.starts_with(b"endregion")
                || directive == b"else"
        }
        // A bracket with a comma does not count, since a run that adds the last item of a list
        // rightly starts with one.
        [b')' | b']' | b'}', ..] => consists_of(b")]};"),
        [b'\'' | b'"' | b'`', ..] => consists_of(b"'\"`),;"),
        // A lone word in capitals, such as `EOF`, ends a here-document.
        [b'A'..=b'Z', _, _, ..] => {
            (text.iter()).all(|&byte| byte.is_ascii_uppercase() || byte == b'_')
        }
        b"end" | b"endif" | b"fi" | b"done" | b"esac" | b"then" | b"break" | b"break;" => true,
        _ => false,
    }
}

/// Returns whether a line with this `text` is an annotation, or opens a comment or a condition of
/// the preprocessor.
fn introduces_lines_below(text: &[u8]) -> bool {
    match text {
        b"/*" | b"/**" | b"/// <summary>" | [b'#', b'[', ..] | [b'#', b'i', b'f', ..] => true,
        b"@end" => false,
        [b'@', rest @ ..] => {
            let is_in_name = |byte: &&u8| byte.is_ascii_alphanumeric() || b"_.".contains(byte);
            let (name, arguments) = rest.split_at(rest.iter().take_while(is_in_name).count());
            !name.is_empty() && matches!(arguments, [] | [b'(', .., b')'])
        }
        _ => false,
    }
}

struct CutScore<'a> {
    indent: i32,
    penalty: i32,
    text_above: &'a [u8],
    text_below: &'a [u8],
}

fn score_cut(ruler: &impl Ruler, cut: usize) -> CutScore<'_> {
    let mut top = cut;
    let lines_above = from_fn(|| ruler.step_up(&mut top));
    let mut bottom = cut;
    let mut lines_below = from_fn(|| ruler.step_down(&mut bottom));
    let above = NearestText::first_of(lines_above);
    let mut below = NearestText::first_of(&mut lines_below);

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
            Ordering::Less => match NearestText::first_of(lines_below).indent {
                Some(following) if following > next => SHALLOWER_AND_OPENING,
                _ => SHALLOWER,
            },
        };
    }
    CutScore {
        indent: below.indent.unwrap_or(NO_INDENT),
        penalty,
        text_above: above.text,
        text_below: below.text,
    }
}

/// Describes the nearest line with text on one side of a cut.
struct NearestText<'a> {
    /// This many blank lines lie between the cut and the line.
    blanks: i32,
    /// The indentation is `None` if there is no such line within reach.
    indent: Option<i32>,
    /// The text has no blanks around it.
    text: &'a [u8],
}

impl<'a> NearestText<'a> {
    fn first_of(lines: impl Iterator<Item = &'a [u8]>) -> Self {
        let mut blanks = 0;
        for line in lines.take(MOST_BLANKS) {
            let text = line.trim_ascii();
            if !text.is_empty() {
                return Self {
                    blanks,
                    indent: Some(indent(line)),
                    text,
                };
            }
            blanks += 1;
        }
        Self {
            blanks,
            indent: None,
            text: b"",
        }
    }
}

/// Returns the column at which the text of `line` starts.
fn indent(line: &[u8]) -> i32 {
    let start = line.iter().take(MOST_INDENT);
    let blanks = start.take_while(|byte| byte.is_ascii_whitespace());
    let advance = |column: i32, &byte: &u8| match byte {
        b'\t' => column + TAB_SIZE - column % TAB_SIZE,
        _ => column + 1,
    };
    blanks.fold(0, advance)
}
