//! Changes with their equal runs, ratios and marks.

use bitdiff::{By, Change, Error, Marks, Metric, Options, Tag, TextDiff, Tolerance};
use fastrand::Rng;

use crate::oracle::METRICS;
use crate::random::random_text;

const PIECES: &[&str] = &["a", "b", "é", "日", " ", "\n", "\n", "\r\n", "1.5"];

fn side<'a>(changes: impl Iterator<Item = Change<'a, str>>, lacking: Tag) -> String {
    let own = changes.filter(|change| change.tag != lacking);
    own.map(|change| change.value).collect()
}

#[test]
fn the_changes_join_back_into_both_texts() {
    let rng = &mut Rng::with_seed(1);
    for _ in 0..3000 {
        let (old, new) = (random_text(rng, PIECES), random_text(rng, PIECES));
        let options = Options::new()
            .by(rng.choice([By::Line, By::Word, By::Grapheme]).unwrap())
            .metric(rng.choice(METRICS).unwrap());
        let diff: TextDiff = options.diff_text(&old, &new).unwrap();
        assert_eq!(side(diff.changes(), Tag::Insert), old);
        assert_eq!(side(diff.changes(), Tag::Delete), new);
        assert!(diff.changes().all(|change| !change.value.is_empty()));
        for hunk in diff.hunks(rng.usize(..3)) {
            assert_eq!(
                side(diff.changes_in(&hunk), Tag::Insert),
                old[hunk.old.bytes.clone()]
            );
            assert_eq!(
                side(diff.changes_in(&hunk), Tag::Delete),
                new[hunk.new.bytes.clone()]
            );
        }

        let lenient = options
            .ignore_all_space(rng.bool())
            .ignore_wrapping(rng.bool());
        let lenient = lenient
            .ignore_blank_lines(rng.bool())
            .tolerance(Tolerance::new());
        let diff = lenient.diff_text(&old, &new).unwrap();
        assert_eq!(
            side(diff.changes(), Tag::Insert),
            old,
            "{new:?} {lenient:?}"
        );
        assert!((0.0..=1.0).contains(&diff.ratio()));
        assert_eq!(diff.ratio() == 1.0, diff.edits().is_empty());
        for hunk in diff.hunks(2) {
            assert!(
                diff.changes_in(&hunk)
                    .any(|change| change.tag != Tag::Equal)
            );
        }
    }
}

#[test]
fn a_change_knows_its_place_on_both_sides() {
    let diff = bitdiff::diff(b"a\nb\nc\nd\n", b"a\n\xff\nd\ne\n").unwrap();
    let fields = |change: Change<'static, [u8]>| {
        (change.tag, change.value, change.old_index, change.new_index)
    };
    let expected: [(Tag, &[u8], usize, usize); 5] = [
        (Tag::Equal, b"a\n", 0, 0),
        (Tag::Delete, b"b\nc\n", 1, 1),
        (Tag::Insert, b"\xff\n", 3, 1),
        (Tag::Equal, b"d\n", 3, 2),
        (Tag::Insert, b"e\n", 4, 3),
    ];
    assert_eq!(diff.changes().map(fields).collect::<Vec<_>>(), expected);
    let first = diff.hunks(0).next().unwrap();
    assert_eq!(
        diff.changes_in(&first).map(fields).collect::<Vec<_>>(),
        expected[1..3]
    );
}

#[test]
fn slices_have_changes_too() {
    let (old, new) = ([1, 2, 3, 4, 5], [1, 2, 4, 5, 6]);
    let diff = bitdiff::diff_slices(&old, &new).unwrap();
    let runs = |change: Change<[i32]>| (change.tag, change.value.to_vec());
    let all: Vec<_> = diff.changes(&old, &new).map(runs).collect();
    let expected = [
        (Tag::Equal, vec![1, 2]),
        (Tag::Delete, vec![3]),
        (Tag::Equal, vec![4, 5]),
        (Tag::Insert, vec![6]),
    ];
    assert_eq!(all, expected);
    let last = diff.hunks(0).last().unwrap();
    assert_eq!(
        diff.changes_in(&last, &old, &new)
            .map(runs)
            .collect::<Vec<_>>(),
        expected[3..]
    );
    assert_eq!(diff.ratio(), 0.8);
}

#[test]
#[should_panic = "not the slices that were compared"]
fn other_slices_are_refused() {
    let _ = bitdiff::diff_slices(&[1], &[2])
        .unwrap()
        .changes(&[1, 1], &[2]);
}

#[test]
fn text_is_never_cut_within_a_character() {
    let bytes = Options::new().by(By::Byte);
    assert_eq!(
        bytes.diff_text("é", "è").unwrap_err(),
        Error::SplitCharacter
    );
    assert_eq!(bytes.diff_text("ab", "b").unwrap().distance(), 1);
    assert_eq!(bitdiff::diff_text("é", "è").unwrap().changes().count(), 2);
}

#[test]
fn the_ratio_follows_the_metric_and_what_is_ignored() {
    let letters = Options::new().by(By::Grapheme);
    let ratio = |options: &Options, old, new| options.diff(old, new).unwrap().ratio();
    assert_eq!(ratio(&letters, "", ""), 1.0);
    assert_eq!(ratio(&letters, "ab", ""), 0.0);
    assert_eq!(ratio(&letters, "abcd", "bcde"), 0.75);
    assert_eq!(
        ratio(&letters.clone().metric(Metric::Levenshtein), "abcd", "bcde"),
        0.5
    );
    assert_eq!(
        ratio(&letters.ignore_all_space(true), "a b c d", "bcde"),
        0.75
    );
}

#[test]
fn marks_index_the_whole_texts_and_skip_what_is_ignored() {
    let (old, new) = (
        "top\nThe wall is stone here\n",
        "top\nthe wall is timber here\nend\n",
    );
    let marked = |options: Options| {
        let diff = options.diff(old, new).unwrap();
        let marks: Marks = diff.marks(&diff.edits()[0]);
        let old_words: Vec<&str> = marks.old.into_iter().map(|mark| &old[mark]).collect();
        let new_words: Vec<&str> = marks.new.into_iter().map(|mark| &new[mark]).collect();
        (old_words, new_words)
    };
    assert_eq!(
        marked(Options::new()),
        (vec!["The", "stone"], vec!["the", "timber", "end"])
    );
    assert_eq!(
        marked(Options::new().ignore_case(true)),
        (vec!["stone"], vec!["timber", "end"])
    );

    let unrelated = bitdiff::diff("one\n", "two\n").unwrap();
    assert_eq!(unrelated.marks(&unrelated.edits()[0]), Marks::default());
}
