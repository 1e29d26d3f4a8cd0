//! The view, and passages by word, grapheme and byte.

mod contrast;
mod hex;
mod merges;
mod pictures;

use similar_asserts::assert_eq;
use unicode_width::UnicodeWidthStr;

use crate::common::Scratch;

const OLD: &str = "\
use std::fmt;

fn area(shape: &Shape) -> f64 {
    let scale = shape.scale();
    let unit = shape.unit();
    let sides = shape.sides();
    check(sides);
    // A stone wall is measured along its outer face,
    // from corner to corner.
    shape.width * shape.height * scale
}

fn describe(shape: &Shape) -> String {
    format!(\"{} of {}\", shape.name, shape.material)
}

fn main() {
    let first = read();
    let second = read();
    let third = read();
    compare(first, second);
    compare(second, third);
    println!(\"done\");
}
";

const NEW: &str = "\
use std::fmt;

fn area(shape: &Shape) -> f64 {
    let scale = shape.scale();
    let unit = shape.unit();
    let sides = shape.sides();
    check(sides);
    // A timber wall is measured along its outer
    // face, from corner to corner.
    assert!(unit.is_metric());
    shape.width * shape.depth * scale
}

fn main() {
    let first = read();
    let second = read();
    let third = read();
    compare(first, second);
    compare(second, third);
    println!(\"done\");
}

mod text {
    fn describe(shape: &Shape) -> String {
        format!(\"{} of {}\", shape.name, shape.material)
    }
}
";

/// The view without its header, and without the rule above its first hunk.
fn view(old: impl AsRef<[u8]>, new: impl AsRef<[u8]>, options: &str) -> String {
    let out = Scratch::new(old, new).expect(&format!("bitdiff --view always {options} old new"), 1);
    let body = out.split_once('\n').unwrap().1;
    match body.split_once('\n') {
        Some((rule, rest)) if rule.starts_with("── ") => rest.to_owned(),
        _ => body.to_owned(),
    }
}

fn between<'a>(text: &'a str, open: &str, close: &str) -> Vec<&'a str> {
    text.split(open)
        .skip(1)
        .map(|rest| rest.split_once(close).unwrap().0)
        .collect()
}

fn marks(text: &str) -> (Vec<&str>, Vec<&str>) {
    (between(text, "[-", "-]"), between(text, "{+", "+}"))
}

#[test]
fn snapshots() {
    let scratch = Scratch::new(OLD, NEW);
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path("../../snapshots");
    settings.set_prepend_module_to_snapshot(false);
    for (name, options) in [
        ("unified", "--view always -W 72"),
        ("columns", "--view always -y -W 100"),
        ("colour", "--color=always -W 72"),
        ("dark_columns", "--color=always --palette dark -y -W 100"),
        ("light", "--color=always --palette light -W 72"),
        ("colour_blind", "--color=always --palette colorblind -W 72"),
        ("passages", "--view always --by word -W 72"),
        ("passages_colour", "--color=always --by word -W 72"),
        ("passages_plain", "--by word"),
    ] {
        let out = scratch
            .expect(&format!("bitdiff {options} old new"), 1)
            .replace('\x1b', "␛");
        settings.bind(|| insta::assert_snapshot!(format!("view_{name}"), out, options));
    }
}

#[test]
fn is_shown_only_to_people() {
    let scratch = Scratch::new("a\n", "b\n");
    for (command, is_view, has_colour) in [
        ("bitdiff", false, false),
        ("bitdiff --color=always", true, true),
        ("bitdiff --color=always --view never", false, true),
        ("bitdiff --color=always -c", false, true),
        ("GIT_PAGER_IN_USE=true TERM=xterm bitdiff", true, true),
        ("GIT_PAGER_IN_USE=true NO_COLOR=1 bitdiff", true, false),
        ("BITDIFF_OPTIONS='--view always' bitdiff", true, false),
        ("ours/diff -u --color=always", false, true),
    ] {
        let out = scratch.expect(&format!("{command} old new"), 1);
        assert_eq!(
            (out.contains("old → new"), out.contains('\x1b')),
            (is_view, has_colour),
            "{command}"
        );
    }
}

#[test]
fn marks_whole_words_even_in_short_lines() {
    assert_eq!(
        view("a stone wall\n", "a timber wall\n", ""),
        "1   - a [-stone-] wall\n  1 + a {+timber+} wall\n"
    );
    assert_eq!(
        marks(&view("my teapot\n", "my tea pot\n", "")),
        (vec!["teapot"], vec!["tea pot"])
    );
    assert_eq!(
        marks(&view("colour\n", "color\n", "-u --by grapheme")),
        (vec!["u"], vec![])
    );
}

#[test]
fn marks_nothing_in_rewrapped_or_unrelated_lines() {
    assert_eq!(
        marks(&view("one two\nthree\n", "one\ntwo three\n", "")),
        (vec![], vec![])
    );
    assert_eq!(
        marks(&view("// a b c\n// d\n", "// a\n// b c d\n", "")),
        (vec![], vec![])
    );
    assert_eq!(
        marks(&view("// why\ncall(it);\n", "// why\n// call(it);\n", "")).1,
        ["//"]
    );
    let out = view(
        "let total = price(item, tax);\n",
        "return report(errors, warnings, notes);\n",
        "",
    );
    assert_eq!(marks(&out), (vec![], vec![]));
}

#[test]
fn an_added_line_takes_its_own_semicolon() {
    let out = view(
        "total = add(first);\n",
        "total = sum(first);\nlog(total);\n",
        "",
    );
    assert_eq!(marks(&out), (vec!["add"], vec!["sum", "log(total);"]));
}

#[test]
fn moved_lines_say_where_they_went_even_if_indented_anew() {
    let out = view(OLD, NEW, "");
    assert!(
        out.contains("3 lines moved to line 24, indented more\n13    < fn describe"),
        "{out}"
    );
    assert!(
        out.contains("3 lines moved from line 13, indented more\n   24 >     fn describe"),
        "{out}"
    );
}

#[test]
fn replaces_whole_graphemes() {
    assert_eq!(
        marks(&view("今日は晴れです。", "今日は曇りです。", "--by word")),
        (vec!["晴れ"], vec!["曇り"])
    );
    for options in ["", "--by word", "--by grapheme"] {
        assert_eq!(
            marks(&view("ok 👍🏻", "ok 👍🏿", options)),
            (vec!["👍🏻"], vec!["👍🏿"])
        );
    }
}

#[test]
fn a_huge_line_shows_just_its_changes() {
    let line = |bump: usize| {
        (0..10_000)
            .map(|n| format!("v{n}={};", n + bump * usize::from(n % 50 == 0)))
            .collect::<String>()
    };
    let numbers = |bump: usize| {
        (0..10_000)
            .step_by(50)
            .map(|n| (n + bump).to_string())
            .collect::<Vec<_>>()
    };
    for options in ["", "-y -W 300", "--by word"] {
        let out = view(line(0), line(70_001), options);
        assert_eq!(marks(&out).0, numbers(0), "{options}");
        assert_eq!(marks(&out).1, numbers(70_001), "{options}");
        assert!(out.len() < line(0).len(), "{options}");
    }
    let out = view(
        "word ".repeat(1000) + "cat\n",
        "word ".repeat(1000) + "dog\n",
        "",
    );
    assert_eq!(marks(&out), (vec!["cat"], vec!["dog"]));
    assert!(out.len() < 200 && out.contains(" bytes⋯"), "{out}");
}

#[test]
fn a_huge_word_is_marked_by_letter() {
    let gene = |middle: &str| ["ACGT".repeat(500), middle.into(), "TGCA".repeat(500)].concat();
    assert_eq!(
        marks(&view(gene("x"), gene("y"), "")),
        (vec!["x"], vec!["y"])
    );
}

#[test]
fn unrelated_huge_lines_are_shown_in_full() {
    let line = |seed: u64| {
        let mut random = fastrand::Rng::with_seed(seed);
        (0..200_000)
            .map(|_| format!("w{} ", random.usize(..50)))
            .collect::<String>()
    };
    assert_eq!(
        view(line(1), line(2), "").matches('w').count(),
        400_000 + 2 * "newline".matches('w').count()
    );
}

#[test]
fn columns_hold_at_any_width() {
    let old = "山山山\nabcdef\ne\u{301}e\u{301} 👨‍👩‍👧 🇳🇴 ❤️\tend of a longer line\n\x1b[31m\n";
    let scratch = Scratch::new(
        old,
        old.replace("山山山", "山川山")
            .replace('f', "g")
            .replace("31", "2"),
    );
    for width in (1..40).chain([80, 131]) {
        let out = scratch.expect(&format!("bitdiff --view always -y -W {width} old new"), 1);
        // In the narrowest columns most lines would wrap, so they are given up.
        if !out.contains('│') {
            let mut rows = out.lines().skip(1);
            assert!(width < 40 && rows.all(|row| row.width() <= width.max(8)));
            continue;
        }
        let rows = out.lines().skip(2).map(|row| row.split_once('│').unwrap());
        let pane = (width.max(13) - 1) / 2;
        assert!(
            rows.clone()
                .all(|(left, right)| left.width() == pane && right.width() <= pane),
            "{width}:\n{out}"
        );
        assert_eq!(out.matches("👨‍👩‍👧").count(), 2);
    }
}

#[test]
fn tab_stops_count_per_pane() {
    let scratch = Scratch::new("a\tb\n\tc\n", "a\tB\n\tC\n");
    let out = scratch.expect("bitdiff --view always -y -W 43 old new", 1);
    assert!(
        out.ends_with(
            "1 - a       [-b-]    │1 + a       {+B+}\n2 -         [-c-]    │2 +         {+C+}\n"
        ),
        "{out}"
    );
    assert!(
        scratch
            .expect("bitdiff old new", 1)
            .ends_with("+a\tB\n+\tC\n")
    );
}

#[test]
fn shows_what_cannot_be_seen() {
    for (old, new, shown) in [
        (&b"k\nm\n"[..], &b"k\r\nn\n"[..], "k{+<CR>+}"),
        (b"k", b"k\n", "k (no newline at end)"),
        (b"k\n", b"k \t\n", "k{+·→"),
        (b"k\n", b"k\xff\n", "<0xFF>"),
        (b"\tk\n", b"  k\n", "[-→"),
        (b"a b\n", "a\u{A0}b\n".as_bytes(), "<NBSP>"),
        (b"ab\n", "a\u{200B}b\n".as_bytes(), "a<U+200B>b"),
        (b"ab\n", "a\u{200D}b\n".as_bytes(), "a<U+200D>b"),
    ] {
        let out = view(old, new, "");
        assert!(out.contains(shown), "{shown}: {out}");
    }
    let marked = Scratch::new("k\n", "\u{FEFF}k\n").run("bitdiff --view always old new");
    assert!(
        marked.status == 1 && marked.out.to_string().contains("{+<BOM>+}k"),
        "{marked:?}"
    );
    assert!(!view("a\r\nb\r\n", "a\r\nc\r\n", "").contains("<CR>"));
    assert!(view("k", "k\n", "--by word").contains("k{+↵+}"));
}

#[test]
fn utf16_is_shown_as_text_without_its_mark() {
    assert_eq!(
        view(b"\xff\xfek\0\n\0", b"\xff\xfem\0\n\0", ""),
        "1   - k\n  1 + m\n"
    );
}

#[test]
fn says_in_one_line_that_only_line_endings_differ() {
    let note = |change: &str| {
        format!("Only the line endings differ: {change}. --strip-trailing-cr ignores them.\n")
    };
    assert_eq!(view("k\n", "k\r\n", ""), note("LF to CRLF"));
    assert_eq!(view("a\r\nb\r\nc", "a\nb\nc", "-y"), note("CRLF to LF"));
    assert!(view("a\nb\n", "a\r\nc\r\n", "").contains("{+c+}<CR>"));
}

#[test]
fn controls_never_reach_the_terminal() {
    let hostile = "k\x1b[2K\rsafe\u{9b}\u{202e}";
    let scratch = Scratch::new("k\n", format!("{hostile}\n"));
    scratch.write("a/same", "k\n");
    scratch.write(&format!("a/{hostile}"), "k\n");
    scratch.write(&format!("b/{hostile}"), format!("{hostile}\n"));
    scratch.write(&format!("b/only{hostile}"), "");
    for options in ["", "-y", "--by word", "--by byte", "-q"] {
        let command = format!("NO_COLOR=1 bitdiff ---presume-output-tty {options} a b");
        let out = scratch.expect(&command, 1);
        assert!(out.contains("k<ESC>[2K<CR>safe<U+009B><U+202E>"), "{out}");
        assert!(
            !out.contains(['\x1b', '\r', '\u{9b}', '\u{202e}']),
            "{out:?}"
        );
    }
    for options in ["-c", "--normal", "-e", "-f", "-n", "-DX", "-c -p -t"] {
        let out = scratch.expect(
            &format!("NO_COLOR=1 bitdiff ---presume-output-tty {options} a/k* b/k*"),
            1,
        );
        assert!(
            out.contains("k<ESC>[2K<CR>safe")
                && !out.contains(['\x1b', '\r', '\u{9b}', '\u{202e}']),
            "{out:?}"
        );
    }
    assert!(
        scratch
            .expect("bitdiff old new", 1)
            .ends_with(&format!("+{hostile}\n"))
    );
}

#[test]
fn options_of_the_patch_carry_over() {
    let (old, new) = ("# one\na\nb\nc\nd\ne\n", "# one\n\na\nb\nc\nd\nE\n");
    let line = "bitdiff --view always -U1 -B -F '^#' -W 20 old new | tail -n +2";
    let out = Scratch::new(old, new).expect(line, 0);
    assert_eq!(out, "── new:7 ── # one ──\n5 6   d\n6   - e\n  7 + E\n");
    assert!(view(old, new, "--color=always --palette 'dark:ad=1;34'").contains("\x1b[1;34mE"));
}

#[test]
fn plain_passages_keep_the_bytes() {
    let scratch = Scratch::new("a\nb\nred\tfox\x1b\nc\nd\n", "a\nb\ngrey\tfox\x1b\nc\nd\n");
    let expected = "--- old\n+++ new\n@@ -2,3 +2,3 @@\nb\n[-red-]{+grey+}\tfox\x1b\nc\n";
    assert_eq!(scratch.expect("bitdiff --by word -1 old new", 1), expected);
}

/// Random edits of awkward text, in every layout: no layout fails, loses a change, or overruns its width.
#[test]
fn nothing_that_changed_is_hidden() {
    use bitdiff::{By, Options, render::View};
    const WORDS: [&str; 14] = [
        "alpha",
        "beta_gamma",
        " ",
        " ",
        "\t",
        ";",
        "}",
        "山",
        "e\u{301}",
        "👍🏿",
        "\r",
        "\x1b",
        "\n",
        "\n",
    ];
    for seed in 0..240 {
        let mut random = fastrand::Rng::with_seed(seed);
        // Every fourth pair has no newlines, so its line is huge.
        let (kinds, length) = if seed % 4 == 0 {
            (12, 900)
        } else {
            (14, random.usize(..150))
        };
        let old: Vec<&str> = (0..length).map(|_| WORDS[random.usize(..kinds)]).collect();
        let mut new = old.clone();
        for _ in 0..random.usize(1..12) {
            let at = random.usize(..=new.len());
            let end = new.len().min(at + random.usize(..4));
            new.splice(
                at..end,
                [WORDS[random.usize(..kinds)], "§"]
                    .into_iter()
                    .skip(random.usize(..3)),
            );
        }
        let (old, new, width) = (old.concat(), new.concat(), random.usize(24..120));
        for (by, is_side_by_side) in [
            (By::Line, false),
            (By::Line, true),
            (By::Word, false),
            (By::Grapheme, false),
        ] {
            let (diff, mut out) = (Options::new().by(by).diff(&old, &new).unwrap(), Vec::new());
            let view = View::new()
                .side_by_side(is_side_by_side)
                .width(width)
                .context(random.usize(..4));
            view.write(&mut out, &diff, "a", "b").unwrap();
            let out = String::from_utf8(out).unwrap();
            let text = out
                .lines()
                .filter(|row| !row.starts_with('─'))
                .collect::<String>();
            assert_eq!(
                text.matches('§').count(),
                new.matches('§').count(),
                "seed {seed}:\n{out}"
            );
            assert!(
                out.lines()
                    .all(|row| row.width() <= width && !row.contains(char::is_control)),
                "seed {seed}:\n{out}"
            );
        }
    }
}
