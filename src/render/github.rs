//! Writes workflow commands for GitHub Actions.

use std::hash::{BuildHasher, RandomState};
use std::io::{self, Write};
use std::ops::RangeInclusive;

use bstr::ByteSlice;

use super::data::list;
use super::escape::printable;
use crate::diff::Changes;
use crate::model::{Side, Sides};
use crate::report::{Body, FileReport, Verdict};
use crate::structure::{Change, Differences};
use crate::token::lines;

/// An annotation quotes at most this many bytes of each side, so that it can be read at a glance.
const QUOTED_BYTES: usize = 500;
/// GitHub shows this many error annotations of a step, and drops the rest in silence.
const MOST_SHOWN: usize = 10;

/// Holds the commands that mark a pair's changes in the new file, or else say that the files
/// differ.
#[derive(Default)]
pub(crate) struct Annotations {
    /// Only as many commands are kept as GitHub could show, each without its newline.
    commands: Vec<String>,
    /// This counts all the changes, with or without a command.
    count: usize,
}

impl Annotations {
    pub(crate) fn of(report: &FileReport) -> Self {
        if let Body::Structure(differences) = &report.body
            && !differences.changes().is_empty()
        {
            return Self {
                commands: data_commands(differences, &report.files.new.whole_path()),
                count: differences.changes().len(),
            };
        }
        match report.changes().filter(|changes| changes.any_counts()) {
            Some(changes) => Self {
                commands: commands(changes, &report.files.new.whole_path()),
                count: changes.counted().count(),
            },
            None if report.verdict == Verdict::Different => {
                let title = escaped_message(&printable(&report.title()));
                let command = format!("::error title=bitdiff::{title}: the files differ");
                Self {
                    commands: vec![command],
                    count: 1,
                }
            }
            None => Self::default(),
        }
    }
}

/// Lets through as many annotations as GitHub shows. It holds the last of them back to the end of
/// the run, so that it can say how many more there are.
#[derive(Default)]
pub(crate) struct Quota {
    seen: usize,
    last: Option<String>,
}

impl Quota {
    pub(crate) fn write(
        &mut self,
        annotations: Annotations,
        out: &mut impl Write,
    ) -> io::Result<()> {
        for (number, command) in (self.seen + 1..=MOST_SHOWN).zip(annotations.commands) {
            if number == MOST_SHOWN {
                self.last = Some(command);
            } else {
                writeln!(out, "{command}")?;
            }
        }
        self.seen += annotations.count;
        Ok(())
    }

    pub(crate) fn write_last(&self, out: &mut impl Write) -> io::Result<()> {
        let Some(command) = &self.last else {
            return Ok(());
        };
        let remark = match self.seen - MOST_SHOWN {
            0 => String::new(),
            1 => "\n\n1 more change is not annotated.".into(),
            more => format!("\n\n{more} more changes are not annotated."),
        };
        writeln!(out, "{command}{}", escaped_message(&remark))
    }
}

fn commands(changes: &Changes, path: &[u8]) -> Vec<String> {
    let diff = changes.diff();
    let last_line = lines::count(diff.new).max(1);
    let mut commands = Vec::new();
    let mut counted_bytes = 0;
    let mut line = 1;
    for edit in changes.counted().take(MOST_SHOWN) {
        line += lines::count_newlines(&diff.new[counted_bytes..edit.new.bytes.start]);
        counted_bytes = edit.new.bytes.start;
        let texts = diff.texts_of(edit);
        let first = line.min(last_line);
        let last = (line + lines::count(texts.new).saturating_sub(1)).min(last_line);
        commands.push(command(path, first..=last, &quotation(texts)));
    }
    commands
}

/// Returns the commands for a comparison as data. A value that is removed is marked where it would
/// stand.
fn data_commands(differences: &Differences, path: &[u8]) -> Vec<String> {
    let last_line = differences.last_line(Side::New);
    let command = |change: &Change| {
        let mut description = Vec::new();
        list::describe(differences, change, None, &mut description);
        let shortened = |line: &[u8]| match line.get(..QUOTED_BYTES) {
            Some(start) => printable(start) + "…",
            None => printable(line),
        };
        let quoted: Vec<String> = description.lines().map(shortened).collect();
        let bytes = differences.extent(change, Side::New);
        let last_byte = bytes.end().saturating_sub(1).max(bytes.start());
        let line = |byte| differences.line_at(Side::New, byte).min(last_line);
        command(
            path,
            line(bytes.start())..=line(last_byte),
            &quoted.join("\n"),
        )
    };
    differences
        .changes()
        .iter()
        .take(MOST_SHOWN)
        .map(command)
        .collect()
}

fn command(path: &[u8], lines: RangeInclusive<usize>, message: &str) -> String {
    let file = escaped_property(path.strip_prefix(b"./").unwrap_or(path));
    let (first, last) = lines.into_inner();
    format!(
        "::error file={file},line={first},endLine={last},title=bitdiff::{}",
        escaped_message(message)
    )
}

/// Quotes the start of what is removed and added, with each line behind its sign.
fn quotation(texts: Sides<&[u8]>) -> String {
    let mut quoted = Vec::new();
    for (sign, text) in Sides::new('-', '+').zip(texts) {
        let start = &text[..text.len().min(QUOTED_BYTES)];
        quoted.extend(
            start
                .lines()
                .map(|line| format!("{sign}{}", printable(line))),
        );
        if start.len() < text.len() {
            quoted.push(format!("{sign}…"));
        }
    }
    quoted.join("\n")
}

/// Writes `text` with commands switched off, under a token that the text cannot know.
pub(crate) fn write_without_commands(text: &[u8], out: &mut impl Write) -> io::Result<()> {
    let keys = RandomState::new();
    let token = format!("bitdiff{:016x}{:016x}", keys.hash_one(0), keys.hash_one(1));
    writeln!(out, "::stop-commands::{token}")?;
    out.write_all(text)?;
    if !text.ends_with(b"\n") {
        writeln!(out)?;
    }
    writeln!(out, "::{token}::")
}

/// Escapes the message of a command.
fn escaped_message(text: &str) -> String {
    text.replace('%', "%25")
        .replace('\r', "%0D")
        .replace('\n', "%0A")
}

/// Escapes the value of one of a command's properties.
fn escaped_property(text: &[u8]) -> String {
    let escaped = escaped_message(&text.to_str_lossy());
    let spell = |character: char| match character {
        ':' => "%3A".to_owned(),
        ',' => "%2C".to_owned(),
        // GitHub has no escape for these, and a log that is shown in a terminal would act on them.
        _ if character.is_control() => printable(character.to_string().as_bytes()),
        _ => character.to_string(),
    };
    escaped.chars().map(spell).collect()
}
