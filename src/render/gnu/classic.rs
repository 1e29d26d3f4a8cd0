//! Writes GNU diff's older formats: normal, context, ed, forward ed and RCS.

use std::io::{self, Write};

use super::palette::Role;
use super::parts::PartQueue;
use super::printer::{Printer, lines_of};
use crate::diff::{Hunk, Run, runs};
use crate::model::{Edit, Op, Side, Sides, Span};
use crate::token::lines::{self, unterminated};

/// A lone dot would end ed's input, so it is typed doubled and then mended.
const LONE_DOT: &[u8] = b"..\n.\ns/.//";

/// Spells a range of lines as its first and last number. One line has one number, and an empty
/// range has that of the line before it.
fn first_and_last(Span { tokens, .. }: &Span, separator: char) -> String {
    if tokens.len() > 1 {
        format!("{}{separator}{}", tokens.start + 1, tokens.end)
    } else {
        tokens.end.to_string()
    }
}

fn letter(edit: &Edit) -> char {
    match edit.op {
        Op::Insert => 'a',
        Op::Delete => 'd',
        Op::Replace | Op::Transpose => 'c',
    }
}

impl<'a, W: Write> Printer<'a, W> {
    pub(crate) fn normal(&mut self) -> io::Result<()> {
        let edits = self.changes.counted();
        self.in_parts(|parts| {
            for edit in edits {
                let ranges = edit.spans().map(|span| first_and_last(span, ','));
                let command = format!("{}{}{}", ranges.old, letter(edit), ranges.new);
                parts.own_line(Some(Role::Range), command.into(), None)?;
                parts.changed_lines(edit, Side::Old, b"< ")?;
                if edit.op == Op::Replace {
                    parts.own_line(None, b"---".into(), None)?;
                }
                parts.changed_lines(edit, Side::New, b"> ")?;
            }
            Ok(())
        })
    }

    pub(crate) fn ed(&mut self) -> io::Result<()> {
        // The last change comes first, so that the numbers of the lines above it stay true.
        for edit in self.changes.counted().rev() {
            writeln!(
                self.out,
                "{}{}",
                first_and_last(&edit.old, ','),
                letter(edit)
            )?;
            let mut is_typing = edit.op != Op::Delete;
            for line in lines_of(&self.texts.new[edit.new.bytes.clone()]).map(unterminated) {
                if !is_typing {
                    self.out.write_all(b"a\n")?;
                }
                is_typing = line != b".";
                self.text(if is_typing { line } else { LONE_DOT }, b"")?;
                self.out.write_all(b"\n")?;
            }
            if is_typing {
                self.out.write_all(b".\n")?;
            }
        }
        Ok(())
    }

    pub(crate) fn forward_ed(&mut self) -> io::Result<()> {
        for edit in self.changes.counted() {
            writeln!(
                self.out,
                "{}{}",
                letter(edit),
                first_and_last(&edit.old, ' ')
            )?;
            if edit.op != Op::Delete {
                self.text(unterminated(&self.texts.new[edit.new.bytes.clone()]), b"")?;
                self.out.write_all(b"\n.\n")?;
            }
        }
        Ok(())
    }

    pub(crate) fn rcs(&mut self) -> io::Result<()> {
        for Edit { op, old, new } in self.changes.counted() {
            if *op != Op::Insert {
                writeln!(self.out, "d{} {}", old.tokens.start + 1, old.tokens.len())?;
            }
            if *op != Op::Delete {
                writeln!(self.out, "a{} {}", old.tokens.end, new.tokens.len())?;
                self.text(&self.texts.new[new.bytes.clone()], b"")?;
            }
        }
        Ok(())
    }

    /// Returns the runs of both texts from top to bottom. Excused edits are part of the equal runs.
    /// A skip is an equal run of its own, so that the lines after it face each other again.
    pub(super) fn whole_runs(&self) -> impl Iterator<Item = Run<'a>> + use<'a, W> {
        let whole = self.texts.map(|text| Span {
            tokens: 0..lines::count(text),
            bytes: 0..text.len(),
        });
        let skips = &self.changes.diff().skips;
        let mut edits: Vec<&Edit> = self.changes.counted().chain(skips).collect();
        edits.sort_by_key(|edit| edit.starts());
        let is_skip = |edit: &Edit| {
            skips
                .binary_search_by_key(&edit.starts(), Edit::starts)
                .is_ok()
        };
        runs(edits, whole).map(move |run| match run {
            Run::Changed(edit) if is_skip(edit) => Run::Equal(edit.spans().map(Span::clone)),
            run => run,
        })
    }
}

impl<W: Write> Printer<'_, W> {
    pub(crate) fn context(&mut self, labels: Sides<&[u8]>) -> io::Result<()> {
        self.own_line(Some(Role::Header), &[b"*** ", labels.old].concat(), None)?;
        self.own_line(Some(Role::Header), &[b"--- ", labels.new].concat(), None)?;
        let hunks = self.hunks();
        self.in_parts(|parts| {
            for (hunk, heading) in hunks {
                parts.own_line(None, b"***************".into(), heading)?;
                context_half(parts, &hunk, Side::Old)?;
                context_half(parts, &hunk, Side::New)?;
            }
            Ok(())
        })
    }
}

/// Lists one side's range, and its lines unless none of them changed.
fn context_half(parts: &mut PartQueue<impl Write>, hunk: &Hunk, side: Side) -> io::Result<()> {
    let range = first_and_last(&hunk.spans()[side], ',');
    let (title, role) = match side {
        Side::Old => (format!("*** {range} ****"), Role::Removed),
        Side::New => (format!("--- {range} ----"), Role::Added),
    };
    parts.own_line(Some(Role::Range), title.into(), None)?;
    if hunk
        .edits
        .iter()
        .all(|edit| edit.spans()[side].tokens.is_empty())
    {
        return Ok(());
    }
    for run in runs(hunk.edits, hunk.spans()) {
        let (span, mark) = match &run {
            Run::Equal(spans) => (&spans[side], b"  "),
            Run::Changed(edit) => (edit.spans()[side], context_mark(edit.op)),
        };
        parts.lines(side, span, mark, Some(role))?;
    }
    Ok(())
}

fn context_mark(op: Op) -> &'static [u8; 2] {
    match op {
        Op::Insert => b"+ ",
        Op::Delete => b"- ",
        Op::Replace | Op::Transpose => b"! ",
    }
}
