//! The plain values that every other folder speaks in.

mod choices;
mod common;
mod edit;
mod error;
mod ranges;
mod sides;

pub use choices::{Algorithm, By, Effort, Metric, Simd};
pub(crate) use common::{common_prefix, common_suffix};
pub(crate) use edit::TokenEdit;
pub use edit::{Edit, Op, Span};
pub use error::Error;
pub(crate) use error::MAX_TOKENS;
pub(crate) use ranges::join_ranges;
pub use sides::Side;
pub(crate) use sides::Sides;
