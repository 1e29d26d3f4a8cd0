//! Keeps the files that may have been renamed, and the pairs that have been made of them so far.

use super::content::ContentHashes;
use super::paths::FolderMoves;
use crate::model::{Side, Sides};

/// A lone file has a path that only one tree has.
pub(crate) struct LoneFile<'a> {
    /// The path starts at the root of the tree, and has `/` between its names.
    pub(crate) path: &'a [u8],
    pub(crate) hashes: ContentHashes,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Rename {
    /// Each number is the place of a file in its side's list.
    pub(crate) files: Sides<usize>,
    /// The similarity is in percent.
    pub(crate) similarity: u8,
}

pub(super) struct Pairs<'a> {
    pub(super) files: Sides<&'a [LoneFile<'a>]>,
    is_taken: Sides<Vec<bool>>,
    renames: Vec<Rename>,
}

impl<'a> Pairs<'a> {
    pub(super) fn new(files: Sides<&'a [LoneFile<'a>]>) -> Self {
        Self {
            files,
            is_taken: files.map(|files| vec![false; files.len()]),
            renames: Vec::new(),
        }
    }

    /// Records `rename`, unless either of its files is in a pair already.
    pub(super) fn offer(&mut self, rename: Rename) {
        if Side::BOTH
            .into_iter()
            .any(|side| !self.is_free(side, rename.files[side]))
        {
            return;
        }
        for side in Side::BOTH {
            self.is_taken[side][rename.files[side]] = true;
        }
        self.renames.push(rename);
    }

    /// Returns the files of a side that are in no pair, with their places.
    pub(super) fn free(&self, side: Side) -> impl Iterator<Item = (usize, &'a LoneFile<'a>)> {
        self.files[side]
            .iter()
            .enumerate()
            .filter(move |&(place, _)| self.is_free(side, place))
    }

    fn is_free(&self, side: Side, place: usize) -> bool {
        !self.is_taken[side][place]
    }

    pub(super) fn len(&self) -> usize {
        self.renames.len()
    }

    pub(super) fn paths(&self, places: Sides<usize>) -> Sides<&'a [u8]> {
        Sides::from_fn(|side| self.files[side][places[side]].path)
    }

    /// Returns the pairs of free files whose paths fit a move that the rest of their folder made.
    pub(super) fn expected(&self) -> Vec<Sides<usize>> {
        let moves = FolderMoves::learn(self.renames.iter().map(|rename| self.paths(rename.files)));
        let new_places: foldhash::HashMap<&[u8], usize> = self
            .free(Side::New)
            .map(|(place, file)| (file.path, place))
            .collect();
        let expect = |(old, file): (usize, &LoneFile)| {
            let new = new_places.get(&moves.apply(file.path)?[..])?;
            Some(Sides::new(old, *new))
        };
        self.free(Side::Old).filter_map(expect).collect()
    }

    pub(super) fn into_renames(self) -> Vec<Rename> {
        self.renames
    }
}
