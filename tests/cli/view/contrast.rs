//! All text of the dark and the light palette, and of the HTML page, has a contrast of 4.5 to what lies behind it.

use std::collections::BTreeSet;

use crate::common::Scratch;

type Rgb = [u8; 3];

/// Each palette is tried on the terminal that is hardest to read, and on the plainest.
const TERMINALS: [(&str, [Pen; 2]); 2] = [
    (
        "dark",
        [
            Pen::new([171, 178, 191], [40, 44, 52]),
            Pen::new([229; 3], [0; 3]),
        ],
    ),
    (
        "light",
        [
            Pen::new([76, 79, 105], [250, 244, 228]),
            Pen::new([0; 3], [255; 3]),
        ],
    ),
];

/// Between them, these commands draw every kind of row.
const COMMANDS: [&str; 8] = [
    "bitdiff old.rs new.rs",
    "bitdiff -y --syntax never old.rs new.rs",
    "bitdiff --by word old.rs new.rs",
    "bitdiff --by byte old.bin new.bin",
    "bitdiff --structure json old.json new.json",
    "bitdiff --structure csv old.csv new.csv",
    "bitdiff --patch log",
    "bitdiff --color-only log",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Pen {
    letters: Rgb,
    background: Rgb,
}

impl Pen {
    const fn new(letters: Rgb, background: Rgb) -> Self {
        Self {
            letters,
            background,
        }
    }

    /// Works out the contrast by the letter of WCAG 2.
    fn contrast(self) -> f64 {
        let luminance = |colour: Rgb| {
            let light = colour.map(|level| match f64::from(level) / 255.0 {
                low if low <= 0.04045 => low / 12.92,
                high => ((high + 0.055) / 1.055).powf(2.4),
            });
            0.2126 * light[0] + 0.7152 * light[1] + 0.0722 * light[2] + 0.05
        };
        let (one, other) = (luminance(self.letters), luminance(self.background));
        one.max(other) / one.min(other)
    }
}

fn extended_colour(codes: &mut impl Iterator<Item = u8>) -> Rgb {
    let mut next = || codes.next().unwrap();
    if next() == 2 {
        return [next(), next(), next()];
    }
    match next() {
        grey @ 232.. => [8 + (grey - 232) * 10; 3],
        index @ 16.. => {
            [36, 6, 1].map(|unit| [0, 95, 135, 175, 215, 255][usize::from((index - 16) / unit % 6)])
        }
        index => panic!("colour {index} differs from one terminal to the next"),
    }
}

/// Returns every pen with which `output` draws more than blanks on this `terminal`.
fn pens(output: &str, terminal: Pen) -> BTreeSet<Pen> {
    let mut pens = BTreeSet::new();
    let mut pen = terminal;
    for part in output.split("\x1b[").skip(1) {
        let (codes, text) = part.split_once('m').unwrap();
        let mut codes = codes.split(';').map(|code| code.parse().unwrap());
        while let Some(code) = codes.next() {
            match code {
                0 => pen = terminal,
                38 => pen.letters = extended_colour(&mut codes),
                39 => pen.letters = terminal.letters,
                48 => pen.background = extended_colour(&mut codes),
                // Neither these attributes nor reverse video change the contrast.
                1..10 => {}
                _ => panic!("code {code} differs from one terminal to the next"),
            }
        }
        if !text.trim().is_empty() {
            pens.insert(pen);
        }
    }
    pens
}

fn showcase() -> Scratch {
    // Each kind of token stands in each kind of line, marked and unmarked.
    let code = |name: &str, number: usize| {
        format!("let {name}: Vec<u8> = load!(\"{name}\\n\", {number}, true); // The {name}.\n")
    };
    let block = |first| {
        ["kale", "leek", "chard"]
            .map(|name| code(name, first))
            .concat()
    };
    let kept: String = (0..9).map(|step| format!("    step({step});\n")).collect();
    let old = format!(
        "{}fn main() {{\n{kept}{}{kept}  wait(a,\n b);\n{kept}#[cfg(gone)]\n{kept}}}",
        block(1),
        code("oats", 2),
    );
    let new = format!(
        "fn main() {{\n{kept}{}{kept}    wait(a, b);\n{kept}{kept}{}}}\n'\x07'\n",
        code("rye", 3),
        block(1).replacen("1, true", "4, false", 1),
    );
    let scratch = Scratch::new("", "");
    for (name, old, new) in [
        ("rs", &old[..], &new[..]),
        ("bin", "\0version 1.4", "\0version 1.5.0"),
        (
            "json",
            r#"{"bed": "north side", "dry": true}"#,
            r#"{"bed": "south side", "rows": [4]}"#,
        ),
        (
            "csv",
            "id,crop\n1,kale\n2,leek\n",
            "id,crop,rows\n1,chard,4\n3,leek,2\n",
        ),
    ] {
        scratch.write(&format!("old.{name}"), old);
        scratch.write(&format!("new.{name}"), new);
    }
    scratch.write(
        "log",
        "commit 5d1c07a\n\ndiff --git a/f.c b/f.c\n--- a/f.c\n+++ b/f.c\n@@ -20 +20,5 @@\n\
         -wait(10);\n+<<<<<<< ours\n+wait(15);\n+=======\n+wait(20);\n+>>>>>>> theirs\n",
    );
    scratch
}

#[test]
fn all_text_can_be_read() {
    let scratch = showcase();
    for (palette, terminals) in TERMINALS {
        for depth in ["truecolor", ""] {
            let script = format!(
                "export TERM=xterm-256color COLORTERM={depth} \
                 BITDIFF_OPTIONS='--color=always --palette {palette}'; {}",
                COMMANDS.join("; ")
            );
            let output = scratch.expect(&script, 0);
            for terminal in terminals {
                let pens = pens(&output, terminal);
                let backgrounds: BTreeSet<Rgb> = pens.iter().map(|pen| pen.background).collect();
                assert!(pens.len() >= 30 && backgrounds.len() >= 10, "{pens:?}");
                let faint: Vec<_> = pens.iter().filter(|pen| pen.contrast() < 4.5).collect();
                assert!(faint.is_empty(), "{palette} {depth}: {faint:?}");
            }
        }
    }
}

/// Returns the colours that follow `label` and `#` in some of a style sheet.
fn colours_after(css: &str, label: &str) -> Vec<Rgb> {
    let colour = |rest: &str| {
        let [_, rgb @ ..] = u32::from_str_radix(&rest[..6], 16).unwrap().to_be_bytes();
        rgb
    };
    let colours: Vec<Rgb> = css
        .split(&format!("{label} #"))
        .skip(1)
        .map(colour)
        .collect();
    assert!(!colours.is_empty(), "no {label} in {css}");
    colours
}

#[test]
fn all_text_of_a_page_can_be_read() {
    let page = Scratch::new("a\n", "b\n").expect("bitdiff --html --palette colorblind old new", 1);
    // The sheet has the usual tints too, and each rule for a dark page is in a block of its own.
    let mut schemes = [String::new(), String::new()];
    let mut is_dark = false;
    for line in page.lines() {
        is_dark = line.contains("scheme: dark) {") || (is_dark && line != "}");
        schemes[usize::from(is_dark)] += &format!("{line}\n");
    }
    for css in schemes {
        let after = |labels: &[&str]| -> Vec<Rgb> {
            labels
                .iter()
                .flat_map(|label| colours_after(&css, label))
                .collect()
        };
        let tints = after(&[
            "--paper:", "--bar:", "--old:", "--new:", "-kept:", "--left:", "--came:",
        ]);
        let rules = css
            .lines()
            .filter_map(|line| line.split_once(":is(del, ins)"));
        let (on_tints, on_marks): (String, String) = rules.unzip();
        for (letters, backgrounds) in [
            (after(&["--ink:", "--faint:"]), &tints),
            (after(&["--ink:"]), &after(&["-mark:"])),
            (after(&["--link:", "-sign:"]), &after(&["--paper:"])),
            (colours_after(&on_tints, "color:"), &tints),
            (colours_after(&on_marks, "color:"), &after(&["-mark:"])),
        ] {
            for &background in backgrounds {
                let mut pens = letters.iter().map(|&letters| Pen::new(letters, background));
                assert_eq!(pens.find(|pen| pen.contrast() < 4.5), None);
            }
        }
    }
}
