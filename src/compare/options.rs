//! [`Options`] and its setters: what to compare, what to ignore, and how hard to try.

use std::fmt;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use crate::align::Settings;
use crate::model::{Algorithm, By, Effort, Error, Metric, Simd};
use crate::simd::Backend;
use crate::token::grammar::Mask;
use crate::token::ignore::Ignore;
#[cfg(feature = "regex")]
use crate::token::ignore::Pattern;
use crate::token::ignore::number::Tolerance;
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
    /// If this is set, a run of changes that could stand in several places slides to the lowest, as
    /// in GNU diff. It goes at most this many tokens into the texts' equal ends.
    pub(crate) gnu_horizon: Option<usize>,
    pub(crate) engine: Settings,
    pub(crate) excuses: Excuses,
    pub(crate) buffers: Option<Buffers>,
}

/// Says which lines are *excusable*. A change that has only such lines does not count.
#[derive(Clone, Default)]
pub(crate) struct Excuses {
    pub(super) blank_lines: bool,
    pub(super) tests: Vec<Arc<SharedLineTest>>,
}

/// Tells whether a line, given without its newline, is excusable. The bounds keep [`Options`] as
/// safe to share and to unwind past as its callers expect.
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

    /// Tells whether any shortest script is as good as any other, and is all that a diff needs.
    pub(super) fn counts_any_script_alike(&self) -> bool {
        self.excuses.is_empty() && !self.ignore.is_one_sided()
    }

    /// Tells whether a line, given without its newline, is excusable.
    pub(crate) fn is_excused(&self, line: &[u8]) -> bool {
        (self.excuses.blank_lines && self.ignore.is_blank(line))
            || self.excuses.tests.iter().any(|test| test(line))
    }

    /// Gives the unit under which two lines are equal exactly when their tokens are.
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

/// What is ignored is left out of the comparison, and not out of the texts: edits and renderers
/// still have the bytes as they were given.
impl Options {
    /// Sets whether upper and lower case are equal, for the letters of all scripts.
    ///
    /// ```
    /// let options = bitdiff::Options::new().ignore_case(true).ignore_space_change(true);
    /// assert_eq!(options.distance("Große  Straße\n", "GROßE STRAßE\n")?, 0);
    /// # Ok::<(), bitdiff::Error>(())
    /// ```
    #[must_use]
    pub fn ignore_case(mut self, is_ignored: bool) -> Self {
        self.ignore.case = is_ignored;
        self.ignore.unicode = true;
        self
    }

    /// Sets whether a line that ends in CRLF, one that ends in LF, and a last one that ends in
    /// neither are equal.
    #[must_use]
    pub fn ignore_line_ends(mut self, is_ignored: bool) -> Self {
        self.ignore.line_ends = is_ignored;
        self
    }

    /// Sets whether white space at the end of a line is ignored, as under `diff -Z`.
    #[must_use]
    pub fn ignore_trailing_space(mut self, is_ignored: bool) -> Self {
        self.ignore.trailing_space = is_ignored;
        self
    }

    /// Sets whether any run of white space within a line equals any other, as under `diff -b`.
    #[must_use]
    pub fn ignore_space_change(mut self, is_ignored: bool) -> Self {
        self.ignore.space_change = is_ignored;
        self
    }

    /// Sets whether all white space within a line is ignored, as under `diff -w`.
    #[must_use]
    pub fn ignore_all_space(mut self, is_ignored: bool) -> Self {
        self.ignore.all_space = is_ignored;
        self
    }

    /// Sets whether any run of blanks and line breaks equals any other, so that text may be wrapped
    /// anew. It is meant for [`By::Word`](crate::By::Word); by line, the breaks still count.
    #[must_use]
    pub fn ignore_wrapping(mut self, is_ignored: bool) -> Self {
        self.ignore.wrapping = is_ignored;
        self
    }

    /// Makes a tab equal to the spaces that lead to the next tab stop, as under `diff -E`. The stops
    /// are `tab_size` columns apart, and 0 turns this off. A wide character takes two columns.
    #[must_use]
    pub fn ignore_tab_expansion(mut self, tab_size: u8) -> Self {
        self.ignore.tab_expansion = (tab_size > 0).then_some(tab_size.into());
        self.ignore.unicode = true;
        self
    }

    /// Sets whether a terminal's escape sequences, such as colours, are ignored.
    #[must_use]
    pub fn ignore_ansi(mut self, is_ignored: bool) -> Self {
        self.ignore.ansi = is_ignored;
        self
    }

    /// Sets whether composed and decomposed characters are equal, such as `é` and `e` with an accent.
    #[must_use]
    pub fn ignore_normalization(mut self, is_ignored: bool) -> Self {
        self.ignore.normalization = is_ignored;
        self
    }

    /// Sets whether a change of nothing but blank lines is ignored, as under `diff -B`.
    ///
    /// Such a change is left out of [`Diff::edits`](crate::Diff::edits). A patch still has it where
    /// it lies among other changes, so that the patch applies.
    #[must_use]
    pub fn ignore_blank_lines(mut self, is_ignored: bool) -> Self {
        self.excuses.blank_lines = is_ignored;
        self
    }

    /// Ignores a change whose lines all have a match of this regular expression, as `diff -I` does.
    /// It may be called again for more. See [`Self::mask_regex`] for the syntax and the feature.
    #[cfg(feature = "regex")]
    pub fn ignore_matching_lines(self, regex: &str) -> Result<Self, Error> {
        let pattern = Pattern::new(regex)?;
        Ok(self.ignore_lines_that(move |line| pattern.matches(line).next().is_some()))
    }

    /// Ignores a change whose lines all pass `test`, which gets each without its newline.
    #[cfg(any(feature = "regex", test))]
    #[must_use]
    pub(crate) fn ignore_lines_that(
        mut self,
        test: impl Fn(&[u8]) -> bool + Send + Sync + RefUnwindSafe + 'static,
    ) -> Self {
        self.excuses.tests.push(Arc::new(test));
        self
    }

    /// Adds a ready mask. Whatever one mask matches is equal to whatever any mask matches.
    ///
    /// ```
    /// let options = bitdiff::Options::new().mask(bitdiff::Mask::Duration);
    /// assert_eq!(options.distance("ok in 12ms\n", "ok in 1.5s\n")?, 0);
    /// # Ok::<(), bitdiff::Error>(())
    /// ```
    #[must_use]
    pub fn mask(mut self, mask: Mask) -> Self {
        self.ignore.masks.presets.push(mask);
        self
    }

    /// Adds a mask for what this regular expression matches within a line. The syntax is that of the
    /// regex crate. It needs the feature `regex`.
    #[cfg(feature = "regex")]
    pub fn mask_regex(mut self, regex: &str) -> Result<Self, Error> {
        self.ignore.masks.patterns.push(Pattern::new(regex)?);
        Ok(self)
    }

    /// Sets whether the old text has wildcards. `[..]` is any text within a line, and a line of only
    /// `...` is any number of lines. `[number]`, `[timestamp]`, `[duration]`, `[uuid]` and `[address]`
    /// are one value of that kind. This needs [`By::Line`].
    ///
    /// ```
    /// let options = bitdiff::Options::new().wildcards(true);
    /// bitdiff::assert_same!("in [..]\n...\ntook [duration]\n", "in /tmp\na\nb\ntook 3ms\n", options);
    /// ```
    #[must_use]
    pub fn wildcards(mut self, has_wildcards: bool) -> Self {
        self.ignore.wildcards = has_wildcards;
        self
    }

    /// Sets whether lines that only the new text has are ignored. The edits are then the old lines that
    /// it lacks. This needs [`By::Line`].
    ///
    /// ```
    /// let options = bitdiff::Options::new().ignore_added_lines(true);
    /// assert_eq!(options.distance("one\nthree\n", "one\ntwo\nthree\n")?, 0);
    /// assert_eq!(options.distance("one\nthree\n", "three\none\n")?, 1);
    /// # Ok::<(), bitdiff::Error>(())
    /// ```
    #[must_use]
    pub fn ignore_added_lines(mut self, is_ignored: bool) -> Self {
        self.ignore.added_lines = is_ignored;
        self
    }

    /// Makes numbers in the text equal if they are within `tolerance` of each other.
    ///
    /// ```
    /// let options = bitdiff::Options::new().tolerance(bitdiff::Tolerance::new().absolute(1e-3));
    /// assert_eq!(options.distance("x = 0.5\n", "x = 5.001e-1\n")?, 0);
    /// assert_eq!(options.distance("x = 0.5\n", "x = 0.51\n")?, 2);
    /// # Ok::<(), bitdiff::Error>(())
    /// ```
    #[must_use]
    pub fn tolerance(mut self, tolerance: Tolerance) -> Self {
        self.ignore.tolerance = Some(tolerance);
        self.ignore.masks.decimal_mark = tolerance.decimal_mark;
        self
    }
}
