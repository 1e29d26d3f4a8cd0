//! The command. Data moves one way through it:
//!
//! ```text
//! words ─▶ args ─▶ config ─▶ source ─▶ jobs ─▶ judge ─▶ reports ─▶ output
//! ```
//!
//! `program` reads the command line and gives the exit status, and `run` moves the jobs along.
//! A patch has been judged by its maker, so `patches` takes it from its source straight to an output.

mod args;
mod basic_regex;
mod config;
mod coverage;
mod failure;
#[cfg(fuzzing)]
pub(crate) mod fuzzing;
mod generate;
mod heap;
mod input;
mod judge;
mod locale;
mod output;
mod pager;
mod patches;
mod path_patterns;
mod persona;
mod process;
mod program;
mod run;
mod search;
mod sheet;
mod signals;
mod sink;
mod source;

pub use process::ExitingAllocator;
#[cfg(unix)]
pub use process::start_without_runtime;
pub use program::main;
