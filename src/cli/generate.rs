//! Writes the man page and the shell completions.

use std::io::{self, Write};

use clap::{Command, CommandFactory};
use clap_complete::Shell;

use super::args::{Args, Document, EXAMPLES, EXIT_CODES, SUMMARY};

pub(super) fn write(document: Document, out: &mut impl Write) -> io::Result<()> {
    let mut command = Args::command();
    let shell = match document {
        Document::Man => return man_page(command, out),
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

fn man_page(command: Command, out: &mut impl Write) -> io::Result<()> {
    // clap_mangen gives no text for an option that `-h` leaves out.
    let page = clap_mangen::Man::new(
        command
            .about(SUMMARY)
            .mut_args(|option| option.hide_short_help(false)),
    );
    page.render_title(out)?;
    page.render_name_section(out)?;
    page.render_synopsis_section(out)?;
    let examples = EXAMPLES.replace('-', "\\-").replace('\'', "\\(aq");
    writeln!(
        out,
        ".SH DESCRIPTION\n{SUMMARY} {EXIT_CODES}\n.SH EXAMPLES\n.nf\n{examples}\n.fi"
    )?;
    page.render_options_section(out)
}
