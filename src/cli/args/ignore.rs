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
    /// What this regular expression matches compares equal
    #[arg(long, value_name = "REGEX", value_parser = Pattern::new)]
    pub(in crate::cli) mask: Vec<Pattern>,
    /// Ready masks, with commas between them
    #[arg(
        long,
        value_name = "NAME",
        value_delimiter = ',',
        hide_short_help = true
    )]
    pub(in crate::cli) mask_preset: Vec<Preset>,
    /// Numbers at most X apart are equal; FIELD=X for one field
    #[arg(long, value_name = "X", value_parser = Bound::parse)]
    pub(in crate::cli) abs_tol: Vec<Bound>,
    /// Numbers that are at most X times the larger one apart are equal; FIELD=X is for one field of data
    #[arg(long, value_name = "X", value_parser = Bound::parse, hide_short_help = true)]
    pub(in crate::cli) rel_tol: Vec<Bound>,
    /// Under a tolerance, two integers are equal only if they are the same
    #[arg(long, hide_short_help = true)]
    exact_integers: bool,
    /// Under a tolerance and in durations, 1,5 is a number, and a point or a thin space may group thousands
    #[arg(long, hide_short_help = true)]
    decimal_comma: bool,
    /// With --by word, let any run of blanks and line breaks equal any other
    #[arg(long, hide_short_help = true)]
    pub(in crate::cli) ignore_wrapping: bool,
    /// Ignore terminal escape sequences
    #[arg(long, hide_short_help = true)]
    pub(in crate::cli) ignore_ansi: bool,
    /// auto, bytes, or the encoding of files without a byte-order mark, or OLD,NEW [default: auto]
    #[arg(long, value_name = "LABEL", value_parser = Decoding::parse, hide_short_help = true)]
    pub(in crate::cli) encoding: Option<Decoding>,
    /// Equal text is equal, whatever its encoding or byte-order mark
    #[arg(long, hide_short_help = true)]
    pub(in crate::cli) ignore_encoding: bool,
    /// Composed and decomposed characters are equal
    #[arg(long, hide_short_help = true)]
    pub(in crate::cli) ignore_normalization: bool,
}

impl Ignore {
    /// These bounds, for numbers that are read and compared as the options say.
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

    /// An option that is given, and means something only under a tolerance.
    pub(in crate::cli) fn number_option(&self) -> Option<&'static str> {
        let exact_integers = self.exact_integers.then_some("--exact-integers");
        let is_comma_idle = self.decimal_comma && !self.mask_preset.contains(&Preset::Duration);
        exact_integers.or(is_comma_idle.then_some("--decimal-comma"))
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
