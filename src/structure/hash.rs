//! The hashes that fingerprints are made of. The seed is fixed, so that results are repeatable.

use std::hash::{BuildHasher, Hasher};

use foldhash::quality::FixedState;

/// This hash stands for any number under a tolerance.
pub(super) const ANY_NUMBER: u64 = 1;
/// This hash stands for a cell or a key that is not there.
pub(super) const MISSING: u64 = 2;

#[inline]
pub(super) fn of_bytes(bytes: &[u8]) -> u64 {
    let mut hasher = FixedState::default().build_hasher();
    hasher.write(bytes);
    hasher.finish()
}

/// Gives the hash of `first` followed by `second`.
#[inline]
pub(super) fn chain(first: u64, second: u64) -> u64 {
    FixedState::default().hash_one((first, second))
}
