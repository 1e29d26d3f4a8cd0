//! The user's regular expressions. Without the feature `regex` there can be none.

use std::ops::Range;

#[cfg(feature = "regex")]
use crate::model::Error;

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

    /// Whether it is written to match a line break, which it is never shown.
    pub(crate) fn expects_line_break(&self) -> bool {
        let mut parser = regex_syntax::ParserBuilder::new().utf8(false).build();
        parser
            .parse(self.as_str())
            .is_ok_and(|tree| names_line_break(&tree))
    }
}

/// Classes such as `\s` and `[^,]` hold a line break by the way. One that holds nothing else but CR,
/// or everything, as `(?s).` does, is there for it.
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

#[cfg(not(feature = "regex"))]
#[derive(Clone, Debug)]
pub(crate) enum Pattern {}

#[cfg(not(feature = "regex"))]
impl Pattern {
    pub(crate) fn matches(&self, _: &[u8]) -> impl Iterator<Item = Range<usize>> {
        std::iter::empty()
    }
}
