//! Checks the view of excerpts that are not whole files, as the hunks of a patch are.

use super::settings::View;
use crate::diff::Diff;
use crate::model::Sides;
use crate::report::{Excerpt, Scope};

const MOVED: &str = "width = measure(the_long_wall)\nheight = measure(the_low_door)\n";

fn hunk<'a>(diff: &'a Diff, old_line: usize, new_line: usize, heading: &'a str) -> Excerpt<'a> {
    Excerpt {
        first_line: Sides::new(old_line, new_line),
        heading: Some(heading.as_bytes()).filter(|heading| !heading.is_empty()),
        scope: Scope::Hunk,
        ..Excerpt::of_file(diff)
    }
}

/// Returns the rows, without the dashes that fill a rule or the blanks at their
/// ends.
fn rows(view: &View, excerpts: &[Excerpt]) -> Vec<String> {
    let mut out = Vec::new();
    let names = Sides::both(&b"file"[..]);
    view.write_excerpts(&mut out, excerpts, names, None)
        .unwrap();
    let out = String::from_utf8(out).unwrap();
    let rows = out.lines();
    rows.map(|row| row.trim_end_matches(['─', ' ']).to_owned())
        .collect()
}

#[test]
fn a_hunk_is_shown_whole_with_its_own_numbers_and_heading() {
    let diff = crate::diff(
        " a\n b\n stone wall\nc\nd\n",
        " a\n b\n timber wall\nc\nd\n",
    )
    .unwrap();
    let excerpts = [hunk(&diff, 96, 7, "fn build()")];
    assert_eq!(
        rows(&View::new().context(0), &excerpts),
        [
            "── file:9 ── fn build()",
            " 96   7    a",
            " 97   8    b",
            " 98     -  [-stone-] wall",
            "      9 +  {+timber+} wall",
            " 99  10   c",
            "100  11   d",
        ]
    );
}

#[test]
fn moves_are_found_across_hunks_in_either_layout() {
    let longer = format!("kept\n{MOVED}");
    let removal = crate::diff(&longer, "kept\n").unwrap();
    let addition = crate::diff("kept\n", &longer).unwrap();
    let excerpts = [hunk(&removal, 10, 10, ""), hunk(&addition, 50, 48, "")];
    assert_eq!(
        rows(&View::new(), &excerpts),
        [
            "── file:10",
            "10 10   kept",
            "        2 lines moved to line 49",
            "11    < width = measure(the_long_wall)",
            "12    < height = measure(the_low_door)",
            "── file:49",
            "50 48   kept",
            "        2 lines moved from line 11",
            "   49 > width = measure(the_long_wall)",
            "   50 > height = measure(the_low_door)",
        ]
    );

    let removal = crate::diff(&longer, "kept\nx\n").unwrap();
    let excerpts = [hunk(&removal, 10, 10, ""), excerpts[1]];
    assert_eq!(
        rows(&View::new().side_by_side(true).width(71), &excerpts),
        [
            "── file:11",
            "10   kept                          │10   kept",
            "     2 lines moved to line 49      │",
            "11 < width = measure(the_long_wall)│11 + x",
            "12 < height = measure(the_low_door)│",
            "── file:49",
            "50 48   kept",
            "        2 lines moved from line 11",
            "   49 > width = measure(the_long_wall)",
            "   50 > height = measure(the_low_door)",
        ]
    );
}

/// A patch that was edited by hand may number two hunks alike.
#[test]
fn a_move_stays_in_its_hunk_when_numbers_overlap() {
    let removal = crate::diff(MOVED, "").unwrap();
    let other = crate::diff("x\ny\n", "").unwrap();
    let addition = crate::diff("", MOVED).unwrap();
    let excerpts = [
        hunk(&removal, 5, 0, ""),
        hunk(&other, 5, 0, ""),
        hunk(&addition, 0, 1, ""),
    ];
    let rows = rows(&View::new(), &excerpts);
    assert_eq!(rows[1], "      2 lines moved to line 1");
    assert_eq!(rows[4..7], ["── file:1", "5   - x", "6   - y"]);
}

#[test]
fn a_hunk_without_edits_keeps_its_lines() {
    let diff = crate::diff("a\nb\n", "a\nb\n").unwrap();
    let excerpts = [hunk(&diff, 3, 4, "")];
    assert_eq!(
        rows(&View::new(), &excerpts),
        ["── file:6", "3 4   a", "4 5   b"]
    );
}

/// A hunk says nothing of the lines around it, so its endings are no news about the whole file.
#[test]
fn changed_endings_in_a_hunk_are_shown_as_lines() {
    let diff = crate::diff("a\n", "a\r\n").unwrap();
    let excerpts = [hunk(&diff, 3, 3, "")];
    assert_eq!(
        rows(&View::new(), &excerpts),
        ["── file:3", "3   - a", "  3 + a{+<CR>+}"]
    );
}
