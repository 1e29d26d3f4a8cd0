//! Writes the parts in which data is shown, as lines that a forge colours by their first character.
//!
//! ```text
//! # 1 value changed
//! @@ spec.containers[name=web] @@
//! - 12  image: nginx:1.25
//! + 12  image: nginx:1.27
//! ```

use std::io::{self, Write};

use crate::model::{Side, Sides};
use crate::render::data::shown::{self, MarkedText, Part, Settings, Sign, joined};
use crate::structure::Differences;

/// About this many columns of code fit in a comment on a pull request without scrolling.
const ROOM: usize = 100;

pub(super) fn write(
    differences: &Differences,
    context: usize,
    out: &mut impl Write,
) -> io::Result<()> {
    let settings = Settings {
        room: ROOM,
        ..Settings::new(context)
    };
    let last_line = differences
        .last_line(Side::Old)
        .max(differences.last_line(Side::New));
    let digits = last_line.to_string().len();
    let line = |sign: Sign, numbers: Sides<Option<usize>>, text: MarkedText| {
        // In a diff, the sign of a line that has both versions is `!`.
        let sign = if sign == Sign::Changed {
            "!"
        } else {
            sign.symbol()
        };
        let number = numbers
            .new
            .or(numbers.old)
            .map_or(String::new(), |it| it.to_string());
        let text: String = text.pieces.iter().map(|piece| piece.printable()).collect();
        format!("{sign} {number:>digits$}  {text}")
    };
    shown::show(differences, settings, &mut |part| {
        let line = match part {
            Part::Sentence(sentence) => format!("# {sentence}"),
            Part::Heading(path) => format!("@@ {path} @@"),
            Part::Line(it) => line(it.sign, it.numbers, it.content),
            Part::Columns(names) => line(Sign::Unchanged, Sides::both(None), joined(names)),
            Part::Row(row) => line(row.sign, row.numbers, joined(row.content)),
        };
        writeln!(out, "{line}")
    })
}
