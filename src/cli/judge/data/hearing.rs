//! Compares two files as data, and words what goes wrong.

use bstr::ByteSlice;

use super::fields::{MissingFields, complaint};
use super::hints;
use crate::cli::config::{Comparison, Data};
use crate::cli::failure::InputError;
use crate::cli::input::compression;
use crate::cli::judge::needs::Detail;
use crate::cli::source::Job;
use crate::diff::Cost;
use crate::model::{Side, Sides};
use crate::patch::Kind;
use crate::report::{Body, Note, Pairing};
use crate::structure::{self, Fault, Outcome, Remedy, Source, Syntax};

/// How the files of a job are read, unless it is as text. A link's content is only its target.
pub(in crate::cli::judge) fn syntaxes(job: &Job, comparison: &Comparison) -> Option<Sides<Syntax>> {
    let data = comparison.data.as_ref()?;
    let mut modes = job.entry.iter().flat_map(|entry| entry.modes()).flatten();
    let are_files = modes.all(|mode| mode.kind() == Kind::File);
    let mut names = job.locations.as_ref().map(|location| location.name());
    if comparison.conversion.decompresses {
        names = names.map(compression::inner_name);
    }
    data.syntaxes(names).filter(|_| are_files)
}

/// The verdict on an outcome, in as much detail as is needed.
pub(in crate::cli::judge) fn body<'a>(
    outcome: Outcome<'a>,
    comparison: &Comparison,
    detail: Detail,
) -> Body<'a> {
    let Outcome {
        mut differences,
        size,
        ..
    } = outcome;
    let distance = differences.distance();
    let limit = comparison
        .threshold
        .map(|threshold| threshold.edits(|| size));
    match detail {
        _ if limit.is_some_and(|limit| distance <= limit) => Body::Within(Cost::distance(distance)),
        _ if distance == 0 => Body::Same(None),
        Detail::Verdict => Body::Differ,
        Detail::Distance => Body::Distance(distance),
        Detail::Edits | Detail::Lines => {
            differences.abridge(comparison.max_hunks.unwrap_or(usize::MAX));
            Body::Structure(Box::new(differences))
        }
    }
}

/// One pair of files that are read as data.
pub(in crate::cli::judge) struct Hearing<'a, 'j> {
    pub(in crate::cli::judge) job: &'j Job,
    /// Decoded, and without their byte-order marks.
    pub(in crate::cli::judge) texts: Sides<&'a [u8]>,
    pub(in crate::cli::judge) syntaxes: Sides<Syntax>,
    pub(in crate::cli::judge) data: &'j Data,
    pub(in crate::cli::judge) missing: &'j MissingFields,
}

impl<'a> Hearing<'a, '_> {
    /// None if the files are known to be the same without a look inside.
    pub(in crate::cli::judge) fn outcome(
        &self,
        notes: &mut Vec<Note>,
    ) -> Result<Option<Outcome<'a>>, Vec<InputError>> {
        let exists = self
            .job
            .locations
            .as_ref()
            .map(|location| location.exists());
        let is_found = self.job.pairing == Pairing::Found;
        if self.data.rules.needs_pointers && (is_found || !exists.new) {
            return Err(vec![self.job.locations.new.error(
                "--json-patch needs two files, not directories, and the new file must exist",
            )]);
        }
        // A tree may hold many files that have not changed, and some that are not even valid.
        if is_found && exists.old == exists.new && self.texts.old == self.texts.new {
            if self.missing.may_have_any(self.data)
                && let Ok(outcome) = self.compare(exists)
            {
                self.missing.note(&outcome.unmatched);
            }
            return Ok(None);
        }
        let outcome = self
            .compare(exists)
            .map_err(|fault| vec![self.fault(&fault)])?;
        if is_found {
            let to_warn_of = self.missing.note(&outcome.unmatched).into_iter();
            notes.extend(to_warn_of.map(|field| Note::Hint(complaint(field, self.data))));
        } else if !outcome.unmatched.is_empty() {
            let error = |field| self.job.error(complaint(field, self.data));
            return Err(outcome.unmatched.iter().map(error).collect());
        }
        Ok(Some(outcome))
    }

    fn compare(&self, exists: Sides<bool>) -> Result<Outcome<'a>, Fault> {
        let sources = Sides::from_fn(|side| Source {
            text: exists[side].then_some(self.texts[side]),
            syntax: self.syntaxes[side],
        });
        structure::compare_values(sources, &self.data.rules)
    }

    fn fault(&self, fault: &Fault) -> InputError {
        let name = self.job.locations[fault.side].name().as_bstr();
        let way_out = fault
            .remedy
            .map(|remedy| format!("; {}", self.way_out(remedy, fault.side)));
        let place = format_args!("{name}:{}:{}", fault.line, fault.column);
        InputError::new(place, fault.cause.clone() + &way_out.unwrap_or_default())
    }

    fn way_out(&self, remedy: Remedy, side: Side) -> String {
        let for_this_side = |own: &str, other: &str| match side {
            Side::Old => format!("{own},{other}"),
            Side::New => format!("{other},{own}"),
        };
        let encoding = || {
            let labels = for_this_side(&hints::likely_encoding(self.texts[side]), "utf-8");
            format!("as in --encoding {labels}")
        };
        match remedy {
            Remedy::NameEncoding => {
                format!(
                    "if the file is in another encoding, name it, {}",
                    encoding()
                )
            }
            Remedy::AllowNul => {
                format!(
                    "name the file's encoding, {}, or allow it with -a",
                    encoding()
                )
            }
            Remedy::NameSeparator => "name the delimiter with --separator".to_owned(),
            Remedy::ReadAsJsonLines => "--structure jsonl reads a value on each line".to_owned(),
            Remedy::ReadAsJson => "--structure json reads a value of several lines".to_owned(),
            Remedy::SkipLines(lines) => format!(
                "--skip-lines {lines} skips it in both files, and --skip-lines {} in this one only; \
                 --skip-lines 0 uses it as the header",
                for_this_side(&lines.to_string(), "0")
            ),
        }
    }
}
