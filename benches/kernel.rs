//! The engine beside the rapidfuzz crate, on one thread: `cargo bench --bench kernel -- [TABLE...]`.
//!
//! The tables are `rates`, `thresholds`, `short` and `graphemes`.

use std::hint::black_box;
use std::ops::RangeInclusive;
use std::time::Instant;

use bitdiff::{By, Metric, Options, Simd, unbanded_distance};
use fastrand::Rng;
use rapidfuzz::HashableChar;
use rapidfuzz::distance::{indel, levenshtein, osa};

const ROUNDS: usize = 7;
/// About as many symbols as a text has.
const SMALL_ALPHABET: u8 = 50;
/// The letters of DNA.
const TINY_ALPHABET: u8 = 4;

struct Pair {
    old: Vec<u8>,
    new: Vec<u8>,
}

#[derive(Clone, Copy)]
enum Kinship {
    Unrelated,
    Alike,
}

impl Kinship {
    fn name(self) -> &'static str {
        match self {
            Self::Unrelated => "unrelated",
            Self::Alike => "alike",
        }
    }

    /// A pair that is alike differs in at most about `percent` of its places.
    fn pair(self, rng: &mut Rng, length: usize, percent: usize) -> Pair {
        let mut pair = random_pair(rng, length, TINY_ALPHABET);
        if let Self::Alike = self {
            for (new, old) in pair.new.iter_mut().zip(&pair.old) {
                if rng.usize(..100) >= percent {
                    *new = *old;
                }
            }
        }
        pair
    }
}

fn random_pair(rng: &mut Rng, length: usize, alphabet: u8) -> Pair {
    let mut letters = || (0..length).map(|_| b'A' + rng.u8(..alphabet)).collect();
    Pair {
        old: letters(),
        new: letters(),
    }
}

fn random_symbols(rng: &mut Rng, length: usize, alphabet: u32) -> Vec<u32> {
    (0..length).map(|_| rng.u32(..alphabet)).collect()
}

/// The best of several rounds for each job. They take turns, so that noise hits all alike.
fn seconds<const N: usize>(jobs: [&dyn Fn() -> usize; N]) -> [f64; N] {
    let mut best = [f64::INFINITY; N];
    for _ in 0..ROUNDS {
        for (job, best) in jobs.iter().zip(&mut best) {
            let start = Instant::now();
            black_box(job());
            *best = best.min(start.elapsed().as_secs_f64());
        }
    }
    best
}

fn kernel_rates(rng: &mut Rng) {
    const ROWS: usize = 50_000;
    const COLUMNS: usize = 200_000;
    /// About as many symbols as lines.
    const LARGE_ALPHABET: u32 = 200_000;
    const PEER_LENGTH: usize = 30_000;
    println!(
        "| Back end | Metric | Symbols | 10^9 cells/s | rapidfuzz crate, indel on bytes | Ratio |"
    );
    println!("|---|---|--:|--:|--:|--:|");
    let peer = random_pair(rng, PEER_LENGTH, SMALL_ALPHABET);
    for simd in [Simd::Scalar, Simd::Avx2, Simd::Avx512, Simd::Neon] {
        let Ok(options) = Options::new().threads(1).simd(simd) else {
            println!("| {simd} | not on this processor | | | | |");
            continue;
        };
        for (metric, alphabet) in [
            (Metric::Indel, SMALL_ALPHABET.into()),
            (Metric::Indel, LARGE_ALPHABET),
            (Metric::Levenshtein, SMALL_ALPHABET.into()),
            (Metric::Damerau, SMALL_ALPHABET.into()),
        ] {
            let old = random_symbols(rng, ROWS, alphabet);
            let new = random_symbols(rng, COLUMNS, alphabet);
            let options = options.clone().metric(metric);
            let run_ours = || unbanded_distance(&old, &new, &options);
            let run_theirs = || indel::distance(&peer.old, &peer.new);
            let [our_seconds, their_seconds] = seconds([&run_ours, &run_theirs]);
            let ours = (ROWS as f64 * COLUMNS as f64) / our_seconds / 1e9;
            let theirs = PEER_LENGTH.pow(2) as f64 / their_seconds / 1e9;
            let ratio = ours / theirs;
            println!("| {simd} | {metric} | {alphabet} | {ours:.0} | {theirs:.0} | {ratio:.1} |");
        }
    }
}

fn thresholds(rng: &mut Rng) {
    /// Each row of the table compares so many symbols a side, whatever the length of a pair.
    const SYMBOLS: usize = 100_000;
    println!(
        "| Metric | Pairs | Length | Threshold | Band µs | Unbanded µs | rapidfuzz µs | Band / rapidfuzz |"
    );
    println!("|---|---|--:|--:|--:|--:|--:|--:|");
    for (metric, kinship) in [
        (Metric::Levenshtein, Kinship::Unrelated),
        (Metric::Levenshtein, Kinship::Alike),
        (Metric::Damerau, Kinship::Unrelated),
    ] {
        for length in [100, 1000, 10_000] {
            for percent in [10, 20, 50] {
                let pairs: Vec<Pair> = (0..SYMBOLS / length)
                    .map(|_| kinship.pair(rng, length, percent))
                    .collect();
                let [band, unbanded, peer] =
                    microseconds_a_pair(&pairs, metric, length * percent / 100);
                println!(
                    "| {metric} | {} | {length} | {percent}% | {band:.2} | {unbanded:.2} | {peer:.2} | {:.2} |",
                    kinship.name(),
                    band / peer
                );
            }
        }
    }
}

/// For the band, the kernel alone, and rapidfuzz.
fn microseconds_a_pair(pairs: &[Pair], metric: Metric, limit: usize) -> [f64; 3] {
    let options = Options::new().by(By::Byte).metric(metric).threads(1);
    let total = |distance: &dyn Fn(&Pair) -> Option<usize>| pairs.iter().filter_map(distance).sum();
    let band = || {
        total(&|pair| {
            options
                .distance_within(&pair.old, &pair.new, limit)
                .expect("the pair is small")
        })
    };
    let unbanded = || {
        total(&|pair| {
            let distance = unbanded_distance(&pair.old, &pair.new, &options);
            (distance <= limit).then_some(distance)
        })
    };
    let peer = || {
        total(&|pair| {
            rapidfuzz_distance(
                pair.old.iter().copied(),
                pair.new.iter().copied(),
                metric,
                Some(limit),
            )
        })
    };
    assert_eq!(band(), unbanded());
    seconds([&band, &unbanded, &peer]).map(|seconds| seconds * 1e6 / pairs.len() as f64)
}

/// So many edits, of all four kinds, at random places.
fn edited(rng: &mut Rng, old: &[char], edits: usize, letters: &[char]) -> Vec<char> {
    let mut new = old.to_vec();
    for _ in 0..edits {
        let at = rng.usize(..new.len() - 1);
        let letter = letters[rng.usize(..letters.len())];
        match rng.u8(..4) {
            0 => new.insert(at, letter),
            1 => drop(new.remove(at)),
            2 => new.swap(at, at + 1),
            _ => new[at] = letter,
        }
    }
    new
}

/// So many pairs that the processor cannot learn their branches.
fn short_pairs(
    rng: &mut Rng,
    length: usize,
    kinship: Kinship,
    letters: &[char],
) -> Vec<[String; 2]> {
    const LETTERS_A_CELL: usize = 100_000;
    const LETTERS_PER_EDIT: usize = 20;
    let random = |rng: &mut Rng| -> Vec<char> {
        (0..length)
            .map(|_| letters[rng.usize(..letters.len())])
            .collect()
    };
    let pair = |_| {
        let old = random(rng);
        let new = match kinship {
            Kinship::Unrelated => random(rng),
            Kinship::Alike => edited(rng, &old, length.div_ceil(LETTERS_PER_EDIT), letters),
        };
        [old, new].map(String::from_iter)
    };
    (0..LETTERS_A_CELL / length).map(pair).collect()
}

/// Each cell has our nanoseconds a pair, and their ratio to rapidfuzz's. That compares bytes, or
/// characters where we compare graphemes.
fn short_strings(rng: &mut Rng, by: By, letters: RangeInclusive<char>) {
    const LENGTHS: [usize; 5] = [8, 30, 64, 200, 1000];
    let heading = format!("By {by}, {} to {}", letters.start(), letters.end());
    let lengths = LENGTHS.map(|length| length.to_string()).join(" | ");
    println!("| {heading} | Pairs | Limit | {lengths} |");
    println!("|---|---|---|{}", "--:|".repeat(LENGTHS.len()));
    let letters: Vec<char> = letters.collect();
    for metric in [Metric::Indel, Metric::Levenshtein, Metric::Damerau] {
        let options = Options::new().by(by).metric(metric);
        for kinship in [Kinship::Alike, Kinship::Unrelated] {
            let pairs = LENGTHS.map(|length| short_pairs(rng, length, kinship, &letters));
            for (name, limits) in [
                ("none", [None; 5]),
                ("2", [Some(2); 5]),
                ("a quarter", LENGTHS.map(|length| Some(length / 4))),
            ] {
                print!("| {metric} | {} | {name} |", kinship.name());
                for (pairs, limit) in pairs.iter().zip(limits) {
                    let [ours, theirs] = nanoseconds_a_pair(pairs, &options, by, metric, limit);
                    print!(" {ours:.0} ({:.2}) |", ours / theirs);
                }
                println!();
            }
        }
    }
    println!();
}

/// For us, and for rapidfuzz.
fn nanoseconds_a_pair(
    pairs: &[[String; 2]],
    options: &Options,
    by: By,
    metric: Metric,
    limit: Option<usize>,
) -> [f64; 2] {
    let ours = || {
        let distance = |[old, new]: &[String; 2]| match limit {
            Some(limit) => options.distance_within(old, new, limit),
            None => options.distance(old, new).map(Some),
        };
        pairs
            .iter()
            .filter_map(|pair| distance(pair).expect("the pair is small"))
            .sum()
    };
    let theirs = || {
        let distance = |[old, new]: &[String; 2]| match by {
            By::Byte => rapidfuzz_distance(old.bytes(), new.bytes(), metric, limit),
            _ => rapidfuzz_distance(old.chars(), new.chars(), metric, limit),
        };
        pairs.iter().filter_map(distance).sum()
    };
    assert_eq!(ours(), theirs(), "{metric} within {limit:?}");
    seconds([&ours, &theirs]).map(|seconds| seconds * 1e9 / pairs.len() as f64)
}

#[inline(always)]
fn rapidfuzz_distance<I>(old: I, new: I, metric: Metric, limit: Option<usize>) -> Option<usize>
where
    I: DoubleEndedIterator<Item: HashableChar + Copy + PartialEq> + Clone,
{
    macro_rules! by_module {
        ($module:ident) => {
            match limit {
                Some(limit) => $module::distance_with_args(
                    old,
                    new,
                    &$module::Args::default().score_cutoff(limit),
                ),
                None => Some($module::distance(old, new)),
            }
        };
    }
    match metric {
        Metric::Indel => by_module!(indel),
        Metric::Levenshtein => by_module!(levenshtein),
        Metric::Damerau => by_module!(osa),
        other => unreachable!("rapidfuzz has no {other}"),
    }
}

fn main() {
    let named: Vec<String> = std::env::args()
        .skip(1)
        .filter(|word| word != "--bench")
        .collect();
    let is_wanted = |table: &str| named.is_empty() || named.iter().any(|name| name == table);
    let rng = || Rng::with_seed(1);
    if is_wanted("rates") {
        kernel_rates(&mut rng());
        println!();
    }
    if is_wanted("thresholds") {
        thresholds(&mut rng());
        println!();
    }
    if is_wanted("short") {
        short_strings(&mut rng(), By::Byte, 'a'..='z');
    }
    if is_wanted("graphemes") {
        short_strings(&mut rng(), By::Grapheme, 'a'..='z');
        short_strings(&mut rng(), By::Grapheme, 'а'..='я');
    }
}
