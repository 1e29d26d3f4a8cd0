//! Works out what one file of OLD must hold for its pair to pass.
//!
//! The candidates are tried from the least change to the most, and each is judged against NEW with
//! the pair's own settings. The first that passes is taken:
//!
//! 1. OLD itself, if only its name or its mode is wrong.
//! 2. OLD with the changes spliced in, first with OLD's line ends and then with NEW's. A document's values are
//!    first spelt as in NEW, and then as JSON. Lost lines give way to their [successors] before they are just deleted.
//! 3. NEW's text, saved as OLD is, in the same two ways.
//! 4. NEW's content as it is, compressed as OLD is.

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use bstr::ByteSlice;

use super::splice::{LineEnd, Splice, Wording};
use super::successors;
use crate::cli::config::Config;
use crate::cli::failure::InputError;
use crate::cli::input::compression::{self, MAGIC_BYTES};
use crate::cli::input::{Compression, Input, Location, Use};
use crate::cli::judge::{self, Detail, Evidence, Judge, Needs, Spelling};
use crate::cli::source::{Job, Subject};
use crate::model::Sides;
use crate::patch::Kind;
use crate::report::{Body, FileReport, Verdict};
use crate::token::{lines, wildcards};

/// A note names at most this many of the wildcards that a file has lost.
const MOST_NAMED_WILDCARDS: usize = 20;

pub(super) enum Content {
    Bytes(Arc<Vec<u8>>),
    /// The content is that of this file, which need not be held in memory.
    CopyOf(Location),
}

pub(super) struct Revision {
    pub(super) content: Content,
    /// This tells the user what the file has lost.
    pub(super) note: Option<String>,
}

impl From<Content> for Revision {
    fn from(content: Content) -> Self {
        Self {
            content,
            note: None,
        }
    }
}

/// Gives the content with which a file at `path` passes against the new side of `job`.
pub(super) fn revise(job: &Job, path: &Path, config: &Config) -> Result<Revision, InputError> {
    let config = job.settings(config);
    let mut draft = Draft {
        job,
        target: Location::operand(path.as_os_str()),
        config,
        compression: None,
    };
    let revision = if has_old_file(job) {
        draft.compression = draft.compression_to_keep()?;
        let needs = Needs {
            spelling: Spelling::Decoded,
            ..Detail::Lines.into()
        };
        let judge = quiet_judge(config, needs);
        let evidence = judge.gather(job);
        let revision = draft.revise(&evidence, &judge.decide(&evidence))?;
        evidence.verify()?;
        revision
    } else {
        draft.copy()?.map(Revision::from)
    };
    let cause = "even a copy of the new file would not pass here, so --update cannot mend it";
    revision.ok_or_else(|| draft.target.error(cause))
}

pub(super) fn passes(job: &Job, config: &Config) -> bool {
    let config = job.settings(config);
    let judge = quiet_judge(config, Detail::Verdict.into());
    let evidence = judge.gather(job);
    let report = judge.decide(&evidence);
    // YAML that is copied into a file of JSON would pass, but only because it is then compared as text.
    let syntaxes = judge::syntaxes(job, &config.comparison);
    let needs_data = syntaxes.is_some_and(|syntaxes| syntaxes.old != syntaxes.new);
    report.verdict == Verdict::Same && (report.syntax.is_some() || !needs_data)
}

fn quiet_judge(config: &Config, needs: Needs) -> Judge<'_> {
    let mut judge = Judge::new(config, needs);
    judge.hide_progress();
    judge
}

fn has_old_file(job: &Job) -> bool {
    let old_mode = job.entry.as_ref().and_then(|entry| entry.modes().old);
    matches!(job.subject, Subject::Contents)
        && job.locations.old.exists()
        && old_mode.is_none_or(|mode| mode.kind() == Kind::File)
}

/// The search for one file's content.
struct Draft<'a> {
    job: &'a Job,
    /// The file will be here, and its name decides how it is read.
    target: Location,
    /// These are the job's own settings.
    config: &'a Config,
    /// The file is to be compressed in this way.
    compression: Option<Compression>,
}

impl Draft<'_> {
    fn revise(
        &self,
        evidence: &Evidence,
        report: &FileReport,
    ) -> Result<Option<Revision>, InputError> {
        let old = &self.job.locations.old;
        let is_converted = self.config.comparison.conversion.converts(&self.target);
        let splices = match &report.body {
            Body::Same(_) | Body::Within(_) => {
                let is_saved_rightly = self.compression == self.compression_of(old)?;
                let own = Content::CopyOf(old.clone());
                if is_saved_rightly && (is_converted || self.passes(&own)) {
                    return Ok(Some(own.into()));
                }
                vec![Splice::none()]
            }
            Body::Encoding { .. } => vec![Splice::none()],
            Body::Text(text) => vec![Splice::of_lines(&text.shown)],
            Body::Structure(differences) => [Wording::AsInNew, Wording::AsJson]
                .into_iter()
                .filter_map(|wording| Splice::of_data(differences, wording))
                .collect(),
            _ => Vec::new(),
        };
        let Some(texts) = evidence.texts() else {
            return self.copy_binary();
        };
        let whole = Splice::whole(texts.old, texts.new);
        let with_losses = |content, splice: &Splice| Revision {
            content,
            note: self.lost_wildcards(texts.old, splice),
        };
        if !is_converted {
            let successors = successors::find(&report.body, &self.config.comparison);
            let succeeded = splices
                .first()
                .and_then(|it| it.with_successors(successors));
            for splice in succeeded.iter().chain(&splices).chain([&whole]) {
                if let Some(content) = self.spliced(splice, texts.old, evidence, report)? {
                    return Ok(Some(with_losses(content, splice)));
                }
            }
        }
        Ok(self.copy()?.map(|content| with_losses(content, &whole)))
    }

    /// Gives OLD with a `splice` made and saved, if that passes.
    fn spliced(
        &self,
        splice: &Splice,
        old: &[u8],
        evidence: &Evidence,
        report: &FileReport,
    ) -> Result<Option<Content>, InputError> {
        // How data is encoded never counts. Where it does count, only NEW's way can pass.
        let keeps_form = report.syntax.is_some() || self.config.comparison.ignores_encoding;
        let forms = evidence.forms();
        let form = if keeps_form { forms.old } else { forms.new };
        let mut refused = None;
        for line_end in [LineEnd::of(old), LineEnd::AsInNew] {
            let text = splice.apply(old, line_end);
            if refused.as_ref() == Some(&text) {
                break;
            }
            let Some(bytes) = form.encode(&text) else {
                let cause = format!("the new text cannot be saved as {form}");
                return if keeps_form {
                    Err(self.target.error(cause))
                } else {
                    Ok(None)
                };
            };
            let content = self.compressed(&bytes)?;
            if self.passes(&content) {
                return Ok(Some(content));
            }
            refused = Some(text);
        }
        Ok(None)
    }

    /// The judge has not read a binary pair to its end, and OLD may yet be a text with wildcards.
    fn copy_binary(&self) -> Result<Option<Revision>, InputError> {
        let mut note = None;
        if self.config.comparison.options.ignore.wildcards {
            let input = self.read(&self.job.locations.old)?;
            let old = input.bytes();
            if !old.contains(&0) {
                note = self.lost_wildcards(old, &Splice::whole(old, b""));
            }
        }
        Ok(self.copy()?.map(|content| Revision { content, note }))
    }

    fn read<'l>(&self, location: &'l Location) -> Result<Input<'l>, InputError> {
        let mut input = Input::open(location)?;
        self.config.comparison.conversion.apply(&mut input)?;
        input.read_all(Use::Whole)?;
        Ok(input)
    }

    /// Gives NEW's content, if that passes.
    fn copy(&self) -> Result<Option<Content>, InputError> {
        let new = &self.job.locations.new;
        let conversion = &self.config.comparison.conversion;
        let whole = Content::CopyOf(new.clone());
        if conversion.converts(&self.target) {
            // A converter may open the file by its name, so a candidate cannot be shown to it. But
            // one command makes the same text of the same bytes.
            Input::open(new)?;
            return Ok(conversion
                .converts_alike(&self.target, new)
                .then_some(whole));
        }
        let is_saved_rightly =
            !has_old_file(self.job) || self.compression == self.compression_of(new)?;
        if is_saved_rightly && self.passes(&whole) {
            return Ok(Some(whole));
        }
        let input = self.read(new)?;
        let content = self.compressed(input.bytes())?;
        input.verify()?;
        Ok(self.passes(&content).then_some(content))
    }

    fn passes(&self, candidate: &Content) -> bool {
        let old = match candidate {
            Content::Bytes(bytes) => Location {
                content: Some(bytes.clone()),
                ..self.target.clone()
            },
            Content::CopyOf(source) => Location {
                alias: Some(self.target.path.clone().into()),
                ..source.clone()
            },
        };
        // The name and the mode are mended apart from the content.
        let mut entry = self.job.entry.clone();
        if let Some(entry) = &mut entry {
            entry.entries.old.clone_from(&entry.entries.new);
            entry.origin = None;
        }
        let job = Job {
            locations: Sides::new(old, self.job.locations.new.clone()),
            paths: self.job.paths.clone(),
            choice: self.job.choice.clone(),
            pairing: self.job.pairing,
            subject: Subject::Contents,
            entry,
            tree: None,
        };
        passes(&job, self.config)
    }

    /// This is OLD's compression, unless a rename changes the ending that names it.
    fn compression_to_keep(&self) -> Result<Option<Compression>, InputError> {
        let Sides { old, new } = &self.job.locations;
        let ending = |location: &Location| {
            let name = location.name();
            name[compression::inner_name(name).len()..].to_vec()
        };
        let keeps_ending = ending(old) == ending(&self.target);
        self.compression_of(if keeps_ending { old } else { new })
    }

    /// Without `--decompress`, compressed bytes are content like any other.
    fn compression_of(&self, location: &Location) -> Result<Option<Compression>, InputError> {
        if !self.config.comparison.conversion.decompresses {
            return Ok(None);
        }
        let mut input = Input::open(location)?;
        input.read_start(MAGIC_BYTES)?;
        Ok(Compression::of(input.bytes()))
    }

    fn compressed(&self, bytes: &[u8]) -> Result<Content, InputError> {
        let Some(compression) = self.compression else {
            return Ok(Content::Bytes(Arc::new(bytes.to_vec())));
        };
        let packed = compression.compress(bytes);
        let packed = packed.map_err(|error| self.target.io_error(&error))?;
        Ok(Content::Bytes(packed.into()))
    }

    fn lost_wildcards(&self, old: &[u8], splice: &Splice) -> Option<String> {
        if !self.config.comparison.options.ignore.wildcards {
            return None;
        }
        let lost = splice
            .replaced()
            .flat_map(|place| wildcards_within(old, place));
        list_of_lost(old, lost.collect())
    }
}

/// Gives the places in `text` of the wildcards that lie within `place`.
fn wildcards_within(text: &[u8], place: Range<usize>) -> Vec<Range<usize>> {
    let mut found = Vec::new();
    let mut start = place.start;
    for line in text[place].lines_with_terminator() {
        if wildcards::is_gap(line) {
            found.push(start..start + line.trim_ascii_end().len());
        }
        for at in wildcards::starts(line) {
            let length = line[at..].find_byte(b']').map_or(0, |last| last + 1);
            found.push(start + at..start + at + length);
        }
        start += line.len();
    }
    found
}

/// Names the first wildcards of `text` that are `lost`, each with its line.
fn list_of_lost(text: &[u8], lost: Vec<Range<usize>>) -> Option<String> {
    let name = |place: &Range<usize>| {
        let line = lines::count_newlines(&text[..place.start]) + 1;
        format!(
            "{} on line {line}",
            text[place.clone()].trim_ascii().as_bstr()
        )
    };
    let named: Vec<String> = lost.iter().take(MOST_NAMED_WILDCARDS).map(name).collect();
    let list = named.join(", ");
    match lost.len() {
        0 => None,
        1 => Some(format!("lost the wildcard {list}")),
        count if count == named.len() => Some(format!("lost the wildcards {list}")),
        count => Some(format!(
            "lost {count} wildcards, of which the first are {list}"
        )),
    }
}
