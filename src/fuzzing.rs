//! Opens private stages to the targets in fuzz/, which hold the checks.

use std::io::{self, Write};
use std::ops::Range;

pub use crate::cli::fuzzing::{
    DrawnPatches, Reading, archive_members, basic_regex_matches, draw_patches, exit_status,
    read_options,
};
use crate::diff::Changes;
use crate::model::Sides;
use crate::render::gnu::{GroupFormats, LineFormats, Printer, Style, Templates};
use crate::search::Query;
pub use crate::search::sellers::sellers;
use crate::structure::{self, Syntax};
use crate::token::grammar::{DecimalMark, Mask, Numbers};
use crate::token::ignore::number::Tolerance;
use crate::token::ignore::{Ignore, Masks};
use crate::{By, Diff, Options, token};

/// Returns `options` with small thresholds, and at times a small work budget.
pub fn shrunk(mut options: Options, choices: u16) -> Options {
    crate::align::fuzzing::shrink(&mut options.engine, choices);
    options
}

/// Returns `options` with one way of ignoring for each bit of `flags`.
pub fn ignoring(mut options: Options, flags: u8) -> Options {
    let [
        case,
        unicode,
        tabs,
        trailing_space,
        space_change,
        all_space,
        ansi,
        normalization,
    ] = std::array::from_fn(|bit| flags >> bit & 1 == 1);
    let tab_expansion = tabs.then_some(4);
    options.ignore = Ignore {
        case,
        unicode,
        tab_expansion,
        trailing_space,
        space_change,
        all_space,
        ansi,
        normalization,
        ..options.ignore
    };
    options
}

/// Returns `options` with a tolerance for numbers.
pub fn tolerating(mut options: Options, absolute: f64, relative: f64) -> Options {
    options.ignore.tolerance = Some(Tolerance {
        absolute,
        relative,
        ..Tolerance::default()
    });
    options
}

/// Returns `query` with its input cut into blocks of about `block_size` bytes.
pub fn in_blocks(mut query: Query, block_size: usize) -> Query {
    query.block_size = block_size;
    query
}

/// Returns the tokens of `text`, with nothing ignored.
pub fn tokens(text: &[u8], by: By) -> Vec<&[u8]> {
    token::split(text, by).collect()
}

/// Returns the place and the value of each number in `text`.
pub fn numbers(text: &[u8], decimal_mark: char) -> impl Iterator<Item = (Range<usize>, f64)> {
    let mark = match decimal_mark {
        ',' => DecimalMark::Comma,
        _ => DecimalMark::Point,
    };
    Numbers::new(text, mark).map(|(range, number)| (range, number.value))
}

/// Returns what all the ready masks together match in `line`.
pub fn preset_matches(line: &[u8]) -> Vec<Range<usize>> {
    let masks = Masks {
        presets: vec![Mask::Timestamp, Mask::Uuid, Mask::Address, Mask::Duration],
        ..Masks::default()
    };
    let mut ranges = Vec::new();
    masks.find(line, &mut ranges);
    ranges
}

/// Prints `diff` with `line` as every line format and `group` as every group format.
pub fn write_merged(diff: &Diff, line: &[u8], group: &[u8], out: impl Write) -> io::Result<()> {
    let lines = LineFormats {
        unchanged: line.into(),
        changed: Sides::both(line.into()),
    };
    let groups = GroupFormats {
        unchanged: group.into(),
        one_sided: Sides::both(group.into()),
        replaced: group.into(),
    };
    let changes = Changes::all(diff.clone()).joined();
    Printer::new(out, &changes, &Style::default()).merged(&Templates { lines, groups })
}

/// Returns the number of changes between two JSON texts, or `None` if one is bad. `choices` picks
/// the options.
pub fn json_distance(old: &[u8], new: &[u8], choices: u8) -> Option<usize> {
    data_distance(Sides::new(old, new), Syntax::Json, None, choices)
}

/// Works as [`json_distance`], for documents of any syntax.
pub fn document_distance(syntax: Syntax, old: &[u8], new: &[u8], choices: u8) -> Option<usize> {
    data_distance(Sides::new(old, new), syntax, None, choices)
}

/// Works as [`json_distance`], for CSV.
pub fn table_distance(old: &[u8], new: &[u8], separator: Option<u8>, choices: u8) -> Option<usize> {
    data_distance(Sides::new(old, new), Syntax::Csv, separator, choices)
}

/// Compares `texts` as data, and also draws the changes, which must not fail.
fn data_distance(
    texts: Sides<&[u8]>,
    syntax: Syntax,
    separator: Option<u8>,
    choices: u8,
) -> Option<usize> {
    let differences = structure::fuzzing::compare(texts, syntax, separator, choices)?;
    if differences.distance() > 0 {
        crate::render::data::list::write(&differences, None, &mut io::sink()).unwrap();
        let view = crate::render::View::new().width(usize::from(choices));
        view.write_data(&mut io::sink(), &differences, 1).unwrap();
    }
    Some(differences.distance())
}
