//! Makes scripts of words inside changed lines. Unlike marks, a script holds every difference.
//!
//! [`word_edits`] gives programs a shortest script. [`word_changes`] serves passages, and matches
//! words as marks do. But a passage must hold both texts byte for byte, so all that differs between
//! two shared words is a change, blanks and line breaks included:
//!
//! ```text
//! old   a·stone·wall·is↵built        a·[-stone-]{+timber+}·wall[-·-]{+↵+}is[-↵-]{+·+}built
//! new   a·timber·wall↵is·built
//! ```

use super::credible;
use super::gaps::for_each_gap;
use super::words::{LEADER_SIGNS, MOST_BYTES, Marking, Purpose, Words, is_all_blank, is_blank};
use crate::align::Settings;
use crate::compare::matching::{Area, area, ends_of, settings, starts_of};
use crate::compare::options::Options;
use crate::diff::Diff;
use crate::model::{By, Edit, Error, Side, Sides};
use crate::token::ansi;
use crate::token::ignore::Ignore;

/// Returns the word edits inside one line edit, under the diff's metric. The script is a shortest
/// one unless the edit is too large for the budget of marking.
///
/// Bytes count from the start of each text, and tokens from the start of `edit`.
pub(crate) fn word_edits(diff: &Diff, edit: &Edit) -> Result<Vec<Edit>, Error> {
    let options = Options {
        by: By::Word,
        engine: Settings {
            metric: diff.metric,
            ..settings()
        },
        ..Options::default()
    };
    let old = &diff.old_text()[edit.old.bytes.clone()];
    let new = &diff.new_text()[edit.new.bytes.clone()];
    let mut edits = options.diff(old, new)?.edits;
    for inner in &mut edits {
        inner.old.shift(0, edit.old.bytes.start);
        inner.new.shift(0, edit.new.bytes.start);
    }
    Ok(edits)
}

/// Returns the bytes that change, in order. A line shares nothing if `is_left_out(side, line)`
/// holds.
pub(crate) fn word_changes(
    texts: Sides<&[u8]>,
    ignore: &Ignore,
    is_left_out: impl Fn(Side, usize) -> bool + Sync,
) -> Vec<Area> {
    let whole = texts.map(|text| 0..text.len());
    if texts.any(|text| text.is_empty()) {
        let is_ignored = ignore.wrapping && texts.all(|text| is_all_blank(text));
        return Vec::from_iter((!is_ignored).then_some(whole));
    }
    if texts.old.len() + texts.new.len() > MOST_BYTES {
        return plain_word_diff(texts, ignore).unwrap_or_else(|| vec![whole]);
    }
    let marking = Marking {
        by: By::Word,
        ignore,
        threads: 1,
    };
    let Some(words) = Words::of_both(texts, marking, Purpose::Passages, is_left_out) else {
        return vec![whole];
    };
    let matches = credible::matches(&words, marking.threads);
    let mut changes = Vec::new();
    for_each_gap(&words, &matches, |gap| {
        if gap.differs() {
            let parts = split_at_line_break(texts, &gap.bytes).into_iter();
            changes.extend(parts.filter_map(|part| change_in(texts, part, ignore)));
        }
    });
    changes
}

/// Returns the bytes of a plain diff by word, for texts that are too large to weigh word by word.
fn plain_word_diff(texts: Sides<&[u8]>, ignore: &Ignore) -> Option<Vec<Area>> {
    let options = Options {
        by: By::Word,
        ignore: ignore.clone(),
        engine: settings(),
        ..Options::default()
    };
    let diff = options.diff(texts.old, texts.new).ok()?;
    let edits = diff.edits().iter();
    let bytes = edits.map(|edit| edit.spans().map(|span| span.bytes.clone()));
    Some(bytes.collect())
}

/// Cuts `gap` at the first line break of both sides, if one side has no word before that break.
/// This keeps the end of one line from being run together with the start of the next. Otherwise the
/// first part is empty.
fn split_at_line_break(texts: Sides<&[u8]>, gap: &Area) -> [Area; 2] {
    let rest = Sides::from_fn(|side| &texts[side][gap[side].clone()]);
    let lengths = rest.map(|text| memchr::memchr(b'\n', text));
    let mut cut = starts_of(gap);
    if let (Some(old), Some(new)) = (lengths.old, lengths.new)
        && gap.old.start > 0
        && (is_all_blank(&rest.old[..old]) || is_all_blank(&rest.new[..new]))
    {
        cut = Sides::new(cut.old + old, cut.new + new);
    }
    [area(starts_of(gap), cut), area(cut, ends_of(gap))]
}

/// Trims from `change` the blanks and leaders at its ends that are equal or ignored. Returns `None`
/// if nothing is left.
fn change_in(texts: Sides<&[u8]>, mut change: Area, ignore: &Ignore) -> Option<Area> {
    let rest = |change: &Area| Sides::from_fn(|side| &texts[side][change[side].clone()]);
    if !ignore.is_nothing() {
        // The words of a gap did not match, so only its blanks and escape sequences can be ignored.
        let has_no_words = |text: &&[u8]| is_all_blank(&ansi::strip(text).0);
        if rest(&change).all(has_no_words) && ignore.equates(texts, &change) {
            return None;
        }
        // The blanks at each end may be ignored even though the words between them changed.
        let head = Sides::from_fn(|side| {
            let blanks = rest(&change)[side]
                .iter()
                .take_while(|&&byte| is_blank(byte));
            change[side].start..change[side].start + blanks.count()
        });
        if ignore.equates(texts, &head) {
            change = Sides::from_fn(|side| head[side].end..change[side].end);
        }
        let tail = Sides::from_fn(|side| {
            let bytes = rest(&change)[side].iter().rev();
            change[side].end - bytes.take_while(|&&byte| is_blank(byte)).count()..change[side].end
        });
        if ignore.equates(texts, &tail) {
            change = Sides::from_fn(|side| change[side].start..tail[side].start);
        }
    }
    let is_equal_filler =
        |&(old, new): &(&u8, &u8)| old == new && (is_blank(*old) || LEADER_SIGNS.contains(old));
    let Sides { old, new } = rest(&change);
    let head = old.iter().zip(new).take_while(is_equal_filler).count();
    let ends = old[head..].iter().rev().zip(new[head..].iter().rev());
    let tail = ends.take_while(is_equal_filler).count();
    let change = change.map(|bytes| bytes.start + head..bytes.end - tail);
    change.any(|bytes| !bytes.is_empty()).then_some(change)
}
