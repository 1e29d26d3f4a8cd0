//! Two trees as a source, compared as git would: `--tree`.
//!
//! ```text
//! operands ── roots ─▶ two trees ── survey ─▶ files by path ── renames ─▶ jobs
//! ```
//!
//! Unlike the walk of `-r`, it must see both trees whole before it can yield a job, since a file may
//! have gone anywhere.

use std::ffi::OsString;
use std::io::ErrorKind;
use std::path::Path;

use bstr::ByteSlice;

use super::archives::{TopFolder, Unpacked, unpack_operands};
use super::job::{Job, Subject};
use super::listing::{self, Entry, Kind, Namesakes};
use super::survey::{Node, Pair, survey};
use super::walker::Root;
use crate::cli::config::{Config, TreeOptions, WalkOptions};
use crate::cli::failure::{InputError, both_or_errors};
use crate::cli::input::{Access, Input, Location, Status, Use, metadata};
use crate::compare::renames::{self, ContentHashes, FolderRename, LoneFile, Rename, of_folders};
use crate::model::{Side, Sides};
use crate::parallel;
use crate::patch::{self, EntryChange, Mode, Origin, Relation};
use crate::report::{Pairing, TreePlace, Unpatchable};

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
    trees
        .jobs
        .retain(|job| !job.is_ignored_addition(&config.walk));
    trees
}

impl Trees {
    fn add(
        &mut self,
        operands: Sides<Location>,
        config: &Config,
        options: TreeOptions,
    ) -> Result<(), Vec<InputError>> {
        let is_threaded = parallel::thread_count(config.comparison.threads()) > 1;
        let (trees, tops) = match resolve_roots(operands, &config.walk, is_threaded)? {
            Roots::Directories(roots) => (roots.map(Root::directory), None),
            Roots::Archives(unpacked) => (unpacked.roots, unpacked.tops),
            Roots::Files(nodes) => {
                let pair = Pair {
                    nodes: *nodes,
                    similarity: None,
                };
                self.jobs.extend(job(pair, None, None));
                return Ok(());
            }
        };
        let roots = trees.as_ref().map(|root| root.location.clone());
        if let Some(tops) = tops {
            self.add_top_folders(&tops, &roots, &config.walk);
        }
        let mut survey = survey(trees, &config.walk, is_threaded)?;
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

    /// Compares the folders that are the roots of two archives. Unlike a directory that the user names,
    /// they are a part of what was packed.
    fn add_top_folders(
        &mut self,
        tops: &Sides<TopFolder>,
        roots: &Sides<Location>,
        options: &WalkOptions,
    ) {
        if tops.old.name != tops.new.name {
            let Sides { old, new } = roots.as_ref().map(|root| root.name().as_bstr());
            self.remarks.push(format!(
                "the top folders {old} and {new} are taken as the roots"
            ));
        }
        let bits = tops.as_ref().map(|top| top.permissions);
        if options.minds_permissions() && bits.all(Option::is_some) && bits.old != bits.new {
            let nodes = Sides::from_fn(|side| {
                let entry = Entry::new(".".into(), Some(Kind::Folder), options.name_case);
                let mode = Mode::of_folder_with(bits[side]?);
                Some(Node::of_folder(entry, &roots[side], mode, options))
            });
            let similarity = None;
            self.jobs
                .extend(job(Pair { nodes, similarity }, Some(roots), None));
        }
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
    let unpatchable = nodes.into_iter().find_map(|node| node?.unpatchable);
    let subject = match unpatchable {
        // A folder has no content, so only its mode can differ.
        Some(Unpatchable::Folder) => Subject::Identical,
        _ => Subject::Contents,
    };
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
        subject: modes.map_or_else(Subject::Unreadable, |_| subject),
        entry: entry.map(Box::new),
        tree: Some(TreePlace {
            root_lengths,
            folder: folder.map(Box::new),
            unpatchable,
        }),
    })
}

enum Roots {
    /// One of the directories may be absent.
    Directories(Sides<Location>),
    Archives(Box<Unpacked>),
    Files(Box<Namesakes<Node>>),
}

/// Works out what two operands stand for under `--tree`.
fn resolve_roots(
    mut operands: Sides<Location>,
    options: &WalkOptions,
    is_threaded: bool,
) -> Result<Roots, Vec<InputError>> {
    let mut files = statuses(&mut operands, options)?;
    let is_tree =
        |operand: &Location| !operand.exists() || operand.status().is_ok_and(|file| file.is_dir());
    if operands.all(is_tree) {
        return Ok(Roots::Directories(operands));
    }
    if options.unpacks()
        && let Some(unpacked) = unpack_operands(&mut operands, is_threaded)?
    {
        return Ok(Roots::Archives(Box::new(unpacked)));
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
    let permissions = |side: Side| {
        let mut regular = [side, side.other()]
            .into_iter()
            .filter(|&side| operands[side].access == Access::Path)
            .filter_map(|side| files[side].as_ref()?.metadata())
            .filter(|file| file.is_file());
        regular.next().and_then(metadata::permissions)
    };
    Ok(Roots::Files(Box::new(Sides::from_fn(|side| {
        let file = files[side].as_ref()?;
        let mut location = operands[side].clone();
        // A link to a pipe may have been read in search of an archive, but it is compared as a link.
        location.content.take_if(|_| file.is_symlink());
        let kind = match file {
            _ if file.is_symlink() => Kind::Link,
            _ if file.is_dir() => Kind::Folder,
            _ => Kind::File,
        };
        let mut entry = Entry::new(location.path.clone().into(), Some(kind), options.name_case);
        entry.permissions = permissions(side);
        Some(Node::new(entry, location, options))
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
            .filter(|(_, node)| !node.is_folder())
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
