//! The script of words inside one line edit, for programs. Unlike marks, it rebuilds the new text, and
//! is the shortest unless the edit is too large for the work budget of marking.

use crate::align::Settings;
use crate::compare::matching::settings;
use crate::compare::options::Options;
use crate::diff::Diff;
use crate::model::{By, Edit, Error};

/// The word edits of one line edit, under the diff's metric.
/// Bytes count from the start of each text, and tokens from the start of `edit`.
pub(crate) fn word_edits(diff: &Diff, edit: &Edit) -> Result<Vec<Edit>, Error> {
    let options = Options {
        by: By::Word,
        engine: Settings {
            metric: diff.metric,
            ..settings()
        },
        ..Options::default()
    };
    let old = &diff.old_text()[edit.old.bytes.clone()];
    let new = &diff.new_text()[edit.new.bytes.clone()];
    let mut edits = options.diff(old, new)?.edits;
    for inner in &mut edits {
        inner.old.shift(0, edit.old.bytes.start);
        inner.new.shift(0, edit.new.bytes.start);
    }
    Ok(edits)
}
