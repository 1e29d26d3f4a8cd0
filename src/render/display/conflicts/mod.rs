//! Shows the conflicts that a change adds as what each side changed from the base.
//!
//! To a diff, a conflict is a block of added lines. Here the hunks of such a file are cut into smaller
//! excerpts, of which some compare two sections of a conflict. These are then aligned, marked and
//! drawn like any others, and their lines keep the numbers that they have in the new file:
//!
//! ```text
//! 5 + <<<<<<< ours         7  5 ! <<<<<<< ours (+), against ||||||| base (-)
//! 6 + timber road          8    - stone road
//! 7 + ||||||| base            6 + timber road
//! 8 + stone road     ─▶    7  9 ! ======= theirs (+), against ||||||| base (-)
//! 9 + =======              8    - stone road
//! 10 + stone river           10 + stone river
//! 11 + >>>>>>> theirs        11 ! >>>>>>> theirs
//! ```
//!
//! A conflict may run through several hunks. The lines between them come from the file, if that is
//! known. Otherwise a section that lacks lines is shown as it stands, since a comparison would call
//! them removed.

mod rows;

use std::borrow::Cow;
use std::ops::Range;

use bstr::ByteSlice;

use self::rows::{NumberedLine, Row, Stretch, Version, rows_of};
use super::Settings;
use super::conflict_markers::{self, Conflict, Found, Marker, Role};
use crate::compare::reading::Alignment;
use crate::model::{Side, Sides};
use crate::report::{Excerpt, MarkerRow};
use crate::token::lines;

/// Holds the excerpts of one file, rearranged if they add a conflict.
pub(crate) struct Arrangement<'a> {
    given: &'a [Excerpt<'a>],
    /// This is empty if there is no conflict.
    stretches: Vec<Stretch<'a>>,
}

impl<'a> Arrangement<'a> {
    pub(crate) fn of(given: &'a [Excerpt<'a>], settings: Settings) -> Self {
        let mut stretches = Vec::new();
        if settings.alignment == Alignment::Reading && given.iter().any(adds_opening_marker) {
            stretches = arranged(&rows_of(given, settings));
        }
        Self { given, stretches }
    }

    pub(crate) fn excerpts(&self) -> Cow<'_, [Excerpt<'_>]> {
        match &self.stretches[..] {
            [] => Cow::Borrowed(self.given),
            stretches => stretches.iter().map(Stretch::excerpt).collect(),
        }
    }
}

pub(crate) fn adds_opening_marker(excerpt: &Excerpt) -> bool {
    excerpt.edits.iter().any(|edit| {
        let added = &excerpt.texts.new[edit.new.bytes.clone()];
        let starts =
            memchr::memchr_iter(b'<', added).filter(|&at| at == 0 || added[at - 1] == b'\n');
        let mut markers =
            starts.filter_map(|at| Marker::parse(&added[at..lines::end_after(added, at)]));
        markers.any(Marker::opens_conflict)
    })
}

/// Returns the stretches that show `rows`, or none if the rows add no conflict.
fn arranged<'a>(rows: &[Row<'a>]) -> Vec<Stretch<'a>> {
    // A removed line is no part of the new file, and so of no conflict.
    let (places, kept): (Vec<usize>, Vec<Row>) = (rows.iter().copied().enumerate())
        .filter(|(_, row)| row.lines.new.is_some())
        .unzip();
    let found = kept.iter().enumerate().filter_map(|(index, row)| {
        Some(Found {
            row: index,
            marker: Marker::parse(row.lines.new?.text)?,
            is_new: row.is_new(),
        })
    });
    let mut conflicts = conflict_markers::conflicts(found);
    conflicts.retain(|conflict| kept[conflict.rows.start].lines.old.is_none());
    if conflicts.is_empty() {
        return Vec::new();
    }

    let mut writer = StretchWriter::default();
    let mut written = 0;
    for conflict in &conflicts {
        let first = places[conflict.rows.start];
        let last = places[conflict.rows.end - 1];
        writer.rows(&rows[written..first]);
        writer.enter_hunk_of(rows[first]);
        writer.removed_rows(&rows[first..last]);
        writer.conflict(&ConflictRows::new(conflict, &kept));
        written = last + 1;
    }
    writer.rows(&rows[written..]);
    writer.stretches
}

/// Holds a conflict, with the rows that its indices refer to. Each of them has a new line.
struct ConflictRows<'c, 'a> {
    conflict: &'c Conflict,
    rows: &'c [Row<'a>],
    /// Each section has an entry, which is `None` if some of its lines are not known.
    lines: Vec<Option<Vec<NumberedLine<'a>>>>,
}

impl<'c, 'a> ConflictRows<'c, 'a> {
    fn new(conflict: &'c Conflict, rows: &'c [Row<'a>]) -> Self {
        let sections = conflict.sections.iter();
        let lines = sections.map(|section| all_lines(rows, section.rows.clone()));
        Self {
            conflict,
            rows,
            lines: lines.collect(),
        }
    }

    /// Returns the sections that are compared in the place of section `index`, if any are.
    fn comparison_at(&self, index: usize) -> Option<Sides<usize>> {
        let sections = match (
            self.conflict.sections[index].role,
            self.conflict.base_of(index),
        ) {
            (Role::Diff, _) => Sides::both(index),
            (Role::Side, Some(base)) => Sides::new(base, index),
            (Role::Side, None) if index == 0 => Sides::new(0, 1),
            _ => return None,
        };
        let are_known = sections.all(|&section| self.lines[section].is_some());
        are_known.then_some(sections)
    }

    /// Returns what section `index` gives to that `side` of a comparison.
    fn version(&self, index: usize, side: Side) -> Version {
        let is_diff = self.conflict.sections[index].role == Role::Diff;
        let mut version = Version::default();
        for &line in self.lines[index].iter().flatten() {
            let text = match (line.text, side) {
                _ if !is_diff => line.text,
                ([b'-', ..], Side::New) | ([b'+', ..], Side::Old) => continue,
                ([b'-' | b'+' | b' ', rest @ ..], _) => rest,
                // An editor may have dropped the blank of an empty line.
                (text, _) => text,
            };
            let signs = "";
            version.push(NumberedLine {
                text,
                signs,
                ..line
            });
        }
        version
    }

    /// Returns the marker in `row` as it stands.
    fn marker_in(&self, row: usize) -> MarkerRow {
        let line = new_line(&self.rows[row]);
        MarkerRow {
            numbers: Sides::new(None, Some(line.number)),
            text: line.text.trim_ascii_end().to_vec(),
        }
    }

    /// Returns the marker above section `index`. Git names its last side only below it, so that
    /// name is added.
    fn marker_above(&self, index: usize) -> MarkerRow {
        let mut marker = self.marker_in(self.conflict.sections[index].rows.start - 1);
        let last = Marker::parse(new_line(&self.rows[self.conflict.rows.end - 1]).text);
        if let Some(last) = last.filter(|_| marker.text.starts_with(b"=")) {
            marker.text.extend_from_slice(last.name);
        }
        marker
    }

    /// Returns the row that says which `sections` are compared in the place of section `index`.
    fn title(&self, index: usize, sections: Sides<usize>) -> MarkerRow {
        const SIGNS: Sides<&[u8]> = Sides::new(b" (-)", b" (+)");
        if sections.old == sections.new {
            return self.marker_above(index);
        }
        let mut markers = sections.map(|section| self.marker_above(section));
        if self.conflict.sections[sections.old].role == Role::Diff {
            markers.old.text = b"the base".to_vec();
        }
        let own = if sections.old == index {
            Side::Old
        } else {
            Side::New
        };
        let named = |side: Side| [&markers[side].text[..], SIGNS[side]].concat();
        MarkerRow {
            numbers: markers.as_ref().map(|marker| marker.numbers.new),
            text: [named(own), named(own.other())].join(&b", against "[..]),
        }
    }
}

fn new_line<'a>(row: &Row<'a>) -> NumberedLine<'a> {
    row.lines.new.expect("removed rows have been left out")
}

/// Returns the lines between the two markers around the `section` of `rows`, if all are known.
fn all_lines<'a>(rows: &[Row<'a>], section: Range<usize>) -> Option<Vec<NumberedLine<'a>>> {
    let (above, below) = (&rows[section.start - 1], &rows[section.end]);
    let first_number = new_line(above).number + 1;
    if new_line(below).number == first_number + section.len() {
        return Some(rows[section].iter().map(new_line).collect());
    }
    let (above, below) = (above.surroundings?, below.surroundings?);
    let texts = above
        .file
        .get(above.start..below.start)?
        .lines_with_terminator();
    let signs = "";
    let lines = texts.skip(1).zip(first_number..);
    Some(
        lines
            .map(|(text, number)| NumberedLine {
                text,
                number,
                signs,
            })
            .collect(),
    )
}

/// Gathers the stretches of a file in order.
#[derive(Default)]
struct StretchWriter<'a> {
    stretches: Vec<Stretch<'a>>,
    /// The last row that was written is in the hunk with this index.
    hunk: Option<usize>,
}

impl<'a> StretchWriter<'a> {
    /// Writes `rows` as they are.
    fn rows(&mut self, rows: &[Row<'a>]) {
        for rows in rows.chunk_by(|one, next| one.hunk == next.hunk) {
            self.push(Stretch::of_rows(rows), rows[0].hunk);
        }
    }

    fn push(&mut self, mut stretch: Stretch<'a>, hunk: usize) {
        stretch.starts_hunk = self.hunk.replace(hunk) != Some(hunk);
        self.stretches.push(stretch);
    }

    /// Starts the hunk of `row`, unless that has begun.
    fn enter_hunk_of(&mut self, row: Row<'a>) {
        if self.hunk != Some(row.hunk) {
            self.push(Stretch::empty(row, None), row.hunk);
        }
    }

    /// Writes the removed ones among the `rows` of a conflict, as if they stood above it.
    fn removed_rows(&mut self, rows: &[Row<'a>]) {
        let is_removed = |row: &Row| row.lines.new.is_none();
        let belong_together =
            |one: &Row, next: &Row| one.hunk == next.hunk && is_removed(one) == is_removed(next);
        for run in rows
            .chunk_by(belong_together)
            .filter(|run| is_removed(&run[0]))
        {
            let mut run = run.to_vec();
            run[0].surroundings = rows[0].surroundings;
            self.stretches.push(Stretch::of_rows(&run));
        }
    }

    fn conflict(&mut self, whole: &ConflictRows<'_, 'a>) {
        let Conflict { rows, sections } = whole.conflict;
        // Each side carries on the code above the conflict, so that is where all of them stand.
        let place = whole.rows[rows.start];
        let comparisons: Vec<_> = (0..sections.len())
            .map(|index| whole.comparison_at(index))
            .collect();
        let mut is_compared = vec![false; sections.len()];
        for index in comparisons.iter().flatten().copied().flatten() {
            is_compared[index] = true;
        }
        for (index, section) in sections.iter().enumerate() {
            if let Some(compared) = comparisons[index] {
                let title = whole.title(index, compared);
                let versions = Sides::from_fn(|side| whole.version(compared[side], side));
                self.stretches
                    .push(Stretch::comparing(place, title, versions));
            } else if !is_compared[index] {
                self.stretches
                    .push(Stretch::empty(place, Some(whole.marker_above(index))));
                self.hunk = Some(whole.rows[section.rows.start - 1].hunk);
                self.rows(&whole.rows[section.rows.clone()]);
                self.enter_hunk_of(whole.rows[section.rows.end]);
            }
        }
        let last = rows.end - 1;
        self.stretches
            .push(Stretch::empty(place, Some(whole.marker_in(last))));
        self.hunk = Some(whole.rows[last].hunk);
    }
}
