//! Colours the hunks of one file, within a budget.
//!
//! The budget counts the lines that are read, whether or not the lexer knew them already. So the
//! colours are the same on every machine, and with any number of threads.

use bstr::ByteSlice;

use super::assets::{Language, SyntaxTheme};
use super::colouring::{ColouredLines, Colouring};
use super::delimiters::Delimiters;
use super::lexer::{LONGEST_LINE, Lexer, StateId};
use super::skeleton::Skeleton;
use super::start;
use crate::model::{Side, Sides};
use crate::render::display::{Hunk, ShownFile};
use crate::report::{Excerpt, Opening, Surroundings};
use crate::token::lines;

/// The shown lines of one file may cost this much [`work`], which is some 5,000 lines of code.
pub(super) const BUDGET: usize = 250_000;
/// The lines above the hunks, which the lexer reads only to learn the state, may cost this much.
const LEAD_IN_BUDGET: usize = BUDGET / 3;
/// In a language without [`Delimiters`], the lexer reads at most this many bytes above one hunk.
const LONGEST_LEAD_IN: usize = 8 << 10;
/// A [`Skeleton`] is made of at most this many bytes above one hunk.
const LONGEST_SCAN: usize = 1 << 20;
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
pub(crate) struct Highlighter<'a>(Option<FileHighlighter<'a>>);

struct FileHighlighter<'a> {
    language: Language,
    delimiters: Option<Delimiters>,
    lexer: Lexer,
    budget: usize,
    lead_in_budget: usize,
    /// Reading has reached this byte of the new file. Between the hunks both versions have the same
    /// lines, so the new one serves for both.
    reached: usize,
    /// In a language that has delimiters, these describe each side at that byte.
    skeletons: Sides<Skeleton<'a>>,
    /// In any other language, these do.
    states: Sides<StateId>,
}

impl<'a> Highlighter<'a> {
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
    pub(crate) fn colour<'h: 'a>(&mut self, hunk: &Hunk<'h>) -> Colouring {
        match &mut self.0 {
            Some(reader) if reader.budget > 0 => reader.colour(hunk),
            _ => Colouring::default(),
        }
    }
}

impl Drop for Highlighter<'_> {
    fn drop(&mut self) {
        if let Some(reader) = self.0.take() {
            reader.lexer.put_back();
        }
    }
}

fn language_of(names: Sides<&[u8]>, first: &Excerpt) -> Option<Language> {
    let by_first_line = |side: Side| match (side, first.surroundings()) {
        (Side::New, Some(surroundings)) => Language::of_text(surroundings.file),
        _ if first.first_line[side] == 1 => Language::of_text(first.texts[side]),
        _ => None,
    };
    Language::of_path(names.new)
        .or_else(|| Language::of_path(names.old))
        .or_else(|| by_first_line(Side::New))
        .or_else(|| by_first_line(Side::Old))
}

impl<'a> FileHighlighter<'a> {
    fn new(language: Language, theme: SyntaxTheme) -> Self {
        let mut lexer = Lexer::take(theme);
        Self {
            language,
            delimiters: Delimiters::of(language),
            states: Sides::both(lexer.start(language)),
            lexer,
            budget: BUDGET,
            lead_in_budget: LEAD_IN_BUDGET,
            reached: 0,
            skeletons: Sides::default(),
        }
    }

    fn colour<'h: 'a>(&mut self, Hunk { excerpt, shown, .. }: &Hunk<'h>) -> Colouring {
        let texts = Sides::from_fn(|side| &excerpt.texts[side][shown[side].bytes.clone()]);
        let first_places =
            Sides::from_fn(|side| excerpt.first_line[side] + shown[side].tokens.start);
        let surroundings = (excerpt.surroundings()).map(|it| it.at(shown.new.bytes.start));
        let mut states = match surroundings {
            Some(surroundings) => self.lead_in(surroundings, texts),
            None if first_places.new == 1 => Sides::both(self.lexer.start(self.language)),
            None => texts.map(|text| self.guess_at(text)),
        };
        let colouring = Colouring(Sides::from_fn(|side| {
            // The old side may take only half, so that some is left for the new.
            let allowance = Sides::new(self.budget / 2, self.budget)[side];
            ColouredLines {
                first_place: first_places[side],
                ..self.colour_lines(texts[side], &mut states[side], allowance)
            }
        }));
        // All sides of a conflict start from the state above it.
        if let Some(Surroundings { start, .. }) = surroundings
            && !matches!(excerpt.opening, Opening::Marker(_))
        {
            self.reached = self.reached.max(start + texts.new.len());
            self.states = states;
            self.scan(texts);
            // The old side of a merge is no file, so nothing follows from it.
            if excerpt.parents() > 0 {
                self.states.old = states.new;
                self.skeletons.old = self.skeletons.new.clone();
            }
        }
        colouring
    }

    /// Colours the lines of `text` from `state` on, until their work reaches `allowance`.
    fn colour_lines(
        &mut self,
        text: &[u8],
        state: &mut StateId,
        allowance: usize,
    ) -> ColouredLines {
        let mut coloured = ColouredLines::default();
        let mut spent = 0;
        for line in text.lines() {
            if spent >= allowance {
                break;
            }
            spent += work(line);
            let start = coloured.runs.len();
            coloured
                .runs
                .extend_from_slice(self.lexer.read(state, line));
            coloured.lines.push(start..coloured.runs.len());
        }
        self.budget = self.budget.saturating_sub(spent);
        coloured
    }

    /// Reads on to the start of a hunk that has these `texts`, and returns the states there.
    fn lead_in(
        &mut self,
        Surroundings { file, start }: Surroundings<'a>,
        texts: Sides<&[u8]>,
    ) -> Sides<StateId> {
        let mut above = file.get(self.reached..start).unwrap_or_default();
        self.reached = self.reached.max(start);
        if self.delimiters.is_none() {
            self.lex_all(above, &file[start - above.len()..]);
            return self.states;
        }
        if let Some(too_far) = above.len().checked_sub(LONGEST_SCAN) {
            above = &above[lines::end_after(above, too_far)..];
            self.skeletons = Sides::default();
        }
        self.scan(Sides::both(above));
        Sides::from_fn(|side| self.lex_skeleton(side, texts[side]))
    }

    /// Moves each skeleton past its text.
    fn scan(&mut self, texts: Sides<&'a [u8]>) {
        let Some(delimiters) = &self.delimiters else {
            return;
        };
        let Sides { old, new } = &mut self.skeletons;
        let are_alike = old == new && texts.old == texts.new;
        new.read(texts.new, delimiters);
        if are_alike {
            old.clone_from(new);
        } else {
            old.read(texts.old, delimiters);
        }
    }

    /// Returns the state after the skeleton of one `side`, where the lines of `hunk` follow.
    fn lex_skeleton(&mut self, side: Side, hunk: &[u8]) -> StateId {
        let mut state = self.lexer.start(self.language);
        if let Some(delimiters) = &self.delimiters {
            for line in self.skeletons[side].lines_above(hunk, delimiters) {
                let line = line.strip_suffix(b"\r").unwrap_or(line);
                // Both sides have much the same lines, which the lexer works out once.
                if side == Side::New {
                    self.budget = self.budget.saturating_sub(work(line));
                }
                self.lexer.read(&mut state, line);
            }
        }
        state
    }

    /// Moves the states past the lines `above` a hunk, which start the `rest` of the file. If those
    /// are too many, it starts anew from a guess.
    fn lex_all(&mut self, above: &[u8], rest: &[u8]) {
        let nearest = above
            .len()
            .saturating_sub(LONGEST_LEAD_IN.min(self.lead_in_budget));
        let mut first = 0;
        if nearest > 0 {
            first = start::top_level(&above[nearest..]).map_or(above.len(), |at| nearest + at);
            self.states = Sides::both(self.guess_at(&rest[first..]));
        }
        for line in above[first..].lines() {
            self.lead_in_budget = self.lead_in_budget.saturating_sub(work(line));
            for state in self.states.as_mut() {
                self.lexer.read(state, line);
            }
        }
    }

    /// Guesses the state at the start of `text`, which is somewhere in the file.
    fn guess_at(&mut self, text: &[u8]) -> StateId {
        let mut state = self.lexer.start(self.language);
        let opening = start::opening(self.language, text);
        self.lexer.read(&mut state, opening.as_bytes());
        state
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
