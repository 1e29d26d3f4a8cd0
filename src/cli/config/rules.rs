//! The rules of `--rules`, and which of them a path gets.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result, bail};
use bstr::ByteSlice;

use super::effect;
use crate::cli::args::{SKIP, Word, WrittenRule, read_rules};
use crate::cli::input::encoding::Decoding;
use crate::cli::input::{Location, read_patterns};
use crate::cli::path_patterns::{NameCase, Parent, PatternSet};

/// A rule set holds the numbers of the rules that apply to some path, in order.
pub(crate) type RuleSet = Vec<usize>;

pub(super) struct Rule {
    /// This is `FILE:LINE`.
    pub(super) place: Arc<str>,
    pub(super) pattern: String,
    /// These leave out `--skip`, which the parser of the command line does not know.
    pub(super) options: Vec<Word>,
    pub(super) skips: bool,
}

pub(crate) struct Rules {
    pub(super) list: Vec<Rule>,
    patterns: PatternSet,
    /// A walk asks of each entry whether it is skipped, so the few rules that skip have a set of their own.
    skipping: Vec<usize>,
    skipping_patterns: PatternSet,
}

impl Rule {
    fn of(written: WrittenRule) -> Result<Self> {
        let (skips, options): (Vec<_>, Vec<_>) =
            (written.options.into_iter()).partition(|option| option.id == SKIP);
        if let Some(option) = options.iter().find(|it| !effect::is_for_one_pair(it)) {
            bail!(option.locate(format_args!(
                "{} does not apply to a rule, which says only how one pair is compared",
                option.spelling()
            )));
        }
        Ok(Self {
            place: written.place,
            pattern: written.pattern,
            options,
            skips: !skips.is_empty(),
        })
    }

    pub(super) fn ignores_added_files(&self) -> bool {
        let names_files = |option: &Word| option.value().split_str(",").any(|it| it == b"files");
        let mut options = self.options.iter();
        options.any(|option| option.id == "ignore_added" && names_files(option))
    }
}

impl Rules {
    pub(super) fn read(files: &[OsString], case: NameCase) -> Result<Self> {
        let mut list = Vec::new();
        for file in files {
            let location = Location::operand(file);
            let bytes = read_patterns(&location)?;
            let text = Decoding::Auto.text_of(&bytes, &location)?;
            for written in read_rules(&file.to_string_lossy(), &text)? {
                list.push(Rule::of(written)?);
            }
        }
        let pattern = |rule: &Rule| {
            PatternSet::pattern(&rule.pattern, case).with_context(|| rule.place.to_string())
        };
        let patterns: Vec<_> = list.iter().map(pattern).collect::<Result<_>>()?;
        let skipping: Vec<usize> = (0..list.len()).filter(|&rule| list[rule].skips).collect();
        let skipping_patterns = skipping.iter().map(|&rule| patterns[rule].clone());
        Ok(Self {
            skipping_patterns: PatternSet::new(skipping_patterns.collect()).context("--rules")?,
            patterns: PatternSet::new(patterns).context("--rules")?,
            skipping,
            list,
        })
    }

    /// Gives the rules that match `path`, or a directory on the way to it.
    pub(super) fn matching(&self, path: &Path, is_directory: bool) -> RuleSet {
        self.patterns.matches(path, is_directory)
    }

    pub(super) fn may_skip(&self) -> bool {
        !self.skipping.is_empty()
    }

    /// Whether a rule skips this entry of a directory that is not skipped itself.
    pub(super) fn skips_entry(&self, path: &Path, is_directory: bool) -> bool {
        self.may_skip() && !(self.skipping_patterns.matches_itself(path, is_directory)).is_empty()
    }

    pub(super) fn any(&self, set: &[usize], test: impl Fn(&Rule) -> bool) -> bool {
        set.iter().any(|&rule| test(&self.list[rule]))
    }

    /// Whether the rule has matched any path that was asked about.
    pub(super) fn has_matched(&self, rule: usize) -> bool {
        let among_skipping = self.skipping.binary_search(&rule);
        self.patterns.has_matched(rule)
            || among_skipping.is_ok_and(|place| self.skipping_patterns.has_matched(place))
    }

    /// Names the rules of a `set`, for a message.
    pub(super) fn names(&self, set: &[usize]) -> String {
        let name = |&rule: &usize| {
            let Rule { place, pattern, .. } = &self.list[rule];
            format!("{place} ({pattern})")
        };
        set.iter().map(name).collect::<Vec<_>>().join(", ")
    }
}

/// Finds the rules for one file after another. Neighbours share a directory, which it matches only once.
pub(super) struct Matcher<'a> {
    rules: &'a Rules,
    directory: PathBuf,
    of_directory: RuleSet,
    parent: Parent,
}

impl<'a> Matcher<'a> {
    pub(super) fn new(rules: &'a Rules) -> Self {
        Self {
            rules,
            directory: PathBuf::new(),
            of_directory: RuleSet::new(),
            parent: Parent::default(),
        }
    }

    pub(super) fn matching(&mut self, file: &Path) -> RuleSet {
        let directory = file.parent().unwrap_or(Path::new(""));
        if directory.as_os_str() != self.directory.as_os_str() {
            self.directory = directory.into();
            self.parent = self.rules.patterns.parent_of(file);
            self.of_directory = match directory.file_name() {
                Some(_) => self.rules.matching(directory, true),
                None => RuleSet::new(),
            };
        }
        let mut set = self.rules.patterns.matches_in(&self.parent, file, false);
        set.extend(&self.of_directory);
        set.sort_unstable();
        set.dedup();
        set
    }
}
