//! The hint that binary files can be shown in hex.

use crate::cli::config::{Comparison, Data};
use crate::cli::judge::needs::{Detail, Needs};
use crate::cli::source::Job;
use crate::model::By;
use crate::report::Pairing;

/// Names the options that show how the binary files of `job` differ.
pub(crate) fn about_hex(job: &Job, comparison: &Comparison, needs: Needs) -> Option<String> {
    let refuses_bytes = comparison.data.as_deref().is_some_and(Data::ignores_order);
    let has_both_sides = job.locations.all(|location| location.exists());
    if comparison.options.by == By::Byte || refuses_bytes || !has_both_sides {
        return None;
    }
    // A plain run over many files is most likely a script's, whose log needs no line for each.
    let is_typed = needs.detail == Detail::Lines && job.pairing == Pairing::Named;
    let options = match needs.shows_hex {
        true => "--by byte",
        false if is_typed => "--by byte --view always",
        false => return None,
    };
    Some(format!("{options} shows the bytes that differ"))
}
