//! Each option ignores what it says, and no more.

use bitdiff::render::{Unified, View};
use bitdiff::{By, Mask, Options, Tolerance};

/// `old` equals `same` only under `options`, and never equals `other`.
#[track_caller]
fn check(options: Options, old: &str, same: &str, other: &str) {
    assert!(Options::new().distance(old, same).unwrap() > 0);
    for by in [By::Line, By::Word, By::Grapheme] {
        let options = options.clone().by(by);
        assert_eq!(options.diff(old, same).unwrap().edits(), [], "{by}");
        assert_eq!(options.distance(old, same), Ok(0), "{by}");
        assert_eq!(options.distance_within(old, other, 0), Ok(None), "{by}");
        let diff = options.diff(old, other).unwrap();
        assert_eq!(options.distance(old, other), Ok(diff.distance()), "{by}");
    }
}

#[test]
fn letters_and_blanks() {
    let new = Options::new;
    check(new().ignore_case(true), "Éa\n", "éA\n", "ea\n");
    check(
        new().ignore_line_ends(true),
        "a\r\n\r\nb\r\n",
        "a\n\nb",
        "a \n\nb\n",
    );
    check(new().ignore_line_ends(true), "a\nb\n", "a\r\nb\n", "ab\n");
    check(
        new().ignore_trailing_space(true),
        "a b\n",
        "a b \t\n",
        "a  b\n",
    );
    check(new().ignore_space_change(true), "a b\n", "a \t b\n", "ab\n");
    check(new().ignore_all_space(true), "a = b\n", " a=b\n", "a = c\n");
    check(
        new().ignore_ansi(true),
        "ok\n",
        "\x1b[32mok\x1b[0m\n",
        "[32mok\n",
    );
    check(new().ignore_normalization(true), "é\n", "e\u{301}\n", "e\n");
    check(
        new().ignore_blank_lines(true),
        "a\nb\n",
        "a\n\n\nb\n",
        "a\n \nb\n",
    );
    let both = new().ignore_blank_lines(true).ignore_line_ends(true);
    check(both, "a\nb\n", "a\r\n\r\nb\r\n", "a\r\nc\r\nb\r\n");
}

#[test]
fn tabs_and_wrapping() {
    let tabs = |size| {
        Options::new()
            .ignore_tab_expansion(size)
            .distance("a\tb\n", "a   b\n")
    };
    assert_eq!([tabs(4), tabs(8), tabs(0)], [Ok(0), Ok(2), Ok(2)]);
    let words = Options::new().by(By::Word).ignore_wrapping(true);
    assert_eq!(words.distance("a b\nc\n", "a\nb  c\n"), Ok(0));
    assert!(words.distance("a b\n", "ab\n").unwrap() > 0);
}

#[test]
fn masks() {
    let masking = |mask| Options::new().mask(mask);
    check(
        masking(Mask::Timestamp),
        "2024-01-02T03:04:05Z up\n",
        "2025-06-07T08:09:10Z up\n",
        "noon up\n",
    );
    check(
        masking(Mask::Address),
        "at 0xdeadbeef\n",
        "at 0x7ffd139c\n",
        "at 12\n",
    );
    check(masking(Mask::Duration), "in 12ms\n", "in 1.5s\n", "in 12\n");
    let uuid = |digit: &str| {
        ["8", "4", "4", "4", "12"]
            .map(|count| digit.repeat(count.parse().unwrap()))
            .join("-")
    };
    check(masking(Mask::Uuid), &uuid("a"), &uuid("1"), &uuid("x"));
}

#[test]
fn tolerances() {
    let within = |tolerance| Options::new().tolerance(tolerance);
    let exact = Tolerance::new();
    check(within(exact), "1.0\n", "1e0\n", "1.0001\n");
    check(
        within(exact.absolute(0.1)),
        "x 1.0\n",
        "x 1.05\n",
        "x 1.2\n",
    );
    check(
        within(exact.relative(0.01)),
        "x 1000\n",
        "x 1005\n",
        "x 1020\n",
    );
    check(
        within(exact.absolute(2.0).exact_integers(true)),
        "7 1.5\n",
        "7 2.5\n",
        "8 1.5\n",
    );
    check(
        within(exact.absolute(0.2).decimal_comma(true)),
        "1,5\n",
        "1,6\n",
        "1,9\n",
    );
    for unusable in [-1.0, f64::NAN, f64::NEG_INFINITY] {
        check(
            within(exact.absolute(unusable).relative(unusable)),
            "1.0\n",
            "1.00\n",
            "1.01\n",
        );
    }
    check(
        within(exact.absolute(f64::INFINITY)),
        "1\n",
        "1e9\n",
        "one\n",
    );
}

#[cfg(feature = "regex")]
#[test]
fn regular_expressions() {
    use bitdiff::Error;

    check(
        Options::new().mask_regex(r"pid \d+").unwrap(),
        "pid 1 up\n",
        "pid 234 up\n",
        "pid x up\n",
    );
    check(
        Options::new().ignore_matching_lines("^#").unwrap(),
        "# a\nb\n",
        "b\n# c\n",
        "# a\nc\n",
    );
    let unclosed = Options::new().mask_regex("(").unwrap_err();
    assert_eq!(unclosed, Error::InvalidRegex("unclosed group".into()));

    let half_a_letter = Options::new()
        .by(By::Word)
        .mask_regex(r"(?-u)\xC3")
        .unwrap();
    assert_eq!(
        half_a_letter.diff_text("é", "è").unwrap_err(),
        Error::SplitCharacter
    );
}

#[test]
fn a_blank_line_among_changes_is_printed_so_that_the_patch_applies() {
    let (old, new) = (
        "a\nb\nc\nd\ne\nf\ng\nh\ni\n",
        "A\nb\n\nc\nd\ne\nf\ng\nh\ni\n\n",
    );
    let diff = Options::new()
        .ignore_blank_lines(true)
        .diff(old, new)
        .unwrap();
    assert_eq!((diff.edits().len(), diff.distance()), (1, 2));
    let patch = Unified::new("a", "b").context(2).to_string(&diff).unwrap();
    assert_eq!(
        patch,
        "--- a\n+++ b\n@@ -1,4 +1,5 @@\n-a\n+A\n b\n+\n c\n d\n"
    );

    let mut view = Vec::new();
    View::new()
        .context(2)
        .write(&mut view, &diff, "a", "b")
        .unwrap();
    let view = String::from_utf8(view).unwrap();
    assert!(view.contains("3 4   c\n") && !view.contains('i'), "{view}");
}
