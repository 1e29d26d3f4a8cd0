//! Shares the room of a report among its files.
//!
//! The table may take half of the room, and more if the diffs leave it. The diffs share the rest as
//! water fills vessels of different heights: there is one level, a diff below it stays whole, and
//! every other is cut to it. If that would leave too little of each to be of use, only the first
//! files have their diffs shown.
//!
//! More files can only lower the level. So what lies above it is dropped as the files come, and the
//! memory stays within a small multiple of the limit.

use super::literal;
use super::row::{Row, TABLE_HEAD};
use crate::render::stat::counted;
use crate::report::Verdict;

/// The heading and the closing note always fit in a report of this size.
pub(crate) const LEAST_BYTES: usize = 200;
/// This much is kept free for the closing note.
const CLOSING_BYTES: usize = 110;
/// A diff is not shown at all unless its fold can have this many bytes beside its title.
const LEAST_SHARE: usize = 400;

/// Says which of git's calls this is. Git starts the program anew for each file, so each call prints
/// a part of the report, and can only take an equal share of the room.
#[derive(Clone, Copy)]
pub(crate) struct Turn {
    /// The calls count from 1.
    pub(crate) number: usize,
    pub(crate) total: usize,
}

pub(crate) struct Report {
    /// The report has fewer bytes than this.
    limit: usize,
    lists_same: bool,
    /// These are the first files, as many as could have a row.
    files: Vec<File>,
    table_bytes: usize,
    quoted_bytes: usize,
    /// The quotations are cut again when they have more bytes than this.
    most_quoted_bytes: usize,
    totals: Totals,
}

struct File {
    row: Row,
    quotation: String,
}

/// Counts all pairs, whether they are shown or not.
#[derive(Default)]
struct Totals {
    same: usize,
    different: usize,
    failed: usize,
    rows: usize,
    diffs: usize,
}

impl Report {
    pub(crate) fn new(limit: usize, lists_same: bool) -> Self {
        Self {
            limit,
            lists_same,
            files: Vec::new(),
            table_bytes: 0,
            quoted_bytes: 0,
            most_quoted_bytes: limit,
            totals: Totals::default(),
        }
    }

    pub(crate) fn add(&mut self, row: Row, quotation: String) {
        match row.verdict {
            Some(Verdict::Same) => self.totals.same += 1,
            Some(Verdict::Different) => self.totals.different += 1,
            Some(Verdict::Trouble) => self.totals.failed += 1,
            None => {}
        }
        if row.verdict == Some(Verdict::Same) && !self.lists_same {
            return;
        }
        self.totals.rows += 1;
        self.totals.diffs += usize::from(row.quoted_lines > 0);
        if self.table_bytes >= self.limit {
            return;
        }
        self.table_bytes += row.line().len();
        self.quoted_bytes += quotation.len();
        self.files.push(File { row, quotation });
        if self.quoted_bytes > self.most_quoted_bytes {
            self.drop_what_cannot_be_shown();
        }
    }

    fn drop_what_cannot_be_shown(&mut self) {
        let lengths = self.files.iter().map(|file| file.quotation.len());
        let level = level(lengths.collect(), self.limit).max(LEAST_SHARE);
        self.quoted_bytes = 0;
        for File { quotation, .. } in &mut self.files {
            quotation.truncate(start_of(quotation, level).len());
            quotation.shrink_to_fit();
            self.quoted_bytes += quotation.len();
        }
        self.most_quoted_bytes = self.limit.saturating_add(2 * self.quoted_bytes);
    }

    /// Returns the whole report.
    pub(crate) fn text(&self) -> String {
        let mut text = self.totals.heading();
        let room = self.limit.saturating_sub(text.len() + CLOSING_BYTES);
        let whole_folds: usize = self.files.iter().map(File::whole_bytes).sum();
        let (table, rows) = self.table(room - whole_folds.min(room / 2));
        let folds = folds(&self.files[..rows], room - table.len());
        text += &table;
        text += &folds.concat();
        text + &self.closing(self.totals.rows - rows, self.totals.diffs - folds.len())
    }

    /// Returns the part of a report that one of git's calls prints, which has no heading and no table.
    pub(crate) fn part(&self, turn: Turn) -> String {
        let room = self.limit.saturating_sub(CLOSING_BYTES);
        let parts = turn.total.min(room / LEAST_SHARE).max(1);
        let is_left_out = (parts + 1..=turn.total).contains(&turn.number);
        if is_left_out && turn.number == turn.total {
            return self.closing(turn.total - parts, 0);
        }
        let Some(file) = self.files.first().filter(|_| !is_left_out) else {
            return String::new();
        };
        let share = room / parts;
        let paragraph = format!("\n{}", file.row.paragraph());
        let without_name = "\nOne file is left out.\n".to_owned();
        let mut choices = file
            .fold(share)
            .into_iter()
            .chain([paragraph, without_name]);
        choices.find(|part| part.len() <= share).unwrap_or_default()
    }

    /// Returns the table of as many files as fit in `room`, and their number.
    fn table(&self, room: usize) -> (String, usize) {
        let mut table = format!("\n{TABLE_HEAD}");
        let mut rows = 0;
        for line in self.files.iter().map(|file| file.row.line()) {
            if table.len() + line.len() > room {
                break;
            }
            table += &line;
            rows += 1;
        }
        if rows == 0 {
            table.clear();
        }
        (table, rows)
    }

    /// Returns the note on the `rows` and `diffs` that are missing, if any are.
    fn closing(&self, rows: usize, diffs: usize) -> String {
        let parts = [(rows, "file"), (diffs, "diff")].into_iter();
        let parts = parts.filter(|&(count, _)| count > 0);
        let parts: Vec<String> = parts.map(|(count, noun)| counted(count, noun)).collect();
        if parts.is_empty() {
            return String::new();
        }
        let parts = parts.join(" and ");
        format!("\nLeft out to stay under {} bytes: {parts}.\n", self.limit)
    }
}

impl Totals {
    fn heading(&self) -> String {
        let mut parts = Vec::new();
        match self.different {
            0 if self.failed > 0 => {}
            0 if self.same == 0 => parts.push("**No differences**".into()),
            0 => parts.push(format!(
                "**No differences** in {}",
                counted(self.same, "file")
            )),
            1 => parts.push("**1 file differs**".into()),
            count => parts.push(format!("**{count} files differ**")),
        }
        if self.failed > 0 {
            let files = counted(self.failed, "file");
            parts.push(format!("**{files} could not be compared**"));
        }
        parts.join(", and ") + ".\n"
    }
}

impl File {
    /// Returns the size of the fold if nothing more is cut from it.
    fn whole_bytes(&self) -> usize {
        match self.row.quoted_lines {
            0 => 0,
            _ => self.fold_of(&self.quotation).len(),
        }
    }

    /// Returns the size of the smallest fold that is worth showing.
    fn least_bytes(&self) -> usize {
        self.whole_bytes().min(self.row.title().len() + LEAST_SHARE)
    }

    /// Returns a fold with as much of the diff as fits in `room`, if there is a diff and any fits.
    fn fold(&self, room: usize) -> Option<String> {
        let mut shown = start_of(&self.quotation, room);
        while !shown.is_empty() {
            let fold = self.fold_of(shown);
            if fold.len() <= room {
                return Some(fold);
            }
            // Fewer backticks also make the fence shorter, so a large excess is cut by halves.
            let excess = (fold.len() - room).min(shown.len().div_ceil(2));
            shown = start_of(shown, shown.len() - excess);
            // Whole lines read better, unless that would leave little.
            if let Some(end) = shown.rfind('\n').filter(|&end| end > shown.len() / 2) {
                shown = &shown[..=end];
            }
        }
        None
    }

    fn fold_of(&self, shown: &str) -> String {
        let title = self.row.title();
        let fenced = literal::fenced(shown);
        let total = self.row.quoted_lines;
        let note = match total.saturating_sub(shown.matches('\n').count()) {
            0 => String::new(),
            missing => format!("\nLeft out: {missing} of {}.\n", counted(total, "line")),
        };
        format!("\n<details><summary>{title}</summary>\n\n{fenced}{note}\n</details>\n")
    }
}

/// Returns the folds of the first `files`, which together fit in `room`.
fn folds(files: &[File], mut room: usize) -> Vec<String> {
    // Each file that is shown is granted its least size, and the level holds for what it wants beyond that.
    let mut granted = Vec::new();
    for file in files.iter().filter(|file| file.row.quoted_lines > 0) {
        let least = match file.least_bytes() {
            least if least <= room => least,
            _ if granted.is_empty() => room,
            _ => continue,
        };
        room -= least;
        granted.push((file, least));
    }
    let wishes = granted.iter();
    let wishes = wishes.map(|(file, least)| file.whole_bytes() - least);
    let level = level(wishes.collect(), room);
    let fold = |(file, least): (&File, usize)| file.fold(least.saturating_add(level));
    granted.into_iter().filter_map(fold).collect()
}

/// Returns the highest level at which the `wishes`, each cut to it, add up to at most `room`.
fn level(mut wishes: Vec<usize>, mut room: usize) -> usize {
    wishes.sort_unstable();
    for (met, &wish) in wishes.iter().enumerate() {
        let share = room / (wishes.len() - met);
        if wish > share {
            return share;
        }
        room -= wish;
    }
    usize::MAX
}

/// Returns the whole characters in the first `bytes` of `text`.
fn start_of(text: &str, bytes: usize) -> &str {
    let mut ends = (0..=bytes.min(text.len())).rev();
    &text[..ends.find(|&end| text.is_char_boundary(end)).unwrap_or(0)]
}
