//! The options that GNU diff does not have, and the name rule.

use crate::common::Scratch;

#[test]
fn the_name_sets_the_defaults() {
    let scratch = Scratch::new("É\n", "é\n");
    assert!(
        scratch
            .expect("bitdiff old new", 1)
            .ends_with("@@ -1 +1 @@\n-É\n+é\n")
    );
    assert_eq!(
        scratch.expect(
            "CLICOLOR_FORCE=1 BITDIFF_OPTIONS=-q ours/diff -h old new",
            1
        ),
        "1c1\n< É\n---\n> é\n"
    );
    scratch.expect("LC_ALL=C.UTF-8 bitdiff -i old new", 0);
    scratch.expect("LC_ALL=C.UTF-8 ours/diff -i old new", 0);
    scratch.expect("LC_ALL=C ours/diff -i old new", 1);
}

#[test]
fn the_command_line_overrides_the_default_options() {
    let scratch = Scratch::new("gold", "glow");
    let defaults = "BITDIFF_OPTIONS=\"--distance --by 'byte' --metric damerau\"";
    assert_eq!(
        scratch.expect(&format!("{defaults} bitdiff old new"), 1),
        "2\n"
    );
    assert_eq!(
        scratch.expect(&format!("{defaults} bitdiff --metric lcs old new"), 1),
        "4\n"
    );
    assert!(
        scratch
            .expect(&format!("{defaults} bitdiff --normal old new"), 1)
            .starts_with("1c1\n")
    );
    scratch.refuses(
        "BITDIFF_OPTIONS=--nope bitdiff old new",
        "BITDIFF_OPTIONS: unrecognized option '--nope'",
    );
}

#[test]
fn thresholds() {
    let scratch = Scratch::new("abcdefghij", "abXdefghYj");
    for (threshold, status) in [
        ("2", 0),
        ("1", 1),
        ("20%", 0),
        ("19.9%", 1),
        ("0", 1),
        ("999%", 0),
    ] {
        for format in ["-q", "--distance", ""] {
            let line = format!(
                "bitdiff --by grapheme --metric levenshtein --max-distance {threshold} {format} old new"
            );
            assert_eq!(
                scratch.expect(&line, status).is_empty(),
                status == 0,
                "{line}"
            );
        }
    }
}

#[test]
fn bad_values_are_named() {
    let scratch = Scratch::new("a\n", "b\n");
    for option in [
        "--memory 1X",
        "--memory K",
        "--threads 0",
        "--by para",
        "--metric hamming",
        "--max-distance -1",
        "--max-distance %",
    ] {
        scratch.refuses(
            &format!("bitdiff {option} old new"),
            &format!("'{}'", option.split(' ').nth(1).unwrap()),
        );
    }
    scratch.refuses("BITDIFF_SIMD=mmx bitdiff old new", "'mmx'");
}

#[test]
fn every_route_prints_a_shortest_patch_whatever_the_threads_and_back_end() {
    let rng = &mut fastrand::Rng::with_seed(1);
    let [old, new] = [(); 2].map(|()| {
        (0..9000)
            .map(|_| format!("{}\n", rng.u8(..50)))
            .collect::<String>()
    });
    let scratch = Scratch::new(old, new);
    let changed = |line: &str| scratch.expect(&format!("{line} old new | grep -c '^[<>]'"), 0);
    let shortest = changed("diff -d");
    assert_eq!(changed("bitdiff --normal"), shortest);
    assert_eq!(changed("bitdiff --normal --memory 64K"), shortest);
    assert_eq!(scratch.expect("bitdiff --distance old new", 1), shortest);
    let patch = scratch.expect("bitdiff old new", 1);
    similar_asserts::assert_eq!(
        scratch.expect("BITDIFF_SIMD=scalar bitdiff --threads 1 old new", 1),
        patch
    );
    for options in [
        "",
        "--metric levenshtein",
        "--metric damerau",
        "--algorithm patience",
        "--speed-large-files",
    ] {
        scratch.expect(
            &format!("bitdiff {options} old new | patch -s -o out old && cmp out new"),
            0,
        );
    }
    let explained = scratch.run("bitdiff --explain --memory 16K old new").err;
    assert!(
        explained.contains("band") && !explained.contains("splits=0"),
        "{explained}"
    );
}

#[test]
fn directories_print_in_order_on_any_number_of_threads() {
    let scratch = Scratch::new("", "");
    for number in 0..60 {
        scratch.write(
            &format!("a/{}/{number}", number % 7),
            format!("{number}\n").repeat(number * 40),
        );
        scratch.write(
            &format!("b/{}/{number}", number % 7),
            format!("{}\n", number / 2 * 2).repeat(number * 40),
        );
    }
    let expected = scratch.expect("diff -r a b | grep -v ^diff", 0);
    for threads in [1, 2, 9] {
        assert_eq!(
            scratch.expect(
                &format!("ours/diff -r --threads {threads} a b | grep -v ^diff"),
                0
            ),
            expected
        );
    }
}

#[test]
fn help_the_manual_and_the_completions_share_their_options() {
    let scratch = Scratch::new("", "");
    let short = scratch.expect("COLUMNS=80 bitdiff -h", 0);
    assert!(short.lines().count() <= 60 && short.find("Examples") < short.find("--metric"));
    for document in [
        "--help",
        "--generate man",
        "--generate bash",
        "--generate zsh",
        "--generate fish",
        "--generate powershell",
    ] {
        assert!(
            scratch
                .expect(&format!("bitdiff {document}"), 0)
                .contains("tabsize"),
            "{document}"
        );
    }
    let page = scratch.expect("bitdiff --generate man", 0);
    assert!(
        page.contains("Let matches cross lines") && page.matches("old.c").count() == 1,
        "{page}"
    );
    assert!(
        scratch
            .expect("BITDIFF_SIMD=scalar bitdiff --version", 0)
            .ends_with("(scalar)\n")
    );
}
