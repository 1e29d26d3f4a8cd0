//! Comparing data as data.

use bitdiff::data::{Change, Comparison, Diff, Error, Side, Syntax, Value};
use bitdiff::{Mask, Options, Tolerance};

#[track_caller]
fn paths(comparison: &Comparison, old: &str, new: &str) -> Vec<String> {
    let diff: Diff = comparison.diff(old, new).unwrap();
    diff.changes().map(|change| change.path).collect()
}

#[test]
fn a_change_has_its_path_and_both_values() {
    let (old, new) = (
        "{\"a\": [1, \"é\"]}",
        "\u{feff}{\n\"a\": [1.0, \"è\"], \"b\": null}",
    );
    let diff = Comparison::new(Syntax::Json).diff(old, new).unwrap();
    let [changed, added]: [Change; 2] = Vec::from_iter(diff.changes()).try_into().unwrap();
    let Value {
        text, line, bytes, ..
    } = changed.new.unwrap();
    assert_eq!(
        (&changed.path[..], text, line, &new[bytes]),
        ("/a/1", "\"è\"", 2, "\"è\"")
    );
    assert_eq!((changed.old.unwrap().text, added.old), ("\"é\"", None));
    assert_eq!(diff.distance(), 2);
    assert_eq!(
        diff.to_string(),
        "~ /a/1: \"é\" -> \"è\"  (line 1 -> 2)\n+ /b: null  (line 2)\n"
    );
}

#[test]
fn each_syntax_has_its_own_comments_and_layout() {
    let kinds = [
        (
            Syntax::Jsonc,
            "{\"a\": [1, 2]}",
            "{\"a\": [1, 3,], /* c */}",
        ),
        #[cfg(feature = "yaml")]
        (Syntax::Yaml, "a: [1, 2]\n", "# c\na:\n  - 1\n  - 3\n"),
        #[cfg(feature = "toml")]
        (Syntax::Toml, "a = [1, 2]\n", "# c\n\"a\" = [0x1, 3]\n"),
    ];
    for (syntax, old, new) in kinds {
        assert_eq!(paths(&Comparison::new(syntax), old, new), ["/a/1"]);
    }
}

#[test]
fn fields_keys_and_order() {
    let (old, new) = (
        "id,x,at\n1,0.5,9\n2,0.7,9\n",
        "at;id;x\n8;2;0.71\n8;1;0.9\n",
    );
    let keyed = Comparison::new(Syntax::Csv).key("id").ignore_field("at");
    assert_eq!(paths(&keyed, old, new), ["/0/x", "/1/x"]);
    let tolerant = keyed.field_tolerance("x", Tolerance::new().absolute(0.05));
    assert_eq!(paths(&tolerant, old, new), ["/0/x"]);

    let records = Comparison::new(Syntax::JsonLines);
    assert!(!paths(&records, "1\n2\n", "2\n1\n").is_empty());
    assert!(paths(&records.ignore_order(true), "1\n2\n", "2\n1\n").is_empty());
}

#[test]
fn what_a_table_does_not_say_of_itself() {
    let bare = Comparison::new(Syntax::Tsv).no_header(true);
    assert_eq!(paths(&bare, "a\tb\tc\n", "a\tb\td\n"), ["/0/3"]);
    let titled = Comparison::new(Syntax::Csv)
        .separator(b':')
        .skip_lines(1, 0);
    assert_eq!(
        paths(&titled, "Title\na:b:c\n1:2:3\n", "a:b:c\n1:2:4\n"),
        ["/0/c"]
    );
}

#[test]
fn options_apply_inside_strings_and_lines() {
    let options = Options::new().ignore_case(true).mask(Mask::Duration);
    let json = Comparison::new(Syntax::Json).options(&options);
    assert!(paths(&json, r#"["OK in 2ms"]"#, r#"["ok in 3s"]"#).is_empty());

    let lines = Comparison::of_unordered_lines().options(&options.ignore_blank_lines(true));
    let diff = lines.diff("a\nb\nb\n", "B\n\nA\n").unwrap();
    assert_eq!((diff.distance(), diff.to_string().as_str()), (1, "-3: b\n"));
}

#[test]
fn trouble_is_an_error_and_never_the_same() {
    let json = Comparison::new(Syntax::Json);
    let invalid = json.diff("[]", "[\n1,]").unwrap_err();
    assert!(
        matches!(
            invalid,
            Error::Invalid {
                side: Side::New,
                line: 2,
                ..
            }
        ),
        "{invalid}"
    );
    assert!(matches!(
        json.diff("", "1"),
        Err(Error::Invalid {
            side: Side::Old,
            ..
        })
    ));

    let record = r#"{"time": 1}"#;
    let mistyped = json
        .clone()
        .ignore_field("tiem")
        .diff(record, r#"{"time": 2}"#)
        .unwrap_err();
    assert!(paths(&json.clone().ignore_field("tiem"), record, record).is_empty());
    assert_eq!(
        mistyped.to_string(),
        "'tiem' matches no field; did you mean 'time'?"
    );
    for comparison in [
        json.key("time").ignore_field("time"),
        Comparison::of_unordered_lines().key("time"),
    ] {
        let error = comparison.diff(record, record).unwrap_err();
        assert!(matches!(error, Error::Field { field, .. } if field == "time"));
    }
    let too_large = Error::Lines(bitdiff::Error::TooLarge);
    assert!(too_large.to_string().starts_with("too large"));
}

#[test]
fn expected_data_may_have_wildcards_and_leave_things_out() {
    let old = r#"{"tags": [1, 2], "users": [{"id": 1, "at": "[..]"}, {"id": 2, "n": 1}]}"#;
    let new = r#"{"tags": [2, 3, 1], "users": [{"id": 2, "n": 5}, {"id": 1, "at": 9}], "more": 0}"#;
    let comparison = Comparison::new(Syntax::Json)
        .ignore_order_of("tags")
        .key("users=id")
        .ignore_added_fields(true)
        .ignore_added_items(true)
        .options(&Options::new().wildcards(true));
    let diff = comparison.diff(old, new).unwrap();
    assert_eq!(diff.to_string(), "~ /users/1/n: 1 -> 5  (line 1, id=2)\n");
}
