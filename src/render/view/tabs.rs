//! Picks the columns between tab stops, where the user has not.

use bstr::ByteSlice;

pub(super) const USUAL: usize = 8;
const NARROW: usize = 4;

/// Narrow stops if a line of the `texts` would wrap in so many `columns` with the usual ones, and if
/// tabs only indent. Where they line text up, or are mixed with spaces, their size is part of the layout.
pub(super) fn fitting_size<'t>(texts: impl Iterator<Item = &'t [u8]>, columns: usize) -> usize {
    let mut size = USUAL;
    let with_tabs = texts.filter(|text| text.contains(&b'\t'));
    for line in with_tabs.flat_map(|text| text.lines()) {
        let tabs = line.iter().take_while(|&&byte| byte == b'\t').count();
        let rest = &line[tabs..];
        // A single space is as a rule that before the star of a comment.
        if rest.starts_with(b"  ") || rest.contains(&b'\t') {
            return USUAL;
        }
        if tabs > 0 && tabs * USUAL + rest.chars().count() > columns {
            size = NARROW;
        }
    }
    size
}
