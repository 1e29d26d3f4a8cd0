//! Compares two files as data.

mod explanation;
mod fields;
mod hints;
mod pair;

pub(super) use explanation::explanation;
pub(super) use fields::MissingFields;
pub(super) use hints::about as hint;
pub(super) use pair::{DataPair, body, syntaxes};
