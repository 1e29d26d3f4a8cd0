//! Compares two files as data, and words what goes wrong.

use bstr::ByteSlice;

use super::fields::{MissingFields, complaint};
use super::{explanation, hints};
use crate::cli::args::Threshold;
use crate::cli::config::{Comparison, Data};
use crate::cli::failure::InputError;
use crate::cli::input::compression;
use crate::cli::judge::needs::Detail;
use crate::cli::source::Job;
use crate::diff::Cost;
use crate::model::{Side, Sides};
use crate::patch::Kind;
use crate::report::{Body, Note, Pairing};
use crate::structure::{self, Fault, Outcome, Remedy, Source, Syntax, Unmatched};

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
    let is_within = is_within_threshold(&outcome, comparison);
    let mut differences = outcome.differences;
    let distance = differences.distance();
    match detail {
        _ if is_within => Body::Within(Cost::distance(distance)),
        _ if distance == 0 => Body::Same(None),
        Detail::Verdict => Body::Differ,
        Detail::Distance => Body::Distance(distance),
        Detail::Edits | Detail::Lines => {
            differences.abridge(comparison.max_hunks.unwrap_or(usize::MAX));
            Body::Structure(Box::new(differences))
        }
    }
}

/// A plain number limits the changes, and a percentage the values in them.
fn is_within_threshold(outcome: &Outcome, comparison: &Comparison) -> bool {
    comparison.threshold.is_some_and(|threshold| {
        let amount = match threshold {
            Threshold::Edits(_) => outcome.differences.distance(),
            Threshold::Share(_) => outcome.differences.weight(),
        };
        amount <= threshold.edits(|| outcome.size)
    })
}

/// One pair of files that are read as data.
pub(in crate::cli::judge) struct DataPair<'a, 'j> {
    pub(in crate::cli::judge) job: &'j Job,
    /// Decoded, and without their byte-order marks.
    pub(in crate::cli::judge) texts: Sides<&'a [u8]>,
    pub(in crate::cli::judge) syntaxes: Sides<Syntax>,
    pub(in crate::cli::judge) data: &'j Data,
}

impl<'a> DataPair<'a, '_> {
    /// Fails if a file cannot be read as data.
    pub(in crate::cli::judge) fn check(&self) -> Result<(), InputError> {
        if self.is_unchanged_in_tree() {
            return Ok(());
        }
        structure::check_values(self.sources(), &self.data.rules)
            .map_err(|fault| self.fault(&fault))
    }

    pub(in crate::cli::judge) fn body(
        &self,
        comparison: &Comparison,
        detail: Detail,
        missing: &MissingFields,
        notes: &mut Vec<Note>,
    ) -> Result<Body<'a>, Vec<InputError>> {
        let rules = &self.data.rules;
        let is_found = self.job.pairing == Pairing::Found;
        if rules.needs_pointers && (is_found || !self.job.locations.new.exists()) {
            return Err(vec![self.job.locations.new.error(
                "--json-patch needs two files, not directories, and the new file must exist",
            )]);
        }
        if self.is_unchanged_in_tree() {
            if missing.may_have_any(self.data)
                && let Ok(outcome) = self.compare()
            {
                missing.note(&self.unmatched(&outcome), false);
            }
            return Ok(Body::Same(None));
        }
        let outcome = self.compare().map_err(|fault| vec![self.fault(&fault)])?;
        let differs =
            outcome.differences.distance() > 0 && !is_within_threshold(&outcome, comparison);
        let unmatched = self.unmatched(&outcome);
        // A mistyped name can make files differ, but never the same. So it is an error only then.
        let to_warn_of = if is_found {
            missing.note(&unmatched, differs)
        } else if differs && !unmatched.is_empty() {
            let error = |field| self.job.error(complaint(field, self.data));
            return Err(unmatched.into_iter().map(error).collect());
        } else {
            unmatched
        };
        let warning = |field| Note::Hint(complaint(field, self.data));
        notes.extend(to_warn_of.into_iter().map(warning));
        if comparison.explains {
            notes.push(explanation(&outcome, Some(self.syntaxes), rules));
        }
        Ok(body(outcome, comparison, detail))
    }

    /// A tree may hold many files that have not changed, and some that are not even valid.
    fn is_unchanged_in_tree(&self) -> bool {
        let Sides { old, new } = &self.job.locations;
        self.job.pairing == Pairing::Found
            && old.exists() == new.exists()
            && self.texts.old == self.texts.new
    }

    /// The fields that the command line names, and these files lack.
    fn unmatched<'o>(&self, outcome: &'o Outcome) -> Vec<&'o Unmatched> {
        let is_typed =
            |field: &&Unmatched| self.data.typed_fields().any(|typed| typed == field.field);
        outcome.unmatched.iter().filter(is_typed).collect()
    }

    fn sources(&self) -> Sides<Source<'a>> {
        Sides::from_fn(|side| Source {
            text: self.job.locations[side]
                .exists()
                .then_some(self.texts[side]),
            syntax: self.syntaxes[side],
        })
    }

    fn compare(&self) -> Result<Outcome<'a>, Fault> {
        structure::compare_values(self.sources(), &self.data.rules)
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
