//! The settings for how the output looks. None of them affects a verdict, except that `-E` takes the size of
//! a tab from here.

use std::ffi::OsString;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use bstr::ByteSlice;

use super::audience::Audience;
use super::format::Format;
use super::repeated::only_value;
use super::{echo, view};
use crate::cli::args::{Args, CiSystem, Words};
use crate::cli::basic_regex::BasicRegex;
use crate::cli::locale;
use crate::diff::LineTest;
use crate::model::Sides;
use crate::render::View;
use crate::render::gnu::Style;

pub(in crate::cli) struct Presentation {
    pub(in crate::cli) format: Format,
    pub(in crate::cli) audience: Audience,
    pub(in crate::cli) style: Style,
    pub(in crate::cli) view: View,
    pub(in crate::cli) labels: Sides<Option<Vec<u8>>>,
    /// This is `diff` with the options as they were typed.
    pub(in crate::cli) command_line: Vec<u8>,
    pub(in crate::cli) paginates: bool,
    pub(in crate::cli) reports_identical: bool,
    /// Sentences start with a blank, by which `sdiff -o` knows them.
    pub(in crate::cli) assists_merge: bool,
    pub(in crate::cli) refines: bool,
    pub(in crate::cli) annotations: Option<CiSystem>,
    pub(in crate::cli) junit: Option<PathBuf>,
}

impl Presentation {
    pub(super) fn resolve(
        args: &Args,
        words: &Words,
        format: Format,
        audience: Audience,
    ) -> Result<Self> {
        let output = &args.output;
        ensure!(output.label.len() <= 2, "too many file label options");
        let mut labels = output
            .label
            .iter()
            .map(|label| label.as_encoded_bytes().to_vec());
        let style = style(args, words, audience)?;
        Ok(Self {
            view: view::resolve(args, words, &format, &style, audience)?,
            format,
            audience,
            style,
            labels: Sides::new(labels.next(), labels.next()),
            command_line: echo::command_line(&words.typed),
            paginates: output.paginate,
            reports_identical: output.report_identical_files,
            assists_merge: output.sdiff_merge_assist,
            refines: args.reports.refine,
            annotations: args.reports.annotate,
            junit: args.reports.junit.clone(),
        })
    }
}

fn style(args: &Args, words: &Words, audience: Audience) -> Result<Style> {
    let output = &args.output;
    let default = Style::default();
    Ok(Style {
        context: context(args, words),
        tab_size: only_value("--tabsize", &output.tabsize)?
            .copied()
            .unwrap_or(default.tab_size),
        expands_tabs: output.expand_tabs,
        unicode: locale::is_unicode(),
        initial_tab: output.initial_tab,
        suppresses_blank_empty: output.suppress_blank_empty,
        names_controls: audience.wants_view && audience.is_watched,
        palette: if audience.wants_colour {
            view::palette(args)
        } else {
            None
        },
        heading: heading_test(args)?,
        threads: args.compare.threads.unwrap_or(0),
        ..default
    })
}

/// Gives the number of context lines. As in GNU diff the largest length that is given wins, except that
/// digits alone, as in `-u1`, beat the length that `-u` and `-c` imply.
pub(super) fn context(args: &Args, words: &Words) -> usize {
    let output = &args.output;
    let default = Style::default().context;
    let digits = words.digits();
    let Some(explicit) = context_lengths(args).max() else {
        return digits.unwrap_or(default);
    };
    let implied = (output.unified_flag || output.context_flag).then_some(default);
    implied.into_iter().chain(digits).fold(explicit, usize::max)
}

/// Gives the values of `-U`, `-C` and their long forms.
pub(super) fn context_lengths(args: &Args) -> impl Iterator<Item = usize> {
    let output = &args.output;
    let lists = [
        &output.unified_lines,
        &output.unified,
        &output.context_lines,
        &output.context,
    ];
    lists.into_iter().flatten().copied()
}

/// Gives the test for the lines that `-p` and `-F` allow as the heading of a hunk.
fn heading_test(args: &Args) -> Result<Option<Box<LineTest>>> {
    let patterns = basic_regexes(&args.output.show_function_line)?;
    let takes_c_functions = args.output.show_c_function;
    if patterns.is_empty() && !takes_c_functions {
        return Ok(None);
    }
    let unicode = locale::is_unicode();
    let starts_name = move |first: char| {
        matches!(first, '_' | '$') || (first.is_alphabetic() && (unicode || first.is_ascii()))
    };
    Ok(Some(Box::new(move |line| {
        let is_c_function = takes_c_functions && line.chars().next().is_some_and(starts_name);
        is_c_function || patterns.iter().any(|pattern| pattern.is_match(line))
    })))
}

pub(super) fn basic_regexes(patterns: &[OsString]) -> Result<Vec<BasicRegex>> {
    let compile =
        |pattern: &OsString| BasicRegex::new(pattern.as_encoded_bytes(), locale::is_unicode());
    patterns.iter().map(compile).collect()
}
