//! Lists the files of both trees, with those of one path side by side.

use std::ffi::OsString;
use std::fs;
use std::path::Path;

use bstr::ByteSlice;

use super::node::{Node, Pair};
use crate::cli::config::Rules;
use crate::cli::failure::{InputError, both_or_errors};
use crate::cli::input::Location;
use crate::cli::source::descent::Descent;
use crate::cli::source::ignored::GIT_FOLDER;
use crate::cli::source::listing::{self, Entry};
use crate::model::{Side, Sides};
use crate::parallel;

pub(super) struct Survey {
    /// The pairs stand in the order of their paths.
    pub(super) pairs: Vec<Pair>,
    /// The remarks tell the user about the trees as a whole.
    pub(super) remarks: Vec<String>,
}

#[derive(Default)]
struct Tree {
    nodes: Vec<Node>,
    /// These directories could not be read.
    closed: Vec<OsString>,
    /// These directories have nothing to compare in them.
    empty: Vec<OsString>,
}

/// Lists the files of both trees, with those of one path side by side.
pub(super) fn of(
    roots: &Sides<Location>,
    rules: &Rules,
    threads: usize,
) -> Result<Survey, Vec<InputError>> {
    let is_threaded = parallel::thread_count(threads) > 1;
    let (old, new) = parallel::join(
        is_threaded,
        || read(&roots.old, rules),
        || read(&roots.new, rules),
    );
    let mut trees = both_or_errors(Sides::new(old, new))?;
    for side in Side::BOTH {
        // A file that may well be in an unreadable directory must not be reported as missing from it.
        for closed in std::mem::take(&mut trees[side].closed) {
            let is_inside = |node: &Node| {
                node.entry.name != closed && Path::new(&node.entry.name).starts_with(&closed)
            };
            trees[side.other()].nodes.retain(|node| !is_inside(node));
        }
    }
    let remarks = [
        about_git_folder(&trees),
        about_empty_directories(roots, &trees),
    ];
    let namesakes = listing::merge(trees.map(|tree| tree.nodes));
    Ok(Survey {
        pairs: namesakes
            .into_iter()
            .map(|nodes| Pair {
                nodes,
                similarity: None,
            })
            .collect(),
        remarks: remarks.into_iter().flatten().collect(),
    })
}

fn read(root: &Location, rules: &Rules) -> Result<Tree, InputError> {
    let mut tree = Tree::default();
    if !root.exists() {
        return Ok(tree);
    }
    for leaf in Descent::new(root, rules)? {
        match leaf.entry {
            Ok(entry) if entry.kind.is_some_and(|kind| kind.is_dir()) => tree.empty.push(leaf.path),
            Ok(entry) => {
                let mut by_path = Entry::new(leaf.path, entry.kind, rules.name_case);
                by_path.is_executable = entry.is_executable;
                tree.nodes.push(Node::new(by_path, leaf.location));
            }
            Err(error) => {
                tree.closed.push(leaf.path.clone());
                let entry = Entry::new(leaf.path, None, rules.name_case);
                tree.nodes.push(Node {
                    entry,
                    location: leaf.location,
                    mode: Err(error),
                });
            }
        }
    }
    listing::sort(&mut tree.nodes);
    Ok(tree)
}

fn about_git_folder(trees: &Sides<Tree>) -> Option<String> {
    let is_in_it = |node: &Node| node.path().split_str("/").next() == Some(GIT_FOLDER.as_bytes());
    trees.any(|tree| tree.nodes.iter().any(is_in_it)).then(|| {
        ".git is compared too, and git applies no patch to it; --gitignore leaves it out".into()
    })
}

fn about_empty_directories(roots: &Sides<Location>, trees: &Sides<Tree>) -> Option<String> {
    Side::BOTH.into_iter().find_map(|side| {
        let is_lone_and_empty = |path: &&OsString| {
            let is_lone = !roots[side.other()].path.join(path).is_dir();
            is_lone
                && fs::read_dir(roots[side].path.join(path))
                    .is_ok_and(|mut entries| entries.next().is_none())
        };
        let path = roots[side]
            .path
            .join(trees[side].empty.iter().find(is_lone_and_empty)?);
        Some(format!(
            "{}: as in git, an empty directory does not count; -r reports it",
            path.display()
        ))
    })
}
