//! Finds the files that the hunks of a patch were cut from, for their headings and syntax colours.
//!
//! One version of a file is enough, since the hunks give the other. The first of these that agrees
//! with the hunks is taken:
//!
//! 1. The new version, by its object id.
//! 2. The old version, by its object id. Git has no object for a change that is not staged.
//! 3. The file in the work tree. It serves a conflict, and a patch without ids.
//!
//! The sizes of a binary file are found in the same places.

use std::sync::LazyLock;

use bstr::ByteSlice;

use super::objects::{Blob, IDS_AT_ONCE, Objects};
use super::work_tree::WorkTree;
use crate::model::Side;
use crate::patch::HashKind;
use crate::patch::read::FilePatch;

/// A larger file than this is not read.
const LARGEST_FILE: usize = 4 << 20;
/// Once the files of a commit hold this many bytes, its other files are not read.
const MOST_BYTES_PER_COMMIT: usize = 64 << 20;

/// Serves a whole run. It does nothing before a hunk lacks its context.
pub(crate) struct ContextFinder {
    objects: Objects,
    work_tree: LazyLock<Option<WorkTree>>,
}

impl ContextFinder {
    pub(crate) fn new() -> Self {
        Self {
            objects: Objects::default(),
            work_tree: LazyLock::new(WorkTree::find),
        }
    }

    /// Gives the `files` of one commit their context, where it can be found. Returns its bytes.
    pub(crate) fn complete<'f>(&mut self, files: impl Iterator<Item = &'f mut FilePatch>) -> usize {
        let mut files: Vec<_> = files.filter(|file| can_gain(file)).collect();
        let mut held_bytes = 0;
        for files in files.chunks_mut(IDS_AT_ONCE) {
            if held_bytes > MOST_BYTES_PER_COMMIT {
                break;
            }
            self.complete_few(files);
            let texts = files.iter().flat_map(|file| &file.new_file);
            held_bytes += texts.map(Vec::capacity).sum::<usize>();
        }
        held_bytes
    }

    fn complete_few(&mut self, files: &mut [&mut FilePatch]) {
        // The work tree often has the very version that is asked for, and then git need not start.
        if matches!(self.objects, Objects::NotStarted) {
            for file in &mut *files {
                self.try_work_tree(file, has_new_id);
            }
        }
        self.try_objects(files, Side::New);
        self.try_objects(files, Side::Old);
        for file in files {
            self.try_work_tree(file, |file, content| {
                has_new_text(file) || has_new_id(file, content)
            });
        }
    }

    fn try_objects(&mut self, files: &mut [&mut FilePatch], side: Side) {
        let is_wanted = |file: &FilePatch| needs(file, side) && file.ids[side].is_some();
        let wanted: Vec<_> = files.iter_mut().filter(|file| is_wanted(file)).collect();
        if wanted.is_empty() {
            return;
        }
        let ids = wanted.iter().filter_map(|file| file.ids[side].as_deref());
        let ids: Vec<&str> = ids.collect();
        let blobs = self.objects.read(&ids, LARGEST_FILE);
        for (file, blob) in wanted.into_iter().zip(blobs) {
            let Some(Blob { size, content }) = blob else {
                continue;
            };
            file.note_size(side, size);
            if let Some(content) = content.filter(|_| file.lacks_context()) {
                let _ = file.adopt(side, content);
            }
        }
    }

    /// Offers `file` the content of its path, if that `is_credible`.
    fn try_work_tree(&self, file: &mut FilePatch, is_credible: impl Fn(&FilePatch, &[u8]) -> bool) {
        if !needs(file, Side::New) {
            return;
        }
        let Some(work_tree) = &*self.work_tree else {
            return;
        };
        let name = file.names.new.clone();
        for content in work_tree.read(&name, LARGEST_FILE) {
            if !is_credible(file, &content) {
                continue;
            }
            file.note_size(Side::New, content.len() as u64);
            if !file.lacks_context() {
                return;
            }
            // Git may have turned the file's CRLF into LF before it compared it.
            let adopted = (file.adopt(Side::New, content))
                .or_else(|content| file.adopt(Side::New, content.replace("\r\n", "\n")));
            if adopted.is_ok() {
                return;
            }
        }
    }
}

/// Returns whether either version of `file` would tell anything that its patch does not.
pub(crate) fn can_gain(file: &FilePatch) -> bool {
    Side::BOTH.into_iter().any(|side| needs(file, side))
}

/// Returns whether that `side` of `file` would tell anything that is not known.
fn needs(file: &FilePatch, side: Side) -> bool {
    file.lacks_context() || file.lacks_size(side)
}

/// Returns whether the id of the new version of `file` is that of this `content`.
fn has_new_id(file: &FilePatch, content: &[u8]) -> bool {
    let id = file.ids.new.as_deref();
    id.is_some_and(|id| HashKind::Sha1.blob_id(content).starts_with(id))
}

/// Returns whether the hunks have any new text. Without that, they would agree with nearly any file.
fn has_new_text(file: &FilePatch) -> bool {
    let mut hunks = file.hunks().iter();
    hunks.any(|hunk| !hunk.texts.new.trim_ascii().is_empty())
}
