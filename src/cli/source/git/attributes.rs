//! How the `diff` attribute says that a file is to be shown to people.

use std::ffi::{OsStr, OsString};
use std::io;
use std::path::Path;
use std::process::Command;

use bstr::{ByteSlice, ByteVec};

use super::command::{git, output_of};
use super::{attribute_files, relative};
use crate::cli::failure::InputError;
use crate::cli::input::Location;
use crate::cli::signals::with_default_signals;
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
    let paths = relative::real_paths(locations);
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
