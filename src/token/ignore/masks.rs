//! Finds the stretches of a line that are masked, by the ready masks and by regular expressions.

use std::ops::Range;

#[cfg(feature = "regex")]
use crate::model::Error;
use crate::model::join_ranges;
use crate::token::grammar::{DecimalMark, Mask};
use crate::token::lines::unterminated;

/// Holds all the masks of a comparison. What one of them matches equals what any of them matches.
#[derive(Clone, Debug, Default)]
pub(crate) struct Masks {
    pub(crate) patterns: Vec<Pattern>,
    pub(crate) presets: Vec<Mask>,
    pub(crate) decimal_mark: DecimalMark,
}

impl Masks {
    pub(crate) fn is_empty(&self) -> bool {
        self.patterns.is_empty() && self.presets.is_empty()
    }

    /// Sets `ranges` to what is masked in `line`, in order, with matches that overlap or touch
    /// joined.
    pub(crate) fn find(&self, line: &[u8], ranges: &mut Vec<Range<usize>>) {
        let body = unterminated(line);
        ranges.clear();
        for pattern in &self.patterns {
            ranges.extend(pattern.matches(body).filter(|range| !range.is_empty()));
        }
        for preset in &self.presets {
            preset.find(body, self.decimal_mark, ranges);
        }
        join_ranges(ranges);
    }
}

/// Holds a regular expression of the user's.
#[cfg(feature = "regex")]
#[derive(Clone, Debug)]
pub(crate) struct Pattern(regex::bytes::Regex);

#[cfg(feature = "regex")]
impl Pattern {
    pub(crate) fn new(pattern: &str) -> Result<Self, Error> {
        let regex = regex::bytes::RegexBuilder::new(pattern)
            .multi_line(true)
            .crlf(true)
            .build();
        regex.map(Self).map_err(|error| {
            // A syntax error comes as a drawing of several lines, with the cause in the last.
            let drawing = error.to_string();
            let cause = drawing.lines().last().unwrap_or_default();
            Error::InvalidRegex(cause.trim_start_matches("error: ").into())
        })
    }

    pub(crate) fn matches(&self, line: &[u8]) -> impl Iterator<Item = Range<usize>> {
        self.0.find_iter(line).map(|found| found.range())
    }
}

#[cfg(feature = "cli")]
impl Pattern {
    pub(crate) fn as_str(&self) -> &str {
        self.0.as_str()
    }

    /// Returns whether the pattern is written to match a line break. It never can, since it sees
    /// one line at a time.
    pub(crate) fn expects_line_break(&self) -> bool {
        let mut parser = regex_syntax::ParserBuilder::new().utf8(false).build();
        parser
            .parse(self.as_str())
            .is_ok_and(|tree| names_line_break(&tree))
    }
}

/// Returns whether `tree` asks for a line break. Classes such as `\s` and `[^,]` hold one only by
/// chance. A class that holds just CR and LF, or everything as `(?s).` does, is there to match it.
#[cfg(feature = "cli")]
fn names_line_break(tree: &regex_syntax::hir::Hir) -> bool {
    use regex_syntax::hir::{Class, HirKind};

    match tree.kind() {
        HirKind::Literal(literal) => literal.0.contains(&b'\n'),
        HirKind::Class(Class::Unicode(class)) => {
            let ranges = Vec::from_iter(class.iter().map(|range| (range.start(), range.end())));
            matches!(
                ranges[..],
                [('\0', char::MAX)] | [('\n', '\n'), ('\r', '\r')]
            )
        }
        kind => kind.subs().iter().any(names_line_break),
    }
}

/// Without the feature `regex` there can be no pattern.
#[cfg(not(feature = "regex"))]
#[derive(Clone, Debug)]
pub(crate) enum Pattern {}

#[cfg(not(feature = "regex"))]
impl Pattern {
    pub(crate) fn matches(&self, _: &[u8]) -> impl Iterator<Item = Range<usize>> {
        std::iter::empty()
    }
}
