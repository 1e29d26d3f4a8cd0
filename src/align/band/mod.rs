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
//! diagonal, the other cannot spend there, so the band narrows as they near the middle. Rounds and
//! strips depend on the problem alone, never on the threads or the instruction set.
//!
//! `pass` runs the two `half`s, and finds where the path crosses between them. For a script,
//! `trace` then walks from there back to both corners. Where the new side is much the longer,
//! `lookahead` narrows the band further.

mod edge;
mod half;
mod lookahead;
mod pass;
mod strip;
mod trace;
mod window;

pub(super) use pass::{HalfMasks, Pass};
pub(crate) use strip::unbanded_distance;
