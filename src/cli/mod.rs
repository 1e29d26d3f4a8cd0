//! The command. Data moves one way through it:
//!
//! ```text
//! words ─▶ args ─▶ config ─▶ source ─┬─ jobs ─▶ judge ─┬─▶ reports ─▶ output
//!                                    └─── a patch ─────┘
//! ```
//!
//! `program` reads the command line and gives the exit status, and `run` moves the reports along.
//! The files of a patch have been compared by its maker, so their reports need no judge.

mod args;
mod basic_regex;
mod batch;
mod config;
mod coverage;
mod failure;
#[cfg(feature = "fuzzing")]
pub(crate) mod fuzzing;
mod generate;
mod heap;
mod input;
mod judge;
mod locale;
mod lookahead;
mod output;
mod pager;
mod path_patterns;
mod persona;
mod process;
mod program;
mod run;
mod search;
mod sink;
mod source;
mod update;

pub use process::ExitingAllocator;
#[cfg(unix)]
pub use process::start_without_runtime;
pub use program::main;
