//! The changes of data: paths with their old and new values, or a table with its changed cells marked.

use std::io::{self, Write};

use super::page::paragraph;
use super::table::MARK_TAGS;
use crate::model::{Side, Sides};
use crate::render::data::list;
use crate::render::data::sheet::{self, Entry, Marked};
use crate::render::markup::escaped;
use crate::structure::{Differences, Form, Grid};

const CLASSES: Sides<&str> = Sides::new("old", "new");

pub(crate) fn data(differences: &Differences, out: &mut impl Write) -> io::Result<()> {
    let place = match &differences.form {
        Form::Table(grid) => return table(differences, grid, out),
        Form::Json => "<col>",
        Form::Lines => "",
    };
    writeln!(
        out,
        r#"<table><colgroup>{place}<col class="number"><col><col class="number"><col></colgroup>"#
    )?;
    for entry in Entry::all(differences) {
        write!(out, "<tr>")?;
        if let Some(place) = &entry.place {
            write!(out, "<td>{}</td>", escaped(place.as_bytes()))?;
        }
        for side in Side::BOTH {
            match &entry.values[side] {
                Some(value) => {
                    write!(out, "<th>{}</th>", value.first_line)?;
                    cell(&value.lines, side, out)?;
                }
                None => write!(out, r#"<th></th><td class="none"></td>"#)?,
            }
        }
        writeln!(out, "</tr>")?;
    }
    writeln!(out, "</table>")
}

fn table(differences: &Differences, grid: &Grid, out: &mut impl Write) -> io::Result<()> {
    for (_, remark) in sheet::column_remarks(differences, grid) {
        paragraph(remark.as_bytes(), out)?;
    }
    let Some(columns) = sheet::rows(differences, grid)
        .map(|row| row.cells.len())
        .max()
    else {
        return Ok(());
    };
    write!(out, r#"<div class="grid"><table><thead><tr><th></th>"#)?;
    for column in 0..columns {
        write!(out, "<th>{}</th>", escaped(&grid.name(column, Side::New)))?;
    }
    writeln!(out, "</tr></thead>")?;
    for row in sheet::rows(differences, grid) {
        write!(out, "<tr><th>{} {}</th>", row.line, list::sign(row.side))?;
        for text in row.cells.chunks(1) {
            cell(text, row.side, out)?;
        }
        writeln!(out, "</tr>")?;
    }
    writeln!(out, "</table></div>")
}

fn cell(lines: &[Marked], side: Side, out: &mut impl Write) -> io::Result<()> {
    write!(out, r#"<td class="{}">"#, CLASSES[side])?;
    let tag = MARK_TAGS[side];
    for (index, line) in lines.iter().enumerate() {
        if index > 0 {
            writeln!(out)?;
        }
        for (piece, is_marked) in line.pieces() {
            match (escaped(piece), is_marked) {
                (text, false) => write!(out, "{text}")?,
                (text, true) if text.is_empty() => write!(out, "<{tag}><i>empty</i></{tag}>")?,
                (text, true) => write!(out, "<{tag}>{text}</{tag}>")?,
            }
        }
    }
    write!(out, "</td>")
}
