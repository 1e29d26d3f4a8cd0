//! Checks the search against measuring every pair, and the measure against a plain table.

use super::content::{self, SortedChunks};
use super::{ContentHashes, LoneFile, find, of_folders};
use crate::model::Sides;

/// Returns the renames among these paths and contents, as sorted lines.
fn renames(old: &[(&str, &str)], new: &[(&str, &str)]) -> Vec<String> {
    let lists = Sides::new(old, new);
    let files = lists.map(|list| {
        let lone = list.iter().map(|(path, text)| LoneFile {
            path: path.as_bytes(),
            hashes: ContentHashes::of_file(text.as_bytes()),
        });
        lone.collect::<Vec<_>>()
    });
    let found = find(files.as_ref().map(Vec::as_slice), 50, 2).into_iter();
    let mut lines: Vec<String> = found
        .map(|rename| format!("{} {}", old[rename.files.old].0, new[rename.files.new].0))
        .collect();
    lines.sort();
    lines
}

fn similarity(old: &str, new: &str, least: u8) -> Option<u8> {
    let prints = Sides::new(old, new).map(|text| ContentHashes::of_file(text.as_bytes()));
    content::similarity(prints.as_ref().map(SortedChunks::new).as_ref(), least)
}

#[test]
fn the_measure_agrees_with_a_plain_table() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..300 {
        let mut letters = || {
            (0..rng.usize(1..30))
                .map(|_| rng.char('a'..='e'))
                .collect::<Vec<_>>()
        };
        let (old, new) = (letters(), letters());
        let mut table = vec![vec![0; new.len() + 1]; old.len() + 1];
        for i in 0..old.len() {
            for j in 0..new.len() {
                table[i + 1][j + 1] = if old[i] == new[j] {
                    table[i][j] + 1
                } else {
                    table[i][j + 1].max(table[i + 1][j])
                };
            }
        }
        let count = |list: &[char], letter| list.iter().filter(|&&other| other == letter).count();
        let shared: usize = ('a'..='e')
            .map(|letter| count(&old, letter).min(count(&new, letter)))
            .sum();
        let in_order = 200 * table[old.len()][new.len()] / (old.len() + new.len());
        let want = in_order
            .max(100 * shared / old.len().max(new.len()))
            .min(99) as u8;
        let text = |list: &[char]| {
            list.iter()
                .flat_map(|&letter| [letter, '\n'])
                .collect::<String>()
        };
        assert_eq!(similarity(&text(&old), &text(&new), want), Some(want));
        assert_eq!(similarity(&text(&old), &text(&new), want + 1), None);
    }
}

#[test]
fn long_lines_weigh_more_and_line_ends_nothing() {
    let (a, b) = ("a".repeat(60), "b".repeat(60));
    assert_eq!(
        similarity(&format!("{{\n{a}\n}}\n"), &format!("{{\n{b}\n}}\n"), 50),
        None
    );
    assert!(similarity(&format!("1\n{a}\n2\n"), &format!("3\n{a}\n4\n"), 90).is_some());
    assert_eq!(similarity("a\r\nb\r\n", "a\nb\n", 50), Some(99));
}

#[test]
fn copies_follow_their_folders_and_then_their_names() {
    let old = [
        ("a/code", "1"),
        ("a/init", ""),
        ("b/code", "2"),
        ("b/init", ""),
    ];
    let new = [
        ("y/code", "2"),
        ("y/init", ""),
        ("z/code", "1"),
        ("z/init", ""),
    ];
    assert_eq!(
        renames(&old, &new),
        [
            "a/code z/code",
            "a/init z/init",
            "b/code y/code",
            "b/init y/init"
        ]
    );
    let old = [("a/p/x", "1"), ("a/q/x", "1"), ("a/y", "1")];
    let new = [("b/y", "1"), ("c/q/x", "1"), ("d/p/x", "1"), ("e", "1")];
    assert_eq!(
        renames(&old, &new),
        ["a/p/x d/p/x", "a/q/x c/q/x", "a/y b/y"]
    );
}

#[test]
fn edited_files_are_found_among_many_with_one_header_and_no_telling_names() {
    let mut rng = fastrand::Rng::with_seed(2);
    let header: String = (0..30)
        .map(|line| format!("// licence, line {line}\n"))
        .collect();
    let mut lines = |count| {
        (0..count)
            .map(|_| format!("value = {}\n", rng.u64(..)))
            .collect::<String>()
    };
    let files: Vec<[String; 4]> = (0..400)
        .map(|number| {
            let kept = header.clone() + &lines(15);
            [
                format!("{number}a"),
                kept.clone() + &lines(5),
                format!("{}b", number * 7 % 400),
                lines(5) + &kept,
            ]
        })
        .collect();
    let old: Vec<_> = files.iter().map(|file| (&*file[0], &*file[1])).collect();
    let new: Vec<_> = files.iter().map(|file| (&*file[2], &*file[3])).collect();
    let mut want: Vec<String> = files
        .iter()
        .map(|file| format!("{} {}", file[0], file[2]))
        .collect();
    want.sort();
    assert_eq!(renames(&old, &new), want);
}

#[test]
fn files_that_are_all_alike_all_find_a_partner() {
    let template: String = (0..10).map(|line| format!("line {line}\n")).collect();
    let side = |suffix: &str| {
        (0..1000)
            .map(|number| {
                (
                    format!("{number}.{suffix}"),
                    format!("{template}{number}{suffix}\n"),
                )
            })
            .collect::<Vec<_>>()
    };
    let lists = Sides::new(side("js"), side("tsx"));
    let lists = lists.as_ref().map(|list| {
        list.iter()
            .map(|(path, text)| (&**path, &**text))
            .collect::<Vec<_>>()
    });
    assert_eq!(renames(&lists.old, &lists.new).len(), 1000);
}

#[test]
fn a_folder_is_renamed_only_if_nothing_stays_in_it() {
    let folders = |pairs: &[(&'static str, &'static str)]| {
        let files: Vec<_> = pairs
            .iter()
            .map(|&(old, new)| Sides::new(old, new).map(|path| Some(path.as_bytes())))
            .collect();
        let found = of_folders(&files, |place| pairs[place].0 != pairs[place].1)
            .into_iter()
            .flatten();
        let first = found.filter(|rename| rename.is_first);
        first
            .map(|rename| (String::from_utf8(rename.folders.old).unwrap(), rename.count))
            .collect::<Vec<_>>()
    };
    let moved = [("a/x/1", "b/x/1"), ("a/x/2", "b/x/2"), ("a/3", "b/3")];
    assert_eq!(folders(&moved), [("a/".into(), 3)]);
    assert_eq!(
        folders(&[&moved[..], &[("a/4", "a/4")]].concat()),
        [("a/x/".into(), 2)]
    );
    assert_eq!(folders(&[("a/1", "b/1"), ("a/2", "c/2")]), []);
}
