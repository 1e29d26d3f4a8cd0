//! Reads the files of the work tree that a patch names. Anyone may have written the patch, so a name
//! can lead only to a regular file inside the tree.

use std::env;
use std::fs::{self, File};
use std::io::Read;
use std::path::{Component, Path, PathBuf};

use bstr::ByteSlice;

/// The top folder of a work tree has one of these entries.
const REPOSITORY_FOLDERS: [&str; 3] = [".git", ".jj", ".hg"];

pub(crate) struct WorkTree {
    /// This path has no links in it.
    pub(crate) top: PathBuf,
    /// The names in a patch start from one of these folders: the top, or under `--relative` the one
    /// in which the user stands.
    pub(crate) bases: Vec<PathBuf>,
}

impl WorkTree {
    /// Returns the work tree that the current folder is in, if there is one.
    pub(crate) fn find() -> Option<Self> {
        let current = env::current_dir().ok()?.canonicalize().ok()?;
        let is_top = |folder: &&Path| {
            let mut entries = REPOSITORY_FOLDERS.iter();
            entries.any(|name| folder.join(name).exists())
        };
        let top = match env::var_os("GIT_WORK_TREE") {
            Some(named) => fs::canonicalize(named).ok()?,
            None => current.ancestors().find(is_top)?.to_owned(),
        };
        // Git starts its pager at the top, and tells it where the user stands.
        let users = current.join(env::var_os("GIT_PREFIX").unwrap_or_default());
        let mut bases = vec![top.clone(), users];
        bases.dedup();
        Some(Self { top, bases })
    }

    /// Returns the content of each file that `name` may stand for, unless it is larger than
    /// `most_bytes`.
    pub(super) fn read(&self, name: &[u8], most_bytes: usize) -> impl Iterator<Item = Vec<u8>> {
        let name = name.to_path().ok().filter(|name| leads_down(name));
        let bases = self.bases.iter();
        bases.filter_map(move |base| self.read_file(&base.join(name?), most_bytes))
    }

    fn read_file(&self, path: &Path, most_bytes: usize) -> Option<Vec<u8>> {
        // A link on the way may lead out of the tree.
        let path = path.canonicalize().ok()?;
        if !leads_down(path.strip_prefix(&self.top).ok()?) {
            return None;
        }
        // Merely to open a device or a FIFO has effects.
        let metadata = path.metadata().ok()?;
        if !metadata.is_file() || metadata.len() > most_bytes as u64 {
            return None;
        }
        let mut options = File::options();
        // These flags matter only if the file has been replaced since it was looked at.
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::custom_flags(
            &mut options,
            libc::O_NONBLOCK | libc::O_NOFOLLOW,
        );
        let file = options.read(true).open(path).ok()?;
        let mut content = Vec::with_capacity(metadata.len() as usize);
        file.take(metadata.len()).read_to_end(&mut content).ok()?;
        Some(content)
    }
}

/// Returns whether `path` stays below the folder that it starts from, and out of a repository's own
/// files.
fn leads_down(path: &Path) -> bool {
    path.components().all(|component| match component {
        Component::Normal(name) => {
            let mut folders = REPOSITORY_FOLDERS.iter();
            !folders.any(|folder| name.eq_ignore_ascii_case(folder))
        }
        Component::CurDir => true,
        Component::ParentDir | Component::RootDir | Component::Prefix(_) => false,
    })
}
