//! The parts in which data is shown, and what a format tells of itself to get them.

use std::io;

use super::marked::{MarkedText, Role};
use crate::model::{Side, Sides};

/// A view that has no width lays tables out in this many columns.
const USUAL_ROOM: usize = 160;
/// What belongs to the line above is indented by this many columns.
pub(super) const INDENT: usize = 2;
/// This stands between the cells of a row.
pub(crate) const BETWEEN_CELLS: &str = " │ ";

#[derive(Clone, Copy)]
pub(crate) struct Settings {
    /// A row of a table, or a changed attribute, may take this many columns.
    pub(crate) room: usize,
    /// Each mark adds this many columns to its text.
    pub(crate) mark_columns: usize,
    /// This many unchanged lines of a string are shown around each changed one.
    pub(crate) context: usize,
}

impl Settings {
    /// Returns the settings of a view that has no width, and whose marks take no room.
    pub(crate) fn new(context: usize) -> Self {
        Self {
            room: USUAL_ROOM,
            mark_columns: 0,
            context,
        }
    }
}

pub(crate) enum Part {
    /// This sentence is a part of the summary, or says what is not shown. It is printable.
    Sentence(String),
    /// The lines that follow lie at this path, which is printable.
    Heading(String),
    Line(Line<MarkedText>),
    /// These are the names of the columns of a grid. Its rows follow without a break.
    Columns(Vec<Cell>),
    Row(Line<Vec<Cell>>),
}

/// A format draws each part that is handed to this.
pub(crate) type Draw<'d> = &'d mut dyn FnMut(Part) -> io::Result<()>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Sign {
    Unchanged,
    /// The line stands for both sides, and its marks or the lines below tell how they differ.
    Changed,
    /// The other side has nothing like the line.
    Only(Side),
    /// The line is one of two versions, which differ in their marks.
    Version(Side),
}

impl Sign {
    pub(crate) fn symbol(self) -> &'static str {
        match self {
            Self::Unchanged => " ",
            Self::Changed => "~",
            Self::Only(Side::Old) | Self::Version(Side::Old) => "-",
            Self::Only(Side::New) | Self::Version(Side::New) => "+",
        }
    }
}

pub(crate) struct Line<T> {
    pub(crate) sign: Sign,
    /// These are the lines of the files in which the content stands, as far as they are worth telling.
    pub(crate) numbers: Sides<Option<usize>>,
    pub(crate) content: T,
}

impl Line<MarkedText> {
    pub(super) fn only_on(side: Side, number: Option<usize>, content: MarkedText) -> Self {
        let mut numbers = Sides::both(None);
        numbers[side] = number;
        Self {
            sign: Sign::Only(side),
            numbers,
            content,
        }
    }

    /// Makes a line of one side, which `is_version` if the other side has a line much like it.
    pub(super) fn of_side(
        side: Side,
        is_version: bool,
        number: Option<usize>,
        content: MarkedText,
    ) -> Self {
        let mut line = Self::only_on(side, number, content);
        if is_version {
            line.sign = Sign::Version(side);
        }
        line
    }

    pub(super) fn indented(self, columns: usize) -> Self {
        Self {
            content: MarkedText::new(" ".repeat(columns), Role::Text).and(self.content),
            ..self
        }
    }
}

pub(crate) struct Cell {
    pub(crate) text: MarkedText,
    /// This many spaces after the text fill the cell's column.
    pub(crate) padding: usize,
}

/// Joins the cells of a row, for a format whose letters are all of one width.
pub(crate) fn joined(cells: Vec<Cell>) -> MarkedText {
    let mut row = MarkedText::default();
    let mut gap = String::new();
    for cell in cells {
        row.push(gap, Role::Faint);
        row = row.and(cell.text);
        gap = " ".repeat(cell.padding) + BETWEEN_CELLS;
    }
    row
}
