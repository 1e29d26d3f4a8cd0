//! Finds the files that the view links to. A link leads only to a file that is on the disk, and will
//! still be there when it is clicked.

use std::path::{Path, PathBuf};
use std::{env, fs};

use bstr::ByteSlice;

use crate::cli::config::{Caller, Presentation};
use crate::cli::source::git::{self, WorkTree};
use crate::model::Sides;
use crate::patch::read::FilePatch;
use crate::render::link::Link;
use crate::report::{Body, File, FileReport};

/// Git, jj and Mercurial hand a tool their copies in folders whose names start like this.
const FOLDERS_OF_COPIES: [&str; 4] = [ONE_COPY, COPIED_TREES, "jj-diff-", "extdiff."];
const ONE_COPY: &str = "git-blob-";
/// `git difftool --dir-diff` has the folders `left` and `right` in this one.
const COPIED_TREES: &str = "git-difftool.";

/// Returns the link to each side's file. A patch and git have only the new side on the disk.
pub(super) fn of(report: &FileReport, presentation: &Presentation) -> Sides<Option<Link>> {
    let Some(format) = &presentation.link_format else {
        return Sides::default();
    };
    let new = &report.files.new;
    let only_new = |path: Option<PathBuf>| Sides::new(None, path.filter(|_| new.exists));
    let paths = match (&report.body, presentation.audience.caller) {
        (Body::Patch(patch), _) => only_new(patched_file(patch)),
        (_, Caller::Git) => only_new(lasting(&git::path_from_top(new.path))),
        (_, Caller::User) => {
            let paths = report.files.map(|file| compared_file(&file));
            Sides::new(paths.old, paths.new.or_else(|| original_of_copy(new)))
        }
    };
    paths.map(|path| Some(format.link_to(&for_url(&path?))))
}

fn compared_file(file: &File) -> Option<PathBuf> {
    let path = file.whole_path();
    let is_on_disk = file.exists && path != b"-";
    lasting(path.to_path().ok().filter(|_| is_on_disk)?)
}

/// Returns the absolute path of a regular file that is no temporary copy. Pipes and the members of
/// archives have none.
fn lasting(path: &Path) -> Option<PathBuf> {
    let path = path.canonicalize().ok().filter(|path| path.is_file())?;
    let is_in = |folder: &&str| below(&path, folder).is_some();
    (!FOLDERS_OF_COPIES.iter().any(is_in)).then_some(path)
}

/// Returns the rest of `path` after the folder whose name has this `start`.
fn below<'p>(path: &'p Path, start: &str) -> Option<&'p Path> {
    let mut parts = path.parent()?.ancestors();
    let folder = parts.find(|folder| {
        let name = folder.file_name().unwrap_or_default();
        name.as_encoded_bytes().starts_with_str(start)
    })?;
    path.strip_prefix(folder).ok()
}

/// Finds the file in the work tree of which `git difftool` has made `copy`.
fn original_of_copy(copy: &File) -> Option<PathBuf> {
    let whole_path = copy.whole_path();
    let path = whole_path.to_path().ok().filter(|_| copy.exists)?;
    let from_top = match below(path, COPIED_TREES) {
        Some(path) => path.strip_prefix("right").ok()?.to_owned(),
        // Git tells the path of a single file only to a tool that is given with `--extcmd`.
        None => below(path, ONE_COPY).and(env::var_os("BASE"))?.into(),
    };
    let is_its_name = from_top.file_name() == path.file_name();
    lasting(&WorkTree::find()?.top.join(from_top)).filter(|_| is_its_name)
}

/// A patch does not say where its paths start. As a rule that is the top of the work tree, but under
/// `git diff --relative` or from GNU diff it is the user's folder. If both have such a file, the one
/// that holds the patch's new lines is meant.
fn patched_file(patch: &FilePatch) -> Option<PathBuf> {
    let name = patch.names.new.to_path().ok()?;
    let folders = WorkTree::find().map_or(vec![PathBuf::new()], |tree| tree.bases);
    let found = folders.iter().filter_map(|it| lasting(&it.join(name)));
    let mut found: Vec<PathBuf> = found.collect();
    found.dedup();
    let holds_new_lines = |path: &PathBuf| {
        let text = fs::read(path).unwrap_or_default();
        let mut hunks = patch.hunks().iter();
        hunks.all(|hunk| text.contains_str(&hunk.texts.new))
    };
    if found.len() > 1 && !holds_new_lines(&found[0]) && holds_new_lines(&found[1]) {
        return found.pop();
    }
    found.into_iter().next()
}

/// Spells an absolute path as a URL has it, which on Windows is `/C:/folder/file`.
fn for_url(path: &Path) -> Vec<u8> {
    let path = path.as_os_str().as_encoded_bytes();
    if !cfg!(windows) {
        return path.to_vec();
    }
    let path = path.replace(r"\\?\UNC\", "//").replace(r"\\?\", "/");
    path.replace(r"\", "/")
}
