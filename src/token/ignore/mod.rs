//! Defines what does not count as a difference. Tokens are compared by a key, and shown as they
//! are.

mod between;
mod blanks;
mod keys;
mod masks;
pub(crate) mod number;
mod rules;

pub(crate) use keys::{FollowedBy, KeyMaker, Keyed, Keys};
#[cfg(feature = "cli")]
pub(crate) use masks::Masks;
#[cfg(feature = "regex")]
pub(crate) use masks::Pattern;
pub(crate) use rules::{Ignore, is_space};
