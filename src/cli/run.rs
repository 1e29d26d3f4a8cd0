//! Takes each job to the judge and its report to the output: on all cores, and in order.

use std::io::{self, IsTerminal, Write};

use super::config::Config;
use super::coverage::Coverage;
use super::failure::OutputError;
use super::heap;
use super::judge::Judge;
use super::output::{FULL_BATCH, Output, draw_together};
use super::persona::complain;
use super::process;
use super::sheet::{Load, Sheet};
use super::sink::{Blank, Sink, Stdout};
use super::source::Job;
use crate::parallel;
use crate::report::{FileReport, Note, Verdict};

/// Fewer jobs than this are not worth a thread.
const FEWEST_FOR_THREADS: usize = 8;
/// The memory ceiling holds over all threads, and a script must not depend on their number. So each
/// pair of a long run gets a fixed share, and no more pairs than shares are compared at once.
const MEMORY_SHARES: usize = 32;
/// How far the walk may run ahead of the output. It is far, so that the helpers have work while the
/// walking thread compares a large pair.
const MOST_PENDING_JOBS: usize = 4096;

/// Gives the worst verdict.
pub(super) fn all(
    mut jobs: impl Iterator<Item = Job>,
    config: &Config,
    output: &dyn Output,
    stdout: &Stdout,
) -> Result<Verdict, OutputError> {
    let first: Vec<Job> = jobs.by_ref().take(FEWEST_FOR_THREADS).collect();
    let mut judge = Judge::new(config, output.needs());
    let mut threads = 1;
    if first.len() == FEWEST_FOR_THREADS {
        judge.share_memory(MEMORY_SHARES);
        threads = parallel::thread_count(config.comparison.threads()).min(MEMORY_SHARES);
    }
    if threads > 1 {
        judge.hide_progress();
    }
    let stages = Stages {
        judge,
        output,
        leaves_blanks: first.len() > 1 && output.drawer().is_some(),
    };
    let mut printer = Printer {
        output,
        out: Sink::streaming(stdout),
        worst: Verdict::Same,
        coverage: Coverage::default(),
        batch: Vec::new(),
        load: Load::default(),
        threads: config.comparison.threads(),
    };
    output.begin(&mut printer.out)?;
    parallel::keep_helpers(config.comparison.threads());
    let numbered = first.into_iter().chain(jobs).enumerate();
    if threads > 1 {
        in_parallel(numbered, threads, &stages, &mut printer)?;
    } else {
        heap::dedicate_to_this_thread();
        in_turn(numbered, &stages, &mut printer)?;
    }
    printer.print_batch()?;
    output.finish(&mut printer.out)?;
    printer.out.flush()?;
    for remark in printer.coverage.remarks(config) {
        complain(&remark);
    }
    for (complaint, verdict) in stages.judge.missing_fields() {
        complain(&complaint);
        printer.worst = printer.worst.max(verdict);
    }
    Ok(printer.worst)
}

fn in_turn(
    jobs: impl Iterator<Item = (usize, Job)>,
    stages: &Stages,
    printer: &mut Printer,
) -> Result<(), OutputError> {
    for (number, job) in jobs {
        let draft = if stages.output.streams() && !stages.leaves_blanks {
            stages.draw(number, &job, &mut printer.out)?
        } else {
            stages.draft(number, &job)?
        };
        printer.take(draft)?;
        // The next pair may take long.
        printer.out.flush()?;
    }
    Ok(())
}

fn in_parallel(
    jobs: impl Iterator<Item = (usize, Job)>,
    threads: usize,
    stages: &Stages,
    printer: &mut Printer,
) -> Result<(), OutputError> {
    parallel::try_map_into(
        jobs,
        threads,
        MOST_PENDING_JOBS,
        |(number, job)| stages.draft(number, &job),
        |draft| draft.as_ref().map_or(0, |draft| draft.load().bytes),
        |draft| printer.take(draft?),
    )
}

/// What is left of a job once its report is drawn.
struct Draft {
    number: usize,
    /// The text that waits for its turn.
    text: Vec<u8>,
    /// Lines for standard error.
    messages: Vec<String>,
    verdict: Verdict,
    coverage: Coverage,
    blank: Option<Blank>,
}

impl Draft {
    fn load(&self) -> Load {
        let mut load = (self.blank.as_ref()).map_or_else(Load::default, |it| it.sheet.load());
        load.bytes += size_of::<Self>() + self.text.len();
        load
    }
}

/// The part of the work that any thread can do.
struct Stages<'a> {
    judge: Judge<'a>,
    output: &'a dyn Output,
    /// Whether changes are drawn only once the moves among several pairs are known.
    leaves_blanks: bool,
}

impl Stages<'_> {
    fn draft(&self, number: usize, job: &Job) -> Result<Draft, OutputError> {
        let mut held = if self.leaves_blanks {
            Sink::holding_with_blank()
        } else {
            Sink::holding()
        };
        let draft = self.draw(number, job, &mut held)?;
        Ok(Draft {
            blank: held.take_blank(),
            text: held.into_text(),
            ..draft
        })
    }

    fn draw(&self, number: usize, job: &Job, out: &mut Sink) -> Result<Draft, OutputError> {
        let evidence = self.judge.gather(job);
        // Mapped bytes that change between two readings break the stages' assumptions.
        let attempt = process::catching(|| {
            let report = self.judge.decide(&evidence);
            self.draw_report(number, &report, out)
        });
        let fault = match attempt {
            Ok(drawn) => {
                let draft = drawn?;
                match evidence.verify() {
                    Err(fault) if draft.verdict != Verdict::Trouble => fault,
                    _ => return Ok(draft),
                }
            }
            Err(panic) => evidence.blame(&panic),
        };
        // A copy of a file that was changing need not fit the edits.
        out.take_blank();
        self.draw_report(number, &self.judge.fail(&evidence, &[fault]), out)
    }

    fn draw_report(
        &self,
        number: usize,
        report: &FileReport,
        out: &mut Sink,
    ) -> Result<Draft, OutputError> {
        self.output.draw(number, report, out)?;
        let unsaid = report
            .notes
            .iter()
            .filter(|note| is_for_stderr(note) && !self.output.says(report, note));
        Ok(Draft {
            number,
            text: Vec::new(),
            messages: unsaid.map(|note| report.message(note)).collect(),
            verdict: report.verdict,
            coverage: Coverage::of(report),
            blank: None,
        })
    }
}

/// A log need not be told that a correct diff may not be the shortest.
fn is_for_stderr(note: &Note) -> bool {
    !matches!(note, Note::NotShortest) || io::stderr().is_terminal()
}

/// The part of the work that is done in order.
struct Printer<'a> {
    output: &'a dyn Output,
    out: Sink<'a>,
    worst: Verdict,
    coverage: Coverage,
    /// The drafts from the first that has a blank on.
    batch: Vec<Draft>,
    load: Load,
    /// The most that fill in the blanks; 0 stands for one per core.
    threads: usize,
}

impl Printer<'_> {
    /// Prints the next draft, now or with its batch.
    fn take(&mut self, draft: Draft) -> Result<(), OutputError> {
        if self.batch.is_empty() && draft.blank.is_none() {
            return self.print(&draft, &draft.text);
        }
        self.load.add(draft.load());
        self.batch.push(draft);
        if self.load.exceeds(FULL_BATCH) {
            self.print_batch()?;
        }
        Ok(())
    }

    fn print_batch(&mut self) -> Result<(), OutputError> {
        let batch = std::mem::take(&mut self.batch);
        self.load = Load::default();
        let Some(drawer) = self.output.drawer().filter(|_| !batch.is_empty()) else {
            return Ok(());
        };
        let blanks = batch.iter().filter_map(|draft| draft.blank.as_ref());
        let sheets: Vec<&Sheet> = blanks.map(|blank| &blank.sheet).collect();
        // Each group is a draft with a blank, and those without one that follow it.
        let mut groups = batch.chunk_by(|_, next| next.blank.is_none());
        draw_together(drawer, &sheets, self.threads, |changes| {
            for draft in groups.next().into_iter().flatten() {
                let Some(blank) = &draft.blank else {
                    self.print(draft, &draft.text)?;
                    continue;
                };
                let (before, after) = draft.text.split_at(blank.at);
                self.print(draft, &[before, changes, after].concat())?;
            }
            Ok(())
        })
    }

    fn print(&mut self, draft: &Draft, text: &[u8]) -> Result<(), OutputError> {
        self.output.print(draft.number, text, &mut self.out)?;
        for message in &draft.messages {
            self.out.flush()?;
            complain(message);
        }
        self.worst = self.worst.max(draft.verdict);
        self.coverage.add(&draft.coverage);
        Ok(())
    }
}
