//! Finds which of the files that only the old tree has became which of those that only the new one has.
//!
//! Measuring every old file against every new one takes time in the square of their number, which
//! is why git gives up past a limit. Here each step takes about linear time, and leaves the files
//! that it could not pair to the next:
//!
//! 1. Equal contents are paired through a table of their hashes. Among many copies, the paths decide
//!    (`paths.rs`).
//! 2. A sample of each other file picks a few candidates for it (`similar.rs`). Only those are
//!    measured (`content.rs`), and the best pairs are taken first.

mod content;
mod pairs;
mod paths;
mod similar;
#[cfg(test)]
mod tests;

pub(crate) use content::ContentHashes;
pub(crate) use pairs::{LoneFile, Rename};
pub(crate) use paths::{FolderRename, of_folders};

use foldhash::HashMap;

use self::content::{Digest, EQUAL};
use self::pairs::Pairs;
use crate::model::{Side, Sides};

/// Finds the pairs of `files` that are at least `least` percent similar. No file is in two pairs.
pub(crate) fn find(files: Sides<&[LoneFile]>, least: u8, threads: usize) -> Vec<Rename> {
    let mut pairs = Pairs::new(files);
    pair_equal(&mut pairs);
    if least < EQUAL {
        similar::pair_similar(&mut pairs, least, threads);
    }
    pairs.into_renames()
}

/// Pairs the files with equal contents.
fn pair_equal(pairs: &mut Pairs) {
    // A content that each side has once is a pair.
    for copies in groups(pairs, 0) {
        if let ([old], [new]) = (&copies.old[..], &copies.new[..]) {
            offer_equal(pairs, Sides::new(*old, *new));
        }
    }
    // Copies, such as licences and empty files, follow the folders that those pairs show to have
    // moved.
    for places in pairs.expected() {
        let digests = Sides::from_fn(|side| pairs.files[side][places[side]].hashes.digest);
        if digests.old == digests.new {
            offer_equal(pairs, places);
        }
    }
    // The rest go by how many names their paths end with in common, and last by their order.
    let deepest = pairs
        .free(Side::Old)
        .map(|(_, file)| paths::depth(file.path))
        .max();
    for shared_names in (0..=deepest.unwrap_or(0)).rev() {
        for copies in groups(pairs, shared_names) {
            for (old, new) in copies.old.into_iter().zip(copies.new) {
                offer_equal(pairs, Sides::new(old, new));
            }
        }
    }
}

fn offer_equal(pairs: &mut Pairs, files: Sides<usize>) {
    pairs.offer(Rename {
        files,
        similarity: EQUAL,
    });
}

/// Groups the free files by their content and by the last `shared_names` names of their paths.
fn groups(pairs: &Pairs, shared_names: usize) -> Vec<Sides<Vec<usize>>> {
    let mut groups: HashMap<(Digest, &[u8]), Sides<Vec<usize>>> = HashMap::default();
    for side in Side::BOTH {
        for (place, file) in pairs.free(side) {
            if let Some(tail) = paths::tail(file.path, shared_names) {
                groups.entry((file.hashes.digest, tail)).or_default()[side].push(place);
            }
        }
    }
    groups.into_values().collect()
}
