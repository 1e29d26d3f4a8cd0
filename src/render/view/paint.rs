//! Draws the text of a line on a canvas, with its marks and the view's remarks on it.

use std::ops::Range;

use super::canvas::Canvas;
use super::fold::{self, Piece, PieceWidth};
use super::theme::Styles;
use crate::model::{Side, Sides};
use crate::render::display::{Block, Kind, Line, without_ending};
use crate::render::style::Style;
use crate::render::syntax::Colouring;

/// Brackets stand around a mark where there is no colour.
pub(super) struct Brackets {
    pub(super) open: &'static str,
    pub(super) close: &'static str,
}

pub(super) const BRACKETS: Sides<Brackets> = Sides::new(
    Brackets {
        open: "[-",
        close: "-]",
    },
    Brackets {
        open: "{+",
        close: "+}",
    },
);

/// Returns `text` in the brackets of `side`.
#[cfg(feature = "cli")]
pub(super) fn bracketed(text: &[u8], side: Side) -> Vec<u8> {
    let Brackets { open, close } = BRACKETS[side];
    [open.as_bytes(), text, close.as_bytes()].concat()
}

/// Returns the columns that a mark adds to its text, which is none in colour.
pub(super) fn bracket_columns(styles: &Styles) -> usize {
    if styles.has_colour() {
        0
    } else {
        BRACKETS.old.open.len() + BRACKETS.old.close.len()
    }
}

#[derive(Clone, Copy)]
pub(super) struct Painter<'s> {
    pub(super) styles: &'s Styles<'s>,
    /// This is true if all lines end in CRLF, so that even a changed one does not show its CR.
    pub(super) hides_cr: bool,
}

impl<'s> Painter<'s> {
    /// Returns what a piece may fill of one row of `canvas`.
    pub(super) fn room(&self, canvas: &Canvas) -> PieceWidth {
        PieceWidth::new(canvas.width(), bracket_columns(self.styles))
    }

    /// Draws where a move went or came from, as a whole row, if `line` starts one.
    pub(super) fn move_remark(&self, canvas: &mut Canvas<'s>, line: &Line) {
        if let Some(end) = line.starts_move() {
            self.remark(canvas, &end.remark());
            canvas.end_row();
        }
    }

    /// Draws the label of a fold that leaves out `bytes` bytes, unless that is 0.
    pub(super) fn fold_label(&self, canvas: &mut Canvas<'s>, bytes: usize) {
        if bytes > 0 {
            canvas.symbol(&format!("⋯{bytes} bytes⋯"), &self.styles.faint);
        }
    }

    /// Lets `draw` draw a mark, in brackets if there is no colour.
    pub(super) fn mark(
        &self,
        canvas: &mut Canvas<'s>,
        side: Side,
        draw: impl FnOnce(&mut Canvas<'s>),
    ) {
        if self.styles.has_colour() {
            return draw(canvas);
        }
        canvas.symbol(BRACKETS[side].open, &Style::PLAIN);
        draw(canvas);
        canvas.symbol(BRACKETS[side].close, &Style::PLAIN);
    }

    /// Draws a `line` of a reflowed `block`, together with the signs that it has lost.
    pub(super) fn repunctuated(
        &self,
        canvas: &mut Canvas<'s>,
        block: &Block,
        line: &Line,
        colouring: &Colouring,
    ) {
        let shown = without_ending(line, self.hides_cr);
        canvas.hang_below(shown, Style::PLAIN);
        for (line, bytes) in block.with_lost_signs(line, shown.len()) {
            self.stretch(canvas, &line, bytes, colouring);
        }
        canvas.end_row();
    }

    /// Draws a piece of a line, as whole rows.
    pub(super) fn piece(
        &self,
        canvas: &mut Canvas<'s>,
        line: &Line,
        piece: &Piece,
        colouring: &Colouring,
    ) {
        let shown = without_ending(line, self.hides_cr);
        // The pieces of a huge line start in its middle, where its indentation means nothing.
        if !fold::is_huge(line) {
            canvas.hang_below(shown, self.styles.line_styles(line).background);
        }
        self.fold_label(canvas, piece.folded_before);
        self.stretch(canvas, line, piece.bytes.clone(), colouring);
        self.fold_label(canvas, piece.folded_after);
        if line.lacks_newline() && piece.bytes.end == line.len() {
            self.remark(canvas, " (no newline at end)");
        }
        canvas.end_row();
    }

    /// Draws some `bytes` of a line, with their marks.
    fn stretch(
        &self,
        canvas: &mut Canvas<'s>,
        line: &Line,
        bytes: Range<usize>,
        colouring: &Colouring,
    ) {
        let line = &self.styles.shown(line);
        let line_styles = self.styles.line_styles(line);
        let unmarked = line_styles.text();
        let marked = line_styles.marked_text();
        let shown = without_ending(line, self.hides_cr);
        // Blanks at the end of a changed line may be the change, so they are drawn as visible
        // signs.
        let first_blank = if line.keeps_its_ending() {
            shown.len()
        } else {
            start_of_trailing_blanks(shown)
        };

        let misindented_len = line.misindented_len();
        for segment in line.segments(bytes.start..bytes.end.min(shown.len())) {
            // Brackets around indentation would push the line off its depth.
            if segment.is_marked && matches!(line.kind, Kind::Reindented(_)) {
                canvas.blanks(&shown[segment.bytes], &marked);
                continue;
            }
            // New indentation matters less than a new word, so it looks as it does on a shifted line.
            if self.styles.has_colour() && line.is_changed_indentation(&segment) {
                canvas.blanks(&shown[segment.bytes], &self.styles.indentation(line.side));
                continue;
            }
            // The segment is text from `first_letter` up to `cut`, and visible blanks around that.
            let cut = first_blank.clamp(segment.bytes.start, segment.bytes.end);
            let first_letter = misindented_len.clamp(segment.bytes.start, cut);
            let indentation = &shown[segment.bytes.start..first_letter];
            let runs = colouring.split(line, first_letter..cut);
            let blanks = &shown[cut..segment.bytes.end];
            if segment.is_marked {
                self.mark(canvas, line.side, |canvas| {
                    canvas.blanks(indentation, &marked);
                    for (bytes, token_style) in runs {
                        canvas.marked_text(
                            &shown[bytes],
                            &self.styles.with_syntax(marked, token_style),
                        );
                    }
                    canvas.blanks(blanks, &marked);
                });
            } else {
                canvas.blanks(indentation, &unmarked);
                for (bytes, token_style) in runs {
                    canvas.text(
                        &shown[bytes],
                        &self.styles.with_syntax(unmarked, token_style),
                        &marked,
                    );
                }
                canvas.blanks(blanks, &unmarked);
            }
        }
    }

    pub(super) fn remark(&self, canvas: &mut Canvas<'s>, remark: &str) {
        let faint = &self.styles.faint;
        canvas.text(remark.as_bytes(), faint, faint);
    }
}

fn start_of_trailing_blanks(text: &[u8]) -> usize {
    let last_filled = text.iter().rposition(|byte| !b" \t\r".contains(byte));
    last_filled.map_or(0, |at| at + 1)
}
