//! Cuts huge lines into pieces that can be read beside each other, and leaves out long unchanged stretches.

use std::ops::Range;

use super::model::{Block, Kind, Line};
use crate::script::refine::HUGE_LINE;
use crate::{By, token};

/// The unchanged bytes that stay on either side of a fold.
const MARGIN: usize = 24;
const SHORTEST_FOLD: usize = 32;
/// After about this many bytes, both versions of a line start a new piece at the same word.
const PIECE: usize = 48;

/// A part of a line, and how many unchanged bytes are left out before and after it.
#[derive(Clone)]
pub(super) struct Piece {
    pub(super) bytes: Range<usize>,
    pub(super) folded: [usize; 2],
}

impl Piece {
    pub(super) fn whole(line: &Line) -> Self {
        Self { bytes: 0..line.len(), folded: [0, 0] }
    }
}

pub(super) fn is_huge(line: &Line) -> bool {
    line.len() > HUGE_LINE
}

/// What may be left out of an unchanged stretch of a huge line, given whether changes come before and after it.
pub(super) fn foldable(unchanged: &[u8], [after_change, before_change]: [bool; 2]) -> Option<Range<usize>> {
    if unchanged.len() < 2 * MARGIN + SHORTEST_FOLD {
        return None;
    }
    let start = if after_change { boundary(unchanged, MARGIN) } else { 0 };
    let end = if before_change { boundary(unchanged, unchanged.len() - MARGIN) } else { unchanged.len() };
    (start < end).then_some(start..end)
}

/// The last boundary between graphemes at or before `at`.
fn boundary(text: &[u8], at: usize) -> usize {
    let known = text[..=at].windows(2).rposition(|pair| pair.is_ascii()).map_or(0, |before| before + 1);
    let ends = token::split(&text[known..], By::Grapheme).scan(known, |end, grapheme| {
        *end += grapheme.len();
        Some(*end)
    });
    ends.take_while(|&end| end <= at).last().unwrap_or(known)
}

/// The pieces of a line that stands alone.
pub(super) fn of_line(line: &Line) -> Vec<Piece> {
    match line.kind {
        _ if !is_huge(line) => vec![Piece::whole(line)],
        Kind::Same => {
            let end = boundary(line.text, 2 * MARGIN);
            vec![Piece { bytes: 0..end, folded: [0, line.len() - end] }]
        }
        Kind::Edited => {
            let unchanged = line.stretches(0..line.len()).filter(|(_, is_marked)| !is_marked);
            cut([line], unchanged.map(|(bytes, _)| [bytes]), usize::MAX).into_iter().map(|[piece]| piece).collect()
        }
        _ => vec![Piece::whole(line)],
    }
}

/// The pieces of two versions of a line, or None if they share too little to be cut alike.
pub(super) fn of_pair(block: &Block, lines: [&Line; 2]) -> Option<Vec<[Piece; 2]>> {
    if !lines.into_iter().any(is_huge) {
        return None;
    }
    let anchors = &block.refinement.anchors;
    let first = anchors.partition_point(|anchor| (0..2).any(|side| anchor[side].start < lines[side].start));
    let inside = anchors[first..]
        .iter()
        .map(|anchor| [0, 1].map(|side| anchor[side].start - lines[side].start..anchor[side].end - lines[side].start))
        .take_while(|anchor| (0..2).all(|side| anchor[side].end <= lines[side].len()));
    inside.clone().next().map(|_| cut(lines, inside, PIECE))
}

/// `anchors` are unchanged, and the same in all of `lines`.
fn cut<const N: usize>(
    lines: [&Line; N],
    anchors: impl Iterator<Item = [Range<usize>; N]>,
    longest: usize,
) -> Vec<[Piece; N]> {
    let (mut pieces, mut starts, mut folded) = (Vec::new(), [0; N], 0);
    let piece = |starts: [usize; N], ends: [usize; N], folded| {
        std::array::from_fn(|side| Piece { bytes: starts[side]..ends[side], folded })
    };
    for anchor in anchors {
        let at = |offset: usize| anchor.each_ref().map(|anchor| anchor.start + offset);
        let text = &lines[0].text[anchor[0].clone()];
        let is_first = at(0) == [0; N];
        let is_last = (0..N).all(|side| anchor[side].end == lines[side].len());
        // The end of a line stays in sight, since its ending may be what changed.
        if let Some(fold) = foldable(text, [!is_first || is_last, true]) {
            if at(fold.start) != starts {
                pieces.push(piece(starts, at(fold.start), [folded, 0]));
            }
            (starts, folded) = (at(fold.end), fold.len());
        } else if (0..N).any(|side| anchor[side].start - starts[side] > longest) {
            pieces.push(piece(starts, at(0), [std::mem::take(&mut folded), 0]));
            starts = at(0);
        }
    }
    pieces.push(piece(starts, lines.map(Line::len), [folded, 0]));
    pieces
}
