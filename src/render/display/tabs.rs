//! Picks one tab size for all the files that are shown together.

use bstr::ByteSlice;

/// Terminals set their tab stops this many columns apart.
pub(crate) const USUAL_TAB_SIZE: usize = 8;
/// Editors often show indentation at this size, which saves room.
const NARROW_TAB_SIZE: usize = 4;

/// Sums up how some texts use tabs.
#[derive(Clone, Copy, Default)]
pub(crate) struct TabUse {
    /// Where tabs line text up, or are mixed with spaces, their size is part of the layout.
    is_layout: bool,
    /// The longest line that is indented with tabs takes this many columns at the usual size.
    widest: usize,
}

impl TabUse {
    pub(super) fn of<'t>(texts: impl Iterator<Item = &'t [u8]>) -> Self {
        let with_tabs = texts.filter(|text| text.contains(&b'\t'));
        let lines = with_tabs.flat_map(|text| text.lines());
        lines.map(Self::of_line).fold(Self::default(), Self::and)
    }

    fn of_line(line: &[u8]) -> Self {
        let tabs = line.iter().take_while(|&&byte| byte == b'\t').count();
        let rest = &line[tabs..];
        Self {
            // A single space is usually the one before the star of a comment, and does not count as
            // mixing.
            is_layout: rest.starts_with(b"  ") || rest.contains(&b'\t'),
            widest: match tabs {
                0 => 0,
                _ => tabs * USUAL_TAB_SIZE + rest.chars().count(),
            },
        }
    }

    pub(crate) fn and(self, other: Self) -> Self {
        Self {
            is_layout: self.is_layout || other.is_layout,
            widest: self.widest.max(other.widest),
        }
    }

    /// Returns the narrow size if tabs only indent, and a line would not fit in `columns` columns
    /// with the usual one.
    pub(crate) fn size_for(self, columns: usize) -> usize {
        if self.widest > columns && !self.is_layout {
            NARROW_TAB_SIZE
        } else {
            USUAL_TAB_SIZE
        }
    }
}
