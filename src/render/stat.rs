//! `--stat`: insertions and deletions per file with a bar, and a total.

use std::fmt;
use std::io::{self, Write};

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use super::colour::Colour;
use super::escape::printable;
use super::style::recoloured;
use super::{header, sentence};
use crate::model::Sides;
use crate::patch::EntryChange;
use crate::report::{Body, FileReport};

/// Long names are cut to leave the bar this many columns.
const SHORTEST_BAR: usize = 10;
/// Names get this many columns even if the bar then has less than its share.
const SHORTEST_NAME: usize = 12;
/// A bar needs room for one sign of each kind.
const SIGNS: usize = 2;
const BINARY: &str = "Bin";
const ELLIPSIS: &str = "...";

/// One changed file.
pub(crate) struct Row {
    name: String,
    change: Change,
    /// Under `--tree`, the row ends with this remark on a change of mode or type.
    remark: String,
}

pub(super) enum Change {
    /// These are the numbers of tokens that are deleted and inserted.
    Tokens(Sides<usize>),
    /// These are the sizes in bytes, which a patch need not tell.
    Binary(Option<Sides<u64>>),
}

impl Change {
    pub(super) fn of(report: &FileReport) -> Option<Self> {
        Some(match &report.body {
            Body::Text(text) => Self::Tokens(text.tokens),
            Body::Patch(file) => file
                .changed_lines()
                .map_or(Self::Binary(file.binary_sizes()), Self::Tokens),
            Body::Structure(differences) => Self::Tokens(differences.counts()),
            Body::Binary(sizes) => Self::Binary(Some(*sizes)),
            _ if report.is_entry_only() => Self::Tokens(Sides::both(0)),
            _ => return None,
        })
    }
}

impl Row {
    /// Returns whether the pair has a place in the table.
    pub(crate) fn exists_for(report: &FileReport) -> bool {
        Change::of(report).is_some()
    }

    pub(crate) fn of(report: &FileReport) -> Option<Self> {
        let change = Change::of(report)?;
        let name = joint_name(report.names());
        let modes = report
            .tree
            .and(report.entry)
            .map(EntryChange::modes)
            .unwrap_or_default();
        let of_modes = modes
            .old
            .zip(modes.new)
            .and_then(|(old, new)| sentence::about_modes(Sides::new(old, new)));
        let remark = of_modes
            .map(|change| format!(" ({change})"))
            .unwrap_or_default();
        Some(Self {
            name,
            change,
            remark,
        })
    }

    fn tokens(&self) -> Sides<usize> {
        match self.change {
            Change::Tokens(tokens) => tokens,
            Change::Binary(_) => Sides::both(0),
        }
    }

    fn total(&self) -> usize {
        self.tokens().into_iter().sum()
    }
}

/// Counts the changed files, and the tokens that are deleted and inserted in them.
#[derive(Default)]
pub(crate) struct Total {
    pub(crate) files: usize,
    tokens: Sides<usize>,
}

impl Total {
    pub(crate) fn add(&mut self, report: &FileReport) {
        self.files += 1;
        if let Some(Change::Tokens(tokens)) = Change::of(report) {
            self.tokens = self.tokens.zip(tokens).map(|(sum, more)| sum + more);
        }
    }
}

impl fmt::Display for Total {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{} changed, {}(+), {}(-)",
            counted(self.files, "file"),
            counted(self.tokens.new, "insertion"),
            counted(self.tokens.old, "deletion"),
        )
    }
}

/// How the table looks.
pub(crate) struct Table {
    pub(crate) width: usize,
    pub(crate) has_colour: bool,
}

/// The widths of a table's columns, and the count that fills a bar.
struct Layout {
    name: usize,
    count: usize,
    bar: usize,
    most_tokens: usize,
}

impl Table {
    /// Writes all `rows` and their total. They come at once, because their bars share one scale.
    pub(crate) fn write(&self, rows: &[Row], out: &mut dyn Write) -> io::Result<()> {
        if rows.is_empty() {
            return Ok(());
        }
        let layout = self.layout(rows);
        for row in rows {
            self.write_row(row, &layout, out)?;
            writeln!(out, "{}", row.remark)?;
        }
        let total = Total {
            files: rows.len(),
            tokens: Sides::from_fn(|side| rows.iter().map(|row| row.tokens()[side]).sum()),
        };
        writeln!(out, " {total}")
    }

    fn layout(&self, rows: &[Row]) -> Layout {
        let most_tokens = rows.iter().map(Row::total).max().unwrap_or(0);
        let mut count = most_tokens.to_string().len();
        if rows
            .iter()
            .any(|row| matches!(row.change, Change::Binary(_)))
        {
            count = count.max(BINARY.len());
        }
        let room = self.width.saturating_sub(count + "  |  ".len());
        let longest = rows.iter().map(|row| row.name.width()).max().unwrap_or(0);
        let name = longest.min(room.saturating_sub(SHORTEST_BAR).max(SHORTEST_NAME));
        let bar = room.saturating_sub(name).max(SIGNS);
        Layout {
            name,
            count,
            bar,
            most_tokens,
        }
    }

    fn write_row(&self, row: &Row, layout: &Layout, out: &mut dyn Write) -> io::Result<()> {
        let digits = layout.count;
        write!(out, " {} | ", fit(&row.name, layout.name))?;
        if let Change::Binary(sizes) = row.change {
            let sizes = sizes.map(|Sides { old, new }| format!(" {old} -> {new} bytes"));
            return write!(out, "{BINARY:>digits$}{}", sizes.unwrap_or_default());
        }
        write!(out, "{:>digits$}", row.total())?;
        if row.total() == 0 {
            return Ok(());
        }
        let lengths = bar(row.tokens(), layout.most_tokens, layout.bar);
        let minus = "-".repeat(lengths.old);
        let plus = "+".repeat(lengths.new);
        if self.has_colour {
            let plus = recoloured(&plus, Colour::GREEN);
            let minus = recoloured(&minus, Colour::RED);
            write!(out, " {plus}{minus}")
        } else {
            write!(out, " {plus}{minus}")
        }
    }
}

/// Returns the lengths of a bar's two parts, when `most` tokens fill `width`. A part that is not 0 always
/// shows.
fn bar(tokens: Sides<usize>, most: usize, width: usize) -> Sides<usize> {
    if most <= width {
        return tokens;
    }
    let least = tokens.map(|count| count.min(1));
    Sides::from_fn(|side| {
        let scaled = (tokens[side] as f64 * width as f64 / most as f64) as usize;
        scaled.clamp(least[side], width - least[side.other()])
    })
}

pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Returns both names, with the directories and the file name that they share said once:
/// `src/{old => new}/lib.rs`.
fn joint_name(names: Sides<&[u8]>) -> String {
    let names = names.map(printable);
    if names.old == names.new {
        return names.new;
    }
    header::joint_name(names.as_ref().map(String::as_str), " => ")
}

/// Pads `name` to `width` columns, or cuts its start, which says the least.
fn fit(name: &str, width: usize) -> String {
    let mut fitted = name.to_owned();
    if name.width() > width {
        let mut used = ELLIPSIS.len();
        let mut start = name.len();
        for (at, grapheme) in name.grapheme_indices(true).rev() {
            used += grapheme.width();
            if used > width {
                break;
            }
            start = at;
        }
        fitted = format!("{ELLIPSIS}{}", &name[start..]);
    }
    let padding = width.saturating_sub(fitted.width());
    fitted + &" ".repeat(padding)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bar_fits_and_hides_neither_part() {
        for (inserted, deleted, width) in
            (0..40).flat_map(|i| (0..40).flat_map(move |d| (2..9).map(move |w| (i, d, w))))
        {
            let Sides {
                old: minus,
                new: plus,
            } = bar(Sides::new(deleted, inserted), inserted + deleted, width);
            assert!(plus + minus <= width);
            assert_eq!((plus > 0, minus > 0), (inserted > 0, deleted > 0));
        }
    }

    #[test]
    fn names_say_what_they_share_once() {
        assert_eq!(joint_name(Sides::new(b"a", b"b")), "a => b");
        assert_eq!(
            joint_name(Sides::new(b"/v/1/src/x", b"/v/2/src/x")),
            "/v/{1 => 2}/src/x"
        );
        assert_eq!(joint_name(Sides::new(b"a/x", b"a/b/x")), "a/{x => b/x}");
    }

    #[test]
    fn wide_names_are_cut_by_columns() {
        assert_eq!(fit("山山山川", 6), "...川 ");
    }
}
