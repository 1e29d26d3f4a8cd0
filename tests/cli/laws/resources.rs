//! Resources never decide: memory, threads and the instruction set change neither the exit status nor a distance.

use fastrand::Rng;
use serde_json::Value;

use super::catalogue::{Kind, Mix, fitting};
use super::inputs::{Case, Content, Shape, Source};
use super::rounds::{Fault, Tally, check};
use super::runs::Run;
use crate::common::Scratch;

/// Those that this processor has.
fn instruction_sets() -> Vec<&'static str> {
    let scratch = Scratch::empty();
    let works = |name: &&str| {
        scratch
            .run(&format!("BITDIFF_SIMD={name} bitdiff -v"))
            .status
            == 0
    };
    ["scalar", "avx2", "avx512", "neon"]
        .into_iter()
        .filter(works)
        .collect()
}

/// What a run found: JSON without its edits, since another script may be as short, and any other output whole.
fn findings(run: &Run) -> Vec<String> {
    let finding = |line: &str| match serde_json::from_str(line) {
        Ok(pair @ Value::Object(_)) => format!("{} {}", pair["status"], pair["distance"]),
        _ => line.into(),
    };
    run.out.to_string().lines().map(finding).collect()
}

fn compare(random: &mut Rng, tally: &mut Tally, case: Case, sets: &[&str]) -> Result<(), Fault> {
    let format = random.choice(["--json", "--distance", "--brief"]).unwrap();
    let mix = Mix::comparing(random, &case).and(format);
    let mut limited = mix.clone();
    for entry in fitting(case.shape, &[Kind::Resource]) {
        limited.add(random, entry);
    }
    let set = [("BITDIFF_SIMD", *random.choice(sets).unwrap())];
    let case = case.lay_out();
    let usual = case.run(&mix)?;
    let other = case.run_from(case.case.shape.source, &limited, &set)?;
    tally.count_if(usual.status == 0, "same");
    tally.count_if(usual.status == 1, "different");
    let runs = [&usual, &other];
    case.ensure(usual.status == other.status, "the status changed", &runs)?;
    case.ensure(
        findings(&usual) == findings(&other),
        "a distance changed",
        &runs,
    )
}

#[test]
fn resources_never_decide() {
    let sets = instruction_sets();
    let tally = check(50, |random, tally| {
        let mut shape = Shape::random(random);
        // Short files fit in any memory.
        shape.length = if shape.source == Source::Files {
            1500
        } else {
            100
        };
        let case = Case::of_shape(random, shape);
        compare(random, tally, case, &sets)
    });
    tally.expect("same", 6);
    tally.expect("different", 20);
}

/// Threads share the lines of one pair only from 1.5 MB on.
#[test]
fn resources_never_decide_for_large_files() {
    let sets = instruction_sets();
    let filling: String = (0..30_000)
        .map(|number| format!("line {number} is on both sides\n"))
        .collect();
    let shape = Shape {
        source: Source::Files,
        content: Content::Text,
        length: 200,
    };
    let tally = check(4, |random, tally| {
        let mut case = Case::of_shape(random, shape);
        let file = &mut case.files[0];
        for version in file.old.iter_mut().chain(&mut file.new) {
            // Differences at both ends keep the filling from being trimmed.
            version.bytes = [&version.bytes, filling.as_bytes(), &version.bytes].concat();
        }
        compare(random, tally, case, &sets)
    });
    tally.expect("different", 1);
}
