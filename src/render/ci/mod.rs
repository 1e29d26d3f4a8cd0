//! Formats that programs read.

#[cfg(feature = "cli")]
pub(crate) mod github;
#[cfg(feature = "cli")]
pub(crate) mod html;
mod json;
#[cfg(feature = "cli")]
pub(crate) mod junit;
#[cfg(feature = "cli")]
mod markup;

pub use json::Json;
#[cfg(feature = "cli")]
pub(crate) use json::write_match;
