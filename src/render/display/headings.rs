//! Gives each hunk the line that tells a reader where it is.

use bstr::ByteSlice;

use super::definition::{is_definition, is_surely_definition};
use super::nesting::Nesting;
use super::outline::Outline;
use crate::compare::indented;
use crate::diff::LineTest;
use crate::model::{Edit, Sides, Span};
use crate::render::line_above::LineAbove;
use crate::report::{Excerpt, Scope};

/// The source of the headings of one excerpt's hunks.
pub(super) enum Headings<'a> {
    /// A patch gave it.
    Given(Option<&'a [u8]>, Nesting),
    /// The part of the file that encloses the hunk's first change, in the new text.
    Enclosing(Outline<'a>),
    /// The last old line above the hunk that passes the user's test.
    LastPassing(&'a LineTest, LineAbove<'a>),
}

impl<'a> Headings<'a> {
    /// `names` are those of the excerpt's file.
    pub(super) fn new(
        excerpt: &Excerpt<'a>,
        names: Sides<&[u8]>,
        is_heading: Option<&'a LineTest>,
    ) -> Self {
        let text = excerpt.texts.new;
        let nesting = Nesting::of_path(names.new).or_else(|| Nesting::of_path(names.old));
        match (excerpt.scope, is_heading) {
            (Scope::Hunk, _) => Self::Given(excerpt.heading, nesting.unwrap_or(Nesting::Code)),
            (Scope::File, None) => {
                let nesting = nesting.unwrap_or_else(|| Nesting::of_text(text));
                Self::Enclosing(Outline::new(text, nesting))
            }
            (Scope::File, Some(test)) => Self::LastPassing(test, LineAbove::default()),
        }
    }

    /// The heading of the next hunk, which covers `shown` of the `texts` and holds `changes`.
    pub(super) fn next(
        &mut self,
        texts: Sides<&'a [u8]>,
        shown: &Sides<Span>,
        changes: &[Edit],
    ) -> Option<&'a [u8]> {
        match self {
            Self::Given(heading, nesting) => {
                let (context, changed) = match changes.first() {
                    Some(first) => (&texts.new[..first.new.bytes.start], text_of(texts, first)),
                    None => Default::default(),
                };
                heading.filter(|heading| !misleads(heading, *nesting, context, changed))
            }
            Self::Enclosing(outline) => {
                let first = changes.first()?;
                let changed = text_of(texts, first);
                outline.enclosing(first.new.bytes.start, changed, shown.new.bytes.start)
            }
            Self::LastPassing(test, above) => {
                let passes = |line: &[u8]| test(line.trim_ascii_end());
                let line = above.find(texts.old, shown.old.bytes.start, passes);
                line.map(<[u8]>::trim_ascii_end)
            }
        }
    }
}

/// The lines that `change` adds, or else those that it removes.
fn text_of<'t>(texts: Sides<&'t [u8]>, change: &Edit) -> &'t [u8] {
    if change.new.bytes.is_empty() {
        &texts.old[change.old.bytes.clone()]
    } else {
        &texts.new[change.new.bytes.clone()]
    }
}

/// Unless it is told better, git gives the last line above the hunk that starts with a letter. In a
/// document that is any line of prose. In code it may be an import, or a function that has ended by the
/// hunk's first change. That change is the `changed` lines, and has the `context` above it.
fn misleads(heading: &[u8], nesting: Nesting, context: &[u8], changed: &[u8]) -> bool {
    let heading = heading.trim_ascii();
    match nesting {
        Nesting::Titles(b'#') | Nesting::Sections => nesting.depth(heading).is_none(),
        // The underline that would tell a title is not in the patch.
        Nesting::Titles(_) => matches!(heading, [b'a'..=b'z', ..] | [.., b'.' | b',' | b':']),
        Nesting::Keys => false,
        Nesting::Code => {
            let first_changed = changed.lines().find(|line| !line.trim_ascii().is_empty());
            let above = context.lines().chain(first_changed);
            let mut unindented = above.filter(|line| indented::depth(line) == 0);
            let ends_block = |line: &[u8]| line.starts_with(b"}") && !line.ends_with(b"{");
            !is_definition(heading, 0)
                || context.lines().any(ends_block)
                || unindented.any(is_surely_definition)
        }
    }
}
