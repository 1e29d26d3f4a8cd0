//! The options that say which files are compared, how they are read, and which changes count.

use std::ffi::OsString;

use clap::{ArgMatches, Command};

use super::values::{Threshold, count, one_of, positive, size, tolerance};
use crate::cli::input::encoding::Decoding;
use crate::model::{Algorithm, By, Metric, Sides};
use crate::structure::{Syntax, TableOptions};
use crate::token::grammar::DecimalMark;
use crate::token::ignore::Pattern;
use crate::token::ignore::number::Tolerance;

#[derive(Default, clap::Args)]
#[command(next_help_heading = "What to compare")]
#[group(skip)]
pub(crate) struct Compare {
    /// Read from FILE which options apply to which paths
    #[arg(long, hide_short_help = true, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    pub(crate) rules: Vec<OsString>,
    /// Compare by line (default), word, grapheme or byte
    #[arg(hide_possible_values = true, long, value_name = "TOKEN", value_parser = one_of(&[("line", By::Line), ("word", By::Word), ("grapheme", By::Grapheme), ("byte", By::Byte)]))]
    pub(crate) by: Option<By>,
    /// Count by indel (default), levenshtein or damerau
    #[arg(hide_possible_values = true, long, value_parser = one_of(&[("indel|lcs", Metric::Indel), ("levenshtein", Metric::Levenshtein), ("damerau", Metric::Damerau)]))]
    pub(crate) metric: Option<Metric>,
    /// minimal finds the shortest diff; patience matches unique lines first [default: minimal]
    #[arg(long, hide_short_help = true, value_parser = one_of(&[("minimal", Algorithm::Minimal), ("patience", Algorithm::Patience)]))]
    pub(crate) algorithm: Option<Algorithm>,
    /// Always find the shortest diff, however long it takes
    #[arg(
        short = 'd',
        long,
        overrides_with = "speed_large_files",
        hide_short_help = true
    )]
    pub(crate) minimal: bool,
    /// Give up on the shortest diff sooner when large files differ a lot
    #[arg(short = 'H', long, hide_short_help = true)]
    pub(crate) speed_large_files: bool,
    /// Treat files at most K edits apart as the same
    #[arg(long, value_name = "K[%]", value_parser = Threshold::parse)]
    pub(crate) max_distance: Option<Threshold>,
    /// Limit the memory for the alignment; the files themselves are not counted [default: 256M]
    #[arg(long, hide_short_help = true, value_name = "SIZE", value_parser = size)]
    pub(crate) memory: Option<usize>,
    /// Use at most N threads [default: one per core]
    #[arg(long, hide_short_help = true, value_name = "N", value_parser = positive)]
    pub(crate) threads: Option<usize>,
    /// Treat every file as text, even if it looks binary
    #[arg(short = 'a', long, hide_short_help = true)]
    pub(crate) text: bool,
    /// Ignore case
    #[arg(short = 'i', long)]
    pub(crate) ignore_case: bool,
    /// Ignore changes between tabs and the equivalent spaces
    #[arg(short = 'E', long, hide_short_help = true)]
    pub(crate) ignore_tab_expansion: bool,
    /// Ignore white space at the ends of lines
    #[arg(short = 'Z', long, hide_short_help = true)]
    pub(crate) ignore_trailing_space: bool,
    /// Ignore changes in the amount of white space
    #[arg(short = 'b', long, hide_short_help = true)]
    pub(crate) ignore_space_change: bool,
    /// Ignore all white space
    #[arg(short = 'w', long)]
    pub(crate) ignore_all_space: bool,
    /// Ignore changes that only add or remove blank lines
    #[arg(short = 'B', long, hide_short_help = true)]
    pub(crate) ignore_blank_lines: bool,
    /// Ignore changes whose lines all match this basic regular expression
    #[arg(short = 'I', long, hide_short_help = true, value_name = "RE")]
    pub(crate) ignore_matching_lines: Vec<OsString>,
    /// Treat CRLF line endings as LF
    #[arg(long, hide_short_help = true)]
    pub(crate) strip_trailing_cr: bool,
    #[arg(long, hide = true, value_parser = count)]
    pub(crate) horizon_lines: Option<usize>,
    #[arg(long, hide = true)]
    pub(crate) binary: bool,
    #[arg(long, hide = true)]
    pub(crate) inhibit_hunk_merge: bool,
}

#[derive(Default, clap::Args)]
#[command(next_help_heading = "Directories")]
#[group(skip)]
pub(crate) struct Directories {
    /// Compare subdirectories too
    #[arg(short = 'r', long)]
    pub(crate) recursive: bool,
    /// Compare as git would, with renames, modes and links
    #[arg(long, conflicts_with = "starting_file")]
    pub(crate) tree: bool,
    /// Read zip and tar archives as folders; implies --tree and --decompress
    #[arg(long, hide_short_help = true, conflicts_with = "starting_file")]
    pub(crate) unpack: bool,
    /// With --tree, compare all permission bits, those of folders too
    #[arg(long, hide_short_help = true)]
    pub(crate) permissions: bool,
    /// With --tree, how similar two files must be to count as a rename [default: 50]
    #[arg(long, hide_short_help = true, value_name = "PERCENT", value_parser = percent, overrides_with = "no_renames")]
    pub(crate) find_renames: Option<u8>,
    /// With --tree, show a rename as a deletion and an addition
    #[arg(long, hide_short_help = true)]
    pub(crate) no_renames: bool,
    /// Skip .git and the files that each tree's .gitignore files exclude
    #[arg(long, hide_short_help = true)]
    pub(crate) gitignore: bool,
    /// Skip paths that match GLOB, written as in a .gitignore at the top of the tree
    #[arg(long, hide_short_help = true, value_name = "GLOB")]
    pub(crate) exclude_path: Vec<String>,
    /// Compare only the files that match GLOB, at any depth
    #[arg(long, hide_short_help = true, value_name = "GLOB")]
    pub(crate) include: Vec<String>,
    /// Treat a missing file as empty
    #[arg(short = 'N', long, hide_short_help = true)]
    pub(crate) new_file: bool,
    /// Treat a file that is missing from OLD as empty
    #[arg(short = 'P', long, hide_short_help = true)]
    pub(crate) unidirectional_new_file: bool,
    /// Skip files and directories whose name matches GLOB
    #[arg(short = 'x', long, value_name = "GLOB")]
    pub(crate) exclude: Vec<OsString>,
    /// Skip files and directories whose name matches a pattern in FILE
    #[arg(short = 'X', long, hide_short_help = true, value_name = "FILE")]
    pub(crate) exclude_from: Vec<OsString>,
    /// Skip top-level names that sort before NAME
    #[arg(short = 'S', long, hide_short_help = true, value_name = "NAME")]
    pub(crate) starting_file: Vec<OsString>,
    /// Compare symbolic links, not what they point to
    #[arg(long, hide_short_help = true)]
    pub(crate) no_dereference: bool,
    /// Ignore case when matching file names
    #[arg(
        long,
        hide_short_help = true,
        overrides_with = "no_ignore_file_name_case"
    )]
    pub(crate) ignore_file_name_case: bool,
    /// Respect case when matching file names (the default)
    #[arg(long, hide_short_help = true)]
    pub(crate) no_ignore_file_name_case: bool,
    /// Compare OLD with each of the other files given
    #[arg(
        long,
        hide_short_help = true,
        value_name = "OLD",
        conflicts_with = "to_file"
    )]
    pub(crate) from_file: Vec<OsString>,
    /// Compare each of the other files given with NEW
    #[arg(long, hide_short_help = true, value_name = "NEW")]
    pub(crate) to_file: Vec<OsString>,
}

fn percent(text: &str) -> Result<u8, &'static str> {
    let number = text.strip_suffix('%').unwrap_or(text).parse().ok();
    number
        .filter(|number| (1..=100).contains(number))
        .ok_or("not a whole percentage from 1 to 100")
}

#[derive(Default, clap::Args)]
#[command(next_help_heading = "Content")]
#[group(skip)]
pub(crate) struct Content {
    /// Decompress gzip, zstd, xz and bzip2 files before comparing them
    #[arg(long, hide_short_help = true)]
    pub(crate) decompress: bool,
    #[command(flatten)]
    pub(crate) pre: Pre,
}

#[derive(clap::Args)]
#[group(skip)]
struct PreOptions {
    /// Pipe each file through this shell command and compare the output; the file's name is in $BITDIFF_FILE
    #[arg(long, hide_short_help = true, value_name = "COMMAND")]
    pre: Vec<OsString>,
    /// Run the --pre before it only on files that match GLOB; !GLOB excludes files
    #[arg(long, hide_short_help = true, value_name = "GLOB")]
    pre_glob: Vec<String>,
}

/// The values of `--pre` and `--pre-glob`, each with its place among the arguments. The places tell which
/// globs belong to which command.
#[derive(Default)]
pub(crate) struct Pre {
    pub(crate) commands: Vec<(usize, OsString)>,
    pub(crate) globs: Vec<(usize, String)>,
}

impl clap::FromArgMatches for Pre {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let places = |id| matches.indices_of(id).into_iter().flatten();
        let options = PreOptions::from_arg_matches(matches)?;
        Ok(Self {
            commands: places("pre").zip(options.pre).collect(),
            globs: places("pre_glob").zip(options.pre_glob).collect(),
        })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}

impl clap::Args for Pre {
    fn augment_args(command: Command) -> Command {
        PreOptions::augment_args(command)
    }

    fn augment_args_for_update(command: Command) -> Command {
        PreOptions::augment_args_for_update(command)
    }
}

#[derive(Default, clap::Args)]
#[command(next_help_heading = "What else to ignore")]
#[group(skip)]
pub(crate) struct Ignore {
    /// Ignore differences in text that matches REGEX
    #[arg(long, value_name = "REGEX", value_parser = Pattern::new)]
    pub(crate) mask: Vec<Pattern>,
    /// Use built-in masks; separate several names with commas
    #[arg(
        long,
        value_name = "NAME",
        value_delimiter = ',',
        hide_short_help = true
    )]
    pub(crate) mask_preset: Vec<Preset>,
    /// Ignore what only NEW has; separate several kinds with commas
    #[arg(
        long,
        value_name = "KIND",
        value_delimiter = ',',
        hide_short_help = true
    )]
    pub(crate) ignore_added: Vec<Added>,
    /// In OLD, let [..] match any text within a line, and a line of only ... any number of lines
    #[arg(long, hide_short_help = true)]
    #[arg(
        long_help = "In OLD, let [..] match any text within a line, and a line of only ... any number of lines; [timestamp], [duration], [uuid], [address] and [number] match one value of that kind"
    )]
    pub(crate) wildcards: bool,
    /// Treat numbers at most X apart as equal
    #[arg(long, value_name = "X", value_parser = Bound::parse)]
    #[arg(
        long_help = "Treat numbers at most X apart as equal; with --structure, FIELD=X applies to one field"
    )]
    pub(crate) abs_tol: Vec<Bound>,
    /// Treat numbers as equal if they differ by at most X times the larger one; with --structure, FIELD=X applies to one field
    #[arg(long, value_name = "X", value_parser = Bound::parse, hide_short_help = true)]
    pub(crate) rel_tol: Vec<Bound>,
    /// Do not apply --abs-tol or --rel-tol when both numbers are integers
    #[arg(long, hide_short_help = true)]
    exact_integers: bool,
    /// Read 1,5 and 1.234,5 as numbers, for --abs-tol, --rel-tol and the duration mask
    #[arg(long, hide_short_help = true)]
    decimal_comma: bool,
    /// With --by word, ignore where lines are wrapped and how much space is between words
    #[arg(long, hide_short_help = true)]
    pub(crate) ignore_wrapping: bool,
    /// Ignore terminal escape sequences
    #[arg(long, hide_short_help = true)]
    pub(crate) ignore_ansi: bool,
    /// How to read files without a byte-order mark: an encoding such as latin1, or two as OLD,NEW; bytes turns all decoding off [default: auto]
    #[arg(long, value_name = "LABEL", value_parser = Decoding::parse, hide_short_help = true)]
    pub(crate) encoding: Option<Decoding>,
    /// Ignore differences of encoding and byte-order mark
    #[arg(long, hide_short_help = true)]
    pub(crate) ignore_encoding: bool,
    /// Ignore Unicode normalization, so that composed and decomposed accents are equal
    #[arg(long, hide_short_help = true)]
    pub(crate) ignore_normalization: bool,
}

impl Ignore {
    /// Makes a tolerance with these bounds, for numbers that are read and compared as the options say.
    pub(crate) fn tolerance(&self, absolute: f64, relative: f64) -> Tolerance {
        Tolerance {
            absolute,
            relative,
            exact_integers: self.exact_integers,
            decimal_mark: self.decimal_mark(),
        }
    }

    pub(crate) fn decimal_mark(&self) -> DecimalMark {
        if self.decimal_comma {
            DecimalMark::Comma
        } else {
            DecimalMark::Point
        }
    }
}

// These are the kinds of `--ignore-added`.
#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Added {
    Files,
    Lines,
    Fields,
    Items,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub(crate) enum Preset {
    #[value(alias = "timestamps")]
    Timestamp,
    #[value(alias = "uuids")]
    Uuid,
    #[value(aliases = ["addresses", "hex", "hex-address", "hex-addresses"])]
    Address,
    #[value(alias = "durations")]
    Duration,
}

#[derive(Default, clap::Args)]
#[command(next_help_heading = "Data")]
#[group(skip)]
pub(crate) struct Data {
    /// Compare as data: all, json, yaml, xml, csv ...
    #[arg(
        long_help = "Compare as data: json, jsonc, jsonl, yaml, toml, xml, csv or tsv. all chooses by each file's ending; auto knows only those of JSON and tables"
    )]
    #[arg(hide_possible_values = true, long, value_name = "KIND", value_parser = one_of(STRUCTURES))]
    pub(crate) structure: Option<Structure>,
    /// Ignore the order of lines, rows and elements
    #[arg(long_help = "Ignore the order of lines, rows and array elements, or of one array")]
    #[arg(long, num_args = 0..=1, require_equals = true, default_missing_value = Unordered::BARE, value_name = "FIELD", value_parser = Unordered::parse)]
    pub(crate) ignore_order: Vec<Unordered>,
    /// Match rows and array elements by this field, in any order; repeat it for a compound key; ARRAY=NAME is for one array
    #[arg(long, value_name = "NAME", hide_short_help = true)]
    pub(crate) key: Vec<String>,
    /// Ignore a field, given as a name (at any depth) or as a JSON Pointer such as /rows/*/time
    #[arg(long, value_name = "FIELD", hide_short_help = true)]
    pub(crate) ignore_field: Vec<String>,
    /// Treat a table's first row as data, and name the columns 1, 2 and so on
    #[arg(long, hide_short_help = true)]
    pub(crate) no_header: bool,
    /// A table's delimiter: one character or the word tab; give two for OLD and NEW [default: detected]
    #[arg(long, value_name = "CHARACTER", value_parser = separators, hide_short_help = true)]
    pub(crate) separator: Option<Sides<u8>>,
    /// Skip N lines before a table's header; N,M skips N in OLD and M in NEW
    #[arg(long, value_name = "N", value_parser = counts, hide_short_help = true)]
    pub(crate) skip_lines: Option<Sides<usize>>,
    /// Print a JSON Patch (RFC 6902) that turns OLD into NEW
    #[arg(long, hide_short_help = true)]
    pub(crate) json_patch: bool,
}

impl Data {
    /// Gives the value of `--structure`, or the JSON that `--json-patch` implies.
    pub(crate) fn structure_in_use(&self) -> Option<Structure> {
        let implied = self.json_patch.then_some(Structure::Named(Syntax::Json));
        self.structure.or(implied)
    }

    pub(crate) fn ignores_all_order(&self) -> bool {
        self.ignore_order.contains(&Unordered::Everything)
    }

    pub(crate) fn unordered_arrays(&self) -> impl Iterator<Item = &str> {
        self.ignore_order.iter().filter_map(Unordered::array)
    }
}

/// This says what one `--ignore-order` applies to.
#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Unordered {
    Everything,
    Array(String),
}

impl Unordered {
    /// Clap passes this value for the bare flag. No argument can hold it.
    const BARE: &str = "\0";

    fn parse(typed: &str) -> Result<Self, std::convert::Infallible> {
        Ok(match typed {
            Self::BARE => Self::Everything,
            array => Self::Array(array.to_owned()),
        })
    }

    pub(crate) fn array(&self) -> Option<&str> {
        match self {
            Self::Everything => None,
            Self::Array(array) => Some(array),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Structure {
    /// A file is data if it has one of the six endings that were known first.
    Auto,
    /// A file is data if it has any ending that is known.
    All,
    Named(Syntax),
}

const STRUCTURES: &[(&str, Structure)] = &[
    ("json", Structure::Named(Syntax::Json)),
    ("jsonc", Structure::Named(Syntax::Jsonc)),
    ("jsonl|ndjson", Structure::Named(Syntax::JsonLines)),
    ("yaml|yml", Structure::Named(Syntax::Yaml)),
    ("toml", Structure::Named(Syntax::Toml)),
    ("xml", Structure::Named(Syntax::Xml)),
    ("csv", Structure::Named(Syntax::Csv)),
    ("tsv", Structure::Named(Syntax::Tsv)),
    ("all", Structure::All),
    ("auto", Structure::Auto),
];

fn separators(typed: &str) -> Result<Sides<u8>, &'static str> {
    let typed = typed.replace("tab", "\t").replace("\\t", "\t");
    let separators = match *typed.as_bytes() {
        [both] => Some(Sides::both(both)),
        [old, new] if old != new => Some(Sides::new(old, new)),
        _ => None,
    };
    separators
        .filter(|separators| separators.all(|&byte| TableOptions::can_separate(byte)))
        .ok_or("expected tab or one ASCII punctuation character other than a double quote, or one for each file, as in ',;'")
}

fn counts(typed: &str) -> Result<Sides<usize>, &'static str> {
    let (old, new) = typed.split_once(',').unwrap_or((typed, typed));
    Sides::new(old, new).map(count).transpose()
}

/// The value of `--abs-tol` or `--rel-tol`.
#[derive(Clone)]
pub(crate) struct Bound {
    /// This is None if the bound holds for every number.
    pub(crate) field: Option<String>,
    pub(crate) value: f64,
}

impl Bound {
    pub(super) fn parse(typed: &str) -> Result<Self, &'static str> {
        let (field, value) = match typed.rsplit_once('=') {
            Some((field, value)) => (Some(field.to_owned()), value),
            None => (None, typed),
        };
        let value = tolerance(value)?;
        Ok(Self { field, value })
    }

    /// Gives the last bound for `field`, or the last one for every number if `field` is None.
    pub(crate) fn last(bounds: &[Self], field: Option<&str>) -> Option<f64> {
        let bound = bounds.iter().rfind(|bound| bound.field.as_deref() == field);
        bound.map(|bound| bound.value)
    }
}
