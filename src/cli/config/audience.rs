//! Finds out whether a person or a program reads the output.

use std::env;
use std::io::IsTerminal;

use crate::cli::args::{Args, When};
use crate::cli::persona::Persona;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Caller {
    User,
    /// Git calls bitdiff as its external diff.
    Git,
}

#[derive(Clone, Copy)]
pub(crate) struct Audience {
    pub(crate) caller: Caller,
    /// The output reaches a terminal, perhaps through a pager.
    pub(super) is_watched: bool,
    pub(crate) wants_colour: bool,
    /// The output is to be the view for people, wherever the format has one.
    pub(crate) wants_view: bool,
    given_width: Option<usize>,
}

impl Audience {
    pub(super) fn detect(args: &Args, persona: Persona, caller: Caller) -> Self {
        let is_watched = args.output.presume_output_tty
            || std::io::stdout().is_terminal()
            || args.patch.color_only
            || (persona == Persona::Bitdiff && is_under_gits_pager());
        let is_for_people = is_watched || args.output.color == Some(When::Always);
        let default = match persona {
            Persona::Bitdiff => When::Auto,
            Persona::Gnu => When::Never,
        };
        let wants_colour = match args.output.color.unwrap_or(default) {
            When::Auto => {
                let forced = if persona == Persona::Bitdiff {
                    forced_colour()
                } else {
                    None
                };
                // What git does not show to a person is a patch, which colour would spoil.
                let may_force = caller == Caller::User || is_watched;
                forced
                    .filter(|_| may_force)
                    .unwrap_or_else(|| is_watched && !is_dumb_terminal())
            }
            when => when == When::Always,
        };
        let wants_view = match args.view.view.unwrap_or(default) {
            When::Auto => is_for_people,
            when => when == When::Always,
        };
        Self {
            caller,
            is_watched,
            wants_colour,
            wants_view,
            given_width: args.output.width.first().copied(),
        }
    }

    /// The width of the output comes from `-W`, or else from the terminal, or else from `COLUMNS`.
    pub(crate) fn width(&self) -> Option<usize> {
        let terminal = || terminal_size::terminal_size().map(|(width, _)| usize::from(width.0));
        let variable = || {
            let columns: u16 = env::var("COLUMNS").ok()?.parse().ok()?;
            (columns > 0).then_some(usize::from(columns))
        };
        self.given_width.or_else(terminal).or_else(variable)
    }
}

fn is_under_gits_pager() -> bool {
    env::var_os("GIT_PAGER_IN_USE").is_some_and(|value| value == "true" || value == "1")
}

fn is_dumb_terminal() -> bool {
    env::var_os("TERM").is_some_and(|terminal| terminal == "dumb")
}

/// Whether the environment turns colour off or on, whatever the output goes to.
fn forced_colour() -> Option<bool> {
    let value_of = |name: &str| env::var_os(name).filter(|value| !value.is_empty());
    if value_of("NO_COLOR").is_some() {
        return Some(false);
    }
    value_of("CLICOLOR_FORCE")
        .is_some_and(|value| value != "0")
        .then_some(true)
}
