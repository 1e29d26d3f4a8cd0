//! What git knows of a file beside its content: its mode, its object id, and where it came from.

use std::fmt;

#[cfg(feature = "cli")]
use super::object_id::HashKind;
use crate::model::Sides;

/// A file's type and permissions, which git writes as six octal digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Mode(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    File,
    Link,
    Submodule,
}

impl Mode {
    pub(crate) const FILE: Self = Self(0o100_644);
    pub(crate) const EXECUTABLE: Self = Self(0o100_755);
    pub(crate) const LINK: Self = Self(0o120_000);
    const SUBMODULE: Self = Self(0o160_000);
    const TYPE_BITS: u32 = 0o170_000;

    pub(crate) fn of_file(is_executable: bool) -> Self {
        if is_executable {
            Self::EXECUTABLE
        } else {
            Self::FILE
        }
    }

    pub(crate) fn parse(digits: &str) -> Option<Self> {
        let is_octal = digits.len() == 6 && digits.bytes().all(|byte| matches!(byte, b'0'..=b'7'));
        u32::from_str_radix(digits, 8)
            .ok()
            .filter(|_| is_octal)
            .map(Self)
    }

    pub(crate) fn kind(self) -> Kind {
        match Self(self.0 & Self::TYPE_BITS) {
            Self::LINK => Kind::Link,
            Self::SUBMODULE => Kind::Submodule,
            _ => Kind::File,
        }
    }
}

impl fmt::Display for Mode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:06o}", self.0)
    }
}

/// One side's file, as git lists it.
#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub(crate) mode: Mode,
    /// None for a file that git has not hashed.
    pub(crate) id: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Relation {
    Rename,
    Copy,
}

/// How the new path came from the old one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Origin {
    pub(crate) relation: Relation,
    /// In percent.
    pub(crate) similarity: u8,
}

/// What became of a path, whatever became of its content.
#[derive(Clone, Debug, Default)]
pub(crate) struct EntryChange {
    /// None on a side that lacks the file.
    pub(crate) entries: Sides<Option<Entry>>,
    pub(crate) origin: Option<Origin>,
    /// In percent, for a file that git takes to be written anew.
    pub(crate) dissimilarity: Option<u8>,
    #[cfg(feature = "cli")]
    pub(crate) hash: HashKind,
}

impl EntryChange {
    pub(crate) fn modes(&self) -> Sides<Option<Mode>> {
        self.entries
            .as_ref()
            .map(|entry| entry.as_ref().map(|entry| entry.mode))
    }

    /// Whether there is a change even if the contents are equal.
    pub(crate) fn counts(&self) -> bool {
        let modes = self.modes();
        modes.old != modes.new || self.origin.is_some()
    }

    /// Whether a file became a link, or the like.
    pub(crate) fn changes_kind(&self) -> bool {
        let modes = self.modes();
        modes
            .old
            .zip(modes.new)
            .is_some_and(|(old, new)| old.kind() != new.kind())
    }
}
