//! Reads unified patches, and applies them to texts.
//!
//! ```
//! let (old, new) = ("one\ntwo\n", "one\n2\n");
//! let patches = bitdiff::patch::parse(&bitdiff::diff(old, new)?.to_string())?;
//! assert_eq!(patches[0].apply_text(old)?, new);
//! assert_eq!(patches[0].clone().reversed().apply_text(new)?, old);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#[cfg(feature = "cli")]
pub(crate) mod binary;
mod entry;
pub(crate) mod quote;
pub(crate) mod read;

use self::read::{Content, FilePatch, Item, Parser};
use crate::diff::Diff;
use crate::model::{By, Edit, Metric, Side, Sides};
use crate::token::{self, lines};
use std::fmt;

#[cfg(feature = "cli")]
pub(crate) use entry::HashKind;
pub(crate) use entry::{Entry, EntryChange, Kind, Mode, Origin, Relation};

/// Reads a unified patch, as GNU diff, git, Mercurial or bitdiff print it, into one [`Patch`] for
/// each file.
///
/// Other text around the patches, such as a commit's message, is skipped. An empty input, which is
/// the diff of equal texts, gives no patches.
pub fn parse(input: &(impl AsRef<[u8]> + ?Sized)) -> Result<Vec<Patch>, Error> {
    let input = input.as_ref();
    let mut parser = Parser::default();
    parser.feed(input);
    parser.finish_whole();

    // The reader makes text of whatever it cannot understand, which suits a pager. A patch that is
    // to be applied must leave no doubt, so text that looks like a part of one is an error.
    let mut patches = Vec::new();
    let mut offset = 0;
    let mut follows_hunk = false;
    let malformed_at = |offset: usize| Error::Malformed {
        line: lines::count_newlines(&input[..offset]) + 1,
    };
    for item in parser.take_items() {
        let length = item.input_len();
        match item {
            Item::Text(text) => {
                if let Some(stray) = stray_line(&text, follows_hunk) {
                    return Err(malformed_at(offset + stray));
                }
                follows_hunk = false;
            }
            Item::File(file) => {
                if file.hunks().iter().any(|hunk| hunk.ignores_newline) {
                    return Err(malformed_at(offset));
                }
                follows_hunk = !file.hunks().is_empty();
                patches.push(Patch::new(*file));
            }
            Item::CommitEnd => {}
        }
        offset += length;
    }
    if follows_hunk && is_cut_off(input) {
        return Err(malformed_at(input.len()));
    }
    if patches.is_empty() && !input.is_empty() {
        return Err(Error::NoPatch);
    }
    Ok(patches)
}

/// Finds a line that looks like a part of a patch in `text`, which the reader took for none.
fn stray_line(text: &[u8], follows_hunk: bool) -> Option<usize> {
    let goes_on_like_a_hunk = match text {
        // The first starts the signature of a mail, and the second the header of another file.
        [b'-', b'-', b' ', ..] | [b'-', b'-', b'-', b' ', ..] => false,
        [b'-' | b'+' | b' ' | b'\\', ..] => true,
        _ => false,
    };
    if follows_hunk && goes_on_like_a_hunk {
        return Some(0);
    }
    let mut start = 0;
    for line in token::split(text, By::Line) {
        if line.starts_with(b"@@ ") {
            return Some(start);
        }
        start += line.len();
    }
    None
}

/// Returns whether `input` ends within a line of content, of which the rest may be missing.
fn is_cut_off(input: &[u8]) -> bool {
    let unfinished = &input[lines::start_of(input, input.len())..];
    !matches!(unfinished, [] | [b'\\', ..])
}

/// The changes to one file. It comes from [`parse`].
#[derive(Clone, Debug)]
pub struct Patch {
    /// A side that lacks the file has no name.
    names: Sides<Option<Vec<u8>>>,
    /// This is `None` for a binary file or a merge.
    hunks: Option<Vec<Hunk>>,
}

/// A stretch of a file before and after the change, with its context.
#[derive(Clone, Debug)]
pub struct Hunk {
    texts: Sides<Vec<u8>>,
    first_line: Sides<usize>,
    edits: Vec<Edit>,
}

impl Patch {
    fn new(file: FilePatch) -> Self {
        let exists = |side: Side| {
            let entry = file.entry.as_ref();
            entry.is_none_or(|entry| entry.entries[side].is_some())
        };
        let names = Sides::from_fn(|side| exists(side).then(|| file.names[side].clone()));
        let hunks = match file.content {
            Content::Hunks(hunks) if !file.is_merge => {
                let hunks = hunks.into_iter().map(|hunk| Hunk {
                    texts: hunk.texts,
                    first_line: hunk.first_line,
                    edits: hunk.edits,
                });
                Some(hunks.collect())
            }
            Content::Hunks(_) | Content::Binary(_) => None,
        };
        Self { names, hunks }
    }

    /// Returns the file's name before the change, without git's `a/`. There is none if the patch
    /// adds the file.
    ///
    /// It is whatever the patch says, so check it before it is used as a path.
    pub fn old_name(&self) -> Option<&[u8]> {
        self.names.old.as_deref()
    }

    /// Returns the file's name after the change, as [`Self::old_name`] does. There is none if the
    /// patch removes the file.
    pub fn new_name(&self) -> Option<&[u8]> {
        self.names.new.as_deref()
    }

    /// Returns the hunks in order. There are none for a binary file, a merge, or a mere rename.
    pub fn hunks(&self) -> &[Hunk] {
        self.hunks.as_deref().unwrap_or_default()
    }

    /// Returns the patch that undoes this one.
    #[must_use]
    pub fn reversed(mut self) -> Self {
        self.names = self.names.exchanged();
        self.hunks = self
            .hunks
            .map(|hunks| hunks.into_iter().map(Hunk::reversed).collect());
        self
    }

    /// Returns the `old` text with the patch applied.
    ///
    /// The old lines of each hunk, context included, must be there byte for byte. If lines have come
    /// or gone above them, the nearest place at which they are counts.
    pub fn apply(&self, old: impl AsRef<[u8]>) -> Result<Vec<u8>, Error> {
        let old = old.as_ref();
        let hunks = self.hunks.as_ref().ok_or(Error::NotText)?;
        let new = apply_hunks(old, hunks)?;
        let lacks_file = |side: Side, text: &[u8]| self.names[side].is_none() && !text.is_empty();
        if lacks_file(Side::Old, old) || lacks_file(Side::New, &new) {
            return Err(Error::NotEmpty);
        }
        Ok(new)
    }

    /// Works as [`Self::apply`], for a `str`.
    pub fn apply_text(&self, old: &str) -> Result<String, Error> {
        String::from_utf8(self.apply(old)?).map_err(|_| Error::NotUtf8)
    }
}

impl Hunk {
    /// Returns the number of the hunk's first line in the old file, from 1. A hunk without old
    /// lines goes before that line.
    pub fn old_line(&self) -> usize {
        self.first_line.old
    }

    /// Returns the number of the hunk's first line in the new file, from 1.
    pub fn new_line(&self) -> usize {
        self.first_line.new
    }

    /// Returns the hunk's old and new lines, and the edits between them. Positions count from the
    /// hunk's start.
    pub fn diff(&self) -> Diff<'_> {
        let texts = self.texts.as_ref().map(Vec::as_slice);
        Diff {
            minimal: false,
            ..Diff::new(texts, By::Line, Metric::Indel, self.edits.clone())
        }
    }

    fn reversed(self) -> Self {
        Self {
            texts: self.texts.exchanged(),
            first_line: self.first_line.exchanged(),
            edits: self.edits.into_iter().map(Edit::reversed).collect(),
        }
    }
}

/// Returns `old` with the `hunks` applied. They come in order, and cannot overlap.
fn apply_hunks(old: &[u8], hunks: &[Hunk]) -> Result<Vec<u8>, Error> {
    let starts = line_starts(old);
    let mut new = Vec::with_capacity(old.len());
    // The first `done` bytes of `old` are dealt with, and the last hunk lay `drift` lines from its
    // stated place. The next is likely to have moved as far.
    let mut done = 0;
    let mut drift = 0;
    for (index, hunk) in hunks.iter().enumerate() {
        let texts = hunk.texts.as_ref().map(Vec::as_slice);
        let lines_above = hunk.first_line.old - 1;
        let expected = lines_above.saturating_add_signed(drift);
        let is_place = |&line: &usize| {
            let start = starts.get(line);
            start.is_some_and(|&start| start >= done && fits(texts, old, start))
        };
        let line = if texts.old.is_empty() {
            // A hunk without old lines would fit anywhere, so only its number can place it.
            Some(expected).filter(is_place)
        } else {
            nearest_first(expected, starts.len()).find(is_place)
        };
        let line = line.ok_or(Error::Mismatch { hunk: index })?;
        new.extend_from_slice(&old[done..starts[line]]);
        new.extend_from_slice(texts.new);
        done = starts[line] + texts.old.len();
        drift = line as isize - lines_above as isize;
    }
    new.extend_from_slice(&old[done..]);
    Ok(new)
}

/// Returns where each line starts, and where a line that is added at the end would.
fn line_starts(text: &[u8]) -> Vec<usize> {
    let mut starts = vec![0];
    let mut end = 0;
    for line in token::split(text, By::Line).filter(|line| line.ends_with(b"\n")) {
        end += line.len();
        starts.push(end);
    }
    starts
}

/// Returns whether the old lines are at `start`. A line without a newline, on either side, must be
/// the last.
fn fits(texts: Sides<&[u8]>, old: &[u8], start: usize) -> bool {
    let rest = old[start..].strip_prefix(texts.old);
    rest.is_some_and(|rest| rest.is_empty() || !texts.any(|text| lines::lacks_newline(text)))
}

/// Lists all the numbers below `count` by their distance from `expected`. Some larger ones come
/// too.
fn nearest_first(expected: usize, count: usize) -> impl Iterator<Item = usize> {
    let expected = expected.min(count);
    let at_distance = move |distance: usize| {
        [
            Some(expected + distance),
            expected.checked_sub(distance + 1),
        ]
    };
    (0..count).flat_map(at_distance).flatten()
}

/// Why a patch cannot be read or applied.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The input is not empty, and holds no unified patch.
    NoPatch,
    /// A hunk lacks a header, is cut off, or has other lines than its counts say.
    #[non_exhaustive]
    Malformed {
        /// The line of the input at which the fault shows, from 1.
        line: usize,
    },
    /// The patch is one of a binary file or of a merge.
    NotText,
    /// The text lacks the old lines of a hunk.
    #[non_exhaustive]
    Mismatch {
        /// The hunk's place in [`Patch::hunks`], from 0.
        hunk: usize,
    },
    /// The patch adds or removes a whole file, and the text has more than the patch knows of.
    NotEmpty,
    /// The result was asked for as a `String`, and is not UTF-8.
    NotUtf8,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoPatch => f.write_str("there is no unified patch in the input"),
            Self::Malformed { line } => write!(f, "the patch is malformed at line {line}"),
            Self::NotText => f.write_str("a patch of a binary file or a merge cannot be applied"),
            Self::Mismatch { hunk } => write!(f, "hunk {} does not match the text", hunk + 1),
            Self::NotEmpty => {
                f.write_str("the patch adds or removes a whole file, but the text has other lines")
            }
            Self::NotUtf8 => f.write_str("the patched text is not UTF-8"),
        }
    }
}

impl std::error::Error for Error {}
