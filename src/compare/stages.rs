//! The calls that run a comparison, and the stages that it goes through.
//!
//! ```text
//!         split            intern             align            slide
//! texts ─────────▶ tokens ─────────▶ symbols ────────▶ script ────────▶ Diff
//!                  (keys, if anything
//!                   is ignored)
//! ```
//!
//! A distance needs neither a script nor sliding. Four kinds of input take a [`Route`] of their own.

use std::hash::Hash;
use std::sync::Arc;

use super::lines::{self, LineSettings};
use super::options::Options;
use super::symbols::{Interned, align_and_slide, intern_slices};
use super::tolerant::Words;
use super::{short, skips};
use crate::align::{self, Problem, Symbol};
use crate::diff::{Diff, SliceDiff, TextDiff};
use crate::model::{By, Edit, Error, MAX_TOKENS, Sides};
use crate::token::ignore::number::Tolerance;
use crate::token::{self, Unit};

/// The way that two texts take through the stages.
enum Route<'a> {
    /// The texts go through all the stages, in order.
    Symbols,
    /// Every token is one byte, so the texts are their own symbols. If they were interned, real
    /// commits would take 3.6 times as long to check against a limit by grapheme.
    Bytes(Problem<'a, u8>),
    /// Lines, most of which need never be split or interned.
    Lines,
    /// Lines, of which the old side may pass over new ones for free.
    Skips,
    /// Numbers may differ a little, which symbols cannot express.
    Tolerant(Tolerance),
}

impl Options {
    /// The edits that turn `old` into `new`. Any bytes will do; they need not be UTF-8.
    pub fn diff<'a>(
        &self,
        old: &'a (impl AsRef<[u8]> + ?Sized),
        new: &'a (impl AsRef<[u8]> + ?Sized),
    ) -> Result<Diff<'a>, Error> {
        let texts = Sides::new(old.as_ref(), new.as_ref());
        if self.counts_any_script_alike() {
            return self.diff_units(texts, Unit::of(self.by));
        }
        self.check_tokens()?;
        self.diff_with_excuses(texts)
    }

    /// As [`Self::diff`], for two `str`s, whose changes then come as `&str`.
    pub fn diff_text<'a>(&self, old: &'a str, new: &'a str) -> Result<TextDiff<'a>, Error> {
        TextDiff::new(self.diff(old, new)?, Sides::new(old, new))
    }

    /// The cost of a shortest script, which is cheaper to find than the script.
    pub fn distance(&self, old: impl AsRef<[u8]>, new: impl AsRef<[u8]>) -> Result<usize, Error> {
        let distance = self.distance_within(old, new, usize::MAX)?;
        Ok(distance.unwrap_or(usize::MAX))
    }

    /// The distance if it is at most `limit`. The work stops as soon as the limit is passed.
    ///
    /// ```
    /// let letters = bitdiff::Options::new().by(bitdiff::By::Grapheme);
    /// assert_eq!(letters.distance_within("gold", "glow", 4)?, Some(4));
    /// assert_eq!(letters.distance_within("gold", "glow", 3)?, None);
    /// # Ok::<(), bitdiff::Error>(())
    /// ```
    pub fn distance_within(
        &self,
        old: impl AsRef<[u8]>,
        new: impl AsRef<[u8]>,
        limit: usize,
    ) -> Result<Option<usize>, Error> {
        let texts = Sides::new(old.as_ref(), new.as_ref());
        // Short strings go first, because even choosing a route would be much of their time.
        if self.ignore.is_nothing()
            && self.excuses.is_empty()
            && let Ok(distance) = short::distance(texts, self.by, limit, &self.engine)
        {
            return Ok(distance);
        }
        self.distance_by_stages(texts, limit)
    }

    fn distance_by_stages(
        &self,
        texts: Sides<&[u8]>,
        limit: usize,
    ) -> Result<Option<usize>, Error> {
        self.check_tokens()?;
        if let Some(plain) = self.without_idle_wildcards(texts.old) {
            return plain.distance_by_stages(texts, limit);
        }
        // Whether lines are a subsequence takes only one walk to tell.
        if !self.excuses.is_empty() || (self.ignore.added_lines && limit == 0) {
            return self.distance_with_excuses(texts, limit);
        }
        let unit = Unit::of(self.by);
        check_size(texts, unit)?;
        Ok(match self.route(texts, unit) {
            Route::Symbols => {
                let symbols = Interned::new(self, texts, unit)?.symbols;
                align::distance(symbols.problem(), limit, &self.engine)
            }
            Route::Bytes(problem) => align::distance(problem, limit, &self.engine),
            Route::Lines => lines::distance(LineSettings::new(self, unit), texts, limit)?,
            Route::Skips => skips::distance(self, texts, limit)?,
            Route::Tolerant(tolerance) => Words::new(self, texts, unit, tolerance)?.distance(limit),
        })
    }

    /// The edits that turn the slice `old` into the slice `new`, item by item.
    pub fn diff_slices<T: Hash + Eq>(&self, old: &[T], new: &[T]) -> Result<SliceDiff, Error> {
        let symbols = intern_slices(self, old, new)?;
        let script = align_and_slide(self, symbols.problem(), self.by, None);
        symbols.give_back(self.buffers.as_ref());
        let in_items = |edit: Edit| Edit {
            op: edit.op,
            old: edit.old.tokens,
            new: edit.new.tokens,
        };
        Ok(SliceDiff {
            lengths: Sides::new(old.len(), new.len()),
            metric: self.engine.metric,
            edits: script.edits.into_iter().map(in_items).collect(),
            minimal: script.minimal,
        })
    }

    /// The distance of two slices if it is at most `limit`; `usize::MAX` sets none.
    pub fn slice_distance_within<T: Hash + Eq>(
        &self,
        old: &[T],
        new: &[T],
        limit: usize,
    ) -> Result<Option<usize>, Error> {
        let symbols = intern_slices(self, old, new)?;
        let distance = align::distance(symbols.problem(), limit, &self.engine);
        symbols.give_back(self.buffers.as_ref());
        Ok(distance)
    }

    /// Compares by line, taking two lines for equal exactly when their tokens are. The result has
    /// an edit whenever [`Self::diff`] has one, so a line format can print what a verdict by word
    /// counted.
    pub(crate) fn diff_lines<'a>(&self, texts: Sides<&'a [u8]>) -> Result<Diff<'a>, Error> {
        self.diff_units(texts, self.line_unit())
    }

    fn diff_units<'a>(&self, texts: Sides<&'a [u8]>, unit: Unit) -> Result<Diff<'a>, Error> {
        check_size(texts, unit)?;
        let by = unit.counted_by();
        let script = match self.route(texts, unit) {
            Route::Symbols => Interned::new(self, texts, unit)?.script(self, by),
            Route::Bytes(problem) => align_and_slide(self, problem, by, None),
            Route::Lines => lines::script(LineSettings::new(self, unit), texts)?,
            Route::Skips => skips::script(self, texts)?,
            Route::Tolerant(tolerance) => Words::new(self, texts, unit, tolerance)?.script(by),
        };
        let diff = Diff {
            minimal: script.minimal,
            deviation: script.deviation,
            ignore: (!self.ignore.is_nothing()).then(|| Arc::new(self.ignore.clone())),
            ..Diff::new(texts, by, self.engine.metric, script.edits)
        };
        Ok(diff.with_skips_aside(self).checked())
    }

    /// Refuses what is defined only for lines, if the tokens are others.
    pub(super) fn check_tokens(&self) -> Result<(), Error> {
        if self.ignore.is_one_sided() && self.by != By::Line {
            return Err(Error::NeedsLines);
        }
        Ok(())
    }

    #[inline]
    fn route<'a>(&self, texts: Sides<&'a [u8]>, unit: Unit) -> Route<'a> {
        let is_bytewise =
            |text: &&[u8]| text.len() <= MAX_TOKENS && token::is_bytewise(text, unit.counted_by());
        if self.may_skip(texts.old) {
            Route::Skips
        } else if matches!(unit, Unit::Line | Unit::LineOf(_)) {
            Route::Lines
        } else if let Some(tolerance) = self.ignore.tolerance {
            Route::Tolerant(tolerance)
        } else if !self.ignore.is_nothing() {
            Route::Symbols
        } else if texts.all(is_bytewise) {
            Route::Bytes(Problem {
                old: texts.old,
                new: texts.new,
                alphabet: 1 << u8::BITS,
            })
        } else {
            Route::Symbols
        }
    }
}

/// Refuses too many tokens before the memory for them is asked for. Lines have a limit only once
/// they have to be split, which their own route knows.
fn check_size(texts: Sides<&[u8]>, unit: Unit) -> Result<(), Error> {
    let Unit::WithinLine(by) = unit else {
        return Ok(());
    };
    if texts.any(|text| text.len() > MAX_TOKENS && token::count(text, by) > MAX_TOKENS) {
        return Err(Error::TooLarge);
    }
    Ok(())
}

/// Computes the distance by the kernel alone, on the whole table, as a yardstick for benchmarks. It
/// is no part of the stable interface.
#[expect(private_bounds, reason = "only u8 and u32 are symbols")]
pub fn unbanded_distance<S: Symbol>(old: &[S], new: &[S], options: &Options) -> usize {
    align::unbanded_distance(old, new, &options.engine)
}
