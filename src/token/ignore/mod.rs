//! What does not count as a difference. Tokens are compared by a key, and shown as they are.

pub(crate) mod ansi;
mod between;
mod blanks;
mod keyer;
mod keys;
mod masks;
pub(crate) mod number;
mod patterns;
#[cfg(feature = "cli")]
mod returns;
mod rules;
mod wrapping;

pub(crate) use keyer::{KeyMaker, Keyed, Sequel};
#[cfg(feature = "cli")]
pub(crate) use masks::Masks;
pub(crate) use patterns::Pattern;
pub(crate) use rules::{Ignore, is_space};
