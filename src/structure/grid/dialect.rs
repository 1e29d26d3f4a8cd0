//! Finds where a table starts and what separates its cells, from its first rows.
//!
//! The separator is the one that the caller names, or a `sep=` line, or else the one that best
//! splits the header. Where that would be a guess, it is a flaw that names the way out.

use super::record::{Dialect, QUOTE, Record, StrayQuotes, after_line_end, is_line_end};
use crate::model::Side;
use crate::structure::criteria::{Syntax, TableOptions};
use crate::structure::fault::{Flaw, Remedy};

/// Spreadsheets save a CSV with these separators. The first is taken for a table of one column.
const SEPARATORS: [u8; 3] = [b',', b';', b'\t'];
/// Other programs write these separators. They are tried only if the usual ones give no table. The last two
/// are ASCII's unit separator and the one that Hive uses.
const RARE_SEPARATORS: [u8; 6] = [b'|', b'^', b'~', b':', 0x1F, 0x01];
/// Each separator is tried on this many rows, which leaves room for a title and keeps the cost small.
const SAMPLE_ROWS: usize = 20;
/// Below a title stand a header and at least one row.
const LEAST_ROWS_BELOW_TITLE: usize = 2;

/// What the first rows tell of a table.
pub(super) struct Outline {
    pub(super) dialect: Dialect,
    /// The table starts at this byte.
    pub(super) start: usize,
    /// Whether the table has several columns. Only then can a line of nothing but spaces be no value.
    pub(super) has_columns: bool,
}

pub(super) fn detect(
    text: &[u8],
    syntax: Syntax,
    options: &TableOptions,
    side: Side,
) -> Result<Outline, Flaw> {
    // A `sep=` line may stand at the very top, or just below the lines that are skipped.
    let mut start = 0;
    let mut declared = separator_line(text, &mut start);
    let preamble = start;
    if let Some(lines) = options.skipped_lines[side] {
        start = start.max(after_lines(text, lines, options)?);
    }
    if start > preamble {
        declared = separator_line(text, &mut start).or(declared);
    }
    let by_syntax = (syntax == Syntax::Tsv).then_some(b'\t');
    let named = options.separators[side].or(declared).or(by_syntax);
    let candidates = named.as_ref().map_or(&SEPARATORS[..], std::slice::from_ref);
    let samples: Vec<Sample> = candidates
        .iter()
        .map(|&separator| Sample::take(text, start, separator))
        .collect();
    let usual = choose(&samples, start)?;
    let rare = match named {
        None if !usual.is_table() => rare_sample(text, start, usual.width(), options),
        _ => None,
    };
    let chosen = rare.as_ref().unwrap_or(usual);
    let is_told = options.lacks_header || options.skipped_lines[side].is_some();
    if !is_told {
        // A title is not split as the table is, so it may have led to the wrong choice.
        let suspects = if chosen.is_table() {
            std::slice::from_ref(chosen)
        } else {
            &samples
        };
        if let Some(flaw) = suspects.iter().find_map(|sample| sample.title(text)) {
            return Err(flaw);
        }
    }
    let has_columns = chosen.width() > 1;
    let is_tab_assumed = syntax == Syntax::Tsv && options.separators[side].or(declared).is_none();
    if is_tab_assumed && !has_columns && !options.lacks_header {
        check_for_other_separator(text, start, options)?;
    }
    Ok(Outline {
        dialect: chosen.dialect,
        start,
        has_columns,
    })
}

/// Gives the sample of the first rare separator that fits, where the best usual one splits the first row into
/// `usual_width` cells.
fn rare_sample(
    text: &[u8],
    start: usize,
    usual_width: usize,
    options: &TableOptions,
) -> Option<Sample> {
    RARE_SEPARATORS.into_iter().find_map(|separator| {
        let sample = Sample::take(text, start, separator);
        let fits = match separator {
            // Times, paths and versions hold these signs, so a header must vouch for them.
            b'^' | b'~' | b':' => !options.lacks_header && sample.is_table(),
            _ => sample.is_table() || (usual_width <= 1 && sample.width() > 1 && !sample.has_flaw),
        };
        fits.then_some(sample)
    })
}

/// Fails if what is said to be a TSV, and has no tab in its header, is a good CSV.
fn check_for_other_separator(
    text: &[u8],
    start: usize,
    options: &TableOptions,
) -> Result<(), Flaw> {
    let fits = |&separator: &u8| Sample::take(text, start, separator).is_table();
    let rare = || Some(rare_sample(text, start, 1, options)?.dialect.separator);
    let Some(separator) = SEPARATORS
        .into_iter()
        .find(fits)
        .or_else(rare)
        .map(char::from)
    else {
        return Ok(());
    };
    let cause = format!("the header has no tab, but {separator:?} could separate the cells");
    Err(Flaw::new(start, cause).with(Remedy::NameSeparator))
}

/// Passes over Excel's `sep=;` line, if one is at `start`, and gives its separator.
fn separator_line(text: &[u8], start: &mut usize) -> Option<u8> {
    let end = line_end(text, *start);
    let line = &text[*start..end];
    let unquoted = line
        .strip_prefix(&[QUOTE])
        .and_then(|line| line.strip_suffix(&[QUOTE]));
    let (word, rest) = unquoted.unwrap_or(line).split_at_checked("sep=".len())?;
    let separator = *rest.first()?;
    if !word.eq_ignore_ascii_case(b"sep=")
        || !TableOptions::can_separate(separator)
        || rest.iter().any(|&byte| byte != separator)
    {
        return None;
    }
    *start = after_line_end(text, end);
    Some(separator)
}

fn line_end(text: &[u8], start: usize) -> usize {
    start
        + text[start..]
            .iter()
            .take_while(|&&byte| !is_line_end(byte))
            .count()
}

fn line_starts(text: &[u8]) -> impl Iterator<Item = usize> {
    let next =
        |&start: &usize| (start < text.len()).then(|| after_line_end(text, line_end(text, start)));
    std::iter::successors(Some(0), next)
}

/// Finds the byte after the first `lines` lines. It fails if no table is left, since to leave out a whole
/// table would make it the same as any other.
fn after_lines(text: &[u8], lines: usize, options: &TableOptions) -> Result<usize, Flaw> {
    match line_starts(text).nth(lines) {
        _ if text.is_empty() => Ok(0),
        Some(start) if start < text.len() || options.lacks_header => Ok(start),
        _ => {
            let cause = format!("no table is left below the first {lines} line(s)");
            Err(Flaw::new(0, cause))
        }
    }
}

/// The first rows, as one separator splits them.
struct Sample {
    dialect: Dialect,
    rows: Vec<Shape>,
    has_flaw: bool,
}

#[derive(Clone, Copy)]
struct Shape {
    start: usize,
    cells: usize,
    /// There are this many cells up to the last that is not empty.
    filled: usize,
}

impl Sample {
    fn take(text: &[u8], mut at: usize, separator: u8) -> Self {
        let stray_quotes = match separator {
            b'\t' => StrayQuotes::AreText,
            _ => StrayQuotes::AreFlaws,
        };
        let dialect = Dialect {
            separator,
            stray_quotes,
        };
        let mut record = Record::new(text, dialect);
        let mut rows = Vec::new();
        let mut has_flaw = false;
        while at < text.len() && rows.len() < SAMPLE_ROWS && !has_flaw {
            let Ok(row) = record.read(at) else {
                has_flaw = true;
                continue;
            };
            // What is an empty row for one separator is no evidence for or against another.
            let is_filler = |byte: &u8| SEPARATORS.contains(byte) || *byte == b' ';
            if !record.is_empty_row() && !row.of(text).iter().all(is_filler) {
                let is_filled =
                    |&cell: &usize| record.value(cell).is_some_and(|value| !value.is_empty());
                rows.push(Shape {
                    start: at,
                    cells: record.len(),
                    filled: (0..record.len())
                        .rfind(is_filled)
                        .map_or(0, |last| last + 1),
                });
            }
            at = after_line_end(text, row.end());
        }
        Self {
            dialect,
            rows,
            has_flaw,
        }
    }

    fn width(&self) -> usize {
        self.rows.first().map_or(0, |header| header.cells)
    }

    /// Whether the sample has several columns, and each row has them all.
    fn is_table(&self) -> bool {
        self.width() > 1 && !self.has_flaw && self.rows.iter().all(|row| row.cells == self.width())
    }

    /// Gives a flaw if the first rows have one cell each, and a wider table stands below them.
    fn title(&self, text: &[u8]) -> Option<Flaw> {
        let title_rows = self.rows.iter().take_while(|row| row.filled == 1).count();
        let (title, below) = self.rows.split_at(title_rows);
        let header = below.first()?;
        // A report with a title may well have a footer too, so it is enough that most rows are as wide as the
        // header.
        let regular = below.iter().filter(|row| row.cells == header.cells).count();
        if header.filled < 2 || regular < LEAST_ROWS_BELOW_TITLE || 2 * regular <= below.len() {
            return None;
        }
        let lines = line_starts(text)
            .take_while(|&start| start < header.start)
            .count();
        let cause = format!(
            "this looks like a title above the header: it has one cell, and line {} has {}",
            lines + 1,
            header.filled
        );
        Some(Flaw::new(title.first()?.start, cause).with(Remedy::SkipLines(lines)))
    }
}

/// A separator that gives every row the header's width beats one that does not, and a wider header
/// beats a narrower one.
fn choose(samples: &[Sample], start: usize) -> Result<&Sample, Flaw> {
    let merit = |sample: &Sample| (sample.is_table(), sample.width().max(1));
    let best = samples.iter().map(merit).max();
    let mut finalists = samples.iter().filter(|sample| Some(merit(sample)) == best);
    let chosen = finalists.next().expect("there is a separator to try");
    match finalists.next() {
        Some(rival) if chosen.width() > 1 => {
            let [first, second] =
                [chosen, rival].map(|sample| char::from(sample.dialect.separator));
            let cause = format!("both {first:?} and {second:?} could separate the cells");
            Err(Flaw::new(start, cause).with(Remedy::NameSeparator))
        }
        _ => Ok(chosen),
    }
}
