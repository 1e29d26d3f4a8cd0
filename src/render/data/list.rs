//! Writes the plain list, which has a line for each change.
//!
//! ```text
//! ~ /items/1/n: 2 -> 3  (line 4, id=7)         values
//! + /items/2: {"id":8}  (line 6)
//!
//! -12: a line that only the old side has       lines in any order
//! ```

use std::io::{self, Write};

use crate::model::{Side, Sides};
use crate::parallel;
use crate::render::escape::{printable, printable_strictly};
use crate::render::gnu::{Palette, Role};
use crate::structure::{Change, Differences, Form, Kind};
use crate::token::lines::unterminated;

/// A thread describes this many changes at a time, and may be this many such shares ahead of the output.
const CHANGES_IN_A_SHARE: usize = 128;
const SHARES_PER_THREAD: usize = 4;
/// Threads gain only on changes that are this large on average. With them, the many small changes between two
/// releases of the caniuse data take 1.3 times as long.
const LEAST_MEAN_BYTES: usize = 128;

/// This line stands where a patch has its first hunk. Among the patches of other files, a list that
/// `patch` and `git apply` merely skipped would be lost in silence. At this line they stop with an
/// error.
#[cfg(feature = "cli")]
const NO_HUNK: &str = "@@ - compared as data; this is not a patch @@";

/// Names the pair, for a list that may stand among patches.
#[cfg(feature = "cli")]
pub(crate) fn write_header(names: Sides<&[u8]>, out: &mut impl Write) -> io::Result<()> {
    for (sign, name) in Sides::new("--- ", "+++ ").zip(names) {
        out.write_all(&[sign.as_bytes(), name, b"\n"].concat())?;
    }
    writeln!(out, "{NO_HUNK}")
}

pub(crate) fn write(
    differences: &Differences,
    palette: Option<&Palette>,
    out: &mut impl Write,
) -> io::Result<()> {
    let describe_all = |changes: &[Change]| {
        let mut lines = Vec::new();
        for change in changes {
            describe(differences, change, palette, &mut lines);
        }
        lines
    };
    let shares = differences.changes().chunks(CHANGES_IN_A_SHARE);
    let bytes: usize = differences.changes().iter().map(Change::bytes).sum();
    let is_shared = shares.len() > 1 && bytes >= LEAST_MEAN_BYTES * differences.changes().len();
    let threads = if is_shared { differences.threads() } else { 1 };
    let backlog = threads * SHARES_PER_THREAD;
    let write = |lines: Vec<u8>| out.write_all(&lines);
    parallel::try_map_into(shares, threads, backlog, describe_all, Vec::len, write)?;
    moved_columns(differences).try_for_each(|remark| writeln!(out, "# {remark}"))
}

/// Adds the line of one change, or two for lines that are alike.
pub(crate) fn describe(
    differences: &Differences,
    change: &Change,
    palette: Option<&Palette>,
    out: &mut Vec<u8>,
) {
    let paint = |side: Side, text: &[u8], out: &mut Vec<u8>| match palette {
        Some(palette) => {
            let role = Sides::new(Role::Removed, Role::Added)[side];
            out.extend([palette.start(role), text, palette.reset()].concat());
        }
        None => out.extend(text),
    };
    let sides = || Side::BOTH.into_iter().filter(|&side| change.kind.has(side));
    if let Form::Lines = differences.form {
        for side in sides() {
            let text = differences.value(change, side).unwrap_or_default();
            let label = format!("{}{}: ", sign(side), differences.line(change, side));
            paint(side, &[label.as_bytes(), unterminated(text)].concat(), out);
            out.push(b'\n');
        }
        return;
    }
    let sign = match change.kind {
        Kind::Change => "~",
        kind => sign(kind.side()),
    };
    out.extend(format!("{sign} {}: ", printable(&path(differences, change))).bytes());
    for side in sides() {
        if side != change.kind.side() {
            out.extend(b" -> ");
        }
        paint(side, value(differences, change, side).as_bytes(), out);
    }
    let mut lines: Vec<String> = sides()
        .map(|side| differences.line(change, side).to_string())
        .collect();
    lines.dedup();
    out.extend(format!("  (line {}", lines.join(" -> ")).bytes());
    if let Some(key) = differences.key(change) {
        out.extend(format!(", {}", printable(key)).bytes());
    }
    out.extend(b")\n");
}

pub(crate) fn sign(side: Side) -> &'static str {
    Sides::new("-", "+")[side]
}

/// Returns the JSON pointer of `change`, or a word in place of the empty one.
pub(super) fn path(differences: &Differences, change: &Change) -> Vec<u8> {
    Some(differences.path(change))
        .filter(|path| !path.is_empty())
        .unwrap_or(b"(root)".to_vec())
}

/// Returns one side's value on one line, and in quotes if its ends could not be seen otherwise.
fn value(differences: &Differences, change: &Change, side: Side) -> String {
    let written = differences.value(change, side).unwrap_or_default();
    let shown = match change.kind {
        Kind::Change => printable_strictly,
        _ => printable,
    };
    match differences.form {
        Form::Document => shown(&differences.shown(change, side).unwrap_or_default()),
        _ if differences.column(change).is_some() => "the whole column".to_owned(),
        _ if written.is_empty() || written.starts_with(b" ") || written.ends_with(b" ") => {
            format!("\"{}\"", shown(written))
        }
        _ => shown(written),
    }
}

/// Returns a remark for each column that moved. The order of columns does not count as a change.
pub(super) fn moved_columns(differences: &Differences) -> impl Iterator<Item = String> {
    let names = differences.moved_columns().into_iter();
    names.map(|name| format!("column moved: {}", printable(&name)))
}
