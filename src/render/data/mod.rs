//! The formats of a comparison as data, beside those that `json/`, `html/` and `view/` hold.

#[cfg(feature = "cli")]
pub(crate) mod json_patch;
pub(crate) mod list;
#[cfg(feature = "cli")]
pub(super) mod sheet;
