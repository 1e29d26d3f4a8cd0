//! What the view and HTML show of data: values and cells, with their changed parts marked.

use std::ops::Range;

use super::list;
use crate::compare::Options;
use crate::model::{By, Side, Sides};
use crate::render::display::is_all_crlf;
use crate::render::escape::printable;
use crate::structure::{Change, Differences, Form, Grid};

/// A value up to so many bytes is taken in at a glance, and is marked whole.
const SHORT_VALUE: usize = 16;

#[derive(Default)]
pub(in crate::render) struct Marked {
    pub(in crate::render) text: Vec<u8>,
    /// In order. An empty one says that the value is empty, and that this is the change.
    marks: Vec<Range<usize>>,
}

impl Marked {
    pub(in crate::render) fn plain(text: &[u8]) -> Self {
        Self {
            text: text.to_vec(),
            marks: Vec::new(),
        }
    }

    pub(in crate::render) fn whole(text: &[u8]) -> Self {
        Self {
            text: text.to_vec(),
            marks: std::iter::once(0..text.len()).collect(),
        }
    }

    /// Two versions of a value. If they are long and mostly the same, only the changed words are marked.
    fn pair(texts: Sides<&[u8]>) -> Sides<Self> {
        let is_long = texts.all(|text| text.len() > SHORT_VALUE);
        let by_word = is_long.then(|| Self::by_word(texts)).flatten();
        by_word.unwrap_or_else(|| texts.map(Self::whole))
    }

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

    /// The text in pieces, each with whether it is marked.
    pub(in crate::render) fn pieces(&self) -> Vec<(&[u8], bool)> {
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

    pub(in crate::render) fn has_marks(&self) -> bool {
        !self.marks.is_empty()
    }
}

/// One side of a change in JSON or among lines.
pub(in crate::render) struct Value {
    pub(in crate::render) first_line: usize,
    /// As it is laid out in its file, less the indentation that its last line has.
    pub(in crate::render) lines: Vec<Marked>,
}

/// A change in JSON or among lines.
pub(in crate::render) struct Entry {
    /// Its path, with the key around it. Lines have none.
    pub(in crate::render) place: Option<String>,
    pub(in crate::render) values: Sides<Option<Value>>,
}

impl Entry {
    pub(in crate::render) fn all(differences: &Differences) -> impl Iterator<Item = Self> {
        let hides_cr = is_all_crlf(differences.texts);
        let changes = differences.changes().iter();
        changes.map(move |change| Self::of(differences, change, hides_cr))
    }

    fn of(differences: &Differences, change: &Change, hides_cr: bool) -> Self {
        let is_json = matches!(differences.form, Form::Json);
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
                    .map(|line| Marked::plain(line))
                    .collect(),
            )
        });
        if let (Some([old]), Some([new])) = (lines.old.as_deref(), lines.new.as_deref()) {
            let texts = Sides::new(*old, *new);
            let pair = if is_json {
                Some(Marked::pair(texts))
            } else {
                Marked::by_word(texts)
            };
            marked = pair.map_or(marked, |pair| pair.map(|line| Some(vec![line])));
        }
        let values = marked.zip(Sides::from_fn(|side| differences.line(change, side)));
        Self {
            place: is_json.then(|| place(differences, change)),
            values: values.map(|(lines, first_line)| {
                Some(Value {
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

/// One side of a changed row.
pub(in crate::render) struct Row {
    pub(in crate::render) side: Side,
    pub(in crate::render) line: usize,
    /// Whether the other side lacks the row, so that all its cells are changes, though none is marked.
    pub(in crate::render) is_lone: bool,
    /// One for each column of the grid, or more.
    pub(in crate::render) cells: Vec<Marked>,
}

/// The changed rows of a table: of a row that both sides have, first the old and then the new.
pub(in crate::render) fn rows<'d>(
    differences: &'d Differences,
    grid: &'d Grid,
) -> impl Iterator<Item = Row> + 'd {
    let mut readers = Sides::from_fn(|side| grid.reader(side, differences.texts[side]));
    differences.rows().flat_map(move |row| {
        let values = Sides::from_fn(|side| {
            row.extents[side].map_or(Vec::new(), |extent| readers[side].cells(extent))
        });
        let value = |side: Side, column: usize| values[side].get(column)?.as_deref();
        let mut cells = Sides::<Vec<Marked>>::default();
        for column in 0..values.old.len().max(values.new.len()) {
            let is_changed = row.columns.binary_search(&column).is_ok();
            let texts = Sides::from_fn(|side| value(side, column));
            let pair = match (texts.old, texts.new) {
                (Some(old), Some(new)) if is_changed => Marked::pair(Sides::new(old, new)),
                _ if is_changed => texts.map(|text| text.map(Marked::whole).unwrap_or_default()),
                _ => texts.map(|text| Marked::plain(text.unwrap_or_default())),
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
                Some(Row {
                    side,
                    line,
                    is_lone,
                    cells,
                })
            })
    })
}

/// A sentence for each column that is added, removed or moved.
pub(in crate::render) fn column_remarks(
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
