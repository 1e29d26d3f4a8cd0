//! The options under "What else to ignore", as typed.

use super::data::Bound;
use crate::cli::input::encoding::Decoding;
use crate::token::grammar::DecimalMark;
use crate::token::ignore::Pattern;
use crate::token::ignore::number::Tolerance;

#[derive(Default, clap::Args)]
#[command(next_help_heading = "What else to ignore")]
#[group(skip)]
pub(in crate::cli) struct Ignore {
    /// Ignore differences in text that matches REGEX
    #[arg(long, value_name = "REGEX", value_parser = Pattern::new)]
    pub(in crate::cli) mask: Vec<Pattern>,
    /// Use built-in masks; separate several names with commas
    #[arg(
        long,
        value_name = "NAME",
        value_delimiter = ',',
        hide_short_help = true
    )]
    pub(in crate::cli) mask_preset: Vec<Preset>,
    /// Treat numbers at most X apart as equal
    #[arg(long, value_name = "X", value_parser = Bound::parse)]
    #[arg(
        long_help = "Treat numbers at most X apart as equal; with --structure, FIELD=X applies to one field"
    )]
    pub(in crate::cli) abs_tol: Vec<Bound>,
    /// Treat numbers as equal if they differ by at most X times the larger one; with --structure, FIELD=X applies to one field
    #[arg(long, value_name = "X", value_parser = Bound::parse, hide_short_help = true)]
    pub(in crate::cli) rel_tol: Vec<Bound>,
    /// Do not apply --abs-tol or --rel-tol when both numbers are integers
    #[arg(long, hide_short_help = true)]
    exact_integers: bool,
    /// Read 1,5 and 1.234,5 as numbers, for --abs-tol, --rel-tol and the duration mask
    #[arg(long, hide_short_help = true)]
    decimal_comma: bool,
    /// With --by word, ignore where lines are wrapped and how much space is between words
    #[arg(long, hide_short_help = true)]
    pub(in crate::cli) ignore_wrapping: bool,
    /// Ignore terminal escape sequences
    #[arg(long, hide_short_help = true)]
    pub(in crate::cli) ignore_ansi: bool,
    /// How to read files without a byte-order mark: an encoding such as latin1, or two as OLD,NEW; bytes turns all decoding off [default: auto]
    #[arg(long, value_name = "LABEL", value_parser = Decoding::parse, hide_short_help = true)]
    pub(in crate::cli) encoding: Option<Decoding>,
    /// Ignore differences of encoding and byte-order mark
    #[arg(long, hide_short_help = true)]
    pub(in crate::cli) ignore_encoding: bool,
    /// Ignore Unicode normalization, so that composed and decomposed accents are equal
    #[arg(long, hide_short_help = true)]
    pub(in crate::cli) ignore_normalization: bool,
}

impl Ignore {
    /// Makes a tolerance with these bounds, for numbers that are read and compared as the options say.
    pub(in crate::cli) fn tolerance(&self, absolute: f64, relative: f64) -> Tolerance {
        Tolerance {
            absolute,
            relative,
            exact_integers: self.exact_integers,
            decimal_mark: self.decimal_mark(),
        }
    }

    pub(in crate::cli) fn decimal_mark(&self) -> DecimalMark {
        if self.decimal_comma {
            DecimalMark::Comma
        } else {
            DecimalMark::Point
        }
    }
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub(in crate::cli) enum Preset {
    #[value(alias = "timestamps")]
    Timestamp,
    #[value(alias = "uuids")]
    Uuid,
    #[value(aliases = ["addresses", "hex", "hex-address", "hex-addresses"])]
    Address,
    #[value(alias = "durations")]
    Duration,
}
