//! Picks the lines that may be aligned again, which are the changed ones and a margin around them.
//!
//! ```text
//! lines    ─────────── ═══ xx ════ xxx ═══ ──────────────── ═══ x ═══ ────
//!                      └──── a region ───┘                  └───────┘
//! ```
//!
//! A margin ends early at two lines whose bytes differ. Such lines are equal only under an ignore
//! option, which only the given script knows about.

use std::ops::Range;

use crate::compare::indented::{IndentedLine, InternedLines};
use crate::compare::matching::{Area, Match, area};
use crate::model::{By, Edit, Side, Sides, Span};
use crate::token::{self, lines};

/// This many unchanged lines above and below a change may find other partners.
const MARGIN: usize = 8;

/// A region holds changes that lie close together, with their margins.
pub(super) struct Region {
    /// The spans say where the region lies in the whole texts.
    pub(super) spans: Sides<Span>,
    /// The region has these lines of [`Regions::interned`].
    pub(super) lines: Area,
    /// The region has these runs of [`Regions::given`].
    pub(super) given: Range<usize>,
}

pub(super) struct Regions<'a> {
    /// The lines of all regions stand end to end.
    pub(super) interned: InternedLines<'a>,
    pub(super) regions: Vec<Region>,
    /// The given script matches these runs of those lines.
    pub(super) given: Vec<Match>,
}

impl<'a> Regions<'a> {
    /// Finds the regions around `edits`, no two of which may touch.
    pub(super) fn new(texts: Sides<&'a [u8]>, edits: &[Edit]) -> Self {
        let mut lines = Sides::<Vec<IndentedLine>>::default();
        let mut regions = Vec::new();
        let mut given = Vec::new();
        let mut floor = Sides::both(0);
        let mut first = 0;
        for near in edits.chunk_by(|above, below| are_near(texts, above, below)) {
            let end = first + near.len();
            // A margin may reach neither into the region above nor into the next edit.
            let ceiling = match edits.get(end) {
                Some(next) => next.spans().map(|span| span.bytes.start),
                None => texts.map(<[u8]>::len),
            };
            let spans = with_margins(texts, &Edit::spanning(near), &area(floor, ceiling));
            let starts = lines.as_ref().map(Vec::len);
            for side in Side::BOTH {
                let text = &texts[side][spans[side].bytes.clone()];
                lines[side].extend(token::split(text, By::Line).map(IndentedLine::new));
            }
            let indices = area(starts, lines.as_ref().map(Vec::len));
            let first_given = given.len();
            push_equal_runs(near, &spans, &indices, &mut given);
            floor = spans.as_ref().map(|span| span.bytes.end);
            regions.push(Region {
                spans,
                lines: indices,
                given: first_given..given.len(),
            });
            first = end;
        }
        Self {
            interned: InternedLines::new(lines),
            regions,
            given,
        }
    }

    /// Returns the region that holds `line`.
    pub(super) fn holding(&self, side: Side, line: usize) -> &Region {
        let is_above = |region: &Region| region.lines[side].end <= line;
        &self.regions[self.regions.partition_point(is_above)]
    }
}

fn are_near(texts: Sides<&[u8]>, above: &Edit, below: &Edit) -> bool {
    below.old.tokens.start - above.old.tokens.end <= 2 * MARGIN
        && texts.old[above.old.bytes.end..below.old.bytes.start]
            == texts.new[above.new.bytes.end..below.new.bytes.start]
}

/// Returns the spans of `changed` with its margins, as far as those lie within the bytes of `room`.
fn with_margins(texts: Sides<&[u8]>, changed: &Edit, room: &Area) -> Sides<Span> {
    let mut spans = changed.spans().map(Span::clone);
    for _ in 0..MARGIN {
        let Sides { old, new } = Sides::from_fn(|side| {
            let above = &texts[side][room[side].start..spans[side].bytes.start];
            &above[lines::start_before(above, above.len())..]
        });
        if old.is_empty() || old != new {
            break;
        }
        for span in spans.as_mut() {
            span.tokens.start -= 1;
            span.bytes.start -= old.len();
        }
    }
    for _ in 0..MARGIN {
        let Sides { old, new } = Sides::from_fn(|side| {
            let below = &texts[side][spans[side].bytes.end..room[side].end];
            &below[..lines::end_after(below, 0)]
        });
        if old.is_empty() || old != new {
            break;
        }
        for span in spans.as_mut() {
            span.tokens.end += 1;
            span.bytes.end += old.len();
        }
    }
    spans
}

/// Adds to `given` the runs of equal lines around and between the `edits` of a region.
fn push_equal_runs(edits: &[Edit], spans: &Sides<Span>, lines: &Area, given: &mut Vec<Match>) {
    let indices = |side: Side, line: usize| lines[side].start + line - spans[side].tokens.start;
    let mut push = |starts: Sides<usize>, old_end: usize| {
        let len = old_end - starts.old;
        given.extend((len > 0).then_some(Match { starts, len }));
    };
    let mut starts = lines.as_ref().map(|lines| lines.start);
    for edit in edits {
        push(starts, indices(Side::Old, edit.old.tokens.start));
        starts = Sides::from_fn(|side| indices(side, edit.spans()[side].tokens.end));
    }
    push(starts, lines.old.end);
}
