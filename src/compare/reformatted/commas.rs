//! Tells whether the comma that ends a list means nothing.
//!
//! Formatters add such a comma when they give each item a line, and take it away when they join the
//! lines again. But a comma after a lone item may make a tuple, as in `(kale,)` and `beds[row,]`.

use super::strings::is_letter;
use super::tokens::{Spacing, Token};
use crate::compare::indented::HUGE_LINE;
use crate::token::lines;

/// The list is read from the first line that starts within this many bytes above the comma.
const REACH: usize = HUGE_LINE;

/// Returns whether the byte at `at` is a comma that ends a list, and could be left out.
pub(super) fn is_needless(text: &[u8], at: usize) -> bool {
    let comma = Token::from(text, at);
    if comma.bytes() != b"," || !matches!(comma.next().bytes(), b")" | b"]" | b"}") {
        return false;
    }
    let start = at.checked_sub(REACH);
    let mut token = Token::from(text, start.map_or(0, |it| lines::end_after(text, it)));
    // Each open bracket has an entry, which is true once it is known to hold a list.
    let mut outer = Vec::new();
    let mut is_list = false;
    while token.start < at {
        let follows_operand = token.spacing == Spacing::None
            && (text[..token.start].last()).is_some_and(|&it| is_letter(it) || b")]".contains(&it));
        let mut end = token.end;
        match token.bytes() {
            _ if token.starts_comment() => end = lines::end_after(text, token.start),
            b"," => is_list = true,
            b"(" => outer.push(std::mem::replace(&mut is_list, follows_operand)),
            b"[" => outer.push(std::mem::replace(&mut is_list, !follows_operand)),
            b"{" => outer.push(std::mem::replace(&mut is_list, true)),
            b")" | b"]" | b"}" => is_list = outer.pop().unwrap_or(false),
            _ => {}
        }
        token = Token::from(text, end);
    }
    is_list && token.start == at
}
