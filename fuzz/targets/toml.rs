//! The reader of TOML, and the comparison of what it takes.
#![no_main]

use bitdiff::data::Syntax;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    bitdiff_fuzz::check_reader(Syntax::Toml, data, |text| format!("# é\n{text}"));
});
