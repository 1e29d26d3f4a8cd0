//! Writes GNU diff's formats, byte for byte.

#[cfg(feature = "cli")]
mod classic;
#[cfg(feature = "cli")]
mod columns;
#[cfg(feature = "cli")]
mod header;
#[cfg(feature = "cli")]
mod merged;
mod palette;
mod parts;
mod printer;
mod unified;

#[cfg(feature = "structure")]
pub(crate) use palette::{Palette, Role};
pub use unified::Unified;
pub(super) use unified::range_line;
#[cfg(feature = "cli")]
pub(crate) use {
    columns::Columns,
    header::{TimeForm, header},
    merged::{GroupFormats, LineFormats, Templates},
    printer::{Printer, Style},
};
