//! Where the pairs come from. A source yields jobs, in the order of the output, and judges none.

mod archives;
mod folder;
pub(super) mod git;
mod job;
mod listing;
pub(super) mod patch;
mod survey;
mod tree;
mod walk;
mod walker;

pub(super) use job::{Job, Jobs, StandIn, Subject};
pub(super) use listing::Kind;
pub(super) use tree::of_trees;
pub(super) use walk::{LoneDirectories, of_operands};
pub(super) use walker::{Descent, Root};
