//! Colours the hunks of one file, within a budget.
//!
//! The budget counts the lines that are read, whether or not the lexer knew them already. So the
//! colours are the same on every machine, and with any number of threads.

use bstr::ByteSlice;

use super::assets::{Language, SyntaxTheme};
use super::colouring::{ColouredLines, Colouring};
use super::lexer::{LONGEST_LINE, Lexer, StateId};
use super::start;
use crate::model::{Side, Sides, Span};
use crate::render::display::{Hunk, ShownFile};
use crate::report::{Excerpt, Scope};

/// The shown lines of one file may cost this much [`work`], which is some 5,000 lines of code.
pub(super) const BUDGET: usize = 250_000;
/// The lines above the hunks, which are read only to learn the state, may cost this much.
const LEAD_IN_BUDGET: usize = BUDGET / 3;
/// At most this many bytes are read above one hunk.
const LONGEST_LEAD_IN: usize = 8 << 10;
/// A file with more changed bytes than this was generated, and gets no colours at all.
pub(super) const MOST_CHANGED_BYTES: usize = 4 * BUDGET;

/// Holds the language and the theme that the user named, if any.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct SyntaxChoice {
    pub(crate) language: Option<Language>,
    pub(crate) theme: Option<SyntaxTheme>,
}

impl SyntaxChoice {
    pub(crate) fn with_default(self, theme: SyntaxTheme) -> Syntax {
        Syntax {
            language: self.language,
            theme: self.theme.unwrap_or(theme),
        }
    }
}

/// Holds the settings for colouring, once the theme is decided.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Syntax {
    /// Without a language, each file's own is detected.
    pub(crate) language: Option<Language>,
    pub(crate) theme: SyntaxTheme,
}

/// Colours the hunks of one file. The default one colours nothing.
#[derive(Default)]
pub(crate) struct Highlighter(Option<FileHighlighter>);

struct FileHighlighter {
    language: Language,
    lexer: Lexer,
    budget: usize,
    lead_in_budget: usize,
    /// Reading has reached the end of the last hunk, or else stands at the top of the file.
    reached: Sides<LexerPosition>,
}

/// A position holds the start of a line, and the lexer's state there.
#[derive(Clone, Copy)]
struct LexerPosition {
    byte: usize,
    state: StateId,
}

impl Highlighter {
    pub(crate) fn new(syntax: Option<Syntax>, ShownFile { names, excerpts }: ShownFile) -> Self {
        Self(syntax.and_then(|syntax| {
            let edits = excerpts.iter().flat_map(|excerpt| excerpt.edits);
            let sizes = edits.map(|edit| edit.old.bytes.len() + edit.new.bytes.len());
            if sizes.sum::<usize>() > MOST_CHANGED_BYTES {
                return None;
            }
            let first = excerpts.first()?;
            let language = syntax.language.or_else(|| language_of(names, first))?;
            Some(FileHighlighter::new(language, syntax.theme))
        }))
    }

    /// Colours `hunk`. The hunks of a file must come in order.
    pub(crate) fn colour(&mut self, hunk: &Hunk) -> Colouring {
        let Hunk { excerpt, shown, .. } = hunk;
        let mut colouring = Colouring::default();
        if let Some(reader) = self.0.as_mut().filter(|reader| reader.budget > 0) {
            // The old side may take only half, so that some is left for the new.
            let half = reader.budget / 2;
            colouring.0.old = reader.colour(excerpt, Side::Old, &shown.old, half);
            colouring.0.new = reader.colour(excerpt, Side::New, &shown.new, reader.budget);
        }
        colouring
    }
}

impl Drop for Highlighter {
    fn drop(&mut self) {
        if let Some(reader) = self.0.take() {
            reader.lexer.put_back();
        }
    }
}

fn language_of(names: Sides<&[u8]>, first: &Excerpt) -> Option<Language> {
    let by_first_line = |side: Side| {
        let starts_file = first.first_line[side] == 1;
        starts_file.then(|| Language::of_text(first.texts[side]))?
    };
    Language::of_path(names.new)
        .or_else(|| Language::of_path(names.old))
        .or_else(|| by_first_line(Side::New))
        .or_else(|| by_first_line(Side::Old))
}

impl FileHighlighter {
    fn new(language: Language, theme: SyntaxTheme) -> Self {
        let mut lexer = Lexer::take(theme);
        let top = LexerPosition {
            byte: 0,
            state: lexer.start(language),
        };
        Self {
            language,
            lexer,
            budget: BUDGET,
            lead_in_budget: LEAD_IN_BUDGET,
            reached: Sides::both(top),
        }
    }

    /// Colours one side of a hunk, until its work reaches `allowance`.
    fn colour(
        &mut self,
        excerpt: &Excerpt,
        side: Side,
        shown: &Span,
        allowance: usize,
    ) -> ColouredLines {
        let text = excerpt.texts[side];
        // A whole file has the lines above the hunk to learn the state from. A patch leaves only a
        // guess.
        let mut place = match excerpt.scope {
            Scope::File => self.lead_in(text, self.reached[side], shown.bytes.start),
            Scope::Hunk if excerpt.first_line[side] > 1 => self.start_within(text, 0),
            Scope::Hunk => LexerPosition {
                byte: 0,
                state: self.lexer.start(self.language),
            },
        };
        let mut coloured = ColouredLines {
            first_number: excerpt.first_line[side] + shown.tokens.start,
            ..ColouredLines::default()
        };
        let mut spent = 0;
        for line in text[shown.bytes.clone()].lines_with_terminator() {
            if spent >= allowance {
                break;
            }
            place.byte += line.len();
            let line = without_ending(line);
            spent += work(line);
            let start = coloured.runs.len();
            let runs = self.lexer.read(&mut place.state, line);
            coloured.runs.extend_from_slice(runs);
            coloured.lines.push(start..coloured.runs.len());
        }
        self.budget = self.budget.saturating_sub(spent);
        self.reached[side] = place;
        coloured
    }

    /// Returns the state at byte `hunk`. Reading goes on from `reached` if that is near, and
    /// otherwise starts from a guess.
    fn lead_in(&mut self, text: &[u8], reached: LexerPosition, hunk: usize) -> LexerPosition {
        debug_assert!(reached.byte <= hunk);
        let nearest = hunk.saturating_sub(LONGEST_LEAD_IN.min(self.lead_in_budget));
        let mut place = if reached.byte >= nearest {
            reached
        } else {
            let top_level = start::top_level(&text[nearest..hunk]);
            self.start_within(text, top_level.map_or(hunk, |at| nearest + at))
        };
        for line in text[place.byte..hunk].lines() {
            self.lead_in_budget = self.lead_in_budget.saturating_sub(work(line));
            self.lexer.read(&mut place.state, line);
        }
        place.byte = hunk;
        place
    }

    /// Guesses the state at `byte` from the text after it.
    fn start_within(&mut self, text: &[u8], byte: usize) -> LexerPosition {
        let mut state = self.lexer.start(self.language);
        let opening = start::opening(self.language, &text[byte..]);
        self.lexer.read(&mut state, opening.as_bytes());
        LexerPosition { byte, state }
    }
}

/// Returns what lexing `line` costs, where a byte of a short line costs 1. Each token starts a
/// search of the rest of its line, so a long line costs more than its length.
fn work(line: &[u8]) -> usize {
    /// Trying a grammar's patterns on an empty line costs this much.
    const PER_LINE: usize = 12;
    /// A line of this length costs twice its bytes.
    const DOUBLING_LENGTH: usize = 200;
    match line.len() {
        length @ ..=LONGEST_LINE => PER_LINE + length + length * length / DOUBLING_LENGTH,
        _ => PER_LINE,
    }
}

fn without_ending(line: &[u8]) -> &[u8] {
    line.lines().next().unwrap_or(line)
}
