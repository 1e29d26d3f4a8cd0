//! Reads TOML.
//!
//! ```text
//! text ── toml_parser ─▶ events ── tree.rs ─▶ tables ─▶ the builder
//! ```
//!
//! A table may get more members far below its header, so nothing can be built before the whole file is read.

mod errors;
mod scalars;
mod tree;

use toml_parser::Source;
use toml_parser::lexer::{Token, TokenKind};
use toml_parser::parser::{Event, EventKind, RecursionGuard, ValidateWhitespace, parse_document};

use errors::flaw;
use tree::Tree;

use super::document::{Builder, DEEPEST};
use super::fault::Flaw;

/// The parser wants its tokens in a slice, and those of a whole file take seven times its size. So it gets
/// whole statements, as soon as they have this many tokens.
const BATCH: usize = 1024;

pub(super) fn read(text: &str, builder: &mut Builder) -> Result<(), Flaw> {
    // The file's own mark is gone already, and the lexer would skip one more.
    if text.starts_with('\u{FEFF}') {
        return Err(Flaw::new(0, "the file has a second byte-order mark"));
    }
    let source = Source::new(text);
    let mut tree = Tree::new(text);
    let mut tokens = Vec::new();
    let mut open_brackets = 0_usize;
    for token in source.lex() {
        tokens.push(token);
        match token.kind() {
            TokenKind::LeftSquareBracket | TokenKind::LeftCurlyBracket => open_brackets += 1,
            TokenKind::RightSquareBracket | TokenKind::RightCurlyBracket => {
                open_brackets = open_brackets.saturating_sub(1);
            }
            TokenKind::Newline if open_brackets == 0 && tokens.len() >= BATCH => {
                tree.add_statements(&events(source, &tokens)?)?;
                tokens.clear();
            }
            _ => {}
        }
    }
    tree.add_statements(&events(source, &tokens)?)?;
    tree.build(builder)
}

/// Parses whole statements, and gives their keys, scalars and brackets, and each `=`.
fn events(source: Source, tokens: &[Token]) -> Result<Vec<Event>, Flaw> {
    let mut events = Vec::with_capacity(tokens.len());
    let mut keep = |event: Event| match event.kind() {
        EventKind::Whitespace | EventKind::Comment | EventKind::Newline => {}
        EventKind::KeySep | EventKind::ValueSep => {}
        _ => events.push(event),
    };
    let mut validated = ValidateWhitespace::new(&mut keep, source);
    let mut guarded = RecursionGuard::new(&mut validated, DEEPEST as u32);
    let mut first_error = None;
    parse_document(tokens, &mut guarded, &mut first_error);
    first_error.map_or(Ok(events), |error| Err(flaw(&error)))
}
