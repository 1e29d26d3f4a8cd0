//! Decides by their paths which files take part: `--include`, `--ignore-added files` and a rule's `--skip`.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use anyhow::{Context, Result};

use super::rules::{Rule, Rules};
use crate::cli::args::{Added, Args, Words};
use crate::cli::path_patterns::{NameCase, PatternSet};
use crate::model::Side;
use crate::report::Verdict;

/// All the paths that a selection is asked about start at the roots. Any thread may ask.
pub(crate) struct Selection {
    included: Option<Included>,
    ignores_added_files: bool,
    rules: Option<Arc<Rules>>,
}

/// The patterns of `--include`.
struct Included {
    /// A pattern that starts with `!` takes files back.
    globs: Vec<String>,
    set: PatternSet,
    /// A default from `BITDIFF_OPTIONS` need not match anything.
    is_typed: bool,
    /// The patterns do not apply to files that are named on the command line.
    has_seen_directory: AtomicBool,
    has_admitted: AtomicBool,
}

impl Selection {
    pub(super) fn resolve(
        args: &Args,
        words: &Words,
        case: NameCase,
        rules: Option<Arc<Rules>>,
    ) -> Result<Self> {
        Ok(Self {
            rules,
            included: Included::resolve(args, words, case).context("--include")?,
            ignores_added_files: args.ignore.ignore_added.contains(&Added::Files),
        })
    }

    /// Whether any answer depends on the path.
    pub(crate) fn minds_paths(&self) -> bool {
        self.included.is_some() || self.rules.is_some()
    }

    /// Whether [`Self::leaves_out`] may be true of any entry.
    pub(crate) fn may_leave_out(&self) -> bool {
        self.included.is_some() || self.rules.as_deref().is_some_and(Rules::may_skip)
    }

    /// Whether only the files that match a pattern take part, so that a directory counts only for them.
    pub(crate) fn names_files(&self) -> bool {
        self.included.is_some()
    }

    /// A walk calls this for each directory that it lists.
    pub(crate) fn record_directory(&self) {
        if let Some(included) = &self.included {
            included.has_seen_directory.store(true, Relaxed);
        }
    }

    /// Whether a walk is to pass over this entry of a directory.
    pub(crate) fn leaves_out(&self, path: &Path, is_directory: bool) -> bool {
        let is_wanted = |included: &Included| is_directory || included.admits(path);
        let is_included = self.included.as_ref().is_none_or(is_wanted);
        let Some(rules) = &self.rules else {
            return !is_included;
        };
        if !is_included {
            // The rules for this file are not mistyped, so they must not be said to match nothing.
            rules.matching(path, is_directory);
        }
        !is_included || rules.skips_entry(path, is_directory)
    }

    /// Whether it counts that only `side` has this path.
    pub(crate) fn counts_alone(&self, side: Side, path: &Path, is_directory: bool) -> bool {
        let by_rule = self.rules.as_ref().is_some_and(|rules| {
            rules.any(
                &rules.matching(path, is_directory),
                Rule::ignores_added_files,
            )
        });
        side == Side::Old || !(self.ignores_added_files || by_rule)
    }

    /// Gives a line for each pattern that the ended walk found no file for, with the verdict that it brings
    /// on the run.
    pub(crate) fn complaints(&self) -> Vec<(String, Verdict)> {
        let included = self.included.as_ref();
        included.map_or_else(Vec::new, Included::complaints)
    }
}

impl Included {
    fn resolve(args: &Args, words: &Words, case: NameCase) -> Result<Option<Self>> {
        let globs = args.directories.include.clone();
        if globs.is_empty() {
            return Ok(None);
        }
        let patterns = globs.iter().map(|glob| {
            let pattern = glob.strip_prefix('!').unwrap_or(glob);
            let is_anchored = pattern.starts_with('/') || pattern.starts_with("./");
            let start = if is_anchored { "" } else { "**/" };
            PatternSet::pattern(&format!("{start}{pattern}"), case)
        });
        Ok(Some(Self {
            set: PatternSet::new(patterns.collect::<Result<_>>()?)?,
            globs,
            is_typed: words.typed_options().any(|(id, _)| id == "include"),
            has_seen_directory: AtomicBool::new(false),
            has_admitted: AtomicBool::new(false),
        }))
    }

    /// The last pattern that matches decides. A list that starts by taking files back has taken all first.
    fn admits(&self, file: &Path) -> bool {
        let takes_back = |pattern: usize| self.globs[pattern].starts_with('!');
        let is_admitted = match self.set.matches(file, false).last() {
            Some(&pattern) => !takes_back(pattern),
            None => takes_back(0),
        };
        if is_admitted {
            self.has_admitted.store(true, Relaxed);
        }
        is_admitted
    }

    fn complaints(&self) -> Vec<(String, Verdict)> {
        if !self.is_typed || !self.has_seen_directory.load(Relaxed) {
            return Vec::new();
        }
        if !self.has_admitted.load(Relaxed) {
            let globs = self.globs.join("' --include '");
            let complaint = format!("nothing matches --include '{globs}'");
            return vec![(complaint, Verdict::Trouble)];
        }
        let unused = (0..self.globs.len()).filter(|&pattern| !self.set.has_matched(pattern));
        let warning =
            |pattern: usize| format!("--include '{}' matches no file", self.globs[pattern]);
        unused.map(|it| (warning(it), Verdict::Same)).collect()
    }
}
