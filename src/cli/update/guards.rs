//! Says where an update may write, and refuses the operands with which it could lose data.

use std::fs;
use std::io::ErrorKind;
use std::path::{self, Path, PathBuf};

use crate::cli::config::Config;
use crate::cli::failure::InputError;
use crate::cli::input::{Access, Location, Status, metadata};
use crate::model::Sides;

pub(super) const NEVER_THROUGH_LINKS: &str = "--update never writes through a link";

/// The two operands. All that is written is `paths.old` itself, or lies below it.
pub(super) struct Roots {
    pub(super) paths: Sides<PathBuf>,
    /// This is OLD's absolute path, with every link resolved.
    real_old: PathBuf,
}

impl Roots {
    pub(super) fn checked(config: &Config) -> Result<Self, InputError> {
        let [names] = &config.operands[..] else {
            return Err(InputError::new("--update", "give one OLD and one NEW"));
        };
        let operands = names.as_ref().map(|name| Location::operand(name));
        let Sides { old, new } = &operands;
        if names.old == "-" {
            return Err(old.error("--update needs a file or a directory as OLD"));
        }
        // With a slash at its end, the path of a link would stand for its target.
        let paths = operands.as_ref().map(|it| it.path.components().collect());
        let roots = Self {
            real_old: real_path(&old.path).map_err(|error| old.io_error(&error))?,
            paths,
        };
        let is_directory = Sides::new(
            check_old(&roots.paths.old, old)?,
            new.status().is_ok_and(|file| file.is_dir()),
        );
        check_new(new, is_directory)?;
        // A directory beside a file stands for one of its entries, which is checked as a pair is.
        if is_directory.old == is_directory.new || !roots.paths.old.exists() {
            let real_new = fs::canonicalize(&new.path).ok();
            let overlaps = |real_new: PathBuf| {
                real_new.starts_with(&roots.real_old) || roots.real_old.starts_with(real_new)
            };
            if new.access == Access::Path && real_new.is_some_and(overlaps) {
                return Err(roots.overlap(new));
            }
        }
        Ok(roots)
    }

    /// Fails if `new` leads to something in OLD, so that the update might change NEW too.
    pub(super) fn check_apart(&self, new: &Location) -> Result<(), InputError> {
        let is_in_old = |real: PathBuf| real.starts_with(&self.real_old);
        if new.access == Access::Path && fs::canonicalize(&new.path).is_ok_and(is_in_old) {
            return Err(self.overlap(new));
        }
        Ok(())
    }

    fn overlap(&self, new: &Location) -> InputError {
        new.error(format_args!(
            "it overlaps with {}, so --update would change both",
            self.paths.old.display()
        ))
    }

    /// Gives the folders between OLD and `path`, from the innermost out. OLD itself is the last.
    pub(super) fn folders_above<'p>(&self, path: &'p Path) -> impl Iterator<Item = &'p Path> {
        let above = path.ancestors().skip(1);
        above.take_while(|folder| folder.starts_with(&self.paths.old))
    }

    pub(super) fn is_beyond_link(&self, path: &Path) -> bool {
        self.folders_above(path).any(Path::is_symlink)
    }

    /// Gives the path in NEW for a `path` in OLD.
    pub(super) fn twin_in_new(&self, path: &Path) -> Option<PathBuf> {
        let inner = path.strip_prefix(&self.paths.old).ok()?;
        Some(self.paths.new.join(inner))
    }
}

/// Fails unless OLD is a file, a directory or absent. Returns whether it is a directory.
fn check_old(path: &Path, old: &Location) -> Result<bool, InputError> {
    match Status::of_entry(path) {
        Ok(file) if file.is_file() || file.is_dir() => Ok(file.is_dir()),
        Ok(link) if link.is_symlink() && !old.is_stream() => {
            Err(old.error(format_args!("{NEVER_THROUGH_LINKS}; name its target")))
        }
        Ok(file) => Err(old.error(format_args!(
            "--update needs a file or a directory as OLD, not a {}",
            metadata::kind(&old.status().unwrap_or(file))
        ))),
        // The comparison reports this, unless `-N` allows it.
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(false),
        Err(error) => Err(old.io_error(&error)),
    }
}

/// A run that produced nothing must not cost a suite its expected output.
fn check_new(new: &Location, is_directory: Sides<bool>) -> Result<(), InputError> {
    if is_directory.old {
        new.status().map_err(|error| new.io_error(&error))?;
    }
    let stands_for_empty_directory = is_directory.old && new.path == Path::new("/dev/null");
    if stands_for_empty_directory || (is_directory.new && holds_no_file(&new.path)) {
        return Err(new.error("it holds no file, and --update does not accept an empty directory"));
    }
    Ok(())
}

/// A folder that cannot be read may hold files, and is left for the comparison to report.
fn holds_no_file(directory: &Path) -> bool {
    let is_bare_folder = |entry: fs::DirEntry| {
        entry.file_type().is_ok_and(|kind| kind.is_dir()) && holds_no_file(&entry.path())
    };
    fs::read_dir(directory)
        .is_ok_and(|mut entries| entries.all(|entry| entry.is_ok_and(is_bare_folder)))
}

/// Resolves the links in `path`, of which the last name need not exist.
fn real_path(path: &Path) -> std::io::Result<PathBuf> {
    fs::canonicalize(path).or_else(|error| {
        let absolute = path::absolute(path)?;
        let (parent, name) = absolute.parent().zip(absolute.file_name()).ok_or(error)?;
        Ok(fs::canonicalize(parent)?.join(name))
    })
}
