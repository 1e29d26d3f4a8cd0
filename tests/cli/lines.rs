//! Tokens, distances and the placing of changes, from the command line.

use crate::common::Scratch;

#[test]
fn a_frequent_line_is_not_given_up() {
    let script = Scratch::new("p\nq\nr\ns\nk\nt\nu\nv\nw\n", "k\n".repeat(8)).expect("bitdiff --normal old new", 1);
    assert_eq!(script.lines().filter(|line| line.starts_with(['<', '>'])).count(), 15);
}

#[test]
fn an_insertion_starts_with_its_heading() {
    let files = Scratch::new("@t\na\n\n@t\nc\n", "@t\na\n\n@t\nb\n\n@t\nc\n");
    assert_eq!(files.expect("bitdiff --normal old new", 1), "3a4,6\n> @t\n> b\n> \n");
}

#[test]
fn under_the_name_diff_ties_fall_as_in_gnu_diff() {
    for (old, new) in [
        ("a\nb\n", "b\na\n"),
        ("a\nb\na\nb\n", "a\nb\n"),
        ("@t\na\n\n@t\nc\n", "@t\na\n\n@t\nb\n\n@t\nc\n"),
        ("x\na\na\na\n", "x\nb\na\na\n"),
    ] {
        let files = Scratch::new(old, new);
        assert_eq!(files.expect("ours/diff old new", 1), files.expect("diff old new", 1));
    }
}

#[test]
fn distances_around_the_edges_of_a_machine_word() {
    for length in [0, 63, 64, 65, 128] {
        let files = Scratch::new("x".repeat(length), "y".repeat(50));
        for (metric, expected) in [("indel", length + 50), ("levenshtein", length.max(50))] {
            let line = format!("bitdiff --by grapheme --distance --metric {metric} old new");
            assert_eq!(files.expect(&line, 1), format!("{expected}\n"));
        }
    }
}

#[test]
fn one_change_in_a_long_file_has_its_line_number() {
    let line = "seq 300000 > old; sed 's/^150000$/x/' old > new; bitdiff --normal old new";
    assert_eq!(Scratch::new("", "").expect(line, 1), "150000c150000\n< 150000\n---\n> x\n");
}
