//! Patterns for paths, in the syntax of `.gitignore`.

use std::env;
use std::path::{Component, Path, PathBuf};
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
///
/// A pattern such as `/case*/*.log` is kept as two globs. Most such halves need no regex, the first is
/// shared by many patterns, and it has to be matched only once for all the files of a directory.
#[derive(Clone)]
pub(super) struct PathPattern {
    glob: Glob,
    /// If this is set, it must match the directory that holds the path.
    parent: Option<Glob>,
    is_for_directories: bool,
}

/// Numbered patterns. Where [`PathPatterns`] gives one answer for a path, a set tells every pattern that
/// matches, and remembers which ever did.
pub(super) struct PatternSet {
    globs: GlobSet,
    /// These are the distinct globs for the directory that holds a path.
    parents: GlobSet,
    members: Vec<Member>,
}

/// What a set knows of a pattern besides its glob.
struct Member {
    /// This is an index into [`PatternSet::parents`].
    parent: Option<usize>,
    is_for_directories: bool,
    has_matched: AtomicBool,
}

/// What a [`PatternSet`] knows of the directory that holds a path: which of its parents match.
#[derive(Default)]
pub(super) struct Parent(Vec<usize>);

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
        let build = |glob: &str| {
            GlobBuilder::new(&with_plain_braces(glob))
                .case_insensitive(case == NameCase::Folded)
                .literal_separator(true)
                .backslash_escape(true)
                .build()
                .map_err(|error| anyhow!("invalid pattern: {}", error.kind()))
        };
        // The last slash may lie in brackets or be escaped, and `**/` may stand for no directory at all.
        let is_whole = |parent: &str| {
            !(parent.is_empty() || parent.contains(['[', '\\']) || parent.ends_with("**"))
        };
        let (glob, parent) = match glob.rsplit_once('/') {
            Some((parent, name)) if is_whole(parent) => {
                (build(&format!("**/{name}"))?, Some(build(parent)?))
            }
            _ => (build(&glob)?, None),
        };
        Ok(PathPattern {
            glob,
            parent,
            is_for_directories,
        })
    }

    pub(super) fn new(patterns: Vec<PathPattern>) -> Result<Self> {
        let mut parents: Vec<&Glob> = patterns.iter().flat_map(|it| &it.parent).collect();
        parents.sort_unstable_by_key(|glob| glob.glob());
        parents.dedup();
        let index_of = |parent: &Glob| parents.partition_point(|it| it.glob() < parent.glob());
        let member = |pattern: &PathPattern| Member {
            parent: pattern.parent.as_ref().map(index_of),
            is_for_directories: pattern.is_for_directories,
            has_matched: AtomicBool::new(false),
        };
        let too_many = |_| anyhow!("too many patterns with wildcards");
        Ok(Self {
            members: patterns.iter().map(member).collect(),
            globs: GlobSet::new(patterns.iter().map(|it| &it.glob)).map_err(too_many)?,
            parents: GlobSet::new(parents).map_err(too_many)?,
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
        self.matches_in(&self.parent_of(path), path, is_directory)
    }

    pub(super) fn parent_of(&self, path: &Path) -> Parent {
        let directory = path.parent().filter(|it| !it.as_os_str().is_empty());
        Parent(directory.map_or_else(Vec::new, |it| self.parents.matches(it)))
    }

    /// Works as [`Self::matches_itself`], for a path whose `parent` is known.
    pub(super) fn matches_in(
        &self,
        parent: &Parent,
        path: &Path,
        is_directory: bool,
    ) -> Vec<usize> {
        let mut found = self.globs.matches(path);
        found.retain(|&pattern| {
            let member = &self.members[pattern];
            let is_in_place = member.parent.is_none_or(|own| parent.0.contains(&own));
            is_in_place && (is_directory || !member.is_for_directories)
        });
        for &pattern in &found {
            self.members[pattern].has_matched.store(true, Relaxed);
        }
        found
    }

    pub(super) fn has_matched(&self, pattern: usize) -> bool {
        self.members[pattern].has_matched.load(Relaxed)
    }
}

/// Gives the path by which patterns know a file that the user has named: the shortest way to it from the
/// working directory. An absolute path that leads elsewhere keeps only its last name, since a pattern such
/// as `tmp/` is not meant for the folders of the machine.
pub(super) fn from_working_directory(typed: &Path) -> PathBuf {
    let here = env::current_dir().unwrap_or_default();
    let whole = without_dots(&here.join(typed));
    if typed.is_relative() {
        let mut way_up = PathBuf::new();
        for above in here.ancestors() {
            match whole.strip_prefix(above) {
                Ok(way_down) => return way_up.join(way_down),
                Err(_) => way_up.push(Component::ParentDir),
            }
        }
    }
    let name = Path::new(whole.file_name().unwrap_or_default());
    // A shell's `$PWD` may lead through a link, which the system's working directory never does.
    let through_links = || {
        let directory = whole.parent()?.canonicalize().ok()?;
        Some(
            directory
                .strip_prefix(here.canonicalize().ok()?)
                .ok()?
                .join(name),
        )
    };
    let inside = whole.strip_prefix(&here).ok().map(PathBuf::from);
    inside.or_else(through_links).unwrap_or_else(|| name.into())
}

/// Resolves `.` and `..` by the names alone.
fn without_dots(path: &Path) -> PathBuf {
    let mut resolved = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir => _ = resolved.pop(),
            _ => resolved.push(component),
        }
    }
    resolved
}

/// Escapes braces. To git and to GNU diff they are ordinary characters, where our crates see alternatives.
pub(super) fn with_plain_braces(pattern: &str) -> String {
    let unescaped = pattern.replace("\\{", "{").replace("\\}", "}");
    unescaped.replace('{', "\\{").replace('}', "\\}")
}
