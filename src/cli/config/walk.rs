//! The settings for walking directories.

use std::ffi::OsString;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use anyhow::{Context, Result, anyhow};
use bstr::ByteSlice;
use globset::{Glob, GlobBuilder, GlobSet};

use super::format::{Format, LineFormat};
use super::rules::{Rule, Rules};
use super::selection::Selection;
use crate::cli::args::{Added, Args, Words, only_value};
use crate::cli::input::{Location, read_patterns};
use crate::cli::path_patterns::{NameCase, PathPatterns, with_plain_braces};
use crate::model::{Side, Sides};

/// Two files must be this alike, in percent, to count as a rename. It is git's default.
const USUAL_SIMILARITY: u8 = 50;

/// The settings of `--tree`.
#[derive(Clone, Copy)]
pub(crate) struct TreeOptions {
    /// This is in percent, and None if renames are not sought.
    pub(crate) least_similarity: Option<u8>,
    unpacks: bool,
    minds_permissions: bool,
}

/// The options that leave entries out of a walk, and whether they have done so.
pub(crate) struct Filters {
    names: Vec<&'static str>,
    have_left_out: AtomicBool,
}

impl Filters {
    fn of(args: &Args, rules: Option<&Rules>) -> Self {
        let directories = &args.directories;
        let any_rule = |test: fn(&Rule) -> bool| rules.is_some_and(|it| it.list.iter().any(test));
        let ignores_added_files =
            args.ignore.ignore_added.contains(&Added::Files) || any_rule(Rule::ignores_added_files);
        let options = [
            (!directories.exclude.is_empty(), "-x"),
            (!directories.exclude_from.is_empty(), "-X"),
            (!directories.starting_file.is_empty(), "-S"),
            (!directories.exclude_path.is_empty(), "--exclude-path"),
            (directories.gitignore, "--gitignore"),
            (!directories.include.is_empty(), "--include"),
            (ignores_added_files, "--ignore-added files"),
            (any_rule(|rule| rule.skips), "a rule's --skip"),
        ];
        let given = options.into_iter().filter(|&(is_given, _)| is_given);
        Self {
            names: given.map(|(_, name)| name).collect(),
            have_left_out: AtomicBool::new(false),
        }
    }

    /// A walk calls this for each entry that it leaves out, on any thread.
    pub(crate) fn record_use(&self) {
        self.have_left_out.store(true, Relaxed);
    }

    /// Says why a walk that has ended found no file. It gives None if there was no file to find.
    pub(crate) fn cause_of_no_files(&self) -> Option<String> {
        let cause = || format!("every file was left out by {}", self.names.join(" or "));
        self.have_left_out.load(Relaxed).then(cause)
    }
}

pub(crate) struct WalkOptions {
    pub(crate) recursive: bool,
    /// This is None unless the operands are compared as git would compare them.
    pub(crate) tree: Option<TreeOptions>,
    /// For each side, whether a file that it lacks counts as empty.
    pub(crate) absent_is_empty: Sides<bool>,
    pub(crate) keeps_links: bool,
    pub(crate) name_case: NameCase,
    pub(crate) excluded: Option<GlobSet>,
    pub(crate) excluded_paths: Option<PathPatterns>,
    pub(crate) reads_ignore_files: bool,
    pub(crate) selection: Selection,
    pub(crate) filters: Filters,
    /// This tells the user of a pattern that cannot match.
    pub(crate) warning: Option<String>,
    pub(crate) starting_file: Option<OsString>,
    /// Even a file that is compared with itself must be read, because the format prints it, or because it may
    /// fail to convert or parse.
    pub(crate) visits_identical: bool,
    /// The format has no way to tell one file from the next.
    pub(crate) refuses_directories: bool,
}

impl WalkOptions {
    pub(super) fn resolve(
        args: &Args,
        words: &Words,
        format: &Format,
        rules: Option<Arc<Rules>>,
    ) -> Result<Self> {
        let directories = &args.directories;
        let old_may_be_absent = directories.new_file || directories.unidirectional_new_file;
        let name_case = name_case(args);
        let converts = args.content.decompress || !args.content.pre.commands.is_empty();
        let parses = args.data.structure.is_some() || args.data.json_patch;
        let excluded = excluded(args, words)?;
        let refuses_directories = matches!(
            format,
            Format::Lines(LineFormat::Merged(_)) | Format::JsonPatch
        );
        Ok(Self {
            recursive: directories.recursive,
            tree: tree_options(args),
            absent_is_empty: Sides::new(old_may_be_absent, directories.new_file),
            keeps_links: directories.no_dereference,
            name_case,
            warning: excluded.iter().find_map(about_slash),
            excluded: glob_set(excluded)?,
            excluded_paths: PathPatterns::of_option(&directories.exclude_path, name_case)
                .context("--exclude-path")?,
            reads_ignore_files: directories.gitignore,
            filters: Filters::of(args, rules.as_deref()),
            selection: Selection::resolve(args, words, name_case, rules.clone())?,
            starting_file: only_value("-S", &directories.starting_file)?.cloned(),
            visits_identical: converts
                || parses
                || rules.is_some()
                || matches!(format, Format::Lines(lines) if lines.prints_equal_files()),
            refuses_directories,
        })
    }

    pub(crate) fn unpacks(&self) -> bool {
        self.tree.is_some_and(|tree| tree.unpacks)
    }

    pub(crate) fn minds_permissions(&self) -> bool {
        self.tree.is_some_and(|tree| tree.minds_permissions)
    }

    /// Whether an entry may be left out for where it lies, and not just for its name.
    pub(crate) fn minds_paths(&self) -> bool {
        self.reads_ignore_files || self.excluded_paths.is_some() || self.selection.minds_paths()
    }

    /// Whether it counts that only `side` has this path, which starts at the root.
    pub(crate) fn counts_alone(&self, side: Side, path: &Path, is_directory: bool) -> bool {
        let counts = self.selection.counts_alone(side, path, is_directory);
        if !counts {
            self.filters.record_use();
        }
        counts
    }
}

pub(super) fn name_case(args: &Args) -> NameCase {
    if args.directories.ignore_file_name_case {
        NameCase::Folded
    } else {
        NameCase::Minded
    }
}

fn tree_options(args: &Args) -> Option<TreeOptions> {
    let directories = &args.directories;
    let least = directories.find_renames.unwrap_or(USUAL_SIMILARITY);
    directories.tree.then_some(TreeOptions {
        least_similarity: (!directories.no_renames).then_some(least),
        unpacks: directories.unpack,
        minds_permissions: directories.permissions,
    })
}

/// Warns of a pattern with a slash, which no name has. A slash in a class such as `[^/]` is harmless.
fn about_slash(glob: &Glob) -> Option<String> {
    let pattern = glob.glob();
    let mut outside_classes = pattern.split('[').map(|part| part.rsplit(']').next());
    outside_classes.any(|part| part.is_some_and(|part| part.contains('/'))).then(|| {
        format!("'{pattern}' cannot match, since -x and -X match file names, not paths; use --exclude-path")
    })
}

/// Gives the patterns of `-x` and `-X`. Whether one minds case depends on the options that came before it.
fn excluded(args: &Args, words: &Words) -> Result<Vec<Glob>> {
    let mut patterns = args.directories.exclude.iter();
    let mut lists = args.directories.exclude_from.iter();
    let mut globs = Vec::new();
    let mut case = NameCase::Minded;
    for id in words.ids() {
        match id {
            "exclude" => {
                let Some(pattern) = patterns.next() else {
                    continue;
                };
                globs.push(glob(pattern.as_encoded_bytes(), case)?);
            }
            "exclude_from" => {
                let Some(path) = lists.next() else { continue };
                let list = read_patterns(&Location::operand(path))?;
                for line in list
                    .lines()
                    .map(<[u8]>::trim_ascii_end)
                    .filter(|line| !line.is_empty())
                {
                    globs.push(glob(line, case)?);
                }
            }
            "ignore_file_name_case" => case = NameCase::Folded,
            "no_ignore_file_name_case" => case = NameCase::Minded,
            _ => {}
        }
    }
    Ok(globs)
}

fn glob_set(globs: Vec<Glob>) -> Result<Option<GlobSet>> {
    if globs.is_empty() {
        return Ok(None);
    }
    let set = GlobSet::new(globs);
    set.map(Some)
        .map_err(|_| anyhow!("-x and -X: too many patterns with wildcards"))
}

/// A pattern that is not well formed stands for itself, as in a shell.
fn glob(pattern: &[u8], case: NameCase) -> Result<Glob> {
    let build = |glob: &str| {
        GlobBuilder::new(glob)
            .case_insensitive(case == NameCase::Folded)
            .backslash_escape(true)
            .build()
    };
    let pattern = pattern.to_str_lossy();
    Ok(build(&as_glob(&pattern)).or_else(|_| build(&globset::escape(&pattern)))?)
}

/// In a shell pattern `**/` needs a slash to match.
fn as_glob(pattern: &str) -> String {
    with_plain_braces(&pattern.replace("**/", "*/"))
}
