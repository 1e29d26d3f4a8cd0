//! Which paths a walk leaves out: by `--exclude-path`, and by the tree's own ignore files.

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::cli::config::Rules;
use crate::cli::failure::InputError;
use crate::cli::input::encoding::Decoding;
use crate::cli::input::{Location, read_patterns};
use crate::cli::path_patterns::PathPatterns;

pub(super) const GIT_FOLDER: &str = ".git";

/// A directory's place in its tree, and the ignore files that hold there.
#[derive(Clone, Default)]
pub(super) struct Scope {
    /// The path starts at the root. It is kept only if a pattern may need it.
    path: PathBuf,
    innermost: Option<Arc<IgnoreFile>>,
}

struct IgnoreFile {
    /// The patterns start from this directory, whose path starts at the root.
    base: PathBuf,
    patterns: PathPatterns,
    outer: Option<Arc<IgnoreFile>>,
}

impl Scope {
    /// Gives the scope of a subdirectory, before its own ignore file is read.
    pub(super) fn child(&self, name: &OsStr, rules: &Rules) -> Self {
        if !rules.minds_paths() {
            return Self::default();
        }
        Self {
            path: self.path.join(name),
            innermost: self.innermost.clone(),
        }
    }

    /// Adds the ignore files of `directory`, which this is the scope of.
    pub(super) fn read_ignore_files(
        &mut self,
        directory: &Path,
        rules: &Rules,
    ) -> Result<(), InputError> {
        if !rules.reads_ignore_files {
            return Ok(());
        }
        // A submodule or a nested repository takes no patterns from the one around it.
        if self.innermost.is_some() && directory.join(GIT_FOLDER).exists() {
            self.innermost = None;
        }
        // The second file overrides the first.
        for name in [".git/info/exclude", ".gitignore"] {
            let path = directory.join(name);
            // Git follows no link to an ignore file, and a pipe might never end.
            if !fs::symlink_metadata(&path).is_ok_and(|file| file.is_file()) {
                continue;
            }
            let location = Location::operand(path.as_os_str());
            let bytes = read_patterns(&location)?;
            let text = Decoding::Auto.text_of(&bytes, &location)?;
            let patterns = PathPatterns::of_ignore_file(&text, rules.name_case);
            self.innermost = Some(Arc::new(IgnoreFile {
                base: self.path.clone(),
                patterns: patterns.map_err(|cause| location.error(cause))?,
                outer: self.innermost.take(),
            }));
        }
        Ok(())
    }

    /// Whether the entry `name` of this directory is left out. As in git, the options are asked first, and
    /// then the ignore files from the innermost out. The first that has a matching pattern decides.
    pub(super) fn leaves_out(&self, name: &OsStr, is_directory: bool, rules: &Rules) -> bool {
        if !rules.minds_paths() {
            return false;
        } else if rules.reads_ignore_files && name == GIT_FOLDER {
            return true;
        }
        let path = self.path.join(name);
        let by_option = rules
            .excluded_paths
            .as_ref()
            .and_then(|patterns| patterns.decide(&path, is_directory));
        let mut files =
            std::iter::successors(self.innermost.as_deref(), |file| file.outer.as_deref());
        let by_file = || {
            files.find_map(|file| {
                file.patterns
                    .decide(path.strip_prefix(&file.base).ok()?, is_directory)
            })
        };
        by_option.or_else(by_file).unwrap_or(false)
    }
}
