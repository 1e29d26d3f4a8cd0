//! The reader of XML, and the comparison of what it takes.
#![no_main]

use bitdiff::data::Syntax;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    bitdiff_fuzz::check_reader(Syntax::Xml, data, |text| format!("{text}\n<!-- é -->"));
});
