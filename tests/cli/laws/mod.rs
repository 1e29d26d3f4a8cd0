//! The laws that hold for every option, tested on random inputs under random mixes of options.
//!
//! `options` says what each option is, `inputs` makes the files, `runs` runs the program on them, and `rounds` repeats
//! a test over its seeds. Each law has a file of its own.

mod archives;
mod catalogue;
mod changes;
mod formats;
mod idle;
mod inputs;
mod looser;
mod options;
mod patches;
mod percentages;
mod resources;
mod rounds;
mod rules;
mod runs;
mod silence;
mod update;
