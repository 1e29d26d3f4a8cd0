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

#[cfg(not(feature = "regex"))]
#[derive(Clone, Debug)]
pub(crate) enum Pattern {}

#[cfg(not(feature = "regex"))]
impl Pattern {
    pub(crate) fn matches(&self, _: &[u8]) -> impl Iterator<Item = Range<usize>> {
        std::iter::empty()
    }
}
