//! Keeps the words of `git diff --color-words` apart where colours are not shown.
//!
//! Only their colours tell the old words from the new, so they get the brackets that
//! `git diff --word-diff=plain` would have printed.

use bstr::ByteSlice;

use super::colours::{ColouredBy, GITS_RESET};
use super::hunk::Ranges;
use super::log;
use crate::model::Side;
use crate::token::ansi::{self, ESC, colour_len};

/// Follows the text between the files of a patch. Hunks of words end up there, since their lines
/// have no signs.
#[derive(Default)]
pub(crate) struct WordMarker {
    /// This many bytes of a graph stand in front of the open hunk. It is `None` outside a hunk.
    margin: Option<usize>,
}

/// Holds a piece of a line, and the sequence that colours it, which may be empty.
struct ColouredRun<'a> {
    colour: &'a [u8],
    words: &'a [u8],
}

impl WordMarker {
    /// Returns `text`, which must be whole lines, with brackets in place of colours in the lines of
    /// hunks.
    pub(crate) fn marked(&mut self, text: &[u8]) -> Vec<u8> {
        let mut out = Vec::with_capacity(text.len());
        for line in text.lines_with_terminator() {
            if let Some(margin) = margin_of_ranges(line) {
                self.margin = Some(margin);
                out.extend_from_slice(line);
                continue;
            }
            let runs = self.margin.map(|_| runs(line)).unwrap_or_default();
            self.margin = self.margin.filter(|&margin| !is_heading(&runs, margin));
            match self.margin {
                Some(margin) => write_marked(&runs, margin, &mut out),
                None => out.extend_from_slice(line),
            }
        }
        out
    }
}

/// Returns the length of the margin, if `line` starts a hunk that git has coloured.
fn margin_of_ranges(line: &[u8]) -> Option<usize> {
    let start = line.find("@@ -")?;
    let (mut margin, mut ranges) = (Vec::new(), Vec::new());
    ansi::push_without_colours(&line[..start], &mut margin);
    ansi::push_without_colours(&line[start..], &mut ranges);
    Ranges::parse(&ranges)?;
    let is_gits = ColouredBy::of_hunk(&line[start..]) == ColouredBy::Git;
    (is_gits && log::take_edges(&margin).1.is_empty()).then_some(margin.len())
}

fn runs(mut line: &[u8]) -> Vec<ColouredRun<'_>> {
    let mut runs = Vec::new();
    while !line.is_empty() {
        let (colour, rest) = line.split_at(colour_len(line).unwrap_or(0));
        // An escape that starts no colour is a part of the words.
        let mut escapes = memchr::memchr_iter(ESC, rest);
        let end = escapes.find(|&at| colour_len(&rest[at..]).is_some());
        let words;
        (words, line) = rest.split_at(end.unwrap_or(rest.len()));
        if !words.is_empty() {
            let colour = if colour == GITS_RESET { b"" } else { colour };
            runs.push(ColouredRun { colour, words });
        }
    }
    runs
}

/// Returns how many of `runs` start within the margin.
fn count_in_margin(runs: &[ColouredRun], margin: usize) -> usize {
    let mut start = 0;
    let in_margin = runs.iter().take_while(|run| {
        let is_within = start < margin;
        start += run.words.len();
        is_within
    });
    in_margin.count()
}

/// Returns whether the line starts a file, which git prints in bold, or a commit, which it prints
/// in yellow.
fn is_heading(runs: &[ColouredRun], margin: usize) -> bool {
    let first = runs.get(count_in_margin(runs, margin));
    first.is_some_and(|run| matches!(run.colour, b"\x1b[1m" | b"\x1b[33m"))
}

fn write_marked(runs: &[ColouredRun], margin: usize, out: &mut Vec<u8>) {
    let (margin, body) = runs.split_at(count_in_margin(runs, margin));
    out.extend(margin.iter().flat_map(|run| run.words));
    for (index, run) in body.iter().enumerate() {
        let (open, close) = match side_of(body, index) {
            Some(Side::Old) => ("[-", "-]"),
            Some(Side::New) => ("{+", "+}"),
            None => ("", ""),
        };
        // `--word-diff=plain` has brackets as well as colours.
        if run.words.starts_with_str(open) && run.words.ends_with_str(close) {
            out.extend_from_slice(run.words);
        } else {
            out.extend([open.as_bytes(), run.words, close.as_bytes()].concat());
        }
    }
}

/// Returns the side whose words run `index` holds. Red is old and green is new. Of two other
/// colours that touch, the old one comes first.
fn side_of(runs: &[ColouredRun], index: usize) -> Option<Side> {
    let colour = runs[index].colour;
    let last_code = colour.rsplit(|byte| b"[;".contains(byte)).next()?;
    let is_coloured = |run: &ColouredRun| !run.colour.is_empty();
    match last_code {
        b"" => None,
        b"31m" | b"91m" => Some(Side::Old),
        b"32m" | b"92m" => Some(Side::New),
        _ if runs[..index].last().is_some_and(is_coloured) => Some(Side::New),
        _ if runs.get(index + 1).is_some_and(is_coloured) => Some(Side::Old),
        _ => None,
    }
}
