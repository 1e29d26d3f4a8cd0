//! Checks which lines the reading alignment shows as changed.

use std::ops::Range;

use super::ChangeKind::{self, Reindented, Replaced};
use super::ShownChanges;
use crate::token::ignore::Ignore;

/// A change is written as its kind, its old lines and its new lines.
type ListedChange = (ChangeKind, Range<usize>, Range<usize>);

fn listed(shown: ShownChanges) -> Vec<ListedChange> {
    let changes = shown.changes.into_iter().zip(shown.kinds);
    changes
        .map(|(change, kind)| (kind, change.old.tokens, change.new.tokens))
        .collect()
}

fn given(old: &str, new: &str) -> Vec<ListedChange> {
    listed(ShownChanges::given(crate::diff(old, new).unwrap().edits()))
}

fn for_reading(old: &str, new: &str, context: usize) -> Vec<ListedChange> {
    let diff = crate::diff(old, new).unwrap();
    listed(ShownChanges::for_reading(
        diff.texts(),
        diff.edits(),
        &Ignore::default(),
        context,
    ))
}

#[test]
fn a_plain_edit_stays_as_it_is_given() {
    let (old, new) = ("dig\nsow(kale)\nwater\n", "dig\nsow(leek)\nwater\n");
    assert_eq!(for_reading(old, new, 3), [(Replaced, 1..2, 1..2)]);
}

#[test]
fn a_wrapped_block_is_reindented_and_keeps_its_own_brace() {
    let old = "for bed in beds {\n  if bed.is_small {\n    water(bed);\n  }\n}\n";
    let new = "for bed in beds {\n  if bed.is_dry {\n    if bed.is_small {\n      water(bed);\n    }\n  }\n}\n";
    assert_eq!(
        for_reading(old, new, 3),
        [
            (Replaced, 1..1, 1..2),
            (Reindented, 1..4, 2..5),
            (Replaced, 4..4, 5..6)
        ]
    );
}

#[test]
fn a_distinctive_line_outweighs_more_lines_of_punctuation() {
    let old = "sharpen(shears, whetstone)\n}\n}\n}\n";
    let new = "}\n}\n}\nsharpen(shears, whetstone)\n";
    assert_eq!(
        given(old, new),
        [(Replaced, 0..1, 0..0), (Replaced, 4..4, 3..4)]
    );
    assert_eq!(
        for_reading(old, new, 3),
        [(Replaced, 0..0, 0..3), (Replaced, 1..4, 4..4)]
    );
}

#[test]
fn an_edited_function_keeps_its_brace_when_the_next_one_goes() {
    let old = "fn area() {\n  width * height\n}\n\nfn describe() {\n  name\n}\n";
    let new = "fn area() {\n  width * depth\n}\n";
    assert_eq!(
        for_reading(old, new, 3),
        [(Replaced, 1..2, 1..2), (Replaced, 3..7, 3..3)]
    );
}

#[test]
fn a_blank_line_joins_the_halves_of_a_rewrite_if_the_context_would_show_it() {
    let (old, new) = ("a\nb\n\nc\nd\n", "e\nf\n\ng\nh\n");
    assert_eq!(for_reading(old, new, 3), [(Replaced, 0..5, 0..5)]);
    assert_eq!(
        for_reading(old, new, 0),
        [(Replaced, 0..2, 0..2), (Replaced, 3..5, 3..5)]
    );
}

#[test]
fn a_line_with_words_or_two_small_edits_are_no_rewrite() {
    assert_eq!(
        for_reading("a\nb\nkept\nc\nd\n", "e\nf\nkept\ng\nh\n", 3),
        [(Replaced, 0..2, 0..2), (Replaced, 3..5, 3..5)]
    );
    assert_eq!(
        for_reading("a\n\nb\n", "c\n\nd\n", 3),
        [(Replaced, 0..1, 0..1), (Replaced, 2..3, 2..3)]
    );
}
