//! Watches the library at work: for a progress bar on standard error, and for `--explain`.
//!
//! The bar is drawn here because the crate for it needs the maths library, and loading that makes
//! the diff of a small file take 1.07 times as long.

use std::io::{self, IsTerminal, Write};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError::Timeout, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use crate::align::Meter;
use crate::compare::Options;
use crate::report::Note;

/// Only work that lasts longer than this gets a bar.
const DELAY: Duration = Duration::from_secs(1);
const REFRESH: Duration = Duration::from_millis(100);
/// Smaller inputs cannot take a second, and are not worth a thread.
pub(super) const FEWEST_BYTES: usize = 128 << 10;
/// The columns of all but the bar itself, with some to spare.
const LABEL_COLUMNS: usize = 20;
const WIDEST_BAR: usize = 60;

/// Runs the library, with a progress bar or an explanation if there is to be one.
pub(super) struct Monitor<'a> {
    pub(super) options: &'a Options,
    pub(super) shows_progress: bool,
    /// A note for each run so far, if they are wanted.
    pub(super) explanations: Option<Vec<Note>>,
}

impl Monitor<'_> {
    pub(super) fn run<T>(&mut self, work: impl FnOnce(&Options) -> T) -> T {
        if !self.shows_progress && self.explanations.is_none() {
            return work(self.options);
        }
        let meter = Arc::<Meter>::default();
        let progress = self.shows_progress.then(|| Progress::start(meter.clone()));
        let result = work(&self.options.clone().meter(meter.clone()));
        drop(progress);
        if let Some(notes) = &mut self.explanations {
            notes.push(Note::Explanation(
                meter.explain(self.options.engine.backend.simd()),
            ));
        }
        result
    }
}

/// Watches a meter until dropped, and then clears its bar.
struct Progress {
    stop: Sender<()>,
    watcher: Option<JoinHandle<()>>,
}

impl Progress {
    /// Gives None unless standard error is a terminal.
    fn start(meter: Arc<Meter>) -> Option<Self> {
        if !io::stderr().is_terminal() {
            return None;
        }
        let (stop, stopped) = mpsc::channel();
        let watcher = thread::Builder::new()
            .spawn(move || watch(&meter, &stopped))
            .ok()?;
        Some(Self {
            stop,
            watcher: Some(watcher),
        })
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        // A watcher that has failed leaves nothing to clear.
        let _ = self.stop.send(());
        let _ = self.watcher.take().map(JoinHandle::join);
    }
}

fn watch(meter: &Meter, stopped: &Receiver<()>) {
    if stopped.recv_timeout(DELAY) == Err(Timeout) {
        draw(meter, stopped);
    }
}

fn draw(meter: &Meter, stopped: &Receiver<()>) {
    let columns =
        terminal_size::terminal_size_of(io::stderr()).map_or(80, |(width, _)| usize::from(width.0));
    let mut drawn = 0;
    for spinner in ['|', '/', '-', '\\'].into_iter().cycle() {
        let (done, expected) = meter.progress();
        let line = bar(spinner, percent(done, expected), columns);
        drawn = line.len();
        let _ = io::stderr().write_all(format!("\r{line}").as_bytes());
        if stopped.recv_timeout(REFRESH) != Err(Timeout) {
            break;
        }
    }
    let _ = io::stderr().write_all(format!("\r{:drawn$}\r", "").as_bytes());
}

/// The bar stays short of the last column, where a terminal may wrap.
fn bar(spinner: char, percent: u64, columns: usize) -> String {
    let width = columns.saturating_sub(LABEL_COLUMNS).min(WIDEST_BAR);
    let mut line = format!(
        "{spinner} comparing {percent:>2}% [{:width$}]",
        "#".repeat(width * percent as usize / 100)
    );
    line.truncate(columns.saturating_sub(1));
    line
}

/// The estimate may be missing or too low, and work that goes on is never at 100.
fn percent(done: u64, expected: u64) -> u64 {
    done.saturating_mul(100)
        .checked_div(expected)
        .unwrap_or(0)
        .min(99)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn percent_allows_for_a_poor_estimate() {
        assert_eq!(
            [percent(5, 0), percent(5, 20), percent(50, 20)],
            [0, 25, 99]
        );
    }

    #[test]
    fn the_bar_fits_the_terminal() {
        assert_eq!(
            [bar('|', 50, 30), bar('|', 50, 8)],
            ["| comparing 50% [#####     ]", "| compa"]
        );
    }
}
