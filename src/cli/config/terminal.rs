//! Finds out how many colours the terminal has, and whether it is dark or light.

use std::env;
use std::io::{self, IsTerminal};
use std::time::Duration;

use terminal_colorsaurus::{Color, Error, QueryOptions};

use super::silence::Silence;
use crate::render::Theme;
use crate::render::colour::{Depth, Rgb};

/// The question for the colours is followed by one that nearly every terminal answers, so a terminal that
/// does not know the first costs no wait. This limit is for a program that only poses as a terminal.
const LOCAL_LIMIT: Duration = Duration::from_millis(100);
/// An answer that came after the limit would be typed into the shell, so a network gets longer.
const REMOTE_LIMIT: Duration = Duration::from_secs(1);
/// These values of `TERM` stand for 24-bit colour, also where ssh or sudo has dropped `COLORTERM`.
const DIRECT_TERMINALS: [&str; 7] = [
    "-direct",
    "alacritty",
    "contour",
    "foot",
    "ghostty",
    "kitty",
    "wezterm",
];

/// Gives None if the environment promises no more than sixteen colours.
pub(super) fn depth() -> Option<Depth> {
    let terminal = env::var("TERM").unwrap_or_default();
    let is_direct = matches!(env::var("COLORTERM").as_deref(), Ok("truecolor" | "24bit"))
        || DIRECT_TERMINALS.iter().any(|name| terminal.contains(name))
        || env::var_os("WT_SESSION").is_some();
    if is_direct {
        Some(Depth::Direct)
    } else {
        terminal.contains("256color").then_some(Depth::Indexed)
    }
}

/// Gives the theme for the background that the terminal says it has.
///
/// The terminal is not asked if the output goes elsewhere: a pager at the other end of a pipe reads from the
/// terminal too, and would take the answer for keys.
pub(super) fn asked_theme() -> Option<Theme> {
    if !io::stdout().is_terminal() || is_unattended() || !is_free() {
        return None;
    }
    let silence = Silence::of_terminal();
    if silence.as_ref().is_some_and(Silence::is_recent) {
        return None;
    }
    let is_remote = env::var_os("SSH_CONNECTION").is_some();
    let mut options = QueryOptions::default();
    options.timeout = if is_remote { REMOTE_LIMIT } else { LOCAL_LIMIT };
    let answer = terminal_colorsaurus::color_palette(options);
    if let (Err(Error::Timeout(_)), Some(silence)) = (&answer, silence) {
        silence.record();
    }
    let colours = answer.ok()?;
    // The crate's own verdict needs `powf`, for which every run would have to load the maths library.
    let luminance = |colour: Color| Rgb(colour.scale_to_8bit().into()).luminance();
    if luminance(colours.background) < luminance(colours.foreground) {
        Some(Theme::Dark)
    } else {
        Some(Theme::Light)
    }
}

/// Gives the theme for the background in `COLORFGBG`, which ends in one of the sixteen colours.
pub(super) fn declared_theme() -> Option<Theme> {
    let colours = env::var("COLORFGBG").ok()?;
    match colours.rsplit(';').next()?.parse::<u8>().ok()? {
        // The dark colours are the first seven and dark grey, which is 8.
        0..=6 | 8 => Some(Theme::Dark),
        7 | 9..=15 => Some(Theme::Light),
        _ => None,
    }
}

/// Whether a program only poses as a terminal, to record the output, and so will not answer. A real terminal
/// gives its window a size.
fn is_unattended() -> bool {
    let is_in_ci = env::var_os("CI").is_some_and(|value| !value.is_empty());
    is_in_ci || terminal_size::terminal_size_of(io::stdout()).is_none()
}

/// Whether asking the terminal does no harm. A job in the background would be stopped for it, and keys that
/// the user has typed ahead would be lost.
#[cfg(unix)]
fn is_free() -> bool {
    // SAFETY: the calls touch no memory.
    let (foreground, own) = unsafe { (libc::tcgetpgrp(libc::STDOUT_FILENO), libc::getpgrp()) };
    // A terminal that does not control this process has no foreground to leave.
    let is_in_background = foreground > 0 && foreground != own;
    !is_in_background && !has_typed_keys()
}

#[cfg(unix)]
fn has_typed_keys() -> bool {
    const TERMINAL: libc::c_int = libc::STDOUT_FILENO;
    let is_waiting = || {
        let mut typed_bytes: libc::c_int = 0;
        // SAFETY: FIONREAD writes one int to where it is told.
        unsafe { libc::ioctl(TERMINAL, libc::FIONREAD, &raw mut typed_bytes) };
        typed_bytes > 0
    };
    // SAFETY: the settings are plain data, and the calls read or write only them.
    unsafe {
        let mut by_line: libc::termios = std::mem::zeroed();
        // Whole lines are looked for first, because a change of mode would join them.
        if is_waiting() || libc::tcgetattr(TERMINAL, &raw mut by_line) != 0 {
            return true;
        }
        // An unfinished line is counted only while the terminal does not wait for its end.
        let mut by_key = by_line;
        by_key.c_lflag &= !libc::ICANON;
        libc::tcsetattr(TERMINAL, libc::TCSANOW, &raw const by_key);
        let has_keys = is_waiting();
        libc::tcsetattr(TERMINAL, libc::TCSANOW, &raw const by_line);
        has_keys
    }
}

#[cfg(not(unix))]
fn is_free() -> bool {
    true
}
