//! Seeded property tests, against plain definitions of what is the same.

mod patterns;

use fastrand::Rng;
use serde_json::{Value, json};

use super::criteria::Tuning;
use super::place::Extent;
use super::*;
use crate::model::{Side, Sides};
use crate::token::ignore::number::Tolerance;

const ROUNDS: u64 = 300;

/// The usual thresholds, and those with which small inputs take the routes for large ones.
fn tunings() -> [Tuning; 2] {
    let shrunk = Tuning {
        scores_per_item: 0,
        searched_edits: 0,
        ..Tuning::default()
    };
    [Tuning::default(), shrunk]
}

fn criteria(order: Order, keys: &[&str], tolerance: Option<f64>, tuning: Tuning) -> Criteria {
    let mut criteria = Criteria {
        order,
        keys: keys.iter().map(|key| Key::new(key)).collect(),
        tuning,
        ..Criteria::default()
    };
    criteria.ignore.tolerance = tolerance.map(|absolute| Tolerance {
        absolute,
        ..Tolerance::default()
    });
    criteria
}

fn compare<'a>(
    old: &'a str,
    new: &'a str,
    syntax: Syntax,
    criteria: &Criteria,
) -> Result<Differences<'a>, Fault> {
    let sources = Sides::new(old, new).map(|text| Source {
        text: Some(text.as_bytes()),
        syntax,
    });
    Ok(compare_values(sources, criteria)?.differences)
}

fn paths(differences: &Differences) -> Vec<(Kind, String)> {
    let path = |change: &Change| {
        (
            change.kind,
            String::from_utf8(differences.path(change)).unwrap(),
        )
    };
    differences.changes().iter().map(path).collect()
}

fn random_value(rng: &mut Rng, depth: usize) -> Value {
    match rng.usize(..if depth == 0 { 4 } else { 9 }) {
        0 | 1 => json!(rng.i32(-1..4)),
        2 => json!(["", "é", "a\"b\\", "😀/\n", "1"][rng.usize(..5)]),
        3 => [json!(null), json!(true), json!(false)][rng.usize(..3)].clone(),
        4..=6 => (0..rng.usize(..6))
            .map(|_| random_value(rng, depth - 1))
            .collect(),
        _ => {
            let member = |_| {
                let name = ["id", "a", "b/c", "~", "é", ""][rng.usize(..6)];
                (name.to_owned(), random_value(rng, depth - 1))
            };
            Value::Object((0..4).map(member).collect())
        }
    }
}

/// Writes a value with other blanks, spellings and orders of names, and of elements if `order` allows.
fn laid_out(value: &Value, order: Order, rng: &mut Rng) -> String {
    let blank = ["", " ", "\n", "\r\n\t"][rng.usize(..4)];
    let written = match value {
        Value::Number(number) => match (number.as_i64().unwrap(), rng.usize(..4)) {
            (number, 0) => format!("{number}.00"),
            (number, 1) => format!("{}E-2", number * 100),
            (number @ 0..10, 2) => format!("0.0{number}e+2"),
            (number, _) => number.to_string(),
        },
        Value::String(text) if rng.bool() => {
            let escapes: String = text
                .encode_utf16()
                .map(|unit| format!("\\u{unit:04x}"))
                .collect();
            format!("\"{escapes}\"")
        }
        Value::Array(elements) => {
            let mut elements: Vec<String> = elements
                .iter()
                .map(|element| laid_out(element, order, rng))
                .collect();
            if order == Order::Ignored {
                rng.shuffle(&mut elements);
            }
            format!("[{}{blank}]", elements.join(","))
        }
        Value::Object(members) => {
            let member = |(name, value): (&String, &Value)| {
                format!(
                    "{}:{}",
                    laid_out(&json!(name), order, rng),
                    laid_out(value, order, rng)
                )
            };
            let mut members: Vec<String> = members.iter().map(member).collect();
            rng.shuffle(&mut members);
            format!("{{{blank}{}}}", members.join(","))
        }
        other => other.to_string(),
    };
    format!("{blank}{written}{blank}")
}

fn pointers(value: &Value, pointer: String, all: &mut Vec<String>) {
    match value {
        Value::Array(elements) => {
            for (index, element) in elements.iter().enumerate() {
                pointers(element, format!("{pointer}/{index}"), all);
            }
        }
        Value::Object(members) => {
            for (name, member) in members {
                pointers(
                    member,
                    format!("{pointer}/{}", name.replace('~', "~0").replace('/', "~1")),
                    all,
                );
            }
        }
        _ => {}
    }
    all.push(pointer);
}

fn mutated(value: &Value, rng: &mut Rng) -> Value {
    let mut value = value.clone();
    for _ in 0..rng.usize(..4) {
        let mut all = Vec::new();
        pointers(&value, String::new(), &mut all);
        match value.pointer_mut(&all[rng.usize(..all.len())]).unwrap() {
            Value::Array(elements) if !elements.is_empty() => match rng.usize(..3) {
                0 => drop(elements.remove(rng.usize(..elements.len()))),
                1 => elements.insert(rng.usize(..=elements.len()), random_value(rng, 1)),
                _ => rng.shuffle(elements),
            },
            Value::Object(members) if rng.bool() => drop(members.remove("a")),
            Value::Object(members) => drop(members.insert("new".into(), json!(1))),
            Value::Number(number) => *number = (number.as_i64().unwrap() + rng.i64(-2..3)).into(),
            other => *other = random_value(rng, 1),
        }
    }
    value
}

/// The size of a largest matching, by trying every pair.
pub(crate) fn largest_matching(
    lengths: Sides<usize>,
    is_equal: &dyn Fn(usize, usize) -> bool,
) -> usize {
    fn augment(
        old: usize,
        holders: &mut [Option<usize>],
        seen: &mut [bool],
        is_equal: &dyn Fn(usize, usize) -> bool,
    ) -> bool {
        (0..holders.len()).any(|new| {
            if seen[new] || !is_equal(old, new) {
                return false;
            }
            seen[new] = true;
            let is_free =
                holders[new].is_none_or(|holder| augment(holder, holders, seen, is_equal));
            if is_free {
                holders[new] = Some(old);
            }
            is_free
        })
    }
    let mut holders = vec![None; lengths.new];
    (0..lengths.old)
        .filter(|&old| augment(old, &mut holders, &mut vec![false; lengths.new], is_equal))
        .count()
}

/// What it means to be the same, with `id` as the only key that there may be.
fn is_same(old: &Value, new: &Value, tolerance: f64, criteria: &Criteria) -> bool {
    match (old, new) {
        (Value::Number(old), Value::Number(new)) => {
            (old.as_f64().unwrap() - new.as_f64().unwrap()).abs() <= tolerance
        }
        (Value::Object(old), Value::Object(new)) => {
            let tolerance = |name: &str| {
                if name == "id" && !criteria.keys.is_empty() {
                    0.0
                } else {
                    tolerance
                }
            };
            old.len() == new.len()
                && old.iter().all(|(name, old)| {
                    new.get(name)
                        .is_some_and(|new| is_same(old, new, tolerance(name), criteria))
                })
        }
        (Value::Array(old), Value::Array(new)) if old.len() == new.len() => {
            let same = |old: &Value, new: &Value| is_same(old, new, tolerance, criteria);
            if criteria.order == Order::Ignored {
                return largest_matching(Sides::both(old.len()), &|i, j| same(&old[i], &new[j]))
                    == old.len();
            }
            let share_a_key = |a: &Value, b: &Value| match (a.get("id"), b.get("id")) {
                _ if criteria.keys.is_empty() => true,
                (Some(a), Some(b)) => is_same(a, b, 0.0, criteria),
                (a, b) => a == b,
            };
            old.iter().enumerate().all(|(index, element)| {
                let rank = old[..index]
                    .iter()
                    .filter(|other| share_a_key(element, other))
                    .count();
                let partner = new
                    .iter()
                    .filter(|other| share_a_key(element, other))
                    .nth(rank);
                partner.is_some_and(|partner| same(element, partner))
            })
        }
        _ => old == new,
    }
}

fn every_kind_of_criteria() -> Vec<Criteria> {
    let mut all = Vec::new();
    for order in [Order::Counts, Order::Ignored] {
        for keys in [&[][..], &["id"]] {
            for tolerance in [None, Some(1.0)] {
                all.extend(tunings().map(|tuning| criteria(order, keys, tolerance, tuning)));
            }
        }
    }
    all
}

fn tolerance_of(criteria: &Criteria) -> f64 {
    criteria
        .ignore
        .tolerance
        .map_or(0.0, |tolerance| tolerance.absolute)
}

#[test]
fn a_document_that_is_shuffled_and_laid_out_anew_is_the_same() {
    for seed in 0..ROUNDS {
        let rng = &mut Rng::with_seed(seed);
        let value = random_value(rng, 3);
        for criteria in every_kind_of_criteria() {
            let [old, new] = [(); 2].map(|()| laid_out(&value, criteria.order, rng));
            let differences = compare(&old, &new, Syntax::Json, &criteria).unwrap();
            assert_eq!(paths(&differences), [], "{old}\n{new}\n{criteria:?}");
        }
    }
}

#[test]
fn one_changed_leaf_is_one_change_at_its_path() {
    for seed in 0..10 * ROUNDS {
        let rng = &mut Rng::with_seed(seed);
        let old = random_value(rng, 3);
        let mut all = Vec::new();
        pointers(&old, String::new(), &mut all);
        let leaf = &all[rng.usize(..all.len())];
        let mut new = old.clone();
        let place = new.pointer_mut(leaf).unwrap();
        let other = random_value(rng, 0);
        if place.is_array() || place.is_object() || *place == other {
            continue;
        }
        *place = other;
        let [old, new] = [&old, &new].map(|value| laid_out(value, Order::Counts, rng));
        let differences = compare(&old, &new, Syntax::Json, &Criteria::default()).unwrap();
        assert_eq!(
            paths(&differences),
            [(Kind::Change, leaf.clone())],
            "{old}\n{new}"
        );
    }
}

fn patched(old: &Value, differences: &Differences) -> Value {
    let operation = |change: &Change| {
        let path = String::from_utf8(differences.patch_path(change)).unwrap();
        let value = differences
            .value(change, Side::New)
            .map(|value| serde_json::from_slice::<Value>(value).unwrap());
        match change.kind {
            Kind::Add => json!({"op": "add", "path": path, "value": value}),
            Kind::Remove => json!({"op": "remove", "path": path}),
            Kind::Change => json!({"op": "replace", "path": path, "value": value}),
        }
    };
    let patch: json_patch::Patch =
        serde_json::from_value(differences.changes().iter().map(operation).collect()).unwrap();
    let mut result = old.clone();
    json_patch::patch(&mut result, &patch).unwrap();
    result
}

#[test]
fn the_changes_are_where_they_say_and_turn_old_into_new() {
    for seed in 0..ROUNDS {
        let rng = &mut Rng::with_seed(seed);
        let old = random_value(rng, 3);
        let values = Sides::new(old.clone(), mutated(&old, rng));
        let texts = values.as_ref().map(Value::to_string);
        for criteria in every_kind_of_criteria() {
            let context = format!(
                "{texts:?} {:?} {:?} {}",
                criteria.order,
                criteria.keys,
                tolerance_of(&criteria)
            );
            let same = |old, new| is_same(old, new, tolerance_of(&criteria), &criteria);
            let differences = compare(&texts.old, &texts.new, Syntax::Json, &criteria).unwrap();
            assert_eq!(
                differences.distance() == 0,
                same(&values.old, &values.new),
                "{context}"
            );
            for (change, (kind, path)) in differences.changes().iter().zip(paths(&differences)) {
                let written = differences.value(change, kind.side()).unwrap();
                assert_eq!(
                    values[kind.side()].pointer(&path),
                    Some(&serde_json::from_slice(written).unwrap()),
                    "{context}"
                );
            }
            let result = patched(&values.old, &differences);
            assert!(same(&result, &values.new), "{result} from {context}");
        }
    }
}

#[test]
fn hashes_that_collide_change_no_verdict() {
    for seed in 0..ROUNDS {
        let rng = &mut Rng::with_seed(seed);
        let old = random_value(rng, 3);
        let values = Sides::new(old.clone(), mutated(&old, rng));
        let texts = values.as_ref().map(Value::to_string);
        for mut criteria in every_kind_of_criteria() {
            criteria.tuning.fingerprint_mask = seed % 2;
            let is_same = is_same(&values.old, &values.new, tolerance_of(&criteria), &criteria);
            let finds_nothing = compare(&texts.old, &texts.new, Syntax::Json, &criteria)
                .unwrap()
                .distance()
                == 0;
            assert_eq!(finds_nothing, is_same, "{texts:?}");
        }
    }
}

#[test]
fn as_few_lines_are_left_over_as_a_largest_matching_leaves() {
    for seed in 0..3 * ROUNDS {
        let rng = &mut Rng::with_seed(seed);
        let (axes, range) = (rng.usize(1..4), rng.i32(2..12));
        let points = Sides::from_fn(|_| -> Vec<Vec<i32>> {
            (0..rng.usize(..40))
                .map(|_| (0..axes).map(|_| rng.i32(-range..range)).collect())
                .collect()
        });
        let tolerance = Tolerance {
            absolute: f64::from(rng.u8(..3)),
            relative: [0.0, 0.0, 0.25, 1.0][rng.usize(..4)],
            ..Tolerance::default()
        };
        let mut criteria = Criteria::default();
        criteria.ignore.tolerance =
            Some(tolerance).filter(|_| tolerance.absolute + tolerance.relative > 0.0);
        criteria.tuning.fingerprint_mask = [u64::MAX, 1][rng.usize(..2)];
        let texts = points.as_ref().map(|points| {
            points
                .iter()
                .map(|point| format!("{point:?}\n"))
                .collect::<String>()
        });
        let outcome = compare_lines(
            texts.as_ref().map(String::as_bytes),
            LineOptions::default(),
            &criteria,
        )
        .unwrap();
        let is_near = |(&a, &b): (&i32, &i32)| {
            f64::from((a - b).abs()) <= tolerance.allowed(a.into(), b.into())
        };
        let lengths = points.as_ref().map(Vec::len);
        let pairs = largest_matching(lengths, &|old, new| {
            points.old[old].iter().zip(&points.new[new]).all(is_near)
        });
        assert_eq!(
            outcome.differences.counts(),
            lengths.map(|length| length - pairs),
            "{texts:?} {tolerance:?}"
        );
    }
}

#[test]
fn the_parser_takes_what_serde_json_takes() {
    for seed in 0..20 * ROUNDS {
        let rng = &mut Rng::with_seed(seed);
        let mut text: Vec<char> = laid_out(&random_value(rng, 2), Order::Counts, rng)
            .chars()
            .collect();
        let place = rng.usize(..text.len());
        let stray = rng
            .choice(b"[]{},:\"\\0-+.e \n\x01tu")
            .map(|&byte| char::from(byte));
        text.splice(place..place + rng.usize(..2), stray.filter(|_| rng.bool()));
        let text: String = text.into_iter().collect();
        let ours = compare(&text, "0", Syntax::Json, &Criteria::default());
        let theirs = serde_json::from_str::<Value>(&text).map_err(|error| error.to_string());
        // The grammar allows any number, and half of a surrogate pair.
        let limits = ["out of range", "surrogate", "end of hex escape"];
        if !theirs
            .as_ref()
            .is_err_and(|error| limits.iter().any(|limit| error.contains(limit)))
        {
            assert_eq!(ours.is_ok(), theirs.is_ok(), "{text}");
        }
    }
}

#[test]
fn numbers_are_equal_when_their_decimal_values_are() {
    let classes: [&[&str]; 9] = [
        &[
            "0",
            "-0",
            "0.000",
            "0e99",
            "-0.0E-999999999999999999999999999999999999999999",
        ],
        &["100", "1e2", "100.0", "0.001e5", "1000E-1", "1e+002"],
        &["-100", "-1e2"],
        &["10.01", "1001e-2", "0.1001e2"],
        &["10.1"],
        &["1e400", "10e399"],
        &["1e401"],
        &["1e999999999999999999999999999999999999999998"],
        &["1e999999999999999999999999999999999999999999"],
    ];
    let all = || {
        classes
            .iter()
            .enumerate()
            .flat_map(|(class, numbers)| numbers.iter().map(move |number| (class, number)))
    };
    for ((old_class, old), (new_class, new)) in
        all().flat_map(|old| all().map(move |new| (old, new)))
    {
        let texts = [format!("[[{old}],null]"), format!("[null,[{new}]]")];
        for tolerance in [None, Some(0.0)] {
            let criteria = criteria(Order::Ignored, &[], tolerance, Tuning::default());
            let distance = compare(&texts[0], &texts[1], Syntax::Json, &criteria)
                .unwrap()
                .distance();
            assert_eq!(distance == 0, old_class == new_class, "{old} {new}");
        }
    }
}

/// Puts `leaf` inside nested containers, each of which starts with `opens` and ends with `closes`.
fn nested((opens, closes): (&str, &str), depth: usize, leaf: &str) -> String {
    format!("{}{leaf}{}", opens.repeat(depth), closes.repeat(depth))
}

/// Helper threads have 2 MiB, and the main thread on Windows has 1 MiB.
#[test]
fn the_deepest_documents_fit_a_small_stack() {
    const STACK: usize = 1 << 20;
    let compare_all = || {
        for (level, containers) in [
            (("[0,", "]"), 1),
            (("[", "]"), 1),
            ((r#"{"a":"#, "}"), 1),
            ((r#"[{"id":1,"a":"#, r#"},{"id":1}]"#), 2),
        ] {
            let depth = document::DEEPEST / containers;
            let [old, same, other] = ["1", "1.0", "5"].map(|leaf| nested(level, depth, leaf));
            for criteria in every_kind_of_criteria() {
                let distance = |new| {
                    compare(&old, new, Syntax::Json, &criteria)
                        .unwrap()
                        .distance()
                };
                assert_eq!([distance(&same), distance(&other)], [0, 1]);
            }
        }
    };
    let thread = std::thread::Builder::new().stack_size(STACK);
    thread.spawn(compare_all).unwrap().join().unwrap();
}

/// The two leaves share a fingerprint. A second look at each level would never end.
#[test]
fn a_difference_that_fingerprints_miss_is_not_sought_twice_at_each_level() {
    let leaves = [r#"{"a":1,"a":5}"#, r#"{"a":5,"a":1}"#];
    for level in [("[0,", "]"), ("[0,", ",0]"), (r#"[{"id":1},"#, "]")] {
        let [old, new] = leaves.map(|leaf| nested(level, 100, leaf));
        for criteria in every_kind_of_criteria() {
            let differences = compare(&old, &new, Syntax::Json, &criteria).unwrap();
            assert_eq!(differences.distance(), 2);
        }
    }
}

#[test]
fn deeper_nesting_is_a_fault_at_its_place() {
    let too_deep = nested(("[0,", "]"), document::DEEPEST + 1, "1");
    let fault = compare("0", &too_deep, Syntax::Json, &Criteria::default())
        .err()
        .unwrap();
    assert_eq!(
        (fault.side, fault.column),
        (Side::New, 3 * document::DEEPEST + 1)
    );
}

/// A header and rows, with a distinct id in the first column.
fn random_table(rng: &mut Rng) -> Vec<Vec<String>> {
    let columns = rng.usize(2..6);
    let cells = [
        "",
        "0",
        "007",
        "a,b",
        "a;b",
        "say \"hi\"",
        "two\nlines",
        " é ",
        "\t",
    ];
    let header = (0..columns).map(|column| format!("c{column}")).collect();
    let rows = rng.usize(1..30);
    let row = |id: usize| {
        let rest = (1..columns).map(|_| cells[rng.usize(..cells.len())].to_owned());
        std::iter::once(id.to_string()).chain(rest).collect()
    };
    std::iter::once(header).chain((0..rows).map(row)).collect()
}

/// As the csv crate writes it, in some dialect and with the columns in some order.
fn saved(table: &[Vec<String>], rng: &mut Rng) -> String {
    let mut writer = csv::WriterBuilder::new()
        .delimiter(b",;\t"[rng.usize(..3)])
        .quote_style([csv::QuoteStyle::Always, csv::QuoteStyle::Necessary][rng.usize(..2)])
        .terminator([csv::Terminator::CRLF, csv::Terminator::Any(b'\n')][rng.usize(..2)])
        .from_writer(Vec::new());
    let mut columns: Vec<usize> = (0..table[0].len()).collect();
    rng.shuffle(&mut columns);
    for row in table {
        writer
            .write_record(columns.iter().map(|&column| &row[column]))
            .unwrap();
    }
    String::from_utf8(writer.into_inner().unwrap()).unwrap()
}

#[test]
fn a_table_is_the_same_however_it_is_saved_and_one_changed_cell_is_one_change() {
    for seed in 0..ROUNDS {
        let rng = &mut Rng::with_seed(seed);
        let table = random_table(rng);
        for (order, keys) in [
            (Order::Counts, &[][..]),
            (Order::Ignored, &[]),
            (Order::Counts, &["c0"]),
        ] {
            let criteria = criteria(order, keys, None, tunings()[rng.usize(..2)]);
            let mut other = table.clone();
            if order == Order::Ignored || !keys.is_empty() {
                rng.shuffle(&mut other[1..]);
            }
            let (old, new) = (saved(&table, rng), saved(&other, rng));
            assert_eq!(
                paths(&compare(&old, &new, Syntax::Csv, &criteria).unwrap()),
                [],
                "{old}\n{new}"
            );

            let (row, column) = (rng.usize(1..table.len()), rng.usize(1..table[0].len()));
            other[row][column].push('!');
            let new = saved(&other, rng);
            let differences = compare(&old, &new, Syntax::Csv, &criteria).unwrap();
            assert_eq!(
                paths(&differences),
                [(Kind::Change, format!("/{}/c{column}", other[row][0]))],
                "{old}\n{new}"
            );
            let cell: Extent = differences.changes()[0].extents.new;
            assert!(cell.of(new.as_bytes()).contains(&b'!'));
        }
    }
}

/// The rows that the csv crate reads, by the criteria that bitdiff adds: a row without a value is none,
/// unless it is a lone quoted cell, and CRLF in a cell is LF.
fn read_by_the_csv_crate(text: &str, separator: u8) -> Vec<Vec<String>> {
    let reader = csv::ReaderBuilder::new()
        .delimiter(separator)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    let records = reader.into_records().map(Result::unwrap);
    let rows = records.filter(|record| record.len() == 1 || !record.as_slice().is_empty());
    let values =
        |row: csv::StringRecord| row.iter().map(|cell| cell.replace("\r\n", "\n")).collect();
    rows.map(values).collect()
}

#[test]
fn a_table_is_read_as_the_csv_crate_reads_it_unless_its_quotes_are_broken() {
    for separator in [b',', b';', b'\t'] {
        let sign = char::from(separator);
        let cell = format!(r#"("([^"]|"")*"|[^"{sign}\r\n][^{sign}\r\n]*|)"#);
        let well_formed = regex::Regex::new(&format!(r"^{cell}([{sign}\r\n]{cell})*$")).unwrap();
        let criteria = TableOptions {
            lacks_header: true,
            separators: Sides::both(Some(separator)),
            ..TableOptions::default()
        };
        let pieces = [
            "a", "é", "\\", "\"", "\"", "\"\"", ",", ";", "\t", "\n", "\r", "\r\n",
        ];
        for seed in 0..30 * ROUNDS {
            let rng = &mut Rng::with_seed(seed);
            let length = rng.usize(..14);
            let text: String = (0..length)
                .map(|_| pieces[rng.usize(..pieces.len())])
                .collect();
            let source = Source {
                text: Some(text.as_bytes()),
                syntax: Syntax::Csv,
            };
            let table = grid::Table::read(source, &criteria, Side::Old);
            if !well_formed.is_match(&text) {
                // In a table with tabs, such a quote is text.
                assert_eq!(table.is_ok(), separator == b'\t', "{text:?}");
                continue;
            }
            let table = table.unwrap_or_else(|_| panic!("{text:?}"));
            let mut record = table.record();
            let values = |row| {
                record.read_again(table.start(row), usize::MAX);
                let value = |value| str::from_utf8(value).unwrap().to_owned();
                record.values().map(value).collect()
            };
            let rows: Vec<Vec<String>> = (0..table.row_count() as u32).map(values).collect();
            assert_eq!(rows, read_by_the_csv_crate(&text, separator), "{text:?}");
        }
    }
}

#[test]
fn rows_that_all_changed_are_paired_by_what_they_kept() {
    let table = |ids: &mut dyn Iterator<Item = usize>, time: usize| {
        let rows = ids.map(|id| format!("n{id},{},{time}\n", id * 7));
        rows.fold("name,size,time\n".to_owned(), |table, row| table + &row)
    };
    let old = table(&mut (0..1000).filter(|id| id % 100 != 3), 1);
    let new = table(&mut (0..1000).filter(|id| id % 50 != 20), 2);
    for order in [Order::Counts, Order::Ignored] {
        let differences = compare(
            &old,
            &new,
            Syntax::Csv,
            &criteria(order, &[], None, Tuning::default()),
        )
        .unwrap();
        let count = |kind| {
            differences
                .changes()
                .iter()
                .filter(|change| change.kind == kind)
                .count()
        };
        assert_eq!(
            [Kind::Add, Kind::Remove, Kind::Change].map(count),
            [10, 20, 970]
        );
    }
}

/// Two tables with the same cells, in columns and rows that may be shuffled. Names and keys differ
/// only in case, blanks and digits, so that looser criteria confuse them.
fn confusable_tables(rng: &mut Rng) -> Sides<String> {
    const NAMES: [&str; 5] = ["a1", "A1", "a2", "a 1", "A2"];
    let cell = |_| NAMES[rng.usize(..NAMES.len())];
    let cells: Vec<&str> = (0..4 * (NAMES.len() + 1)).map(cell).collect();
    let header: Vec<&str> = NAMES.into_iter().chain(["id"]).collect();
    Sides::from_fn(|_| {
        let mut rows: Vec<&[&str]> = cells.chunks(header.len()).collect();
        if rng.bool() {
            rng.shuffle(&mut rows);
        }
        let mut columns: Vec<usize> = (0..header.len()).collect();
        rng.shuffle(&mut columns);
        let line = |row: &[&str]| {
            let cells: Vec<&str> = columns.iter().map(|&column| row[column]).collect();
            cells.join(",") + "\n"
        };
        std::iter::once(&header[..]).chain(rows).map(line).collect()
    })
}

#[test]
fn looser_criteria_keep_equal_tables_equal() {
    let loosenings: [fn(&mut Criteria); 6] = [
        |criteria| criteria.ignore.case = true,
        |criteria| criteria.ignore.all_space = true,
        |criteria| criteria.order = Order::Ignored,
        |criteria| criteria.keys = vec![Key::new("id")],
        |criteria| criteria.treat(Field::new("a2"), Treatment::Ignored),
        |criteria| criteria.treat(Field::new("/1"), Treatment::Ignored),
    ];
    let mut checked = 0;
    for seed in 0..ROUNDS {
        let rng = &mut Rng::with_seed(seed);
        let texts = confusable_tables(rng);
        let mut steps = loosenings;
        rng.shuffle(&mut steps);
        let mut criteria = Criteria::default();
        let mut was_same = false;
        for loosen in steps {
            loosen(&mut criteria);
            let differences = compare(&texts.old, &texts.new, Syntax::Csv, &criteria).unwrap();
            let is_same = differences.distance() == 0;
            assert!(is_same || !was_same, "{texts:?} {criteria:?}");
            checked += u64::from(was_same);
            was_same = is_same;
        }
    }
    assert!(checked > ROUNDS);
}
