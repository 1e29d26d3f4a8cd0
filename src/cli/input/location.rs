//! Where one side's bytes are.

use std::ffi::{OsStr, OsString};
use std::fmt::Display;
use std::fs::File;
use std::io;
use std::path::{self, Component, Path, PathBuf};
use std::sync::Arc;

use bstr::ByteSlice;

use super::metadata::{self, Status};
use crate::cli::failure::InputError;

/// This path leads into a directory on standard input. With the dot it is no link, even to
/// `--no-dereference`.
const STDIN_AS_DIRECTORY: &str = "/dev/stdin/.";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Access {
    Path,
    Stdin,
    /// The file is not there, and is compared as if it were empty.
    Absent,
}

#[derive(Clone)]
pub(crate) struct Location {
    pub(crate) path: PathBuf,
    pub(crate) access: Access,
    /// The name by which the user knows the file, if `path` only leads to a copy.
    pub(crate) alias: Option<OsString>,
    /// What to compare in place of the file's bytes.
    pub(crate) content: Option<Arc<Vec<u8>>>,
}

impl Location {
    pub(crate) fn operand(name: &OsStr) -> Self {
        let named = Self {
            path: name.into(),
            access: Access::Path,
            alias: None,
            content: None,
        };
        if name != "-" {
            return named;
        }
        let stdin = Self {
            access: Access::Stdin,
            ..named
        };
        if !stdin.status().is_ok_and(|status| status.is_dir()) {
            return stdin;
        }
        Self {
            path: STDIN_AS_DIRECTORY.into(),
            access: Access::Path,
            alias: Some(name.into()),
            content: None,
        }
    }

    /// The entry `name` of this directory or archive. It stays below them even if `name` is absolute.
    pub(crate) fn child(&self, name: &OsStr, access: Access) -> Self {
        let own = self.path.as_os_str().as_encoded_bytes();
        // Only the operand's own trailing slashes go; the rest stays as typed.
        let trimmed = own
            .rfind_not_byteset("/")
            .and_then(|last| own[..=last].to_path().ok());
        let mut path = PathBuf::with_capacity(own.len() + 1 + name.len());
        path.push(trimmed.unwrap_or(&self.path));
        push_name(&mut path, name);
        Self {
            path,
            access,
            alias: self.alias.as_ref().map(|own| {
                let mut alias = PathBuf::from(own);
                push_name(&mut alias, name);
                alias.into()
            }),
            content: None,
        }
    }

    pub(crate) fn name(&self) -> &[u8] {
        self.alias
            .as_deref()
            .unwrap_or(self.path.as_os_str())
            .as_encoded_bytes()
    }

    pub(crate) fn exists(&self) -> bool {
        self.access != Access::Absent
    }

    /// Whether this is a pipe, a device or standard input, which may not give the same bytes twice.
    pub(crate) fn is_stream(&self) -> bool {
        let is_stored = |file: Status| file.is_file() || file.is_dir();
        self.access == Access::Stdin || self.status().is_ok_and(|file| !is_stored(file))
    }

    pub(crate) fn error(&self, cause: impl Display) -> InputError {
        InputError::new(self.name().as_bstr(), cause)
    }

    pub(crate) fn io_error(&self, error: &io::Error) -> InputError {
        InputError::from_io(self.name().as_bstr(), error)
    }

    pub(crate) fn open(&self) -> io::Result<File> {
        if self.access == Access::Stdin {
            metadata::stdin()
        } else {
            File::open(&self.path)
        }
    }

    pub(crate) fn status(&self) -> io::Result<Status> {
        if self.access == Access::Stdin {
            Status::of_open(&metadata::stdin()?)
        } else {
            Status::of_path(&self.path)
        }
    }
}

fn push_name(directory: &mut PathBuf, name: &OsStr) {
    let is_absolute = name.as_encoded_bytes().starts_with(b"/");
    if is_absolute || (cfg!(windows) && takes_slash(directory)) {
        let text = directory.as_mut_os_string();
        text.push("/");
        text.push(name);
    } else {
        directory.push(name);
    }
}

/// Patches need `/` between names, where Windows would put `\`. It understands both, except in a
/// path that starts with `\\?\`. After a bare `C:`, either would lead to another directory.
fn takes_slash(directory: &Path) -> bool {
    let last_byte = directory.as_os_str().as_encoded_bytes().last();
    let ends_in_name =
        last_byte.is_some_and(|&byte| byte != b':' && !path::is_separator(byte.into()));
    let is_verbatim = matches!(
        directory.components().next(),
        Some(Component::Prefix(prefix)) if prefix.kind().is_verbatim()
    );
    ends_in_name && !is_verbatim
}
