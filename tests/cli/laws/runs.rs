//! Writes a case to a scratch folder, and runs the program on it without a shell.
//!
//! The folder has the two sides in `old/` and `new/`. For a case under git it is also a repository, whose index has the
//! old files and whose work tree has the new ones.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::process::{Command, Output};

use bstr::{BString, ByteSlice};
use serde_json::Value;

use super::catalogue::Mix;
use super::inputs::{Case, File, Source, Version};
use super::rounds::Fault;
use crate::common::Scratch;

const PROGRAM: &str = env!("CARGO_BIN_EXE_bitdiff");

/// A case whose files are on disk.
pub struct LaidOut {
    pub case: Case,
    pub scratch: Scratch,
}

pub struct Run {
    /// 0, 1 or 2, also under git.
    pub status: i32,
    pub out: BString,
    pub err: String,
    /// The command, as it can be typed in the scratch folder.
    pub line: String,
}

impl Run {
    /// The objects that `--json` printed.
    pub fn pairs(&self) -> Vec<Value> {
        let parse = |line| serde_json::from_slice(line).expect(&self.line);
        self.out.lines().map(parse).collect()
    }

    /// As in GNU diff, it is an error that a script for ed cannot say that the last newline is missing.
    pub fn is_beyond_ed(&self) -> bool {
        self.status == 2 && self.err.contains("No newline at end of file")
    }
}

impl Case {
    pub fn lay_out(self) -> LaidOut {
        let laid_out = LaidOut {
            case: self,
            scratch: Scratch::empty(),
        };
        laid_out.write_side("old", |file| &file.old);
        laid_out.write_side("new", |file| &file.new);
        laid_out.scratch.write("patterns", "b.*\n");
        if matches!(laid_out.case.shape.source, Source::Git { .. }) {
            laid_out.make_repository();
        }
        laid_out
    }
}

fn quote(word: &str) -> String {
    shlex::try_quote(word).unwrap().into_owned()
}

impl LaidOut {
    pub fn write_side(&self, folder: &str, side: fn(&File) -> &Option<Version>) {
        fs::create_dir_all(self.scratch.path(folder)).unwrap();
        for file in &self.case.files {
            let Some(version) = side(file) else { continue };
            let path = format!("{folder}/{}", file.path);
            self.scratch.write(&path, &version.bytes);
            let mode = if version.is_executable { 0o755 } else { 0o644 };
            fs::set_permissions(self.scratch.path(&path), PermissionsExt::from_mode(mode)).unwrap();
        }
    }

    fn make_repository(&self) {
        let git = |words: &[&str]| {
            let done = self.tool("git", words);
            assert!(done.status.success(), "git {words:?}: {done:?}");
        };
        let paths = |has: fn(&File) -> bool| -> Vec<&str> {
            let files = self.case.files.iter().filter(|file| has(file));
            files.map(|file| file.path.as_str()).collect()
        };
        git(&["init", "-q", "--template="]);
        fs::create_dir(self.scratch.path("sub")).unwrap();
        self.write_side(".", |file| &file.old);
        let tracked = paths(|file| file.old.is_some());
        git(&[&["add", "-f"], &tracked[..]].concat());
        for path in tracked {
            fs::remove_file(self.scratch.path(path)).unwrap();
        }
        self.write_side(".", |file| &file.new);
        let added = paths(|file| file.old.is_none());
        if !added.is_empty() {
            git(&[&["add", "-fN"], &added[..]].concat());
        }
    }

    /// A command in the scratch folder, with nothing of the user's environment.
    pub fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.scratch.path("")).env_clear();
        command.env("PATH", std::env::var_os("PATH").unwrap());
        command.envs([
            ("LC_ALL", "C.UTF-8"),
            ("TZ", "UTC0"),
            ("GIT_CONFIG_NOSYSTEM", "1"),
        ]);
        command
    }

    pub fn tool(&self, program: &str, words: &[&str]) -> Output {
        self.command(program).args(words).output().unwrap()
    }

    /// Whether the options were refused. Any other error names a file.
    pub fn is_refusal(&self, run: &Run) -> bool {
        let mut complaints = run.err.lines().filter(|line| line.starts_with("bitdiff: "));
        let names_a_file = |line: &str| {
            let mut paths = self
                .case
                .files
                .iter()
                .map(|file| file.path.trim_start_matches("sub/"));
            paths.any(|path| line.contains(path))
        };
        run.status == 2 && !complaints.any(names_a_file)
    }

    pub fn run(&self, mix: &Mix) -> Result<Run, Fault> {
        self.run_from(self.case.shape.source, mix, &[])
    }

    /// Runs with further `variables` in the environment. A panic, a signal or a silent error is a fault.
    pub fn run_from(
        &self,
        source: Source,
        mix: &Mix,
        variables: &[(&str, &str)],
    ) -> Result<Run, Fault> {
        let words = self.words(source, mix);
        let mut command = self.command(&words[0]);
        command.args(&words[1..]).envs(variables.iter().copied());
        let done = command.output().unwrap();
        let settings = variables
            .iter()
            .map(|(name, value)| format!("{name}={}", quote(value)));
        let line: Vec<String> = settings
            .chain(words.iter().map(|word| quote(word)))
            .collect();
        let run = Run {
            status: match done.status.code() {
                // Git dies if its external diff fails.
                Some(128) if words[0] == "git" => 2,
                code => code.unwrap_or(-1),
            },
            out: done.stdout.into(),
            err: done.stderr.to_str_lossy().into_owned(),
            line: line.join(" "),
        };
        let has_crashed = !(0..=2).contains(&run.status) || run.err.contains("panicked");
        self.ensure(!has_crashed, "the program crashed", &[&run])?;
        let is_explained = run.status != 2 || run.err.contains("bitdiff: ");
        self.ensure(is_explained, "an error has no message", &[&run])?;
        Ok(run)
    }

    /// The whole command, from the program's name on.
    fn words(&self, source: Source, mix: &Mix) -> Vec<String> {
        let structure = self.case.shape.structure();
        let options = structure.iter().chain(&mix.0).map(String::as_str);
        let mut words: Vec<&str> = [PROGRAM].into_iter().chain(options).collect();
        let pair = ["old", "new"].map(|side| format!("{side}/{}", self.case.files[0].path));
        let external;
        match source {
            Source::Files => words.extend([&*pair[0], &*pair[1]]),
            Source::TopLevel => words.extend(["old", "new"]),
            Source::Recursive => words.extend(["-r", "old", "new"]),
            Source::Tree => words.extend(["--tree", "old", "new"]),
            Source::Git {
                folder,
                is_relative,
            } => {
                let ours = shlex::try_join(words).unwrap();
                external = format!("diff.external={ours} --git --exit-code");
                words = vec!["git", "-C", folder, "-c", &external];
                words.extend(["-c", "diff.trustExitCode=true", "diff", "--exit-code"]);
                words.extend(is_relative.then_some("--relative"));
            }
        }
        words.into_iter().map(String::from).collect()
    }

    /// Unless the law `holds`, keeps the folder and describes the `runs` that broke it.
    pub fn ensure(&self, holds: bool, what: &str, runs: &[&Run]) -> Result<(), Fault> {
        if holds {
            return Ok(());
        }
        let kept = tempfile::TempDir::with_prefix("law-").unwrap().keep();
        fs::rename(self.scratch.path(""), &kept).unwrap();
        let mut text = format!("{what}\n  cd {}", kept.display());
        for run in runs {
            let out = run.out[..run.out.len().min(200)].as_bstr();
            text += &format!(
                "\n  {}\n    exit {}, {out:?}, {:?}",
                run.line, run.status, run.err
            );
        }
        Err(Fault(text))
    }
}
