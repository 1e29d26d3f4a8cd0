//! Fills the clap structs from the command line and the default options.

use std::cell::RefCell;
use std::env;
use std::ffi::OsString;

use anyhow::{Context, Result, anyhow, bail};
use clap::error::ErrorKind;
use clap::{Arg, ArgAction, Command, CommandFactory, FromArgMatches};

use super::all::Args;
use super::plain;
use super::words::{DIGITS, Layer, Order, Word, Words};
use crate::cli::persona::Persona;

/// The values of the options with these ids add up, so that a typed one leaves a default one standing.
const CUMULATIVE: &[&str] = &[
    "exclude",
    "exclude_from",
    "exclude_path",
    "include",
    "ignore_added",
    "pre_glob",
    "ignore_matching_lines",
    "show_function_line",
    "palette",
    "mask",
    "mask_preset",
    "abs_tol",
    "rel_tol",
    "ignore_field",
    "ignore_order",
];

pub(crate) enum Parsed {
    Run(Box<Args>, Words),
    Help(String),
}

/// Parses the command line. `words` leaves out the program's name.
pub(crate) fn parse(words: &[OsString], persona: Persona) -> Result<Parsed> {
    let order = match env::var_os("POSIXLY_CORRECT") {
        Some(_) => Order::OptionsFirst,
        None => Order::Anywhere,
    };
    let defaults = env::var_os("BITDIFF_OPTIONS").filter(|_| persona != Persona::Gnu);
    if order == Order::Anywhere
        && defaults.is_none()
        && let Some((args, words)) = plain::parse(words)
    {
        return Ok(Parsed::Run(args, words));
    }
    let mut command = Args::command().bin_name("bitdiff");
    let mut words = Words::read(&command, words, order, Layer::Typed)?;
    if persona == Persona::Gnu {
        // GNU diff takes `-h`, and does nothing with it.
        words.options.retain(|word| word.id != "short_help");
    } else if let Some(defaults) = defaults {
        add_defaults(&command, &mut words, &defaults.to_string_lossy())
            .context("BITDIFF_OPTIONS")?;
    }
    match words.fill(&mut command) {
        Ok(args) => Ok(Parsed::Run(Box::new(args), words)),
        Err(help) if help.kind() == ErrorKind::DisplayHelp => Ok(Parsed::Help(help.to_string())),
        Err(error) => Err(anyhow!("{}", one_line(&error))),
    }
}

impl Words {
    /// Parses the words again, after options have been taken out or put in.
    pub(crate) fn to_args(&self) -> Result<Args> {
        thread_local! {
            /// Building the command costs more than parsing with it, and each rule is parsed.
            static COMMAND: RefCell<Command> = RefCell::new(Args::command().mut_args(without_default));
        }
        let args = COMMAND.with_borrow_mut(|command| self.fill(command));
        args.map_err(|error| anyhow!("{}", one_line(&error)))
    }

    /// Gives a copy with the options of some `rules` between the defaults and the command line.
    pub(crate) fn with_rules<'a>(&self, rules: impl IntoIterator<Item = &'a [Word]>) -> Self {
        let typed_start = (self.options).partition_point(|word| word.layer == Layer::Default);
        let (defaults, typed) = self.options.split_at(typed_start);
        let mut options = defaults.to_vec();
        for layer in rules {
            add_layer(&mut options, layer);
        }
        add_layer(&mut options, typed);
        Self {
            options,
            ..self.clone()
        }
    }

    fn fill(&self, command: &mut Command) -> Result<Args, clap::Error> {
        let options = self.options.iter().filter(|word| word.id != DIGITS);
        let mut line = vec![OsString::new()];
        line.extend(options.map(|word| word.text.clone()));
        line.push("--".into());
        line.extend(self.operands.iter().cloned());
        let mut args = Args::default();
        args.update_from_arg_matches_mut(&mut command.try_get_matches_from_mut(line)?)?;
        args.directories.tree |= args.directories.unpack;
        args.content.decompress |= args.directories.unpack;
        Ok(args)
    }
}

/// Keeps clap from entering `false` for a flag that is not given, which is most of the work of a parse.
fn without_default(option: Arg) -> Arg {
    match option.get_action() {
        ArgAction::SetTrue => option
            .action(ArgAction::Set)
            .num_args(0)
            .default_missing_value("true"),
        _ => option,
    }
}

/// Whether `words` are options alone, of a command that has yet to be told what to compare.
pub(crate) fn name_no_files(words: &[OsString]) -> bool {
    let takes_one_operand = |id: &str| {
        matches!(
            id,
            "from_file" | "to_file" | "search" | "search_file" | "patch" | "color_only"
        )
    };
    Words::read(&Args::command(), words, Order::Anywhere, Layer::Typed)
        .is_ok_and(|words| words.operands.is_empty() && !words.ids().any(takes_one_operand))
}

/// Gives the first paragraph of clap's message, which has the cause.
fn one_line(error: &clap::Error) -> String {
    let text = error.to_string();
    let lines = text.trim_start_matches("error: ").lines();
    let cause: Vec<&str> = lines
        .take_while(|line| !line.is_empty())
        .map(str::trim)
        .collect();
    cause.join(" ")
}

/// Puts the default options first, without those that the command line overrides.
fn add_defaults(command: &Command, typed: &mut Words, defaults: &str) -> Result<()> {
    let words = shlex::split(defaults).context("a quote is not closed")?;
    let words: Vec<OsString> = words.into_iter().map(Into::into).collect();
    let mut defaults = Words::read(command, &words, Order::Anywhere, Layer::Default)?;
    if let Some(operand) = defaults.operands.first() {
        bail!("'{}' is not an option", operand.display());
    }
    if defaults.ids().any(|id| id == "update") {
        bail!("--update writes to OLD, so it must be typed each time");
    }
    let is_overridden = |default: &Word| {
        let mut later = typed.options.iter();
        later.any(|word| overrides(word, default) || conflict(command, word, default))
    };
    defaults.options.retain(|default| !is_overridden(default));
    typed.options.splice(..0, defaults.options);
    Ok(())
}

/// Lays the options of a rule or of the command line over the `earlier` ones.
fn add_layer(earlier: &mut Vec<Word>, layer: &[Word]) {
    let has = |words: &[Word], id: &str| words.iter().any(|word| word.id == id);
    // A command that is only for some files leaves the others to the command of a rule before it.
    let converts_some = has(layer, "pre") && has(layer, "pre_glob");
    let stays = |word: &Word| {
        converts_some && word.layer != Layer::Default && matches!(&*word.id, "pre" | "pre_glob")
    };
    earlier.retain(|word| stays(word) || !layer.iter().any(|later| overrides(later, word)));
    if converts_some
        && !has(earlier, "pre_glob")
        && let Some(command) = earlier.iter().rfind(|word| word.id == "pre")
    {
        earlier.push(Word {
            id: "pre_glob".into(),
            text: "--pre-glob=*".into(),
            ..command.clone()
        });
    }
    earlier.extend_from_slice(layer);
}

/// Whether an option takes the place of one from an earlier layer.
fn overrides(later: &Word, earlier: &Word) -> bool {
    let id = later.id.as_str();
    // The options of rules are repeated as they are on one command line, where the last value wins or all
    // add up. But there, a second `--tabsize` is an error, and a second `--pre` shares the globs.
    let takes_one_value = match earlier.layer {
        Layer::Default => !CUMULATIVE.contains(&id),
        Layer::Rule(_) | Layer::Typed => matches!(id, "pre" | "tabsize"),
    };
    let is_replaced = id == earlier.id && takes_one_value;
    // The earlier globs were meant for the earlier command.
    let is_orphaned = later.id == "pre" && earlier.id == "pre_glob";
    // `--json-patch` implies a structure of its own.
    let is_other_structure = later.id == "json_patch" && earlier.id == "structure";
    let is_other_format = later.is_format() && (earlier.is_format() || earlier.id == "brief");
    is_replaced || is_orphaned || is_other_structure || is_other_format
}

/// Whether clap refuses the two options together.
fn conflict(command: &Command, one: &Word, other: &Word) -> bool {
    let excludes = |first: &Word, second: &Word| {
        let mut options = command.get_arguments();
        let option = options.find(|option| option.get_id() == first.id.as_str());
        let excluded = option.map(|option| command.get_arg_conflicts_with(option));
        (excluded.iter().flatten()).any(|option| option.get_id() == second.id.as_str())
    };
    excludes(one, other) || excludes(other, one)
}
