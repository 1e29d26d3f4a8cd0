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
//!    lines (`long_strings.rs`) are replacements after all. A line that changed its block
//!    (`nesting.rs`) gets a kind of its own, and so do commas that mean nothing (`commas.rs`).
//!
//! In doubt, lines stay replaced, and both their versions are shown.

mod commas;
mod long_strings;
mod nesting;
mod reflow;
mod search;
mod strings;
#[cfg(test)]
mod tests;
mod tokens;

pub(crate) use long_strings::LongStrings;
pub(crate) use reflow::Reflow;

use std::cell::OnceCell;
use std::ops::Range;

use self::long_strings::Start;
use self::nesting::Nesting;
use self::search::{SingleLines, with_reflows};
use super::indented::indentation_change;
use super::offset::{Offset, edit_between};
use super::reading::{ChangeKind, ShownChanges};
use crate::model::{By, Edit, Side, Sides};
use crate::token::{self, ignore::Ignore, lines};

/// This many changes of layout are the work of a formatter. With fewer, a line that has one new
/// sign or blank may have been edited on purpose, and both its versions are shown.
pub(crate) const FEWEST_CHANGES_OF_FORMATTER: usize = 4;

/// Holds what is known of the file whose changes are judged.
#[derive(Clone, Copy, Default)]
pub(crate) struct File<'a> {
    /// This is the new version from its top, or empty if only some hunks of it are known.
    pub(crate) new_text: &'a [u8],
    /// This is true if brackets or words end the blocks of its language, and indentation does not.
    pub(crate) is_free_form: bool,
}

/// Holds both versions of one excerpt of a file.
#[derive(Clone, Copy)]
pub(crate) struct Part<'a> {
    pub(crate) texts: Sides<&'a [u8]>,
    /// The excerpt starts at this byte of the file's new text, if that is known.
    pub(crate) start: Option<usize>,
}

/// Tells the changes of layout from the others, in the `scripts` for all the `parts` of a `file`.
pub(crate) fn find(
    scripts: &[ShownChanges],
    parts: &[Part],
    file: File,
    ignore: &Ignore,
) -> Vec<ShownChanges> {
    let search = |single_lines| -> Vec<ShownChanges> {
        let excerpts = scripts.iter().zip(parts);
        excerpts
            .map(|(script, part)| with_reflows(script, part.texts, ignore, single_lines))
            .collect()
    };
    let mut found = search(SingleLines::Reflowed);
    let (mut reflows, mut blank_changes, mut reindented_lines) = (0, 0, 0);
    for (script, part) in found.iter().zip(parts) {
        for (change, &kind) in script.changes.iter().zip(&script.kinds) {
            reflows += usize::from(kind.is_reflow());
            blank_changes += usize::from(are_blank_lines(texts_of(change, part.texts)));
            if kind == ChangeKind::Reindented {
                reindented_lines += change.new.tokens.len();
            }
        }
    }
    if reflows > 0 && reflows + blank_changes < FEWEST_CHANGES_OF_FORMATTER {
        found = search(SingleLines::Replaced);
    }
    let file_strings = OnceCell::new();
    let judge = |(script, &part)| {
        let judge = Judge {
            part,
            file,
            is_formatted: reflows + reindented_lines >= FEWEST_CHANGES_OF_FORMATTER,
            file_strings: &file_strings,
            strings: OnceCell::new(),
            nesting: Nesting::default(),
            followed: 0,
            judged: ShownChanges::default(),
        };
        judge.script(script)
    };
    found.into_iter().zip(parts).map(judge).collect()
}

/// Gives each change of layout in one part its final kind.
struct Judge<'a, 'j> {
    part: Part<'a>,
    file: File<'a>,
    /// This is true if the file has as many changes of layout as a formatter would leave.
    is_formatted: bool,
    /// The strings of the file and of the part are sought only if there is a change of layout.
    file_strings: &'j OnceCell<LongStrings<'a>>,
    strings: OnceCell<Sides<LongStrings<'a>>>,
    nesting: Nesting,
    /// The nesting has followed the new text up to this byte.
    followed: usize,
    judged: ShownChanges,
}

impl<'a> Judge<'a, '_> {
    fn script(mut self, script: ShownChanges) -> ShownChanges {
        for (change, kind) in script.changes.into_iter().zip(script.kinds) {
            let changed = texts_of(&change, self.part.texts);
            let judged = match kind {
                ChangeKind::Reindented => {
                    self.reindented(&change, changed);
                    continue;
                }
                ChangeKind::Replaced if !are_blank_lines(changed) => kind,
                _ if self.touches_string(&change) => ChangeKind::Replaced,
                ChangeKind::Replaced => ChangeKind::BlankLines,
                ChangeKind::Repunctuated if self.has_only_needless_commas(&change) => {
                    ChangeKind::TrailingCommas
                }
                _ => kind,
            };
            self.judged.push(change, judged);
        }
        self.judged
    }

    fn has_only_needless_commas(&self, change: &Edit) -> bool {
        let is_needless = |sign: &Sides<Range<usize>>| {
            let side = if sign.old.is_empty() {
                Side::New
            } else {
                Side::Old
            };
            let at = change.spans()[side].bytes.start + sign[side].start;
            commas::is_needless(self.part.texts[side], at)
        };
        let signs = Reflow::signs_of(texts_of(change, self.part.texts));
        signs.is_some_and(|signs| signs.iter().all(is_needless))
    }

    /// Judges each of the `changed` lines of a re-indented `change`.
    fn reindented(&mut self, change: &Edit, changed: Sides<&[u8]>) {
        let mut start = change.spans().map(Offset::start_of);
        self.follow_up_to(start);
        let Sides { old, new } = changed.map(|text| token::split(text, By::Line));
        for lines in old.zip(new).map(|(old, new)| Sides::new(old, new)) {
            let is_renested =
                !self.file.is_free_form && !is_blank(lines.new) && self.nesting.changes_at(lines);
            // A tab that became spaces can break a file, and cannot be seen in the new line alone.
            let has_other_blanks = indentation_change(lines).all(|bytes| !bytes.is_empty());
            let kind =
                if self.alters_string(start, lines) || (has_other_blanks && !self.is_formatted) {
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
        if is_blank(&self.part.texts.new[self.followed..start.new.bytes]) {
            return;
        }
        self.nesting = Nesting::default();
        self.nesting.changes_at(Sides::from_fn(|side| {
            let above = self.part.texts[side][..start[side].bytes].trim_ascii_end();
            &above[lines::start_of(above, above.len())..]
        }));
    }

    fn strings(&self) -> &Sides<LongStrings<'a>> {
        self.strings.get_or_init(|| {
            let of_file = || LongStrings::of_file(self.file.new_text);
            // Both versions are taken to start alike, since a hunk starts with unchanged lines.
            let start = match self.part.start {
                None => Start::Unknown,
                Some(0) => Start::InCode,
                Some(byte) => self.file_strings.get_or_init(of_file).start_at(byte),
            };
            (self.part.texts).map(|text| LongStrings::find(text, start.clone()))
        })
    }

    fn touches_string(&self, change: &Edit) -> bool {
        let sides = self.strings().as_ref().zip(change.spans());
        sides.any(|(strings, span)| strings.overlapping(span.bytes.clone()).is_some())
    }

    /// Returns whether the two versions of a re-indented line at `start` make a string differ. A
    /// docstring that was shifted as a whole stays the same.
    fn alters_string(&self, start: Sides<Offset>, lines: Sides<&[u8]>) -> bool {
        let sides = self.strings().as_ref().zip(start);
        let strings = sides.map(|(strings, at)| strings.overlapping(at.bytes..at.bytes));
        let contents = strings.zip(lines).map(|(string, line)| {
            let margin = string?.margin?;
            if is_blank(line) {
                Some(&line[..0])
            } else {
                line.strip_prefix(margin)
            }
        });
        strings.any(Option::is_some) && (contents.old.is_none() || contents.old != contents.new)
    }
}

fn texts_of<'a>(change: &Edit, texts: Sides<&'a [u8]>) -> Sides<&'a [u8]> {
    (texts.zip(change.spans())).map(|(text, span)| &text[span.bytes.clone()])
}

/// Returns whether the `changed` lines are blank, and only added or only removed.
fn are_blank_lines(changed: Sides<&[u8]>) -> bool {
    changed.any(|text| text.is_empty()) && changed.all(|text| is_blank(text))
}

fn is_blank(text: &[u8]) -> bool {
    text.trim_ascii_start().is_empty()
}
