//! Numbers, times and durations: what the presets and tolerances excuse, and that it is no more.

use crate::common::Scratch;

/// Lines as programs print them. Each part that an option excuses stands between ‹ and ›, after a
/// letter: `t` for a timestamp, `d` a duration, `u` a UUID, `a` an address, and `n` a number.
const LOG: &str = r#"
‹t2024-01-02 03:04:05,200› INFO [pool-1-thread-2] c.e.Main - sent ‹n200› rows in ‹d12 ms›
‹t2024-01-02 03:04:05›,‹n200›,ok,10.0.0.1,v1.10
‹tJan  2 03:04:05› ‹n2048› dropped on eth0 from 52:54:00:12:34:56 in us-east-1
10.20.30.40 - - [‹t02/Jan/2024:03:04:05 +0000›] "GET /api/v1/items/1033 HTTP/1.1" ‹n200› ‹n5120›
I‹t0102 03:04:05.678901› main.go:123] pod web-7d9f-5m is up after ‹d2d1h› with cpu=‹n500›m
‹t2024-01-02T03:04:05.678Z› job ‹u550e8400-e29b-41d4-a716-446655440000› errors=‹n0› ms=‹n12›
‹tTue Jan  2 03:04:05 CET 2024› libfoo-1.10.so at ‹a0x7ffd12345678› has flags 0x1f, colour #00e000
‹t1/2/2024 3:04:05 AM› Канал1: ‹n5› mögliche Fehler in 1..10, id 1234-56-7890, zip 01234
--- PASS: TestRange/3-5 (‹d0.25s›) at commit 12345e7 of numpy==1.10, mean ‹n0.5›.
‹t02-Jan-2024 03:04:05.678› ‹n100› us-east-1 hosts, fe80::12:34:56 and localhost:8080 took ‹d1m 22.50s›
"#;

/// A line without its brackets, and for each character the letter of what it is a part of.
fn parse(marked: &str) -> Vec<(char, Option<char>)> {
    let mut characters = marked.chars();
    let mut kind = None;
    let mut line = Vec::new();
    while let Some(character) = characters.next() {
        match character {
            '‹' => kind = characters.next(),
            '›' => kind = None,
            _ => line.push((character, kind)),
        }
    }
    line
}

/// Another digit for a digit, and another letter for a letter.
fn other_than(character: char, rng: &mut fastrand::Rng) -> char {
    let like = || match character {
        '0'..='9' => rng.digit(10),
        'A'..='Z' => rng.uppercase(),
        _ => rng.lowercase(),
    };
    std::iter::repeat_with(like)
        .find(|&other| other != character)
        .unwrap()
}

/// Runs bitdiff on a tree with a file for each pair of lines, and gives the pairs that pass.
fn passing(pairs: &[(String, String)], options: &str) -> Vec<(String, String)> {
    let scratch = Scratch::new("", "");
    scratch.expect("mkdir l r", 0);
    for (index, (old, new)) in pairs.iter().enumerate() {
        scratch.write(&format!("l/{index}"), format!("{old}\n"));
        scratch.write(&format!("r/{index}"), format!("{new}\n"));
    }
    let report = scratch
        .run(&format!("bitdiff -rqs {options} l r"))
        .out
        .to_string();
    assert_eq!(report.lines().count(), pairs.len(), "{report}");
    let index = |line: &str| {
        line.strip_suffix(" are identical")?
            .rsplit('/')
            .next()?
            .parse()
            .ok()
    };
    let mut indices: Vec<usize> = report.lines().filter_map(index).collect();
    indices.sort_unstable();
    indices
        .into_iter()
        .map(|index| pairs[index].clone())
        .collect()
}

/// The tolerance is so wide that any digits which were taken for a number would pass.
#[test]
fn one_changed_digit_or_letter_outside_what_is_excused_is_a_difference() {
    let rng = &mut fastrand::Rng::with_seed(1);
    let presets = "--mask-preset timestamp,duration,uuid,address";
    for (options, excused) in [
        ("--mask-preset timestamp", "t"),
        ("--mask-preset duration", "d"),
        ("--mask-preset uuid,address", "ua"),
        (presets, "tdua"),
        // Without their mask, the amounts of durations are numbers.
        ("--abs-tol 1e30", "nd"),
        (&format!("{presets} --rel-tol 2 --by word"), "tduan"),
        (
            &format!("{presets} --rel-tol 2 --exact-integers --decimal-comma"),
            "tdua",
        ),
    ] {
        let mut pairs = Vec::new();
        for line in LOG.lines().map(parse) {
            let old: Vec<char> = line.iter().map(|&(character, _)| character).collect();
            for (at, &(character, kind)) in line.iter().enumerate() {
                if character.is_alphanumeric() && !kind.is_some_and(|kind| excused.contains(kind)) {
                    let mut new = old.clone();
                    new[at] = other_than(character, rng);
                    pairs.push((String::from_iter(&old), String::from_iter(new)));
                }
            }
        }
        assert_eq!(passing(&pairs, options), [], "{options}");
    }
}

#[test]
fn another_value_in_each_excused_place_is_no_difference() {
    let pair = |marked: &str| {
        let line = parse(marked);
        let other = |part: &[(char, Option<char>)]| match part[0].1 {
            None => part.iter().map(|&(character, _)| character).collect(),
            Some('t') if part[0].0 == '0' && part[1].0 == '1' => "1231 23:59:59.000001".to_string(),
            Some('t') => "2031-12-31T23:59:59Z".into(),
            Some('d') => "7s".into(),
            Some('u') => "123E4567-E89B-12D3-A456-426614174000".into(),
            Some('a') => "0xbeef".into(),
            Some(_) => "77.5".into(),
        };
        let old = line.iter().map(|&(character, _)| character).collect();
        (old, line.chunk_by(|a, b| a.1 == b.1).map(other).collect())
    };
    let pairs: Vec<(String, String)> = LOG.trim().lines().map(pair).collect();
    let options = "--mask-preset timestamp,duration,uuid,address --abs-tol 1e30";
    assert_eq!(passing(&pairs, options), pairs);
}

/// Whatever passes as two numbers would also pass as one.
#[test]
fn a_decimal_comma_never_passes_only_by_being_split() {
    let mut numbers = Vec::new();
    for whole in ["0", "-0", "1", "2", "1.000"] {
        for fraction in ["05", "5", "9", "10", "1e-3", "1e-9"] {
            numbers.push(format!("{whole},{fraction}"));
        }
    }
    let with_each = |old: &String| {
        numbers
            .iter()
            .map(|new| (old.clone(), new.clone()))
            .collect::<Vec<_>>()
    };
    let pairs: Vec<(String, String)> = numbers.iter().flat_map(with_each).collect();
    for tolerance in ["--abs-tol 0.002", "--abs-tol 1", "--rel-tol 0.1"] {
        let as_two = passing(&pairs, tolerance);
        assert!(as_two.len() >= numbers.len());
        assert_eq!(
            passing(&as_two, &format!("{tolerance} --decimal-comma")),
            as_two
        );
    }
}
