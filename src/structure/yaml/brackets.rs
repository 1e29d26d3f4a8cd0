//! Lets a closing bracket stand under the key of its list, where JSON's habits put it.
//!
//! ```text
//! args: [
//!   "x"
//! ]
//! ```
//!
//! YAML wants the `]` one column further right, and so does the parser. Most programs do not, so such files
//! are common. The parser is therefore given a text with one more space before each such bracket. A line
//! of a string may start with a bracket too, and must stay as it is. A trial, in which all of them are moved,
//! tells the two apart.

use saphyr_parser::{Event, Parser};

/// A text in which some characters have got a space before them.
pub(super) struct Padded {
    pub(super) text: String,
    /// These characters of the text are the added spaces.
    pub(super) spaces: Vec<usize>,
}

impl Padded {
    /// Moves each closing bracket that starts a line to the right.
    pub(super) fn new(source: &str) -> Self {
        let candidates = closers_that_start_lines(source);
        let trial = Self::before(&candidates, source);
        let mut waiting = trial.spaces.iter().zip(candidates).peekable();
        let mut closers = Vec::new();
        for (event, span) in Parser::new_from_str(&trial.text).map_while(Result::ok) {
            let is_scalar = matches!(event, Event::Scalar(..));
            while let Some((&space, closer)) =
                waiting.next_if(|&(&space, _)| space < span.end.index())
            {
                let is_in_string = is_scalar && space >= span.start.index();
                if !is_in_string {
                    closers.push(closer);
                }
            }
        }
        Self::before(&closers, source)
    }

    /// Puts a space before each of the `characters` of `source`, whose indexes must rise.
    fn before(characters: &[usize], source: &str) -> Self {
        let mut text = String::with_capacity(source.len() + characters.len());
        let mut spaces = Vec::with_capacity(characters.len());
        for (index, character) in source.chars().enumerate() {
            if characters.get(spaces.len()) == Some(&index) {
                spaces.push(index + spaces.len());
                text.push(' ');
            }
            text.push(character);
        }
        Self { text, spaces }
    }
}

fn closers_that_start_lines(source: &str) -> Vec<usize> {
    let mut closers = Vec::new();
    let mut is_in_indentation = false;
    for (index, character) in source.chars().enumerate() {
        if is_in_indentation && matches!(character, ']' | '}') {
            closers.push(index);
        }
        is_in_indentation =
            matches!(character, '\n' | '\r') || (is_in_indentation && character == ' ');
    }
    closers
}
