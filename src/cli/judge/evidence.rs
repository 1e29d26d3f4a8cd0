//! What has been read for one job. It owns the bytes that the job's report borrows.

use std::cell::OnceCell;

use super::contents::{Contents, Files, Finding, Question, Texts};
use super::data;
use super::needs::Needs;
use crate::cli::config::{Comparison, Data};
use crate::cli::failure::{InputError, both_or_errors};
use crate::cli::input::encoding::Form;
use crate::cli::input::{Input, Location};
use crate::cli::source::Job;
use crate::model::Sides;

pub(crate) struct Evidence<'a> {
    pub(super) job: &'a Job,
    /// What the files were read for.
    needs: Needs,
    /// This is None unless there were files to read, and both could be opened.
    files: Option<Files<'a>>,
    /// This is None if there was nothing to read.
    prepared: Option<Prepared>,
    /// Why files whose names say that they are data cannot be read so, and the texts that then take
    /// the place of `prepared`. Only the comparison parses the files, so this is set as late as that.
    fallback: OnceCell<(InputError, Prepared)>,
    /// Whether the files only stand in for others, which are known to differ.
    pub(super) stands_in: bool,
}

struct Prepared {
    finding: Result<Finding, Vec<InputError>>,
    texts: Texts,
}

impl Prepared {
    fn by(prepare: impl FnOnce(&mut Texts) -> Result<Finding, InputError>) -> Self {
        let mut texts = Texts::default();
        let finding = prepare(&mut texts).map_err(|error| vec![error]);
        Self { finding, texts }
    }
}

impl<'a> Evidence<'a> {
    pub(super) fn unread(job: &'a Job, needs: Needs) -> Self {
        Self {
            job,
            needs,
            files: None,
            prepared: None,
            fallback: OnceCell::new(),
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
        let mut evidence = Self::unread(job, needs);
        let files = match both_or_errors(locations.as_ref().map(Input::open)) {
            Ok(inputs) => evidence.files.insert(Files::new(inputs, job)),
            Err(errors) => {
                evidence.prepared = Some(Prepared {
                    finding: Err(errors),
                    texts: Texts::default(),
                });
                return evidence;
            }
        };
        let question = Question {
            job,
            comparison,
            needs,
        };
        let mut undecodable_data = None;
        evidence.prepared = Some(Prepared::by(|texts| {
            files.convert(comparison)?;
            if let Some(syntaxes) = data::syntaxes(job, comparison) {
                files.read_as_data()?;
                let finding = texts.prepare_as_data(files, question, syntaxes);
                undecodable_data = finding.clone().err();
                return finding;
            }
            match files.read_as_text(question)? {
                Some(finding) => Ok(finding),
                None => texts.prepare_as_text(files, question),
            }
        }));
        if let Some(cause) = undecodable_data
            && comparison
                .data
                .as_deref()
                .is_some_and(Data::falls_back_to_text)
        {
            evidence.fall_back_to_text(cause, comparison);
        }
        evidence
    }

    /// From now on, files that were read as data count as text. `cause` says why they are no data.
    pub(super) fn fall_back_to_text(&self, cause: InputError, comparison: &Comparison) {
        let files = self.files.as_ref().expect("the files were read as data");
        let question = Question {
            job: self.job,
            comparison,
            needs: self.needs,
        };
        let as_text = || Prepared::by(|texts| texts.prepare_as_text(files, question));
        self.fallback.get_or_init(|| (cause, as_text()));
    }

    /// Has files that are known to differ shown as binary, whatever they hold.
    pub(super) fn show_as_binary(&mut self) {
        let fallback = self.fallback.get_mut().map(|(_, as_text)| as_text);
        if let Some(prepared) = fallback.or(self.prepared.as_mut()) {
            prepared.finding = Ok(Finding::Binary);
        }
    }

    /// Gives None if there was nothing to read.
    pub(super) fn finding(&self) -> Option<&Result<Finding, Vec<InputError>>> {
        Some(&self.prepared()?.finding)
    }

    /// Gives None unless there were files to read, and both could be opened.
    pub(super) fn contents(&self) -> Option<Contents<'_>> {
        Some(Contents {
            files: self.files.as_ref()?,
            texts: &self.prepared()?.texts,
        })
    }

    /// Gives the decoded texts, if the files were read whole as text or as data.
    pub(crate) fn texts(&self) -> Option<Sides<&[u8]>> {
        let has_texts = matches!(self.finding()?, Ok(Finding::Texts | Finding::Data(_)));
        Some(self.contents().filter(|_| has_texts)?.decoded())
    }

    /// Tells how the texts were saved.
    pub(crate) fn forms(&self) -> Sides<Form> {
        self.contents()
            .map_or(Sides::both(Form::BYTES), Contents::forms)
    }

    /// Why the files count as text, if their names say that they are data.
    pub(super) fn not_data(&self) -> Option<&InputError> {
        self.fallback.get().map(|(cause, _)| cause)
    }

    /// Fails if a file has changed so that what was made of it may be wrong.
    pub(crate) fn verify(&self) -> Result<(), InputError> {
        self.inputs().try_for_each(Input::verify)
    }

    /// The failure to report for a panic: a file that has changed at all is the likely cause.
    pub(crate) fn blame(&self, panic: &str) -> InputError {
        let touched = self.inputs().try_for_each(Input::verify_untouched);
        touched.err().unwrap_or_else(|| self.job.error(panic))
    }

    fn prepared(&self) -> Option<&Prepared> {
        let fallback = self.fallback.get().map(|(_, as_text)| as_text);
        fallback.or(self.prepared.as_ref())
    }

    fn inputs(&self) -> impl Iterator<Item = &Input<'a>> {
        self.files.iter().flat_map(|files| files.inputs.as_ref())
    }
}
