//! Leads the output through a pager. The work runs beside the pager, and ends when the user leaves it.

mod start;
#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;

use std::io::{self, PipeReader, PipeWriter, Read, Write};
use std::process::ExitStatus;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::SeqCst;
use std::thread::{self, JoinHandle};

use crate::cli::config::Paging;
use crate::cli::failure::{Failure, OutputError};
use crate::cli::persona::complain;
use crate::cli::process;
use crate::cli::process::TROUBLE;
use crate::cli::sink::Stdout;
use start::{Running, spawn};
#[cfg(unix)]
use unix as system;
#[cfg(windows)]
use windows as system;

/// Does `work` with its output going to the pager, or to standard output if there is none. If the user
/// leaves before the work is done, the status is `status_if_left`.
pub(super) fn with_output(
    paging: Option<&Paging>,
    stdout: &Stdout,
    status_if_left: u8,
    work: impl FnOnce(&Stdout) -> Result<u8, Failure>,
) -> Result<u8, Failure> {
    let Some((pager, input)) = paging.and_then(|paging| Pager::start(paging, status_if_left))
    else {
        return work(stdout);
    };
    let stdout = Stdout::to(system::into_file(input));
    // Even after a panic the pager must end first, as it has to put the terminal back in order.
    let outcome = process::catching(|| work(&stdout));
    pager.finish(stdout)?;
    match outcome {
        Ok(Err(Failure::Output(error))) if error.is_closed_pipe() => Ok(status_if_left),
        Ok(outcome) => outcome,
        Err(panic) => Err(anyhow::Error::msg(panic).into()),
    }
}

struct Pager {
    /// This thread waits for the pager, and ends the process if the pager ends before the output does.
    watcher: JoinHandle<Result<(), OutputError>>,
    is_output_complete: Arc<AtomicBool>,
    stderr: system::Stderr,
}

impl Pager {
    /// Gives None if the pager cannot be started. The output is then only printed.
    fn start(paging: &Paging, status_if_left: u8) -> Option<(Self, PipeWriter)> {
        let line = paging.command.as_deref().unwrap_or("less".as_ref());
        let name = format!("the pager '{}'", line.display());
        let attempt = spawn(line, paging).and_then(|(running, input)| {
            let (feeder, input) = Feeder::start(input)?;
            let pager = Self::watch(running, feeder, &input, &name, status_if_left)?;
            Ok((pager, input))
        });
        match attempt {
            Err(error) if paging.command.is_some() => {
                complain(&OutputError::Other(name, error).to_string());
                None
            }
            attempt => attempt.ok(),
        }
    }

    fn watch(
        running: Running,
        feeder: Feeder,
        input: &PipeWriter,
        name: &str,
        status_if_left: u8,
    ) -> io::Result<Self> {
        system::leave_interrupts_to_the_pager();
        let is_output_complete = Arc::new(AtomicBool::new(false));
        let is_complete = is_output_complete.clone();
        let stderr = system::Stderr::lead_into(input);
        let name = name.to_owned();
        let watcher = thread::Builder::new().spawn(move || {
            let status = running.wait();
            // Nothing has been shown yet, so the output is printed without a pager.
            if status.as_ref().is_ok_and(tells_of_missing_program) {
                stderr.restore();
                system::take_interrupts_back();
                if let Some(mut output) = feeder.rewound() {
                    complain(&format!("{name} cannot be run"));
                    io::copy(&mut output, &mut io::stdout())?;
                    return Ok(io::stdout().flush()?);
                }
            }
            let outcome = status.and_then(check_status);
            let outcome = outcome.map_err(|error| OutputError::Other(name, error));
            if is_complete.load(SeqCst) {
                return outcome;
            }
            // The other threads may be waiting for git, or be deep in a comparison.
            stderr.restore();
            if let Err(error) = outcome {
                complain(&error.to_string());
                std::process::exit(TROUBLE.into());
            }
            std::process::exit(status_if_left.into())
        });
        Ok(Self {
            watcher: watcher.inspect_err(|_| stderr.restore())?,
            is_output_complete,
            stderr,
        })
    }

    /// Closes the pager's `input`, and waits until the user has left.
    fn finish(self, input: Stdout) -> Result<(), OutputError> {
        self.is_output_complete.store(true, SeqCst);
        self.stderr.restore();
        drop(input);
        self.watcher.join().unwrap_or(Ok(()))
    }
}

/// Fails if the pager did. An interrupt is no failure: `less -K` tells of one by status 2, and a shell by 128
/// plus the signal.
fn check_status(status: ExitStatus) -> io::Result<()> {
    match status.code() {
        Some(code @ (1 | 3..128)) => Err(io::Error::other(format!("exit status {code}"))),
        _ => Ok(()),
    }
}

/// A shell exits with 126 for a program that it cannot run, and with 127 for one that it cannot find.
fn tells_of_missing_program(status: &ExitStatus) -> bool {
    matches!(status.code(), Some(126 | 127))
}

/// A pager that has taken more than this is surely there, so the copy is given up.
const MOST_KEPT: usize = 16 << 20;
/// A pipe holds this much on Linux.
const CHUNK_BYTES: usize = 64 << 10;

/// A feeder passes the output on to the pager, and keeps a copy in case the pager turns out to be missing. A
/// shell or a script starts well, and only later tells by its status that it found no program. The thread
/// returns the copy, if that is whole, and the rest of the output.
struct Feeder(JoinHandle<(Option<Vec<u8>>, PipeReader)>);

impl Feeder {
    /// Gives the feeder, and the pipe that the output is to be written to.
    fn start(mut pager: PipeWriter) -> io::Result<(Self, PipeWriter)> {
        let (mut output, input) = io::pipe()?;
        let thread = thread::Builder::new().spawn(move || {
            let mut kept = Some(Vec::new());
            let mut buffer = vec![0; CHUNK_BYTES];
            while let Ok(length @ 1..) = output.read(&mut buffer) {
                kept = kept.filter(|kept| kept.len() < MOST_KEPT);
                if let Some(kept) = &mut kept {
                    kept.extend_from_slice(&buffer[..length]);
                }
                if pager.write_all(&buffer[..length]).is_err() {
                    break;
                }
            }
            (kept, output)
        })?;
        Ok((Self(thread), input))
    }

    /// Gives all of the output from its start, once the pager has ended.
    fn rewound(self) -> Option<impl Read> {
        let (kept, rest) = self.0.join().ok()?;
        Some(io::Cursor::new(kept?).chain(rest))
    }
}
