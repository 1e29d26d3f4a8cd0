//! Reads code as words, strings and signs, and knows between which of them a blank is only layout.

use std::ops::Range;

use super::strings::{end_in_line, is_letter, is_quote};
use crate::compare::indented::HUGE_LINE;
use crate::token::lines;

/// Two of these in a row may be one operator.
const OPERATOR_SIGNS: &[u8] = b"+-*/%=<>!&|^~?:#";

/// Says what stands between a token and the one before it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Spacing {
    None,
    Blanks,
    /// The first token of a text and the end of the text have this too.
    LineBreak,
}

/// A token is a word, a number, a quoted string or one sign. An empty one ends the text.
#[derive(Clone, Copy)]
pub(super) struct Token<'a> {
    text: &'a [u8],
    pub(super) start: usize,
    pub(super) end: usize,
    pub(super) spacing: Spacing,
}

impl<'a> Token<'a> {
    /// Returns the first token from byte `at` on.
    pub(super) fn from(text: &'a [u8], at: usize) -> Self {
        let start = text.len() - text[at..].trim_ascii_start().len();
        let spacing = match &text[at..start] {
            blanks if start == text.len() || blanks.contains(&b'\n') => Spacing::LineBreak,
            [] => Spacing::None,
            _ => Spacing::Blanks,
        };
        Self {
            text,
            start,
            end: end_of_token(text, start),
            spacing,
        }
    }

    pub(super) fn next(&self) -> Self {
        Self::from(self.text, self.end)
    }

    pub(super) fn range(&self) -> Range<usize> {
        self.start..self.end
    }

    pub(super) fn bytes(&self) -> &'a [u8] {
        &self.text[self.range()]
    }

    pub(super) fn starts_line(&self) -> bool {
        self.spacing == Spacing::LineBreak
    }

    /// Returns what a string holds, if it is in single or double quotes.
    pub(super) fn quoted(&self) -> Option<&'a [u8]> {
        match self.bytes() {
            [b'"', inner @ .., b'"'] | [b'\'', inner @ .., b'\''] => Some(inner),
            _ => None,
        }
    }

    /// Returns whether the rest of the line is a comment or a directive, which a line break ends.
    pub(super) fn starts_comment(&self) -> bool {
        let before = &self.text[..self.start];
        let is_first = || {
            let last_filled = before.iter().rfind(|byte| !matches!(byte, b' ' | b'\t'));
            last_filled.is_none_or(|&byte| byte == b'\n')
        };
        match self.text[self.start..] {
            [b'/', b'/', ..] | [b'#', b' ', ..] => true,
            [b'-', b'-', b' ', ..] => self.spacing != Spacing::None || is_first(),
            [b'#', b'[', ..] => false,
            [b'#', ..] => self.spacing != Spacing::None || is_first(),
            [b';' | b'%', ..] => is_first(),
            _ => false,
        }
    }

    /// Returns whether this token reads the same without the blanks between it and the token
    /// `before` it. The token `joined` is the same one where it stands without them.
    pub(super) fn may_be_parted_from(&self, before: &Self, joined: &Self) -> bool {
        let is_operator = |byte| OPERATOR_SIGNS.contains(&byte);
        let is_wordlike = |byte| is_letter(byte) || b"\"'`$@\\".contains(&byte);
        match (self.text[before.end - 1], self.text[self.start]) {
            (b'(' | b'[' | b'{' | b',' | b';', _) | (_, b')' | b']' | b'}' | b',' | b';') => true,
            (b'$' | b'@' | b'\\' | b'~', _) => false,
            // A chain of calls may be broken at its dots, and a path or a file's name may not.
            (b'.', _) | (_, b'.') => self.starts_line(),
            (b'=', b'-' | b'+' | b'!' | b'*' | b'&') | (b'>', b'<') | (b':', b'-') => true,
            (left, right) if is_operator(left) && is_operator(right) => false,
            (b'/' | b'-', _) => {
                is_infix(self.text, before.start) && is_infix(joined.text, joined.start - 1)
            }
            (_, b'/' | b'-') => {
                is_infix(self.text, self.start) && is_infix(joined.text, joined.start)
            }
            (left, right) => !(is_wordlike(left) && is_wordlike(right)),
        }
    }
}

/// Returns whether the slash or dash at `at` is spaced as an operator is: alike on both sides,
/// unless it is part of a longer one. In `rm /usr /lib` and `make -all` it belongs to a word.
fn is_infix(text: &[u8], at: usize) -> bool {
    let neighbours = [text[..at].last(), text.get(at + 1)].map(|it| *it.unwrap_or(&b' '));
    let is_longer = neighbours.iter().any(|byte| b"=>*/".contains(byte));
    is_longer || neighbours[0].is_ascii_whitespace() == neighbours[1].is_ascii_whitespace()
}

fn end_of_token(text: &[u8], start: usize) -> usize {
    let Some(&first) = text.get(start) else {
        return start;
    };
    if is_quote(text, start) {
        if let Some(end) = end_in_line(text, start) {
            return end;
        }
        // All that follows a quote without a partner may be in a string.
        if first != b'\'' {
            let rest = &text[start..text.len().min(start + HUGE_LINE)];
            return start + lines::without_end(&rest[..lines::end_after(rest, 0)]).len();
        }
    } else if !is_letter(first) && first != b'\'' {
        return start + 1;
    }
    let carries_on = |at: usize| match text[at] {
        b'\'' => !is_quote(text, at),
        b'.' => first.is_ascii_digit() && text.get(at + 1).is_some_and(u8::is_ascii_digit),
        byte => is_letter(byte),
    };
    (start + 1..text.len())
        .find(|&at| !carries_on(at))
        .unwrap_or(text.len())
}
