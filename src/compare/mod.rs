//! [`Options`], and the stages of a comparison in order. Start reading at `stages.rs`.

#[cfg(feature = "cli")]
pub(crate) mod binary;
mod excused;
pub(crate) mod indented;
mod lines;
pub(crate) mod marks;
mod matching;
pub(crate) mod moves;
#[cfg(feature = "structure")]
pub(crate) mod nearest;
mod offset;
mod options;
pub(crate) mod reading;
pub(crate) mod reformatted;
#[cfg(feature = "cli")]
pub(crate) mod renames;
mod short;
mod skips;
mod slide;
mod stages;
mod symbols;
#[cfg(all(test, feature = "cli"))]
mod tests;
pub(crate) mod tolerant;

pub use options::Options;
pub use stages::unbanded_distance;
