//! [`Options`], and the stages of a comparison in order. Start reading at `stages.rs`.

mod excused;
mod ignoring;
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
#[cfg(feature = "cli")]
pub(crate) mod renames;
mod short;
mod slide;
mod stages;
mod symbols;
#[cfg(all(test, feature = "cli"))]
mod tests;
mod text_script;
pub(crate) mod tolerant;
mod unbanded;

pub use options::Options;
pub use unbanded::unbanded_distance;
