//! Decides whether the output goes through a pager, and through which.

use std::env;
use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::path::Path;

use super::audience::Caller;
use crate::cli::args::When;

/// This variable is set for the pager, so that a bitdiff which the pager starts by way of a script starts no
/// other pager.
pub(crate) const IS_PAGED: &str = "BITDIFF_IS_PAGED";

pub(crate) struct Paging {
    /// This is a line for the shell. None stands for the default, which is `less` if it is installed.
    pub(crate) command: Option<OsString>,
    /// Whether output that fits on the screen is only printed.
    pub(crate) prints_short_output: bool,
}

impl Paging {
    /// A comparison is paged only if that is asked for, and never under git, which starts the pager.
    pub(super) fn of_comparison(when: Option<When>, caller: Caller) -> Option<Self> {
        when.filter(|_| caller == Caller::User)
            .and_then(Self::resolve)
    }

    /// Gives None if there is to be no pager.
    pub(super) fn resolve(when: When) -> Option<Self> {
        let is_wanted = match when {
            When::Always => true,
            When::Auto => io::stdout().is_terminal(),
            When::Never => false,
        };
        if !is_wanted || env::var_os(IS_PAGED).is_some() {
            return None;
        }
        let mut commands = ["BITDIFF_PAGER", "PAGER"]
            .into_iter()
            .filter_map(env::var_os);
        let command = commands.find(|command| !is_bitdiff(&command.to_string_lossy()));
        // As in git, an empty command or `cat` turns paging off.
        let is_off = |command: &OsString| matches!(command.to_string_lossy().trim(), "" | "cat");
        (!command.as_ref().is_some_and(is_off)).then_some(Self {
            command,
            prints_short_output: when == When::Auto,
        })
    }
}

/// Whether any word of a shell's `command` names this program, under its usual name or its own.
fn is_bitdiff(command: &str) -> bool {
    let own_path = env::current_exe().unwrap_or_default();
    let words = command.split(|sign: char| sign.is_whitespace() || "|;&()'\"".contains(sign));
    let mut names = words.filter_map(|word| Path::new(word).file_name());
    names.any(|name| name == "bitdiff" || Some(name) == own_path.file_name())
}
