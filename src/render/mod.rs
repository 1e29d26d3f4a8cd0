//! Writes a [`Diff`](crate::Diff) in one of several formats to any [`io::Write`](std::io::Write).

pub(crate) mod colour;
#[cfg(feature = "structure")]
pub(crate) mod data;
pub(crate) mod display;
pub(crate) mod escape;
#[cfg(feature = "cli")]
pub(crate) mod git;
#[cfg(feature = "cli")]
pub(crate) mod github;
pub(crate) mod gnu;
#[cfg(feature = "cli")]
pub(crate) mod html;
pub(crate) mod json;
#[cfg(feature = "cli")]
pub(crate) mod junit;
mod line_above;
#[cfg(feature = "cli")]
mod markup;
#[cfg(feature = "cli")]
pub(crate) mod matches;
#[cfg(feature = "cli")]
pub(crate) mod relay;
#[cfg(feature = "cli")]
pub(crate) mod sentence;
#[cfg(feature = "cli")]
pub(crate) mod stat;
mod string;
pub(crate) mod syntax;
pub(crate) mod view;

pub use gnu::Unified;
pub use json::Json;
pub use view::{Theme, View};
