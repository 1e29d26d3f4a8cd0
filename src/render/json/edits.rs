//! The list of edits, and the strings that may not be UTF-8.
//!
//! These are written by hand: a script can have millions of edits, and they are most of the time.

use std::io::{self, Write};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use crate::compare::marks::word_edits;
use crate::diff::Diff;
use crate::model::{Edit, Op, Sides, Span};
use crate::token::lines;

/// The two names of a field: for a string, and for bytes that are not UTF-8.
pub(super) struct BytesField {
    text: &'static str,
    base64: &'static str,
}

pub(super) const PATH: BytesField = BytesField {
    text: r#""path":"#,
    base64: r#""path_base64":"#,
};
pub(super) const TEXT: BytesField = BytesField {
    text: r#""text":"#,
    base64: r#""base64":"#,
};

impl BytesField {
    pub(super) fn write(&self, bytes: &[u8], out: &mut impl Write) -> io::Result<()> {
        let Ok(text) = str::from_utf8(bytes) else {
            return write!(out, r#"{}"{}""#, self.base64, STANDARD.encode(bytes));
        };
        out.write_all(self.text.as_bytes())?;
        if text.is_ascii() || !text.contains(is_high_control) {
            return Ok(serde_json::to_writer(out, text)?);
        }
        serde_json::to_string(text)?
            .chars()
            .try_for_each(|character| match character {
                _ if is_high_control(character) => write!(out, "\\u{:04x}", u32::from(character)),
                _ => write!(out, "{character}"),
            })
    }
}

/// JSON allows these as they are, but a terminal may take one for the start of an escape sequence.
fn is_high_control(character: char) -> bool {
    ('\u{80}'..='\u{9F}').contains(&character)
}

/// A place in a text, which knows its line.
#[derive(Clone, Copy)]
struct Cursor<'a> {
    text: &'a [u8],
    byte: usize,
    newlines: usize,
}

/// Writes edits in order, counting lines as it goes.
#[derive(Clone, Copy)]
pub(super) struct EditWriter<'a> {
    cursors: Sides<Cursor<'a>>,
    /// The diff whose replacements also list their word edits.
    refined: Option<&'a Diff<'a>>,
}

impl<'a> EditWriter<'a> {
    pub(super) fn new(texts: Sides<&'a [u8]>, refined: Option<&'a Diff<'a>>) -> Self {
        let cursors = texts.map(|text| Cursor {
            text,
            byte: 0,
            newlines: 0,
        });
        Self { cursors, refined }
    }

    pub(super) fn write_list<W: Write>(
        mut self,
        edits: &mut dyn Iterator<Item = &Edit>,
        out: &mut W,
    ) -> io::Result<()> {
        out.write_all(b"[")?;
        for (index, edit) in edits.enumerate() {
            if index > 0 {
                out.write_all(b",")?;
            }
            self.write_edit(edit, out)?;
        }
        out.write_all(b"]")
    }

    fn write_edit<W: Write>(&mut self, edit: &Edit, out: &mut W) -> io::Result<()> {
        let opening = match edit.op {
            Op::Insert => r#"{"op":"insert","old":"#,
            Op::Delete => r#"{"op":"delete","old":"#,
            Op::Replace => r#"{"op":"replace","old":"#,
            Op::Transpose => r#"{"op":"transpose","old":"#,
        };
        out.write_all(opening.as_bytes())?;
        self.cursors.old.write_span(&edit.old, out)?;
        out.write_all(br#","new":"#)?;
        self.cursors.new.write_span(&edit.new, out)?;
        if let Some(diff) = self.refined
            && edit.op == Op::Replace
        {
            let inner = word_edits(diff, edit).map_err(io::Error::other)?;
            out.write_all(br#","inner":"#)?;
            let writer = Self {
                refined: None,
                ..*self
            };
            writer.write_list(&mut inner.iter(), out)?;
        }
        out.write_all(b"}")
    }
}

impl Cursor<'_> {
    /// Moves on to the start of `span`, and writes that.
    fn write_span(&mut self, span: &Span, out: &mut impl Write) -> io::Result<()> {
        let Span { tokens, bytes } = span;
        self.newlines += lines::count_newlines(&self.text[self.byte..bytes.start]);
        self.byte = bytes.start;
        let numbers = [
            (r#"{"tokens":["#, tokens.start),
            (",", tokens.end),
            (r#"],"bytes":["#, bytes.start),
            (",", bytes.end),
            (r#"],"line":"#, self.newlines + 1),
        ];
        for (before, number) in numbers {
            out.write_all(before.as_bytes())?;
            out.write_all(itoa::Buffer::new().format(number).as_bytes())?;
        }
        out.write_all(b",")?;
        TEXT.write(&self.text[bytes.clone()], out)?;
        out.write_all(b"}")
    }
}
