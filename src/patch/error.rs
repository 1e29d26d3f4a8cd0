//! Why a patch cannot be read or applied.

use std::fmt;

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
        /// The hunk's place in [`Patch::hunks`](super::Patch::hunks), from 0.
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
