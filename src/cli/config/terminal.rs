//! Finds out how many colours the terminal has, and whether it is dark or light.

use std::env;
use std::fs::{self, File};
use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::time::{Duration, SystemTime};

use terminal_colorsaurus::{Color, Error, QueryOptions};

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

/// A terminal that was only busy gets another chance after this long.
const REMEMBERED_FOR: Duration = Duration::from_secs(600);

/// A record that the terminal on standard output did not answer, so that the next runs do not wait for it.
/// The record is an empty file, of which only the time is read, so it is safe in a shared folder. The file
/// need not exist.
struct Silence {
    path: PathBuf,
    /// This is when the terminal was made. An earlier record is of another terminal that had the same number.
    terminal_made: SystemTime,
}

impl Silence {
    #[cfg(unix)]
    fn of_terminal() -> Option<Self> {
        use std::os::fd::AsFd;
        use std::os::unix::fs::MetadataExt;

        let terminal = File::from(io::stdout().as_fd().try_clone_to_owned().ok()?);
        let status = terminal.metadata().ok()?;
        let seconds = status.ctime().try_into().ok()?;
        let nanoseconds = status.ctime_nsec().try_into().ok()?;
        let runtime = env::var_os("XDG_RUNTIME_DIR").map(PathBuf::from);
        let folder = runtime.filter(|folder| folder.is_absolute());
        let name = format!("bitdiff-silent-{}-{}", status.uid(), status.rdev());
        Some(Self {
            path: folder.unwrap_or_else(env::temp_dir).join(name),
            terminal_made: SystemTime::UNIX_EPOCH
                .checked_add(Duration::new(seconds, nanoseconds))?,
        })
    }

    #[cfg(not(unix))]
    fn of_terminal() -> Option<Self> {
        None
    }

    fn is_recent(&self) -> bool {
        let recorded = fs::symlink_metadata(&self.path).and_then(|record| record.modified());
        recorded.is_ok_and(|recorded| {
            let is_fresh = recorded.elapsed().is_ok_and(|age| age < REMEMBERED_FOR);
            is_fresh && recorded > self.terminal_made
        })
    }

    /// If this fails, the next run only waits again.
    fn record(&self) {
        // A new file follows no link that another user has laid.
        let _ = fs::remove_file(&self.path);
        let _ = File::create_new(&self.path);
    }
}
