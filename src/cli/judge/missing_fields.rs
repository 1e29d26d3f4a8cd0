//! The fields that an option names, and no file has.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::cli::config::{Config, Data};
use crate::cli::source::git;
use crate::report::Verdict;
use crate::structure::Unmatched;

pub(super) fn complaint(field: &Unmatched, data: &Data) -> String {
    let complaint = format!("{} {}", data.option_of(field.field), field.cause());
    data.locate(field.field, complaint)
}

/// Collects the missing fields over a run. In a tree or under git, a field need be in only one of
/// the files.
pub(super) struct MissingFields {
    /// The fields that no file has had so far, or None before the first file.
    so_far: Mutex<Option<Vec<Unmatched>>>,
    /// Git starts a run for each file, and no run learns what another has found.
    sees_all_files: bool,
    has_met_data: AtomicBool,
    /// Whether a pair differs that a mistyped name may have been meant for.
    has_difference: AtomicBool,
}

impl MissingFields {
    pub(super) fn new(config: &Config) -> Self {
        let is_under_git = config.operands.is_empty();
        Self {
            so_far: Mutex::default(),
            sees_all_files: !is_under_git || git::is_only_call(),
            has_met_data: AtomicBool::new(false),
            has_difference: AtomicBool::new(false),
        }
    }

    fn lock(&self) -> MutexGuard<'_, Option<Vec<Unmatched>>> {
        self.so_far.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Notes that the fields apply to some pair, even if it need not be read.
    pub(super) fn note_data(&self) {
        self.has_met_data.store(true, Relaxed);
    }

    /// Notes the fields that one more pair lacks. Gives the fields to warn of beside that pair, since the
    /// end of the run will not judge them.
    pub(super) fn note<'u>(
        &self,
        unmatched: &[&'u Unmatched],
        differs: bool,
    ) -> Vec<&'u Unmatched> {
        self.has_difference.fetch_or(differs, Relaxed);
        let is_for_the_end = |field: &&Unmatched| self.sees_all_files && field.only_on.is_none();
        let (absent, to_warn_of): (Vec<_>, _) = unmatched.iter().copied().partition(is_for_the_end);
        self.narrow_to(&absent);
        to_warn_of
    }

    pub(super) fn may_have_any(&self, data: &Data) -> bool {
        match &*self.lock() {
            Some(missing) => !missing.is_empty(),
            None => data.typed_fields().next().is_some(),
        }
    }

    /// Keeps the fields that one more pair lacks too.
    fn narrow_to(&self, absent: &[&Unmatched]) {
        let mut missing = self.lock();
        let missing = missing.get_or_insert_with(|| absent.iter().copied().cloned().collect());
        missing.retain(|known| absent.iter().any(|field| field.field == known.field));
        // Pairs come in any order, so the choice among the names that they suggest must not depend
        // on it.
        let rank = |field: &Unmatched| {
            (
                field.near.is_empty(),
                field.others.is_empty(),
                field.near.clone(),
                field.others.clone(),
            )
        };
        for known in missing {
            let is_better =
                |field: &&&Unmatched| field.field == known.field && rank(field) < rank(known);
            if let Some(&better) = absent.iter().find(is_better) {
                *known = better.clone();
            }
        }
    }

    /// Gives a line for each field that no file had, with the verdict that it brings on the run. Rules split
    /// the files of a run into `groups`, and a field need be in only one of those that it is named for.
    pub(super) fn complaints(groups: &[(&Self, &Data)]) -> Vec<(String, Verdict)> {
        let mut options: Vec<(String, Vec<Presence>)> = Vec::new();
        for (missing, data) in groups {
            for field in data.typed_fields() {
                let option = data.option_of(field);
                let presence = missing.presence(field, data);
                match options.iter_mut().find(|(known, _)| *known == option) {
                    Some((_, presences)) => presences.push(presence),
                    None => options.push((option, vec![presence])),
                }
            }
        }
        let complaint = |(_, presences): (_, Vec<Presence>)| match presences.into_iter().max()? {
            Presence::NoData(note) => Some((note, Verdict::Same)),
            Presence::Missing(verdict, complaint) => Some((complaint, verdict)),
            Presence::Found => None,
        };
        options.into_iter().filter_map(complaint).collect()
    }

    fn presence(&self, field: usize, data: &Data) -> Presence {
        if self.sees_all_files && !self.has_met_data.load(Relaxed) {
            let option = data.option_of(field);
            let idle = format!("{option} had no effect, since no file was compared as data");
            return Presence::NoData(data.locate(field, idle));
        }
        let verdict = if self.has_difference.load(Relaxed) {
            Verdict::Trouble
        } else {
            Verdict::Same
        };
        let missing = self.lock();
        match missing.iter().flatten().find(|it| it.field == field) {
            Some(unmatched) => Presence::Missing(verdict, complaint(unmatched, data)),
            None => Presence::Found,
        }
    }
}

/// What some files had of a named field. A later variant overrules an earlier one.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Presence {
    NoData(String),
    Missing(Verdict, String),
    Found,
}
