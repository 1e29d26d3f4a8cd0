//! Picks the parts of a file's name that may tell what kind of file it is.

use bstr::ByteSlice;

/// These endings are put after a file's own, to name a copy or a template of it.
const ADDED_ENDINGS: [&str; 11] = [
    "orig", "bak", "old", "new", "in", "dist", "example", "sample", "expected", "actual", "tmp",
];

/// In the languages with these endings, indentation means nothing to a program.
const FREE_FORM_ENDINGS: &str = "c cc cjs cpp cs css cxx dart ex exs go h hh hpp java js json jsx kt \
    kts less lua m mjs mm php pl pm proto rb rs scss sql swift ts tsx zig";

/// Returns whether the file at `path` is known to end its blocks with brackets or words.
pub(super) fn is_free_form(path: &[u8]) -> bool {
    let is_listed = |name| FREE_FORM_ENDINGS.split(' ').any(|it| it.as_bytes() == name);
    file_names(path).any(is_listed)
}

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
