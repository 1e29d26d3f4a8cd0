//! Tells a *stray* from real context: a few lines of little weight that a rewrite happened to keep.
//!
//! A stray would cut the rewrite in two, and each half would be marked without regard to the other.
//! So it is shown as changed.

use crate::compare::indented::Table;
use crate::compare::matching::{Area, Match, gaps};
use crate::model::{Edit, Op, Sides};

/// Unchanged lines are a stray only if they have no more than these and blanks,
const STRAY_BYTES: &[u8] = b"{}()[];,";
/// and are no more than so many.
pub(super) const MOST_STRAY_LINES: usize = 2;
/// Lines that were indented anew are a stray only if they have fewer letters than this,
const FEWEST_LETTERS: usize = 24;
/// or fewer than this if one of them is unique.
const FEWEST_LETTERS_IF_UNIQUE: usize = 12;
/// The changes around a stray have this many lines for each of its lines, and this many more.
const CHANGED_PER_STRAY_LINE: usize = 3;

/// Whether two changes of so many lines are one rewrite, given the lines between them.
fn is_rewrite(above: Sides<usize>, stray_lines: usize, below: Sides<usize>) -> bool {
    let changed = above.zip(below).map(|(above, below)| above + below);
    changed.all(|&lines| lines > 0)
        && changed.old + changed.new >= CHANGED_PER_STRAY_LINE * (stray_lines + 1)
}

/// Whether only a stray of at most `most_lines` unchanged lines parts two changes.
pub(super) fn parts(old_text: &[u8], above: &Edit, below: &Edit, most_lines: usize) -> bool {
    let size = |edit: &Edit| edit.spans().map(|span| span.tokens.len());
    let stray_lines = below.old.tokens.start - above.old.tokens.end;
    if stray_lines > most_lines || !is_rewrite(size(above), stray_lines, size(below)) {
        return false;
    }
    let stray = old_text[above.old.bytes.end..below.old.bytes.start].trim_ascii_end();
    // In the first column, this brace parts a signature from its body.
    if stray == b"{" {
        return false;
    }
    let is_light = |byte: &u8| byte.is_ascii_whitespace() || STRAY_BYTES.contains(byte);
    // A brace between an edit and lines that only come or go is as a rule the true end of a block.
    let are_halves = (above.op == Op::Replace) == (below.op == Op::Replace);
    stray.is_empty() || (are_halves && stray.iter().all(is_light))
}

/// The `matches` of a region without the strays that are alike only apart from their indentation.
pub(super) fn without_reindented(table: &Table, matches: &[Match], region: &Area) -> Vec<Match> {
    let sizes: Vec<Sides<usize>> = gaps(matches, region)
        .map(|gap| gap.map(|lines| lines.len()))
        .collect();
    let is_stray = |found: Match, above: Sides<usize>, below: Sides<usize>| {
        let is_filled = |at: &Sides<usize>| !table.lines.old[at.old].is_blank();
        let fewest_letters = || {
            if found.pairs().any(|at| table.is_telling(at.old)) {
                FEWEST_LETTERS_IF_UNIQUE
            } else {
                FEWEST_LETTERS
            }
        };
        let nothing = Sides::both(0);
        above != nothing
            && below != nothing
            && is_rewrite(above, found.len, below)
            && found.pairs().any(|at| table.is_reindented(at))
            && (found.pairs().filter(is_filled)).all(|at| table.is_reindented(at))
            && table.letters(found) < fewest_letters()
    };
    let with_sizes = matches.iter().zip(sizes.windows(2));
    with_sizes
        .filter(|&(&found, around)| !is_stray(found, around[0], around[1]))
        .map(|(&found, _)| found)
        .collect()
}
