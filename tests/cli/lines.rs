//! Tokens, distances and the placing of changes, from the command line.

use similar_asserts::assert_eq;

use crate::common::Scratch;

#[test]
fn a_frequent_line_is_not_given_up() {
    let script = Scratch::new("p\nq\nr\ns\nk\nt\nu\nv\nw\n", "k\n".repeat(8))
        .expect("bitdiff --normal old new", 1);
    assert_eq!(
        script
            .lines()
            .filter(|line| line.starts_with(['<', '>']))
            .count(),
        15
    );
}

#[test]
fn an_insertion_starts_with_its_heading() {
    let files = Scratch::new("@t\na\n\n@t\nc\n", "@t\na\n\n@t\nb\n\n@t\nc\n");
    assert_eq!(
        files.expect("bitdiff --normal old new", 1),
        "3a4,6\n> @t\n> b\n> \n"
    );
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
        assert_eq!(
            files.expect("ours/diff old new", 1),
            files.expect("diff old new", 1)
        );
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

/// Without a ceiling, these letters take about 400 KB.
#[test]
fn unrelated_letters_get_a_script_within_the_memory_ceiling() {
    let rng = &mut fastrand::Rng::with_seed(1);
    let [old, new] = [(); 2].map(|()| (0..30_000).map(|_| rng.lowercase()).collect::<String>());
    let outcome =
        Scratch::new(&old, &new).run("bitdiff --by grapheme --memory 48K --json --explain old new");
    let peak: usize = outcome
        .err
        .trim_end()
        .rsplit("peak-bytes=")
        .next()
        .unwrap()
        .parse()
        .unwrap();
    let report: serde_json::Value = serde_json::from_slice(&outcome.out).unwrap();
    assert!(
        (1..=48 << 10).contains(&peak) && report["minimal"] == true,
        "{}",
        outcome.err
    );
    let (mut patched, mut done) = (String::new(), 0);
    for edit in report["edits"].as_array().unwrap() {
        let [start, end] = [0, 1].map(|at| edit["old"]["bytes"][at].as_u64().unwrap() as usize);
        patched.extend([&old[done..start], edit["new"]["text"].as_str().unwrap()]);
        done = end;
    }
    assert!(patched + &old[done..] == new);
}

#[test]
fn one_change_in_a_long_file_needs_no_table_of_lines() {
    let files = Scratch::new("", "");
    files.expect(
        "seq 5000000 >old; (seq 2499999; echo x; seq 2500001 5000000) >new",
        0,
    );
    // The limit is on what is allocated. A table of all lines would take 20 MB a side.
    let script = files.expect("ulimit -d 10000; bitdiff --normal old new", 1);
    assert_eq!(script, "2500000c2500000\n< 2500000\n---\n> x\n");
}
