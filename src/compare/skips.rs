//! Compares by line when the old side may pass over new lines for free.
//!
//! A gap, which is a line of `...`, takes any number of new lines where it stands. Where added lines
//! are ignored, they may stand anywhere. Either is a *skip*. Skips are found as edits, and then
//! [set aside](Diff::with_skips_aside).

use std::ops::Range;

use super::lines::{self, LinePairs, LineSettings};
use super::offset::{Offset, edit_between};
use super::options::Options;
use super::symbols::TextScript;
use crate::align::gaps::{self, Placement};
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
    let placement = place(options, &pairs, &sections(&pairs), limit);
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

fn place(
    options: &Options,
    pairs: &LinePairs,
    sections: &[Range<usize>],
    limit: usize,
) -> Option<Placement> {
    let matches = |old, new| pairs.matches(old, new);
    let metric = options.engine.metric;
    gaps::place(sections, pairs.counts().new, matches, metric, limit)
}

/// Places the sections, and then compares each with its stretch of the new text.
fn script_around_gaps(options: &Options, texts: Sides<&[u8]>) -> Result<TextScript, Error> {
    let settings = LineSettings::new(options, Unit::Line);
    let pairs = LinePairs::new(settings, texts)?;
    let sections = sections(&pairs);
    let placement = place(options, &pairs, &sections, usize::MAX).expect("there is no limit");
    let mut whole = TextScript {
        edits: Vec::new(),
        minimal: true,
        deviation: None,
    };
    let mut last_ends = None;
    for (section, stretch) in sections.into_iter().zip(placement.stretches) {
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
