//! The judge: puts the report of a job together, and gives its verdict.

use std::time::SystemTime;

use bstr::ByteSlice;

use super::contents::{Contents, Finding};
use super::data::{self, DataPair};
use super::evidence::Evidence;
use super::hints;
use super::missing_fields::MissingFields;
use super::needs::{Detail, Needs, Spelling};
use super::progress::{self, Monitor};
use super::texts::TextPair;
use crate::cli::config::{Comparison, Config};
use crate::cli::failure::InputError;
use crate::cli::source::{Job, StandIn, Subject};
use crate::compare::Options;
use crate::model::{Algorithm, By, Sides};
use crate::patch::Kind;
use crate::report::{Body, File, FileReport, Note, Verdict};
use crate::structure::Syntax;
use crate::token::lines::lacks_newline;

pub(crate) struct Judge<'c> {
    config: &'c Config,
    needs: Needs,
    options: Options,
    shows_progress: bool,
    missing_fields: MissingFields,
}

impl<'c> Judge<'c> {
    pub(crate) fn new(config: &'c Config, needs: Needs) -> Self {
        Self {
            config,
            needs,
            options: config.comparison.options.clone(),
            shows_progress: config.comparison.advises,
            missing_fields: MissingFields::new(config),
        }
    }

    /// Cuts the memory ceiling into `shares`, and gives each pair one of them.
    pub(crate) fn share_memory(&mut self, shares: usize) {
        self.options.engine.memory /= shares;
    }

    /// Shows no progress bars, which would draw over each other when pairs are compared at once.
    pub(crate) fn hide_progress(&mut self) {
        self.shows_progress = false;
    }

    /// Reads the files of `job`, as far as the output needs them.
    pub(crate) fn gather<'a>(&self, job: &'a Job) -> Evidence<'a> {
        let strict = self.strict_for(job);
        let comparison = strict.as_ref().unwrap_or(&self.config.comparison);
        match &job.subject {
            Subject::Contents | Subject::StandIn(StandIn::Text) => {
                Evidence::read(job, &job.locations, comparison, self.needs)
            }
            Subject::StandIn(StandIn::Binary)
                if self.needs.shows_hex && comparison.options.by == By::Byte =>
            {
                Evidence::read(job, &job.locations, comparison, self.needs)
            }
            Subject::StandIn(stand_in) if data::syntaxes(job, comparison).is_some() => {
                let evidence = Evidence::read(job, &job.locations, comparison, self.needs);
                if self.is_not_data(&evidence) {
                    self.gather_stand_in(job, stand_in)
                } else {
                    evidence
                }
            }
            Subject::StandIn(stand_in) => self.gather_stand_in(job, stand_in),
            _ => Evidence::unread(job, self.needs),
        }
    }

    /// Whether files with the names of data will be compared as text. Only text has a stand-in, and
    /// that must be chosen before the comparison, so this parses the files an extra time.
    fn is_not_data(&self, evidence: &Evidence) -> bool {
        let (Some(&Ok(Finding::Data(syntaxes))), Some(contents)) =
            (evidence.finding(), evidence.contents())
        else {
            return evidence.not_data().is_some();
        };
        let pair = self.data_pair(evidence.job, contents, syntaxes);
        pair.data.falls_back_to_text() && pair.check().is_err()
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
        let mut own = Evidence::read(job, &job.locations, comparison, brief.needs);
        let differs = matches!(
            brief.body(&own, &mut Vec::new()),
            Ok(Body::Differ | Body::Binary(_) | Body::Encoding { .. })
        );
        match stand_in {
            _ if !differs => own,
            StandIn::Converted(locations) => {
                let mut converted = Evidence::read(job, locations, comparison, self.needs);
                converted.stands_in = true;
                converted
            }
            StandIn::Binary | StandIn::Text => {
                own.show_as_binary();
                own
            }
        }
    }

    /// Compares what has been read, and gives the report.
    pub(crate) fn decide<'a>(&'a self, evidence: &'a Evidence<'a>) -> FileReport<'a> {
        let mut notes = Vec::new();
        let body = match self.body(evidence, &mut notes) {
            Ok(Body::Same(_) | Body::Within(_)) if evidence.stands_in => Body::Differ,
            Ok(body) => body,
            Err(errors) => return self.fail(evidence, &errors),
        };
        // What was found in a file that changed meanwhile must not be printed.
        if let Err(error) = evidence.verify() {
            return self.fail(evidence, &[error]);
        }
        if let Some(cause) = evidence.not_data() {
            let hint = format!("compared as text, since it cannot be read as data: {cause}");
            notes.insert(0, Note::Hint(hint));
        }
        let mut report = self.report(evidence, body, notes);
        self.remark(evidence, &mut report);
        report
    }

    /// Gives the report of a job that ended in `errors`.
    pub(crate) fn fail<'a>(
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
        let finding = evidence.finding().cloned().transpose()?;
        let Some((finding, contents)) = finding.zip(evidence.contents()) else {
            return body_without_reading(&evidence.job.subject);
        };
        match finding {
            Finding::Identical => Ok(Body::Same(None)),
            Finding::Unequal => Ok(Body::Differ),
            Finding::Binary => Ok(Body::Binary(contents.sizes())),
            Finding::Data(syntaxes) => {
                let comparison = &self.config.comparison;
                let pair = self.data_pair(evidence.job, contents, syntaxes);
                match pair.compare() {
                    Err(cause) if pair.data.falls_back_to_text() => {
                        evidence.fall_back_to_text(cause, comparison);
                        self.body(evidence, notes)
                    }
                    compared => {
                        let missing = &self.missing_fields;
                        pair.body(compared, comparison, self.needs.detail, missing, notes)
                    }
                }
            }
            Finding::Texts => {
                notes.extend(self.missing_newlines(evidence, contents));
                self.compare_texts(evidence.job, contents, notes)
                    .map_err(|error| vec![evidence.job.error(error)])
            }
        }
    }

    fn data_pair<'a, 'j>(
        &'j self,
        job: &'j Job,
        contents: Contents<'a>,
        syntaxes: Sides<Syntax>,
    ) -> DataPair<'a, 'j> {
        let data = self.config.comparison.data.as_ref();
        DataPair {
            job,
            texts: contents.decoded(),
            syntaxes,
            data: data.expect("only its rules have a file read as data"),
        }
    }

    /// Gives a line for each named field that no file of the run had, with its verdict.
    pub(crate) fn missing_fields(judges: impl Iterator<Item = &'c Self>) -> Vec<(String, Verdict)> {
        let with_data = judges.filter_map(|judge| {
            Some((
                &judge.missing_fields,
                judge.config.comparison.data.as_deref()?,
            ))
        });
        MissingFields::complaints(&with_data.collect::<Vec<_>>())
    }

    fn compare_texts<'a>(
        &self,
        job: &Job,
        contents: Contents<'a>,
        notes: &mut Vec<Note>,
    ) -> Result<Body<'a>, crate::model::Error> {
        let strict = self.strict_for(job);
        let comparison = strict.as_ref().unwrap_or(&self.config.comparison);
        let length: usize = contents.bytes().into_iter().map(<[u8]>::len).sum();
        // Bytes are compared whatever they are, but only text has lines to show.
        let is_binary = || match job.subject {
            Subject::StandIn(StandIn::Binary) => true,
            Subject::StandIn(StandIn::Text) => false,
            _ => !comparison.takes_all_as_text && contents.has_nul(contents.compared()),
        };
        let has_no_lines = (self.needs.detail == Detail::Lines || self.needs.shows_hex)
            && comparison.options.by == By::Byte
            && is_binary();
        let mut pair = TextPair {
            contents,
            comparison,
            needs: if has_no_lines {
                Detail::Verdict.into()
            } else {
                self.needs
            },
            context: self.config.output.style.context,
            monitor: Monitor {
                options: strict
                    .as_ref()
                    .map_or(&self.options, |strict| &strict.options),
                shows_progress: self.shows_progress && length >= progress::FEWEST_BYTES,
                explanations: comparison.explains.then(Vec::new),
            },
        };
        let body = match pair.body(notes)? {
            Body::Differ if has_no_lines && self.needs.shows_hex => pair.of_binary_files(),
            Body::Differ if has_no_lines => Body::Binary(contents.sizes()),
            body => body,
        };
        notes.extend(pair.monitor.explanations.into_iter().flatten());
        Ok(body)
    }

    /// As in GNU diff, it is trouble that an ed script had to add a newline.
    fn missing_newlines(&self, evidence: &Evidence, contents: Contents) -> Vec<Note> {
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
            let contents = evidence.contents();
            let input = contents.map(|contents| &contents.files.inputs[side]);
            let encoding = contents.and_then(|contents| contents.forms()[side].encoding);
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

    /// Whether `--unpack` could be added. Under git, which gives no operands, it is refused.
    fn may_unpack(&self) -> bool {
        !self.config.walk.unpacks() && !self.config.operands.is_empty()
    }

    fn hints(&self, evidence: &Evidence, body: &Body) -> impl Iterator<Item = String> + use<> {
        let mut found = Vec::new();
        if let (Some(contents), Some(Ok(finding))) = (evidence.contents(), evidence.finding())
            && !matches!(finding, Finding::Data(_))
        {
            found.push(match body {
                Body::Encoding { cause, .. } => Some(cause.clone()),
                Body::Same(_) | Body::Within(_) => None,
                _ => (self
                    .may_unpack()
                    .then(|| hints::about_archives(contents))
                    .flatten())
                .or_else(|| hints::about_saving(contents, *finding, &self.config.comparison)),
            });
            if self.options.by == By::Line && !matches!(body, Body::Same(_) | Body::Within(0)) {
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
            if matches!(body, Body::Binary(_)) && found.iter().all(Option::is_none) {
                found.push(hints::about_hex(
                    evidence.job,
                    &self.config.comparison,
                    self.needs,
                ));
            }
        }
        if let Body::Structure(differences) = body {
            found.push(hints::about_data(differences));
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
