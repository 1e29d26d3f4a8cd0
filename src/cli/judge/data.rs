//! Compares two files as data, and words what goes wrong.

use bstr::ByteSlice;

use super::hints;
use super::missing_fields::{MissingFields, complaint};
use super::needs::Detail;
use crate::cli::args::Threshold;
use crate::cli::config::{Comparison, Data};
use crate::cli::failure::InputError;
use crate::cli::input::compression;
use crate::cli::source::Job;
use crate::model::{Side, Sides};
use crate::patch::Kind;
use crate::report::{Body, Note, Pairing};
use crate::structure::{
    self, Criteria, Differences, Fault, Form, Order, Outcome, Remedy, Source, Syntax, Unmatched,
};

/// How the files of a job are read, unless it is as text. A link's content is only its target.
pub(crate) fn syntaxes(job: &Job, comparison: &Comparison) -> Option<Sides<Syntax>> {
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
pub(super) fn body<'a>(outcome: Outcome<'a>, comparison: &Comparison, detail: Detail) -> Body<'a> {
    let is_within = is_within_threshold(&outcome, comparison);
    let mut differences = outcome.differences;
    let distance = differences.distance();
    match detail {
        _ if is_within => Body::Within(distance),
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
pub(super) struct DataPair<'a, 'j> {
    pub(super) job: &'j Job,
    /// The decoded texts, without their byte-order marks.
    pub(super) texts: Sides<&'a [u8]>,
    pub(super) syntaxes: Sides<Syntax>,
    pub(super) data: &'j Data,
}

impl<'a> DataPair<'a, '_> {
    /// Fails as [`Self::compare`] would, but only reads the files.
    pub(super) fn check(&self) -> Result<(), InputError> {
        if self.is_unchanged_in_tree() {
            return Ok(());
        }
        structure::check_values(self.sources(), &self.data.criteria)
            .map_err(|fault| self.fault(&fault))
    }

    /// Fails if a file cannot be read as data. Gives None for a file of a tree that is unchanged.
    pub(super) fn compare(&self) -> Result<Option<Outcome<'a>>, InputError> {
        if self.is_unchanged_in_tree() {
            return Ok(None);
        }
        self.outcome().map(Some).map_err(|fault| self.fault(&fault))
    }

    /// Gives the verdict on what [`Self::compare`] gave.
    pub(super) fn body(
        &self,
        compared: Result<Option<Outcome<'a>>, InputError>,
        comparison: &Comparison,
        detail: Detail,
        missing: &MissingFields,
        notes: &mut Vec<Note>,
    ) -> Result<Body<'a>, Vec<InputError>> {
        let criteria = &self.data.criteria;
        let is_found = self.job.pairing == Pairing::Found;
        if criteria.needs_pointers && (is_found || !self.job.locations.new.exists()) {
            return Err(vec![self.job.locations.new.error(
                "--json-patch needs two files, not directories, and the new file must exist",
            )]);
        }
        let Some(outcome) = compared.map_err(|error| vec![error])? else {
            // An unchanged file may be the only one that has a named field.
            if missing.may_have_any(self.data)
                && let Ok(outcome) = self.outcome()
            {
                missing.note(&self.unmatched(&outcome), false);
            }
            return Ok(Body::Same(None));
        };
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
        if outcome.differences.distance() == 0 && self.texts.old != self.texts.new {
            notes.push(Note::SameData(self.how_same_data_differs()));
        }
        if comparison.explains {
            notes.push(explanation(&outcome, Some(self.syntaxes), criteria));
        }
        if comparison.advises && criteria.takes_remarks {
            notes.extend(outcome.differences.deviation().map(Note::Deviation));
            if differs {
                notes.extend(self.hints(&outcome.differences).map(Note::Hint));
            }
        }
        Ok(body(outcome, comparison, detail))
    }

    fn how_same_data_differs(&self) -> &'static str {
        let has_comments = self.syntaxes.any(|syntax| syntax.has_comments());
        match (has_comments, self.data.criteria.ignores_nothing()) {
            (true, true) => "differ only in comments or layout",
            (true, false) => "differ only in comments, layout or what the options ignore",
            (false, true) => "differ only in layout",
            (false, false) => "differ only in layout or what the options ignore",
        }
    }

    /// Gives the hints about how the items were paired.
    fn hints(&self, differences: &Differences) -> impl Iterator<Item = String> {
        let compare = |criteria: &Criteria| {
            let outcome = structure::compare_values(self.sources(), criteria);
            Some(outcome.ok()?.differences)
        };
        let about_order = hints::about_order(differences, &self.data.criteria, compare);
        about_order
            .into_iter()
            .chain(hints::about_repeated_key(differences))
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

    fn outcome(&self) -> Result<Outcome<'a>, Fault> {
        structure::compare_values(self.sources(), &self.data.criteria)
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
            Remedy::ReadAsJsonc => "--structure jsonc allows it".to_owned(),
            Remedy::SkipLines(lines) => format!(
                "--skip-lines {lines} skips it in both files, and --skip-lines {} in this one only; \
                 --skip-lines 0 uses it as the header",
                for_this_side(&lines.to_string(), "0")
            ),
        }
    }
}

/// What `--explain` says of a comparison as data. `syntaxes` is None for lines in any order.
pub(super) fn explanation(
    outcome: &Outcome,
    syntaxes: Option<Sides<Syntax>>,
    criteria: &Criteria,
) -> Note {
    let differences = &outcome.differences;
    let read_as = syntaxes.map_or(Sides::both("lines"), |syntaxes| syntaxes.map(Syntax::name));
    let mut facts = vec![format!("structure={}", once_if_equal(read_as))];
    if let Form::Table(grid) = &differences.form {
        let quoted = |side: Side| format!("{:?}", char::from(grid.separator(side)));
        let separators = Sides::from_fn(quoted);
        let separators = separators.as_ref().map(String::as_str);
        facts.push(format!("separator={}", once_if_equal(separators)));
    }
    facts.push(match criteria.order {
        Order::Counts => "order=counts".to_owned(),
        Order::Ignored => "order=ignored".to_owned(),
    });
    let is_matched = |place| !outcome.unmatched.iter().any(|field| field.field == place);
    for (place, key) in (criteria.first_key()..).zip(&criteria.keys) {
        if syntaxes.is_some() && is_matched(place) {
            facts.push(format!("key={:?}", key.written.to_string()));
        }
    }
    for (place, array) in (criteria.first_unordered()..).zip(&criteria.unordered) {
        if syntaxes.is_some() && is_matched(place) {
            facts.push(format!("unordered={:?}", array.to_string()));
        }
    }
    facts.push(format!(
        "distance={} weight={} size={}",
        differences.distance(),
        differences.weight(),
        outcome.size
    ));
    Note::Explanation(facts.join(" "))
}

fn once_if_equal(words: Sides<&str>) -> String {
    if words.old == words.new {
        words.old.to_owned()
    } else {
        format!("{},{}", words.old, words.new)
    }
}
