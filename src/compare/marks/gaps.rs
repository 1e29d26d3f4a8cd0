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

use std::ops::Range;

use super::links::Link;
use super::words::{Marking, Words, is_blank};
use crate::compare::indented::{indentation, indentation_change};
use crate::compare::matching::{Area, Match};
use crate::model::{By, Side, Sides, common_prefix, common_suffix, join_ranges};
use crate::token::lines;

/// What lies between two shared words, or between one and an end of the text. It may be empty.
pub(super) struct Gap<'a> {
    pub(super) texts: Sides<&'a [u8]>,
    pub(super) bytes: Area,
    pub(super) words: Area,
    is_last: bool,
}

impl Gap<'_> {
    pub(super) fn differs(&self) -> bool {
        self.texts.old != self.texts.new
    }
}

/// Visits the gap before each shared word, and then the one after the last.
pub(super) fn for_each_gap<'a>(
    words: &Sides<Words<'a>>,
    matches: &[Match],
    mut visit: impl FnMut(&Gap<'a>),
) {
    let texts_of =
        |bytes: &Sides<Range<usize>>| Sides::from_fn(|side| &words[side].text[bytes[side].clone()]);
    let mut first_word = Sides::both(0);
    let mut first_byte = Sides::both(0);
    for shared in matches.iter().flat_map(|found| found.pairs()) {
        let shared_bytes = Sides::from_fn(|side| words[side].bytes(shared[side]));
        let bytes = Sides::from_fn(|side| first_byte[side]..shared_bytes[side].start);
        visit(&Gap {
            texts: texts_of(&bytes),
            bytes,
            words: Sides::from_fn(|side| first_word[side]..shared[side]),
            is_last: false,
        });
        first_word = shared.map(|word| word + 1);
        first_byte = shared_bytes.map(|bytes| bytes.end);
    }
    let bytes = Sides::from_fn(|side| first_byte[side]..words[side].text.len());
    visit(&Gap {
        texts: texts_of(&bytes),
        bytes,
        words: Sides::from_fn(|side| first_word[side]..words[side].words.len()),
        is_last: true,
    });
}

/// Shared words, joined over the gaps that are equal and hold no line break.
pub(super) fn equal_parts(words: &Sides<Words>, matches: &[Match]) -> Vec<Sides<Range<usize>>> {
    let mut parts = Vec::new();
    let mut starts = Sides::both(0);
    for_each_gap(words, matches, |gap| {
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

/// Whether words are marked, or only blanks.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Extent {
    /// Nothing is left of the old text, which the signs of its lines say well enough.
    Blanks,
    All,
}

pub(super) struct Marker<'m> {
    words: &'m Sides<Words<'m>>,
    marking: Marking<'m>,
    extent: Extent,
    marks: Sides<Vec<Range<usize>>>,
}

impl<'m> Marker<'m> {
    pub(super) fn new(words: &'m Sides<Words>, marking: Marking<'m>, extent: Extent) -> Self {
        Self {
            words,
            marking,
            extent,
            marks: Sides::default(),
        }
    }

    /// The bytes to mark, in order.
    pub(super) fn marks(mut self, matches: &[Match], links: &[Link]) -> Sides<Vec<Range<usize>>> {
        for_each_gap(self.words, matches, |gap| {
            if gap.differs() && !self.only_parts_words_anew(gap) {
                self.mark_gap(gap);
            }
        });
        let lettered = links.iter().filter(|link| link.has_letters);
        let linked: Vec<Sides<usize>> = lettered.map(|link| link.lines).collect();
        for lines in &linked {
            self.mark_leaders(*lines);
        }
        // Lines that were re-wrapped are linked with several others.
        for group in
            linked.chunk_by(|above, below| above.old == below.old || above.new == below.new)
        {
            if let [lines] = group {
                self.mark_indentation(*lines);
            }
        }
        self.marks.map(joined)
    }

    fn texts(&self) -> Sides<&'m [u8]> {
        self.words.as_ref().map(|words| words.text)
    }

    /// Lines that are compared without their white space have `a b` equal to `ab`.
    fn only_parts_words_anew(&self, gap: &Gap) -> bool {
        let Marking { by, ignore, .. } = self.marking;
        by == By::Line
            && ignore.all_space
            && ignore.tolerance.is_none()
            && ignore.equates(self.texts(), &gap.bytes)
    }

    /// A leader that is no word still counts where it makes a comment of what was none.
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

    /// The gaps miss the indentation of two versions of a line whose first words differ.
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
    fn mark_gap(&mut self, gap: &Gap) {
        let Gap { texts, bytes, .. } = gap;
        let breaks = texts.map(|text| memchr::memchr(b'\n', text));
        let starts_text = bytes.old.start == 0;
        if !starts_text && let (Some(old), Some(new)) = (breaks.old, breaks.new) {
            let lengths = Sides::new(old, new);
            self.mark_blanks(Sides::from_fn(|side| {
                bytes[side].start..bytes[side].start + lengths[side]
            }));
        }
        if self.extent == Extent::All {
            for side in Side::BOTH {
                self.mark_words(side, gap.words[side].clone());
            }
        }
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
        let are_blank = blanks.all(|text| text.iter().copied().all(is_blank));
        if !are_blank || self.marking.ignore.equates(texts, &bytes) {
            return;
        }
        let is_indentation = |side: Side| {
            let starts_line = matches!(texts[side][..bytes[side].start], [] | [.., b'\n']);
            starts_line && !blanks[side].contains(&b'\r')
        };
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

/// The `marks` in order, with those that overlap as one.
fn joined(mut marks: Vec<Range<usize>>) -> Vec<Range<usize>> {
    join_ranges(&mut marks);
    marks
}
