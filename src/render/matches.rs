//! Marks the matches of a search in their lines, for people.
//!
//! A match is underlined, or stands in «» without colour. Inside it, the pattern's text is shown as
//! removed and the file's as added.

use owo_colors::{OwoColorize, Style};

use super::escape::printable_lines;
use crate::search::{Lines, Match};
use crate::token::lines::unterminated;

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Outside,
    Matched,
    /// Only the pattern has it.
    Removed,
    /// Only the file has it.
    Added,
}

pub(crate) struct Marker<'a> {
    pub(crate) pattern: &'a [u8],
    pub(crate) has_colour: bool,
}

impl Marker<'_> {
    /// `lines` with their `matches` marked. It has as many lines as they do.
    pub(crate) fn mark(&self, lines: Lines, matches: &[Match]) -> String {
        let mut shown = String::new();
        let mut done = 0;
        for found in matches {
            let start = (found.bytes.start - lines.offset) as usize;
            let end = (found.bytes.end - lines.offset) as usize;
            self.push(&lines.text[done..start], Role::Outside, &mut shown);
            done = start + self.push_match(&lines.text[start..end], found, &mut shown);
        }
        self.push(&lines.text[done..], Role::Outside, &mut shown);
        shown
    }

    /// Gives how much of `text` it took. A final newline is left, to stand after the bracket.
    fn push_match(&self, text: &[u8], found: &Match, shown: &mut String) -> usize {
        let [open, close] = if self.has_colour {
            ["", ""]
        } else {
            ["«", "»"]
        };
        shown.push_str(open);
        let mut done = 0;
        for edit in &found.edits {
            self.push(&text[done..edit.new.bytes.start], Role::Matched, shown);
            self.push(&self.pattern[edit.old.bytes.clone()], Role::Removed, shown);
            self.push(&text[edit.new.bytes.clone()], Role::Added, shown);
            done = edit.new.bytes.end;
        }
        let rest = &text[done..];
        let rest = unterminated(rest);
        self.push(rest, Role::Matched, shown);
        shown.push_str(close);
        done + rest.len()
    }

    fn push(&self, text: &[u8], role: Role, shown: &mut String) {
        // A newline that only the pattern has must not start a line.
        let newline = if role == Role::Removed { "↵" } else { "\n" };
        for (index, part) in text.split(|&byte| byte == b'\n').enumerate() {
            if index > 0 {
                shown.push_str(newline);
            }
            if !part.is_empty() {
                shown.push_str(&self.styled(printable_lines(part), role));
            }
        }
    }

    fn styled(&self, text: String, role: Role) -> String {
        let underlined = Style::new().bold().underline();
        let (style, [open, close]) = match role {
            Role::Outside => return text,
            Role::Matched => (underlined, ["", ""]),
            Role::Removed => (Style::new().red().strikethrough(), ["[-", "-]"]),
            Role::Added => (underlined.green(), ["{+", "+}"]),
        };
        if self.has_colour {
            text.style(style).to_string()
        } else {
            format!("{open}{text}{close}")
        }
    }
}
