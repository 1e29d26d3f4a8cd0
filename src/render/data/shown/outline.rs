//! Lays out a value that is added or removed as a whole.
//!
//! An element of XML is shown as it is written. Any other value may be minified, stand behind an alias or be
//! scattered over the tables of a TOML file. So it is laid out anew, with a line for each member as in YAML.

use std::io;

use bstr::ByteSlice;

use super::line::{Draw, INDENT, Line, Part};
use super::marked::{MarkedText, Role, escaped};
use super::path::as_label;
use super::strings;
use crate::model::Side;
use crate::structure::{Differences, Shape, Subtree};

/// A container that is written on one line stays so if it has at most this many bytes.
const SHORT_CONTAINER: usize = 60;
/// This starts each element of an array. It is no minus, which could be taken for the sign of the line.
const BULLET: &str = "•";

/// Reads the values of one side.
#[derive(Clone, Copy)]
pub(super) struct Outliner<'d> {
    pub(super) differences: &'d Differences<'d>,
    pub(super) side: Side,
}

impl Outliner<'_> {
    pub(super) fn show(self, label: MarkedText, value: Subtree, draw: Draw) -> io::Result<()> {
        let mut writer = Writer {
            outliner: self,
            last_number: None,
            bullets: Vec::new(),
            draw,
        };
        match value.shape() {
            Shape::Element => writer.element(value),
            _ => writer.value(0, label, value),
        }
    }

    pub(super) fn line_at(self, byte: usize) -> usize {
        self.differences.line_at(self.side, byte)
    }

    fn written(&self, value: Subtree) -> &[u8] {
        value.extent().of(self.differences.texts[self.side])
    }

    /// Works as [`strings::first_number`], for a `value` that holds `string`.
    pub(super) fn first_number(self, value: Subtree, string: &[u8]) -> Option<usize> {
        strings::first_number(
            string,
            self.written(value),
            self.line_at(value.extent().start()),
        )
    }

    /// Whether the `string` of `value` is written without quotes, and needs none to show its ends.
    pub(super) fn is_bare(self, value: Subtree, string: &[u8]) -> bool {
        let has_clear_ends = !string.is_empty() && string.trim_ascii() == string;
        has_clear_ends && self.written(value) == string && !string.contains(&b'\n')
    }

    /// Spells a scalar on one line, with its tag.
    pub(super) fn spelt(self, scalar: Subtree) -> Vec<u8> {
        let written = self.written(scalar);
        let is_alias = written.starts_with(b"*");
        let spelling = match scalar.string() {
            Some(string) if self.is_bare(scalar, &string) => string.into_owned(),
            Some(string) => [b"\"", &escaped(&string)[..], b"\""].concat(),
            None if written.is_empty() || is_alias => return scalar.on_one_line().into_owned(),
            None => written.to_vec(),
        };
        match scalar.tag() {
            [] => spelling,
            tag => [tag, b" ", &spelling].concat(),
        }
    }

    /// Spells a value on one line, unless it reads better on several.
    fn on_one_line(self, value: Subtree) -> Option<Vec<u8>> {
        let written = self.written(value);
        // The header of a table in TOML has brackets too, but does not hold the table.
        let is_all_there = match value.shape() {
            Shape::Scalar if value.string().is_some_and(|it| strings::has_lines(&it)) => {
                return None;
            }
            Shape::Scalar => return Some(self.spelt(value)),
            Shape::Object => written.starts_with(b"{"),
            Shape::Array => written.starts_with(b"[") && !written.starts_with(b"[["),
            Shape::Element => false,
        };
        let is_short = written.len() <= SHORT_CONTAINER && written.find_byteset(b"\r\n").is_none();
        if is_all_there && is_short && value.tag().is_empty() {
            return Some(written.to_vec());
        }
        let is_empty = value.members().next().is_none() && value.items().next().is_none();
        is_empty.then(|| value.on_one_line().into_owned())
    }
}

struct Writer<'w, 'd> {
    outliner: Outliner<'w>,
    last_number: Option<usize>,
    /// An element of an array shares its first line with its first child. So its bullet waits here, with its
    /// column, for the next line.
    bullets: Vec<usize>,
    draw: Draw<'d>,
}

impl Writer<'_, '_> {
    /// Draws a line. Of several that come from one line of the file, only the first has its number.
    fn line(
        &mut self,
        indent: usize,
        number: Option<usize>,
        content: MarkedText,
    ) -> io::Result<()> {
        let new_number = number.filter(|_| number != self.last_number);
        self.last_number = number;
        let mut start = MarkedText::default();
        let mut column = 0;
        for bullet in self.bullets.drain(..) {
            start.push(" ".repeat(bullet - column), Role::Text);
            start.push(BULLET, Role::Faint);
            column = bullet + 1;
        }
        start.push(" ".repeat(indent - column), Role::Text);
        let line = Line::only_on(self.outliner.side, new_number, start.and(content));
        (self.draw)(Part::Line(line))
    }

    /// Draws `value` after its `label`, which is empty for an element of an array.
    fn value(&mut self, mut indent: usize, label: MarkedText, value: Subtree) -> io::Result<()> {
        let number = Some(self.outliner.line_at(value.lead()));
        if let Some(text) = self.outliner.on_one_line(value) {
            return self.line(
                indent,
                number,
                label.then_word(MarkedText::new(text, Role::Text)),
            );
        }
        let label = label.then_word(MarkedText::new(value.tag(), Role::Text));
        if !label.pieces.is_empty() {
            self.line(indent, number, label)?;
            indent += INDENT;
        }
        if let Some(string) = value.string() {
            let first = self.outliner.first_number(value, &string);
            return self.lines(indent, first, string.lines());
        }
        for (name, member) in value.members() {
            let label = MarkedText::new([&as_label(&name)[..], b":"].concat(), Role::Name);
            self.value(indent, label, member)?;
        }
        for item in value.items() {
            self.bullets.push(indent);
            self.value(indent + INDENT, MarkedText::default(), item)?;
        }
        Ok(())
    }

    /// Draws an element as it is written, less the indentation that all its further lines have.
    fn element(&mut self, element: Subtree) -> io::Result<()> {
        let outliner = self.outliner;
        let written = outliner.written(element);
        let indentation = |line: &[u8]| line.len() - line.trim_ascii_start().len();
        let further = written
            .lines()
            .skip(1)
            .filter(|line| !line.trim_ascii().is_empty());
        let shared = further.map(indentation).min().unwrap_or(0);
        let lines = written
            .lines()
            .map(|line| line[indentation(line).min(shared)..].trim_ascii_end());
        self.lines(0, Some(outliner.line_at(element.extent().start())), lines)
    }

    fn lines<'t>(
        &mut self,
        indent: usize,
        first_number: Option<usize>,
        lines: impl Iterator<Item = &'t [u8]>,
    ) -> io::Result<()> {
        for (index, line) in lines.enumerate() {
            let number = first_number.map(|first| first + index);
            self.line(indent, number, MarkedText::new(line, Role::Text))?;
        }
        Ok(())
    }
}
