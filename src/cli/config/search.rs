//! The settings of `--search`.

use std::ffi::OsString;

use anyhow::{Result, bail, ensure};
use bstr::ByteSlice;

use super::audience::Audience;
use super::comparison::Comparison;
use super::format::Format;
use super::presentation::Presentation;
use super::walk::Rules;
use crate::cli::args::{Args, Words};
use crate::cli::input::encoding::{Decoding, Utf8Mark};
use crate::cli::input::{Conversion, Location, read_patterns};
use crate::model::{By, Metric};
use crate::search::{Query, Searcher};
use crate::token;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::cli) enum SearchFormat {
    /// Nothing is printed, and the first match ends the run.
    Quiet,
    Ends,
    Json,
    /// Lines with their matches marked, for people.
    Marked,
    Lines,
}

/// How the bytes of a file become the text that is searched.
#[derive(Clone, Copy)]
pub(in crate::cli) struct Reading {
    pub(in crate::cli) decoding: Decoding,
    pub(in crate::cli) utf8_mark: Utf8Mark,
    pub(in crate::cli) strips_cr: bool,
}

/// The ids of the options that a search applies. It is always exact and takes every file as text,
/// so `-d` and `-a` hold as it is.
const APPLIED: &[&str] = &[
    "search",
    "search_file",
    "multiline",
    "ends",
    "engine",
    "by",
    "metric",
    "max_distance",
    "ignore_case",
    "strip_trailing_cr",
    "encoding",
    "ignore_encoding",
    "text",
    "binary",
    "minimal",
    "threads",
    "brief",
    "json",
    "color",
    "view",
    "presume_output_tty",
    "recursive",
    "exclude",
    "exclude_from",
    "exclude_path",
    "gitignore",
    "decompress",
    "pre",
    "pre_glob",
    "ignore_file_name_case",
    "no_ignore_file_name_case",
];

pub(in crate::cli) struct SearchConfig {
    pub(in crate::cli) pattern: Vec<u8>,
    pub(in crate::cli) searcher: Searcher,
    pub(in crate::cli) operands: Vec<OsString>,
    pub(in crate::cli) walk: Rules,
    pub(in crate::cli) conversion: Conversion,
    pub(in crate::cli) reading: Reading,
    /// The most threads; 0 stands for one per core.
    pub(in crate::cli) threads: usize,
    /// Whether a search that finds nothing may say why.
    pub(in crate::cli) advises: bool,
    pub(in crate::cli) format: SearchFormat,
    pub(in crate::cli) audience: Audience,
}

impl SearchConfig {
    /// None if this is no search.
    pub(super) fn pattern(args: &Args, comparison: &Comparison) -> Result<Option<Vec<u8>>> {
        let search = &args.search;
        let pattern = match (&search.search_file, &search.search) {
            (Some(path), _) => Some(pattern_in(
                &Location::operand(path.as_os_str()),
                comparison.decoding,
            )?),
            (None, typed) => typed
                .as_ref()
                .map(|pattern| pattern.as_encoded_bytes().to_vec()),
        };
        if let Some(pattern) = pattern {
            return Ok(Some(if comparison.strips_cr {
                pattern.replace("\r\n", "\n")
            } else {
                pattern
            }));
        }
        let has_search_option = search.multiline || search.ends || search.engine.is_some();
        ensure!(
            !has_search_option,
            "--multiline, --ends and --engine need --search"
        );
        Ok(None)
    }

    /// Default options may be meant for comparisons, so only those that were typed are refused.
    pub(super) fn refuse_other_options(words: &Words) -> Result<()> {
        match words.typed_options().find(|(id, _)| !APPLIED.contains(id)) {
            Some((_, name)) => bail!("{} does not apply to --search", name.as_bstr()),
            None => Ok(()),
        }
    }

    pub(super) fn resolve(
        args: Args,
        pattern: Vec<u8>,
        comparison: &Comparison,
        output: &Presentation,
        walk: Rules,
    ) -> Result<Self> {
        let format = match output.format {
            Format::Brief => SearchFormat::Quiet,
            _ if args.search.ends => SearchFormat::Ends,
            Format::Json => SearchFormat::Json,
            _ if output.audience.wants_view => SearchFormat::Marked,
            _ => SearchFormat::Lines,
        };
        // A mark would keep the first line from matching as a whole.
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

/// The text of a pattern file. A label for both sides is meant for the files that are searched, so
/// it applies only to a pattern that cannot be UTF-8.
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
