//! The route for many edits: the bit-parallel kernel inside Ukkonen's band.
//!
//! Each move to another diagonal costs an edit, so a path that costs at most some *bound* keeps
//! to about that many diagonals: the *band*. A *pass* computes only those. Cells outside the band
//! are taken to be dearer than they may be, which cannot harm a path that stays inside.
//!
//! ```text
//!    +--------------------------+
//!    |########                  |    the forward half works down, a strip of rows at a time
//!    |   #######                |
//!    |       #####              |
//!    |- - - - - -o- - - - - - - |    the halves meet in the middle row
//!    |            #####         |
//!    |              #######     |    the backward half works up, on the reversed sequences
//!    |                  ########|
//!    +--------------------------+
//! ```
//!
//! After each *round* of strips the halves show each other their last rows. What one has paid on a
//! diagonal, the other cannot spend there, so the band narrows as they near the middle. The
//! `outlook` narrows it further, by what the rows between them must cost.
//!
//! `pass` runs the two `half`s, and finds their `meeting`. For a script, `trace` then walks from
//! there back to both corners. With more than two threads, each half sweeps a `wave` of strips at
//! once. That changes the band but never the script: every cell of every shortest path has its true
//! value in any band, and the walk back goes by those cells alone.

mod checkpoints;
mod corridor;
mod edge;
mod half;
mod meeting;
mod outlook;
mod pass;
mod sizes;
mod strip;
mod trace;
mod wave;
mod window;

pub(super) use pass::{Pass, PassMasks};
pub(super) use sizes::ScriptSizes;
pub(crate) use strip::unbanded_distance;
