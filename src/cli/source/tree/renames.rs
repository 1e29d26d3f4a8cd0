//! Reads the files that only one tree has, and joins those that are renames.

use super::node::{Node, Pair};
use crate::cli::config::Comparison;
use crate::cli::input::{Input, Use};
use crate::compare::renames::{self, ContentHashes, LoneFile, Rename};
use crate::model::{Side, Sides};
use crate::parallel;
use crate::patch::Mode;

/// Reads the files that only one tree has, and joins those that are renames. A renamed file takes the place
/// of its new path.
pub(super) fn join(pairs: &mut Vec<Pair>, least_similarity: u8, comparison: &Comparison) {
    for Rename { files, similarity } in find(pairs, least_similarity, comparison) {
        pairs[files.new].nodes.old = pairs[files.old].nodes.old.take();
        pairs[files.new].similarity = Some(similarity);
    }
    pairs.retain(|pair| pair.nodes.any(Option::is_some));
}

/// Finds the renames, and gives their files as indexes into `pairs`.
fn find(pairs: &[Pair], least_similarity: u8, comparison: &Comparison) -> Vec<Rename> {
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
        let files = parallel::map(&nodes, comparison.threads(), |&(place, node)| {
            Some((
                place,
                LoneFile {
                    path: node.path(),
                    hashes: hashes(node, comparison)?,
                },
            ))
        });
        files.into_iter().flatten().unzip()
    });
    let files = read.as_ref().map(|(_, files)| &files[..]);
    let mut found = renames::find(files, least_similarity, comparison.threads());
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
fn hashes(node: &Node, comparison: &Comparison) -> Option<ContentHashes> {
    let mode = *node.mode.as_ref().ok()?;
    let mut input = Input::open(&node.location).ok()?;
    if mode == Mode::LINK {
        return Some(ContentHashes::of_link(input.bytes()));
    }
    comparison.conversion.apply(&mut input).ok()?;
    input.read_all(Use::AsNeeded).ok()?;
    Some(ContentHashes::of_file(input.bytes()))
}
