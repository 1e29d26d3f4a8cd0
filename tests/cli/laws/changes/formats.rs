//! Every format, and how to read the changes back from what it prints.

use std::ops::RangeInclusive;

use serde_json::Value;

pub struct Format {
    pub words: &'static str,
    pub shows: Shows,
}

#[derive(Clone, Copy)]
pub enum Shows {
    /// Just the lines that count as changed.
    Lines(fn(&str) -> Changes),
    /// Those lines with their context.
    Hunks(fn(&str) -> Changes),
    /// A patch by line, and passages otherwise.
    Default,
    ForPeople,
    Verdict,
    Distance,
    Counts,
    Json,
}

const fn format(words: &'static str, shows: Shows) -> Format {
    Format { words, shows }
}

pub const FORMATS: &[Format] = &[
    format("", Shows::Default),
    format("-u", Shows::Hunks(unified)),
    format("-c", Shows::Hunks(context)),
    format("--normal", Shows::Lines(normal)),
    format("-e", Shows::Lines(ed)),
    format("-n", Shows::Lines(rcs)),
    format("-y -t", Shows::Lines(side_by_side)),
    format("-D NEW", Shows::Lines(merged)),
    format("--view always", Shows::ForPeople),
    format("--view always -y", Shows::ForPeople),
    format("--html", Shows::ForPeople),
    format("--markdown", Shows::Hunks(unified)),
    format("-q", Shows::Verdict),
    format("--name-status", Shows::Verdict),
    format("--distance", Shows::Distance),
    format("--stat", Shows::Counts),
    format("--json", Shows::Json),
];

/// What all formats that list lines can tell. Some do not number the new lines.
#[derive(Debug, Default, PartialEq)]
pub struct Changes {
    /// Line numbers of the old file, from 1.
    pub removed: Vec<usize>,
    /// Lines of the new file, trimmed, since columns pad them.
    pub added: Vec<String>,
}

impl Changes {
    fn add(&mut self, line: &str) {
        self.added.push(line.trim().into());
    }
}

/// Reads `3` or `3,5`.
fn range(text: &str) -> RangeInclusive<usize> {
    let (first, last) = text.split_once(',').unwrap_or((text, text));
    first.parse().unwrap()..=last.parse().unwrap()
}

pub fn unified(text: &str) -> Changes {
    let mut changes = Changes::default();
    let mut number = 0;
    for line in text.lines().skip_while(|line| !line.starts_with("@@")) {
        if let Some(header) = line.strip_prefix("@@ -") {
            number = header.split([',', ' ']).next().unwrap().parse().unwrap();
        } else if let Some(added) = line.strip_prefix('+') {
            changes.add(added);
        } else if line.starts_with('-') {
            changes.removed.push(number);
            number += 1;
        } else if line.starts_with(' ') {
            number += 1;
        }
    }
    changes
}

fn context(text: &str) -> Changes {
    let mut changes = Changes::default();
    for hunk in text.split("***************\n*** ").skip(1) {
        let (header, body) = hunk.split_once(" ****\n").unwrap();
        let (old, new) = body.split_once("--- ").unwrap();
        for (number, line) in range(header).zip(old.lines()) {
            if line.starts_with(['-', '!']) {
                changes.removed.push(number);
            }
        }
        for added in new.lines().filter_map(|line| line.strip_prefix(['+', '!'])) {
            changes.add(added);
        }
    }
    changes
}

pub fn normal(text: &str) -> Changes {
    let mut changes = Changes::default();
    for line in text.lines() {
        if let Some(added) = line.strip_prefix('>') {
            changes.add(added);
        } else if line.starts_with(char::is_numeric)
            && let Some((old, _)) = line.split_once(['c', 'd'])
        {
            changes.removed.extend(range(old));
        }
    }
    changes
}

/// The commands come last first.
fn ed(text: &str) -> Changes {
    let mut changes = Changes::default();
    let mut lines = text.lines();
    while let Some(command) = lines.next() {
        if !command.starts_with(char::is_numeric) {
            continue;
        }
        if let Some(old) = command.strip_suffix(['c', 'd']) {
            changes.removed.splice(..0, range(old));
        }
        if command.ends_with(['a', 'c']) {
            let added = lines.by_ref().take_while(|&line| line != ".");
            changes
                .added
                .splice(..0, added.map(|line| line.trim().into()));
        }
    }
    changes
}

fn rcs(text: &str) -> Changes {
    let mut changes = Changes::default();
    let mut lines = text.lines();
    while let Some(command) = lines.next() {
        let Some((first, count)) = command
            .strip_prefix(['a', 'd'])
            .and_then(|rest| rest.split_once(' '))
        else {
            continue;
        };
        let (Ok(first), Ok(count)) = (first.parse::<usize>(), count.parse::<usize>()) else {
            continue;
        };
        if command.starts_with('d') {
            changes.removed.extend(first..first + count);
        } else {
            lines
                .by_ref()
                .take(count)
                .for_each(|line| changes.add(line));
        }
    }
    changes
}

/// A slash is a bar between lines of which one lacks its newline. A parenthesis marks an excused line.
fn side_by_side(text: &str) -> Changes {
    let mut changes = Changes::default();
    let mut number = 0;
    for row in text.lines() {
        let gutter = row
            .find(['<', '>', '|', '/', '\\', '(', ')'])
            .unwrap_or(row.len());
        let sign = &row[gutter..];
        if !sign.starts_with(['>', ')']) {
            number += 1;
        }
        if sign.starts_with(['<', '|', '/', '\\']) {
            changes.removed.push(number);
        }
        if let Some(added) = sign.strip_prefix(['>', '|', '/', '\\']) {
            changes.add(added);
        }
    }
    changes
}

fn merged(text: &str) -> Changes {
    enum Inside {
        Common,
        Old,
        New,
    }
    let mut changes = Changes::default();
    let mut inside = Inside::Common;
    let mut number = 0;
    for line in text.lines() {
        match (line.split(' ').next(), &inside) {
            (Some("#ifndef"), _) => inside = Inside::Old,
            (Some("#ifdef" | "#else"), _) => inside = Inside::New,
            (Some("#endif"), _) => inside = Inside::Common,
            (_, Inside::New) => changes.add(line),
            (_, Inside::Common) => number += 1,
            (_, Inside::Old) => {
                number += 1;
                changes.removed.push(number);
            }
        }
    }
    changes
}

fn edits(json: &Value) -> impl Iterator<Item = &Value> {
    json["edits"].as_array().into_iter().flatten()
}

/// The tokens of the `old` or the `new` side that lie in an edit, counted from 1.
pub fn edited_tokens(json: &Value, side: &str) -> Vec<usize> {
    let bound = |edit: &Value, index: usize| edit[side]["tokens"][index].as_u64().unwrap() as usize;
    edits(json)
        .flat_map(|edit| bound(edit, 0) + 1..=bound(edit, 1))
        .collect()
}

/// The changes of a comparison by line.
pub fn json(json: &Value) -> Changes {
    let added = edits(json).flat_map(|edit| edit["new"]["text"].as_str().unwrap().lines());
    Changes {
        removed: edited_tokens(json, "old"),
        added: added.map(|line| line.trim().into()).collect(),
    }
}

/// The number that stands before `noun` in the total of `--stat`, which leaves out a zero.
pub fn count_of(noun: &str, text: &str) -> usize {
    let words: Vec<&str> = text.split_whitespace().collect();
    let pair = words.windows(2).rfind(|pair| pair[1].starts_with(noun));
    pair.map_or(0, |pair| pair[0].parse().unwrap())
}
