//! Output that people read.
