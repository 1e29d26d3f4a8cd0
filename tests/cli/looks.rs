//! How the view and the HTML page look, and what the terminal is asked.

use crate::common::Scratch;

const QUESTION: &str = "\x1b]11;?";
const DARK_TINT: &str = "48;2;76;26;30";
const LIGHT_TINT: &str = "48;2;255;223;220";
/// The removed line in the default theme.
const UNTINTED: &str = "\x1b[31ma";

/// All that `command` sends to a terminal with this `background`.
fn in_terminal(background: &str, command: &str) -> String {
    let scratch = Scratch::new("a\n", "b\n");
    scratch.write("terminal.py", include_str!("../cases/terminal.py"));
    // Over ssh an answer may take longer, as it may on a busy machine.
    let environment =
        "TERM=xterm-256color COLORTERM=truecolor SSH_CONNECTION=1 CI= XDG_RUNTIME_DIR=$PWD";
    scratch.expect(
        &format!("{environment} timeout 60 python3 terminal.py {background} '{command}'"),
        0,
    )
}

#[test]
fn the_palette_follows_the_terminals_answer() {
    for (background, command, shown) in [
        ("1111", "bitdiff old new", DARK_TINT),
        ("ffff", "bitdiff old new", LIGHT_TINT),
        ("ffff", "echo a | bitdiff - new", LIGHT_TINT),
        ("ffff", "bitdiff --palette dark:auto old new", LIGHT_TINT),
        ("ffff", "COLORFGBG=0 bitdiff old new", LIGHT_TINT),
        ("1111", "COLORTERM= bitdiff old new", "48;5;52"),
        ("unknown", "COLORFGBG=0 bitdiff old new", DARK_TINT),
        ("unknown", "bitdiff old new", UNTINTED),
        ("silent", "SSH_CONNECTION= bitdiff old new", UNTINTED),
    ] {
        let sent = in_terminal(background, command);
        let is_asked_once = sent.matches(QUESTION).count() == 1;
        let is_echoed = sent.contains("rgb:") || sent.contains("?62c");
        assert!(
            is_asked_once && !is_echoed && sent.contains(shown),
            "{command}: {sent:?}"
        );
    }
}

#[test]
fn a_silent_terminal_is_not_asked_again_for_a_while() {
    let age_the_record = "touch -t 200001010000 bitdiff-silent-*";
    // This changes the status of the terminal, as if it had been made anew.
    let renew_the_terminal = "chmod u+r $(tty)";
    for (background, between, questions) in [
        ("silent", "true", 1),
        ("silent", age_the_record, 2),
        ("silent", renew_the_terminal, 2),
        ("unknown", "true", 2),
        ("1111", "true", 2),
    ] {
        let sent = in_terminal(
            background,
            &format!("bitdiff old new; {between}; bitdiff old new"),
        );
        assert_eq!(
            sent.matches(QUESTION).count(),
            questions,
            "{background}, {between}"
        );
    }
}

#[test]
fn the_terminal_is_asked_only_when_that_is_of_use_and_does_no_harm() {
    for command in [
        "bitdiff --color=always old new | cat",
        "bitdiff --color=always old new >out; cat out",
        "bitdiff --palette default old new",
        "bitdiff --palette de=31 old new",
        "bitdiff --color=never old new",
        "bitdiff -q old new",
        "bitdiff -c old new",
        "bitdiff --html old new",
        "bitdiff --version",
        "bitdiff --search a old",
        "ours/diff -u --color old new",
        "COLORTERM= TERM=vt100 bitdiff old new",
        "GIT_EXTERNAL_DIFF=\"bitdiff --git\" git --no-pager diff --no-index --ext-diff old new",
        "set -m; bitdiff old new & wait",
        "stty rows 0 cols 0; bitdiff old new",
        "CI=true bitdiff old new",
    ] {
        let sent = in_terminal("1111", command);
        assert!(
            !sent.is_empty() && !sent.contains(QUESTION),
            "{command}: {sent:?}"
        );
        assert!(!sent.contains(DARK_TINT), "{command}: {sent:?}");
    }
}
