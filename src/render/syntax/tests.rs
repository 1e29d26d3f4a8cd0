//! Checks the lexer against syntect's own way to colour, and checks the highlighter's starts and
//! budget.

use syntect::easy::HighlightLines;

use super::assets::{GRAMMARS, Language, SyntaxTheme};
use super::colouring::TokenStyle;
use super::highlighter::{BUDGET, Highlighter, MOST_CHANGED_BYTES, SyntaxChoice};
use super::lexer::Lexer;
use crate::model::{Side, Sides};
use crate::render::View;
use crate::render::display::{Model, ShownFile};
use crate::report::{Excerpt, Scope};

const THEME: SyntaxTheme = SyntaxTheme::FOR_DARK;

/// Returns each new line that is shown, cut into the parts that have one style.
fn coloured(name: &str, excerpt: Excerpt) -> Vec<Vec<(String, TokenStyle)>> {
    let file = ShownFile {
        names: Sides::both(name.as_bytes()),
        excerpts: &[excerpt],
    };
    let view = View::new();
    let model = Model::new(file, view.display_settings());
    let mut highlighter = Highlighter::new(Some(SyntaxChoice::default().with_default(THEME)), file);
    let mut lines = Vec::new();
    for hunk in model.hunks(None) {
        let colouring = highlighter.colour(&hunk);
        for block in hunk.blocks() {
            for line in block.lines(Side::New) {
                let parts = colouring.split(&line, 0..line.len());
                let text = |bytes| String::from_utf8_lossy(&line.text[bytes]).into_owned();
                lines.push(
                    parts
                        .map(|(bytes, token_style)| (text(bytes), token_style))
                        .collect(),
                );
            }
        }
    }
    lines
}

fn of_files(name: &str, old: &str, new: &str) -> Vec<Vec<(String, TokenStyle)>> {
    coloured(name, Excerpt::of_file(&crate::diff(old, new).unwrap()))
}

fn has_colour(line: &[(String, TokenStyle)]) -> bool {
    line.iter()
        .any(|(_, token_style)| token_style.colour.is_some())
}

/// Lines come in random order and many times over, so most steps are remembered ones.
#[test]
fn remembered_steps_are_those_that_syntect_takes() {
    const LINES: [&str; 8] = [
        "def area(wall):",
        "    return 2 * wall.height  # twice",
        "'''",
        "\"\"\"",
        "text = f'{wall} é' + \"a\"",
        "class Wall: pass",
        "@cached",
        "",
    ];
    let language = Language::of_path(b"wall.py").unwrap();
    let mut lexer = Lexer::take(THEME);
    for seed in 0..20 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut judge = HighlightLines::new(language.0, THEME.load());
        let mut state = lexer.start(language);
        for _ in 0..40 {
            let line = LINES[random.usize(..LINES.len())];
            let runs = lexer.read(&mut state, line.as_bytes());
            let ended = format!("{line}\n");
            let parts = judge.highlight_line(&ended, &GRAMMARS).unwrap();
            let styles = parts
                .iter()
                .flat_map(|(style, text)| text.bytes().map(move |_| *style));
            for ((at, byte), style) in line.bytes().enumerate().zip(styles) {
                let own = runs.iter().find(|run| at < run.end.into());
                assert!(
                    byte == b' ' || own.unwrap().token_style == THEME.token_style(style),
                    "seed {seed}: {line}"
                );
            }
        }
    }
}

/// A hunk that starts inside something must look as the same lines do in the whole file.
#[test]
fn a_hunk_finds_out_what_it_starts_in() {
    for (name, above, hunk) in [
        ("a.c", "/*\n", " * if it's int\n */\nint x = 1;\n"),
        ("a.c", "/*\n", " * if it is\n * int or not\n"),
        ("a.c", "int y = 2\n", "  * x;\nint z = 1;\n"),
        ("A.java", "/*\n", "for each class */\nclass A {}\n"),
        ("a.js", "\n", "let any = /a*/\nlet b = 1\n"),
        ("a.py", "\"\"\"\n", "if not\nin it.\n\"\"\"\nreturn 1\n"),
        (
            "a.py",
            "\n",
            "def f():\n    \"\"\"\n    if not\n    \"\"\"\n    return 1\n",
        ),
        ("a.py", "\n", "x = r\"\"\"\nif not\n"),
        ("a.php", "<?php\n", "echo 'a' . $b;\n"),
        ("a.css", "a {\n", "  color: red;\n}\nb { top: 0 }\n"),
        ("a.md", "```\n", "# not a title\n```\n\n# A title\n"),
        ("a.md", "\n", "Run:\n\n```\n# not a title\n```\n# A title\n"),
        ("a.xml", "<!--\n", "<not/>\n-->\n<tag/>\n"),
    ] {
        let whole = of_files(name, "", &format!("{above}{hunk}"));
        let diff = crate::diff("", hunk).unwrap();
        let excerpt = Excerpt {
            first_line: Sides::both(50),
            scope: Scope::Hunk,
            ..Excerpt::of_file(&diff)
        };
        assert!(whole.iter().any(|line| has_colour(line)), "{name}");
        assert_eq!(
            coloured(name, excerpt),
            whole[above.lines().count()..],
            "{name}: {hunk}"
        );
    }
}

#[test]
fn a_hunk_far_down_a_large_file_knows_the_string_that_it_is_in() {
    let text = |above: usize, word: &str| {
        let code = "def f():\n    return 1\n\n".repeat(above);
        let prose = "if not\n".repeat(20);
        format!("{code}x = '''\n{prose}{word}\n{prose}'''\n")
    };
    let hunk = |above| of_files("a.py", &text(above, "for"), &text(above, "while"));
    assert_eq!(hunk(BUDGET / 10), hunk(0));
    assert!(
        hunk(0)
            .iter()
            .all(|line| line.len() == 1 && has_colour(line))
    );
}

#[test]
fn the_colours_end_with_the_budget() {
    const LINE: &str = "int x = 1;\n";
    let lines = of_files("a.c", "", &LINE.repeat(BUDGET / LINE.len()));
    let with_colour = lines.iter().take_while(|line| has_colour(line)).count();
    assert!(
        (5000..lines.len() * 2 / 3).contains(&with_colour),
        "{with_colour}"
    );
    assert!(!lines[with_colour..].iter().any(|line| has_colour(line)));

    let generated = of_files("a.c", "", &LINE.repeat(MOST_CHANGED_BYTES / LINE.len() + 1));
    assert!(!generated.iter().any(|line| has_colour(line)));

    let minified = of_files("a.c", "", &format!("{}\n{LINE}", "int x;".repeat(200)));
    assert!(!has_colour(&minified[0]) && has_colour(&minified[1]));
}

#[test]
fn a_grapheme_is_never_cut() {
    let lines = of_files("a.py", "", "x = 'a'\u{301} + 1\u{FE0F}\u{20E3}\n");
    let starts_inside =
        |(text, _): &(String, TokenStyle)| text.starts_with(|first: char| !first.is_ascii());
    assert!(
        has_colour(&lines[0]) && !lines[0].iter().any(starts_inside),
        "{lines:?}"
    );
}

#[test]
fn a_language_is_told_by_the_name_or_the_first_line() {
    for (path, language) in [
        ("src/a.rs", Some("Rust")),
        ("a.rs.orig", Some("Rust")),
        ("a.py~", Some("Python")),
        ("a.PY\t2024-01-01 10:00:00.5", Some("Python")),
        ("x.y/Makefile", Some("Makefile")),
        ("CMakeLists.txt", Some("CMake")),
        ("Cargo.lock", Some("TOML")),
        ("a.h", Some("C++")),
        ("a.jsx", Some("TypeScriptReact")),
        ("notes.txt", None),
        ("old", None),
        ("c", None),
        ("", None),
    ] {
        assert_eq!(
            Language::of_path(path.as_bytes()).map(Language::name),
            language,
            "{path}"
        );
    }
    let script = Language::of_text(b"#!/usr/bin/env python3\nx\xff\n");
    assert_eq!(script.map(Language::name), Some("Python"));
}
