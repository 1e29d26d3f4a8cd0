//! Reads two JSON documents, and has their changes listed.

use super::changes;
use super::document::Type;
use super::equality::Comparer;
use super::parse::parse;
use super::survey::{self, Surveyed};
use crate::model::{Side, Sides};
use crate::structure::differences::{Differences, Form};
use crate::structure::fault::Fault;
use crate::structure::outcome::{Outcome, SeenFields};
use crate::structure::rules::{Rules, Source, Syntax};
use crate::structure::wording::Wording;

/// Reads two documents, and lists their changes. Each source must be JSON or JSON Lines.
pub(crate) fn compare<'a>(sources: Sides<Source<'a>>, rules: &Rules) -> Result<Outcome<'a>, Fault> {
    let texts = sources.map(Source::text_or_nothing);
    let ignored = rules.ignored_in_values();
    let ignored_in_keys = rules.ignored_in_keys();
    let has_records =
        sources.any(|source| source.syntax == Syntax::JsonLines && source.text.is_some());
    let read = |side: Side, source: Source<'a>| {
        let text = source.text_or_nothing();
        // A file that is not there has no lines, and so reads as an empty array.
        let syntax = source.text.map_or(Syntax::JsonLines, |_| source.syntax);
        let surveyed = parse(text, syntax).and_then(|mut document| {
            // Beside JSON Lines, an array is the list of records, and any other value is one record.
            if has_records && document.type_of(document.root) != Type::Array {
                document = document.into_lines();
            }
            Surveyed::new(document, Wording::new(&ignored), rules)
        });
        surveyed.map_err(|flaw| flaw.locate(side, text))
    };
    let sides = rules
        .for_both(sources, texts.map(<[u8]>::len), read)
        .transpose()?;
    let comparer = Comparer {
        sides: sides.as_ref(),
        wordings: Sides::from_fn(|_| Wording::new(&ignored)),
        key_wordings: Sides::from_fn(|_| Wording::new(&ignored_in_keys)),
        rules,
    };
    let ledger = changes::record(comparer, sources.map(|source| source.text.is_some()));
    let mut seen_fields = SeenFields::new(rules);
    for side in sides.as_ref() {
        seen_fields.merge(&side.seen_fields);
    }
    let documents = sides.as_ref().map(|side| &side.document);
    Ok(Outcome {
        differences: Differences::new(texts, Form::Json, ledger),
        size: documents.old.leaves.max(documents.new.leaves),
        unmatched: seen_fields.unmatched(rules, || survey::names(documents.into_iter())),
    })
}
