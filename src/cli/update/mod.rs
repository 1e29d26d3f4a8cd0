//! `--update`, the only code that writes to an input: it rewrites OLD so that the comparison passes.
//!
//! ```text
//! guard ─▶ compare ─▶ plan ─▶ rehearse ─▶ carry out ─▶ compare again
//! └───────── nothing is written ───────┘
//! ```
//!
//! The rehearsal works out each new content and judges it against NEW, so that any error is known
//! before the first write. It keeps none of them, and so memory does not grow with the tree.

mod apply;
mod content;
mod disk;
mod guards;
mod plan;
mod splice;
mod successors;

use std::cell::OnceCell;
use std::collections::HashSet;
use std::io::Write;
use std::sync::{Arc, Mutex, PoisonError};

use super::config::Config;
use super::failure::{Failure, InputError, OutputError};
use super::input::{Input, Location, Use};
use super::judge::{Detail, Needs};
use super::output::{Output, Written};
use super::persona::complain;
use super::run;
use super::sink::{Sink, Stdout};
use super::source::{Job, Jobs, Subject};
use crate::model::Sides;
use crate::parallel;
use crate::render::display::Model;
use crate::report::{FileReport, Pairing, Verdict};
use guards::Roots;
use plan::Plan;

/// The last comparison takes this many jobs from its source at a time.
const JOBS_AT_ONCE: usize = 1024;

/// Updates OLD, and returns whether the comparison now passes. Each call of `walk` lists the jobs anew.
pub(super) fn run<J: Iterator<Item = Job>>(
    mut walk: impl FnMut() -> Result<J, Failure>,
    config: &Config,
    stdout: &Stdout,
) -> Result<bool, Failure> {
    let roots = match Roots::checked(config) {
        Ok(roots) => roots,
        Err(error) => return Ok(give_up(&[error])),
    };
    let stream = KeptStream::default();
    let failing = Failing::default();
    let mut jobs = || walk().map(|jobs| jobs.map(|job| stream.keep_for(job)));
    match run::compare(Jobs::Walked(Box::new(jobs()?)), config, &failing, stdout)? {
        Verdict::Same => return Ok(true),
        Verdict::Trouble => return Ok(give_up(&[])),
        Verdict::Different => {}
    }

    let planned = Plan::new(jobs()?, |job| failing.has(job), &roots, config)
        .and_then(|plan| rehearse(&plan, config).map(|()| plan));
    let plan = match planned {
        Ok(plan) => plan,
        Err(errors) => return Ok(give_up(&errors)),
    };

    // The list is printed as the work goes on, but a reader who leaves must not break the work off.
    let mut out = Sink::streaming(stdout);
    let mut printed = Ok(());
    let applied = apply::carry_out(&plan, &roots, config, &mut |line| {
        if printed.is_ok() {
            printed = out.line(&[line.as_bytes()]).and_then(|()| out.flush());
        }
    });
    let errors = match applied {
        Ok(()) => still_failing(jobs()?, config),
        Err(error) => vec![error],
    };
    errors.iter().for_each(|error| complain(&error.to_string()));
    printed.map_err(OutputError::from)?;
    Ok(errors.is_empty())
}

/// A renamed file must pass under the rules for its new path, since the old one will be gone.
pub(super) fn as_renamed(mut job: Job) -> Job {
    if job.entry.as_ref().is_some_and(|it| it.origin.is_some()) {
        job.paths.old.clone_from(&job.paths.new);
    }
    job
}

fn give_up(errors: &[InputError]) -> bool {
    errors.iter().for_each(|error| complain(&error.to_string()));
    complain("nothing was updated");
    false
}

fn rehearse(plan: &Plan, config: &Config) -> Result<(), Vec<InputError>> {
    let faults = parallel::map(&plan.puts, config.comparison.threads(), |put| {
        put.is_file()
            .then(|| content::revise(&put.job, &put.path, config).err())?
    });
    let errors: Vec<InputError> = faults.into_iter().flatten().collect();
    if errors.is_empty() {
        Ok(())
    } else {
        Err(errors)
    }
}

/// One pair can spoil another, as when a link leads to a file that was rewritten, or a new
/// `.gitignore` brings other files to light. Only a whole comparison shows that none has.
fn still_failing(mut jobs: impl Iterator<Item = Job>, config: &Config) -> Vec<InputError> {
    let fault = |job: &Job| {
        let passes = content::passes(job, config);
        let Sides { old, new } = &job.locations;
        (!passes).then(|| {
            if !new.exists() && plan::is_folder(&old.path) {
                return old.error("this folder stays, since the comparison skips something in it");
            }
            job.error("the comparison still fails after the update")
        })
    };
    let mut errors = Vec::new();
    loop {
        let some: Vec<Job> = jobs.by_ref().take(JOBS_AT_ONCE).collect();
        if some.is_empty() {
            return errors;
        }
        let faults = parallel::map(&some, config.comparison.threads(), fault);
        errors.extend(faults.into_iter().flatten());
    }
}

/// Holds the bytes of a NEW that is a pipe, which can be read only once.
#[derive(Default)]
struct KeptStream(OnceCell<Result<Arc<Vec<u8>>, InputError>>);

impl KeptStream {
    fn keep_for(&self, mut job: Job) -> Job {
        let new = &mut job.locations.new;
        let is_read = job.pairing == Pairing::Named && matches!(job.subject, Subject::Contents);
        if !is_read || !new.is_stream() {
            return job;
        }
        let read = |location: &Location| {
            let mut input = Input::open(location)?;
            input.read_all(Use::Whole)?;
            Ok(Arc::new(input.bytes().to_vec()))
        };
        match self.0.get_or_init(|| read(new)) {
            Ok(bytes) => new.content = Some(bytes.clone()),
            Err(error) => job.subject = Subject::Unreadable(vec![error.clone()]),
        }
        job
    }
}

/// This output prints nothing, and keeps the names of the pairs that differ.
#[derive(Default)]
struct Failing(Mutex<HashSet<Sides<Vec<u8>>>>);

impl Failing {
    fn has(&self, job: &Job) -> bool {
        let names = job.locations.as_ref().map(|side| side.name().to_vec());
        let failing = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        failing.contains(&names)
    }
}

impl Output for Failing {
    fn needs(&self) -> Needs {
        Detail::Verdict.into()
    }

    fn is_format(&self) -> bool {
        false
    }

    fn collect(&self, _number: usize, report: &FileReport) {
        if report.verdict == Verdict::Different {
            let mut failing = self.0.lock().unwrap_or_else(PoisonError::into_inner);
            failing.insert(report.files.map(|file| file.whole_path()));
        }
    }

    fn draw(&self, _report: &FileReport, _model: Option<&Model>, _out: &mut Sink) -> Written {
        Ok(())
    }
}
