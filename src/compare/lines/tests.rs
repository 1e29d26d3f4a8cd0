//! The route for lines against a plain table, and on inputs that make a careless diff slow. Work is
//! counted, never timed.

use std::sync::Arc;

use fastrand::Rng;

use super::matcher::{LineSettings, LineTuning};
use super::{distance, script};
use crate::align::Meter;
use crate::compare::options::Options;
use crate::compare::symbols::{Interned, TextScript};
use crate::diff::{Run, runs};
use crate::model::{By, Metric, Op, Side, Sides};
use crate::simd::Backend;
use crate::token::ignore::number::Tolerance;
use crate::token::ignore::{FollowedBy, Ignore, Keyed, Masks, Pattern};
use crate::token::{self, Unit};

/// For each ignore option, some of these are equal only under it.
const PIECES: [&[u8]; 17] = [
    b"a",
    b"A",
    b"k",
    b"x",
    b"xx",
    b" ",
    b"\t",
    b"\r",
    b"\0",
    b"\xff",
    // The Kelvin sign, which folds to the ASCII letter.
    "\u{212a}".as_bytes(),
    b" 1 ",
    b" 1.2 ",
    b" 1.4 ",
    b" 7 ",
    b"\x1b[0m",
    b"a line that is longer than the block of bytes in which newlines are looked for at once",
];

fn random_options(rng: &mut Rng) -> Options {
    let mut options = Options::new()
        .by([By::Line, By::Line, By::Word][rng.usize(..3)])
        .metric([Metric::Indel, Metric::Levenshtein, Metric::Damerau][rng.usize(..3)]);
    options.gnu_horizon = (rng.u8(..4) == 0).then(|| rng.usize(..4));
    if options.by == By::Line && rng.bool() {
        return options;
    }
    let mut sometimes = || rng.u8(..3) == 0;
    options.ignore = Ignore {
        case: !sometimes(),
        unicode: sometimes(),
        tab_expansion: sometimes().then_some(2),
        line_ends: sometimes(),
        trailing_space: sometimes(),
        space_change: sometimes(),
        all_space: sometimes(),
        ansi: sometimes(),
        masks: Masks {
            patterns: Vec::from_iter(sometimes().then(|| Pattern::new("x+").unwrap())),
            ..Masks::default()
        },
        tolerance: sometimes().then(|| Tolerance {
            absolute: 0.3,
            relative: if sometimes() { 0.6 } else { 0.0 },
            ..Tolerance::default()
        }),
        ..Ignore::default()
    };
    if rng.u8(..4) == 0 || options.ignore.is_nothing() {
        options.ignore = Ignore {
            case: true,
            unicode: rng.bool(),
            all_space: rng.bool(),
            ..Ignore::default()
        };
    }
    options
}

fn random_settings<'o>(rng: &mut Rng, options: &'o Options) -> LineSettings<'o> {
    let unit = match options.by {
        By::Line => Unit::Line,
        by => Unit::LineOf(by),
    };
    let tuning = LineTuning {
        chunk_bytes: rng.usize(1..200),
        probe_bytes: rng.usize(1..12),
        least_threaded_bytes: 0,
        keys_before_help: rng.usize(1..4),
        margin_lines: rng.usize(..4),
        uses_grid: rng.bool(),
        fingerprint_mask: if rng.u8(..4) == 0 { 3 } else { u64::MAX },
    };
    LineSettings {
        options,
        unit,
        tuning,
    }
}

/// Lines from a small stock, and the same with a few edits and some letters in the other case.
fn random_texts(rng: &mut Rng) -> Sides<Vec<u8>> {
    let line = |rng: &mut Rng| {
        let pieces = (0..rng.usize(..4)).map(|_| PIECES[rng.usize(..PIECES.len())]);
        [&pieces.collect::<Vec<_>>().concat()[..], b"\n"].concat()
    };
    let stock: Vec<Vec<u8>> = (0..rng.usize(1..30)).map(|_| line(rng)).collect();
    let pick = |rng: &mut Rng| stock[rng.usize(..stock.len())].clone();
    let old: Vec<Vec<u8>> = (0..rng.usize(..60)).map(|_| pick(rng)).collect();
    let mut new = old.clone();
    for _ in 0..rng.usize(..12) {
        let start = rng.usize(..=new.len());
        let changed = start..new.len().min(start + rng.usize(..6));
        match rng.u8(..4) {
            0 => new[changed].reverse(),
            1 => new[changed]
                .iter_mut()
                .for_each(|line| line.make_ascii_uppercase()),
            2 => drop(new.splice(changed, [line(rng)])),
            _ => new.insert(start, pick(rng)),
        }
    }
    Sides::new(old, new).map(|lines| {
        let mut text = lines.concat();
        match rng.u8(..6) {
            0 => drop(text.pop()),
            1 => text.extend(b"\x1b[0m"),
            _ => {}
        }
        text
    })
}

/// Both texts with all their keys stored, and no short cut.
struct Oracle<'a> {
    options: &'a Options,
    keyed: Sides<Keyed<'a>>,
    keys: Sides<Vec<Vec<u8>>>,
}

impl<'a> Oracle<'a> {
    fn new(settings: LineSettings<'a>, texts: Sides<&'a [u8]>) -> Self {
        let options = settings.options;
        let keyed = texts.map(|text| {
            options
                .ignore
                .keyed(text, settings.unit, FollowedBy::Nothing)
        });
        let keyed = keyed.transpose().unwrap();
        let keys = keyed.as_ref().map(|keyed| {
            let keys = keyed.keys.tokens().unwrap();
            (0..keys.len())
                .map(|line| keys.get(line).to_vec())
                .collect()
        });
        Self {
            options,
            keyed,
            keys,
        }
    }

    /// Whether two lines are equal, and the largest difference of their numbers.
    fn compare(&self, old: usize, new: usize) -> (bool, f64) {
        let has_one_shape = self.keys.old[old] == self.keys.new[new];
        let Some(tolerance) = self.options.ignore.tolerance.filter(|_| has_one_shape) else {
            return (has_one_shape, 0.0);
        };
        let numbers = self.keyed.as_ref().zip(Sides::new(old, new));
        let numbers =
            numbers.map(|(keyed, line)| &keyed.keys.numbers()[keyed.keys.number_range(line)]);
        let mut pairs = numbers.old.iter().zip(numbers.new);
        let sizes = pairs.clone().map(|(old, &new)| old.deviation(new));
        let largest = sizes.fold(0.0, f64::max);
        (
            pairs.all(|(&old, &new)| tolerance.accepts(old, new)),
            largest,
        )
    }

    fn distance(&self) -> usize {
        let metric = self.options.engine.metric;
        let is_equal = |old: usize, new: usize| self.compare(old, new).0;
        let Sides { old, new } = self.keys.as_ref().map(Vec::len);
        let mut table: Vec<Vec<usize>> = (0..=old).map(|row| (row..=row + new).collect()).collect();
        for row in 1..=old {
            for column in 1..=new {
                let mut best = table[row - 1][column].min(table[row][column - 1]) + 1;
                if is_equal(row - 1, column - 1) {
                    best = best.min(table[row - 1][column - 1]);
                } else if metric.substitutes() {
                    best = best.min(table[row - 1][column - 1] + 1);
                }
                if metric.transposes()
                    && row.min(column) > 1
                    && is_equal(row - 2, column - 1)
                    && is_equal(row - 1, column - 2)
                {
                    best = best.min(table[row - 2][column - 2] + 1);
                }
                table[row][column] = best;
            }
        }
        table[old][new]
    }

    /// Checks the lines that `script` keeps, its bytes and its deviation, and gives its cost.
    fn cost_of(&self, script: &TextScript) -> usize {
        let tokens = self.keyed.as_ref().map(|keyed| &keyed.tokens);
        let whole = tokens.map(|tokens| tokens.span(0..tokens.len()));
        let mut cost = 0;
        let mut deviation = None;
        for run in runs(&script.edits, whole) {
            let (spans, op) = match &run {
                Run::Equal(spans) => (spans.as_ref(), None),
                Run::Changed(edit) => (edit.spans(), Some(edit.op)),
            };
            for side in Side::BOTH {
                assert_eq!(*spans[side], tokens[side].span(spans[side].tokens.clone()));
            }
            let Sides { mut old, new } = spans.map(|span| Vec::from_iter(span.tokens.clone()));
            cost += op.map_or(0, |op| {
                op.cost(old.len(), new.len(), self.options.engine.metric)
            });
            if op.is_some() && old.len() != new.len() {
                continue;
            }
            assert_eq!(old.len(), new.len());
            if op == Some(Op::Transpose) {
                old.reverse();
            }
            for (old, new) in old.into_iter().zip(new) {
                let (is_equal, size) = self.compare(old, new);
                assert!(is_equal || op == Some(Op::Replace));
                if size > deviation.map_or(0.0, |(size, _)| size) {
                    deviation = Some((size, new + 1));
                }
            }
        }
        assert_eq!(script.deviation.map(|at| (at.size, at.line)), deviation);
        cost
    }
}

#[test]
fn scripts_and_distances_are_those_of_a_plain_table() {
    let backends: Vec<Backend> = Backend::all().collect();
    for seed in 0..3000 {
        let mut rng = Rng::with_seed(seed);
        let mut options = random_options(&mut rng).threads(1);
        options.engine.backend = backends[rng.usize(..backends.len())];
        let settings = random_settings(&mut rng, &options);
        let texts = random_texts(&mut rng);
        let texts = texts.as_ref().map(Vec::as_slice);
        let oracle = Oracle::new(settings, texts);
        let shortest = oracle.distance();

        let found = script(settings, texts).unwrap();
        assert_eq!(oracle.cost_of(&found), shortest, "seed {seed}");
        assert!(found.minimal);
        assert_eq!(distance(settings, texts, usize::MAX), Ok(Some(shortest)));
        let limit = rng.usize(..=2 * shortest);
        let within = (shortest <= limit).then_some(shortest);
        assert_eq!(distance(settings, texts, limit), Ok(within), "seed {seed}");
    }
}

#[test]
fn scripts_depend_on_neither_the_threads_nor_the_chunks() {
    for seed in 0..400 {
        let mut rng = Rng::with_seed(seed);
        let alone = random_options(&mut rng).threads(1);
        let together = alone.clone().threads(rng.usize(2..5));
        let mut small = random_settings(&mut rng, &together);
        small.tuning.fingerprint_mask = u64::MAX;
        let mut large = LineSettings::new(&alone, small.unit);
        large.tuning.uses_grid = small.tuning.uses_grid;
        large.tuning.margin_lines = small.tuning.margin_lines;
        let texts = random_texts(&mut rng);
        let [by_small, by_large] = [small, large].map(|settings| {
            let found = script(settings, texts.as_ref().map(Vec::as_slice)).unwrap();
            (found.edits, found.deviation.map(|at| (at.size, at.line)))
        });
        assert_eq!(by_small, by_large, "seed {seed}");
    }
}

#[test]
fn edits_slide_over_keys_as_they_do_over_symbols() {
    let mut options = Options::new();
    options.ignore.case = true;
    for seed in 0..1000 {
        let mut rng = Rng::with_seed(seed);
        let old = [&random_texts(&mut rng).old[..], b"\n"].concat();
        // With one block repeated there is one edit, and only its place is open.
        let mut lines: Vec<&[u8]> = token::split(&old, By::Line).collect();
        let start = rng.usize(..lines.len());
        let block = lines[start..lines.len().min(start + rng.usize(1..5))].concat();
        let block = block.to_ascii_uppercase();
        lines.insert(start, &block);
        let new = lines.concat();
        let texts = Sides::new(&old[..], &new[..]);
        let by_symbols = Interned::new(&options, texts, Unit::Line).unwrap();
        assert_eq!(
            script(LineSettings::new(&options, Unit::Line), texts)
                .unwrap()
                .edits,
            by_symbols.script(&options, By::Line).edits,
            "seed {seed}"
        );
    }
}

/// The distance, the cells computed and the steps taken.
fn work(old: &str, new: &str) -> (usize, u64, u64) {
    let meter = Arc::new(Meter::default());
    let diff = Options::new()
        .meter(Arc::clone(&meter))
        .diff(old, new)
        .unwrap();
    (diff.distance(), meter.cells(), meter.steps())
}

fn numbers(numbers: impl Iterator<Item = usize>) -> String {
    numbers.map(|number| format!("{number}\n")).collect()
}

#[test]
fn a_few_changes_cost_the_square_of_their_number() {
    let (distance, cells, steps) = work(
        &numbers(0..100_000),
        &numbers((0..100_000).filter(|line| line % 5000 != 1)),
    );
    assert_eq!((distance, cells), (20, 0));
    assert!(steps <= 20 * 20, "{steps}");
}

#[test]
fn a_short_cycle_with_a_few_changes_needs_no_table() {
    let cycle = |marked: usize| {
        numbers((0..60_000).map(|line| if line % 1000 == marked { 7 } else { line % 2 }))
    };
    let (distance, cells, _) = work(&cycle(1000), &cycle(500));
    assert_eq!((distance, cells), (120, 0));
}

#[test]
fn a_reversed_file_takes_linear_work() {
    let (distance, cells, steps) = work(&numbers(0..30_000), &numbers((0..30_000).rev()));
    assert_eq!((distance, cells), (2 * 29_999, 0));
    assert!(steps <= 3 * 30_000, "{steps}");
}
