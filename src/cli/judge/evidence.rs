//! What has been read for one job. It owns the bytes that the job's report borrows.

use super::contents::{Contents, Finding};
use super::needs::Needs;
use crate::cli::config::Comparison;
use crate::cli::failure::{InputError, both_or_errors};
use crate::cli::input::{Input, Location};
use crate::cli::source::Job;
use crate::model::Sides;

pub(in crate::cli) struct Evidence<'a> {
    pub(super) job: &'a Job,
    /// None unless there were files to read, and both could be opened.
    pub(super) contents: Option<Contents<'a>>,
    /// None if there was nothing to read.
    pub(super) finding: Option<Result<Finding, Vec<InputError>>>,
    /// The contents only stand in for others, which are known to differ.
    pub(super) stands_in: bool,
}

impl<'a> Evidence<'a> {
    pub(super) fn unread(job: &'a Job) -> Self {
        Self {
            job,
            contents: None,
            finding: None,
            stands_in: false,
        }
    }

    /// `locations` are the job's own, or those that stand in for them.
    pub(super) fn read(
        job: &'a Job,
        locations: &'a Sides<Location>,
        comparison: &Comparison,
        needs: Needs,
    ) -> Self {
        let mut evidence = Self::unread(job);
        evidence.finding = Some(match both_or_errors(locations.as_ref().map(Input::open)) {
            Ok(inputs) => {
                let contents = evidence.contents.insert(Contents::new(inputs, job));
                contents
                    .read(job, comparison, needs)
                    .map_err(|error| vec![error])
            }
            Err(errors) => Err(errors),
        });
        evidence
    }

    /// Why the files were read as text, if their names say that they are data.
    pub(super) fn not_data(&self) -> Option<&InputError> {
        self.contents.as_ref()?.not_data.as_ref()
    }

    /// Fails if a file has changed so that what was made of it may be wrong.
    pub(in crate::cli) fn verify(&self) -> Result<(), InputError> {
        self.inputs().try_for_each(Input::verify)
    }

    /// The failure to report for a panic: a file that has changed at all is the likely cause.
    pub(in crate::cli) fn blame(&self, panic: &str) -> InputError {
        let touched = self.inputs().try_for_each(Input::verify_untouched);
        touched.err().unwrap_or_else(|| self.job.error(panic))
    }

    fn inputs(&self) -> impl Iterator<Item = &Input<'a>> {
        self.contents
            .iter()
            .flat_map(|contents| contents.inputs.as_ref())
    }
}
