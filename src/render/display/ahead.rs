//! Works out the blocks of a file's changes some way ahead of their use, on several threads.
//!
//! Marking takes longer than drawing, and each change is marked on its own. Only a window of blocks is
//! held, so the first rows come soon, and memory does not grow with the file.
//!
//! Without this, the view of two distant releases of SQLite takes about 1.2 times as long on two cores.

use std::collections::VecDeque;

use super::block::Block;
use crate::model::Edit;
use crate::parallel;

/// A window holds at most this many changes.
const MOST_CHANGES: usize = 4096;
/// A window holds at most this many bytes. A larger change is marked when its turn comes, and then
/// has all the threads.
const MOST_BYTES: usize = 1 << 20;
/// Fewer bytes than this are marked sooner than a thread would start.
const FEWEST_BYTES_SHARED: usize = 32 << 10;

pub(super) struct BlocksAhead<'a> {
    changes: &'a [Edit],
    /// At most this many threads are used, or one per core if it is 0.
    threads: usize,
    ready: VecDeque<Block<'a>>,
    /// The first block in `ready` belongs to the change with this index.
    next: usize,
}

impl<'a> BlocksAhead<'a> {
    pub(super) fn new(changes: &'a [Edit], threads: usize) -> Self {
        Self {
            changes,
            threads,
            ready: VecDeque::new(),
            next: 0,
        }
    }

    /// Returns the block of change `index`. `make(index, threads)` makes a block on that many
    /// threads. It is cheapest to ask for the blocks in order.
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

/// Returns how many of `changes` fit in a window, and their bytes. None fit if the first is too
/// large.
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
