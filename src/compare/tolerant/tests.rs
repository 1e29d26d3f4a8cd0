//! Lines, words and unordered tokens under a tolerance, against a plain table and a plain matching.

use std::sync::Arc;

use fastrand::Rng;

use super::*;
use crate::align::Meter;
use crate::align::tests::plain_table_under;
use crate::compare::Options;
use crate::model::{By, Metric, Sides};
use crate::token::ignore::number::{Number, Tolerance};

/// Rows of numbers as they are written, and what they are compared under.
pub(crate) struct Case {
    pub(crate) rows: Sides<Vec<Vec<String>>>,
    pub(crate) tolerance: Tolerance,
}

impl Case {
    /// The values are few or many, lie close, and are spelt as integers or not.
    pub(crate) fn random(rng: &mut Rng, most_rows: usize, columns: usize) -> Self {
        let range = rng.choice([2, 6, 40, 400]).unwrap();
        let value = |rng: &mut Rng| match rng.i32(-range..range) {
            _ if rng.u8(..) == 0 => "0.30000000000000004".to_owned(),
            halves if halves % 2 == 0 && rng.bool() => (halves / 2).to_string(),
            halves => format!("{:.1}", f64::from(halves) / 2.0),
        };
        let row = |rng: &mut Rng| -> Vec<String> { (0..columns).map(|_| value(rng)).collect() };
        let old: Vec<_> = (0..rng.usize(..most_rows)).map(|_| row(rng)).collect();
        let rate = rng.choice([0.05, 0.4, 1.0]).unwrap();
        let mut new = Vec::new();
        for mut kept in old.iter().cloned() {
            match if rng.f64() < rate { rng.u8(..4) } else { 4 } {
                0 => continue,
                1 => new.push(row(rng)),
                2 | 3 => kept[rng.usize(..columns)] = value(rng),
                _ => {}
            }
            new.push(kept);
        }
        let tolerance = Tolerance::new()
            .absolute(rng.choice([0.0, 0.2, 0.5, 1.0, 3.0]).unwrap())
            .relative(rng.choice([0.0, 0.0, 0.0, 0.1, 0.5, 1.5]).unwrap())
            .exact_integers(rng.u8(..4) == 0);
        Self {
            rows: Sides::new(old, new),
            tolerance,
        }
    }

    fn numbers(&self) -> Sides<Vec<Vec<Number>>> {
        let number = |cell: &String| self.tolerance.number(cell.as_bytes()).unwrap();
        let row = |row: &Vec<String>| row.iter().map(number).collect();
        self.rows
            .as_ref()
            .map(|rows| rows.iter().map(row).collect())
    }

    pub(crate) fn lengths(&self) -> Sides<usize> {
        self.rows.as_ref().map(Vec::len)
    }

    /// In how many columns an old and a new row differ.
    pub(crate) fn differences(&self) -> impl Fn(usize, usize) -> usize {
        let numbers = self.numbers();
        move |old, new| {
            let pairs = numbers.old[old].iter().zip(&numbers.new[new]);
            pairs
                .filter(|&(&old, &new)| !self.tolerance.accepts(old, new))
                .count()
        }
    }

    pub(crate) fn texts(&self, separator: &str) -> Sides<String> {
        let line = |row: &Vec<String>| row.join(separator) + "\n";
        self.rows
            .as_ref()
            .map(|rows| rows.iter().map(line).collect())
    }

    fn alphabet_and_points(&self) -> (Alphabet, Points) {
        let alphabet = Alphabet::of(&self.rows);
        let rows = self.numbers();
        let mut numbers = PointsBuilder::default();
        for (side, row) in (0..alphabet.len()).map(|symbol| alphabet.example(symbol)) {
            let coordinate = |&number| Coordinate::new(number, self.tolerance);
            numbers.push(0, rows[side][row].iter().map(coordinate));
        }
        (alphabet, Points::new(numbers))
    }
}

#[test]
fn lines_and_words_get_a_shortest_script() {
    let meter = Arc::new(Meter::default());
    for seed in 0..100 {
        let rng = &mut Rng::with_seed(seed);
        let by = rng.choice([By::Line, By::Line, By::Word]).unwrap();
        let columns = if by == By::Line { rng.usize(1..4) } else { 1 };
        let case = Case::random(rng, 300, columns);
        let metric = rng
            .choice([Metric::Indel, Metric::Levenshtein, Metric::Damerau])
            .unwrap();
        let differences = case.differences();
        let shortest = if by == By::Line {
            plain_table_under(
                case.lengths(),
                |old, new| differences(old, new) == 0,
                metric,
            )
        } else {
            // Every other word is a newline.
            let matches = |old: usize, new: usize| {
                old % 2 == new % 2 && (old % 2 == 1 || differences(old / 2, new / 2) == 0)
            };
            plain_table_under(case.lengths().map(|rows| 2 * rows), matches, metric)
        };
        let mut options = Options::new()
            .by(by)
            .metric(metric)
            .tolerance(case.tolerance);
        options.engine.memory = rng.choice([2_000, 1 << 28]).unwrap();
        options.engine.meter = Some(meter.clone());
        let Sides { old, new } = &case.texts(" ");
        let diff = options.diff(old, new).unwrap();
        assert_eq!(
            (diff.distance(), diff.minimal),
            (shortest, true),
            "seed {seed}"
        );
        let limit = (shortest + 1).saturating_sub(rng.usize(..3));
        let within = (shortest <= limit).then_some(shortest);
        assert_eq!(
            options.distance_within(old, new, limit),
            Ok(within),
            "seed {seed}"
        );
    }
    assert!(meter.routes().contains(&"band") && meter.splits() > 0);
}

#[test]
fn a_verdict_takes_any_script_within_the_limit() {
    let rng = &mut Rng::with_seed(1);
    let old: Vec<f64> = (0..3000).map(|_| 1.0 + rng.f64()).collect();
    let disturbed = |value: &f64| {
        if rng.u8(..3) == 0 {
            value * 1.02
        } else {
            *value
        }
    };
    let new: Vec<f64> = old.iter().map(disturbed).collect();
    let text = |values: Vec<f64>| values.iter().map(|value| format!("{value:.6}\n")).collect();
    let [old, new]: [String; 2] = [old, new].map(text);
    let mut options = Options::new().tolerance(Tolerance::new().relative(0.01));
    let distance = options.distance(&old, &new).unwrap();

    let meter = Arc::new(Meter::default());
    options.engine.meter = Some(meter.clone());
    options.engine.settles_for_limit = true;
    let within = |limit| options.distance_within(&old, &new, limit).unwrap();
    assert!(within(3000).is_some_and(|cost| (distance..=3000).contains(&cost)));
    assert_eq!(meter.cells(), 0);
    assert_eq!(within(distance), Some(distance));
    assert_eq!(within(distance - 1), None);
    assert!(meter.cells() > 0);
}

#[test]
fn edits_slide_as_they_do_without_a_tolerance() {
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let lines = ["/**\n", " * 1\n", " * 5\n", " */\n", "\n", "f(9)\n"];
        let old: Vec<&str> = (0..rng.usize(1..80))
            .map(|_| rng.choice(lines).unwrap())
            .collect();
        let mut new = old.clone();
        for _ in 0..rng.usize(1..20) {
            let start = rng.usize(..old.len());
            let block = &old[start..old.len().min(start + rng.usize(1..5))];
            new.splice(start..start, block.iter().copied());
        }
        let (old, new) = (old.concat(), new.concat());
        for by in [By::Line, By::Word] {
            let plain = Options::new().by(by);
            let tolerant = plain.clone().tolerance(Tolerance::new().absolute(0.5));
            let [plain, tolerant] =
                [plain, tolerant].map(|options| options.diff(&old, &new).unwrap().edits);
            assert_eq!(plain, tolerant, "seed {seed}");
        }
    }
}

#[test]
fn a_box_holds_every_equal_number() {
    let mut rng = Rng::with_seed(1);
    let mut any_size = |zero_in: u8| match rng.u8(..zero_in) {
        0 => 0.0,
        _ => rng.f64() * 10_f64.powi(rng.i32(-18..18)),
    };
    let mut checked = 0;
    for case in 0..50_000 {
        let tolerance = Tolerance::new()
            .absolute(any_size(3))
            .relative(any_size(3) % 1.2);
        let a = any_size(9) * [1.0, -1.0][case % 2];
        let b = a + tolerance.allowed(a, a) * [1.0, -1.0, 1.3, -1.9, 0.5][case % 5];
        let [a, b] = [a, b].map(|value| tolerance.number(format!("{value:e}").as_bytes()).unwrap());
        if tolerance.accepts(a, b) {
            let [a, b] = [a, b].map(|number| Coordinate::new(number, tolerance));
            assert!(
                a.reaches(&b) && b.reaches(&a),
                "{} {} {tolerance:?}",
                a.value,
                b.value
            );
            checked += 1;
        }
    }
    assert!(checked > 25_000, "{checked}");
}

#[test]
fn the_listed_pairs_and_the_masks_are_those_that_match() {
    for seed in 0..100 {
        let rng = &mut Rng::with_seed(seed);
        let columns = rng.usize(1..4);
        let case = Case::random(rng, 60, columns);
        let (alphabet, points) = case.alphabet_and_points();
        let differences = case.differences();
        let mut is_equal = |pair: Sides<usize>| differences(pair.old, pair.new) == 0;
        let boxes = ordered::Boxes::checked(&alphabet, &points, &mut is_equal);
        let Sides { old, new } = &alphabet.symbols;
        let all =
            (0..old.len()).flat_map(|row| (0..new.len()).rev().map(move |column| (row, column)));
        let equal: Vec<_> = all
            .filter(|&(row, column)| differences(row, column) == 0)
            .collect();
        let listed =
            crate::align::Relation::matching_pairs(&boxes, alphabet.problem(), usize::MAX).unwrap();
        let listed: Vec<_> = listed
            .iter()
            .map(|&(row, column)| (row as usize, column as usize))
            .collect();
        assert_eq!(listed, equal, "seed {seed}");
        if !new.is_empty() {
            let mut expected = vec![0; new.len()];
            equal
                .iter()
                .for_each(|&(row, column)| expected[column] |= 4 << row);
            let mut masks = vec![0; new.len()];
            crate::align::Relation::fill_masks(&boxes, old, 2, new, &mut masks);
            assert_eq!(masks, expected, "seed {seed}");
        }
    }
}

#[cfg(feature = "structure")]
#[test]
fn a_matching_is_largest_and_leaves_no_token_over_that_has_a_twin() {
    for seed in 0..600 {
        let rng = &mut Rng::with_seed(seed);
        let columns = rng.usize(1..4);
        let case = Case::random(rng, 70, columns);
        let (alphabet, points) = case.alphabet_and_points();
        let differences = case.differences();
        let is_equal = |old, new| differences(old, new) == 0;
        let pairs = largest_matching(
            &alphabet,
            &points,
            &mut |pair| is_equal(pair.old, pair.new),
            &Default::default(),
        );
        let most = crate::structure::tests::largest_matching(case.lengths(), &is_equal);
        assert_eq!(pairs.len(), most, "seed {seed}");
        assert!(pairs.iter().all(|pair| is_equal(pair.old, pair.new)));
        for side in crate::model::Side::BOTH {
            let mut paired: Vec<usize> = pairs.iter().map(|pair| pair[side]).collect();
            paired.sort_unstable();
            assert!(paired.is_sorted_by(|a, b| a < b), "seed {seed}");
            for symbol in 0..alphabet.len() as u32 {
                let counts = alphabet
                    .symbols
                    .as_ref()
                    .map(|all| all.iter().filter(|&&own| own == symbol).count());
                let kept = paired
                    .iter()
                    .filter(|&&token| alphabet.symbols[side][token] == symbol);
                assert!(kept.count() >= counts.old.min(counts.new), "seed {seed}");
            }
        }
    }
}
