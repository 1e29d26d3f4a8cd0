//! Writes a [`Diff`](crate::Diff) in one of several formats to any [`io::Write`](std::io::Write).

pub(crate) mod colour;
#[cfg(feature = "structure")]
pub(crate) mod data;
pub(crate) mod display;
pub(crate) mod escape;
#[cfg(feature = "cli")]
pub(crate) mod git;
#[cfg(feature = "cli")]
pub(crate) mod github;
pub(crate) mod gnu;
pub(crate) mod header;
#[cfg(feature = "cli")]
pub(crate) mod html;
pub(crate) mod json;
#[cfg(feature = "cli")]
pub(crate) mod junit;
mod line_above;
pub(crate) mod link;
#[cfg(feature = "cli")]
pub(crate) mod markdown;
#[cfg(feature = "cli")]
pub(crate) mod matches;
#[cfg(feature = "cli")]
pub(crate) mod relay;
#[cfg(feature = "cli")]
mod report_header;
#[cfg(feature = "cli")]
pub(crate) mod sentence;
#[cfg(feature = "cli")]
pub(crate) mod stat;
#[cfg(feature = "cli")]
pub(crate) mod status;
pub(crate) mod style;
pub(crate) mod syntax;
pub(crate) mod view;

use std::fmt;

use crate::diff::{Diff, TextDiff};
use crate::model::By;

pub use gnu::Unified;
pub use json::Json;
pub use view::{Theme, View};

/// A diff by line is a unified patch between `old` and `new`. Any other is shown as passages with
/// `[-old-]{+new+}`. Bytes that are not UTF-8 become U+FFFD; [`Unified::write`] keeps them.
///
/// ```
/// assert_eq!(bitdiff::diff("x\n", "y\n")?.to_string(), "--- old\n+++ new\n@@ -1 +1 @@\n-x\n+y\n");
/// # Ok::<(), bitdiff::Error>(())
/// ```
impl fmt::Display for Diff<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut bytes = Vec::new();
        let written = if self.by == By::Line {
            Unified::new("old", "new").write(self, &mut bytes)
        } else {
            View::new().write_plain_passages(&mut bytes, self, "old", "new")
        };
        written.map_err(|_| fmt::Error)?;
        f.write_str(&String::from_utf8_lossy(&bytes))
    }
}

impl fmt::Display for TextDiff<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (**self).fmt(f)
    }
}
