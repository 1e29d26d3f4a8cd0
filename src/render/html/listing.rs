//! The top of the page: the list of files with what became of each, and the legend.

use std::io::{self, Write};

use crate::model::{Side, Sides};
use crate::patch::{EntryChange, Relation};
use crate::render::markup::escaped;
use crate::report::{Body, FileReport, Mismatch, Verdict};

const LEGEND: &str = concat!(
    r#"<p class="legend"><span class="old">removed</span> <span class="new">added</span> "#,
    r#"<span class="new">an <mark>edit</mark> in a line</span> "#,
    r#"<span class="moved away">went elsewhere</span> <span class="moved here">came from elsewhere</span> "#,
    r#"<span class="deeper">indented more</span> <span class="shallower">indented less</span></p>"#,
);

/// One file of the list.
pub(crate) struct Listed {
    pub(crate) title: Vec<u8>,
    /// One word, such as "renamed".
    pub(crate) status: &'static str,
    /// The lines that are removed and added, if lines were compared.
    pub(crate) lines: Option<Sides<usize>>,
}

impl Listed {
    pub(crate) fn of(report: &FileReport) -> Self {
        let lines = match &report.body {
            Body::Text(text) => Some(text.tokens),
            Body::Patch(file) => file.changed_lines(),
            Body::Structure(differences) => Some(differences.counts()),
            _ => None,
        };
        Self {
            title: report.title(),
            status: status(report),
            lines,
        }
    }
}

fn status(report: &FileReport) -> &'static str {
    let only_on = match &report.body {
        Body::Mismatch(Mismatch::OnlyOn { side, .. }) => Some(*side),
        _ => Side::BOTH
            .into_iter()
            .find(|side| !report.files[side.other()].exists),
    };
    match (report.verdict, entry_status(only_on, report.entry)) {
        (Verdict::Trouble, _) => "failed",
        (Verdict::Same, _) => "same",
        (_, Some(status)) => status,
        _ => match report.body {
            Body::Binary(_) => "binary",
            Body::Patch(file) if file.changed_lines().is_none() => "binary",
            _ => "changed",
        },
    }
}

/// None for a file that stays where it was.
fn entry_status(only_on: Option<Side>, entry: Option<&EntryChange>) -> Option<&'static str> {
    Some(match only_on {
        Some(Side::Old) => "deleted",
        Some(Side::New) => "added",
        None => match entry?.origin?.relation {
            Relation::Rename => "renamed",
            Relation::Copy => "copied",
        },
    })
}

pub(super) fn write(files: &[Listed], out: &mut (impl Write + ?Sized)) -> io::Result<()> {
    let counted = files.iter().filter_map(|file| file.lines);
    let totals = Sides::from_fn(|side| counted.clone().map(|lines| lines[side]).sum());
    let noun = if files.len() == 1 { "file" } else { "files" };
    writeln!(
        out,
        "<p>{} {noun}: {}</p>\n<ol>",
        files.len(),
        counts(totals)
    )?;
    for (index, file) in files.iter().enumerate() {
        writeln!(
            out,
            r##"<li><span class="status">{}</span> <span class="counts">{}</span> <a href="#f{index}">{}</a></li>"##,
            file.status,
            file.lines.map(counts).unwrap_or_default(),
            escaped(&file.title)
        )?;
    }
    writeln!(out, "</ol>\n{LEGEND}")
}

fn counts(Sides { old, new }: Sides<usize>) -> String {
    format!(r#"<span class="plus">+{new}</span> <span class="minus">-{old}</span>"#)
}
