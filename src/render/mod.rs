//! Writes a [`Diff`](crate::Diff) in one of several formats to any [`io::Write`](std::io::Write).

mod ci;
mod gnu;
mod view;

pub use ci::*;
pub use gnu::*;
pub use view::*;
