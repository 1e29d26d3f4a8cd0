//! Notices a re-indented line that has left or entered a block, as a `return` that leaves its loop.
//!
//! Where indentation is syntax, that line matters, and must not be folded away with the lines
//! that were only shifted. A shift keeps the order of the depths, and such a line breaks it:
//!
//! ```text
//!                   old  new
//! for row in rows:    4    2
//!     total += row    8    4
//!     return total    8    2    It was as deep as the line above, and now is not.
//! ```

use crate::compare::indented::depth;
use crate::model::Sides;

/// Follows the depths of the lines on both sides.
#[derive(Default)]
pub(super) struct Nesting {
    /// These are the depths of the last line and of the blocks around it, the outermost first.
    depths: Vec<Sides<usize>>,
    /// This is true if the last line may end a statement without any sign that says so.
    is_open_ended: bool,
}

impl Nesting {
    /// Takes the next two `lines`, which are not blank. Returns whether they stand in different
    /// blocks, in code that seems to have only its indentation to say so.
    pub(super) fn changes_at(&mut self, lines: Sides<&[u8]>) -> bool {
        let own = lines.map(depth);
        let mut is_changed = false;
        while let Some(above) = self.depths.last() {
            is_changed |= own.old.cmp(&above.old) != own.new.cmp(&above.new);
            if own.old > above.old && own.new > above.new {
                break;
            }
            self.depths.pop();
        }
        self.depths.push(own);

        let code = lines.new.trim_ascii();
        let starts_statement = matches!(code, [b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'@' | b'-', ..]);
        let follows_statement = self.is_open_ended;
        self.is_open_ended = !matches!(
            code,
            [
                ..,
                b';' | b',' | b'{' | b'(' | b'[' | b'\\' | b'=' | b'+' | b'&' | b'|' | b'/' | b'>'
            ] | [b'}']
        );
        is_changed && follows_statement && starts_statement && !code.ends_with(b";")
    }
}
