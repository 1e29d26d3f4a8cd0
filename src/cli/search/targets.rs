//! The files that a search looks in.

use std::ffi::OsString;

use crate::cli::config::SearchConfig;
use crate::cli::failure::InputError;
use crate::cli::input::Location;
use crate::cli::source::Descent;

pub(super) type Target = Result<Location, InputError>;

pub(super) struct Targets<'a> {
    config: &'a SearchConfig,
    operands: Vec<Location>,
}

impl<'a> Targets<'a> {
    pub(super) fn new(config: &'a SearchConfig) -> Self {
        let mut operands: Vec<Location> = config
            .operands
            .iter()
            .map(OsString::as_os_str)
            .map(Location::operand)
            .collect();
        if operands.is_empty() {
            let default = if config.walk.recursive { "." } else { "-" };
            operands.push(Location::operand(default.as_ref()));
        }
        Self { config, operands }
    }

    pub(super) fn may_be_several(&self) -> bool {
        self.operands.len() > 1 || self.operands.iter().any(|operand| self.is_entered(operand))
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = Target> {
        self.operands.iter().flat_map(|operand| self.under(operand))
    }

    fn is_entered(&self, operand: &Location) -> bool {
        self.config.walk.recursive && operand.status().is_ok_and(|file| file.is_dir())
    }

    /// As in `grep -r`, the links, pipes and devices in a directory are passed over.
    fn under(&self, operand: &Location) -> Box<dyn Iterator<Item = Target> + 'a> {
        if !self.is_entered(operand) {
            return Box::new(std::iter::once(Ok(operand.clone())));
        }
        match Descent::new(operand, &self.config.walk) {
            Ok(leaves) => Box::new(leaves.filter_map(|leaf| match leaf.entry {
                Ok(entry) => entry.kind?.is_file().then_some(Ok(leaf.location)),
                Err(error) => Some(Err(error)),
            })),
            Err(error) => Box::new(std::iter::once(Err(error))),
        }
    }
}
