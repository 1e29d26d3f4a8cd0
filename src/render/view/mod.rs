//! Output that people read.

mod escape;
pub(crate) mod model;
mod outline;

pub(crate) use escape::{Glyph, glyphs, printable};
