//! A scratch folder in which to run bitdiff, under either name, and the tools that judge it.

use std::path::PathBuf;
use std::process::Command;

use tempfile::TempDir;

pub struct Scratch(TempDir);

#[derive(Debug, PartialEq)]
pub struct Outcome {
    pub status: i32,
    pub out: bstr::BString,
    pub err: String,
}

impl Scratch {
    pub fn empty() -> Self {
        let scratch = Self(TempDir::new().unwrap());
        for name in ["ours/diff", "bin/bitdiff"] {
            std::fs::create_dir(scratch.path(name).parent().unwrap()).unwrap();
            std::os::unix::fs::symlink(env!("CARGO_BIN_EXE_bitdiff"), scratch.path(name)).unwrap();
        }
        scratch
    }

    /// With the files `old` and `new`.
    pub fn new(old: impl AsRef<[u8]>, new: impl AsRef<[u8]>) -> Self {
        let scratch = Self::empty();
        scratch.write("old", old);
        scratch.write("new", new);
        scratch
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
    }

    /// Runs a line of bash, in which `diff` is GNU's, and `bitdiff` and `ours/diff` are ours.
    pub fn run(&self, line: &str) -> Outcome {
        let path = format!(
            "{}:{}",
            self.path("bin").display(),
            std::env::var("PATH").unwrap()
        );
        let mut bash = Command::new("bash");
        bash.env_clear()
            .envs([("PATH", path.as_str()), ("LC_ALL", "C"), ("TZ", "UTC0")]);
        let done = bash
            .current_dir(self.0.path())
            .args(["-c", line])
            .output()
            .unwrap();
        let err = String::from_utf8_lossy(&done.stderr).into_owned();
        Outcome {
            status: done.status.code().unwrap_or(-1),
            out: done.stdout.into(),
            err,
        }
    }

    /// The output of a line that must end with `status` and complain of nothing.
    #[track_caller]
    pub fn expect(&self, line: &str, status: i32) -> String {
        let outcome = self.run(line);
        assert_eq!(
            (outcome.status, outcome.err.as_str()),
            (status, ""),
            "{line}: {outcome:?}"
        );
        outcome.out.to_string()
    }

    /// Checks that a line ends with status 2 and one line of complaint that holds `cause`.
    #[track_caller]
    pub fn refuses(&self, line: &str, cause: &str) {
        let outcome = self.run(line);
        assert!(
            outcome.status == 2 && outcome.err.lines().count() == 1 && outcome.err.contains(cause),
            "{line}: {outcome:?}"
        );
    }
}
