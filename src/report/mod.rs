//! All that is known of one pair, as values that any format can print.

mod excerpt;
#[cfg(feature = "cli")]
mod file;

pub(crate) use excerpt::{Excerpt, MarkerRow, Opening, Scope, Surroundings};
#[cfg(feature = "cli")]
pub(crate) use file::{
    Body, ByteChanges, File, FileReport, Mismatch, Note, Pairing, ReportCopy, Text, TreePlace,
    Unpatchable, Verdict, title,
};
