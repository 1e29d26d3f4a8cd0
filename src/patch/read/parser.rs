//! Cuts a stream into lines, and hands each to the header or the hunk that is open.
//!
//! ```text
//!          ┌────────┐ @@  ┌───────────┐
//! text ───▶│ header │────▶│ file      │◀─┐ @@, or a line that the hunk's counts allow
//!   ▲      └───┬────┘     └──┬─────┬──┘  │
//!   └──────────┴─────────────┘     └─────┘
//!      any other line closes what is open, and is then read afresh
//! ```

use std::mem;

use super::colours::ColouredBy;
use super::header::{Header, LONGEST_LINE};
use super::hunk::{OpenHunk, Ranges};
use super::item::{Content, FilePatch, Item, Source};
use super::log::{Graph, SinceFile};
use super::merge::OpenMerge;
use crate::model::Sides;
use crate::token::ansi;

#[derive(Default)]
pub(crate) struct Parser {
    /// This is the start of a line whose end has not come yet.
    unfinished_line: Vec<u8>,
    state: State,
    graph: Graph,
    since_file: SinceFile,
    items: Vec<Item>,
}

#[derive(Default)]
enum State {
    #[default]
    Text,
    Header(Box<Header>),
    File(Box<OpenFile>),
}

/// Holds a file whose header has been read, and whose hunks are coming.
struct OpenFile {
    patch: FilePatch,
    hunk: Option<OpenHunk>,
    merge: Option<OpenMerge>,
}

impl Parser {
    /// Reads the next `bytes` of the stream, which may end anywhere.
    pub(crate) fn feed(&mut self, mut bytes: &[u8]) {
        while let Some(newline) = memchr::memchr(b'\n', bytes) {
            let line_end;
            (line_end, bytes) = bytes.split_at(newline + 1);
            if self.unfinished_line.is_empty() {
                self.read_line(line_end);
            } else {
                let mut line = mem::take(&mut self.unfinished_line);
                line.extend_from_slice(line_end);
                self.read_line(&line);
            }
        }
        self.unfinished_line.extend_from_slice(bytes);
    }

    /// Ends the stream. A hunk that is cut off is kept as far as it goes.
    pub(crate) fn finish(&mut self) {
        self.finish_keeping(OpenHunk::is_sound_so_far);
    }

    /// Ends the stream. A hunk that is cut off becomes text.
    pub(crate) fn finish_whole(&mut self) {
        self.finish_keeping(OpenHunk::is_whole);
    }

    fn finish_keeping(&mut self, is_kept: fn(&OpenHunk) -> bool) {
        let line = mem::take(&mut self.unfinished_line);
        if !line.is_empty() {
            self.read_line(&line);
        }
        if let State::File(file) = &mut self.state {
            file.keep_hunk_if(is_kept);
        }
        self.close();
        self.end_commit();
    }

    /// Gives up the whole hunks of the open file as an item, for a reader who would otherwise wait.
    /// If more of its hunks come, they make another item with the same names.
    pub(crate) fn release(&mut self) {
        if let State::File(file) = &mut self.state {
            file.keep_hunk_if(OpenHunk::is_whole);
            file.keep_merge_if(OpenMerge::is_whole);
            if file.has_content() {
                let patch = file.take_content();
                self.push_file(patch);
            }
        }
    }

    /// Returns whether a hunk has begun in the file that is being read.
    pub(crate) fn is_in_hunks(&self) -> bool {
        matches!(&self.state, State::File(file) if file.hunk.is_some() || file.merge.is_some() || file.has_content())
    }

    /// Returns whether the last line was a part of a file's header or hunks.
    pub(crate) fn is_in_file(&self) -> bool {
        !matches!(self.state, State::Text)
    }

    /// Takes the items that have been completed since the last call.
    pub(crate) fn take_items(&mut self) -> Vec<Item> {
        mem::take(&mut self.items)
    }

    fn read_line(&mut self, line: &[u8]) {
        if !self.continues(line) {
            self.close();
            self.open(line);
        }
    }

    /// Offers `line` to the open header or file, and returns whether that took it.
    fn continues(&mut self, line: &[u8]) -> bool {
        match &mut self.state {
            State::Text => false,
            State::File(file) => file.accept(line),
            State::Header(header) => {
                let Some((prefix, body)) = header.margin.split(line) else {
                    return false;
                };
                let Some(words) = header_words(body) else {
                    return false;
                };
                if header.accept(line, &words) {
                    header.margin.note(prefix);
                    return true;
                }
                self.leave_header();
                matches!(self.state, State::File(_)) && self.continues(line)
            }
        }
    }

    /// Moves on from a header after which hunks can come.
    fn leave_header(&mut self) {
        self.state = match mem::take(&mut self.state) {
            State::Header(header) if header.awaits_hunk() => {
                State::File(Box::new(OpenFile::new(*header)))
            }
            other => other,
        };
    }

    /// Starts a header with `line`, or else adds it to the text.
    fn open(&mut self, line: &[u8]) {
        let mut margin = self.graph.margin_of(line);
        let (prefix, body) = margin.split(line).unwrap_or((b"", line));
        margin.note(prefix);
        let words = header_words(body);
        match words.and_then(|words| Header::open(line, &words, margin)) {
            Some(header) => self.state = State::Header(Box::new(header)),
            None => {
                self.graph.note(line);
                self.push_text(line);
            }
        }
    }

    /// Turns what is open into items. Lines that tell of no change become text.
    fn close(&mut self) {
        match mem::take(&mut self.state) {
            State::Text => {}
            State::Header(header) if header.is_binary() => {
                self.push_file(header.into_file(Content::Binary(Sides::default())));
            }
            State::Header(header) if header.stands_alone() => {
                self.push_file(header.into_file(Content::Hunks(Vec::new())));
            }
            State::Header(header) => self.push_source(&header.source),
            State::File(mut file) => {
                file.keep_hunk_if(OpenHunk::is_whole);
                file.keep_merge_if(|_| true);
                let broken = file.hunk.take();
                if file.has_content() {
                    self.push_file(file.patch);
                } else {
                    self.push_source(&file.patch.header);
                }
                if let Some(broken) = broken {
                    self.push_source(&broken.into_hunk().source);
                }
            }
        }
    }

    fn push_file(&mut self, patch: FilePatch) {
        self.items.push(Item::File(Box::new(patch)));
        self.since_file = SinceFile::Blank;
    }

    fn push_source(&mut self, source: &Source) {
        for (line, _) in source.lines() {
            self.push_text(line);
        }
    }

    fn push_text(&mut self, line: &[u8]) {
        match self.since_file.after(line) {
            SinceFile::Ended => self.end_commit(),
            since_file => self.since_file = since_file,
        }
        match self.items.last_mut() {
            Some(Item::Text(text)) => text.extend_from_slice(line),
            _ => self.items.push(Item::Text(line.to_vec())),
        }
    }

    fn end_commit(&mut self) {
        if mem::replace(&mut self.since_file, SinceFile::Ended) != SinceFile::Ended {
            self.items.push(Item::CommitEnd);
        }
    }
}

impl OpenFile {
    fn new(header: Header) -> Self {
        Self {
            patch: header.into_file(Content::Hunks(Vec::new())),
            hunk: None,
            merge: None,
        }
    }

    fn accept(&mut self, line: &[u8]) -> bool {
        let Some((prefix, body)) = self.patch.margin.split(line) else {
            return false;
        };
        let is_taken = self.continue_hunk(line, body) || self.start_hunk(line, body).is_some();
        if is_taken {
            self.patch.margin.note(prefix);
        }
        is_taken
    }

    fn continue_hunk(&mut self, line: &[u8], body: &[u8]) -> bool {
        match (&mut self.hunk, &mut self.merge) {
            (Some(hunk), _) => hunk.accept(line, body),
            (_, Some(merge)) => merge.accept(line, body),
            _ => false,
        }
    }

    fn start_hunk(&mut self, line: &[u8], body: &[u8]) -> Option<()> {
        // A hunk that is still open now is broken, and ends the file.
        self.keep_hunk_if(OpenHunk::is_whole);
        if self.hunk.is_some() {
            return None;
        }
        let mut plain = Vec::new();
        ansi::push_without_colours(body, &mut plain);
        let ranges = Ranges::parse(&plain)?;
        match ranges.parents[..] {
            _ if self.patch.is_merge => {
                self.keep_merge_if(|_| true);
                self.merge = Some(OpenMerge::new(line, body, &ranges));
            }
            [parent] => {
                let sides = Sides::new(parent, ranges.result);
                let coloured_by = ColouredBy::of_hunk(body);
                self.hunk = Some(OpenHunk::new(line, sides, ranges.heading, coloured_by));
            }
            _ => return None,
        }
        Some(())
    }

    /// Closes the open hunk, if it passes `test`.
    fn keep_hunk_if(&mut self, test: impl Fn(&OpenHunk) -> bool) {
        if let Content::Hunks(hunks) = &mut self.patch.content {
            let kept = self.hunk.take_if(|hunk| test(hunk));
            hunks.extend(kept.map(OpenHunk::into_hunk));
        }
    }

    /// Closes the open hunk of a merge, if it passes `test`. Git's counts for a merge are not always
    /// exact, so such a hunk is never taken for broken.
    fn keep_merge_if(&mut self, test: impl Fn(&OpenMerge) -> bool) {
        if let Content::Hunks(hunks) = &mut self.patch.content {
            let kept = self.merge.take_if(|merge| test(merge));
            hunks.extend(kept.map(OpenMerge::into_hunk));
        }
    }

    fn has_content(&self) -> bool {
        !self.patch.hunks().is_empty()
    }

    /// Takes the file as far as it is read. Only its names, its ids and its margin stay, for the hunks to
    /// come.
    fn take_content(&mut self) -> FilePatch {
        let rest = FilePatch {
            names: self.patch.names.clone(),
            entry: None,
            remarks: Vec::new(),
            is_merge: self.patch.is_merge,
            ids: self.patch.ids.clone(),
            new_file: None,
            margin: self.patch.margin.clone(),
            header: Source::default(),
            content: Content::Hunks(Vec::new()),
        };
        mem::replace(&mut self.patch, rest)
    }
}

/// Returns a line without its colours and its ending, or `None` if it is too long for a header.
fn header_words(body: &[u8]) -> Option<Vec<u8>> {
    let mut words = Vec::new();
    ansi::push_without_colours(body, &mut words);
    words.pop_if(|last| *last == b'\n');
    words.pop_if(|last| *last == b'\r');
    (words.len() <= LONGEST_LINE).then_some(words)
}
