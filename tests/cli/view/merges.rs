//! Shows what the real git makes of random merges, and checks that no line is lost.

use std::collections::HashMap;

use fastrand::Rng;

use crate::common::Scratch;

const SEED: u64 = 0;
const FILES: usize = 24;
const GIT: &str = "git -c user.name=test -c user.email=test@example.invalid";

/// Returns a line that is new as a rule, and now and then one that a marker could be taken for.
fn line(random: &mut Rng) -> String {
    const ODD: [&str; 5] = ["=======", "<<<<<<< x", ">>>>>>> y", "|||||||", "}"];
    match random.choice(ODD) {
        Some(odd) if random.u8(..20) == 0 => odd.to_owned(),
        _ => format!("bed{} row{}", random.u16(..), random.u8(..4)),
    }
}

/// Edits, adds and removes one line in `rarity`.
fn mutated(lines: &[String], rarity: u8, random: &mut Rng) -> Vec<String> {
    let mut result = Vec::new();
    for old in lines {
        match random.u8(..3 * rarity) {
            0 => {}
            1 => result.push(format!("{old} dry{}", random.u8(..))),
            2 => result.extend([line(random), old.clone()]),
            _ => result.push(old.clone()),
        }
    }
    result
}

/// Holds a line of a patch, with its number if it is in the result.
struct PatchLine {
    number: Option<usize>,
    text: String,
}

/// Returns the lines of the hunks of each file, in the order of the files.
fn lines_of(patch: &str) -> Vec<Vec<PatchLine>> {
    let mut files: Vec<Vec<PatchLine>> = Vec::new();
    let (mut columns, mut next_number) = (0, 0);
    for line in patch.lines() {
        if line.starts_with("diff --") {
            files.push(Vec::new());
            columns = 0;
        } else if line.starts_with("@@") {
            columns = line.find(' ').unwrap() - 1;
            let result = line.split_once(" +").unwrap().1;
            next_number = result.split([',', ' ']).next().unwrap().parse().unwrap();
        } else if columns > 0 {
            let (signs, text) = line.split_at(columns);
            let number = (!signs.contains('-')).then_some(next_number);
            next_number += usize::from(number.is_some());
            let text = text.to_owned();
            files.last_mut().unwrap().push(PatchLine { number, text });
        }
    }
    files
}

/// Each line of the result must stand beside its number, and each removed line in a row of its own.
fn assert_no_line_is_lost(patch: &str, view: &str, context: &str) {
    let unmarked = ["[-", "-]", "{+", "+}"].iter();
    let view = unmarked.fold(view.to_owned(), |view, mark| view.replace(mark, ""));
    let shown: Vec<&str> = view.split("\n━━ ").collect();
    let files = lines_of(patch);
    assert_eq!(files.len(), shown.len(), "{context}\n{view}");
    for (lines, shown) in files.iter().zip(shown) {
        let mut removals: HashMap<&str, usize> = HashMap::new();
        for PatchLine { number, text } in lines {
            let mut rows = shown.lines().filter(|row| row.contains(text));
            let is_shown = if let Some(number) = number {
                let number = number.to_string();
                rows.any(|row| row.split_whitespace().take(2).any(|word| word == number))
            } else {
                let count = removals.entry(text).or_default();
                *count += 1;
                rows.count() >= *count
            };
            assert!(is_shown, "{context}: {number:?} {text}\n{shown}");
        }
    }
}

/// Commits three branches from one base, and leaves the first two in a merge.
fn start_merge(scratch: &Scratch, random: &mut Rng) -> Vec<Vec<String>> {
    let bases: Vec<Vec<String>> = (0..FILES)
        .map(|_| (0..random.usize(1..50)).map(|_| line(random)).collect())
        .collect();
    commit(scratch, &bases, "git init -q -b base");
    let mut versions = Vec::new();
    for branch in ["third", "theirs", "ours"] {
        scratch.expect(&format!("cd r; git checkout -qb {branch} base"), 0);
        let mutate = |base: &Vec<String>| mutated(base, random.u8(2..8), random);
        versions = bases.iter().map(mutate).collect();
        commit(scratch, &versions, "true");
    }
    scratch.expect(&format!("cd r; {GIT} merge theirs >/dev/null"), 1);
    versions
}

fn commit(scratch: &Scratch, files: &[Vec<String>], first: &str) {
    for (index, lines) in files.iter().enumerate() {
        let ending = if index % 4 == 0 { "\r\n" } else { "\n" };
        scratch.write(&format!("r/f{index:02}"), lines.join(ending) + ending);
    }
    scratch.expect(&format!("cd r; {first}; git add .; {GIT} commit -qm x"), 0);
}

/// Checks the view of what `command` prints, with and without the files, and returns the first.
fn check(scratch: &Scratch, command: &str) -> String {
    const VIEW: &str = "bitdiff --patch --view always -W 300";
    let patch = scratch.expect(&format!("cd r; {command} | tee ../patch"), 0);
    let in_place = scratch.expect("bitdiff --color-only --color=always patch", 0);
    assert_eq!(in_place.lines().count(), patch.lines().count(), "{command}");
    let without_files = scratch.expect(&format!("{VIEW} patch"), 0);
    assert_no_line_is_lost(&patch, &without_files, command);
    let with_files = scratch.expect(&format!("cd r; {VIEW} ../patch"), 0);
    assert_no_line_is_lost(&patch, &with_files, command);
    with_files
}

#[test]
fn no_line_of_a_conflict_or_a_merge_is_lost() {
    let mut random = Rng::with_seed(SEED);
    let scratch = Scratch::empty();
    let ours = start_merge(&scratch, &mut random);
    for style in ["merge", "diff3", "zdiff3"] {
        scratch.expect(&format!("cd r; git checkout -q --conflict={style} ."), 0);
        for command in ["git diff", "git diff HEAD", "git diff -U1 theirs"] {
            assert!(check(&scratch, command).contains("), against "));
        }
    }
    let resolve = |lines: &Vec<String>| mutated(lines, 4, &mut random);
    commit(
        &scratch,
        &ours.iter().map(resolve).collect::<Vec<_>>(),
        "true",
    );
    let octopus = format!("$({GIT} commit-tree -m x -p @^ -p theirs -p third @:)");
    for what in ["--cc", "-c", "--remerge-diff", &octopus] {
        check(&scratch, &format!("git show --format= {what}"));
    }
}
