//! Checks what is marked in changed lines, and which lines are paired.

use super::{Marking, Refinement, refine, word_changes};
use crate::model::{By, Side, Sides};
use crate::token::ignore::Ignore;

fn refined(old: &str, new: &str, by: By, is_left_out: fn(Side, usize) -> bool) -> Refinement {
    let marking = Marking {
        by,
        ignore: &Ignore::default(),
        threads: 1,
    };
    refine(
        Sides::new(old, new).map(str::as_bytes),
        marking,
        is_left_out,
    )
}

/// Returns the marked parts of the old text and of the new one.
fn marked<'a>(old: &'a str, new: &'a str, by: By) -> (Vec<&'a str>, Vec<&'a str>) {
    let marks = refined(old, new, by, |_, _| false).marks;
    let parts = Sides::new(old, new).zip(marks);
    let Sides { old, new } =
        parts.map(|(text, marks)| marks.into_iter().map(|mark| &text[mark]).collect());
    (old, new)
}

#[test]
fn marks_cover_whole_tokens() {
    let (old, new) = ("sow the beans now\n", "sow the beets now\n");
    assert_eq!(marked(old, new, By::Word), (vec!["beans"], vec!["beets"]));
    assert_eq!(marked(old, new, By::Byte), (vec!["an"], vec!["et"]));
}

#[test]
fn operators_and_numbers_are_marked_whole() {
    assert_eq!(
        marked("if rate == 1.5 {\n", "if rate <= 5.1 {\n", By::Word),
        (vec!["== 1.5"], vec!["<= 5.1"])
    );
}

#[test]
fn a_long_name_is_marked_by_its_parts() {
    let old = "open(north_gate_latch, gateCount)\n";
    let new = "open(north_door_latch, doorCount)\n";
    assert_eq!(
        marked(old, new, By::Word),
        (vec!["gate", "gateCount"], vec!["door", "doorCount"])
    );
}

#[test]
fn a_line_takes_no_scrap_from_a_second_one() {
    let (old, new) = (
        "sum = 0\nwait()\ncount = tally(rows)\n",
        "sum = tally(rows)\n",
    );
    let found = refined(old, new, By::Word, |_, _| false);
    assert_eq!(found.edited.old, [false, false, true]);
}

#[test]
fn rewrapping_a_comment_marks_neither_breaks_nor_leaders() {
    let old = "// Seedlings need shade in their\n// first week.\n";
    let new = "// Seedlings need shade\n// in their first month.\n";
    assert_eq!(marked(old, new, By::Word), (vec!["week"], vec!["month"]));
}

#[test]
fn an_island_between_large_changes_is_marked_with_them() {
    let (old, new) = (
        "let invoice_total = net_price + postage;\n",
        "let invoice_total = gross_sum + handling;\n",
    );
    assert_eq!(
        marked(old, new, By::Word),
        (vec!["net_price + postage"], vec!["gross_sum + handling"])
    );
}

#[test]
fn unrelated_lines_get_no_marks_and_no_partner() {
    let found = refined(
        "close(file, mode);\n",
        "report(error, line, column);\n",
        By::Word,
        |_, _| false,
    );
    assert_eq!(found.marks, Sides::default());
    assert_eq!(found.pairs, []);
}

#[test]
fn blanks_are_marked_where_nothing_else_changed() {
    assert_eq!(
        marked("rake the path\n", "rake   the path \n", By::Word),
        (vec![], vec!["  ", " "])
    );
}

#[test]
fn a_new_line_beside_an_edited_one_is_marked_whole_and_not_paired() {
    let (old, new) = ("wait(10, minutes);\n", "check gauge\nwait(15, minutes);\n");
    assert_eq!(
        marked(old, new, By::Word),
        (vec!["10"], vec!["check gauge", "15"])
    );
    let found = refined(old, new, By::Word, |_, _| false);
    assert_eq!(found.pairs, [Sides::new(0, 1)]);
    assert_eq!(found.edited, Sides::new(vec![true], vec![false, true]));
}

#[test]
fn a_line_that_is_left_out_finds_no_partner() {
    let (old, new) = (
        "wait(10, minutes);\n",
        "wait(10, minutes);\nwait(15, minutes);\n",
    );
    let found = refined(old, new, By::Word, |side, line| {
        (side, line) == (Side::New, 0)
    });
    assert_eq!(found.pairs, [Sides::new(0, 1)]);
}

#[test]
fn passages_count_a_moved_line_break_as_a_change() {
    let (old, new) = ("a stone wall is\nbuilt\n", "a timber wall\nis built\n");
    let texts = Sides::new(old, new).map(str::as_bytes);
    let changes = word_changes(texts, &Ignore::default(), |_, _| false).into_iter();
    let changed: Vec<_> = changes
        .map(|bytes| (&old[bytes.old], &new[bytes.new]))
        .collect();
    assert_eq!(changed, [("stone", "timber"), (" ", "\n"), ("\n", " ")]);
}
