//! Turns the options into the one thing that the program is asked to do.

use std::borrow::Cow;
use std::ffi::OsString;
use std::path::Path;
use std::sync::Arc;

use anyhow::{Result, bail, ensure};

use super::audience::{Audience, Caller};
use super::comparison::{self, Comparison};
use super::effect;
use super::effect::{Mode, Settled};
use super::format::Format;
use super::layers::Layers;
use super::paging::Paging;
use super::patch::PatchConfig;
use super::presentation::Presentation;
use super::rules::Rules;
use super::search::SearchConfig;
use super::walk::{self, WalkOptions};
use crate::cli::args::{Args, Document, Words, only_value};
use crate::cli::input::Conversion;
use crate::cli::persona::Persona;
use crate::model::{Sides, Simd};

pub(crate) enum Command {
    /// Print the version, and this instruction set as the one in use.
    Version(Simd),
    Generate(Document),
    ListSyntax,
    Search(Box<SearchConfig>),
    Patch(Box<PatchConfig>),
    Compare(Box<Config>),
}

/// The settings of a run that compares files.
pub(crate) struct Config {
    /// The pairs that the user named. Under git there are none.
    pub(crate) operands: Vec<Sides<OsString>>,
    /// These are all the files that the command line names to be read.
    pub(crate) named_inputs: Vec<OsString>,
    pub(crate) walk: Arc<WalkOptions>,
    pub(crate) comparison: Comparison,
    pub(crate) output: Presentation,
    pub(crate) paging: Option<Paging>,
    pub(crate) status_for_difference: u8,
    /// Whether OLD is to be rewritten so that the comparison passes.
    pub(crate) updates: bool,
    /// This is None unless there are rules. The settings above are then for the files that get none.
    pub(super) layers: Option<Box<Layers>>,
}

impl Config {
    pub(crate) fn has_rules(&self) -> bool {
        self.layers.is_some()
    }

    /// Gives the conversion for the file at `path`, which starts at the root. If the file's rules are wrong,
    /// that is reported once the pairs are known.
    pub(crate) fn conversion_for(&self, path: &Path) -> Cow<'_, Conversion> {
        let by_rules = |layers: &Layers| {
            let settled = layers.settle(&layers.rules.matching(path, false)).ok()?;
            comparison::conversion(&settled.args).ok()
        };
        match self.layers.as_deref().and_then(by_rules) {
            Some(conversion) => Cow::Owned(conversion),
            None => Cow::Borrowed(&self.comparison.conversion),
        }
    }

    /// Gives the settings of this run for the pairs that have other `options`.
    pub(super) fn with_options(&self, options: &Settled, layers: &Layers) -> Result<Self> {
        let Settled { args, words, .. } = options;
        let (comparison, output) = for_pairs(args, words, layers.persona, layers.caller)?;
        Ok(Self {
            operands: self.operands.clone(),
            named_inputs: Vec::new(),
            walk: self.walk.clone(),
            comparison,
            output,
            paging: None,
            layers: None,
            ..*self
        })
    }
}

/// Resolves how a pair is compared and shown.
fn for_pairs(
    args: &Args,
    words: &Words,
    persona: Persona,
    caller: Caller,
) -> Result<(Comparison, Presentation)> {
    let audience = Audience::detect(args, persona, caller);
    let format = Format::resolve(args, persona, &audience)?;
    let mut output = Presentation::resolve(args, words, format, audience)?;
    let comparison = Comparison::resolve(args, words, &output, persona)?;
    let ignore = comparison.options.ignore.clone();
    output.view = output.view.minimal(args.compare.minimal).ignoring(ignore);
    Ok((comparison, output))
}

impl Command {
    /// Gives the command, and a note for each typed option that will have no effect.
    pub(crate) fn resolve(
        mut args: Args,
        mut words: Words,
        persona: Persona,
        caller: Caller,
    ) -> Result<(Self, Vec<String>)> {
        let compares = !args.only_prints() && Mode::of(&args, persona, caller) == Mode::Compare;
        if args.compare.rules.is_empty() || !compares {
            let notes = effect::settle(&mut args, &mut words, persona, caller)?;
            return Ok((
                Self::of_settled(args, &words, None, persona, caller)?,
                notes,
            ));
        }
        let reads_stdin = |names: &[OsString]| names.iter().any(|name| name == "-");
        let directories = &args.directories;
        let compared = [&args.operands, &directories.from_file, &directories.to_file];
        ensure!(
            !reads_stdin(&args.compare.rules) || !compared.iter().any(|names| reads_stdin(names)),
            "-: standard input cannot hold both the rules and a file to compare"
        );
        let rules = Rules::read(&args.compare.rules, walk::name_case(&args))?;
        let (layers, plain) = Layers::new(Arc::new(rules), &words, persona, caller)?;
        let args = plain.words.to_args()?;
        let command = Self::of_settled(args, &plain.words, Some(layers), persona, caller)?;
        // Which options are idle depends on the rules that the files get, so the notes must wait for those.
        Ok((command, Vec::new()))
    }

    fn of_settled(
        args: Args,
        words: &Words,
        layers: Option<Layers>,
        persona: Persona,
        caller: Caller,
    ) -> Result<Self> {
        let (comparison, output) = for_pairs(&args, words, persona, caller)?;
        let rules = layers.as_ref().map(|layers| layers.rules.clone());
        let walk = WalkOptions::resolve(&args, words, &output.format, rules)?;
        // The settings are resolved first, so that a bad value is refused even beside `--version`.
        if args.version {
            return Ok(Self::Version(comparison.options.engine.backend.simd()));
        } else if let Some(document) = args.generate {
            return Ok(Self::Generate(document));
        } else if args.view.list_syntax {
            return Ok(Self::ListSyntax);
        }
        let operands = match Mode::of(&args, persona, caller) {
            Mode::Patch => return Ok(Self::Patch(Box::new(PatchConfig::resolve(args, output)))),
            Mode::Search => {
                let search = SearchConfig::resolve(args, &comparison, &output, walk)?;
                return Ok(Self::Search(Box::new(search)));
            }
            Mode::Compare if caller == Caller::Git => Vec::new(),
            Mode::Compare => operand_pairs(&args)?,
        };
        let paging = Paging::of_comparison(args.patch.paging, caller);
        // Git stops at any status but 0, unless it was told to trust ours.
        let hides_difference = caller == Caller::Git && !args.git.exit_code;
        let directories = args.directories;
        let named_inputs = [
            args.operands,
            args.compare.rules,
            directories.exclude_from,
            directories.from_file,
            directories.to_file,
        ];
        Ok(Self::Compare(Box::new(Config {
            operands,
            named_inputs: named_inputs.concat(),
            walk: Arc::new(walk),
            layers: layers.map(Box::new),
            comparison,
            output,
            paging,
            status_for_difference: if hides_difference { 0 } else { 1 },
            updates: args.reports.update,
        })))
    }
}

fn operand_pairs(args: &Args) -> Result<Vec<Sides<OsString>>> {
    let from = only_value("--from-file", &args.directories.from_file)?;
    let to = only_value("--to-file", &args.directories.to_file)?;
    let pair = |old: &OsString, new: &OsString| Sides::new(old.clone(), new.clone());
    let pairs = match (from, to, &args.operands[..]) {
        (Some(old), _, operands) => operands.iter().map(|new| pair(old, new)).collect(),
        (_, Some(new), operands) => operands.iter().map(|old| pair(old, new)).collect(),
        (.., [old, new]) => vec![pair(old, new)],
        (.., [_, _, extra, ..]) => bail!("extra operand '{}'", extra.display()),
        (.., [only]) => bail!("missing operand after '{}'", only.display()),
        (.., []) => bail!("missing operands: give OLD and NEW, or --patch to read a patch"),
    };
    // A later pair would find standard input drained, and take it for an empty file.
    let reading_stdin = pairs.iter().filter(|pair| pair.any(|name| name == "-"));
    ensure!(
        reading_stdin.count() <= 1,
        "-: standard input can be compared only once"
    );
    Ok(pairs)
}
