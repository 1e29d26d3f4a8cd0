//! Reads a patch that is to be applied. A pager shows what it can, but here any doubt is an error.

use super::error::Error;
use super::file::Patch;
use super::read::{Item, Parser};
use crate::model::By;
use crate::token::{self, lines};

/// Reads a unified patch, as GNU diff, git, Mercurial or bitdiff print it, into one [`Patch`] for
/// each file.
///
/// Other text around the patches, such as a commit's message, is skipped. An empty input, which is
/// the diff of equal texts, gives no patches.
pub fn parse(input: &(impl AsRef<[u8]> + ?Sized)) -> Result<Vec<Patch>, Error> {
    let input = input.as_ref();
    let mut parser = Parser::default();
    parser.feed(input);
    parser.finish_whole();

    let mut patches = Vec::new();
    let mut offset = 0;
    let mut follows_hunk = false;
    let malformed_at = |offset: usize| Error::Malformed {
        line: lines::count_newlines(&input[..offset]) + 1,
    };
    for item in parser.take_items() {
        let length = item.input_len();
        match item {
            Item::Text(text) => {
                if let Some(stray) = stray_line(&text, follows_hunk) {
                    return Err(malformed_at(offset + stray));
                }
                follows_hunk = false;
            }
            Item::File(file) => {
                if file.hunks().iter().any(|hunk| hunk.ignores_newline) {
                    return Err(malformed_at(offset));
                }
                follows_hunk = !file.hunks().is_empty();
                patches.push(Patch::new(*file));
            }
            Item::CommitEnd => {}
        }
        offset += length;
    }
    if follows_hunk && is_cut_off(input) {
        return Err(malformed_at(input.len()));
    }
    if patches.is_empty() && !input.is_empty() {
        return Err(Error::NoPatch);
    }
    Ok(patches)
}

/// Where `text`, which the reader took for no part of a patch, has a line that looks like one.
fn stray_line(text: &[u8], follows_hunk: bool) -> Option<usize> {
    let goes_on_like_a_hunk = match text {
        // The first starts the signature of a mail, and the second the header of another file.
        [b'-', b'-', b' ', ..] | [b'-', b'-', b'-', b' ', ..] => false,
        [b'-' | b'+' | b' ' | b'\\', ..] => true,
        _ => false,
    };
    if follows_hunk && goes_on_like_a_hunk {
        return Some(0);
    }
    let mut start = 0;
    for line in token::split(text, By::Line) {
        if line.starts_with(b"@@ ") {
            return Some(start);
        }
        start += line.len();
    }
    None
}

/// Whether the input ends within a line of content, of which the rest may be missing.
fn is_cut_off(input: &[u8]) -> bool {
    let unfinished = &input[lines::start_of(input, input.len())..];
    !matches!(unfinished, [] | [b'\\', ..])
}
