//! Says what is compared as data, and what counts in it.

use super::field::{Field, FieldTreatment, Key, Treatment};
use crate::align::Settings;
use crate::model::{Side, Sides};
use crate::parallel;
use crate::token::ignore::Ignore;

/// With less text than this on either side, starting a thread costs more than it saves.
const LEAST_BYTES_FOR_A_THREAD: usize = 256 << 10;

/// How data is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Syntax {
    /// One JSON value.
    Json,
    /// A JSON value on each line. It stands for the array of them.
    JsonLines,
    /// A table, whose separator is found in the text.
    Csv,
    /// A table with tabs between its cells.
    Tsv,
    /// One JSON value, which may have comments, trailing commas, `NaN` and `Infinity`.
    Jsonc,
    /// Any number of YAML documents. It needs the feature `yaml`.
    #[cfg(feature = "yaml")]
    Yaml,
    /// A TOML file. It needs the feature `toml`.
    #[cfg(feature = "toml")]
    Toml,
    /// An XML document. It needs the feature `xml`.
    #[cfg(feature = "xml")]
    Xml,
}

impl Syntax {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Json => "json",
            Self::JsonLines => "jsonl",
            Self::Csv => "csv",
            Self::Tsv => "tsv",
            Self::Jsonc => "jsonc",
            #[cfg(feature = "yaml")]
            Self::Yaml => "yaml",
            #[cfg(feature = "toml")]
            Self::Toml => "toml",
            #[cfg(feature = "xml")]
            Self::Xml => "xml",
        }
    }

    pub(crate) fn is_table(self) -> bool {
        matches!(self, Self::Csv | Self::Tsv)
    }

    #[cfg(feature = "cli")]
    pub(crate) fn has_comments(self) -> bool {
        !self.is_table() && !matches!(self, Self::Json | Self::JsonLines)
    }

    /// Only YAML may hold one document or several, and have names that are no strings.
    pub(super) fn is_yaml(self) -> bool {
        match self {
            #[cfg(feature = "yaml")]
            Self::Yaml => true,
            _ => false,
        }
    }

    /// Whether this is JSON of some kind, which has only one type of number.
    pub(crate) fn is_json(self) -> bool {
        matches!(self, Self::Json | Self::JsonLines | Self::Jsonc)
    }
}

/// One side of a comparison.
#[derive(Clone, Copy)]
pub(crate) struct Source<'a> {
    /// The text is UTF-8, without a byte-order mark. It is None if the file is not there.
    pub(crate) text: Option<&'a [u8]>,
    pub(crate) syntax: Syntax,
}

impl<'a> Source<'a> {
    pub(super) fn text_or_nothing(self) -> &'a [u8] {
        self.text.unwrap_or_default()
    }
}

/// Whether the order of elements and rows counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Order {
    #[default]
    Counts,
    Ignored,
}

/// This says which kinds of things do not count if only NEW has them.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct IgnoredAdditions {
    /// Fields are members, columns, and the cells beyond the end of an old row.
    pub(crate) fields: bool,
    /// Items are elements and rows.
    pub(crate) items: bool,
}

/// The criteria say which differences between two documents count, and how they are found.
#[derive(Clone, Debug, Default)]
pub(crate) struct Criteria {
    /// This says what does not count inside strings, cells and lines. It also has the tolerance of every
    /// field that has none of its own.
    pub(crate) ignore: Ignore,
    pub(crate) ignored_additions: IgnoredAdditions,
    pub(crate) order: Order,
    /// The order of these arrays does not count, whatever `order` says.
    pub(crate) unordered: Vec<Field>,
    pub(crate) fields: Vec<FieldTreatment>,
    /// These fields say which element or row is which.
    pub(crate) keys: Vec<Key>,
    /// This says what does not count in keys, if that is less than the case and blanks that `ignore` has.
    pub(crate) key_ignore: Option<Ignore>,
    /// Whether it is a fault that a JSON Pointer could not name some member, as when its name is
    /// repeated.
    pub(crate) needs_pointers: bool,
    /// Whether to count the values in each change and in each side, which takes another pass.
    pub(crate) weighs_changes: bool,
    /// Whether to look for renamed columns, repeated keys and the largest deviation, which may take another pass.
    pub(crate) takes_remarks: bool,
    pub(crate) table: TableOptions,
    pub(crate) engine: Settings,
    pub(crate) tuning: Tuning,
}

/// These options say what a table does not say of itself.
#[derive(Clone, Debug, Default)]
pub(crate) struct TableOptions {
    /// Whether the first row is data. The columns are then named by their numbers, from 1.
    pub(crate) lacks_header: bool,
    /// Whether a NUL byte is text. As a rule it is a sign of UTF-16, or of a workbook that is named as a CSV.
    pub(crate) allows_nul: bool,
    pub(crate) separators: Sides<Option<u8>>,
    /// This many lines stand above the table.
    pub(crate) skipped_lines: Sides<Option<usize>>,
}

impl TableOptions {
    pub(crate) fn can_separate(byte: u8) -> bool {
        byte.is_ascii() && !byte.is_ascii_alphanumeric() && !b"\"\r\n".contains(&byte)
    }
}

/// These thresholds choose between methods. None of them can make different data the same, and tests shrink
/// them to reach every path.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tuning {
    /// Only these bits of a fingerprint are used.
    pub(super) fingerprint_mask: u64,
    /// All pairs of changed items are scored if that takes at most this many scores for each item.
    pub(super) scores_per_item: usize,
    /// Under a tolerance, the diagonal search seeks at most this many edits, since its work grows with their
    /// square.
    pub(super) searched_edits: usize,
}

impl Default for Tuning {
    fn default() -> Self {
        Self {
            fingerprint_mask: u64::MAX,
            scores_per_item: 32,
            searched_edits: 500,
        }
    }
}

impl Criteria {
    /// Gives every field that is named: first those that have a treatment, then the keys, and then the
    /// arrays in any order.
    pub(crate) fn named_fields(&self) -> impl Iterator<Item = &Field> {
        self.fields
            .iter()
            .map(|treated| &treated.field)
            .chain(self.keys.iter().map(|key| &key.written))
            .chain(&self.unordered)
    }

    /// Gives the index of the first key among the named fields.
    pub(crate) fn first_key(&self) -> usize {
        self.fields.len()
    }

    /// Gives the index of the first array in any order among the named fields.
    pub(crate) fn first_unordered(&self) -> usize {
        self.first_key() + self.keys.len()
    }

    /// Gives other criteria if some key that reads as `ARRAY=NAME` is the name of a field. `is_a_name` gets the
    /// index of each such key.
    pub(super) fn with_keys_as_names(&self, is_a_name: impl Fn(usize) -> bool) -> Option<Self> {
        let mut other = None;
        for (index, key) in self.keys.iter().enumerate() {
            if key.array.is_some() && is_a_name(index) {
                other.get_or_insert_with(|| self.clone()).keys[index] = key.as_one_name();
            }
        }
        other
    }

    /// Gives the criteria for XML, in whose names no prefix of a namespace counts.
    pub(super) fn without_prefixes(&self) -> Self {
        let mut local = self.clone();
        let treated = local.fields.iter_mut().map(|treated| &mut treated.field);
        let of_keys =
            (local.keys.iter_mut()).flat_map(|key| key.array.iter_mut().chain([&mut key.field]));
        treated
            .chain(of_keys)
            .chain(&mut local.unordered)
            .for_each(Field::drop_prefixes);
        local
    }

    /// Sets the treatment of `field`, in place of any that it had.
    pub(crate) fn treat(&mut self, field: Field, treatment: Treatment) {
        self.fields.retain(|treated| treated.field != field);
        self.fields.push(FieldTreatment { field, treatment });
    }

    /// Finds a key that also has a treatment. Rows could not be paired by it.
    pub(crate) fn inexact_key(&self) -> Option<&Field> {
        let is_treated = |key: &&Field| self.fields.iter().any(|treated| treated.field == **key);
        self.keys.iter().map(|key| &key.written).find(is_treated)
    }

    /// Whether every value counts as it is, and in its place.
    pub(crate) fn ignores_nothing(&self) -> bool {
        let IgnoredAdditions { fields, items } = self.ignored_additions;
        let skips_lines = self.table.skipped_lines.any(Option::is_some);
        let loosens = self.ignore.wildcards || self.has_tolerance() || self.may_reorder();
        let leaves_out = fields || items || skips_lines || !self.fields.is_empty();
        self.ignore.keeps_every_byte() && !loosens && !leaves_out
    }

    /// Whether the index of an element or a row may differ between two sides that are the same.
    pub(super) fn may_reorder(&self) -> bool {
        self.order == Order::Ignored || !self.keys.is_empty() || !self.unordered.is_empty()
    }

    /// Gives what does not count inside a string or a cell, in which digits are text.
    pub(super) fn ignored_in_values(&self) -> Ignore {
        Ignore {
            tolerance: None,
            ..self.ignore.clone()
        }
    }

    /// Gives what does not count in a key. A key says which record is which, so it is compared as it is
    /// written, apart from case and blanks.
    pub(super) fn ignored_in_keys(&self) -> Ignore {
        self.key_ignore.clone().unwrap_or_else(|| Ignore {
            ansi: false,
            normalization: false,
            masks: Default::default(),
            tolerance: None,
            ..self.ignore.clone()
        })
    }

    /// Gives the criteria for what lies inside a key, where no option names a field.
    pub(super) fn within_keys(&self) -> Self {
        Self {
            ignore: self.ignored_in_keys(),
            ignored_additions: self.ignored_additions,
            order: self.order,
            engine: self.engine.clone(),
            tuning: self.tuning,
            ..Self::default()
        }
    }

    /// Whether two items may be equal as values although their keys differ.
    pub(super) fn may_excuse_a_key(&self) -> bool {
        let ignore = &self.ignore;
        let respells = !ignore.masks.is_empty() || ignore.ansi || ignore.normalization;
        let names_fields = !self.fields.is_empty() || !self.unordered.is_empty();
        let is_looser = respells || self.key_ignore.is_some() || names_fields;
        is_looser && !self.keys.is_empty()
    }

    /// Whether equality may fail to be transitive.
    pub(super) fn has_tolerance(&self) -> bool {
        let is_tolerant =
            |treated: &FieldTreatment| matches!(treated.treatment, Treatment::Tolerant(_));
        self.ignore.tolerance.is_some() || self.fields.iter().any(is_tolerant)
    }

    pub(super) fn wants_deviation(&self) -> bool {
        self.takes_remarks && self.has_tolerance()
    }

    /// Counts the threads that are worth using for this many `bytes`.
    pub(super) fn threads_for(&self, bytes: Sides<usize>) -> usize {
        if bytes.any(|&bytes| bytes < LEAST_BYTES_FOR_A_THREAD) {
            return 1;
        }
        parallel::thread_count(self.engine.threads)
    }

    /// Does `work` on each input, on two threads if it covers enough `bytes` to make that pay. On one thread,
    /// two releases of a large OpenAPI schema take 1.45 times as long.
    pub(super) fn for_both<I: Send, T: Send>(
        &self,
        inputs: Sides<I>,
        bytes: Sides<usize>,
        work: impl Fn(Side, I) -> T + Sync,
    ) -> Sides<T> {
        let threaded = self.threads_for(bytes) > 1;
        let Sides { old, new } = inputs;
        let (old, new) = parallel::join(threaded, || work(Side::Old, old), || work(Side::New, new));
        Sides::new(old, new)
    }
}
