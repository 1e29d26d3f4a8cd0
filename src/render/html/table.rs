//! Writes the changes of one file as tables. A text has one for each hunk, side by side or in one
//! column.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, Write};
use std::ops::Range;

use super::page::paragraph;
use super::syntax::write_span;
use crate::diff::LineTest;
use crate::model::{Side, Sides};
use crate::render::View;
use crate::render::display::{Block, BlockKind, Hunk, Kind, Line, Model, Shift, without_ending};
use crate::render::escape::for_markup;
use crate::render::syntax::{Colouring, Highlighter};
use crate::report::{MarkerRow, Opening};

pub(super) const NUMBER_COLUMN: &str = r#"<col class="number">"#;
const EMPTY_PANE: &str = r#"<th></th><td class="none"></td>"#;
pub(super) const MARK_TAGS: Sides<&str> = Sides::new("del", "ins");

/// Writes a table for each hunk of `model`. With `is_heading`, a hunk is headed by the last old
/// line above it that passes.
pub(crate) fn table(
    model: &Model,
    view: &View,
    is_heading: Option<&LineTest>,
    mut out: &mut (impl Write + ?Sized),
) -> io::Result<()> {
    if let Some(note) = model.note() {
        paragraph(note.as_bytes(), &mut out)?;
    }
    let hides_cr = model.hides_cr();
    let mut highlighter = Highlighter::new(view.syntax_of_page(), model.file);
    for hunk in model.hunks(is_heading) {
        let mut writer = HunkWriter {
            names: model.file.names,
            hides_cr,
            colouring: highlighter.colour(&hunk),
            out: &mut out,
        };
        let has_two_columns = view.is_side_by_side();
        let panes = if has_two_columns { 2 } else { 1 };
        writer.open(&hunk, panes)?;
        for block in hunk.blocks() {
            if has_two_columns {
                writer.side_by_side(&block)?;
            } else {
                writer.in_one_column(&block)?;
            }
        }
        if let Some(remark) = hunk.fold_remark() {
            let columns = Side::BOTH.len() + panes;
            writeln!(out, r#"<tr><th colspan="{columns}">{remark}</th></tr>"#)?;
        }
        writeln!(out, "</table>")?;
    }
    Ok(())
}

/// Writes the rows of one hunk.
struct HunkWriter<'a> {
    names: Sides<&'a [u8]>,
    /// This is true if all lines end in CRLF, so that even a changed one does not show its CR.
    hides_cr: bool,
    colouring: Colouring,
    out: &'a mut dyn Write,
}

impl HunkWriter<'_> {
    /// Starts the table. It has two columns of numbers, whatever the number of `panes`.
    fn open(&mut self, hunk: &Hunk, panes: usize) -> io::Result<()> {
        let old_pane = "<col>".repeat(panes - 1);
        writeln!(
            self.out,
            "<table><colgroup>{NUMBER_COLUMN}{old_pane}{NUMBER_COLUMN}<col></colgroup>"
        )?;
        match hunk.opening {
            Opening::Heading if hunk.place().is_at_top => Ok(()),
            Opening::Heading => writeln!(
                self.out,
                r#"<tr><th colspan="{}">⋯ {}</th></tr>"#,
                Side::BOTH.len() + panes,
                for_markup(hunk.heading.unwrap_or_default())
            ),
            Opening::Marker(marker) => self.marker(marker, panes),
            Opening::Nothing => Ok(()),
        }
    }

    /// Writes the marker of a conflict across all `panes`. Two panes leave room for only one number.
    fn marker(&mut self, marker: &MarkerRow, panes: usize) -> io::Result<()> {
        let Sides { old, new } = marker.numbers.map(digits);
        let text = for_markup(&marker.text);
        if panes == 1 {
            write!(
                self.out,
                r#"<tr><th>{old}</th><th>{new}</th><td class="marker">"#
            )?;
        } else {
            write!(
                self.out,
                r#"<tr><th>{new}</th><td class="marker" colspan="3">"#
            )?;
        }
        writeln!(self.out, "{text}</td></tr>")
    }

    fn side_by_side(&mut self, block: &Block) -> io::Result<()> {
        for row in block.rows() {
            let remarks = row.map(|line| self.move_remark(&line?));
            if remarks.any(Option::is_some) {
                let cells = remarks.map(|remark| remark.unwrap_or("<td></td>".into()));
                writeln!(
                    self.out,
                    "<tr><th></th>{}<th></th>{}</tr>",
                    cells.old, cells.new
                )?;
            }
            write!(self.out, "<tr>")?;
            for line in row {
                match line {
                    Some(line) => {
                        write!(self.out, "<th>{}</th>", line.number)?;
                        self.cell(&line, None)?;
                    }
                    None => write!(self.out, "{EMPTY_PANE}")?,
                }
            }
            writeln!(self.out, "</tr>")?;
        }
        Ok(())
    }

    fn in_one_column(&mut self, block: &Block) -> io::Result<()> {
        if block.kind != BlockKind::Changed {
            for (line, numbers) in block.lines_shown_once() {
                let Sides { old, new } = numbers.map(digits);
                write!(self.out, "<tr><th>{old}</th><th>{new}</th>")?;
                self.cell(&line, Some(block))?;
                writeln!(self.out, "</tr>")?;
            }
            return Ok(());
        }
        for line in Side::BOTH.into_iter().flat_map(|side| block.lines(side)) {
            if let Some(remark) = self.move_remark(&line) {
                writeln!(self.out, "<tr><th></th><th></th>{remark}</tr>")?;
            }
            match line.side {
                Side::Old => write!(self.out, "<tr><th>{}</th><th></th>", line.number)?,
                Side::New => write!(self.out, "<tr><th></th><th>{}</th>", line.number)?,
            }
            self.cell(&line, None)?;
            writeln!(self.out, "</tr>")?;
        }
        Ok(())
    }

    /// Returns a cell that says where the move that starts with `line` has its other end, and links
    /// to that.
    fn move_remark(&self, line: &Line) -> Option<String> {
        let end = line.starts_move()?;
        let remark = for_markup(end.remark().as_bytes());
        if !end.names_other_end() {
            return Some(format!(r#"<td class="remark">{remark}</td>"#));
        }
        let other = line.side.other();
        let here = anchor(self.names[line.side], line.side, line.number);
        let there = anchor(
            end.other_file.unwrap_or(self.names[other]),
            other,
            end.other_line,
        );
        Some(format!(
            r##"<td class="remark" id="{here}"><a href="#{there}">{remark}</a></td>"##
        ))
    }

    /// Writes the text of `line`. If it stands for both sides of a `block`, the signs that it has
    /// lost are shown in it.
    fn cell(&mut self, line: &Line, block: Option<&Block>) -> io::Result<()> {
        match class(line) {
            Some(class) => write!(self.out, r#"<td class="{class}">"#)?,
            None => write!(self.out, "<td>")?,
        }
        if !line.signs.is_empty() {
            write!(
                self.out,
                r#"<span class="signs" data-signs="{}"></span>"#,
                line.signs
            )?;
        }
        let length = without_ending(line, self.hides_cr).len();
        match block {
            Some(block) => {
                for (line, bytes) in block.with_lost_signs(line, length) {
                    self.text(&line, bytes)?;
                }
            }
            None => self.text(line, 0..length)?,
        }
        if line.lacks_newline() {
            write!(self.out, " <i>no newline at end</i>")?;
        }
        write!(self.out, "</td>")
    }

    fn text(&mut self, line: &Line, part: Range<usize>) -> io::Result<()> {
        let tag = MARK_TAGS[line.side];
        for segment in line.in_colour().segments(part) {
            if line.is_changed_indentation(&segment) {
                write!(self.out, r#"<{tag} class="indent">"#)?;
            } else if segment.is_marked {
                write!(self.out, "<{tag}>")?;
            }
            for (bytes, style) in self.colouring.split(line, segment.bytes) {
                write_span(&for_markup(&line.text[bytes]), style, self.out)?;
            }
            if segment.is_marked {
                write!(self.out, "</{tag}>")?;
            }
        }
        Ok(())
    }
}

fn digits(number: Option<usize>) -> String {
    number.map(|it| it.to_string()).unwrap_or_default()
}

fn class(line: &Line) -> Option<&'static str> {
    Some(match (line.kind, line.side) {
        (Kind::Same, _) => return None,
        (Kind::Reindented(Shift::Deeper), _) => "deeper",
        (Kind::Reindented(Shift::Shallower), _) => "shallower",
        (Kind::Reindented(Shift::Level) | Kind::Reflowed, _) => "level",
        (Kind::Repunctuated, _) => "repunctuated",
        (Kind::Moved, Side::Old) => "moved away",
        (Kind::Moved, Side::New) => "moved here",
        (Kind::Whole, Side::Old) => "old",
        (Kind::Whole, Side::New) => "new",
        (Kind::Edited, Side::Old) => "old edited",
        (Kind::Edited, Side::New) => "new edited",
    })
}

/// Returns an id for a line. Files are drawn in any order, so it is made of nothing but what both
/// ends of a move know.
fn anchor(name: &[u8], side: Side, number: usize) -> String {
    let mut hasher = DefaultHasher::new();
    (name, side == Side::New, number).hash(&mut hasher);
    format!("m{:x}", hasher.finish())
}

pub(super) const CLASSES: Sides<&str> = Sides::new("old", "new");

#[cfg(test)]
mod tests {
    use super::*;
    use crate::render::display::ShownFile;
    use crate::report::{Excerpt, Scope};

    #[test]
    fn hunks_have_their_own_numbers_and_headings_and_share_moves() {
        let moved = " let width = measure(the_wall);\n let height = measure(the_door);\n";
        let longer = format!(" kept\n{moved}");
        let removal = crate::diff(&longer, " kept\n").unwrap();
        let addition = crate::diff(" kept\n", &longer).unwrap();
        let hunk = |diff, old, new, heading: &'static str| Excerpt {
            first_line: Sides::new(old, new),
            heading: Some(heading.as_bytes()),
            scope: Scope::Hunk,
            ..Excerpt::of_file(diff)
        };
        let excerpts = [
            hunk(&removal, 10, 20, "fn a<T>()"),
            hunk(&addition, 50, 58, "fn b()"),
        ];
        let mut out = Vec::new();
        let file = ShownFile {
            names: Sides::default(),
            excerpts: &excerpts,
        };
        let view = View::new();
        table(
            &Model::new(file, view.display_settings()),
            &view,
            None,
            &mut out,
        )
        .unwrap();
        let out = String::from_utf8(out).unwrap();
        let left = anchor(b"", Side::Old, 11);
        let came = anchor(b"", Side::New, 59);
        for expected in [
            "⋯ fn a&lt;T&gt;()</th>",
            "<tr><th>10</th><th>20</th><td> kept</td></tr>",
            &format!(r##"id="{left}"><a href="#{came}">2 lines moved to line 59"##),
            &format!(r##"id="{came}"><a href="#{left}">2 lines moved from line 11"##),
            r#"<th></th><th>60</th><td class="moved here">"#,
        ] {
            assert!(out.contains(expected), "{expected} is not in {out}");
        }
    }
}
