//! Aligns two sequences of symbols.

pub(crate) mod diagonal;
pub(crate) mod kernel;
pub(crate) mod masks;
mod meter;
mod path;
mod related;
mod settings;
mod symbol;

pub(crate) use kernel::Backend;
pub use meter::Meter;
pub(crate) use related::{related_distance, related_script};
pub(crate) use settings::{Budget, Settings};
pub(crate) use symbol::{Symbol, common_prefix, common_suffix};

use crate::script::TokenEdit;

/// Positions and distances are kept in 32 bits.
pub(crate) const MAX_TOKENS: usize = 1_000_000_000;

/// The table's rows and columns.
#[derive(Clone, Copy)]
pub(crate) struct Problem<'a, S> {
    pub(crate) old: &'a [S],
    pub(crate) new: &'a [S],
    /// More than the highest symbol.
    pub(crate) alphabet: usize,
}

pub(crate) struct Script {
    pub(crate) edits: Vec<TokenEdit>,
    /// Whether the edits are proven to cost the least.
    pub(crate) minimal: bool,
}

pub(crate) fn distance<S: Symbol>(problem: Problem<S>, limit: usize, settings: &Settings) -> Option<usize> {
    related_distance((problem.old.len(), problem.new.len()), |i, j| problem.old[i] == problem.new[j], limit, settings)
}

pub(crate) fn script<S: Symbol>(problem: Problem<S>, settings: &Settings) -> Script {
    related_script((problem.old.len(), problem.new.len()), |i, j| problem.old[i] == problem.new[j], settings)
}
