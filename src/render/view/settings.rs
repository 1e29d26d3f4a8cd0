//! Holds what the user chose about the view.

use super::theme::{Part, Styles, Theme};
use crate::compare::marks::Marking;
use crate::compare::reading::Alignment;
use crate::model::{By, Sides};
use crate::render::colour::Depth;
use crate::render::display::Settings;
use crate::render::link::Link;
#[cfg(feature = "syntax")]
use crate::render::syntax::{Syntax, SyntaxChoice, SyntaxTheme};
use crate::token::ignore::Ignore;

/// Widths are capped, because rows are padded to them, and a wild value would fill the memory.
const WIDEST: usize = 10_000;
const WIDEST_TAB: usize = 256;
/// This is as much context as `diff -u` and git show.
const DEFAULT_CONTEXT: usize = 3;
/// Two columns need a width even when none is given. This is the default of `diff -y`.
const COLUMNS_WIDTH: usize = 130;

/// Shows a diff to people, with line numbers, with changed words and moved lines marked, and with
/// control characters made visible.
///
/// The lines are aligned for reading, which need not be by the fewest edits: code that was only
/// re-indented, split or joined is shown once, and blocks that changed places are moves.
///
/// A diff by word, grapheme or byte is shown as passages, with old and new text run together.
///
/// ```
/// let diff = bitdiff::diff("a stone wall\n", "a timber wall\n")?;
/// let mut out = Vec::new();
/// bitdiff::render::View::new().write(&mut out, &diff, "old", "new")?;
/// assert!(String::from_utf8(out)?.ends_with("1   - a [-stone-] wall\n  1 + a {+timber+} wall\n"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct View {
    theme: Option<Theme>,
    depth: Depth,
    /// The syntax is not coloured if this is `None`.
    #[cfg(feature = "syntax")]
    syntax: Option<SyntaxChoice>,
    /// The user's own escape sequences take the place of the theme's. The last one for a part wins.
    own_colours: Vec<(Part, Vec<u8>)>,
    is_side_by_side: bool,
    /// Without a gutter, lines do not wrap either.
    pub(super) has_gutter: bool,
    /// The names and the line numbers of the file that is drawn lead here.
    pub(super) links: Sides<Option<Link>>,
    pub(super) width: Option<usize>,
    pub(super) context: usize,
    /// Without a tab size, one is picked for the files that are shown together.
    pub(super) tab_size: Option<usize>,
    marks_by: By,
    alignment: Alignment,
    /// What the comparison ignored is not marked.
    ignore: Ignore,
}

impl Default for View {
    fn default() -> Self {
        Self {
            theme: None,
            depth: Depth::default(),
            #[cfg(feature = "syntax")]
            syntax: None,
            own_colours: Vec::new(),
            is_side_by_side: false,
            has_gutter: true,
            links: Sides::default(),
            width: None,
            context: DEFAULT_CONTEXT,
            tab_size: None,
            marks_by: By::Word,
            alignment: Alignment::default(),
            ignore: Ignore::default(),
        }
    }
}

impl View {
    /// Makes a view in one column, with three lines of context, no wrapping, and `[-old-]{+new+}`
    /// in place of colour.
    pub fn new() -> Self {
        Self::default()
    }

    /// Turns colour on.
    #[must_use]
    pub fn theme(mut self, theme: Theme) -> Self {
        self.theme = Some(theme);
        self
    }

    /// Sets whether the syntax is coloured under [`Theme::Dark`] and [`Theme::Light`]. The language is told
    /// by the names of the texts, or by their first line. It needs the feature `syntax`.
    #[cfg(feature = "syntax")]
    #[must_use]
    pub fn syntax(self, is_coloured: bool) -> Self {
        self.syntax_choice(is_coloured.then(SyntaxChoice::default))
    }

    /// Sets whether the old lines stand beside the new ones. Unless a width is set, they fill 130 columns.
    /// A hunk that only adds or only removes takes the full width all the same, and so does a file
    /// whose changed lines would mostly wrap in narrow columns.
    #[must_use]
    pub fn side_by_side(mut self, is_side_by_side: bool) -> Self {
        self.is_side_by_side = is_side_by_side;
        self.width = self.width.or(is_side_by_side.then_some(COLUMNS_WIDTH));
        self
    }

    /// Sets the columns at which lines wrap, up to 10,000.
    #[must_use]
    pub fn width(mut self, columns: usize) -> Self {
        self.width = Some(columns.min(WIDEST));
        self
    }

    /// Sets the unchanged lines shown around each change.
    #[must_use]
    pub fn context(mut self, lines: usize) -> Self {
        self.context = lines;
        self
    }

    /// Sets the columns between tab stops, from 1 to 256. The default is 8, or 4 in a file that is
    /// indented with tabs alone and has lines that would wrap.
    #[must_use]
    pub fn tab_size(mut self, columns: usize) -> Self {
        self.tab_size = Some(columns.clamp(1, WIDEST_TAB));
        self
    }

    /// Sets whether the view keeps to the fewest edits, and shows both versions of every changed
    /// line. By default it aligns the lines for reading, and shows reformatted code once.
    #[must_use]
    pub fn minimal(mut self, is_minimal: bool) -> Self {
        self.alignment = if is_minimal {
            Alignment::Shortest
        } else {
            Alignment::Reading
        };
        self
    }

    /// Sets how finely changed lines are marked. The default is by word, which [`By::Line`] also gives.
    #[must_use]
    pub fn marks_by(mut self, by: By) -> Self {
        self.marks_by = by;
        self
    }

    /// Starts `part` with the user's own escape sequence in place of the theme's colour.
    #[cfg(feature = "cli")]
    #[must_use]
    pub(crate) fn recolour(mut self, part: Part, escape_sequence: &[u8]) -> Self {
        self.own_colours.push((part, escape_sequence.to_vec()));
        self
    }

    #[cfg(feature = "cli")]
    #[must_use]
    pub(crate) fn alignment(mut self, alignment: Alignment) -> Self {
        self.alignment = alignment;
        self
    }

    /// Returns the same view for rows that have `columns` columns of something else before them.
    #[cfg(feature = "cli")]
    pub(crate) fn indented_by(&self, columns: usize) -> Self {
        let mut view = self.clone();
        view.width = self.width.map(|width| width.saturating_sub(columns));
        view
    }

    #[cfg(feature = "cli")]
    #[must_use]
    pub(crate) fn gutter(mut self, has_gutter: bool) -> Self {
        self.has_gutter = has_gutter;
        self
    }

    #[cfg(feature = "cli")]
    #[must_use]
    pub(crate) fn links(mut self, links: Sides<Option<Link>>) -> Self {
        self.links = links;
        self
    }

    /// Tells the view what the comparison ignored.
    #[must_use]
    pub(crate) fn ignoring(mut self, ignore: Ignore) -> Self {
        self.ignore = ignore;
        self
    }

    /// Returns the settings that decide which lines are shown and marked, whatever draws them.
    pub(crate) fn display_settings(&self) -> Settings<'_> {
        Settings {
            context: self.context,
            alignment: self.alignment,
            // Only its sign in the gutter tells such a line from an unchanged one.
            shows_layout_once: self.has_gutter,
            marking: Marking {
                by: self.marks_by,
                ignore: &self.ignore,
                threads: 1,
            },
        }
    }

    pub(crate) fn is_side_by_side(&self) -> bool {
        self.is_side_by_side
    }

    /// Keeps to the colours that a terminal of this `depth` has.
    #[cfg(feature = "cli")]
    #[must_use]
    pub(crate) fn depth(mut self, depth: Depth) -> Self {
        self.depth = depth;
        self
    }

    #[cfg(feature = "syntax")]
    #[must_use]
    pub(crate) fn syntax_choice(mut self, choice: Option<SyntaxChoice>) -> Self {
        self.syntax = choice;
        self
    }

    /// Returns how to colour the syntax in a terminal. In a theme without backgrounds, the colour
    /// of the letters says what changed. Then the syntax is coloured only if the user names a
    /// language or a theme, and only in the unchanged lines.
    #[cfg(feature = "syntax")]
    pub(super) fn syntax_of_terminal(&self) -> Option<Syntax> {
        let choice = self.syntax?;
        let is_asked_for = choice.language.is_some() || choice.theme.is_some();
        Some(choice.with_default(match self.theme? {
            Theme::Dark => SyntaxTheme::FOR_DARK,
            Theme::Light => SyntaxTheme::FOR_LIGHT,
            Theme::Default | Theme::ColourBlind if is_asked_for => SyntaxTheme::FOR_ANY,
            Theme::Default | Theme::ColourBlind => return None,
        }))
    }

    #[cfg(feature = "cli")]
    pub(crate) fn theme_of_page(&self) -> Theme {
        self.theme.unwrap_or_default()
    }

    #[cfg(feature = "cli")]
    pub(crate) fn tab_size_of_page(&self) -> Option<usize> {
        self.tab_size
    }

    /// Returns how to colour the syntax in an HTML page. A page always has backgrounds, and
    /// lightens the theme's colours where it is dark.
    #[cfg(feature = "cli")]
    pub(crate) fn syntax_of_page(&self) -> Option<Syntax> {
        Some(self.syntax?.with_default(SyntaxTheme::FOR_LIGHT))
    }

    /// Returns the styles to draw with. Without a theme there is no colour at all.
    pub(super) fn styles(&self) -> Styles<'_> {
        let Some(theme) = self.theme else {
            return Styles::default();
        };
        let mut styles = Styles::of(theme, self.depth);
        if !self.has_gutter {
            styles.do_without_signs();
        }
        for (part, escape_sequence) in &self.own_colours {
            styles.recolour(*part, escape_sequence);
        }
        styles
    }
}
