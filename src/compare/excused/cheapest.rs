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

use crate::compare::options::Options;
use crate::compare::symbols::keyed;
use crate::model::{Edit, Error, Op, Side, Sides};
use crate::token::ignore::Keyed;
use crate::token::{Tokens, lines};

/// A larger table would take many times as long as the diff that it improves.
const MOST_CELLS: usize = 1 << 20;
const UNREACHED: u32 = u32::MAX / 2;

/// Finds the script in which the least counts, if that is less than `known` and the table is not
/// too large.
pub(super) fn cheaper_script(
    options: &Options,
    texts: Sides<&[u8]>,
    known: usize,
) -> Result<Option<Vec<Edit>>, Error> {
    let texts = texts.map(|text| options.ignore.shown(text));
    let line_count = lines::count(texts.old).max(lines::count(texts.new));
    if line_count.saturating_mul(known) > MOST_CELLS {
        return Ok(None);
    }
    let keyed = keyed(options, texts, options.line_unit())?;
    let excusable = keyed.as_ref().map(|Keyed { tokens, .. }| {
        let is_excusable = |line| options.is_excused(lines::unterminated(tokens.get(line)));
        (0..tokens.len()).map(is_excusable).collect()
    });
    let keys = keyed.as_ref().map(|keyed| keyed.keys.tokens());
    let mut table = CostTable {
        options,
        keyed: &keyed,
        keys: keys.transpose()?,
        excusable,
        rows: Vec::new(),
    };
    Ok(table.fill(known as u32).then(|| table.edits()))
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
    keyed: &'t Sides<Keyed<'t>>,
    keys: Sides<Tokens<'t>>,
    excusable: Sides<Vec<bool>>,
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
        let paid = self.paid_steps(place).map(|from| self.cell(from).paid + 1);
        Cell {
            free: free.fold(matched, u32::min),
            paid: paid.fold(matched, u32::min),
        }
    }

    /// Gives the cost of reaching `place` with no change under way.
    fn matched(&self, place: Sides<usize>) -> u32 {
        match back(place, 1, 1) {
            Some(from) if self.are_equal(from.old, from.new) => self.cell(from).least(),
            _ if place == Sides::both(0) => 0,
            _ => UNREACHED,
        }
    }

    /// Lists the places from which an excusable line leads to `place`.
    fn free_steps(&self, place: Sides<usize>) -> impl Iterator<Item = Sides<usize>> {
        let deletion = back(place, 1, 0).filter(|from| self.excusable.old[from.old]);
        let insertion = back(place, 0, 1).filter(|from| self.excusable.new[from.new]);
        deletion.into_iter().chain(insertion)
    }

    /// Lists the places from which one edit leads to `place`.
    fn paid_steps(&self, place: Sides<usize>) -> impl Iterator<Item = Sides<usize>> {
        let metric = self.options.engine.metric;
        let substitution = back(place, 1, 1).filter(|_| metric.substitutes());
        let swap = back(place, 2, 2).filter(|&Sides { old, new }| {
            metric.transposes() && self.are_equal(old, new + 1) && self.are_equal(old + 1, new)
        });
        let steps = [back(place, 1, 0), back(place, 0, 1), substitution, swap];
        steps.into_iter().flatten()
    }

    /// Follows the costs back from the last cell.
    fn edits(&self) -> Vec<Edit> {
        let mut edits = Vec::new();
        let mut place = self.end();
        loop {
            place = self.trace_change(place, &mut edits);
            match back(place, 1, 1) {
                Some(before_match) => place = before_match,
                None => break,
            }
        }
        edits.retain(|edit| edit.spans().any(|span| !span.tokens.is_empty()));
        edits.reverse();
        edits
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
                cost -= 1;
                self.paid_steps(place)
                    .find(|&from| self.cell(from).paid == cost)
            };
            let from = from.expect("every cost comes from a step");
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
        let span = |side: Side| self.keyed[side].tokens.span(from[side]..to[side]);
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

    fn are_equal(&self, old: usize, new: usize) -> bool {
        let ignore = &self.options.ignore;
        let numbers = |(keyed, line): (&'_ Keyed, usize)| keyed.keys.number_range(line);
        let are_near = || {
            let ranges = self.keyed.as_ref().zip(Sides::new(old, new)).map(numbers);
            ignore.accepts(Sides::from_fn(|side| {
                &self.keyed[side].keys.numbers()[ranges[side].clone()]
            }))
        };
        self.keys.old.get(old) == self.keys.new.get(new)
            && (ignore.tolerance.is_none() || are_near())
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
