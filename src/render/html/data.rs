//! Writes the parts in which data is shown, as paragraphs and tables.

use std::io::{self, Write};

use super::page::paragraph;
use super::table::{CLASSES, MARK_TAGS, NUMBER_COLUMN};
use crate::model::Sides;
use crate::render::data::shown::{self, Cell, MarkedText, Part, Role, Settings, Sign};
use crate::render::escape::for_markup;
use crate::structure::Differences;

/// About this many columns of text fit in a browser on a laptop. A longer line would be broken a second time.
const ROOM: usize = 130;

pub(crate) fn data(
    differences: &Differences,
    context: usize,
    out: &mut impl Write,
) -> io::Result<()> {
    let settings = Settings {
        room: ROOM,
        ..Settings::new(context)
    };
    let mut writer = DataWriter { open: None, out };
    shown::show(differences, settings, &mut |part| writer.part(part))?;
    writer.switch_to(None)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Table {
    Lines,
    Grid,
}

struct DataWriter<'w> {
    open: Option<Table>,
    out: &'w mut dyn Write,
}

impl DataWriter<'_> {
    fn part(&mut self, part: Part) -> io::Result<()> {
        match part {
            Part::Sentence(sentence) => {
                self.switch_to(None)?;
                paragraph(sentence.as_bytes(), self.out)
            }
            Part::Heading(path) => {
                self.switch_to(Some(Table::Lines))?;
                let path = for_markup(path.as_bytes());
                writeln!(
                    self.out,
                    r#"<tr><th colspan="3" class="path">{path}</th></tr>"#
                )
            }
            Part::Line(line) => {
                self.switch_to(Some(Table::Lines))?;
                self.start_row(line.numbers)?;
                self.cell(&line.content, line.sign)?;
                writeln!(self.out, "</tr>")
            }
            Part::Columns(names) => {
                self.switch_to(Some(Table::Grid))?;
                write!(self.out, "<thead><tr><th></th><th></th><th></th>")?;
                for Cell { text, .. } in names {
                    let name: String = text.pieces.iter().map(|it| for_markup(&it.text)).collect();
                    write!(self.out, "<th>{name}</th>")?;
                }
                writeln!(self.out, "</tr></thead>")
            }
            Part::Row(row) => {
                self.start_row(row.numbers)?;
                write!(self.out, "<th>{}</th>", row.sign.symbol())?;
                for cell in &row.content {
                    self.cell(&cell.text, row.sign)?;
                }
                writeln!(self.out, "</tr>")
            }
        }
    }

    fn switch_to(&mut self, table: Option<Table>) -> io::Result<()> {
        if self.open == table {
            return Ok(());
        }
        match std::mem::replace(&mut self.open, table) {
            Some(Table::Lines) => writeln!(self.out, "</table>")?,
            Some(Table::Grid) => writeln!(self.out, "</table></div>")?,
            None => {}
        }
        match table {
            Some(Table::Lines) => writeln!(
                self.out,
                "<table><colgroup>{NUMBER_COLUMN}{NUMBER_COLUMN}<col></colgroup>"
            ),
            Some(Table::Grid) => writeln!(self.out, r#"<div class="grid"><table>"#),
            None => Ok(()),
        }
    }

    fn start_row(&mut self, numbers: Sides<Option<usize>>) -> io::Result<()> {
        let Sides { old, new } = numbers.map(|it| it.map_or(String::new(), |it| it.to_string()));
        write!(self.out, "<tr><th>{old}</th><th>{new}</th>")
    }

    fn cell(&mut self, text: &MarkedText, sign: Sign) -> io::Result<()> {
        match sign {
            Sign::Unchanged => write!(self.out, "<td>")?,
            Sign::Changed => write!(self.out, r#"<td class="both">"#)?,
            Sign::Version(side) => write!(self.out, r#"<td class="{} edited">"#, CLASSES[side])?,
            Sign::Only(side) => write!(self.out, r#"<td class="{}">"#, CLASSES[side])?,
        }
        for piece in &text.pieces {
            let (tag, text) = match piece.role {
                Role::Text => {
                    write!(self.out, "{}", for_markup(&piece.text))?;
                    continue;
                }
                Role::Marked(side) => (MARK_TAGS[side], for_markup(piece.printable().as_bytes())),
                Role::Name => ("b", for_markup(&piece.text)),
                Role::Faint | Role::Fold => ("small", for_markup(&piece.text)),
            };
            write!(self.out, "<{tag}>{text}</{tag}>")?;
        }
        write!(self.out, "</td>")
    }
}
