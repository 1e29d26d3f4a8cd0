//! Tokens, distances and the placing of changes, from the command line.

use std::fs;
use std::path::Path;
use std::process::Command;

const BITDIFF: &str = env!("CARGO_BIN_EXE_bitdiff");

/// What `program` prints for two texts that differ.
#[track_caller]
fn output_of(program: &Path, options: &str, old: &str, new: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("old"), old).unwrap();
    fs::write(folder.path().join("new"), new).unwrap();
    let mut command = Command::new(program);
    command.current_dir(&folder).env_remove("BITDIFF_OPTIONS").env_remove("CLICOLOR_FORCE");
    let output = command.args(options.split_whitespace()).args(["old", "new"]).output().unwrap();
    assert_eq!((output.status.code(), &*String::from_utf8_lossy(&output.stderr)), (Some(1), ""));
    String::from_utf8(output.stdout).unwrap()
}

#[track_caller]
fn output(options: &str, old: &str, new: &str) -> String {
    output_of(Path::new(BITDIFF), options, old, new)
}

#[test]
fn a_frequent_line_is_not_given_up() {
    let script = output("--normal", "p\nq\nr\ns\nk\nt\nu\nv\nw\n", &"k\n".repeat(8));
    assert_eq!(script.lines().filter(|line| line.starts_with(['<', '>'])).count(), 15);
}

#[test]
fn an_insertion_starts_with_its_heading() {
    assert_eq!(output("--normal", "@t\na\n\n@t\nc\n", "@t\na\n\n@t\nb\n\n@t\nc\n"), "3a4,6\n> @t\n> b\n> \n");
}

#[test]
fn under_the_name_diff_ties_fall_as_in_gnu_diff() {
    let folder = tempfile::tempdir().unwrap();
    let link = folder.path().join("diff");
    std::os::unix::fs::symlink(BITDIFF, &link).unwrap();
    assert_eq!(output_of(&link, "", "a\nb\n", "b\na\n"), "1d0\n< a\n2a2\n> a\n");
    assert_eq!(output_of(&link, "", "a\nb\na\nb\n", "a\nb\n"), "3,4d2\n< a\n< b\n");
    assert_eq!(output_of(&link, "", "@t\na\n\n@t\nc\n", "@t\na\n\n@t\nb\n\n@t\nc\n"), "4a5,7\n> b\n> \n> @t\n");
}

#[test]
fn distances_around_the_edges_of_a_machine_word() {
    for length in [0, 63, 64, 65, 128] {
        for (metric, expected) in [("indel", length + 50), ("levenshtein", length.max(50))] {
            let options = format!("--by grapheme --distance --metric {metric}");
            assert_eq!(output(&options, &"x".repeat(length), &"y".repeat(50)), format!("{expected}\n"));
        }
    }
}

#[test]
fn whole_words_and_graphemes_are_marked() {
    assert!(output("--by word", "今日は晴れです。", "今日は曇りです。").contains("今日は[-晴れ-]{+曇り+}です。"));
    assert!(output("--by grapheme", "ok 👍🏻", "ok 👍🏿").contains("ok [-👍🏻-]{+👍🏿+}"));
}

#[test]
fn one_change_in_a_long_file_has_its_line_number() {
    let old: String = (1..=300_000).map(|number| format!("{number}\n")).collect();
    assert_eq!(output("--normal", &old, &old.replace("\n150000\n", "\nx\n")), "150000c150000\n< 150000\n---\n> x\n");
}
