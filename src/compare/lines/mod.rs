//! The route for lines, which splits, hashes and stores as little as it can.
//!
//! 1. The equal lines at both ends are trimmed off as bytes.
//! 2. A diagonal search on the bytes of the middle finds the edits, if they are few (`grid.rs`).
//! 3. Only if it gives up is the middle split, fingerprinted and handed to the engine (`table.rs`).
//!    Under a tolerance, `tolerant.rs` takes the place of that table.
//!
//! Lines with equal bytes are equal whatever is ignored. So a key is worked out only where the bytes
//! differ (`matcher.rs`), or to be fingerprinted, and none is kept. Start reading at `route.rs`.

mod grid;
mod matcher;
mod prints;
mod route;
mod ruler;
mod rules;
mod table;
#[cfg(all(test, feature = "cli"))]
mod tests;
mod tolerant;

pub(super) use route::{distance, script};
pub(super) use rules::Rules;
