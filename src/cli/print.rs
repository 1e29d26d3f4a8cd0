//! Writes a diff in the format that was chosen.

use std::io::{self, Write};
use std::process::{Command, Stdio};
use std::thread;

use anyhow::{Result, anyhow, ensure};
use bstr::ByteSlice;

use super::naming;
use super::pair::Pair;
use super::settings::Format;
use super::sink::Sink;
use crate::Diff;
use crate::render::Printer;

pub(super) fn diff(pair: &Pair, diff: &Diff, sink: &mut Sink) -> Result<()> {
    let title = || {
        let name =
            |side: usize| pair.names.labels[side].map_or_else(|| naming::quoted(pair.names.paths[side]), Vec::from);
        bstr::join(" ", [pair.settings.command_line.clone(), name(0), name(1)])
    };
    if super::view::prints(pair.settings) {
        return Ok(super::view::print(pair, diff, sink)?);
    } else if pair.settings.args.output.paginate {
        let mut body = Sink::default();
        plain(pair, diff, &mut body)?;
        return Ok(sink.write_all(&paginated(&title(), &body.text)?)?);
    } else if pair.in_directory {
        sink.line(&[&title()])?;
    }
    Ok(plain(pair, diff, sink)?)
}

fn plain(pair: &Pair, diff: &Diff, sink: &mut Sink) -> io::Result<()> {
    let format = &pair.settings.format;
    let header = |side: usize| match pair.names.labels[side] {
        Some(label) => label.to_vec(),
        None => naming::header(pair.names.paths[side], pair.inputs[side].modified(), matches!(format, Format::Context)),
    };
    let mut printer = Printer { out: sink, diff, style: &pair.settings.style };
    match format {
        Format::Context => printer.context([&header(0), &header(1)]),
        Format::Normal => printer.normal(),
        Format::Ed => printer.ed(),
        Format::ForwardEd => printer.forward_ed(),
        Format::Rcs => printer.rcs(),
        Format::SideBySide(columns) => printer.side_by_side(columns),
        Format::Merged(templates) => printer.merged(templates),
        _ => printer.unified([&header(0), &header(1)]),
    }
}

fn paginated(title: &[u8], body: &[u8]) -> Result<Vec<u8>> {
    let failed = |error: io::Error| anyhow!("pr: {}", crate::input::describe(&error));
    let mut command = Command::new("pr");
    let mut pr = command
        .arg("-h")
        .arg(title.to_os_str_lossy())
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .map_err(failed)?;
    let input = pr.stdin.take();
    // Feeding and draining must go on at once, or a full pipe stops both programs. pr's status tells of a failed feed.
    let output = thread::scope(|scope| {
        thread::Builder::new().spawn_scoped(scope, || input.map(|mut input| input.write_all(body)))?;
        pr.wait_with_output()
    });
    let output = output.map_err(failed)?;
    ensure!(output.status.success(), "pr: {}", output.status);
    Ok(output.stdout)
}
