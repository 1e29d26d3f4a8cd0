//! Compares data as data: JSON, JSON Lines, tables, and lines in any order. It needs the feature
//! `structure`.
//!
//! ```
//! use bitdiff::data::{Comparison, Syntax};
//!
//! let old = r#"[{"id": 1, "n": 2}, {"id": 2, "n": 5, "at": "09:00"}]"#;
//! let new = r#"[{"at": "09:30", "id": 2, "n": 5.0}, {"id": 1, "n": 3}]"#;
//! let diff = Comparison::new(Syntax::Json).key("id").ignore_field("at").diff(old, new)?;
//! assert_eq!(diff.to_string(), "~ /0/n: 2 -> 3  (line 1, id=1)\n");
//! # Ok::<(), bitdiff::data::Error>(())
//! ```

mod comparison;
mod diff;
mod error;

pub use comparison::Comparison;
pub use diff::{Change, Diff, Value};
pub use error::Error;

pub use crate::model::Side;
pub use crate::structure::Syntax;
