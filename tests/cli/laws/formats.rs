//! Formats never decide: each gives the same exit status, and prints something well formed.

use std::fs;

use boon::{Compiler, SchemaIndex, Schemas};
use bstr::ByteSlice;
use serde_json::Value;

use super::catalogue::{Kind, Mix, fitting};
use super::inputs::{Case, Shape, Source};
use super::rounds::{Fault, Tally, check};
use super::runs::{LaidOut, Run};

struct Schema(Schemas, SchemaIndex);

impl Schema {
    fn published() -> Self {
        let mut schemas = Schemas::new();
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/schema.json");
        let index = Compiler::new().compile(path, &mut schemas).unwrap();
        Self(schemas, index)
    }

    fn check(&self, run: &Run) -> Result<(), String> {
        let mut differs = false;
        for line in run.out.lines() {
            let pair: Value = serde_json::from_slice(line).map_err(|error| error.to_string())?;
            self.0
                .validate(&pair, self.1)
                .map_err(|error| format!("{error:#}"))?;
            differs |= pair["status"] != "same" || !pair["renamed"].is_null();
        }
        agrees(differs, run)
    }
}

fn agrees(differs: bool, run: &Run) -> Result<(), String> {
    if differs == (run.status != 0) {
        Ok(())
    } else {
        Err("it contradicts the exit status".into())
    }
}

fn check_junit(xml: &[u8], run: &Run) -> Result<(), String> {
    let xml = xml.to_str().map_err(|error| error.to_string())?;
    let report = roxmltree::Document::parse(xml).map_err(|error| error.to_string())?;
    let has = |name: &str| report.descendants().any(|node| node.has_tag_name(name));
    agrees(has("failure") || has("error"), run)
}

/// Whether the control characters and the invalid bytes of the inputs were made visible.
fn check_printable(out: &[u8]) -> Result<(), String> {
    let text = out.to_str().map_err(|error| error.to_string())?;
    match text.matches(['\0', '\x07', '\r', '\u{202E}']).next() {
        Some(raw) => Err(format!("it has a raw {raw:?}")),
        None => Ok(()),
    }
}

fn check_html(out: &[u8]) -> Result<(), String> {
    check_printable(out)?;
    if out.contains_str("<b a=") || out.contains_str("<\"new") {
        return Err("text became markup".into());
    }
    let count = |text: String| out.find_iter(&text).count();
    let is_open = |tag: &&str| {
        count(format!("<{tag}>")) + count(format!("<{tag} ")) != count(format!("</{tag}>"))
    };
    match ["html", "table", "div", "span", "details"]
        .into_iter()
        .find(is_open)
    {
        Some(tag) => Err(format!("a <{tag}> is not closed")),
        None => Ok(()),
    }
}

/// A patch that leaves changes out need not apply, but `patch` must be able to read it.
fn check_hunks(case: &LaidOut, out: &[u8]) -> Result<(), String> {
    case.scratch.write("changes", out);
    let done = case.tool(
        "patch",
        &[
            "--dry-run",
            "--force",
            "--binary",
            "-i",
            "changes",
            "patterns",
        ],
    );
    let complaint = done.stderr.to_str_lossy();
    // It finds only garbage in a sentence. Data and converted content have a line that is meant to stop it.
    let is_meant_to_stop = complaint.contains("@@ - ");
    if complaint.is_empty() || is_meant_to_stop || complaint.contains("Only garbage") {
        return Ok(());
    }
    Err(complaint.into())
}

/// Has each output of the run read by the judge for its kind.
fn check_form(
    case: &LaidOut,
    schema: &Schema,
    mix: &Mix,
    run: &Run,
    tally: &mut Tally,
) -> Result<(), Fault> {
    let mut judge = |kind: &str, verdict: Result<(), String>| {
        tally.count_if(true, kind);
        verdict.or_else(|cause| case.ensure(false, &format!("bad {kind}: {cause}"), &[run]))
    };
    // Git starts no external diff if no file has changed.
    if let Ok(xml) = fs::read(case.scratch.path("report.xml")) {
        fs::remove_file(case.scratch.path("report.xml")).unwrap();
        judge("JUnit", check_junit(&xml, run))?;
    }
    let has_any = |names: &[&str]| names.iter().any(|name| mix.has(name));
    if run.out.is_empty() || has_any(&["--brief", "--paginate"]) {
        Ok(())
    } else if mix.has("--json") {
        judge("JSON", schema.check(run))
    } else if mix.has("--json-patch") {
        let patch = serde_json::from_slice::<json_patch::Patch>(&run.out);
        judge(
            "JSON Patch",
            patch.map(drop).map_err(|error| error.to_string()),
        )
    } else if mix.has("--html") {
        judge("HTML", check_html(&run.out))
    } else if mix.has("--markdown") {
        let seen = crate::markdown::read(&run.out, pulldown_cmark::Options::all());
        judge("Markdown", seen.map(drop))
    } else if mix.has("--name-status") {
        judge("list of names", agrees(true, run))
    } else if mix.0.last().is_some_and(|format| format == "--view=always") {
        judge("view", check_printable(&run.out))
    } else if has_any(super::patches::FOR_PATCH) && !mix.spoils_layout() {
        judge("patch", check_hunks(case, &run.out))
    } else {
        Ok(())
    }
}

#[test]
fn formats_never_decide() {
    let schema = Schema::published();
    let tally = check(70, |random, tally| {
        let case = Case::random(random);
        let shape = case.shape;
        let comparing = Mix::comparing(random, &case);
        let case = case.lay_out();
        let brief = case.run(&comparing.and("--brief"))?;
        if case.is_refusal(&brief) {
            return Ok(());
        }
        // Most formats are variants of GNU's, so those with the most code of their own get a turn in each round.
        let any = random
            .choice(fitting(shape, &[Kind::Format]))
            .unwrap()
            .draw(random);
        let report = random
            .choice(["--json", "--html", "--junit=report.xml"])
            .unwrap();
        for format in [&any, report, "--view=always", "-u"] {
            let mut mix = comparing.clone();
            mix.add_some(random, shape, &[Kind::Presentation, Kind::Inert], 2);
            let mix = mix.and(format);
            let run = case.run(&mix)?;
            if case.is_refusal(&run) || run.is_beyond_ed() {
                continue;
            }
            tally.count_if(run.status == 0, "same");
            tally.count_if(run.status == 1, "different");
            case.ensure(
                run.status == brief.status,
                "the status changed",
                &[&brief, &run],
            )?;
            check_form(&case, &schema, &mix, &run, tally)?;
        }
        Ok(())
    });
    tally.expect("same", 40);
    tally.expect("different", 80);
    for kind in ["JSON", "JUnit", "HTML", "view", "patch"] {
        tally.expect(kind, 8);
    }
}

/// What JSON says of each file that has changed in place, if its path starts with `folder`.
fn changed_files(run: &Run, folder: &str) -> Vec<(String, [Value; 3])> {
    let changed = |pair: Value| {
        let path = pair["new"]["path"].as_str()?.strip_prefix(folder)?;
        let is_changed = pair["status"] == "changed" && pair["renamed"].is_null();
        let findings = ["distance", "edits", "changes"].map(|field| pair[field].clone());
        is_changed.then(|| (path.into(), findings))
    };
    run.pairs().into_iter().filter_map(changed).collect()
}

#[test]
fn git_finds_what_the_two_trees_have_from_any_folder() {
    let tally = check(20, |random, tally| {
        let is_relative = random.bool();
        let source = Source::Git {
            folder: "sub",
            is_relative,
        };
        let shape = Shape {
            source,
            ..Shape::random(random)
        };
        let case = Case::of_shape(random, shape);
        let mix = Mix::comparing(random, &case).and("--json");
        let case = case.lay_out();
        let git = case.run(&mix)?;
        let (folder, visible) = if is_relative {
            ("sub/", mix.and("--exclude-path=/*.*"))
        } else {
            ("", mix)
        };
        let trees = case.run_from(Source::Tree, &visible, &[])?;
        if trees.status == 2 {
            return Ok(());
        }
        tally.count_if(git.status == 0, "same");
        tally.count_if(git.status == 1, "different");
        let runs = [&trees, &git];
        case.ensure(git.status == trees.status, "the status changed", &runs)?;
        case.ensure(
            changed_files(&git, "") == changed_files(&trees, folder),
            "other changes",
            &runs,
        )
    });
    tally.expect("same", 2);
    tally.expect("different", 6);
}
