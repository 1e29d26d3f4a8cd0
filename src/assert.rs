//! Defines [`assert_same!`](crate::assert_same), and the message with which it fails.

use std::env;
use std::io::{self, IsTerminal};

use crate::compare::Options;
use crate::render::{Theme, View};

/// Asserts that two texts are the same, and fails with the [view](crate::render::View) of their diff.
///
/// The texts are anything that gives bytes, and are only borrowed. A third argument has the
/// [`Options`] that say what counts. The view is coloured if standard error is a terminal and
/// `NO_COLOR` is not set.
///
/// ```
/// use bitdiff::{Mask, Options, assert_same};
///
/// assert_same!("one\n", String::from("one\n"));
/// assert_same!("ok in 12ms\n", "ok in 340ms\n", Options::new().mask(Mask::Duration));
/// ```
///
/// ```should_panic
/// bitdiff::assert_same!("a stone wall\n", "a timber wall\n");
/// ```
#[macro_export]
macro_rules! assert_same {
    ($want:expr, $got:expr $(,)?) => {
        $crate::assert_same!($want, $got, $crate::Options::new())
    };
    ($want:expr, $got:expr, $options:expr $(,)?) => {
        $crate::assert_same_by(&$want, &$got, &$options)
    };
}

/// Does the work of the macro. This function is no part of the stable interface.
#[track_caller]
pub fn assert_same_by(
    want: &(impl AsRef<[u8]> + ?Sized),
    got: &(impl AsRef<[u8]> + ?Sized),
    options: &Options,
) {
    let diff = match options.diff(want, got) {
        Ok(diff) => diff,
        Err(error) => panic!("the texts could not be compared: {error}"),
    };
    if diff.edits().is_empty() {
        return;
    }
    let mut shown = Vec::new();
    // Writing to a vector cannot fail.
    let _ = view().write(&mut shown, &diff, "want", "got");
    panic!("the texts differ\n{}", String::from_utf8_lossy(&shown));
}

fn view() -> View {
    // Whoever reads a failed assertion needs both texts, down to their blanks.
    let view = View::new().minimal(true);
    let refuses_colour = env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    if io::stderr().is_terminal() && !refuses_colour {
        view.theme(Theme::Default)
    } else {
        view
    }
}
