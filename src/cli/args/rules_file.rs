//! Reads the file that `--rules` names. docs/suites.md defines its format.

use std::ffi::OsString;
use std::sync::Arc;

use anyhow::{Context, Result, bail, ensure};
use bstr::{ByteSlice, ByteVec};
use clap::{Arg, ArgAction, Command, CommandFactory};

use super::all::Args;
use super::words::{Layer, Word, Words};

/// This is the id of `--skip`, which only a rule can hold. On the command line that word is short for
/// `--skip-lines`.
pub(crate) const SKIP: &str = "skip";

/// A rule as its file has it.
pub(crate) struct WrittenRule {
    /// This is `FILE:LINE` of the pattern. Each option knows its own line.
    pub(crate) place: Arc<str>,
    pub(crate) pattern: String,
    pub(crate) options: Vec<Word>,
}

/// A rule whose words are split as a shell splits them, but not yet read as options.
struct SplitRule {
    place: Arc<str>,
    pattern: String,
    words: Vec<(OsString, Layer)>,
}

/// Reads the rules in the decoded `text` of the file with this `name`.
pub(crate) fn read_rules(name: &str, text: &[u8]) -> Result<Vec<WrittenRule>> {
    let skip = Arg::new(SKIP).long(SKIP).action(ArgAction::SetTrue);
    let command = Args::command().arg(skip);
    let rules = split(name, text)?.into_iter();
    rules.map(|rule| rule.read(&command)).collect()
}

fn split(name: &str, text: &[u8]) -> Result<Vec<SplitRule>> {
    let mut rules: Vec<SplitRule> = Vec::new();
    let lines = text.lines().flat_map(|line| line.split_str("\r"));
    for (index, line) in lines.enumerate() {
        let place: Arc<str> = format!("{name}:{}", index + 1).into();
        add_line(line, &place, &mut rules).with_context(|| place.to_string())?;
    }
    Ok(rules)
}

fn add_line(line: &[u8], place: &Arc<str>, rules: &mut Vec<SplitRule>) -> Result<()> {
    ensure!(
        !line.contains(&0),
        "a NUL byte, which is no text; save the file as UTF-8"
    );
    if matches!(line.trim_ascii_start().first(), None | Some(b'#')) {
        return Ok(());
    }
    let (pattern, options) = line.split_at(pattern_length(line));
    if !pattern.is_empty() {
        ensure!(
            !pattern.starts_with(b"!"),
            "a pattern cannot start with '!', since no rule takes another back; write '\\!' for a name that does"
        );
        let pattern = pattern.to_str().ok().context("the pattern is not UTF-8")?;
        ensure!(
            !pattern.starts_with("--"),
            "'{pattern}' is no pattern; indent a line that continues the one above"
        );
        rules.push(SplitRule {
            place: place.clone(),
            pattern: pattern.into(),
            words: Vec::new(),
        });
    }
    let Some(rule) = rules.last_mut() else {
        bail!("an indented line continues a rule, and there is none above it");
    };
    // A shell needs a backslash before a line that continues. Here it is allowed, and means nothing.
    let options = options.strip_suffix(b" \\").unwrap_or(options);
    let words = shlex::bytes::split(options).context("a quote is not closed")?;
    let in_layer = |word: Vec<u8>| (word.into_os_string_lossy(), Layer::Rule(place.clone()));
    rule.words.extend(words.into_iter().map(in_layer));
    Ok(())
}

/// The pattern ends at the first blank that has no backslash before it.
fn pattern_length(line: &[u8]) -> usize {
    let mut length = 0;
    while let Some(&byte) = line.get(length) {
        match byte {
            b' ' | b'\t' => return length,
            b'\\' => length += 2,
            _ => length += 1,
        }
    }
    line.len()
}

impl SplitRule {
    fn read(self, command: &Command) -> Result<WrittenRule> {
        let options = Words::read_options(command, &self.words)?;
        let Self { place, pattern, .. } = self;
        ensure!(!options.is_empty(), "{place}: '{pattern}' has no options");
        Ok(WrittenRule {
            place,
            pattern,
            options,
        })
    }
}
