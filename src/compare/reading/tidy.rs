//! Tidies the matches of a region, so that its changes read well.
//!
//! Changes slide to their best places, an edited block gets its own closing brace, and strays are
//! dropped. A *stray* is a few lines of little weight that a rewrite happened to keep. It would cut the
//! rewrite in two, and each half would be marked without regard to the other. So it is shown as changed.

use super::regions::Region;
use crate::compare::indented::{InternedLines, depth};
use crate::compare::matching::{Area, Match, ends_of, gaps, push, starts_of};
use crate::compare::offset::{Offset, edit_between};
use crate::compare::options::Options;
use crate::compare::slide::{Sliding, SymbolRuler};
use crate::diff::{Run, runs};
use crate::model::{By, Edit, Op, Side, Sides, Span};
use crate::token::Tokens;
use crate::token::intern::Symbols;

/// Each line that moved gets this symbol. No matched line has it, so a move is never slid apart.
const MOVED: u32 = u32::MAX;

/// Slides the changes of `region`, and returns its `matches` afterwards. A line gives way only to
/// one with the same bytes on its own side, so matched lines stay alike.
pub(super) fn slide(
    texts: Sides<&[u8]>,
    interned: &InternedLines,
    region: &Region,
    has_moved: &Sides<Vec<bool>>,
    matches: Vec<Match>,
) -> Vec<Match> {
    let options = Options::new();
    let tokens = Sides::from_fn(|side| {
        let text = &texts[side][region.spans[side].bytes.clone()];
        Tokens::new(text, By::Line, options.engine.backend)
    });
    let Ok(tokens) = tokens.transpose() else {
        return matches;
    };
    // Sliding compares lines only within a side, so each side is interned on its own, with
    // indentation.
    let symbols = Sides::from_fn(|side| {
        let lines = region.lines[side].clone();
        let texts: Vec<&[u8]> =
            (lines.clone().map(|line| interned.lines[side][line].text)).collect();
        let mut symbols = Symbols::of_slices(&texts, &[]).sides.old;
        for (symbol, _) in (symbols.iter_mut().zip(&has_moved[side][lines])).filter(|it| *it.1) {
            *symbol = MOVED;
        }
        symbols
    });
    let rulers = Sides::from_fn(|side| SymbolRuler {
        symbols: &symbols[side],
        tokens: Some(&tokens[side]),
    });
    // Sliding works on edits that count from the start of the region, so the matches are turned
    // into those and back.
    let origin = starts_of(&region.lines);
    let edits: Vec<Edit> = gaps(&matches, &region.lines)
        .filter(|gap| gap.any(|lines| !lines.is_empty()))
        .map(|gap| {
            let from = Sides::from_fn(|side| Offset::in_symbols(gap[side].start - origin[side]));
            let to = Sides::from_fn(|side| Offset::in_symbols(gap[side].end - origin[side]));
            edit_between(from, to)
        })
        .collect();
    let edits = Sliding::new(&options, By::Line).slide(edits, &rulers);
    let whole: Sides<Span> = symbols.map(|it| Offset::ZERO.to(Offset::in_symbols(it.len())));
    runs(&edits, whole)
        .filter_map(|run| match run {
            Run::Equal(spans) => Some(Match {
                starts: Sides::from_fn(|side| origin[side] + spans[side].tokens.start),
                len: spans.old.tokens.len(),
            }),
            Run::Changed(_) => None,
        })
        .collect()
}

/// Returns the `matches` of a region, with each closing brace after a change paired as early as it
/// can be. This gives an edited block its own brace.
///
/// If the last line of a function changes and the next function is removed, either brace can stay at
/// the same cost. Sliding prefers the left form, which has one change. The right one reads better:
///
/// ```text
/// -     width * height           -     width * height
/// - }                            +     width * depth
/// -                                }
/// - fn describe() {              -
/// -     name                     - fn describe() {
/// +     width * depth            -     name
///   }                            - }
/// ```
pub(super) fn pair_closers_early(
    interned: &InternedLines,
    matches: &[Match],
    region: &Area,
) -> Vec<Match> {
    let mut paired = Vec::with_capacity(matches.len());
    for (gap, &found) in gaps(matches, region).zip(matches) {
        let Some(early) = earlier_pair(interned, &gap) else {
            push(&mut paired, found);
            continue;
        };
        push(&mut paired, Match::single(early));
        push(&mut paired, found.part(1..found.len));
    }
    paired
}

/// Returns the two lines that close the block in which `gap` lies, if one of them is the line after
/// it, and the other lies within it.
fn earlier_pair(interned: &InternedLines, gap: &Area) -> Option<Sides<usize>> {
    let after = ends_of(gap);
    let closers = interned.pair(after);
    if gap.any(|lines| lines.is_empty()) || !closers.old.is_closer() {
        return None;
    }
    // On each side, the block ends at the first line that is indented no deeper than the brace.
    let ends = Sides::from_fn(|side| {
        let lines = &interned.lines[side];
        let is_outside = |&line: &usize| {
            !lines[line].is_blank() && depth(lines[line].text) <= depth(closers[side].text)
        };
        gap[side].clone().find(is_outside).unwrap_or(after[side])
    });
    let is_equal = |side: Side| interned.lines[side][ends[side]].text == closers[side].text;
    let one_is_early = (ends.old == after.old) != (ends.new == after.new);
    (one_is_early && Side::BOTH.into_iter().all(is_equal)).then_some(ends)
}

/// Unchanged lines are a stray only if they hold nothing but these bytes and blanks.
const STRAY_BYTES: &[u8] = b"{}()[];,";
/// A stray of unchanged lines has at most this many lines.
pub(super) const MOST_STRAY_LINES: usize = 2;
/// Re-indented lines are a stray only if they have fewer letters than this.
const FEWEST_LETTERS: usize = 24;
/// The limit is lower if one of the re-indented lines is unique, because that is seldom chance.
const FEWEST_LETTERS_IF_UNIQUE: usize = 12;
/// The changes around a stray must have this many lines for each of its lines, and this many more.
const CHANGED_PER_STRAY_LINE: usize = 3;

/// Returns whether two changes of `above` and `below` lines are large enough to be one rewrite,
/// when `stray_lines` lie between them.
fn is_rewrite(above: Sides<usize>, stray_lines: usize, below: Sides<usize>) -> bool {
    let changed = above.zip(below).map(|(above, below)| above + below);
    changed.all(|&lines| lines > 0)
        && changed.old + changed.new >= CHANGED_PER_STRAY_LINE * (stray_lines + 1)
}

/// Returns whether only a stray of at most `most_lines` unchanged lines separates two changes.
pub(super) fn is_stray_between(
    old_text: &[u8],
    above: &Edit,
    below: &Edit,
    most_lines: usize,
) -> bool {
    let size = |edit: &Edit| edit.spans().map(|span| span.tokens.len());
    let stray_lines = below.old.tokens.start - above.old.tokens.end;
    if stray_lines > most_lines || !is_rewrite(size(above), stray_lines, size(below)) {
        return false;
    }
    let stray = old_text[above.old.bytes.end..below.old.bytes.start].trim_ascii_end();
    // A lone `{` in the first column separates a signature from its body, which is worth keeping.
    if stray == b"{" {
        return false;
    }
    let is_light = |byte: &u8| byte.is_ascii_whitespace() || STRAY_BYTES.contains(byte);
    // A brace between a replacement and a pure insertion or deletion is usually the true end of a
    // block.
    let are_halves = (above.op == Op::Replace) == (below.op == Op::Replace);
    // So is a brace beside a single edited line.
    let has_lone_edit = [above, below].map(size).contains(&Sides::both(1));
    stray.is_empty() || (are_halves && !has_lone_edit && stray.iter().all(is_light))
}

/// Returns the `matches` of a region without the strays that consist of re-indented lines.
pub(super) fn without_reindented_strays(
    interned: &InternedLines,
    matches: &[Match],
    region: &Area,
) -> Vec<Match> {
    let sizes: Vec<Sides<usize>> = gaps(matches, region)
        .map(|gap| gap.map(|lines| lines.len()))
        .collect();
    let is_stray = |found: Match, above: Sides<usize>, below: Sides<usize>| {
        let is_filled = |at: &Sides<usize>| !interned.lines.old[at.old].is_blank();
        let fewest_letters = || {
            if found.pairs().any(|at| interned.is_distinctive(at.old)) {
                FEWEST_LETTERS_IF_UNIQUE
            } else {
                FEWEST_LETTERS
            }
        };
        let nothing = Sides::both(0);
        above != nothing
            && below != nothing
            && is_rewrite(above, found.len, below)
            && found.pairs().any(|at| interned.is_reindented(at))
            && (found.pairs().filter(is_filled)).all(|at| interned.is_reindented(at))
            && interned.letters(found) < fewest_letters()
    };
    let with_sizes = matches.iter().zip(sizes.windows(2));
    with_sizes
        .filter(|&(&found, around)| !is_stray(found, around[0], around[1]))
        .map(|(&found, _)| found)
        .collect()
}
