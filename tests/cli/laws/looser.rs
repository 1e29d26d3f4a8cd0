//! Looser never means more: to ignore more never turns "same" into "different", and never raises a distance.

use fastrand::Rng;
use serde_json::Value;

use super::catalogue::{Entry, Kind, Mix, fitting};
use super::inputs::{Case, Content, Shape, Source};
use super::rounds::{Fault, Tally, check};

/// A mix, and the same with one option more or one value wider.
struct Step {
    entry: &'static Entry,
    strict: Mix,
    loose: Mix,
}

impl Step {
    fn new(random: &mut Rng, entry: &'static Entry, mut strict: Mix) -> Self {
        // Another value of the option would replace the first, and might be stricter.
        strict
            .0
            .retain(|word| word.split('=').next() != Some(entry.name));
        strict.add_companion(entry);
        // JSON tells of each pair, and these options make its distance exact.
        strict
            .0
            .extend(["--json", "--algorithm=minimal", "--minimal"].map(String::from));
        let at = random.usize(..entry.values.len());
        let loose = strict.and(&entry.word(entry.values[at]));
        if entry.is_widening && at > 0 && random.bool() {
            strict = strict.and(&entry.word(entry.values[random.usize(..at)]));
        }
        Self {
            entry,
            strict,
            loose,
        }
    }

    /// Whether the manual lists it as an exception if this step takes a pair of files from `before` to more in `after`.
    fn is_excepted(&self, before: &Value, after: &Value) -> bool {
        let has_any = |names: &[&str]| names.iter().any(|name| self.strict.has(name));
        let [from, to] = [before, after].map(|pair| pair["distance"].as_u64().unwrap_or(0));
        let has_other_tokens = from > 0 && after["by"].is_string() && after["by"] != "line";
        // A removal and an addition become at most a change for each field, so the distance cannot multiply freely.
        let has_other_pairs =
            from > 0 && whole_items(before) != whole_items(after) && to <= 2 * from + 4;
        let masks_one_side = self.entry.name.starts_with("--mask")
            && has_any(&[
                "--ignore-all-space",
                "--ignore-space-change",
                "--ignore-wrapping",
            ]);
        // A field's own tolerance replaces the general ones.
        let replaces_tolerance =
            self.entry.is_for_one_field() && has_any(&["--abs-tol", "--rel-tol"]);
        has_other_tokens || has_other_pairs || masks_one_side || replaces_tolerance
    }

    fn check(&self, case: Case, tally: &mut Tally) -> Result<(), Fault> {
        let case = case.lay_out();
        let strict = case.run(&self.strict)?;
        let loose = case.run(&self.loose)?;
        if strict.status == 2 || case.is_refusal(&loose) {
            return Ok(());
        }
        tally.count_if(strict.status == 0, "same already");
        tally.count_if(loose.status < strict.status, "now the same");
        tally.count_if(loose.status == 1, "still different");
        let runs = [&strict, &loose];
        let (earlier, later) = (strict.pairs(), loose.pairs());
        let mut has_exception = false;
        for after in &later {
            let has_its_paths = |pair: &&Value| {
                ["old", "new"]
                    .iter()
                    .all(|side| pair[side]["path"] == after[side]["path"])
            };
            let Some(before) = earlier.iter().find(has_its_paths) else {
                continue;
            };
            let distances = before["distance"].as_u64().zip(after["distance"].as_u64());
            tally.count_if(
                distances.is_some_and(|(from, to)| 0 < to && to < from),
                "nearer",
            );
            let has_risen = distances.is_some_and(|(from, to)| to > from);
            let has_parted = before["status"] == "same" && after["status"] != "same";
            if has_risen || has_parted {
                has_exception = true;
                tally.count_if(true, "exceptions");
                let what = format!("{} is further apart: {distances:?}", after["new"]["path"]);
                case.ensure(self.is_excepted(before, after), &what, &runs)?;
            }
        }
        case.ensure(
            strict.status == 1 || loose.status == 0 || has_exception,
            "no longer the same",
            &runs,
        )
    }
}

/// What a comparison of data left without a partner.
fn whole_items(pair: &Value) -> Vec<&Value> {
    let changes = pair["changes"].as_array().into_iter().flatten();
    changes.filter(|change| change["op"] != "change").collect()
}

/// Half of the time, it is one that has something to ignore.
fn looser_option(random: &mut Rng, case: &Case) -> &'static Entry {
    let mut entries = case.excuses.clone();
    entries.retain(|entry| entry.kind == Kind::Loosens);
    if entries.is_empty() || random.bool() {
        entries = fitting(case.shape, &[Kind::Loosens]);
    }
    random.choice(entries).unwrap()
}

#[test]
fn looser_never_means_more() {
    let tally = check(160, |random, tally| {
        let case = Case::random(random);
        let entry = looser_option(random, &case);
        let mix = Mix::comparing(random, &case);
        Step::new(random, entry, mix).check(case, tally)
    });
    tally.expect("same already", 20);
    tally.expect("now the same", 6);
    tally.expect("still different", 40);
    tally.expect("nearer", 6);
}

/// A long column of few distinct numbers, which is text and several kinds of data alike.
fn column(random: &mut Rng) -> Case {
    let content = random
        .choice([Content::Text, Content::JsonLines, Content::Csv])
        .unwrap();
    let distinct = random.choice([4, 16, 256]).unwrap();
    let old: Vec<u32> = (0..4000).map(|_| random.u32(..distinct)).collect();
    let mut new = old.clone();
    for _ in 0..random.usize(200..600) {
        new[random.usize(..old.len())] += random.u32(..8);
    }
    new.remove(random.usize(..old.len()));
    let spell = |numbers: Vec<u32>| {
        numbers
            .iter()
            .map(|number| format!("{number}\n"))
            .collect::<String>()
    };
    let texts = [old, new].map(|numbers| format!("0\n{}", spell(numbers)));
    Case::of_pair(
        Shape {
            source: Source::Files,
            content,
            length: 4000,
        },
        texts,
    )
}

/// Items that are merely close are aligned by routes of their own, some of which start only after hundreds of edits.
#[test]
fn a_tolerance_never_means_more_in_long_files() {
    let tally = check(10, |random, tally| {
        let case = column(random);
        let mut tolerances = fitting(case.shape, &[Kind::Loosens]);
        tolerances.retain(|entry| entry.name.ends_with("-tol") && !entry.is_for_one_field());
        let entry = random.choice(tolerances).unwrap();
        Step::new(random, entry, Mix::default()).check(case, tally)
    });
    tally.expect("still different", 5);
}
