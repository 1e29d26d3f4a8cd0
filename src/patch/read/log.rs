//! Understands the log around the patches: where a commit ends, and which columns are its graph.
//!
//! ```text
//! | * commit 5d1c…          the node's row sets the width for its commit
//! | |     diff --git a/f    further in, and so a patch that the message quotes
//! | | diff --git a/f b/f
//! └─┬┘
//! margin
//! ```

use bstr::ByteSlice;

use crate::token::ansi;

/// Git, Mercurial and jj draw edges with these characters.
const EDGES: &str = " |/\\:~│├┤─╯╮╭╰┘┐┌└┬┴┼╷";
/// They draw a commit with one of these characters.
const NODES: &str = "*<>=o@x_○◆×●◉";

/// Describes the part of a graph that stands before each line of a file's patch.
#[derive(Clone, Default)]
pub(crate) struct Margin {
    pub(crate) columns: usize,
    /// These are the texts that the margin has in turn as its edges bend, with their colours.
    prefixes: Vec<Vec<u8>>,
}

impl Margin {
    /// Splits `line` into its margin and the rest. Returns `None` if the line has something else in
    /// those columns.
    pub(crate) fn split<'l>(&self, line: &'l [u8]) -> Option<(&'l [u8], &'l [u8])> {
        let mut rest = line;
        for _ in 0..self.columns {
            match first_character(rest) {
                Some((edge, after)) if EDGES.contains(edge) => rest = after,
                // Some tools leave out the blanks at the end of a line.
                Some(('\n', _)) => break,
                _ => return None,
            }
        }
        Some(line.split_at(line.len() - rest.len()))
    }

    /// Remembers a `prefix` that [`Self::split`] gave, unless it repeats the last.
    pub(super) fn note(&mut self, prefix: &[u8]) {
        let is_new = self.prefixes.last().is_none_or(|last| last != prefix);
        if self.columns > 0 && is_new && prefix.ends_with(b" ") {
            self.prefixes.push(prefix.to_vec());
        }
    }

    /// Returns what stands before row number `row` of the file, however many rows its lines are
    /// drawn in.
    pub(crate) fn prefix(&self, row: usize) -> &[u8] {
        let prefix = self.prefixes.get(row).or(self.prefixes.last());
        prefix.map_or(&[], Vec::as_slice)
    }
}

/// Follows the width of the graph from commit to commit.
#[derive(Default)]
pub(super) struct Graph {
    columns: usize,
}

impl Graph {
    /// Takes note of a line that is no part of a patch.
    pub(super) fn note(&mut self, line: &[u8]) {
        if let Some(columns) = columns_of_node_row(line) {
            self.columns = columns;
        }
    }

    /// Returns the margin that `line` has if a file's header starts on it.
    pub(super) fn margin_of(&self, line: &[u8]) -> Margin {
        let (edges, rest) = take_edges(line);
        // Git's edges are known by their shape too, in case a message was mistaken for a node's
        // row.
        let is_gits = edges.starts_with('|') && edges.ends_with("| ");
        let columns = edges.chars().count();
        let is_margin = rest.starts_with(b"diff ") && (columns == self.columns || is_gits);
        Margin {
            columns: if is_margin { columns } else { 0 },
            prefixes: Vec::new(),
        }
    }
}

/// Returns the number of columns before the text of a row that has a node, or `None` for any other
/// row.
pub(super) fn columns_of_node_row(line: &[u8]) -> Option<usize> {
    let (before, rest) = take_edges(line);
    let (node, mut rest) = first_character(rest)?;
    // A list in a commit's message is indented.
    if !NODES.contains(node) || before.starts_with(' ') || before.contains("    ") {
        return None;
    }
    let mut columns = before.chars().count() + 1;
    // A merge of many parents is drawn as `*---.`
    while let Some(('-' | '.', after)) = first_character(rest) {
        columns += 1;
        rest = after;
    }
    let (after, _) = take_edges(rest);
    after
        .ends_with(' ')
        .then(|| columns + after.chars().count())
}

/// Returns the edges and blanks that `line` starts with, and the rest from its first character on.
pub(super) fn take_edges(mut line: &[u8]) -> (String, &[u8]) {
    let mut edges = String::new();
    while let Some((edge, rest)) = first_character(line)
        && EDGES.contains(edge)
    {
        edges.push(edge);
        line = rest;
    }
    (edges, ansi::after_colours(line))
}

/// Returns the first character of `text` that is no part of a colour, and what follows it.
fn first_character(text: &[u8]) -> Option<(char, &[u8])> {
    let text = ansi::after_colours(text);
    let (character, length) = bstr::decode_utf8(text);
    Some((character?, &text[length..]))
}

/// Tools print lines that start like this between the files of one commit.
const NOTICES: [&str; 13] = [
    "Only in ",
    "Binary file",
    "File ",
    "Files ",
    "Common subdirectories: ",
    "Symbolic links ",
    "Submodule ",
    "* Unmerged path ",
    "Property changes on: ",
    // These start a header or a hunk that could not be read.
    "diff ",
    "Index: ",
    "--- ",
    "@@ ",
];
/// A commit starts like this in git's log, in a mailbox and in Mercurial's log.
const COMMIT_STARTS: [&str; 3] = ["commit ", "From ", "changeset: "];

/// Says what has come since the last file, in order to find where a commit ends.
///
/// A log can be given any format, so the start of a commit has no sure sign. But there are only a
/// few *notices* that tools print between the files of one commit, and other text ends it.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum SinceFile {
    /// No commit is open.
    #[default]
    Ended,
    /// Nothing but blank lines has come.
    Blank,
    /// A notice has come, which may go on for many lines.
    Notice,
}

impl SinceFile {
    /// Returns the state after one more `line` of text.
    pub(super) fn after(self, line: &[u8]) -> Self {
        if self == Self::Ended {
            return self;
        }
        let (_, words) = take_edges(line);
        let starts_with_any = |starts: &[&str]| starts.iter().any(|s| words.starts_with_str(s));
        if starts_with_any(&NOTICES) {
            Self::Notice
        } else if starts_with_any(&COMMIT_STARTS) || columns_of_node_row(line).is_some() {
            Self::Ended
        } else if self == Self::Notice || words.trim_ascii().is_empty() {
            self
        } else {
            Self::Ended
        }
    }
}
