//! Prints a long output on all threads, in order.
//!
//! A format lists its output as *parts*, which takes little work. They are gathered into pieces of
//! about one size. In each round all threads draw the gathered pieces, and this one writes each as
//! soon as it is drawn.
//!
//! On one thread, a unified diff of two distant releases of TypeScript takes 1.14 times as long.

use std::io::{self, Write};
use std::ops::Range;

use super::palette::Role;
use super::printer::Printer;
use crate::model::{Edit, Side, Span};
use crate::parallel;
use crate::token::lines;

/// A piece of this size stays in the cache until it is written.
const PIECE_BYTES: usize = 64 << 10;
/// The threads wait for one another at the end of a round, which this many pieces each repay.
const PIECES_PER_THREAD: usize = 16;
/// At most this many pieces for each thread are drawn ahead of the writing.
const DRAWN_PER_THREAD: usize = 4;
/// This many pieces are drawn before other threads are asked, which a short output would not repay.
const PIECES_BEFORE_HELP: usize = 16;
/// Texts of this size together were compared on threads, so those need not be started.
const LARGE_TEXT_BYTES: usize = 2 << 20;

enum OutputPart<'a> {
    /// This is a line of the format's own, without its newline.
    Own {
        text: Vec<u8>,
        role: Option<Role>,
        heading: Option<&'a [u8]>,
    },
    Lines(LineRun),
}

/// Names whole lines of one text, each to be written behind `mark`.
struct LineRun {
    side: Side,
    bytes: Range<usize>,
    mark: &'static [u8],
    role: Option<Role>,
}

/// Holds the parts of an output that are not yet written.
pub(super) struct PartQueue<'p, 'a, W> {
    printer: &'p mut Printer<'a, W>,
    piece_bytes: usize,
    /// This piece is being gathered, and its parts have `open_bytes` bytes.
    open: Vec<OutputPart<'a>>,
    open_bytes: usize,
    /// These pieces wait to be drawn in the next round.
    gathered: Vec<Vec<OutputPart<'a>>>,
    pieces_so_far: usize,
}

impl<'a, W: Write> Printer<'a, W> {
    /// Writes the parts that `list` gives.
    pub(super) fn in_parts(
        &mut self,
        list: impl FnOnce(&mut PartQueue<'_, 'a, W>) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut queue = PartQueue {
            piece_bytes: self.style.piece_bytes.unwrap_or(PIECE_BYTES),
            printer: self,
            open: Vec::new(),
            open_bytes: 0,
            gathered: Vec::new(),
            pieces_so_far: 0,
        };
        list(&mut queue)?;
        queue.close_piece();
        queue.run_round()
    }
}

impl<'a, W: Write> PartQueue<'_, 'a, W> {
    pub(super) fn own_line(
        &mut self,
        role: Option<Role>,
        text: Vec<u8>,
        heading: Option<&'a [u8]>,
    ) -> io::Result<()> {
        let bytes = text.len();
        let part = OutputPart::Own {
            text,
            role,
            heading,
        };
        self.push(part, bytes)
    }

    /// Adds the lines that `edit` removes, or those that it adds.
    pub(super) fn changed_lines(
        &mut self,
        edit: &Edit,
        side: Side,
        mark: &'static [u8],
    ) -> io::Result<()> {
        let role = match side {
            Side::Old => Role::Removed,
            Side::New => Role::Added,
        };
        self.lines(side, edit.spans()[side], mark, Some(role))
    }

    pub(super) fn lines(
        &mut self,
        side: Side,
        span: &Span,
        mark: &'static [u8],
        role: Option<Role>,
    ) -> io::Result<()> {
        let Range { mut start, end } = span.bytes;
        while start < end {
            let room = self.piece_bytes - self.open_bytes;
            let bytes = if end - start <= room {
                start..end
            } else {
                lines::chunk_at(&self.printer.texts[side][..end], start, room)
            };
            let length = bytes.len();
            let lines = LineRun {
                side,
                bytes,
                mark,
                role,
            };
            self.push(OutputPart::Lines(lines), length)?;
            start += length;
        }
        Ok(())
    }

    fn push(&mut self, part: OutputPart<'a>, bytes: usize) -> io::Result<()> {
        self.open.push(part);
        self.open_bytes += bytes;
        if self.open_bytes < self.piece_bytes {
            return Ok(());
        }
        self.close_piece();
        let threads = self.threads();
        if threads == 1 || self.gathered.len() >= threads.saturating_mul(PIECES_PER_THREAD) {
            self.run_round()?;
        }
        Ok(())
    }

    fn close_piece(&mut self) {
        self.gathered.push(std::mem::take(&mut self.open));
        self.open_bytes = 0;
        self.pieces_so_far += 1;
    }

    fn threads(&self) -> usize {
        let texts = self.printer.texts;
        let are_threads_at_hand = texts.old.len() + texts.new.len() >= LARGE_TEXT_BYTES;
        if self.pieces_so_far <= PIECES_BEFORE_HELP && !are_threads_at_hand {
            1
        } else {
            parallel::thread_count(self.printer.style.threads)
        }
    }

    /// Draws the gathered pieces, and writes them in order.
    fn run_round(&mut self) -> io::Result<()> {
        let threads = self.threads();
        let Printer {
            out,
            changes,
            style,
            ..
        } = self.printer;
        // Marks add little to lines of a usual length.
        let capacity = self.piece_bytes + self.piece_bytes / 8;
        let draw = |piece: &Vec<OutputPart>| {
            let mut printer = Printer::new(Vec::with_capacity(capacity), changes, style);
            piece.iter().try_for_each(|part| printer.draw(part))?;
            Ok(printer.out)
        };
        let backlog = threads.saturating_mul(DRAWN_PER_THREAD);
        let write = |text: io::Result<Vec<u8>>| out.write_all(&text?);
        parallel::try_map_into(&self.gathered, threads, backlog, draw, |_| 0, write)?;
        self.gathered.clear();
        Ok(())
    }
}

impl Printer<'_, Vec<u8>> {
    fn draw(&mut self, part: &OutputPart) -> io::Result<()> {
        match part {
            OutputPart::Own {
                text,
                role,
                heading,
            } => self.own_line(*role, text, *heading),
            OutputPart::Lines(lines) => {
                self.marked_lines(lines.side, lines.bytes.clone(), lines.mark, lines.role)
            }
        }
    }
}

#[cfg(all(test, feature = "cli"))]
mod tests {
    use super::*;
    use crate::diff::Changes;
    use crate::model::Sides;
    use crate::render::gnu::Style;

    #[test]
    fn the_output_depends_on_neither_the_pieces_nor_the_threads() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..100 {
            let texts = Sides::from_fn(|_| {
                let line = |_| "x".repeat(rng.usize(..4) * rng.usize(..50)) + "\n";
                (0..200).map(line).collect::<String>() + ["", "end"][rng.usize(..2)]
            });
            let diff = crate::compare::Options::new().diff(&texts.old, &texts.new);
            let changes = Changes::all(diff.unwrap());
            let printed = |style: Style| {
                let mut printer = Printer::new(Vec::new(), &changes, &style);
                printer.unified(Sides::both(b"name")).unwrap();
                printer.context(Sides::both(b"name")).unwrap();
                printer.normal().unwrap();
                printer.out
            };
            // These texts have no tabs, so this only takes the way that writes each line by itself.
            let line_by_line = Style {
                expands_tabs: true,
                ..Style::default()
            };
            let in_small_pieces = Style {
                threads: rng.usize(1..5),
                piece_bytes: Some(rng.usize(1..400)),
                ..Style::default()
            };
            assert_eq!(printed(in_small_pieces), printed(line_by_line));
        }
    }
}
