//! The failures that a caller of the library can meet.

use std::fmt;

use super::choices::Simd;

/// The most tokens of one side. Positions and distances are kept in 32 bits.
pub(crate) const MAX_TOKENS: usize = 1_000_000_000;

/// Why a comparison could not be made.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// A side holds more than 10^9 tokens, or 4 GiB of text, that have to be indexed.
    TooLarge,
    /// This processor lacks the instruction set that was asked for.
    UnsupportedSimd(Simd),
    /// A regular expression is not valid, for this reason.
    InvalidRegex(String),
    /// The changes were asked for as `&str`, but the tokens cut through a character. Only
    /// [`By::Byte`](super::By::Byte) and a mask that matches single bytes can do that.
    SplitCharacter,
    /// Wildcards or the ignoring of added lines were asked for, but the tokens are not lines.
    NeedsLines,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooLarge => f.write_str(
                "too large to compare: the limit is 10^9 tokens or 4 GiB of differing text",
            ),
            Self::UnsupportedSimd(simd) => write!(f, "this processor does not support {simd}"),
            Self::InvalidRegex(cause) => f.write_str(cause),
            Self::SplitCharacter => f.write_str("the tokens cut through a character"),
            Self::NeedsLines => {
                f.write_str("wildcards and ignored additions need a comparison by line")
            }
        }
    }
}

impl std::error::Error for Error {}
