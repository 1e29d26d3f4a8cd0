//! The view hides no change: both texts can be rebuilt from it, and its marks can be trusted.

use bitdiff::render::View;
use bitdiff::{By, Metric, Options};
use fastrand::Rng;
use similar_asserts::assert_eq;

/// Lines that every block has, as real code does. An opening brace could be taken for part of a mark.
const STOCK: [&str; 7] = [
    "}",
    "",
    "} else (",
    "return nothing;",
    "#(test)",
    "// as said above",
    "log(progress, of, the_whole_run);",
];
const WORDS: [&str; 8] = ["wall", "door", "höhe", "=", "(x)", ";", "7", "measure"];

fn line(rng: &mut Rng) -> String {
    let indent = "  ".repeat(rng.usize(..3));
    if rng.bool() {
        return indent + STOCK[rng.usize(..STOCK.len())];
    }
    let words: Vec<&str> = (0..rng.usize(1..7))
        .map(|_| WORDS[rng.usize(..WORDS.len())])
        .collect();
    format!("{indent}value_number_{} {}", rng.u16(..), words.join(" "))
}

/// Changes some lines in one of the ways that people do.
fn edit(lines: &mut Vec<String>, rng: &mut Rng) {
    let start = rng.usize(..=lines.len());
    let end = lines.len().min(start + rng.usize(1..10));
    let mut block: Vec<String> = lines.drain(start..end).collect();
    let mut place = start;
    match rng.u8(..10) {
        0 => block.clear(),
        1 => block.extend((0..rng.usize(1..5)).map(|_| line(rng))),
        2 => {
            block.iter_mut().for_each(|line| line.insert_str(0, "  "));
            block.insert(0, "if ready (".into());
            block.push("}".into());
        }
        3 => block = block.iter().map(|it| it.trim_start().into()).collect(),
        4 => block = block.iter().map(|it| it.replace("wall", "roof")).collect(),
        5 => block = (block.join(" ").split("; ").map(String::from)).collect(),
        6 => block = block.iter().map(|it| it.replace(" =", "\n  =")).collect(),
        7 => block = block.iter().map(|it| it.replace(" 7", " (\n7)")).collect(),
        _ => place = rng.usize(..=lines.len()),
    }
    lines.splice(place..place, block);
}

fn texts(rng: &mut Rng) -> [String; 2] {
    let old: Vec<String> = (0..rng.usize(..70)).map(|_| line(rng)).collect();
    let mut new = old.clone();
    for _ in 0..rng.usize(1..7) {
        edit(&mut new, rng);
    }
    [old, new].map(|lines| lines.join("\n") + if rng.u8(..8) == 0 { "" } else { "\n" })
}

const BRACKETS: [(&str, &str); 2] = [("[-", "-]"), ("{+", "+}")];

fn without_marked(text: &str, side: usize) -> String {
    let (open, close) = BRACKETS[side];
    let mut parts = text.split(open);
    let first = parts.next().unwrap().to_owned();
    parts.fold(first, |kept, part| kept + part.split_once(close).unwrap().1)
}

/// One side of a text in which both are run together.
fn side_of(text: &str, side: usize) -> String {
    let (open, close) = BRACKETS[side];
    let own = without_marked(text, 1 - side);
    own.replace(open, "").replace(close, "")
}

struct Row {
    numbers: [Option<usize>; 2],
    sign: char,
    text: String,
}

/// The rows of the view in one column with all the context. Remarks have no numbers.
fn rows(view: View, options: &Options, [old, new]: &[String; 2]) -> Vec<Row> {
    let mut out = Vec::new();
    let diff = options.diff(old, new).unwrap();
    (view.context(usize::MAX).write(&mut out, &diff, "a", "b")).unwrap();
    let most_lines = old.lines().count().max(new.lines().count());
    let digits = most_lines.to_string().len();
    let out = String::from_utf8(out).unwrap();
    let rows = out
        .lines()
        .filter(|row| !row.starts_with(['━', '─']) && !row.starts_with("Only blanks"));
    rows.map(|row| {
        let number = |side: usize| row[side * (digits + 1)..][..digits].trim().parse().ok();
        let mut rest = row[2 * (digits + 1)..].chars();
        Row {
            numbers: [number(0), number(1)],
            sign: rest.next().unwrap(),
            text: rest.skip(1).collect::<String>().replace('·', " "),
        }
    })
    .collect()
}

#[test]
fn both_texts_can_be_rebuilt_from_the_view() {
    for seed in 0..1500 {
        let mut rng = Rng::with_seed(seed);
        let texts = texts(&mut rng);
        let metric = [Metric::Indel, Metric::Levenshtein, Metric::Damerau][rng.usize(..3)];
        let rows = rows(
            View::new().minimal(true),
            &Options::new().metric(metric),
            &texts,
        );
        assert_eq!(rows.is_empty(), texts[0] == texts[1], "seed {seed}");
        for side in (0..2).filter(|_| !rows.is_empty()) {
            let own = rows.iter().filter(|row| row.numbers[side].is_some());
            let mut rebuilt = String::new();
            for (row, number) in own.zip(1..) {
                assert_eq!(row.numbers[side], Some(number), "seed {seed}");
                rebuilt += &(side_of(&row.text, side) + "\n");
            }
            // A missing newline is named only where its line changed.
            let both_lack_newline = texts.iter().all(|text| !text.ends_with('\n'));
            if both_lack_newline && !rebuilt.ends_with(" at end)\n") {
                rebuilt.pop();
            }
            let rebuilt = rebuilt.replace(" (no newline at end)\n", "");
            assert_eq!(rebuilt, texts[side], "seed {seed}");
        }
    }
}

/// The view for reading shows reformatted code once, so it lacks only the blanks of the old text.
#[test]
fn the_view_for_reading_has_the_new_text_and_the_words_of_the_old() {
    let mut signs = String::new();
    for seed in 0..1500 {
        let texts = texts(&mut Rng::with_seed(seed)).map(|text| text + "\nend\n");
        let rows = rows(View::new(), &Options::new(), &texts);
        if texts[0] == texts[1] {
            continue;
        }
        let mut rebuilt = [String::new(), String::new()];
        for row in &rows {
            let is_shown_once = "≈~".contains(row.sign);
            for side in (0..2).filter(|&side| is_shown_once || row.numbers[side].is_some()) {
                rebuilt[side] += &(side_of(&row.text, side) + "\n");
            }
        }
        assert_eq!(rebuilt[1], texts[1], "seed {seed}");
        let [shown, old] = [&rebuilt[0], &texts[0]].map(|text| text.replace([' ', '\n'], ""));
        assert_eq!(shown, old, "seed {seed}");
        signs.extend(rows.iter().map(|row| row.sign));
    }
    for sign in "-+<>»«≈~".chars() {
        assert!(signs.matches(sign).count() > 200, "{sign}");
    }
}

/// What some rows of one side leave unmarked, without blanks and the signs of comments.
fn unmarked<'r>(rows: impl Iterator<Item = &'r Row>, side: usize) -> String {
    let texts = rows.map(|row| without_marked(&row.text, side).replace("(no newline at end)", ""));
    texts.collect::<String>().replace([' ', '/'], "")
}

#[test]
fn what_is_not_marked_is_on_both_sides() {
    let (mut edits, mut moves) = (0, 0);
    for seed in 0..1500 {
        let rows = rows(
            View::new(),
            &Options::new(),
            &texts(&mut Rng::with_seed(seed)),
        );
        let is_changed = |row: &Row| row.numbers.contains(&None) && !"≈~".contains(row.sign);
        for block in rows.chunk_by(|above, below| is_changed(above) && is_changed(below)) {
            let signed = |sign: char| block.iter().filter(move |row| row.sign == sign);
            let marks_words = |side: usize, sign: char| {
                let has_word = |row: &Row| {
                    unmarked([row].into_iter(), side) != {
                        side_of(&row.text, side)
                            .replace("(no newline at end)", "")
                            .replace([' ', '/'], "")
                    }
                };
                signed(sign).any(has_word)
            };
            if marks_words(0, '-') || marks_words(1, '+') {
                let kept = [unmarked(signed('-'), 0), unmarked(signed('+'), 1)];
                assert_eq!(kept[0], kept[1], "seed {seed}");
                edits += 1;
            }
        }
        let moved = |side: usize, remark: &Row, first: usize| {
            let count: usize = remark.text.split(' ').next().unwrap().parse().unwrap();
            let holds = |row: &&Row| row.numbers[side].is_some_and(|it| it >= first);
            unmarked(rows.iter().filter(holds).take(count), side)
        };
        let remarks = || rows.windows(2).filter(|pair| pair[0].numbers == [None; 2]);
        for from in remarks().filter(|pair| pair[0].text.contains(" moved to ")) {
            let place = from[0].text.split([' ', ',']).nth(5).unwrap().parse().ok();
            let to = remarks().find(|pair| pair[1].numbers[1] == place).unwrap();
            assert_eq!(
                moved(0, &from[0], from[1].numbers[0].unwrap()),
                moved(1, &to[0], place.unwrap()),
                "seed {seed}"
            );
            moves += 1;
        }
    }
    assert!(edits > 200 && moves > 200, "{edits} {moves}");
}

#[test]
fn plain_passages_hold_both_texts() {
    for seed in 0..1500 {
        let texts = texts(&mut Rng::with_seed(seed)).map(|text| text + "\nend\n");
        let diff = Options::new().by(By::Word).diff(&texts[0], &texts[1]);
        let mut out = Vec::new();
        let view = View::new().context(usize::MAX);
        (view.write_plain_passages(&mut out, &diff.unwrap(), "a", "b")).unwrap();
        let out = String::from_utf8(out).unwrap();
        let Some((_, passage)) = out.split_once(" @@\n") else {
            assert_eq!(texts[0], texts[1], "seed {seed}");
            continue;
        };
        assert_eq!([0, 1].map(|side| side_of(passage, side)), texts, "{seed}");
    }
}
