//! The renderers' settings, strings, and the diff of a caller's own tokens.

use bitdiff::render::{Json, Theme, Unified, View};
use bitdiff::{By, Diff, Listing, Options};
use similar_asserts::assert_eq;

fn viewed(view: View, diff: &Diff) -> String {
    let mut out = Vec::new();
    view.write(&mut out, diff, "a.rs", "b.rs").unwrap();
    String::from_utf8(out).unwrap()
}

#[test]
fn a_diff_displays_as_a_patch_or_as_passages() {
    let lines = bitdiff::diff_text("x\n", "y\n").unwrap();
    assert_eq!(
        format!("{lines}"),
        "--- old\n+++ new\n@@ -1 +1 @@\n-x\n+y\n"
    );
    assert_eq!(bitdiff::diff("x", "x").unwrap().to_string(), "");
    let words = Options::new()
        .by(By::Word)
        .diff("a stone wall\n", "a timber wall\n")
        .unwrap();
    assert!(words.to_string().ends_with("a [-stone-]{+timber+} wall\n"));
}

#[test]
fn a_string_never_stands_for_a_patch_that_it_would_spoil() {
    let unified = Unified::new("a", "b");
    let latin = bitdiff::diff(b"x\n", b"\xe9\n").unwrap();
    assert!(unified.to_string(&latin).is_err());
    assert!(latin.to_string().ends_with("+\u{fffd}\n"));
    let words = Options::new().by(By::Word).diff("x", "y").unwrap();
    assert!(unified.to_string(&words).is_err());
    let coloured = unified
        .color(true)
        .to_string(&bitdiff::diff("x\n", "y\n").unwrap());
    assert!(coloured.unwrap().contains("\x1b[31m-x"));
}

#[test]
fn a_listing_gives_each_item_a_line() {
    let (old, new) = (
        ["one", "two\nlines", "a stone wall"],
        ["one", "two\nlines", "a timber wall"],
    );
    let listing: Listing = bitdiff::diff_slices(&old, &new)
        .unwrap()
        .listing(&old, &new, |item| item);
    let patch = Unified::new("a", "b")
        .context(1)
        .to_string(&listing.diff())
        .unwrap();
    assert_eq!(
        patch,
        "--- a\n+++ b\n@@ -2,2 +2,2 @@\n two\\nlines\n-a stone wall\n+a timber wall\n"
    );
    assert!(viewed(View::new(), &listing.diff()).ends_with("3 + a {+timber+} wall\n"));
}

#[test]
fn json_lists_the_words_of_a_replacement_if_asked() {
    let diff = bitdiff::diff("a b\n", "a c\n").unwrap();
    let inner = |json: Json| {
        let mut line = Vec::new();
        json.write(&diff, &mut line).unwrap();
        let object: serde_json::Value = serde_json::from_slice(&line).unwrap();
        object["edits"][0]["inner"][0]["new"]["text"].clone()
    };
    assert!(inner(Json::new("a", "b")).is_null());
    assert_eq!(inner(Json::new("a", "b").refine(true)), "c");
}

#[test]
fn each_setting_of_the_view_shows() {
    let diff = bitdiff::diff("\tlet stone = walls;\n", "\tlet stones = walls;\n").unwrap();
    assert!(viewed(View::new(), &diff).contains("{+stones+}"));
    assert!(viewed(View::new().marks_by(By::Grapheme), &diff).contains("stone{+s+}"));
    assert!(viewed(View::new().tab_size(2), &diff).contains("+   let"));
    let two_columns = viewed(View::new().side_by_side(true).width(100), &diff);
    assert_eq!(
        two_columns.lines().last().unwrap().matches("walls").count(),
        2
    );

    let themes = [
        Theme::Default,
        Theme::Dark,
        Theme::Light,
        Theme::ColourBlind,
    ];
    let looks = themes.map(|theme| viewed(View::new().theme(theme), &diff));
    assert_eq!(
        std::collections::HashSet::<&String>::from_iter(&looks).len(),
        themes.len()
    );
    #[cfg(feature = "syntax")]
    assert_ne!(
        viewed(View::new().theme(Theme::Dark).syntax(true), &diff),
        looks[1]
    );
}
