//! A diff by line must agree with the verdict by any smaller token, whatever is ignored.

use fastrand::Rng;

use super::options::Options;
use crate::model::{By, Metric, Sides};
use crate::token::ignore::number::Tolerance;
use crate::token::ignore::{FollowedBy, Ignore, Masks, Pattern};
use crate::token::lines;

/// For each ignore option, some of these are equal only under it.
const PIECES: [&[u8]; 22] = [
    b"a",
    b"A",
    b"b",
    b"x",
    b"xx",
    b"|",
    b" ",
    b"  ",
    b"\t",
    b"\r",
    b"\n",
    b"\n",
    b"\n",
    b"1",
    b"1.2",
    b"1.4",
    b"\xff",
    b"\x1b[0m",
    b"\x1b",
    "\u{e9}".as_bytes(),
    "\u{c9}".as_bytes(),
    "e\u{301}".as_bytes(),
];

fn random_options(rng: &mut Rng) -> Options {
    let mut options = Options::new()
        .by([By::Line, By::Word, By::Grapheme, By::Byte][rng.usize(..4)])
        .metric([Metric::Indel, Metric::Levenshtein, Metric::Damerau][rng.usize(..3)]);
    let mut sometimes = || rng.u8(..3) == 0;
    options.ignore = Ignore {
        case: sometimes(),
        unicode: sometimes(),
        tab_expansion: sometimes().then_some(2),
        line_ends: sometimes(),
        trailing_space: sometimes(),
        space_change: sometimes(),
        all_space: sometimes(),
        wrapping: false,
        wildcards: false,
        added_lines: false,
        ansi: sometimes(),
        normalization: sometimes(),
        masks: Masks {
            patterns: Vec::from_iter(sometimes().then(|| Pattern::new("x+").unwrap())),
            ..Masks::default()
        },
        tolerance: sometimes().then_some(Tolerance {
            absolute: 0.3,
            ..Tolerance::default()
        }),
    };
    options
}

/// Two short texts that differ by a piece or two, so that many pairs count as the same.
fn random_texts(rng: &mut Rng) -> Sides<Vec<u8>> {
    let piece = |rng: &mut Rng| PIECES[rng.usize(..PIECES.len())];
    let old: Vec<&[u8]> = (0..rng.usize(..8)).map(|_| piece(rng)).collect();
    let mut new = old.clone();
    for _ in 0..rng.usize(1..3) {
        let start = rng.usize(..=new.len());
        let end = new.len().min(start + rng.usize(..2));
        new.splice(start..end, rng.bool().then(|| piece(rng)));
    }
    Sides::new(old.concat(), new.concat())
}

fn line_edits(options: &Options, old: &[u8], new: &[u8]) -> usize {
    let diff = options.diff_lines(Sides::new(old, new)).unwrap();
    assert_eq!(diff.by, By::Line);
    diff.edits().len()
}

#[test]
fn lines_differ_whenever_tokens_do() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..20_000 {
        let options = random_options(&mut rng);
        let Sides { old, new } = random_texts(&mut rng);
        let tokens_differ = options.distance(&old, &new).unwrap() > 0;
        let lines_differ = line_edits(&options, &old, &new) > 0;
        let is_one_line = |text: &[u8]| lines::count(text) == 1 && text.ends_with(b"\n");
        if tokens_differ || (is_one_line(&old) && is_one_line(&new)) {
            let texts = [&old, &new].map(|text| text.escape_ascii().to_string());
            assert_eq!(lines_differ, tokens_differ, "{texts:?} {options:?}");
        }
    }
}

#[test]
fn a_line_keeps_the_bounds_of_its_words() {
    let mut options = Options::new();
    options.ignore.all_space = true;
    assert_eq!(line_edits(&options, b"a b\n", b"ab\n"), 0);
    let options = options.by(By::Word);
    assert_eq!(line_edits(&options, b"a b\n", b"ab\n"), 1);
    assert_eq!(line_edits(&options, b"a b\n", b" a\t b"), 0);
}

#[test]
fn escape_sequences_after_the_last_newline_are_no_line() {
    for by in [By::Line, By::Word] {
        let mut options = Options::new().by(by);
        options.ignore.ansi = true;
        options.ignore.trailing_space = true;
        assert_eq!(options.distance("a\n", "a\n\x1b[0m"), Ok(0));
    }
}

#[test]
fn the_token_count_is_where_the_next_line_starts() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..5000 {
        let options = random_options(&mut rng);
        let head = [&random_texts(&mut rng).old[..], b"\n"].concat();
        let texts = Sides::new(b"p", b"q").map(|tail| [&head[..], tail].concat());
        let diff = options.diff(&texts.old, &texts.new).unwrap();
        let start = diff.edits()[0].old.tokens.start;
        let count = options
            .ignore
            .token_count(&head, options.by, FollowedBy::MoreText);
        assert_eq!(count, Ok(start), "{options:?}");
    }
}
