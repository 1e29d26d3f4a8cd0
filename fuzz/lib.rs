//! What the targets share.

#[path = "../tests/library/oracle.rs"]
pub mod oracle;

use bitdiff::data::Syntax;
use bitdiff::fuzzing::document_distance;

/// The first `N - 1` lines of `data` without their newlines, and the rest. Missing ones are empty.
pub fn fields<const N: usize>(data: &[u8]) -> [&[u8]; N] {
    let mut parts = data.splitn(N, |&byte| byte == b'\n');
    std::array::from_fn(|_| parts.next().unwrap_or_default())
}

/// What stands before and after the first `|`.
pub fn halves(data: &[u8]) -> [&[u8]; 2] {
    let mut parts = data.splitn(2, |&byte| byte == b'|');
    std::array::from_fn(|_| parts.next().unwrap_or_default())
}

/// Checks the reader of `syntax`. `data` is a byte of choices, and two texts with `|` between them. The verdict
/// must not depend on which text comes first, nor on the line ends, nor on what `with_comment` adds.
pub fn check_reader(syntax: Syntax, data: &[u8], with_comment: fn(&str) -> String) {
    let [choices, texts @ ..] = data else {
        return;
    };
    let [old, new] = halves(texts);
    let is_same = |old: &[u8], new: &[u8]| {
        document_distance(syntax, old, new, *choices).map(|distance| distance == 0)
    };
    assert_eq!(is_same(old, new), is_same(new, old));
    if let Ok(text) = str::from_utf8(new)
        && !text.contains(['\r', '\u{FEFF}'])
        && is_same(new, new).is_some()
    {
        let respelt = with_comment(text).replace('\n', "\r\n");
        assert_eq!(is_same(new, respelt.as_bytes()), Some(true));
    }
}
