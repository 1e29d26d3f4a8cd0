//! The calls that every output answers, and the order in which they come.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::cli::failure::OutputError;
use crate::cli::judge::Needs;
use crate::cli::sink::Sink;
use crate::render::display::{Model, Settings};
use crate::report::{FileReport, Note};

pub(crate) type Written = Result<(), OutputError>;

/// A format in which a run prints its reports, whether they come from the judge or from a patch.
///
/// Between `begin` and `finish`, the work is split so that the slow part can use all cores:
///
/// | | On any thread, in any order | On one thread, in order |
/// |---|---|---|
/// | A report | `collect`, `draw` | `print` |
/// | The text between the files of a patch | `draw_text` | `print_text` |
/// | The end of a commit | | `end_commit` |
///
/// Reports are numbered in the order of the output. If a file proves to have changed while it was
/// read, a second report under the same number tells of the failure.
pub(crate) trait Output: Sync {
    /// Says what the judge must find out about each pair.
    fn needs(&self) -> Needs;

    /// Returns the settings of the display model, if the output draws changed lines from one.
    fn display_settings(&self) -> Option<Settings<'_>> {
        None
    }

    /// Returns whether `draw` may write straight to standard output, after a `print` with no text.
    fn streams(&self) -> bool {
        true
    }

    /// Returns whether `draw` shows `note`, so that standard error need not.
    fn shows_note(&self, _note: &Note) -> bool {
        false
    }

    /// Returns whether this prints the format that the settings name, so that a pair with settings of its own
    /// is to be drawn by their format.
    fn is_format(&self) -> bool {
        true
    }

    fn begin(&self, _out: &mut Sink) -> Written {
        Ok(())
    }

    /// Keeps what `print` or `finish` will need to know of a report, such as its row in a table.
    fn collect(&self, _number: usize, _report: &FileReport) {}

    /// Writes the text of a report. If the output has display settings and the report has lines to
    /// show, `model` holds them, with the moves to and from the other files of the batch.
    fn draw(&self, report: &FileReport, model: Option<&Model>, out: &mut Sink) -> Written;

    /// Passes on the `text` that `draw` wrote.
    fn print(&self, _number: usize, text: &[u8], out: &mut Sink) -> Written {
        Ok(out.write_all(text)?)
    }

    /// Returns what is shown for `text` that belongs to no file, such as a commit's message.
    fn draw_text(&self, _text: &[u8]) -> io::Result<Vec<u8>> {
        Ok(Vec::new())
    }

    /// Passes on the `text` that `draw_text` returned.
    fn print_text(&self, text: &[u8], out: &mut Sink) -> Written {
        Ok(out.write_all(text)?)
    }

    fn end_commit(&self, _out: &mut Sink) -> Written {
        Ok(())
    }

    fn finish(&self, _out: &mut Sink) -> Written {
        Ok(())
    }
}

/// Holds the values that an output has collected, by the numbers of their reports.
pub(super) struct Collected<T>(Mutex<BTreeMap<usize, T>>);

impl<T> Default for Collected<T> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<T> Collected<T> {
    pub(super) fn put(&self, number: usize, value: T) {
        lock(&self.0).insert(number, value);
    }

    pub(super) fn take(&self, number: usize) -> Option<T> {
        lock(&self.0).remove(&number)
    }

    /// Removes all values, and returns them in the order of their reports.
    pub(super) fn take_all(&self) -> Vec<T> {
        std::mem::take(&mut *lock(&self.0)).into_values().collect()
    }
}

/// A panic reaches the user by another way, so a poisoned lock is taken like any other.
pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
