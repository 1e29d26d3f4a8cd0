//! What can go wrong. A bad input costs one pair its verdict; a bad output ends the run.

use std::fmt::{self, Display};
use std::io;

use crate::model::Sides;

/// A file could not be read or compared.
#[derive(Clone, Debug)]
pub(super) struct InputError {
    name: String,
    cause: String,
}

impl InputError {
    pub(super) fn new(name: impl Display, cause: impl Display) -> Self {
        Self {
            name: name.to_string(),
            cause: cause.to_string(),
        }
    }

    pub(super) fn from_io(name: impl Display, error: &io::Error) -> Self {
        Self::new(name, describe(error))
    }
}

impl Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.name, self.cause)
    }
}

impl std::error::Error for InputError {}

/// Returns both values, or the failure of each side that has one.
pub(super) fn both_or_errors<T>(
    results: Sides<Result<T, InputError>>,
) -> Result<Sides<T>, Vec<InputError>> {
    match (results.old, results.new) {
        (Ok(old), Ok(new)) => Ok(Sides::new(old, new)),
        (old, new) => Err(old.err().into_iter().chain(new.err()).collect()),
    }
}

/// Something could not be written.
#[derive(Debug)]
pub(super) enum OutputError {
    Stdout(io::Error),
    /// The failure is that of the named report file, or of a program that the output goes through.
    Other(String, io::Error),
}

impl OutputError {
    /// Returns whether the reader of standard output has gone.
    pub(super) fn is_closed_pipe(&self) -> bool {
        matches!(self, Self::Stdout(error) if error.kind() == io::ErrorKind::BrokenPipe)
    }
}

impl From<io::Error> for OutputError {
    fn from(error: io::Error) -> Self {
        Self::Stdout(error)
    }
}

impl Display for OutputError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Stdout(error) => write!(f, "standard output: {}", describe(error)),
            Self::Other(name, error) => write!(f, "{name}: {}", describe(error)),
        }
    }
}

/// Why a run ends early.
pub(super) enum Failure {
    /// The command cannot be carried out as it was given.
    Usage(anyhow::Error),
    Output(OutputError),
}

impl From<anyhow::Error> for Failure {
    fn from(error: anyhow::Error) -> Self {
        Self::Usage(error)
    }
}

impl From<OutputError> for Failure {
    fn from(error: OutputError) -> Self {
        Self::Output(error)
    }
}

/// Returns the cause of a failure as the system words it, without Rust's "(os error 2)".
fn describe(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or(&text).to_owned()
}
