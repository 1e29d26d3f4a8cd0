//! Has a CommonMark parser read the reports of `--markdown` on hostile names and content.

use std::ffi::OsStr;
use std::fs;
use std::os::unix::ffi::OsStrExt;

use bstr::ByteSlice;
use fastrand::Rng;
use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

use crate::common::Scratch;

/// Every name and every line holds this word, by which the user's text is known in the report.
const MARK: &str = "USER";

#[rustfmt::skip]
const PIECES: &[&[u8]] = &[
    b"`", b"```", b"````", b"~~~", b"|", b"\\", b"\\|", b" ", b"    ", b"\t", b"\n", b"\n\n", b"\r", b"\r\n", b"\x1b[1m",
    b"@octocat", b"#1", b"www.example.com", b"a@example.com", b"[x](y)", b"![", b"*", b"__", b"$", b":smile:", b"&amp;",
    b"<b>", b"</details>", b"</code>", b"<!--", b"\"", b"\xff", b"\xe5\xb1", "山".as_bytes(), "👩‍🔬".as_bytes(), "\u{202E}".as_bytes(),
];

fn hostile(random: &mut Rng, most_pieces: usize) -> Vec<u8> {
    let count = random.usize(..=most_pieces);
    let mut pieces: Vec<&[u8]> = (0..count)
        .map(|_| PIECES[random.usize(..PIECES.len())])
        .collect();
    pieces.insert(random.usize(..=count), MARK.as_bytes());
    pieces.concat()
}

/// What a reader sees of a report.
#[derive(Default)]
pub struct Seen {
    /// These are the code spans of the table.
    names: Vec<String>,
    rows: usize,
    diffs: Vec<String>,
    /// This is all that is not code.
    prose: String,
}

/// Fails unless the report has only the elements that bitdiff itself writes.
pub fn read(report: &[u8], options: Options) -> Result<Seen, String> {
    let report = report.to_str().map_err(|error| error.to_string())?;
    let is_raw = |it: char| (it.is_control() && !"\n\t".contains(it)) || it == '\u{202E}';
    if report.contains(is_raw) {
        return Err("it has a raw control character".into());
    }
    let mut seen = Seen::default();
    let mut is_in_fence = false;
    let mut open_folds = 0;
    for event in Parser::new_ext(report, options) {
        match event {
            Event::Start(Tag::CodeBlock(_)) if open_folds == 1 => {
                is_in_fence = true;
                seen.diffs.push(String::new());
            }
            Event::End(TagEnd::CodeBlock) => is_in_fence = false,
            Event::Text(text) if is_in_fence => *seen.diffs.last_mut().unwrap() += &text,
            Event::Text(text) => seen.prose += &text,
            Event::Code(name) => seen.names.push(name.to_string()),
            Event::Html(html) if &*html == "</details>\n" => open_folds -= 1,
            Event::Html(html) => {
                let is_fold = html.starts_with("<details>");
                open_folds += i32::from(is_fold);
                seen.prose += &text_outside_code(
                    &(html.to_string() + if is_fold { "</details>" } else { "" }),
                )?;
            }
            Event::Start(Tag::TableRow) => seen.rows += 1,
            Event::Start(Tag::Paragraph | Tag::Strong | Tag::HtmlBlock)
            | Event::Start(Tag::Table(_) | Tag::TableHead | Tag::TableCell)
            | Event::End(_)
            | Event::SoftBreak => {}
            other => return Err(format!("it has {other:?}")),
        }
    }
    if open_folds != 0 {
        return Err("a fold is not closed".into());
    }
    Ok(seen)
}

fn text_outside_code(html: &str) -> Result<String, String> {
    let document = roxmltree::Document::parse(html).map_err(|error| error.to_string())?;
    let mut text = String::new();
    for node in document.root_element().descendants() {
        let parent = node.parent().unwrap().tag_name().name();
        match (parent, node.tag_name().name()) {
            ("code", "")
            | ("", "details" | "p")
            | ("details", "summary")
            | ("summary" | "p", "code") => {}
            ("summary" | "p" | "details", "") => text += node.text().unwrap(),
            _ => return Err(format!("text became markup in {html}")),
        }
    }
    Ok(text)
}

/// Returns the number before `noun` in the closing note, which leaves out a zero.
fn left_out(noun: &str, prose: &str) -> usize {
    let note = prose.split("Left out to stay under").nth(1).unwrap_or("");
    let words: Vec<&str> = note.split_whitespace().collect();
    let pair = words.windows(2).find(|pair| pair[1].starts_with(noun));
    pair.map_or(0, |pair| pair[0].parse().unwrap())
}

#[test]
fn text_stays_text_and_the_report_fits() {
    let mut cut_reports = 0;
    for seed in 0..80 {
        let random = &mut Rng::with_seed(seed);
        let scratch = Scratch::empty();
        let files = random.usize(1..25);
        for number in 0..files {
            let mut name = hostile(random, 12).replace("/", "");
            name.splice(
                name.len() / 2..name.len() / 2,
                format!("({number})").bytes(),
            );
            // Some file systems take only UTF-8.
            if !cfg!(target_os = "linux") {
                name = name.to_str_lossy().into_owned().into();
            }
            let common = hostile(random, 9);
            for side in ["old", "new"] {
                let length = random.choice([3, 30, 600]).unwrap();
                let mut content = [
                    &common,
                    &b"\n"[..],
                    &hostile(random, length),
                    side.as_bytes(),
                ]
                .concat();
                if random.usize(..20) == 0 {
                    content.extend("`".repeat(3000).bytes());
                }
                fs::create_dir_all(scratch.path(side)).unwrap();
                fs::write(scratch.path(side).join(OsStr::from_bytes(&name)), content).unwrap();
            }
        }
        let limit = random.choice([200..600, 600..5000, 5000..65_000]).unwrap();
        let limit = random.usize(limit);
        let walk = random.choice(["-r", "--tree"]).unwrap();
        let run = scratch.run(&format!("bitdiff {walk} --markdown={limit} old new"));
        assert_eq!(run.status, 1, "seed {seed}");
        assert!(run.out.len() < limit, "seed {seed}");
        let fail = |fault: String| -> Seen { panic!("seed {seed}: {fault}\n{}", run.out) };
        let plain = read(&run.out, Options::empty()).unwrap_or_else(fail);
        let seen = read(&run.out, Options::all()).unwrap_or_else(fail);
        for prose in [&plain.prose, &seen.prose] {
            let has_users_text = prose.contains(MARK) || prose.contains(['@', '#', '<', '`', '(']);
            assert!(!has_users_text, "seed {seed}: {prose}");
        }
        let names_in_a_row = if walk == "-r" { 2 } else { 1 };
        assert_eq!(seen.names.len(), seen.rows * names_in_a_row, "seed {seed}");
        assert_eq!(
            seen.rows + left_out("file", &seen.prose),
            files,
            "seed {seed}"
        );
        assert_eq!(
            seen.diffs.len() + left_out("diff", &seen.prose),
            files,
            "seed {seed}"
        );
        let is_cut = |diff: &&String| {
            !diff.ends_with("\\ No newline at end of file\n") || !diff.contains("\n+")
        };
        let notes = seen.prose.matches("Left out: ").count();
        assert!(
            seen.diffs.iter().filter(is_cut).count() <= notes,
            "seed {seed}"
        );
        cut_reports += usize::from(notes > 0);
    }
    assert!(cut_reports >= 20);
}

#[test]
fn a_reader_sees_the_names_and_lines_as_they_are() {
    for name in [
        "a|b", "`a`", " a ", "a\\", "*a*_b_", "<b>&amp;", "  ", "@a #1",
    ] {
        let scratch = Scratch::empty();
        scratch.write(&format!("old/{name}"), "```\n");
        scratch.write(&format!("new/{name}"), format!("```\n{name}\n"));
        let report = scratch.expect("bitdiff --tree --markdown old new", 1);
        let seen = read(report.as_bytes(), Options::all()).unwrap();
        assert_eq!(seen.names, [name]);
        assert_eq!(seen.diffs, [format!("@@ -1 +1,2 @@\n ```\n+{name}\n")]);
    }
}
