//! The reader of tables beside the csv crate, and the comparison of what it takes. The input is a
//! byte of choices, and two texts with `|` between them.
#![no_main]

use bitdiff::fuzzing::table_distance;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [choices, texts @ ..] = data else {
        return;
    };
    let [old, new] = bitdiff_fuzz::halves(texts);
    let is_same = |old, new| table_distance(old, new, None, *choices).map(|distance| distance == 0);
    assert_eq!(is_same(old, new), is_same(new, old));

    // The csv crate knows no `sep=` line, drops a byte-order mark, and takes a line of spaces for a row.
    let mut lines = old.split(|byte| b"\r\n".contains(byte));
    let has_line_of_spaces =
        lines.any(|line| !line.is_empty() && line.iter().all(|&byte| byte == b' '));
    if has_line_of_spaces || old.contains(&b'=') || old.starts_with("\u{FEFF}".as_bytes()) {
        return;
    }
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .from_reader(old);
    let mut writer = csv::WriterBuilder::new()
        .flexible(true)
        .quote_style(csv::QuoteStyle::Always)
        .from_writer(Vec::new());
    for record in reader.byte_records() {
        writer.write_byte_record(&record.unwrap()).unwrap();
    }
    let quoted = writer.into_inner().unwrap();
    let distance = table_distance(old, &quoted, Some(b','), *choices);
    assert_eq!(distance.unwrap_or(0), 0);
});
