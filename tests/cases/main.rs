//! Runs each shell case of this folder as a test of its own, named by its file and its title.
//!
//! A case is a `## title` and the lines below it. They run under `bash -e` in an empty folder, after
//! `prelude.sh` and after the lines above their file's first case.

#[cfg(unix)]
#[expect(dead_code, reason = "The cases make their own checks.")]
#[path = "../common/mod.rs"]
mod common;
#[cfg(unix)]
mod runner;

fn main() {
    #[cfg(unix)]
    libtest_mimic::run(&libtest_mimic::Arguments::from_args(), runner::tests()).exit();
}
