//! Parsing and applying patches, with GNU diff and git as their makers.

use bitdiff::patch::{self, Error, Hunk, Patch};
use bitdiff::render::Unified;
use bitdiff::{Options, Tag};
use fastrand::Rng;
use similar_asserts::assert_eq;

use crate::oracle::METRICS;
use crate::random::random_text;

/// Some of these look like the lines of a patch.
const PIECES: &[&str] = &[
    "a\n",
    "a\n",
    "b\n",
    "\n",
    "c\r\n",
    "-- \n",
    "-- a\n",
    "++ b\n",
    "@@ -1 +1 @@\n",
    "\\ x\n",
    "\x1b[31m",
    "end",
];

fn only(text: &str) -> Patch {
    let [patch] = patch::parse(text).unwrap().try_into().unwrap();
    patch
}

#[track_caller]
fn check_both_ways(text: &str, old: &str, new: &str) {
    if old == new {
        return assert!(patch::parse(text).unwrap().is_empty());
    }
    assert_eq!(
        patch::parse(text).map(|patches| patches.len()),
        Ok(1),
        "{text:?}"
    );
    assert_eq!(only(text).apply_text(old).as_deref(), Ok(new), "{text:?}");
    assert_eq!(
        only(text).reversed().apply(new).as_deref(),
        Ok(old.as_bytes()),
        "{text:?}"
    );
}

#[test]
fn our_own_patches_apply_both_ways() {
    let rng = &mut Rng::with_seed(1);
    for _ in 0..3000 {
        let (old, new) = (random_text(rng, PIECES), random_text(rng, PIECES));
        let diff = Options::new()
            .metric(rng.choice(METRICS).unwrap())
            .diff(&old, &new)
            .unwrap();
        let text = Unified::new("a", "b")
            .context(rng.usize(..4))
            .to_string(&diff)
            .unwrap();
        check_both_ways(&text, &old, &new);
    }
}

#[cfg(unix)]
#[test]
fn those_of_gnu_diff_and_git_do_too() {
    let folder = tempfile::tempdir().unwrap();
    let rng = &mut Rng::with_seed(2);
    for command in [
        "diff -U0",
        "diff -u",
        "git diff --no-index --no-ext-diff --no-color",
    ]
    .repeat(30)
    {
        let (old, new) = (random_text(rng, PIECES), random_text(rng, PIECES));
        std::fs::write(folder.path().join("old"), &old).unwrap();
        std::fs::write(folder.path().join("new"), &new).unwrap();
        let mut shell = std::process::Command::new("sh");
        shell
            .args(["-c", &format!("{command} old new")])
            .current_dir(&folder);
        check_both_ways(
            str::from_utf8(&shell.output().unwrap().stdout).unwrap(),
            &old,
            &new,
        );
    }
}

const HEADER: &str = "--- a\n+++ b\n";

#[test]
fn a_hunk_goes_to_the_nearest_place_that_has_its_lines() {
    let patch = only(&format!(
        "{HEADER}@@ -4,2 +4,2 @@\n x\n-y\n+Y\n@@ -6,0 +7 @@\n+new\n"
    ));
    assert_eq!(
        patch.apply_text("x\ny\n1\n2\nx\ny\n3\n4\n").unwrap(),
        "x\ny\n1\n2\nx\nY\n3\nnew\n4\n"
    );
    assert!(matches!(
        patch.apply("xx\ny\n"),
        Err(Error::Mismatch { hunk: 0, .. })
    ));
    let too_short = patch.apply("x\ny\n").unwrap_err();
    assert_eq!(too_short.to_string(), "hunk 2 does not match the text");
}

#[test]
fn a_missing_newline_holds_a_hunk_to_the_end() {
    let patch = only(&format!(
        "{HEADER}@@ -1 +1 @@\n-x\n+y\n\\ No newline at end of file\n"
    ));
    assert_eq!(patch.apply_text("x\nx\n").unwrap(), "x\ny");
    assert!(patch.apply("x\nz\n").is_err());
    assert!(patch.reversed().apply("yy").is_err());
}

#[test]
fn what_is_in_doubt_is_refused() {
    for (hunks, at) in [
        ("@@ -1,2 +1,2 @@\n-x\n+y\n", 3),
        ("@@ -1 +1 @@\n-x\n+y\n+z\n", 6),
        ("@@ -1 +1 @@\n-x\n+y", 5),
        ("@@ -1 +1 @@\n-x\n+y\n@@ -9,2 +9 @@\n-z\n", 6),
        ("@@ -1 +1 @@\n-x\n+y\nstray\n@@ -9 +9 @@\n-z\n+w\n", 7),
        ("@@ -x +1 @@\n-x\n+y\n", 3),
    ] {
        let error = patch::parse(&format!("{HEADER}{hunks}")).unwrap_err();
        assert!(
            matches!(error, Error::Malformed { line, .. } if line == at),
            "{hunks}{error}"
        );
    }
    assert_eq!(
        patch::parse("1c1\n< x\n---\n> y\n").unwrap_err(),
        Error::NoPatch
    );
    let latin = [HEADER.as_bytes(), b"@@ -1 +1 @@\n-x\n+\xe9\n"].concat();
    assert_eq!(
        patch::parse(&latin).unwrap()[0].apply_text("x\n"),
        Err(Error::NotUtf8)
    );
}

#[test]
fn a_mail_of_several_files() {
    let mail = "Subject: [PATCH] Rebuild\n\n---\n 3 files changed\n\n\
        diff --git a/new b/new\nnew file mode 100644\n--- /dev/null\n+++ b/new\n@@ -0,0 +1 @@\n+hello\n\
        diff --git a/logo b/logo\nindex 1234567..89abcde 100644\nBinary files a/logo and b/logo differ\n\
        diff --git a/from b/to\nsimilarity index 100%\nrename from from\nrename to to\n\
        diff --git a/wall b/wall\n--- a/wall\n+++ b/wall\n@@ -7,2 +8,2 @@ heading\n kept\n-stone\n+timber\n-- \n2.47.0\n";
    let [added, binary, renamed, changed] = patch::parse(mail).unwrap().try_into().unwrap();
    assert_eq!(
        (added.old_name(), added.new_name()),
        (None, Some(&b"new"[..]))
    );
    assert_eq!(added.apply_text("").unwrap(), "hello\n");
    assert_eq!(added.apply("there\n"), Err(Error::NotEmpty));
    assert_eq!(
        added.reversed().apply("hello\nmore\n"),
        Err(Error::NotEmpty)
    );
    assert_eq!(binary.apply(""), Err(Error::NotText));
    assert_eq!(
        (renamed.old_name(), renamed.new_name()),
        (Some(&b"from"[..]), Some(&b"to"[..]))
    );
    assert_eq!(renamed.apply_text("as it was").unwrap(), "as it was");

    let hunk: &Hunk = &changed.hunks()[0];
    assert_eq!((hunk.old_line(), hunk.new_line()), (7, 8));
    let changes: Vec<_> = hunk
        .diff()
        .changes()
        .map(|change| (change.tag, change.value))
        .collect();
    assert_eq!(
        changes,
        [
            (Tag::Equal, &b"kept\n"[..]),
            (Tag::Delete, b"stone\n"),
            (Tag::Insert, b"timber\n")
        ]
    );
}
