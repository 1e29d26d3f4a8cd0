//! Prepares what the view and HTML show of data: values and cells, with their changed parts marked.

use std::ops::Range;

use super::list;
use crate::compare::Options;
use crate::model::{By, Side, Sides};
use crate::render::display::is_all_crlf;
use crate::render::escape::printable;
use crate::structure::{Change, Differences, Form, Grid};

/// A value of up to this many bytes is taken in at a glance, and is marked whole.
const SHORT_VALUE: usize = 16;

/// Holds a text, and the parts of it that changed.
#[derive(Default)]
pub(crate) struct MarkedText {
    pub(crate) text: Vec<u8>,
    /// The marks are in order. An empty one says that the value is empty, and that this is the
    /// change.
    marks: Vec<Range<usize>>,
}

impl MarkedText {
    pub(crate) fn plain(text: &[u8]) -> Self {
        Self {
            text: text.to_vec(),
            marks: Vec::new(),
        }
    }

    pub(crate) fn whole(text: &[u8]) -> Self {
        Self {
            text: text.to_vec(),
            marks: std::iter::once(0..text.len()).collect(),
        }
    }

    /// Marks two versions of a value. If they are long and mostly the same, only the changed words
    /// are marked.
    fn pair(texts: Sides<&[u8]>) -> Sides<Self> {
        let is_long = texts.all(|text| text.len() > SHORT_VALUE);
        let by_word = is_long.then(|| Self::by_word(texts)).flatten();
        by_word.unwrap_or_else(|| texts.map(Self::whole))
    }

    /// Marks the changed words, unless they make up more than half of both texts.
    fn by_word(texts: Sides<&[u8]>) -> Option<Sides<Self>> {
        let diff = Options::new()
            .by(By::Word)
            .diff(texts.old, texts.new)
            .ok()?;
        let marked = Sides::from_fn(|side| {
            let marks = diff
                .edits()
                .iter()
                .map(|edit| edit.spans()[side].bytes.clone());
            Self {
                text: texts[side].to_vec(),
                marks: marks.filter(|mark| !mark.is_empty()).collect(),
            }
        });
        let changed = |marked: &Self| marked.marks.iter().map(Range::len).sum::<usize>();
        marked
            .any(|marked| 2 * changed(marked) <= marked.text.len())
            .then_some(marked)
    }

    /// Returns the text in pieces, each with whether it is marked.
    pub(crate) fn pieces(&self) -> Vec<(&[u8], bool)> {
        let mut pieces = Vec::new();
        let mut done = 0;
        for mark in &self.marks {
            pieces.push((&self.text[done..mark.start], false));
            pieces.push((&self.text[mark.clone()], true));
            done = mark.end;
        }
        pieces.push((&self.text[done..], false));
        pieces
    }

    pub(crate) fn has_marks(&self) -> bool {
        !self.marks.is_empty()
    }
}

/// Holds one side of a change in JSON or among lines.
pub(crate) struct MarkedValue {
    pub(crate) first_line: usize,
    /// The lines are laid out as in their file, less the indentation that the last one has.
    pub(crate) lines: Vec<MarkedText>,
}

/// Holds a change in JSON or among lines.
pub(crate) struct MarkedChange {
    /// This is the change's path, with the key of the item around it. Lines have none.
    pub(crate) place: Option<String>,
    pub(crate) values: Sides<Option<MarkedValue>>,
}

impl MarkedChange {
    pub(crate) fn all(differences: &Differences) -> impl Iterator<Item = Self> {
        let hides_cr = is_all_crlf(differences.texts);
        let changes = differences.changes().iter();
        changes.map(move |change| Self::of(differences, change, hides_cr))
    }

    fn of(differences: &Differences, change: &Change, hides_cr: bool) -> Self {
        let is_json = matches!(differences.form, Form::Document);
        let lines = Sides::from_fn(|side| {
            let written = differences.value(change, side)?;
            Some(if is_json {
                unindented(written)
            } else {
                vec![without_line_end(written, hides_cr)]
            })
        });
        let mut marked = lines.as_ref().map(|lines| {
            Some(
                lines
                    .as_ref()?
                    .iter()
                    .map(|line| MarkedText::plain(line))
                    .collect(),
            )
        });
        // Words are marked only where each side is a single line.
        if let (Some([old]), Some([new])) = (lines.old.as_deref(), lines.new.as_deref()) {
            let texts = Sides::new(*old, *new);
            let pair = if is_json {
                Some(MarkedText::pair(texts))
            } else {
                MarkedText::by_word(texts)
            };
            marked = pair.map_or(marked, |pair| pair.map(|line| Some(vec![line])));
        }
        let values = marked.zip(Sides::from_fn(|side| differences.line(change, side)));
        Self {
            place: is_json.then(|| place(differences, change)),
            values: values.map(|(lines, first_line)| {
                Some(MarkedValue {
                    first_line,
                    lines: lines?,
                })
            }),
        }
    }
}

fn place(differences: &Differences, change: &Change) -> String {
    let path = printable(&list::path(differences, change));
    match differences.key(change) {
        Some(key) => format!("{path} ({})", printable(key)),
        None => path,
    }
}

fn without_line_end(line: &[u8], hides_cr: bool) -> &[u8] {
    match line {
        [line @ .., b'\r', b'\n'] if hides_cr => line,
        [line @ .., b'\n'] | line => line,
    }
}

fn unindented(written: &[u8]) -> Vec<&[u8]> {
    let indentation = |line: &[u8]| line.len() - line.trim_ascii_start().len();
    let lines = written
        .split(|&byte| byte == b'\n')
        .map(<[u8]>::trim_ascii_end);
    let shared = lines.clone().next_back().map_or(0, indentation);
    lines
        .map(|line| &line[indentation(line).min(shared)..])
        .collect()
}

/// Holds one side of a changed row of a table.
pub(crate) struct MarkedRow {
    pub(crate) side: Side,
    pub(crate) line: usize,
    /// This is true if the other side lacks the row, so that all its cells are changes, though none
    /// is marked.
    pub(crate) is_lone: bool,
    /// There is a cell for each column of the grid, and a long row has more.
    pub(crate) cells: Vec<MarkedText>,
}

/// Returns the changed rows of a table. A row that both sides have comes twice, first old and then
/// new.
pub(crate) fn rows<'d>(
    differences: &'d Differences,
    grid: &'d Grid,
) -> impl Iterator<Item = MarkedRow> + 'd {
    let mut readers = Sides::from_fn(|side| grid.reader(side, differences.texts[side]));
    differences.rows().flat_map(move |row| {
        let values = Sides::from_fn(|side| {
            row.extents[side].map_or(Vec::new(), |extent| readers[side].cells(extent))
        });
        let value = |side: Side, column: usize| values[side].get(column)?.as_deref();
        let mut cells = Sides::<Vec<MarkedText>>::default();
        for column in 0..values.old.len().max(values.new.len()) {
            let is_changed = row.columns.binary_search(&column).is_ok();
            let texts = Sides::from_fn(|side| value(side, column));
            let pair = match (texts.old, texts.new) {
                (Some(old), Some(new)) if is_changed => MarkedText::pair(Sides::new(old, new)),
                _ if is_changed => {
                    texts.map(|text| text.map(MarkedText::whole).unwrap_or_default())
                }
                _ => texts.map(|text| MarkedText::plain(text.unwrap_or_default())),
            };
            cells.old.push(pair.old);
            cells.new.push(pair.new);
        }
        Side::BOTH
            .into_iter()
            .zip(cells)
            .filter_map(move |(side, cells)| {
                let line = differences.line_at(side, row.extents[side]?.start());
                let is_lone = row.extents[side.other()].is_none();
                Some(MarkedRow {
                    side,
                    line,
                    is_lone,
                    cells,
                })
            })
    })
}

/// Returns a sentence for each column that is added, removed or moved.
pub(crate) fn column_remarks(
    differences: &Differences,
    grid: &Grid,
) -> Vec<(Option<Side>, String)> {
    let remark = |change: &Change| {
        let side = change.kind.side();
        let name = printable(&grid.name(differences.column(change)?, side));
        let verb = Sides::new("removed", "added")[side];
        Some((Some(side), format!("column {verb}: {name}")))
    };
    let moved = list::moved_columns(differences).map(|remark| (None, remark));
    differences
        .changes()
        .iter()
        .filter_map(remark)
        .chain(moved)
        .collect()
}
