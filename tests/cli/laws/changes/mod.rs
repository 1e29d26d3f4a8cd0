//! Formats do not decide the changes either: each shows the same ones, with and without git.
//!
//! To read the changes back from every format takes tamer inputs than the other laws use.

mod cases;
mod formats;
mod inputs;

use std::process::Command;

use bstr::ByteSlice;
use serde_json::Value;

use super::rounds::{Fault, check};
use crate::common::{Outcome, Scratch};
use formats::{Changes, FORMATS, Format, Shows};
use inputs::{Case, FRESH, is_excusable};

/// What git passes: the path, and then the file, the hash and the mode of each side.
const FROM_GIT: &str = "--git --exit-code new \
    old 1111111111111111111111111111111111111111 100644 \
    new 2222222222222222222222222222222222222222 100644";

#[derive(Clone, Copy, Debug, PartialEq)]
enum Caller {
    User,
    Git,
}

/// One case, and what the normal format and JSON say of it. All other runs must agree with those two.
struct Trial {
    case: Case,
    scratch: Scratch,
    status: i32,
    changes: Changes,
    json: Value,
    annotations: Vec<String>,
}

/// What a run printed, with the commands for GitHub set apart, and without the `diff` line that heads a file.
struct Printed {
    outcome: Outcome,
    text: String,
    annotations: Vec<String>,
}

/// Runs the program without a shell, which would take longer than the program does.
fn run(scratch: &Scratch, case: &Case, words: &str) -> Printed {
    let done = Command::new(env!("CARGO_BIN_EXE_bitdiff"))
        .env_clear()
        .current_dir(scratch.path(""))
        .args(case.options.iter().flat_map(|option| option.split(' ')))
        .args(words.split_whitespace())
        .output()
        .unwrap();
    let all = done.stdout.to_str_lossy();
    let (commands, text): (Vec<&str>, Vec<&str>) =
        all.lines().partition(|line| line.starts_with("::"));
    let annotations = commands
        .into_iter()
        .filter(|line| line.starts_with("::error"));
    let text = text.into_iter();
    Printed {
        // Git has one name for both sides, and its patch keeps each CR.
        annotations: annotations
            .map(|line| line.replace("old → new", "new").replace("<CR>", ""))
            .collect(),
        text: text
            .filter(|line| !line.starts_with("diff "))
            .flat_map(|line| [line, "\n"])
            .collect(),
        outcome: Outcome {
            status: done.status.code().unwrap_or(-1),
            err: done.stderr.to_str_lossy().into_owned(),
            out: done.stdout.into(),
        },
    }
}

fn agree<T: PartialEq + std::fmt::Debug>(what: &str, found: T, expected: T) -> Result<(), String> {
    if found == expected {
        Ok(())
    } else {
        Err(format!("{what}: {found:?}, not {expected:?}"))
    }
}

impl Trial {
    fn new(case: Case) -> Self {
        let scratch = Scratch::new(&case.old, &case.new);
        let normal = run(&scratch, &case, "--normal --annotate github old new");
        let status = normal.outcome.status;
        assert!(status == 0 || status == 1, "{case:?}: {:?}", normal.outcome);
        let json = run(&scratch, &case, "--json old new").text;
        Self {
            status,
            changes: formats::normal(&normal.text),
            json: serde_json::from_str(&json).unwrap_or_default(),
            annotations: normal.annotations,
            case,
            scratch,
        }
    }

    fn differs(&self) -> bool {
        self.status == 1
    }

    /// Runs one format, and describes the first thing in which it disagrees.
    fn check(&self, format: &Format, caller: Caller, reports: Reports) -> Result<(), String> {
        let operands = match caller {
            Caller::User => "old new",
            Caller::Git => FROM_GIT,
        };
        let words = format!("{} {} {operands}", format.words, reports.words());
        self.scratch.write("report.xml", "");
        let printed = run(&self.scratch, &self.case, &words);
        if self.is_refused(format, reports) {
            return agree(&words, printed.outcome.status, 2);
        }
        let is_beyond_ed = format.words == "-e" && self.case.lacks_a_newline;
        if is_beyond_ed && printed.outcome.status == 2 {
            return Ok(());
        }
        agree("status", printed.outcome.status, self.status)
            .and_then(|()| self.check_reports(format, reports, &printed))
            .and_then(|()| self.check_text(format, &printed.text))
            .map_err(|fault| {
                let (case, outcome) = (&self.case, &printed.outcome);
                format!("{words}: {fault}\n  {case:?}\n  {outcome:?}")
            })
    }

    /// A script must not be cut short, and some formats have no room for annotations.
    fn is_refused(&self, format: &Format, reports: Reports) -> bool {
        match format.words {
            "-e" | "-n" | "-D NEW" => self.case.has("--max-hunks"),
            "--json" | "--html" | "--stat" | "--markdown" | "--name-status" => {
                matches!(reports, Reports::Annotations)
            }
            _ => false,
        }
    }

    /// Git's patch keeps raw bytes, in which decoded text has other lines or none.
    fn is_raw_patch(&self, text: &str) -> bool {
        self.case.is_encoded && text.starts_with("index ")
    }

    fn check_reports(
        &self,
        format: &Format,
        reports: Reports,
        printed: &Printed,
    ) -> Result<(), String> {
        match reports {
            Reports::None => Ok(()),
            Reports::Junit => {
                let xml = std::fs::read_to_string(self.scratch.path("report.xml")).unwrap();
                agree("test cases", xml.matches("<testcase").count(), 1)?;
                agree("a failure", xml.contains("<failure"), self.differs())
            }
            Reports::Annotations => {
                agree("annotated", !printed.annotations.is_empty(), self.differs())?;
                match format.shows {
                    _ if self.is_raw_patch(&printed.text) => Ok(()),
                    // These find no edits, and so annotate the file as a whole.
                    Shows::Verdict | Shows::Distance => Ok(()),
                    // Passages are annotated by their own tokens.
                    Shows::Default | Shows::ForPeople if !self.case.is_by_line() => Ok(()),
                    _ => agree("annotations", &printed.annotations, &self.annotations),
                }
            }
        }
    }

    fn check_text(&self, format: &Format, text: &str) -> Result<(), String> {
        match format.shows {
            _ if self.is_raw_patch(text) => Ok(()),
            Shows::Lines(read) => agree("changes", &read(text), &self.changes),
            Shows::Hunks(read) => self.check_hunks(read(text)),
            Shows::Default if self.case.is_by_line() => self.check_hunks(formats::unified(text)),
            Shows::Default | Shows::ForPeople => self.check_fresh_words(text),
            Shows::Verdict => agree("a message", !text.is_empty(), self.differs()),
            Shows::Distance => self.check_distance(text),
            Shows::Counts => self.check_counts(text),
            Shows::Json => self.check_json(text),
        }
    }

    /// A hunk also shows the excused changes that lie within its context.
    fn check_hunks(&self, mut shown: Changes) -> Result<(), String> {
        if self.case.has("-B") || self.case.has("-I") {
            let counted = &self.changes;
            let is_excusable_at = |number: usize| is_excusable(&self.case.old_lines[number - 1]);
            shown
                .removed
                .retain(|&number| counted.removed.contains(&number) || !is_excusable_at(number));
            let mut awaited = counted.added.iter().peekable();
            shown
                .added
                .retain(|line| awaited.next_if_eq(&line).is_some() || !is_excusable(line));
        }
        agree("changes", &shown, &self.changes)
    }

    /// Formats for people may arrange the changes in their own way, but must hide none and invent none.
    fn check_fresh_words(&self, text: &str) -> Result<(), String> {
        if !self.differs() {
            return agree("a new word shown", text.contains(FRESH), false);
        }
        if !self.case.is_by_line() {
            return Ok(()); // Marks may cut a word in two.
        }
        let mut fresh = self
            .changes
            .added
            .iter()
            .filter(|line| line.starts_with(FRESH));
        agree("left out", fresh.find(|line| !text.contains(*line)), None)
    }

    fn check_distance(&self, text: &str) -> Result<(), String> {
        if text.is_empty() && !self.differs() {
            return Ok(());
        }
        let expected = self.json["distance"].as_u64().unwrap_or(0);
        // Under git, a tab and the path follow.
        let distance = text.split(['\t', '\n']).next().unwrap();
        agree("distance", distance.parse(), Ok(expected))
    }

    fn check_counts(&self, text: &str) -> Result<(), String> {
        let counts = ["deletion", "insertion"].map(|noun| formats::count_of(noun, text));
        if !self.differs() {
            return agree("counts", counts, [0, 0]);
        }
        if self.json["metric"] == "indel" {
            let distance = self.json["distance"].as_u64().unwrap_or(0);
            agree(
                "the sum of the counts",
                counts[0] + counts[1],
                distance as usize,
            )?;
        }
        if self.json["omitted_edits"].is_null() {
            let edited = ["old", "new"].map(|side| formats::edited_tokens(&self.json, side).len());
            agree("counts", counts, edited)?;
        }
        Ok(())
    }

    fn check_json(&self, text: &str) -> Result<(), String> {
        let json: Value = serde_json::from_str(text).map_err(|error| error.to_string())?;
        let status = if self.differs() { "changed" } else { "same" };
        agree("JSON's status", json["status"].as_str(), Some(status))?;
        for field in ["by", "metric", "distance", "edits", "omitted_edits"] {
            agree(field, &json[field], &self.json[field])?;
        }
        if self.differs() && self.case.is_by_line() {
            agree("changes", &formats::json(&json), &self.changes)?;
        }
        Ok(())
    }
}

/// What is asked for beside the format.
#[derive(Clone, Copy)]
enum Reports {
    None,
    Junit,
    Annotations,
}

impl Reports {
    const ALL: [Self; 3] = [Self::None, Self::Junit, Self::Annotations];

    fn words(self) -> &'static str {
        match self {
            Self::None => "",
            Self::Junit => "--junit report.xml",
            Self::Annotations => "--annotate github",
        }
    }
}

#[test]
fn every_format_shows_the_same_changes() {
    let tally = check(24, |random, tally| {
        let trial = Trial::new(Case::random(random));
        tally.count_if(trial.differs(), "different");
        tally.count_if(!trial.differs(), "same");
        for format in FORMATS {
            let caller = random.choice([Caller::User, Caller::Git]).unwrap();
            let reports = random.choice(Reports::ALL).unwrap();
            trial.check(format, caller, reports).map_err(Fault)?;
        }
        Ok(())
    });
    tally.expect("same", 3);
    tally.expect("different", 8);
}
