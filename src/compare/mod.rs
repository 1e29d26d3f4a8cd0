//! The stages in order: tokens, symbols, alignment, tidying.

mod loose;

use std::hash::Hash;

use crate::align::{self, MAX_TOKENS, Problem, Script};
use crate::script::tidy;
use crate::token::Tokens;
use crate::token::intern::{Symbols, intern};
use crate::{Diff, Edit, Error, Options, SliceDiff};

impl Options {
    /// The edits that turn `old` into `new`. Any bytes will do; they need not be UTF-8.
    pub fn diff<'a>(
        &self,
        old: &'a (impl AsRef<[u8]> + ?Sized),
        new: &'a (impl AsRef<[u8]> + ?Sized),
    ) -> Result<Diff<'a>, Error> {
        let run = if self.ignore.is_nothing() { exact_diff } else { loose::diff };
        run(self, old.as_ref(), new.as_ref())
    }

    /// The cost of a shortest script, which is cheaper to find than the script.
    pub fn distance(&self, old: impl AsRef<[u8]>, new: impl AsRef<[u8]>) -> Result<usize, Error> {
        Ok(self.distance_within(old, new, usize::MAX)?.unwrap_or(usize::MAX))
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
        let run = if self.ignore.is_nothing() { exact_distance } else { loose::distance };
        run(self, old.as_ref(), new.as_ref(), limit)
    }

    /// The edits that turn the slice `old` into the slice `new`, item by item.
    pub fn diff_slices<T: Hash + Eq>(&self, old: &[T], new: &[T]) -> Result<SliceDiff, Error> {
        let symbols = intern_slices(old, new)?;
        let Script { edits, minimal } = align::script(symbols.problem(), &self.engine);
        let edits = tidy::symbols(edits, symbols.problem(), self.engine.metric);
        Ok(SliceDiff { old_len: old.len(), metric: self.engine.metric, edits, minimal })
    }

    /// The distance of two slices if it is at most `limit`; `usize::MAX` sets none.
    pub fn slice_distance_within<T: Hash + Eq>(
        &self,
        old: &[T],
        new: &[T],
        limit: usize,
    ) -> Result<Option<usize>, Error> {
        Ok(align::distance(intern_slices(old, new)?.problem(), limit, &self.engine))
    }
}

impl Symbols {
    fn problem(&self) -> Problem<'_, u32> {
        Problem { old: &self.old, new: &self.new, alphabet: self.alphabet }
    }
}

fn intern_slices<T: Hash + Eq>(old: &[T], new: &[T]) -> Result<Symbols, Error> {
    if old.len().max(new.len()) > MAX_TOKENS {
        return Err(Error::TooLarge);
    }
    Ok(intern((old.len(), |index| &old[index]), (new.len(), |index| &new[index])))
}

fn intern_tokens(old: &Tokens, new: &Tokens) -> Symbols {
    intern((old.len(), |index| old.get(index)), (new.len(), |index| new.get(index)))
}

fn exact_diff<'a>(options: &Options, old: &'a [u8], new: &'a [u8]) -> Result<Diff<'a>, Error> {
    let (old, new) = (Tokens::new(old, options.by)?, Tokens::new(new, options.by)?);
    let symbols = intern_tokens(&old, &new);
    Ok(finish(options, &old, &new, &symbols, align::script(symbols.problem(), &options.engine)))
}

fn exact_distance(options: &Options, old: &[u8], new: &[u8], limit: usize) -> Result<Option<usize>, Error> {
    let (old, new) = (Tokens::new(old, options.by)?, Tokens::new(new, options.by)?);
    Ok(align::distance(intern_tokens(&old, &new).problem(), limit, &options.engine))
}

/// Tidies a script and gives it byte ranges. Edits slide only over tokens whose symbols are equal.
fn finish<'a>(options: &Options, old: &Tokens<'a>, new: &Tokens<'a>, symbols: &Symbols, script: Script) -> Diff<'a> {
    let edits = tidy::symbols(script.edits, symbols.problem(), options.engine.metric);
    let edits = edits.into_iter().map(|edit| Edit { op: edit.op, old: old.span(edit.old), new: new.span(edit.new) });
    let (by, metric) = (options.by, options.engine.metric);
    Diff { old: old.text(), new: new.text(), by, metric, edits: edits.collect(), minimal: script.minimal }
}
