//! Two trees as a source, compared as git would: `--tree`.
//!
//! ```text
//! operands ── roots ─▶ two trees ── survey ─▶ files by path ── renames ─▶ jobs
//! ```
//!
//! Unlike the walk of `-r`, it must see both trees whole before it can yield a job, since a file may
//! have gone anywhere.

use std::ffi::OsString;
use std::fs::{self, FileType, Metadata};
use std::io::ErrorKind;
use std::path::Path;

use bstr::ByteSlice;

use super::job::{Job, Subject};
use super::listing::{self, Descent, Entry, GIT_FOLDER, Namesakes};
use crate::cli::config::{Config, TreeOptions, WalkOptions};
use crate::cli::failure::{InputError, both_or_errors};
use crate::cli::input::{Access, Input, Location, Status, Use, metadata};
use crate::compare::renames::{self, ContentHashes, FolderRename, LoneFile, Rename, of_folders};
use crate::model::{Side, Sides};
use crate::parallel;
use crate::patch::{self, EntryChange, Mode, Origin, Relation};
use crate::report::{Pairing, TreePlace};

#[derive(Default)]
pub(crate) struct Trees {
    pub(crate) jobs: Vec<Job>,
    /// The remarks tell the user about the trees as a whole.
    pub(crate) remarks: Vec<String>,
}

pub(crate) fn of_trees(config: &Config, options: TreeOptions) -> Trees {
    let mut trees = Trees::default();
    for names in &config.operands {
        let operands = names
            .as_ref()
            .map(|name: &OsString| Location::operand(name));
        if let Err(errors) = trees.add(operands.clone(), config, options) {
            trees.jobs.push(Job {
                paths: operands.as_ref().map(|operand| operand.path.clone()),
                choice: Default::default(),
                locations: operands,
                pairing: Pairing::Named,
                subject: Subject::Unreadable(errors),
                entry: None,
                tree: None,
            });
        }
    }
    trees.jobs.retain(|job| {
        job.locations.old.exists() || (config.walk).counts_alone(Side::New, &job.paths.new, false)
    });
    trees
}

impl Trees {
    fn add(
        &mut self,
        operands: Sides<Location>,
        config: &Config,
        options: TreeOptions,
    ) -> Result<(), Vec<InputError>> {
        let roots = match resolve_roots(operands, &config.walk)? {
            Roots::Directories(roots) => roots,
            Roots::Files(nodes) => {
                let pair = Pair {
                    nodes: *nodes,
                    similarity: None,
                };
                self.jobs.extend(job(pair, None, None));
                return Ok(());
            }
        };
        let mut survey = survey(&roots, &config.walk, config.comparison.threads())?;
        if let Some(least) = options.least_similarity {
            join_renames(&mut survey.pairs, least, config);
        }
        let folders = folder_renames(&survey.pairs);
        let pairs = survey.pairs.into_iter().zip(folders);
        self.jobs
            .extend(pairs.filter_map(|(pair, folder)| job(pair, Some(&roots), folder)));
        self.remarks.append(&mut survey.remarks);
        Ok(())
    }
}

fn folder_renames(pairs: &[Pair]) -> Vec<Option<FolderRename>> {
    let paths: Vec<_> = pairs
        .iter()
        .map(|pair| {
            pair.nodes
                .as_ref()
                .map(|node| node.as_ref().map(Node::path))
        })
        .collect();
    of_folders(&paths, |place| pairs[place].similarity.is_some())
}

/// Makes the job for a pair. Without `roots`, the operands themselves are the files.
fn job(pair: Pair, roots: Option<&Sides<Location>>, folder: Option<FolderRename>) -> Option<Job> {
    let nodes = pair.nodes.as_ref().map(Option::as_ref);
    // An absent side goes by the other's path.
    let paths = Sides::new(nodes.old.or(nodes.new)?, nodes.new.or(nodes.old)?)
        .map(|node| node.entry.name.clone());
    let modes = both_or_errors(nodes.map(|node| node.map(|node| node.mode.clone()).transpose()));
    let mut locations = pair.nodes.map(|node| node.map(|node| node.location));
    let locations = Sides::from_fn(|side| {
        locations[side].take().unwrap_or_else(|| match roots {
            Some(roots) => roots[side].child(&paths[side], Access::Absent),
            None => Location {
                access: Access::Absent,
                ..Location::operand(&paths[side])
            },
        })
    });
    let root_lengths = Sides::from_fn(|side| locations[side].name().len() - paths[side].len());
    let entry = modes.as_ref().ok().map(|modes| EntryChange {
        entries: modes.map(|mode| mode.map(|mode| patch::Entry { mode, id: None })),
        origin: pair.similarity.map(|similarity| Origin {
            relation: Relation::Rename,
            similarity,
        }),
        ..EntryChange::default()
    });
    Some(Job {
        locations,
        paths: paths.map(Into::into),
        choice: Default::default(),
        pairing: if roots.is_some() {
            Pairing::Found
        } else {
            Pairing::Named
        },
        subject: modes.map_or_else(Subject::Unreadable, |_| Subject::Contents),
        entry: entry.map(Box::new),
        tree: Some(TreePlace {
            root_lengths,
            folder: folder.map(Box::new),
        }),
    })
}

struct Node {
    /// The entry's name is the whole path from the root.
    entry: Entry,
    /// The location of a link holds the link's target as its content.
    location: Location,
    /// The error says why the node cannot be compared.
    mode: Result<Mode, InputError>,
}

/// A pair says which file of the old tree is compared with which of the new.
struct Pair {
    nodes: Namesakes<Node>,
    /// If the pair is a rename, this says how alike its files are, in percent.
    similarity: Option<u8>,
}

impl AsRef<Entry> for Node {
    fn as_ref(&self) -> &Entry {
        &self.entry
    }
}

impl Node {
    fn new(entry: Entry, mut location: Location) -> Self {
        let mode = if entry.kind.as_ref().is_some_and(FileType::is_file) {
            Ok(Mode::of_file(entry.is_executable))
        } else {
            read_link(&mut location)
        };
        Self {
            entry,
            location,
            mode,
        }
    }

    fn path(&self) -> &[u8] {
        self.entry.name.as_encoded_bytes()
    }
}

/// Reads a link's target as its content, and refuses anything that is no link. A pipe, for one, has no place
/// in a patch, and reading it might never end.
fn read_link(link: &mut Location) -> Result<Mode, InputError> {
    let file = Status::of_entry(&link.path).map_err(|error| link.io_error(&error))?;
    if !file.is_symlink() {
        return Err(link.error(format_args!(
            "--tree cannot compare a {}",
            metadata::kind(&file)
        )));
    }
    let target = fs::read_link(&link.path).map_err(|error| link.io_error(&error))?;
    link.content = Some(target.into_os_string().into_encoded_bytes().into());
    Ok(Mode::LINK)
}

enum Roots {
    /// One of the directories may be absent.
    Directories(Sides<Location>),
    Files(Box<Namesakes<Node>>),
}

/// Works out what two operands stand for under `--tree`.
fn resolve_roots(
    mut operands: Sides<Location>,
    options: &WalkOptions,
) -> Result<Roots, Vec<InputError>> {
    let mut files = statuses(&mut operands, options)?;
    let is_tree =
        |operand: &Location| !operand.exists() || operand.status().is_ok_and(|file| file.is_dir());
    if operands.all(is_tree) {
        return Ok(Roots::Directories(operands));
    }
    let is_directory = |&side: &Side| files[side].as_ref().is_some_and(Status::is_dir);
    // As in GNU diff, a directory that is named with a file stands for its entry of that name.
    if let Some(side) = Side::BOTH.into_iter().find(is_directory) {
        let namesake =
            listing::namesake(&operands[side], &operands[side.other()], options.name_case);
        operands[side] = namesake.map_err(|error| vec![error])?;
        files = statuses(&mut operands, options)?;
    }
    // A pipe or standard input has no mode of its own, and so is given the other side's.
    let is_executable = |side: Side| {
        let mut regular = [side, side.other()]
            .into_iter()
            .filter(|&side| operands[side].access == Access::Path)
            .filter_map(|side| files[side].as_ref()?.metadata())
            .filter(|file| file.is_file());
        regular.next().is_some_and(listing::is_executable)
    };
    Ok(Roots::Files(Box::new(Sides::from_fn(|side| {
        let file = files[side].as_ref()?;
        let location = operands[side].clone();
        let entry = Entry::new(
            location.path.clone().into(),
            file.metadata().map(Metadata::file_type),
            options.name_case,
        );
        Some(if file.is_symlink() || file.is_dir() {
            Node::new(entry, location)
        } else {
            Node {
                entry,
                location,
                mode: Ok(Mode::of_file(is_executable(side))),
            }
        })
    }))))
}

/// Gives the status of the sides that are there, and marks the others as absent.
fn statuses(
    operands: &mut Sides<Location>,
    options: &WalkOptions,
) -> Result<Sides<Option<Status>>, Vec<InputError>> {
    let results = operands.as_ref().map(own_status);
    let is_there = results.as_ref().map(Result::is_ok);
    let files = both_or_errors(Sides::new(Side::Old, Side::New).zip(results).map(
        |(side, result)| {
            let may_be_absent = options.absent_is_empty[side] && is_there[side.other()];
            match result {
                // Version control names this for a file that one side lacks.
                _ if operands[side].path.as_os_str() == "/dev/null" => Ok(None),
                Ok(file) => Ok(Some(file)),
                Err(error) if error.kind() == ErrorKind::NotFound && may_be_absent => Ok(None),
                Err(error) => Err(operands[side].io_error(&error)),
            }
        },
    ))?;
    for side in Side::BOTH.into_iter().filter(|&side| files[side].is_none()) {
        operands[side].access = Access::Absent;
    }
    Ok(files)
}

/// Gives an operand's status without following a link, except for the links in /dev by which a shell names a
/// pipe.
fn own_status(operand: &Location) -> std::io::Result<Status> {
    let is_descriptor = ["/dev/stdin", "/dev/fd", "/proc/self/fd"]
        .iter()
        .any(|start| operand.path.starts_with(start));
    if operand.access == Access::Stdin || is_descriptor {
        return operand.status();
    }
    Status::of_entry(&operand.path)
}

struct Survey {
    /// The pairs stand in the order of their paths.
    pairs: Vec<Pair>,
    /// The remarks tell the user about the trees as a whole.
    remarks: Vec<String>,
}

#[derive(Default)]
struct Tree {
    nodes: Vec<Node>,
    /// These directories could not be read.
    unreadable: Vec<OsString>,
    /// These directories have nothing to compare in them.
    empty: Vec<OsString>,
}

/// Lists the files of both trees, with those of one path side by side.
fn survey(
    roots: &Sides<Location>,
    options: &WalkOptions,
    threads: usize,
) -> Result<Survey, Vec<InputError>> {
    let is_threaded = parallel::thread_count(threads) > 1;
    let (old, new) = parallel::join(
        is_threaded,
        || read_tree(&roots.old, options),
        || read_tree(&roots.new, options),
    );
    let mut trees = both_or_errors(Sides::new(old, new))?;
    for side in Side::BOTH {
        // A file that may well be in an unreadable directory must not be reported as missing from it.
        for unreadable in std::mem::take(&mut trees[side].unreadable) {
            let is_inside = |node: &Node| {
                node.entry.name != unreadable
                    && Path::new(&node.entry.name).starts_with(&unreadable)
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

fn read_tree(root: &Location, options: &WalkOptions) -> Result<Tree, InputError> {
    let mut tree = Tree::default();
    if !root.exists() {
        return Ok(tree);
    }
    for leaf in Descent::new(root, options)? {
        match leaf.entry {
            Ok(entry) if entry.kind.is_some_and(|kind| kind.is_dir()) => tree.empty.push(leaf.path),
            Ok(entry) => {
                let mut by_path = Entry::new(leaf.path, entry.kind, options.name_case);
                by_path.is_executable = entry.is_executable;
                tree.nodes.push(Node::new(by_path, leaf.location));
            }
            Err(error) => {
                tree.unreadable.push(leaf.path.clone());
                let entry = Entry::new(leaf.path, None, options.name_case);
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

/// Reads the files that only one tree has, and joins those that are renames. A renamed file takes the place
/// of its new path.
fn join_renames(pairs: &mut Vec<Pair>, least_similarity: u8, config: &Config) {
    for Rename { files, similarity } in find_renames(pairs, least_similarity, config) {
        pairs[files.new].nodes.old = pairs[files.old].nodes.old.take();
        pairs[files.new].similarity = Some(similarity);
    }
    pairs.retain(|pair| pair.nodes.any(Option::is_some));
}

/// Finds the renames, and gives their files as indexes into `pairs`.
fn find_renames(pairs: &[Pair], least_similarity: u8, config: &Config) -> Vec<Rename> {
    let lone: Sides<Vec<(usize, &Node)>> = Sides::from_fn(|side: Side| {
        let one_sided = pairs
            .iter()
            .enumerate()
            .filter(|(_, pair)| pair.nodes[side.other()].is_none());
        one_sided
            .filter_map(|(place, pair)| Some((place, pair.nodes[side].as_ref()?)))
            .collect()
    });
    if lone.any(Vec::is_empty) {
        return Vec::new();
    }
    let read: Sides<(Vec<usize>, Vec<LoneFile>)> = Sides::from_fn(|side| {
        let mut nodes = lone[side].clone();
        nodes.retain(|(_, node)| !is_link_for_a_folder(node, &lone[side.other()]));
        let files = parallel::map(&nodes, config.comparison.threads(), |&(place, node)| {
            Some((
                place,
                LoneFile {
                    path: node.path(),
                    hashes: hashes(node, config)?,
                },
            ))
        });
        files.into_iter().flatten().unzip()
    });
    let files = read.as_ref().map(|(_, files)| &files[..]);
    let mut found = renames::find(files, least_similarity, config.comparison.threads());
    // The renames were found among the files that could be read, which have other indexes.
    for rename in &mut found {
        rename.files = read
            .as_ref()
            .zip(rename.files)
            .map(|((places, _), file)| places[file]);
    }
    found
}

/// Whether `node` is a link, and some of the sorted `others` lie under its path. A rename states no
/// mode, so `git apply` would not see that the link makes way, and would refuse to write beyond it.
fn is_link_for_a_folder(node: &Node, others: &[(usize, &Node)]) -> bool {
    if !matches!(node.mode, Ok(Mode::LINK)) {
        return false;
    }
    let folder = [node.path(), b"/"].concat();
    let first = others.partition_point(|(_, other)| other.path() < &folder[..]);
    others
        .get(first)
        .is_some_and(|(_, other)| other.path().starts_with(&folder))
}

/// Gives None for a file that cannot be read, which the judge will come upon and report.
fn hashes(node: &Node, config: &Config) -> Option<ContentHashes> {
    let mode = *node.mode.as_ref().ok()?;
    let mut input = Input::open(&node.location).ok()?;
    if mode == Mode::LINK {
        return Some(ContentHashes::of_link(input.bytes()));
    }
    let conversion = config.conversion_for(Path::new(&node.entry.name));
    conversion.apply(&mut input).ok()?;
    input.read_all(Use::AsNeeded).ok()?;
    Some(ContentHashes::of_file(input.bytes()))
}
