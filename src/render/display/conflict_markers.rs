//! Recognises the markers of conflicts, and groups them.
//!
//! ```text
//! git's merge     git's diff3, zdiff3     jj's snapshot     jj's diff
//! <<<<<<< ours    <<<<<<< ours            <<<<<<< 1 of 1    <<<<<<< 1 of 1
//! a side          a side                  +++++++ ours      %%%%%%% diff from: base
//! =======         ||||||| base            a side            \\\\\\\        to: ours
//! a side          the base                ------- base      -the base
//! >>>>>>> theirs  =======                 the base          +a side
//!                 a side                  +++++++ theirs    +++++++ theirs
//!                 >>>>>>> theirs          a side            a side
//!                                         >>>>>>> ends      >>>>>>> ends
//! ```
//!
//! All markers of one conflict have the same length, which can be set. In jj's styles there may be
//! any number of sides.

use std::ops::Range;

use bstr::ByteSlice;

/// Markers have this length unless it is set otherwise.
const USUAL_LENGTH: usize = 7;
/// A marker is matched with one of this many conflicts that are open, which bounds the work.
const DEEPEST_NESTING: usize = 8;

#[derive(Clone, Copy)]
pub(super) struct Marker<'a> {
    pub(super) sign: u8,
    length: usize,
    /// This text follows the signs. It is empty, or starts with a blank.
    pub(super) name: &'a [u8],
}

impl<'a> Marker<'a> {
    pub(super) fn parse(line: &'a [u8]) -> Option<Self> {
        let sign = *line.first().filter(|sign| br"<|=>+-%\".contains(sign))?;
        let length = line.iter().take_while(|&&byte| byte == sign).count();
        let name = line[length..].trim_ascii_end();
        let is_marker = name.is_empty() || (name.starts_with(b" ") && sign != b'=');
        is_marker.then_some(Self { sign, length, name })
    }

    /// A few signs alone are more likely part of the text, so a short marker must have a name.
    pub(super) fn opens_conflict(self) -> bool {
        self.sign == b'<' && (self.length >= USUAL_LENGTH || !self.name.is_empty())
    }
}

/// Returns the runs of lines between the markers of `text`, if it has part of a conflict in one of
/// git's styles. A divider alone is more likely the underline of a title.
pub(super) fn sections_of(text: &[u8]) -> Option<Vec<Range<usize>>> {
    let sign_of = |line| {
        let marker = Marker::parse(line).filter(|marker| marker.length >= USUAL_LENGTH)?;
        b"<|=>".contains(&marker.sign).then_some(marker.sign)
    };
    if text.lines().filter_map(sign_of).all(|sign| sign == b'=') {
        return None;
    }
    let mut sections: Vec<Range<usize>> = Vec::new();
    for (index, line) in text.lines().enumerate() {
        match sections.last_mut() {
            _ if sign_of(line).is_some() => {}
            Some(last) if last.end == index => last.end += 1,
            _ => sections.push(index..index + 1),
        }
    }
    Some(sections)
}

/// Holds a marker with the index of its row.
#[derive(Clone, Copy)]
pub(super) struct Found<'a> {
    pub(super) row: usize,
    pub(super) marker: Marker<'a>,
    /// No older version has this line.
    pub(super) is_new: bool,
}

pub(super) struct Conflict {
    /// These rows run from the first marker to the last.
    pub(super) rows: Range<usize>,
    pub(super) sections: Vec<Section>,
}

/// A section is the rows between two markers.
pub(super) struct Section {
    pub(super) role: Role,
    /// The marker above the section is the row just before these.
    pub(super) rows: Range<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Side,
    Base,
    /// Each line starts with a sign, which says whether it is of a base, a side or both.
    Diff,
    /// The marker only names something, and as a rule another follows it at once.
    Title,
}

/// Returns the conflicts that the `markers` make, in order. A conflict inside another is only text.
pub(super) fn conflicts<'a>(markers: impl Iterator<Item = Found<'a>>) -> Vec<Conflict> {
    let mut conflicts: Vec<Conflict> = Vec::new();
    let mut open: Vec<Vec<Found>> = Vec::new();
    for found in markers {
        if found.marker.opens_conflict() {
            open.push(vec![found]);
            continue;
        }
        let mut innermost = (0..open.len()).rev().take(DEEPEST_NESTING);
        let Some(own) = innermost.find(|&at| open[at][0].marker.length == found.marker.length)
        else {
            continue;
        };
        if found.marker.sign != b'>' {
            open[own].push(found);
        } else if let Some(conflict) = Conflict::new(&open[own], found.row) {
            open.truncate(own);
            let before = conflicts.partition_point(|other| other.rows.start < conflict.rows.start);
            conflicts.truncate(before);
            conflicts.push(conflict);
        } else if found.marker.length >= USUAL_LENGTH {
            open.truncate(own);
        } else {
            // Short markers that make no conflict were text, such as a quotation.
            open.remove(own);
        }
    }
    conflicts
}

impl Conflict {
    /// Makes a conflict of `markers`, which start with the opening one, and the one in `last_row`.
    fn new(markers: &[Found], last_row: usize) -> Option<Self> {
        let starts = as_jjs(markers).or_else(|| as_gits(markers))?;
        let ends = starts.iter().skip(1).map(|&(row, _)| row).chain([last_row]);
        let sections = starts.iter().zip(ends).map(|(&(row, role), end)| Section {
            role,
            rows: row + 1..end,
        });
        Some(Self {
            rows: markers[0].row..last_row + 1,
            sections: sections.collect(),
        })
    }

    /// Returns the index of the base that the side in section `side` is to be compared with. That is
    /// the nearest one above it, or else the first below.
    pub(super) fn base_of(&self, side: usize) -> Option<usize> {
        let mut nearest = (0..side).rev().chain(side + 1..self.sections.len());
        nearest.find(|&index| matches!(self.sections[index].role, Role::Base | Role::Diff))
    }
}

/// Returns the row of each marker and the role of its section, if the conflict has a style of jj's.
fn as_jjs(markers: &[Found]) -> Option<Vec<(usize, Role)>> {
    let [opening, first, ..] = markers else {
        return None;
    };
    if first.row != opening.row + 1 || !b"+%".contains(&first.marker.sign) {
        return None;
    }
    let mut starts = vec![(opening.row, Role::Title)];
    for found in &markers[1..] {
        let previous = starts.last_mut()?;
        let role = match found.marker.sign {
            b'+' => Role::Side,
            b'-' => Role::Base,
            b'%' => Role::Diff,
            b'\\' if *previous == (found.row - 1, Role::Diff) => {
                previous.1 = Role::Title;
                Role::Diff
            }
            _ => continue,
        };
        starts.push((found.row, role));
    }
    let has_base = |&(_, role): &(usize, Role)| matches!(role, Role::Base | Role::Diff);
    starts.iter().any(has_base).then_some(starts)
}

/// Does for git's styles what [`as_jjs`] does.
fn as_gits(markers: &[Found]) -> Option<Vec<(usize, Role)>> {
    let with_sign = |sign| markers.iter().filter(move |it| it.marker.sign == sign);
    let last_divider = with_sign(b'=').next_back()?;
    let base = with_sign(b'|').find(|base| base.row < last_divider.row);
    // The underline of a title looks like the divider, but is seldom new.
    let dividers = with_sign(b'=').filter(|it| base.is_none_or(|base| base.row < it.row));
    let divider = dividers.min_by_key(|divider| !divider.is_new)?;
    let mut starts = vec![(markers[0].row, Role::Side)];
    starts.extend(base.map(|base| (base.row, Role::Base)));
    starts.push((divider.row, Role::Side));
    Some(starts)
}
