//! The calls that run a comparison with excuses.

use super::{cheapest, tokens, verdict};
use crate::compare::options::{Excuses, Options};
use crate::diff::{Changes, Diff};
use crate::model::{Algorithm, By, Error, Sides, Simd};
use crate::token::ignore::Sequel;

/// The memory for the first script. The ceiling and the instruction set decide which of several
/// shortest scripts the engine finds, and where `cheapest.rs` gives up, that script is the answer.
const FIXED_MEMORY: usize = 4 << 20;

impl Options {
    /// As [`Self::diff_lines`], with the excused edits set aside.
    pub(crate) fn diff_counted_lines<'a>(&self, texts: Sides<&'a [u8]>) -> Result<Diff<'a>, Error> {
        if self.excuses.is_empty() {
            return self.diff_lines(texts);
        }
        Ok(self.changed_lines(texts)?.into_counted())
    }

    pub(in crate::compare) fn diff_with_excuses<'a>(
        &self,
        texts: Sides<&'a [u8]>,
    ) -> Result<Diff<'a>, Error> {
        if self.by == By::Line {
            return self.diff_counted_lines(texts);
        }
        let plain = self.without_excuses();
        let diff_of = |part: Sides<&'a [u8]>| plain.diff(part.old, part.new);
        // Equal tokens may stand in other lines, and setting some of those aside would part them.
        if plain.distance_within(texts.old, texts.new, 0)?.is_some() {
            return diff_of(texts);
        }
        let lines = self.for_distance().changed_lines(texts)?;
        let token_count = |text: &[u8]| self.ignore.token_count(text, self.by, Sequel::MoreText);
        tokens::diff(&lines, self.by, diff_of, token_count)
    }

    pub(in crate::compare) fn distance_with_excuses(
        &self,
        texts: Sides<&[u8]>,
        limit: usize,
    ) -> Result<Option<usize>, Error> {
        if limit == 0 && self.by == By::Line {
            return Ok(verdict::is_all_excused(self, texts).then_some(0));
        }
        let diff = self.for_distance().diff_with_excuses(texts)?;
        let counted = diff.distance();
        if diff.minimal || counted == 0 {
            return Ok((counted <= limit).then_some(counted));
        }
        // A script that met the work budget may cost more than a shortest one with nothing excused.
        let plain = self.without_excuses();
        let shorter = plain.distance_within(texts.old, texts.new, limit.min(counted))?;
        Ok(shorter.or((counted <= limit).then_some(counted)))
    }

    fn changed_lines<'a>(&self, texts: Sides<&'a [u8]>) -> Result<Changes<'a>, Error> {
        let excusing = |diff| Changes::excusing(diff, |line| self.is_excused(line));
        let repeatable = self
            .without_excuses()
            .memory(FIXED_MEMORY)
            .simd(Simd::Scalar)?;
        let first = excusing(repeatable.diff_lines(texts)?);
        if !first.any_counts() {
            return Ok(first);
        } else if verdict::is_all_excused(self, texts) {
            return Ok(Changes::none(first.into_diff()));
        } else if self.engine.algorithm != Algorithm::Minimal {
            return Ok(first);
        }
        Ok(match cheapest::below(self, texts, first.distance())? {
            Some(edits) => excusing(first.diff().with_edits(edits).checked()),
            None => first,
        })
    }

    /// Without the settings that are there to choose among scripts.
    fn for_distance(&self) -> Self {
        let mut options = self.clone().algorithm(Algorithm::Minimal);
        options.gnu_horizon = self.gnu_horizon.and(Some(0));
        options
    }

    fn without_excuses(&self) -> Self {
        Self {
            excuses: Excuses::default(),
            ..self.clone()
        }
    }
}
