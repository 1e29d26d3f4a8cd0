//! Compares words, graphemes or bytes when some changed lines are excused.
//!
//! `-B` and `-I` speak of whole lines. So the lines are aligned first, and the tokens are compared
//! only in the stretches between the excused changes:
//!
//! ```text
//! old  ├── stretch ──┤ excused ├────── stretch ──────┤
//! new  ├─── stretch ───┤ excused ├───── stretch ─────┤
//! ```

use crate::diff::{Changes, Diff, Run, runs};
use crate::model::{By, Error, Side, Sides, Span};
use crate::token::lines;

/// The edits, by `by`, of all that `lines` does not excuse. `diff_of` compares one stretch, and
/// `token_count` counts the tokens in whole lines.
pub(super) fn diff<'a>(
    lines: &Changes<'a>,
    by: By,
    diff_of: impl Fn(Sides<&'a [u8]>) -> Result<Diff<'a>, Error>,
    token_count: impl Fn(&[u8]) -> Result<usize, Error>,
) -> Result<Diff<'a>, Error> {
    let texts = lines.diff().texts();
    let whole = texts.map(|text| Span {
        tokens: 0..lines::count(text),
        bytes: 0..text.len(),
    });
    let mut diff = Diff {
        by,
        ..lines.diff().with_edits(Vec::new())
    };
    let mut tokens_before = Sides::both(0);
    for run in runs(lines.excused(), whole) {
        let spans = match &run {
            Run::Equal(spans) => spans.as_ref(),
            Run::Changed(edit) => edit.spans(),
        };
        let parts = texts
            .zip(spans)
            .map(|(text, span)| &text[span.bytes.clone()]);
        if let Run::Equal(_) = run {
            let part = diff_of(parts)?;
            diff.minimal &= part.minimal;
            diff.edits.extend(part.edits.into_iter().map(|mut edit| {
                edit.old.shift(tokens_before.old, spans.old.bytes.start);
                edit.new.shift(tokens_before.new, spans.new.bytes.start);
                edit
            }));
        }
        for side in Side::BOTH {
            tokens_before[side] += token_count(parts[side])?;
        }
    }
    Ok(diff)
}
