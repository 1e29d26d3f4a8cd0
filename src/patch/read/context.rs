//! Gives the hunks of a patch the file that they were cut from, if it agrees with them. A binary
//! file has no hunks, and is given its sizes.

use super::item::{Content, FilePatch};
use crate::model::{Side, Sides};
use crate::patch::Kind;
use crate::token::lines;

impl FilePatch {
    /// Returns whether the file has lines above a hunk, which would tell more than the patch does.
    pub(crate) fn lacks_context(&self) -> bool {
        let mode = self.entry.as_ref().and_then(|entry| entry.modes().new);
        let is_file = mode.is_none_or(|mode| mode.kind() == Kind::File);
        let mut hunks = self.hunks().iter();
        is_file && self.new_file.is_none() && hunks.any(|hunk| hunk.first_line.new > 1)
    }

    /// Returns whether the file is binary, and the size of that `side` is not known.
    pub(crate) fn lacks_size(&self, side: Side) -> bool {
        let entry = self.entry.as_ref();
        let exists = entry.is_none_or(|entry| entry.entries[side].is_some());
        exists && matches!(&self.content, Content::Binary(sizes) if sizes[side].is_none())
    }

    pub(crate) fn note_size(&mut self, side: Side, size: u64) {
        if let Content::Binary(sizes) = &mut self.content {
            sizes[side] = Some(size);
        }
    }

    /// Returns the sizes of a binary file, if both are known. A side that lacks the file has 0.
    pub(crate) fn binary_sizes(&self) -> Option<Sides<u64>> {
        let Content::Binary(sizes) = &self.content else {
            return None;
        };
        let are_known = !Side::BOTH.into_iter().any(|side| self.lacks_size(side));
        are_known.then(|| sizes.map(Option::unwrap_or_default))
    }

    /// Takes `text` for that `side` of the file, if it has the lines of every hunk at their numbers.
    /// Otherwise it gives `text` back.
    pub(crate) fn adopt(&mut self, side: Side, text: Vec<u8>) -> Result<(), Vec<u8>> {
        // The old side of a merge is no file.
        let is_file = side == Side::New || !self.is_merge;
        let Some(starts) = self.starts_in(side, &text).filter(|_| is_file) else {
            return Err(text);
        };
        self.new_file = Some(match side {
            Side::Old => self.applied_to(&text, &starts),
            Side::New => self.holding_hunks(text, &starts),
        });
        Ok(())
    }

    /// Returns the `new` text, and tells the hunks that they have these `starts` in it.
    fn holding_hunks(&mut self, mut new: Vec<u8>, starts: &[usize]) -> Vec<u8> {
        for (hunk, &start) in self.hunks_mut().iter_mut().zip(starts) {
            hunk.start = start;
            if start + hunk.texts.new.len() > new.len() {
                new.push(b'\n');
            }
        }
        new
    }

    /// Returns what the hunks make of the `old` text, in which they have these `starts`. It ends with
    /// the last hunk.
    fn applied_to(&mut self, old: &[u8], starts: &[usize]) -> Vec<u8> {
        let mut new = Vec::new();
        let mut copied = 0;
        for (hunk, &start) in self.hunks_mut().iter_mut().zip(starts) {
            new.extend_from_slice(&old[copied..start]);
            hunk.start = new.len();
            new.extend_from_slice(&hunk.texts.new);
            copied = old.len().min(start + hunk.texts.old.len());
        }
        new
    }

    /// Returns the byte of `text` at which each hunk starts, or `None` if one is not in its place.
    fn starts_in(&self, side: Side, text: &[u8]) -> Option<Vec<usize>> {
        let mut starts = Vec::new();
        let mut end = 0;
        let mut next_number = 1;
        for hunk in self.hunks() {
            let lines_between = hunk.first_line[side].checked_sub(next_number)?;
            let start = end + lines::end_of_first(&text[end..], lines_between);
            let own = &hunk.texts[side][..];
            let rest = &text[start..];
            // A combined diff does not say that the last line lacks its newline.
            let is_unterminated = !rest.is_empty() && rest == lines::unterminated(own);
            let agrees = rest.starts_with(own) || is_unterminated;
            if !agrees || lines::count(&text[end..start]) != lines_between {
                return None;
            }
            starts.push(start);
            end = text.len().min(start + own.len());
            next_number = hunk.first_line[side] + lines::count(own);
        }
        Some(starts)
    }
}
