//! Runs `--search`: it searches many files on all cores, prints what they hold in order, and gives grep's
//! exit status.
//!
//! Any thread may search a small file ahead of its turn, and holds the output until then. A large file or a
//! stream waits for its turn, when it is printed as it is read and has the cores to itself.

mod file;

use std::ffi::OsString;
use std::io::{self, Write};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use crate::cli::config::{SearchConfig, SearchFormat};
use crate::cli::failure::{Failure, InputError, OutputError};
use crate::cli::input::{Access, Location, Status};
use crate::cli::persona::complain;
use crate::cli::process::TROUBLE;
use crate::cli::sink::{Destination, Sink, Stdout};
use crate::cli::source::{Descent, Kind, Root};
use crate::parallel;
use crate::report::Verdict;
use file::{Outcome, Printer, SearchError};

/// Fewer files than this are not worth a thread.
const FEWEST_FOR_THREADS: usize = 4;
/// The walk may run this many files ahead of the output.
const MOST_PENDING_FILES: usize = 256;
/// No larger file is searched ahead of its turn, and no more output is held for one.
const MOST_EARLY_BYTES: usize = 4 << 20;

/// Gives 0 if there was a match, 1 if not, and 2 after trouble with some file.
pub(super) fn run(config: &SearchConfig, stdout: &Stdout) -> Result<u8, Failure> {
    let targets = Targets::new(config);
    let search = Search {
        config,
        shows_names: targets.may_be_several(),
        destination: stdout.destination(),
        seeks_hint: AtomicBool::new(config.advises),
    };
    let mut progress = Progress {
        out: Sink::streaming(stdout),
        has_searched: false,
        has_found: false,
        had_trouble: false,
        hint: None,
    };
    search
        .all(targets.iter(), &mut progress)
        .map_err(OutputError::from)?;
    progress.out.flush().map_err(OutputError::from)?;
    if let Some(hint) = progress.hint.as_ref().filter(|_| !progress.has_found) {
        complain(hint);
    }
    if !progress.has_searched
        && let Some(cause) = config.walk.filters.cause_of_no_files()
    {
        complain(&format!("nothing was searched: {cause}"));
    }
    if !search.is_settled(&progress) {
        for (complaint, verdict) in config.walk.selection.complaints() {
            complain(&complaint);
            progress.had_trouble |= verdict == Verdict::Trouble;
        }
    }
    Ok(match (progress.had_trouble, progress.has_found) {
        _ if search.is_settled(&progress) => 0,
        (true, _) => TROUBLE,
        (false, true) => 0,
        (false, false) => 1,
    })
}

/// This is the part of a search that all threads share.
struct Search<'a> {
    config: &'a SearchConfig,
    shows_names: bool,
    destination: Destination,
    /// This stays true until there is a match or a hint.
    seeks_hint: AtomicBool,
}

/// This sums up the files that have had their turn.
struct Progress<'a> {
    out: Sink<'a>,
    has_searched: bool,
    has_found: bool,
    had_trouble: bool,
    hint: Option<String>,
}

struct Task {
    target: Target,
    /// This holds the output and the outcome, if the file was searched ahead of its turn.
    early: Option<(Held, Result<Outcome, SearchError>)>,
}

impl Search<'_> {
    /// Searches all the `targets`. It fails only if the output does.
    fn all(
        &self,
        targets: impl Iterator<Item = Target>,
        progress: &mut Progress,
    ) -> io::Result<()> {
        let work = |target: Target| {
            let location = target.as_ref().ok();
            let early = location.and_then(|location| self.search_early(location));
            Task { target, early }
        };
        let weigh = |task: &Task| task.early.as_ref().map_or(0, |(held, _)| held.0.len());
        parallel::with_ordered_map(self.config.threads, work, weigh, |pool| {
            let mut targets = targets.enumerate();
            loop {
                let next = targets.next();
                let backlog = if next.is_some() {
                    MOST_PENDING_FILES
                } else {
                    0
                };
                if let Some((number, target)) = next {
                    if number + 1 == FEWEST_FOR_THREADS {
                        pool.allow_threads(self.config.threads);
                    }
                    pool.push(target);
                }
                while let Some(task) = pool.pop(backlog) {
                    self.take_turn(task, progress)?;
                    if self.is_settled(progress) {
                        return Ok(());
                    }
                }
                if backlog == 0 {
                    return Ok(());
                }
            }
        })
    }

    fn is_settled(&self, progress: &Progress) -> bool {
        progress.has_found && self.config.format == SearchFormat::Quiet
    }

    /// Searches a file ahead of its turn. It gives None if the file has to wait.
    fn search_early(&self, location: &Location) -> Option<(Held, Result<Outcome, SearchError>)> {
        let file = location.status().ok()?;
        let is_small = file.is_file() && file.len() <= MOST_EARLY_BYTES as u64;
        if !is_small || !self.shows_names || location.access == Access::Stdin {
            return None;
        }
        let mut held = Held::default();
        match self.search(location, Some(&file), &mut held) {
            Err(SearchError::Output(_)) => None,
            outcome => Some((held, outcome)),
        }
    }

    fn search(
        &self,
        location: &Location,
        file: Option<&Status>,
        out: impl Write,
    ) -> Result<Outcome, SearchError> {
        self.destination
            .refuse_as_input(location, file)
            .map_err(SearchError::Input)?;
        let printer = Printer {
            config: self.config,
            out,
            shows_names: self.shows_names,
            seeks_hint: self.seeks_hint.load(Relaxed),
            flushes_each: self.config.audience.wants_view && !file.is_some_and(Status::is_file),
            has_found: false,
        };
        printer.search(location)
    }

    fn take_turn(&self, task: Task, progress: &mut Progress) -> io::Result<()> {
        progress.has_searched = true;
        let outcome = match (task.target, task.early) {
            (Err(error), _) => Err(SearchError::Input(error)),
            (Ok(_), Some((held, outcome))) => {
                progress.out.write_all(&held.0)?;
                outcome
            }
            (Ok(location), None) => self.search(
                &location,
                location.status().ok().as_ref(),
                &mut progress.out,
            ),
        };
        match outcome {
            Ok(Outcome::Match) => progress.has_found = true,
            Ok(Outcome::NoMatch { hint }) => progress.hint = progress.hint.take().or(hint),
            Err(SearchError::Output(error)) => return Err(error),
            Err(SearchError::Input(error)) => {
                progress.out.flush()?;
                complain(&error.to_string());
                progress.had_trouble = true;
            }
        }
        if progress.has_found || progress.hint.is_some() {
            self.seeks_hint.store(false, Relaxed);
        }
        Ok(())
    }
}

/// This is output that waits for its turn. It refuses to grow beyond [`MOST_EARLY_BYTES`].
#[derive(Default)]
struct Held(Vec<u8>);

impl Write for Held {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.0.len() + bytes.len() > MOST_EARLY_BYTES {
            return Err(io::ErrorKind::StorageFull.into());
        }
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

type Target = Result<Location, InputError>;

struct Targets<'a> {
    config: &'a SearchConfig,
    operands: Vec<Location>,
}

impl<'a> Targets<'a> {
    fn new(config: &'a SearchConfig) -> Self {
        let mut operands: Vec<Location> = config
            .operands
            .iter()
            .map(OsString::as_os_str)
            .map(Location::operand)
            .collect();
        if operands.is_empty() {
            let default = if config.walk.recursive { "." } else { "-" };
            operands.push(Location::operand(default.as_ref()));
        }
        Self { config, operands }
    }

    fn may_be_several(&self) -> bool {
        self.operands.len() > 1 || self.operands.iter().any(|operand| self.is_entered(operand))
    }

    fn iter(&self) -> impl Iterator<Item = Target> {
        self.operands.iter().flat_map(|operand| self.under(operand))
    }

    fn is_entered(&self, operand: &Location) -> bool {
        self.config.walk.recursive && operand.status().is_ok_and(|file| file.is_dir())
    }

    /// As in `grep -r`, the links, pipes and devices in a directory are passed over.
    fn under(&self, operand: &Location) -> Box<dyn Iterator<Item = Target> + 'a> {
        if !self.is_entered(operand) {
            return Box::new(std::iter::once(Ok(operand.clone())));
        }
        match Descent::new(Root::directory(operand.clone()), &self.config.walk) {
            Ok(visits) => Box::new(visits.filter_map(|visit| match visit.entry {
                Ok(entry) => (entry.kind == Some(Kind::File)).then_some(Ok(visit.location)),
                Err(error) => Some(Err(error)),
            })),
            Err(error) => Box::new(std::iter::once(Err(error))),
        }
    }
}
