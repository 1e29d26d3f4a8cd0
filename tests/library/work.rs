//! Inputs that make a careless diff slow. Work is counted, never timed.

use std::sync::Arc;

use bitdiff::Options;

use crate::oracle::{assert_sound, lines};

/// The distance, the cells computed and the steps taken.
fn work(old: &str, new: &str) -> (usize, u64, u64) {
    let meter = Arc::default();
    let diff = Options::new().meter(Arc::clone(&meter)).diff(old, new).unwrap();
    assert_sound(&diff, &lines(old), &lines(new));
    (diff.distance(), meter.cells(), meter.steps())
}

fn numbers(numbers: impl Iterator<Item = usize>) -> String {
    numbers.map(|number| format!("{number}\n")).collect()
}

#[test]
fn a_few_changes_cost_the_square_of_their_number() {
    let (distance, cells, steps) = work(&numbers(0..100_000), &numbers((0..100_000).filter(|line| line % 5000 != 1)));
    assert_eq!((distance, cells), (20, 0));
    assert!(steps <= 20 * 20, "{steps}");
}

#[test]
fn a_short_cycle_with_a_few_changes_needs_no_table() {
    let cycle = |marked: usize| numbers((0..60_000).map(|line| if line % 1000 == marked { 7 } else { line % 2 }));
    let (distance, cells, _) = work(&cycle(1000), &cycle(500));
    assert_eq!((distance, cells), (120, 0));
}

#[test]
fn a_reversed_file_takes_linear_work() {
    let (distance, cells, steps) = work(&numbers(0..30_000), &numbers((0..30_000).rev()));
    assert_eq!((distance, cells), (2 * 29_999, 0));
    assert!(steps <= 3 * 30_000, "{steps}");
}
