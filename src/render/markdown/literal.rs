//! Keeps users' text text in Markdown.
//!
//! All of it is set as code. That is the one place where neither Markdown nor a forge looks for
//! markup, links, mentions or the numbers of issues. The text must be printable already.

/// Returns `name` as a code span for the cell of a table.
pub(super) fn cell(name: &str) -> String {
    // A bar ends the cell even within code, unless it has a backslash. Parsers disagree on a bar
    // after two backslashes, so a bar that follows one is given by its name.
    let text = name.replace("\\|", "\\<U+007C>").replace('|', "\\|");
    let ticks = "`".repeat(longest_ticks(&text) + 1);
    // A parser drops one space from each end, unless there is nothing but spaces.
    let needs_padding = text.starts_with(['`', ' ']) || text.ends_with(['`', ' ']);
    let is_blank = text.bytes().all(|byte| byte == b' ');
    match text.as_str() {
        "" => String::new(),
        _ if needs_padding && !is_blank => format!("{ticks} {text} {ticks}"),
        _ => format!("{ticks}{text}{ticks}"),
    }
}

/// Returns `name` as an element of code, for a line of HTML, in which a code span means nothing.
pub(super) fn element(name: &str) -> String {
    let mut html = String::from("<code>");
    for character in name.chars() {
        if character.is_ascii_punctuation() && !"./-_".contains(character) {
            html += &format!("&#{};", u32::from(character));
        } else {
            html.push(character);
        }
    }
    html + "</code>"
}

/// Returns `lines` in a fence that none of them can close.
pub(super) fn fenced(lines: &str) -> String {
    let fence = "`".repeat(longest_ticks(lines).max(2) + 1);
    let ending = if lines.ends_with('\n') { "" } else { "…\n" };
    format!("{fence}diff\n{lines}{ending}{fence}\n")
}

fn longest_ticks(text: &str) -> usize {
    let runs = text.as_bytes().split(|&byte| byte != b'`');
    runs.map(<[u8]>::len).max().unwrap_or(0)
}
