//! The command and its parsers, for the fuzzers.

use std::ffi::OsString;
use std::fs::File;

use super::args::{self, Parsed};
use super::basic_regex::BasicRegex;
use super::batch::{self, Content, Part};
use super::config::{Caller, Command};
use super::input::Location;
use super::input::archive::{self, Budget};
use super::output;
use super::persona::Persona;
use super::program;
use super::sink::Stdout;
use crate::patch::read::{Item, Parser, soundness};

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
    let names_lists = !args.directories.exclude_from.is_empty() || !args.compare.rules.is_empty();
    if !names_lists && args.search.search_file.is_none() {
        // As git's external diff, any number of operands will do.
        Command::resolve(*args, read, persona, Caller::Git).ok()?;
    }
    Some(reading)
}

/// Runs the comparison that `words` ask for, and throws its output away. They must not be refused.
pub fn exit_status(words: &[OsString]) -> u8 {
    let Command::Compare(config) = resolve(words) else {
        panic!("{words:?} do not ask for a comparison");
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

/// The path and the content of each member of an archive, or None if it is refused.
pub fn archive_members(bytes: &[u8]) -> Option<Vec<(Vec<u8>, Vec<u8>)>> {
    const MOST_MEMBERS: usize = 100;
    const MOST_BYTES: usize = 1 << 20;
    let mut location = Location::operand("archive".as_ref());
    location.content = Some(bytes.to_vec().into());
    let mut budget = Budget::new(MOST_MEMBERS as u64, MOST_BYTES as u64);
    let mut unseen = vec![(Vec::new(), archive::unpack(&location, &mut budget).ok()?)];
    let mut members = Vec::new();
    while let Some((path, folder)) = unseen.pop() {
        let path_of = |name: &[u8]| [&path[..], b"/", name].concat();
        let own = folder.members.iter();
        members.extend(own.map(|(name, member)| (path_of(name), member.content.to_vec())));
        let inner = folder.folders.into_iter();
        unseen.extend(inner.map(|(name, folder)| (path_of(&name), folder)));
    }
    let size: usize = members.iter().map(|(_, content)| content.len()).sum();
    assert!(members.len() <= MOST_MEMBERS && size <= MOST_BYTES);
    Some(members)
}

/// What two of the outputs make of a stream of patches.
pub struct DrawnPatches {
    pub view: Vec<u8>,
    pub in_place: Vec<u8>,
}

/// Reads `input` in pieces of `piece` bytes, checks that no line is lost, and draws it.
pub fn draw_patches(input: &[u8], piece: usize) -> DrawnPatches {
    soundness::check(input, &soundness::items(input, piece, Parser::release));
    let items = || soundness::items(input, piece, |_| {});
    soundness::check(input, &items());
    let draw = |options: &[&str]| draw_patch(items(), options);
    draw(&["--html"]);
    let width = format!("--width={piece}");
    let layout = if piece.is_multiple_of(2) { "-y" } else { "-u" };
    DrawnPatches {
        view: draw(&[
            "--view=always",
            "--color=always",
            "--theme=dark",
            &width,
            layout,
        ]),
        in_place: draw(&["--color-only", "--color=always", "--theme=dark"]),
    }
}

/// Draws `items` as one batch, as `--patch` does with these `options`.
fn draw_patch(items: Vec<Item>, options: &[&str]) -> Vec<u8> {
    let words: Vec<OsString> = ["--patch"].iter().chain(options).map(Into::into).collect();
    let Command::Patch(config) = resolve(&words) else {
        panic!("{words:?} do not ask for a patch");
    };
    let output = output::for_patches(&config).expect("the options ask for a drawing");
    let part = |item| Part::of_item(item, || 0);
    let mut parts: Vec<Part> = items.into_iter().map(part).collect();
    batch::draw_all(&mut parts, &*output).expect("a buffer takes all");
    let texts = parts.into_iter().flat_map(|part| match part.content {
        Content::Drawn(text) => text,
        Content::Undrawn(_) => panic!("a part was not drawn"),
    });
    texts.collect()
}

/// Returns what `words` ask for. They must not be refused.
fn resolve(words: &[OsString]) -> Command {
    let Ok(Parsed::Run(args, read)) = args::parse(words, Persona::Bitdiff) else {
        panic!("{words:?} do not parse");
    };
    let Ok((command, _)) = Command::resolve(*args, read, Persona::Bitdiff, Caller::User) else {
        panic!("{words:?} are refused");
    };
    command
}
