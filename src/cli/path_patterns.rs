//! Patterns for paths, in the syntax of `.gitignore`.

use std::path::Path;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use anyhow::{Result, anyhow, ensure};
use bstr::ByteSlice;
use globset::{Glob, GlobBuilder, GlobSet};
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

/// Git knows these classes within brackets, and globset does not.
const NAMED_CLASSES: [(&str, &str); 7] = [
    ("[:alnum:]", "0-9A-Za-z"),
    ("[:alpha:]", "A-Za-z"),
    ("[:digit:]", "0-9"),
    ("[:lower:]", "a-z"),
    ("[:space:]", " \t-\r"),
    ("[:upper:]", "A-Z"),
    ("[:xdigit:]", "0-9A-Fa-f"),
];

/// One member of a [`PatternSet`].
#[derive(Clone)]
pub(super) struct PathPattern {
    glob: Glob,
    is_for_directories: bool,
}

/// Numbered patterns. Where [`PathPatterns`] gives one answer for a path, a set tells every pattern that
/// matches, and remembers which ever did.
pub(super) struct PatternSet {
    globs: GlobSet,
    is_for_directories: Vec<bool>,
    has_matched: Vec<AtomicBool>,
}

impl PatternSet {
    /// Reads one pattern, in which a leading `!` or `#` is an ordinary character.
    pub(super) fn pattern(written: &str, case: NameCase) -> Result<PathPattern> {
        let is_for_directories = written.ends_with('/');
        let path = written.strip_suffix('/').unwrap_or(written);
        // A slash anywhere but at the end ties the pattern to the root.
        let mut glob = match path.strip_prefix("./").or(path.strip_prefix('/')) {
            Some(anchored) => anchored.to_owned(),
            None if path.contains('/') || path.is_empty() => path.to_owned(),
            None => format!("**/{path}"),
        };
        ensure!(!matches!(&*glob, "" | "**/."), "the pattern names no file");
        // `dir/**` is all that the directory holds, but not the directory itself.
        if glob.ends_with("/**") {
            glob.push_str("/*");
        }
        for (name, ranges) in NAMED_CLASSES {
            glob = glob.replace(name, ranges);
        }
        let glob = GlobBuilder::new(&with_plain_braces(&glob))
            .case_insensitive(case == NameCase::Folded)
            .literal_separator(true)
            .backslash_escape(true)
            .build()
            .map_err(|error| anyhow!("invalid pattern: {}", error.kind()))?;
        Ok(PathPattern {
            glob,
            is_for_directories,
        })
    }

    pub(super) fn new(patterns: Vec<PathPattern>) -> Result<Self> {
        let globs = GlobSet::new(patterns.iter().map(|pattern| &pattern.glob));
        Ok(Self {
            globs: globs.map_err(|_| anyhow!("too many patterns with wildcards"))?,
            is_for_directories: patterns.iter().map(|it| it.is_for_directories).collect(),
            has_matched: patterns.iter().map(|_| AtomicBool::new(false)).collect(),
        })
    }

    /// Gives the numbers of the patterns that match `path` or a directory on the way to it, in order.
    pub(super) fn matches(&self, path: &Path, is_directory: bool) -> Vec<usize> {
        let mut found = self.matches_itself(path, is_directory);
        let directories = path.ancestors().skip(1);
        for directory in directories.filter(|directory| directory.file_name().is_some()) {
            found.extend(self.matches_itself(directory, true));
        }
        found.sort_unstable();
        found.dedup();
        found
    }

    /// Gives the numbers of the patterns that match `path` itself.
    pub(super) fn matches_itself(&self, path: &Path, is_directory: bool) -> Vec<usize> {
        let mut found = self.globs.matches(path);
        found.retain(|&pattern| is_directory || !self.is_for_directories[pattern]);
        for &pattern in &found {
            self.has_matched[pattern].store(true, Relaxed);
        }
        found
    }

    pub(super) fn has_matched(&self, pattern: usize) -> bool {
        self.has_matched[pattern].load(Relaxed)
    }
}

/// Escapes braces. To git and to GNU diff they are ordinary characters, where our crates see alternatives.
pub(super) fn with_plain_braces(pattern: &str) -> String {
    let unescaped = pattern.replace("\\{", "{").replace("\\}", "}");
    unescaped.replace('{', "\\{").replace('}', "\\}")
}
