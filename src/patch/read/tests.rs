use bstr::ByteSlice;

use super::soundness::{check, items};
use super::*;
use crate::model::Sides;
use crate::patch::quote;
use crate::render::Unified;

/// Returns a line for each item: `text` with the count of its lines, `end`, or a file's names and
/// changes.
fn outline(input: &str) -> Vec<String> {
    let input = input.replace('␛', "\x1b");
    let items = items(input.as_bytes(), usize::MAX, |_| {});
    check(input.as_bytes(), &items);
    let line = |item: &Item| match item {
        Item::Text(text) => format!("text {}", text.lines().count()),
        Item::CommitEnd => "end".to_owned(),
        Item::File(file) => {
            let names = file.names().map(|name| name.as_bstr());
            let changes = file
                .changed_lines()
                .map(|lines| format!("-{} +{}", lines.old, lines.new));
            format!(
                "{}|{} {}",
                names.old,
                names.new,
                changes.as_deref().unwrap_or("binary")
            )
        }
    };
    items.iter().map(line).collect()
}

const HUNK: &str = "@@ -1 +1 @@\n-a\n+b\n";

#[test]
fn names_lose_their_quotes_and_prefixes() {
    for (both, expected) in [
        ("a/src/f b/src/f", "src/f|src/f"),
        ("i/f w/f", "f|f"),
        ("a/f a/f", "a/f|a/f"),
        ("left/x/f right/x/f", "x/f|x/f"),
        ("OLD:src/f NEW:src/f", "src/f|src/f"),
        ("a/x b/y b/x b/y", "x b/y|x b/y"),
        ("a/one b/two", "one|two"),
        (r#""a/\303\251 \"x" "b/\303\251 \"x""#, "é \"x|é \"x"),
    ] {
        let patch = format!("diff --git {both}\nold mode 100644\nnew mode 100755\n");
        assert_eq!(outline(&patch), [&format!("{expected} -0 +0"), "end"]);
    }
}

#[test]
fn quotes_come_off_any_name() {
    let name: Vec<u8> = (1..=u8::MAX).collect();
    assert_eq!(quote::undo(&quote::for_git(&name)).as_ref(), Some(&name));
    assert_eq!(quote::undo(&quote::for_gnu(&name)), Some(name));
    for broken in [r#""a"b""#, r#""a\""#, r#""\400""#, r#""\q""#, "\"", "a"] {
        assert_eq!(quote::undo(broken.as_bytes()), None, "{broken}");
    }
}

#[test]
fn each_tool_has_its_header() {
    for (header, expected) in [
        ("--- x/f\t2024-01-01\n+++ y/f\t2024-01-02\n", "x/f|y/f"),
        (
            "diff -ru \"x/a b\" \"y/a b\"\n--- \"x/a b\"\n+++ \"y/a b\"\n",
            "x/a b|y/a b",
        ),
        (
            "diff -r 0123456789ab f\n--- a/f\tThu\n+++ b/f\tThu\n",
            "f|f",
        ),
        (
            "diff -r 0123456789ab f\n--- /dev/null\tThu\n+++ b/f\tThu\n",
            "f|f",
        ),
        (
            "Index: f\n=======\n--- f\t(revision 1)\n+++ f\t(working copy)\n",
            "f|f",
        ),
        (
            "diff --git a/f b/f\r\nindex 1..2 100644\r\n--- a/f\r\n+++ b/f\r\n",
            "f|f",
        ),
        ("␛[1m--- a␛[0m\n␛[1m+++ b␛[0m\n", "a|b"),
    ] {
        let items = outline(&format!("{header}{HUNK}"));
        assert_eq!(items, [&format!("{expected} -1 +1"), "end"], "{header}");
    }
}

#[test]
fn what_does_not_add_up_is_text() {
    for hunk in [
        "@@ -1,2 +1,2 @@\n-a\n+b\nstray\n",
        "@@ -1 +1 @@\n same\n",
        "@@ -1 +1 @@\n-a\n+b\n~\n",
        "@@ -1,2 +1,2 @@\n- item\n- [-old-]{+new+}\n",
        "@@ -1,2 +1,2 @@\n-a\n\\ No newline at end of file\n-b\n+c\n+d\n",
        "@@ -1 +1 @@\n-\n\\ No newline at end of file\n+b\n",
        "@@ -18446744073709551615 +1 @@\n-a\n+b\n",
        "@@@ -1 -1 +1 @@@\n--a\n++b\n",
        "",
    ] {
        let patch = format!("--- a\n+++ b\n{hunk}");
        assert_eq!(outline(&patch), [format!("text {}", patch.lines().count())]);
    }
}

#[test]
fn a_hunk_that_is_cut_off_is_kept_as_far_as_it_goes() {
    assert_eq!(
        outline("--- a\n+++ b\n@@ -1,9 +1,9 @@\n x\n-y\n+z"),
        ["a|b -1 +1", "end"]
    );
}

#[test]
fn notices_do_not_end_a_commit() {
    let file = format!("--- a\n+++ b\n{HUNK}");
    let log = format!("{file}Submodule m 1..2:\n  > Mend\n{file}\nabc Subject\n{file}-- \n2.0\n");
    let file = "a|b -1 +1";
    let expected = [
        file, "text 2", file, "text 1", "end", "text 1", file, "end", "text 2",
    ];
    assert_eq!(outline(&log), expected);
}

#[test]
fn a_patch_is_read_beside_a_graph_but_not_inside_a_message() {
    let beside = |margin: &str| -> String {
        let patch = format!("diff --git a/f b/f\n--- a/f\n+++ b/f\n{HUNK}");
        patch
            .lines()
            .map(|line| format!("{margin}{line}\n"))
            .collect()
    };
    for (node, margin) in [
        ("* commit 1", "  "),
        ("␛[31m|␛[m * 1 Subject", "␛[31m|␛[m ␛[32m|␛[m "),
        ("*-.   commit 1", "| | | "),
        ("@  changeset: 1", "|  "),
        ("│ ○  abc", "│ │  "),
    ] {
        let log = format!(
            "{node}\n{}{}",
            beside(&format!("{margin}    ")),
            beside(margin)
        );
        assert_eq!(outline(&log), ["text 7", "f|f -1 +1", "end"], "{log}");
    }
    assert_eq!(
        outline(&format!("commit 1\n{}", beside("    "))),
        ["text 7"]
    );
}

#[test]
fn hunks_give_back_the_texts_that_they_were_made_of() {
    let lines = [
        "a\n",
        "\n",
        "-- x\n",
        "++ y\n",
        "@@ -1 +1 @@\n",
        "\\ z\n",
        "\x1b[31mq\r\n",
        "w",
    ];
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..2000 {
        let texts: Sides<String> = Sides::from_fn(|_| {
            let picks = (0..random.usize(0..8)).map(|_| lines[random.usize(..lines.len())]);
            picks.collect()
        });
        if texts.old == texts.new {
            continue;
        }
        let diff = crate::diff(&texts.old, &texts.new).unwrap();
        let mut patch = Vec::new();
        Unified::new("a", "b")
            .context(9)
            .write(&diff, &mut patch)
            .unwrap();
        let items = items(&patch, random.usize(1..40), |_| {});
        check(&patch, &items);
        let [hunk] = items[0].file().unwrap().hunks() else {
            panic!("not one hunk: {}", patch.as_bstr());
        };
        assert_eq!(hunk.texts, texts.clone().map(String::into_bytes));
        assert_eq!(hunk.edits, diff.edits());
    }
}

#[test]
fn every_line_of_a_damaged_patch_is_accounted_for() {
    let sound = "commit 1\n\ndiff --git a/f b/f\nindex 1..2 100644\n--- a/f\n+++ b/f\n\
        @@ -1,3 +1,3 @@ fn f\n a\n-b\n+c\n\n@@ -9 +9,2 @@\n-d\n\\ No newline\n+e\n+f\n\
        diff --git a/g b/h\nsimilarity index 100%\nrename from g\nrename to h\n\
        diff --git a/i b/i\nGIT binary patch\nliteral 1\nAabcde\n\n\
        diff --cc j\n--- a/j\n+++ b/j\n@@@ -1 -1 +1 @@@\n- k\n -l\n++m\n-- \n";
    let mut random = fastrand::Rng::with_seed(2);
    let mut files = 0;
    for _ in 0..5000 {
        let margin = ["", "| ", "\x1b[1m"][random.usize(..3)];
        let mut lines: Vec<String> = sound
            .lines()
            .map(|line| format!("{margin}{line}\n"))
            .collect();
        for _ in 0..random.usize(..5) {
            let at = random.usize(..lines.len());
            let other = lines[random.usize(..lines.len())].clone();
            match random.u8(..4) {
                0 => drop(lines.remove(at)),
                1 => lines.insert(at, other),
                2 => lines[at] = lines[at].replacen('1', "0", 1),
                _ => lines[at].truncate(random.usize(..6)),
            }
        }
        let input = lines.concat();
        let input = &input.as_bytes()[..input.len() - random.usize(..30)];
        let piece = random.usize(1..100);
        check(input, &items(input, piece, Parser::release));
        let items = items(input, piece, |_| {});
        check(input, &items);
        files += items.iter().filter_map(Item::file).count();
    }
    assert!(files > 10_000, "only {files} files were left whole");
}
