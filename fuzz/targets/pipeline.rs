//! The whole command on two texts, with a mix of options, in every format. The input is three bytes
//! that choose the options, and then the texts with a `|` between them.
#![no_main]

use std::ffi::OsString;
use std::{env, fs, process};

use bitdiff::fuzzing::exit_status;

/// One for each bit. No mix of them is refused.
const OPTIONS: [&str; 22] = [
    "-i",
    "-E",
    "-Z",
    "-b",
    "-w",
    "-B",
    "-I^a",
    "-a",
    "--strip-trailing-cr",
    "--ignore-ansi",
    "--ignore-normalization",
    "--ignore-encoding",
    "--mask=x+",
    "--mask-preset=timestamp,duration",
    "--abs-tol=1",
    "--metric=damerau",
    "--algorithm=patience",
    "--max-distance=2",
    "-p",
    "--memory=64K",
    "--tabsize=3",
    "-t",
];
/// The last two bits choose one.
const TOKENS: [&str; 4] = ["--by=line", "--by=word", "--by=grapheme", "--by=byte"];
const FORMATS: [&str; 18] = [
    "-q",
    "-u",
    "-U0",
    "-c",
    "--normal",
    "-n",
    "-y",
    "-DX",
    "--distance",
    "--stat",
    "--json",
    "--json --refine",
    "--html",
    "--markdown=600",
    "--name-status",
    "--view=never",
    "--view=always --color=always",
    "--view=always -y -W40",
];
/// For these, a missing last newline is trouble.
const ED_FORMATS: [&str; 2] = ["-e", "-f"];
const TROUBLE: u8 = 2;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [low, middle, high, texts @ ..] = data else {
        return;
    };
    let bits = usize::from(*low) | usize::from(*middle) << 8 | usize::from(*high) << 16;
    let chosen = (0..OPTIONS.len()).filter(|bit| bits >> bit & 1 == 1);
    let mut options: Vec<&str> = chosen.map(|bit| OPTIONS[bit]).collect();
    options.extend([TOKENS[bits >> OPTIONS.len()], "--threads=1"]);

    let paths = ["old", "new"]
        .map(|side| env::temp_dir().join(format!("bitdiff-fuzz-{}-{side}", process::id())));
    for (path, text) in paths.iter().zip(bitdiff_fuzz::halves(texts)) {
        fs::write(path, text).unwrap();
    }
    let status_in = |format: &str| {
        let words = options.iter().copied().chain(format.split(' '));
        let mut words: Vec<OsString> = words.map(OsString::from).collect();
        words.extend(paths.iter().map(OsString::from));
        exit_status(&words)
    };

    let verdict = status_in(FORMATS[0]);
    for format in &FORMATS[1..] {
        assert_eq!(status_in(format), verdict, "{format} {options:?}");
    }
    for format in ED_FORMATS {
        let status = status_in(format);
        assert!([verdict, TROUBLE].contains(&status), "{format} {options:?}");
    }
    for path in paths {
        fs::remove_file(path).unwrap();
    }
});
