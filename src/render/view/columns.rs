//! Two columns of equal width, with the versions of a line beside each other.

use std::io;

use super::canvas::Canvas;
use super::fold::{self, Piece};
use super::page::{DIVIDER, Frame, Page};
use super::paint::Painter;
use crate::model::{Side, Sides};
use crate::render::display::{Block, Line};
use crate::render::syntax::Colouring;

pub(super) struct Columns<'s> {
    painter: Painter<'s>,
    colouring: &'s Colouring,
    canvases: Sides<Canvas<'s>>,
    /// The columns of one side, with its gutter.
    pane_width: usize,
}

impl<'s> Columns<'s> {
    /// The view must have a width.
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

    /// Two versions of a line are cut alike. Other lines are cut each on its own.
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

    /// Writes both canvases. One that shows none of `lines` holds a remark, or nothing.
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
        page.row(&frame, [number], &row);
        if frame.tint.is_plain() {
            row.free_columns
        } else {
            0
        }
    }
}
