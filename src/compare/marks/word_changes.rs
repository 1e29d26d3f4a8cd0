//! What a passage shows as changed within some changed lines.
//!
//! Words are matched as for marks. But a passage must hold both texts byte for byte, so all that
//! differs between two shared words is a change, blanks and line breaks included:
//!
//! ```text
//! old   a·stone·wall·is↵built        a·[-stone-]{+timber+}·wall[-·-]{+↵+}is[-↵-]{+·+}built
//! new   a·timber·wall↵is·built
//! ```

use super::credible::{self, Purpose};
use super::gaps::for_each_gap;
use super::words::{LEADER_SIGNS, MOST_BYTES, Marking, Words, is_blank};
use crate::compare::matching::{Area, area, ends_of, settings, starts_of};
use crate::compare::options::Options;
use crate::model::{By, Side, Sides};
use crate::token::ignore::{Ignore, ansi};

/// The bytes that change, in order. Lines for which `is_left_out(side, line)` holds share nothing.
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
        return by_the_engine(texts, ignore).unwrap_or_else(|| vec![whole]);
    }
    let by = By::Word;
    let marking = Marking {
        by,
        ignore,
        threads: 1,
    };
    let Some(words) = Words::of_both(texts, marking, is_left_out) else {
        return vec![whole];
    };
    let matches = credible::matches(&words, Purpose::Passages, marking.threads);
    let mut changes = Vec::new();
    for_each_gap(&words, &matches, |gap| {
        if gap.differs() {
            let parts = parted_at_line_ends(texts, &gap.bytes).into_iter();
            changes.extend(parts.filter_map(|part| change_in(texts, part, ignore)));
        }
    });
    changes
}

/// For more text than is worth weighing word by word.
fn by_the_engine(texts: Sides<&[u8]>, ignore: &Ignore) -> Option<Vec<Area>> {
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

/// The parts of a gap before and after a line break that both sides have, where one of them has no
/// word before it. So what ends one line is not run together with what starts the next.
fn parted_at_line_ends(texts: Sides<&[u8]>, gap: &Area) -> [Area; 2] {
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

fn is_all_blank(text: &[u8]) -> bool {
    text.iter().copied().all(is_blank)
}

/// The `change` without the blanks and leaders at its ends that are equal, or count as such.
fn change_in(texts: Sides<&[u8]>, mut change: Area, ignore: &Ignore) -> Option<Area> {
    let rest = |change: &Area| Sides::from_fn(|side| &texts[side][change[side].clone()]);
    if !ignore.is_nothing() {
        // Words that are here did not match. Only escape sequences can be ignored beside blanks.
        let has_no_words = |text: &&[u8]| is_all_blank(&ansi::strip(text).0);
        if rest(&change).all(has_no_words) && ignore.equates(texts, &change) {
            return None;
        }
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
