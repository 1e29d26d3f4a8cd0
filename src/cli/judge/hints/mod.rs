//! Names the options that would hide a difference which is only in how the files were saved or read.

mod hex;
mod keys;
mod order;
mod saving;
mod values;

pub(super) use hex::about_hex;
pub(super) use order::{about_order, about_repeated_key};
pub(super) use saving::{about_archives, about_cr_alone, about_patch, about_saving};
pub(super) use values::{about_data, about_decimal_comma, likely_encoding};
