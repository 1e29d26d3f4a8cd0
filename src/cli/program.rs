//! From the command line to the exit status.

use std::ffi::OsString;
use std::io::{self, Write};

use super::args::{self, Parsed};
use super::config::{Caller, Chooser, Command, Config, Format};
use super::failure::{Failure, OutputError};
use super::output::JunitFile;
use super::persona::{Persona, complain};
use super::process::{self, TROUBLE};
use super::sink::{Sink, Stdout};
use super::source::{self, Jobs, LoneDirectories, git::Call};
use super::{generate, output, pager, run, search, update};
use crate::render::syntax;
use crate::report::Verdict;

/// Runs the program, and returns its exit status.
pub fn main() -> u8 {
    process::silence_panics();
    let persona = Persona::of_this_process();
    let mut words: Vec<OsString> = std::env::args_os().skip(1).collect();
    let call = match persona {
        Persona::Bitdiff => Call::take(&mut words),
        Persona::Gnu => None,
    };
    let caller = if call.is_some() {
        Caller::Git
    } else {
        Caller::User
    };
    let outcome = process::catching(|| execute(&words, persona, caller, call));
    let message = match outcome {
        Ok(Ok(status)) => return status,
        Ok(Err(Failure::Usage(error))) => format!("{error:#}"),
        Ok(Err(Failure::Output(error))) => {
            if error.is_closed_pipe() {
                process::die_of_closed_pipe();
            }
            error.to_string()
        }
        Err(panic) => panic,
    };
    complain(&message);
    TROUBLE
}

fn execute(
    words: &[OsString],
    persona: Persona,
    caller: Caller,
    call: Option<Call>,
) -> Result<u8, Failure> {
    let stdout = Stdout::open();
    let (command, notes) = match args::parse(words, persona)? {
        Parsed::Run(args, words) => Command::resolve(*args, words, persona, caller)?,
        Parsed::Help(text) => return print(&stdout, |out| out.write_all(text.as_bytes())),
    };
    let status = carry_out(command, caller, call, &stdout)?;
    tell_once(&notes, caller);
    Ok(status)
}

/// Notes on the options come last, where no pager hides them, and once for all the files of a git diff.
fn tell_once(notes: &[String], caller: Caller) {
    if caller == Caller::User || !source::git::is_later_call() {
        notes.iter().for_each(|note| complain(note));
    }
}

fn carry_out(
    command: Command,
    caller: Caller,
    call: Option<Call>,
    stdout: &Stdout,
) -> Result<u8, Failure> {
    match command {
        Command::Version(simd) => print(stdout, |out| {
            writeln!(out, "bitdiff {} ({simd})", env!("CARGO_PKG_VERSION"))
        }),
        Command::Generate(document) => print(stdout, |out| generate::write(document, out)),
        Command::ListSyntax => print(stdout, |out| syntax::write_list(out)),
        Command::Search(config) => {
            advise(config.advises, &config.walk.warning);
            search::run(&config, stdout)
        }
        Command::Patch(config) => pager::with_output(config.paging.as_ref(), stdout, 0, |stdout| {
            let all_were_read = run::show_patches(&config, stdout)?;
            Ok(if all_were_read { 0 } else { TROUBLE })
        }),
        Command::Compare(config) if config.updates => update(&config, stdout),
        // If the user leaves the pager before the verdict is in, the files are not known to be the same.
        Command::Compare(config) => {
            let status_if_left = config.status_for_difference;
            let outcome =
                pager::with_output(config.paging.as_ref(), stdout, status_if_left, |stdout| {
                    compare(&config, caller, call, stdout)
                });
            match outcome {
                // Git would report our death as a fault, when the user has only left its pager.
                Err(Failure::Output(error)) if caller == Caller::Git && error.is_closed_pipe() => {
                    Ok(status_if_left)
                }
                outcome => outcome,
            }
        }
    }
}

fn print(stdout: &Stdout, write: impl FnOnce(&mut Sink) -> io::Result<()>) -> Result<u8, Failure> {
    let mut out = Sink::streaming(stdout);
    write(&mut out)
        .and_then(|()| out.flush())
        .map_err(OutputError::from)?;
    Ok(0)
}

/// Compares the files that git's `call` or else the operands name, and returns the exit status.
pub(super) fn compare(
    config: &Config,
    caller: Caller,
    call: Option<Call>,
    stdout: &Stdout,
) -> Result<u8, Failure> {
    advise(config.comparison.advises, &config.comparison.warnings());
    let jobs: Jobs = match call {
        Some(call) => Vec::from_iter(call.into_job(config)).into(),
        None => jobs_of_operands(config, config.comparison.advises),
    };
    let (mut jobs, notes) = with_rules(jobs, config)?;
    let mut junit = None;
    if let Some(path) = &config.output.junit {
        // The file is emptied at once, so all jobs must be known to be sure that it is no input.
        let listed = jobs.take_all();
        junit = Some(JunitFile::prepare(path, config, caller, &listed)?);
        jobs = listed.into();
    }
    let output = output::for_comparison(config, junit);
    let verdict = run::compare(jobs, config, &*output, stdout)?;
    tell_once(&notes, caller);
    Ok(match verdict {
        Verdict::Same => 0,
        Verdict::Different => config.status_for_difference,
        Verdict::Trouble => TROUBLE,
    })
}

/// Rewrites OLD, and returns the exit status. An update walks the operands more than once, and only
/// the first walk gives advice.
fn update(config: &Config, stdout: &Stdout) -> Result<u8, Failure> {
    advise(config.comparison.advises, &config.comparison.warnings());
    let mut first_notes = None;
    let walk = || {
        let jobs = jobs_of_operands(config, config.comparison.advises && first_notes.is_none());
        let (jobs, notes) =
            with_rules(Jobs::Walked(Box::new(jobs.map(update::as_renamed))), config)?;
        first_notes.get_or_insert(notes);
        Ok(jobs)
    };
    let passes = update::run(walk, config, stdout)?;
    tell_once(&first_notes.unwrap_or_default(), Caller::User);
    Ok(if passes { 0 } else { TROUBLE })
}

/// Gives each job what its rules say. The notes are on the options that no file has a use for.
fn with_rules<'a>(mut jobs: Jobs<'a>, config: &Config) -> Result<(Jobs<'a>, Vec<String>), Failure> {
    let Some(mut chooser) = Chooser::new(config)? else {
        return Ok((jobs, Vec::new()));
    };
    // Rules that are wrong only together must be refused before any comparing, so all jobs must be known.
    let mut listed = jobs.take_all();
    let are_kept = listed.iter_mut().map(|job| job.apply_rules(&mut chooser));
    let mut are_kept = are_kept.collect::<Result<Vec<bool>, _>>()?.into_iter();
    listed.retain(|_| are_kept.next() == Some(true));
    Ok((listed.into(), chooser.notes()?))
}

fn jobs_of_operands(config: &Config, advises: bool) -> Jobs<'_> {
    advise(advises, &config.walk.warning);
    let Some(rules) = config.walk.tree else {
        // An update must copy or remove a directory entry by entry, so that the filters hold in it.
        let lone = if config.updates {
            LoneDirectories::Entered
        } else if config.walk.recursive && matches!(config.output.format, Format::NameStatus) {
            LoneDirectories::Listed
        } else {
            LoneDirectories::Passed
        };
        let jobs = source::of_operands(&config.operands, &config.walk, lone);
        return Jobs::Walked(Box::new(jobs));
    };
    let trees = source::of_trees(config, rules);
    advise(advises, &trees.remarks);
    trees.jobs.into()
}

/// Puts `remarks` on standard error, unless the run is to be as silent as GNU diff.
fn advise<'a>(is_wanted: bool, remarks: impl IntoIterator<Item = &'a String>) {
    if is_wanted {
        remarks.into_iter().for_each(|remark| complain(remark));
    }
}
