//! Finds what else than its scalars makes a file mean one thing in YAML 1.1 and another in 1.2.

use std::ops::Range;

use memchr::memmem;

use crate::structure::fault::Flaw;

/// Under this directive, readers that know both versions take `NO` for false. So such a scalar gets it as a tag.
pub(super) const OLD_DIRECTIVE: &str = "%YAML 1.1";

/// These characters end a line in version 1.1, and are ordinary ones in 1.2.
const OLD_BREAKS: [&str; 3] = ["\u{85}", "\u{2028}", "\u{2029}"];

/// Whether the lines before a document say that it is of version 1.1.
pub(super) fn is_old(lines: &str) -> bool {
    let is_directive = |line: &str| {
        let words = line.split_ascii_whitespace().take(2);
        words.eq(OLD_DIRECTIVE.split(' '))
    };
    lines.split(['\n', '\r']).any(is_directive)
}

/// This follows the [`OLD_BREAKS`] of a file. A scalar that has one is folded there by 1.1, so it is no sure
/// string. A comment ends there, so what follows is a comment to some readers and data to others.
pub(super) struct OldBreaks<'s> {
    source: &'s str,
    /// These bytes are behind the breaks that have not been passed yet. The nearest comes last.
    ends: Vec<usize>,
}

impl<'s> OldBreaks<'s> {
    pub(super) fn of(source: &'s str) -> Self {
        let ends_of = |character: &'static str| {
            let starts = memmem::find_iter(source.as_bytes(), character);
            starts.map(|start| start + character.len())
        };
        let mut ends: Vec<usize> = OLD_BREAKS.into_iter().flat_map(ends_of).collect();
        ends.sort_unstable_by(|a, b| b.cmp(a));
        Self { source, ends }
    }

    /// Whether the scalar at `place` has a break. It fails if a comment since the last scalar may hide data.
    pub(super) fn lie_in(&mut self, place: &Range<usize>) -> Result<bool, Flaw> {
        let mut has_break = false;
        while let Some(end) = self.ends.pop_if(|end| *end <= place.end) {
            if end > place.start {
                has_break = true;
                continue;
            }
            let rest = self.source[end..].trim_start_matches([' ', '\t']);
            if !rest.is_empty() && !rest.starts_with(['\n', '\r', '#']) {
                let cause =
                    "a Unicode line break ends the comment here in YAML 1.1, but not in 1.2";
                return Err(Flaw::new(end, cause));
            }
        }
        Ok(has_break)
    }

    /// Checks the comments behind the last scalar.
    pub(super) fn finish(mut self) -> Result<(), Flaw> {
        let end = self.source.len();
        self.lie_in(&(end..end)).map(drop)
    }
}
