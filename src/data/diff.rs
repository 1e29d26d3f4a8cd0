//! The changes between two texts that were compared as data.

use std::fmt;
use std::ops::Range;

use crate::model::{Side, Sides};
use crate::render::data::list;
use crate::structure::{self, Differences};

/// The changes between two documents. `Display` lists them, one on each line.
#[derive(Clone)]
pub struct Diff<'a> {
    pub(super) differences: Differences<'a>,
    pub(super) texts: Sides<&'a str>,
    /// This many bytes of each text stand before what was compared.
    pub(super) skipped: Sides<usize>,
}

/// A value that was added, removed or changed. Of lines in any order, it is a line that is left
/// over, or two that are alike.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Change<'a> {
    /// A JSON Pointer into the old side, or for an addition into the new one. A table counts as an
    /// array of objects, and a line has no path.
    pub path: String,
    /// The old value, which is None for an addition.
    pub old: Option<Value<'a>>,
    /// The new value, which is None for a removal.
    pub new: Option<Value<'a>>,
}

/// A value at its place in a text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Value<'a> {
    /// The value as it is written, with its quotes.
    pub text: &'a str,
    /// The line on which it starts, from 1.
    pub line: usize,
    /// The bytes that the value takes in the text.
    pub bytes: Range<usize>,
}

impl<'a> Diff<'a> {
    /// The number of changes, or of the lines that are left over. It is 0 if the data is the same.
    pub fn distance(&self) -> usize {
        self.differences.distance()
    }

    /// The changes, in the order of the old side.
    pub fn changes(&self) -> impl Iterator<Item = Change<'a>> {
        self.differences.changes().iter().map(|change| Change {
            path: String::from_utf8_lossy(&self.differences.path(change)).into_owned(),
            old: self.value(change, Side::Old),
            new: self.value(change, Side::New),
        })
    }

    fn value(&self, change: &structure::Change, side: Side) -> Option<Value<'a>> {
        let length = self.differences.value(change, side)?.len();
        let start = self.skipped[side] + change.extents[side].start();
        let bytes = start..start + length;
        Some(Value {
            text: &self.texts[side][bytes.clone()],
            line: self.differences.line(change, side),
            bytes,
        })
    }
}

impl fmt::Display for Diff<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut listed = Vec::new();
        list::write(&self.differences, None, &mut listed).map_err(|_| fmt::Error)?;
        f.write_str(&String::from_utf8_lossy(&listed))
    }
}

impl fmt::Debug for Diff<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.changes()).finish()
    }
}
