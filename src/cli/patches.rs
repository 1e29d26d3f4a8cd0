//! Takes patches from their source to the output: on all cores, in order, and as they come.

use std::io::{self, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

use super::config::{Drawing, PatchConfig, PatchFormat};
use super::failure::{Failure, InputError, OutputError};
use super::input::Location;
use super::output::patch::{Drawer, Tables};
use super::persona::complain;
use super::process::TROUBLE;
use super::sink::{Sink, Stdout};
use super::source::patch::{Batch, Chunks, Poll, Stream, Urgency};
use crate::parallel::{self, OrderedMap};
use crate::render::relay::Colours;

/// A batch with more bytes of input than this is shared out file by file. Smaller ones are a job each.
const LARGE_BATCH: usize = 512 << 10;
/// How far the input may run ahead of the output, in bytes.
const MOST_PENDING_BYTES: usize = 4 * LARGE_BATCH;
/// How many files of a large batch are handed out at once, for each thread.
const PENDING_FILES_PER_THREAD: usize = 8;

/// Whether an input could be read to its end, unless the output failed first.
type Shown = io::Result<Result<(), InputError>>;

/// Gives the exit status.
pub(super) fn run(config: &PatchConfig, stdout: &Stdout) -> Result<u8, Failure> {
    let mut out = Sink::streaming(stdout);
    let status = show(config, stdout, &mut out).and_then(|status| out.flush().map(|()| status));
    Ok(status.map_err(OutputError::from)?)
}

fn show(config: &PatchConfig, stdout: &Stdout, out: &mut Sink) -> io::Result<u8> {
    let colours = Colours::kept_if(config.output.audience.wants_colour);
    match config.format {
        PatchFormat::Copy => each_input(config, stdout, out, copy),
        PatchFormat::Stat => {
            let mut tables = Tables::new(&config.output);
            each_input(config, stdout, out, |chunks, out| {
                tabulate(
                    Stream::new(chunks, Urgency::None, colours),
                    &mut tables,
                    out,
                )
            })
        }
        PatchFormat::Drawn(drawing) => {
            let drawer = Drawer::new(drawing, config.output.view.clone(), colours);
            let mut dealer = Dealer {
                drawer: &drawer,
                threads: parallel::thread_count(config.threads),
                files: 0,
            };
            let urgency = match drawing {
                Drawing::View => Urgency::Live,
                Drawing::InPlace | Drawing::Html => Urgency::None,
            };
            let colours_of_text = match drawing {
                Drawing::View | Drawing::InPlace => colours,
                Drawing::Html => Colours::Dropped,
            };
            drawer.begin(out)?;
            let status = each_input(config, stdout, out, |chunks, out| {
                dealer.draw_all(Stream::new(chunks, urgency, colours_of_text), out)
            })?;
            drawer.finish(out)?;
            Ok(status)
        }
    }
}

/// An input that cannot be read does not keep the others from being shown.
fn each_input(
    config: &PatchConfig,
    stdout: &Stdout,
    out: &mut Sink,
    mut show: impl FnMut(Chunks, &mut Sink) -> Shown,
) -> io::Result<u8> {
    let destination = stdout.destination();
    let mut status = 0;
    for name in &config.operands {
        let input = Location::operand(name);
        let lacks_patch = Arc::new(AtomicBool::new(false));
        let outcome = match destination.refuse_as_input(&input, input.status().ok().as_ref()) {
            Ok(()) => show(Chunks::open(name, lacks_patch.clone()), out)?,
            refusal => refusal,
        };
        out.flush()?;
        if let Err(error) = outcome {
            complain(&error.to_string());
            status = TROUBLE;
        } else if lacks_patch.load(SeqCst) {
            let remark = "holds no unified patch; to compare files, leave out --patch";
            complain(&input.error(remark).to_string());
        }
    }
    Ok(status)
}

fn copy(chunks: Chunks, out: &mut Sink) -> Shown {
    for chunk in chunks {
        match chunk {
            Ok(bytes) => out.write_all(&bytes)?,
            Err(error) => return Ok(Err(error)),
        }
        out.flush()?;
    }
    Ok(Ok(()))
}

fn tabulate(mut stream: Stream, tables: &mut Tables, out: &mut Sink) -> Shown {
    loop {
        match stream.poll() {
            Poll::Ready(batch) => {
                for item in &batch.items {
                    tables.print(item, out)?;
                }
            }
            Poll::Pending => {
                out.flush()?;
                stream.wait();
            }
            Poll::Ended(end) => return Ok(end),
        }
    }
}

/// The batches that are being drawn.
struct Queue<'q, 'm> {
    /// Turns a batch and the count of earlier files into the batch's size and its text.
    pool: &'q mut OrderedMap<'m, (Batch, usize), (usize, io::Result<Vec<u8>>)>,
    /// Of their input.
    bytes: usize,
}

impl Queue<'_, '_> {
    fn push(&mut self, batch: Batch, earlier_files: usize) {
        self.bytes += batch.bytes;
        self.pool.push((batch, earlier_files));
    }

    /// Prints the oldest batch if it is drawn, or if more than `backlog` are pending.
    fn print_oldest(&mut self, backlog: usize, out: &mut Sink) -> io::Result<bool> {
        let Some((bytes, text)) = self.pool.pop(backlog) else {
            return Ok(false);
        };
        self.bytes -= bytes;
        out.write_all(&text?).map(|()| true)
    }

    /// Prints those that are drawn, and as many more as it takes to bound the rest.
    fn print_what_is_due(&mut self, out: &mut Sink) -> io::Result<()> {
        while self.bytes > MOST_PENDING_BYTES && self.print_oldest(0, out)? {}
        while self.print_oldest(usize::MAX, out)? {}
        Ok(())
    }

    fn print_all(&mut self, out: &mut Sink) -> io::Result<()> {
        while self.print_oldest(0, out)? {}
        out.flush()
    }
}

/// Shares the drawing out among the threads.
struct Dealer<'a> {
    drawer: &'a Drawer,
    threads: usize,
    /// How many files have been handed out.
    files: usize,
}

impl Dealer<'_> {
    fn draw_all(&mut self, mut stream: Stream, out: &mut Sink) -> Shown {
        let drawer = self.drawer;
        let draw = |(batch, earlier_files): (Batch, usize)| {
            let text =
                drawer.with_parts(&batch.items, earlier_files, 1, |parts| drawer.drawn(parts));
            (batch.bytes, text)
        };
        let weigh = |(_, text): &(usize, io::Result<Vec<u8>>)| text.as_ref().map_or(0, Vec::len);
        parallel::with_ordered_map(draw, weigh, |pool| {
            pool.allow_threads(self.threads);
            let mut queue = Queue { pool, bytes: 0 };
            loop {
                match stream.poll() {
                    Poll::Ready(batch) => {
                        let earlier_files = self.files;
                        self.files += batch.files;
                        if batch.bytes > LARGE_BATCH {
                            queue.print_all(out)?;
                            self.draw_large(&batch, earlier_files, out)?;
                        } else {
                            queue.push(batch, earlier_files);
                            queue.print_what_is_due(out)?;
                        }
                    }
                    // All that can be printed is printed before the input is waited for.
                    Poll::Pending => {
                        out.flush()?;
                        if !queue.print_oldest(0, out)? {
                            stream.wait();
                        }
                    }
                    Poll::Ended(end) => return queue.print_all(out).map(|()| end),
                }
            }
        })
    }

    fn draw_large(&self, batch: &Batch, earlier_files: usize, out: &mut Sink) -> io::Result<()> {
        let drawer = self.drawer;
        drawer.with_parts(&batch.items, earlier_files, self.threads, |parts| {
            // Nothing of a lone file's rows has to be held.
            if batch.files <= 1 || self.threads == 1 {
                return parts.iter().try_for_each(|part| drawer.draw(part, out));
            }
            parallel::try_map_into(
                parts,
                self.threads.min(batch.files),
                PENDING_FILES_PER_THREAD * self.threads,
                |part| drawer.drawn(std::slice::from_ref(part)),
                |text| text.as_ref().map_or(0, Vec::len),
                |text| out.write_all(&text?),
            )
        })
    }
}
