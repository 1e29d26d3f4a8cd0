//! The route for lines, which splits, hashes and stores as little as it can.
//!
//! 1. The equal lines at both ends are trimmed off as bytes.
//! 2. A diagonal search on the bytes of the middle finds the edits, if they are few (`grid.rs`).
//! 3. Only if it gives up is the middle split, fingerprinted and handed to the engine
//!    (`fingerprints.rs`). Under a tolerance, `tolerant.rs` does that step, and with wildcards `pairs.rs`.
//!
//! Lines with equal bytes are equal whatever is ignored. So a key is worked out only where the bytes
//! differ (`matcher.rs`), or to be fingerprinted, and none is kept.
//!
//! On the general route, a thousand real commits take 1.23 times as long.

mod fingerprints;
mod grid;
mod matcher;
mod pairs;
mod related;
#[cfg(all(test, feature = "cli"))]
mod tests;
mod tolerant;

use std::ops::Range;

use self::fingerprints::FingerprintedLines;
use self::grid::{LineGrid, slide_by_keys};
use self::tolerant::TolerantLines;
use crate::align;
use crate::align::diagonal::{DiagonalSearch, Stop};
use crate::compare::offset::Offset;
use crate::compare::slide::{LineRuler, Sliding};
use crate::compare::symbols::{Interned, TextScript};
use crate::diff::Deviation;
use crate::model::{Algorithm, By, Edit, Error, Op, Sides, common_prefix};
use crate::token::intern::Symbols;
use crate::token::{self, lines};

pub(super) use self::matcher::{LineMatcher, LineSettings};
pub(super) use self::pairs::LinePairs;
pub(super) use self::related::RelatedLines;

/// Finds the script of two texts by line.
pub(super) fn script(settings: LineSettings, texts: Sides<&[u8]>) -> Result<TextScript, Error> {
    let shown = shown(settings, texts);
    let mut script = script_of_shown(settings, shown)?;
    if settings.tolerance().is_some() {
        script.deviation = largest_deviation(settings, shown, &script);
    }
    Ok(script)
}

/// The search on the bytes has met more edits than it can afford.
struct ManyEdits;

/// Gives the distance if it is at most `limit`, by the search on the bytes alone.
fn distance_of_few_edits(
    settings: LineSettings,
    texts: Sides<&[u8]>,
    limit: usize,
) -> Result<Option<usize>, ManyEdits> {
    let engine = &settings.options.engine;
    let middle = Trimmed::new(shown(settings, texts)).middle();
    if middle.any(|text| text.is_empty()) {
        let distance = lines::count(middle.old) + lines::count(middle.new);
        return Ok((distance <= limit).then_some(distance));
    }
    let grid = LineGrid::new(settings, middle);
    let mut search = DiagonalSearch::for_distance(&grid, engine.metric);
    match search.advance(limit, grid.allowance(), engine) {
        Stop::Done => Ok(Some(search.distance())),
        Stop::OverLimit => Ok(None),
        Stop::GaveUp => Err(ManyEdits),
    }
}

/// Gives the distance by line if it is at most `limit`.
pub(super) fn distance(
    settings: LineSettings,
    texts: Sides<&[u8]>,
    limit: usize,
) -> Result<Option<usize>, Error> {
    if let Ok(distance) = distance_of_few_edits(settings, texts, limit) {
        return Ok(distance);
    }
    let LineSettings { options, unit, .. } = settings;
    let middle = Trimmed::new(shown(settings, texts)).middle();
    if settings.has_wildcards(middle.old) {
        return Ok(LinePairs::new(settings, middle)?.distance(limit));
    }
    if let Some(tolerance) = settings.tolerance() {
        return Ok(TolerantLines::new(settings, middle, tolerance)?.distance(limit));
    }
    let distance = |symbols: &Symbols| align::distance(symbols.problem(), limit, &options.engine);
    let Some(symbols) = FingerprintedLines::new(settings, middle)?.into_proven_symbols() else {
        // Two lines share a fingerprint, so the lines are interned by their stored keys.
        return Ok(distance(&Interned::new(options, middle, unit)?.symbols));
    };
    let distance = distance(&symbols);
    symbols.give_back(options.buffers.as_ref());
    Ok(distance)
}

/// Cuts off each text's last line if it has only ignored escape sequences, since that does not
/// count as a line.
fn shown<'a>(settings: LineSettings, texts: Sides<&'a [u8]>) -> Sides<&'a [u8]> {
    texts.map(|text| settings.options.ignore.shown(text))
}

fn script_of_shown(settings: LineSettings, texts: Sides<&[u8]>) -> Result<TextScript, Error> {
    // Whether a line is unique depends on the equal ends too, so nothing may be trimmed.
    let is_patience = settings.options.engine.algorithm == Algorithm::Patience;
    if is_patience && settings.tolerance().is_none() && !settings.has_wildcards(texts.old) {
        return many_edits(settings, texts);
    }
    let trimmed = Trimmed::new(texts);
    if let Some(script) = LineGrid::new(settings, trimmed.middle()).few_edits() {
        return Ok(slide(settings, texts, trimmed.in_whole_texts(script)));
    }
    if is_patience {
        return many_edits(settings, texts);
    }
    // The edits slide within the lines that are split, so those must include some equal ones.
    let horizon = settings.options.gnu_horizon.unwrap_or(0);
    let trimmed = trimmed.with_margins(settings.tuning.margin_lines.max(horizon));
    Ok(trimmed.in_whole_texts(many_edits(settings, trimmed.middle())?))
}

/// Finds the script by way of symbols, and slides its edits to where they read best.
fn many_edits(settings: LineSettings, texts: Sides<&[u8]>) -> Result<TextScript, Error> {
    let LineSettings { options, unit, .. } = settings;
    if settings.has_wildcards(texts.old) {
        let script = LinePairs::new(settings, texts)?.script();
        return Ok(slide(settings, texts, script));
    }
    if let Some(tolerance) = settings.tolerance() {
        let script = TolerantLines::new(settings, texts, tolerance)?.script();
        return Ok(slide(settings, texts, script));
    }
    Ok(
        match FingerprintedLines::new(settings, texts)?.into_script() {
            Some(script) => script,
            // Two lines share a fingerprint, so the lines are interned by their stored keys.
            None => Interned::new(options, texts, unit)?.script(options, By::Line),
        },
    )
}

/// Slides each edit of `script` to where it reads best.
fn slide(settings: LineSettings, texts: Sides<&[u8]>, mut script: TextScript) -> TextScript {
    // The deviation lies in a kept line. Sliding moves the kept lines but leaves them in their
    // order, so that line is found again by its rank among them.
    let kept_above = script
        .deviation
        .map(|at| kept_lines_above(&script.edits, at.line - 1));
    script.edits = if settings.is_exact() {
        Sliding::new(settings.options, By::Line).slide(script.edits, &texts.map(LineRuler))
    } else {
        slide_by_keys(settings, texts, script.edits)
    };
    if let Some((deviation, kept_above)) = script.deviation.as_mut().zip(kept_above) {
        deviation.line = kept_line_after(&script.edits, kept_above) + 1;
    }
    script
}

/// Lists the new lines that `edits` do not keep. Swapped lines count as kept.
fn changed_lines(edits: &[Edit]) -> impl Iterator<Item = &Range<usize>> {
    let changes = edits.iter().filter(|edit| edit.op != Op::Transpose);
    changes.map(|edit| &edit.new.tokens)
}

/// Counts the kept lines above the kept `line` of the new text, which is numbered from 0.
fn kept_lines_above(edits: &[Edit], line: usize) -> usize {
    let above = changed_lines(edits).take_while(|changed| changed.start <= line);
    line - above.map(Range::len).sum::<usize>()
}

/// Finds the kept line that has `kept_above` kept lines above it.
fn kept_line_after(edits: &[Edit], kept_above: usize) -> usize {
    let mut line = kept_above;
    for changed in changed_lines(edits) {
        if changed.start <= line {
            line += changed.len();
        }
    }
    line
}

/// Gives the largest deviation among the lines that `script` keeps, swaps or replaces one for one.
fn largest_deviation(
    settings: LineSettings,
    texts: Sides<&[u8]>,
    script: &TextScript,
) -> Option<Deviation> {
    let mut matcher = LineMatcher::new(settings);
    let mut largest = script.deviation;
    let faces_line_for_line = |edit: &&Edit| edit.old.tokens.len() == edit.new.tokens.len();
    for edit in script.edits.iter().filter(faces_line_for_line) {
        let changed = Sides::from_fn(|side| &texts[side][edit.spans()[side].bytes.clone()]);
        // The two old lines of a swap face the new ones in the other order.
        let (first, second) = changed.old.split_at(match edit.op {
            Op::Transpose => lines::end_after(changed.old, 0),
            Op::Insert | Op::Delete | Op::Replace => 0,
        });
        let old_lines = token::split(second, By::Line).chain(token::split(first, By::Line));
        let pairs = old_lines.zip(token::split(changed.new, By::Line));
        for (lines_above, (old, new)) in edit.new.tokens.clone().zip(pairs) {
            let deviation = matcher.by_keys(Sides::new(old, new)).deviation;
            largest = Deviation::larger(largest, deviation.map(|at| at.after(lines_above)));
        }
    }
    largest
}

/// Two texts, and the bytes of whole lines that both start and end with.
///
/// Most commits change one place in a file. Without trimming, a thousand real ones take 1.06 times
/// as long.
#[derive(Clone, Copy)]
struct Trimmed<'a> {
    texts: Sides<&'a [u8]>,
    head: usize,
    tail: usize,
}

impl<'a> Trimmed<'a> {
    fn new(texts: Sides<&'a [u8]>) -> Self {
        let equal_bytes = common_prefix(texts.old, texts.new);
        let head = lines::whole_within(texts.old, texts.new, equal_bytes);
        let tail = lines::common_suffix(&texts.old[head..], &texts.new[head..]);
        Self { texts, head, tail }
    }

    fn middle(self) -> Sides<&'a [u8]> {
        self.texts
            .map(|text| &text[self.head..text.len() - self.tail])
    }

    /// Gives `count` lines of each equal end back to the middle.
    fn with_margins(self, count: usize) -> Self {
        let text = self.texts.old;
        Self {
            head: lines::start_of_last(&text[..self.head], count),
            tail: self.tail - lines::end_of_first(&text[text.len() - self.tail..], count),
            ..self
        }
    }

    /// Converts a script of the middle to positions in the whole texts.
    fn in_whole_texts(self, mut script: TextScript) -> TextScript {
        // Equal texts are spared the count of their lines.
        if script.edits.is_empty() && script.deviation.is_none() {
            return script;
        }
        let head = Offset::in_lines(&self.texts.old[..self.head]);
        for edit in &mut script.edits {
            edit.old.shift(head.tokens, head.bytes);
            edit.new.shift(head.tokens, head.bytes);
        }
        script.deviation = script.deviation.map(|at| at.after(head.tokens));
        script
    }
}
