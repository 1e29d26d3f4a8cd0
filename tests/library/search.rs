//! Approximate search, in memory and from a reader.

use std::ops::ControlFlow::{Break, Continue};

use bitdiff::search::{End, Engine, Lines, Match, Query, QueryError, Searcher};
use bitdiff::{By, Metric, Simd};

const TEXT: &str = "a stone wall\na Tymber wall\na tim\nber roof\n";

#[test]
fn every_engine_finds_the_same() {
    for engine in [
        Engine::Auto,
        Engine::Myers,
        Engine::Diagonal,
        Engine::Filter,
    ] {
        let query = Query::new("timber")
            .max_distance(1)
            .ignore_case(true)
            .engine(engine);
        let query = query
            .by(By::Byte)
            .metric(Metric::Levenshtein)
            .threads(1)
            .simd(Simd::Scalar)
            .unwrap();
        let places = |query: Query| -> Vec<_> {
            let place = |found: Match| (found.line, found.bytes, found.distance, found.edits.len());
            query
                .build()
                .unwrap()
                .matches(TEXT)
                .into_iter()
                .map(place)
                .collect()
        };
        assert_eq!(places(query.clone()), [(2, 15..21, 1, 1)]);
        assert_eq!(
            places(query.multiline(true)),
            [(2, 15..21, 1, 1), (3, 29..36, 1, 1)]
        );
    }
}

#[test]
fn a_reader_is_searched_until_the_visitor_stops() {
    let searcher: Searcher = Query::new("wall").build().unwrap();
    let first = searcher.read_ends(TEXT.as_bytes(), |end: End| {
        Break((end.offset, end.distance))
    });
    assert_eq!(first.unwrap(), Break((12, 0)));
    assert_eq!(searcher.ends(TEXT).len(), 2);

    let searcher = Query::new("roof").build().unwrap();
    let keep = |lines: Lines| Break((lines.number, lines.offset, lines.text.to_vec()));
    assert_eq!(
        searcher.read_lines(TEXT.as_bytes(), keep).unwrap(),
        Break((4, 33, b"ber roof\n".to_vec()))
    );
    let mut count = 0;
    let all = searcher.read_matches(TEXT.as_bytes(), |_, matches| {
        count += matches.len();
        Continue::<()>(())
    });
    assert_eq!((all.unwrap(), count), (Continue(()), 1));
}

#[test]
fn a_query_that_would_match_everywhere_is_refused() {
    assert_eq!(Query::new("").build().err(), Some(QueryError::EmptyPattern));
    let loose = Query::new("ab").max_distance(2).build();
    assert_eq!(
        loose.err(),
        Some(QueryError::DistanceTooLarge { tokens: 2 })
    );
    assert!(QueryError::PatternTooLarge.to_string().contains("pattern"));
}
