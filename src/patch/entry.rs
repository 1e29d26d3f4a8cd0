//! Describes what git knows of a file beside its content: its mode, its object id, and where it
//! came from.

use std::fmt;

#[cfg(feature = "cli")]
use sha1::{Digest, Sha1};
#[cfg(feature = "cli")]
use sha2::Sha256;

use crate::model::Sides;

/// Holds a file's type and permissions, which git writes as six octal digits.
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

    /// Keeps all the permission `bits`, where git keeps only one.
    #[cfg(feature = "cli")]
    pub(crate) fn of_file_with(bits: u32) -> Self {
        Self(0o100_000 | bits)
    }

    #[cfg(feature = "cli")]
    pub(crate) fn of_folder_with(bits: u32) -> Self {
        Self(0o040_000 | bits)
    }

    pub(crate) fn parse(digits: &str) -> Option<Self> {
        let is_octal = digits.len() == "100644".len()
            && digits.bytes().all(|byte| matches!(byte, b'0'..=b'7'));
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

/// Describes one side's file, as git lists it.
#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub(crate) mode: Mode,
    /// A file that git has not hashed has no id.
    pub(crate) id: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Relation {
    Rename,
    Copy,
}

/// Says how the new path came from the old one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Origin {
    pub(crate) relation: Relation,
    /// The two contents are alike to this many percent.
    pub(crate) similarity: u8,
}

/// Says what became of a path, whatever became of its content.
#[derive(Clone, Debug, Default)]
pub(crate) struct EntryChange {
    /// A side that lacks the file has no entry.
    pub(crate) entries: Sides<Option<Entry>>,
    pub(crate) origin: Option<Origin>,
    /// If git takes the file to be written anew, the contents differ by this many percent.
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

    /// Returns whether there is a change even if the contents are equal.
    pub(crate) fn counts(&self) -> bool {
        let modes = self.modes();
        modes.old != modes.new || self.origin.is_some()
    }

    /// Returns whether the path changed between a file, a link and a submodule.
    pub(crate) fn changes_kind(&self) -> bool {
        let modes = self.modes();
        modes
            .old
            .zip(modes.new)
            .is_some_and(|(old, new)| old.kind() != new.kind())
    }
}

/// Names the hash function with which a repository names its objects.
#[cfg(feature = "cli")]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum HashKind {
    #[default]
    Sha1,
    Sha256,
}

#[cfg(feature = "cli")]
impl HashKind {
    /// Returns the function that gives ids of the form of `id`.
    pub(crate) fn of_id(id: &str) -> Option<Self> {
        let is_hex = id.bytes().all(|byte| byte.is_ascii_hexdigit());
        [Self::Sha1, Self::Sha256]
            .into_iter()
            .find(|kind| is_hex && kind.digits() == id.len())
    }

    /// Returns how many hex digits a whole id has.
    pub(crate) fn digits(self) -> usize {
        match self {
            Self::Sha1 => 40,
            Self::Sha256 => 64,
        }
    }

    /// Returns the id that git gives a file with this `content`.
    pub(crate) fn blob_id(self, content: &[u8]) -> String {
        self.object_id("blob", content)
    }

    pub(crate) fn empty_tree_id(self) -> String {
        self.object_id("tree", b"")
    }

    fn object_id(self, kind: &str, content: &[u8]) -> String {
        match self {
            Self::Sha1 => object_id::<Sha1>(kind, content),
            Self::Sha256 => object_id::<Sha256>(kind, content),
        }
    }
}

#[cfg(feature = "cli")]
fn object_id<D: Digest>(kind: &str, content: &[u8]) -> String {
    use std::fmt::Write;

    let mut digest = D::new();
    digest.update(format!("{kind} {}\0", content.len()));
    digest.update(content);
    let mut id = String::new();
    for byte in digest.finalize() {
        // Writing to a string cannot fail.
        let _ = write!(id, "{byte:02x}");
    }
    id
}
