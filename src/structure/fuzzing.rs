//! Opens the readers of data to the targets in fuzz/.

use super::criteria::{Criteria, Order, Source, Syntax};
use super::differences::Differences;
use super::field::Key;
use super::values;
use crate::model::Sides;
use crate::token::ignore::number::Tolerance;

/// Each of the low four bits of `choices` turns one option on.
pub(crate) fn compare(
    texts: Sides<&[u8]>,
    syntax: Syntax,
    separator: Option<u8>,
    choices: u8,
) -> Option<Differences<'_>> {
    let [ignores_order, has_key, is_tolerant, lacks_header] =
        std::array::from_fn(|bit| choices >> bit & 1 == 1);
    let mut criteria = Criteria::default();
    if ignores_order {
        criteria.order = Order::Ignored;
    }
    criteria.keys.extend(has_key.then(|| Key::new("a")));
    criteria.ignore.tolerance = is_tolerant.then(|| Tolerance {
        absolute: 1.0,
        ..Tolerance::default()
    });
    criteria.table.lacks_header = lacks_header;
    criteria.table.separators = Sides::both(separator);
    let sources = texts.map(|text| Source {
        text: Some(text),
        syntax,
    });
    Some(values::compare(sources, &criteria).ok()?.differences)
}
