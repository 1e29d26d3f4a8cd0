//! `assert_same!`, and what it says when it fails.

use std::panic;

use bitdiff::{By, Options, assert_same};

/// The message without its colours, which it has when the tests run in a terminal.
fn failure(test: fn()) -> String {
    let message: String = *panic::catch_unwind(test).unwrap_err().downcast().unwrap();
    let mut parts = message.split('\x1b');
    let start = parts.next().unwrap().to_owned();
    parts.fold(start, |all, part| all + part.split_once('m').unwrap().1)
}

#[test]
fn it_takes_any_text_and_only_borrows_it() {
    let got = String::from("one\n");
    let options = Options::new().ignore_case(true);
    assert_same!("one\n", got);
    assert_same!(b"one\n", got.as_bytes(),);
    assert_same!("ONE\n", got, options);
    assert_same!(*"ONE\n", &got, &options);
}

#[test]
fn it_fails_with_the_view() {
    let message = failure(|| assert_same!("a stone wall\n", "a timber wall\n"));
    for part in [
        "the texts differ\n",
        "want",
        "got",
        "1   - a ",
        "stone",
        "1 + a ",
        "timber",
    ] {
        assert!(message.contains(part), "{message}");
    }
    let message = failure(|| {
        assert_same!(
            "A stone",
            "a timber",
            Options::new().by(By::Word).ignore_case(true)
        )
    });
    assert!(
        message.contains("stone") && message.contains("timber"),
        "{message}"
    );
}

#[test]
fn it_shows_what_cannot_be_seen() {
    let message = failure(|| assert_same!("a\n", "a\r\n"));
    assert!(message.contains("CRLF"), "{message}");
    let message = failure(|| assert_same!("a\n", "a"));
    assert!(message.contains("newline"), "{message}");
}
