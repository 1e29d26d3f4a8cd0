//! A patch with nothing ignored applies, whatever else the options say. The real tools apply it.

use std::fs::{self, File};
use std::process::Output;

use serde_json::Value;

use super::catalogue::{Kind, Mix, fitting};
use super::inputs::{Case, Content, Shape, Source};
use super::rounds::check;
use super::runs::LaidOut;

/// The formats that `patch` reads.
pub const FOR_PATCH: &[&str] = &[
    "-u",
    "-U0",
    "-U1",
    "-U9",
    "--unified",
    "-c",
    "-C1",
    "-C9",
    "--context",
    "--normal",
];

/// Applies the file `changes` to the folder `old`, and names the tool.
fn apply(case: &LaidOut, format: &str) -> (&'static str, Output) {
    let first = format!("old/{}", case.case.files[0].path);
    let git_apply = |folder: &str| {
        fs::create_dir_all(case.scratch.path(folder)).unwrap();
        let mut git = case.command("git");
        // Outside a repository, git takes the paths from its working folder.
        git.env("GIT_DIR", "none")
            .args(["-C", folder, "apply", "--unidiff-zero"]);
        git.arg(case.scratch.path("changes")).output().unwrap()
    };
    match case.case.shape.source {
        Source::Files if format == "--ed" => {
            let script = fs::read(case.scratch.path("changes")).unwrap();
            case.scratch
                .write("changes", [&script[..], b"w\n"].concat());
            let script = File::open(case.scratch.path("changes")).unwrap();
            (
                "ed",
                case.command("ed")
                    .args(["-s", &first])
                    .stdin(script)
                    .output()
                    .unwrap(),
            )
        }
        Source::Files => (
            "patch",
            case.tool("patch", &["--binary", "-fi", "changes", &first]),
        ),
        Source::TopLevel | Source::Recursive => (
            "patch",
            case.tool(
                "patch",
                &["--binary", "-d", "old", "-p1", "-fi", "../changes"],
            ),
        ),
        Source::Git {
            is_relative: true, ..
        } => ("git apply", git_apply("old/sub")),
        Source::Tree | Source::Git { .. } => ("git apply", git_apply("old")),
    }
}

/// The first path that the comparison covers, and that is not in `old` as it is in `new`.
fn unpatched(case: &LaidOut) -> Option<&str> {
    let is_covered = |path: &&str| match case.case.shape.source {
        Source::TopLevel => !path.contains('/'),
        Source::Git {
            is_relative: true, ..
        } => path.starts_with("sub/"),
        _ => true,
    };
    // To `patch`, an empty file is as good as none.
    let read = |side: &str, path: &str| {
        fs::read(case.scratch.path(&format!("{side}/{path}"))).unwrap_or_default()
    };
    let paths = case.case.files.iter().map(|file| file.path.as_str());
    paths
        .filter(is_covered)
        .find(|path| read("old", path) != read("new", path))
}

#[test]
fn a_patch_with_nothing_ignored_applies() {
    let tally = check(80, |random, tally| {
        let shape = Shape {
            content: Content::Text,
            ..Shape::random(random)
        };
        let mut case = Case::of_shape(random, shape);
        // Decoded text is printed as UTF-8, and so does not apply to its file.
        let mut mix = Mix(vec!["--encoding=bytes".into(), "--text".into()]);
        let format = match shape.source {
            Source::Files if random.usize(..4) == 0 => "--ed",
            Source::Files => random.choice(FOR_PATCH).unwrap(),
            _ => random.choice(["-u", "-U0", "-U9"]).unwrap(),
        };
        if matches!(shape.source, Source::TopLevel | Source::Recursive) {
            mix.0.push("--new-file".into());
        }
        let kinds = [
            Kind::Compares,
            Kind::Resource,
            Kind::Presentation,
            Kind::Inert,
        ];
        let mut harmless = fitting(shape, &kinds);
        harmless.retain(|entry| !entry.spoils_patches && entry.companion.is_none());
        for entry in random.choose_multiple(harmless, 3) {
            mix.add(random, entry);
        }
        case.files.retain(|file| file.path != ".gitignore");
        let case = case.lay_out();
        let run = case.run(&mix.and(format))?;
        if case.is_refusal(&run) || run.is_beyond_ed() {
            return Ok(());
        }
        tally.count_if(run.status == 0, "same");
        if run.status != 0 {
            case.scratch.write("changes", &run.out);
            let (tool, done) = apply(&case, format);
            tally.count_if(true, tool);
            case.ensure(
                done.status.success(),
                &format!("{tool} failed: {done:?}"),
                &[&run],
            )?;
        }
        let left = unpatched(&case);
        case.ensure(left.is_none(), &format!("{left:?} still differs"), &[&run])
    });
    for (event, least) in [("same", 5), ("patch", 20), ("git apply", 8), ("ed", 2)] {
        tally.expect(event, least);
    }
}

#[test]
fn a_json_patch_with_nothing_ignored_applies() {
    let shape = Shape {
        source: Source::Files,
        content: Content::Json,
        length: 12,
    };
    let tally = check(20, |random, tally| {
        let case = Case::with_noise(random, shape, Vec::new());
        let file = &case.files[0];
        let [mut old, new] = [&file.old, &file.new].map(|version| {
            serde_json::from_slice::<Value>(&version.as_ref().unwrap().bytes).unwrap()
        });
        let mut mix = Mix::default();
        mix.add_some(random, shape, &[Kind::Resource, Kind::Inert], 2);
        let case = case.lay_out();
        let run = case.run(&mix.and("--json-patch"))?;
        tally.count_if(run.status == 1, "different");
        let patch = serde_json::from_slice::<json_patch::Patch>(&run.out);
        let applies = patch.is_ok_and(|patch| json_patch::patch(&mut old, &patch).is_ok());
        case.ensure(
            applies && old == new,
            "the patch does not give NEW",
            &[&run],
        )
    });
    tally.expect("different", 5);
}
