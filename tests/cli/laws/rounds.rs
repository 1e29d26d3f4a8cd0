//! Repeats a test over its seeds, and reports what broke a law.
//!
//! `BITDIFF_TEST_SEED` is the first seed, and `BITDIFF_TEST_ROUNDS` multiplies the number of rounds.

use std::collections::BTreeMap;

use fastrand::Rng;

/// A test stops after so many faults, each of which leaves a folder behind.
const MOST_FAULTS: usize = 8;

/// What went wrong, with the commands that show it.
pub struct Fault(pub String);

/// How often each thing happened, by which a test shows that it had something to check.
#[derive(Debug, Default)]
pub struct Tally(BTreeMap<String, usize>);

impl Tally {
    pub fn count_if(&mut self, has_happened: bool, event: &str) {
        *self.0.entry(event.into()).or_default() += usize::from(has_happened);
    }

    #[track_caller]
    pub fn expect(&self, event: &str, least: usize) {
        let count = self.0.get(event).copied().unwrap_or(0);
        assert!(count >= least, "fewer than {least} of {event}: {self:?}");
    }
}

fn setting(name: &str) -> Option<u64> {
    let value = std::env::var(name).ok()?;
    Some(value.parse().expect(name))
}

#[track_caller]
pub fn check(
    rounds: u64,
    mut round: impl FnMut(&mut Rng, &mut Tally) -> Result<(), Fault>,
) -> Tally {
    let first = setting("BITDIFF_TEST_SEED").unwrap_or(0);
    let rounds = rounds * setting("BITDIFF_TEST_ROUNDS").unwrap_or(1);
    let mut tally = Tally::default();
    let faults = (first..first + rounds).filter_map(|seed| {
        let Fault(fault) = round(&mut Rng::with_seed(seed), &mut tally).err()?;
        Some(format!("BITDIFF_TEST_SEED={seed}: {fault}"))
    });
    let faults: Vec<String> = faults.take(MOST_FAULTS).collect();
    assert!(faults.is_empty(), "\n{}", faults.join("\n\n"));
    tally
}
