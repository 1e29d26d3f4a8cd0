//! The options under "Data", as typed.

use super::values::{count, one_of, tolerance};
use crate::model::Sides;
use crate::structure::{Syntax, TableRules};

#[derive(Default, clap::Args)]
#[command(next_help_heading = "Data")]
#[group(skip)]
pub(in crate::cli) struct Data {
    /// Compare values: json, jsonl, csv, tsv, or auto by name
    #[arg(hide_possible_values = true, long, value_name = "KIND", value_parser = one_of(STRUCTURES))]
    pub(in crate::cli) structure: Option<Structure>,
    /// Ignore the order of lines, rows and elements
    #[arg(long)]
    pub(in crate::cli) ignore_order: bool,
    /// Pair rows, records and elements by this field, in any order; repeat it for several
    #[arg(long, value_name = "NAME", hide_short_help = true)]
    pub(in crate::cli) key: Vec<String>,
    /// Leave out a name at any depth, or a JSON Pointer in which * is any one step
    #[arg(long, value_name = "FIELD", hide_short_help = true)]
    pub(in crate::cli) ignore_field: Vec<String>,
    /// A table's first row is data, and its columns are named 1, 2 and so on
    #[arg(long, hide_short_help = true)]
    pub(in crate::cli) no_header: bool,
    /// What stands between a table's cells: a character or tab, or two for OLD and NEW [default: found in the table]
    #[arg(long, value_name = "CHARACTER", value_parser = separators, hide_short_help = true)]
    pub(in crate::cli) separator: Option<Sides<u8>>,
    /// Leave out N lines above a table's header, or OLD,NEW lines
    #[arg(long, value_name = "N", value_parser = counts, hide_short_help = true)]
    pub(in crate::cli) skip_lines: Option<Sides<usize>>,
    /// Print an RFC 6902 patch that turns the JSON of OLD into that of NEW
    #[arg(long, hide_short_help = true)]
    pub(in crate::cli) json_patch: bool,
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
        .ok_or("expected tab or an ASCII sign other than a quote, or one for each side, as in ',;'")
}

fn counts(typed: &str) -> Result<Sides<usize>, &'static str> {
    let (old, new) = typed.split_once(',').unwrap_or((typed, typed));
    Sides::new(old, new).map(count).transpose()
}

/// The value of `--abs-tol` or `--rel-tol`.
#[derive(Clone)]
pub(in crate::cli) struct Bound {
    /// None if it holds for every number.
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

    /// The last value that is given for `field`, or with None for every number.
    pub(in crate::cli) fn last(bounds: &[Self], field: Option<&str>) -> Option<f64> {
        let bound = bounds.iter().rfind(|bound| bound.field.as_deref() == field);
        bound.map(|bound| bound.value)
    }
}
