//! Particular pairs on which two outputs could easily part ways, with their right results.

use serde_json::Value;

use crate::common::Scratch;

/// A repository whose file `f` is staged as `old`, and is now `new`.
fn repository(old: &str, new: &str) -> Scratch {
    let scratch = Scratch::new(old, new);
    scratch.expect(
        "git init -q --template= && cp old f && git add f && cp new f",
        0,
    );
    scratch
}

fn git_diff(options: &str) -> String {
    format!("git -c diff.external='bitdiff --git {options}' diff")
}

fn git_verdict(options: &str) -> String {
    format!(
        "git -c diff.trustExitCode=true -c diff.external='bitdiff --git --exit-code {options}' diff --quiet"
    )
}

fn numbers(range: std::ops::RangeInclusive<u32>) -> String {
    range.map(|number| format!("{number}\n")).collect()
}

fn parse(json: &str) -> Value {
    serde_json::from_str(json).unwrap()
}

#[test]
fn a_threshold_by_word_holds_in_html_and_junit() {
    let scratch = Scratch::new("the quick brown fox\n", "pay all money now\n");
    scratch.expect(
        "bitdiff --by word --max-distance 2 --html --junit r.xml old new",
        1,
    );
    assert!(scratch.expect("cat r.xml", 0).contains("<failure"));
}

#[test]
fn a_threshold_by_word_holds_in_gnu_formats() {
    let far = Scratch::new("the quick brown fox\n", "pay all money now\n");
    far.expect("bitdiff --by word --max-distance 2 -u old new", 1);
    let near = Scratch::new("a b c d e f g h i j\n", "a b c d e f g h i k\n");
    near.expect("bitdiff --by word --max-distance 25% -y old new", 0);
}

#[test]
fn html_leaves_out_a_distant_blank_line_that_is_ignored() {
    let old = numbers(101..=130);
    let new = old.replace("102", "two").replace("125", "125\n");
    let page = Scratch::new(old, new).expect("bitdiff -B --html old new", 1);
    assert!(page.contains("two") && !page.contains(">124<"), "{page}");
}

#[test]
fn under_git_an_encoding_can_be_ignored() {
    let scratch = repository("id\n", "\u{FEFF}id\n");
    scratch.expect(&git_verdict("--ignore-encoding"), 0);
    assert_eq!(scratch.run(&git_verdict("")).status, 1);
}

#[test]
fn under_git_ignored_blank_lines_do_not_count_towards_a_threshold() {
    let scratch = repository("a\nk\nb\n", "a\n\n\n\nk\nB\n");
    scratch.expect(&git_verdict("-B --max-distance 2"), 0);
    scratch.expect(&git_verdict("-B --max-distance 1"), 1);
}

#[test]
fn under_git_hunks_are_limited_and_annotated() {
    let old = numbers(1..=60);
    let new = old.replace("\n5\n", "\nx\n").replace("\n50\n", "\ny\n");
    let outcome = repository(&old, &new).run(&git_diff("--max-hunks 1 --annotate github"));
    let out = format!("\n{}", outcome.out);
    assert_eq!(outcome.status, 0, "{outcome:?}");
    assert!(out.contains("\n+x") && !out.contains("\n+y"), "{out}");
    assert!(out.contains("\n::error file=f,line=5"), "{out}");
}

#[test]
fn under_git_a_change_of_mode_is_a_change_in_json() {
    let scratch = repository("a\n", "a\n");
    scratch.expect("chmod +x f", 0);
    assert_eq!(
        parse(&scratch.expect(&git_diff("--json"), 0))["status"],
        "changed"
    );
}

#[test]
fn json_offsets_count_stripped_carriage_returns() {
    let scratch = Scratch::new("one\r\ntwo\r\nthree\r\n", "one\r\ntwo\r\nfour\r\n");
    let json = parse(&scratch.expect("bitdiff --json --strip-trailing-cr old new", 1));
    assert_eq!(json["edits"][0]["old"]["bytes"][0], 10);
}

#[test]
fn json_has_an_object_for_a_pair_within_the_threshold() {
    let json =
        parse(&Scratch::new("a\n", "b\n").expect("bitdiff --json --max-distance 2 old new", 0));
    assert_eq!(json["status"], "same");
    assert_eq!(json["distance"], 2);
}

#[test]
fn an_annotation_names_the_file_whatever_its_label() {
    let out = Scratch::new("a\n", "b\n")
        .expect("bitdiff --annotate github -L before -L after old new", 1);
    assert!(out.starts_with("::error file=new,"), "{out}");
}
