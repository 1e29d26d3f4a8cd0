//! Formats that programs read.
