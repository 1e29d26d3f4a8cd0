//! Turns shared words into marks on what lies between them.
//!
//! A *gap* is the text between two shared words that follow each other, on both sides. Where the
//! sides of a gap differ, its words are marked. So are blanks, where nothing else changed:
//!
//! ```text
//! old   a·stone·wall··is·built·of·it      a word, and a blank, are marked
//!         ~~~~~      ~
//! new   a·timber·wall·is·built↵of·it      a line break for a blank is re-wrapping, and is not
//!         ~~~~~~
//! ```

use std::collections::HashSet;
use std::ops::Range;

use super::credible::LineLink;
use super::words::{Marking, Words, is_all_blank};
use crate::compare::indented::{indentation, indentation_change};
use crate::compare::matching::{Area, Match};
use crate::model::{By, Side, Sides, common_prefix, common_suffix, join_ranges};
use crate::token::lines;

/// A gap lies between two shared words, or between one and an end of the text. It may be empty.
pub(super) struct WordGap<'a> {
    pub(super) texts: Sides<&'a [u8]>,
    pub(super) bytes: Area,
    pub(super) words: Area,
    is_last: bool,
}

impl WordGap<'_> {
    pub(super) fn differs(&self) -> bool {
        self.texts.old != self.texts.new
    }
}

/// Visits the gap before each shared word, and then the one after the last.
pub(super) fn for_each_gap<'a>(
    words: &Sides<Words<'a>>,
    matches: &[Match],
    mut visit: impl FnMut(&WordGap<'a>),
) {
    let texts_of =
        |bytes: &Sides<Range<usize>>| Sides::from_fn(|side| &words[side].text[bytes[side].clone()]);
    let mut first_word = Sides::both(0);
    let mut first_byte = Sides::both(0);
    for shared in matches.iter().flat_map(|found| found.pairs()) {
        let shared_bytes = Sides::from_fn(|side| words[side].bytes(shared[side]));
        let bytes = Sides::from_fn(|side| first_byte[side]..shared_bytes[side].start);
        visit(&WordGap {
            texts: texts_of(&bytes),
            bytes,
            words: Sides::from_fn(|side| first_word[side]..shared[side]),
            is_last: false,
        });
        first_word = shared.map(|word| word + 1);
        first_byte = shared_bytes.map(|bytes| bytes.end);
    }
    let bytes = Sides::from_fn(|side| first_byte[side]..words[side].text.len());
    visit(&WordGap {
        texts: texts_of(&bytes),
        bytes,
        words: Sides::from_fn(|side| first_word[side]..words[side].words.len()),
        is_last: true,
    });
}

/// Returns the bytes of the shared words, joined across the gaps that are equal and hold no line
/// break.
pub(super) fn equal_parts(words: &Sides<Words>, matches: &[Match]) -> Vec<Sides<Range<usize>>> {
    let mut parts = Vec::new();
    let mut starts = Sides::both(0);
    let is_unchanged = |at| Words::renamed_part(words, at).is_none();
    let unchanged = matches
        .iter()
        .flat_map(|found| found.parts_where(is_unchanged));
    for_each_gap(words, &Vec::from_iter(unchanged), |gap| {
        if gap.is_last || gap.differs() || gap.texts.old.contains(&b'\n') {
            let part = Sides::from_fn(|side| starts[side]..gap.bytes[side].start);
            if !part.old.is_empty() {
                parts.push(part);
            }
            starts = gap.bytes.as_ref().map(|bytes| bytes.end);
        }
    });
    parts
}

/// Says whether words are marked, or only blanks.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum MarkExtent {
    /// Only blanks are marked. No old text survives, and the signs of the lines already say so.
    Blanks,
    All,
}

pub(super) struct GapMarker<'m> {
    words: &'m Sides<Words<'m>>,
    marking: Marking<'m>,
    extent: MarkExtent,
    marks: Sides<Vec<Range<usize>>>,
}

impl<'m> GapMarker<'m> {
    pub(super) fn new(words: &'m Sides<Words>, marking: Marking<'m>, extent: MarkExtent) -> Self {
        Self {
            words,
            marking,
            extent,
            marks: Sides::default(),
        }
    }

    /// Returns the bytes to mark, in order.
    pub(super) fn marks(
        mut self,
        matches: &[Match],
        links: &[LineLink],
    ) -> Sides<Vec<Range<usize>>> {
        for_each_gap(self.words, matches, |gap| {
            if gap.differs() && !self.only_divides_words_differently(gap) {
                self.mark_gap(gap);
            }
        });
        for shared in matches.iter().flat_map(|found| found.pairs()) {
            self.mark_renamed_part(shared);
        }
        // The gaps do not show every change to a comment leader or to indentation, so those are
        // compared for each pair of linked lines.
        let lettered = links.iter().filter(|link| link.has_letters());
        let linked: Vec<Sides<usize>> = lettered.map(|link| link.lines).collect();
        for lines in &linked {
            self.mark_leaders(*lines);
        }
        self.unmark_kept_leaders(&linked);
        // A re-wrapped line is linked with several others, and has no one indentation to compare
        // with.
        for group in
            linked.chunk_by(|above, below| above.old == below.old || above.new == below.new)
        {
            if let [lines] = group {
                self.mark_indentation(*lines);
            }
        }
        for marks in self.marks.as_mut() {
            join_ranges(marks);
        }
        self.marks
    }

    fn texts(&self) -> Sides<&'m [u8]> {
        self.words.as_ref().map(|words| words.text)
    }

    /// Returns whether the gap differs only in where blanks divide its words, and that is ignored.
    /// When lines are compared without their white space, `a b` equals `ab`.
    fn only_divides_words_differently(&self, gap: &WordGap) -> bool {
        let Marking { by, ignore, .. } = self.marking;
        by == By::Line
            && ignore.all_space
            && ignore.tolerance.is_none()
            && ignore.equates(self.texts(), &gap.bytes)
    }

    /// Marks how two matched words differ, if they are versions of a long name.
    fn mark_renamed_part(&mut self, at: Sides<usize>) {
        let Some(parts) = Words::renamed_part(self.words, at) else {
            return;
        };
        for side in Side::BOTH
            .into_iter()
            .filter(|&side| !parts[side].is_empty())
        {
            let start = self.words[side].bytes(at[side]).start;
            self.marks[side].push(start + parts[side].start..start + parts[side].end);
        }
    }

    /// Marks a leader that only one of the two `lines` has. A repeated leader is not a word, but it
    /// still matters where it turns code into a comment.
    fn mark_leaders(&mut self, lines: Sides<usize>) {
        let leaders = Sides::from_fn(|side| self.words[side].leader(lines[side]));
        let signs = leaders.map(|leader| leader.map(|leader| leader.signs));
        for side in Side::BOTH {
            if let Some(leader) = leaders[side].filter(|it| it.carries_on && signs.old != signs.new)
            {
                self.marks[side].push(self.words[side].place_of(leader.signs));
            }
        }
    }

    /// Takes the mark off a leader that found no match only because its partner is a repeated one.
    fn unmark_kept_leaders(&mut self, linked: &[Sides<usize>]) {
        for side in Side::BOTH {
            let kept = linked.iter().filter_map(|lines| {
                let own = self.words[side].leader(lines[side])?;
                let other = self.words[side.other()].leader(lines[side.other()])?;
                let is_kept = other.carries_on && !own.carries_on && own.signs == other.signs;
                is_kept.then(|| self.words[side].place_of(own.signs))
            });
            let kept: HashSet<Range<usize>> = kept.collect();
            self.marks[side].retain(|mark| !kept.contains(mark));
        }
    }

    /// Marks how the indentation of two versions of a line differs. The gaps miss that when the
    /// first words of the lines differ too.
    fn mark_indentation(&mut self, lines: Sides<usize>) {
        self.mark_blanks(Sides::from_fn(|side| {
            let words = &self.words[side];
            let first_word = words.bytes(words.of_line(lines[side]).start);
            let start = lines::start_of(words.text, first_word.start);
            start..start + indentation(&words.text[start..]).len()
        }));
    }

    /// Marks from left to right: the blanks that end the gap's first line, its words, and the blanks
    /// on its last line.
    fn mark_gap(&mut self, gap: &WordGap) {
        let WordGap { texts, bytes, .. } = gap;
        let breaks = texts.map(|text| memchr::memchr(b'\n', text));
        let starts_text = bytes.old.start == 0;
        if !starts_text && let (Some(old), Some(new)) = (breaks.old, breaks.new) {
            let lengths = Sides::new(old, new);
            self.mark_blanks(Sides::from_fn(|side| {
                bytes[side].start..bytes[side].start + lengths[side]
            }));
        }
        if self.extent == MarkExtent::All {
            for side in Side::BOTH {
                self.mark_words(side, gap.words[side].clone());
            }
        }
        // A line break on one side only is re-wrapping, and the blanks that come with it are no
        // change.
        let is_rewrapped = !starts_text && breaks.old.is_some() != breaks.new.is_some();
        if !is_rewrapped {
            self.mark_blanks(Sides::from_fn(|side| {
                let last_line = lines::start_of(texts[side], texts[side].len());
                bytes[side].start + last_line..bytes[side].end
            }));
        }
    }

    /// Gives the `changed` words one mark in each line that they reach.
    fn mark_words(&mut self, side: Side, mut changed: Range<usize>) {
        let words = &self.words[side];
        while !changed.is_empty() {
            let line = words.line_of(changed.start);
            let end = words.of_line(line).end.min(changed.end);
            self.marks[side].push(words.bytes(changed.start).start..words.bytes(end - 1).end);
            changed.start = end;
        }
    }

    /// Marks how the two sides of `bytes` differ, if both are blank and the difference counts.
    fn mark_blanks(&mut self, bytes: Area) {
        let texts = self.texts();
        let blanks = Sides::from_fn(|side| &texts[side][bytes[side].clone()]);
        let are_blank = blanks.all(|text| is_all_blank(text));
        if !are_blank || self.marking.ignore.equates(texts, &bytes) {
            return;
        }
        let is_indentation = |side: Side| {
            let starts_line = matches!(texts[side][..bytes[side].start], [] | [.., b'\n']);
            starts_line && !blanks[side].contains(&b'\r')
        };
        // Indentation is marked from the left, so that the marks of neighbouring lines line up.
        let changed = if Side::BOTH.into_iter().all(is_indentation) {
            indentation_change(blanks)
        } else {
            let head = common_prefix(blanks.old, blanks.new);
            let tail = common_suffix(&blanks.old[head..], &blanks.new[head..]);
            blanks.map(|blanks| head..blanks.len() - tail)
        };
        for side in Side::BOTH {
            let start = bytes[side].start;
            if !changed[side].is_empty() {
                self.marks[side].push(start + changed[side].start..start + changed[side].end);
            }
        }
    }
}
