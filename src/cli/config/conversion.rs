//! The settings of `--decompress` and `--pre`.

use std::ffi::OsString;
use std::ops::Range;

use anyhow::{Context, Result, ensure};

use crate::cli::args::Args;
use crate::cli::input::{Conversion, Converter};
use crate::cli::path_patterns::{NameCase, PathPatterns};

pub(super) fn resolve(args: &Args) -> Result<Conversion> {
    let pre = &args.content.pre;
    let mut converters = Vec::new();
    for (command, globs) in with_their_globs(&pre.commands, &pre.globs)? {
        // An empty command prints nothing, which would make all files the same.
        let is_blank = command.as_encoded_bytes().trim_ascii().is_empty();
        ensure!(!is_blank, "--pre: the command is empty");
        converters.push((Converter(command.clone()), paths(&globs)?));
    }
    Ok(Conversion {
        decompresses: args.content.decompress,
        converters,
    })
}

/// Gives each `--pre` command its globs. A single command has all of them, wherever they stand. If there are
/// several commands, either each has the globs after it, or each has the globs before it.
fn with_their_globs<'a>(
    commands: &'a [(usize, OsString)],
    globs: &'a [(usize, String)],
) -> Result<Vec<(&'a OsString, Vec<&'a str>)>> {
    let globs_in = |places: Range<usize>| -> Vec<&str> {
        let within = globs.iter().filter(|(place, _)| places.contains(place));
        within.map(|(_, glob)| glob.as_str()).collect()
    };
    let Some((last_place, last)) = commands.last() else {
        return Ok(Vec::new());
    };
    if globs.is_empty() || commands.iter().all(|(_, command)| command == last) {
        return Ok(vec![(last, globs_in(0..usize::MAX))]);
    }
    let mut bounds: Vec<usize> = commands.iter().map(|(place, _)| *place).collect();
    // If no glob follows the last command, the user has put each command's globs before it.
    if globs_in(*last_place..usize::MAX).is_empty() {
        bounds.insert(0, 0);
    } else {
        bounds.push(usize::MAX);
    }
    let shares: Vec<Vec<&str>> = bounds.windows(2).map(|at| globs_in(at[0]..at[1])).collect();
    ensure!(
        globs_in(0..bounds[0]).is_empty() && shares.iter().all(|share| !share.is_empty()),
        "with several --pre commands, put the --pre-glob options of each right after it"
    );
    Ok(commands.iter().map(|(_, it)| it).zip(shares).collect())
}

fn paths(globs: &[&str]) -> Result<Option<PathPatterns>> {
    let mut patterns: Vec<String> = globs.iter().map(|glob| at_any_depth(glob)).collect();
    // A list that starts by taking files back must have taken all files first.
    if globs.first().is_some_and(|glob| glob.starts_with('!')) {
        patterns.insert(0, "*".into());
    }
    PathPatterns::of_option(&patterns, NameCase::Minded).context("--pre-glob")
}

/// The two sides have different roots, so a pattern is matched with the end of a path.
fn at_any_depth(glob: &str) -> String {
    let (sign, pattern) = glob
        .strip_prefix('!')
        .map_or(("", glob), |pattern| ("!", pattern));
    format!(
        "{sign}**/{}",
        pattern.trim_start_matches("./").trim_start_matches('/')
    )
}
