//! Runs pieces of work at once. No thread outlives a call of the library; the command keeps a crew.

mod cores;
#[cfg(feature = "cli")]
mod crew;
mod map;
#[cfg(feature = "cli")]
mod placement;
mod pool;
mod threads;

pub(crate) use cores::thread_count;
#[cfg(feature = "cli")]
pub(crate) use crew::keep_helpers;
pub(crate) use map::{map, map_beside, map_into};
#[cfg(feature = "cli")]
pub(crate) use pool::Pool;
pub(crate) use pool::with_pool;
pub(crate) use threads::join;
