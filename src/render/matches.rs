//! Marks the matches of a search in their lines, for people.
//!
//! A match is underlined, or stands in «» without colour. Inside it, the pattern's text is shown as
//! removed and the file's as added.

use super::colour::Colour;
use super::escape::printable_lines;
use super::style::{Attributes, Style};
use crate::search::{Lines, Match};
use crate::token::lines::unterminated;

/// Says how a piece of a line stands to a match.
#[derive(Clone, Copy, PartialEq)]
enum Standing {
    Outside,
    Matched,
    /// Only the pattern has the piece.
    Removed,
    /// Only the file has the piece.
    Added,
}

pub(crate) struct Marker<'a> {
    pub(crate) pattern: &'a [u8],
    pub(crate) has_colour: bool,
}

impl Marker<'_> {
    /// Returns `lines` with their `matches` marked. The result has as many lines as they do.
    pub(crate) fn mark(&self, lines: Lines, matches: &[Match]) -> String {
        let mut shown = String::new();
        let mut done = 0;
        for found in matches {
            let start = (found.bytes.start - lines.offset) as usize;
            let end = (found.bytes.end - lines.offset) as usize;
            self.push(&lines.text[done..start], Standing::Outside, &mut shown);
            done = start + self.push_match(&lines.text[start..end], found, &mut shown);
        }
        self.push(&lines.text[done..], Standing::Outside, &mut shown);
        shown
    }

    /// Adds one match, and returns how much of `text` it took. A final newline is left, to stand
    /// after the bracket.
    fn push_match(&self, text: &[u8], found: &Match, shown: &mut String) -> usize {
        let [open, close] = if self.has_colour {
            ["", ""]
        } else {
            ["«", "»"]
        };
        shown.push_str(open);
        let mut done = 0;
        for edit in &found.edits {
            self.push(&text[done..edit.new.bytes.start], Standing::Matched, shown);
            self.push(
                &self.pattern[edit.old.bytes.clone()],
                Standing::Removed,
                shown,
            );
            self.push(&text[edit.new.bytes.clone()], Standing::Added, shown);
            done = edit.new.bytes.end;
        }
        let rest = &text[done..];
        let rest = unterminated(rest);
        self.push(rest, Standing::Matched, shown);
        shown.push_str(close);
        done + rest.len()
    }

    fn push(&self, text: &[u8], standing: Standing, shown: &mut String) {
        // A newline that only the pattern has must not start a line.
        let newline = if standing == Standing::Removed {
            "↵"
        } else {
            "\n"
        };
        for (index, part) in text.split(|&byte| byte == b'\n').enumerate() {
            if index > 0 {
                shown.push_str(newline);
            }
            if !part.is_empty() {
                shown.push_str(&self.styled(printable_lines(part), standing));
            }
        }
    }

    fn styled(&self, text: String, standing: Standing) -> String {
        let underlined = Style::PLAIN.attributes(Attributes::BOLD.and(Attributes::UNDERLINED));
        let struck_out = Style::PLAIN.attributes(Attributes::STRUCK_OUT);
        let (style, [open, close]) = match standing {
            Standing::Outside => return text,
            Standing::Matched => (underlined, ["", ""]),
            Standing::Removed => (struck_out.foreground(Colour::RED), ["[-", "-]"]),
            Standing::Added => (underlined.foreground(Colour::GREEN), ["{+", "+}"]),
        };
        if self.has_colour {
            style.paint(&text)
        } else {
            format!("{open}{text}{close}")
        }
    }
}
