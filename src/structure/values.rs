//! Hands two documents to the comparison that their syntax calls for.

use super::fault::Fault;
use super::field::{FieldRule, Treatment};
use super::grid::Table;
use super::outcome::Outcome;
use super::rules::{Order, Rules, Source};
use super::{json, table};
use crate::model::Sides;
use crate::token::ignore::Ignore;

/// Compares two documents. Both sources must be tables, or both JSON.
pub(crate) fn compare<'a>(sources: Sides<Source<'a>>, rules: &Rules) -> Result<Outcome<'a>, Fault> {
    let mut outcome = compare_once(sources, rules)?;
    if outcome.differences.distance() == 0 {
        return Ok(outcome);
    }
    for stricter in rules_that_pair_otherwise(rules) {
        let other = compare_once(sources, &stricter)?;
        if other.differences.distance() == 0 {
            outcome.differences = other.differences;
            break;
        }
    }
    Ok(outcome)
}

fn compare_once<'a>(sources: Sides<Source<'a>>, rules: &Rules) -> Result<Outcome<'a>, Fault> {
    debug_assert_eq!(sources.old.syntax.is_table(), sources.new.syntax.is_table());
    if sources.new.syntax.is_table() {
        table::compare(sources, rules)
    } else {
        json::compare(sources, rules)
    }
}

/// Gives the stricter rules that might pair the items in another way. Files that are the same under stricter
/// rules must be the same under `rules`. That mostly follows from how values are compared, but two kinds of
/// looseness also change which items are paired:
///
/// - Without regard to case or blanks, distinct keys may become one, and the order of their items
///   starts to count.
/// - If items may move, an ignored index names other items on the two sides.
fn rules_that_pair_otherwise(rules: &Rules) -> Vec<Rules> {
    let with_level = |level| Rules {
        key_ignore: Some(level),
        ..rules.clone()
    };
    let mut all: Vec<Rules> = stricter_key_levels(rules)
        .into_iter()
        .map(with_level)
        .collect();
    let ignores_an_index =
        |rule: &FieldRule| matches!(rule.treatment, Treatment::Ignored) && rule.field.has_index();
    if rules.may_reorder() && rules.fields.iter().any(ignores_an_index) {
        for mut stricter in std::iter::once(rules.clone()).chain(all.clone()) {
            stricter.fields.retain(|rule| !ignores_an_index(rule));
            all.push(stricter);
        }
    }
    all
}

/// Gives each way to ignore less in keys, where that could give their items another order.
fn stricter_key_levels(rules: &Rules) -> Vec<Ignore> {
    if rules.order == Order::Ignored || rules.keys.is_empty() {
        return Vec::new();
    }
    let loosest = rules.ignored_in_keys();
    let case_only = Ignore {
        case: loosest.case,
        unicode: loosest.unicode,
        ..Ignore::default()
    };
    let blanks_only = Ignore {
        case: false,
        ..loosest
    };
    match (case_only.is_nothing(), blanks_only.is_nothing()) {
        (true, true) => Vec::new(),
        (false, false) => vec![Ignore::default(), case_only, blanks_only],
        _ => vec![Ignore::default()],
    }
}

/// Fails as [`compare`] would if a source cannot be read.
pub(crate) fn check(sources: Sides<Source>, rules: &Rules) -> Result<(), Fault> {
    let texts = sources.map(Source::text_or_nothing);
    let check = |side, source: Source| {
        let flaw = match source.text {
            None => None,
            Some(_) if source.syntax.is_table() => Table::read(source, &rules.table, side).err(),
            Some(text) => json::parse::check(text, source.syntax).err(),
        };
        flaw.map_or(Ok(()), |flaw| Err(flaw.locate(side, texts[side])))
    };
    let Sides { old, new } = rules.for_both(sources, texts.map(<[u8]>::len), check);
    old.and(new)
}
