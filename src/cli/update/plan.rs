//! Turns the pairs that differ into what is to be put in OLD and what is to be removed from it.
//!
//! A plan holds only paths. Making it changes nothing, and it fails if any part could not be done.

use std::collections::{BTreeSet, HashSet};
use std::fs;
use std::path::{Path, PathBuf};

use super::guards::{NEVER_THROUGH_LINKS, Roots};
use crate::cli::config::Config;
use crate::cli::failure::InputError;
use crate::cli::input::{Location, Status, metadata};
use crate::cli::source::Job;
use crate::report::Pairing;

#[derive(Default)]
pub(super) struct Plan {
    pub(super) puts: Vec<Put>,
    /// These files, links and folders go, except for a folder in which something is skipped. A folder
    /// sorts before all that is in it.
    pub(super) removals: BTreeSet<PathBuf>,
}

/// Something that OLD is to have at `path`, as NEW's side of the job has it.
pub(super) struct Put {
    pub(super) job: Job,
    pub(super) path: PathBuf,
    pub(super) item: Item,
}

pub(super) enum Item {
    File,
    Folder,
    /// The link leads to this target.
    Link(PathBuf),
}

impl Put {
    pub(super) fn is_file(&self) -> bool {
        matches!(self.item, Item::File)
    }

    /// Gives the path that the file had, if it is renamed.
    pub(super) fn former_path(&self) -> Option<&Path> {
        let old = &self.job.locations.old;
        (old.exists() && old.path != self.path).then_some(&old.path)
    }

    /// Returns whether the put takes the place of its pair's old side, in one step.
    pub(super) fn replaces(&self) -> bool {
        self.job.locations.old.exists() && self.former_path().is_none()
    }
}

impl Plan {
    pub(super) fn new(
        jobs: impl Iterator<Item = Job>,
        differs: impl Fn(&Job) -> bool,
        roots: &Roots,
        config: &Config,
    ) -> Result<Self, Vec<InputError>> {
        let mut planner = Planner {
            plan: Self::default(),
            roots,
            follows_links: !config.walk.keeps_links && config.walk.tree.is_none(),
            minds_folders: config.walk.tree.is_none() && !config.walk.absent_is_empty.new,
            behind_links: Vec::new(),
        };
        let mut errors = Vec::new();
        for job in jobs {
            if planner.follows_links || job.pairing == Pairing::Named {
                errors.extend(roots.check_apart(&job.locations.new).err());
            }
            if differs(&job) {
                errors.extend(planner.add(job).err());
            }
        }
        errors.extend(planner.refused_links());
        errors.extend(planner.obstacles());
        errors.extend(planner.lost_settings(config));
        if errors.is_empty() {
            Ok(planner.plan)
        } else {
            Err(errors)
        }
    }
}

struct Planner<'a> {
    plan: Plan,
    roots: &'a Roots,
    /// If this is set, the comparison looks at what a link leads to, and not at the link.
    follows_links: bool,
    /// Under `--tree` and `-N`, only files count, and folders come and go with them.
    minds_folders: bool,
    /// These paths would have to be written through a link.
    behind_links: Vec<PathBuf>,
}

impl Planner<'_> {
    fn add(&mut self, job: Job) -> Result<(), InputError> {
        let (old, new) = (&job.locations.old, &job.locations.new);
        let path = self.destination(&job);
        let is_within = |path: &Path| path.starts_with(&self.roots.paths.old);
        if !is_within(&path) || (old.exists() && !is_within(&old.path)) {
            return Err(job.error("--update cannot tell where in OLD this belongs"));
        }
        if job.pairing == Pairing::Named && !new.exists() {
            return Err(old.error("NEW is absent, and --update never removes OLD itself"));
        }
        let is_link_read = self.follows_links && new.exists() && path.is_symlink();
        if is_link_read || (self.follows_links && self.roots.is_beyond_link(&path)) {
            self.behind_links.push(path);
            return Ok(());
        }
        if !new.exists() {
            self.plan.removals.insert(old.path.clone());
            return Ok(());
        }
        let item = self.item(new, job.pairing)?;
        let put = Put { job, path, item };
        // Only a file or a link can take the place of another in one step.
        let has_folder = matches!(put.item, Item::Folder) || is_folder(&put.path);
        if put.former_path().is_some() || (put.replaces() && has_folder) {
            let former = put.job.locations.old.path.clone();
            self.plan.removals.insert(former);
        }
        self.plan.puts.push(put);
        Ok(())
    }

    /// Gives the path at which OLD must have the pair's new side.
    fn destination(&self, job: &Job) -> PathBuf {
        let (old, new) = (&job.locations.old, &job.locations.new);
        let roots = &self.roots.paths;
        if job.pairing == Pairing::Named && !old.exists() {
            // Under `--tree`, an absent operand goes by the other's path.
            return match new.path.file_name() {
                Some(name) if roots.old.is_dir() => roots.old.join(name),
                _ => roots.old.clone(),
            };
        }
        let is_renamed = job.entry.as_ref().is_some_and(|it| it.origin.is_some());
        match new.path.strip_prefix(&roots.new) {
            Ok(inner) if is_renamed => roots.old.join(inner),
            _ => old.path.clone(),
        }
    }

    fn item(&self, new: &Location, pairing: Pairing) -> Result<Item, InputError> {
        if pairing == Pairing::Named && new.is_stream() {
            return Ok(Item::File);
        }
        let failed = |error| new.io_error(&error);
        let file = if self.follows_links {
            Status::of_path(&new.path)
        } else {
            Status::of_entry(&new.path)
        };
        match file.map_err(failed)? {
            file if file.is_file() => Ok(Item::File),
            file if file.is_dir() => Ok(Item::Folder),
            file if file.is_symlink() => fs::read_link(&new.path).map(Item::Link).map_err(failed),
            file => Err(new.error(format_args!(
                "--update cannot copy a {}",
                metadata::kind(&file)
            ))),
        }
    }

    /// A link may lead to a file of OLD that is updated under its own name. Any other is an error.
    fn refused_links(&self) -> Vec<InputError> {
        if self.behind_links.is_empty() {
            return Vec::new();
        }
        // The path need not exist yet, so only its start is resolved.
        let real = |path: &Path| {
            path.ancestors().find_map(|start| {
                let rest = path.strip_prefix(start).ok()?;
                Some(fs::canonicalize(start).ok()?.join(rest))
            })
        };
        let puts = self.plan.puts.iter().map(|put| &put.path);
        let removals = self.plan.removals.iter().filter(|path| !path.is_symlink());
        let planned: HashSet<PathBuf> = puts.chain(removals).filter_map(|it| real(it)).collect();
        let is_refused = |path: &&PathBuf| real(path).is_none_or(|real| !planned.contains(&real));
        let cause = format!("{NEVER_THROUGH_LINKS}; --no-dereference compares the link itself");
        let refused = self.behind_links.iter().filter(is_refused);
        refused
            .map(|path| InputError::new(path.display(), &cause))
            .collect()
    }

    /// A file of rules or patterns may be kept in OLD, where it looks like output that NEW has lost.
    fn lost_settings(&self, config: &Config) -> Vec<InputError> {
        let named = config.named_inputs.iter();
        let settings: Vec<PathBuf> = named.flat_map(fs::canonicalize).collect();
        let is_lost = |path: &&PathBuf| {
            path.is_file() && fs::canonicalize(path).is_ok_and(|real| settings.contains(&real))
        };
        let cause = "the command reads this file, so --update does not remove it; have it skipped";
        let removals = self.plan.removals.iter();
        let lost = removals.filter(|path| !path.is_symlink()).filter(is_lost);
        lost.map(|path| InputError::new(path.display(), cause))
            .collect()
    }

    /// Finds what the comparison skips, and would have to go for the plan to be carried out.
    fn obstacles(&self) -> Vec<InputError> {
        let removals = &self.plan.removals;
        let mut found = BTreeSet::new();
        for put in &self.plan.puts {
            let stays = |path: &Path| exists(path) && !removals.contains(path);
            let mut above = self.roots.folders_above(&put.path);
            let in_the_way = above.find(|path| stays(path) && !is_folder(path));
            // What lies beyond a link that goes is no part of OLD.
            let is_beyond_link = self.roots.is_beyond_link(&put.path);
            if let Some(path) = in_the_way {
                found.insert(path.to_owned());
            } else if !is_beyond_link && (!put.replaces() || is_folder(&put.path)) {
                found.extend(self.kept_at(&put.path));
            }
        }
        let cause = "it is in the way of --update, which leaves alone what the comparison skips";
        let error = |path: PathBuf| InputError::new(path.display(), cause);
        found.into_iter().map(error).collect()
    }

    /// Gives the first thing at or below `path` that the plan does not remove.
    fn kept_at(&self, path: &Path) -> Option<PathBuf> {
        let goes = self.plan.removals.contains(path);
        if is_folder(path)
            && (goes || !self.minds_folders)
            && let Ok(entries) = fs::read_dir(path)
        {
            let kept = entries.flatten().filter_map(|it| self.kept_at(&it.path()));
            return kept.min();
        }
        (!goes && exists(path)).then(|| path.to_owned())
    }
}

/// A link to a folder is no folder.
pub(super) fn is_folder(path: &Path) -> bool {
    fs::symlink_metadata(path).is_ok_and(|file| file.is_dir())
}

/// A link exists even if its target does not.
pub(super) fn exists(path: &Path) -> bool {
    fs::symlink_metadata(path).is_ok()
}
