//! The settings that decide whether two files are the same: how they are read, and which changes count.

use std::env;

use anyhow::{Context, Result, bail};

use super::conversion;
use super::data::Data;
use super::format::{Format, LineFormat};
use super::presentation::{Presentation, basic_regexes};
use super::presets;
use crate::cli::args::{Args, Bound, Threshold, Words};
use crate::cli::input::Conversion;
use crate::cli::input::encoding::Decoding;
use crate::cli::locale;
use crate::cli::persona::Persona;
use crate::compare::Options;
use crate::model::{By, Effort, Simd};
use crate::token::ignore::{Ignore, Pattern};

#[derive(Default)]
pub(in crate::cli) struct Comparison {
    pub(in crate::cli) options: Options,
    /// This is None if every file is compared as text, in order.
    pub(in crate::cli) data: Option<Box<Data>>,
    pub(in crate::cli) threshold: Option<Threshold>,
    pub(in crate::cli) max_hunks: Option<usize>,
    pub(in crate::cli) conversion: Conversion,
    pub(in crate::cli) decoding: Decoding,
    pub(in crate::cli) ignores_encoding: bool,
    pub(in crate::cli) strips_cr: bool,
    /// Whether no file is taken for binary, whatever it holds.
    pub(in crate::cli) takes_all_as_text: bool,
    pub(in crate::cli) explains: bool,
    /// Whether there are hints and a progress bar, which GNU diff lacks.
    pub(in crate::cli) advises: bool,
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
            max_hunks: args.reports.max_hunks,
            conversion: conversion::resolve(args)?,
            decoding: args.ignore.encoding.unwrap_or(default_decoding),
            ignores_encoding: args.ignore.ignore_encoding,
            strips_cr: args.compare.strip_trailing_cr,
            takes_all_as_text: args.compare.text,
            explains: args.output.explain,
            advises: persona == Persona::Bitdiff,
        })
    }

    /// Whether files are the same only if their bytes are, and no file can fail to decode.
    pub(in crate::cli) fn is_exact(&self) -> bool {
        let is_respelt = self.strips_cr || self.ignores_encoding;
        self.options.ignore.is_nothing()
            && self.options.excuses.is_empty()
            && self.data.is_none()
            && self.threshold.is_none()
            && !is_respelt
            && !matches!(self.decoding, Decoding::Labels(_))
    }

    /// Gives a comparison with the same tokens and engine, in which nothing is ignored, converted or decoded.
    pub(in crate::cli) fn strict(&self) -> Self {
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
    pub(in crate::cli) fn warnings(&self) -> Vec<String> {
        let masks = self.options.ignore.masks.patterns.iter();
        let warning = |mask: &Pattern| {
            let mask = mask.as_str();
            format!(
                "--mask '{mask}' cannot match a line break, since a mask applies within one line"
            )
        };
        masks
            .filter(|mask| mask.expects_line_break())
            .map(warning)
            .collect()
    }

    /// The most threads that may be used, where 0 stands for one per core.
    pub(in crate::cli) fn threads(&self) -> usize {
        self.options.engine.threads
    }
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
        masks: presets::masks(args),
        tolerance: has_tolerance.then_some(tolerance),
    })
}

/// Adds the lines that `-B` and `-I` excuse.
fn with_excuses(mut options: Options, args: &Args) -> Result<Options> {
    for pattern in basic_regexes(&args.compare.ignore_matching_lines)? {
        options = options.ignore_lines_that(move |line| pattern.is_match(line));
    }
    Ok(options.ignore_blank_lines(args.compare.ignore_blank_lines))
}
