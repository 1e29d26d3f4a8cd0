//! The line and group formats of a merged file.

use std::ffi::OsString;

use anyhow::Result;
use bstr::ByteSlice;

use super::repeated::only_value;
use crate::cli::args::Args;
use crate::model::Sides;
use crate::render::gnu::{GroupFormats, LineFormats, Templates};

/// `-D` stands for these group formats, with its name in place of `@`.
const IFDEF_UNCHANGED: &str = "%=";
const IFDEF_OLD: &str = "#ifndef @\n%<#endif /* ! @ */\n";
const IFDEF_NEW: &str = "#ifdef @\n%>#endif /* @ */\n";
const IFDEF_CHANGED: &str = "#ifndef @\n%<#else /* @ */\n%>#endif /* @ */\n";

/// Gives the line and group formats of a merged file, or None if no option asks for one.
pub(super) fn resolve(args: &Args) -> Result<Option<Templates>> {
    let output = &args.output;
    let line = |own: &[OsString]| one_format("line format", own, bytes_of(&output.line_format));
    let unchanged_line = line(&output.unchanged_line_format)?;
    let changed_lines = Sides::new(
        line(&output.old_line_format)?,
        line(&output.new_line_format)?,
    );

    let name = only_value("-D", &output.ifdef)?;
    let name = name.map(|name| name.as_encoded_bytes().replace("%", "%%"));
    let group = |own: &[OsString], ifdef: &str| {
        let implied = name.iter().map(|name| ifdef.as_bytes().replace("@", name));
        one_format("group format", own, implied.collect())
    };
    let unchanged = group(&output.unchanged_group_format, IFDEF_UNCHANGED)?;
    let old = group(&output.old_group_format, IFDEF_OLD)?;
    let new = group(&output.new_group_format, IFDEF_NEW)?;
    let changed = group(&output.changed_group_format, IFDEF_CHANGED)?;

    let has_line_format = unchanged_line.is_some() || changed_lines.any(Option::is_some);
    let has_group_format = [&unchanged, &old, &new, &changed]
        .iter()
        .any(|format| format.is_some());
    if !has_line_format && !has_group_format {
        return Ok(None);
    }
    let or_whole_line = |format: Option<Vec<u8>>| format.unwrap_or("%l\n".into());
    let lines = LineFormats {
        unchanged: or_whole_line(unchanged_line),
        changed: changed_lines.map(or_whole_line),
    };
    // As in GNU diff, the formats for old, new and changed groups stand in for each other.
    let old = old.or(changed.clone()).unwrap_or("%<".into());
    let new = new.or(changed.clone()).unwrap_or("%>".into());
    let groups = GroupFormats {
        unchanged: unchanged.unwrap_or("%=".into()),
        replaced: changed.unwrap_or_else(|| [&old[..], &new].concat()),
        one_sided: Sides::new(old, new),
    };
    Ok(Some(Templates { lines, groups }))
}

/// Gives the format on which an option's `own` values and those `implied` by other options agree.
fn one_format(what: &str, own: &[OsString], implied: Vec<Vec<u8>>) -> Result<Option<Vec<u8>>> {
    let all = [bytes_of(own), implied].concat();
    Ok(only_value(what, &all)?.cloned())
}

fn bytes_of(formats: &[OsString]) -> Vec<Vec<u8>> {
    formats
        .iter()
        .map(|format| format.as_encoded_bytes().to_vec())
        .collect()
}
