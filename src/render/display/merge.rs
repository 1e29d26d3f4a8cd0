//! Marks the changed words of a merge, whose lines have several parents.

use bstr::ByteSlice;

use crate::compare::marks::{Marking, Refinement, refine};
use crate::model::{Side, Sides};
use crate::patch::read::LineLabel;

/// Compares the `texts` of one change of a merge, whose lines have these `labels`.
///
/// The parents often lose much the same line, and only one of those could be matched with the line
/// that replaces both. So each parent is compared with the result on its own, and a word is marked
/// if any of them marks it in a line that survives.
pub(super) fn refine_by_parent(
    texts: Sides<&[u8]>,
    labels: Sides<&[LineLabel]>,
    marking: Marking,
) -> Refinement {
    let mut all = Refinement {
        edited: labels.map(|labels| vec![false; labels.len()]),
        ..Refinement::default()
    };
    let parents = labels.old.first().map_or(0, |label| label.signs.len());
    for parent in 0..parents {
        let is_left_out = |side: Side, line: usize| !labels[side][line].is_changed_from(parent);
        let own = refine(texts, marking, is_left_out);
        for side in Side::BOTH {
            add_edited_lines(&mut all, &own, side, texts[side]);
        }
        if own.pairs.len() > all.pairs.len() {
            all.pairs = own.pairs;
        }
    }
    for marks in all.marks.as_mut() {
        marks.sort_by_key(|mark| mark.start);
        marks.dedup_by(|next, last| {
            let overlap = next.start < last.end;
            if overlap {
                last.end = last.end.max(next.end);
            }
            overlap
        });
    }
    all
}

/// Adds to `all` the lines of `text` that survive by `own`, with their marks.
fn add_edited_lines(all: &mut Refinement, own: &Refinement, side: Side, text: &[u8]) {
    let mut marks = own.marks[side].iter().peekable();
    let mut end = 0;
    let lines = text.lines_with_terminator().zip(&own.edited[side]);
    for (index, (line, &is_edited)) in lines.enumerate() {
        end += line.len();
        all.edited[side][index] |= is_edited;
        while let Some(mark) = marks.next_if(|mark| mark.start < end) {
            all.marks[side].extend(is_edited.then(|| mark.clone()));
        }
    }
}
