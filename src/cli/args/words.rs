//! The options of a run, one by one, each with the layer that it comes from.
//!
//! The command line is read as GNU's getopt reads it, and written again in the one form that clap is sure to
//! take: each option as a word of its own with its value attached, then `--` and the operands.

use std::ffi::{OsStr, OsString};
use std::fmt::Display;
use std::slice::Iter;
use std::sync::Arc;

use anyhow::{Result, anyhow, bail};
use bstr::{ByteSlice, ByteVec};
use clap::{Arg, Command};

use super::abbreviation;

/// This is the id of a context length in the form `-3`, which clap does not get to see.
pub(crate) const DIGITS: &str = "digits";

/// The options with these ids choose a format, and so do those whose ids end in `_format`.
const FORMATS: &[&str] = &[
    "unified_flag",
    "unified_lines",
    "unified",
    "context_flag",
    "context_lines",
    "context",
    "normal",
    "ed",
    "forward_ed",
    "rcs",
    "side_by_side",
    "sdiff_merge_assist",
    "ifdef",
    "distance",
    "stat",
    "json",
    "json_patch",
    "html",
    "markdown",
    "name_status",
];

/// A layer is where an option comes from. A later layer overrides an earlier one.
#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Layer {
    /// The option comes from `BITDIFF_OPTIONS`.
    Default,
    /// The option stands in a file of rules, at this `FILE:LINE`.
    Rule(Arc<str>),
    Typed,
}

/// One option, in the form that clap is sure to take.
#[derive(Clone, PartialEq)]
pub(crate) struct Word {
    /// The id is the name of the option's field in the clap structs.
    pub(crate) id: String,
    pub(crate) layer: Layer,
    /// This is the letter by which the option was given, unless that was by its long name.
    pub(super) letter: Option<char>,
    /// This is the option's name, followed by `=` and its value if it has one.
    pub(super) text: OsString,
}

impl Layer {
    /// Puts the place of a rule before a `message`.
    fn locate(&self, message: impl Display) -> String {
        match self {
            Self::Rule(place) => format!("{place}: {message}"),
            Self::Default | Self::Typed => message.to_string(),
        }
    }
}

impl Word {
    pub(crate) fn text(&self) -> &OsStr {
        &self.text
    }

    /// Gives the value, which is empty if there is none.
    pub(crate) fn value(&self) -> &[u8] {
        let parts = self.text.as_encoded_bytes().split_once_str("=");
        parts.map_or(b"", |(_, value)| value)
    }

    /// Puts the option's place before a `message` about it, if it stands in a rule.
    pub(crate) fn locate(&self, message: impl Display) -> String {
        self.layer.locate(message)
    }

    /// Gives the long name, or else the short one.
    pub(crate) fn name(&self) -> &str {
        let text = self.text.as_encoded_bytes();
        let name = text.split_once_str("=").map_or(text, |(name, _)| name);
        name.to_str().unwrap_or_default()
    }

    /// Gives the name as the user will recognise it.
    pub(crate) fn spelling(&self) -> String {
        match (self.letter, self.name()) {
            (Some(letter), name) if name.starts_with("--") => format!("-{letter} ({name})"),
            (_, name) => name.into(),
        }
    }

    /// Whether GNU diff has this option, as it has every short one.
    pub(crate) fn is_gnus(&self) -> bool {
        let long = self.name().strip_prefix("--");
        long.is_none_or(abbreviation::is_gnus)
    }

    pub(super) fn is_format(&self) -> bool {
        FORMATS.contains(&self.id.as_str()) || self.id.ends_with("_format")
    }

    /// Whether this option decides in what form the result is printed.
    pub(crate) fn chooses_output(&self) -> bool {
        let others = [
            "brief", "ends", "view", "layout", "color", "syntax", "paginate", DIGITS,
        ];
        self.is_format() || others.contains(&self.id.as_str())
    }
}

#[derive(Clone, Default)]
pub(crate) struct Words {
    /// The options stand in the order of their layers.
    pub(super) options: Vec<Word>,
    pub(super) operands: Vec<OsString>,
    /// These are the option words as they were typed, which are echoed before each pair of a directory.
    pub(crate) typed: Vec<OsString>,
}

impl Words {
    pub(crate) fn options(&self) -> &[Word] {
        &self.options
    }

    /// Gives the options' ids, in the order given.
    pub(crate) fn ids(&self) -> impl Iterator<Item = &str> {
        self.options.iter().map(|word| word.id.as_str())
    }

    /// Gives the id and the name of each option that was typed, on the command line or in a rule.
    pub(crate) fn typed_options(&self) -> impl Iterator<Item = (&str, &str)> {
        let typed = self
            .options
            .iter()
            .filter(|word| word.layer != Layer::Default);
        typed.map(|word| (word.id.as_str(), word.name()))
    }

    /// Gives the last context length in the form `-3`.
    pub(crate) fn digits(&self) -> Option<usize> {
        let word = self.options.iter().rfind(|word| word.id == DIGITS)?;
        Some(word.name()[1..].parse().unwrap_or(usize::MAX))
    }

    /// Gives a copy without the options at these `places`.
    pub(crate) fn without(&self, places: &[usize]) -> Self {
        let options = self.options.iter().enumerate();
        let kept = options.filter(|(place, _)| !places.contains(place));
        Self {
            options: kept.map(|(_, word)| word.clone()).collect(),
            ..self.clone()
        }
    }

    /// Gives a copy without the options that pass a `test`.
    pub(crate) fn without_any(&self, test: impl Fn(&Word) -> bool) -> Self {
        let mut kept = self.clone();
        kept.options.retain(|option| !test(option));
        kept
    }
}

/// This says where options may stand.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Order {
    Anywhere,
    /// The first operand ends the options, as POSIX has it.
    OptionsFirst,
}

impl Words {
    pub(super) fn read(
        command: &Command,
        words: &[OsString],
        order: Order,
        layer: Layer,
    ) -> Result<Self> {
        let mut reader = Reader {
            command,
            rest: words.iter(),
            read: Self::default(),
            layer,
        };
        while let Some(word) = reader.rest.next() {
            reader.word(word, order)?;
        }
        Ok(reader.read)
    }

    /// Reads `words` that must all be options or their values. An option is in the layer of its first word.
    pub(super) fn read_options(
        command: &Command,
        words: &[(OsString, Layer)],
    ) -> Result<Vec<Word>> {
        let texts: Vec<OsString> = words.iter().map(|(text, _)| text.clone()).collect();
        let mut reader = Reader {
            command,
            rest: texts.iter(),
            read: Self::default(),
            layer: Layer::Typed,
        };
        while let Some(word) = reader.rest.next() {
            let (_, layer) = &words[words.len() - reader.rest.len() - 1];
            reader.layer = layer.clone();
            let outcome = reader.word(word, Order::Anywhere);
            outcome.map_err(|error| anyhow!(layer.locate(error)))?;
            if let Some(operand) = reader.read.operands.first() {
                bail!(layer.locate(format_args!("'{}' is not an option", operand.display())));
            }
        }
        Ok(reader.read.options)
    }
}

struct Reader<'a> {
    command: &'a Command,
    rest: Iter<'a, OsString>,
    read: Words,
    layer: Layer,
}

impl Reader<'_> {
    fn word(&mut self, word: &OsString, order: Order) -> Result<()> {
        let [b'-', option @ ..] = word.as_encoded_bytes() else {
            self.operand(word, order);
            return Ok(());
        };
        if option.is_empty() {
            self.operand(word, order);
            return Ok(());
        }
        self.read.typed.push(word.clone());
        match option {
            b"-" => self.end_options(),
            [b'-', long @ ..] => self.long(long)?,
            letters => self.short(letters)?,
        }
        Ok(())
    }

    fn operand(&mut self, word: &OsString, order: Order) {
        self.read.operands.push(word.clone());
        if order == Order::OptionsFirst {
            self.end_options();
        }
    }

    fn end_options(&mut self) {
        self.read.operands.extend(self.rest.by_ref().cloned());
    }

    fn long(&mut self, option: &[u8]) -> Result<()> {
        let (name, value) = match option.split_once_str("=") {
            Some((name, value)) => (name, Some(value)),
            None => (option, None),
        };
        self.add(
            abbreviation::find(self.command, &name.to_str_lossy())?,
            None,
            value,
        )
    }

    fn short(&mut self, mut letters: &[u8]) -> Result<()> {
        while let Some((&letter, rest)) = letters.split_first() {
            letters = rest;
            if letter.is_ascii_digit() {
                self.digit(char::from(letter));
                continue;
            }
            let mut args = self.command.get_arguments();
            let arg = args
                .find(|arg| arg.get_short() == Some(char::from(letter)))
                .ok_or_else(|| anyhow!("invalid option -- '{}'", letter.escape_ascii()))?;
            if needs_value(arg) && !rest.is_empty() {
                return self.add(arg, arg.get_short(), Some(rest));
            }
            self.add(arg, arg.get_short(), None)?;
        }
        Ok(())
    }

    /// Adds a digit of a context length such as `-12`. A digit that follows another carries its number on,
    /// even from the word before.
    fn digit(&mut self, digit: char) {
        let options = &mut self.read.options;
        match options.last_mut().filter(|last| last.id == DIGITS) {
            Some(number) => number.text.push(digit.to_string()),
            None => options.push(Word {
                id: DIGITS.into(),
                layer: self.layer.clone(),
                letter: None,
                text: format!("-{digit}").into(),
            }),
        }
    }

    /// Without an attached `value`, an option that needs one takes the next word.
    fn add(&mut self, arg: &Arg, letter: Option<char>, value: Option<&[u8]>) -> Result<()> {
        let name = match arg.get_long() {
            Some(long) => format!("--{long}"),
            None => format!("-{}", arg.get_short().unwrap_or('?')),
        };
        let mut text = OsString::from(&name);
        if let Some(value) = value {
            if !arg.get_action().takes_values() {
                bail!("option '{name}' doesn't allow an argument");
            }
            text.push("=");
            text.push(value.to_vec().into_os_string_lossy());
        } else if needs_value(arg) {
            let Some(value) = self.rest.next() else {
                bail!("option '{name}' requires an argument");
            };
            self.read.typed.push(value.clone());
            text.push("=");
            text.push(value);
        }
        self.read.options.push(Word {
            id: arg.get_id().to_string(),
            layer: self.layer.clone(),
            letter,
            text,
        });
        Ok(())
    }
}

fn needs_value(arg: &Arg) -> bool {
    arg.get_action().takes_values() && !arg.is_require_equals_set()
}
