//! Reads the commonest command lines without clap: operands, and a few flags that take no value.
//!
//! Building clap's command of over a hundred options makes the diff of one small file, such as git
//! asks for, take 1.2 times as long.

use std::ffi::OsString;

use super::all::Args;
use super::words::{Layer, Word, Words};

struct Flag {
    letter: Option<u8>,
    /// The long form, or else the short one.
    name: &'static str,
    id: &'static str,
    field: fn(&mut Args) -> &mut bool,
}

macro_rules! flag {
    ($letter:expr, $name:literal, $group:ident.$field:ident) => {
        Flag {
            letter: $letter,
            name: $name,
            id: stringify!($field),
            field: |args| &mut args.$group.$field,
        }
    };
}

/// None of these may conflict with another, or override it.
static FLAGS: [Flag; 14] = [
    flag!(Some(b'u'), "-u", output.unified_flag),
    flag!(Some(b'c'), "-c", output.context_flag),
    flag!(Some(b'y'), "--side-by-side", output.side_by_side),
    flag!(Some(b'q'), "--brief", output.brief),
    flag!(
        Some(b's'),
        "--report-identical-files",
        output.report_identical_files
    ),
    flag!(Some(b'p'), "--show-c-function", output.show_c_function),
    flag!(Some(b'r'), "--recursive", directories.recursive),
    flag!(Some(b'N'), "--new-file", directories.new_file),
    flag!(Some(b'a'), "--text", compare.text),
    flag!(Some(b'i'), "--ignore-case", compare.ignore_case),
    flag!(
        Some(b'b'),
        "--ignore-space-change",
        compare.ignore_space_change
    ),
    flag!(Some(b'w'), "--ignore-all-space", compare.ignore_all_space),
    flag!(
        Some(b'B'),
        "--ignore-blank-lines",
        compare.ignore_blank_lines
    ),
    flag!(None, "--git", git.git),
];

/// What clap would make of `words`, in which options may stand anywhere; none if any is not plain.
pub(super) fn parse(words: &[OsString]) -> Option<(Box<Args>, Words)> {
    let mut args = Box::<Args>::default();
    let mut read = Words::default();
    for word in words {
        let mut set = |flag: &Flag, letter: Option<char>| {
            *(flag.field)(&mut args) = true;
            read.options.push(Word {
                id: flag.id.into(),
                layer: Layer::Typed,
                letter,
                text: flag.name.into(),
            });
        };
        match word.as_encoded_bytes() {
            [b'-', b'-', ..] => set(FLAGS.iter().find(|flag| word == flag.name)?, None),
            [b'-', letters @ ..] if !letters.is_empty() => {
                for &letter in letters {
                    let flag = FLAGS.iter().find(|flag| flag.letter == Some(letter))?;
                    set(flag, Some(char::from(letter)));
                }
            }
            _ => {
                read.operands.push(word.clone());
                continue;
            }
        }
        read.typed.push(word.clone());
    }
    args.operands.clone_from(&read.operands);
    Some((args, read))
}

#[cfg(test)]
mod tests {
    use clap::{CommandFactory, Parser};

    use super::super::words::Order;
    use super::*;

    fn words(line: &str) -> Vec<OsString> {
        line.split(' ').map(Into::into).collect()
    }

    #[test]
    fn no_option_has_a_default_that_only_clap_knows() {
        for arg in Args::command().get_arguments() {
            assert!(arg.get_default_values().is_empty(), "{}", arg.get_id());
            assert!(
                !matches!(arg.get_action(), clap::ArgAction::SetFalse),
                "{}",
                arg.get_id()
            );
        }
    }

    #[test]
    fn clap_reads_plain_words_in_the_same_way() {
        let letters: Vec<u8> = FLAGS.iter().filter_map(|flag| flag.letter).collect();
        let names: Vec<&str> = FLAGS.iter().map(|flag| flag.name).collect();
        let all = [
            format!("-{} a - --git", letters.escape_ascii()),
            format!("a {} b -u", names.join(" ")),
        ];
        for line in all.iter().map(String::as_str).chain(names).chain(["a b"]) {
            let words = words(line);
            let (mut args, read) = parse(&words).unwrap();
            let mut expected =
                Args::try_parse_from([&["bitdiff".into()], &words[..]].concat()).unwrap();
            assert_eq!(args.operands, expected.operands);
            for flag in &FLAGS {
                assert_eq!(
                    (flag.field)(&mut args),
                    (flag.field)(&mut expected),
                    "{line}"
                );
            }
            let expected =
                Words::read(&Args::command(), &words, Order::Anywhere, Layer::Typed).unwrap();
            assert!(read.typed_options().eq(expected.typed_options()), "{line}");
            assert_eq!(
                (read.typed, read.operands),
                (expected.typed, expected.operands)
            );
        }
    }

    #[test]
    fn all_else_is_left_to_clap() {
        for line in [
            "-u3 a b",
            "-U 1 a b",
            "-- a b",
            "--brie a b",
            "--brief=1 a b",
            "-h",
        ] {
            assert!(parse(&words(line)).is_none(), "{line}");
        }
    }
}
