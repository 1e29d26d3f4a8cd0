//! Every route against a plain table, on every back end that this processor has.

use std::sync::Arc;

use fastrand::Rng;

use super::settings::Tuning;
use super::*;
use crate::model::{Algorithm, Metric, Op, Sides};
use crate::simd::Backend;

const METRICS: [Metric; 3] = [Metric::Indel, Metric::Levenshtein, Metric::Damerau];

fn plain_table(old: &[u32], new: &[u32], metric: Metric) -> usize {
    let lengths = Sides::new(old.len(), new.len());
    plain_table_under(lengths, |row, column| old[row] == new[column], metric)
}

/// The distance of sequences of these `lengths`, given whether a row `matches` a column.
pub(crate) fn plain_table_under(
    lengths: Sides<usize>,
    matches: impl Fn(usize, usize) -> bool,
    metric: Metric,
) -> usize {
    // The table says for itself what each metric allows, so that it checks `Metric` too.
    let (substitutes, transposes) = match metric {
        Metric::Indel => (false, false),
        Metric::Levenshtein => (true, false),
        Metric::Damerau => (true, true),
    };
    // The tests' build takes `min`, a range's `next` and a vector's index from unoptimised
    // dependencies, as calls. The inner loop does without them, since they took most of its time.
    let least = |one: usize, other: usize| if one < other { one } else { other };
    let mut rows = [(); 3].map(|()| Vec::from_iter(0..=lengths.new));
    for i in 1..=lengths.old {
        rows.rotate_left(1);
        let [older, above, row] = rows.each_mut().map(Vec::as_mut_slice);
        row[0] = i;
        let mut j = 1;
        while j <= lengths.new {
            row[j] = least(above[j], row[j - 1]) + 1;
            if matches(i - 1, j - 1) {
                row[j] = least(row[j], above[j - 1]);
            } else if substitutes {
                row[j] = least(row[j], above[j - 1] + 1);
            }
            if transposes && i > 1 && j > 1 && matches(i - 1, j - 2) && matches(i - 2, j - 1) {
                row[j] = least(row[j], older[j - 2] + 1);
            }
            j += 1;
        }
    }
    rows[2][lengths.new]
}

/// The script's cost, after checking that it turns `old` into `new`.
fn checked_cost(old: &[u32], new: &[u32], script: &Script, metric: Metric) -> usize {
    let mut from = (0, 0);
    for edit in &script.edits {
        assert_eq!(old[from.0..edit.old.start], new[from.1..edit.new.start]);
        if edit.op == Op::Transpose {
            assert!(metric.transposes());
            assert_eq!(
                old[edit.old.clone()],
                [new[edit.new.start + 1], new[edit.new.start]]
            );
        } else {
            assert_eq!(edit.op, Op::of(edit.old.len(), edit.new.len()));
            assert!(edit.old.len() + edit.new.len() > 0);
        }
        from = (edit.old.end, edit.new.end);
    }
    assert_eq!(old[from.0..], new[from.1..]);
    script
        .edits
        .iter()
        .map(|edit| edit.op.cost(edit.old.len(), edit.new.len(), metric))
        .sum()
}

fn problem<'a>(old: &'a [u32], new: &'a [u32]) -> Problem<'a, u32> {
    Problem {
        old,
        new,
        alphabet: old
            .iter()
            .chain(new)
            .max()
            .map_or(1, |&most| most as usize + 1),
    }
}

fn random(rng: &mut Rng, length: usize, alphabet: u32) -> Vec<u32> {
    (0..length).map(|_| rng.u32(..alphabet)).collect()
}

fn edited(rng: &mut Rng, old: &[u32], rate: f64, alphabet: u32) -> Vec<u32> {
    let mut new: Vec<u32> = Vec::new();
    for &symbol in old {
        match if rng.f64() < rate { rng.u8(..4) } else { 4 } {
            0 => {}
            1 => new.extend([rng.u32(..alphabet), symbol]),
            2 => new.push(rng.u32(..alphabet)),
            3 => new.insert(new.len().saturating_sub(1), symbol),
            _ => new.push(symbol),
        }
    }
    new
}

/// A pair whose length is often at the edge of a word, a vector or a strip.
fn pair(rng: &mut Rng, longest: usize) -> (Vec<u32>, Vec<u32>) {
    let alphabet = rng.choice([2, 4, 50, 5000]).unwrap();
    let at_edge = (64 << rng.usize(..=(longest / 64).ilog2() as usize)) + rng.usize(..3) - 1;
    let length = if rng.bool() {
        at_edge
    } else {
        rng.usize(..longest)
    };
    let old = random(rng, length, alphabet);
    let rate = rng.choice([0.005, 0.05, 0.3, 0.8]).unwrap();
    let mut new = edited(rng, &old, rate, alphabet);
    let at = rng.usize(..=new.len());
    let other = rng.usize(..longest);
    match rng.u8(..9) {
        0 => new.rotate_left(at),
        6 => return moved_release(rng, length, rate / 4.0),
        1 => new.truncate(at),
        2 => drop(new.splice(at..at, random(rng, other, alphabet))),
        3 => new = random(rng, other, alphabet),
        4 => new.reverse(),
        5 => new = old.iter().copied().filter(|_| rng.f64() > rate).collect(),
        _ => {}
    }
    if rng.bool() { (old, new) } else { (new, old) }
}

fn shrunk(rng: &mut Rng, metric: Metric) -> Settings {
    let tuning = Tuning {
        strip_rows: rng.choice([64, 128, 320, 576, 1024, 2048, 4096]).unwrap(),
        piece_side: rng.choice([8, 40, 4096]).unwrap(),
        uncut_side: rng.choice([0, 30, 1 << 20]).unwrap(),
        steps_factor: rng.choice([0, 0, 0, 1, 10_000]).unwrap(),
        indel_steps_per_token: rng.choice([0, 0, 4, 200]).unwrap(),
        uses_sparse: rng.bool(),
        uses_tiling: rng.bool(),
        thread_cells: rng.choice([1, 1, 1 << 20]).unwrap(),
    };
    let memory = rng
        .choice([0, 5_000, 64 << 10, 256 << 20, 256 << 20])
        .unwrap();
    Settings {
        metric,
        tuning,
        memory,
        threads: 1,
        ..Settings::default()
    }
}

/// Up to this many edits, the diagonal search may be made to settle a pair.
const MOST_FORCED_EDITS: usize = 300;

fn agree_with_the_table(seeds: std::ops::Range<u64>, longest: usize) -> Arc<Meter> {
    let meter = Arc::<Meter>::default();
    let backends = Backend::all().count();
    let first_seed = seeds.start;
    for (seed, metric) in seeds.flat_map(|seed| METRICS.map(|metric| (seed, metric))) {
        let rng = &mut Rng::with_seed(seed);
        let (old, new) = pair(rng, longest);
        let problem = problem(&old, &new);
        let expected = plain_table(&old, &new, metric);
        let mut settings = Settings {
            meter: Some(meter.clone()),
            ..shrunk(rng, metric)
        };
        // The diagonal search takes the square of the edits, and has no path that only many reach.
        if expected > MOST_FORCED_EDITS {
            settings.tuning.steps_factor = settings.tuning.steps_factor.min(1);
        }
        let first = script(problem, &settings);
        assert!(first.minimal);
        assert_eq!(
            checked_cost(&old, &new, &first, metric),
            expected,
            "seed {seed}, {settings:?}"
        );
        // Starting threads is slow, and the same on every back end.
        let threaded = rng.usize(..8 * backends);
        for (number, backend) in Backend::all().enumerate() {
            let settings = Settings {
                backend,
                threads: if number == threaded || (number, seed) == (0, first_seed) {
                    rng.choice([2, 4, 8]).unwrap()
                } else {
                    1
                },
                ..settings.clone()
            };
            assert_eq!(
                script(problem, &settings).edits,
                first.edits,
                "seed {seed}, {settings:?}"
            );
            // The limit picks the route, so each is tried, but only the tightest on every back end.
            let slack = rng.usize(..70);
            let others = [
                usize::MAX,
                expected + slack,
                expected.saturating_sub(1),
                expected / 2,
            ];
            let share = others
                .into_iter()
                .skip((seed as usize + number) % backends)
                .step_by(backends);
            for limit in share.chain([expected]) {
                let within = Some(expected).filter(|&expected| expected <= limit);
                assert_eq!(
                    distance(problem, limit, &settings),
                    within,
                    "seed {seed}, limit {limit}, {settings:?}"
                );
            }
        }
    }
    meter
}

#[test]
fn short_pairs_agree_with_the_table() {
    let meter = agree_with_the_table(0..1500, 600);
    assert_eq!(
        meter.routes(),
        [
            "diagonal",
            "subsequence",
            "cuts",
            "sparse",
            "tiling",
            "band"
        ]
    );
    assert!(meter.splits() > 0);
}

#[test]
fn pairs_of_several_full_strips_agree_with_the_table() {
    agree_with_the_table(5000..5012, 9000);
}

/// Strips of these heights go to the staggered kernel where the back end has it, the first with padding or without.
#[test]
fn tall_strips_agree_with_the_table() {
    for (seed, metric) in (0..24).flat_map(|seed| METRICS.map(|metric| (seed, metric))) {
        let rng = &mut Rng::with_seed(seed);
        let rows = 2048 - rng.usize(..2) * rng.usize(..64);
        let alphabet = rng.choice([2, 4, 50, 900]).unwrap();
        let old = random(rng, rows, alphabet);
        let mut new = edited(rng, &old, 0.4, alphabet);
        new.truncate(rng.usize(440..3000));
        let expected = plain_table(&old, &new, metric);
        for backend in Backend::all() {
            let tuning = Tuning {
                strip_rows: 512 << (seed % 3),
                ..Tuning::default()
            };
            let settings = Settings {
                metric,
                backend,
                tuning,
                ..Settings::default()
            };
            assert_eq!(
                unbanded_distance(&old, &new, &settings),
                expected,
                "seed {seed}, {metric}, {backend:?}"
            );
        }
    }
}

#[test]
fn bytes_give_the_same_as_wide_symbols() {
    for (seed, metric) in (0..200).flat_map(|seed| METRICS.map(|metric| (seed, metric))) {
        let rng = &mut Rng::with_seed(seed);
        let (old, new) = pair(rng, 600);
        let [old, new] = [old, new].map(|side| {
            side.into_iter()
                .map(|symbol| symbol as u8)
                .collect::<Vec<u8>>()
        });
        let [wide_old, wide_new] =
            [&old, &new].map(|side| side.iter().map(|&byte| byte.into()).collect::<Vec<u32>>());
        let bytes = Problem {
            old: &old,
            new: &new,
            alphabet: 256,
        };
        let expected = plain_table(&wide_old, &wide_new, metric);
        for backend in Backend::all() {
            let settings = Settings {
                backend,
                ..shrunk(rng, metric)
            };
            assert_eq!(
                distance(bytes, expected, &settings),
                Some(expected),
                "seed {seed}"
            );
            assert_eq!(
                checked_cost(&wide_old, &wide_new, &script(bytes, &settings), metric),
                expected,
                "seed {seed}"
            );
        }
    }
}

/// Checks the route for short strings under each of `limits`.
fn check_short(old: &[u32], new: &[u32], metric: Metric, limits: impl Fn(usize) -> Vec<usize>) {
    let expected = plain_table(old, new, metric);
    let bytes = Sides::new(old, new)
        .map(|side| side.iter().map(|&symbol| symbol as u8).collect::<Vec<u8>>());
    for backend in Backend::all() {
        let settings = Settings {
            metric,
            backend,
            ..Settings::default()
        };
        for limit in limits(expected) {
            let found = short::distance(bytes.as_ref().map(Vec::as_slice), limit, &settings);
            assert_eq!(
                found.ok(),
                Some((expected <= limit).then_some(expected)),
                "{old:?}, {new:?}, {metric}, limit {limit}, {backend:?}"
            );
        }
    }
}

#[test]
fn all_tiny_strings_agree_with_the_table() {
    let strings: Vec<Vec<u32>> = (0..=4)
        .flat_map(|length| {
            (0..3_u32.pow(length)).map(move |number| {
                (0..length)
                    .map(|digit| number / 3_u32.pow(digit) % 3)
                    .collect()
            })
        })
        .collect();
    for (old, metric) in strings
        .iter()
        .flat_map(|old| METRICS.map(|metric| (old, metric)))
    {
        for new in &strings {
            check_short(old, new, metric, |_| vec![0, 1, 2, 3, 4, usize::MAX]);
        }
    }
}

#[test]
fn short_strings_agree_with_the_table() {
    for (seed, metric) in (0..600).flat_map(|seed| METRICS.map(|metric| (seed, metric))) {
        let rng = &mut Rng::with_seed(seed);
        let longest = rng.choice([64, 64, 128, 256, 1024]).unwrap();
        let (old, new) = pair(rng, longest);
        let [old, new] = [old, new].map(|side| {
            side.iter()
                .take(short::LONGEST)
                .map(|symbol| symbol % 256)
                .collect::<Vec<u32>>()
        });
        let slack = rng.usize(..70);
        check_short(&old, &new, metric, |distance| {
            vec![
                usize::MAX,
                distance + slack,
                distance,
                distance.saturating_sub(1),
                slack / 4,
            ]
        });
    }
}

/// A path that spends its whole limit on straying runs along the very edge of the band.
#[test]
fn short_strings_may_stray_to_the_edge_of_their_band() {
    let rng = &mut Rng::with_seed(5);
    for (shift, metric) in [1, 29, 30, 31, 32, 61, 62, 63, 64, 94, 95, 96]
        .into_iter()
        .flat_map(|shift| METRICS.map(|metric| (shift, metric)))
    {
        let old = random(rng, 400, 200);
        let mut new = old.clone();
        new.rotate_left(shift);
        for at in [64, 128].map(|word_end| word_end - rng.usize(..3)) {
            new.swap(at, at + 1);
        }
        check_short(&old, &new, metric, |distance| vec![distance, distance - 1]);
        check_short(&new, &old, metric, |distance| vec![distance, distance - 1]);
    }
}

#[test]
fn the_papers_examples() {
    let examples = [
        ("gold", "glow", [4, 3, 2]),
        ("survey", "surgery", [3, 2, 2]),
        ("CA", "ABC", [3, 3, 3]),
    ];
    let symbols = |text: &str| text.bytes().map(u32::from).collect::<Vec<_>>();
    for (old, new, expected) in examples {
        let (old, new) = (symbols(old), symbols(new));
        for (metric, expected) in METRICS.into_iter().zip(expected) {
            let settings = only_the_band(metric);
            assert_eq!(
                checked_cost(&old, &new, &script(problem(&old, &new), &settings), metric),
                expected
            );
        }
    }
    let (old, new) = (symbols("tccagatg"), symbols("aaagtgacctagcccg"));
    assert_eq!(
        distance(
            problem(&old, &new),
            usize::MAX,
            &only_the_band(Metric::Indel)
        ),
        Some(8 + 16 - 2 * 6)
    );
}

fn only_the_band(metric: Metric) -> Settings {
    let tuning = Tuning {
        steps_factor: 0,
        indel_steps_per_token: 0,
        uncut_side: 1 << 30,
        uses_sparse: false,
        uses_tiling: false,
        ..Tuning::default()
    };
    Settings {
        metric,
        tuning,
        ..Settings::default()
    }
}

#[test]
fn a_transposition_may_straddle_any_split() {
    let old: Vec<u32> = (0..400).collect();
    for (at, memory) in (1..398).flat_map(|at| [(at, 0), (at, 20_000)]) {
        let mut new = old.clone();
        (new[0], new[399]) = (400, 401);
        new.swap(at, at + 1);
        let script = script(
            problem(&old, &new),
            &Settings {
                memory,
                ..only_the_band(Metric::Damerau)
            },
        );
        assert_eq!(
            checked_cost(&old, &new, &script, Metric::Damerau),
            3,
            "at {at}"
        );
    }
}

/// Runs with a meter, and gives the checked cost with it.
fn metered(old: &[u32], new: &[u32], settings: Settings) -> (usize, bool, Arc<Meter>) {
    let meter = Arc::<Meter>::default();
    let metric = settings.metric;
    let script = script(
        problem(old, new),
        &Settings {
            meter: Some(meter.clone()),
            ..settings
        },
    );
    (
        checked_cost(old, new, &script, metric),
        script.minimal,
        meter,
    )
}

#[test]
fn stored_columns_stay_under_the_ceiling() {
    let rng = &mut Rng::with_seed(1);
    let old = random(rng, 40_000, 4);
    let new = edited(rng, &old, 0.3, 4);
    for metric in METRICS {
        let (roomy, ..) = metered(
            &old,
            &new,
            Settings {
                metric,
                ..Settings::default()
            },
        );
        let (tight, _, meter) = metered(
            &old,
            &new,
            Settings {
                metric,
                memory: 64 << 10,
                ..Settings::default()
            },
        );
        assert_eq!(tight, roomy);
        assert!(
            meter.splits() > 0 && (1..=64 << 10).contains(&meter.peak_bytes()),
            "{meter:?}"
        );
    }
}

#[test]
fn past_the_budget_the_script_is_correct_near_the_shortest_and_says_so() {
    let rng = &mut Rng::with_seed(2);
    let old = random(rng, 100_000, 4);
    let mut new = edited(rng, &old, 0.1, 4);
    new.splice(30_000..30_000, random(rng, 9_000, 4));
    for metric in METRICS {
        let budget = Budget {
            cells: 0,
            cells_per_token: 500,
        };
        let (cost, minimal, _) = metered(
            &old,
            &new,
            Settings {
                metric,
                budget,
                ..Settings::default()
            },
        );
        let (shortest, ..) = metered(
            &old,
            &new,
            Settings {
                metric,
                ..Settings::default()
            },
        );
        assert!(
            !minimal && (shortest..shortest * 103 / 100).contains(&cost),
            "{cost} for {shortest}"
        );
    }
}

#[test]
fn patience_keeps_unique_symbols_and_is_always_correct() {
    let patience = |metric| Settings {
        metric,
        algorithm: Algorithm::Patience,
        ..Settings::default()
    };
    let (cost, minimal, _) = metered(&[9, 1, 1, 1], &[1, 1, 1, 9], patience(Metric::Indel));
    assert_eq!((cost, minimal), (6, false));
    for (seed, metric) in (0..100).flat_map(|seed| METRICS.map(|metric| (seed, metric))) {
        let (old, new) = pair(&mut Rng::with_seed(seed), 300);
        let (cost, minimal, _) = metered(&old, &new, patience(metric));
        let shortest = plain_table(&old, &new, metric);
        assert!(
            cost == shortest || (cost > shortest && !minimal),
            "seed {seed}"
        );
    }
}

/// Symbols match if they are at most 1 apart, and an old 0 matches all. That is neither transitive
/// nor symmetric.
struct Near;

impl Relation for Near {
    fn matches(&self, old: u32, new: u32) -> bool {
        old == 0 || old.abs_diff(new) <= 1
    }

    fn class(&self, _: u32) -> u32 {
        0
    }
}

#[test]
fn any_relation_can_be_aligned() {
    let mut routes = Vec::new();
    for (seed, metric) in (0..60).flat_map(|seed| METRICS.map(|metric| (seed, metric))) {
        let rng = &mut Rng::with_seed(seed);
        let (old, new) = pair(rng, 400);
        let matches = |row: usize, column: usize| Near.matches(old[row], new[column]);
        let lengths = Sides::new(old.len(), new.len());
        let expected = plain_table_under(lengths, matches, metric);
        let meter = Arc::new(Meter::default());
        let settings = Settings {
            meter: Some(meter.clone()),
            ..shrunk(rng, metric).for_distance()
        };
        let within = |limit| related::script_within(problem(&old, &new), &Near, limit, &settings);
        let script = within(rng.choice([expected, usize::MAX]).unwrap()).unwrap();
        assert_eq!(
            related::cost(&script.edits, metric),
            expected,
            "seed {seed}"
        );
        assert!(script.minimal);
        assert!(
            related::kept_pairs(&script.edits, lengths).all(|pair| matches(pair.old, pair.new))
        );
        assert!(
            expected == 0 || within(expected - 1).is_none(),
            "seed {seed}"
        );
        routes.extend(meter.routes());
    }
    assert!(routes.contains(&"band"));
}

/// Work must follow length × distance, whatever the anchors suggest.
#[test]
fn awkward_inputs_take_little_work() {
    const LENGTH: usize = 200_000;
    let rng = &mut Rng::with_seed(3);
    let distinct: Vec<u32> = (0..LENGTH as u32).collect();
    let cycle: Vec<u32> = distinct.iter().map(|index| index % 3).collect();
    let noise = random(rng, LENGTH, 50);
    let decoys: Vec<u32> = (100..500).collect();
    let mut rotated = noise.clone();
    rotated.rotate_left(3000);
    let cases = [
        ("short cycles", cycle.clone(), edited(rng, &cycle, 0.01, 3)),
        (
            "decoy matches",
            [&decoys[..], &cycle].concat(),
            [&edited(rng, &cycle, 0.01, 3)[..], &decoys].concat(),
        ),
        ("rotated block", noise.clone(), rotated),
        ("unequal lengths", noise.clone(), random(rng, 100, 50)),
        (
            "filtered",
            noise.clone(),
            noise.iter().copied().filter(|_| rng.bool()).collect(),
        ),
        (
            "reversed",
            distinct.clone(),
            distinct.iter().rev().copied().collect(),
        ),
    ];
    for (name, old, new) in cases {
        let (cost, minimal, meter) = metered(&old, &new, Settings::default());
        let allowed = if matches!(name, "filtered" | "reversed") {
            0
        } else {
            old.len().min(new.len()) * (4 * cost + 20_000)
        };
        assert!(
            minimal && meter.cells() <= allowed as u64,
            "{name}: {cost} edits, {meter:?}"
        );
        assert!(meter.steps() <= 4 * LENGTH as u64, "{name}: {meter:?}");
    }
}

#[test]
fn rounds_agree_with_the_table() {
    let tuning = Tuning {
        indel_steps_per_token: 100_000,
        ..Tuning::default()
    };
    let settings = Settings {
        tuning,
        ..Settings::default()
    };
    for seed in 0..500 {
        let (old, new) = pair(&mut Rng::with_seed(seed), 100);
        let problem = problem(&old, &new);
        let expected = plain_table(&old, &new, Metric::Indel);
        let within =
            |limit| diagonal::indel::script(problem, 0, limit, &settings).map(Script::shortest);
        if problem.tokens() > 0 {
            let script = within(expected).expect("the allowance is ample");
            assert_eq!(
                checked_cost(&old, &new, &script, Metric::Indel),
                expected,
                "seed {seed}"
            );
        }
        assert!(
            expected == problem.gap() || within(expected - 1).is_none(),
            "seed {seed}"
        );
    }
}

/// Two releases of a large file.
#[test]
fn a_thousand_edits_among_many_lines_need_no_band() {
    let rng = &mut Rng::with_seed(6);
    let old = random(rng, 100_000, 5000);
    let new = edited(rng, &old, 0.007, 5000);
    let (cost, minimal, meter) = metered(&old, &new, Settings::default());
    assert_eq!(
        (cost, minimal),
        (metered(&old, &new, only_the_band(Metric::Indel)).0, true)
    );
    assert!(cost > 900 && meter.cells() == 0, "{cost} edits, {meter:?}");
}

#[test]
fn a_threshold_stops_the_work_early() {
    let rng = &mut Rng::with_seed(4);
    let (old, new) = (random(rng, 200_000, 4), random(rng, 200_000, 4));
    for (metric, limit) in METRICS
        .into_iter()
        .flat_map(|metric| [(metric, 100), (metric, 2000)])
    {
        let meter = Arc::<Meter>::default();
        let settings = Settings {
            metric,
            meter: Some(meter.clone()),
            ..Settings::default()
        };
        assert_eq!(distance(problem(&old, &new), limit, &settings), None);
        assert!(meter.cells() < 100_000_000, "{meter:?}");
    }
}

/// Like lines of code: half of the symbols are unique, and the others are a few common ones.
fn grown_release(rng: &mut Rng, length: usize, rate: f64) -> (Vec<u32>, Vec<u32>) {
    const COMMON: u32 = 20;
    let line = |unique: u32| {
        if rng.bool() {
            unique
        } else {
            rng.u32(..COMMON)
        }
    };
    let old: Vec<u32> = (COMMON..).take(length).map(line).collect();
    let mut new = Vec::new();
    for symbol in edited(rng, &old, rate, COMMON) {
        new.push(symbol);
        if rng.u8(..50) == 0 {
            new.extend(random(rng, 20, COMMON));
        }
    }
    (old, new)
}

/// A grown release in which a few blocks have moved too, or the same the other way round.
fn moved_release(rng: &mut Rng, length: usize, rate: f64) -> (Vec<u32>, Vec<u32>) {
    let (old, mut new) = grown_release(rng, length, rate);
    for _ in 0..rng.usize(..4) {
        let start = rng.usize(..=new.len());
        let end = start + rng.usize(..=new.len() - start) / rng.usize(1..10);
        new[start..end].rotate_left(rng.usize(..=end - start));
    }
    if rng.bool() { (old, new) } else { (new, old) }
}

#[test]
fn a_guide_never_loses_the_shortest_path() {
    for (seed, metric) in (0..200).flat_map(|seed| METRICS.map(|metric| (seed, metric))) {
        let rng = &mut Rng::with_seed(seed);
        let rate = rng.choice([0.002, 0.02, 0.2]).unwrap();
        let (old, new) = moved_release(rng, 700, rate);
        let expected = plain_table(&old, &new, metric);
        let mut settings = only_the_band(metric);
        settings.tuning.strip_rows = 64;
        let problem = problem(&old, &new);
        let guide = guide::Guide::new(problem, &counts::SymbolCounts::new(problem), &settings);
        // The tightest bound leaves no edit to spare.
        let mut solver = solver::Solver::new(problem.alphabet, &settings);
        let edits = solver.script(problem, expected, &guide);
        let script = Script::shortest(edits.unwrap_or_else(|| panic!("seed {seed}")));
        assert_eq!(checked_cost(&old, &new, &script, metric), expected);
    }
}

/// Tiny pairs meet the proof's ties far more often than large ones do.
#[test]
fn every_proven_cut_lies_on_a_shortest_path() {
    let mut settings = Settings::default();
    settings.tuning.uncut_side = 0;
    let mut pairs_with_cuts = 0;
    for seed in 0..20_000 {
        let rng = &mut Rng::with_seed(seed);
        let common = rng.u32(1..3);
        let symbol = |unique| {
            if rng.bool() {
                unique
            } else {
                rng.u32(..common)
            }
        };
        let old: Vec<u32> = (common..40).map(symbol).collect();
        let mut new = edited(rng, &old, 0.05, common);
        for _ in 0..rng.usize(1..6) {
            let length = rng.usize(2..10);
            let start = rng.usize(..new.len() - length);
            new[start..start + length].rotate_left(rng.usize(..length));
        }
        let whole = problem(&old, &new);
        let counts = counts::SymbolCounts::new(whole);
        let Some(pieces) = cuts::pieces(whole, &counts, &settings) else {
            continue;
        };
        pairs_with_cuts += 1;
        let parts = pieces
            .iter()
            .map(|piece| whole.part(piece.start, piece.end));
        let sum: usize = parts
            .map(|part| plain_table(part.old, part.new, Metric::Indel))
            .sum();
        assert_eq!(sum, plain_table(&old, &new, Metric::Indel), "seed {seed}");
    }
    assert!(pairs_with_cuts > 2000, "{pairs_with_cuts}");
}

#[test]
fn a_release_with_edits_all_over_is_cut_into_pieces_that_take_little_work() {
    let (old, new) = grown_release(&mut Rng::with_seed(8), 50_000, 0.05);
    let (cost, minimal, meter) = metered(&old, &new, Settings::default());
    let (by_band, _, band_meter) = metered(&old, &new, only_the_band(Metric::Indel));
    assert_eq!((cost, minimal), (by_band, true));
    assert!(meter.cells() < band_meter.cells() / 50, "{meter:?}");
}

#[test]
fn more_threads_shorten_the_longest_chain_and_keep_the_script() {
    let rng = &mut Rng::with_seed(9);
    let old = random(rng, 30_000, 4);
    let new = edited(rng, &old, 0.6, 4);
    for metric in METRICS {
        let on_threads = |threads| {
            let meter = Arc::<Meter>::default();
            let mut settings = Settings {
                threads,
                meter: Some(meter.clone()),
                ..only_the_band(metric)
            };
            settings.tuning.strip_rows = 256;
            settings.tuning.thread_cells = 1;
            let edits = script(problem(&old, &new), &settings).edits;
            (edits, meter.chain() as f64 / meter.cells() as f64)
        };
        let (alone, whole) = on_threads(1);
        let (together, share) = on_threads(8);
        assert!(together == alone, "{metric}");
        assert!(
            whole > 0.99 && share < 0.25,
            "{metric}: {whole} and {share}"
        );
    }
}

#[test]
fn a_release_that_mostly_adds_takes_a_band_far_narrower_than_the_gap() {
    let (old, new) = grown_release(&mut Rng::with_seed(7), 100_000, 0.01);
    let gap = new.len() - old.len();
    let (_, minimal, meter) = metered(&old, &new, only_the_band(Metric::Indel));
    let whole_band = (old.len() * gap) as u64;
    assert!(minimal && meter.cells() < whole_band / 2, "{gap} {meter:?}");
}
