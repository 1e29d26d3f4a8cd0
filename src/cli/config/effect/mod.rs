//! Sees to it that no option is idle in silence.
//!
//! `table.rs` lists what each option needs in order to have an effect, and `needs.rs` states those conditions
//! in terms of the `Situation` of a run. This file reviews the options of a run against the table: a typed
//! option that has no effect gets a note or is refused, and a default gives way.

mod needs;
mod review;
mod situation;
mod table;

pub(super) use review::settle;
pub(super) use situation::Mode;
