//! Compares texts when some differences do not count.

use crate::{Diff, Error, Options};

pub(super) fn diff<'a>(options: &Options, old: &'a [u8], new: &'a [u8]) -> Result<Diff<'a>, Error> {
    super::exact_diff(options, old, new)
}

pub(super) fn distance(options: &Options, old: &[u8], new: &[u8], limit: usize) -> Result<Option<usize>, Error> {
    super::exact_distance(options, old, new, limit)
}
