//! Turns two operands into the jobs of `--tree`.

use std::ffi::OsString;

use super::node::{Node, Pair};
use super::roots::{self, Roots};
use super::{renames, survey};
use crate::cli::config::{Config, TreeRules};
use crate::cli::failure::{InputError, both_or_errors};
use crate::cli::input::{Access, Location};
use crate::cli::source::job::{Job, Subject};
use crate::compare::renames::{FolderRename, of_folders};
use crate::model::Sides;
use crate::patch::{Entry, EntryChange, Origin, Relation};
use crate::report::{Pairing, TreePlace};

#[derive(Default)]
pub(in crate::cli) struct Trees {
    pub(in crate::cli) jobs: Vec<Job>,
    /// The remarks tell the user about the trees as a whole.
    pub(in crate::cli) remarks: Vec<String>,
}

pub(in crate::cli) fn of_trees(config: &Config, rules: TreeRules) -> Trees {
    let mut trees = Trees::default();
    for names in &config.operands {
        let operands = names
            .as_ref()
            .map(|name: &OsString| Location::operand(name));
        if let Err(errors) = trees.add(operands.clone(), config, rules) {
            trees.jobs.push(Job {
                locations: operands,
                pairing: Pairing::Named,
                subject: Subject::Unreadable(errors),
                entry: None,
                tree: None,
            });
        }
    }
    trees
}

impl Trees {
    fn add(
        &mut self,
        operands: Sides<Location>,
        config: &Config,
        rules: TreeRules,
    ) -> Result<(), Vec<InputError>> {
        let roots = match roots::resolve(operands, &config.walk)? {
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
        let mut survey = survey::of(&roots, &config.walk, config.comparison.threads())?;
        if let Some(least) = rules.least_similarity {
            renames::join(&mut survey.pairs, least, &config.comparison);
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
        entries: modes.map(|mode| mode.map(|mode| Entry { mode, id: None })),
        origin: pair.similarity.map(|similarity| Origin {
            relation: Relation::Rename,
            similarity,
        }),
        ..EntryChange::default()
    });
    Some(Job {
        locations,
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
