//! What `--explain` says of a comparison as data.

use crate::model::{Side, Sides};
use crate::report::Note;
use crate::structure::{Form, Order, Outcome, Rules, Syntax};

/// `syntaxes` is None for lines in any order.
pub(in crate::cli::judge) fn explanation(
    outcome: &Outcome,
    syntaxes: Option<Sides<Syntax>>,
    rules: &Rules,
) -> Note {
    let differences = &outcome.differences;
    let read_as = syntaxes.map_or(Sides::both("lines"), |syntaxes| syntaxes.map(Syntax::name));
    let mut facts = vec![format!("structure={}", once_if_equal(read_as))];
    if let Form::Table(grid) = &differences.form {
        let quoted = |side: Side| format!("{:?}", char::from(grid.separator(side)));
        let separators = Sides::from_fn(quoted);
        let separators = separators.as_ref().map(String::as_str);
        facts.push(format!("separator={}", once_if_equal(separators)));
    }
    facts.push(match rules.order {
        Order::Counts => "order=counts".to_owned(),
        Order::Ignored => "order=ignored".to_owned(),
    });
    let is_matched = |place| !outcome.unmatched.iter().any(|field| field.field == place);
    for (place, key) in (rules.fields.len()..).zip(&rules.keys) {
        if syntaxes.is_some() && is_matched(place) {
            facts.push(format!("key={:?}", key.to_string()));
        }
    }
    facts.push(format!(
        "distance={} weight={} size={}",
        differences.distance(),
        differences.weight(),
        outcome.size
    ));
    Note::Explanation(facts.join(" "))
}

fn once_if_equal(words: Sides<&str>) -> String {
    if words.old == words.new {
        words.old.to_owned()
    } else {
        format!("{},{}", words.old, words.new)
    }
}
