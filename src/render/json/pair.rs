//! Writes the object of a pair of files.

use std::io::{self, Write};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde_json::Value;

use crate::compare::marks::word_edits;
use crate::diff::Diff;
use crate::model::{By, Edit, Op, Sides, Span};
use crate::token::lines;

/// Writes a diff as one line of JSON.
///
/// ```
/// let mut line = Vec::new();
/// bitdiff::render::Json::new("a", "b").write(&bitdiff::diff("x\n", "y\n")?, &mut line)?;
/// assert!(line.starts_with(br#"{"version":1,"old":{"path":"a"},"new":{"path":"b"},"status":"changed""#));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Json<'a> {
    paths: Sides<&'a [u8]>,
    refine: bool,
}

impl<'a> Json<'a> {
    /// Starts with these paths for the two sides.
    pub fn new(old: &'a (impl AsRef<[u8]> + ?Sized), new: &'a (impl AsRef<[u8]> + ?Sized)) -> Self {
        Self {
            paths: Sides::new(old.as_ref(), new.as_ref()),
            refine: false,
        }
    }

    /// Sets whether each replacement of lines also lists its word edits, as `inner`.
    #[must_use]
    pub fn refine(self, refine: bool) -> Self {
        Self { refine, ..self }
    }

    /// Writes the object and a newline. It makes many small writes.
    pub fn write(&self, diff: &Diff, mut out: impl Write) -> io::Result<()> {
        let head = Head {
            paths: self.paths,
            encodings: Sides::both(None),
            modes: Sides::both(None),
            similarity: None,
            status: if diff.edits.is_empty() {
                Status::Same
            } else {
                Status::Changed
            },
            message: None,
        };
        let script = ScriptFields {
            diff,
            distance: diff.distance(),
            omitted_edits: None,
            refine: self.refine,
        };
        head.write(&mut out)?;
        script.write(&mut diff.edits.iter(), &mut out)?;
        out.write_all(END)
    }
}

/// This closes an object and its line.
pub(super) const END: &[u8] = b"}\n";

/// Lists the values of `status`. Version 1 gains no more.
#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "cli"), expect(dead_code))]
pub(super) enum Status {
    Same,
    Changed,
    Added,
    Removed,
    Binary,
    TypeChanged,
    Error,
}

impl Status {
    fn name(self) -> &'static str {
        match self {
            Self::Same => "same",
            Self::Changed => "changed",
            Self::Added => "added",
            Self::Removed => "removed",
            Self::Binary => "binary",
            Self::TypeChanged => "type-changed",
            Self::Error => "error",
        }
    }
}

/// Holds the fields that every object starts with.
pub(super) struct Head<'a> {
    pub(super) paths: Sides<&'a [u8]>,
    pub(super) encodings: Sides<Option<&'static str>>,
    pub(super) modes: Sides<Option<String>>,
    /// If the file was renamed, its contents are alike to this many percent.
    pub(super) similarity: Option<u8>,
    pub(super) status: Status,
    pub(super) message: Option<String>,
}

impl Head<'_> {
    pub(super) fn write(&self, out: &mut impl Write) -> io::Result<()> {
        out.write_all(br#"{"version":1"#)?;
        let files = self.paths.zip(self.encodings).zip(self.modes.as_ref());
        for (key, ((path, encoding), mode)) in Sides::new("old", "new").zip(files) {
            write!(out, r#","{key}":{{"#)?;
            PATH.write(path, out)?;
            if let Some(encoding) = encoding {
                write!(out, r#","encoding":"{}""#, encoding.to_ascii_lowercase())?;
            }
            if let Some(mode) = mode {
                write!(out, r#","mode":"{mode}""#)?;
            }
            out.write_all(b"}")?;
        }
        write!(out, r#","status":"{}""#, self.status.name())?;
        if let Some(similarity) = self.similarity {
            write!(out, r#","renamed":{{"similarity":{similarity}}}"#)?;
        }
        if let Some(message) = &self.message {
            write!(out, r#","message":{}"#, Value::from(message.as_str()))?;
        }
        Ok(())
    }
}

/// Holds the fields of a pair whose texts were compared.
pub(super) struct ScriptFields<'a> {
    pub(super) diff: &'a Diff<'a>,
    pub(super) distance: usize,
    pub(super) omitted_edits: Option<usize>,
    pub(super) refine: bool,
}

impl ScriptFields<'_> {
    /// Writes the fields, with those `edits` of the diff that are to be listed.
    pub(super) fn write(
        &self,
        edits: &mut dyn Iterator<Item = &Edit>,
        out: &mut impl Write,
    ) -> io::Result<()> {
        let diff = self.diff;
        write!(out, r#","by":"{}","metric":"{}""#, diff.by, diff.metric)?;
        write!(
            out,
            r#","distance":{},"minimal":{}"#,
            self.distance, diff.minimal
        )?;
        if let Some(deviation) = diff.deviation {
            let size = Value::from(deviation.size);
            write!(
                out,
                r#","deviation":{{"size":{size},"line":{}}}"#,
                deviation.line
            )?;
        }
        if let Some(count) = self.omitted_edits {
            write!(out, r#","omitted_edits":{count}"#)?;
        }
        out.write_all(br#","edits":"#)?;
        let refined = (self.refine && diff.by == By::Line).then_some(diff);
        EditWriter::new(diff.texts(), refined).write_list(edits, out)
    }
}

// The rest of this file writes the list of edits, and the strings that may not be UTF-8.
//
// It does so without a serializer, because a script can have millions of edits, and they are most
// of the time.

/// Holds the two names of a field: one for a string, and one for bytes that are not UTF-8.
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

/// Returns whether `character` is a C1 control. JSON allows those as they are, but a terminal may
/// take one for the start of an escape sequence.
fn is_high_control(character: char) -> bool {
    ('\u{80}'..='\u{9F}').contains(&character)
}

/// Counts the lines of a text up to a place that only moves forwards.
#[derive(Clone, Copy)]
struct LineCounter<'a> {
    text: &'a [u8],
    byte: usize,
    newlines: usize,
}

/// Writes edits in order, counting lines as it goes.
#[derive(Clone, Copy)]
pub(super) struct EditWriter<'a> {
    counters: Sides<LineCounter<'a>>,
    /// If there is a diff here, its replacements also list their word edits.
    refined: Option<&'a Diff<'a>>,
}

impl<'a> EditWriter<'a> {
    pub(super) fn new(texts: Sides<&'a [u8]>, refined: Option<&'a Diff<'a>>) -> Self {
        let counters = texts.map(|text| LineCounter {
            text,
            byte: 0,
            newlines: 0,
        });
        Self { counters, refined }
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
        self.counters.old.write_span(&edit.old, out)?;
        out.write_all(br#","new":"#)?;
        self.counters.new.write_span(&edit.new, out)?;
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

impl LineCounter<'_> {
    /// Moves on to the start of `span`, and writes the span.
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
