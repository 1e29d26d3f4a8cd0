//! Fills the clap structs from the command line and the default options.

use std::env;
use std::ffi::OsString;

use anyhow::{Context, Result, anyhow, bail};
use clap::error::ErrorKind;
use clap::{Command, CommandFactory, FromArgMatches};

use super::all::Args;
use super::plain;
use super::prepass::{Order, Words};
use super::view::View;
use crate::cli::persona::Persona;

/// The ids of the options that choose a format, beside those that end in `_format`.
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
    "ifdef",
    "distance",
    "stat",
    "json",
    "json_patch",
    "html",
];
/// The ids of the options whose values add up, so that a typed one leaves a default one standing.
const CUMULATIVE: &[&str] = &[
    "exclude",
    "exclude_from",
    "exclude_path",
    "pre_glob",
    "ignore_matching_lines",
    "show_function_line",
    "palette",
    "mask",
    "mask_preset",
    "abs_tol",
    "rel_tol",
    "ignore_field",
];

pub(in crate::cli) enum Parsed {
    Run(Box<Args>, Words),
    Help(String),
}

/// `words` leaves out the program's name.
pub(in crate::cli) fn parse(words: &[OsString], persona: Persona) -> Result<Parsed> {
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
    let command = Args::command().bin_name("bitdiff");
    let mut words = Words::read(&command, words, order)?;
    if persona == Persona::Gnu {
        // GNU diff takes `-h`, and does nothing with it.
        words.options.retain(|word| word.id != "short_help");
    } else if let Some(defaults) = defaults {
        add_defaults(&command, &mut words, &defaults.to_string_lossy())
            .context("BITDIFF_OPTIONS")?;
    }
    let mut line = vec![OsString::new()];
    line.extend(words.options.iter().map(|word| word.text.clone()));
    line.push("--".into());
    line.extend(words.operands.iter().cloned());
    let matches = command.try_get_matches_from(line);
    match matches.and_then(|mut matches| Args::from_arg_matches_mut(&mut matches)) {
        Ok(args) => Ok(Parsed::Run(Box::new(args), words)),
        Err(help) if help.kind() == ErrorKind::DisplayHelp => Ok(Parsed::Help(help.to_string())),
        Err(error) => Err(anyhow!("{}", one_line(&error))),
    }
}

/// Whether `words` are options alone, of a command that has yet to be told what to compare.
pub(in crate::cli) fn name_no_files(words: &[OsString]) -> bool {
    let takes_one_operand = |id: &str| {
        matches!(
            id,
            "from_file" | "to_file" | "search" | "search_file" | "patch" | "color_only"
        )
    };
    Words::read(&Args::command(), words, Order::Anywhere)
        .is_ok_and(|words| words.operands.is_empty() && !words.ids().any(takes_one_operand))
}

/// Whether the option with this `id` is one of the view's own.
pub(in crate::cli) fn is_of_view(id: &str) -> bool {
    let group = <View as clap::Args>::augment_args(Command::new("view"));
    group.get_arguments().any(|option| option.get_id() == id)
}

/// The first paragraph of clap's message, which has the cause.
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
    let mut defaults = Words::read(command, &words, Order::Anywhere)?;
    if let Some(operand) = defaults.operands.first() {
        bail!("'{}' is not an option", operand.display());
    }
    defaults
        .options
        .retain(|default| !typed.ids().any(|id| overrides(id, &default.id)));
    typed.default_count = defaults.options.len();
    typed.options.splice(..0, defaults.options);
    typed.digits = typed.digits.or(defaults.digits);
    Ok(())
}

fn overrides(typed: &str, default: &str) -> bool {
    let is_format = |id: &str| FORMATS.contains(&id) || id.ends_with("_format");
    let is_replaced = typed == default && !CUMULATIVE.contains(&typed);
    // The default globs were meant for the default command.
    let is_orphaned = (typed, default) == ("pre", "pre_glob");
    is_replaced || is_orphaned || (is_format(typed) && is_format(default))
}
