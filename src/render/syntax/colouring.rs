//! Holds the syntax colours of one hunk as plain values, which need no highlighting library.

use std::ops::Range;

use crate::model::Sides;
use crate::render::colour::Colour;
use crate::render::display::Line;

/// Says how a theme draws a kind of token. The default is plain text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct TokenStyle {
    pub(crate) colour: Option<Colour>,
    pub(crate) is_bold: bool,
    pub(crate) is_italic: bool,
}

/// A run holds bytes of a line that have one style. It starts where the run before it ends.
#[derive(Clone, Copy, Debug)]
pub(super) struct StyledRun {
    pub(super) end: u16,
    pub(super) token_style: TokenStyle,
}

/// Holds the colours of both sides of a hunk. By default no line has any.
#[derive(Default)]
pub(crate) struct Colouring(pub(super) Sides<ColouredLines>);

/// Holds the colours of one side of a hunk. The last lines are missing if the budget ran out.
#[derive(Default)]
pub(super) struct ColouredLines {
    pub(super) first_place: usize,
    pub(super) runs: Vec<StyledRun>,
    /// Each line has one range of the runs.
    pub(super) lines: Vec<Range<usize>>,
}

impl Colouring {
    /// Cuts `part` of `line` wherever its style changes.
    pub(crate) fn split(
        &self,
        line: &Line,
        part: Range<usize>,
    ) -> impl Iterator<Item = (Range<usize>, TokenStyle)> {
        let runs = self.0[line.side].of_line(line.place);
        let passed = runs.partition_point(|run| usize::from(run.end) <= part.start);
        let mut runs = runs[passed..].iter();
        let mut at = part.start;
        std::iter::from_fn(move || {
            let (end, token_style) = match runs.next() {
                Some(run) => (part.end.min(run.end.into()), run.token_style),
                None => (part.end, TokenStyle::default()),
            };
            let bytes = at..end;
            at = end;
            (!bytes.is_empty()).then_some((bytes, token_style))
        })
    }
}

impl ColouredLines {
    fn of_line(&self, place: usize) -> &[StyledRun] {
        let index = place.checked_sub(self.first_place);
        match index.and_then(|index| self.lines.get(index)) {
            Some(own) => &self.runs[own.clone()],
            None => &[],
        }
    }
}
