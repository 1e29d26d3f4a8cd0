//! What holds of every script that a comparison makes. Only debug builds check it.

use super::runs::{Run, runs};
use super::script::Diff;
use crate::model::{By, Edit, Op, Side, Sides, Span};
use crate::token::{self, lines};

impl Diff<'_> {
    /// Hands the diff back, after checking it in a debug build. It must have all its edits, with
    /// none set aside as excused.
    #[must_use]
    pub(crate) fn checked(self) -> Self {
        if cfg!(debug_assertions) {
            self.assert_invariants();
        }
        self
    }

    fn assert_invariants(&self) {
        let texts = self.shown_texts();
        let is_exact = self.ignore.is_none();
        // What is ignored may join several words into one token, but never several lines.
        let is_countable = is_exact || self.by == By::Line;
        let whole = texts.map(|text| Span {
            tokens: 0..token::count(text, self.by),
            bytes: 0..text.len(),
        });
        let mut edits = [&self.edits[..], &self.skips].concat();
        if !self.skips.is_empty() {
            edits.sort_by_key(Edit::starts);
        }
        assert_in_order(&edits, &whole);
        for run in runs(&edits, whole) {
            let spans = match &run {
                Run::Equal(spans) => spans.as_ref(),
                Run::Changed(edit) => edit.spans(),
            };
            let parts = Sides::from_fn(|side| &texts[side][spans[side].bytes.clone()]);
            let counts = spans.map(|span| span.tokens.len());
            if is_countable {
                let found = parts.map(|part| token::count(part, self.by));
                assert_eq!(found, counts, "tokens and bytes disagree in {spans:?}");
            }
            if self.by == By::Line {
                let is_whole = |side: Side| {
                    !lines::lacks_newline(parts[side]) || spans[side].bytes.end == texts[side].len()
                };
                assert!(
                    Side::BOTH.into_iter().all(is_whole),
                    "{spans:?} cuts a line"
                );
            }
            match run {
                Run::Changed(edit) => assert_op_fits(edit),
                Run::Equal(_) if is_exact => assert!(parts.old == parts.new, "a run differs"),
                Run::Equal(_) if is_countable => assert_eq!(counts.old, counts.new),
                Run::Equal(_) => {}
            }
        }
    }
}

/// Asserts that the edits follow each other inside the texts, with as many tokens between them on
/// one side as on the other.
fn assert_in_order(edits: &[Edit], whole: &Sides<Span>) {
    let start = Span {
        tokens: 0..0,
        bytes: 0..0,
    };
    let mut last = Sides::both(&start);
    for edit in edits {
        for side in Side::BOTH {
            let Span { tokens, bytes } = edit.spans()[side];
            let token_places = [last[side].tokens.end, tokens.start, tokens.end];
            let byte_places = [last[side].bytes.end, bytes.start, bytes.end];
            assert!(
                token_places.is_sorted() && byte_places.is_sorted(),
                "{edit:?} is out of order"
            );
            assert!(
                bytes.end <= whole[side].bytes.end,
                "{edit:?} leaves the text"
            );
            assert_eq!(tokens.is_empty(), bytes.is_empty(), "{edit:?}");
        }
        let gaps = Sides::from_fn(|side| edit.spans()[side].tokens.start - last[side].tokens.end);
        assert_eq!(gaps.old, gaps.new, "the run before {edit:?} is uneven");
        last = edit.spans();
    }
}

fn assert_op_fits(edit: &Edit) {
    let fits = matches!(
        (edit.op, edit.old.tokens.len(), edit.new.tokens.len()),
        (Op::Insert, 0, 1..)
            | (Op::Delete, 1.., 0)
            | (Op::Replace, 1.., 1..)
            | (Op::Transpose, 2, 2)
    );
    assert!(fits, "{edit:?} has the wrong operation");
}
