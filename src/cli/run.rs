//! The one pipeline from a source to an output. It works on all cores, and prints in order.
//!
//! ```text
//!                 on any thread                        on this thread
//! a job    ─▶ judge it, and draw or copy its report ─┬─▶ print what is drawn; hold the copies
//! a commit ─▶ draw it as a batch ────────────────────┘   until their batch is full, and draw that
//! ```
//!
//! [`compare`] and [`show_patches`] feed the [`Pipeline`], whose [`Printer`] takes the results.

use std::io::Write;
use std::sync::Arc;
use std::{iter, mem, ptr};

use super::batch::{self, Content, FULL_BATCH, LARGEST_COPY, Outcome, Part, Role, Size, Undrawn};
use super::config::{Config, Drawing, PatchConfig, PatchFormat};
use super::coverage::Coverage;
use super::failure::{InputError, OutputError};
use super::input::Location;
use super::judge::Judge;
use super::lookahead::{Lookahead, Parts};
use super::output::{self, Output, Written};
use super::persona::complain;
use super::sink::{Sink, Stdout};
use super::source::patch::{Chunks, Commit, Poll, Stream, Urgency};
use super::source::{Job, Jobs};
use super::{heap, process};
use crate::parallel::{self, OrderedMap};
use crate::render::display::{Arrangement, Model, ShownFile};
use crate::render::relay::Colours;
use crate::report::{Body, Excerpt, FileReport, Note, ReportCopy, Verdict};

/// Fewer jobs than this are not worth a thread.
const FEWEST_FOR_THREADS: usize = 8;
/// The memory ceiling holds over all threads, and a script must not depend on their number. So each
/// pair of a long run gets a fixed share, and no more pairs than shares are compared at once.
const MEMORY_SHARES: usize = 32;
/// A commit with more bytes of patch than this is shared out file by file. A smaller one is drawn
/// by one thread.
const LARGE_COMMIT_BYTES: usize = 512 << 10;
/// The source may run this many bytes of input ahead of the output.
const MOST_PENDING_BYTES: usize = 4 * LARGE_COMMIT_BYTES;
/// A job counts as this many bytes of input, since its files are not read yet. So a walk may run
/// 4,096 jobs ahead, which gives the other threads work while this one compares a large pair.
const BYTES_PER_JOB: usize = MOST_PENDING_BYTES / 4096;

/// Compares the pair of each job, prints the reports, and returns the worst verdict.
pub(super) fn compare(
    mut jobs: Jobs,
    config: &Config,
    output: &dyn Output,
    stdout: &Stdout,
) -> Result<Verdict, OutputError> {
    let threads = config.comparison.threads();
    // With rules, all jobs are known already, and each of their profiles needs a reporter.
    let first = if config.has_rules() {
        jobs.take_all()
    } else {
        jobs.by_ref().take(FEWEST_FOR_THREADS).collect()
    };
    let is_long = first.len() >= FEWEST_FOR_THREADS;
    let mut workers = 1;
    if is_long {
        workers = parallel::thread_count(threads).min(MEMORY_SHARES);
    }
    if workers == 1 {
        // The pairs are compared one after another, so each can have the whole heap.
        heap::dedicate_to_this_thread();
    }
    parallel::keep_helpers(threads);

    let profiles = distinct_profiles(&first);
    let formats: Vec<_> = profiles
        .iter()
        .map(|it| output::for_comparison(it, None))
        .collect();
    let mut drawers = vec![output];
    drawers.extend(formats.iter().map(|format| {
        if output.is_format() {
            &**format
        } else {
            output
        }
    }));
    let configs = iter::once(config).chain(profiles.iter().map(Arc::as_ref));
    let reporter = |(profile, (config, &drawer)): (usize, (_, &_))| {
        Reporter::new(config, profile, output, drawer, first.len() > 1)
    };
    let mut reporters: Vec<Reporter> = configs.zip(&drawers).enumerate().map(reporter).collect();
    for Reporter { judge, .. } in &mut reporters {
        if is_long {
            judge.share_memory(MEMORY_SHARES);
        }
        if workers > 1 {
            judge.hide_progress();
        }
    }
    let mut printer = Printer::new(&drawers, stdout, threads);
    Pipeline::run(&mut printer, workers, |pipeline| {
        let mut jobs = first.into_iter().chain(jobs);
        jobs.try_for_each(|job| {
            let is_its = |reporter: &&Reporter| ptr::eq(reporter.config, job.settings(config));
            let reporter = reporters.iter().find(is_its);
            pipeline.add_job(job, reporter.expect("each profile has a reporter"))
        })
    })?;
    for remark in printer.coverage.remarks(config) {
        complain(&remark);
    }
    let mut worst = printer.worst;
    let unused_patterns = config.walk.selection.complaints().into_iter();
    let judges = reporters.iter().map(|reporter| &reporter.judge);
    for (complaint, verdict) in unused_patterns.chain(Judge::missing_fields(judges)) {
        complain(&complaint);
        worst = worst.max(verdict);
    }
    Ok(worst)
}

fn distinct_profiles(jobs: &[Job]) -> Vec<Arc<Config>> {
    let mut distinct: Vec<Arc<Config>> = Vec::new();
    for profile in jobs.iter().filter_map(|job| job.choice.profile.as_ref()) {
        if !distinct.iter().any(|known| Arc::ptr_eq(known, profile)) {
            distinct.push(profile.clone());
        }
    }
    distinct
}

/// Shows the patches as they come, and returns whether all of them could be read.
pub(super) fn show_patches(config: &PatchConfig, stdout: &Stdout) -> Result<bool, OutputError> {
    let Some(output) = output::for_patches(config) else {
        let mut out = Sink::streaming(stdout);
        return read_each_patch(config, stdout, |chunks| copy(chunks, &mut out));
    };
    let colours = Colours::kept_if(config.output.audience.wants_colour);
    let (urgency, colours) = match config.format {
        PatchFormat::Drawn(Drawing::View) => (Urgency::Live, colours),
        PatchFormat::Drawn(Drawing::Html) => (Urgency::None, Colours::Dropped),
        _ => (Urgency::None, colours),
    };
    // Without lines to draw, parsing is nearly all of the work, and this thread has to do that.
    let threads = match output.display_settings() {
        Some(_) => parallel::thread_count(config.threads),
        None => 1,
    };
    let drawers = [&*output];
    let mut printer = Printer::new(&drawers, stdout, threads);
    Pipeline::run(&mut printer, threads, |pipeline| {
        read_each_patch(config, stdout, |chunks| {
            pipeline.add_patch(Stream::new(chunks, urgency, colours))
        })
    })
}

/// The outer result says whether the output could be written, and the inner one whether the input
/// could be read to its end.
type PatchResult = Result<Result<(), InputError>, OutputError>;

/// Calls `show` for each input, and returns whether all of them could be read. One that cannot does
/// not keep the others from being shown.
fn read_each_patch(
    config: &PatchConfig,
    stdout: &Stdout,
    mut show: impl FnMut(&Chunks) -> PatchResult,
) -> Result<bool, OutputError> {
    let destination = stdout.destination();
    let mut all_were_read = true;
    for name in &config.operands {
        let lacks_patch = match Chunks::open(name, &destination) {
            Ok(chunks) => show(&chunks)?.map(|()| chunks.lacks_patch()),
            Err(error) => Err(error),
        };
        match lacks_patch {
            Ok(false) => {}
            Ok(true) => {
                let remark = "holds no unified patch; to compare files, leave out --patch";
                complain(&Location::operand(name).error(remark).to_string());
            }
            Err(error) => {
                complain(&error.to_string());
                all_were_read = false;
            }
        }
    }
    Ok(all_were_read)
}

fn copy(chunks: &Chunks, out: &mut Sink) -> PatchResult {
    for chunk in chunks.iter() {
        match chunk {
            Ok(bytes) => out.write_all(&bytes)?,
            Err(error) => return Ok(Err(error)),
        }
        out.flush()?;
    }
    Ok(Ok(()))
}

/// Work that any thread can do.
enum Task<'a> {
    /// The report on this job gets this number.
    Job(usize, Box<Job>, &'a Reporter<'a>),
    /// These are the parts of a commit, and the bytes of patch that they stand for.
    Commit(Parts, usize),
}

struct FinishedTask {
    input_bytes: usize,
    parts: Result<Vec<Part>, OutputError>,
}

impl Task<'_> {
    fn input_bytes(&self) -> usize {
        match self {
            Self::Job(..) => BYTES_PER_JOB,
            Self::Commit(_, bytes) => *bytes,
        }
    }

    fn run(self, output: &dyn Output) -> FinishedTask {
        let input_bytes = self.input_bytes();
        let parts = match self {
            Self::Job(number, job, reporter) => reporter.part(number, &job).map(|part| vec![part]),
            Self::Commit(parts, _) => {
                let mut parts = parts.wait();
                batch::draw_all(&mut parts, output).map(|()| parts)
            }
        };
        FinishedTask { input_bytes, parts }
    }
}

impl FinishedTask {
    fn held_bytes(&self) -> usize {
        let parts = self.parts.iter().flatten();
        parts.map(|part| part.size().bytes).sum()
    }
}

/// Hands jobs and commits to the threads, and their results to the printer in the same order.
struct Pipeline<'p, 'm, 'a> {
    tasks: &'p mut OrderedMap<'m, Task<'a>, FinishedTask>,
    printer: &'p mut Printer<'a>,
    /// At most this many tasks run at once. If it is 1, there are no tasks, and this thread draws
    /// straight to standard output where it can.
    workers: usize,
    /// The tasks that are not printed yet stand for this many bytes of input.
    pending_bytes: usize,
    /// This many reports have been given a number.
    reports: usize,
    lookahead: Lookahead,
}

impl<'a> Pipeline<'_, '_, 'a> {
    /// Prints a whole output, whose reports `feed` adds.
    fn run<T>(
        printer: &mut Printer<'a>,
        workers: usize,
        feed: impl FnOnce(&mut Pipeline<'_, '_, 'a>) -> Result<T, OutputError>,
    ) -> Result<T, OutputError> {
        let output = printer.output;
        output.begin(&mut printer.out)?;
        let run = |task: Task| task.run(output);
        let result = parallel::with_ordered_map(workers, run, FinishedTask::held_bytes, |tasks| {
            tasks.allow_threads(workers);
            let mut pipeline = Pipeline {
                tasks,
                printer,
                workers,
                pending_bytes: 0,
                reports: 0,
                lookahead: Lookahead::default(),
            };
            let result = feed(&mut pipeline)?;
            pipeline.print_pending().map(|()| result)
        })?;
        printer.print_held()?;
        output.finish(&mut printer.out)?;
        printer.out.flush()?;
        Ok(result)
    }

    fn next_number(&mut self) -> usize {
        self.reports += 1;
        self.reports - 1
    }

    fn add_job(&mut self, job: Job, reporter: &'a Reporter<'a>) -> Written {
        let number = self.next_number();
        if self.workers > 1 {
            return self.push(Task::Job(number, Box::new(job), reporter));
        }
        if reporter.output.streams() && !reporter.makes_copies {
            let outcome = reporter.stream(number, &job, &mut self.printer.out)?;
            self.printer.conclude(&outcome)?;
        } else {
            self.printer.take(reporter.part(number, &job)?)?;
        }
        // The next pair may take long.
        Ok(self.printer.out.flush()?)
    }

    /// Adds the commits of a patch as they come, and prints all of them before it returns.
    fn add_patch(&mut self, mut stream: Stream) -> PatchResult {
        loop {
            match stream.poll() {
                Poll::Ready(commit) => self.add_commit(commit)?,
                // All that can be printed is printed before the input is waited for.
                Poll::Pending => {
                    self.printer.out.flush()?;
                    if !self.print_oldest(0)? {
                        stream.wait();
                    }
                }
                Poll::Ended(end) => {
                    self.print_pending()?;
                    self.printer.out.flush()?;
                    return Ok(end);
                }
            }
        }
    }

    fn add_commit(&mut self, commit: Commit) -> Written {
        let output = self.printer.output;
        let items = commit.items.into_iter();
        let parts: Vec<Part> = items
            .map(|item| Part::of_item(item, || self.next_number()))
            .collect();
        for part in &parts {
            if let (Role::Report(number), Some(Undrawn::Patch(file))) = (part.role, part.undrawn())
            {
                output.collect(number, &FileReport::of_patch(file));
            }
        }
        // Only an output that draws lines has a use for their files.
        let parts = match output.display_settings() {
            Some(_) => self.lookahead.add(parts),
            None => Parts::Ready(parts),
        };
        if self.workers > 1 && commit.bytes <= LARGE_COMMIT_BYTES {
            return self.push(Task::Commit(parts, commit.bytes));
        }
        self.print_pending()?;
        self.printer.print_batch(&parts.wait())
    }

    /// Adds a task, and prints those that are done, and as many more as it takes to bound the rest.
    fn push(&mut self, task: Task<'a>) -> Written {
        self.pending_bytes += task.input_bytes();
        self.tasks.push(task);
        while self.pending_bytes > MOST_PENDING_BYTES && self.print_oldest(0)? {}
        while self.print_oldest(usize::MAX)? {}
        Ok(())
    }

    /// Prints the oldest task, and returns whether it did. If more than `backlog` tasks are pending,
    /// it waits for that one to be done.
    fn print_oldest(&mut self, backlog: usize) -> Result<bool, OutputError> {
        let Some(finished) = self.tasks.pop(backlog) else {
            return Ok(false);
        };
        self.pending_bytes -= finished.input_bytes;
        for part in finished.parts? {
            self.printer.take(part)?;
        }
        Ok(true)
    }

    fn print_pending(&mut self) -> Written {
        while self.print_oldest(0)? {}
        Ok(())
    }
}

/// Has a job judged, and draws or copies its report while the files are still open. Each job comes
/// with its reporter, so the pipeline itself knows no settings of a comparison.
struct Reporter<'a> {
    judge: Judge<'a>,
    config: &'a Config,
    /// The settings are those of the profile with this number, where 0 stands for the run's own.
    profile: usize,
    /// The run's output collects and prints all reports.
    output: &'a dyn Output,
    /// This output has the profile's settings, and only draws.
    drawer: &'a dyn Output,
    /// If this is set, changed lines wait as a copy until the moves of their batch are known.
    makes_copies: bool,
}

impl<'a> Reporter<'a> {
    fn new(
        config: &'a Config,
        profile: usize,
        output: &'a dyn Output,
        drawer: &'a dyn Output,
        has_several_jobs: bool,
    ) -> Self {
        Self {
            judge: Judge::new(config, drawer.needs()),
            config,
            profile,
            output,
            drawer,
            makes_copies: has_several_jobs && drawer.display_settings().is_some(),
        }
    }

    /// Returns the part for a `job`, which is drawn unless it has to wait for its batch.
    fn part(&self, number: usize, job: &Job) -> Result<Part, OutputError> {
        let (content, outcome) = self.with_report(number, job, |report| {
            if let Some(copy) = self.copy(report) {
                return Ok(Content::Undrawn(Undrawn::Pair(
                    Box::new(copy),
                    self.profile,
                )));
            }
            let mut held = Sink::holding();
            self.draw_alone(report, &mut held)?;
            Ok(Content::Drawn(held.into_text()))
        })?;
        Ok(Part {
            role: Role::Report(number),
            content,
            outcome,
        })
    }

    /// Draws the report on a `job` straight to standard output, so that its text is never held.
    fn stream(&self, number: usize, job: &Job, out: &mut Sink) -> Result<Outcome, OutputError> {
        let ((), outcome) = self.with_report(number, job, |report| {
            self.output.print(number, b"", out)?;
            self.draw_alone(report, out)
        })?;
        Ok(outcome)
    }

    /// Judges a `job` and calls `show` with the report. If a file changed meanwhile, it calls `show`
    /// again with a report of that failure, and returns the second result.
    fn with_report<T>(
        &self,
        number: usize,
        job: &Job,
        mut show: impl FnMut(&FileReport) -> Result<T, OutputError>,
    ) -> Result<(T, Outcome), OutputError> {
        let mut take = |mut report: FileReport| {
            if let Some(rules) = &job.choice.explanation {
                report.notes.insert(0, Note::Explanation(rules.to_string()));
            }
            self.output.collect(number, &report);
            show(&report).map(|shown| (shown, Outcome::of(&report, self.drawer)))
        };
        let evidence = self.judge.gather(job);
        // Mapped bytes that change between two readings break the stages' assumptions, so a panic
        // costs only this pair its verdict.
        let fault = match process::catching(|| take(self.judge.decide(&evidence))) {
            Ok(result) => {
                let (shown, outcome) = result?;
                match evidence.verify() {
                    Err(fault) if outcome.verdict != Verdict::Trouble => fault,
                    _ => return Ok((shown, outcome)),
                }
            }
            Err(panic) => evidence.blame(&panic),
        };
        take(self.judge.fail(&evidence, &[fault]))
    }

    /// Returns a copy of `report`, if it has lines that may have moved to or from another file.
    fn copy(&self, report: &FileReport) -> Option<ReportCopy> {
        let (Body::Text(text), true) = (&report.body, self.makes_copies) else {
            return None;
        };
        let context = self.config.output.style.context;
        text.shown.with_hunk_edits(context, |shown| {
            let fits = !Size::of(&Excerpt::of_file(shown)).exceeds(LARGEST_COPY);
            fits.then(|| ReportCopy::new(report, text, shown))
        })
    }

    /// Draws `report` with only the moves that stay within its own file.
    fn draw_alone(&self, report: &FileReport, out: &mut Sink) -> Written {
        let (Body::Text(text), Some(settings)) = (&report.body, self.drawer.display_settings())
        else {
            return self.drawer.draw(report, None, out);
        };
        let style = &self.config.output.style;
        text.shown.with_hunk_edits(style.context, |shown| {
            let whole = [Excerpt::of_file(shown)];
            let arrangement = Arrangement::of(&whole, settings);
            let file = ShownFile {
                names: report.names(),
                excerpts: &arrangement.excerpts(),
            };
            let mut model = Model::new(file, settings);
            model.threads = style.threads;
            self.drawer.draw(report, Some(&model), out)
        })
    }
}

/// Prints the parts in order, and sums up their outcomes.
struct Printer<'a> {
    output: &'a dyn Output,
    /// There is one of these for each profile, and the first is `output`.
    drawers: &'a [&'a dyn Output],
    out: Sink<'a>,
    /// At most this many threads draw a batch, or one per core if it is 0.
    threads: usize,
    /// These parts wait for their batch to fill. The first of them is not drawn.
    held: Vec<Part>,
    held_size: Size,
    worst: Verdict,
    coverage: Coverage,
}

impl<'a> Printer<'a> {
    fn new(drawers: &'a [&'a dyn Output], stdout: &'a Stdout, threads: usize) -> Self {
        Self {
            output: drawers[0],
            drawers,
            out: Sink::streaming(stdout),
            threads,
            held: Vec::new(),
            held_size: Size::default(),
            worst: Verdict::Same,
            coverage: Coverage::default(),
        }
    }

    /// Prints the next part, now or with its batch.
    fn take(&mut self, part: Part) -> Written {
        if let Content::Drawn(text) = &part.content
            && self.held.is_empty()
        {
            return self.print(&part, text);
        }
        self.held_size.add(part.size());
        self.held.push(part);
        if self.held_size.exceeds(FULL_BATCH) {
            self.print_held()?;
        }
        Ok(())
    }

    fn print_held(&mut self) -> Written {
        self.held_size = Size::default();
        match mem::take(&mut self.held) {
            held if held.is_empty() => Ok(()),
            held => self.print_batch(&held),
        }
    }

    /// Draws the parts of a `batch` with the moves among them, and prints each as soon as it can.
    fn print_batch(&mut self, batch: &[Part]) -> Written {
        let (output, drawers) = (self.output, self.drawers);
        batch::with_models(batch, drawers, self.threads, |undrawn| {
            let files = undrawn.iter().filter(|(_, model)| model.is_some()).count();
            let threads = parallel::thread_count(self.threads).min(files.max(1));
            if threads <= 1 && output.streams() {
                let mut undrawn = undrawn.iter();
                return self.print_each(batch, |printer, part| {
                    let &(content, model) = undrawn.next().expect("each undrawn part is listed");
                    printer.stream(part, content, model)
                });
            }
            let draw =
                |&(content, model): &(&Undrawn, Option<&Model>)| content.drawn(drawers, model);
            let weigh = |text: &Result<Vec<u8>, _>| text.as_ref().map_or(0, Vec::len);
            parallel::with_ordered_map(threads, draw, weigh, |texts| {
                texts.allow_threads(threads);
                undrawn.iter().for_each(|content| texts.push(content));
                self.print_each(batch, |printer, part| {
                    let text = texts.pop(0).expect("each undrawn part was pushed");
                    printer.print(part, &text?)
                })
            })
        })
    }

    /// Prints the drawn parts of a `batch`, and calls `print_undrawn` for the others in their turn.
    fn print_each(
        &mut self,
        batch: &[Part],
        mut print_undrawn: impl FnMut(&mut Self, &Part) -> Written,
    ) -> Written {
        batch.iter().try_for_each(|part| match &part.content {
            Content::Drawn(text) => self.print(part, text),
            Content::Undrawn(_) => print_undrawn(self, part),
        })
    }

    /// Draws a report straight to standard output, since the rows of one file can be very many.
    fn stream(&mut self, part: &Part, content: &Undrawn, model: Option<&Model>) -> Written {
        let Role::Report(number) = part.role else {
            return self.print(part, &content.drawn(self.drawers, model)?);
        };
        self.output.print(number, b"", &mut self.out)?;
        content.draw(self.drawers, model, &mut self.out)?;
        self.conclude(&part.outcome)
    }

    fn print(&mut self, part: &Part, text: &[u8]) -> Written {
        match part.role {
            Role::Report(number) => self.output.print(number, text, &mut self.out)?,
            Role::Text => self.output.print_text(text, &mut self.out)?,
            Role::CommitEnd => self.output.end_commit(&mut self.out)?,
        }
        self.conclude(&part.outcome)
    }

    /// Takes note of the `outcome` of a report that has just been printed.
    fn conclude(&mut self, outcome: &Outcome) -> Written {
        for message in &outcome.messages {
            // The message must follow its report, where both go to one terminal.
            self.out.flush()?;
            complain(message);
        }
        self.worst = self.worst.max(outcome.verdict);
        self.coverage.add(&outcome.coverage);
        Ok(())
    }
}
