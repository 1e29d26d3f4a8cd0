//! Lays out a value that is added or removed as a whole, in the syntax of its file.
//!
//! XML, TOML and JSON are shown as they are written, except that minified JSON gets a line for each member. YAML
//! is always laid out anew, since its text may hide values behind aliases.

use std::io;

use bstr::ByteSlice;

use super::line::{Draw, INDENT, Line, Part};
use super::marked::{MarkedText, Role, quoted};
use super::path::as_label;
use super::source::Source;
use super::strings::{self, written_lines};
use crate::structure::{Shape, Step, Subtree, Syntax};

/// A container that is written on one line stays so if it has at most this many bytes.
const SHORT_CONTAINER: usize = 60;
/// This starts each element of an array of YAML. It is no minus, which could be taken for the sign of the line.
const BULLET: &str = "•";

/// Draws the value at the end of `steps`, if the `source` has one.
pub(super) fn show(
    source: Source,
    steps: &[Step],
    label: MarkedText,
    draw: Draw,
) -> io::Result<()> {
    let Some(value) = steps[steps.len() - 1].values[source.side] else {
        return Ok(());
    };
    let mut writer = Writer {
        source,
        last_number: None,
        bullets: Vec::new(),
        draw,
    };
    let mut along_path = steps.iter().filter_map(|step| step.values[source.side]);
    match (value.shape(), source.syntax()) {
        (Shape::Element, _) => writer.as_written(MarkedText::default(), value),
        (Shape::Scalar, _) | (_, Syntax::Yaml) => writer.block(0, label, value),
        (_, Syntax::Toml) if !along_path.any(|it| source.is_in_brackets(it)) => writer.table(value),
        (_, syntax) => {
            let is_laid_out = syntax == Syntax::Toml || has_breaks(source.written(value));
            match is_laid_out && source.is_in_brackets(value) {
                true => writer.as_written(label, value),
                false => writer.json(0, label, value, ""),
            }
        }
    }
}

fn has_breaks(written: &[u8]) -> bool {
    written.find_byteset(b"\r\n").is_some()
}

struct Writer<'w, 'd> {
    source: Source<'w>,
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
        let line = Line::only_on(self.source.side, new_number, start.and(content));
        (self.draw)(Part::Line(line))
    }

    /// Spells a value on one line, unless it is a container that reads better on several.
    fn on_one_line(&self, value: Subtree) -> Option<MarkedText> {
        let written = self.source.written(value);
        let is_scalar = |value: Subtree| value.shape() == Shape::Scalar;
        let is_flat_array = || value.shape() == Shape::Array && value.items().all(is_scalar);
        let stays_as_written = || {
            (written.len() <= SHORT_CONTAINER || is_flat_array())
                && self.source.is_in_brackets(value)
                && value.tag().is_empty()
                && !has_breaks(written)
        };
        let text = if is_scalar(value) {
            self.source.spelt(value)
        } else if stays_as_written() {
            written.to_vec()
        } else if value.members().next().is_none() && value.items().next().is_none() {
            value.on_one_line().into_owned()
        } else {
            return None;
        };
        Some(MarkedText::new(text, Role::Text))
    }

    /// Draws `value` as a block of YAML after its `label`, which is empty for an element of an array.
    fn block(&mut self, mut indent: usize, label: MarkedText, value: Subtree) -> io::Result<()> {
        let number = Some(self.source.line_at(value.lead()));
        let long_string = value.string().filter(|it| strings::has_lines(it));
        if long_string.is_none()
            && let Some(text) = self.on_one_line(value)
        {
            return self.line(indent, number, label.then_word(text));
        }
        let label = label.then_word(MarkedText::new(value.tag(), Role::Text));
        if !label.pieces.is_empty() {
            self.line(indent, number, label)?;
            indent += INDENT;
        }
        if let Some(string) = long_string {
            let first = self.source.first_number(value, &string);
            return self.lines(indent, first, string.lines());
        }
        for (name, member) in value.members() {
            self.block(indent, member_label(&as_label(&name)), member)?;
        }
        for item in value.items() {
            self.bullets.push(indent);
            self.block(indent + INDENT, MarkedText::default(), item)?;
        }
        Ok(())
    }

    /// Draws `value` as JSON, between its `label` and a `comma` that may be empty.
    fn json(
        &mut self,
        indent: usize,
        label: MarkedText,
        value: Subtree,
        comma: &str,
    ) -> io::Result<()> {
        let plain = |text: &str| MarkedText::new(text, Role::Text);
        let number = Some(self.source.line_at(value.lead()));
        if let Some(text) = self.on_one_line(value) {
            return self.line(indent, number, label.then_word(text).and(plain(comma)));
        }
        let (opener, closer) = match value.shape() {
            Shape::Array => ("[", "]"),
            _ => ("{", "}"),
        };
        self.line(indent, number, label.then_word(plain(opener)))?;
        let members = (value.members()).map(|(name, it)| (member_label(&quoted(&name)), it));
        let items = value.items().map(|item| (MarkedText::default(), item));
        let mut children = members.chain(items).peekable();
        while let Some((label, child)) = children.next() {
            let comma = if children.peek().is_some() { "," } else { "" };
            self.json(indent + INDENT, label, child, comma)?;
        }
        // The closing bracket has the line of the last child, whose number has been given.
        self.line(indent, self.last_number, plain(closer).and(plain(comma)))
    }

    /// Draws a table of TOML, or an array of tables. Its headers and keys name it, so it needs no label.
    fn table(&mut self, table: Subtree) -> io::Result<()> {
        for bytes in self.source.statements(table) {
            let first = self.source.line_at(bytes.start);
            let lines = self.source.text()[bytes].split_str("\n");
            self.lines(0, Some(first), lines.map(<[u8]>::trim_ascii_end))?;
        }
        Ok(())
    }

    /// Draws `value` as it is written, less the indentation that all its lines have in the file.
    fn as_written(&mut self, label: MarkedText, value: Subtree) -> io::Result<()> {
        let mut lines = written_lines(self.source.written(value)).map(<[u8]>::trim_ascii_end);
        let first = MarkedText::new(lines.next().unwrap_or_default(), Role::Text);
        let start = value.extent().start();
        let number = self.source.line_at(start);
        self.line(0, Some(number), label.then_word(first))?;

        let further: Vec<&[u8]> = lines.collect();
        let indentation = |line: &[u8]| line.len() - line.trim_ascii_start().len();
        let filled = further.iter().filter(|line| !line.is_empty());
        let Some(least) = filled.map(|line| indentation(line)).min() else {
            return Ok(());
        };
        let before = &self.source.text()[..start];
        let line_start = before.rfind_byteset(b"\r\n").map_or(0, |end| end + 1);
        let shared = least.min(indentation(&before[line_start..]));
        let lines = further
            .iter()
            .map(|line| line.get(shared..).unwrap_or_default());
        self.lines(0, Some(number + 1), lines)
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

fn member_label(name: &[u8]) -> MarkedText {
    MarkedText::new([name, b":"].concat(), Role::Name)
}
