//! Trouble is one line and exit 2, and never a false verdict.

use crate::common::Scratch;

#[test]
fn inputs_that_cannot_be_read() {
    let scratch = Scratch::new("a\n", "b\n");
    scratch.refuses("bitdiff old nope", "nope: No such file or directory");
    scratch.refuses("bitdiff old old/x", "old/x: Not a directory");
    scratch.refuses("bitdiff old $'x\\e[2K\\ny'", "No such file");
    assert!(!scratch.run("bitdiff old $'x\\e[2K'").err.contains('\x1b'));
}

#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[test]
fn outputs_that_cannot_be_written() {
    let scratch = Scratch::new("a\n", "b\n");
    for options in [
        "",
        "-q",
        "-y",
        "--distance",
        "--version",
        "--help",
        "--generate man",
        "--generate zsh",
    ] {
        scratch.refuses(
            &format!("bitdiff {options} old new >/dev/full"),
            "standard output: No space left on device",
        );
    }
    scratch.refuses(
        "bitdiff old new >&-",
        "standard output: Bad file descriptor",
    );
    scratch.refuses("bitdiff - new <&-", "-: Bad file descriptor");
    scratch.refuses(
        "seq 9999 >long; ulimit -f 1; bitdiff old long >patch",
        "standard output: File too large",
    );
    scratch.expect("bitdiff old old >&-", 0);
}

#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[test]
fn a_closed_pipe_is_silent_unless_the_parent_asked() {
    let scratch = Scratch::new("", "");
    let line = "seq 300000 >new; bitdiff old new | head -1 >/dev/null; exit ${PIPESTATUS[0]}";
    scratch.expect(line, 128 + 13);
    scratch.refuses(&format!("trap '' PIPE; {line}"), "Broken pipe");
}

#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[test]
fn endless_input_ends() {
    let scratch = Scratch::new("a\n", "");
    scratch.refuses(
        "ulimit -v 300000; bitdiff old <(yes 2>/dev/null)",
        "memory exhausted",
    );
    scratch.refuses(
        "bitdiff -X /dev/zero old new",
        "/dev/zero: more than 256 MiB",
    );
    scratch.refuses(
        "bitdiff --search-file /dev/zero old",
        "/dev/zero: more than 256 MiB",
    );
    let binary = scratch.run("bitdiff old /dev/zero");
    assert_eq!(binary.status, 1);
    assert_eq!(binary.out, "Binary files old and /dev/zero differ\n");
    assert!(
        scratch
            .expect("bitdiff -q old <(yes 2>/dev/null)", 1)
            .ends_with(" differ\n")
    );
}

/// Opening the pipe waits for the writer, and reading it waits until `old` is mapped and then changed.
#[test]
fn a_file_that_changes_during_the_run() {
    let scratch = Scratch::new("", "");
    let meanwhile = |change: &str| {
        format!(
            "seq 99999 >old; rm -f p; mkfifo p; {{ seq 99998; {change}; }} >p & bitdiff --distance old p"
        )
    };
    scratch.refuses(
        &meanwhile(": >old"),
        "old: the file changed while it was being read",
    );
    assert_eq!(scratch.expect(&meanwhile("echo more >>old"), 1), "1\n");
    assert_eq!(scratch.expect(&meanwhile("rm old"), 1), "1\n");
}

/// The first of the output shows that the edits are found, and a full pipe then holds the rest back.
/// The files are just large enough to be mapped, and each format prints more than three pipes hold.
#[test]
fn a_file_that_changes_while_it_is_printed() {
    let scratch = Scratch::new("", "");
    for (format, side) in ["-u", "-y", "--view always", "--json --refine"]
        .into_iter()
        .flat_map(|it| [(it, "old"), (it, "new")])
    {
        for change in [
            ": >",
            "head -c 180K /dev/zero 1<>",
            "head -c 600K /dev/zero | tr '\\0' '\\n' >",
        ] {
            let line = format!(
                "seq -f %063g 4000 >old; sed 's/0$/x/' old >new; bitdiff {format} old new |
                 {{ head -c1; {change}{side}; cat; }} >/dev/null; exit ${{PIPESTATUS[0]}}"
            );
            scratch.refuses(
                &line,
                &format!("{side}: the file changed while it was being read"),
            );
        }
    }
}

#[test]
fn patterns_past_the_limits() {
    let scratch = Scratch::new("a\n", "b\n");
    scratch.refuses(r"bitdiff -I 'a\{32767\}\{32767\}' old new", "too big");
    scratch.refuses(
        r#"bitdiff -I "$(printf '\\(%.0s' {1..9999}; printf '\\)%.0s' {1..9999})" old new"#,
        "nested too deeply",
    );
    scratch.refuses(
        r"bitdiff --mask '(\w{1000}){1000}' old new",
        "exceeds size limit",
    );
}

#[test]
fn a_deep_tree_is_walked() {
    let scratch = Scratch::new("", "");
    let deep = "d/".repeat(400);
    scratch.write(&format!("a/{deep}f"), "1\n");
    scratch.write(&format!("b/{deep}f"), "2\n");
    assert_eq!(
        scratch.expect("bitdiff -r --distance a b", 1),
        format!("2\tb/{deep}f\n")
    );
    scratch.expect(
        "n=$(printf %0200d 0); (cd a; for _ in {1..30}; do mkdir $n; cd $n; done) && mkdir c",
        0,
    );
    scratch.refuses("bitdiff -rqN a c >/dev/null", "File name too long");
}
