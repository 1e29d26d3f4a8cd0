//! Which files are compared as data, and by what rules.

use anyhow::{Result, bail, ensure};
use bstr::ByteSlice;

use super::format::{Format, LineFormat};
use crate::align::Settings;
use crate::cli::args::{Args, Bound, Structure, Threshold, Words};
use crate::compare::Options;
use crate::model::{By, Metric, Sides};
use crate::structure::{Field, FieldRule, Order, Rules, Syntax, TableRules, Treatment};

/// The endings by which `--structure auto` goes.
const ENDINGS: &[(&str, Syntax)] = &[
    ("json", Syntax::Json),
    ("geojson", Syntax::Json),
    ("jsonl", Syntax::JsonLines),
    ("ndjson", Syntax::JsonLines),
    ("csv", Syntax::Csv),
    ("tsv", Syntax::Tsv),
];

/// The ids of the options that ask for a comparison as data, apart from those that name fields.
const DATA_OPTIONS: &[&str] = &[
    "structure",
    "ignore_order",
    "no_header",
    "separator",
    "skip_lines",
];

pub(in crate::cli) struct Data {
    /// None if only the order of lines is ignored.
    structure: Option<Structure>,
    pub(in crate::cli) rules: Rules,
    /// The named fields that do not come from `BITDIFF_OPTIONS`. Only these must match something.
    typed_fields: Vec<Field>,
}

impl Data {
    /// None if every file is compared as text, in order.
    pub(super) fn resolve(
        args: &Args,
        words: &Words,
        format: &Format,
        options: &Options,
    ) -> Result<Option<Box<Self>>> {
        let data = &args.data;
        let json = Structure::Named(Syntax::Json);
        let is_typed = |id: &str| times_typed(words, id) > 0;
        let typed_fields = typed_fields(args, words);
        let is_asked_for = !typed_fields.is_empty() || DATA_OPTIONS.iter().any(|id| is_typed(id));
        if !is_asked_for && format_for_lines_in_order(args, format).is_some() {
            return Ok(None);
        }
        let structure = match data.structure {
            _ if is_typed("json_patch") && !is_typed("structure") => Some(json),
            structure => structure.or(data.json_patch.then_some(json)),
        };
        refuse_misplaced_options(args, structure)?;
        if structure.is_none() && !data.ignore_order {
            return Ok(None);
        }
        refuse_options_for_text(args, structure)?;
        refuse_formats(args, format, structure)?;
        let mut rules = Rules {
            ignore: options.ignore.clone(),
            order: if data.ignore_order {
                Order::Ignored
            } else {
                Order::Counts
            },
            fields: Vec::new(),
            keys: data.key.iter().map(|key| Field::new(key)).collect(),
            key_ignore: None,
            needs_pointers: matches!(format, Format::JsonPatch),
            weighs_changes: args.output.explain
                || matches!(args.compare.max_distance, Some(Threshold::Share(_))),
            table: TableRules {
                lacks_header: data.no_header,
                allows_nul: args.compare.text,
                separators: Sides::from_fn(|side| Some(data.separator?[side])),
                skipped_lines: Sides::from_fn(|side| Some(data.skip_lines?[side])),
            },
            // The ceiling decides which of several shortest scripts is found. Items are paired within
            // the gaps of that script, so the number of changes would depend on `--memory`.
            engine: Settings {
                memory: Settings::default().memory,
                ..options.engine.clone()
            },
            tuning: Default::default(),
        };
        treat_fields(args, &mut rules);
        if let Some(key) = rules.inexact_key() {
            bail!(
                "--key {key} must be compared exactly, so it cannot be ignored or have a tolerance"
            );
        }
        Ok(Some(Box::new(Self {
            structure,
            rules,
            typed_fields,
        })))
    }

    /// How the files with these names are read, unless it is as text.
    pub(in crate::cli) fn syntaxes(&self, names: Sides<&[u8]>) -> Option<Sides<Syntax>> {
        if let Structure::Named(syntax) = self.structure? {
            return Some(Sides::both(syntax));
        }
        // A pipe or a temporary file has a name that says nothing.
        let Sides { old, new } = names.map(syntax_by_ending);
        let syntaxes = Sides::new(old.or(new)?, new.or(old)?);
        (syntaxes.old.is_table() == syntaxes.new.is_table()).then_some(syntaxes)
    }

    /// Whether a file that cannot be read as data is compared as text, since only its name said
    /// that it is data.
    pub(in crate::cli) fn falls_back_to_text(&self) -> bool {
        self.structure == Some(Structure::Auto)
    }

    /// The places among the rules' named fields of those that the command line names.
    pub(in crate::cli) fn typed_fields(&self) -> impl Iterator<Item = usize> {
        let named = self.rules.named_fields().enumerate();
        named.filter_map(|(place, field)| self.typed_fields.contains(field).then_some(place))
    }

    pub(in crate::cli) fn ignores_order(&self) -> bool {
        self.rules.order == Order::Ignored
    }

    /// The option that gave one of the rules' named fields, with the field.
    pub(in crate::cli) fn option_of(&self, field: usize) -> String {
        match self.rules.fields.get(field) {
            Some(FieldRule {
                field,
                treatment: Treatment::Ignored,
            }) => format!("--ignore-field {field}"),
            Some(rule) => format!("the tolerance for {}", rule.field),
            None => format!("--key {}", self.rules.keys[field - self.rules.fields.len()]),
        }
    }
}

fn syntax_by_ending(name: &[u8]) -> Option<Syntax> {
    let (_, ending) = name.rsplit_once_str(".")?;
    let known = ENDINGS
        .iter()
        .find(|(known, _)| ending.eq_ignore_ascii_case(known.as_bytes()));
    known.map(|&(_, syntax)| syntax)
}

fn times_typed(words: &Words, id: &str) -> usize {
    words
        .typed_options()
        .filter(|&(typed, _)| typed == id)
        .count()
}

fn typed_fields(args: &Args, words: &Words) -> Vec<Field> {
    // The values of an option start with those from `BITDIFF_OPTIONS`.
    let names = [
        ("key", &args.data.key),
        ("ignore_field", &args.data.ignore_field),
    ];
    let names = names.map(|(id, names)| names.iter().rev().take(times_typed(words, id)));
    let bounds = [
        ("abs_tol", &args.ignore.abs_tol),
        ("rel_tol", &args.ignore.rel_tol),
    ];
    let bounds = bounds.map(|(id, bounds)| bounds.iter().rev().take(times_typed(words, id)));
    let bounded = bounds
        .into_iter()
        .flatten()
        .filter_map(|bound| bound.field.as_ref());
    let all = names.into_iter().flatten().chain(bounded);
    all.map(|name| Field::new(name)).collect()
}

fn fields_with_bounds(args: &Args) -> impl Iterator<Item = &str> {
    let bounds = args.ignore.abs_tol.iter().chain(&args.ignore.rel_tol);
    bounds.filter_map(|bound| bound.field.as_deref())
}

/// A field's own bounds take the place of both general ones, so that `id=0` makes it exact.
fn treat_fields(args: &Args, rules: &mut Rules) {
    let tolerant = fields_with_bounds(args).map(|field| {
        let bound = |bounds: &[Bound]| Bound::last(bounds, Some(field)).unwrap_or(0.0);
        let tolerance = args
            .ignore
            .tolerance(bound(&args.ignore.abs_tol), bound(&args.ignore.rel_tol));
        (field, Treatment::Tolerant(tolerance))
    });
    let ignored = args
        .data
        .ignore_field
        .iter()
        .map(|field| (field.as_str(), Treatment::Ignored));
    for (name, treatment) in tolerant.chain(ignored) {
        rules.treat(Field::new(name), treatment);
    }
}

/// The first of these options that is given.
fn first_given<const N: usize>(options: [(bool, &'static str); N]) -> Option<&'static str> {
    options
        .into_iter()
        .find_map(|(is_given, name)| is_given.then_some(name))
}

/// Refuses the options that mean nothing under this `structure`.
fn refuse_misplaced_options(args: &Args, structure: Option<Structure>) -> Result<()> {
    let data = &args.data;
    let for_tables = first_given([
        (data.no_header, "--no-header"),
        (data.separator.is_some(), "--separator"),
        (data.skip_lines.is_some(), "--skip-lines"),
    ]);
    let for_fields = first_given([
        (!data.key.is_empty(), "--key"),
        (!data.ignore_field.is_empty(), "--ignore-field"),
        (
            fields_with_bounds(args).next().is_some(),
            "a tolerance for one field",
        ),
    ]);
    match (structure, for_tables, for_fields) {
        (None | Some(Structure::Named(Syntax::Json | Syntax::JsonLines)), Some(option), _) => {
            bail!("{option} needs --structure csv, tsv or auto")
        }
        (None, _, Some(option)) => bail!("{option} needs --structure"),
        _ => Ok(()),
    }
}

/// Refuses the options that no file of the run could take.
fn refuse_options_for_text(args: &Args, structure: Option<Structure>) -> Result<()> {
    let compare = &args.compare;
    let for_ordered_text = first_given([
        (compare.by.is_some_and(|by| by != By::Line), "--by"),
        (
            compare.metric.is_some_and(|metric| metric != Metric::Indel),
            "--metric",
        ),
        (args.reports.refine, "--refine"),
    ]);
    let for_lines = first_given([
        (compare.ignore_blank_lines, "-B"),
        (!compare.ignore_matching_lines.is_empty(), "-I"),
    ]);
    if let (Some(Structure::Named(_)), Some(option)) = (structure, for_ordered_text.or(for_lines)) {
        bail!("{option} is for text, and does not apply to --structure");
    }
    match for_ordered_text {
        Some(option) if args.data.ignore_order => {
            bail!("{option} does not apply to --ignore-order, which counts whole lines")
        }
        _ => Ok(()),
    }
}

fn refuse_formats(args: &Args, format: &Format, structure: Option<Structure>) -> Result<()> {
    let option = if structure.is_some() {
        "--structure"
    } else {
        "--ignore-order"
    };
    if matches!(format, Format::JsonPatch) {
        return refuse_for_json_patch(args, structure);
    }
    match format_for_lines_in_order(args, format) {
        Some(refused) => bail!(
            "{refused} cannot express the changes that {option} finds; use the default format, --json or --html"
        ),
        None => Ok(()),
    }
}

/// The name of the format, if it can express only the changes between lines in their order.
fn format_for_lines_in_order(args: &Args, format: &Format) -> Option<&'static str> {
    Some(match format {
        Format::JsonPatch => return None,
        Format::Lines(_) if args.output.paginate => "paginated output",
        Format::Lines(LineFormat::Normal) if args.output.normal => "the normal format",
        Format::Lines(LineFormat::Context) => "the context format",
        Format::Lines(LineFormat::Ed | LineFormat::ForwardEd) => "an ed script",
        Format::Lines(LineFormat::Rcs) => "the RCS format",
        Format::Lines(LineFormat::Merged(_)) => "a merged file",
        _ if args.output.sdiff_merge_assist => "the format for sdiff",
        _ => return None,
    })
}

fn refuse_for_json_patch(args: &Args, structure: Option<Structure>) -> Result<()> {
    ensure!(
        structure == Some(Structure::Named(Syntax::Json)),
        "--json-patch needs --structure json"
    );
    let spoiler = first_given([
        (args.reports.max_hunks.is_some(), "--max-hunks"),
        (args.reports.annotate.is_some(), "--annotate"),
        (args.directories.recursive, "-r"),
        (args.operands.len() > 2, "more than two files"),
    ]);
    match spoiler {
        Some(spoiler) => bail!(
            "--json-patch prints one whole patch for one pair, and cannot be combined with {spoiler}"
        ),
        None => Ok(()),
    }
}
