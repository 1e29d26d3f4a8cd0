//! Random pairs of texts.

use bstr::ByteSlice;
use fastrand::Rng;

use super::{Noise, change_list, one_in, reorder, respell};

/// Each has something for an option to ignore, or for a format to escape.
pub const PHRASES: &[&str] = &[
    "red fox",
    "the red hen",
    "end",
    "",
    "note one",
    "key\tvalue",
    "café 漢",
    "pid 17",
    "mass 1.50",
    "2,50 kg",
    "2024-01-02 03:04:05 up",
    "took 12ms",
    "at 0x7ffe12a0",
];

/// Lines that look like part of some format, or that are hard to print.
const AWKWARD: &[&str] = &[
    ".",
    "--- x",
    "@@ -1 +1 @@",
    "\\ No newline",
    "<b a=\"1\">&amp;]]>",
    "::error::x",
    "a\rb",
    "crlf\r",
    " \t",
    "\x1b[0m",
    "\x07\u{202E}\u{FFFE}",
    INVALID,
];

/// Stands for a byte that is not UTF-8, until the text becomes bytes.
const INVALID: &str = "\u{FFFD}";

fn line(random: &mut Rng, phrases: &[&str]) -> String {
    let text = match random.u8(..12) {
        0 => random.choice(AWKWARD).unwrap().to_string(),
        1 | 2 => random.u8(..6).to_string(),
        _ => random.choice(phrases).unwrap().to_string(),
    };
    text + "\n"
}

pub fn pair(random: &mut Rng, length: usize, noise: &[Noise], changes: usize) -> [Vec<u8>; 2] {
    // Few distinct lines make many scripts equally short, and close numbers make a tolerance pair them in many ways.
    let phrases: &[&str] = match random.u8(..6) {
        0 => &["", "", "end", "note one", "red fox"],
        1 => &["1", "2", "3", "4", "1.50", "1.58", "1.66"],
        _ => PHRASES,
    };
    let count = random.usize(length / 4..=length);
    let old: Vec<String> = (0..count).map(|_| line(random, phrases)).collect();
    let mut new = old.clone();
    for _ in 0..changes {
        let fresh = line(random, phrases);
        change_list(random, &mut new, fresh);
    }
    reorder(random, &mut new, noise);
    let mut sides = [old, new];
    for line in sides.iter_mut().flatten() {
        respell(random, line, noise);
    }
    let mut sides = sides.map(|lines| lines.concat());
    if one_in(random, 4) {
        sides = sides.map(|text| text.replace('\n', "\r\n"));
    }
    if one_in(random, 4) {
        let unfinished = random.choice(["end", "\x1b[0m", " ", "\r", "\0"]).unwrap();
        for side in &mut sides {
            if changes == 0 || random.bool() {
                side.push_str(unfinished);
            }
        }
    }
    sides.map(|text| text.as_bytes().replace(INVALID, b"\xFF"))
}
