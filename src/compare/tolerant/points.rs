//! Turns tokens into symbols, and the numbers of each symbol into a point with a box around it.
//!
//! The points of one shape are sorted along an axis, and cut at every gap that no box reaches
//! across. Each part is then cut along the next axis, and so on. What stays together is a *class*.
//!
//! ```text
//! within 0.15:    1.0  1.1  1.2  │  2.0  │  3.0  3.1
//! class:                0        │   1   │     2
//! ```
//!
//! Equal tokens always share a class. Two that share one need not be equal, as 1.0 and 1.2 show.

use std::hash::Hash;
use std::ops::Range;

use crate::align::Problem;
use crate::model::{Side, Sides};
use crate::parallel;
use crate::token::grammar::Role;
use crate::token::ignore::number::{Number, Tolerance};
use crate::token::intern::Symbols;

/// A bound is widened by this factor, which covers the rounding in a tolerance's own test.
const SLACK: f64 = 1.0 + 1e-9;
/// A few roundings of a float move it by less than this share of its size.
const ROUNDING: f64 = 1e-15;
/// Infinities and NaN are put here, so that coordinates can be sorted and subtracted.
const FARTHEST: f64 = f64::MAX / 4.0;
/// A cut on one axis may open gaps on those before it, so each is visited this many times.
const ROUNDS_OF_CUTS: usize = 2;
/// This stands in place of a token's index if a side lacks the symbol.
const ABSENT: u32 = u32::MAX;

/// A symbol for each token. Two tokens share one only if either can stand in for the other.
///
/// Plain interning gives one symbol to all new tokens that the old side lacks. Under a tolerance
/// those may still match, so here they are told apart.
pub(crate) struct Alphabet {
    pub(crate) symbols: Sides<Vec<u32>>,
    /// For each symbol, the first token of each side that has it.
    examples: Vec<Sides<u32>>,
}

impl Alphabet {
    /// Gives symbols to the tokens that have these `spellings`.
    pub(crate) fn of<T: Hash + Eq>(spellings: &Sides<Vec<T>>) -> Self {
        let symbols = Symbols::of_slices(&spellings.old, &spellings.new);
        Self::completing(symbols, |token| &spellings.new[token])
    }

    /// Completes plain `symbols` by telling apart the new tokens that the old side lacks.
    pub(crate) fn completing<T: Hash + Eq>(
        symbols: Symbols,
        spelling: impl Fn(usize) -> T,
    ) -> Self {
        let mut symbols = symbols.sides;
        let old_count = symbols.old.iter().max().map_or(0, |last| last + 1);
        let unseen = (0..symbols.new.len()).filter(|&token| symbols.new[token] >= old_count);
        let unseen: Vec<usize> = unseen.collect();
        let spellings: Vec<T> = unseen.iter().map(|&token| spelling(token)).collect();
        let mut count = old_count;
        for (token, rank) in unseen
            .into_iter()
            .zip(Symbols::of_slices(&spellings, &[]).sides.old)
        {
            symbols.new[token] = old_count + rank;
            count = count.max(old_count + rank + 1);
        }
        let mut examples = vec![Sides::both(ABSENT); count as usize];
        for side in Side::BOTH {
            for (token, &symbol) in symbols[side].iter().enumerate().rev() {
                examples[symbol as usize][side] = token as u32;
            }
        }
        Self { symbols, examples }
    }

    pub(crate) fn len(&self) -> usize {
        self.examples.len()
    }

    /// Returns a token that has `symbol`, an old one if there is any.
    pub(crate) fn example(&self, symbol: usize) -> (Side, usize) {
        match self.examples[symbol] {
            Sides { old: ABSENT, new } => (Side::New, new as usize),
            Sides { old, .. } => (Side::Old, old as usize),
        }
    }

    /// Returns an old and a new token that have these `symbols`, which must occur on those sides.
    pub(super) fn example_pair(&self, symbols: Sides<u32>) -> Sides<usize> {
        Sides::from_fn(|side| self.examples[symbols[side] as usize][side] as usize)
    }

    /// Whether the two tokens have one symbol, and so are equal without a look.
    pub(crate) fn is_identical(&self, pair: Sides<usize>) -> bool {
        self.symbols.old[pair.old] == self.symbols.new[pair.new]
    }

    pub(crate) fn lengths(&self) -> Sides<usize> {
        self.symbols.as_ref().map(Vec::len)
    }

    pub(super) fn problem(&self) -> Problem<'_, u32> {
        Problem {
            old: &self.symbols.old,
            new: &self.symbols.new,
            alphabet: self.len(),
        }
    }
}

/// A number as a place on an axis. It is kept to 16 bytes, since most passes wait for these to be loaded.
#[derive(Clone, Copy, Default)]
pub(crate) struct Coordinate {
    pub(crate) value: f64,
    /// How far an equal number can lie below it and above it. Both are rounded up. The sign of `below`
    /// serves as a flag: see [`Self::is_exact`].
    below: f32,
    above: f32,
}

impl Coordinate {
    #[inline]
    pub(crate) fn new(number: Number, tolerance: Tolerance) -> Self {
        let is_exact = if tolerance.exact_integers {
            number.is_integer
        } else {
            number.role == Role::Verbatim
        };
        let mut coordinate = Self::of_float(number.value, tolerance);
        if is_exact {
            coordinate.below = -coordinate.below;
        }
        coordinate
    }

    #[inline]
    pub(crate) fn of_float(value: f64, tolerance: Tolerance) -> Self {
        // Adding 0 turns -0 into 0, so that the two sort as one.
        let value = if value.is_nan() {
            FARTHEST
        } else {
            value.clamp(-FARTHEST, FARTHEST) + 0.0
        };
        let size = value.abs();
        let reach = |share: f64| {
            let bound = (tolerance.absolute * SLACK).max(size * share);
            // Numbers that are the same have the same float, so a bound of 0 needs no slack.
            if bound == 0.0 {
                0.0
            } else {
                ((bound + size * ROUNDING) as f32).next_up()
            }
        };
        // A relative tolerance is a share of the larger number, which away from 0 is the other one.
        let share = tolerance.relative * SLACK;
        let (inwards, outwards) = if share < 1.0 {
            (reach(share), reach(share / (1.0 - share)))
        } else {
            (f32::INFINITY, f32::INFINITY)
        };
        let (below, above) = if value < 0.0 {
            (outwards, inwards)
        } else {
            (inwards, outwards)
        };
        Self {
            value,
            below,
            above,
        }
    }

    /// Whether the tolerance does not apply between this number and another such.
    #[inline]
    fn is_exact(&self) -> bool {
        self.below.is_sign_negative()
    }

    /// No equal number is less than this.
    #[inline]
    pub(super) fn low(&self) -> f64 {
        self.value - f64::from(self.below.abs())
    }

    /// No equal number is greater than this.
    #[inline]
    pub(super) fn high(&self) -> f64 {
        self.value + f64::from(self.above)
    }

    #[inline]
    pub(super) fn reaches(&self, other: &Self) -> bool {
        self.low() <= other.value && other.value <= self.high()
    }
}

/// Turns the bits of a float into an integer that sorts as the float does.
#[inline]
pub(super) fn rising_bits(value: f64) -> u64 {
    // Adding 0 turns -0 into 0.
    let bits = (value + 0.0).to_bits();
    if value < 0.0 { !bits } else { bits | 1 << 63 }
}

/// Collects the shapes and the coordinates of symbols, in the order of the symbols.
#[derive(Default)]
pub(crate) struct PointsBuilder {
    /// Equal tokens must have equal shapes. A collision only joins classes.
    shapes: Vec<u64>,
    coordinates: Vec<Coordinate>,
    /// Where each symbol's coordinates end.
    ends: Vec<usize>,
}

impl PointsBuilder {
    /// Adds the next symbol. One without numbers is put at 0, so that every point has an axis.
    pub(crate) fn push(&mut self, shape: u64, coordinates: impl IntoIterator<Item = Coordinate>) {
        let start = self.coordinates.len();
        self.coordinates.extend(coordinates);
        if self.coordinates.len() == start {
            self.coordinates.push(Coordinate::default());
        }
        self.shapes.push(shape);
        self.ends.push(self.coordinates.len());
    }

    /// Adds the next symbol, all of whose `numbers` have the same `tolerance`.
    pub(crate) fn push_all(&mut self, shape: u64, numbers: &[Number], tolerance: Tolerance) {
        let coordinate = |&number| Coordinate::new(number, tolerance);
        self.push(shape, numbers.iter().map(coordinate));
    }

    /// Reads `count` symbols on up to `threads` threads. Each call of `read` adds the symbols of
    /// one range, which holds at most `share` of them.
    pub(crate) fn read_in_shares(
        count: usize,
        share: usize,
        threads: usize,
        read: impl Fn(Range<usize>, &mut Self) + Sync,
    ) -> Self {
        let starts: Vec<usize> = (0..count).step_by(share).collect();
        let read_share = |&start: &usize| {
            let mut numbers = Self::default();
            read(start..count.min(start + share), &mut numbers);
            numbers
        };
        let mut all = Self {
            shapes: Vec::with_capacity(count),
            coordinates: Vec::new(),
            ends: Vec::with_capacity(count),
        };
        parallel::map_into(&starts, threads, read_share, |next| {
            // Most tokens have as many numbers as the first ones. Growing step by step would touch twice the memory.
            if all.ends.is_empty() {
                let wanted = next.coordinates.len().saturating_mul(starts.len());
                let _ = all.coordinates.try_reserve(wanted);
            }
            all.append(next);
        });
        all
    }

    fn append(&mut self, next: Self) {
        let start = self.coordinates.len();
        self.shapes.extend(next.shapes);
        self.coordinates.extend(next.coordinates);
        self.ends.extend(next.ends.iter().map(|end| start + end));
    }

    #[inline]
    fn range(&self, symbol: u32) -> Range<usize> {
        let symbol = symbol as usize;
        symbol.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[symbol]
    }
}

/// The point and the class of each symbol. The points of one class have equally many axes.
pub(crate) struct Points {
    numbers: PointsBuilder,
    classes: Vec<u32>,
}

/// A symbol with its place on the axis that it was last cut along.
#[derive(Clone, Copy, Default)]
struct SymbolOnAxis {
    value: f64,
    /// How far its box reaches above `value`.
    above: f32,
    symbol: u32,
}

/// Some symbols that wait to be cut into classes.
struct Part {
    members: Range<usize>,
    /// They have been cut along this many axes.
    cuts: usize,
    /// Each of the first axes on which they all have one value has its bit set. No gap can open there.
    flat_axes: u64,
}

impl Points {
    pub(crate) fn new(mut numbers: PointsBuilder) -> Self {
        let shapes = std::mem::take(&mut numbers.shapes);
        let count = shapes.len();
        let mut points = Self {
            numbers,
            classes: vec![0; count],
        };
        let shape = |member: &SymbolOnAxis| {
            (
                shapes[member.symbol as usize],
                points.of(member.symbol).len(),
            )
        };
        let member = |symbol| SymbolOnAxis {
            symbol,
            ..Default::default()
        };
        let mut members: Vec<SymbolOnAxis> = (0..count as u32).map(member).collect();
        members.sort_by_key(shape);

        let mut parts = Vec::new();
        let mut start = 0;
        for same_shape in members.chunk_by(|a, b| shape(a) == shape(b)) {
            parts.push(Part {
                members: start..start + same_shape.len(),
                cuts: 0,
                flat_axes: 0,
            });
            start += same_shape.len();
        }
        while let Some(mut part) = parts.pop() {
            let members = &mut members[part.members.clone()];
            let axes = points.of(members[0].symbol).len();
            if members.len() == 1 || part.cuts == ROUNDS_OF_CUTS * axes {
                for member in &*members {
                    points.classes[member.symbol as usize] = members[0].symbol;
                }
                continue;
            }
            let axis = part.cuts % axes;
            let axis_bit = 1_u64.unbounded_shl(axis as u32);
            part.cuts += 1;
            if part.flat_axes & axis_bit != 0 {
                parts.push(part);
                continue;
            }
            let mut start = part.members.start;
            points.cut(members, axis, |piece| {
                let is_flat = piece[0].value == piece[piece.len() - 1].value;
                parts.push(Part {
                    members: start..start + piece.len(),
                    cuts: part.cuts,
                    flat_axes: part.flat_axes | if is_flat { axis_bit } else { 0 },
                });
                start += piece.len();
            });
        }
        points
    }

    /// Puts `members` in order along `axis`, and calls `found` with each piece between two gaps.
    fn cut(
        &mut self,
        members: &mut [SymbolOnAxis],
        axis: usize,
        mut found: impl FnMut(&[SymbolOnAxis]),
    ) {
        let mut are_all_exact = true;
        for member in &mut *members {
            let coordinate = &self.of(member.symbol)[axis];
            (member.value, member.above) = (coordinate.value, coordinate.above);
            are_all_exact &= coordinate.is_exact();
        }
        // Otherwise a column of consecutive IDs would be one class, and tell no rows apart.
        if are_all_exact {
            for member in &mut *members {
                let first = self.numbers.range(member.symbol).start;
                let coordinate = &mut self.numbers.coordinates[first + axis];
                (coordinate.below, coordinate.above, member.above) = (0.0, 0.0, 0.0);
            }
        }
        // A stable sort uses what order there is, as in a column of times, and leaves it to the next round.
        members.sort_by_key(|member| rising_bits(member.value));
        let mut start = 0;
        let mut reached = members[0].value;
        for (place, member) in members.iter().enumerate() {
            if member.value > reached {
                found(&members[start..place]);
                start = place;
            }
            reached = reached.max(member.value + f64::from(member.above));
        }
        found(&members[start..]);
    }

    #[inline]
    pub(super) fn of(&self, symbol: u32) -> &[Coordinate] {
        &self.numbers.coordinates[self.numbers.range(symbol)]
    }

    /// Returns the class of `symbol`, which is named by one of the symbols in it.
    #[inline]
    pub(super) fn class(&self, symbol: u32) -> u32 {
        self.classes[symbol as usize]
    }

    /// No two counterparts among the numbers of these `symbols` are further apart than this.
    pub(crate) fn most_apart(&self, symbols: Sides<u32>) -> f64 {
        let apart = |(old, new): (&Coordinate, &Coordinate)| {
            let size = old.value.abs() + new.value.abs();
            if size >= FARTHEST {
                f64::INFINITY
            } else {
                (old.value - new.value).abs() + ROUNDING * size
            }
        };
        let axes = self.of(symbols.old).iter().zip(self.of(symbols.new));
        axes.map(apart).fold(0.0, f64::max)
    }

    /// Whether the point of `symbol` lies in the box around `centre`.
    #[inline]
    pub(super) fn is_in_box(&self, symbol: u32, centre: u32) -> bool {
        let axes = || self.of(centre).iter().zip(self.of(symbol));
        self.class(symbol) == self.class(centre) && axes().all(|(centre, own)| centre.reaches(own))
    }
}
