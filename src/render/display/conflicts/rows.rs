//! Takes the hunks of a file apart into rows, and puts rows together into excerpts again.

use crate::compare::Options;
use crate::compare::reading::Alignment;
use crate::diff::{Run, Skips, runs};
use crate::model::{By, Edit, Op, Side, Sides, Span};
use crate::patch::read::LineLabel;
use crate::render::display::{Model, Settings, ShownFile};
use crate::report::{Excerpt, MarkerRow, Opening, Scope, Surroundings};
use crate::token::{self, lines};

/// A row is one line that a diff would print. An unchanged one has both sides.
#[derive(Clone, Copy)]
pub(super) struct Row<'a> {
    pub(super) lines: Sides<Option<NumberedLine<'a>>>,
    /// The rows of one change have the same value here, and those of no other.
    change: usize,
    /// The row is in the hunk with this index.
    pub(super) hunk: usize,
    heading: Option<&'a [u8]>,
    /// If the new file is known, this says where in it the row stands.
    pub(super) surroundings: Option<Surroundings<'a>>,
}

#[derive(Clone, Copy)]
pub(super) struct NumberedLine<'a> {
    pub(super) text: &'a [u8],
    pub(super) number: usize,
    /// Only the line of a merge has signs.
    pub(super) signs: &'a str,
}

impl Row<'_> {
    /// Returns whether no older version has the line.
    pub(super) fn is_new(&self) -> bool {
        let is_in_no_parent = |line: NumberedLine| !line.signs.contains(' ');
        self.lines.old.is_none() && self.lines.new.is_some_and(is_in_no_parent)
    }
}

/// Returns the rows of all hunks of `excerpts`.
pub(super) fn rows_of<'a>(excerpts: &'a [Excerpt<'a>], mut settings: Settings) -> Vec<Row<'a>> {
    settings.alignment = Alignment::Given;
    let names = Sides::default();
    let mut rows = Vec::new();
    let mut hunk_index = 0;
    for excerpt in excerpts {
        let excerpts = std::slice::from_ref(excerpt);
        let model = Model::without_moves(ShownFile { names, excerpts }, settings);
        for hunk in model.hunks(None) {
            for run in runs(hunk.changes, hunk.shown.clone()) {
                push_run(excerpt, hunk_index, run, &mut rows);
            }
            hunk_index += 1;
        }
    }
    rows
}

fn push_run<'a>(excerpt: &Excerpt<'a>, hunk: usize, run: Run<Span>, rows: &mut Vec<Row<'a>>) {
    let (spans, is_changed) = match &run {
        Run::Equal(spans) => (spans.as_ref(), false),
        Run::Changed(edit) => (edit.spans(), true),
    };
    let change = rows.len();
    let mut new_byte = spans.new.bytes.start;
    let mut push = |lines: Sides<Option<NumberedLine<'a>>>| {
        rows.push(Row {
            lines,
            change,
            hunk,
            heading: excerpt.heading,
            surroundings: excerpt.surroundings().map(|it| it.at(new_byte)),
        });
        new_byte += lines.new.map_or(0, |line| line.text.len());
    };
    let Sides { old, new } = Sides::from_fn(|side| numbered_lines(excerpt, side, spans[side]));
    if is_changed {
        old.for_each(|line| push(Sides::new(Some(line), None)));
        new.for_each(|line| push(Sides::new(None, Some(line))));
    } else {
        for (old, new) in old.zip(new) {
            push(Sides::new(Some(old), Some(new)));
        }
    }
}

fn numbered_lines<'a>(
    excerpt: &Excerpt<'a>,
    side: Side,
    span: &Span,
) -> impl Iterator<Item = NumberedLine<'a>> {
    let labels = excerpt.labels[side];
    let first_line = excerpt.first_line[side];
    let texts = token::split(&excerpt.texts[side][span.bytes.clone()], By::Line);
    texts.zip(span.tokens.clone()).map(move |(text, index)| {
        let label = labels.get(index);
        NumberedLine {
            text,
            number: label.map_or(first_line + index, |label| label.number),
            signs: label.map_or("", |label| &label.signs),
        }
    })
}

/// Holds lines of one version, which need not follow each other in the file.
#[derive(Clone, Default)]
pub(super) struct Version {
    text: Vec<u8>,
    labels: Vec<LineLabel>,
}

impl Version {
    pub(super) fn push(&mut self, line: NumberedLine) {
        self.text.extend_from_slice(line.text);
        self.labels.push(LineLabel {
            number: line.number,
            signs: line.signs.to_owned(),
        });
    }

    /// Returns the empty span at the end.
    fn end(&self) -> Span {
        Span {
            tokens: self.labels.len()..self.labels.len(),
            bytes: self.text.len()..self.text.len(),
        }
    }

    /// Returns the labels, unless they say no more than the number of the first line does.
    fn telling_labels(&self) -> &[LineLabel] {
        let labels = &self.labels[..];
        let has_signs = labels.iter().any(|label| !label.signs.is_empty());
        let has_gaps = (labels.windows(2)).any(|pair| pair[0].number + 1 != pair[1].number);
        if has_signs || has_gaps { labels } else { &[] }
    }
}

/// A stretch owns what an [`Excerpt`] borrows.
pub(super) struct Stretch<'a> {
    versions: Sides<Version>,
    edits: Vec<Edit>,
    marker: Option<MarkerRow>,
    pub(super) starts_hunk: bool,
    /// The stretch stands where this row does.
    place: Row<'a>,
}

impl<'a> Stretch<'a> {
    /// Makes a stretch without lines, at the `place` of a row.
    pub(super) fn empty(place: Row<'a>, marker: Option<MarkerRow>) -> Self {
        Self {
            versions: Sides::default(),
            edits: Vec::new(),
            marker,
            starts_hunk: false,
            place,
        }
    }

    /// Makes a stretch of some `rows` as they are. There must be at least one.
    pub(super) fn of_rows(rows: &[Row<'a>]) -> Self {
        let mut stretch = Self::empty(rows[0], None);
        for run in rows.chunk_by(|one, next| one.change == next.change) {
            let starts = stretch.versions.as_ref().map(Version::end);
            for row in run {
                for (version, line) in stretch.versions.as_mut().zip(row.lines) {
                    line.into_iter().for_each(|line| version.push(line));
                }
            }
            if run[0].lines.any(Option::is_none) {
                stretch.push_edit(starts);
            }
        }
        stretch
    }

    /// Makes a stretch that compares two `versions`.
    pub(super) fn comparing(place: Row<'a>, title: MarkerRow, versions: Sides<Version>) -> Self {
        let mut stretch = Self {
            versions,
            ..Self::empty(place, Some(title))
        };
        let Sides { old, new } = &stretch.versions;
        match Options::new().diff(&old.text[..], &new.text[..]) {
            Ok(diff) => stretch.edits = diff.edits().to_vec(),
            Err(_) => stretch.push_edit(Sides::default()),
        }
        stretch
    }

    /// Adds an edit of all the lines from `starts` on.
    fn push_edit(&mut self, starts: Sides<Span>) {
        let Sides { old, new } = Sides::from_fn(|side| {
            let Version { text, labels } = &self.versions[side];
            Span {
                tokens: starts[side].tokens.start..labels.len(),
                bytes: starts[side].bytes.start..text.len(),
            }
        });
        let op = Op::of(old.tokens.len(), new.tokens.len());
        self.edits.push(Edit { op, old, new });
    }

    pub(super) fn excerpt(&self) -> Excerpt<'_> {
        let Row { lines, heading, .. } = self.place;
        let first_line = Sides::from_fn(|side| {
            let own = self.versions[side].labels.first().map(|label| label.number);
            let nearby = lines[side].or(lines[side.other()]).map(|line| line.number);
            own.or(nearby).unwrap_or(1)
        });
        debug_assert!((self.versions).all(|it| lines::count(&it.text) == it.labels.len()));
        Excerpt {
            texts: self.versions.as_ref().map(|version| &version.text[..]),
            first_line,
            heading,
            edits: &self.edits,
            skips: Skips::default(),
            scope: Scope::Hunk,
            labels: self.versions.as_ref().map(Version::telling_labels),
            file: self.place.surroundings,
            opening: match &self.marker {
                None if self.starts_hunk => Opening::Heading,
                None => Opening::Nothing,
                Some(marker) => Opening::Marker(marker),
            },
        }
    }
}
