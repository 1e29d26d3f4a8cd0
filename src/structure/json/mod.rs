//! JSON and JSON Lines.
//!
//! The parser is our own, because the comparison needs what serde_json's values drop: the place of
//! every value, repeated names, and numbers as they are written. A tree that kept them would take
//! many times the memory of the text.

mod bookmarks;
mod changes;
mod compare;
mod document;
mod equality;
mod namesakes;
mod number;
pub(super) mod parse;
mod profile;
mod survey;

pub(crate) use compare::compare;
