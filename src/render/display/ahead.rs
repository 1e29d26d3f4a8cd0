//! Works out the blocks of a file's changes some way ahead of their use, on several threads.
//!
//! Marking takes longer than drawing, and each change is marked on its own. Only a window of blocks is
//! held, so the first rows come soon, and memory does not grow with the file.

use std::collections::VecDeque;

use super::block::Block;
use crate::model::Edit;
use crate::parallel;

/// A window holds no more changes than this,
const MOST_CHANGES: usize = 4096;
/// and no more bytes. A larger change is marked when its turn comes, and has all the threads.
const MOST_BYTES: usize = 1 << 20;
/// Fewer bytes than this are marked sooner than a thread would start.
const FEWEST_BYTES_SHARED: usize = 32 << 10;

pub(super) struct Ahead<'a> {
    changes: &'a [Edit],
    /// The most threads; 0 stands for one per core.
    threads: usize,
    ready: VecDeque<Block<'a>>,
    /// The index of the change whose block is the first that is ready.
    next: usize,
}

impl<'a> Ahead<'a> {
    pub(super) fn new(changes: &'a [Edit], threads: usize) -> Self {
        Self {
            changes,
            threads,
            ready: VecDeque::new(),
            next: 0,
        }
    }

    /// The block that `make` gives for the change with this `index`, on the threads that it is given.
    /// It is cheapest to ask in order.
    pub(super) fn block(
        &mut self,
        index: usize,
        make: impl Fn(usize, usize) -> Block<'a> + Sync,
    ) -> Block<'a> {
        if self.threads != 1 && (index != self.next || self.ready.is_empty()) {
            let (count, bytes) = window(&self.changes[index..]);
            let indices: Vec<usize> = (index..index + count).collect();
            let threads = if bytes < FEWEST_BYTES_SHARED {
                1
            } else {
                self.threads
            };
            self.ready = parallel::map(&indices, threads, |&index| make(index, 1)).into();
        }
        self.next = index + 1;
        self.ready
            .pop_front()
            .unwrap_or_else(|| make(index, self.threads))
    }
}

/// How many of `changes` fit in a window, and their bytes. It is none if the first is too large.
fn window(changes: &[Edit]) -> (usize, usize) {
    let mut count = 0;
    let mut bytes = 0;
    for change in changes.iter().take(MOST_CHANGES) {
        let more = change.old.bytes.len() + change.new.bytes.len();
        if bytes + more > MOST_BYTES {
            break;
        }
        count += 1;
        bytes += more;
    }
    (count, bytes)
}
