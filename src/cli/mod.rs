//! The command line.

mod basic_regex;
mod git;
mod loose;
mod reports;
mod search;
mod view;

pub fn main() -> std::process::ExitCode {
    std::process::ExitCode::from(2)
}
