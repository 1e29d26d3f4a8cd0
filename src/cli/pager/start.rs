//! Starts the pager's process, with the settings that less needs.

use std::env;
use std::ffi::{OsStr, OsString};
use std::io::{self, PipeWriter};
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};

use bstr::ByteSlice;

#[cfg(unix)]
use super::unix as system;
#[cfg(windows)]
use super::windows as system;
use crate::cli::config::{IS_PAGED, Paging};
use crate::cli::process::with_default_signals;

/// A command with none of these signs needs no shell, so a program that is missing is noticed in time.
const SHELL_SIGNS: &str = "|&;<>()$`*?[#~=\n";
/// Git sets `LESS` to this if the user has not set it.
const GITS_LESS: &str = "FRX";
/// Without the second of these, less drops the sequence that tints the rest of a row under `--no-gutter`.
const LESS_DEFAULTS: [(&str, &str); 2] = [("LESSCHARSET", "utf-8"), ("LESSANSIENDCHARS", "mK")];
/// Before this version, `less -F` wipes short output off the screen unless `-X` is given too.
const FIRST_LESS_WITH_SOUND_F: u32 = 530;

/// This shell function succeeds if the program in its arguments exists, or cannot be looked for.
const FINDS_PROGRAM: &str = r#"finds() {
    for word; do case $word in PATH=*) return;; *=*) ;; *) command -v -- "$word"; return;; esac; done
}"#;

/// A pager that has been started.
pub(super) struct Running {
    child: Child,
    _history: Option<system::History>,
}

impl Running {
    pub(super) fn wait(mut self) -> io::Result<ExitStatus> {
        self.child.wait()
    }
}

/// Gives the pager, and the pipe that leads to it.
pub(super) fn spawn(line: &OsStr, paging: &Paging) -> io::Result<(Running, PipeWriter)> {
    let mut command = command(line)?;
    let (output, input) = io::pipe()?;
    with_default_signals(&mut command)
        .stdin(output)
        .env(IS_PAGED, "1");
    // Any pager may be a script around less, so its settings go by the environment.
    command.env("LESS", less_options(command.get_program(), paging));
    for (name, value) in LESS_DEFAULTS {
        if env::var_os(name).is_none() {
            command.env(name, value);
        }
    }
    let _history = system::preset_search(&mut command);
    let child = command.spawn()?;
    Ok((Running { child, _history }, input))
}

fn command(line: &OsStr) -> io::Result<Command> {
    let simple = line
        .to_str()
        .filter(|line| cfg!(windows) || !line.contains(|sign| SHELL_SIGNS.contains(sign)));
    let words = simple.and_then(shlex::split).unwrap_or_default();
    let Some((program, arguments)) = words.split_first() else {
        check_for_shell(line)?;
        return Ok(shell("-c", line));
    };
    let mut command = Command::new(program);
    command.args(arguments);
    Ok(command)
}

fn shell(option: &str, script: &OsStr) -> Command {
    let mut command = Command::new("sh");
    with_default_signals(&mut command).arg(option).arg(script);
    command
}

/// Finds the faults that the pager's exit status would hide. A shell tells of bad syntax as less
/// does of an interrupt, and of a pipeline it reports only the last program.
fn check_for_shell(line: &OsStr) -> io::Result<()> {
    let succeeds = |mut command: Command| command.output().map(|output| output.status.success());
    if !succeeds(shell("-nc", line))? {
        return Err(io::Error::other("the shell cannot read this command"));
    }
    for stage in stages(line.to_str().unwrap_or_default()) {
        if !succeeds(shell(
            "-c",
            format!("{FINDS_PROGRAM}\nfinds {stage}").as_ref(),
        ))? {
            return Err(io::Error::other(format!("'{stage}' is not found")));
        }
    }
    Ok(())
}

/// Gives the simple commands of a pipeline, without the last. The list ends early where `line` is more than a
/// plain pipeline.
fn stages(line: &str) -> Vec<&str> {
    let mut stages = Vec::new();
    let mut start = 0;
    for (at, sign) in line.match_indices(['|', '&', ';', '(', '`', '\n']) {
        let stage = &line[start..at];
        let is_quoted = shlex::split(stage).is_none();
        let is_substitution = sign == "`" || (sign == "(" && stage.ends_with('$'));
        let is_redirection = sign == "&" && stage.ends_with('>');
        if (is_quoted && !is_substitution) || is_redirection {
            continue;
        } else if sign != "|" || line[at..].starts_with("||") {
            break;
        }
        stages.push(stage.trim());
        start = at + 1;
    }
    stages
}

/// Gives the value for `LESS`. `R` shows colours, `F` quits if the output fits on the screen, and `X` leaves
/// it there. The user's own options come last, and so override these.
fn less_options(program: &OsStr, paging: &Paging) -> OsString {
    let own = env::var_os("LESS").filter(|options| options != GITS_LESS);
    let mut options = OsString::from("-R");
    if paging.prints_short_output {
        options.push("F");
    }
    if own.is_none() || (paging.prints_short_output && is_old_less(program)) {
        options.push("X");
    }
    if let Some(own) = own {
        options.push(" ");
        options.push(own);
    }
    options
}

fn is_old_less(program: &OsStr) -> bool {
    let version = || -> Option<u32> {
        let mut command = Command::new(program);
        let answer = command
            .arg("--version")
            .stdin(Stdio::null())
            .output()
            .ok()?;
        let rest = answer.stdout.strip_prefix(b"less ")?;
        let digits = rest.split(|byte| !byte.is_ascii_digit()).next()?;
        digits.to_str().ok()?.parse().ok()
    };
    Path::new(program).file_stem() == Some("less".as_ref())
        && version().is_none_or(|version| version < FIRST_LESS_WITH_SOUND_F)
}
