//! Runs the examples of the README and of the manual.

use std::fs;
use std::path::Path;

use similar_asserts::assert_eq;

use crate::common::Scratch;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// The paths of all pages, from the project's root.
fn page_names() -> Vec<String> {
    let docs = fs::read_dir(Path::new(ROOT).join("docs")).unwrap();
    let names = docs.map(|entry| format!("docs/{}", entry.unwrap().file_name().display()));
    let pages = names.filter(|name| name.ends_with(".md"));
    pages
        .chain(["README.md".into(), "CONTRIBUTING.md".into()])
        .collect()
}

/// Pages are read when the tests run, so that an edit to one needs no new build.
fn page(name: &str) -> String {
    fs::read_to_string(Path::new(ROOT).join(name)).unwrap()
}

fn blocks<'p>(page: &'p str, language: &str) -> Vec<&'p str> {
    let fenced = page.split("```").skip(1).step_by(2);
    fenced
        .filter_map(|block| block.strip_prefix(language)?.strip_prefix('\n'))
        .collect()
}

/// The commands of a page's `console` blocks, each with the lines shown below it.
fn transcript(page: &str) -> Vec<(&str, String)> {
    let mut steps: Vec<(&str, String)> = Vec::new();
    for line in blocks(page, "console").into_iter().flat_map(str::lines) {
        match line.strip_prefix("$ ") {
            Some(command) => steps.push((command, String::new())),
            None => steps.last_mut().unwrap().1.extend([line, "\n"]),
        }
    }
    steps
}

/// The lines of a page's `sh` blocks that use bitdiff. Those that build or install it are not among them.
fn recipes(page: &str) -> Vec<&str> {
    let lines = blocks(page, "sh").into_iter().flat_map(str::lines);
    lines
        .filter(|line| line.contains("bitdiff"))
        .filter(|line| !line.starts_with("cargo ") && !line.starts_with("pip "))
        .collect()
}

/// A repository with an edit, and the directories that examples name.
fn workplace() -> Scratch {
    let scratch = Scratch::new("", "");
    for (name, text) in [
        ("old.c", "int a;\n"),
        ("new.c", "int b;\n"),
        ("draft", "a stone wall\n"),
        ("final", "a timber wall\n"),
        ("v1/config.toml", "port = 80\n"),
        ("v2/config.toml", "port = 8080\n"),
        ("v1/util.c", "int twice(int x) { return 2 * x; }\n"),
        ("v2/maths.c", "int twice(int x) { return 2 * x; }\n"),
        ("want.log", "10:00:01 passed in 3ms\n"),
        ("got.log", "11:12:13 passed in 1.2 s\n"),
    ] {
        scratch.write(name, text);
    }
    write_suite(&scratch);
    scratch.expect("git init -q && git add old.c && echo 'int c;' >>old.c", 0);
    scratch
}

/// The suite of the page on CI, in which only a date counts as changed.
fn write_suite(scratch: &Scratch) {
    let rules = "\
# What does not count in the nightly run.
*.log         --mask-preset timestamp,duration --wildcards
*.csv         --structure csv --key id
              --abs-tol price=0.005
/report.json  --structure json --ignore-field at
tmp/          --skip
";
    scratch.write("suite.rules", rules);
    scratch.write("actual/tmp/lock", "");
    for (name, expected, actual) in [
        (
            "run.log",
            "10:00:01 building in [..]\n...\n10:00:09 2 orders in 8.1 s\n",
            "11:30:07 building in /tmp/x7\nfetching\nlinking\n11:30:14 2 orders in 7.4 s\n",
        ),
        (
            "orders.csv",
            "id,price,due\n1,9.99,2024-01-02\n2,5.00,2024-03-04\n",
            "id,price,due\n2,5.00,2031-03-04\n1,9.991,2024-01-02\n",
        ),
        (
            "report.json",
            r#"{"at": 1, "orders": 2}"#,
            r#"{"orders": 2, "at": 9}"#,
        ),
    ] {
        scratch.write(&format!("expected/{name}"), expected);
        scratch.write(&format!("actual/{name}"), actual);
    }
}

/// A page's `console` blocks run in one folder, so that a command can use the files of an earlier one.
#[test]
fn examples_print_what_the_manual_shows() {
    let mut commands_run = 0;
    for name in page_names() {
        let (scratch, page) = (workplace(), page(&name));
        for (command, shown) in transcript(&page) {
            let line = format!("export HOME=$PWD LC_ALL=C.UTF-8; exec 2>&1; {command}");
            let printed = scratch.run(&line).out.to_string();
            assert_eq!(printed, shown, "{name}: {command}");
            commands_run += 1;
        }
    }
    assert!(commands_run > 0);
}

#[test]
fn the_readme_sets_up_git_and_shows_a_diff() {
    let (scratch, readme) = (workplace(), page("README.md"));
    let [pager, comparison] = recipes(&readme)[..] else {
        panic!("the README has a recipe that is not tested");
    };
    scratch.expect(&format!("export HOME=$PWD; {pager}"), 0);
    assert_eq!(
        scratch.expect("HOME=$PWD git var GIT_PAGER", 0),
        "bitdiff\n"
    );
    assert!(scratch.expect(comparison, 1).contains("|\tint b;\n"));
}

#[test]
fn the_link_named_diff_has_gnus_defaults() {
    let (scratch, page) = (workplace(), page("docs/gnu-differences.md"));
    let [link] = recipes(&page)[..] else {
        panic!("the page has a recipe that is not tested");
    };
    scratch.expect(&format!("export HOME=$PWD; mkdir -p .local/bin; {link}"), 0);
    assert_eq!(
        scratch.expect(".local/bin/diff draft final", 1),
        "1c1\n< a stone wall\n---\n> a timber wall\n"
    );
}

#[test]
fn the_git_page() {
    let scratch = workplace();
    let run = |line: &str, status| scratch.expect(&format!("export HOME=$PWD; {line}"), status);
    let printed: String = recipes(&page("docs/git.md"))
        .into_iter()
        .map(|line| run(line, 0))
        .collect();
    assert!(printed.ends_with(" int a;\n+int c;\n"), "{printed}");
    assert!(run("git sbs", 0).ends_with(">\tint c;\n"));
}

#[test]
fn the_ci_page() {
    let scratch = Scratch::new("", "");
    for (name, want, got) in [
        (
            "run.log",
            "10:00:01 ok in 3ms\n",
            "11:12:13 \x1b[32mok\x1b[0m in 1.2 s\n",
        ),
        ("server.log", "pid 1 up\n", "pid 234 up\n"),
        ("results.csv", "1,0.3\n", "1.0,0.30000001\n"),
        ("export.txt", "a\n", "\u{feff}a\r\n"),
        (
            "summary.txt",
            "all five tests have passed\n",
            "all six tests have passed\n",
        ),
    ] {
        scratch.write(&format!("want/{name}"), want);
        scratch.write(&format!("got/{name}"), got);
    }
    let page = page("docs/ci.md");
    let recipes = recipes(&page);
    assert_eq!(recipes.len(), 8);
    for recipe in recipes {
        assert_eq!(
            scratch.run(recipe).status.to_string(),
            recipe.rsplit(' ').next().unwrap(),
            "{recipe}"
        );
    }
}

#[test]
fn the_workflow_step_posts_the_report_of_a_suite_that_fails() {
    let (scratch, page) = (workplace(), page("docs/ci.md"));
    let (_, script) = blocks(&page, "yaml")[0].split_once("run: |\n").unwrap();
    let fake_gh = r#"gh() { cp "$5" "$1-$2-$3"; }"#;
    scratch.write("step", format!("{fake_gh}\n{script}"));
    let step = "GITHUB_STEP_SUMMARY=summary PULL_REQUEST=7 bash -e step 2>notes";
    scratch.expect(step, 1);
    let comment = scratch.expect(
        "cmp summary pr-comment-7 && cat summary && rm pr-comment-7",
        0,
    );
    assert!(
        comment.contains("orders.csv") && comment.contains("2031-03-04"),
        "{comment}"
    );
    scratch.expect("cp expected/orders.csv actual", 0);
    scratch.expect(&format!("{step} && test ! -e pr-comment-7"), 0);
}

/// The anchor that GitHub gives a heading.
fn anchor(heading: &str) -> String {
    let words = heading.trim_start_matches('#').trim().to_lowercase();
    let is_kept = |character: &char| character.is_alphanumeric() || matches!(character, '-' | '_');
    words.replace(' ', "-").chars().filter(is_kept).collect()
}

#[test]
fn links_lead_to_pages_and_headings_that_exist() {
    for name in page_names() {
        let path = Path::new(ROOT).join(&name);
        let text = page(&name);
        let prose: String = text.split("```").step_by(2).collect();
        let links = prose.split("](").skip(1);
        let links = links.filter_map(|rest| Some(rest.split_once(')')?.0));
        for link in links.filter(|link| !link.contains("://")) {
            let (file, fragment) = link.split_once('#').unwrap_or((link, ""));
            let target = match file {
                "" => path.clone(),
                _ => path.with_file_name(file),
            };
            assert!(target.exists(), "{name}: {link}");
            if !fragment.is_empty() {
                let target = fs::read_to_string(target).unwrap();
                let mut headings = target.lines().filter(|line| line.starts_with('#'));
                let is_found = headings.any(|heading| anchor(heading) == fragment);
                assert!(is_found, "{name}: {link}");
            }
        }
    }
}
