//! Lists two whole trees for `--tree`, with the files of one path side by side.

use std::collections::HashSet;
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};

use super::folder::GIT_FOLDER;
use super::listing::{self, Entry, Kind, Namesakes};
use super::walker::{Descent, Root, Visit};
use crate::cli::config::WalkOptions;
use crate::cli::failure::{InputError, both_or_errors};
use crate::cli::input::{Access, Location};
use crate::model::{Side, Sides};
use crate::parallel;
use crate::patch::Mode;
use crate::report::Unpatchable;

pub(super) struct Node {
    /// The entry's name is the whole path from the root. That of a folder or an archive ends in `/`.
    pub(super) entry: Entry,
    /// The location of a link holds the link's target as its content.
    pub(super) location: Location,
    /// The error says why the node cannot be compared.
    pub(super) mode: Result<Mode, InputError>,
    pub(super) unpatchable: Option<Unpatchable>,
}

/// A pair says which file of the old tree is compared with which of the new.
pub(super) struct Pair {
    pub(super) nodes: Namesakes<Node>,
    /// If the pair is a rename, this says how alike its files are, in percent.
    pub(super) similarity: Option<u8>,
}

impl AsRef<Entry> for Node {
    fn as_ref(&self) -> &Entry {
        &self.entry
    }
}

impl Node {
    /// Makes the node for anything but a folder or an archive.
    pub(super) fn new(entry: Entry, mut location: Location, options: &WalkOptions) -> Self {
        // A pipe, for one, has no place in a patch, and reading it might never end.
        let refuse = |kind| Err(location.error(format_args!("--tree cannot compare a {kind}")));
        let mode = match entry.kind {
            Some(Kind::File) => Ok(file_mode(entry.permissions, options)),
            Some(Kind::Special(kind)) => refuse(kind),
            Some(Kind::Folder | Kind::Archive) => refuse("directory"),
            // Of an entry that has vanished, this gives the system's error.
            Some(Kind::Link) | None => read_link(&mut location),
        };
        Self {
            entry,
            location,
            mode,
            unpatchable: None,
        }
    }

    /// Makes the node for a folder or an archive itself, of which only the mode is compared.
    pub(super) fn of_folder(
        mut entry: Entry,
        root: &Location,
        mode: Mode,
        options: &WalkOptions,
    ) -> Self {
        entry.name.push("/");
        Self {
            location: root.child(&entry.name, Access::Path),
            entry: Entry::new(entry.name, entry.kind, options.name_case),
            mode: Ok(mode),
            unpatchable: Some(Unpatchable::Folder),
        }
    }

    pub(super) fn path(&self) -> &[u8] {
        self.entry.name.as_encoded_bytes()
    }

    pub(super) fn is_folder(&self) -> bool {
        self.unpatchable == Some(Unpatchable::Folder)
    }
}

/// As in git, only the owner's permission to execute counts, unless all are asked for.
fn file_mode(permissions: Option<u32>, options: &WalkOptions) -> Mode {
    match permissions {
        Some(bits) if options.minds_permissions() => Mode::of_file_with(bits),
        bits => Mode::of_file(bits.is_some_and(|bits| bits & 0o100 != 0)),
    }
}

/// Makes a link's target its content. A link in an archive has that already.
fn read_link(link: &mut Location) -> Result<Mode, InputError> {
    if link.content.is_none() {
        let target = fs::read_link(&link.path).map_err(|error| link.io_error(&error))?;
        link.content = Some(target.into_os_string().into_encoded_bytes().into());
    }
    Ok(Mode::LINK)
}

pub(super) struct Survey {
    /// The pairs stand in the order of their paths.
    pub(super) pairs: Vec<Pair>,
    /// The remarks tell the user about the trees as a whole.
    pub(super) remarks: Vec<String>,
}

#[derive(Default)]
struct Tree {
    nodes: Vec<Node>,
    /// These folders and archives could be read.
    folders: HashSet<OsString>,
    unreadable: HashSet<PathBuf>,
    /// These folders have no entry at all.
    empty: Vec<(OsString, Location)>,
    /// These are the names of the nodes of archives whose members would not show that they are there:
    /// those that hold no file, and those with a repeated name.
    counted_archives: HashSet<OsString>,
}

pub(super) fn survey(
    roots: Sides<Root>,
    options: &WalkOptions,
    is_threaded: bool,
) -> Result<Survey, Vec<InputError>> {
    let Sides { old, new } = roots;
    let (old, new) = parallel::join(
        is_threaded,
        || Tree::read(old, options),
        || Tree::read(new, options),
    );
    let mut trees = both_or_errors(Sides::new(old, new))?;
    for side in Side::BOTH {
        // A file that may well be in an unreadable folder must not be reported as missing from it.
        let unreadable = std::mem::take(&mut trees[side].unreadable);
        let is_inside = |node: &Node| {
            let own = usize::from(!node.is_folder());
            let mut folders = Path::new(&node.entry.name).ancestors().skip(own);
            folders.any(|folder| unreadable.contains(folder))
        };
        if !unreadable.is_empty() {
            trees[side.other()].nodes.retain(|node| !is_inside(node));
        }
    }
    let remarks = [about_git_folder(&trees), about_empty_directories(&trees)];
    let mut namesakes = listing::merge(trees.as_mut().map(|tree| std::mem::take(&mut tree.nodes)));
    namesakes.retain(|nodes| is_compared(nodes, &trees));
    let pair = |nodes| Pair {
        nodes,
        similarity: None,
    };
    Ok(Survey {
        pairs: namesakes.into_iter().map(pair).collect(),
        remarks: remarks.into_iter().flatten().collect(),
    })
}

/// A folder or an archive is known by its files. It is compared itself only if its mode has changed, or if
/// it is an archive that would otherwise come or go unseen.
fn is_compared(nodes: &Namesakes<Node>, trees: &Sides<Tree>) -> bool {
    let is_seen_alone = |node: &Node, side: Side| {
        !node.is_folder() || trees[side].counted_archives.contains(&node.entry.name)
    };
    match (&nodes.old, &nodes.new) {
        (Some(old), Some(new)) => {
            !old.is_folder() || old.mode.as_ref().ok() != new.mode.as_ref().ok()
        }
        (Some(old), None) => is_seen_alone(old, Side::Old),
        (None, Some(new)) => is_seen_alone(new, Side::New),
        (None, None) => false,
    }
}

impl Tree {
    fn read(root: Root, options: &WalkOptions) -> Result<Self, InputError> {
        let mut tree = Self::default();
        let top = root.location.clone();
        for visit in Descent::new(root, options)? {
            tree.add(visit, &top, options);
        }
        listing::sort(&mut tree.nodes);
        for namesakes in tree.nodes.chunk_by_mut(|a, b| a.path() == b.path()) {
            if namesakes.len() > 1 {
                if namesakes[0].is_folder() {
                    tree.counted_archives
                        .insert(namesakes[0].entry.name.clone());
                }
                for node in namesakes {
                    node.unpatchable.get_or_insert(Unpatchable::OddName);
                }
            }
        }
        Ok(tree)
    }

    fn add(&mut self, visit: Visit, root: &Location, options: &WalkOptions) {
        let Visit { location, path, .. } = visit;
        let mut entry = Entry::new(path, None, options.name_case);
        match visit.entry {
            Ok(found) => (entry.kind, entry.permissions) = (found.kind, found.permissions),
            Err(error) => {
                self.unreadable.insert(entry.name.clone().into());
                return self.nodes.push(Node {
                    entry,
                    location,
                    mode: Err(error),
                    unpatchable: None,
                });
            }
        }
        if !entry.is_entered() {
            let mut node = Node::new(entry, location, options);
            let leaves_root = node
                .path()
                .split(|&byte| byte == b'/')
                .any(|name| matches!(name, b"" | b"." | b".."));
            if visit.is_nested {
                node.unpatchable = Some(Unpatchable::Nested);
            } else if leaves_root {
                node.unpatchable = Some(Unpatchable::OddName);
            }
            return self.nodes.push(node);
        }
        self.folders.insert(entry.name.clone());
        let is_archive = entry.kind == Some(Kind::Archive);
        if visit.is_empty && !is_archive {
            self.empty.push((entry.name.clone(), location));
        }
        let mode = match entry.permissions {
            bits if is_archive => file_mode(bits, options),
            Some(bits) if options.minds_permissions() => Mode::of_folder_with(bits),
            _ => return,
        };
        // The walk enters every folder to look for the files that `--include` names.
        if options.selection.leaves_out(Path::new(&entry.name), false) {
            return;
        }
        let node = Node::of_folder(entry, root, mode, options);
        if visit.is_empty && is_archive {
            self.counted_archives.insert(node.entry.name.clone());
        }
        self.nodes.push(node);
    }
}

fn about_git_folder(trees: &Sides<Tree>) -> Option<String> {
    let is_in_it =
        |node: &Node| node.path().split(|&byte| byte == b'/').next() == Some(GIT_FOLDER.as_bytes());
    trees.any(|tree| tree.nodes.iter().any(is_in_it)).then(|| {
        ".git is compared too, and git applies no patch to it; --gitignore leaves it out".into()
    })
}

fn about_empty_directories(trees: &Sides<Tree>) -> Option<String> {
    Side::BOTH.into_iter().find_map(|side| {
        let mut empty = trees[side].empty.iter();
        let (_, lone) = empty.find(|(path, _)| !trees[side.other()].folders.contains(path))?;
        // `-r` does not look into archives.
        let remedy = if lone.path.is_dir() {
            "; -r reports it"
        } else {
            ""
        };
        let path = lone.path.display();
        Some(format!(
            "{path}: as in git, an empty directory does not count{remedy}"
        ))
    })
}
