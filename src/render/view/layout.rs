//! Lays the blocks of a hunk out in one column or in two.

use std::io;

use super::canvas::Canvas;
use super::fold::{self, Piece};
use super::page::{DIVIDER, Frame, Page};
use super::paint::Painter;
use crate::model::{Side, Sides};
use crate::render::display::{Block, BlockKind, Kind, Line};
use crate::render::syntax::Colouring;

/// The gutter shows these numbers for a line. An unchanged line has one on both sides.
type LineNumbers = Sides<Option<usize>>;

/// Draws one column, with the removed lines above the added ones.
pub(super) struct OneColumn<'s> {
    painter: Painter<'s>,
    colouring: &'s Colouring,
    canvas: Canvas<'s>,
}

impl<'s> OneColumn<'s> {
    pub(super) fn new(page: &Page, painter: Painter<'s>, colouring: &'s Colouring) -> Self {
        Self {
            painter,
            colouring,
            canvas: page.full_canvas(),
        }
    }

    pub(super) fn block(&mut self, page: &mut Page, block: &Block) -> io::Result<()> {
        if block.kind != BlockKind::Changed {
            for (line, numbers) in block.lines_shown_once() {
                if line.kind == Kind::Repunctuated {
                    self.canvas.clear();
                    (self.painter).repunctuated(&mut self.canvas, block, &line, self.colouring);
                    let frame = Frame::of_line(self.painter.styles, &line);
                    page.full_rows(&self.canvas, &frame, numbers)?;
                } else {
                    self.line(page, &line, numbers)?;
                }
            }
            return Ok(());
        }
        let mut lines = Sides::from_fn(|side| block.lines(side));
        if block.has_equal_parts() {
            self.through_huge_pairs(page, block, &mut lines)?;
        }
        for side in Side::BOTH {
            for line in &mut lines[side] {
                self.changed_line(page, &line)?;
            }
        }
        Ok(())
    }

    /// Two versions of a huge line take turns piece by piece, so that each change is near its
    /// counterpart. This draws `lines` up to the last such pair, and leaves the rest.
    fn through_huge_pairs<'b>(
        &mut self,
        page: &mut Page,
        block: &'b Block,
        lines: &mut Sides<impl Iterator<Item = Line<'b>>>,
    ) -> io::Result<()> {
        let room = self.painter.room(&self.canvas);
        for row in block.rows() {
            let (Some(old), Some(new)) = (&row.old, &row.new) else {
                continue;
            };
            let pair = Sides::new(old, new);
            let Some(pieces) = fold::of_pair(block, pair, room) else {
                continue;
            };
            for side in Side::BOTH {
                for line in &mut lines[side] {
                    if line.number == pair[side].number {
                        break;
                    }
                    self.changed_line(page, &line)?;
                }
            }
            for (line, piece) in pieces.into_iter().flat_map(|pieces| pair.zip(pieces)) {
                self.piece(page, line, &piece, own_number(line))?;
            }
        }
        Ok(())
    }

    /// Draws a row of the view's own words.
    pub(super) fn remark(&mut self, page: &mut Page, remark: &str) -> io::Result<()> {
        self.canvas.clear();
        self.painter.remark(&mut self.canvas, remark);
        self.canvas.end_row();
        let frame = Frame::of_remark(self.painter.styles);
        page.full_rows(&self.canvas, &frame, Sides::both(None))
    }

    fn changed_line(&mut self, page: &mut Page, line: &Line) -> io::Result<()> {
        self.canvas.clear();
        self.painter.move_remark(&mut self.canvas, line);
        let frame = Frame::of_remark(self.painter.styles);
        page.full_rows(&self.canvas, &frame, Sides::both(None))?;
        self.line(page, line, own_number(line))
    }

    fn line(&mut self, page: &mut Page, line: &Line, numbers: LineNumbers) -> io::Result<()> {
        if !fold::is_huge(line) {
            return self.piece(page, line, &Piece::whole(line), numbers);
        }
        for piece in fold::of_line(line) {
            self.piece(page, line, &piece, numbers)?;
        }
        Ok(())
    }

    fn piece(
        &mut self,
        page: &mut Page,
        line: &Line,
        piece: &Piece,
        numbers: LineNumbers,
    ) -> io::Result<()> {
        self.canvas.clear();
        self.painter
            .piece(&mut self.canvas, line, piece, self.colouring);
        let frame = Frame::of_line(self.painter.styles, line);
        page.full_rows(&self.canvas, &frame, numbers)
    }
}

fn own_number(line: &Line) -> LineNumbers {
    Sides::from_fn(|side| (side == line.side).then_some(line.number))
}

/// Draws two columns of equal width, with the versions of a line beside each other.
pub(super) struct TwoColumns<'s> {
    painter: Painter<'s>,
    colouring: &'s Colouring,
    canvases: Sides<Canvas<'s>>,
    /// One side takes this many columns, with its gutter.
    pane_width: usize,
}

impl<'s> TwoColumns<'s> {
    /// Makes the layout for one hunk. The view must have a width.
    pub(super) fn new(page: &Page, painter: Painter<'s>, colouring: &'s Colouring) -> Self {
        let canvases = Sides::from_fn(|_| page.half_canvas());
        Self {
            painter,
            colouring,
            pane_width: page.gutter_width(1) + canvases.old.width(),
            canvases,
        }
    }

    pub(super) fn block(&mut self, page: &mut Page, block: &Block) -> io::Result<()> {
        for row in block.rows() {
            let lines = row.as_ref().map(Option::as_ref);
            self.move_remarks(page, lines)?;
            if lines.any(|line| line.is_some_and(fold::is_huge)) {
                self.huge_lines(page, block, lines)?;
            } else {
                self.pieces(page, lines, lines.map(|line| line.map(Piece::whole)))?;
            }
        }
        Ok(())
    }

    fn move_remarks(&mut self, page: &mut Page, lines: Sides<Option<&Line>>) -> io::Result<()> {
        for (canvas, line) in self.canvases.as_mut().zip(lines) {
            canvas.clear();
            if let Some(line) = line {
                self.painter.move_remark(canvas, line);
            }
        }
        self.rows(page, Sides::both(None))
    }

    /// Draws a row of `lines` of which one is huge. Two versions of a line are cut at the same
    /// places, and other lines are cut each on its own.
    fn huge_lines(
        &mut self,
        page: &mut Page,
        block: &Block,
        lines: Sides<Option<&Line>>,
    ) -> io::Result<()> {
        let room = self.painter.room(&self.canvases.old);
        if let (Some(old), Some(new)) = (lines.old, lines.new)
            && let Some(pairs) = fold::of_pair(block, Sides::new(old, new), room)
        {
            for pair in pairs {
                self.pieces(page, lines, pair.map(Some))?;
            }
            return Ok(());
        }
        let mut pieces = lines.map(|line| line.into_iter().flat_map(fold::of_line));
        loop {
            let pair = pieces.as_mut().map(Iterator::next);
            if pair.all(Option::is_none) {
                return Ok(());
            }
            self.pieces(page, lines, pair)?;
        }
    }

    fn pieces(
        &mut self,
        page: &mut Page,
        lines: Sides<Option<&Line>>,
        pieces: Sides<Option<Piece>>,
    ) -> io::Result<()> {
        for side in Side::BOTH {
            let canvas = &mut self.canvases[side];
            canvas.clear();
            if let (Some(line), Some(piece)) = (lines[side], &pieces[side]) {
                self.painter.piece(canvas, line, piece, self.colouring);
            }
        }
        self.rows(page, lines)
    }

    /// Writes both canvases side by side. A canvas for which `lines` has no line holds a remark, or
    /// nothing.
    fn rows(&self, page: &mut Page, lines: Sides<Option<&Line>>) -> io::Result<()> {
        for index in 0..self.canvases.old.height().max(self.canvases.new.height()) {
            let free_columns = self.pane(page, &self.canvases.old, lines.old, index);
            page.spaces(free_columns);
            page.put(DIVIDER, &self.painter.styles.faint);
            self.pane(page, &self.canvases.new, lines.new, index);
            page.end_row()?;
        }
        Ok(())
    }

    /// Writes row `index` of one side, and returns the columns of the pane that are left.
    fn pane(&self, page: &mut Page, canvas: &Canvas, line: Option<&Line>, index: usize) -> usize {
        let Some(row) = canvas.row(index) else {
            return self.pane_width;
        };
        let frame = match line {
            Some(line) => Frame::of_line(self.painter.styles, line),
            None => Frame::of_remark(self.painter.styles),
        };
        let number = line.filter(|_| index == 0).map(|line| line.number);
        let side = line.map_or(Side::New, |line| line.side);
        page.row(&frame, [(side, number)], &row);
        // The page has already filled a row that has a background.
        if frame.background.is_plain() {
            row.free_columns
        } else {
            0
        }
    }
}
