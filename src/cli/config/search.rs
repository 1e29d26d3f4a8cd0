//! The settings of `--search`.

use std::ffi::OsString;

use anyhow::Result;
use bstr::ByteSlice;

use super::audience::Audience;
use super::comparison::Comparison;
use super::format::SearchFormat;
use super::presentation::Presentation;
use super::walk::WalkOptions;
use crate::cli::args::Args;
use crate::cli::input::encoding::{Decoding, Utf8Mark};
use crate::cli::input::{Conversion, Location, read_patterns};
use crate::model::{By, Metric};
use crate::search::{Query, Searcher};
use crate::token;

/// A reading says how the bytes of a file become the text that is searched.
#[derive(Clone, Copy)]
pub(crate) struct Reading {
    pub(crate) decoding: Decoding,
    pub(crate) utf8_mark: Utf8Mark,
    pub(crate) strips_cr: bool,
}

pub(crate) struct SearchConfig {
    pub(crate) pattern: Vec<u8>,
    pub(crate) searcher: Searcher,
    pub(crate) operands: Vec<OsString>,
    pub(crate) walk: WalkOptions,
    pub(crate) conversion: Conversion,
    pub(crate) reading: Reading,
    /// The most threads that may be used, where 0 stands for one per core.
    pub(crate) threads: usize,
    /// Whether a search that finds nothing may say why.
    pub(crate) advises: bool,
    pub(crate) format: SearchFormat,
    pub(crate) audience: Audience,
}

impl SearchConfig {
    pub(super) fn resolve(
        args: Args,
        comparison: &Comparison,
        output: &Presentation,
        walk: WalkOptions,
    ) -> Result<Self> {
        let pattern = pattern(&args, comparison)?;
        let format = SearchFormat::choose(&args, &output.format, output.audience);
        // A byte-order mark would keep the first line from matching as a whole.
        let drops_mark = comparison.ignores_encoding || args.compare.by == Some(By::Line);
        let reading = Reading {
            decoding: comparison.decoding,
            utf8_mark: if drops_mark {
                Utf8Mark::Dropped
            } else {
                Utf8Mark::Kept
            },
            strips_cr: comparison.strips_cr,
        };
        Ok(Self {
            searcher: searcher(&args, &pattern, comparison)?,
            pattern,
            operands: args.operands,
            walk,
            conversion: comparison.conversion.clone(),
            reading,
            threads: comparison.threads(),
            advises: comparison.advises,
            format,
            audience: output.audience,
        })
    }
}

fn pattern(args: &Args, comparison: &Comparison) -> Result<Vec<u8>> {
    let search = &args.search;
    let pattern = match &search.search_file {
        Some(path) => pattern_in(&Location::operand(path.as_os_str()), comparison.decoding)?,
        None => search
            .search
            .clone()
            .unwrap_or_default()
            .into_encoded_bytes(),
    };
    Ok(if comparison.strips_cr {
        pattern.replace("\r\n", "\n")
    } else {
        pattern
    })
}

/// Reads the text of a pattern file. An encoding that is named for both sides is meant for the files that are
/// searched, so it applies only to a pattern that cannot be UTF-8.
fn pattern_in(file: &Location, mut decoding: Decoding) -> Result<Vec<u8>> {
    let bytes = read_patterns(file)?;
    let is_utf8 = bytes.is_utf8() && !bytes.contains(&0);
    if is_utf8 && matches!(decoding, Decoding::Labels(labels) if labels.old == labels.new) {
        decoding = Decoding::Auto;
    }
    Ok(decoding.text_of(&bytes, file)?.into_owned())
}

fn searcher(args: &Args, pattern: &[u8], comparison: &Comparison) -> Result<Searcher> {
    let by = args.compare.by.unwrap_or(By::Grapheme);
    let max_distance = comparison
        .threshold
        .map_or(0, |threshold| threshold.edits(|| token::count(pattern, by)));
    let query = Query::new(pattern)
        .by(by)
        .metric(args.compare.metric.unwrap_or(Metric::Levenshtein))
        .max_distance(max_distance)
        .ignore_case(args.compare.ignore_case)
        .multiline(args.search.multiline)
        .engine(args.search.engine.unwrap_or_default())
        .threads(comparison.threads())
        .simd(comparison.options.engine.backend.simd())?;
    Ok(query.build()?)
}
