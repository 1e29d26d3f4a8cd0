//! Of several shortest scripts, the one that reads best is given.

use bitdiff::Options;

use crate::oracle::{METRICS, marked};

/// `expected` also spells out the two texts. It must hold in both directions, under every metric.
#[track_caller]
fn assert_inserted(expected: &str) {
    let (before, rest) = expected.split_once("{+").unwrap();
    let (added, after) = rest.split_once("+}").unwrap();
    let (old, new) = ([before, after].concat(), [before, added, after].concat());
    for options in METRICS.map(|metric| Options::new().metric(metric)) {
        assert_eq!(marked(&options.diff(&old, &new).unwrap()), expected);
        assert_eq!(
            marked(&options.diff(&new, &old).unwrap()),
            format!("{before}[-{added}-]{after}")
        );
    }
}

#[test]
fn a_block_is_cut_at_blank_lines() {
    assert_inserted("@t\na\n\n{+@t\nb\n\n+}@t\nc\n");
    assert_inserted("x\n\n{+/**\n * b\n */\nfn b() {\n}\n\n+}/**\n * c\n */\nfn c() {\n}\n");
}

#[test]
fn a_block_is_cut_at_its_outermost_indent() {
    assert_inserted("[\n  {\n    1\n  },\n{+  {\n    2\n  },\n+}  {\n    3\n  },\n]\n");
    assert_inserted("top\n{+if a:\n\tone\n+}if a:\n\ttwo\n");
}

#[test]
fn a_run_does_not_start_with_the_end_of_the_lines_above() {
    assert_inserted("#if A\n\ta\n#endif\n{+#if B\n\tb\n#endif\n+}\tc\n");
    assert_inserted(" <p>\n a\n</p>\n{+ <p>\n b\n</p>\n+} <hr>\n");
    assert_inserted("if a\nthen\n\tgo\n{+elif b\nthen\n\tgo\n+}fi\n");
    assert_inserted(" a <<EOF\n1\nEOF\n{+ b <<EOF\n2\nEOF\n+} c\n");
    assert_inserted("f({\na\n\n});\n{+g({\nb\n\n});\n+}h\n");
}

#[test]
fn a_new_branch_starts_with_its_else() {
    assert_inserted("if a {\n x\n\n go\n{+} else if b {\n y\n\n go\n+}}\n");
}

#[test]
fn a_run_does_not_end_with_the_start_of_the_lines_below() {
    assert_inserted("x\n{+@test\na\n+}@test\nb\n");
    assert_inserted("x\n{+#[test]\na\n+}#[test]\nb\n");
    assert_inserted("x\n@y = 1\n{+a\n@y = 1\n+}b\n");
}

#[test]
fn of_equally_good_places_the_last_is_taken() {
    assert_inserted("x\na\na\n{+a\n+}y\n");
}

#[test]
fn a_run_moves_to_face_a_change() {
    assert_eq!(
        marked(&bitdiff::diff("x\na\na\na\n", "x\nb\na\na\n").unwrap()),
        "x\n[-a\n-]{+b\n+}a\na\n"
    );
}

#[test]
fn runs_that_can_meet_are_one() {
    let diff = bitdiff::diff("x\n}\ny\n", "x\n1\n}\n2\n}\ny\n").unwrap();
    assert_eq!(marked(&diff), "x\n{+1\n}\n2\n+}}\ny\n");
}
