//! Patterns for paths, in the syntax of `.gitignore`.

use std::path::Path;

use anyhow::{Result, anyhow};
use bstr::ByteSlice;
use ignore::Match;
use ignore::gitignore::{Gitignore, GitignoreBuilder};

/// Whether names that differ only in case are one name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum NameCase {
    Minded,
    Folded,
}

#[derive(Clone)]
pub(super) struct PathPatterns(Gitignore);

impl PathPatterns {
    /// Gives None if there are no `patterns`. A pattern that is not well formed is refused.
    pub(super) fn of_option(patterns: &[String], case: NameCase) -> Result<Option<Self>> {
        if patterns.is_empty() {
            return Ok(None);
        }
        let mut builder = builder(case)?;
        for pattern in patterns {
            // A shell's completion puts `./` first, and on a command line `#` starts no comment.
            let line = match pattern.strip_prefix("./") {
                Some(rest) => format!("/{rest}"),
                None if pattern.starts_with('#') => format!("\\{pattern}"),
                None => pattern.clone(),
            };
            builder.add_line(None, &line)?;
        }
        build(&builder).map(Some)
    }

    /// As in git, a line that is not well formed matches nothing.
    pub(super) fn of_ignore_file(content: &[u8], case: NameCase) -> Result<Self> {
        let mut builder = builder(case)?;
        for line in content.lines().filter_map(|line| line.to_str().ok()) {
            let _ = builder.add_line(None, &with_plain_braces(line));
        }
        build(&builder)
    }

    /// Gives true if the last pattern that matches `path` names it, false if that pattern takes it back with
    /// `!`, and None if no pattern matches.
    pub(super) fn decide(&self, path: &Path, is_directory: bool) -> Option<bool> {
        match self.0.matched(path, is_directory) {
            Match::None => None,
            found => Some(found.is_ignore()),
        }
    }
}

fn builder(case: NameCase) -> Result<GitignoreBuilder> {
    let mut builder = GitignoreBuilder::new(".");
    builder
        .case_insensitive(case == NameCase::Folded)?
        .allow_unclosed_class(false);
    Ok(builder)
}

fn build(builder: &GitignoreBuilder) -> Result<PathPatterns> {
    builder
        .build()
        .map(PathPatterns)
        .map_err(|_| anyhow!("too many patterns with wildcards"))
}

/// Escapes braces. To git and to GNU diff they are ordinary characters, where our crates see alternatives.
pub(super) fn with_plain_braces(pattern: &str) -> String {
    let unescaped = pattern.replace("\\{", "{").replace("\\}", "}");
    unescaped.replace('{', "\\{").replace('}', "\\}")
}
