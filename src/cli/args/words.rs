//! The options of a run, one by one, each with the layer that it comes from.

use std::ffi::OsString;

use bstr::ByteSlice;

use super::abbreviation;

/// The id of a context length in the form `-3`, which clap does not get to see.
pub(in crate::cli) const DIGITS: &str = "digits";

/// The ids of the options that choose a format, beside those that end in `_format`.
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

/// Where an option comes from. A later layer overrides an earlier one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::cli) enum Layer {
    /// `BITDIFF_OPTIONS`.
    Default,
    Typed,
}

/// An option in the form for clap.
#[derive(Clone)]
pub(in crate::cli) struct Word {
    /// The name of its field in the clap structs.
    pub(in crate::cli) id: String,
    pub(in crate::cli) layer: Layer,
    /// The letter by which it was given, if not by its long name.
    pub(super) letter: Option<char>,
    /// Its name, and then `=` and its value if it has one.
    pub(super) text: OsString,
}

impl Word {
    /// The long name, or else the short one.
    pub(in crate::cli) fn name(&self) -> &str {
        let text = self.text.as_encoded_bytes();
        let name = text.split_once_str("=").map_or(text, |(name, _)| name);
        name.to_str().unwrap_or_default()
    }

    /// Its name as the user will know it again.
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

    /// Whether it decides in what form the result is printed.
    pub(in crate::cli) fn chooses_output(&self) -> bool {
        let others = [
            "brief", "ends", "view", "layout", "color", "syntax", "paginate", DIGITS,
        ];
        self.is_format() || others.contains(&self.id.as_str())
    }
}

#[derive(Clone, Default)]
pub(in crate::cli) struct Words {
    /// In the order of their layers.
    pub(super) options: Vec<Word>,
    pub(super) operands: Vec<OsString>,
    /// The option words as typed, which are echoed before each pair of a directory.
    pub(in crate::cli) typed: Vec<OsString>,
}

impl Words {
    pub(in crate::cli) fn options(&self) -> &[Word] {
        &self.options
    }

    /// The options' ids, in the order given.
    pub(in crate::cli) fn ids(&self) -> impl Iterator<Item = &str> {
        self.options.iter().map(|word| word.id.as_str())
    }

    /// The id and the name of each option that was typed.
    pub(in crate::cli) fn typed_options(&self) -> impl Iterator<Item = (&str, &str)> {
        let typed = self
            .options
            .iter()
            .filter(|word| word.layer == Layer::Typed);
        typed.map(|word| (word.id.as_str(), word.name()))
    }

    /// The last context length in the form `-3`.
    pub(in crate::cli) fn digits(&self) -> Option<usize> {
        let word = self.options.iter().rfind(|word| word.id == DIGITS)?;
        Some(word.name()[1..].parse().unwrap_or(usize::MAX))
    }

    /// A copy without the options at these `places`.
    pub(in crate::cli) fn without(&self, places: &[usize]) -> Self {
        let options = self.options.iter().enumerate();
        let kept = options.filter(|(place, _)| !places.contains(place));
        Self {
            options: kept.map(|(_, word)| word.clone()).collect(),
            ..self.clone()
        }
    }
}
