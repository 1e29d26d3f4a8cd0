//! Git as a source: it calls bitdiff once for each path, as its external diff. This file recognises
//! the arguments that git appends to an external diff command.
//!
//! They are `path` for an unmerged file, and otherwise
//! `path old-file old-id old-mode new-file new-id new-mode [new-path [header]]`.
//! No `--` comes before them and a name may look like an option, so they are told by their shape,
//! from the end.

mod attribute_files;
mod attributes;
mod command;
mod context;
mod objects;
mod repository;
mod work_tree;

pub(crate) use attributes::path_from_top;
pub(crate) use command::is_tracked;
pub(crate) use context::{ContextFinder, can_gain};
pub(crate) use work_tree::WorkTree;

use std::env;
use std::ffi::{OsStr, OsString};
use std::ops::RangeInclusive;

use bstr::ByteSlice;

use super::job::{Job, Subject};
use crate::cli::args;
use crate::cli::config::{Config, Format};
use crate::cli::failure::InputError;
use crate::cli::input::{Access, Location};
use crate::model::{Side, Sides};
use crate::patch::{Entry, EntryChange, HashKind, Mode, Origin, Relation};
use crate::report::{Mismatch, Pairing};

/// Git passes this many arguments for a path that is not in conflict.
const ARGUMENT_COUNTS: RangeInclusive<usize> = 7..=9;

/// A call holds what git says about one path.
pub(crate) struct Call {
    locations: Sides<Location>,
    /// This is None for an unmerged path.
    entry: Option<EntryChange>,
}

/// One side's file, id and mode.
struct Version {
    file: OsString,
    /// This is None if the path does not exist on this side.
    entry: Option<(Entry, HashKind)>,
}

impl Call {
    /// Removes git's arguments from the end of `words`, if they are there.
    pub(crate) fn take(words: &mut Vec<OsString>) -> Option<Self> {
        for count in ARGUMENT_COUNTS {
            let Some(start) = words.len().checked_sub(count) else {
                break;
            };
            if let Some(call) = Self::parse(&words[start..]) {
                words.truncate(start);
                return Some(call);
            }
        }
        if !ends_with_unmerged_path(words) {
            return None;
        }
        let locations = Sides::both(Location::operand(&words.pop()?));
        Some(Self {
            locations,
            entry: None,
        })
    }

    /// Gives None if the path does not count.
    pub(crate) fn into_job(mut self, config: &Config) -> Option<Job> {
        let selection = &config.walk.selection;
        let paths = if selection.minds_paths() {
            attributes::real_paths(&self.locations)
        } else {
            Sides::default()
        };
        if self.is_addition() && !selection.counts_alone(Side::New, &paths.new, false) {
            return None;
        }
        let subject = self
            .subject(&config.output.format)
            .unwrap_or_else(|error| Subject::Unreadable(vec![error]));
        Some(Job {
            tree: None,
            locations: self.locations,
            paths,
            choice: Default::default(),
            pairing: Pairing::Found,
            subject,
            entry: self.entry.map(Box::new),
        })
    }

    /// A copy is an addition too, since its source stays.
    fn is_addition(&self) -> bool {
        let origin = self.entry.as_ref().and_then(|entry| entry.origin.as_ref());
        let is_copy = origin.is_some_and(|origin| origin.relation == Relation::Copy);
        is_copy || !self.locations.old.exists()
    }

    fn subject(&mut self, format: &Format) -> Result<Subject, InputError> {
        let Some(entry) = &mut self.entry else {
            return Ok(Subject::Mismatch(Mismatch::Unmerged));
        };
        repository::unconvert(&mut self.locations, entry)?;
        if !format.is_for_people() {
            return Ok(Subject::Contents);
        }
        let stand_in = attributes::stand_in(&self.locations, entry.modes())?;
        Ok(stand_in.map_or(Subject::Contents, Subject::StandIn))
    }

    fn parse(words: &[OsString]) -> Option<Self> {
        let [
            path,
            old_file,
            old_id,
            old_mode,
            new_file,
            new_id,
            new_mode,
            rest @ ..,
        ] = words
        else {
            return None;
        };
        let versions = Sides::new(
            Version::parse(old_file, old_id, old_mode)?,
            Version::parse(new_file, new_id, new_mode)?,
        );
        let mut paths = Sides::new(path, rest.first().unwrap_or(path));
        // `--no-index` names a missing side /dev/null.
        if versions.old.entry.is_none() {
            paths.old = paths.new;
        } else if versions.new.entry.is_none() {
            paths.new = paths.old;
        }
        let header = rest
            .get(1)
            .map_or(&[][..], |header| header.as_encoded_bytes());
        let locations = versions
            .as_ref()
            .zip(paths)
            .map(|(version, path)| version.location(path));
        let entries = versions.map(|version| version.entry);
        let hash = entries
            .old
            .as_ref()
            .or(entries.new.as_ref())
            .map(|(_, hash)| *hash);
        let entry = hash.map(|hash| EntryChange {
            entries: entries.map(|entry| entry.map(|(entry, _)| entry)),
            origin: origin(header),
            dissimilarity: percentage(header, "dissimilarity index "),
            hash,
        });
        Some(Self { locations, entry })
    }
}

impl Version {
    fn parse(file: &OsStr, id: &OsStr, mode: &OsStr) -> Option<Self> {
        let file = file.to_owned();
        if id == "." && mode == "." {
            return (file == "/dev/null").then_some(Self { file, entry: None });
        }
        let id = id.to_str()?;
        let hash = HashKind::of_id(id)?;
        let is_hashed = id.bytes().any(|digit| digit != b'0');
        let entry = Entry {
            mode: Mode::parse(mode.to_str()?)?,
            id: is_hashed.then(|| id.to_owned()),
        };
        Some(Self {
            file,
            entry: Some((entry, hash)),
        })
    }

    /// Git never means standard input, so a file called `-` is a path like any other.
    fn location(&self, name: &OsStr) -> Location {
        Location {
            path: self.file.clone().into(),
            access: if self.entry.is_some() {
                Access::Path
            } else {
                Access::Absent
            },
            alias: Some(name.into()),
            content: None,
        }
    }
}

/// Whether the diff that git is calling for has no other path.
pub(crate) fn is_only_call() -> bool {
    env::var_os("GIT_DIFF_PATH_TOTAL").is_some_and(|total| total == "1")
}

/// Git numbers its calls from 1, over all the files of one command.
pub(crate) fn is_later_call() -> bool {
    env::var_os("GIT_DIFF_PATH_COUNTER").is_some_and(|number| number != "1")
}

/// Reads a rename or a copy from git's header. The names alone do not tell, since under `--no-index` they
/// differ anyway.
fn origin(header: &[u8]) -> Option<Origin> {
    let has_line = |start: &str| header.lines().any(|line| line.starts_with_str(start));
    let relation = if has_line("rename from ") {
        Relation::Rename
    } else if has_line("copy from ") {
        Relation::Copy
    } else {
        return None;
    };
    let similarity = percentage(header, "similarity index ").unwrap_or(100);
    Some(Origin {
        relation,
        similarity,
    })
}

/// Gives the number in the header's line that is `start`, some digits and `%`.
fn percentage(header: &[u8], start: &str) -> Option<u8> {
    let rest = header
        .lines()
        .find_map(|line| line.strip_prefix(start.as_bytes()))?;
    rest.strip_suffix(b"%")?.to_str().ok()?.parse().ok()
}

/// A lone path has no shape, so the environment must show that git is calling.
/// A difftool and a wrapper script inherit that environment, but pass two operands.
fn ends_with_unmerged_path(words: &[OsString]) -> bool {
    let [options @ .., _] = words else {
        return false;
    };
    env::var_os("GIT_DIFF_PATH_COUNTER").is_some()
        && env::var_os("GIT_EXTERNAL_DIFF").is_none_or(|command| command != "git-difftool--helper")
        && (options.iter().any(|word| word == "--git") || args::name_no_files(options))
}
