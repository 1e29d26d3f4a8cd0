//! Array elements and rows under a tolerance, against a plain table.

use std::sync::Arc;

use fastrand::Rng;

use crate::align::Meter;
use crate::compare::tolerant::tests::Case;
use crate::model::Sides;
use crate::structure::criteria::Order;
use crate::structure::{Criteria, Source, Syntax, compare_values};
use crate::token::ignore::number::Tolerance;

fn distance(
    case: &Case,
    syntax: Syntax,
    criteria: &Criteria,
    tolerance: Option<Tolerance>,
) -> usize {
    let mut criteria = criteria.clone();
    criteria.ignore.tolerance = tolerance;
    criteria.table.lacks_header = true;
    criteria.table.separators = Sides::both(Some(b';'));
    let texts = case.texts(";");
    let sources = texts.as_ref().map(|text| Source {
        text: Some(text.as_bytes()),
        syntax,
    });
    compare_values(sources, &criteria)
        .unwrap()
        .differences
        .distance()
}

/// A pair costs its differing cells, and any other row costs 1.
fn fewest_changes(case: &Case) -> usize {
    let differences = case.differences();
    let lengths = case.lengths();
    let mut above: Vec<usize> = (0..=lengths.new).collect();
    for old in 0..lengths.old {
        let mut row = vec![old + 1];
        for new in 0..lengths.new {
            row.push((above[new] + differences(old, new)).min(above[new + 1].min(row[new]) + 1));
        }
        above = row;
    }
    above[lengths.new]
}

#[test]
fn elements_and_narrow_rows_get_the_fewest_changes() {
    for seed in 0..150 {
        let rng = &mut Rng::with_seed(seed);
        let mut criteria = Criteria::default();
        let (syntax, case) = if rng.bool() {
            criteria.tuning.searched_edits = rng.choice([0, 500]).unwrap();
            (Syntax::JsonLines, Case::random(rng, 150, 1))
        } else {
            (Syntax::Csv, Case::random(rng, 40, 2))
        };
        if case.lengths().any(|&length| length == 0) {
            continue;
        }
        let found = distance(&case, syntax, &criteria, Some(case.tolerance));
        assert_eq!(found, fewest_changes(&case), "seed {seed}");
        assert!(
            found <= distance(&case, syntax, &criteria, None),
            "seed {seed}"
        );
    }
}

#[test]
fn a_tolerance_does_not_raise_the_changes_of_wide_rows() {
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let columns = rng.usize(2..7);
        let case = Case::random(rng, 20, columns);
        let criteria = Criteria {
            order: rng.choice([Order::Counts, Order::Ignored]).unwrap(),
            ..Criteria::default()
        };
        let within = |bound| Some(Tolerance::new().absolute(bound));
        let tolerances = [None, within(0.0), within(0.5), within(1.0), within(3.0)];
        let distances =
            tolerances.map(|tolerance| distance(&case, Syntax::Csv, &criteria, tolerance));
        assert!(
            distances.iter().all(|&distance| distance <= distances[0]),
            "seed {seed}"
        );
        // Without order, the rows that are left over are paired by likeness alone.
        let is_falling = distances.is_sorted_by(|a, b| a >= b);
        assert!(
            is_falling || criteria.order == Order::Ignored,
            "seed {seed}"
        );
    }
}

/// Counts the steps and cells that it takes to compare `count` rows, of which one in twenty has its
/// last cell drawn again.
fn work(
    count: usize,
    row: fn(usize, &mut Rng) -> Vec<usize>,
    order: Order,
    tolerance: Tolerance,
    do_changes_remain: bool,
) -> (u64, u64) {
    let rng = &mut Rng::with_seed(1);
    let old: Vec<Vec<usize>> = (0..count).map(|number| row(number, rng)).collect();
    let mut new = old.clone();
    for (number, cells) in new.iter_mut().enumerate().step_by(20) {
        cells.pop();
        cells.extend(row(number, rng).pop());
    }
    if order == Order::Ignored {
        rng.shuffle(&mut new);
    }
    let written = |cells: &Vec<usize>| cells.iter().map(usize::to_string).collect();
    let rows = Sides::new(old, new).map(|rows| rows.iter().map(written).collect());
    let meter = Arc::new(Meter::default());
    let mut criteria = Criteria {
        order,
        ..Criteria::default()
    };
    criteria.engine.meter = Some(meter.clone());
    let case = Case { rows, tolerance };
    let found = distance(&case, Syntax::Csv, &criteria, Some(tolerance));
    assert_eq!(found > 0, do_changes_remain);
    (meter.steps(), meter.cells())
}

#[test]
fn few_distinct_values_and_a_column_of_times_take_little_work() {
    const ROWS: usize = 30_000;
    let few_values = |_, rng: &mut Rng| (0..4).map(|_| rng.usize(..5)).collect();
    let within_one = Tolerance::new().absolute(1.0);
    let (steps, cells) = work(ROWS, few_values, Order::Counts, within_one, true);
    assert!(steps < 400_000 && cells < 500_000_000, "{steps} {cells}");

    let two_classes = |_, rng: &mut Rng| vec![rng.usize(..5), rng.usize(..5), 9 * rng.usize(..2)];
    let (steps, _) = work(ROWS, two_classes, Order::Ignored, within_one, true);
    assert!((1..3_000).contains(&steps), "{steps}");

    // One sweep pairs them, with no search of a tree.
    let times =
        |number, rng: &mut Rng| vec![1_700_000_000 + number, rng.usize(..3), rng.usize(..11)];
    assert_eq!(
        work(
            ROWS,
            times,
            Order::Ignored,
            Tolerance::new().relative(1e-6),
            true
        ),
        (0, 0)
    );

    // Here each row is near thousands of others on several axes, yet it takes only a few steps.
    let near_on_all_axes = within_one.relative(1e-6);
    let (steps, _) = work(ROWS, times, Order::Ignored, near_on_all_axes, false);
    assert!((1..10 * ROWS as u64).contains(&steps), "{steps}");
}
