//! Works out how to start lexing in the middle of a file.
//!
//! A grammar takes its first line for the top of a file. Were that line inside a comment or a string,
//! prose would be coloured as code, and after a closing `"""` all the code as a string. So reading
//! starts at the top level where there is a choice. And as a patch leaves no choice, the lines that
//! follow are searched for the end of something that never began. The grammar is then first given an
//! *opening*, a made-up line that begins it.

use bstr::ByteSlice;

use super::assets::Language;
use crate::token::lines;

/// This many bytes are searched for the end of a comment, a string or a block.
const LOOKAHEAD: usize = 4 << 10;

/// Returns the start of the last line of `above` that stands unindented after a blank line.
pub(super) fn top_level(above: &[u8]) -> Option<usize> {
    let mut end = above.len();
    while end > 0 {
        let start = lines::start_before(above, end);
        let follows_blank =
            above[..start].ends_with(b"\n\n") || above[..start].ends_with(b"\n\r\n");
        if follows_blank && !above[start].is_ascii_whitespace() {
            return Some(start);
        }
        end = start;
    }
    None
}

/// Returns the line that must have come before `text`, as far as `text` shows. It is empty if none
/// is needed.
pub(super) fn opening(language: Language, text: &[u8]) -> &'static str {
    let text = &text[..text.len().min(LOOKAHEAD)];
    match language.name() {
        "PHP" if !starts_in_php(text) => "",
        "PHP" if starts_in_comment(text) => "<?php /**",
        "PHP" => "<?php",
        "Python" if starts_in_docstring(text) => "\"\"\"",
        "Markdown" if starts_in_fence(text) => "```",
        "HTML" | "XML" if comes_first(text, "-->", "<!--") => "<!--",
        name if has_block_comments(name) && starts_in_comment(text) => "/*",
        "CSS" | "SCSS" | "Less" if comes_first(text, "}", "{") => "a {",
        _ => "",
    }
}

fn has_block_comments(language: &str) -> bool {
    const FAMILIES: &str = "C C# C++ CSS D Dart Go Groovy Java JavaScript Kotlin Less Objective-C \
        Objective-C++ Protocol Rust SCSS SQL Scala Solidity Swift TypeScript TypeScriptReact";
    let family = language.split(' ').next().unwrap_or(language);
    FAMILIES
        .split(' ')
        .any(|name| name.eq_ignore_ascii_case(family))
}

/// Returns whether `text` has `close` with no `open` before it.
fn comes_first(text: &[u8], close: &str, open: &str) -> bool {
    let closed = text.find(close);
    closed.is_some_and(|at| !text[..at].contains_str(open))
}

fn starts_in_php(text: &[u8]) -> bool {
    let is_markup = text.trim_ascii_start().starts_with(b"<");
    !is_markup && !comes_first(text, "<?", "?>")
}

fn starts_in_comment(text: &[u8]) -> bool {
    let mut all_have_stars = true;
    for line in text.lines().map(<[u8]>::trim_ascii) {
        if line.contains_str("/*") {
            return false;
        }
        // A pattern such as `/a*/` ends alike, but has no blank before the star.
        if line == b"*/" || line == b"**/" || line.ends_with(b" */") {
            return true;
        }
        all_have_stars &= line == b"*" || line.starts_with(b"* ") || line.starts_with(b"*\t");
    }
    all_have_stars
}

/// Returns whether `text` starts inside a Python docstring. The same quotes open and close one, so
/// what stands around the first quotes must tell.
fn starts_in_docstring(text: &[u8]) -> bool {
    const QUOTES: &str = "\"\"\"";
    let Some((before, after)) = text.split_once_str(QUOTES) else {
        return false;
    };
    let rest_of_line = after.lines().next().unwrap_or_default().trim_ascii();
    // Quotes that are followed by text open a string.
    if !matches!(rest_of_line, b"" | b")" | b"," | b"),") {
        return false;
    }
    let before = before.trim_ascii_end();
    let last_word = before.rsplit(|byte| !byte.is_ascii_alphanumeric()).next();
    let is_prefixed = matches!(
        last_word,
        Some(b"r" | b"f" | b"b" | b"rb" | b"rf" | b"return")
    );
    match before.last() {
        // Quotes after a colon, an operator or a prefix open a string. Quotes after prose close
        // one.
        Some(b':' | b'=' | b'(' | b',' | b'[') => false,
        Some(_) => !is_prefixed,
        None => after.lines().nth(1).is_none_or(is_blank),
    }
}

/// Returns whether `text` starts inside a Markdown listing. A closing fence names no language, and
/// usually has code above it and a blank line below.
fn starts_in_fence(text: &[u8]) -> bool {
    let Some((before, after)) = text.split_once_str("```") else {
        return false;
    };
    let is_below_code = before
        .lines()
        .next_back()
        .is_none_or(|line| !is_blank(line));
    is_below_code && after.lines().take(2).all(is_blank)
}

fn is_blank(line: &[u8]) -> bool {
    line.trim_ascii().is_empty()
}
