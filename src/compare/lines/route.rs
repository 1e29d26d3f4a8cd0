//! Tries the ways to align lines, cheapest first.

use std::ops::Range;

use super::grid::LineGrid;
use super::matcher::Matcher;
use super::ruler;
use super::rules::Rules;
use super::table::Table;
use super::tolerant::TolerantLines;
use crate::align;
use crate::align::diagonal::{DiagonalSearch, Stop};
use crate::compare::offset::Offset;
use crate::compare::slide::{LineRuler, Sliding};
use crate::compare::symbols::Interned;
use crate::compare::text_script::TextScript;
use crate::diff::Deviation;
use crate::model::{Algorithm, By, Edit, Error, Op, Sides, common_prefix};
use crate::token::intern::Symbols;
use crate::token::{self, lines};

pub(crate) fn script(rules: Rules, texts: Sides<&[u8]>) -> Result<TextScript, Error> {
    let shown = shown(rules, texts);
    let mut script = script_of_shown(rules, shown)?;
    if rules.tolerance().is_some() {
        script.deviation = with_changed_lines(rules, shown, &script);
    }
    Ok(script)
}

/// The search on the bytes has met more edits than it can afford.
struct ManyEdits;

/// The distance if it is at most `limit`, unless it takes a table to tell.
fn distance_of_few_edits(
    rules: Rules,
    texts: Sides<&[u8]>,
    limit: usize,
) -> Result<Option<usize>, ManyEdits> {
    let settings = &rules.options.engine;
    let middle = Trimmed::new(shown(rules, texts)).middle();
    if middle.any(|text| text.is_empty()) {
        let distance = lines::count(middle.old) + lines::count(middle.new);
        return Ok((distance <= limit).then_some(distance));
    }
    let grid = LineGrid::new(rules, middle);
    let mut search = DiagonalSearch::for_distance(&grid, settings.metric);
    match search.advance(limit, grid.allowance(), settings) {
        Stop::Done => Ok(Some(search.distance())),
        Stop::OverLimit => Ok(None),
        Stop::GaveUp => Err(ManyEdits),
    }
}

pub(crate) fn distance(
    rules: Rules,
    texts: Sides<&[u8]>,
    limit: usize,
) -> Result<Option<usize>, Error> {
    if let Ok(distance) = distance_of_few_edits(rules, texts, limit) {
        return Ok(distance);
    }
    let Rules { options, unit, .. } = rules;
    let middle = Trimmed::new(shown(rules, texts)).middle();
    if let Some(tolerance) = rules.tolerance() {
        return Ok(TolerantLines::new(rules, middle, tolerance)?.distance(limit));
    }
    let distance = |symbols: &Symbols| align::distance(symbols.problem(), limit, &options.engine);
    let Some(symbols) = Table::new(rules, middle)?.into_proven_symbols() else {
        return Ok(distance(&Interned::new(options, middle, unit)?.symbols));
    };
    let distance = distance(&symbols);
    symbols.give_back(options.buffers.as_ref());
    Ok(distance)
}

/// The texts without an ending that is ignored and is no line.
fn shown<'a>(rules: Rules, texts: Sides<&'a [u8]>) -> Sides<&'a [u8]> {
    texts.map(|text| rules.options.ignore.shown(text))
}

fn script_of_shown(rules: Rules, texts: Sides<&[u8]>) -> Result<TextScript, Error> {
    // Whether a line is unique depends on the equal ends too, so nothing may be trimmed.
    let is_patience = rules.options.engine.algorithm == Algorithm::Patience;
    if is_patience && rules.tolerance().is_none() {
        return many_edits(rules, texts);
    }
    let trimmed = Trimmed::new(texts);
    if let Some(script) = LineGrid::new(rules, trimmed.middle()).few_edits() {
        return Ok(slide(rules, texts, trimmed.in_whole_texts(script)));
    }
    if is_patience {
        return many_edits(rules, texts);
    }
    let horizon = rules.options.gnu_horizon.unwrap_or(0);
    let trimmed = trimmed.with_margins(rules.tuning.margin_lines.max(horizon));
    Ok(trimmed.in_whole_texts(many_edits(rules, trimmed.middle())?))
}

/// The script by way of symbols, with its edits in their places.
fn many_edits(rules: Rules, texts: Sides<&[u8]>) -> Result<TextScript, Error> {
    let Rules { options, unit, .. } = rules;
    if let Some(tolerance) = rules.tolerance() {
        let script = TolerantLines::new(rules, texts, tolerance)?.script();
        return Ok(slide(rules, texts, script));
    }
    Ok(match Table::new(rules, texts)?.into_script() {
        Some(script) => script,
        None => Interned::new(options, texts, unit)?.script(options, By::Line),
    })
}

/// `script` with each edit where it reads best.
fn slide(rules: Rules, texts: Sides<&[u8]>, mut script: TextScript) -> TextScript {
    // Sliding moves the kept lines, but leaves them in their order.
    let kept_above = script
        .deviation
        .map(|at| kept_lines_above(&script.edits, at.line - 1));
    script.edits = if rules.is_exact() {
        Sliding::new(rules.options, By::Line).slide(script.edits, &texts.map(LineRuler))
    } else {
        ruler::slide(rules, texts, script.edits)
    };
    if let Some((deviation, kept_above)) = script.deviation.as_mut().zip(kept_above) {
        deviation.line = kept_line_after(&script.edits, kept_above) + 1;
    }
    script
}

/// The new lines that `edits` do not keep. Swapped lines count as kept.
fn changed_lines(edits: &[Edit]) -> impl Iterator<Item = &Range<usize>> {
    let changes = edits.iter().filter(|edit| edit.op != Op::Transpose);
    changes.map(|edit| &edit.new.tokens)
}

/// How many kept lines stand above the kept `line` of the new text, which counts from 0.
fn kept_lines_above(edits: &[Edit], line: usize) -> usize {
    let above = changed_lines(edits).take_while(|changed| changed.start <= line);
    line - above.map(Range::len).sum::<usize>()
}

/// The inverse of [`kept_lines_above`].
fn kept_line_after(edits: &[Edit], kept_above: usize) -> usize {
    let mut line = kept_above;
    for changed in changed_lines(edits) {
        if changed.start <= line {
            line += changed.len();
        }
    }
    line
}

/// The deviation of `script`, or a larger one of the lines that it swaps or replaces one for one.
fn with_changed_lines(rules: Rules, texts: Sides<&[u8]>, script: &TextScript) -> Option<Deviation> {
    let mut matcher = Matcher::new(rules);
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

    /// Gives so many lines of each end back to the middle.
    fn with_margins(self, count: usize) -> Self {
        let text = self.texts.old;
        Self {
            head: lines::start_of_last(&text[..self.head], count),
            tail: self.tail - lines::end_of_first(&text[text.len() - self.tail..], count),
            ..self
        }
    }

    /// Moves a script of the middle on by the head.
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
