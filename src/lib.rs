#![doc = include_str!("../docs/library.md")]
#![warn(missing_docs, clippy::undocumented_unsafe_blocks)]

mod align;
mod assert;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod compare;
#[cfg(feature = "structure")]
pub mod data;
mod diff;
#[cfg(feature = "fuzzing")]
pub mod fuzzing;
mod model;
mod parallel;
#[cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]
pub mod patch;
pub mod render;
mod report;
pub mod search;
mod simd;
#[cfg(feature = "structure")]
#[cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]
mod structure;
mod token;

#[doc(hidden)]
pub use assert::assert_same_by;
pub use compare::Options;
pub use compare::marks::Marks;
#[doc(hidden)]
pub use compare::unbanded_distance;
pub use diff::{Change, Diff, Hunk, Listing, SliceDiff, Tag, TextDiff};
pub use model::{Algorithm, By, Edit, Effort, Error, Metric, Op, Simd, Span};
pub use token::Buffers;
pub use token::grammar::Mask;
pub use token::ignore::number::Tolerance;

/// Returns a shortest line diff of two texts.
///
/// ```
/// let diff = bitdiff::diff("one\ntwo\n", "one\n2\n")?;
/// assert_eq!(diff.distance(), 2);
/// assert_eq!(diff.edits()[0].old.bytes, 4..8);
/// # Ok::<(), bitdiff::Error>(())
/// ```
pub fn diff<'a>(
    old: &'a (impl AsRef<[u8]> + ?Sized),
    new: &'a (impl AsRef<[u8]> + ?Sized),
) -> Result<Diff<'a>, Error> {
    Options::new().diff(old, new)
}

/// Works as [`diff`], for two `str`s, whose changes then come as `&str`.
pub fn diff_text<'a>(old: &'a str, new: &'a str) -> Result<TextDiff<'a>, Error> {
    Options::new().diff_text(old, new)
}

/// Returns a shortest diff of two slices of anything that can be hashed.
///
/// ```
/// let diff = bitdiff::diff_slices(&[1, 2, 3], &[1, 3])?;
/// assert_eq!(diff.edits()[0].old, 1..2);
/// # Ok::<(), bitdiff::Error>(())
/// ```
pub fn diff_slices<T: std::hash::Hash + Eq>(old: &[T], new: &[T]) -> Result<SliceDiff, Error> {
    Options::new().diff_slices(old, new)
}
