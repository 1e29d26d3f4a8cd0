//! The man page and the shell completions.

use std::io::{self, Write};

use clap::CommandFactory;
use clap_complete::Shell;

use super::args::Args;

#[derive(Clone, Copy, clap::ValueEnum)]
pub(super) enum Document {
    Man,
    Bash,
    Zsh,
    Fish,
    Powershell,
}

pub(super) fn write(document: Document, out: &mut impl Write) -> io::Result<()> {
    let mut command = Args::command();
    let shell = match document {
        Document::Man => return clap_mangen::Man::new(command).render(out),
        Document::Bash => Shell::Bash,
        Document::Zsh => Shell::Zsh,
        Document::Fish => Shell::Fish,
        Document::Powershell => Shell::PowerShell,
    };
    // clap_complete panics when a write fails.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command, "bitdiff", &mut script);
    out.write_all(&script)
}
