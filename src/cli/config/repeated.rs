//! Options that GNU diff lets be repeated only with the same value.

use anyhow::{Result, bail};

/// Gives the value of an option that GNU diff lets be repeated only with the same value.
pub(super) fn only_value<'a, T: PartialEq>(option: &str, values: &'a [T]) -> Result<Option<&'a T>> {
    if values.iter().any(|value| *value != values[0]) {
        bail!("conflicting {option} options");
    }
    Ok(values.first())
}
