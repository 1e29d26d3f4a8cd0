//! Finds the code whose layout alone changed, so that it can be shown once. No language is parsed.
//!
//! ```text
//!      for reading                      reformatted
//! -    sow(kale, north_bed)        ≈    sow(
//! -    reap(leek, south_bed)       ≈        kale, north_bed
//! +    sow(                        ≈    )
//! +        kale, north_bed         -    reap(leek, south_bed)
//! +    )                           +    reap(leek, east_bed)
//! +    reap(leek, east_bed)
//! ```
//!
//! 1. `search.rs` takes the *reflows* out of the replaced lines. A reflow is a statement that was
//!    split, joined or spaced anew. `reflow.rs` recognises one, from the tokens of `tokens.rs`.
//! 2. This file then looks at the changes of blanks that matter. Those inside a string of several
//!    lines (`strings.rs`) are replacements after all, and a line that changed its block
//!    (`nesting.rs`) gets a kind of its own.
//!
//! In doubt, lines stay replaced, and both their versions are shown.

mod nesting;
mod reflow;
mod search;
mod strings;
#[cfg(test)]
mod tests;
mod tokens;

pub(crate) use reflow::Reflow;

use std::cell::OnceCell;
use std::ops::Range;

use self::nesting::Nesting;
use self::search::{SingleLines, with_reflows};
use self::strings::LongStrings;
use super::indented::indentation_change;
use super::offset::{Offset, edit_between};
use super::reading::{ChangeKind, ShownChanges};
use crate::model::{By, Edit, Side, Sides};
use crate::token::{self, ignore::Ignore, lines};

/// This many changes of layout are the work of a formatter. With fewer, a line that has one new
/// sign or blank may have been edited on purpose, and both its versions are shown.
pub(crate) const FEWEST_CHANGES_OF_FORMATTER: usize = 4;

/// Tells the changes of layout from the others, in the `scripts` for all the excerpts of one file,
/// which have these `texts`.
pub(crate) fn find(
    scripts: &[ShownChanges],
    texts: &[Sides<&[u8]>],
    ignore: &Ignore,
) -> Vec<ShownChanges> {
    let search = |single_lines| -> Vec<ShownChanges> {
        let excerpts = scripts.iter().zip(texts);
        excerpts
            .map(|(script, texts)| with_reflows(script, *texts, ignore, single_lines))
            .collect()
    };
    let mut found = search(SingleLines::Reflowed);
    let kinds = found.iter().flat_map(|script| &script.kinds);
    let reflows = kinds.filter(|kind| kind.is_reflow()).count();
    if (1..FEWEST_CHANGES_OF_FORMATTER).contains(&reflows) {
        found = search(SingleLines::Replaced);
    }
    let reindented = scripts.iter().flat_map(|script| {
        let changes = script.changes.iter().zip(&script.kinds);
        changes.filter(|(_, kind)| **kind == ChangeKind::Reindented)
    });
    let reindented_lines: usize = reindented.map(|(change, _)| change.new.tokens.len()).sum();
    let is_formatted = reflows + reindented_lines >= FEWEST_CHANGES_OF_FORMATTER;
    let with_texts = found.into_iter().zip(texts);
    with_texts
        .map(|(script, texts)| Judge::new(*texts, is_formatted).script(script))
        .collect()
}

/// Gives each change of blanks its final kind.
struct Judge<'a> {
    texts: Sides<&'a [u8]>,
    /// This is true if the file has as many changes of layout as a formatter would leave.
    is_formatted: bool,
    /// The strings are sought only if there is a change of blanks.
    strings: OnceCell<Sides<LongStrings>>,
    nesting: Nesting,
    /// The nesting has followed the new text up to this byte.
    followed: usize,
    judged: ShownChanges,
}

impl<'a> Judge<'a> {
    fn new(texts: Sides<&'a [u8]>, is_formatted: bool) -> Self {
        Self {
            texts,
            is_formatted,
            strings: OnceCell::new(),
            nesting: Nesting::default(),
            followed: 0,
            judged: ShownChanges::default(),
        }
    }

    fn script(mut self, script: ShownChanges) -> ShownChanges {
        for (change, kind) in script.changes.into_iter().zip(script.kinds) {
            let bytes = change.spans().map(|span| span.bytes.clone());
            let changed = Sides::from_fn(|side| &self.texts[side][bytes[side].clone()]);
            let are_blank_lines =
                changed.any(|text| text.is_empty()) && changed.all(|text| is_blank(text));
            match kind {
                ChangeKind::Reindented => self.reindented(&change, changed),
                ChangeKind::Replaced if !are_blank_lines => self.judged.push(change, kind),
                _ if self.is_in_string(bytes) => self.judged.push(change, ChangeKind::Replaced),
                ChangeKind::Replaced => self.judged.push(change, ChangeKind::BlankLines),
                _ => self.judged.push(change, kind),
            }
        }
        self.judged
    }

    /// Judges each of the `changed` lines of a re-indented `change`.
    fn reindented(&mut self, change: &Edit, changed: Sides<&[u8]>) {
        let mut start = change.spans().map(Offset::start_of);
        self.follow_up_to(start);
        let Sides { old, new } = changed.map(|text| token::split(text, By::Line));
        for lines in old.zip(new).map(|(old, new)| Sides::new(old, new)) {
            let is_renested = !is_blank(lines.new) && self.nesting.changes_at(lines);
            // A tab that became spaces can break a file, and cannot be seen in the new line alone.
            let has_other_blanks = indentation_change(lines).all(|bytes| !bytes.is_empty());
            let is_in_string = self.is_in_string(start.map(|at| at.bytes..at.bytes));
            let kind = if is_in_string || (has_other_blanks && !self.is_formatted) {
                ChangeKind::Replaced
            } else if is_renested {
                ChangeKind::Renested
            } else {
                ChangeKind::Reindented
            };
            let end = start
                .zip(lines)
                .map(|(at, line)| at + Offset::of_token(line.len()));
            self.judged.push(edit_between(start, end), kind);
            start = end;
        }
        self.followed = start.new.bytes;
    }

    /// Starts the nesting anew from the lines above `start`, unless it has followed the text so far.
    fn follow_up_to(&mut self, start: Sides<Offset>) {
        if is_blank(&self.texts.new[self.followed..start.new.bytes]) {
            return;
        }
        self.nesting = Nesting::default();
        self.nesting.changes_at(Sides::from_fn(|side| {
            let above = self.texts[side][..start[side].bytes].trim_ascii_end();
            &above[lines::start_of(above, above.len())..]
        }));
    }

    fn is_in_string(&self, bytes: Sides<Range<usize>>) -> bool {
        let strings = self
            .strings
            .get_or_init(|| self.texts.map(LongStrings::find));
        Side::BOTH
            .into_iter()
            .any(|side| strings[side].overlap(bytes[side].clone()))
    }
}

fn is_blank(text: &[u8]) -> bool {
    text.trim_ascii_start().is_empty()
}
