//! Draws the markers of a conflict, which say what the lines below them compare.

use std::io;

use super::page::{Frame, Page};
use super::theme::Styles;
use crate::report::MarkerRow;

/// This stands in the gutter of a marker.
const SIGN: &str = "!";

impl Page<'_> {
    pub(super) fn marker(&mut self, marker: &MarkerRow, styles: &Styles) -> io::Result<()> {
        let line_styles = styles.marker();
        let mut canvas = self.full_canvas();
        canvas.text(&marker.text, &line_styles.text(), &line_styles.text());
        canvas.end_row();
        let frame = Frame {
            gutter: line_styles.gutter(),
            sign: SIGN,
            background: line_styles.background,
        };
        self.full_rows(&canvas, &frame, marker.numbers)
    }
}
