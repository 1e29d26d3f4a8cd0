//! What to compare, and how hard to try.

use std::fmt;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use crate::align::Settings;
use crate::model::{Algorithm, By, Effort, Error, Metric, Simd};
use crate::simd::Backend;
use crate::token::ignore::Ignore;
use crate::token::{Buffers, Unit};

/// The settings of a comparison, and the calls that run one.
///
/// ```
/// use bitdiff::{By, Metric, Options};
///
/// let options = Options::new().by(By::Grapheme).metric(Metric::Damerau);
/// assert_eq!(options.distance("gold", "glow")?, 2);
/// # Ok::<(), bitdiff::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(crate) by: By,
    pub(crate) ignore: Ignore,
    /// If set, a run of changes that could stand in several places slides to the lowest, as in GNU
    /// diff, but at most so many tokens into the texts' equal ends.
    pub(crate) gnu_horizon: Option<usize>,
    pub(crate) engine: Settings,
    pub(crate) excuses: Excuses,
    pub(crate) buffers: Option<Buffers>,
}

/// The lines of which a change does not count, if it has no others.
#[derive(Clone, Default)]
pub(crate) struct Excuses {
    pub(super) blank_lines: bool,
    pub(super) tests: Vec<Arc<SharedLineTest>>,
}

/// A test of a line without its newline. The bounds are those that [`Options`] has for its callers.
type SharedLineTest = dyn Fn(&[u8]) -> bool + Send + Sync + RefUnwindSafe;

impl fmt::Debug for Excuses {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Excuses")
            .field("blank_lines", &self.blank_lines)
            .field("tests", &self.tests.len())
            .finish()
    }
}

impl Excuses {
    pub(crate) fn is_empty(&self) -> bool {
        !self.blank_lines && self.tests.is_empty()
    }
}

impl Options {
    /// By line, under indel, with the shortest script that the normal work budget allows.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the token that texts are split into.
    #[must_use]
    pub fn by(mut self, by: By) -> Self {
        self.by = by;
        self
    }

    /// Sets which edits there are.
    #[must_use]
    pub fn metric(mut self, metric: Metric) -> Self {
        self.engine.metric = metric;
        self
    }

    /// Sets what the script aims for. Distances are always those of a shortest script.
    #[must_use]
    pub fn algorithm(mut self, algorithm: Algorithm) -> Self {
        self.engine.algorithm = algorithm;
        self
    }

    /// Sets the work budget for scripts. Distances are always exact.
    #[must_use]
    pub fn effort(mut self, effort: Effort) -> Self {
        self.engine.budget = effort.into();
        self
    }

    /// Sets the most memory for the alignment, over all threads. The default is 256 MiB.
    #[must_use]
    pub fn memory(mut self, bytes: usize) -> Self {
        self.engine.memory = bytes;
        self
    }

    /// Sets the most threads to use; 0, the default, is one per core. Results do not depend on it.
    #[must_use]
    pub fn threads(mut self, threads: usize) -> Self {
        self.engine.threads = threads;
        self
    }

    /// Has each comparison take its largest tables from `buffers`, and leave them there for the next.
    #[must_use]
    pub fn buffers(mut self, buffers: &Buffers) -> Self {
        self.buffers = Some(buffers.clone());
        self
    }

    /// Forces an instruction set in place of the best that the processor has.
    pub fn simd(mut self, simd: Simd) -> Result<Self, Error> {
        self.engine.backend = Backend::new(simd).ok_or(Error::UnsupportedSimd(simd))?;
        Ok(self)
    }

    /// Whether a line, given without its newline, is one of the [`Excuses`].
    pub(crate) fn is_excused(&self, line: &[u8]) -> bool {
        (self.excuses.blank_lines && self.ignore.is_blank(line))
            || self.excuses.tests.iter().any(|test| test(line))
    }

    /// The unit under which two lines are equal exactly when their tokens are.
    pub(super) fn line_unit(&self) -> Unit {
        match Unit::of(self.by) {
            Unit::WithinLine(_) if self.ignore.is_nothing() => Unit::Line,
            Unit::WithinLine(by) => Unit::LineOf(by),
            lines @ (Unit::Line | Unit::LineOf(_)) => lines,
        }
    }

    /// Has the engine count its work in `meter`, which another thread may read meanwhile.
    #[cfg(feature = "cli")]
    #[must_use]
    pub(crate) fn meter(mut self, meter: Arc<crate::align::Meter>) -> Self {
        self.engine.meter = Some(meter);
        self
    }
}
