//! Where several scripts are shortest, the output is judged by applying it and by its length.

use super::{pick, seeds, texts};
use crate::common::Scratch;

const PROGRAMS: &[&str] = &[
    "ours/diff",
    "bitdiff",
    "bitdiff --metric levenshtein",
    "bitdiff --metric damerau",
    "bitdiff --algorithm patience",
];

/// `apply` reads the script on standard input, and changes the file `work`.
fn round_trips(formats: &[&str], apply: &str, needs_newline: bool) {
    for mut random in seeds(50) {
        let mut texts = texts::repetitive(&mut random);
        if needs_newline {
            texts.iter_mut().for_each(|text| text.push(b'\n'));
        }
        if texts[0] == texts[1] {
            continue;
        }
        let scratch = Scratch::new(&texts[0], &texts[1]);
        let command = format!(
            "{} {}",
            pick(&mut random, PROGRAMS),
            pick(&mut random, formats)
        );
        let has_header = !command.ends_with("--normal") && !command.ends_with("-e");
        let labels = if has_header {
            "-L a/work -L b/work"
        } else {
            ""
        };
        let script = scratch.expect(&format!("{command} {labels} old new"), 1);
        scratch.write("script", &script);
        scratch.expect(&format!("cp old work && {apply} <script"), 0);
        assert!(
            std::fs::read(scratch.path("work")).unwrap() == texts[1],
            "{command} on {texts:?}:\n{script}"
        );
    }
}

#[test]
fn patch_applies_it() {
    round_trips(
        &["-u", "-U0", "-U1", "-c", "-C1", "--normal", "-up"],
        "patch --fuzz=0 --force work",
        false,
    );
}

#[test]
fn git_applies_it() {
    round_trips(
        &["-u", "-U1", "-up"],
        "git apply --whitespace=nowarn",
        false,
    );
}

#[test]
fn ed_runs_it() {
    round_trips(&["-e"], "{ { cat; echo w; } | ed -s work; }", true);
}

#[test]
fn it_is_as_short_as_gnu_diffs_minimal_one() {
    for mut random in seeds(60) {
        let texts = texts::repetitive(&mut random);
        let scratch = Scratch::new(&texts[0], &texts[1]);
        let [gnu, ours] = ["diff -d", "ours/diff"].map(|program| {
            let script = scratch.expect(
                &format!("{program} old new"),
                i32::from(texts[0] != texts[1]),
            );
            script
                .lines()
                .filter(|line| line.starts_with(['<', '>']))
                .count()
        });
        assert!(ours <= gnu, "{ours} lines against {gnu} on {texts:?}");
    }
}
