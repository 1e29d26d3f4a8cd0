//! Decides which files are compared as data, and what counts in them.

use anyhow::{Result, bail};
use bstr::ByteSlice;

use super::format::Format;
use crate::align::Settings;
use crate::cli::args::{Added, Args, Bound, Layer, Structure, Threshold, Unordered, Word, Words};
use crate::compare::Options;
use crate::model::Sides;
use crate::structure::{
    Criteria, Field, FieldTreatment, IgnoredAdditions, Key, Order, Syntax, TableOptions, Treatment,
};

/// `--structure auto` tells the syntax of a file by these endings of its name.
const ENDINGS: &[(&str, Syntax)] = &[
    ("json", Syntax::Json),
    ("geojson", Syntax::Json),
    ("jsonl", Syntax::JsonLines),
    ("ndjson", Syntax::JsonLines),
    ("csv", Syntax::Csv),
    ("tsv", Syntax::Tsv),
];

/// `--structure all` knows these endings too, and tries them first.
const MORE_ENDINGS: &[(&str, Syntax)] = &[
    ("json", Syntax::Jsonc),
    ("jsonc", Syntax::Jsonc),
    ("ipynb", Syntax::Jsonc),
    ("yaml", Syntax::Yaml),
    ("yml", Syntax::Yaml),
    ("toml", Syntax::Toml),
    ("xml", Syntax::Xml),
];

pub(crate) struct Data {
    /// This is None if only the order of lines is ignored.
    structure: Option<Structure>,
    pub(crate) criteria: Criteria,
    /// These named fields were typed or stand in a rule, and do not come from `BITDIFF_OPTIONS`. Only they
    /// must match something. Each has the option that names it.
    typed_fields: Vec<(Field, Word)>,
}

impl Data {
    /// Gives None if every file is compared as text, in order.
    pub(super) fn resolve(
        args: &Args,
        words: &Words,
        format: &Format,
        options: &Options,
    ) -> Result<Option<Box<Self>>> {
        let data = &args.data;
        let structure = data.structure_in_use();
        if structure.is_none() && !data.ignores_all_order() {
            return Ok(None);
        }
        let mut criteria = Criteria {
            ignore: options.ignore.clone(),
            ignored_additions: IgnoredAdditions {
                fields: args.ignore.ignore_added.contains(&Added::Fields),
                items: args.ignore.ignore_added.contains(&Added::Items),
            },
            order: if data.ignores_all_order() {
                Order::Ignored
            } else {
                Order::Counts
            },
            unordered: data.unordered_arrays().map(Field::of_array).collect(),
            fields: Vec::new(),
            keys: data.key.iter().map(|key| Key::new(key)).collect(),
            key_ignore: None,
            needs_pointers: matches!(format, Format::JsonPatch),
            weighs_changes: args.output.explain
                || matches!(args.compare.max_distance, Some(Threshold::Share(_))),
            takes_remarks: !args.reports.update
                && !matches!(
                    format,
                    Format::Brief | Format::Distance | Format::NameStatus | Format::JsonPatch
                ),
            table: TableOptions {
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
        treat_fields(args, &mut criteria);
        if let Some(key) = criteria.inexact_key() {
            bail!(
                "--key {key} must be compared exactly, so it cannot be ignored or have a tolerance"
            );
        }
        Ok(Some(Box::new(Self {
            structure,
            criteria,
            typed_fields: typed_fields(args, words),
        })))
    }

    /// Gives the syntax in which the files with these names are read, or None if they are read as text.
    pub(crate) fn syntaxes(&self, names: Sides<&[u8]>) -> Option<Sides<Syntax>> {
        let more_endings = match self.structure? {
            Structure::Named(syntax) => return Some(Sides::both(syntax)),
            Structure::Auto => &[],
            Structure::All => MORE_ENDINGS,
        };
        // A pipe or a temporary file has a name that says nothing.
        let Sides { old, new } = names.map(|name| syntax_by_ending(name, more_endings));
        let syntaxes = Sides::new(old.or(new)?, new.or(old)?);
        (syntaxes.old.is_table() == syntaxes.new.is_table()).then_some(syntaxes)
    }

    /// Whether a file that cannot be read as data is compared as text, since only its name said
    /// that it is data.
    pub(crate) fn falls_back_to_text(&self) -> bool {
        matches!(self.structure, Some(Structure::Auto | Structure::All))
    }

    /// Gives the index of each typed field among all the named fields.
    pub(crate) fn typed_fields(&self) -> impl Iterator<Item = usize> {
        let named = self.criteria.named_fields().enumerate();
        named.filter_map(|(place, field)| self.typed_option(field).map(|_| place))
    }

    fn typed_option(&self, field: &Field) -> Option<&Word> {
        let found = self.typed_fields.iter().find(|(typed, _)| typed == field);
        found.map(|(_, option)| option)
    }

    /// Puts `FILE:LINE` before a `message` about the named field with this index, if a rule names it.
    pub(crate) fn locate(&self, field: usize, message: String) -> String {
        let field = self.criteria.named_fields().nth(field);
        match field.and_then(|field| self.typed_option(field)) {
            Some(option) => option.locate(message),
            None => message,
        }
    }

    pub(crate) fn ignores_order(&self) -> bool {
        self.criteria.order == Order::Ignored
    }

    /// Names the option that gave the named field with this index, for a message.
    pub(crate) fn option_of(&self, field: usize) -> String {
        match self.criteria.fields.get(field) {
            Some(FieldTreatment {
                field,
                treatment: Treatment::Ignored,
            }) => format!("--ignore-field {field}"),
            Some(treated) => format!("the tolerance for {}", treated.field),
            None => match field.checked_sub(self.criteria.first_unordered()) {
                Some(array) => format!("--ignore-order={}", self.criteria.unordered[array]),
                None => {
                    let key = &self.criteria.keys[field - self.criteria.first_key()];
                    format!("--key {}", key.written)
                }
            },
        }
    }
}

fn syntax_by_ending(name: &[u8], more_endings: &[(&str, Syntax)]) -> Option<Syntax> {
    let (_, ending) = name.rsplit_once_str(".")?;
    let known = more_endings
        .iter()
        .chain(ENDINGS)
        .find(|(known, _)| ending.eq_ignore_ascii_case(known.as_bytes()));
    known.map(|&(_, syntax)| syntax)
}

fn typed_fields(args: &Args, words: &Words) -> Vec<(Field, Word)> {
    let name = |name: &String| Some(Field::new(name));
    let bounded = |bound: &Bound| bound.field.as_deref().map(Field::new);
    let array = |order: &Unordered| order.array().map(Field::of_array);
    // Each option has one value for each of its words.
    let values: [(&str, Vec<Option<Field>>); 5] = [
        ("key", args.data.key.iter().map(name).collect()),
        (
            "ignore_field",
            args.data.ignore_field.iter().map(name).collect(),
        ),
        ("abs_tol", args.ignore.abs_tol.iter().map(bounded).collect()),
        ("rel_tol", args.ignore.rel_tol.iter().map(bounded).collect()),
        (
            "ignore_order",
            args.data.ignore_order.iter().map(array).collect(),
        ),
    ];
    let mut typed = Vec::new();
    for (id, fields) in values {
        let options = words.options().iter().filter(|option| option.id == id);
        for (field, option) in fields.into_iter().zip(options) {
            if option.layer != Layer::Default {
                typed.extend(field.map(|field| (field, option.clone())));
            }
        }
    }
    typed
}

pub(super) fn fields_with_bounds(args: &Args) -> impl Iterator<Item = &str> {
    let bounds = args.ignore.abs_tol.iter().chain(&args.ignore.rel_tol);
    bounds.filter_map(|bound| bound.field.as_deref())
}

/// A field's own bounds take the place of both general ones, so that `id=0` makes it exact.
fn treat_fields(args: &Args, criteria: &mut Criteria) {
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
        criteria.treat(Field::new(name), treatment);
    }
}
