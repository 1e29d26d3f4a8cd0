//! The judge: puts the report of a job together, and gives its verdict.

use std::time::SystemTime;

use bstr::ByteSlice;

use super::contents::{Contents, Finding};
use super::data::{self, DataPair, MissingFields};
use super::engine::Engine;
use super::evidence::Evidence;
use super::needs::{Detail, Needs, Spelling};
use super::texts::Trial;
use super::{hints, progress};
use crate::cli::config::{Comparison, Config};
use crate::cli::failure::InputError;
use crate::cli::source::{Job, StandIn, Subject};
use crate::compare::Options;
use crate::diff::Cost;
use crate::model::{Algorithm, By, Sides};
use crate::patch::Kind;
use crate::report::{Body, File, FileReport, Note, Verdict};
use crate::structure::Syntax;
use crate::token::lines::lacks_newline;

pub(in crate::cli) struct Judge<'c> {
    config: &'c Config,
    needs: Needs,
    options: Options,
    shows_progress: bool,
    missing_fields: MissingFields,
}

impl<'c> Judge<'c> {
    pub(in crate::cli) fn new(config: &'c Config, needs: Needs) -> Self {
        Self {
            config,
            needs,
            options: config.comparison.options.clone(),
            shows_progress: config.comparison.advises,
            missing_fields: MissingFields::new(config),
        }
    }

    /// Gives each pair only one of so many `shares` of the memory ceiling.
    pub(in crate::cli) fn share_memory(&mut self, shares: usize) {
        self.options.engine.memory /= shares;
    }

    /// For when pairs are compared at once, and their bars would draw over each other.
    pub(in crate::cli) fn hide_progress(&mut self) {
        self.shows_progress = false;
    }

    pub(in crate::cli) fn gather<'a>(&self, job: &'a Job) -> Evidence<'a> {
        let strict = self.strict_for(job);
        let comparison = strict.as_ref().unwrap_or(&self.config.comparison);
        match &job.subject {
            Subject::Contents | Subject::StandIn(StandIn::Text) => {
                Evidence::read(job, &job.locations, comparison, self.needs)
            }
            Subject::StandIn(stand_in) if data::syntaxes(job, comparison).is_some() => {
                let evidence = Evidence::read(job, &job.locations, comparison, self.needs);
                match evidence.not_data() {
                    Some(_) => self.gather_stand_in(job, stand_in),
                    None => evidence,
                }
            }
            Subject::StandIn(stand_in) => self.gather_stand_in(job, stand_in),
            _ => Evidence::unread(job),
        }
    }

    /// A link's target is a path and no text, so none of the options may excuse a change to it.
    fn strict_for(&self, job: &Job) -> Option<Comparison> {
        let modes = job.entry.as_ref()?.modes();
        let has_no_file = modes.any(|mode| mode.is_some_and(|mode| mode.kind() != Kind::File));
        has_no_file.then(|| self.config.comparison.strict())
    }

    /// The contents give the verdict, and what stands in for them is shown only if they differ.
    fn gather_stand_in<'a>(&self, job: &'a Job, stand_in: &'a StandIn) -> Evidence<'a> {
        let comparison = &self.config.comparison;
        let brief = Self::new(self.config, Detail::Verdict.into());
        let own = Evidence::read(job, &job.locations, comparison, brief.needs);
        let differs = matches!(
            brief.body(&own, &mut Vec::new()),
            Ok(Body::Differ | Body::Binary(_) | Body::Encoding { .. })
        );
        match stand_in {
            _ if !differs => own,
            StandIn::Converted(locations) => Evidence {
                stands_in: true,
                ..Evidence::read(job, locations, comparison, self.needs)
            },
            StandIn::Binary | StandIn::Text => Evidence {
                finding: Some(Ok(Finding::Binary)),
                ..own
            },
        }
    }

    pub(in crate::cli) fn decide<'a>(&'a self, evidence: &'a Evidence<'a>) -> FileReport<'a> {
        let mut notes = Vec::new();
        if let Some(cause) = evidence.not_data() {
            notes.push(Note::Hint(format!(
                "compared as text, since it cannot be read as data: {cause}"
            )));
        }
        let body = match self.body(evidence, &mut notes) {
            Ok(Body::Same(_) | Body::Within(_)) if evidence.stands_in => Body::Differ,
            Ok(body) => body,
            Err(errors) => return self.fail(evidence, &errors),
        };
        // What was found in a file that changed meanwhile must not be printed.
        if let Err(error) = evidence.verify() {
            return self.fail(evidence, &[error]);
        }
        let mut report = self.report(evidence, body, notes);
        self.remark(evidence, &mut report);
        report
    }

    pub(in crate::cli) fn fail<'a>(
        &'a self,
        evidence: &'a Evidence<'a>,
        errors: &[InputError],
    ) -> FileReport<'a> {
        let notes = errors.iter().map(|error| Note::Trouble(error.to_string()));
        self.report(evidence, Body::Failed, notes.collect())
    }

    fn body<'a>(
        &self,
        evidence: &'a Evidence<'a>,
        notes: &mut Vec<Note>,
    ) -> Result<Body<'a>, Vec<InputError>> {
        let finding = evidence.finding.clone().transpose()?;
        let Some((finding, contents)) = finding.zip(evidence.contents.as_ref()) else {
            return body_without_reading(&evidence.job.subject);
        };
        match finding {
            Finding::Identical => Ok(Body::Same(None)),
            Finding::Unequal => Ok(Body::Differ),
            Finding::Binary => Ok(Body::Binary(contents.sizes())),
            Finding::Data(syntaxes) => {
                self.try_data(evidence.job, contents.decoded(), syntaxes, notes)
            }
            Finding::Texts => {
                notes.extend(self.missing_newlines(evidence, contents));
                self.try_texts(evidence.job, contents, notes)
                    .map_err(|error| vec![evidence.job.error(error)])
            }
        }
    }

    fn try_data<'a>(
        &self,
        job: &Job,
        texts: Sides<&'a [u8]>,
        syntaxes: Sides<Syntax>,
        notes: &mut Vec<Note>,
    ) -> Result<Body<'a>, Vec<InputError>> {
        let comparison = &self.config.comparison;
        let pair = DataPair {
            job,
            texts,
            syntaxes,
            data: comparison
                .data
                .as_ref()
                .expect("only its rules have a file read as data"),
        };
        pair.body(comparison, self.needs.detail, &self.missing_fields, notes)
    }

    /// At the end of a run: a line for each named field that no file had, and its verdict.
    pub(in crate::cli) fn missing_fields(&self) -> Vec<(String, Verdict)> {
        let data = self.config.comparison.data.as_ref();
        data.map_or_else(Vec::new, |data| self.missing_fields.complaints(data))
    }

    fn try_texts<'a>(
        &self,
        job: &Job,
        contents: &'a Contents<'a>,
        notes: &mut Vec<Note>,
    ) -> Result<Body<'a>, crate::model::Error> {
        let strict = self.strict_for(job);
        let comparison = strict.as_ref().unwrap_or(&self.config.comparison);
        let length: usize = contents.bytes().into_iter().map(<[u8]>::len).sum();
        // Bytes are compared whatever they are, but only text has lines to show.
        let has_no_lines = self.needs.detail == Detail::Lines
            && self.options.by == By::Byte
            && !comparison.takes_all_as_text
            && contents.has_nul(contents.compared());
        let mut trial = Trial {
            contents,
            comparison,
            needs: if has_no_lines {
                Detail::Verdict.into()
            } else {
                self.needs
            },
            context: self.config.output.style.context,
            engine: Engine {
                options: strict
                    .as_ref()
                    .map_or(&self.options, |strict| &strict.options),
                shows_progress: self.shows_progress && length >= progress::FEWEST_BYTES,
                explanations: comparison.explains.then(Vec::new),
            },
        };
        let body = trial.body()?;
        notes.extend(trial.engine.explanations.into_iter().flatten());
        Ok(match body {
            Body::Differ if has_no_lines => Body::Binary(contents.sizes()),
            body => body,
        })
    }

    /// As in GNU diff, it is trouble that an ed script had to add a newline.
    fn missing_newlines(&self, evidence: &Evidence, contents: &Contents) -> Vec<Note> {
        if self.needs.spelling != Spelling::Terminated {
            return Vec::new();
        }
        let texts = self.files(evidence).zip(contents.decoded()).into_iter();
        let lacking = texts.filter(|(_, text)| lacks_newline(text));
        let cause = |file: File| format!("{}: No newline at end of file", file.name().as_bstr());
        lacking
            .map(|(file, _)| Note::Trouble(cause(file)))
            .collect()
    }

    fn report<'a>(
        &'a self,
        evidence: &'a Evidence<'a>,
        body: Body<'a>,
        notes: Vec<Note>,
    ) -> FileReport<'a> {
        let entry = evidence.job.entry.as_deref();
        let has_trouble = notes.iter().any(|note| matches!(note, Note::Trouble(_)));
        let is_same = matches!(
            body,
            Body::Same(_) | Body::Within(_) | Body::CommonDirectories
        );
        let verdict = if has_trouble {
            Verdict::Trouble
        } else if is_same && !entry.is_some_and(|entry| entry.counts()) {
            Verdict::Same
        } else {
            Verdict::Different
        };
        let syntaxes = data::syntaxes(evidence.job, &self.config.comparison)
            .filter(|_| evidence.not_data().is_none());
        if syntaxes.is_some() {
            self.missing_fields.note_data();
        }
        FileReport {
            files: self.files(evidence),
            pairing: evidence.job.pairing,
            syntax: syntaxes.map(|syntaxes| syntaxes.new),
            entry,
            tree: evidence.job.tree.as_ref(),
            body,
            notes,
            verdict,
        }
    }

    fn files<'a>(&'a self, evidence: &'a Evidence<'a>) -> Sides<File<'a>> {
        Sides::from_fn(|side| {
            let location = &evidence.job.locations[side];
            let contents = evidence.contents.as_ref();
            let input = contents.map(|contents| &contents.inputs[side]);
            let encoding = contents.and_then(|contents| contents.forms[side].encoding);
            let root_length = evidence
                .job
                .tree
                .as_ref()
                .map_or(0, |tree| tree.root_lengths[side]);
            let (root, path) = location.name().split_at(root_length);
            File {
                root,
                path,
                is_converted: input.is_some_and(|input| input.is_converted()),
                label: self.config.output.labels[side].as_deref(),
                exists: location.exists(),
                modified: input.map_or(SystemTime::UNIX_EPOCH, |input| input.modified()),
                encoding: encoding.map(|encoding| encoding.name()),
                bytes: input.map_or(&[], |input| input.bytes()),
            }
        })
    }

    /// Adds what the user should know beside the changes.
    fn remark(&self, evidence: &Evidence, report: &mut FileReport) {
        let mut notes = Vec::new();
        if self.config.comparison.advises {
            if let Some(diff) = report.changes().map(|changes| changes.diff()) {
                let hit_the_budget =
                    !diff.minimal && self.options.engine.algorithm == Algorithm::Minimal;
                notes.extend(hit_the_budget.then_some(Note::NotShortest));
                notes.extend(diff.deviation.map(Note::Deviation));
            }
            notes.extend(self.hints(evidence, &report.body).map(Note::Hint));
        }
        if let Body::Text(text) = &report.body {
            notes.extend(
                text.omitted
                    .map(|omitted| Note::Omitted(omitted, text.shown.diff().by)),
            );
        }
        if let Body::Structure(differences) = &report.body
            && !differences.omitted().is_empty()
        {
            notes.push(Note::OmittedChanges(differences.omitted().len()));
        }
        report.notes.append(&mut notes);
    }

    fn hints(&self, evidence: &Evidence, body: &Body) -> impl Iterator<Item = String> + use<> {
        let mut found = Vec::new();
        if let (Some(contents), Some(Ok(finding))) = (&evidence.contents, &evidence.finding)
            && !matches!(finding, Finding::Data(_))
        {
            found.push(match body {
                Body::Encoding { cause, .. } => Some(cause.clone()),
                Body::Same(_) | Body::Within(_) => None,
                _ => hints::about(contents, *finding, &self.config.comparison),
            });
            if self.options.by == By::Line
                && !matches!(body, Body::Same(_) | Body::Within(Cost::NOTHING))
            {
                found.push(hints::about_cr_alone(contents));
            }
            if *finding == Finding::Texts {
                found.push(hints::about_decimal_comma(
                    contents.compared(),
                    &self.options.ignore,
                ));
            }
            if self.needs.is_patch && matches!(body, Body::Text(_)) {
                found.push(hints::about_patch(contents));
            }
        }
        if let Body::Structure(differences) = body {
            found.push(data::hint(differences));
        }
        found.into_iter().flatten()
    }
}

fn body_without_reading(subject: &Subject) -> Result<Body<'_>, Vec<InputError>> {
    match subject {
        Subject::Identical => Ok(Body::Same(None)),
        Subject::Mismatch(mismatch) => Ok(Body::Mismatch(mismatch)),
        Subject::CommonDirectories => Ok(Body::CommonDirectories),
        Subject::Unreadable(errors) => Err(errors.clone()),
        // Contents are always read, and in doubt they differ.
        Subject::Contents | Subject::StandIn(_) => Ok(Body::Differ),
    }
}
