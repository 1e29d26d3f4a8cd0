//! Scripts and distances against a plain table.

use bitdiff::{Algorithm, By, Edit, Effort, Error, Metric, Op, Options, Simd, Span};
use fastrand::Rng;

use crate::oracle::{self, METRICS, assert_sound, lines};

/// Two related sequences of `pieces`, with few edits or many.
fn pair<'a>(rng: &mut Rng, pieces: &[&'a str]) -> (Vec<&'a str>, Vec<&'a str>) {
    let pieces = &pieces[..rng.usize(2..=pieces.len())];
    let old: Vec<&str> = (0..rng.usize(..70))
        .map(|_| pieces[rng.usize(..pieces.len())])
        .collect();
    let mut new = old.clone();
    for _ in 0..[0, 1, 2, 5, 60][rng.usize(..5)] {
        let at = rng.usize(..=new.len());
        match rng.u8(..3) {
            0 if at < new.len() => drop(new.remove(at)),
            1 if at + 1 < new.len() => new.swap(at, at + 1),
            _ => new.insert(at, pieces[rng.usize(..pieces.len())]),
        }
    }
    (old, new)
}

#[track_caller]
fn assert_shortest(by: By, old: &[&str], new: &[&str]) {
    let texts = (old.concat(), new.concat());
    for metric in METRICS {
        let (options, least) = (
            Options::new().by(by).metric(metric),
            oracle::distance(old, new, metric),
        );
        let diff = options.diff(&texts.0, &texts.1).unwrap();
        assert_sound(&diff, old, new);
        assert_eq!(
            (diff.distance(), diff.is_minimal()),
            (least, true),
            "{metric} {texts:?}"
        );
        for limit in [least.saturating_sub(1), least, usize::MAX] {
            let expected = Ok(Some(least).filter(|&least| least <= limit));
            assert_eq!(
                options.distance_within(&texts.0, &texts.1, limit),
                expected,
                "{metric} {texts:?}"
            );
            assert_eq!(options.slice_distance_within(old, new, limit), expected);
        }
        let slices = options.diff_slices(old, new).unwrap();
        let mut patched = old.to_vec();
        for edit in slices.edits().iter().rev() {
            patched.splice(edit.old.clone(), new[edit.new.clone()].iter().copied());
        }
        assert_eq!((&patched[..], slices.distance()), (new, least));
        assert_sound(
            &options
                .algorithm(Algorithm::Patience)
                .diff(&texts.0, &texts.1)
                .unwrap(),
            old,
            new,
        );
    }
}

#[test]
fn lines_that_share_starts_and_ends() {
    let mut rng = Rng::with_seed(1);
    let long = "a".repeat(63) + "\n";
    for _ in 0..500 {
        let (old, new) = pair(
            &mut rng,
            &["a\n", "aa\n", "\n", "ba\n", "ab\n", "  a\n", "a\r\n", &long],
        );
        let [old, new] =
            [old, new].map(|lines| lines.concat() + ["", "", "a", "aa"][rng.usize(..4)]);
        assert_shortest(By::Line, &lines(&old), &lines(&new));
    }
}

#[test]
fn words_graphemes_and_bytes() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..150 {
        for (by, pieces) in [
            (By::Byte, &["a", "b", "\n", "\r", "\0"][..]),
            (
                By::Grapheme,
                &["a", "b", "\n", "\r\n", "e\u{301}", "👍🏿", "山"],
            ),
            (By::Word, &["(", ".", "\n", "山", "川", "👍🏿"]),
        ] {
            let (old, new) = pair(&mut rng, pieces);
            assert_shortest(by, &old, &new);
        }
    }
}

#[test]
fn worked_examples() {
    let distances = |old, new| {
        METRICS.map(|m| {
            Options::new()
                .by(By::Grapheme)
                .metric(m)
                .distance(old, new)
                .unwrap()
        })
    };
    assert_eq!(distances("gold", "glow"), [4, 3, 2]);
    assert_eq!(distances("CA", "ABC"), [3, 3, 3]);
    let swap = Options::new()
        .metric(Metric::Damerau)
        .diff("a\nb\nc\n", "b\na\nc\n")
        .unwrap();
    assert_eq!(
        swap.edits().iter().map(|edit| edit.op).collect::<Vec<_>>(),
        [Op::Transpose]
    );
}

#[test]
fn colliding_hashes_do_not_make_items_equal() {
    #[derive(PartialEq, Eq)]
    struct Colliding(u32);
    impl std::hash::Hash for Colliding {
        fn hash<H: std::hash::Hasher>(&self, _: &mut H) {}
    }
    let [old, new] = [0..300, 100..450].map(|numbers| numbers.map(Colliding).collect::<Vec<_>>());
    assert_eq!(bitdiff::diff_slices(&old, &new).unwrap().distance(), 250);
}

#[test]
fn many_distinct_lines_in_any_order_and_on_any_threads() {
    let mut rows: Vec<String> = (0..60_000).map(|row| format!("row {row:08}\n")).collect();
    let old = rows.concat();
    // One line of a reversed stretch can stay.
    rows[10_000..50_000].reverse();
    (rows[0], rows[59_999]) = ("first\n".into(), "last\n".into());
    let new = rows.concat();
    let [one, two] =
        [1, 2].map(|threads| Options::new().threads(threads).diff(&old, &new).unwrap());
    assert_sound(&one, &lines(&old), &lines(&new));
    assert_eq!(one.distance(), 2 * 39_999 + 4);
    assert_eq!(one.edits(), two.edits());
}

#[test]
fn limits_change_the_work_and_not_the_distance() {
    let rng = &mut Rng::with_seed(9);
    let [old, new] = [(); 2].map(|()| Vec::from_iter((0..3000).map(|_| rng.u8(b'a'..b'e'))));
    let expected = oracle::distance(&old, &new, Metric::Indel);
    for effort in [Effort::Low, Effort::Normal, Effort::Unlimited] {
        let options = Options::new().by(By::Byte).algorithm(Algorithm::Minimal);
        let diff = options
            .effort(effort)
            .memory(1 << 12)
            .diff(&old, &new)
            .unwrap();
        assert_eq!((diff.distance(), diff.is_minimal()), (expected, true));
        let Edit {
            old: Span { tokens, bytes, .. },
            ..
        } = &diff.edits()[0];
        assert_eq!(tokens, bytes);
    }
    let foreign = if cfg!(target_arch = "aarch64") {
        Simd::Avx2
    } else {
        Simd::Neon
    };
    assert_eq!(
        Options::new().simd(foreign).unwrap_err(),
        Error::UnsupportedSimd(foreign)
    );
}
