//! Writes the changes of binary files as a table of hex and text.

use std::io::{self, Write};

use super::table::{CLASSES, MARK_TAGS};
use crate::model::Side;
use crate::render::View;
use crate::render::display::hex::{self, Block, Row, Run, Shape, USUAL_CELLS, hex_columns};
use crate::render::escape::for_markup;
use crate::report::ByteChanges;

const EMPTY_PANE: &str = r#"<th></th><td class="none" colspan="2"></td>"#;

pub(crate) fn hex(changes: &ByteChanges, view: &View, out: &mut impl Write) -> io::Result<()> {
    let shape = Shape {
        cells: USUAL_CELLS,
        most_marks: USUAL_CELLS,
        context: view.display_settings().context,
    };
    let has_two_columns = view.is_side_by_side();
    let columns = if has_two_columns { 6 } else { 4 };
    let digits = hex::offset_digits(changes);
    let offset = |row: &Row, side: Side| format!("<th>{:0digits$x}</th>", row.offsets[side]);
    writeln!(out, r#"<div class="hex"><table>"#)?;
    hex::for_each_block(changes, shape, &mut |block| match block {
        Block::Remark(remark) => {
            writeln!(out, r#"<tr><th colspan="{columns}">⋯ {remark}</th></tr>"#)
        }
        Block::Rows(rows) if has_two_columns => rows.iter().try_for_each(|row| {
            let panes = Side::BOTH.map(|side| match row.has_bytes(side) {
                true => offset(row, side) + &cells(row, side),
                false => EMPTY_PANE.into(),
            });
            writeln!(out, "<tr>{}</tr>", panes.concat())
        }),
        Block::Rows(rows) => {
            hex::in_one_column(rows)
                .into_iter()
                .try_for_each(|(row, changed_side)| {
                    let offsets = Side::BOTH.map(|side| match changed_side {
                        Some(changed) if changed != side => "<th></th>".into(),
                        _ => offset(row, side),
                    });
                    let cells = cells(row, changed_side.unwrap_or(Side::New));
                    writeln!(out, "<tr>{}{cells}</tr>", offsets.concat())
                })
        }
    })?;
    writeln!(out, "</table></div>")
}

/// Returns one side of a row as two cells, with its hex and its text.
fn cells(row: &Row, side: Side) -> String {
    let padded = |run: &Run, text: String, columns: usize| {
        let blanks = " ".repeat(columns - text.len());
        let (tag, text) = (MARK_TAGS[side], for_markup(text.as_bytes()));
        match run.is_changed && !text.is_empty() {
            true => format!("<{tag}>{text}</{tag}>{blanks}"),
            false => text + &blanks,
        }
    };
    let (mut hex, mut text) = (String::new(), String::new());
    for run in &row.runs {
        hex += &padded(run, run.hex(side), hex_columns(run.cells()));
        text += &padded(run, run.text(side), run.cells());
    }
    let class = match row.marks() {
        0 => String::new(),
        _ => format!(r#" class="{}""#, CLASSES[side]),
    };
    format!("<td{class}>{hex}</td><td{class}>{text}</td>")
}
