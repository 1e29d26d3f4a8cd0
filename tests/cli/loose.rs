//! Masks, tolerances and encodings.

use similar_asserts::assert_eq;

use crate::common::Scratch;

fn status(old: impl AsRef<[u8]>, new: impl AsRef<[u8]>, options: &str) -> i32 {
    let scratch = Scratch::new(old, new);
    let statuses = ["", "-q", "--json", "--distance", "--html"].map(|format| {
        scratch
            .run(&format!("bitdiff {options} {format} old new"))
            .status
    });
    assert_eq!(statuses, [statuses[0]; 5], "{options}");
    statuses[0]
}

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

#[test]
fn a_mask_hides_what_it_matches_and_the_output_keeps_it() {
    let scratch = Scratch::new("09:00 up\n09:01 ok\n", "11:30 up\n11:31 bad\n");
    assert!(
        scratch
            .expect(r"bitdiff --mask '\d\d:\d\d' old new", 1)
            .ends_with(" 09:00 up\n-09:01 ok\n+11:31 bad\n")
    );
    assert_eq!(
        scratch.expect(
            r"bitdiff --mask '\d\d:\d\d' --by word --distance old new",
            1
        ),
        "2\n"
    );
    assert_eq!(status("a1\n", b"a\xffM\n", r"--mask '\d'"), 1);
    assert_eq!(status("a1\n", "a\n", r"--mask '\d*'"), 1);
    assert_eq!(
        status("id=1 X\r\n", "id=22  x\r\n", r"--mask 'id=\d+' -b -i"),
        0
    );
}

#[test]
fn presets() {
    for (preset, old, new) in [
        (
            "timestamp",
            "2024-01-02T03:04:05.678Z",
            "2025-11-12 13:14:15 +0100",
        ),
        (
            "timestamp",
            "Tue, 2 Jan 2024 03:04:05 GMT",
            "Feb 12 13:14:15",
        ),
        (
            "uuid",
            "123e4567-e89b-12d3-a456-426614174000",
            "00000000-AAAA-0000-0000-000000000000",
        ),
        ("address", "0x7ffd1234", "0xDEADBEEF00"),
        ("duration", "1m30.5s", "12 µs"),
    ] {
        let options = format!("--mask-preset {preset}");
        assert_eq!(
            status(format!("at {old}: 1\n"), format!("at {new}: 1\n"), &options),
            0,
            "{old}"
        );
        assert_eq!(
            status(format!("at {old}: 1\n"), format!("at {new}: 2\n"), &options),
            1,
            "{old}"
        );
    }
}

#[test]
fn escape_sequences_do_not_count() {
    for by in ["line", "word", "grapheme", "byte"] {
        let options = format!("--ignore-ansi --by {by}");
        assert_eq!(
            status(
                "he\x1b[1;31mllo \x1b]8;;http://x\x1b\\you\x1b(B\n\x1b[0m",
                "hello you\n",
                &options
            ),
            0
        );
        assert_eq!(status("a\x1b]not closed\n", "a\n", &options), 1);
    }
}

#[test]
fn numbers_as_programs_print_them() {
    for (old, new, expected) in [
        ("e=0.30000001", "e=0.3", 0),
        ("n: 1", "n 1", 1),
        ("1.0 -0 +2 .5", "1 0 2 0.5", 0),
        ("1.5D+03 1e-3ms", "1500 0.001ms", 0),
        ("nan -inf", "-NaN -Infinity", 0),
        ("nan", "1", 1),
        ("inf", "-inf", 1),
        ("1e999", "2e999", 1),
        ("1e-400", "9e-400", 1),
        ("1.000001", "1.000002", 0),
        ("1.000001", "1.00000201", 1),
        ("9007199254740993", "9007199254740992", 1),
        ("9007199254740993", "9007199254740992.0", 1),
        ("v1.0 1.2.30", "v1.00 1.2.3", 1),
    ] {
        for by in ["line", "word"] {
            assert_eq!(
                status(old, new, &format!("--abs-tol 1e-6 --by {by}")),
                expected,
                "{old}"
            );
        }
    }
    assert_eq!(
        [
            status("100", "101", "--rel-tol 0.01"),
            status("100", "102", "--rel-tol 0.01")
        ],
        [0, 1]
    );
    assert_eq!(status("inf", "1", "--rel-tol 0.5"), 1);
}

#[test]
fn tolerance_takes_part_in_the_alignment() {
    let rng = &mut fastrand::Rng::with_seed(1);
    let values: Vec<f64> = (0..20_000).map(|_| rng.f64()).collect();
    let old: String = values.iter().map(|value| format!("x {value}\n")).collect();
    let mut rows: Vec<String> = values
        .iter()
        .map(|value| format!("x {}\n", value + rng.f64() * 1e-10))
        .collect();
    rows[99] = format!("x {}\n", values[99] + 5e-9);
    rows.insert(7000, "x 7\n".into());
    let scratch = Scratch::new(old, rows.concat());
    let outcome = scratch.run("bitdiff --normal --abs-tol 1e-8 old new");
    assert_eq!(outcome.out, "7000a7001\n> x 7\n");
    assert!(
        outcome
            .err
            .ends_with("the largest deviation is 5.000e-9, on line 100\n"),
        "{}",
        outcome.err
    );
    rows.iter_mut()
        .step_by(2)
        .filter(|row| *row != "x 7\n")
        .for_each(|row| *row = "x 9\n".into());
    scratch.write("new", rows.concat());
    assert_eq!(
        scratch.expect("bitdiff --distance --abs-tol 1e-8 old new", 1),
        "20001\n"
    );
}

/// Each number is within the tolerance of the next, so no classes can stand in for the relation.
#[test]
fn tolerance_is_not_transitive() {
    let column = |shift: usize| {
        (0..400)
            .map(|row| format!("{}\n", (row * 2 + shift) % 800))
            .collect::<String>()
    };
    let scratch = Scratch::new(column(0), column(401));
    assert_eq!(
        scratch.expect("bitdiff --distance --abs-tol 1 old new", 1),
        "400\n"
    );
    scratch.write(
        "new",
        (0..400)
            .rev()
            .map(|row| format!("{}\n", row * 2 + 1))
            .collect::<String>(),
    );
    assert_eq!(
        scratch.expect("bitdiff --distance --abs-tol 1 old new", 1),
        "798\n"
    );
    scratch.expect("seq 0 2 199999 >old; seq 199999 -2 1 >new", 0);
    assert_eq!(
        scratch.expect("bitdiff --distance --abs-tol 1 old new", 1),
        "199998\n"
    );
}

#[test]
fn bad_values_are_named() {
    let scratch = Scratch::new("a\n", "b\n");
    for (option, value) in [
        ("mask", "a(b"),
        ("abs-tol", "-1"),
        ("rel-tol", "nan"),
        ("encoding", "klingon"),
        ("mask-preset", "x"),
    ] {
        scratch.refuses(&format!("bitdiff --{option} '{value}' old new"), value);
    }
}

#[test]
fn utf16_with_a_mark_is_text() {
    for to_bytes in [u16::to_le_bytes, u16::to_be_bytes] {
        let scratch = Scratch::new(
            utf16("\u{feff}k\n", to_bytes),
            utf16("\u{feff}m\n", to_bytes),
        );
        assert!(
            scratch
                .run("bitdiff old new")
                .out
                .ends_with(b"@@\n-k\n+m\n")
        );
        assert_eq!(
            scratch.expect("ours/diff old new", 1),
            "Binary files old and new differ\n"
        );
    }
}

#[test]
fn a_difference_in_how_files_were_saved_names_its_option() {
    let text = "né\nb\n";
    for (saved, option) in [
        (
            utf16("\u{feff}né\nb\n", u16::to_le_bytes),
            "--ignore-encoding",
        ),
        ("\u{feff}né\nb\n".into(), "--ignore-encoding"),
        ("né\r\nb\r\n".into(), "--strip-trailing-cr"),
        ("ne\u{301}\nb\n".into(), "--ignore-normalization"),
        (
            "\u{feff}né\r\nb\r\n".into(),
            "--ignore-encoding --strip-trailing-cr",
        ),
    ] {
        let scratch = Scratch::new(text, &saved);
        let outcome = scratch.run("bitdiff old new");
        assert!(
            outcome.err.contains(option) && !outcome.out.to_string().contains(option),
            "{outcome:?}"
        );
        assert_eq!(
            [status(text, &saved, ""), status(text, &saved, option)],
            [1, 0]
        );
        scratch.expect("ours/diff old new", 1);
    }
    let unmarked = Scratch::new(
        utf16("k\n", u16::to_le_bytes),
        utf16("m\n", u16::to_le_bytes),
    );
    assert!(
        unmarked
            .run("bitdiff old new")
            .err
            .contains("--encoding utf-16le")
    );
    assert!(
        unmarked
            .run("bitdiff --encoding utf-16le old new")
            .out
            .ends_with(b"-k\n+m\n")
    );
    assert!(
        Scratch::new("né\n", b"n\xe9\n")
            .run("bitdiff old new")
            .err
            .contains("--encoding utf-8,latin1")
    );
    assert_eq!(
        status(
            "né\n",
            b"n\xe9\n",
            "--encoding utf-8,latin1 --ignore-encoding"
        ),
        0
    );
    assert!(
        Scratch::new("a\nb\n", "a\r\nc\r\n")
            .run("bitdiff old new")
            .err
            .contains("--strip-trailing-cr")
    );
    assert_eq!(
        status(
            b"n\xe9\n",
            "\u{feff}né\n",
            "--encoding latin1 --ignore-encoding"
        ),
        0
    );
}

#[test]
fn bytes_that_do_not_decode_never_make_files_equal() {
    Scratch::new(b"\xff\xfe\x00\xd8", b"\xff\xfe\x01\xd8").refuses(
        "bitdiff --ignore-encoding old new",
        "old: not valid UTF-16LE",
    );
    // Shift_JIS has two spellings of this character.
    assert_eq!(status(b"\x81\xe0", b"\x87\x90", "--encoding shift_jis"), 1);
}
