//! Sweeps several strips of one half at once, each on a thread of its own.
//!
//! A block needs only the block above it and the one to its left. So a strip can start as soon as
//! the one above has passed its first column, and follow it across. The edge between the two is
//! handed down in pieces.
//!
//! ```text
//!    ================>.......
//!       ===========>...........          =  done
//!          ======>................       .  to do
//! ```
//!
//! The strips of such a *wave* are all planned from the edge above the first, so the later ones are
//! a little wider than they would be one by one.

use std::borrow::Cow;
use std::convert::Infallible;
use std::ops::Range;
use std::sync::mpsc::{Receiver, Sender, channel};

use super::checkpoints::Checkpoints;
use super::edge::Edge;
use crate::align::kernel::link::BLOCK_COLUMNS;
use crate::align::masks::Masks;
use crate::parallel;
use crate::simd::MOST_LANES;

/// A piece of an edge has this many blocks.
const PIECE_BLOCKS: usize = 8;
/// A strip stays this many blocks behind the one above: a piece, and the staggered kernel's layers.
const LAG_BLOCKS: usize = PIECE_BLOCKS + MOST_LANES;

/// The part of the table that one strip is to compute.
pub(super) struct Course {
    pub(super) rows: Range<usize>,
    pub(super) blocks: Range<usize>,
    /// The blocks whose checkpoints are kept for the walk back.
    pub(super) kept: Range<usize>,
}

/// What a sweep leaves.
pub(super) struct Swept {
    pub(super) bottom: Edge,
    pub(super) checkpoints: Checkpoints,
}

/// Runs `sweep` for each of `courses`, which follow one another under `top`. Each needs one of
/// `masks`.
pub(super) fn sweep_all(
    top: &Edge,
    courses: &[Course],
    masks: &mut [Masks],
    sweep: impl Fn(&Course, &mut Masks, Relay) -> Swept + Sync,
) -> Vec<Swept> {
    debug_assert!(masks.len() >= courses.len());
    let mut relays = vec![Relay::under(top)];
    for above in 0..courses.len() - 1 {
        let (sender, receiver) = channel();
        relays[above].below = Some(sender);
        relays.push(Relay {
            top: None,
            above: Some(receiver),
            ..Relay::under(top)
        });
    }
    let mut all = Vec::with_capacity(courses.len());
    // The map starts its items in order, so the strip that one waits for is always under way.
    let Ok(()) = parallel::try_map_into(
        courses.iter().zip(masks).zip(relays),
        courses.len(),
        usize::MAX,
        |((course, masks), relay)| sweep(course, masks, relay),
        |_| 0,
        |swept| {
            all.push(swept);
            Ok::<(), Infallible>(())
        },
    );
    all
}

/// Counts the cells in the longest chain of blocks that have to wait for one another, when each of
/// `courses` has a thread.
pub(super) fn longest_chain(courses: &[Course]) -> u64 {
    let mut longest = 0;
    // A strip crosses each block at the time `delay + block`, counted in blocks.
    let mut delay = i64::MIN;
    for Course { rows, blocks, .. } in courses {
        delay = (delay + LAG_BLOCKS as i64).max(-(blocks.start as i64));
        let finish = (delay + blocks.end as i64) as u64;
        longest = longest.max(finish * (BLOCK_COLUMNS * rows.len()) as u64);
    }
    longest
}

/// Brings a strip its top edge, and takes its bottom edge to the strip below.
pub(super) struct Relay<'a> {
    /// As much of the top edge as has come.
    top: Option<Cow<'a, Edge>>,
    above: Option<Receiver<Edge>>,
    below: Option<Sender<Edge>>,
    sent_blocks: usize,
}

impl<'a> Relay<'a> {
    /// Serves a strip that is swept alone, under a whole edge.
    pub(super) fn under(top: &'a Edge) -> Self {
        Self {
            top: Some(Cow::Borrowed(top)),
            above: None,
            below: None,
            sent_blocks: 0,
        }
    }

    /// Gives the top edge, once it includes `block` or has ended.
    #[inline]
    pub(super) fn top(&mut self, block: usize) -> &Edge {
        while let Some(above) = &self.above
            && self
                .top
                .as_ref()
                .is_none_or(|top| top.blocks().end <= block)
        {
            match (above.recv(), &mut self.top) {
                (Ok(piece), Some(top)) => top.to_mut().append(&piece),
                (Ok(piece), None) => self.top = Some(Cow::Owned(piece)),
                (Err(_), _) => self.above = None,
            }
        }
        let top = self.top.as_ref();
        top.expect("the strip above sends an edge unless it panics")
    }

    /// Hands down what `bottom` has gained, if that makes a piece.
    #[inline]
    pub(super) fn offer(&mut self, bottom: &Edge) {
        if bottom.blocks().len() >= self.sent_blocks + PIECE_BLOCKS {
            self.hand_down(bottom);
        }
    }

    /// Hands down all that `bottom` has gained.
    pub(super) fn hand_down(&mut self, bottom: &Edge) {
        if let Some(below) = &self.below {
            // The strip below hangs up if it ends further left.
            let _ = below.send(bottom.without_first(self.sent_blocks));
        }
        self.sent_blocks = bottom.blocks().len();
    }
}
