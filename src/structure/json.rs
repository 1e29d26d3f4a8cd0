//! Checks a text against RFC 8259, and lays the tape of its containers. It does not recurse.
//!
//! The parser is our own, because the comparison needs what serde_json's values drop: the place of every value,
//! repeated names, and numbers as they are written. A tree that kept them would take many times the memory of
//! the text.

use std::borrow::Cow;
use std::ops::Range;

use bstr::ByteSlice;

use super::criteria::Syntax;
use super::document::{DEEPEST, Document, Node, Notation, Value};
use super::fault::{Flaw, Remedy};
use super::place::{self, Extent};
use super::scalar;

/// Reads JSON, JSON Lines, or JSON with comments. The text must be UTF-8.
pub(super) fn read(text: &[u8], syntax: Syntax) -> Result<Document<'_>, Flaw> {
    let mut parser = Parser {
        text,
        at: 0,
        nodes: Vec::with_capacity(most_nodes(text)),
        open: Vec::new(),
        is_lenient: syntax == Syntax::Jsonc,
        blanked: Cow::Borrowed(text),
    };
    let has_list = syntax == Syntax::JsonLines;
    let extent = if has_list {
        parser.lines()?
    } else {
        parser.document()?
    };
    Ok(Document {
        notation: Notation::in_place(parser.blanked),
        nodes: parser.nodes,
        root: Value { extent, node: 0 },
        syntax,
        has_list,
    })
}

/// Gives a bound on the number of nodes. A vector that grows leaves as much memory behind as it takes,
/// whereas room to spare is never touched.
fn most_nodes(text: &[u8]) -> usize {
    let count = |bracket| memchr::memchr_iter(bracket, text).count();
    let containers = (count(b'[') + count(b'{')).min(text.len() / "[]".len());
    // One more is the array of all lines.
    containers + 1
}

struct Parser<'a> {
    /// This ends where the whole text does, or where the current line of JSON Lines does.
    text: &'a [u8],
    at: usize,
    nodes: Vec<Node>,
    /// These containers are not yet closed, and the outermost is first.
    open: Vec<Open>,
    /// Whether comments, trailing commas, `NaN` and `Infinity` are allowed.
    is_lenient: bool,
    /// This is the whole text, with blanks in place of its comments and trailing commas.
    blanked: Cow<'a, [u8]>,
}

#[derive(Clone, Copy)]
struct Open {
    node: usize,
    closer: u8,
}

impl Parser<'_> {
    fn document(&mut self) -> Result<Extent, Flaw> {
        self.skip_blanks();
        let start = self.at;
        self.value()?;
        let extent = Extent::new(start..self.at);
        match self.skip_blanks() {
            None => Ok(extent),
            Some(b'{' | b'[') => {
                Err(Flaw::new(self.at, "a second value starts here").with(Remedy::ReadAsJsonLines))
            }
            Some(_) => Err(self.expected("the end of the text")),
        }
    }

    fn lines(&mut self) -> Result<Extent, Flaw> {
        let all = self.text;
        let line_end = place::line_end(all);
        self.nodes.push(Node::default());
        let mut is_first = true;
        for end in memchr::memchr_iter(line_end, all).chain([all.len()]) {
            self.text = &all[..end];
            if self.skip_blanks().is_none() {
                continue;
            }
            match self.value() {
                // If the whole text is one value, it is JSON that is laid out over several lines.
                Err(flaw) if is_first && read(all, Syntax::Json).is_ok() => {
                    return Err(flaw.with(Remedy::ReadAsJson));
                }
                result => result?,
            }
            is_first = false;
            if self.skip_blanks().is_some() {
                return Err(self.expected("the end of the line"));
            }
        }
        self.close(0);
        Ok(Extent::new(0..all.len()))
    }

    /// Reads one value with all that lies inside it.
    fn value(&mut self) -> Result<(), Flaw> {
        loop {
            let is_complete = self.start_value()?;
            if is_complete && !self.go_to_next_value()? {
                return Ok(());
            }
            if self.open.last().is_some_and(|open| open.closer == b'}') {
                self.name()?;
            }
        }
    }

    /// Reads a scalar, or opens a container. Gives false if a value inside it comes next.
    #[inline]
    fn start_value(&mut self) -> Result<bool, Flaw> {
        match self.skip_blanks() {
            Some(b'{') => return self.open(b'}'),
            Some(b'[') => return self.open(b']'),
            Some(b'"') => self.string()?,
            Some(b'-' | b'0'..=b'9') => self.number()?,
            _ => self.word()?,
        }
        Ok(true)
    }

    /// Opens a container, and gives whether it is empty.
    fn open(&mut self, closer: u8) -> Result<bool, Flaw> {
        if self.open.len() == DEEPEST {
            let cause = format!("arrays and objects are nested more than {DEEPEST} deep");
            return Err(Flaw::new(self.at, cause));
        }
        let node = self.nodes.len();
        self.nodes.push(Node::default());
        self.open.push(Open { node, closer });
        self.at += 1;
        Ok(self.skip_blanks() == Some(closer))
    }

    /// Closes containers until a comma is passed. Gives false if none is left open.
    #[inline]
    fn go_to_next_value(&mut self) -> Result<bool, Flaw> {
        while let Some(&Open { node, closer }) = self.open.last() {
            let next = self.skip_blanks();
            if next == Some(b',') {
                let comma = self.at;
                self.at += 1;
                if self.skip_blanks() != Some(closer) {
                    return Ok(true);
                }
                self.drop_last_comma(comma)?;
            } else if next != Some(closer) {
                return Err(self.expected(&format!("',' or '{}'", char::from(closer))));
            }
            self.at += 1;
            self.open.pop();
            self.close(node);
        }
        Ok(false)
    }

    #[cold]
    fn drop_last_comma(&mut self, comma: usize) -> Result<(), Flaw> {
        if !self.is_lenient {
            let flaw = Flaw::new(comma, "JSON allows no comma after the last value");
            return Err(flaw.with(Remedy::ReadAsJsonc));
        }
        self.blank_out(comma..comma + 1);
        Ok(())
    }

    fn blank_out(&mut self, bytes: Range<usize>) {
        self.blanked.to_mut()[bytes].fill(b' ');
    }

    fn close(&mut self, node: usize) {
        self.nodes[node] = Node {
            end: self.at as u32,
            after: self.nodes.len() as u32,
        };
    }

    #[inline]
    fn name(&mut self) -> Result<(), Flaw> {
        if self.skip_blanks() != Some(b'"') {
            return Err(self.expected("a name in double quotes"));
        }
        self.string()?;
        if self.skip_blanks() != Some(b':') {
            return Err(self.expected("':'"));
        }
        self.at += 1;
        Ok(())
    }

    #[inline]
    fn string(&mut self) -> Result<(), Flaw> {
        let start = self.at;
        self.at += 1;
        loop {
            self.at = scalar::next_special(self.text, self.at);
            let rest = &self.text[self.at..];
            self.at += match rest {
                [b'"', ..] => break,
                [
                    b'\\',
                    b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't',
                    ..,
                ] => 2,
                [b'\\', ..] if scalar::code_unit(rest).is_some() => scalar::UNICODE_ESCAPE,
                [b'\\', ..] => return Err(Flaw::new(self.at, "JSON has no such escape")),
                [] | [b'\n' | b'\r', ..] => {
                    return Err(Flaw::new(start, "this string is not closed on its line"));
                }
                _ => return Err(Flaw::new(self.at, "a control character must be escaped")),
            };
        }
        self.at += 1;
        Ok(())
    }

    fn number(&mut self) -> Result<(), Flaw> {
        self.skip_one_of(b"-");
        if self.is_lenient && self.text[self.at..].starts_with(b"Infinity") {
            return self.word();
        }
        if let [b'0', b'0'..=b'9', ..] = self.text[self.at..] {
            return Err(Flaw::new(self.at, "a JSON number has no leading zero"));
        }
        self.digits()?;
        if self.skip_one_of(b".") {
            self.digits()?;
        }
        if self.skip_one_of(b"eE") {
            self.skip_one_of(b"+-");
            self.digits()?;
        }
        Ok(())
    }

    fn digits(&mut self) -> Result<(), Flaw> {
        let rest = self.text[self.at..].iter();
        match rest.take_while(|byte| byte.is_ascii_digit()).count() {
            0 => return Err(self.expected("a digit")),
            count => self.at += count,
        }
        Ok(())
    }

    fn word(&mut self) -> Result<(), Flaw> {
        let rest = &self.text[self.at..];
        let more: &[&str] = if self.is_lenient {
            &["NaN", "Infinity"]
        } else {
            &[]
        };
        let mut words = ["true", "false", "null"].iter().chain(more);
        let word = words.find(|word| rest.starts_with(word.as_bytes()));
        self.at += word.ok_or_else(|| self.expected("a value"))?.len();
        Ok(())
    }

    #[inline]
    fn skip_one_of(&mut self, bytes: &[u8]) -> bool {
        let is_there = self
            .text
            .get(self.at)
            .is_some_and(|byte| bytes.contains(byte));
        if is_there {
            self.at += 1;
        }
        is_there
    }

    /// Passes over blanks and any comments that are allowed, and gives the byte that follows them.
    #[inline]
    fn skip_blanks(&mut self) -> Option<u8> {
        loop {
            let byte = *self.text.get(self.at)?;
            if scalar::is_blank(byte) {
                self.at += 1;
            } else if byte != b'/' || !self.skip_comment() {
                return Some(byte);
            }
        }
    }

    /// Passes over the comment that starts here, if there is one and it is allowed.
    #[cold]
    fn skip_comment(&mut self) -> bool {
        let rest = &self.text[self.at..];
        let length = match rest {
            _ if !self.is_lenient => None,
            [b'/', b'/', ..] => Some(line_comment_length(rest)),
            [b'/', b'*', inside @ ..] => inside.find("*/").map(|end| end + "/**/".len()),
            _ => None,
        };
        if let Some(length) = length {
            self.blank_out(self.at..self.at + length);
            self.at += length;
        }
        length.is_some()
    }

    #[cold]
    fn expected(&self, wanted: &str) -> Flaw {
        /// A message quotes at most this many letters of a word.
        const QUOTED_LETTERS: usize = 20;
        let rest = &self.text[self.at..];
        let letters = rest.iter().take(QUOTED_LETTERS);
        let word = &rest[..letters
            .take_while(|byte| byte.is_ascii_alphabetic())
            .count()];
        if rest.first() == Some(&0) {
            return Flaw::new(self.at, "text cannot contain a NUL byte").with(Remedy::NameEncoding);
        }
        let is_comment = matches!(rest, [b'/', b'/' | b'*', ..]);
        if is_comment && self.is_lenient {
            return Flaw::new(self.at, "this comment is not closed");
        }
        let found = match rest.chars().next() {
            None => "nothing more".to_owned(),
            Some(_) if is_comment => "a comment, which JSON does not allow".to_owned(),
            Some(_) if !word.is_empty() => format!("'{}'", word.as_bstr()),
            Some(character) => format!("{character:?}"),
        };
        let flaw = Flaw::new(self.at, format!("expected {wanted}, but found {found}"));
        if is_comment {
            return flaw.with(Remedy::ReadAsJsonc);
        }
        flaw
    }
}

/// Measures the `//` comment that `text` starts with. JavaScript's readers also end one at U+2028 or U+2029, and
/// others do not. So the comment stops there, which makes that character an error and hides no data.
fn line_comment_length(text: &[u8]) -> usize {
    let line = &text[..text.find_byteset(b"\r\n").unwrap_or(text.len())];
    let separators = ["\u{2028}", "\u{2029}"].map(|separator| line.find(separator));
    separators.into_iter().flatten().min().unwrap_or(line.len())
}
