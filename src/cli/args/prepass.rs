//! Reads the command line as GNU's getopt does, and writes it again in the one form that clap is
//! sure to take: each option as a word of its own with its value attached, then `--` and the
//! operands.

use std::ffi::OsString;
use std::slice::Iter;

use anyhow::{Result, anyhow, bail};
use bstr::{ByteSlice, ByteVec};
use clap::{Arg, Command};

use super::abbreviation;
use super::words::{DIGITS, Layer, Word, Words};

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
                layer: self.layer,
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
            layer: self.layer,
            letter,
            text,
        });
        Ok(())
    }
}

fn needs_value(arg: &Arg) -> bool {
    arg.get_action().takes_values() && !arg.is_require_equals_set()
}
