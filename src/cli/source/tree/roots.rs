//! What two operands stand for under `--tree`.

use std::fs::Metadata;
use std::io::ErrorKind;

use super::node::Node;
use crate::cli::config::Rules;
use crate::cli::failure::{InputError, both_or_errors};
use crate::cli::input::{Access, Location, Status};
use crate::cli::source::listing::{self, Entry, Namesakes};
use crate::model::{Side, Sides};
use crate::patch::Mode;

pub(super) enum Roots {
    /// One of the directories may be absent.
    Directories(Sides<Location>),
    Files(Box<Namesakes<Node>>),
}

/// Works out what two operands stand for under `--tree`.
pub(super) fn resolve(
    mut operands: Sides<Location>,
    rules: &Rules,
) -> Result<Roots, Vec<InputError>> {
    let mut files = look(&mut operands, rules)?;
    let is_tree =
        |operand: &Location| !operand.exists() || operand.status().is_ok_and(|file| file.is_dir());
    if operands.all(is_tree) {
        return Ok(Roots::Directories(operands));
    }
    let is_directory = |&side: &Side| files[side].as_ref().is_some_and(Status::is_dir);
    // As in GNU diff, a directory that is named with a file stands for its entry of that name.
    if let Some(side) = Side::BOTH.into_iter().find(is_directory) {
        let namesake = listing::namesake(&operands[side], &operands[side.other()], rules.name_case);
        operands[side] = namesake.map_err(|error| vec![error])?;
        files = look(&mut operands, rules)?;
    }
    // A pipe or standard input has no mode of its own, and so is given the other side's.
    let is_executable = |side: Side| {
        let mut regular = [side, side.other()]
            .into_iter()
            .filter(|&side| operands[side].access == Access::Path)
            .filter_map(|side| files[side].as_ref()?.metadata())
            .filter(|file| file.is_file());
        regular.next().is_some_and(listing::is_executable)
    };
    Ok(Roots::Files(Box::new(Sides::from_fn(|side| {
        let file = files[side].as_ref()?;
        let location = operands[side].clone();
        let entry = Entry::new(
            location.path.clone().into(),
            file.metadata().map(Metadata::file_type),
            rules.name_case,
        );
        Some(if file.is_symlink() || file.is_dir() {
            Node::new(entry, location)
        } else {
            Node {
                entry,
                location,
                mode: Ok(Mode::of_file(is_executable(side))),
            }
        })
    }))))
}

/// Gives the status of the sides that are there, and marks the others as absent.
fn look(
    operands: &mut Sides<Location>,
    rules: &Rules,
) -> Result<Sides<Option<Status>>, Vec<InputError>> {
    let results = operands.as_ref().map(own_status);
    let is_there = results.as_ref().map(Result::is_ok);
    let files = both_or_errors(Sides::new(Side::Old, Side::New).zip(results).map(
        |(side, result)| {
            let may_be_absent = rules.absent_is_empty[side] && is_there[side.other()];
            match result {
                // Version control names this for a file that one side lacks.
                _ if operands[side].path.as_os_str() == "/dev/null" => Ok(None),
                Ok(file) => Ok(Some(file)),
                Err(error) if error.kind() == ErrorKind::NotFound && may_be_absent => Ok(None),
                Err(error) => Err(operands[side].io_error(&error)),
            }
        },
    ))?;
    for side in Side::BOTH.into_iter().filter(|&side| files[side].is_none()) {
        operands[side].access = Access::Absent;
    }
    Ok(files)
}

/// Gives an operand's status without following a link, except for the links in /dev by which a shell names a
/// pipe.
fn own_status(operand: &Location) -> std::io::Result<Status> {
    let is_descriptor = ["/dev/stdin", "/dev/fd", "/proc/self/fd"]
        .iter()
        .any(|start| operand.path.starts_with(start));
    if operand.access == Access::Stdin || is_descriptor {
        return operand.status();
    }
    Status::of_entry(&operand.path)
}
