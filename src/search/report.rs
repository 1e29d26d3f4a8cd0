//! Hands the findings of one block after another to the caller: as ends, matches, lines, or lines with their matches.

use std::ops::{ControlFlow, Range};

use super::blocks::LongLines;
use super::cursor::{Cursor, Progress};
use super::query::{End, Lines, Match};
use super::scanner::{Scanner, SearchedBlock};
use super::symbols::SearchSymbol;
use crate::token::lines;

/// Matches can chain lines without end, so a group that has grown this long takes in no further line.
const LONGEST_GROUP: usize = 16 << 20;

type VisitMatch<'a, B> = dyn FnMut(Match, &[u8]) -> ControlFlow<B> + 'a;
type VisitLine<'a, B> = dyn FnMut(Lines<'_>) -> ControlFlow<B> + 'a;
type VisitGroup<'a, B> = dyn FnMut(Lines<'_>, &[Match]) -> ControlFlow<B> + 'a;

/// What the caller wants to visit.
pub(super) enum Visitor<'a, B> {
    Ends(&'a mut dyn FnMut(End) -> ControlFlow<B>),
    /// Each match is visited together with its text.
    Matches(&'a mut VisitMatch<'a, B>),
    Lines(&'a mut VisitLine<'a, B>),
    Groups(&'a mut VisitGroup<'a, B>),
}

impl<B> Visitor<'_, B> {
    pub(super) fn long_lines(&self) -> LongLines {
        match self {
            Self::Ends(_) | Self::Matches(_) => LongLines::Cut,
            Self::Lines(_) | Self::Groups(_) => LongLines::KeptWhole,
        }
    }
}

pub(super) struct Reporter<'a, 'v, S, B> {
    scanner: &'a Scanner<S>,
    visitor: Visitor<'v, B>,
    progress: Progress,
    visited: VisitedLines,
    group: MatchGroup,
}

impl<'a, 'v, S: SearchSymbol, B> Reporter<'a, 'v, S, B> {
    pub(super) fn new(scanner: &'a Scanner<S>, visitor: Visitor<'v, B>) -> Self {
        Self {
            scanner,
            visitor,
            progress: Progress::default(),
            visited: VisitedLines::default(),
            group: MatchGroup::default(),
        }
    }

    /// Hands the findings of one block to the caller. Blocks must come in the order of the input.
    pub(super) fn report(&mut self, searched: &SearchedBlock<S>) -> ControlFlow<B> {
        let mut cursor = Cursor::enter(self.scanner, searched, &mut self.progress);
        match &mut self.visitor {
            Visitor::Ends(visit) => {
                for hit in cursor.hits() {
                    visit(cursor.end(hit))?;
                }
            }
            Visitor::Matches(visit) => {
                for best in cursor.best_matches() {
                    let text = &cursor.text()[cursor.bytes(&best.tokens)];
                    visit(cursor.describe(&best), text)?;
                }
            }
            Visitor::Lines(visit) if self.scanner.cuts.matches_cross_lines => {
                for best in cursor.best_matches() {
                    self.visited.add(&mut cursor, &best.tokens, visit)?;
                }
            }
            // A match's last token tells its line, so its start need not be found.
            Visitor::Lines(visit) => {
                for hit in cursor.hits() {
                    self.visited
                        .add(&mut cursor, &(hit.end - 1..hit.end), visit)?;
                }
            }
            Visitor::Groups(visit) => {
                for best in cursor.best_matches() {
                    let found = cursor.describe(&best);
                    self.group.add(&cursor, found, visit)?;
                }
                if self.group.end() <= cursor.next_block() {
                    self.group.close(visit)?;
                }
            }
        }
        ControlFlow::Continue(())
    }
}

/// Sees to it that a line is visited once, however many matches it has.
#[derive(Default)]
struct VisitedLines {
    /// The position where the last visited line ended.
    end: u64,
}

impl VisitedLines {
    /// Visits the new lines among those that `tokens` touch.
    fn add<S: SearchSymbol, B>(
        &mut self,
        cursor: &mut Cursor<S>,
        tokens: &Range<usize>,
        visit: &mut VisitLine<'_, B>,
    ) -> ControlFlow<B> {
        let text = cursor.text();
        let bytes = cursor.bytes(tokens);
        let mut start = cursor.byte_at(self.end);
        if start < bytes.start {
            start = lines::start_of(text, bytes.start);
        }
        while start < bytes.end {
            let end = lines::end_after(text, start);
            self.end = cursor.position(end);
            visit(Lines {
                number: cursor.line_number(start),
                offset: cursor.position(start),
                text: &text[start..end],
            })?;
            start = end;
        }
        ControlFlow::Continue(())
    }
}

/// Matches that share lines, with those lines. They wait here while a later match may join them.
#[derive(Default)]
struct MatchGroup {
    number: u64,
    offset: u64,
    text: Vec<u8>,
    matches: Vec<Match>,
}

impl MatchGroup {
    fn end(&self) -> u64 {
        self.offset + self.text.len() as u64
    }

    /// Takes in a match with its lines. If they are apart from those that wait, it visits those first.
    fn add<S: SearchSymbol, B>(
        &mut self,
        cursor: &Cursor<S>,
        found: Match,
        visit: &mut VisitGroup<'_, B>,
    ) -> ControlFlow<B> {
        let text = cursor.text();
        let is_apart = found.bytes.start >= self.end();
        let grows = found.bytes.end > self.end();
        if is_apart || (grows && self.text.len() > LONGEST_GROUP) {
            self.close(visit)?;
            let start = lines::start_of(text, cursor.byte_at(found.bytes.start));
            self.number = found.line;
            self.offset = cursor.position(start);
        }
        if grows {
            let start = cursor.byte_at(self.end());
            let end = lines::end_after(text, cursor.byte_at(found.bytes.end) - 1);
            self.text.extend_from_slice(&text[start..end]);
        }
        self.matches.push(found);
        ControlFlow::Continue(())
    }

    /// Visits the matches that wait, if there are any, and starts afresh.
    fn close<B>(&mut self, visit: &mut VisitGroup<'_, B>) -> ControlFlow<B> {
        if !self.matches.is_empty() {
            let lines = Lines {
                number: self.number,
                offset: self.offset,
                text: &self.text,
            };
            visit(lines, &self.matches)?;
            self.text.clear();
            self.matches.clear();
        }
        ControlFlow::Continue(())
    }
}
