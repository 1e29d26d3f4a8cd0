//! `--search` from the command line.

use similar_asserts::assert_eq;

use crate::common::Scratch;

#[test]
fn lines_ends_and_statuses_on_every_engine() {
    let scratch = Scratch::new("surgery\nnothing\nA SURVEY", "survey\n");
    for engine in ["auto", "myers", "diagonal", "filter"] {
        let search = |rest: &str, status| {
            scratch.expect(
                &format!("bitdiff --engine {engine} --search survey {rest}"),
                status,
            )
        };
        assert_eq!(
            search("--max-distance 2 --ends old", 0),
            "5\t2\n6\t2\n7\t2\n"
        );
        assert_eq!(
            search("--max-distance 2 -i <old", 0),
            "1:surgery\n3:A SURVEY\n"
        );
        assert_eq!(search("old new", 0), "new:1:survey\n");
        assert_eq!(search("old", 1), "");
        assert_eq!(search("-q < <(yes survey 2>/dev/null)", 0), "");
    }
}

#[test]
fn a_block_is_found_in_a_log() {
    let scratch = Scratch::new("a\nb\nc\n", "x\na\nB\nc\ny\n");
    assert_eq!(
        scratch.expect(
            "bitdiff --search-file old --by line --max-distance 1 new",
            0
        ),
        "2:a\n3:B\n4:c\n"
    );
    scratch.expect("bitdiff --search-file old --by line new", 1);
    scratch.expect(
        "bitdiff --search xa --metric indel --max-distance 1 --multiline -q new",
        0,
    );
}

#[test]
fn a_long_file_gives_the_same_on_any_number_of_threads() {
    let scratch = Scratch::new("", "");
    let search = "seq 600000 | sed 's/7$/é\\r/' >old; bitdiff --search 12345é --max-distance 1 old --threads";
    let alone = scratch.expect(&format!("{search} 1 --engine myers"), 0);
    assert!(
        alone.contains("\n123457:12345é\r\n") && alone.ends_with("\n523457:52345é\r\n"),
        "{alone}"
    );
    assert_eq!(scratch.expect(&format!("{search} 3"), 0), alone);
}

#[test]
fn an_input_without_newlines_needs_little_memory() {
    let line = "ulimit -v 200000; (head -c 300M /dev/zero; echo needle) | bitdiff --search needle --by byte --ends";
    assert_eq!(
        Scratch::new("", "").expect(line, 0),
        format!("{}\t0\n", (300 << 20) + 6)
    );
}

#[test]
fn text_is_decoded_as_for_a_diff() {
    let scratch = Scratch::new(b"\xff\xfex\0\n\0k\0\xe9\0\n\0", b"x\nk\xe9\n");
    assert_eq!(
        scratch.expect("bitdiff --search ké old new", 0),
        "old:2:ké\n"
    );
    assert_eq!(
        scratch.expect("bitdiff --search ké --encoding latin1 old - <new", 0),
        "old:2:ké\n-:2:ké\n"
    );
    scratch.expect("bitdiff --search ké --encoding bytes old", 1);
}

#[test]
fn directories_and_trouble() {
    let scratch = Scratch::new("", "");
    ["d/b", "d/a/z", "d/c.o"]
        .iter()
        .for_each(|name| scratch.write(name, "hit\n"));
    assert_eq!(
        scratch.expect("bitdiff --search hit -r -x '*.o' d", 0),
        "d/a/z:1:hit\nd/b:1:hit\n"
    );
    scratch.refuses("bitdiff --search hit d", "d: Is a directory");
    scratch.refuses("bitdiff --search hit nope d/b", "nope: No such file");
    scratch.refuses("bitdiff --search hit d/b >>d/b", "also the output");
    scratch.refuses("bitdiff --search '' d/b", "empty");
    scratch.refuses(
        "bitdiff --search hit --max-distance 3 d/b",
        "less than the pattern's length",
    );
}

#[test]
fn the_view_and_json_show_the_edits() {
    let scratch = Scratch::new("x\n\x1b a servey!\n", "");
    let view = scratch.expect(
        "bitdiff --search survey --max-distance 1 --view always old",
        0,
    );
    assert!(
        view.starts_with("2:")
            && view.ends_with(" a «s[-u-]{+e+}rvey»!\n")
            && !view.contains('\x1b'),
        "{view}"
    );
    let found: serde_json::Value = serde_json::from_str(
        &scratch.expect("bitdiff --search survey --max-distance 1 --json old", 0),
    )
    .unwrap();
    let summary = serde_json::json!([
        found["bytes"],
        found["line"],
        found["distance"],
        found["text"],
        found["edits"][0]["new"]["text"]
    ]);
    assert_eq!(summary, serde_json::json!([[6, 12], 2, 1, "servey", "e"]));
}
