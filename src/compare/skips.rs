//! Compares by line when the old side may pass over new lines for free.
//!
//! A gap, which is a line of `...`, takes any number of new lines where it stands. Where added lines
//! are ignored, they may stand anywhere. Either is a *skip*. Skips are found as edits, and then
//! [set aside](Diff::with_skips_aside).

use std::ops::Range;

use super::lines::{self, LinePairs, LineSettings, RelatedLines};
use super::offset::{Offset, edit_between};
use super::options::Options;
use super::symbols::TextScript;
use crate::align::gaps;
use crate::diff::{Deviation, Diff};
use crate::model::{By, Edit, Error, Metric, Op, Sides};
use crate::token::{self, Unit, wildcards};

impl Options {
    /// Returns the options without wildcards, if they ask for some and `old` has none.
    pub(super) fn without_idle_wildcards(&self, old: &[u8]) -> Option<Self> {
        (self.ignore.wildcards && !wildcards::are_in(old)).then(|| {
            let mut plain = self.clone();
            plain.ignore.wildcards = false;
            plain
        })
    }

    fn has_gaps(&self, old: &[u8]) -> bool {
        self.ignore.wildcards && wildcards::has_gap(old)
    }

    pub(super) fn may_skip(&self, old: &[u8]) -> bool {
        self.ignore.added_lines || self.has_gaps(old)
    }

    /// Returns the options under which a shortest script keeps as many old lines as can be kept.
    fn for_subsequence(&self) -> Self {
        let mut options = self.clone().metric(Metric::Indel);
        options.ignore.added_lines = false;
        options
    }
}

/// Finds a script in which the skips are still edits.
pub(super) fn script(options: &Options, texts: Sides<&[u8]>) -> Result<TextScript, Error> {
    let texts = texts.map(|text| options.ignore.shown(text));
    if !options.ignore.added_lines {
        return script_around_gaps(options, texts);
    }
    let options = options.for_subsequence();
    let settings = LineSettings::new(&options, Unit::Line);
    if options.has_gaps(texts.old) {
        return Ok(LinePairs::new(settings, texts)?.script());
    }
    lines::script(settings, texts)
}

/// Gives the distance if it is at most `limit`.
pub(super) fn distance(
    options: &Options,
    texts: Sides<&[u8]>,
    limit: usize,
) -> Result<Option<usize>, Error> {
    let texts = texts.map(|text| options.ignore.shown(text));
    if options.ignore.added_lines {
        let missing = missing_lines(&options.for_subsequence(), texts)?;
        return Ok((missing <= limit).then_some(missing));
    }
    let pairs = LinePairs::new(LineSettings::new(options, Unit::Line), texts)?;
    let matches = |old, new| pairs.matches(old, new);
    let engine = options.engine.for_distance();
    let placement = gaps::place(
        &sections(&pairs),
        pairs.counts().new,
        matches,
        limit,
        &engine,
    );
    Ok(placement.map(|placement| placement.distance))
}

/// Counts the old lines that a longest common subsequence lacks, apart from the gaps.
fn missing_lines(options: &Options, texts: Sides<&[u8]>) -> Result<usize, Error> {
    let settings = LineSettings::new(options, Unit::Line);
    let (distance, gaps) = if options.has_gaps(texts.old) {
        let pairs = LinePairs::new(settings, texts)?;
        (pairs.distance(usize::MAX), sections(&pairs).len() - 1)
    } else {
        (lines::distance(settings, texts, usize::MAX)?, 0)
    };
    let counts = texts.map(token::lines::count);
    let kept = (counts.old + counts.new - distance.expect("there is no limit")) / 2;
    Ok(counts.old - gaps - kept)
}

/// Lists the old lines before each gap, and then those after the last.
fn sections(pairs: &LinePairs) -> Vec<Range<usize>> {
    let count = pairs.counts().old;
    let ends = (0..count).filter(|&line| pairs.is_gap(line)).chain([count]);
    let mut start = 0;
    ends.map(|end| std::mem::replace(&mut start, end + 1)..end)
        .collect()
}

/// Gives each section a stretch without a search for the best: the lines are aligned as if there were
/// no gaps, and each gap then takes the new lines of the change that it lies in.
fn rough_stretches(pairs: &LinePairs, sections: &[Range<usize>]) -> Vec<Range<usize>> {
    let edits = pairs.script().edits;
    let mut stretches = Vec::with_capacity(sections.len());
    let mut start = 0;
    for section in sections {
        let gap = section.end;
        let change = edits.get(edits.partition_point(|edit| edit.old.tokens.end <= gap));
        let end = pairs.counts().new;
        let taken = change.map_or(end..end, |change| change.new.tokens.clone());
        stretches.push(start..taken.start.max(start));
        start = taken.end;
    }
    stretches
}

/// Places the sections, and then compares each with its stretch of the new text.
fn script_around_gaps(options: &Options, texts: Sides<&[u8]>) -> Result<TextScript, Error> {
    let settings = LineSettings::new(options, Unit::Line);
    let pairs = LinePairs::new(settings, texts)?;
    let sections = sections(&pairs);
    let matches = |old, new| pairs.matches(old, new);
    let placement = gaps::place(
        &sections,
        pairs.counts().new,
        matches,
        usize::MAX,
        &options.engine,
    );
    let mut whole = TextScript {
        edits: Vec::new(),
        minimal: placement.is_some(),
        deviation: None,
    };
    let stretches = match placement {
        Some(placement) => placement.stretches,
        None => rough_stretches(&pairs, &sections),
    };
    let mut last_ends = None;
    for (section, stretch) in sections.into_iter().zip(stretches) {
        let spans = Sides::new(pairs.lines.old.span(section), pairs.lines.new.span(stretch));
        let starts = spans.as_ref().map(Offset::start_of);
        let gap = last_ends.map(|ends| edit_between(ends, starts));
        whole.edits.extend(gap);
        last_ends = Some(spans.as_ref().map(Offset::end_of));

        let parts = Sides::from_fn(|side| &texts[side][spans[side].bytes.clone()]);
        let part = lines::script(settings, parts)?;
        whole.minimal &= part.minimal;
        let deviation = part.deviation.map(|at| at.after(starts.new.tokens));
        whole.deviation = Deviation::larger(whole.deviation, deviation);
        whole.edits.extend(part.edits.into_iter().map(|mut edit| {
            edit.old.shift(starts.old.tokens, starts.old.bytes);
            edit.new.shift(starts.new.tokens, starts.new.bytes);
            edit
        }));
    }
    Ok(whole)
}

impl Diff<'_> {
    /// Moves the skips that are among the edits to the others. A gap that takes exactly one line needs
    /// no skip, since it stands beside that line like any other match.
    pub(super) fn with_skips_aside(mut self, options: &Options) -> Self {
        let ignore = &options.ignore;
        if !ignore.is_one_sided() {
            return self;
        }
        let is_gap = |line: &[u8]| ignore.wildcards && wildcards::is_gap(line);
        for edit in std::mem::take(&mut self.edits) {
            let old_text = self.texts_of(&edit).old;
            if ignore.added_lines {
                self.add_missing_lines(&edit, is_gap);
            } else if !is_gap(old_text) {
                self.edits.push(edit);
            } else if edit.new.tokens.len() != 1 {
                self.skips.push(edit);
            }
        }
        self.skips.sort_by_key(Edit::starts);
        self
    }

    /// Adds the old lines of `edit` as deletions, and its gaps and its new lines as skips.
    fn add_missing_lines(&mut self, edit: &Edit, is_gap: impl Fn(&[u8]) -> bool) {
        let mut at = edit.spans().map(Offset::start_of);
        for line in token::split(self.texts_of(edit).old, By::Line) {
            let next = Sides::new(at.old + Offset::of_token(line.len()), at.new);
            let deletion = edit_between(at, next);
            match self.edits.last_mut() {
                _ if is_gap(line) => self.skips.push(deletion),
                Some(last) if last.old.bytes.end == at.old.bytes && last.new == deletion.new => {
                    last.old = last.old.through(&deletion.old);
                }
                _ => self.edits.push(deletion),
            }
            at = next;
        }
        if edit.op != Op::Delete {
            let addition = edit_between(at, edit.spans().map(Offset::end_of));
            self.skips.push(addition);
        }
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::align::Budget;

    #[test]
    fn the_work_budget_never_changes_the_verdict() {
        const LINES: [&str; 5] = ["a\n", "b\n", "c\n", "[..]\n", "...\n"];
        let mut rng = Rng::with_seed(1);
        let mut rough_scripts = 0;
        for _ in 0..500 {
            let [old, new] = [5, 3].map(|kinds| {
                let count = rng.usize(..10);
                String::from_iter((0..count).map(|_| LINES[rng.usize(..kinds)]))
            });
            let mut options = Options::new().wildcards(true);
            options.engine.budget = Budget {
                cells: 0,
                cells_per_token: 0,
            };
            let distance = options.distance(&old, &new).unwrap();
            let diff = options.diff(&old, &new).unwrap();
            assert!(diff.distance() >= distance, "{old:?} {new:?}");
            assert_eq!(diff.distance() == 0, distance == 0, "{old:?} {new:?}");
            rough_scripts += usize::from(!diff.is_minimal());
        }
        assert!(rough_scripts > 50);
    }
}
