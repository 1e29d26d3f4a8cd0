//! JSON, HTML, JUnit and GitHub's log, and the recipes of the manual.

use base64::Engine;
use serde_json::{Value, json};
use similar_asserts::assert_eq;

use crate::common::Scratch;

/// The objects that a line prints, each checked against the published schema.
fn objects(scratch: &Scratch, line: &str) -> Vec<Value> {
    let (mut schemas, mut compiler) = (boon::Schemas::new(), boon::Compiler::new());
    let schema = compiler
        .compile(
            concat!(env!("CARGO_MANIFEST_DIR"), "/docs/schema.json"),
            &mut schemas,
        )
        .unwrap();
    let out = String::from_utf8(scratch.run(line).out.into()).unwrap();
    let objects = out.lines().map(|line| serde_json::from_str(line).unwrap());
    objects
        .inspect(|object| schemas.validate(object, schema).unwrap())
        .collect()
}

#[test]
fn the_manuals_example() {
    let page = include_str!("../../docs/json.md");
    let example: Value = serde_json::from_str(
        page.split("```json")
            .nth(1)
            .unwrap()
            .split("```")
            .next()
            .unwrap(),
    )
    .unwrap();
    let scratch = Scratch::new("the\nred fox\n", "the\ngrey fox\n");
    assert_eq!(objects(&scratch, "bitdiff --json old new"), [example]);
    let inner = &objects(&scratch, "bitdiff --json --refine old new")[0]["edits"][0]["inner"];
    assert_eq!(
        inner[0]["new"],
        json!({"tokens": [0, 1], "bytes": [4, 8], "line": 2, "text": "grey"})
    );
}

#[test]
fn edits_rebuild_the_new_file_and_cost_the_distance() {
    let rng = &mut fastrand::Rng::with_seed(1);
    let pieces: [&[u8]; 9] = [
        b"a",
        b"b",
        b" ",
        b"\n",
        b"\r\n",
        b"\xff",
        b"\"\x1b",
        "e\u{301}".as_bytes(),
        "山".as_bytes(),
    ];
    for by in ["line", "word", "grapheme", "byte"].repeat(4) {
        let [old, new] = [(); 2].map(|()| {
            (0..rng.usize(..80))
                .flat_map(|_| pieces[rng.usize(..9)])
                .copied()
                .collect::<Vec<u8>>()
        });
        for metric in ["indel", "levenshtein", "damerau"] {
            let object = &objects(
                &Scratch::new(&old, &new),
                &format!("bitdiff --json --by {by} --metric {metric} old new"),
            )[0];
            let range = |range: &Value| {
                range[0].as_u64().unwrap() as usize..range[1].as_u64().unwrap() as usize
            };
            let (mut rebuilt, mut cost) = (old.clone(), 0);
            for edit in object["edits"].as_array().unwrap().iter().rev() {
                let decoded = || {
                    base64::engine::general_purpose::STANDARD
                        .decode(edit["new"]["base64"].as_str().unwrap())
                        .unwrap()
                };
                rebuilt.splice(
                    range(&edit["old"]["bytes"]),
                    edit["new"]["text"].as_str().map_or_else(decoded, Vec::from),
                );
                let [gone, come] = ["old", "new"].map(|side| range(&edit[side]["tokens"]).len());
                cost += if edit["op"] == "transpose" {
                    1
                } else if metric == "indel" {
                    gone + come
                } else {
                    gone.max(come)
                };
            }
            assert_eq!(
                (rebuilt, json!(cost)),
                (new.clone(), object["distance"].clone())
            );
        }
    }
}

fn trees() -> Scratch {
    let scratch = Scratch::new("", "");
    let files = [
        ("a/binary", "\0"),
        ("b/binary", "\0\0"),
        ("a/c<b>&\"", "x\n"),
        ("b/c<b>&\"", "<script>\x1b]]>\n::error::x\n"),
    ];
    let more = [
        ("a/gone", "1\n"),
        ("a/kind/x", ""),
        ("b/kind", ""),
        ("b/new", "1\n"),
        ("a/same", "1\n"),
        ("b/same", "1\n"),
    ];
    files
        .into_iter()
        .chain(more)
        .for_each(|(name, content)| scratch.write(name, content));
    scratch.expect("ln -s nowhere a/trouble; cp a/same b/trouble", 0);
    scratch
}

#[test]
fn every_status() {
    assert_eq!(objects(&trees(), "bitdiff --json gone1 gone2").len(), 1);
    for options in ["-r", "-rN"] {
        let objects = objects(&trees(), &format!("bitdiff --json {options} a b"));
        let statuses: Vec<&Value> = objects.iter().map(|object| &object["status"]).collect();
        assert_eq!(
            statuses,
            [
                "binary",
                "changed",
                "removed",
                "type-changed",
                "added",
                "same",
                "error"
            ]
        );
    }
}

#[test]
fn junit_has_a_case_for_each_pair_and_spares_the_inputs() {
    let scratch = trees();
    assert_eq!(scratch.run("bitdiff -r --junit out.xml a b").status, 2);
    let text = std::fs::read_to_string(scratch.path("out.xml")).unwrap();
    let document = roxmltree::Document::parse(&text).unwrap();
    let count = |tag: &str| {
        document
            .descendants()
            .filter(|node| node.has_tag_name(tag))
            .count()
    };
    assert_eq!(
        [
            count("testcase"),
            count("failure"),
            count("error"),
            count("script")
        ],
        [7, 5, 1, 0]
    );
    scratch.refuses(
        "bitdiff -r --junit ./b/same a b",
        "would overwrite an input",
    );
    for line in [
        "-X old --junit old a b",
        "-r --junit a/kind/x a b",
        "-N --junit gone old gone",
    ] {
        scratch.refuses(&format!("bitdiff {line}"), "would overwrite an input");
    }
    scratch.expect(
        "bitdiff --color=always --junit out.xml a/c* b/c* >/dev/null; grep -q '\\[3[12]m' out.xml",
        1,
    );
    scratch.refuses(
        "bitdiff --junit no/where a/same b/same",
        "no/where: No such file",
    );
}

#[test]
fn markup_stays_text_in_html() {
    let page = trees().run("bitdiff -r --html a b").out.to_string();
    assert!(
        page.contains("&lt;script&gt;")
            && !page.contains("<script")
            && !page.contains("<b>")
            && !page.contains('\x1b')
    );
    assert_eq!(page.matches("<li>").count(), 6);
    let page =
        Scratch::new("a stone wall\n", "a timber wall\n").expect("bitdiff --html -U1 old new", 1);
    assert!(page.contains("a <del>stone</del> wall") && page.contains("a <ins>timber</ins> wall"));
}

#[test]
fn content_cannot_start_a_workflow_command() {
    let scratch = Scratch::new("::warning::x\n1%\n", "");
    scratch.write("a,b:c", "::warning::x\n2\r::error::y\n");
    let log = scratch.expect("bitdiff --annotate github old a,b:c", 1);
    let lines: Vec<&str> = log.lines().collect();
    assert!(
        lines[0].starts_with("::error file=a%2Cb%3Ac,line=2,endLine=2,title=bitdiff::-1%25%0A+2")
            && !lines[0].contains('\r')
    );
    assert!(
        scratch
            .expect(
                "printf '\\0' | bitdiff --annotate github old - 2>/dev/null",
                1
            )
            .starts_with("::error title=")
    );
    scratch.refuses("bitdiff --annotate github --stat old new", "--annotate");
    let token = lines[1].strip_prefix("::stop-commands::").unwrap();
    assert_eq!(lines[lines.len() - 1], format!("::{token}::"));
    assert!(
        !scratch
            .expect("bitdiff --annotate github old a,b:c", 1)
            .contains(token)
    );
}

#[test]
fn max_hunks_says_what_it_left_out() {
    let scratch = Scratch::new("", "");
    let outcome =
        scratch.run("seq 100 >old; sed 's/0$/x/' old >new; bitdiff --max-hunks 2 old new");
    assert_eq!(
        (
            outcome.status,
            outcome.out.to_string().matches("@@ -").count()
        ),
        (1, 2)
    );
    assert!(
        outcome
            .err
            .contains("left out 8 more hunk(s), with 16 changed line(s)"),
        "{}",
        outcome.err
    );
    assert!(
        scratch
            .run("(echo; cat new) | bitdiff -B -U1 --max-hunks 1 old -")
            .out
            .to_string()
            .contains("-10\n+1x\n")
    );
    scratch.refuses("bitdiff -e --max-hunks 1 old new", "--max-hunks");
    let object = &objects(&scratch, "bitdiff --json --max-hunks 0 old new")[0];
    assert_eq!(
        [
            &object["status"],
            &object["distance"],
            &object["omitted_edits"]
        ],
        [&json!("changed"), &json!(20), &json!(10)]
    );
}
