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
    /// The modes and the rename, if the source follows git's rules.
    pub(in crate::cli) entry: Option<Box<EntryChange>>,
    /// None unless it comes from `--tree`.
    pub(in crate::cli) tree: Option<TreePlace>,
}

impl Job {
    /// A failure of the pair as a whole.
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
    /// Files, which have to be read.
    Contents,
    /// Files that are judged as usual, but shown to people in another way.
    StandIn(StandIn),
    /// One file under two names, or two links to the same place.
    Identical,
    Mismatch(Mismatch),
    /// Two subdirectories that are not to be entered.
    CommonDirectories,
    /// With a cause for one side, or one for each.
    Unreadable(Vec<InputError>),
}

/// How git's attributes have a file shown.
pub(in crate::cli) enum StandIn {
    /// As binary, whatever it holds.
    Binary,
    /// As text, whatever it holds.
    Text,
    /// As the text that a command made of it.
    Converted(Box<Sides<Location>>),
}
