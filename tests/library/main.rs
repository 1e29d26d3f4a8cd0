//! Uses the library as a dependent crate does.

mod allocator;
mod assertions;
mod buffers;
mod changes;
#[cfg(feature = "structure")]
mod data;
mod hunks;
mod ignoring;
mod oracle;
mod patches;
mod random;
mod renderers;
mod scripts;
mod search;
mod short;
mod surface;
mod tidy;
mod tokens;
mod view;
mod wildcards;
#[cfg(feature = "xml")]
mod xml;
