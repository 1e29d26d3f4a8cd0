//! The masks, and the grammar that each ready one stands for.

use crate::cli::args;
use crate::token::grammar::Mask;
use crate::token::ignore::Masks;

pub(super) fn masks(args: &args::Args) -> Masks {
    let grammar = |preset: &args::Preset| match preset {
        args::Preset::Timestamp => Mask::Timestamp,
        args::Preset::Uuid => Mask::Uuid,
        args::Preset::Address => Mask::Address,
        args::Preset::Duration => Mask::Duration,
    };
    Masks {
        patterns: args.ignore.mask.clone(),
        presets: args.ignore.mask_preset.iter().map(grammar).collect(),
        decimal_mark: args.ignore.decimal_mark(),
    }
}
