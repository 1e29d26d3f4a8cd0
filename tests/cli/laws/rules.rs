//! A rule for every path does what its options do when they are typed.

use bstr::ByteSlice;

use super::catalogue::{Kind, Mix};
use super::inputs::{Case, Shape};
use super::options::OPTIONS;
use super::rounds::check;
use super::runs::Run;

/// These options bear on verdicts, but by which files they pair. No rule can hold them.
const FOR_THE_WALK: &[&str] = &[
    "--new-file",
    "--unidirectional-new-file",
    "--no-dereference",
    "--ignore-file-name-case",
    "--no-ignore-file-name-case",
    "--find-renames",
    "--no-renames",
    "--unpack",
    "--permissions",
];

fn fits_a_rule(word: &str) -> bool {
    let name = word.split('=').next().unwrap();
    let kind = OPTIONS
        .iter()
        .find(|entry| entry.name == name)
        .unwrap()
        .kind;
    matches!(kind, Kind::Loosens | Kind::Compares) && !FOR_THE_WALK.contains(&name)
}

/// The output without the command that is echoed before a pair. It may follow a line that has no newline.
fn printed(run: &Run) -> Vec<&[u8]> {
    let echo_in = |line: &[u8]| {
        line.find("diff ")
            .filter(|_| !line.starts_with(b"diff --git "))
    };
    let lines = run.out.lines();
    lines
        .map(|line| &line[..echo_in(line).unwrap_or(line.len())])
        .collect()
}

#[test]
fn a_rule_for_all_paths_equals_the_same_options_typed() {
    let tally = check(70, |random, tally| {
        let shape = Shape::random(random);
        let case = Case::of_shape(random, shape);
        let mix = Mix::comparing(random, &case);
        let (in_rule, others): (Vec<_>, Vec<_>) = mix.0.into_iter().partition(|it| fits_a_rule(it));
        let mut others = Mix(others);
        others.add_some(random, shape, &[Kind::Format], 1);
        if in_rule.is_empty() {
            return Ok(());
        }
        let case = case.lay_out();
        let typed = case.run(&Mix([&in_rule[..], &others.0].concat()))?;
        // An option that is refused beside another gives way in a rule, where it may be for other files.
        if case.is_refusal(&typed) {
            return Ok(());
        }
        // The options are spread over rules and their continuation lines, which must make no difference.
        let mut rules = String::new();
        for word in &in_rule {
            let joins = !rules.is_empty()
                && (random.bool() || in_rule.iter().any(|it| it.starts_with("--pre")));
            rules += if joins { "  " } else { "* " };
            rules += &shlex::try_quote(word).unwrap();
            rules += "\n";
        }
        case.scratch.write("rules", rules);
        let path = case.scratch.path("rules");
        let by_rule = case.run(&others.and(&format!("--rules={}", path.display())))?;
        tally.count_if(typed.status == 0, "same");
        tally.count_if(typed.status == 1, "different");
        let runs = [&typed, &by_rule];
        case.ensure(typed.status == by_rule.status, "the status changed", &runs)?;
        case.ensure(
            printed(&typed) == printed(&by_rule),
            "the output changed",
            &runs,
        )
    });
    tally.expect("same", 8);
    tally.expect("different", 20);
}
