//! The options of a run, one by one, each with the layer that it comes from.

use std::ffi::OsString;

use bstr::ByteSlice;

use super::abbreviation;

/// This is the id of a context length in the form `-3`, which clap does not get to see.
pub(in crate::cli) const DIGITS: &str = "digits";

/// The options with these ids choose a format, and so do those whose ids end in `_format`.
const FORMATS: &[&str] = &[
    "unified_flag",
    "unified_lines",
    "unified",
    "context_flag",
    "context_lines",
    "context",
    "normal",
    "ed",
    "forward_ed",
    "rcs",
    "side_by_side",
    "sdiff_merge_assist",
    "ifdef",
    "distance",
    "stat",
    "json",
    "json_patch",
    "html",
];

/// A layer is where an option comes from. A later layer overrides an earlier one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::cli) enum Layer {
    /// The option comes from `BITDIFF_OPTIONS`.
    Default,
    Typed,
}

/// One option, in the form that clap is sure to take.
#[derive(Clone)]
pub(in crate::cli) struct Word {
    /// The id is the name of the option's field in the clap structs.
    pub(in crate::cli) id: String,
    pub(in crate::cli) layer: Layer,
    /// This is the letter by which the option was given, unless that was by its long name.
    pub(super) letter: Option<char>,
    /// This is the option's name, followed by `=` and its value if it has one.
    pub(super) text: OsString,
}

impl Word {
    /// Gives the long name, or else the short one.
    pub(in crate::cli) fn name(&self) -> &str {
        let text = self.text.as_encoded_bytes();
        let name = text.split_once_str("=").map_or(text, |(name, _)| name);
        name.to_str().unwrap_or_default()
    }

    /// Gives the name as the user will recognise it.
    pub(in crate::cli) fn spelling(&self) -> String {
        match (self.letter, self.name()) {
            (Some(letter), name) if name.starts_with("--") => format!("-{letter} ({name})"),
            (_, name) => name.into(),
        }
    }

    /// Whether GNU diff has this option, as it has every short one.
    pub(in crate::cli) fn is_gnus(&self) -> bool {
        let long = self.name().strip_prefix("--");
        long.is_none_or(abbreviation::is_gnus)
    }

    pub(super) fn is_format(&self) -> bool {
        FORMATS.contains(&self.id.as_str()) || self.id.ends_with("_format")
    }

    /// Whether this option decides in what form the result is printed.
    pub(in crate::cli) fn chooses_output(&self) -> bool {
        let others = [
            "brief", "ends", "view", "layout", "color", "syntax", "paginate", DIGITS,
        ];
        self.is_format() || others.contains(&self.id.as_str())
    }
}

#[derive(Clone, Default)]
pub(in crate::cli) struct Words {
    /// The options stand in the order of their layers.
    pub(super) options: Vec<Word>,
    pub(super) operands: Vec<OsString>,
    /// These are the option words as they were typed, which are echoed before each pair of a directory.
    pub(in crate::cli) typed: Vec<OsString>,
}

impl Words {
    pub(in crate::cli) fn options(&self) -> &[Word] {
        &self.options
    }

    /// Gives the options' ids, in the order given.
    pub(in crate::cli) fn ids(&self) -> impl Iterator<Item = &str> {
        self.options.iter().map(|word| word.id.as_str())
    }

    /// Gives the id and the name of each option that was typed.
    pub(in crate::cli) fn typed_options(&self) -> impl Iterator<Item = (&str, &str)> {
        let typed = self
            .options
            .iter()
            .filter(|word| word.layer == Layer::Typed);
        typed.map(|word| (word.id.as_str(), word.name()))
    }

    /// Gives the last context length in the form `-3`.
    pub(in crate::cli) fn digits(&self) -> Option<usize> {
        let word = self.options.iter().rfind(|word| word.id == DIGITS)?;
        Some(word.name()[1..].parse().unwrap_or(usize::MAX))
    }

    /// Gives a copy without the options at these `places`.
    pub(in crate::cli) fn without(&self, places: &[usize]) -> Self {
        let options = self.options.iter().enumerate();
        let kept = options.filter(|(place, _)| !places.contains(place));
        Self {
            options: kept.map(|(_, word)| word.clone()).collect(),
            ..self.clone()
        }
    }
}
