//! The settings for how the output looks. None of them affects a verdict, except that `-E` takes the size of
//! a tab from here.

use std::ffi::OsString;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use bstr::ByteSlice;

use super::audience::Audience;
use super::format::Format;
use super::view;
use crate::cli::args::{Args, CiSystem, Words, only_value};
use crate::cli::basic_regex::BasicRegex;
use crate::cli::locale;
use crate::diff::LineTest;
use crate::model::Sides;
use crate::render::View;
use crate::render::gnu::Style;
use crate::render::link::LinkFormat;

pub(crate) struct Presentation {
    pub(crate) format: Format,
    pub(crate) audience: Audience,
    pub(crate) style: Style,
    pub(crate) view: View,
    /// This is None unless the view is to have links.
    pub(crate) link_format: Option<LinkFormat>,
    pub(crate) labels: Sides<Option<Vec<u8>>>,
    /// This is `diff` with the options as they were typed.
    pub(crate) command_line: Vec<u8>,
    pub(crate) paginates: bool,
    pub(crate) reports_identical: bool,
    /// Sentences start with a blank, by which `sdiff -o` knows them.
    pub(crate) assists_merge: bool,
    pub(crate) refines: bool,
    pub(crate) annotations: Option<CiSystem>,
    pub(crate) junit: Option<PathBuf>,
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
            link_format: view::link_format(args, audience)?,
            format,
            audience,
            style,
            labels: Sides::new(labels.next(), labels.next()),
            command_line: command_line(&words.typed),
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

/// A shell gives these characters a meaning wherever they stand.
const SPECIAL: &str = " \t\n\r!\"$&'()*;<=>?[\\^`|";
/// GNU diff puts a word with an apostrophe in double quotes only if it has none of these characters.
const UNSAFE_IN_DOUBLE_QUOTES: &str = "\t\n\r!\"$&()*;<=>?[\\^`|#~{}";

/// Gives `diff` and the options, quoted for a shell, as they are echoed before each pair of a directory.
fn command_line(options: &[OsString]) -> Vec<u8> {
    let quoted = options.iter().map(|word| quoted(word.as_encoded_bytes()));
    bstr::join(" ", std::iter::once("diff".into()).chain(quoted))
}

fn quoted(word: &[u8]) -> Vec<u8> {
    let is_special_as_a_whole = matches!(word, [] | [b'#' | b'~', ..] | b"{" | b"}");
    if !is_special_as_a_whole && word.find_byteset(SPECIAL).is_none() {
        word.to_vec()
    } else if word.contains(&b'\'') && word.find_byteset(UNSAFE_IN_DOUBLE_QUOTES).is_none() {
        [b"\"", word, b"\""].concat()
    } else {
        [b"'", &word.replace("'", r"'\''")[..], b"'"].concat()
    }
}
