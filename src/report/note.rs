//! What there is to say of a pair beside its changes.

use std::fmt;

use crate::diff::{Deviation, Omitted};
use crate::model::By;

/// As a rule a note goes to standard error, since a patch must not hold it.
pub(crate) enum Note {
    /// Why the run must end in exit 2. It names the file.
    Trouble(String),
    /// Names the option that would hide a difference.
    Hint(String),
    /// The work budget ran out.
    NotShortest,
    Deviation(Deviation),
    /// With the token that its distance counts.
    Omitted(Omitted, By),
    /// So many changes of data are left out.
    OmittedChanges(usize),
    /// How the engine went about it.
    Explanation(String),
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Trouble(text) | Self::Hint(text) | Self::Explanation(text) => f.write_str(text),
            Self::NotShortest => f.write_str(
                "this diff is correct but may not be the shortest; --minimal finds the shortest, which takes longer",
            ),
            Self::Deviation(Deviation { size, line }) => {
                write!(f, "the largest deviation is {size:.3e}, on line {line}")
            }
            Self::OmittedChanges(count) => write!(f, "--max-hunks left out {count} more change(s)"),
            Self::Omitted(
                Omitted {
                    hunks, distance, ..
                },
                by,
            ) => write!(
                f,
                "--max-hunks left out {hunks} more hunk(s), with {distance} changed {by}(s)"
            ),
        }
    }
}
