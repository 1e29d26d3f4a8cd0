//! Compares data as data: JSON, JSON Lines, tables, and lines in any order. It needs the feature
//! `structure`. The features `yaml`, `toml` and `xml` each add a [`Syntax`].
//!
//! ```
//! use bitdiff::data::{Comparison, Syntax};
//!
//! let old = r#"[{"id": 1, "n": 2}, {"id": 2, "n": 5, "at": "09:00"}]"#;
//! let new = r#"[{"at": "09:30", "id": 2, "n": 5.0}, {"id": 1, "n": 3}]"#;
//! let diff = Comparison::new(Syntax::Json).key("id").ignore_field("at").diff(old, new)?;
//! assert_eq!(diff.to_string(), "~ /0/n: 2 -> 3  (line 1, id=1)\n");
//! # Ok::<(), bitdiff::data::Error>(())
//! ```

pub use crate::model::Side;
pub use crate::structure::Syntax;

use std::fmt;
use std::ops::Range;

use crate::compare::Options;
use crate::model::Sides;
use crate::render::data::list;
use crate::structure::{
    Criteria, Differences, Fault, Field, Key, LineOptions, Order, Outcome, Source, TableOptions,
    Treatment,
};
use crate::token::ignore::number::Tolerance;
use crate::{model, structure};

const BYTE_ORDER_MARK: char = '\u{FEFF}';

/// How two texts are read as data, and what counts in them.
///
/// Layout, comments, the order of keys and columns, quoting and line ends never count. A *field* is a name at
/// any depth, or a JSON Pointer in which `*` is any one step.
#[derive(Clone, Debug)]
pub struct Comparison {
    /// This is None if lines are compared.
    syntax: Option<Syntax>,
    options: Options,
    criteria: Criteria,
}

impl Comparison {
    /// Reads both texts in this syntax. The order of elements and rows counts.
    pub fn new(syntax: Syntax) -> Self {
        Self {
            syntax: Some(syntax),
            ..Self::of_unordered_lines()
        }
    }

    /// Takes both texts as lines in any order: each needs an equal one somewhere on the other side.
    pub fn of_unordered_lines() -> Self {
        Self {
            syntax: None,
            options: Options::new(),
            criteria: Criteria::default(),
        }
    }

    /// Takes from `options` the threads, the tolerance of all fields that have none of their own, and
    /// what is ignored or masked inside strings, cells and lines, and whether the old side has wildcards.
    #[must_use]
    pub fn options(mut self, options: &Options) -> Self {
        self.options = options.clone();
        self.criteria.ignore = options.ignore.clone();
        self.criteria.engine.threads = options.engine.threads;
        self
    }

    /// Sets whether the elements of an array and the rows of a table may come in any order.
    #[must_use]
    pub fn ignore_order(mut self, is_ignored: bool) -> Self {
        self.criteria.order = if is_ignored {
            Order::Ignored
        } else {
            Order::Counts
        };
        self
    }

    /// Lets the elements of this array come in any order. The arrays inside it keep theirs.
    #[must_use]
    pub fn ignore_order_of(mut self, array: &str) -> Self {
        self.criteria.unordered.push(Field::of_array(array));
        self
    }

    /// Pairs rows and elements by this field, in any order. Call it again for a key of several fields.
    /// Of the options, only those for case and blanks apply to a key.
    ///
    /// `ARRAY=NAME` is a key for that array alone, in place of the others, unless the data has a field of
    /// that whole name.
    #[must_use]
    pub fn key(mut self, field: &str) -> Self {
        self.criteria.keys.push(Key::new(field));
        self
    }

    /// Sets whether members, columns and cells that only the new side has are ignored.
    #[must_use]
    pub fn ignore_added_fields(mut self, are_ignored: bool) -> Self {
        self.criteria.ignored_additions.fields = are_ignored;
        self
    }

    /// Sets whether elements and rows that only the new side has are ignored.
    #[must_use]
    pub fn ignore_added_items(mut self, are_ignored: bool) -> Self {
        self.criteria.ignored_additions.items = are_ignored;
        self
    }

    /// Leaves a field out.
    #[must_use]
    pub fn ignore_field(mut self, field: &str) -> Self {
        self.criteria.treat(Field::new(field), Treatment::Ignored);
        self
    }

    /// Gives the numbers in one field a tolerance of their own.
    #[must_use]
    pub fn field_tolerance(mut self, field: &str, tolerance: Tolerance) -> Self {
        self.criteria
            .treat(Field::new(field), Treatment::Tolerant(tolerance));
        self
    }

    /// Sets whether a table's first row is data. The columns are then named `1`, `2` and so on.
    #[must_use]
    pub fn no_header(mut self, lacks_header: bool) -> Self {
        self.criteria.table.lacks_header = lacks_header;
        self
    }

    /// Sets the character between a table's cells, which is otherwise found in the text. Only an
    /// ASCII sign other than `"` can serve, and any other is not used.
    #[must_use]
    pub fn separator(mut self, separator: u8) -> Self {
        let can_serve = TableOptions::can_separate(separator);
        self.criteria.table.separators = Sides::both(can_serve.then_some(separator));
        self
    }

    /// Sets how many lines stand above the table in each text, such as a title.
    #[must_use]
    pub fn skip_lines(mut self, old: usize, new: usize) -> Self {
        self.criteria.table.skipped_lines = Sides::new(Some(old), Some(new));
        self
    }

    /// The changes that turn `old` into `new`. It is an error if they differ, and neither has a field
    /// that was named.
    pub fn diff<'a>(&self, old: &'a str, new: &'a str) -> Result<Diff<'a>, Error> {
        if let Some(key) = self.criteria.inexact_key() {
            let cause = "is a key, so it cannot be ignored or have a tolerance";
            return Err(Error::of_field(key, cause));
        }
        let texts = Sides::new(old, new);
        let contents = texts.map(|text| text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(text));
        let outcome = match self.syntax {
            Some(syntax) => self.of_values(contents.map(str::as_bytes), syntax)?,
            None => self.of_lines(contents.map(str::as_bytes))?,
        };
        if outcome.differences.distance() > 0
            && let Some(unmatched) = outcome.unmatched.first()
            && let Some(field) = self.criteria.named_fields().nth(unmatched.field)
        {
            return Err(Error::of_field(field, unmatched.cause()));
        }
        Ok(Diff {
            differences: outcome.differences,
            texts,
            skipped: Sides::from_fn(|side| texts[side].len() - contents[side].len()),
        })
    }

    fn of_values<'a>(&self, texts: Sides<&'a [u8]>, syntax: Syntax) -> Result<Outcome<'a>, Error> {
        let sources = texts.map(|text| Source {
            text: Some(text),
            syntax,
        });
        structure::compare_values(sources, &self.criteria).map_err(Error::of_fault)
    }

    fn of_lines<'a>(&self, texts: Sides<&'a [u8]>) -> Result<Outcome<'a>, Error> {
        if let Some(field) = self.criteria.named_fields().next() {
            return Err(Error::of_field(field, "is no field, since lines have none"));
        }
        let criteria = Criteria {
            order: Order::Ignored,
            ..self.criteria.clone()
        };
        let options = self.options.clone();
        let has_excuses = !options.excuses.is_empty();
        let is_excused = move |line: &[u8]| options.is_excused(line);
        let line_options = LineOptions {
            is_excused: has_excuses.then_some(&is_excused),
            strips_cr: criteria.ignore.line_ends,
        };
        structure::compare_lines(texts, line_options, &criteria).map_err(Error::Lines)
    }
}

/// The changes between two documents. `Display` lists them, one on each line.
#[derive(Clone)]
pub struct Diff<'a> {
    differences: Differences<'a>,
    texts: Sides<&'a str>,
    /// This many bytes of each text stand before what was compared.
    skipped: Sides<usize>,
}

/// A value that was added, removed or changed. Of lines in any order, it is a line that is left
/// over, or two that are alike.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Change<'a> {
    /// A JSON Pointer into the old side, or for an addition into the new one. A table counts as an
    /// array of objects, and a line has no path. In XML the steps are names, as in `/list/item[2]/@id`.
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
    /// The line on which it starts, from 1. A member of YAML or TOML that comes or goes starts with its name.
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
        let start = self.skipped[side] + self.differences.extent(change, side).start();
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

/// Why two texts cannot be compared as data.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// A text is not valid in its syntax.
    #[non_exhaustive]
    Invalid {
        /// The text that is not valid.
        side: Side,
        /// The line of the fault, counted from 1.
        line: usize,
        /// The column of the fault, counted in characters from 1.
        column: usize,
        /// What is wrong there.
        cause: String,
    },
    /// A field that was named cannot serve, as a rule because neither text has it.
    #[non_exhaustive]
    Field {
        /// The field as it was named.
        field: String,
        /// What is wrong with it, with the names that are spelt much like it.
        cause: String,
    },
    /// The lines could not be compared.
    Lines(model::Error),
}

impl Error {
    fn of_fault(fault: Fault) -> Self {
        Self::Invalid {
            side: fault.side,
            line: fault.line,
            column: fault.column,
            cause: fault.cause,
        }
    }

    fn of_field(field: impl fmt::Display, cause: impl Into<String>) -> Self {
        Self::Field {
            field: field.to_string(),
            cause: cause.into(),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Invalid {
                side,
                line,
                column,
                cause,
            } => write!(
                f,
                "{}:{line}:{column}: {cause}",
                Sides::new("old", "new")[*side]
            ),
            Self::Field { field, cause } => write!(f, "'{field}' {cause}"),
            Self::Lines(error) => error.fmt(f),
        }
    }
}

impl std::error::Error for Error {}
