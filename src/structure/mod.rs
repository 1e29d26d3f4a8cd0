//! Compares data as data: documents such as JSON, YAML and XML, tables, and lines in any order.
//!
//! ```text
//!          read                          pair                        compare inside
//! texts ─────────▶ documents or rows ──────────▶ who became what ──────────────────▶ Differences
//!       read.rs, grid/, lines.rs       pairing/                      walk/, table/
//! ```
//!
//! Each syntax of documents has a reader, and all of them make the one model in `document/`. Elements, rows and
//! lines are all *items*, and one set of algorithms pairs them. Each item has a *fingerprint*, a hash
//! that leaves out all that does not count. Fingerprints only narrow the search for a partner. Every
//! pair is then compared in full, so a collision can never hide a change.

mod canonical;
mod criteria;
mod differences;
mod document;
mod fault;
mod field;
#[cfg(feature = "fuzzing")]
pub(crate) mod fuzzing;
mod grid;
mod hash;
mod json;
mod lines;
mod outcome;
mod pairing;
mod place;
mod read;
mod remarks;
mod scalar;
mod scan;
mod scope;
mod subtree;
mod table;
#[cfg(test)]
pub(crate) mod tests;
#[cfg(feature = "toml")]
mod toml;
mod trail;
mod values;
mod walk;
mod wildcards;
#[cfg(feature = "xml")]
mod xml;
#[cfg(feature = "yaml")]
mod yaml;

pub use criteria::Syntax;
pub(crate) use criteria::{Criteria, IgnoredAdditions, Order, Source, TableOptions};
pub(crate) use differences::{Change, Kind};
pub(crate) use differences::{Differences, Form};
pub(crate) use fault::{Fault, Remedy};
pub(crate) use field::{Field, FieldTreatment, Key, Treatment};
pub(crate) use grid::{ChangedRow, Grid};
#[cfg(feature = "cli")]
pub(crate) use lines::changed_lines;
pub(crate) use lines::{LineOptions, compare as compare_lines};
pub(crate) use outcome::{Outcome, Unmatched};
pub(crate) use place::Extent;
pub(crate) use subtree::{Shape, Subtree, USUAL_KEYS};
pub(crate) use trail::{ChangedList, Step, Trail, Way};
pub(crate) use values::{check as check_values, compare as compare_values};
#[cfg(feature = "cli")]
pub(crate) use xml::declared_encoding;
