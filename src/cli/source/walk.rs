//! Turns operands into jobs, and walks those that are directories as GNU diff does.

use std::ffi::{OsStr, OsString};
use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use super::folder::{Folder, Scope, Store};
use super::job::{Job, Subject};
use super::listing::{self, Entry, Kind, Namesakes};
use super::walker::{Descent, Root, Walker};
use crate::cli::config::WalkOptions;
use crate::cli::failure::{InputError, both_or_errors};
use crate::cli::input::metadata::Identity;
use crate::cli::input::{Access, Location, Status, metadata};
use crate::model::{Side, Sides};
use crate::report::{Mismatch, Pairing};

/// What a walk does with a directory that only one side has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum LoneDirectories {
    /// It gets one job.
    Passed,
    /// It gets a job, and so does each entry in it.
    Entered,
    /// Its files get a job each in its place, as git lists them.
    Listed,
}

/// Gives the jobs for the operands. Directories are read as the jobs are asked for, so the first job can be
/// compared meanwhile.
pub(crate) fn of_operands<'a>(
    operands: &'a [Sides<OsString>],
    options: &'a WalkOptions,
    lone_directories: LoneDirectories,
) -> impl Iterator<Item = Job> + 'a {
    operands.iter().flat_map(move |names| {
        let mut walk = Walk {
            options,
            lone_directories,
            walker: Walker::new(),
            listed: Vec::new().into_iter(),
        };
        let first = walk.visit(names.as_ref().map(|name| Location::operand(name)), None);
        let first = first.filter(|job| !job.is_ignored_addition(options));
        first.into_iter().chain(walk)
    })
}

/// Two directories that the walk is in.
struct Directories {
    folders: Sides<Folder>,
    identities: Sides<Option<Identity>>,
}

struct Walk<'a> {
    options: &'a WalkOptions,
    lone_directories: LoneDirectories,
    /// The depth is limited only by the length of paths.
    walker: Walker<Directories, Namesakes>,
    /// These are the jobs for the rest of a directory that is [listed](LoneDirectories::Listed).
    listed: std::vec::IntoIter<Job>,
}

/// This is what there is to report of two paths. Directories that are entered leave nothing to report.
type Found = Result<Option<Subject>, Vec<InputError>>;

impl Iterator for Walk<'_> {
    type Item = Job;

    fn next(&mut self) -> Option<Job> {
        loop {
            if let Some(job) = self.listed.next() {
                return Some(job);
            }
            let entries = self.walker.next()?;
            let Some(mut job) = self.visit_entries(&entries) else {
                continue;
            };
            match self.lone_directories {
                _ if !matches!(job.subject, Subject::Mismatch(_)) => {}
                LoneDirectories::Passed => {}
                LoneDirectories::Entered => {
                    if let Err(errors) = self.enter_lone(&job) {
                        job.subject = Subject::Unreadable(errors);
                    }
                }
                LoneDirectories::Listed => self.listed = self.list_lone(&job).into_iter(),
            }
            return self.listed.next().or(Some(job));
        }
    }
}

impl Walk<'_> {
    fn visit_entries(&mut self, entries: &Namesakes) -> Option<Job> {
        let parents = self.walker.innermost()?.folders.as_ref();
        let parents = parents.map(|folder| &folder.location);
        let name = &entries.old.as_ref().or(entries.new.as_ref())?.name;
        let locations = Sides::from_fn(|side| match &entries[side] {
            Some(entry) => parents[side].child(&entry.name, Access::Path),
            None => parents[side].child(name, Access::Absent),
        });
        let Some(lacking) = Side::BOTH.into_iter().find(|&side| entries[side].is_none()) else {
            let is_file = |entry: &Option<Entry>| {
                entry
                    .as_ref()
                    .is_some_and(|entry| entry.kind == Some(Kind::File))
            };
            // What the listing shows to be files needs no look before it is opened.
            if entries.all(is_file) {
                return Some(self.job(locations, Subject::Contents));
            }
            return self.visit(locations, None);
        };
        if !self.counts_alone(lacking.other(), &locations[lacking.other()], name) {
            return None;
        }
        let alone = Mismatch::OnlyOn {
            side: lacking.other(),
            directory: parents[lacking.other()].name().to_vec(),
            name: name.as_encoded_bytes().to_vec(),
        };
        if self.options.absent_is_empty[lacking] {
            return self.visit(locations, Some(alone));
        }
        Some(self.job(locations, Subject::Mismatch(alone)))
    }

    /// Whether it counts that only `side` has the entry `name`. A directory is reported as a whole, so
    /// patterns must be asked about the files in it.
    fn counts_alone(&self, side: Side, location: &Location, name: &OsStr) -> bool {
        let options = self.options;
        let Some(parents) = self.walker.innermost() else {
            return true;
        };
        let path = parents.folders[side].scope.path_of(name, options);
        let is_directory = || matches!(self.status(location), Ok(Some(file)) if file.is_dir());
        if !options.selection.minds_paths() || !is_directory() {
            return options.counts_alone(side, &path, false);
        }
        let scope = parents.folders[side].scope.child(name, options);
        let Ok(visits) = Descent::within(Root::directory(location.clone()), scope, options) else {
            return true;
        };
        let mut has_files = false;
        let mut counts = false;
        for visit in visits {
            if !visit.entry.is_ok_and(|entry| entry.is_entered()) {
                has_files = true;
                counts |= options.counts_alone(side, &path.join(visit.path), false);
            }
        }
        let stands_for_itself = !has_files && !options.selection.names_files();
        counts || (stands_for_itself && options.counts_alone(side, &path, true))
    }

    /// `alone` is what to say of a path that one side lacks, if it cannot be compared as empty.
    fn visit(&mut self, mut locations: Sides<Location>, alone: Option<Mismatch>) -> Option<Job> {
        let found = self
            .look(&mut locations)
            .and_then(|files| self.classify(&locations, &files, alone));
        let subject = found.unwrap_or_else(|errors| Some(Subject::Unreadable(errors)))?;
        Some(self.job(locations, subject))
    }

    fn job(&self, locations: Sides<Location>, subject: Subject) -> Job {
        let pairing = if self.is_at_top() {
            Pairing::Named
        } else {
            Pairing::Found
        };
        let path = |side: Side| match self.walker.innermost() {
            Some(parents) => {
                let name = locations[side].path.file_name().unwrap_or_default();
                parents.folders[side].scope.path_of(name, self.options)
            }
            None => locations[side].path.clone(),
        };
        Job {
            paths: Sides::from_fn(path),
            choice: Default::default(),
            locations,
            pairing,
            subject,
            entry: None,
            tree: None,
        }
    }

    fn is_at_top(&self) -> bool {
        self.walker.innermost().is_none()
    }

    fn classify(
        &mut self,
        locations: &Sides<Location>,
        files: &Sides<Option<Status>>,
        alone: Option<Mismatch>,
    ) -> Found {
        let files = files.as_ref().map(Option::as_ref);
        // An absent side is of the kind of the other.
        let Some((old, new)) = files.old.or(files.new).zip(files.new.or(files.old)) else {
            return Ok(None);
        };
        let kinds = Sides::new(old, new);
        // Standard input may have been read in part, so it need not equal the file that it comes from.
        let is_one_file =
            metadata::is_one_file(files) && locations.old.access == locations.new.access;
        if is_one_file && !self.options.visits_identical {
            return Ok((!old.is_dir()).then_some(Subject::Identical));
        } else if kinds.all(|file| file.is_dir()) {
            return self.enter(
                locations,
                files.map(|file| file.and_then(metadata::identity)),
            );
        } else if kinds.all(|file| file.is_symlink()) {
            return compare_links(locations)
                .map(Some)
                .map_err(|error| vec![error]);
        }
        // A pipe or a device is read only if the user named it.
        let is_stream = |file: &Status| !file.is_dir() && !file.is_symlink();
        if kinds.all(|file| file.is_file() || (self.is_at_top() && is_stream(file))) {
            return Ok(Some(Subject::Contents));
        }
        let mismatch = alone.unwrap_or_else(|| Mismatch::Kinds(kinds.map(metadata::kind)));
        Ok(Some(Subject::Mismatch(mismatch)))
    }

    /// Gives the status of the sides that are there. A side may turn out to be absent, and a directory that
    /// is named with a file stands for its entry of that name.
    fn look(
        &self,
        locations: &mut Sides<Location>,
    ) -> Result<Sides<Option<Status>>, Vec<InputError>> {
        let mut files = locations.as_ref().map(|location| self.status(location));
        for side in Side::BOTH {
            let is_absent = match &files[side] {
                Ok(file) => file.as_ref().is_some_and(metadata::is_placeholder),
                Err(error) => {
                    let other_is_there = matches!(files[side.other()], Ok(Some(_)));
                    self.is_at_top() && error.kind() == io::ErrorKind::NotFound && other_is_there
                }
            };
            if is_absent && self.options.absent_is_empty[side] && locations[side.other()].exists() {
                locations[side].access = Access::Absent;
                files[side] = Ok(None);
            }
        }
        if let (Ok(Some(old)), Ok(Some(new))) = (&files.old, &files.new)
            && self.is_at_top()
            && old.is_dir() != new.is_dir()
        {
            let side = if old.is_dir() { Side::Old } else { Side::New };
            let entry = listing::namesake(
                &locations[side],
                &locations[side.other()],
                self.options.name_case,
            );
            locations[side] = entry.map_err(|error| vec![error])?;
            files[side] = self.status(&locations[side]);
        }
        both(locations, files)
    }

    fn status(&self, location: &Location) -> io::Result<Option<Status>> {
        match location.access {
            Access::Absent => Ok(None),
            Access::Path if self.options.keeps_links => Status::of_entry(&location.path).map(Some),
            Access::Path | Access::Stdin => location.status().map(Some),
        }
    }

    fn enter(&mut self, locations: &Sides<Location>, identities: Sides<Option<Identity>>) -> Found {
        if self.options.refuses_directories {
            let cause = "--json-patch, -D and the format options do not take directories";
            return Err(vec![locations.old.error(cause)]);
        } else if !self.is_at_top() && !self.options.recursive {
            return Ok(Some(Subject::CommonDirectories));
        }
        self.open_directories(locations, identities).map(|()| None)
    }

    /// Gives a job for each file in the directory of a mismatch, and before them one for a file that stands
    /// in the directory's place. Gives none if the directory has no file that counts, since it must then be
    /// reported itself. As in git, no link is followed.
    fn list_lone(&self, job: &Job) -> Vec<Job> {
        let options = self.options;
        let is_directory = |&side: &Side| {
            let location = &job.locations[side];
            location.exists() && Status::of_entry(&location.path).is_ok_and(|it| it.is_dir())
        };
        let (Some(side), Some(parents)) = (
            Side::BOTH.into_iter().find(is_directory),
            self.walker.innermost(),
        ) else {
            return Vec::new();
        };
        let root = &job.locations[side];
        let name = root.path.file_name().unwrap_or_default();
        let scope = parents.folders[side].scope.child(name, options);
        let visits = Descent::within(Root::directory(root.clone()), scope, options);
        let mut jobs = Vec::new();
        for visit in visits.into_iter().flatten() {
            let path = job.paths[side].join(&visit.path);
            let is_entered = visit.entry.is_ok_and(|entry| entry.is_entered());
            if !is_entered && options.counts_alone(side, &path, false) {
                let locations = job
                    .locations
                    .as_ref()
                    .map(|top| top.child(&visit.path, Access::Path));
                jobs.push(lone_job(side, locations, path));
            }
        }
        if !jobs.is_empty() && job.locations[side.other()].exists() {
            let path = job.paths[side.other()].clone();
            jobs.insert(0, lone_job(side.other(), job.locations.clone(), path));
        }
        jobs
    }

    /// Enters the directory of a mismatch, as if the other side had nothing there. A link in the old tree is
    /// not followed, since what it leads to is no part of that tree.
    fn enter_lone(&mut self, job: &Job) -> Result<(), Vec<InputError>> {
        let mut locations = job.locations.clone();
        let mut identities = Sides::both(None);
        for side in Side::BOTH {
            let is_old_link = side == Side::Old && locations.old.path.is_symlink();
            match self.status(&locations[side]) {
                Ok(Some(file)) if file.is_dir() && !is_old_link => {
                    identities[side] = metadata::identity(&file);
                }
                _ => locations[side].access = Access::Absent,
            }
        }
        if locations.any(Location::exists) {
            self.open_directories(&locations, identities)?;
        }
        Ok(())
    }

    fn open_directories(
        &mut self,
        locations: &Sides<Location>,
        identities: Sides<Option<Identity>>,
    ) -> Result<(), Vec<InputError>> {
        // A link may lead back to a directory that the walk is in. As in GNU diff, that is a loop only if no
        // side goes on to something new.
        let is_open = |side: Side| {
            identities[side].is_some()
                && self
                    .walker
                    .open_folders()
                    .any(|up| up.identities[side] == identities[side])
        };
        if Side::BOTH
            .into_iter()
            .all(|side| !locations[side].exists() || is_open(side))
        {
            let looping = if locations.old.exists() {
                &locations.old
            } else {
                &locations.new
            };
            return Err(vec![looping.error("recursive directory loop")]);
        }
        let scope = |side: Side| match self.walker.innermost() {
            Some(parents) => {
                let name = locations[side].path.file_name().unwrap_or_default();
                parents.folders[side].scope.child(name, self.options)
            }
            None => Scope::default(),
        };
        let mut folders = Sides::from_fn(|side| Folder {
            location: locations[side].clone(),
            scope: scope(side),
        });
        let lists = both_or_errors(folders.as_mut().map(|folder| self.list(folder)))?;
        let directories = Directories {
            folders,
            identities,
        };
        self.walker.enter(directories, listing::merge(lists));
        Ok(())
    }

    fn list(&self, folder: &mut Folder) -> Result<Vec<Entry>, InputError> {
        let mut entries = folder.list(Store::Disk, self.options)?.entries;
        if let Some(start) = self
            .options
            .starting_file
            .clone()
            .filter(|_| self.is_at_top())
        {
            let start = Entry::new(start, None, self.options.name_case);
            let earlier = entries.partition_point(|entry| entry.key() < start.key());
            if earlier > 0 {
                self.options.filters.record_use();
            }
            entries.drain(..earlier);
        }
        Ok(entries)
    }
}

/// Makes the job for a file that only `side` has, at this `path` from the root.
fn lone_job(side: Side, mut locations: Sides<Location>, path: PathBuf) -> Job {
    locations[side.other()].access = Access::Absent;
    let own = &locations[side].path;
    let bytes = |part: Option<&OsStr>| part.unwrap_or_default().as_encoded_bytes().to_vec();
    let alone = Mismatch::OnlyOn {
        side,
        directory: bytes(own.parent().map(Path::as_os_str)),
        name: bytes(own.file_name()),
    };
    Job {
        locations,
        paths: Sides::new(path.clone(), path),
        choice: Default::default(),
        pairing: Pairing::Found,
        subject: Subject::Mismatch(alone),
        entry: None,
        tree: None,
    }
}

fn compare_links(links: &Sides<Location>) -> Result<Subject, InputError> {
    let target = |link: &Location| fs::read_link(&link.path).map_err(|error| link.io_error(&error));
    // The targets are compared as strings, because as paths `a/` would equal `a`.
    if target(&links.old)?.as_os_str() == target(&links.new)?.as_os_str() {
        return Ok(Subject::Identical);
    }
    Ok(Subject::Mismatch(Mismatch::Links))
}

/// Gives both values, or the failure of each side that has one.
fn both<T>(
    locations: &Sides<Location>,
    results: Sides<io::Result<T>>,
) -> Result<Sides<T>, Vec<InputError>> {
    let named = locations.as_ref().zip(results);
    both_or_errors(
        named.map(|(location, result)| result.map_err(|error| location.io_error(&error))),
    )
}
