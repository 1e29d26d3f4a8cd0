//! Picks the parts of a file's name that may tell what kind of file it is.

use bstr::ByteSlice;

/// These endings are put after a file's own, to name a copy or a template of it.
const ADDED_ENDINGS: [&str; 11] = [
    "orig", "bak", "old", "new", "in", "dist", "example", "sample", "expected", "actual", "tmp",
];

/// Returns the name and then the ending of the file at `path`. For `a.c.orig`, those of `a.c` are
/// returned too.
pub(crate) fn file_names(path: &[u8]) -> impl Iterator<Item = &[u8]> {
    // A label may have a time or a revision after the path.
    let path = path.split_str("\t").next().unwrap_or(path);
    let whole = path.rsplit(|byte| b"/\\".contains(byte)).next();
    let whole = whole.unwrap_or(path).trim_end_with(|last| last == '~');
    let mut name = whole;
    while let Some((stem, ending)) = name.rsplit_once_str(".")
        && ADDED_ENDINGS.iter().any(|added| added.as_bytes() == ending)
    {
        name = stem;
    }
    let ending = name.rsplit_once_str(".").map(|(_, ending)| ending);
    // A name of one or two letters, such as `c`, would be taken for an ending.
    let names = [whole, name].into_iter().filter(|name| name.len() > 2);
    names.chain(ending)
}
