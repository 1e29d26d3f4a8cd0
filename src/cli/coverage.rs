//! Says what a run did not look at, so that it never passes in silence.

use std::io::{self, IsTerminal};

use bstr::BString;

use super::config::{Config, Format};
use crate::report::{Body, FileReport};

/// What some of a run's jobs came to.
#[derive(Default)]
pub(super) struct Coverage {
    has_compared: bool,
    /// How many subdirectories were not entered, for want of `-r`.
    skipped: usize,
    first_skipped: Option<BString>,
}

impl Coverage {
    pub(super) fn of(report: &FileReport) -> Self {
        let is_skipped = matches!(report.body, Body::CommonDirectories);
        let files = report.files;
        let directory = if files.old.exists {
            files.old
        } else {
            files.new
        };
        Self {
            has_compared: !is_skipped,
            skipped: usize::from(is_skipped),
            first_skipped: is_skipped.then(|| directory.whole_path().into()),
        }
    }

    pub(super) fn add(&mut self, later: &Self) {
        self.has_compared |= later.has_compared;
        self.skipped += later.skipped;
        if self.first_skipped.is_none() {
            self.first_skipped.clone_from(&later.first_skipped);
        }
    }

    /// The lines for standard error at the end of a run.
    pub(super) fn remarks(&self, config: &Config) -> impl Iterator<Item = String> {
        let remarks = [self.about_filters(config), self.about_skipped(config)];
        remarks.into_iter().flatten()
    }

    fn about_filters(&self, config: &Config) -> Option<String> {
        // Under the name `diff`, GNU's own filters are as silent as GNU's.
        let may_speak = config.comparison.advises || config.walk.minds_paths();
        if self.has_compared || !may_speak {
            return None;
        }
        let cause = config.walk.filters.cause_of_no_files()?;
        Some(format!("nothing was compared: {cause}"))
    }

    fn about_skipped(&self, config: &Config) -> Option<String> {
        let first = self.first_skipped.as_ref()?;
        let is_said = match config.output.format {
            _ if config.output.annotations.is_some() || config.updates => false,
            Format::Lines(_) | Format::Brief => true,
            // The view has a line for each, which a person at a terminal need not read twice.
            Format::View { .. } => io::stdout().is_terminal() && io::stderr().is_terminal(),
            _ => false,
        };
        (!is_said).then(|| match self.skipped {
            1 => format!("the subdirectory {first} was not compared; -r compares it"),
            count => format!(
                "{count} subdirectories, such as {first}, were not compared; -r compares them"
            ),
        })
    }
}
