//! The options under "Data", as typed.

use super::values::{count, one_of, tolerance};
use crate::model::Sides;
use crate::structure::{Syntax, TableRules};

#[derive(Default, clap::Args)]
#[command(next_help_heading = "Data")]
#[group(skip)]
pub(in crate::cli) struct Data {
    /// Compare data, not text: json, jsonl, csv, tsv or auto
    #[arg(hide_possible_values = true, long, value_name = "KIND", value_parser = one_of(STRUCTURES))]
    pub(in crate::cli) structure: Option<Structure>,
    /// Ignore the order of lines, rows and array elements
    #[arg(long)]
    pub(in crate::cli) ignore_order: bool,
    /// Match rows and array elements by this field, in any order; repeat it for a compound key
    #[arg(long, value_name = "NAME", hide_short_help = true)]
    pub(in crate::cli) key: Vec<String>,
    /// Ignore a field, given as a name (at any depth) or as a JSON Pointer such as /rows/*/time
    #[arg(long, value_name = "FIELD", hide_short_help = true)]
    pub(in crate::cli) ignore_field: Vec<String>,
    /// Treat a table's first row as data, and name the columns 1, 2 and so on
    #[arg(long, hide_short_help = true)]
    pub(in crate::cli) no_header: bool,
    /// A table's delimiter: one character or the word tab; give two for OLD and NEW [default: detected]
    #[arg(long, value_name = "CHARACTER", value_parser = separators, hide_short_help = true)]
    pub(in crate::cli) separator: Option<Sides<u8>>,
    /// Skip N lines before a table's header; N,M skips N in OLD and M in NEW
    #[arg(long, value_name = "N", value_parser = counts, hide_short_help = true)]
    pub(in crate::cli) skip_lines: Option<Sides<usize>>,
    /// Print a JSON Patch (RFC 6902) that turns OLD into NEW
    #[arg(long, hide_short_help = true)]
    pub(in crate::cli) json_patch: bool,
}

impl Data {
    /// Gives the value of `--structure`, or the JSON that `--json-patch` implies.
    pub(in crate::cli) fn structure_in_use(&self) -> Option<Structure> {
        let implied = self.json_patch.then_some(Structure::Named(Syntax::Json));
        self.structure.or(implied)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::cli) enum Structure {
    Auto,
    Named(Syntax),
}

const STRUCTURES: &[(&str, Structure)] = &[
    ("json", Structure::Named(Syntax::Json)),
    ("jsonl|ndjson", Structure::Named(Syntax::JsonLines)),
    ("csv", Structure::Named(Syntax::Csv)),
    ("tsv", Structure::Named(Syntax::Tsv)),
    ("auto", Structure::Auto),
];

fn separators(typed: &str) -> Result<Sides<u8>, &'static str> {
    let typed = typed.replace("tab", "\t").replace("\\t", "\t");
    let separators = match *typed.as_bytes() {
        [both] => Some(Sides::both(both)),
        [old, new] if old != new => Some(Sides::new(old, new)),
        _ => None,
    };
    separators
        .filter(|separators| separators.all(|&byte| TableRules::can_separate(byte)))
        .ok_or("expected tab or one ASCII punctuation character other than a double quote, or one for each file, as in ',;'")
}

fn counts(typed: &str) -> Result<Sides<usize>, &'static str> {
    let (old, new) = typed.split_once(',').unwrap_or((typed, typed));
    Sides::new(old, new).map(count).transpose()
}

/// The value of `--abs-tol` or `--rel-tol`.
#[derive(Clone)]
pub(in crate::cli) struct Bound {
    /// This is None if the bound holds for every number.
    pub(in crate::cli) field: Option<String>,
    pub(in crate::cli) value: f64,
}

impl Bound {
    pub(super) fn parse(typed: &str) -> Result<Self, &'static str> {
        let (field, value) = match typed.rsplit_once('=') {
            Some((field, value)) => (Some(field.to_owned()), value),
            None => (None, typed),
        };
        let value = tolerance(value)?;
        Ok(Self { field, value })
    }

    /// Gives the last bound for `field`, or the last one for every number if `field` is None.
    pub(in crate::cli) fn last(bounds: &[Self], field: Option<&str>) -> Option<f64> {
        let bound = bounds.iter().rfind(|bound| bound.field.as_deref() == field);
        bound.map(|bound| bound.value)
    }
}
