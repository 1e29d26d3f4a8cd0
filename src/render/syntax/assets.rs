//! Gives access to the grammars and themes that are built in, and detects the language of a file.

use std::fmt;
use std::sync::LazyLock;

use bstr::ByteSlice;
use syntect::highlighting::{self, FontStyle, Theme};
use syntect::parsing::{SyntaxReference, SyntaxSet};
use two_face::theme::{EmbeddedLazyThemeSet, EmbeddedThemeName};

use super::colouring::TokenStyle;
use crate::render::colour::{Colour, Rgb};
use crate::render::display::file_names;

/// Loading the set reads only its list. Each grammar is unpacked, and each of its patterns
/// compiled, on first use.
pub(super) static GRAMMARS: LazyLock<SyntaxSet> = LazyLock::new(two_face::syntax::extra_newlines);

/// The grammar of this name colours nothing.
const PLAIN_TEXT: &str = "Plain Text";
/// A `#!` or an editor's mode line is looked for in this many bytes at the start of a file.
const FIRST_LINE_BYTES: usize = 200;
/// Several grammars claim these endings and names, or none does. Each is mapped to an ending of the
/// likeliest language.
const ALIASES: [(&str, &str); 9] = [
    ("h", "cpp"),
    ("fs", "fsx"),
    ("mjs", "js"),
    ("cjs", "js"),
    ("jsx", "tsx"),
    ("jsonc", "json"),
    ("jsonl", "json"),
    ("Containerfile", "Dockerfile"),
    ("shell", "sh"),
];

#[derive(Clone, Copy)]
pub(crate) struct Language(pub(super) &'static SyntaxReference);

impl fmt::Debug for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl Language {
    pub(crate) fn name(self) -> &'static str {
        &self.0.name
    }

    /// Detects the language by the whole name of a file, such as `Makefile`, or else by its ending.
    pub(super) fn of_path(path: &[u8]) -> Option<Self> {
        let found = file_names(path).find_map(|name| Self::of_ending(name.to_str().ok()?));
        found.filter(|language| language.name() != PLAIN_TEXT)
    }

    /// Detects the language by the first line of `text`.
    pub(super) fn of_text(text: &[u8]) -> Option<Self> {
        let start = &text[..text.len().min(FIRST_LINE_BYTES)];
        let line = start.lines_with_terminator().next()?.to_str_lossy();
        GRAMMARS.find_syntax_by_first_line(&line).map(Self)
    }

    fn of_ending(ending: &str) -> Option<Self> {
        let alias = ALIASES.iter().find(|(alias, _)| *alias == ending);
        let ending = alias.map_or(ending, |(_, usual)| usual);
        GRAMMARS.find_syntax_by_extension(ending).map(Self)
    }
}

#[cfg(feature = "cli")]
impl Language {
    /// Returns the languages that a user can ask for. The others serve only inside another
    /// language.
    pub(crate) fn all() -> impl Iterator<Item = Self> {
        let grammars = GRAMMARS.syntaxes().iter();
        grammars.filter(|grammar| !grammar.hidden).map(Self)
    }

    /// Finds a language by its name or one of its endings, in any case.
    pub(crate) fn named(name: &str) -> Option<Self> {
        let is_named = |language: &Self| language.name().eq_ignore_ascii_case(name);
        let by_name = Self::all().filter(is_named).last();
        by_name.or_else(|| Self::of_ending(name))
    }

    /// Returns the endings of the language's files, and whole names such as `Makefile`.
    pub(crate) fn endings(self) -> impl Iterator<Item = &'static str> {
        self.0.file_extensions.iter().map(String::as_str)
    }
}

static THEMES: LazyLock<EmbeddedLazyThemeSet> = LazyLock::new(two_face::theme::extra);

/// bat's themes for a terminal's own palette use the alpha channel as a tag. With this tag, the red
/// channel is an index into the palette.
const ALPHA_OF_INDEX: u8 = 0;
/// With this tag, the colour is that of plain text.
const ALPHA_OF_PLAIN: u8 = 1;
/// The first colours of the palette have codes of their own, which every terminal knows.
const BASIC_COLOURS: u8 = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct SyntaxTheme(EmbeddedThemeName);

impl SyntaxTheme {
    /// The dark and the light theme have little red or green, which the backgrounds of changed
    /// lines need for themselves.
    pub(crate) const FOR_DARK: Self = Self(EmbeddedThemeName::ColdarkDark);
    pub(crate) const FOR_LIGHT: Self = Self(EmbeddedThemeName::Github);
    /// This theme uses the terminal's own colours, which are readable on its own background.
    pub(crate) const FOR_ANY: Self = Self(EmbeddedThemeName::Ansi);

    pub(super) fn load(self) -> &'static Theme {
        THEMES.get(self.0)
    }

    /// Converts one of syntect's styles. Text in the theme's colour for plain text keeps the
    /// terminal's own colour.
    pub(super) fn token_style(self, style: highlighting::Style) -> TokenStyle {
        let is_plain = Some(style.foreground) == self.load().settings.foreground;
        TokenStyle {
            colour: colour(style.foreground).filter(|_| !is_plain),
            is_bold: style.font_style.contains(FontStyle::BOLD),
            is_italic: style.font_style.contains(FontStyle::ITALIC),
        }
    }
}

#[cfg(feature = "cli")]
impl SyntaxTheme {
    pub(crate) fn all() -> impl Iterator<Item = Self> {
        EmbeddedLazyThemeSet::theme_names()
            .iter()
            .copied()
            .map(Self)
    }

    pub(crate) fn name(self) -> &'static str {
        self.0.as_name()
    }

    /// Finds a theme by its name. Case, blanks and punctuation do not count, so `solarized-dark`
    /// needs no quotes.
    pub(crate) fn named(name: &str) -> Option<Self> {
        let letters = |name: &str| {
            let lower = name.to_ascii_lowercase();
            lower.replace(|letter: char| !letter.is_alphanumeric(), "")
        };
        Self::all().find(|theme| letters(theme.name()) == letters(name))
    }

    /// Returns every colour that a [`TokenStyle`] of this theme can have, some more than once.
    pub(crate) fn colours(self) -> impl Iterator<Item = Colour> {
        let rules = self.load().scopes.iter();
        rules.filter_map(|rule| colour(rule.style.foreground?))
    }
}

fn colour(highlighting::Color { r, g, b, a }: highlighting::Color) -> Option<Colour> {
    match a {
        ALPHA_OF_PLAIN => None,
        ALPHA_OF_INDEX if r < BASIC_COLOURS => Some(Colour::Terminal(r)),
        ALPHA_OF_INDEX => Some(Colour::Indexed(r)),
        _ => Some(Colour::Rgb(Rgb([r, g, b]))),
    }
}

/// Writes the list that `--list-syntax` prints.
#[cfg(feature = "cli")]
pub(crate) fn write_list(out: &mut impl std::io::Write) -> std::io::Result<()> {
    let mut languages: Vec<Language> = Language::all().collect();
    languages.sort_by_key(|language| language.name().to_lowercase());
    writeln!(out, "Languages, with their endings and file names:")?;
    for language in languages {
        let endings: Vec<&str> = language.endings().collect();
        let line = format!("  {:<28} {}", language.name(), endings.join(" "));
        writeln!(out, "{}", line.trim_end())?;
    }
    writeln!(out, "\nThemes:")?;
    for theme in SyntaxTheme::all() {
        writeln!(out, "  {}", theme.name())?;
    }
    Ok(())
}
