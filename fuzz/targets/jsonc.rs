//! The reader of JSON with comments, and the comparison of what it takes.
#![no_main]

use bitdiff::data::Syntax;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    bitdiff_fuzz::check_reader(Syntax::Jsonc, data, |text| format!("/* é */{text}\n// é"));

    // What is valid as JSON is read in the same way.
    if let [choices, texts @ ..] = data {
        let [old, new] = bitdiff_fuzz::halves(texts);
        let distance = |syntax| bitdiff::fuzzing::document_distance(syntax, old, new, *choices);
        let as_json = distance(Syntax::Json);
        assert!(as_json.is_none() || as_json == distance(Syntax::Jsonc));
    }
});
