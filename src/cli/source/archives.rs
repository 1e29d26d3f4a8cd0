//! Turns operands that are archives into the roots of two trees: `--unpack`.

use std::fs;

use super::folder::{Store, member_name};
use super::walker::Root;
use crate::cli::failure::{InputError, both_or_errors};
use crate::cli::input::archive::{self, Budget, Format, PackedFolder};
use crate::cli::input::{Access, Input, Location, Status, Use, metadata};
use crate::model::{Side, Sides};
use crate::parallel;

/// Two trees of which at least one is an archive.
pub(super) struct Unpacked {
    pub(super) roots: Sides<Root>,
    /// This is None unless both roots are the top folders of archives.
    pub(super) tops: Option<Sides<TopFolder>>,
}

pub(super) struct TopFolder {
    pub(super) name: Vec<u8>,
    pub(super) permissions: Option<u32>,
}

/// What an operand is.
#[derive(Clone, Copy, PartialEq)]
enum Operand {
    Absent,
    Directory,
    File(Option<Format>),
}

/// Gives None if neither operand is an archive. A pipe has to be read to tell that, so its location then
/// holds what it gave.
pub(super) fn unpack_operands(
    operands: &mut Sides<Location>,
    is_threaded: bool,
) -> Result<Option<Unpacked>, Vec<InputError>> {
    let kinds = look_at_both(operands, is_threaded)?;
    if !Side::BOTH
        .into_iter()
        .any(|side| is_archive(side, kinds, operands))
    {
        return Ok(None);
    }
    // A file beside an archive has to be one too. Most likely it is a download that failed.
    let root = |side: Side| match kinds[side] {
        Operand::File(_) => unpack(&operands[side]),
        _ => Ok(Root::directory(operands[side].clone())),
    };
    let (old, new) = parallel::join(is_threaded, || root(Side::Old), || root(Side::New));
    let mut roots = both_or_errors(Sides::new(old, new))?;
    let is_entered = Sides::from_fn(|side| {
        only_folder(&roots[side]).is_some_and(|name| !keeps_folder(&roots[side.other()], name))
    });
    let Sides { old, new } = Sides::from_fn(|side| {
        is_entered[side]
            .then(|| enter_top(&mut roots[side]))
            .flatten()
    });
    let tops = old.zip(new).map(|(old, new)| Sides::new(old, new));
    Ok(Some(Unpacked { roots, tops }))
}

fn look_at_both(
    operands: &mut Sides<Location>,
    is_threaded: bool,
) -> Result<Sides<Operand>, Vec<InputError>> {
    let files = operands.as_ref().map(|operand| operand.status().ok());
    let is_one_file = metadata::is_one_file(files.as_ref().map(Option::as_ref));
    let Sides { old, new } = operands;
    if is_one_file && old.access == new.access {
        // A pipe can be read only once.
        let kind = look_at(old, files.old.as_ref()).map_err(|error| vec![error])?;
        new.content.clone_from(&old.content);
        return Ok(Sides::both(kind));
    }
    let (old, new) = parallel::join(
        is_threaded,
        || look_at(old, files.old.as_ref()),
        || look_at(new, files.new.as_ref()),
    );
    both_or_errors(Sides::new(old, new))
}

fn look_at(operand: &mut Location, status: Option<&Status>) -> Result<Operand, InputError> {
    match status {
        _ if !operand.exists() => return Ok(Operand::Absent),
        // A link that leads nowhere is still compared as a link.
        None => return Ok(Operand::File(None)),
        Some(file) if file.is_dir() => return Ok(Operand::Directory),
        Some(_) => {}
    }
    let mut input = Input::open(operand)?;
    if !input.can_be_reopened() {
        input.read_all(Use::Whole)?;
        operand.content = Some(input.into_bytes()?.into());
    }
    Format::at(operand).map(Operand::File)
}

/// Zeros are an empty tar archive only beside a tree, and not if the tree has a file to compare them with.
fn is_archive(side: Side, kinds: Sides<Operand>, operands: &Sides<Location>) -> bool {
    let has_namesake = || {
        let name = operands[side].path.file_name().unwrap_or_default();
        fs::symlink_metadata(operands[side.other()].path.join(name)).is_ok()
    };
    match kinds[side] {
        Operand::File(Some(Format::Zeros)) => {
            kinds[side.other()] == Operand::Directory && !has_namesake()
        }
        kind => matches!(kind, Operand::File(Some(_))),
    }
}

fn unpack(operand: &Location) -> Result<Root, InputError> {
    let mut budget = Budget::default();
    let folder = archive::unpack(operand, &mut budget)?;
    Ok(Root {
        location: Location {
            content: None,
            ..operand.clone()
        },
        store: Store::Archive(folder),
        budget,
    })
}

/// Gives the name of the folder that is all that an archive holds. The way up or to the system's root is
/// no such folder.
fn only_folder(root: &Root) -> Option<&[u8]> {
    let Store::Archive(PackedFolder {
        folders, members, ..
    }) = &root.store
    else {
        return None;
    };
    let name = folders.keys().next()?;
    let is_alone = folders.len() == 1 && members.is_empty();
    (is_alone && !matches!(&name[..], b"" | b"..")).then_some(name)
}

/// Whether the tree has a folder of this `name`, which will not become its root.
fn keeps_folder(root: &Root, name: &[u8]) -> bool {
    match &root.store {
        Store::Disk => root.location.path.join(member_name(name.to_vec())).is_dir(),
        Store::Archive(top) => top.folders.contains_key(name) && only_folder(root).is_none(),
    }
}

/// Makes an archive's only folder its root.
fn enter_top(root: &mut Root) -> Option<TopFolder> {
    let Store::Archive(top) = &mut root.store else {
        return None;
    };
    let (name, folder) = top.folders.pop_first()?;
    *top = folder;
    root.location = root
        .location
        .child(&member_name(name.clone()), Access::Path);
    Some(TopFolder {
        name,
        permissions: top.permissions,
    })
}
