//! Recognises the line on which a commit starts, in the text between the files of a log.

use bstr::ByteSlice;

use super::log::columns_of_node_row;
use crate::token::ansi;

/// Git abbreviates an id to at least this many digits, unless it is told otherwise.
const SHORTEST_ID: usize = 7;
/// These words stand before a commit's id in git's log, in a mailbox, in Mercurial's log, in jj's
/// `show`, and in a log with one line for each commit.
const BEFORE_ID: [&str; 5] = ["commit ", "From ", "changeset:", "Commit ID: ", ""];

/// Follows one log. All its commits start like the first, so a message that cites another commit is
/// not taken for a start.
#[derive(Default)]
pub(crate) struct CommitStarts {
    before_id: Option<&'static str>,
}

impl CommitStarts {
    /// Returns `line` without its colours and its ending, if a commit starts on it.
    pub(crate) fn find(&mut self, line: &[u8]) -> Option<String> {
        // Most lines are those of messages, which are indented.
        if line.starts_with(b" ") {
            return None;
        }
        let mut plain = Vec::new();
        ansi::push_without_colours(line.trim_ascii_end(), &mut plain);
        let plain = plain.to_str_lossy();
        let graph = columns_of_node_row(line).unwrap_or(0);
        let words = &plain[plain.char_indices().nth(graph)?.0..];
        let is_like_first = |before: &&str| self.before_id.is_none_or(|first| first == *before);
        let has_id = |before: &&str| words.strip_prefix(before).is_some_and(starts_with_id);
        let before_id = BEFORE_ID.into_iter().filter(is_like_first).find(has_id)?;
        self.before_id = Some(before_id);
        Some(plain.into())
    }
}

fn starts_with_id(words: &str) -> bool {
    let word = words.split_whitespace().next().unwrap_or_default();
    // Mercurial puts the number of the revision and a colon first.
    let id = word.rsplit(':').next().unwrap_or_default();
    id.len() >= SHORTEST_ID && id.bytes().all(|digit| digit.is_ascii_hexdigit())
}
