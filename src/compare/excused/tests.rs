//! The distance under excuses, against a search through all scripts.

use fastrand::Rng;

use crate::compare::options::Options;
use crate::model::{Algorithm, Metric, Op};

const LINES: [&str; 5] = ["\n", "a\n", "A\n", "b\n", "c\n"];

/// Tries every pair of lines as the first that is kept.
fn least_that_counts(old: &[&str], new: &[&str], folds: bool, metric: Metric) -> usize {
    let cost = |old: &[&str], new: &[&str]| {
        let is_excused = old.iter().chain(new).all(|line| LINES[..2].contains(line));
        usize::from(!is_excused) * Op::Replace.cost(old.len(), new.len(), metric)
    };
    let mut least = cost(old, new);
    for (i, a) in old.iter().enumerate() {
        for (j, b) in new.iter().enumerate() {
            if a == b || (folds && a.eq_ignore_ascii_case(b)) {
                let rest = least_that_counts(&old[i + 1..], &new[j + 1..], folds, metric);
                least = least.min(cost(&old[..i], &new[..j]) + rest);
            }
        }
    }
    least
}

#[test]
fn the_distance_is_the_least_that_counts_in_any_script() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..3000 {
        let [old, new] = [(); 2].map(|()| {
            let count = rng.usize(..8);
            Vec::from_iter((0..count).map(|_| LINES[rng.usize(..LINES.len())]))
        });
        let folds = rng.bool();
        let metric = [Metric::Indel, Metric::Levenshtein][rng.usize(..2)];
        let wanted = least_that_counts(&old, &new, folds, metric);

        let (old, new) = (old.concat(), new.concat());
        let options = Options::new().metric(metric).ignore_case(folds);
        let options = options
            .ignore_blank_lines(true)
            .ignore_lines_that(|line| line == b"a");
        let case = format!("{old:?} {new:?} {folds} {metric:?}");
        assert_eq!(
            options.diff(&old, &new).unwrap().distance(),
            wanted,
            "{case}"
        );
        let verdict = options.distance_within(&old, &new, 0).unwrap();
        assert_eq!(verdict.is_some(), wanted == 0, "{case}");

        let patience = options.clone().algorithm(Algorithm::Patience);
        assert_eq!(patience.distance(&old, &new), Ok(wanted), "{case}");
        let is_same = patience.diff(&old, &new).unwrap().edits().is_empty();
        assert_eq!(is_same, wanted == 0, "{case}");

        let with_swaps = options
            .metric(Metric::Damerau)
            .distance(&old, &new)
            .unwrap();
        assert!(with_swaps <= wanted, "{case}");
        assert_eq!(with_swaps == 0, wanted == 0, "{case}");
    }
}
