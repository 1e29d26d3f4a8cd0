//! Holds the formats of a comparison as data, beside those in `json/`, `html/` and `view/`.

#[cfg(feature = "cli")]
pub(crate) mod json_patch;
pub(crate) mod list;
#[cfg(feature = "cli")]
pub(super) mod shown;
