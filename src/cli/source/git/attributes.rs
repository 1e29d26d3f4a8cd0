//! Finds out how the `diff` attribute says that a file is to be shown to people.

use std::env;
use std::ffi::{OsStr, OsString};
use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;

use bstr::{ByteSlice, ByteVec};

use super::attribute_files;
use super::command::{git, output_of};
use crate::cli::failure::InputError;
use crate::cli::input::Location;
use crate::cli::process::with_default_signals;
use crate::cli::source::job::StandIn;
use crate::model::Sides;
use crate::patch::{Kind, Mode};

#[derive(Clone, PartialEq)]
enum Treatment {
    /// The content decides whether it is text.
    Usual,
    Binary,
    Text,
    /// What this shell command prints of the file stands in for it.
    Textconv(OsString),
}

/// Gives what the `diff` attribute puts in place of the files, or None if both are shown as they are.
pub(super) fn stand_in(
    locations: &Sides<Location>,
    modes: Sides<Option<Mode>>,
) -> Result<Option<StandIn>, InputError> {
    let paths = real_paths(locations);
    let is_file = modes.map(|mode| mode.is_some_and(|mode| mode.kind() == Kind::File));
    let old = treatment(&paths.old);
    let new = if paths.new == paths.old {
        old.clone()
    } else {
        treatment(&paths.new)
    };
    let treatments = Sides::new(old, new).zip(is_file);
    let treatments =
        treatments.map(|(treatment, is_file)| if is_file { treatment } else { Treatment::Usual });
    if treatments.any(|treatment| *treatment == Treatment::Binary) {
        return Ok(Some(StandIn::Binary));
    } else if !treatments.any(|treatment| matches!(treatment, Treatment::Textconv(_))) {
        return Ok(treatments
            .any(|treatment| *treatment == Treatment::Text)
            .then_some(StandIn::Text));
    }
    let mut converted = locations.clone();
    for (location, treatment) in converted.as_mut().zip(treatments) {
        if let Treatment::Textconv(command) = treatment {
            let text =
                convert(&command, &location.path).map_err(|error| location.io_error(&error))?;
            location.content = Some(text.into());
        }
    }
    Ok(Some(StandIn::Converted(Box::new(converted))))
}

fn treatment(path: &Path) -> Treatment {
    if !attribute_files::may_assign(path, &["diff", "binary"]) {
        return Treatment::Usual;
    }
    // Outside a repository git has no answer, and there are no attributes.
    let arguments = ["check-attr", "-z", "diff", "--"];
    let answer = output_of(git().args(arguments).arg(path), "git check-attr").unwrap_or_default();
    // The answer has three fields: the path, the attribute and its value.
    match answer.split_str("\0").nth(2) {
        None | Some(b"unspecified") => Treatment::Usual,
        Some(b"unset") => Treatment::Binary,
        Some(b"set") => Treatment::Text,
        Some(driver) => of_driver(driver),
    }
}

fn of_driver(driver: &[u8]) -> Treatment {
    let setting = |key: &str, kind: &[&str]| {
        let name = [b"diff.", driver, b".", key.as_bytes()]
            .concat()
            .into_os_string_lossy();
        // Git also fails for a setting that is not there.
        let value = output_of(
            git()
                .args(["config", "-z"])
                .args(kind)
                .arg("--get")
                .arg(name),
            "git config",
        );
        Some(value.ok()?.strip_suffix(b"\0")?.to_vec())
    };
    if let Some(command) = setting("textconv", &[]) {
        return Treatment::Textconv(command.into_os_string_lossy());
    }
    match setting("binary", &["--bool"]).as_deref() {
        Some(b"true") => Treatment::Binary,
        Some(_) => Treatment::Text,
        None => Treatment::Usual,
    }
}

/// Runs a textconv command as git does: in a shell, with the file as an argument of its own.
fn convert(command: &OsStr, file: &Path) -> io::Result<Vec<u8>> {
    let mut script = command.to_owned();
    script.push(r#" "$@""#);
    // A name that starts with a dash must not become an option.
    let file = Path::new(".").join(file);
    output_of(
        with_default_signals(&mut Command::new("sh"))
            .arg("-c")
            .arg(script)
            .arg(command)
            .arg(file),
        "textconv",
    )
}

/// These commands do not heed `diff.relative`.
const PLUMBING: [&str; 3] = ["diff-files", "diff-index", "diff-tree"];
/// A shell and some wrappers may stand between git and this process.
const MOST_ANCESTORS: usize = 8;

/// Finds the paths from the top of the work tree, of which `git diff --relative` passes only the end. Git
/// says nowhere what it has cut off. If it hands over the work tree's own file, that file's path shows it.
/// For two temporary copies, it has to be worked out from git's own options.
pub(super) fn real_paths(locations: &Sides<Location>) -> Sides<PathBuf> {
    let shown_by_file = folder_of_file(&locations.new).or_else(|| folder_of_file(&locations.old));
    let cut_off = shown_by_file.unwrap_or_else(|| folder_of_options(locations.new.name()));
    locations
        .as_ref()
        .map(|location| path_of(&[&cut_off, location.name()]))
}

/// Finds the path from the top of the work tree by git's options alone.
pub(crate) fn path_from_top(name: &[u8]) -> PathBuf {
    path_of(&[&folder_of_options(name), name])
}

fn path_of(pieces: &[&[u8]]) -> PathBuf {
    pieces.concat().into_path_buf_lossy()
}

/// Gives what the file's path has in front of its name, unless the file is a temporary copy.
fn folder_of_file(location: &Location) -> Option<Vec<u8>> {
    let file = location.path.as_os_str().as_encoded_bytes();
    let folder = file.strip_suffix(location.name())?;
    let is_copy = location.path.is_absolute() || folder.contains_str("git-blob-");
    (folder.is_empty() || !is_copy).then(|| folder.to_vec())
}

/// Gives what git's options have cut off in front of `name`.
fn folder_of_options(name: &[u8]) -> Vec<u8> {
    let working_folder = env::var_os("GIT_PREFIX").unwrap_or_default();
    let mut folder = working_folder.into_encoded_bytes();
    let words = words_of_git();
    let mut is_relative = None;
    for word in words.iter().flatten().take_while(|word| *word != b"--") {
        if let Some(named) = word.strip_prefix(b"--relative=") {
            folder = named.to_vec();
            is_relative = Some(true);
        } else if word == b"--relative" {
            is_relative = Some(true);
        } else if word == b"--no-relative" || PLUMBING.iter().any(|it| it.as_bytes() == word) {
            is_relative = Some(false);
        }
    }
    let exists_in = |folder: &[u8]| path_of(&[folder, name]).exists();
    let seems_relative = || words.is_none() && exists_in(&folder) && !exists_in(b"");
    if folder.is_empty() || !is_relative.unwrap_or_else(|| is_configured() || seems_relative()) {
        return Vec::new();
    }
    // Git cuts off any start of a path, also one that ends inside a name, and then a slash.
    let ends_inside_name = !path_of(&[&folder]).is_dir() && exists_in(&folder);
    if !folder.ends_with(b"/") && !ends_inside_name {
        folder.push(b'/');
    }
    folder
}

fn is_configured() -> bool {
    let question = ["config", "--bool", "diff.relative"];
    attribute_files::may_configure(&["relative"])
        && output_of(git().args(question), "git config").is_ok_and(|value| value == b"true\n")
}

/// Gives the command line of the git that is calling, or None on a system without Linux's `/proc`.
fn words_of_git() -> Option<Vec<Vec<u8>>> {
    let mut process = PathBuf::from("/proc/self");
    for _ in 0..MOST_ANCESTORS {
        let status = fs::read(process.join("status")).ok()?;
        let parent = status
            .lines()
            .find_map(|line| line.strip_prefix(b"PPid:"))?;
        process = Path::new("/proc").join(parent.trim_ascii().to_path().ok()?);
        let line = fs::read(process.join("cmdline")).ok()?;
        let words: Vec<Vec<u8>> = line.split_str("\0").map(Vec::from).collect();
        if path_of(&[words.first()?]).file_name() == Some(OsStr::new("git")) {
            return Some(words);
        }
    }
    None
}
