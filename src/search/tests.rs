//! Every engine and back end against Sellers' table.

use std::io::{self, Read};
use std::ops::ControlFlow;

use fastrand::Rng;

use super::searcher::keep;
use super::sellers::sellers;
use super::*;
use crate::simd::Backend;
use crate::{By, Metric, Options, token};

const ENGINES: [Engine; 4] = [
    Engine::Auto,
    Engine::Myers,
    Engine::Diagonal,
    Engine::Filter,
];
const METRICS: [Metric; 3] = [Metric::Indel, Metric::Levenshtein, Metric::Damerau];

/// A pattern of about `length` tokens, and a text of noise and damaged copies of it.
fn random_case(rng: &mut Rng, length: usize, text_tokens: usize) -> (Query, Vec<u8>) {
    let by = [By::Byte, By::Grapheme, By::Grapheme, By::Word, By::Line][rng.usize(..5)];
    let kinds = [2, 4, 9, 400][rng.usize(..4)];
    let token = |rng: &mut Rng| match (by, rng.u32(..kinds)) {
        (By::Line, kind) => format!("{kind}\n").into_bytes(),
        (By::Grapheme, _) if kinds == 4 && rng.u16(..2000) == 0 => "é".into(),
        (By::Byte, kind) => vec![b'a'.wrapping_add(kind as u8) | 0x20],
        (_, kind @ ..9) => [
            &b"a"[..],
            b"b",
            b" ",
            b"c",
            b"\xff",
            "é".as_bytes(),
            b"e\xcc\x81",
            b"\r",
            b".",
        ][kind as usize]
            .to_vec(),
        (_, kind) => char::from_u32(0x4e00 + kind)
            .unwrap()
            .to_string()
            .into_bytes(),
    };
    let pattern: Vec<Vec<u8>> = (0..length).map(|_| token(rng)).collect();
    let tokens = token::count(&pattern.concat(), by);
    let limit = [0, 1, 2, tokens / 5, rng.usize(..tokens)][rng.usize(..5)].min(tokens - 1);
    let (mut text, line_length) = (Vec::new(), [40, 40, 4000][rng.usize(..3)]);
    while text.len() < text_tokens {
        let mut copy = pattern.clone();
        for _ in 0..rng.usize(..limit + 3) {
            let at = rng.usize(..copy.len());
            match rng.u8(..9) {
                0 | 1 if copy.len() > 1 => drop(copy.remove(at)),
                2..5 if at > 0 => copy.swap(at - 1, at),
                5 => copy.insert(at, token(rng)),
                6 if rng.bool() => copy.insert(at, b"\n".to_vec()),
                _ => copy[at] = token(rng),
            }
        }
        text.extend(copy);
        let noise = [0, 3, 200][rng.usize(..3)];
        text.extend((0..rng.usize(..=noise)).map(|_| {
            if rng.u16(..line_length) == 0 {
                b"\r\n"[rng.usize(..2)..].to_vec()
            } else {
                token(rng)
            }
        }));
    }
    let query = Query::new(pattern.concat())
        .by(by)
        .max_distance(limit)
        .multiline(rng.bool());
    (query.metric(METRICS[rng.usize(..3)]), text.concat())
}

/// Gives its text a few bytes at a time.
struct Trickle<'a>(&'a [u8], Rng);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let most = self.1.usize(1..300).min(buffer.len());
        self.0.read(&mut buffer[..most])
    }
}

#[test]
fn every_engine_agrees_with_the_table() {
    let lengths = [
        1, 2, 3, 5, 8, 9, 16, 17, 20, 32, 33, 55, 56, 57, 63, 64, 65, 128, 129, 200, 300,
    ];
    for seed in 0..840 {
        let rng = &mut Rng::with_seed(seed);
        let length = lengths[seed as usize % lengths.len()];
        let (query, text) = random_case(
            rng,
            length,
            if length < 30 && seed % 5 == 0 {
                80_000
            } else {
                2500
            },
        );
        let expected = sellers(&query, &text);
        for engine in ENGINES {
            for backend in Backend::all() {
                let searcher = Query {
                    backend,
                    ..query.clone()
                }
                .engine(engine)
                .build()
                .unwrap();
                assert!(
                    searcher.ends(&text) == expected,
                    "seed {seed}, {engine:?}, {backend:?}, {}",
                    query.metric
                );
            }
        }
    }
}

#[test]
fn matches_are_right_however_the_input_arrives() {
    for seed in 0..900 {
        let rng = &mut Rng::with_seed(seed);
        let (query, text) = random_case(rng, [1, 2, 4, 9, 30, 70][seed as usize % 6], 400);
        let block_size = [1, 16, 50, 1000][rng.usize(..4)];
        let searcher = Query {
            block_size,
            ..query.clone()
        }
        .threads(rng.usize(1..4))
        .build()
        .unwrap();
        let (mut ends, mut matches, mut lines, mut passages) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        let _ = searcher
            .read_ends(Trickle(&text, rng.fork()), |end| keep(&mut ends, [end]))
            .unwrap();
        let _ = searcher.read_matches(Trickle(&text, rng.fork()), |lines, found| {
            assert!(
                text[lines.offset as usize..].starts_with(lines.text),
                "seed {seed}"
            );
            passages.extend((lines.number..).take(token::count(lines.text, By::Line)));
            keep(&mut matches, found.to_vec())
        });
        let _ = searcher.read_lines(Trickle(&text, rng.fork()), |line| {
            keep(&mut lines, [line.number])
        });
        assert!(ends == sellers(&query, &text), "seed {seed}");
        assert!(matches == searcher.matches(&text), "seed {seed}");
        assert!(
            matches == query.build().unwrap().matches(&text),
            "seed {seed}"
        );
        assert_eq!(ends.is_empty(), matches.is_empty(), "seed {seed}");
        assert!(
            matches
                .windows(2)
                .all(|pair| pair[0].bytes.end <= pair[1].bytes.start),
            "seed {seed}"
        );

        let line_of = |byte: u64| token::lines::count_newlines(&text[..byte as usize]) as u64 + 1;
        let mut touched: Vec<u64> = matches
            .iter()
            .flat_map(|found| found.line..=line_of(found.bytes.end - 1))
            .collect();
        touched.dedup();
        assert_eq!((&lines, &passages), (&touched, &touched), "seed {seed}");
        for found in matches {
            let matched = &text[found.bytes.start as usize..found.bytes.end as usize];
            let distance = Options::new()
                .by(query.by)
                .metric(query.metric)
                .distance(&query.pattern, matched);
            assert_eq!(
                (distance, found.line),
                (Ok(found.distance), line_of(found.bytes.start)),
                "seed {seed}"
            );
            assert!(found.distance <= query.max_distance, "seed {seed}");
            let mut edited = query.pattern.clone();
            for edit in found.edits.iter().rev() {
                edited.splice(
                    edit.old.bytes.clone(),
                    matched[edit.new.bytes.clone()].iter().copied(),
                );
            }
            assert_eq!(edited, matched, "seed {seed}");
        }
    }
}

fn ends_of(query: Query, text: &str) -> Vec<(u64, usize)> {
    query
        .build()
        .unwrap()
        .ends(text)
        .iter()
        .map(|end| (end.offset, end.distance))
        .collect()
}

#[test]
fn the_papers_examples() {
    for engine in ENGINES {
        let query = |pattern, limit| Query::new(pattern).max_distance(limit).engine(engine);
        assert_eq!(
            ends_of(query("survey", 2), "surgery"),
            [(5, 2), (6, 2), (7, 2)]
        );
        assert_eq!(
            ends_of(query("match", 2), "remachine"),
            [(5, 2), (6, 1), (7, 2)]
        );
    }
}

#[test]
fn a_swap_between_two_pieces_is_found() {
    let query = Query::new("abcdef")
        .max_distance(1)
        .metric(Metric::Damerau)
        .engine(Engine::Filter);
    assert_eq!(ends_of(query, "abdcef"), [(6, 1)]);
}

#[test]
fn case_is_folded_beyond_ascii() {
    assert_eq!(
        ends_of(Query::new("Οδός Ab").ignore_case(true), "ΟΔΌΣ aB"),
        [(11, 0)]
    );
    assert_eq!(ends_of(Query::new("Οδός Ab"), "ΟΔΌΣ aB"), []);
}

#[test]
fn a_break_stops_an_endless_input() {
    let searcher = Query::new("needle").max_distance(1).build().unwrap();
    let input = b"hay\nnedle\n".chain(io::repeat(b'\n'));
    assert_eq!(
        searcher
            .read_lines(input, |line| ControlFlow::Break(line.number))
            .unwrap(),
        ControlFlow::Break(2)
    );
}

/// Fails if it is asked to fill a buffer of more than a megabyte.
struct Frugal<R>(R);

impl<R: Read> Read for Frugal<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if buffer.len() > 1 << 20 {
            Err(io::ErrorKind::OutOfMemory.into())
        } else {
            self.0.read(buffer)
        }
    }
}

#[test]
fn a_long_line_is_held_only_if_it_is_to_be_visited() {
    let searcher = Query::new("needle").max_distance(1).build().unwrap();
    let input = || Frugal(io::repeat(b'x').take(8 << 20).chain(&b"nedle"[..]));
    let end = searcher
        .read_ends(input(), |end| ControlFlow::Break(end.offset))
        .unwrap();
    let text = searcher
        .read_texts(input(), |_, text| ControlFlow::Break(text.to_vec()))
        .unwrap();
    assert_eq!(
        (end, text),
        (
            ControlFlow::Break((8 << 20) + 5),
            ControlFlow::Break(b"nedle".to_vec())
        )
    );
    assert!(
        searcher
            .read_lines(input(), |_| ControlFlow::Break(()))
            .is_err()
    );
}

struct Broken;

impl Read for Broken {
    fn read(&mut self, _: &mut [u8]) -> std::io::Result<usize> {
        Err(std::io::ErrorKind::Other.into())
    }
}

#[test]
fn what_came_before_a_failed_read_is_reported() {
    let searcher = Query {
        block_size: 16,
        ..Query::new("ab")
    }
    .threads(3)
    .build()
    .unwrap();
    let (text, mut lines) = ("ab\n".repeat(1000), Vec::new());
    let input = text.as_bytes().chain(Broken);
    assert!(
        searcher
            .read_lines(input, |line| keep(&mut lines, [line.number]))
            .is_err()
    );
    assert!(lines.into_iter().eq(1..=1000));
}

#[test]
fn queries_that_would_match_everywhere_are_refused() {
    assert_eq!(
        Query::new("").build().unwrap_err(),
        QueryError::EmptyPattern
    );
    assert_eq!(
        Query::new("né").max_distance(2).build().unwrap_err(),
        QueryError::DistanceTooLarge { tokens: 2 }
    );
}
