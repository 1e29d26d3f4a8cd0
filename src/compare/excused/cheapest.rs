//! Finds the script of lines in which the least counts.
//!
//! The engine cannot, since to it every edit costs 1. This is the plain table, with two costs in each
//! cell, because a change is excused or counts as a whole:
//!
//! ```text
//! matched = the less of both costs up and to the left, if the two lines are equal
//! free    = the least of matched, and of free above or to the left if that line is excusable
//! paid    = the least of matched, and of paid one edit earlier plus 1
//! ```
//!
//! Each row keeps only the cells that cost less than a script that is already known.
//!
//! With wildcards, the better of two equally short scripts is the one that keeps more *literal* lines,
//! which are those without a wildcard. So an edit costs more than there are old lines, and 1 more if it
//! loses a literal one. A gap matches any number of new lines, and an ignored addition costs nothing.

use crate::compare::lines::{LinePairs, LineSettings};
use crate::compare::options::Options;
use crate::diff::{Changes, Diff};
use crate::model::{By, Edit, Error, Metric, Op, Side, Sides};
use crate::token::{self, lines, wildcards};

/// A larger table would take many times as long as the diff that it improves.
const MOST_CELLS: usize = 1 << 20;
const UNREACHED: u32 = u32::MAX / 2;
/// Where the whole table is too large, literal lines are sought within this many lines of each change.
const NEARBY_LINES: usize = 32;

/// Finds a script that is better than the `known` one, as far as a bounded table reaches.
pub(super) fn cheaper_diff<'a>(
    options: &Options,
    known: &Changes<'a>,
) -> Result<Option<Diff<'a>>, Error> {
    let diff = known.diff();
    let finished = |diff: Diff<'a>| Some(diff.with_skips_aside(options).checked());
    let texts = diff.texts().map(|text| options.ignore.shown(text));
    if let Some(edits) = cheaper_script(options, texts, Price::of(options, diff, known.counted()))?
    {
        let mut cheaper = diff.with_edits(edits);
        cheaper.skips.clear();
        return Ok(finished(cheaper));
    }
    if !options.ignore.wildcards || !options.excuses.is_empty() {
        return Ok(None);
    }
    let mut edits = Vec::new();
    for hunk in diff.hunks(NEARBY_LINES) {
        let parts = texts
            .zip(hunk.spans())
            .map(|(text, span)| &text[span.bytes]);
        let cheaper = if wildcards::are_in(parts.old) {
            cheaper_script(options, parts, Price::of(options, diff, hunk.edits))?
        } else {
            None
        };
        let Some(cheaper) = cheaper else {
            edits.extend_from_slice(hunk.edits);
            continue;
        };
        edits.extend(cheaper.into_iter().map(|mut edit| {
            edit.old.shift(hunk.old.tokens.start, hunk.old.bytes.start);
            edit.new.shift(hunk.new.tokens.start, hunk.new.bytes.start);
            edit
        }));
    }
    Ok(finished(diff.with_edits(edits)))
}

/// What the edits that count come to.
#[derive(Clone, Copy, Default)]
struct Price {
    distance: usize,
    /// This is 0 without wildcards.
    lost_literals: usize,
}

impl Price {
    fn of<'e>(options: &Options, diff: &Diff, edits: impl IntoIterator<Item = &'e Edit>) -> Self {
        let mut price = Self::default();
        for edit in edits {
            price.distance += diff.cost(edit);
            if options.ignore.wildcards && edit.op != Op::Transpose {
                let lost = token::split(diff.texts_of(edit).old, By::Line);
                price.lost_literals += lost.filter(|line| !wildcards::are_in(line)).count();
            }
        }
        price
    }
}

/// Finds the script with the lowest price, if that is less than `known` and the table is not too
/// large. Its skips are among its edits.
fn cheaper_script(
    options: &Options,
    texts: Sides<&[u8]>,
    known: Price,
) -> Result<Option<Vec<Edit>>, Error> {
    if options.excuses.is_empty() && known.lost_literals == 0 {
        return Ok(None);
    }
    let mut line_count = 0;
    for text in texts {
        line_count = line_count.max(lines::count(text));
        if line_count.saturating_mul(known.distance) > MOST_CELLS {
            return Ok(None);
        }
    }
    let pairs = LinePairs::new(LineSettings::new(options, options.line_unit()), texts)?;
    let excusable = pairs.lines.as_ref().map(|tokens| {
        let is_excusable = |line| options.is_excused(lines::unterminated(tokens.get(line)));
        (0..tokens.len()).map(is_excusable).collect()
    });
    let literal_cost = usize::from(options.ignore.wildcards);
    let edit_cost = 1 + literal_cost * line_count;
    let ceiling = known.distance * edit_cost + known.lost_literals;
    let mut table = CostTable {
        options,
        pairs,
        excusable,
        edit_cost: edit_cost as u32,
        literal_cost: literal_cost as u32,
        rows: Vec::new(),
    };
    Ok(table.fill(ceiling as u32).then(|| table.edits()))
}

#[derive(Clone, Copy)]
struct Cell {
    /// The least cost of a path whose last change has had only excusable lines.
    free: u32,
    /// The least cost of a path whose last change counts.
    paid: u32,
}

impl Cell {
    const UNREACHED: Self = Self {
        free: UNREACHED,
        paid: UNREACHED,
    };

    fn least(self) -> u32 {
        self.free.min(self.paid)
    }
}

struct Row {
    first_column: usize,
    cells: Vec<Cell>,
}

/// The table of costs. A *place* in it is a count of old lines and a count of new ones.
struct CostTable<'t> {
    options: &'t Options,
    pairs: LinePairs<'t>,
    excusable: Sides<Vec<bool>>,
    edit_cost: u32,
    /// An edit costs this much more if it loses a literal line.
    literal_cost: u32,
    rows: Vec<Row>,
}

impl CostTable<'_> {
    /// Fills the rows, and tells whether the last cell was reached for less than `ceiling`.
    fn fill(&mut self, ceiling: u32) -> bool {
        let end = self.end();
        let mut columns_above = 0..0;
        let mut cell_count = 0;
        for old in 0..=end.old {
            self.rows.push(Row {
                first_column: columns_above.start,
                cells: Vec::new(),
            });
            // `live` spans the columns of this row that cost less than the ceiling.
            let mut live = None;
            for new in columns_above.start..=end.new {
                let cell = self.compute_cell(Sides::new(old, new));
                if cell.least() < ceiling {
                    live.get_or_insert(new..new).end = new + 1;
                } else if new >= columns_above.end {
                    // Past the row above, a cell is reached only from its left, so the rest of the
                    // row costs too much as well.
                    break;
                }
                self.rows[old].cells.push(cell);
            }
            cell_count += self.rows[old].cells.len();
            match live {
                Some(columns) if cell_count <= MOST_CELLS => columns_above = columns,
                _ => return false,
            }
        }
        self.cell(end).least() < ceiling
    }

    fn compute_cell(&self, place: Sides<usize>) -> Cell {
        let matched = self.matched(place);
        let free = self.free_steps(place).map(|from| self.cell(from).free);
        let paid = self
            .paid_steps(place)
            .map(|(from, cost)| self.cell(from).paid + cost);
        Cell {
            free: free.fold(matched, u32::min),
            paid: paid.fold(matched, u32::min),
        }
    }

    /// Gives the cost of reaching `place` with no change under way.
    fn matched(&self, place: Sides<usize>) -> u32 {
        if self.follows_gap(place) {
            let steps = [back(place, 1, 0), back(place, 0, 1)].into_iter().flatten();
            return steps.fold(UNREACHED, |least, from| least.min(self.cell(from).least()));
        }
        match back(place, 1, 1) {
            Some(from) if self.pairs.matches(from.old, from.new) => self.cell(from).least(),
            _ if place == Sides::both(0) => 0,
            _ => UNREACHED,
        }
    }

    fn follows_gap(&self, place: Sides<usize>) -> bool {
        place.old > 0 && self.pairs.is_gap(place.old - 1)
    }

    /// Lists the places from which an excusable line or an ignored addition leads to `place`.
    fn free_steps(&self, place: Sides<usize>) -> impl Iterator<Item = Sides<usize>> {
        let may_add = self.options.ignore.added_lines;
        let deletion = back(place, 1, 0).filter(|from| self.excusable.old[from.old]);
        let insertion = back(place, 0, 1).filter(|from| may_add || self.excusable.new[from.new]);
        deletion.into_iter().chain(insertion)
    }

    /// Lists the places from which one edit leads to `place`, each with what that edit costs.
    fn paid_steps(&self, place: Sides<usize>) -> impl Iterator<Item = (Sides<usize>, u32)> {
        let (metric, insertion_cost) = if self.options.ignore.added_lines {
            (Metric::Indel, 0)
        } else {
            (self.options.engine.metric, self.edit_cost)
        };
        let pairs = &self.pairs;
        let losing_a_line = |from: Sides<usize>| {
            let is_literal = u32::from(pairs.is_literal(from.old));
            (from, self.edit_cost + is_literal * self.literal_cost)
        };
        let substitution = back(place, 1, 1).filter(|_| metric.substitutes());
        let swap = back(place, 2, 2).filter(|&Sides { old, new }| {
            metric.transposes() && pairs.matches(old, new + 1) && pairs.matches(old + 1, new)
        });
        let steps = [
            back(place, 1, 0).map(losing_a_line),
            back(place, 0, 1).map(|from| (from, insertion_cost)),
            substitution.map(losing_a_line),
            swap.map(|from| (from, self.edit_cost)),
        ];
        steps.into_iter().flatten()
    }

    /// Follows the costs back from the last cell.
    fn edits(&self) -> Vec<Edit> {
        let mut edits = Vec::new();
        let mut place = self.end();
        loop {
            place = self.trace_change(place, &mut edits);
            if self.follows_gap(place) {
                place = self.trace_gap(place, &mut edits);
                continue;
            }
            match back(place, 1, 1) {
                Some(before_match) => place = before_match,
                None => break,
            }
        }
        edits.retain(|edit| edit.spans().any(|span| !span.tokens.is_empty()));
        edits.reverse();
        edits
    }

    /// Adds the gap that ends at `end` as an edit, and gives the place where it starts.
    fn trace_gap(&self, end: Sides<usize>, edits: &mut Vec<Edit>) -> Sides<usize> {
        let cost = self.matched(end);
        let mut starts = (0..=end.new).rev().map(|new| Sides::new(end.old - 1, new));
        let start = starts.find(|&start| self.cell(start).least() == cost);
        let start = start.expect("every cost comes from a step");
        edits.push(self.edit(start, end));
        start
    }

    /// Adds the edits of the change that ends at `end`, last first, and gives the place where it starts.
    fn trace_change(&self, mut end: Sides<usize>, edits: &mut Vec<Edit>) -> Sides<usize> {
        let mut cost = self.cell(end).least();
        let is_free = self.cell(end).free == cost;
        let mut place = end;
        while self.matched(place) != cost {
            let from = if is_free {
                self.free_steps(place)
                    .find(|&from| self.cell(from).free == cost)
            } else {
                self.paid_steps(place)
                    .find(|&(from, step)| self.cell(from).paid + step == cost)
                    .map(|(from, _)| from)
            };
            let from = from.expect("every cost comes from a step");
            if !is_free {
                cost = self.cell(from).paid;
            }
            // A swap is an edit of its own, so it ends the edit that was being gathered.
            if Some(from) == back(place, 2, 2) {
                edits.push(self.edit(place, end));
                edits.push(Edit {
                    op: Op::Transpose,
                    ..self.edit(from, place)
                });
                end = from;
            }
            place = from;
        }
        edits.push(self.edit(place, end));
        place
    }

    fn edit(&self, from: Sides<usize>, to: Sides<usize>) -> Edit {
        let span = |side: Side| self.pairs.lines[side].span(from[side]..to[side]);
        let Sides { old, new } = Sides::from_fn(span);
        let op = Op::of(old.tokens.len(), new.tokens.len());
        Edit { op, old, new }
    }

    fn cell(&self, place: Sides<usize>) -> Cell {
        let row = &self.rows[place.old];
        let index = place.new.checked_sub(row.first_column);
        let cell = index.and_then(|index| row.cells.get(index));
        cell.copied().unwrap_or(Cell::UNREACHED)
    }

    fn end(&self) -> Sides<usize> {
        self.excusable.as_ref().map(Vec::len)
    }
}

/// Gives the place that lies `old` and `new` lines before `place`, if the table has it.
fn back(place: Sides<usize>, old: usize, new: usize) -> Option<Sides<usize>> {
    Some(Sides::new(
        place.old.checked_sub(old)?,
        place.new.checked_sub(new)?,
    ))
}
