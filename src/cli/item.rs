//! Reports one item of the walk.

use std::io;

use super::pair::{self, Names};
use super::settings::Settings;
use super::sink::{Sink, Verdict};
use crate::Options;
use crate::input::walk::{Item, Source};

/// Fails only if the output does.
pub(super) fn report(item: &Item, settings: &Settings, options: &Options, sink: &mut Sink) -> io::Result<()> {
    let (Item::Files { sides, .. }
    | Item::Same(sides)
    | Item::Only { sides, .. }
    | Item::CommonDirectories(sides)
    | Item::Kinds(sides, _)
    | Item::LinksDiffer(sides)
    | Item::Failure(sides, _)) = item;
    let names = Names::new(sides.each_ref().map(|side| side.name()), settings);
    let [old, new] = names.labelled();
    match item {
        Item::Files { in_directory, .. } => pair::report(sides, &names, *in_directory, settings, options, sink),
        Item::Same(_) => pair::report_same(&names, false, settings, sink),
        Item::Failure(_, error) => pair::report_failure(&names, error, settings, sink),
        Item::CommonDirectories(_) => {
            notice(&[b"Common subdirectories: ", names.paths[0], b" and ", names.paths[1]], settings, sink)
        }
        Item::Only { directory, .. } => {
            let name = sides[usize::from(sides[0].source == Source::Absent)].path.file_name().unwrap_or_default();
            sink.judge(Verdict::Different);
            notice(
                &[b"Only in ", directory.as_os_str().as_encoded_bytes(), b": ", name.as_encoded_bytes()],
                settings,
                sink,
            )
        }
        Item::Kinds(_, kinds) => {
            sink.judge(Verdict::Different);
            notice(
                &[b"File ", old, b" is a ", kinds[0].as_bytes(), b" while file ", new, b" is a ", kinds[1].as_bytes()],
                settings,
                sink,
            )
        }
        Item::LinksDiffer(_) => {
            sink.judge(Verdict::Different);
            notice(&[b"Symbolic links ", names.paths[0], b" and ", names.paths[1], b" differ"], settings, sink)
        }
    }
}

/// Prints a line about files in place of their diff.
pub(super) fn notice(parts: &[&[u8]], settings: &Settings, sink: &mut Sink) -> io::Result<()> {
    if settings.args.output.sdiff_merge_assist {
        sink.text.push(b' ');
    }
    if settings.view { sink.line(&[crate::render::printable(&parts.concat()).as_bytes()]) } else { sink.line(parts) }
}
