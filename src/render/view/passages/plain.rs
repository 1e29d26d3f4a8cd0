//! Passages for a program to read: the text byte for byte, under the headers of the unified format.

use std::io::{self, Write};
use std::ops::Range;

use super::passage::{Fragment, Passage, Stretch, passages};
use super::script::PassageScript;
use crate::model::{Side, Sides};
use crate::render::gnu::range_line;
use crate::render::view::paint::BRACKETS;
use crate::render::view::settings::View;
use crate::render::view::theme::Styles;

pub(in crate::render::view) fn write_plain(
    view: &View,
    out: &mut dyn Write,
    script: &PassageScript,
    names: Sides<&[u8]>,
) -> io::Result<()> {
    let delimiters = Sides::from_fn(|side| Delimiters::of_colour(&view.styles(), side));
    let mut out = io::BufWriter::new(out);
    out.write_all(&[b"--- ", names.old, b"\n+++ ", names.new, b"\n"].concat())?;
    for passage in passages(script, view.context) {
        let lines = Sides::from_fn(|side| lines_of(&passage, side));
        out.write_all(&range_line(lines.as_ref()))?;
        writeln!(out)?;
        let mut ends_line = true;
        for Fragment { text, only_in } in passage.stretches().iter().flat_map(Stretch::fragments) {
            ends_line = only_in.is_none() && text.ends_with(b"\n");
            let Some(side) = only_in else {
                out.write_all(text)?;
                continue;
            };
            let (open, close) = match &delimiters[side] {
                // Colour alone would not show a blank or a line break.
                Some(colour) if !text.trim_ascii().is_empty() => (&*colour.start, &*colour.end),
                _ => (
                    BRACKETS[side].open.as_bytes(),
                    BRACKETS[side].close.as_bytes(),
                ),
            };
            for part in [open, text, close] {
                out.write_all(part)?;
            }
        }
        if !ends_line {
            writeln!(out)?;
        }
    }
    out.flush()
}

/// The escape sequences around the changed text of one side.
struct Delimiters {
    start: Vec<u8>,
    end: Vec<u8>,
}

impl Delimiters {
    /// None if the side has no colour.
    fn of_colour(styles: &Styles, side: Side) -> Option<Self> {
        let style = styles.changed[side].text();
        let mut start = Vec::new();
        let mut end = Vec::new();
        style.start(&mut start);
        style.end(&mut end);
        (!style.is_plain()).then_some(Self { start, end })
    }
}

fn lines_of(passage: &Passage, side: Side) -> Range<usize> {
    let before = passage.lines_before[side];
    before..before + passage.line_count(side)
}
