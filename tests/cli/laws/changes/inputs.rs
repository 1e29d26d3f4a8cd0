//! Random pairs of files, and random comparison options that have something to do in them.

use bstr::BString;
use fastrand::Rng;

use crate::gnu::pick;

/// Starts a word that the old file never has.
pub const FRESH: &str = "fresh";

/// No line holds a sign of the side-by-side format, or looks like a command of ed or of the preprocessor.
const LINES: &[&str] = &[
    "red fox",
    "red hen",
    "the quick fox",
    "end",
    "end",
    "",
    "note one",
    "note two",
    "pid 17",
    "mass 1.50",
];

/// An option, and a replacement that it excuses.
const EXCUSES: &[(&str, &str, &str)] = &[
    ("-i", "red", "RED"),
    ("-b", " ", "   "),
    ("-w", " ", ""),
    ("-Z", "\n", " \n"),
    ("-B", "\n", "\n\n"),
    ("-I ^note", "\n", "\nnote more\n"),
    ("--strip-trailing-cr", "\n", "\r\n"),
    ("--mask pid.[0-9]+", "17", "4242"),
    ("--abs-tol 0.1", "1.50", "1.54"),
    ("--rel-tol 0.01", "1.50", "1.501"),
];

/// Whether `-B` or `-I` may excuse a change of this line.
pub fn is_excusable(line: &str) -> bool {
    line.trim().is_empty() || line.starts_with("note")
}

pub struct Case {
    pub old: BString,
    pub new: BString,
    /// Each with its value after a space.
    pub options: Vec<&'static str>,
    pub old_lines: Vec<String>,
    pub lacks_a_newline: bool,
    /// A side is in something other than plain UTF-8.
    pub is_encoded: bool,
}

impl std::fmt::Debug for Case {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        let options = self.options.join(" ");
        write!(out, "{options} on {:?} and {:?}", self.old, self.new)
    }
}

fn one_in(random: &mut Rng, count: usize) -> bool {
    random.usize(..count) == 0
}

impl Case {
    pub fn random(random: &mut Rng) -> Self {
        let old_lines: Vec<String> = (0..random.usize(1..30))
            .map(|_| format!("{}\n", pick(random, LINES)))
            .collect();
        let mut new_lines = old_lines.clone();
        let mut options = random_options(random);
        for _ in 0..random.usize(..4) {
            let (option, from, to) = EXCUSES[random.usize(..EXCUSES.len())];
            for line in &mut new_lines {
                if one_in(random, 4) {
                    *line = line.replacen(from, to, 1);
                }
            }
            if !one_in(random, 6) && !options.contains(&option) {
                options.push(option);
            }
        }
        for serial in 0..random.usize(..5).saturating_sub(1) {
            edit(random, &mut new_lines, serial);
        }

        let mut texts = [old_lines.concat(), new_lines.concat()];
        let lacks_a_newline = one_in(random, 8);
        if lacks_a_newline {
            texts[random.usize(..2)].push_str("end");
        }
        let old_lines = texts[0].lines().map(String::from).collect();
        // By byte nothing is decoded, and the formats that list lines would have none to list.
        let is_encoded = one_in(random, 5) && !options.contains(&"--by byte");
        if is_encoded && random.bool() {
            options.push("--ignore-encoding");
        }
        let [old, new] = texts.map(|text| {
            if is_encoded {
                encode(random, &text)
            } else {
                text.into()
            }
        });
        Self {
            old,
            new,
            options,
            old_lines,
            lacks_a_newline,
            is_encoded,
        }
    }

    pub fn has(&self, name: &str) -> bool {
        self.options
            .iter()
            .any(|option| option.split(' ').next() == Some(name))
    }

    pub fn is_by_line(&self) -> bool {
        !self.has("--by")
    }
}

fn random_options(random: &mut Rng) -> Vec<&'static str> {
    const KINDS: [&[&str]; 4] = [
        &["--by word", "--by word", "--by grapheme", "--by byte"],
        &["--metric levenshtein", "--metric damerau"],
        &[
            "--max-distance 0",
            "--max-distance 2",
            "--max-distance 6",
            "--max-distance 10%",
        ],
        &["--max-hunks 1", "--max-hunks 2"],
    ];
    let mut options = Vec::new();
    for choices in KINDS {
        if one_in(random, 3) {
            options.push(pick(random, choices));
        }
    }
    options
}

/// Makes a change that no option excuses.
fn edit(random: &mut Rng, lines: &mut Vec<String>, serial: usize) {
    // Without digits, which a tolerance would read.
    let fresh = format!("{FRESH}{}\n", "x".repeat(serial + 1));
    let at = random.usize(..lines.len());
    match random.u8(..4) {
        0 if lines.len() > 1 => drop(lines.remove(at)),
        1 if at > 0 => lines.swap(at - 1, at),
        2 => lines[at] = fresh,
        _ => lines.insert(at, fresh),
    }
}

fn encode(random: &mut Rng, text: &str) -> BString {
    let marked = format!("\u{FEFF}{text}");
    match random.u8(..4) {
        0 => text.into(),
        1 => marked.into(),
        2 => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        _ => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    }
}
