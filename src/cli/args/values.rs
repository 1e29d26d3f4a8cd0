//! The kinds of value that options take.

use anyhow::{Result, bail};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum When {
    Auto,
    Always,
    Never,
}

#[derive(Clone, Copy, clap::ValueEnum)]
pub(crate) enum Document {
    Man,
    Bash,
    Zsh,
    Fish,
    Powershell,
}

#[derive(Clone, Copy, clap::ValueEnum)]
pub(crate) enum CiSystem {
    Github,
}

/// Parses one of several names. A second name after a `|` is an alias.
pub(super) fn one_of<T: Copy + Send + Sync + 'static>(
    choices: &'static [(&str, T)],
) -> impl TypedValueParser<Value = T> {
    let possible = choices
        .iter()
        .map(|(names, _)| match names.split_once('|') {
            Some((name, alias)) => PossibleValue::new(name).alias(alias),
            None => PossibleValue::new(names),
        });
    PossibleValuesParser::new(possible).try_map(|typed| {
        choices
            .iter()
            .find(|(names, _)| names.split('|').any(|name| name == typed))
            .map(|choice| choice.1)
            .ok_or("unknown name")
    })
}

/// Parses a count as GNU diff does: blanks and a plus sign may lead, an empty word means 0, and a number that
/// is too large means the largest.
pub(super) fn count(typed: &str) -> Result<usize, &'static str> {
    let digits = typed.trim_start();
    let digits = digits
        .strip_prefix('+')
        .filter(|rest| !rest.is_empty())
        .unwrap_or(digits);
    let append = |count: usize, digit: char| {
        Some(
            count
                .saturating_mul(10)
                .saturating_add(digit.to_digit(10)? as usize),
        )
    };
    digits
        .chars()
        .try_fold(0, append)
        .ok_or("expected a whole number")
}

/// Parses a number of columns or threads. As in GNU diff, it must fit a C `int`.
pub(super) fn positive(typed: &str) -> Result<usize, &'static str> {
    Some(count(typed)?)
        .filter(|count| (1..=i32::MAX as usize).contains(count))
        .ok_or("expected a number from 1 to 2147483647")
}

pub(super) fn size(typed: &str) -> Result<usize, &'static str> {
    const EXPECTED: &str = "expected a size such as 64K, 16M or 1G";
    const PREFIXES: [&str; 5] = ["", "K", "M", "G", "T"];
    let unit = typed.trim_start_matches(|character: char| character.is_ascii_digit());
    let digits = &typed[..typed.len() - unit.len()];
    if digits.is_empty() {
        return Err(EXPECTED);
    }
    let unit = unit.to_ascii_uppercase();
    let is_unit = |prefix: &&str| matches!(unit.strip_prefix(prefix), Some("" | "B" | "IB"));
    let power = PREFIXES.iter().position(is_unit).ok_or(EXPECTED)?;
    Ok(count(digits)?.saturating_mul(1024_usize.saturating_pow(power as u32)))
}

pub(super) fn tolerance(typed: &str) -> Result<f64, &'static str> {
    typed
        .parse()
        .ok()
        .filter(|value: &f64| value.is_finite() && *value >= 0.0)
        .ok_or("expected a number that is not negative")
}

/// The distance up to which files count as the same.
#[derive(Clone, Copy)]
pub(crate) enum Threshold {
    Edits(usize),
    /// A share is kept in units of 10^-9 percent, so that rounding down is exact.
    Share(u64),
}

/// A percentage may have this many digits after its point.
const PERCENT_DIGITS: usize = 9;
/// This is a share of 100%.
const WHOLE: u128 = 100 * 10_u128.pow(PERCENT_DIGITS as u32);

impl Threshold {
    pub(super) fn parse(typed: &str) -> Result<Self, &'static str> {
        const EXPECTED: &str = "expected a whole number or a percentage";
        if !typed.contains(|character: char| character.is_ascii_digit()) {
            return Err(EXPECTED);
        }
        let Some(percent) = typed.strip_suffix('%') else {
            return count(typed).map(Self::Edits).or(Err(EXPECTED));
        };
        let (whole, fraction) = percent.split_once('.').unwrap_or((percent, ""));
        if fraction.len() > PERCENT_DIGITS {
            return Err(EXPECTED);
        }
        let units = format!("{whole}{fraction:0<PERCENT_DIGITS$}").parse();
        units.map(Self::Share).or(Err(EXPECTED))
    }

    /// Gives the threshold in edits. A share is taken of the number of `tokens`, which are counted only then.
    pub(crate) fn edits(self, tokens: impl FnOnce() -> usize) -> usize {
        match self {
            Self::Edits(edits) => edits,
            Self::Share(units) => {
                let edits = tokens() as u128 * u128::from(units) / WHOLE;
                edits.try_into().unwrap_or(usize::MAX)
            }
        }
    }
}

/// Gives the value of an option that GNU diff lets be repeated only with the same value.
pub(crate) fn only_value<'a, T: PartialEq>(option: &str, values: &'a [T]) -> Result<Option<&'a T>> {
    if values.iter().any(|value| *value != values[0]) {
        bail!("conflicting {option} options");
    }
    Ok(values.first())
}
