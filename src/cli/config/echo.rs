//! The command line that is echoed before each pair of a directory.

use std::ffi::OsString;

use bstr::ByteSlice;

/// A shell gives these characters a meaning wherever they stand.
const SPECIAL: &str = " \t\n\r!\"$&'()*;<=>?[\\^`|";
/// GNU diff puts a word with an apostrophe in double quotes only if it has none of these characters.
const UNSAFE_IN_DOUBLE_QUOTES: &str = "\t\n\r!\"$&()*;<=>?[\\^`|#~{}";

/// Gives `diff` and the options, quoted for a shell, as they are echoed before each pair of a directory.
pub(super) fn command_line(options: &[OsString]) -> Vec<u8> {
    let quoted = options.iter().map(|word| quoted(word.as_encoded_bytes()));
    bstr::join(" ", std::iter::once("diff".into()).chain(quoted))
}

fn quoted(word: &[u8]) -> Vec<u8> {
    let is_special_as_a_whole = matches!(word, [] | [b'#' | b'~', ..] | b"{" | b"}");
    if !is_special_as_a_whole && word.find_byteset(SPECIAL).is_none() {
        word.to_vec()
    } else if word.contains(&b'\'') && word.find_byteset(UNSAFE_IN_DOUBLE_QUOTES).is_none() {
        [b"\"", word, b"\""].concat()
    } else {
        [b"'", &word.replace("'", r"'\''")[..], b"'"].concat()
    }
}
