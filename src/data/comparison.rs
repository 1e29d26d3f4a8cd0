//! The settings of a comparison as data, and the call that runs one.

use super::diff::Diff;
use super::error::Error;
use crate::compare::Options;
use crate::model::Sides;
use crate::structure::{
    self, Field, LineRules, Order, Outcome, Rules, Source, Syntax, TableRules, Treatment,
};
use crate::token::ignore::number::Tolerance;

const BYTE_ORDER_MARK: char = '\u{FEFF}';

/// How two texts are read as data, and what counts in them.
///
/// Layout, the order of keys and columns, quoting and line ends never count. A *field* is a name at
/// any depth, or a JSON Pointer in which `*` is any one step.
#[derive(Clone, Debug)]
pub struct Comparison {
    /// This is None if lines are compared.
    syntax: Option<Syntax>,
    options: Options,
    rules: Rules,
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
            rules: Rules::default(),
        }
    }

    /// Takes from `options` the threads, the tolerance of all fields that have none of their own, and
    /// what is ignored or masked inside strings, cells and lines.
    #[must_use]
    pub fn options(mut self, options: &Options) -> Self {
        self.options = options.clone();
        self.rules.ignore = options.ignore.clone();
        self.rules.engine.threads = options.engine.threads;
        self
    }

    /// Sets whether the elements of an array and the rows of a table may come in any order.
    #[must_use]
    pub fn ignore_order(mut self, is_ignored: bool) -> Self {
        self.rules.order = if is_ignored {
            Order::Ignored
        } else {
            Order::Counts
        };
        self
    }

    /// Pairs rows and elements by this field, in any order. Call it again for a key of several fields.
    /// Of the options, only those for case and blanks apply to a key.
    #[must_use]
    pub fn key(mut self, field: &str) -> Self {
        self.rules.keys.push(Field::new(field));
        self
    }

    /// Leaves a field out.
    #[must_use]
    pub fn ignore_field(mut self, field: &str) -> Self {
        self.rules.treat(Field::new(field), Treatment::Ignored);
        self
    }

    /// Gives the numbers in one field a tolerance of their own.
    #[must_use]
    pub fn field_tolerance(mut self, field: &str, tolerance: Tolerance) -> Self {
        self.rules
            .treat(Field::new(field), Treatment::Tolerant(tolerance));
        self
    }

    /// Sets whether a table's first row is data. The columns are then named `1`, `2` and so on.
    #[must_use]
    pub fn no_header(mut self, lacks_header: bool) -> Self {
        self.rules.table.lacks_header = lacks_header;
        self
    }

    /// Sets the character between a table's cells, which is otherwise found in the text. Only an
    /// ASCII sign other than `"` can serve, and any other is not used.
    #[must_use]
    pub fn separator(mut self, separator: u8) -> Self {
        let can_serve = TableRules::can_separate(separator);
        self.rules.table.separators = Sides::both(can_serve.then_some(separator));
        self
    }

    /// Sets how many lines stand above the table in each text, such as a title.
    #[must_use]
    pub fn skip_lines(mut self, old: usize, new: usize) -> Self {
        self.rules.table.skipped_lines = Sides::new(Some(old), Some(new));
        self
    }

    /// The changes that turn `old` into `new`. It is an error if they differ, and neither has a field
    /// that was named.
    pub fn diff<'a>(&self, old: &'a str, new: &'a str) -> Result<Diff<'a>, Error> {
        if let Some(key) = self.rules.inexact_key() {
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
            && let Some(field) = self.rules.named_fields().nth(unmatched.field)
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
        structure::compare_values(sources, &self.rules).map_err(Error::of_fault)
    }

    fn of_lines<'a>(&self, texts: Sides<&'a [u8]>) -> Result<Outcome<'a>, Error> {
        if let Some(field) = self.rules.named_fields().next() {
            return Err(Error::of_field(field, "is no field, since lines have none"));
        }
        let rules = Rules {
            order: Order::Ignored,
            ..self.rules.clone()
        };
        let options = self.options.clone();
        let has_excuses = !options.excuses.is_empty();
        let is_excused = move |line: &[u8]| options.is_excused(line);
        let line_rules = LineRules {
            is_excused: has_excuses.then_some(&is_excused),
            strips_cr: rules.ignore.line_ends,
        };
        structure::compare_lines(texts, line_rules, &rules).map_err(Error::Lines)
    }
}
