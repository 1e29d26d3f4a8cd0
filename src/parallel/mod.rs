//! Runs pieces of work at once.
//!
//! `pool` supplies the threads. On it stand [`join`], for two different tasks, and the ordered map,
//! for one task on many items. The calling thread always works too, so a helper that comes late or
//! cannot be started only leaves more to the others.

mod cores;
#[cfg(feature = "cli")]
mod kept;
mod ordered;
mod pool;

pub(crate) use cores::thread_count;
#[cfg(feature = "cli")]
pub(crate) use kept::keep_helpers;
#[cfg(feature = "cli")]
pub(crate) use ordered::OrderedMap;
pub(crate) use ordered::{map, map_into, try_map_into, with_ordered_map};
pub(crate) use pool::join;
