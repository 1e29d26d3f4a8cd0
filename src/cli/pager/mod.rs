//! Leads the output through a pager.

mod feeder;
mod session;
mod start;
#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;

pub(super) use session::with_output;
