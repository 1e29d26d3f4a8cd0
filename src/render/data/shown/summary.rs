//! Words the counts with which the changes of data open.

use crate::render::stat::counted;
use crate::structure::Kind;

#[derive(Default)]
pub(super) struct Tally {
    changed: usize,
    added: usize,
    removed: usize,
}

impl Tally {
    pub(super) fn of(kinds: impl Iterator<Item = Kind>) -> Self {
        let mut tally = Self::default();
        kinds.for_each(|kind| tally.add(kind));
        tally
    }

    pub(super) fn add(&mut self, kind: Kind) {
        match kind {
            Kind::Change => self.changed += 1,
            Kind::Add => self.added += 1,
            Kind::Remove => self.removed += 1,
        }
    }

    /// Returns a sentence such as `9 rows changed, 2 added, 1 removed`, unless there is nothing to count.
    pub(super) fn sentence(&self, noun: &str) -> Option<String> {
        let all = [
            (self.changed, "changed"),
            (self.added, "added"),
            (self.removed, "removed"),
        ];
        let mut counts = all.into_iter().filter(|&(count, _)| count > 0);
        let (count, verb) = counts.next()?;
        let first = format!("{} {verb}", counted(count, noun));
        Some(counts.fold(first, |sentence, (count, verb)| {
            format!("{sentence}, {count} {verb}")
        }))
    }
}
