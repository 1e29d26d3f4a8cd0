//! Finds the option that a long name or its abbreviation stands for.

use anyhow::{Result, bail};
use clap::{Arg, Command};

use crate::compare::nearest::nearest;

/// An abbreviation is looked up in each of these lists in turn, and then among all options. So no new option
/// can take an abbreviation away from GNU diff, or from an earlier release.
const SENIOR_OPTIONS: [&str; 3] = [GNU_OPTIONS, FIRST_RELEASE_OPTIONS, SECOND_RELEASE_OPTIONS];

const GNU_OPTIONS: &str = "binary brief changed-group-format color context ed exclude exclude-from \
    expand-tabs forward-ed from-file help horizon-lines ifdef ignore-all-space ignore-blank-lines \
    ignore-case ignore-file-name-case ignore-matching-lines ignore-space-change \
    ignore-tab-expansion ignore-trailing-space inhibit-hunk-merge initial-tab label left-column \
    line-format minimal new-file new-group-format new-line-format no-dereference \
    no-ignore-file-name-case normal old-group-format old-line-format paginate palette rcs \
    recursive report-identical-files sdiff-merge-assist show-c-function show-function-line \
    side-by-side speed-large-files starting-file strip-trailing-cr suppress-blank-empty \
    suppress-common-lines tabsize text to-file unchanged-group-format unchanged-line-format \
    unidirectional-new-file unified version width";

const FIRST_RELEASE_OPTIONS: &str = "abs-tol algorithm annotate by distance encoding ends engine \
    exit-code explain generate git html ignore-ansi ignore-encoding ignore-normalization json junit \
    mask mask-preset max-distance max-hunks memory metric multiline presume-output-tty refine \
    rel-tol search search-file stat threads view";

const SECOND_RELEASE_OPTIONS: &str = "color-only decimal-comma decompress exact-integers \
    exclude-path find-renames gitignore ignore-field ignore-order ignore-wrapping json-patch key \
    layout list-syntax no-header no-renames paging patch pre pre-glob separator skip-lines \
    structure syntax syntax-theme tree";

pub(super) fn is_gnus(long: &str) -> bool {
    GNU_OPTIONS.split(' ').any(|name| name == long)
}

pub(super) fn find<'c>(command: &'c Command, typed: &str) -> Result<&'c Arg> {
    // GNU's hidden option has three dashes, which clap cannot name.
    let typed = if typed == "-presume-output-tty" {
        &typed[1..]
    } else {
        typed
    };
    let named = |name: &str| {
        command
            .get_arguments()
            .find(|arg| arg.get_long() == Some(name))
    };
    if let Some(arg) = named(typed) {
        return Ok(arg);
    }
    let candidates = candidates(command, typed);
    if candidates.len() > 1 {
        bail!(
            "option '--{typed}' is ambiguous; possibilities: '--{}'",
            candidates.join("' '--")
        );
    }
    match candidates.first().and_then(|name| named(name)) {
        Some(arg) => Ok(arg),
        None => bail!(
            "unrecognized option '--{typed}'{}",
            suggestion(command, typed)
        ),
    }
}

fn suggestion(command: &Command, typed: &str) -> String {
    let shown = command.get_arguments().filter(|arg| !arg.is_hide_set());
    match nearest(typed, shown.filter_map(Arg::get_long)) {
        Some(name) => format!("; did you mean '--{name}'?"),
        None => String::new(),
    }
}

/// Gives the names that start with `typed`, from the first list that has any.
fn candidates<'c>(command: &'c Command, typed: &str) -> Vec<&'c str> {
    let fits = |name: &&str| name.starts_with(typed);
    for list in SENIOR_OPTIONS {
        let names: Vec<&str> = list.split(' ').filter(fits).collect();
        if !names.is_empty() {
            return names;
        }
    }
    command
        .get_arguments()
        .filter_map(Arg::get_long)
        .filter(fits)
        .collect()
}
