//! A stretch of two versions of a file, with the line edits between them.

use crate::diff::{Diff, Skips};
use crate::model::{Edit, Sides};
#[cfg(feature = "cli")]
use crate::patch::read::Hunk;

/// Whole lines of the old and the new version of a file: all of them, or those of one hunk of a patch.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Excerpt<'a> {
    pub(crate) texts: Sides<&'a [u8]>,
    /// The first line of each text has this number in its file, counted from 1.
    pub(crate) first_line: Sides<usize>,
    /// A patch may say what its hunk lies in, for example by the first line of a function.
    pub(crate) heading: Option<&'a [u8]>,
    /// The edits are by line, and in order. Their bytes and lines count from the start of `texts`, from 0.
    pub(crate) edits: &'a [Edit],
    pub(crate) skips: Skips<'a>,
    pub(crate) scope: Scope,
}

/// Says how much of its file an excerpt holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scope {
    /// It holds the whole file. Whoever shows it picks the lines around each change, and finds
    /// their headings.
    File,
    /// It holds a hunk whose lines and heading were picked by the maker of a patch, and is shown
    /// whole.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    Hunk,
}

impl<'a> Excerpt<'a> {
    /// Returns the whole of the two files that `diff` compared.
    pub(crate) fn of_file(diff: &'a Diff) -> Self {
        Self {
            texts: diff.texts(),
            first_line: Sides::both(1),
            heading: None,
            edits: diff.edits(),
            skips: Skips(&diff.skips),
            scope: Scope::File,
        }
    }

    #[cfg(feature = "cli")]
    pub(crate) fn of_hunk(hunk: &'a Hunk) -> Self {
        Self {
            texts: hunk.texts.as_ref().map(Vec::as_slice),
            first_line: hunk.first_line,
            heading: Some(&hunk.heading[..]).filter(|heading| !heading.is_empty()),
            edits: &hunk.edits,
            skips: Skips::default(),
            scope: Scope::Hunk,
        }
    }
}
