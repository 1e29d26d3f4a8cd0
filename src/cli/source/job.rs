//! One pair of paths, with what its source knows of it.

use std::fmt::Display;

use bstr::ByteSlice;

use crate::cli::failure::InputError;
use crate::cli::input::Location;
use crate::model::Sides;
use crate::patch::EntryChange;
use crate::report::{Mismatch, Pairing, TreePlace};

pub(in crate::cli) struct Job {
    pub(in crate::cli) locations: Sides<Location>,
    pub(in crate::cli) pairing: Pairing,
    pub(in crate::cli) subject: Subject,
    /// This has the modes and the rename, if the source follows git.
    pub(in crate::cli) entry: Option<Box<EntryChange>>,
    /// This is None unless the job comes from `--tree`.
    pub(in crate::cli) tree: Option<TreePlace>,
}

impl Job {
    /// Makes an error that names both files.
    pub(in crate::cli) fn error(&self, cause: impl Display) -> InputError {
        let names = self
            .locations
            .as_ref()
            .map(|location| location.name().as_bstr());
        InputError::new(format_args!("{} and {}", names.old, names.new), cause)
    }
}

/// What the source found at the two paths.
pub(in crate::cli) enum Subject {
    /// The paths are files, which have to be read.
    Contents,
    /// The paths are files that are judged as usual, but shown to people in another way.
    StandIn(StandIn),
    /// The paths are one file under two names, or two links to the same place.
    Identical,
    Mismatch(Mismatch),
    /// The paths are two subdirectories that are not to be entered.
    CommonDirectories,
    /// There is an error for each side that cannot be read.
    Unreadable(Vec<InputError>),
}

/// How git's attributes have a file shown.
pub(in crate::cli) enum StandIn {
    /// The file is shown as binary, whatever it holds.
    Binary,
    /// The file is shown as text, whatever it holds.
    Text,
    /// The file is shown as the text that a command made of it.
    Converted(Box<Sides<Location>>),
}
