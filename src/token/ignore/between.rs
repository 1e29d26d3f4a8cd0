//! Tells whether what differs between two equal words, or in a line's indentation, is ignored.

use std::ops::Range;

use super::keys::FollowedBy;
use super::rules::Ignore;
use crate::model::{By, Sides};
use crate::token::lines;
use crate::token::split::Unit;

/// This letter stands for the text on either side, by which a blank is leading, trailing or
/// neither.
const WORD: u8 = b'x';
/// Tab stops and masks are worked out from at most this many bytes on either side, so that a giant
/// line costs no more than a long one.
const MOST_CONTEXT: usize = 1000;

impl Ignore {
    /// Returns whether these `bytes` of some whole lines compare equal where they stand. They must
    /// hold no number that a tolerance applies to.
    pub(crate) fn equates(&self, texts: Sides<&[u8]>, bytes: &Sides<Range<usize>>) -> bool {
        if texts.old[bytes.old.clone()] == texts.new[bytes.new.clone()] {
            return true;
        } else if self.is_nothing() {
            return false;
        }
        let samples = Sides::from_fn(|side| self.in_place(texts[side], bytes[side].clone()));
        // A user's mask may match the stand-in where it would not match the real text.
        self.have_equal_keys(&samples)
            && (self.masks.patterns.is_empty() || self.have_equal_keys(&in_old_line(texts, bytes)))
    }

    fn have_equal_keys(&self, samples: &Sides<Vec<u8>>) -> bool {
        let unit = if self.wrapping {
            Unit::WithinLine(By::Word)
        } else {
            Unit::Line
        };
        let keyed = Sides::from_fn(|side| self.keyed(&samples[side], unit, FollowedBy::Nothing));
        keyed.transpose().is_ok_and(|Sides { old, new }| {
            old.keys.text == new.keys.text && old.keys.ends == new.keys.ends
        })
    }

    /// Returns the `bytes` of `text`, with as little around them as keeps their meaning.
    fn in_place(&self, text: &[u8], bytes: Range<usize>) -> Vec<u8> {
        let before = &text[bytes.start.saturating_sub(MOST_CONTEXT)..bytes.start];
        let mut sample = match before.last() {
            None | Some(b'\n') if self.wrapping => vec![WORD, b'\n'],
            None | Some(b'\n') => Vec::new(),
            Some(_) if self.tab_expansion.is_some() => {
                self.as_wide_as(&before[lines::start_of(before, before.len())..])
            }
            Some(_) => vec![WORD],
        };
        sample.extend_from_slice(&text[bytes.clone()]);
        match text[bytes.end..] {
            [] => {}
            [b'\n', ..] | [b'\r', b'\n', ..] => sample.push(b'\n'),
            _ => sample.push(WORD),
        }
        sample
    }

    /// Returns a stand-in for `text` that has the same tabs and columns.
    fn as_wide_as(&self, mut text: &[u8]) -> Vec<u8> {
        let mut stand_in = Vec::new();
        while !text.is_empty() {
            let (character, width) = self.first_character(text);
            let filler = if character == b"\t" { b'\t' } else { WORD };
            stand_in.resize(stand_in.len() + width, filler);
            text = &text[character.len()..];
        }
        stand_in
    }
}

/// Returns each side's `bytes`, set in the place that the old ones have in their line.
fn in_old_line(texts: Sides<&[u8]>, bytes: &Sides<Range<usize>>) -> Sides<Vec<u8>> {
    let before = &texts.old[bytes.old.start.saturating_sub(MOST_CONTEXT)..bytes.old.start];
    let before = &before[lines::start_of(before, before.len())..];
    let after = &texts.old[bytes.old.end..];
    let after = &after[..after.len().min(MOST_CONTEXT)];
    let after = &after[..lines::end_after(after, 0)];
    Sides::from_fn(|side| [before, &texts[side][bytes[side].clone()], after].concat())
}
