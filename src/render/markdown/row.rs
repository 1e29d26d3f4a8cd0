//! What the report says of one pair beside its diff: a row of the table, and the title of its fold.

use super::literal;
use super::quotation::count_lines;
use crate::model::Sides;
use crate::render::escape::printable;
use crate::render::sentence;
use crate::render::stat::Change;
use crate::render::status::Status;
use crate::report::{Body, FileReport, Verdict};

/// A longer name loses its start, which says the least.
const LONGEST_NAME: usize = 200;

pub(super) const TABLE_HEAD: &str = "| File | Result | Added | Removed |\n|---|---|--:|--:|\n";

pub(crate) struct Row {
    /// A pair that was skipped has no verdict.
    pub(super) verdict: Option<Verdict>,
    /// These are one or two printable names.
    names: Vec<String>,
    /// This holds no text of the user's.
    result: String,
    /// These are the numbers of lines or values that are removed and added.
    counts: Option<Sides<usize>>,
    /// The whole quotation has this many lines.
    pub(super) quoted_lines: usize,
}

impl Row {
    pub(crate) fn of(report: &FileReport, context: usize) -> Self {
        let is_skipped = matches!(report.body, Body::CommonDirectories);
        let status = Status::of(report);
        let mut result = String::from(match status {
            Some(status) => status.word(),
            None if is_skipped => "not compared without -r",
            None if report.verdict == Verdict::Same => "same",
            None => "error",
        });
        let modes = report.entry.map(|entry| entry.modes()).unwrap_or_default();
        let modes = modes.old.zip(modes.new);
        if let Some(change) = modes.and_then(|(old, new)| sentence::about_modes(Sides { old, new }))
        {
            result += &format!(", {change}");
        }
        let mut counts = None;
        match Change::of(report) {
            Some(Change::Tokens(tokens)) => counts = Some(tokens),
            Some(Change::Binary(Some(Sides { old, new }))) => {
                result += &format!(", binary, {old} → {new} bytes");
            }
            Some(Change::Binary(None)) => result += ", binary",
            None => {}
        }
        let Sides { old, new } = report.names();
        let names = match status {
            Some(Status::Added) => &[new][..],
            Some(Status::Deleted) => &[old],
            _ if old == new => &[new],
            _ => &[old, new],
        };
        Self {
            verdict: (!is_skipped).then_some(report.verdict),
            names: names.iter().map(|name| shortened(name)).collect(),
            result,
            counts,
            quoted_lines: count_lines(report, context),
        }
    }

    /// Returns the line of the table.
    pub(super) fn line(&self) -> String {
        let cell = |count: usize| format!(" {count} ");
        let counts = self.counts.map(|counts| counts.map(cell));
        let Sides { old, new } = counts.unwrap_or_default();
        let names = self.joint_names(literal::cell);
        format!("| {names} | {} |{new}|{old}|\n", self.result)
    }

    /// Returns the HTML that stands for the diff while it is folded.
    pub(super) fn title(&self) -> String {
        let names = self.joint_names(literal::element);
        match self.counts {
            Some(Sides { old, new }) => format!("{names} +{new} −{old}"),
            None => names,
        }
    }

    /// Returns what stands for the line where there is no table.
    pub(super) fn paragraph(&self) -> String {
        let names = self.joint_names(literal::element);
        format!("<p>{names}: {}</p>\n", self.result)
    }

    fn joint_names(&self, as_code: fn(&str) -> String) -> String {
        let names: Vec<String> = self.names.iter().map(|name| as_code(name)).collect();
        names.join(" → ")
    }
}

fn shortened(name: &[u8]) -> String {
    let name = printable(name);
    let excess = name.len().saturating_sub(LONGEST_NAME);
    match (excess..).find(|&at| name.is_char_boundary(at)) {
        Some(start @ 1..) => format!("…{}", &name[start..]),
        _ => name,
    }
}
