//! Sees to it that no option is idle in silence.
//!
//! `table` says where each option has an effect, in terms of the `situation` of a run. `review` holds
//! the options of a run against it: a typed one that has no effect gets a note or is refused, and
//! a default gives way.

mod needs;
mod review;
mod situation;
mod table;

pub(super) use review::settle;
pub(super) use situation::Mode;
