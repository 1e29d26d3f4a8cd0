//! Compares texts in which some lines are *excusable*, because of `-B` or `-I`.
//!
//! A change is excused if all its lines are excusable, and any other counts in full. So what counts
//! depends on the script, and of two that are equally short, one may pass and the other fail:
//!
//! ```text
//! old   new        excused        counts
//!  ␊     x␊          -␊            +x␊
//!  x␊    ␊            x␊            ␊
//!                    +␊            -x␊
//! ```
//!
//! The distance is therefore the least that counts in any script. `verdict.rs` tells whether that is
//! nothing, and `cheapest.rs` finds it otherwise, as far as a bounded table reaches. `tokens.rs` goes
//! on from the lines to smaller tokens. Start reading at `route.rs`.

mod cheapest;
mod route;
#[cfg(test)]
mod tests;
mod tokens;
mod verdict;
