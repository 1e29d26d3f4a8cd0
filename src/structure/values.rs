//! Hands two documents to the comparison that their syntax calls for.

use super::criteria::{Criteria, IgnoredAdditions, Order, Source};
use super::fault::Fault;
use super::field::{FieldTreatment, Treatment};
use super::grid::Table;
use super::outcome::Outcome;
use super::{read, table, walk};
use crate::model::Sides;
use crate::token::ignore::Ignore;

/// Compares two documents. Both sources must be tables, or neither.
pub(crate) fn compare<'a>(
    sources: Sides<Source<'a>>,
    criteria: &Criteria,
) -> Result<Outcome<'a>, Fault> {
    // A file that only NEW has is an added file, and not a file of added items.
    let whole_file = sources.old.text.is_none().then(|| Criteria {
        ignored_additions: IgnoredAdditions::default(),
        ..criteria.clone()
    });
    let criteria = whole_file.as_ref().unwrap_or(criteria);
    let mut outcome = compare_once(sources, criteria)?;
    if outcome.differences.distance() == 0 {
        return Ok(outcome);
    }
    for stricter in criteria_that_pair_otherwise(criteria) {
        let other = compare_once(sources, &stricter)?;
        if other.differences.distance() == 0 {
            outcome.differences = other.differences;
            break;
        }
    }
    Ok(outcome)
}

fn compare_once<'a>(sources: Sides<Source<'a>>, criteria: &Criteria) -> Result<Outcome<'a>, Fault> {
    debug_assert_eq!(sources.old.syntax.is_table(), sources.new.syntax.is_table());
    if sources.new.syntax.is_table() {
        table::compare(sources, criteria)
    } else {
        walk::compare(sources, criteria)
    }
}

/// Gives the stricter criteria that might pair the items in another way. Files that are the same under stricter
/// criteria must be the same under `criteria`. That mostly follows from how values are compared, but two kinds of
/// looseness also change which items are paired:
///
/// - Without regard to case or blanks, distinct keys may become one, and the order of their items
///   starts to count.
/// - If items may move, an ignored index names other items on the two sides.
fn criteria_that_pair_otherwise(criteria: &Criteria) -> Vec<Criteria> {
    let with_level = |level| Criteria {
        key_ignore: Some(level),
        ..criteria.clone()
    };
    let mut all: Vec<Criteria> = stricter_key_levels(criteria)
        .into_iter()
        .map(with_level)
        .collect();
    let ignores_an_index = |treated: &FieldTreatment| {
        matches!(treated.treatment, Treatment::Ignored) && treated.field.has_index()
    };
    if criteria.may_reorder() && criteria.fields.iter().any(ignores_an_index) {
        for mut stricter in std::iter::once(criteria.clone()).chain(all.clone()) {
            stricter.fields.retain(|treated| !ignores_an_index(treated));
            all.push(stricter);
        }
    }
    all
}

/// Gives each way to ignore less in keys, where that could give their items another order.
fn stricter_key_levels(criteria: &Criteria) -> Vec<Ignore> {
    if criteria.order == Order::Ignored || criteria.keys.is_empty() {
        return Vec::new();
    }
    let loosest = criteria.ignored_in_keys();
    let case_only = Ignore {
        case: loosest.case,
        unicode: loosest.unicode,
        ..Ignore::default()
    };
    let blanks_only = Ignore {
        case: false,
        ..loosest
    };
    match (case_only.keeps_every_byte(), blanks_only.keeps_every_byte()) {
        (true, true) => Vec::new(),
        (false, false) => vec![Ignore::default(), case_only, blanks_only],
        _ => vec![Ignore::default()],
    }
}

/// Fails as [`compare`] would if a source cannot be read.
pub(crate) fn check(sources: Sides<Source>, criteria: &Criteria) -> Result<(), Fault> {
    let texts = sources.map(Source::text_or_nothing);
    let check = |side, source: Source| {
        let flaw = match source.text {
            None => None,
            Some(_) if source.syntax.is_table() => Table::read(source, &criteria.table, side).err(),
            Some(_) => read::document(source).err(),
        };
        flaw.map_or(Ok(()), |flaw| Err(flaw.locate(side, texts[side])))
    };
    let Sides { old, new } = criteria.for_both(sources, texts.map(<[u8]>::len), check);
    old.and(new)
}
