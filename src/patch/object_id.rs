//! The ids by which git names contents.

use std::fmt::Write;

use sha1::{Digest, Sha1};
use sha2::Sha256;

/// The function with which a repository names its objects.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum HashKind {
    #[default]
    Sha1,
    Sha256,
}

impl HashKind {
    /// The function that gives ids like this one.
    pub(crate) fn of_id(id: &str) -> Option<Self> {
        let is_hex = id.bytes().all(|byte| byte.is_ascii_hexdigit());
        [Self::Sha1, Self::Sha256]
            .into_iter()
            .find(|kind| is_hex && kind.digits() == id.len())
    }

    pub(crate) fn digits(self) -> usize {
        match self {
            Self::Sha1 => 40,
            Self::Sha256 => 64,
        }
    }

    /// The id that git gives a file with this content.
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

fn object_id<D: Digest>(kind: &str, content: &[u8]) -> String {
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
