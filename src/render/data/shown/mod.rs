//! Decides what people are shown of a comparison as data. The view, HTML and Markdown only draw its parts.
//!
//! ```text
//! Sentence    1 value changed, 1 added
//! Heading     ── spec.containers[name=web] ──
//! Line        12    - image: nginx:[-1.25-]
//! Line           12 + image: nginx:{+1.27+}
//! Line           13 + tty: true
//! ```

mod document;
mod layout;
mod line;
mod marked;
mod outline;
mod path;
mod rows;
mod source;
mod strings;
mod summary;
mod table;

pub(crate) use line::{Cell, Line, Part, Settings, Sign, joined};
pub(crate) use marked::{MarkedText, Piece, Role};

use std::io;

use self::line::Draw;
use self::marked::changed_words;
use self::summary::Tally;
use crate::model::{Side, Sides};
use crate::render::display::is_all_crlf;
use crate::structure::{Differences, Form};

/// Calls `draw` with each part in turn. The summary counts every change, even if only some are shown.
pub(crate) fn show(differences: &Differences, settings: Settings, draw: Draw) -> io::Result<()> {
    let summarize = |noun, draw: Draw| {
        let tally = Tally::of(differences.all_changes().iter().map(|change| change.kind));
        let sentence = tally.sentence(noun);
        sentence.map_or(Ok(()), |sentence| draw(Part::Sentence(sentence)))
    };
    match &differences.form {
        Form::Table(grid) => table::show(differences, grid, settings, draw),
        Form::Lines => {
            summarize("line", draw)?;
            show_lines(differences, draw)
        }
        Form::Document => {
            summarize("value", draw)?;
            document::show(differences, settings, draw)
        }
    }
}

/// Shows the lines that are left over when their order is ignored.
fn show_lines(differences: &Differences, draw: Draw) -> io::Result<()> {
    let hides_cr = is_all_crlf(differences.texts);
    for change in differences.changes() {
        let texts = Sides::from_fn(|side| {
            let line = differences.value(change, side).unwrap_or_default();
            strings::without_ending(line, hides_cr)
        });
        let marks = changed_words(texts, &differences.remarks.ignored);
        for side in Side::BOTH.into_iter().filter(|&side| change.kind.has(side)) {
            let content = match &marks {
                Some(marks) => MarkedText::folded(texts[side], &marks[side], side),
                None => MarkedText::new(texts[side], Role::Text),
            };
            let number = Some(differences.line(change, side));
            draw(Part::Line(Line::of_side(
                side,
                marks.is_some(),
                number,
                content.showing_last_spaces(),
            )))?;
        }
    }
    Ok(())
}
