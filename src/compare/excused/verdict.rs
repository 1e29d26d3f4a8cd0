//! Tells whether some script has only excused changes.
//!
//! There is one exactly when the lines that are not excusable all find partners, in order. Mostly they
//! are each other's, and one walk down both texts settles it. But `-I` looks at a line as it is
//! written, so under `-i -I a` the line `A` may also have the excusable `a` for its partner. The walk
//! then forks. Of several such partners the first is best, because it leaves the most lines.

use std::collections::BTreeSet;
use std::ops::Range;

use crate::compare::options::Options;
use crate::model::{By, Side, Sides};
use crate::token::ignore::KeyMaker;
use crate::token::{self, lines};

pub(super) fn is_all_excused(options: &Options, texts: Sides<&[u8]>) -> bool {
    let texts = texts.map(|text| options.ignore.shown(text));
    let is_exact = options.ignore.is_nothing();
    let mut keys = Sides::from_fn(|_| KeyMaker::new(&options.ignore, options.line_unit()));
    let mut are_equal = |one: &[u8], other: &[u8]| {
        if is_exact || one == other {
            return one == other;
        }
        keys.old.read(one);
        keys.new.read(other);
        let numbers = keys.as_ref().map(KeyMaker::numbers);
        keys.old.key() == keys.new.key() && options.ignore.accepts(numbers)
    };

    // Forks are followed from the top down, so two that meet again become one.
    let mut places = BTreeSet::from([(0, 0)]);
    while let Some((old, new)) = places.pop_first() {
        let place = Sides::new(old, new);
        let due = Sides::from_fn(|side| next_due(options, texts[side], place[side]));
        let due_lines = Sides::from_fn(|side| &texts[side][due[side].clone()]);
        if due.all(Range::is_empty) {
            return true;
        } else if !due.any(Range::is_empty) && are_equal(due_lines.old, due_lines.new) {
            places.insert((due.old.end, due.new.end));
        }
        for side in Side::BOTH {
            if is_exact || due[side].is_empty() {
                continue;
            }
            let other = side.other();
            let excusable = &texts[other][place[other]..due[other].start];
            let mut after = Sides::both(due[side].end);
            after[other] = place[other];
            for line in token::split(excusable, By::Line) {
                after[other] += line.len();
                if are_equal(due_lines[side], line) {
                    places.insert((after.old, after.new));
                    break;
                }
            }
        }
    }
    false
}

/// The first line from `start` on that needs a partner, or else the empty range at the end.
fn next_due(options: &Options, text: &[u8], mut start: usize) -> Range<usize> {
    loop {
        let line = start..lines::end_after(text, start);
        if line.is_empty() || !options.is_excused(lines::unterminated(&text[line.clone()])) {
            return line;
        }
        start = line.end;
    }
}
