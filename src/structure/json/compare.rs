//! Reads two JSON documents, and has their changes listed.

use super::changes;
use super::equality::Comparer;
use super::parse::parse;
use super::survey::{self, Surveyed};
use crate::model::{Side, Sides};
use crate::structure::differences::{Differences, Form};
use crate::structure::fault::Fault;
use crate::structure::outcome::{Outcome, Sightings};
use crate::structure::rules::{Rules, Source, Syntax};
use crate::structure::wording::Wording;

/// Each source must be JSON or JSON Lines.
pub(crate) fn compare<'a>(sources: Sides<Source<'a>>, rules: &Rules) -> Result<Outcome<'a>, Fault> {
    let texts = sources.map(Source::text_or_nothing);
    let ignored = rules.ignored_in_values();
    let read = |side: Side, source: Source<'a>| {
        let text = source.text_or_nothing();
        // A file that is not there has no lines, and so reads as an empty array.
        let syntax = source.text.map_or(Syntax::JsonLines, |_| source.syntax);
        let surveyed = parse(text, syntax)
            .and_then(|document| Surveyed::new(document, Wording::new(&ignored), rules));
        surveyed.map_err(|flaw| flaw.locate(side, text))
    };
    let sides = rules
        .for_both(sources, texts.map(<[u8]>::len), read)
        .transpose()?;
    let comparer = Comparer {
        sides: sides.as_ref(),
        wordings: Sides::from_fn(|_| Wording::new(&ignored)),
        rules,
    };
    let ledger = changes::record(comparer, sources.map(|source| source.text.is_some()));
    let mut sightings = Sightings::new(rules);
    for side in sides.as_ref() {
        sightings.merge(&side.sightings);
    }
    let documents = sides.as_ref().map(|side| &side.document);
    Ok(Outcome {
        differences: Differences::new(texts, Form::Json, ledger),
        size: documents.old.scalars.max(documents.new.scalars),
        unmatched: sightings.unmatched(rules, || survey::names(documents.into_iter())),
    })
}
