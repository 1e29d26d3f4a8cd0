//! Carries out a plan, and lists each step once it is done.
//!
//! Nothing is removed until all new contents are safely on disk. A file can be put in place at once,
//! unless something that is to be removed stands in its way, as a file does where a folder must be.
//! It then waits under its temporary name.

use std::collections::HashSet;
use std::fs::{self, Metadata};
use std::io;
use std::path::Path;

use super::content::{self, Content};
use super::disk::{self, Permissions, Staged};
use super::guards::Roots;
use super::plan::{Item, Plan, Put, exists, is_folder};
use crate::cli::config::Config;
use crate::cli::failure::InputError;
use crate::cli::input::Access;
use crate::cli::persona::complain;
use crate::patch::Mode;
use crate::render::escape::printable;

/// Stops at the first failure. `list` gets a line for each step that was done.
pub(super) fn carry_out(
    plan: &Plan,
    roots: &Roots,
    config: &Config,
    list: &mut dyn FnMut(String),
) -> Result<(), InputError> {
    let mut worker = Worker {
        roots,
        config,
        list,
    };
    let mut waiting = Vec::new();
    for put in &plan.puts {
        if worker.is_way_clear(put) {
            worker.make_folders_above(&put.path)?;
            let ready = worker.prepare(put)?;
            worker.place(put, ready)?;
        } else {
            waiting.push((put, worker.prepare(put)?));
        }
    }
    let renamed: HashSet<&Path> = plan.puts.iter().filter_map(Put::former_path).collect();
    for path in plan.removals.iter().rev() {
        let name = shown(path, is_folder(path));
        if worker.remove(path)? && !renamed.contains(path.as_path()) {
            (worker.list)(format!("removed {name}"));
        }
    }
    for (put, ready) in waiting {
        if is_folder(&put.path) {
            remove_empty_folders(&put.path).map_err(|error| failure(&put.path, &error))?;
        }
        worker.make_folders_above(&put.path)?;
        worker.place(put, ready)?;
    }
    for path in plan.removals.iter().rev() {
        worker.remove_emptied_folders_above(path);
    }
    Ok(())
}

/// What a put needs before it can be placed.
#[derive(Default)]
struct Ready {
    /// A folder has nothing to stage.
    staged: Option<Staged>,
    note: Option<String>,
}

struct Worker<'a> {
    roots: &'a Roots,
    config: &'a Config,
    list: &'a mut dyn FnMut(String),
}

impl Worker<'_> {
    fn is_way_clear(&self, put: &Put) -> bool {
        let mut above = self.roots.folders_above(&put.path);
        let is_replaceable =
            put.replaces() && !is_folder(&put.path) && !matches!(put.item, Item::Folder);
        above.all(|path| is_folder(path) || !exists(path)) && (is_replaceable || !exists(&put.path))
    }

    /// Gives the innermost folder above `path` that is there, and is reached through no link.
    fn nearest_folder<'p>(&self, path: &'p Path) -> &'p Path {
        let above: Vec<&Path> = self.roots.folders_above(path).collect();
        let real = above.into_iter().rev().take_while(|it| is_folder(it));
        real.last().or(path.parent()).unwrap_or(path)
    }

    fn prepare(&self, put: &Put) -> Result<Ready, InputError> {
        let folder = self.nearest_folder(&put.path);
        let mut note = None;
        let staged = match &put.item {
            Item::Folder => return Ok(Ready::default()),
            Item::Link(target) => Staged::link(folder, target),
            Item::File => {
                let revision = content::revise(&put.job, &put.path, self.config)?;
                note = revision.note;
                let permissions = permissions(put);
                match revision.content {
                    Content::Bytes(bytes) => Staged::file(folder, &bytes[..], &permissions),
                    Content::CopyOf(source) => match &source.content {
                        Some(bytes) => Staged::file(folder, &bytes[..], &permissions),
                        None => {
                            let file = source.open().map_err(|error| source.io_error(&error))?;
                            Staged::file(folder, file, &permissions)
                        }
                    },
                }
            }
        };
        Ok(Ready {
            staged: Some(staged.map_err(|error| failure(&put.path, &error))?),
            note,
        })
    }

    fn place(&mut self, put: &Put, ready: Ready) -> Result<(), InputError> {
        let is_update = put.replaces() && exists(&put.path);
        let name = shown(&put.path, ready.staged.is_none());
        let placed = match ready.staged {
            Some(staged) => staged.move_to(&put.path),
            None => fs::create_dir(&put.path),
        };
        placed.map_err(|error| failure(&put.path, &error))?;
        (self.list)(match put.former_path() {
            Some(former) => format!("renamed {} to {name}", shown(former, false)),
            None if is_update => format!("updated {name}"),
            None => format!("added {name}"),
        });
        if let Some(note) = ready.note {
            complain(&format!("{}: {note}", put.path.display()));
        }
        Ok(())
    }

    /// Fails on anything but a real folder, so that nothing is written through a link that has
    /// appeared since the plan was made.
    fn make_folders_above(&self, path: &Path) -> Result<(), InputError> {
        let above: Vec<&Path> = self.roots.folders_above(path).collect();
        let mut lacking = above.into_iter().rev().filter(|folder| !is_folder(folder));
        lacking.try_for_each(|folder| fs::create_dir(folder).map_err(|it| failure(folder, &it)))
    }

    /// Returns whether `path` is gone. A folder stays if it holds something that the comparison skips.
    fn remove(&self, path: &Path) -> Result<bool, InputError> {
        let removed = if !self.roots.folders_above(path).all(is_folder) {
            Err(io::ErrorKind::NotADirectory.into())
        } else if is_folder(path) {
            fs::remove_dir(path)
        } else {
            disk::remove_file_or_link(path)
        };
        match removed {
            Ok(()) => Ok(true),
            Err(error) if error.kind() == io::ErrorKind::DirectoryNotEmpty => Ok(false),
            Err(error) => Err(failure(path, &error)),
        }
    }

    /// Under `-N` and `--tree` no pair stands for a folder, so one that NEW lacks goes with its last file.
    fn remove_emptied_folders_above(&mut self, path: &Path) {
        if self.roots.is_beyond_link(path) {
            return;
        }
        for folder in self.roots.folders_above(path) {
            let is_in_new = self.roots.twin_in_new(folder).is_none_or(|it| it.is_dir());
            if is_in_new || folder == self.roots.paths.old || fs::remove_dir(folder).is_err() {
                return;
            }
            (self.list)(format!("removed {}", shown(folder, true)));
        }
    }
}

/// Removes `folder` and the folders in it. It fails if there is anything else.
fn remove_empty_folders(folder: &Path) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if is_folder(&path) {
            remove_empty_folders(&path)?;
        }
    }
    fs::remove_dir(folder)
}

fn permissions(put: &Put) -> Permissions {
    let (old, new) = (&put.job.locations.old, &put.job.locations.new);
    let of_old = old.exists().then(|| fs::symlink_metadata(&old.path).ok());
    let Some(file) = of_old.flatten().filter(Metadata::is_file) else {
        let of_new = (new.access == Access::Path).then(|| fs::metadata(&new.path).ok());
        return Permissions::OfCopy(of_new.flatten().filter(Metadata::is_file));
    };
    let modes = put.job.entry.as_ref().map(|entry| entry.modes());
    let changed = modes.filter(|modes| modes.old != modes.new);
    Permissions::Kept {
        file,
        is_executable: changed.map(|modes| modes.new == Some(Mode::EXECUTABLE)),
    }
}

fn failure(path: &Path, error: &io::Error) -> InputError {
    InputError::from_io(format_args!("{}: cannot be updated", path.display()), error)
}

fn shown(path: &Path, is_folder: bool) -> String {
    // CI runners take `##[` for a command wherever it stands in a line.
    let name = printable(path.as_os_str().as_encoded_bytes()).replace("##[", "##\\[");
    if is_folder { name + "/" } else { name }
}
