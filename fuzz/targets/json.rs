//! The JSON parser beside serde_json, and the comparison of what it takes. The input is a byte of
//! choices, and two texts with `|` between them.
#![no_main]

use bitdiff::data::Syntax;
use bitdiff::fuzzing::{document_distance, json_distance};
use serde_json::Value;

/// The grammar allows any number, half of a surrogate pair and deeper nesting than serde_json does.
const LIMITS: [&str; 4] = [
    "out of range",
    "surrogate",
    "end of hex escape",
    "recursion limit",
];

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [choices, texts @ ..] = data else {
        return;
    };
    let [old, new] = bitdiff_fuzz::halves(texts);
    let distance = |old: &[u8], new: &[u8]| json_distance(old, new, *choices);
    let is_valid = distance(old, b"0").is_some();
    match serde_json::from_slice::<Value>(old) {
        Ok(_) => assert!(is_valid),
        Err(error) => {
            assert!(!is_valid || LIMITS.iter().any(|limit| error.to_string().contains(limit)))
        }
    }
    let is_same = |old, new| distance(old, new).map(|distance| distance == 0);
    assert_eq!(is_same(old, new), is_same(new, old));

    // Another layout keeps equal parts from being known by their bytes.
    if is_valid && let Ok(value) = serde_json::from_slice::<Value>(old) {
        assert_eq!(
            distance(
                value.to_string().as_bytes(),
                format!("{value:#}").as_bytes()
            ),
            Some(0)
        );
    }
    document_distance(Syntax::JsonLines, old, new, *choices);
});
