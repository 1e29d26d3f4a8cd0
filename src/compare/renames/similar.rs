//! Pairs files whose contents are similar.
//!
//! Each new file is measured against a few candidates, and the best pairs are taken first. A file
//! may then find all its candidates taken, as happens among many files made from one template. So
//! the files that are left go through further rounds, for as long as they find something similar.
//!
//! The candidates come from a MinHash sample, which is the handful of a file's chunks with the
//! lowest hashes. Since every file picks by the same hashes, two files that share many chunks
//! almost surely share some of their samples. An index leads from each chunk to the old files whose
//! sample has it, and those get a vote:
//!
//! ```text
//! sample of the new file      old files with it       vote for each
//! "fn parse_header("     ──▶  7                       1
//! "use super::Token;"    ──▶  3 7 9 12                1/4
//! "// Copyright"         ──▶  all 5,000               1/5000, and only for those nearest by name
//! ```
//!
//! The file's name counts as one more chunk.

use std::cmp::Reverse;

use foldhash::{HashMap, HashSet};

use super::content::{self, Chunk, EQUAL, SortedChunks};
use super::pairs::{Pairs, Rename};
use super::paths;
use crate::model::{Side, Sides};
use crate::parallel;

/// With samples of this size, files that share a fifth of their chunks miss each other less than
/// once in a thousand times.
const SAMPLE_CHUNKS: usize = 32;
/// One chunk votes for at most this many files, which bounds the work for a new file.
const MOST_VOTED: usize = 12;
/// Only this many of the files with the most votes are measured.
const MOST_CANDIDATES: usize = 6;
/// A chunk's vote is divided among the old files that have it. It is large so that the shares can
/// be integers.
const WHOLE_VOTE: usize = 1 << 20;

/// The index finds old files by these.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum IndexKey<'a> {
    Chunk(Chunk),
    Name(&'a [u8]),
}

struct ChunkSample<'a> {
    path: &'a [u8],
    chunks: Vec<Chunk>,
}

impl<'a> ChunkSample<'a> {
    fn new(path: &'a [u8], sorted: &[Chunk]) -> Self {
        let mut chunks = sorted.to_vec();
        chunks.dedup();
        if chunks.len() > SAMPLE_CHUNKS {
            // A long chunk counts for more in the similarity, so it is more likely to be picked.
            chunks.select_nth_unstable_by_key(SAMPLE_CHUNKS, |&chunk| {
                (chunk.hash() / chunk.len() as u32, chunk)
            });
            chunks = chunks[..SAMPLE_CHUNKS].to_vec();
        }
        Self { path, chunks }
    }

    fn keys(&self) -> impl Iterator<Item = IndexKey<'a>> {
        let name = paths::tail(self.path, 1).map(IndexKey::Name);
        self.chunks.iter().copied().map(IndexKey::Chunk).chain(name)
    }

    /// Orders files by their paths read backwards, so that paths that end alike stand together.
    fn order(&self, other: &Self) -> std::cmp::Ordering {
        self.path.iter().rev().cmp(other.path.iter().rev())
    }
}

struct SampleIndex<'a> {
    /// The old files are sorted by [`ChunkSample::order`]. Each comes with its place in its side's list.
    files: Vec<(usize, &'a ChunkSample<'a>)>,
    /// Each key leads to the ranks in `files` of the files that have it, in rising order.
    holders: HashMap<IndexKey<'a>, Vec<usize>>,
}

impl<'a> SampleIndex<'a> {
    fn new(mut files: Vec<(usize, &'a ChunkSample<'a>)>) -> Self {
        files.sort_unstable_by(|(_, a), (_, b)| a.order(b));
        let mut holders: HashMap<IndexKey, Vec<usize>> = HashMap::default();
        for (rank, (_, sample)) in files.iter().enumerate() {
            for key in sample.keys() {
                holders.entry(key).or_default().push(rank);
            }
        }
        Self { files, holders }
    }

    /// Returns where `new` would stand among the old files by its name.
    fn rank_by_name(&self, new: &ChunkSample) -> usize {
        self.files
            .partition_point(|(_, old)| old.order(new).is_lt())
    }

    /// Returns the rank for new file `number` when `count` new files are spread evenly over the old
    /// ones.
    fn rank_by_share(&self, number: usize, count: usize) -> usize {
        (number as u64 * self.files.len() as u64 / count as u64) as usize
    }

    /// Returns the places of the old files that are most likely to be like `new`. Among equally
    /// likely ones, it takes those around `own_rank`.
    fn candidates(&self, new: &ChunkSample<'a>, own_rank: usize) -> Vec<usize> {
        let mut votes: HashMap<usize, usize> = HashMap::default();
        for holders in new.keys().filter_map(|key| self.holders.get(&key)) {
            for &rank in nearest(holders, own_rank) {
                *votes.entry(rank).or_default() += WHOLE_VOTE / holders.len();
            }
        }
        let mut votes: Vec<(usize, usize)> = votes.into_iter().collect();
        votes
            .sort_unstable_by_key(|&(rank, votes)| (Reverse(votes), rank.abs_diff(own_rank), rank));
        votes
            .into_iter()
            .take(MOST_CANDIDATES)
            .map(|(rank, _)| self.files[rank].0)
            .collect()
    }
}

/// Returns at most [`MOST_VOTED`] of the sorted `ranks`, taken from around `rank`.
fn nearest(ranks: &[usize], rank: usize) -> &[usize] {
    let middle = ranks.partition_point(|&other| other < rank);
    let end = (middle.max(MOST_VOTED / 2) + MOST_VOTED / 2).min(ranks.len());
    &ranks[end.saturating_sub(MOST_VOTED)..end]
}

/// All rounds together look at no more than this many times the number of new files.
const EFFORT: usize = 8;

/// Chooses which of many equally likely old files a new one is measured against.
#[derive(Clone, Copy)]
enum Ties {
    /// A new file gets the old files whose paths end most like its own.
    ByName,
    /// Each new file gets different old files, since the names may all point at the same few, as
    /// when an extension changed.
    Spread,
}

/// Holds what is worked out once for each file, to be used in every round.
struct Prepared<'a> {
    chunks: SortedChunks<'a>,
    sample: ChunkSample<'a>,
}

struct SimilarFiles<'a> {
    /// These files were free at the start. They are keyed by their places.
    files: Sides<HashMap<usize, Prepared<'a>>>,
    /// These new files found nothing similar even with the ties spread, and take no part in later
    /// rounds.
    given_up: HashSet<usize>,
    least: u8,
    threads: usize,
}

/// Pairs the free files that are at least `least` percent similar.
pub(super) fn pair_similar(pairs: &mut Pairs, least: u8, threads: usize) {
    if Side::BOTH
        .into_iter()
        .any(|side| pairs.free(side).next().is_none())
    {
        return;
    }
    let files = Sides::from_fn(|side| prepare(pairs, side, threads));
    let mut search = SimilarFiles {
        files,
        given_up: HashSet::default(),
        least,
        threads,
    };
    let mut budget = EFFORT * search.files.new.len();
    // The first round trusts the names. Rounds go on until one pairs nothing, or the budget is
    // spent.
    let mut ties = Ties::ByName;
    loop {
        let Some(rest) = budget.checked_sub(search.free(pairs, Side::New).count()) else {
            return;
        };
        budget = rest;
        let paired_before = pairs.len();
        let without_match = search.round(pairs, ties);
        if let Ties::Spread = ties {
            search.given_up.extend(without_match);
        }
        ties = Ties::Spread;
        if pairs.len() == paired_before {
            return;
        }
    }
}

fn prepare<'a>(pairs: &Pairs<'a>, side: Side, threads: usize) -> HashMap<usize, Prepared<'a>> {
    let files: Vec<_> = pairs
        .free(side)
        .filter(|(_, file)| !file.hashes.chunks.is_empty())
        .collect();
    let prepared = parallel::map(&files, threads, |&(place, file)| {
        let chunks = SortedChunks::new(&file.hashes);
        let sample = ChunkSample::new(file.path, &chunks.sorted);
        (place, Prepared { chunks, sample })
    });
    prepared.into_iter().collect()
}

impl<'a> SimilarFiles<'a> {
    fn free(&self, pairs: &Pairs, side: Side) -> impl Iterator<Item = (usize, &ChunkSample<'a>)> {
        pairs
            .free(side)
            .filter_map(move |(place, _)| Some((place, &self.files[side].get(&place)?.sample)))
    }

    /// Runs one round. Returns the places of the new files that were similar to none of their
    /// candidates.
    fn round(&self, pairs: &mut Pairs, ties: Ties) -> Vec<usize> {
        // A file that went with its folder needs no search.
        let expected = parallel::map(&pairs.expected(), self.threads, |&places| {
            self.measure(places)
        });
        let (sure, mut found): (Vec<Rename>, Vec<Rename>) = expected
            .into_iter()
            .flatten()
            .partition(|rename| self.is_close(rename));
        sure.into_iter().for_each(|rename| pairs.offer(rename));

        // Each remaining new file is measured against the candidates that the index picks for it.
        let index = SampleIndex::new(self.free(pairs, Side::Old).collect());
        let mut unpaired: Vec<(usize, &ChunkSample)> = self.free(pairs, Side::New).collect();
        unpaired.retain(|(place, _)| !self.given_up.contains(place));
        unpaired.sort_unstable_by(|(_, a), (_, b)| a.order(b));
        let unpaired: Vec<_> = unpaired.into_iter().enumerate().collect();
        let measured = parallel::map(&unpaired, self.threads, |&(number, (new, sample))| {
            let rank = match ties {
                Ties::ByName => index.rank_by_name(sample),
                Ties::Spread => index.rank_by_share(number, unpaired.len()),
            };
            let candidates = index.candidates(sample, rank).into_iter();
            candidates
                .filter_map(|old| self.measure(Sides::new(old, new)))
                .collect::<Vec<_>>()
        });
        let without_match = unpaired
            .iter()
            .zip(&measured)
            .filter(|(_, matches)| matches.is_empty())
            .map(|(&(_, (place, _)), _)| place)
            .collect();
        found.extend(measured.into_iter().flatten());
        // The best pairs choose first, and a close pair that kept its name goes before all others.
        found.sort_by_cached_key(|rename| {
            let shared_names = paths::shared_tail(pairs.paths(rename.files));
            let keeps_name = shared_names > 0 && self.is_close(rename);
            Reverse((keeps_name, rename.similarity, shared_names))
        });
        found.into_iter().for_each(|rename| pairs.offer(rename));
        without_match
    }

    fn measure(&self, places: Sides<usize>) -> Option<Rename> {
        let old = &self.files.old.get(&places.old)?.chunks;
        let new = &self.files.new.get(&places.new)?.chunks;
        let similarity = content::similarity(Sides::new(old, new), self.least)?;
        Some(Rename {
            files: places,
            similarity,
        })
    }

    /// Returns whether a pair is so alike that a shared name outweighs a better match elsewhere.
    fn is_close(&self, rename: &Rename) -> bool {
        rename.similarity >= self.least.midpoint(EQUAL)
    }
}
