//! The distance of short strings is right, and takes no allocation.

use bitdiff::{By, Metric, Options, Simd};
use fastrand::Rng;

use crate::allocator::counted;
use crate::oracle::{self, METRICS};

const LETTERS: &[&str] = &["a", "b", "c", "d", " ", "\0", "\n"];
/// No two of these join. Some are the start of another, or too long to be their own keys.
const GRAPHEMES: &[&str] = &[
    "a",
    "e",
    "é",
    "e\u{301}",
    "e\u{301}\u{302}",
    "e\u{301}\u{303}",
    "ж",
    "日",
    "\r\n",
    "\0",
    "👍",
    "👍🏽",
    "👍🏿",
    "🇩🇪",
];

fn pair<'a>(
    rng: &mut Rng,
    tokens: &[&'a str],
    length: usize,
    share_edited: f64,
) -> [Vec<&'a str>; 2] {
    let old: Vec<&str> = (0..length)
        .map(|_| tokens[rng.usize(..tokens.len())])
        .collect();
    let mut new = old.clone();
    for _ in 0..(length as f64 * share_edited).ceil() as usize {
        let at = rng.usize(..length - 1);
        match rng.u8(..3) {
            0 => new.swap(at, at + 1),
            1 => new[at..].rotate_left(1),
            _ => new[at] = tokens[rng.usize(..tokens.len())],
        }
    }
    new.truncate(length - rng.usize(..3));
    [old, new]
}

/// Checks the distance with and without limits on every back end, and gives the bytes allocated.
fn allocations(by: By, [old, new]: &[Vec<&str>; 2], metric: Metric) -> usize {
    let expected = oracle::distance(old, new, metric);
    let (old, new) = (old.concat(), new.concat());
    let mut total = 0;
    for simd in [Simd::Scalar, Simd::Avx2, Simd::Avx512, Simd::Neon] {
        let Ok(options) = Options::new().by(by).metric(metric).simd(simd) else {
            continue;
        };
        let (found, count) = counted(|| options.distance(&old, &new));
        assert_eq!(found, Ok(expected), "{old:?} {new:?} {metric} {simd}");
        total += count;
        for limit in [0, 2, expected.saturating_sub(1), expected] {
            let (found, count) = counted(|| options.distance_within(&old, &new, limit));
            assert_eq!(
                found,
                Ok((expected <= limit).then_some(expected)),
                "{old:?} {new:?} {metric} {simd} {limit}"
            );
            total += count;
        }
    }
    total
}

#[test]
fn short_strings_take_no_allocation() {
    let rng = &mut Rng::with_seed(1);
    for (by, tokens, longest) in [
        (By::Byte, LETTERS, 1024),
        (By::Grapheme, LETTERS, 1000),
        (By::Grapheme, GRAPHEMES, 600),
    ] {
        for length in [2, 8, 30, 64, 65, 200, longest] {
            for (metric, share_edited) in METRICS
                .into_iter()
                .flat_map(|metric| [(metric, 0.02), (metric, 2.0)])
            {
                let pair = pair(rng, tokens, length, share_edited);
                assert_eq!(allocations(by, &pair, metric), 0, "{by} {length} {metric}");
            }
        }
    }
}

#[test]
fn a_few_words_take_no_allocation() {
    let words = |text: &'static str| text.split('|').collect();
    let pair = [
        words("the_tested| |was_tested|,| |naïve|  |was_tested"),
        words("was_tested| |the_tested|,|,| |naive| |was_tested"),
    ];
    for metric in METRICS {
        assert_eq!(allocations(By::Word, &pair, metric), 0);
    }
}

#[test]
fn a_carriage_return_joins_a_newline_wherever_it_stands() {
    for (length, at) in (1..20).flat_map(|length| (0..length).map(move |at| (length, at))) {
        let mut old = vec!["a"; length];
        old[at] = "\r\n";
        assert_eq!(
            allocations(By::Grapheme, &[old, vec!["a"; length]], Metric::Indel),
            0
        );
    }
}

/// This also shows that the counter counts.
#[test]
fn what_does_not_fit_on_the_stack_is_still_right() {
    let rng = &mut Rng::with_seed(2);
    let han: Vec<String> = ('\u{4E00}'..).take(5000).map(String::from).collect();
    let han: Vec<&str> = han.iter().map(String::as_str).collect();
    assert_eq!(
        allocations(By::Grapheme, &pair(rng, &han, 224, 0.3), Metric::Damerau),
        0
    );
    for (by, tokens, length) in [
        (By::Grapheme, &han[..], 300),
        (By::Grapheme, &["a", "é"], 1100),
        (By::Byte, LETTERS, 1200),
    ] {
        assert!(allocations(by, &pair(rng, tokens, length, 2.0), Metric::Levenshtein) > 0);
    }
}

/// Equal ends are trimmed on the bytes, which must never part what joins.
#[test]
fn a_distance_sees_the_graphemes_that_a_diff_sees() {
    let pieces = [
        "a", "ж", "日", "\r", "\n", "\u{301}", "\u{600}", "\u{200D}", "👍", "🇩", "\u{1100}", "가",
        "나",
    ]
    .map(str::as_bytes);
    let pieces = [&pieces[..], &[b"\xD0", b"\xE6", b"\x97"]].concat();
    let rng = &mut Rng::with_seed(3);
    let mut text = || -> Vec<u8> {
        (0..rng.usize(..4))
            .flat_map(|_| pieces[rng.usize(..pieces.len())])
            .copied()
            .collect()
    };
    for metric in METRICS.into_iter().cycle().take(20_000) {
        let options = Options::new().by(By::Grapheme).metric(metric);
        let [head, tail] = [text(), text()];
        let [old, new] = [text(), text()].map(|middle| [&head[..], &middle, &tail].concat());
        let expected = options.diff(&old, &new).unwrap().distance();
        assert_eq!(
            options.distance(&old, &new),
            Ok(expected),
            "{old:x?} {new:x?}"
        );
        for limit in 0..4 {
            assert_eq!(
                options.distance_within(&old, &new, limit),
                Ok((expected <= limit).then_some(expected)),
                "{old:x?} {new:x?} {metric} {limit}"
            );
        }
    }
}
