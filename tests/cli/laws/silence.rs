//! No silent pass: a run that exits with 0 says so if it compared nothing, or skipped subdirectories.

use std::fs;

use bstr::ByteSlice;
use fastrand::Rng;

use super::catalogue::{Kind, Mix, fitting};
use super::inputs::{Case, Content, Shape, Source};
use super::rounds::check;

/// Two trees of the same paths, in which just the files that `differs` picks have a line more.
fn trees(random: &mut Rng, source: Source, differs: fn(&str) -> bool) -> Case {
    let shape = Shape {
        source,
        content: Content::Text,
        length: 3,
    };
    let mut case = Case::with_noise(random, shape, Vec::new());
    case.files.retain(|file| file.old.is_some());
    for file in &mut case.files {
        file.new = file.old.clone();
        if differs(&file.path) {
            file.new.as_mut().unwrap().bytes.extend(b"# more\n");
        }
    }
    case
}

/// Options that leave the verdict alone.
fn output(random: &mut Rng, shape: Shape) -> Mix {
    let mut mix = Mix::default();
    mix.add_some(random, shape, &[Kind::Format], 1);
    mix.add_some(random, shape, &[Kind::Presentation, Kind::Resource], 1);
    mix
}

/// Every file differs, so a run can pass only if it has compared none.
#[test]
fn filters_that_leave_nothing_say_so() {
    let tally = check(50, |random, tally| {
        let source = random.choice([Source::Recursive, Source::Tree]).unwrap();
        let case = trees(random, source, |_| true);
        let mut mix = output(random, case.shape);
        let filters = fitting(case.shape, &[Kind::Filter]);
        for filter in random.choose_multiple(filters, 2) {
            mix.add(random, filter);
        }
        let case = case.lay_out();
        let run = case.run(&mix)?;
        let is_told = run.err.contains("nothing");
        tally.count_if(run.status == 0, "passed");
        tally.count_if(run.status == 1, "different");
        case.ensure(run.status != 0 || is_told, "a silent pass", &[&run])?;
        case.ensure(run.status != 1 || !is_told, "a false alarm", &[&run])
    });
    tally.expect("passed", 8);
    tally.expect("different", 8);
}

/// All the differences lie in subdirectories.
#[test]
fn skipped_subdirectories_are_mentioned() {
    let tally = check(30, |random, tally| {
        let case = trees(random, Source::TopLevel, |path| path.contains('/'));
        let has_subdirectory = case.files.iter().any(|file| file.path.contains('/'));
        let mut mix = output(random, case.shape);
        if random.bool() {
            mix.0.push("--junit=report.xml".into());
        }
        let case = case.lay_out();
        let run = case.run(&mix)?;
        if case.is_refusal(&run) || run.is_beyond_ed() || !has_subdirectory {
            return Ok(());
        }
        case.ensure(run.status == 0, "a subdirectory was compared", &[&run])?;
        let has_gnu_line = run.out.contains_str("Common subdirectories: ");
        let has_note = run.err.contains(" -r");
        tally.count_if(has_gnu_line, "GNU's line");
        tally.count_if(has_note, "a note");
        case.ensure(has_gnu_line || has_note, "a silent pass", &[&run])?;
        let Ok(xml) = fs::read_to_string(case.scratch.path("report.xml")) else {
            return Ok(());
        };
        tally.count_if(true, "JUnit");
        case.ensure(
            xml.contains("<skipped"),
            "JUnit lists nothing as skipped",
            &[&run],
        )
    });
    for event in ["GNU's line", "a note", "JUnit"] {
        tally.expect(event, 3);
    }
}
