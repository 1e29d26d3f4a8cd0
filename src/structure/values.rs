//! Hands two documents to the comparison that their syntax calls for.

use super::fault::Fault;
use super::outcome::Outcome;
use super::rules::{Rules, Source};
use super::{json, table};
use crate::model::Sides;

/// Both sources must be tables, or both JSON.
pub(crate) fn compare<'a>(sources: Sides<Source<'a>>, rules: &Rules) -> Result<Outcome<'a>, Fault> {
    debug_assert_eq!(sources.old.syntax.is_table(), sources.new.syntax.is_table());
    if sources.new.syntax.is_table() {
        table::compare(sources, rules)
    } else {
        json::compare(sources, rules)
    }
}
