//! Compares texts in which some lines are *excusable*, because of `-B` or `-I`.
//!
//! A change is excused if all its lines are excusable, and any other counts in full. So what counts
//! depends on the script, and of two that are equally short, one may pass and the other fail:
//!
//! ```text
//! old   new        excused        counts
//!  ␊     x␊          -␊            +x␊
//!  x␊    ␊            x␊            ␊
//!                    +␊            -x␊
//! ```
//!
//! The distance is therefore the least that counts in any script. [`is_all_excused`] tells whether
//! that is nothing. Otherwise `cheapest.rs` finds it, as far as a bounded table reaches.
//!
//! Wildcards come this way too, since they also make one shortest script better than another.

mod cheapest;

use std::collections::BTreeSet;
use std::ops::Range;

use crate::compare::lines::{LineMatcher, LineSettings};
use crate::compare::options::{Excuses, Options};
use crate::diff::{Changes, Diff, Run, runs};
use crate::model::{Algorithm, By, Error, Side, Sides, Span};
use crate::token::ignore::FollowedBy;
use crate::token::{self, lines, wildcards};

/// The memory ceiling for the first script, in place of the caller's.
///
/// The ceiling decides which of several shortest scripts the engine finds, and where `cheapest.rs`
/// gives up, what counts in that script is the distance. Neither the instruction set nor the
/// threads have any say in the script. With half of this, heavy pairs such as two releases of
/// Tailwind's style sheet must be split, and take 1.4 times as long.
const FIXED_MEMORY: usize = 8 << 20;

impl Options {
    /// Compares as [`Self::diff_lines`] does, and sets the excused edits aside.
    pub(crate) fn diff_counted_lines<'a>(&self, texts: Sides<&'a [u8]>) -> Result<Diff<'a>, Error> {
        if self.counts_any_script_alike() {
            return self.diff_lines(texts);
        }
        self.check_tokens()?;
        if let Some(plain) = self.without_idle_wildcards(texts.old) {
            return plain.diff_counted_lines(texts);
        }
        Ok(self.changed_lines(texts)?.into_counted())
    }

    pub(super) fn diff_with_excuses<'a>(&self, texts: Sides<&'a [u8]>) -> Result<Diff<'a>, Error> {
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
        let token_count =
            |text: &[u8]| self.ignore.token_count(text, self.by, FollowedBy::MoreText);
        diff_between_excused(&lines, self.by, diff_of, token_count)
    }

    pub(super) fn distance_with_excuses(
        &self,
        texts: Sides<&[u8]>,
        limit: usize,
    ) -> Result<Option<usize>, Error> {
        if limit == 0 && self.by == By::Line {
            return Ok(is_all_excused(self, texts).then_some(0));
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

    /// Finds the script of lines in which the least counts, starting from a shortest one.
    fn changed_lines<'a>(&self, texts: Sides<&'a [u8]>) -> Result<Changes<'a>, Error> {
        let excusing = |diff| Changes::excusing(diff, |line| self.is_excused(line));
        let has_excuses = !self.excuses.is_empty();
        let first = excusing(if has_excuses {
            let repeatable = self.without_excuses().memory(FIXED_MEMORY);
            repeatable.diff_lines(texts)?
        } else {
            self.diff_lines(texts)?
        });
        let may_be_same = has_excuses || !first.diff().minimal;
        if !first.any_counts() {
            return Ok(first);
        } else if may_be_same && is_all_excused(self, texts) {
            return Ok(Changes::none(first.into_diff()));
        } else if self.engine.algorithm != Algorithm::Minimal {
            return Ok(first);
        }
        Ok(cheapest::cheaper_diff(self, &first)?.map_or(first, excusing))
    }

    /// Copies the options without the settings that only choose among scripts.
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

/// Tells whether some script has only excused changes.
///
/// There is one exactly when the lines that are not excusable all find partners, in order. Mostly they
/// are each other's, and one walk down both texts settles it. But `-I` looks at a line as it is
/// written, so under `-i -I a` the line `A` may also have the excusable `a` for its partner. The walk
/// then forks. Of several such partners the first is best, because it leaves the most lines. The walk
/// also forks wherever a new line may be skipped.
fn is_all_excused(options: &Options, texts: Sides<&[u8]>) -> bool {
    let ignore = &options.ignore;
    let texts = texts.map(|text| ignore.shown(text));
    let mut matcher = LineMatcher::new(LineSettings::new(options, options.line_unit()));

    // Forks are followed from the top of the new text down, so two that meet again become one.
    let mut places = BTreeSet::from([(0, 0)]);
    // A fork that may skip can wait for any other, so those that are behind it in the old text end.
    let mut floor = 0;
    while let Some((new, old)) = places.pop_first() {
        if old < floor {
            continue;
        }
        let mut go_to = |place: Sides<usize>| places.insert((place.new, place.old));
        let place = Sides::new(old, new);
        let required = Sides::from_fn(|side| next_required_line(options, texts, side, place[side]));
        let required_lines = Sides::from_fn(|side| &texts[side][required[side].clone()]);
        if required.all(Range::is_empty) {
            return true;
        }
        let is_gap = ignore.wildcards && wildcards::is_gap(required_lines.old);
        if is_gap || ignore.added_lines {
            floor = required.old.start;
            if !required.new.is_empty() {
                go_to(Sides::new(floor, required.new.end));
            }
        }
        if is_gap {
            go_to(Sides::new(required.old.end, new));
            continue;
        }
        if !required.any(Range::is_empty) && matcher.is_equal(required_lines) {
            go_to(required.as_ref().map(|line| line.end));
        }
        for side in Side::BOTH {
            // When nothing is ignored, equal lines are excusable alike, so the walk cannot fork.
            // Nor does a new line need a partner if it may be added.
            let is_free = side == Side::New && ignore.added_lines;
            if ignore.is_nothing() || required[side].is_empty() || is_free {
                continue;
            }
            let other = side.other();
            let excusable = &texts[other][place[other]..required[other].start];
            let mut after = Sides::both(required[side].end);
            after[other] = place[other];
            let mut pair = required_lines;
            for line in token::split(excusable, By::Line) {
                after[other] += line.len();
                pair[other] = line;
                if matcher.is_equal(pair) {
                    go_to(after);
                    break;
                }
            }
        }
    }
    false
}

/// Finds the first line of `side` from `start` on that is a gap, or that is not excusable and so needs
/// a partner. If there is none, it gives the empty range at the end of the text.
fn next_required_line(
    options: &Options,
    texts: Sides<&[u8]>,
    side: Side,
    mut start: usize,
) -> Range<usize> {
    let may_be_gap = side == Side::Old && options.ignore.wildcards;
    loop {
        let end = lines::end_after(texts[side], start);
        let line = &texts[side][start..end];
        let is_gap = may_be_gap && wildcards::is_gap(line);
        if line.is_empty() || is_gap || !options.is_excused(lines::unterminated(line)) {
            return start..end;
        }
        start = end;
    }
}

/// Compares words, graphemes or bytes when some changed lines are excused.
///
/// `-B` and `-I` speak of whole lines. So the lines are aligned first, and the tokens are compared
/// only in the stretches between the excused changes:
///
/// ```text
/// old  ├── stretch ──┤ excused ├────── stretch ──────┤
/// new  ├─── stretch ───┤ excused ├───── stretch ─────┤
/// ```
///
/// `diff_of` compares one stretch, and `token_count` counts the tokens in whole lines.
fn diff_between_excused<'a>(
    line_changes: &Changes<'a>,
    by: By,
    diff_of: impl Fn(Sides<&'a [u8]>) -> Result<Diff<'a>, Error>,
    token_count: impl Fn(&[u8]) -> Result<usize, Error>,
) -> Result<Diff<'a>, Error> {
    let texts = line_changes.diff().texts();
    let whole = texts.map(|text| Span {
        tokens: 0..lines::count(text),
        bytes: 0..text.len(),
    });
    let mut diff = Diff {
        by,
        ..line_changes.diff().with_edits(Vec::new())
    };
    let mut tokens_before = Sides::both(0);
    for run in runs(line_changes.excused(), whole) {
        let spans = match &run {
            Run::Equal(spans) => spans.as_ref(),
            Run::Changed(edit) => edit.spans(),
        };
        let parts = texts
            .zip(spans)
            .map(|(text, span)| &text[span.bytes.clone()]);
        // Only the excused edits were given to `runs`, so an "equal" run is a stretch to compare.
        if let Run::Equal(_) = run {
            let part = diff_of(parts)?;
            diff.minimal &= part.minimal;
            diff.edits.extend(part.edits.into_iter().map(|mut edit| {
                edit.old.shift(tokens_before.old, spans.old.bytes.start);
                edit.new.shift(tokens_before.new, spans.new.bytes.start);
                edit
            }));
        }
        for side in Side::BOTH {
            tokens_before[side] += token_count(parts[side])?;
        }
    }
    Ok(diff)
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use crate::compare::options::Options;
    use crate::model::{Algorithm, Metric, Op};
    use crate::simd::Backend;

    const LINES: [&str; 5] = ["\n", "a\n", "A\n", "b\n", "c\n"];

    /// Searches through all scripts, by trying every pair of lines as the first that is kept.
    fn least_that_counts(old: &[&str], new: &[&str], folds: bool, metric: Metric) -> usize {
        let cost = |old: &[&str], new: &[&str]| {
            let is_excused = old.iter().chain(new).all(|line| LINES[..2].contains(line));
            usize::from(!is_excused) * Op::Replace.cost(old.len(), new.len(), metric)
        };
        let mut least = cost(old, new);
        for (i, a) in old.iter().enumerate() {
            for (j, b) in new.iter().enumerate() {
                if a == b || (folds && a.eq_ignore_ascii_case(b)) {
                    let rest = least_that_counts(&old[i + 1..], &new[j + 1..], folds, metric);
                    least = least.min(cost(&old[..i], &new[..j]) + rest);
                }
            }
        }
        least
    }

    #[test]
    fn the_distance_is_the_least_that_counts_in_any_script() {
        let mut rng = Rng::with_seed(1);
        for _ in 0..3000 {
            let [old, new] = [(); 2].map(|()| {
                let count = rng.usize(..8);
                Vec::from_iter((0..count).map(|_| LINES[rng.usize(..LINES.len())]))
            });
            let folds = rng.bool();
            let metric = [Metric::Indel, Metric::Levenshtein][rng.usize(..2)];
            let wanted = least_that_counts(&old, &new, folds, metric);

            let (old, new) = (old.concat(), new.concat());
            let options = Options::new().metric(metric).ignore_case(folds);
            let options = options
                .ignore_blank_lines(true)
                .ignore_lines_that(|line| line == b"a");
            let case = format!("{old:?} {new:?} {folds} {metric:?}");
            assert_eq!(
                options.diff(&old, &new).unwrap().distance(),
                wanted,
                "{case}"
            );
            let verdict = options.distance_within(&old, &new, 0).unwrap();
            assert_eq!(verdict.is_some(), wanted == 0, "{case}");

            let patience = options.clone().algorithm(Algorithm::Patience);
            assert_eq!(patience.distance(&old, &new), Ok(wanted), "{case}");
            let is_same = patience.diff(&old, &new).unwrap().edits().is_empty();
            assert_eq!(is_same, wanted == 0, "{case}");

            let with_swaps = options
                .metric(Metric::Damerau)
                .distance(&old, &new)
                .unwrap();
            assert!(with_swaps <= wanted, "{case}");
            assert_eq!(with_swaps == 0, wanted == 0, "{case}");
        }
    }

    /// These texts are too large for the table, so what counts depends on the engine's script.
    #[test]
    fn neither_the_memory_nor_the_back_end_changes_what_counts() {
        let mut rng = Rng::with_seed(2);
        let [old, new] =
            [(); 2].map(|()| String::from_iter((0..4000).map(|_| LINES[rng.usize(..LINES.len())])));
        let options = Options::new().ignore_blank_lines(true);
        let wanted = options.diff(&old, &new).unwrap();
        for backend in Backend::all() {
            for memory in [0, 64 << 10] {
                let mut options = options.clone().memory(memory);
                options.engine.backend = backend;
                let found = options.diff(&old, &new).unwrap();
                assert!(found.edits() == wanted.edits(), "{backend:?}, {memory}");
            }
        }
    }
}
