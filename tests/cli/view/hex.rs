//! Reads the hex view back, and checks that it tells the truth about both files.

use fastrand::Rng;
use unicode_width::UnicodeWidthStr;

use crate::common::Scratch;

/// Follows the rows through two files.
struct Reader<'f> {
    files: [&'f [u8]; 2],
    at: [usize; 2],
    /// These are the bytes that are shown without a mark, or are said to be equal.
    unmarked: [Vec<u8>; 2],
}

impl Reader<'_> {
    fn remark(&mut self, remark: &str) {
        let numbers: Vec<usize> = remark
            .split(' ')
            .filter_map(|word| word.parse().ok())
            .collect();
        let is_equal = remark.contains("equal");
        let counts = match numbers[..] {
            [count] if is_equal => [count, count],
            [count] if remark.contains("added") => [0, count],
            [count] => [count, 0],
            [old, new] => [old, new],
            _ => panic!("{remark}"),
        };
        for (side, count) in counts.into_iter().enumerate() {
            let skipped = &self.files[side][self.at[side]..][..count];
            if is_equal {
                self.unmarked[side].extend(skipped);
            }
            self.at[side] += count;
        }
    }

    /// Reads a row, or one pane of it, whose offsets belong to these `sides`.
    fn row(&mut self, row: &str, sides: &[usize]) {
        let (gutter, rest) = row.split_at(sides.len() * "0000 ".len());
        for (&side, offset) in sides.iter().zip(gutter.as_bytes().chunks("0000 ".len())) {
            let Ok(offset) = usize::from_str_radix(str::from_utf8(offset).unwrap().trim(), 16)
            else {
                continue;
            };
            assert_eq!(offset, self.at[side], "{row}");
            let mut words = rest[1..].split_whitespace().peekable();
            let mut text = String::new();
            let mut is_marked = false;
            // No text of these files looks like hex, or has a space.
            while let Some(word) =
                words.next_if(|word| word.contains(|it: char| it.is_ascii_hexdigit()))
            {
                is_marked |= word.starts_with(["[-", "{+"][side]);
                let digits = word.trim_matches(|it: char| !it.is_ascii_hexdigit());
                let byte = u8::from_str_radix(digits, 16).unwrap();
                assert_eq!(byte, self.files[side][self.at[side]], "{row}");
                self.unmarked[side].extend((!is_marked).then_some(byte));
                self.at[side] += 1;
                text.push(if byte.is_ascii_graphic() {
                    byte.into()
                } else {
                    '.'
                });
                is_marked &= !word.ends_with(["-]", "+}"][side]);
            }
            assert_eq!(words.collect::<String>(), text, "{row}");
        }
    }
}

fn noise(random: &mut Rng, alphabet: &[u8], longest: usize) -> Vec<u8> {
    let length = random.usize(..=longest);
    (0..length)
        .map(|_| *random.choice(alphabet).unwrap())
        .collect()
}

#[test]
fn the_rows_tell_the_truth() {
    let all: Vec<u8> = (0..=u8::MAX)
        .filter(|byte| !byte.is_ascii_hexdigit() && *byte != b' ')
        .collect();
    let (mut folds, mut cuts, mut double_rows) = (0, 0, 0);
    for seed in 0..150 {
        let random = &mut Rng::with_seed(seed);
        let alphabet = random
            .choice([&all[..], b"\0\0\0\0\0\0\0x", b"\0xyz"])
            .unwrap();
        let mut files = [vec![0], vec![0]];
        for _ in 0..random.usize(1..8) {
            let longest = random.choice([3, 20, 400]).unwrap();
            let common = noise(random, alphabet, longest);
            let longest = random.choice([1, 1, 4, 4, 40, 900]).unwrap();
            for file in &mut files {
                file.extend(&common);
                file.extend(noise(random, alphabet, longest));
            }
        }
        let [old, new] = &files;
        if old == new {
            continue;
        }
        let (width, context) = (random.usize(24..180), random.usize(..4));
        let layout = random.choice(["one", "two"]).unwrap();
        let metric = random.choice(["indel", "levenshtein", "damerau"]).unwrap();
        let command = format!(
            "bitdiff --view always --by byte -W {width} -{context} --layout {layout} --metric {metric} old new"
        );
        let shown = Scratch::new(old, new).expect(&command, 1);
        println!("seed {seed}: {command}");
        // A header is never cut, since it holds the names and the sizes.
        assert!(
            shown.lines().skip(1).all(|row| row.width() <= width),
            "{shown}"
        );
        let mut reader = Reader {
            files: [old, new],
            at: [0, 0],
            unmarked: Default::default(),
        };
        let mut rows = shown.lines().skip(1);
        while let Some(row) = rows.next() {
            if let Some(start) = row.strip_prefix('⋯') {
                let mut remark = start.to_owned();
                while !remark.ends_with('⋯') {
                    remark += rows.next().unwrap();
                }
                reader.remark(&remark);
            } else if let Some((old, new)) = row.split_once('│') {
                let panes = [old, new].into_iter().enumerate();
                for (side, pane) in panes.filter(|(_, pane)| !pane.trim().is_empty()) {
                    reader.row(pane, &[side]);
                }
            } else {
                reader.row(row, &[0, 1]);
            }
        }
        assert_eq!(reader.at, [old.len(), new.len()], "{shown}");
        assert_eq!(reader.unmarked[0], reader.unmarked[1], "{shown}");
        folds += usize::from(shown.contains("equal"));
        cuts += usize::from(shown.contains("more"));
        double_rows += usize::from(shown.contains('│'));
    }
    assert!(folds >= 20 && cuts >= 10 && double_rows >= 20);
}
