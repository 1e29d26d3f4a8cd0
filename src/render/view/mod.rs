//! Output that people read in a terminal.
//!
//! `write.rs` hands the blocks of the display model to a layout (`unified.rs`, `columns.rs`). A layout
//! cuts huge lines into pieces (`fold.rs`), has each piece painted (`paint.rs`) on a canvas, which
//! wraps it into rows (`canvas.rs`), and puts the rows on the page beside their gutters (`page.rs`).

mod canvas;
mod columns;
#[cfg(feature = "cli")]
mod data;
mod fold;
#[cfg(feature = "cli")]
mod in_place;
mod page;
mod paint;
mod passages;
mod settings;
mod style;
mod tabs;
#[cfg(test)]
mod tests;
mod theme;
mod unified;
mod write;

pub use settings::View;
#[cfg(feature = "cli")]
pub(crate) use theme::Part;
pub use theme::Theme;
#[cfg(feature = "cli")]
pub(crate) use {
    passages::PassageScript,
    write::{PassageForm, line_ending_note},
};
