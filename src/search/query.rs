//! What to search for, and what a search finds.

use std::ops::Range;

use crate::model::{By, Edit, Error, Metric, Simd};
use crate::simd::Backend;

/// A method of searching. All give the same results.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// Chooses by the pattern's length, the distance and the alphabet.
    #[default]
    Auto,
    /// Myers' bit-parallel columns, with Ukkonen's cut-off.
    Myers,
    /// Landau and Vishkin's furthest-reaching diagonals.
    Diagonal,
    /// Baeza-Yates and Perleberg's filter, which looks only around exact pieces of the pattern.
    Filter,
}

/// A pattern and the settings of a search for it.
#[derive(Clone, Debug)]
pub struct Query {
    pub(super) pattern: Vec<u8>,
    pub(super) max_distance: usize,
    pub(super) by: By,
    pub(super) metric: Metric,
    pub(super) ignore_case: bool,
    pub(super) multiline: bool,
    pub(super) engine: Engine,
    pub(super) threads: usize,
    pub(super) backend: Backend,
    /// The size of a full block. The default fits in cache with its symbols, and tests shrink it.
    pub(crate) block_size: usize,
}

impl Query {
    /// An exact search within lines, by grapheme and under Levenshtein's metric.
    pub fn new(pattern: impl AsRef<[u8]>) -> Self {
        Self {
            pattern: pattern.as_ref().to_vec(),
            max_distance: 0,
            by: By::Grapheme,
            metric: Metric::Levenshtein,
            ignore_case: false,
            multiline: false,
            engine: Engine::Auto,
            threads: 0,
            backend: Backend::best(),
            block_size: 128 << 10,
        }
    }

    /// Sets how many edits a match may be from the pattern.
    #[must_use]
    pub fn max_distance(self, max_distance: usize) -> Self {
        Self {
            max_distance,
            ..self
        }
    }

    /// Sets the token. Lines are compared without their final `\n`.
    #[must_use]
    pub fn by(self, by: By) -> Self {
        Self { by, ..self }
    }

    /// Sets which edits there are.
    #[must_use]
    pub fn metric(self, metric: Metric) -> Self {
        Self { metric, ..self }
    }

    /// Makes upper and lower case equal: all of Unicode's, or by byte only ASCII's.
    #[must_use]
    pub fn ignore_case(self, ignore_case: bool) -> Self {
        Self {
            ignore_case,
            ..self
        }
    }

    /// Lets matches cross lines. They always may if the pattern has a newline or the tokens are lines.
    #[must_use]
    pub fn multiline(self, multiline: bool) -> Self {
        Self { multiline, ..self }
    }

    /// Sets the method.
    #[must_use]
    pub fn engine(self, engine: Engine) -> Self {
        Self { engine, ..self }
    }

    /// Sets the most threads to use on a long input; 0, the default, is one per core. Results do not depend on it.
    #[must_use]
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Forces an instruction set in place of the best that the processor has.
    pub fn simd(self, simd: Simd) -> Result<Self, Error> {
        Ok(Self {
            backend: Backend::new(simd).ok_or(Error::UnsupportedSimd(simd))?,
            ..self
        })
    }

    pub(super) fn crosses_lines(&self) -> bool {
        self.multiline || self.by == By::Line || self.pattern.contains(&b'\n')
    }
}

/// A place where a match ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct End {
    /// The number of bytes before the match's end.
    pub offset: u64,
    /// The least distance from the pattern to any text that ends here.
    pub distance: usize,
}

/// The best of the matches around one place. Such matches do not overlap.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Match {
    /// The match's place in the input.
    pub bytes: Range<u64>,
    /// The line that it starts in, counted from 1.
    pub line: u64,
    /// What the edits cost.
    pub distance: usize,
    /// The edits that turn the pattern (old) into the matched text (new). Each side counts from its own start.
    pub edits: Vec<Edit>,
}

/// Whole lines of the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Lines<'a> {
    /// The number of the first line, counted from 1.
    pub number: u64,
    /// The number of bytes before the first line.
    pub offset: u64,
    /// The bytes of the lines, with their newlines.
    pub text: &'a [u8],
}
