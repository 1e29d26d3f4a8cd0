//! Finds the files that the hunks of a patch were cut from, for their headings and syntax colours.
//!
//! One version of a file is enough, since the hunks give the other. The first of these that agrees
//! with the hunks is taken:
//!
//! 1. The new version, by its object id.
//! 2. The old version, by its object id. Git has no object for a change that is not staged.
//! 3. The file in the work tree. It serves a conflict, and a patch without ids.

use std::sync::{LazyLock, Mutex, PoisonError};

use bstr::ByteSlice;

use super::objects::{IDS_AT_ONCE, Objects};
use super::work_tree::WorkTree;
use crate::model::Side;
use crate::patch::HashKind;
use crate::patch::read::FilePatch;

/// A larger file than this is not read.
const LARGEST_FILE: usize = 4 << 20;
/// Once the files of a commit hold this many bytes, its other files are not read.
const MOST_BYTES_PER_COMMIT: usize = 64 << 20;

/// Serves all threads of a run. It does nothing before a hunk lacks its context.
pub(crate) struct ContextFinder {
    objects: Mutex<Objects>,
    work_tree: LazyLock<Option<WorkTree>>,
}

impl ContextFinder {
    pub(crate) fn new() -> Self {
        Self {
            objects: Mutex::default(),
            work_tree: LazyLock::new(WorkTree::find),
        }
    }

    /// Gives the `files` of one commit their context, where it can be found.
    pub(crate) fn complete<'f>(&self, files: impl Iterator<Item = &'f mut FilePatch>) {
        let mut files: Vec<_> = files.filter(|file| file.lacks_context()).collect();
        let mut held_bytes = 0;
        for files in files.chunks_mut(IDS_AT_ONCE) {
            if held_bytes > MOST_BYTES_PER_COMMIT {
                break;
            }
            self.complete_few(files);
            let texts = files.iter().flat_map(|file| &file.new_file);
            held_bytes += texts.map(Vec::len).sum::<usize>();
        }
    }

    fn complete_few(&self, files: &mut [&mut FilePatch]) {
        // The work tree often has the very version that is asked for, and then git need not start.
        if !self.has_asked_git() {
            for file in &mut *files {
                self.try_work_tree(file, |file, content| {
                    has_id(content, file.ids.new.as_deref())
                });
            }
        }
        self.try_objects(files, Side::New);
        self.try_objects(files, Side::Old);
        for file in files {
            self.try_work_tree(file, |file, _| can_tell_its_file(file));
        }
    }

    fn has_asked_git(&self) -> bool {
        let objects = self.objects.try_lock();
        !objects.is_ok_and(|objects| matches!(*objects, Objects::NotStarted))
    }

    fn try_objects(&self, files: &mut [&mut FilePatch], side: Side) {
        let is_wanted = |file: &FilePatch| file.lacks_context() && file.ids[side].is_some();
        let wanted: Vec<_> = files.iter_mut().filter(|file| is_wanted(file)).collect();
        if wanted.is_empty() {
            return;
        }
        let ids = wanted.iter().filter_map(|file| file.ids[side].as_deref());
        let ids: Vec<&str> = ids.collect();
        let mut objects = self.objects.lock().unwrap_or_else(PoisonError::into_inner);
        let contents = objects.read(&ids, LARGEST_FILE);
        drop(objects);
        for (file, content) in wanted.into_iter().zip(contents) {
            if let Some(content) = content {
                file.adopt(side, &content);
            }
        }
    }

    /// Offers `file` the content of its path, if that `is_credible`.
    fn try_work_tree(&self, file: &mut FilePatch, is_credible: impl Fn(&FilePatch, &[u8]) -> bool) {
        if !file.lacks_context() {
            return;
        }
        let Some(work_tree) = &*self.work_tree else {
            return;
        };
        let name = file.names.new.clone();
        for content in work_tree.read(&name, LARGEST_FILE) {
            // Git may have turned the file's CRLF into LF before it compared it.
            let is_adopted = is_credible(file, &content)
                && (file.adopt(Side::New, &content)
                    || file.adopt(Side::New, &content.replace("\r\n", "\n")));
            if is_adopted {
                return;
            }
        }
    }
}

/// Returns whether `id`, which may be abbreviated, names a file with this `content`.
fn has_id(content: &[u8], id: Option<&str>) -> bool {
    id.is_some_and(|id| HashKind::Sha1.blob_id(content).starts_with(id))
}

/// Returns whether the hunks have any new text. Without that, they would agree with nearly any file.
fn can_tell_its_file(file: &FilePatch) -> bool {
    let mut hunks = file.hunks().iter();
    hunks.any(|hunk| !hunk.texts.new.trim_ascii().is_empty())
}
