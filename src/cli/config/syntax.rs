//! What `--syntax` and `--syntax-theme` name.

use std::ffi::c_ulong;

use anyhow::{Error, Result, anyhow};

use crate::cli::args::Args;
use crate::compare::nearest::nearest;
use crate::render::syntax::{Language, SyntaxChoice, SyntaxTheme};

/// One search with a grammar's pattern may backtrack this many times. Some patterns take cubic time on a long
/// word, and past this limit they count as not found.
const MOST_RETRIES: c_ulong = 200_000;

/// Sets [`MOST_RETRIES`] as the limit. It holds for the whole process, so it is not the library's to set.
pub(super) fn limit_backtracking() {
    // SAFETY: this writes one global number, and no thread that reads it has been started.
    unsafe { onig_sys::onig_set_retry_limit_in_search(MOST_RETRIES) };
}

/// Gives what `--syntax` and `--syntax-theme` name, or None if there are to be no syntax colours.
pub(super) fn resolve(args: &Args) -> Result<Option<SyntaxChoice>> {
    let theme = args.view.syntax_theme.as_deref().map(theme).transpose()?;
    let language = match args.view.syntax.as_deref() {
        Some("never") => return Ok(None),
        Some("auto") | None => None,
        Some(name) => Some(language(name)?),
    };
    Ok(Some(SyntaxChoice { language, theme }))
}

fn language(name: &str) -> Result<Language> {
    Language::named(name).ok_or_else(|| {
        let known = ["auto", "never"].into_iter();
        let known = known.chain(Language::all().map(Language::name));
        unknown("--syntax", name, known)
    })
}

fn theme(name: &str) -> Result<SyntaxTheme> {
    let known = SyntaxTheme::all().map(SyntaxTheme::name);
    SyntaxTheme::named(name).ok_or_else(|| unknown("--syntax-theme", name, known))
}

fn unknown(option: &str, name: &str, known: impl Iterator<Item = &'static str>) -> Error {
    match nearest(name, known) {
        Some(meant) => anyhow!("{option}: '{name}' is unknown; did you mean '{meant}'?"),
        None => anyhow!("{option}: '{name}' is unknown; --list-syntax prints the names"),
    }
}
