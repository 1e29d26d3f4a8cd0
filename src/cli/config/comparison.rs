//! The settings that decide whether two files are the same: how they are read, and which changes count.

use std::env;
use std::ffi::OsString;
use std::ops::Range;

use anyhow::{Context, Result, bail, ensure};

use super::data::Data;
use super::format::{Format, LineFormat};
use super::presentation::{Presentation, basic_regexes};
use crate::cli::args::{Added, Args, Bound, Preset, Threshold, Words};
use crate::cli::input::encoding::Decoding;
use crate::cli::input::{Conversion, Converter};
use crate::cli::locale;
use crate::cli::path_patterns::{NameCase, PathPatterns};
use crate::cli::persona::Persona;
use crate::compare::Options;
use crate::model::{By, Effort, Simd};
use crate::token::grammar::Mask;
use crate::token::ignore::{Ignore, Masks, Pattern};

#[derive(Default)]
pub(crate) struct Comparison {
    pub(crate) options: Options,
    /// This is None if every file is compared as text, in order.
    pub(crate) data: Option<Box<Data>>,
    pub(crate) threshold: Option<Threshold>,
    pub(crate) max_hunks: Option<usize>,
    pub(crate) conversion: Conversion,
    pub(crate) decoding: Decoding,
    pub(crate) ignores_encoding: bool,
    pub(crate) strips_cr: bool,
    /// Whether no file is taken for binary, whatever it holds.
    pub(crate) takes_all_as_text: bool,
    pub(crate) explains: bool,
    /// Whether there are hints and a progress bar, which GNU diff lacks.
    pub(crate) advises: bool,
}

impl Comparison {
    pub(super) fn resolve(
        args: &Args,
        words: &Words,
        output: &Presentation,
        persona: Persona,
    ) -> Result<Self> {
        let mut options = engine_options(args)?;
        options.ignore = ignore(args, output.style.tab_size)?;
        if persona == Persona::Gnu {
            options.gnu_horizon = Some(gnu_horizon(args, output));
        }
        let takes_bytes = persona == Persona::Gnu || options.by == By::Byte;
        let default_decoding = if takes_bytes && !args.ignore.ignore_encoding {
            Decoding::Bytes
        } else {
            Decoding::Auto
        };
        Ok(Self {
            data: Data::resolve(args, words, &output.format, &options)?,
            options: with_excuses(options, args)?,
            threshold: args.compare.max_distance,
            // An update needs every change.
            max_hunks: args.reports.max_hunks.filter(|_| !args.reports.update),
            conversion: conversion(args)?,
            decoding: args.ignore.encoding.unwrap_or(default_decoding),
            ignores_encoding: args.ignore.ignore_encoding,
            strips_cr: args.compare.strip_trailing_cr,
            takes_all_as_text: args.compare.text,
            explains: args.output.explain,
            advises: persona == Persona::Bitdiff,
        })
    }

    /// Whether files are the same only if their bytes are, and no file can fail to decode.
    pub(crate) fn is_exact(&self) -> bool {
        let is_respelt = self.strips_cr || self.ignores_encoding;
        self.options.ignore.is_nothing()
            && self.options.excuses.is_empty()
            && self.data.is_none()
            && self.threshold.is_none()
            && !is_respelt
            && !matches!(self.decoding, Decoding::Labels(_))
    }

    /// Gives a comparison with the same tokens and engine, in which nothing is ignored, converted or decoded.
    pub(crate) fn strict(&self) -> Self {
        let mut options = self.options.clone();
        options.ignore = Ignore::default();
        options.excuses = Default::default();
        Self {
            options,
            decoding: Decoding::Bytes,
            ..Self::default()
        }
    }

    /// Gives a warning for each mask that cannot do what it seems to be meant for.
    pub(crate) fn warnings(&self) -> Vec<String> {
        mask_warnings(&self.options.ignore.masks.patterns)
    }

    /// The most threads that may be used, where 0 stands for one per core.
    pub(crate) fn threads(&self) -> usize {
        self.options.engine.threads
    }
}

pub(super) fn mask_warnings(masks: &[Pattern]) -> Vec<String> {
    let warning = |mask: &Pattern| {
        let mask = mask.as_str();
        format!("--mask '{mask}' cannot match a line break, since a mask applies within one line")
    };
    masks
        .iter()
        .filter(|mask| mask.expects_line_break())
        .map(warning)
        .collect()
}

fn engine_options(args: &Args) -> Result<Options> {
    let compare = &args.compare;
    let effort = if compare.minimal {
        Effort::Unlimited
    } else if compare.speed_large_files {
        Effort::Low
    } else {
        Effort::Normal
    };
    let mut options = Options::new()
        .by(compare.by.unwrap_or_default())
        .metric(compare.metric.unwrap_or_default())
        .algorithm(compare.algorithm.unwrap_or_default())
        .threads(compare.threads.unwrap_or_default())
        .effort(effort);
    if let Some(bytes) = compare.memory {
        options = options.memory(bytes);
    }
    match forced_simd()? {
        Some(simd) => options.simd(simd).context("BITDIFF_SIMD"),
        None => Ok(options),
    }
}

fn forced_simd() -> Result<Option<Simd>> {
    let Some(name) = env::var_os("BITDIFF_SIMD").filter(|name| !name.is_empty()) else {
        return Ok(None);
    };
    let known = [Simd::Scalar, Simd::Avx2, Simd::Avx512, Simd::Neon];
    match known.into_iter().find(|simd| name == *simd.to_string()) {
        Some(simd) => Ok(Some(simd)),
        None => bail!(
            "BITDIFF_SIMD: '{}' is not scalar, avx2, avx512 or neon",
            name.display()
        ),
    }
}

/// GNU diff slides a change into the files' equal ends as far as it prints context. This gives that number of
/// lines.
fn gnu_horizon(args: &Args, output: &Presentation) -> usize {
    let context = match output.format {
        Format::Lines(LineFormat::Unified | LineFormat::Context) => output.style.context,
        _ => 0,
    };
    context.max(args.compare.horizon_lines.unwrap_or(0))
}

fn ignore(args: &Args, tab_size: usize) -> Result<Ignore> {
    let absolute = Bound::last(&args.ignore.abs_tol, None);
    let relative = Bound::last(&args.ignore.rel_tol, None);
    let has_tolerance = absolute.or(relative).is_some();
    let tolerance = args
        .ignore
        .tolerance(absolute.unwrap_or(0.0), relative.unwrap_or(0.0));
    let compare = &args.compare;
    Ok(Ignore {
        case: compare.ignore_case,
        unicode: locale::is_unicode(),
        tab_expansion: compare.ignore_tab_expansion.then_some(tab_size),
        trailing_space: compare.ignore_trailing_space,
        space_change: compare.ignore_space_change,
        line_ends: false,
        wrapping: args.ignore.ignore_wrapping,
        all_space: compare.ignore_all_space,
        ansi: args.ignore.ignore_ansi,
        normalization: args.ignore.ignore_normalization,
        masks: masks(args),
        tolerance: has_tolerance.then_some(tolerance),
        wildcards: args.ignore.wildcards,
        added_lines: args.ignore.ignore_added.contains(&Added::Lines),
    })
}

/// Adds the lines that `-B` and `-I` excuse.
fn with_excuses(mut options: Options, args: &Args) -> Result<Options> {
    for pattern in basic_regexes(&args.compare.ignore_matching_lines)? {
        options = options.ignore_lines_that(move |line| pattern.is_match(line));
    }
    Ok(options.ignore_blank_lines(args.compare.ignore_blank_lines))
}

/// Gives the masks, with the grammar that each preset stands for.
fn masks(args: &Args) -> Masks {
    let grammar = |preset: &Preset| match preset {
        Preset::Timestamp => Mask::Timestamp,
        Preset::Uuid => Mask::Uuid,
        Preset::Address => Mask::Address,
        Preset::Duration => Mask::Duration,
    };
    Masks {
        patterns: args.ignore.mask.clone(),
        presets: args.ignore.mask_preset.iter().map(grammar).collect(),
        decimal_mark: args.ignore.decimal_mark(),
    }
}

pub(super) fn conversion(args: &Args) -> Result<Conversion> {
    let pre = &args.content.pre;
    let mut converters = Vec::new();
    for (command, globs) in with_their_globs(&pre.commands, &pre.globs)? {
        // An empty command prints nothing, which would make all files the same.
        let is_blank = command.as_encoded_bytes().trim_ascii().is_empty();
        ensure!(!is_blank, "--pre: the command is empty");
        converters.push((Converter(command.clone()), converted_paths(&globs)?));
    }
    Ok(Conversion {
        decompresses: args.content.decompress,
        converters,
    })
}

/// Gives each `--pre` command its globs. A single command has all of them, wherever they stand. If there are
/// several commands, either each has the globs after it, or each has the globs before it.
fn with_their_globs<'a>(
    commands: &'a [(usize, OsString)],
    globs: &'a [(usize, String)],
) -> Result<Vec<(&'a OsString, Vec<&'a str>)>> {
    let globs_in = |places: Range<usize>| -> Vec<&str> {
        let within = globs.iter().filter(|(place, _)| places.contains(place));
        within.map(|(_, glob)| glob.as_str()).collect()
    };
    let Some((last_place, last)) = commands.last() else {
        return Ok(Vec::new());
    };
    if globs.is_empty() || commands.iter().all(|(_, command)| command == last) {
        return Ok(vec![(last, globs_in(0..usize::MAX))]);
    }
    let mut bounds: Vec<usize> = commands.iter().map(|(place, _)| *place).collect();
    // If no glob follows the last command, the user has put each command's globs before it.
    if globs_in(*last_place..usize::MAX).is_empty() {
        bounds.insert(0, 0);
    } else {
        bounds.push(usize::MAX);
    }
    let shares: Vec<Vec<&str>> = bounds.windows(2).map(|at| globs_in(at[0]..at[1])).collect();
    ensure!(
        globs_in(0..bounds[0]).is_empty() && shares.iter().all(|share| !share.is_empty()),
        "with several --pre commands, put the --pre-glob options of each right after it"
    );
    Ok(commands.iter().map(|(_, it)| it).zip(shares).collect())
}

fn converted_paths(globs: &[&str]) -> Result<Option<PathPatterns>> {
    let mut patterns: Vec<String> = globs.iter().map(|glob| at_any_depth(glob)).collect();
    // A list that starts by taking files back must have taken all files first.
    if globs.first().is_some_and(|glob| glob.starts_with('!')) {
        patterns.insert(0, "*".into());
    }
    PathPatterns::of_option(&patterns, NameCase::Minded).context("--pre-glob")
}

/// The two sides have different roots, so a pattern is matched with the end of a path.
fn at_any_depth(glob: &str) -> String {
    let (sign, pattern) = glob
        .strip_prefix('!')
        .map_or(("", glob), |pattern| ("!", pattern));
    format!(
        "{sign}**/{}",
        pattern.trim_start_matches("./").trim_start_matches('/')
    )
}
