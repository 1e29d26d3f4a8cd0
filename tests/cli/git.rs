//! bitdiff as the external diff and the difftool of the real git.

use std::ffi::OsStr;
use std::fs;
use std::io::{BufRead, BufReader};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use similar_asserts::assert_eq;
use tempfile::TempDir;

const BITDIFF: &str = env!("CARGO_BIN_EXE_bitdiff");

struct Repo {
    home: TempDir,
}

impl Repo {
    fn new() -> Self {
        Self::with_hash("sha1")
    }

    fn with_hash(hash: &str) -> Self {
        let repo = Self {
            home: TempDir::new().unwrap(),
        };
        fs::create_dir(repo.path("")).unwrap();
        repo.git(&["init", "-q", "-b", "main", "--object-format", hash]);
        repo.git(&["config", "user.name", "test"]);
        repo.git(&["config", "user.email", "test@example.invalid"]);
        repo.use_diff("bitdiff --git");
        repo
    }

    fn use_diff(&self, command: &str) {
        self.git(&["config", "diff.external", command]);
    }

    fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.home.path().join("work").join(name)
    }

    fn write(&self, name: impl AsRef<Path>, content: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    fn remove(&self, name: &str) {
        fs::remove_file(self.path(name)).unwrap();
    }

    fn make_executable(&self, name: &str) {
        fs::set_permissions(self.path(name), fs::Permissions::from_mode(0o755)).unwrap();
    }

    fn command(&self, program: &str, args: &[&str]) -> Command {
        let binaries = Path::new(BITDIFF).parent().unwrap();
        let mut command = Command::new(program);
        command.args(args).current_dir(self.path("")).env_clear();
        command.env(
            "PATH",
            format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap()),
        );
        command
            .env("HOME", self.home.path())
            .env("GIT_CONFIG_NOSYSTEM", "1")
            .env("TERM", "xterm");
        command
    }

    fn git(&self, args: &[&str]) -> String {
        stdout(&mut self.command("git", args), 0)
    }

    fn view(&self, args: &[&str]) -> String {
        stdout(
            self.command("git", args)
                .env("BITDIFF_OPTIONS", "--view=always"),
            0,
        )
    }

    /// Stages everything, and returns the id of the resulting tree.
    fn stage(&self) -> String {
        self.git(&["add", "-A"]);
        self.git(&["write-tree"])
    }

    fn commit(&self) -> String {
        let tree = self.stage();
        self.git(&["commit", "-q", "--allow-empty", "-m", "change"]);
        tree
    }

    /// Checks that the patch from `git ARGS` leads from the work tree back to the tree `old`, and forth again.
    fn assert_round_trip(&self, old: &str, args: &[&str]) {
        let output = self.command("git", args).output().unwrap();
        assert!(
            output.status.success() && output.stderr.is_empty(),
            "{output:?}"
        );
        fs::write(self.path("../patch"), output.stdout).unwrap();
        let new = self.stage();
        assert_ne!(old, new);
        self.git(&["apply", "--whitespace=nowarn", "-R", "../patch"]);
        assert_eq!(self.stage(), old);
        self.git(&["apply", "--whitespace=nowarn", "../patch"]);
        assert_eq!(self.stage(), new);
    }
}

/// Runs a command that must exit with `status` and leave standard error empty.
#[track_caller]
fn stdout(command: &mut Command, status: i32) -> String {
    let output = command.output().unwrap();
    assert_eq!(
        (
            output.status.code(),
            &*String::from_utf8_lossy(&output.stderr)
        ),
        (Some(status), ""),
        "{command:?}"
    );
    String::from_utf8_lossy(&output.stdout).into_owned()
}

fn numbers(count: usize) -> String {
    (1..=count).map(|number| format!("{number}\n")).collect()
}

/// One file, changed in the work tree.
fn edited(old: &str, new: &str) -> Repo {
    let repo = Repo::new();
    repo.write("f", old);
    repo.commit();
    repo.write("f", new);
    repo
}

/// Makes a change of every kind, and returns the tree from before.
fn change_everything(repo: &Repo) -> String {
    for name in ["edited", "deleted", "moved", "moved and edited", "mode"] {
        repo.write(name, format!("{name}\n").repeat(8) + "end\n");
    }
    repo.write("deleted empty", "");
    repo.write("no newline", "a\r\nb");
    repo.write("binary", b"\0\x01\x02");
    repo.write("deleted binary", b"\0gone");
    symlink("edited", repo.path("link")).unwrap();
    let old = repo.commit();

    repo.write("edited", "edited\n".repeat(8) + "the end\n");
    for name in [
        "deleted",
        "deleted empty",
        "deleted binary",
        "link",
        "moved and edited",
    ] {
        repo.remove(name);
    }
    fs::rename(repo.path("moved"), repo.path("there")).unwrap();
    repo.write("dir/elsewhere", "moved and edited\n".repeat(8) + "fin\n");
    repo.make_executable("dir/elsewhere");
    repo.make_executable("mode");
    repo.write("no newline", "a\r\nc");
    repo.write("binary", b"\0\x03");
    repo.write("added binary", b"new\0");
    repo.write("added", "fresh\n");
    symlink("mode", repo.path("link")).unwrap();
    old
}

#[test]
fn every_kind_of_change_applies_both_ways() {
    for hash in ["sha1", "sha256"] {
        let repo = Repo::with_hash(hash);
        let old = change_everything(&repo);
        repo.git(&["add", "--intent-to-add", "."]);
        repo.assert_round_trip(&old, &["diff", "HEAD"]);
        repo.assert_round_trip(&old, &["diff", "--cached"]);
        repo.assert_round_trip(&old, &["diff", "--cached", "--no-renames"]);
    }
}

#[test]
fn the_patch_is_gits_own_but_for_the_ids() {
    let repo = Repo::new();
    change_everything(&repo);
    repo.write("café", "");
    repo.stage();
    let patch = |flag| {
        let patch = repo.git(&["diff", "--cached", flag, "--", ":!*binary"]);
        // Git adds the enclosing function to `@@` lines.
        let lines = patch.lines().filter(|line| !line.starts_with("index "));
        lines
            .map(|line| line.split(" @@").next().unwrap().to_owned())
            .collect::<Vec<_>>()
    };
    assert_eq!(patch("--ext-diff"), patch("--no-ext-diff"));
}

#[test]
fn binary_files_of_any_length_apply() {
    let (repo, mut rng) = (Repo::new(), fastrand::Rng::with_seed(1));
    let mut fill = || {
        for length in (0..56).chain([100_000]) {
            repo.write(
                length.to_string(),
                (0..length)
                    .map(|_| rng.u8(..))
                    .chain([0])
                    .collect::<Vec<_>>(),
            );
        }
    };
    fill();
    let old = repo.commit();
    fill();
    repo.stage();
    repo.assert_round_trip(&old, &["diff", "--cached"]);
}

#[test]
fn a_file_that_becomes_a_link_is_deleted_and_created() {
    let repo = edited("text\n", "");
    repo.remove("f");
    symlink("target", repo.path("f")).unwrap();
    assert!(repo.view(&["diff"]).contains("file → symbolic link: f"));
    fs::write(repo.path("../patch"), repo.git(&["diff"])).unwrap();
    repo.git(&["checkout", "-q", "."]);
    repo.git(&["apply", "../patch"]);
    assert_eq!(fs::read_link(repo.path("f")).unwrap(), Path::new("target"));
}

#[test]
fn any_name_is_a_name_under_any_form_of_the_command() {
    let mut names = vec![
        &b"--help"[..],
        b"-",
        b"--",
        b"--git",
        b"-u3",
        b"100644",
        b"a b",
        b"t\tn\nq\"s\\",
        b"e\x1b[2K",
    ];
    if cfg!(target_os = "linux") {
        names.push(b"\xff");
    }
    let repo = Repo::new();
    names
        .iter()
        .for_each(|name| repo.write(OsStr::from_bytes(name), "old\n"));
    let old = repo.commit();
    names
        .iter()
        .for_each(|name| repo.write(OsStr::from_bytes(name), "new\n"));
    assert!(!repo.view(&["diff"]).contains('\x1b'));
    for command in [
        "bitdiff --git",
        "bitdiff",
        "bitdiff --git -U 1",
        "bitdiff -d --git --",
    ] {
        repo.use_diff(command);
        repo.assert_round_trip(&old, &["diff", "HEAD"]);
    }
}

#[test]
fn a_rename_without_hunks_shows_both_names() {
    let repo = edited("same\n", "same\n");
    repo.git(&["mv", "f", "h"]);
    let patch = "diff --git a/f b/h\nsimilarity index 100%\nrename from f\nrename to h\n";
    assert_eq!(repo.git(&["diff", "--cached"]), patch);
    assert!(repo.view(&["diff", "--cached"]).contains("renamed: f → h"));
}

#[test]
fn a_copy_applies() {
    let repo = edited(&numbers(20), &numbers(20));
    repo.write("g", numbers(21));
    let new = repo.stage();
    let args = ["diff", "--cached", "-C", "--find-copies-harder"];
    assert!(repo.view(&args).contains("copied: f → g"));
    fs::write(repo.path("../patch"), repo.git(&args)).unwrap();
    repo.remove("g");
    repo.git(&["apply", "../patch"]);
    assert_eq!(repo.stage(), new);
}

#[test]
fn the_view_tells_every_kind_of_change() {
    let repo = Repo::new();
    change_everything(&repo);
    repo.stage();
    let view = repo.view(&["diff", "--cached"]);
    for expected in [
        "━━ new file: added ━",
        "━━ deleted file: deleted empty ━",
        "━━ renamed: moved and edited → dir/elsewhere ━",
        "━━ mode 100644 → 100755: mode ━",
        "━━ symbolic link: link ━",
        "fresh",
    ] {
        assert!(view.contains(expected), "no {expected:?} in\n{view}");
    }
    assert!(!view.contains("git-blob") && !view.contains('\0'), "{view}");
}

#[test]
fn a_submodule_moves_to_its_new_commit() {
    let repo = Repo::new();
    let point_at = |digit: &str| {
        repo.git(&[
            "update-index",
            "--add",
            "--cacheinfo",
            &format!("160000,{},sub", digit.repeat(40)),
        ]);
        repo.git(&["write-tree"])
    };
    let old = point_at("1");
    repo.git(&["commit", "-q", "-m", "submodule"]);
    point_at("2");
    assert!(repo.view(&["diff", "--cached"]).contains("submodule: sub"));
    fs::write(repo.path("../patch"), repo.git(&["diff", "--cached"])).unwrap();
    repo.git(&["apply", "--cached", "-R", "../patch"]);
    assert_eq!(repo.git(&["write-tree"]), old);
}

#[test]
fn an_unmerged_path_is_named() {
    let repo = Repo::new();
    repo.write("--help", "base\n");
    repo.commit();
    repo.git(&["branch", "other"]);
    for branch in ["other", "main"] {
        repo.git(&["checkout", "-q", branch]);
        repo.write("--help", branch);
        repo.commit();
    }
    stdout(&mut repo.command("git", &["merge", "other"]), 1);
    for command in ["bitdiff", "bitdiff -y", "bitdiff --git -U 1"] {
        repo.use_diff(command);
        assert_eq!(repo.git(&["diff", "--cached"]), "* Unmerged path --help\n");
    }
}

#[test]
fn no_index_is_no_rename() {
    let repo = Repo::new();
    repo.write("a", "same\n");
    repo.write("b", "same\n");
    repo.write("c", "other\n");
    repo.make_executable("b");
    let diff = |old, new| {
        stdout(
            &mut repo.command("git", &["diff", "--no-index", old, new]),
            1,
        )
    };
    assert_eq!(
        diff("a", "b"),
        "diff --git a/a b/b\nold mode 100644\nnew mode 100755\n"
    );
    assert!(diff("a", "c").ends_with("--- a/a\n+++ b/c\n@@ -1 +1 @@\n-same\n+other\n"));
    assert!(diff("/dev/null", "c").starts_with("diff --git a/c b/c\nnew file mode 100644\n"));
}

#[test]
fn a_trusted_exit_code_is_the_verdict() {
    let repo = edited("a b\n", "a  b\n");
    repo.use_diff("f() { bitdiff --git --exit-code -b \"$@\"; echo \"exit $?\"; }; f");
    assert_eq!(repo.git(&["diff"]), "exit 0\n");
    repo.make_executable("f");
    assert!(repo.git(&["diff"]).ends_with("new mode 100755\nexit 1\n"));
    assert!(repo.view(&["diff"]).ends_with("exit 1\n"));
}

#[test]
fn options_that_ignore_hold_for_the_patch() {
    for (option, new) in [
        ("-B", "a\n\nb\n"),
        ("-I x", "a\nx\nb\n"),
        ("--strip-trailing-cr", "a\r\nb\r\n"),
        ("--max-distance 2", "a\nc\n"),
    ] {
        let repo = edited("a\nb\n", new);
        let patch = repo.command("git", &["diff"]).output().unwrap().stdout;
        assert!(String::from_utf8(patch).unwrap().contains("@@"));
        repo.use_diff(&format!("bitdiff --git {option}"));
        assert_eq!(repo.git(&["diff"]), "", "{option}");
    }
}

#[test]
fn a_closed_pipe_is_silent() {
    let repo = edited("", &numbers(300_000));
    // Git would say "external diff died" and exit 128.
    let mut git = repo
        .command("git", &["diff"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let first = BufReader::new(git.stdout.take().unwrap())
        .lines()
        .next()
        .unwrap()
        .unwrap();
    let output = git.wait_with_output().unwrap();
    assert_eq!(first, "diff --git a/f b/f");
    assert_eq!(
        (
            output.status.code(),
            &*String::from_utf8_lossy(&output.stderr)
        ),
        (Some(0), "")
    );
}

#[test]
fn the_pager_gets_colour_and_its_width() {
    let repo = edited(
        &("word ".repeat(60) + "cat\n"),
        &("word ".repeat(60) + "dog\n"),
    );
    repo.use_diff("bitdiff --git -y");
    let paged = |no_colour| {
        let mut git = repo.command("git", &["diff"]);
        stdout(
            git.env("GIT_PAGER_IN_USE", "true")
                .env("COLUMNS", "61")
                .env("NO_COLOR", no_colour),
            0,
        )
    };
    assert!(paged("").contains("\x1b["));
    let widest = paged("1")
        .lines()
        .map(|line| line.chars().count())
        .max()
        .unwrap();
    assert!((50..=61).contains(&widest), "{widest}");
}

#[test]
fn the_documented_difftool_works_with_and_without_dir_diff() {
    let repo = edited("old\n", "new\n");
    let manual = include_str!("../../docs/git.md");
    let config = manual
        .split("```ini\n")
        .nth(1)
        .unwrap()
        .split("```")
        .next()
        .unwrap();
    fs::write(repo.path("../.gitconfig"), config).unwrap();
    repo.write("dir/g", "added\n");
    repo.git(&["add", "dir"]);
    for args in [
        &["difftool", "HEAD"][..],
        &["difftool", "--dir-diff", "HEAD"],
    ] {
        let output = repo.git(args);
        assert!(
            output.contains("\n-old\n+new\n") && output.contains("\n+added\n"),
            "{output}"
        );
    }
}

#[test]
fn the_git_flag_without_gits_arguments_is_trouble() {
    let output = edited("", "")
        .command(BITDIFF, &["--git", "f", "f"])
        .output()
        .unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(
        output.stderr.starts_with(b"bitdiff: --git takes"),
        "{output:?}"
    );
}

#[test]
fn stat_scales_its_bars_and_adds_up() {
    let repo = Repo::new();
    for (name, old, new) in [
        ("big", numbers(100), numbers(400)),
        ("binary", "\0".into(), "\0\0".into()),
        ("e\x1b", "a\nb\n".into(), "a\nc\n".into()),
        ("same", numbers(3), numbers(3)),
    ] {
        repo.write(format!("a/{name}"), old);
        repo.write(format!("b/{name}"), new);
    }
    let stat = stdout(
        &mut repo.command(BITDIFF, &["--stat", "-r", "-W", "50", "a", "b"]),
        1,
    );
    let expected = [
        " {a => b}/big    | 300 +++++++++++++++++++++++++++",
        " {a => b}/binary | Bin 1 -> 2 bytes",
        " {a => b}/e<ESC> |   2 +-",
        " 3 files changed, 301 insertions(+), 1 deletion(-)",
    ];
    assert_eq!(stat.lines().collect::<Vec<_>>(), expected);
    assert_eq!(
        stdout(
            &mut repo.command(BITDIFF, &["--stat", "a/same", "b/same"]),
            0
        ),
        ""
    );
}
