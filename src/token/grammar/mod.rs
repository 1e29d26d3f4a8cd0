//! Recognises numbers, times, durations and identifiers in a line.
//!
//! Whatever is recognised here may change without making two texts differ, so each grammar errs to
//! one side: what may be something else is text. The digits alone seldom tell, and so each grammar
//! also looks at what stands on both sides of them:
//!
//! ```text
//! 1.10       a number        libfoo-1.10.so      a name
//! 12:34:56   a time          52:54:00:12:34:56   an address
//! 100 us     a duration      100 us-east-1       a count and a name
//! ```
//!
//! The grammars are functions from a `Cursor` to the cursor after what they read. They are tried at
//! the start of each word, and most fail at its first byte. docs/masks.md states them for users.

mod cursor;
mod date;
mod duration;
mod mask;
mod neighbours;
mod notation;
mod numbers;
#[cfg(test)]
mod tests;
mod time;
mod timestamp;

pub use mask::Mask;
pub(crate) use notation::{DecimalMark, Number, Role};
pub(crate) use numbers::Numbers;
#[cfg(feature = "cli")]
pub(crate) use numbers::decimal_commas;
