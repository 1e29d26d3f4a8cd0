//! Where the pairs come from. A source yields jobs, in the order of the output, and judges none.

pub(super) mod git;
mod job;
mod listing;
pub(super) mod patch;
mod tree;
mod walk;

pub(super) use job::{Job, StandIn, Subject};
pub(super) use listing::Descent;
pub(super) use tree::of_trees;
pub(super) use walk::of_operands;
