//! Finds the cases and runs them. They are read when the tests run, so a new one needs no compiling.

use std::fs;
use std::path::{Path, PathBuf};

use libtest_mimic::{Failed, Trial};

use crate::common::Scratch;

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases");
const PRELUDE: &str = "prelude.sh";
/// How much of a failed case's output is shown.
const LAST_LINES: usize = 12;

pub fn tests() -> Vec<Trial> {
    let entries = fs::read_dir(FOLDER).unwrap();
    let mut files: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).collect();
    files.retain(|file| file.extension().is_some_and(|ending| ending == "sh"));
    files.retain(|file| !file.ends_with(PRELUDE));
    files.sort();
    let mut tests: Vec<Trial> = files.iter().flat_map(|file| cases_of(file)).collect();
    tests.push(Trial::test(
        "prelude: a case fails at its first false line",
        false_lines_fail,
    ));
    tests
}

fn cases_of(file: &Path) -> Vec<Trial> {
    let group = file.file_stem().unwrap().display();
    let text = fs::read_to_string(file).unwrap();
    let (helpers, cases) = text.split_once("\n## ").expect("a file without cases");
    let as_test = |case: &str| {
        let (title, lines) = case.split_once('\n').unwrap();
        let script = format!("{helpers}\n{lines}");
        Trial::test(format!("{group}: {title}"), move || run(&script))
    };
    cases.split("\n## ").map(as_test).collect()
}

fn run(script: &str) -> Result<(), Failed> {
    let prelude = fs::read_to_string(Path::new(FOLDER).join(PRELUDE))?;
    let scratch = Scratch::new("", "");
    scratch.write("case.sh", prelude + script);
    let outcome = scratch.run("timeout 120 bash -e case.sh 2>&1");
    if outcome.status == 0 {
        return Ok(());
    }
    let printed = outcome.out.to_string();
    let lines: Vec<&str> = printed.lines().collect();
    let ending = &lines[lines.len().saturating_sub(LAST_LINES)..];
    Err(ending.join("\n").into())
}

fn false_lines_fail() -> Result<(), Failed> {
    run("differ a b --json; prints changed; omits equal; holds '.status == \"changed\"'")?;
    for lines in [
        "same a b",
        "differ a b; prints c",
        "differ a b; omits b",
        "differ a b; warns b",
        "differ a b --json; holds false",
        "same a a; holds true",
    ] {
        assert!(run(&format!("{lines}\ntrue\n")).is_err(), "{lines}");
    }
    Ok(())
}
