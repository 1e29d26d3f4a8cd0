//! Why two texts cannot be compared as data.

use std::fmt;

use crate::model::{self, Side, Sides};
use crate::structure::Fault;

/// Why two texts cannot be compared as data.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// A text is not valid in its syntax.
    #[non_exhaustive]
    Invalid {
        /// The text that is not valid.
        side: Side,
        /// The line of the fault, counted from 1.
        line: usize,
        /// The column of the fault, counted in characters from 1.
        column: usize,
        /// What is wrong there.
        cause: String,
    },
    /// A field that was named cannot serve, as a rule because neither text has it.
    #[non_exhaustive]
    Field {
        /// The field as it was named.
        field: String,
        /// What is wrong with it, with the names that are spelt much like it.
        cause: String,
    },
    /// The lines could not be compared.
    Lines(model::Error),
}

impl Error {
    pub(super) fn of_fault(fault: Fault) -> Self {
        Self::Invalid {
            side: fault.side,
            line: fault.line,
            column: fault.column,
            cause: fault.cause,
        }
    }

    pub(super) fn of_field(field: impl fmt::Display, cause: impl Into<String>) -> Self {
        Self::Field {
            field: field.to_string(),
            cause: cause.into(),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Invalid {
                side,
                line,
                column,
                cause,
            } => write!(
                f,
                "{}:{line}:{column}: {cause}",
                Sides::new("old", "new")[*side]
            ),
            Self::Field { field, cause } => write!(f, "'{field}' {cause}"),
            Self::Lines(error) => error.fmt(f),
        }
    }
}

impl std::error::Error for Error {}
