//! Holds what the view and HTML say above a file: what became of it, its names and its counts.

use super::escape::printable;
use crate::model::{Side, Sides, common_prefix, common_suffix};

/// A header reads as in `renamed: old → new ━━ +3 -1`.
#[derive(Clone, Default)]
pub(crate) struct Header {
    /// The status is empty for a file whose content alone changed.
    pub(crate) status: String,
    /// The names are printable. A file that one side lacks, or that both call the same, has only one.
    pub(crate) names: Sides<Option<String>>,
    /// These are the numbers of lines, or of other tokens, that are removed and added.
    pub(crate) counts: Sides<usize>,
    /// The remark follows the counts, or says what differs where nothing can be counted.
    pub(crate) remark: String,
}

impl Header {
    pub(crate) fn of_names(names: Sides<&[u8]>) -> Self {
        let mut shown = names.map(|name| Some(printable(name)));
        if names.old == names.new {
            shown.old = None;
        }
        Self {
            names: shown,
            ..Self::default()
        }
    }

    /// Returns each count that is not 0 with its sign, the added lines first.
    pub(crate) fn signed_counts(&self) -> impl Iterator<Item = (Side, String)> {
        let signs = [(Side::New, '+'), (Side::Old, '-')].into_iter();
        let changed = signs.filter(|&(side, _)| self.counts[side] > 0);
        changed.map(|(side, sign)| (side, format!("{sign}{}", self.counts[side])))
    }
}

/// Returns two printable names with the folders and the file name that they share said once, as in
/// `src/{old → new}/lib.rs`.
pub(super) fn joint_name(names: Sides<&str>, arrow: &str) -> String {
    let parts = names.map(|name| name.split('/').collect::<Vec<_>>());
    // Each name keeps a part of its own.
    let spare = parts.old.len().min(parts.new.len()) - 1;
    let head = common_prefix(&parts.old, &parts.new).min(spare);
    let tail = common_suffix(&parts.old, &parts.new).min(spare - head);
    let middles = parts
        .as_ref()
        .map(|parts| parts[head..parts.len() - tail].join("/"));
    let change = format!("{}{arrow}{}", middles.old, middles.new);
    if head + tail == 0 {
        return change;
    }
    let shared = &parts.old;
    let braced = format!("{{{change}}}");
    [&shared[..head], &[&braced], &shared[shared.len() - tail..]]
        .concat()
        .join("/")
}
