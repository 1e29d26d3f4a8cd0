//! The command and its parsers, for the fuzzers.

use std::ffi::OsString;
use std::fs::File;

use super::args::{self, Parsed};
use super::basic_regex::BasicRegex;
use super::config::{Caller, Command, Drawing};
use super::output::patch::Drawer;
use super::persona::Persona;
use super::program;
use super::sink::Stdout;
use crate::patch::read::{Parser, soundness};
use crate::render::relay::Colours;
use crate::render::{Theme, View};

/// How a command line was understood.
#[derive(Debug, PartialEq)]
pub struct Reading {
    pub names: Vec<String>,
    /// The option words that are echoed before each pair of a directory.
    pub typed: Vec<OsString>,
    pub operands: Vec<OsString>,
}

/// Parses and resolves `words`, and opens no file. None if they are refused or ask for help.
pub fn read_options(words: &[OsString], as_gnu: bool) -> Option<Reading> {
    let persona = if as_gnu {
        Persona::Gnu
    } else {
        Persona::Bitdiff
    };
    let Parsed::Run(args, read) = args::parse(words, persona).ok()? else {
        return None;
    };
    let names = read.ids().map(Into::into).collect();
    let reading = Reading {
        names,
        typed: read.typed.clone(),
        operands: args.operands.clone(),
    };
    if args.directories.exclude_from.is_empty() && args.search.search_file.is_none() {
        // As git's external diff, any number of operands will do.
        Command::resolve(*args, read, persona, Caller::Git).ok()?;
    }
    Some(reading)
}

/// Runs the comparison that `words` ask for, and throws its output away. They must not be refused.
pub fn exit_status(words: &[OsString]) -> u8 {
    let Ok(Parsed::Run(args, read)) = args::parse(words, Persona::Bitdiff) else {
        panic!("{words:?} do not parse");
    };
    let command = Command::resolve(*args, read, Persona::Bitdiff, Caller::User);
    let Ok((Command::Compare(config), _)) = command else {
        panic!("{words:?} are refused");
    };
    let nowhere = File::options().write(true).open("/dev/null");
    let stdout = Stdout::to(nowhere.expect("/dev/null can be written"));
    let Ok(status) = program::compare(&config, Caller::User, None, &stdout) else {
        panic!("{words:?} could not be printed");
    };
    status
}

/// Whether the pattern of `-I` matches `line`, or why it is refused.
pub fn basic_regex_matches(pattern: &[u8], line: &[u8], unicode: bool) -> Result<bool, String> {
    BasicRegex::new(pattern, unicode)
        .map(|regex| regex.is_match(line))
        .map_err(|error| error.to_string())
}

/// What two of the outputs make of a stream of patches.
pub struct DrawnPatches {
    pub view: Vec<u8>,
    pub in_place: Vec<u8>,
}

/// Reads `input` in pieces of `piece` bytes, checks that no line is lost, and draws it.
pub fn draw_patches(input: &[u8], piece: usize) -> DrawnPatches {
    soundness::check(input, &soundness::items(input, piece, Parser::release));
    let items = soundness::items(input, piece, |_| {});
    soundness::check(input, &items);
    let draw = |drawing, view: View| {
        let drawer = Drawer::new(drawing, view.theme(Theme::Dark), Colours::Kept);
        let drawn = drawer.with_parts(&items, 0, 1, |parts| drawer.drawn(parts));
        drawn.expect("a buffer takes all")
    };
    draw(Drawing::Html, View::new());
    DrawnPatches {
        view: draw(
            Drawing::View,
            View::new()
                .side_by_side(piece.is_multiple_of(2))
                .width(piece),
        ),
        in_place: draw(Drawing::InPlace, View::new()),
    }
}
