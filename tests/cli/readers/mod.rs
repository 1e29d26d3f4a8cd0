//! Random documents, which other libraries write as JSON, YAML and TOML in random styles.

mod toml;
mod yaml;

use fastrand::Rng;
use serde_json::{Map, Value, json};

use crate::common::Scratch;

const DOCUMENTS: u64 = 40;
const ENDINGS: [&str; 3] = ["json", "yaml", "toml"];
/// No random document holds this number, so its line can be found by a search.
const CHANGED: i64 = 987_654_321;

/// These are words that no reader takes for anything but strings.
const WORDS: [&str; 6] = ["a", "b c", "é", "日本", "v1.2", "x-y_z"];
/// Some format gives each of these a meaning, unless it is quoted.
const SIGNS: [&str; 28] = [
    "",
    " ",
    "  ",
    "\n",
    "\n\n",
    "\r\n",
    "\t",
    "'",
    "\"",
    "'''",
    "\\",
    " #",
    ": ",
    "- ",
    "[",
    "}",
    ",",
    ".",
    "=",
    "<<",
    "~",
    "NO",
    "true",
    "0644",
    "1e3",
    "2001-01-01",
    "😀",
    "\u{1}",
];

fn text(rng: &mut Rng) -> String {
    let piece = |rng: &mut Rng| match rng.bool() {
        true => WORDS[rng.usize(..WORDS.len())],
        false => SIGNS[rng.usize(..SIGNS.len())],
    };
    let length = [1, 1, 2, 8][rng.usize(..4)];
    (0..length).map(|_| piece(rng)).collect()
}

/// TOML has no null, so there is none here.
fn value(rng: &mut Rng, depth: usize) -> Value {
    match rng.u8(..if depth == 0 { 5 } else { 9 }) {
        0 => rng.bool().into(),
        1 => rng.i64(-300..300).into(),
        2 => (f64::from(rng.i16(..)) / 8.0).into(),
        3 | 4 => text(rng).into(),
        5 => (0..rng.u8(..4)).map(|_| value(rng, depth - 1)).collect(),
        6 => (0..rng.u8(1..3)).map(|_| object(rng, depth - 1)).collect(),
        _ => object(rng, depth - 1),
    }
}

fn object(rng: &mut Rng, depth: usize) -> Value {
    (0..rng.u8(..5))
        .map(|_| (text(rng), value(rng, depth)))
        .collect()
}

fn shuffled<'m>(rng: &mut Rng, members: &'m Map<String, Value>) -> Vec<(&'m String, &'m Value)> {
    let mut members = Vec::from_iter(members);
    rng.shuffle(&mut members);
    members
}

/// Adds the pointer of each scalar in `value` to `pointers`.
fn leaves(value: &Value, pointer: String, pointers: &mut Vec<String>) {
    match value {
        Value::Array(items) => {
            for (index, item) in items.iter().enumerate() {
                leaves(item, format!("{pointer}/{index}"), pointers);
            }
        }
        Value::Object(members) => {
            for (name, member) in members {
                let step = name.replace('~', "~0").replace('/', "~1");
                leaves(member, format!("{pointer}/{step}"), pointers);
            }
        }
        _ => pointers.push(pointer),
    }
}

/// Writes `document` with LF at the end of each line.
fn written(rng: &mut Rng, document: &Value, ending: &str) -> String {
    match ending {
        "yaml" => yaml::write(rng, document),
        "toml" => toml::write(rng, document),
        _ => format!("{document:#}\n"),
    }
}

/// Saves `text` in a random encoding, and with random line ends.
fn saved(rng: &mut Rng, text: &str, ending: &str) -> Vec<u8> {
    let line_ends = ["\n", "\r\n", "\r"];
    let allowed = if ending == "toml" { 2 } else { 3 };
    let text = text.replace('\n', line_ends[rng.usize(..allowed)]);
    let marked = format!("\u{feff}{text}");
    match rng.u8(..4) {
        0 => marked.into(),
        1 => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        _ => text.into(),
    }
}

/// Gives the changes from a writing of `old` to one of `new`, and the text of the latter.
fn changes(rng: &mut Rng, old: &Value, new: &Value, endings: [&str; 2]) -> (Value, String) {
    let scratch = Scratch::empty();
    let sides = [("old", old, endings[0]), ("new", new, endings[1])];
    let [old_text, new_text] = sides.map(|(name, document, ending)| {
        let text = written(rng, document, ending);
        scratch.write(&format!("{name}.{ending}"), saved(rng, &text, ending));
        text
    });
    let outcome = scratch.run("bitdiff --structure all --json old.* new.*");
    let report: Value = serde_json::from_slice(&outcome.out).unwrap();
    let texts = format!("{old_text}\n=====\n{new_text}");
    assert_eq!(
        outcome.status,
        i32::from(old != new),
        "{outcome:?}\n{texts}"
    );
    assert!(outcome.err.is_empty(), "{outcome:?}\n{texts}");
    (report["changes"].clone(), new_text)
}

#[test]
fn a_document_is_the_same_in_every_format_and_style() {
    for seed in 0..DOCUMENTS {
        let rng = &mut Rng::with_seed(seed);
        let document = object(rng, 3);
        let other = ENDINGS[rng.usize(..ENDINGS.len())];
        changes(rng, &document, &document, ["yaml", other]);
        changes(rng, &document, &document, [other, "toml"]);
    }
}

#[test]
fn one_changed_leaf_is_one_change_on_its_line() {
    for seed in 0..DOCUMENTS {
        let rng = &mut Rng::with_seed(seed);
        let old = json!({"first": object(rng, 3), "second": value(rng, 3), "third": 0});
        let mut pointers = Vec::new();
        leaves(&old, String::new(), &mut pointers);
        for ending in ["yaml", "toml"] {
            let pointer = &pointers[rng.usize(..pointers.len())];
            let mut new = old.clone();
            *new.pointer_mut(pointer).unwrap() = CHANGED.into();
            let other = ENDINGS[rng.usize(..ENDINGS.len())];
            let (changes, text) = changes(rng, &old, &new, [other, ending]);
            let digits = CHANGED.to_string();
            let line = text
                .lines()
                .position(|line| line.contains(&digits))
                .unwrap()
                + 1;
            let [change] = &changes.as_array().unwrap()[..] else {
                panic!("seed {seed}: {changes}\n{text}");
            };
            let found = json!([change["path"], change["new"]["line"]]);
            assert_eq!(found, json!([pointer, line]), "seed {seed}:\n{text}");
        }
    }
}
