//! The name under which the program runs, and the lines that it writes to standard error.

use std::io::{self, Write};
use std::path::Path;

use crate::render::escape::printable;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Persona {
    Bitdiff,
    /// Under the name `diff`, it has GNU's defaults and prints nothing that GNU diff would not.
    Gnu,
}

impl Persona {
    pub(super) fn of_this_process() -> Self {
        let program = std::env::args_os().next().unwrap_or_default();
        if Path::new(&program).file_stem() == Some("diff".as_ref()) {
            Self::Gnu
        } else {
            Self::Bitdiff
        }
    }
}

/// Writes one line to standard error. Names in it may hold control characters, which must stay text.
pub(super) fn complain(message: &str) {
    let program = match Persona::of_this_process() {
        Persona::Bitdiff => "bitdiff",
        Persona::Gnu => "diff",
    };
    // CI runners take `##[` for a command wherever it stands in a line.
    let text = printable(message.as_bytes()).replace("##[", "##\\[");
    // There is nowhere left to tell of a failure here.
    let _ = io::stderr().write_all(format!("{program}: {text}\n").as_bytes());
}
