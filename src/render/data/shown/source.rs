//! Tells how and where the values of a document are written in its file.

use std::ops::Range;

use bstr::ByteSlice;

use super::marked::quoted;
use super::strings;
use crate::model::Side;
use crate::structure::{Differences, Shape, Subtree, Syntax};

/// A source is the file of one side.
#[derive(Clone, Copy)]
pub(super) struct Source<'d> {
    pub(super) differences: &'d Differences<'d>,
    pub(super) side: Side,
}

impl<'d> Source<'d> {
    pub(super) fn syntax(self) -> Syntax {
        self.differences.syntax(self.side)
    }

    pub(super) fn text(self) -> &'d [u8] {
        self.differences.texts[self.side]
    }

    pub(super) fn written(self, value: Subtree) -> &'d [u8] {
        value.extent().of(self.text())
    }

    pub(super) fn line_at(self, byte: usize) -> usize {
        self.differences.line_at(self.side, byte)
    }

    /// Works as [`strings::first_number`], for a `value` that holds `string`.
    pub(super) fn first_number(self, value: Subtree, string: &[u8]) -> Option<usize> {
        let start = self.line_at(value.extent().start());
        strings::first_number(string, self.written(value), start)
    }

    /// Whether the `string` of `value` is written without quotes, and needs none to show its ends.
    pub(super) fn is_bare(self, value: Subtree, string: &[u8]) -> bool {
        let has_clear_ends = !string.is_empty() && string.trim_ascii() == string;
        has_clear_ends && self.written(value) == string && !string.contains(&b'\n')
    }

    /// Whether `value` is an array or an object that is written between brackets.
    pub(super) fn is_in_brackets(self, value: Subtree) -> bool {
        let is_table = |it: Subtree| it.shape() == Shape::Object && !self.is_in_brackets(it);
        match (value.shape(), self.written(value).first()) {
            (Shape::Object, Some(b'{')) => true,
            // An array of tables in TOML starts with the brackets of a header.
            (Shape::Array, Some(b'[')) => !value.items().next().is_some_and(is_table),
            _ => false,
        }
    }

    /// Spells a scalar on one line, with its tag.
    pub(super) fn spelt(self, scalar: Subtree) -> Vec<u8> {
        let written = self.written(scalar);
        let is_alias = written.starts_with(b"*");
        let spelling = match scalar.string() {
            Some(string) if self.is_bare(scalar, &string) => string.into_owned(),
            Some(string) => quoted(&string),
            None if written.is_empty() || is_alias => return scalar.on_one_line().into_owned(),
            None => written.to_vec(),
        };
        match scalar.tag() {
            [] => spelling,
            tag => [tag, b" ", &spelling].concat(),
        }
    }

    /// Gives the stretches of a TOML file that define a table or an array of tables, as whole lines and in
    /// order. Those of other tables may stand between them.
    pub(super) fn statements(self, table: Subtree) -> Vec<Range<usize>> {
        let mut found = Vec::new();
        self.find_statements(table, &mut found);
        // A dotted key or a header may define several tables at once. The longest stretch comes first.
        found.sort_unstable_by_key(|lines| (lines.start, usize::MAX - lines.end));
        found.dedup_by_key(|lines| lines.start);
        found
    }

    fn find_statements(self, value: Subtree, found: &mut Vec<Range<usize>>) {
        let extent = value.extent();
        if value.shape() == Shape::Scalar || self.is_in_brackets(value) {
            return found.push(self.whole_lines(extent.range()));
        }
        found.push(self.whole_lines(extent.start()..extent.start()));
        let members = value.members().map(|(_, member)| member);
        for child in members.chain(value.items()) {
            self.find_statements(child, found);
        }
    }

    /// Widens `bytes` to the lines that they touch, without the last line end.
    fn whole_lines(self, bytes: Range<usize>) -> Range<usize> {
        let text = self.text();
        let start = text[..bytes.start].rfind_byte(b'\n').map_or(0, |it| it + 1);
        let rest = &text[bytes.end..];
        start..bytes.end + rest.find_byte(b'\n').unwrap_or(rest.len())
    }
}
