//! Shows the changes of a document, under the path of the container that has them.

use std::io;

use super::line::{Draw, INDENT, Line, Part, Settings, Sign};
use super::marked::{MarkedText, Role};
use super::outline;
use super::path::{Path, ROOT};
use super::source::Source;
use super::strings;
use crate::model::{Side, Sides};
use crate::structure::{Differences, Shape, Step, Subtree, Syntax, Trail, Way};
use crate::token::ignore::Ignore;

pub(super) fn show(differences: &Differences, settings: Settings, draw: Draw) -> io::Result<()> {
    let mut trail = Trail::new(differences).expect("documents were compared");
    let sources = Sides::from_fn(|side| Source { differences, side });
    let mut last_heading = String::new();
    for change in differences.changes() {
        let steps = trail.go_to(change);
        let Path { heading, label } = Path::new(steps);
        if heading != last_heading {
            let path = if heading.is_empty() { ROOT } else { &heading };
            draw(Part::Heading(path.to_owned()))?;
            last_heading = heading;
        }
        let label = match differences.syntax(change.kind.side()) {
            Syntax::Toml => MarkedText::new(label + " =", Role::Name),
            _ => MarkedText::new(label + ":", Role::Name),
        };
        let values = steps[steps.len() - 1].values;
        let scalars = values.map(|value| value.filter(|it| it.shape() == Shape::Scalar));
        if let Some((old, new)) = scalars.old.zip(scalars.new) {
            let scalar = ChangedScalar {
                values: Sides::new(old, new),
                is_attribute: leads_to_attribute(steps),
                sources,
                settings,
                ignore: &differences.remarks.ignored,
            };
            for line in scalar.lines(label) {
                draw(Part::Line(line))?;
            }
            continue;
        }
        for source in sources {
            outline::show(source, steps, label.clone(), draw)?;
        }
    }
    Ok(())
}

fn leads_to_attribute(steps: &[Step]) -> bool {
    let [.., parent, last] = steps else {
        return false;
    };
    let is_in_element = (parent.values.old).is_some_and(|it| it.shape() == Shape::Element);
    is_in_element && matches!(last.way, Way::Member(_))
}

struct ChangedScalar<'d> {
    values: Sides<Subtree<'d>>,
    is_attribute: bool,
    sources: Sides<Source<'d>>,
    settings: Settings,
    ignore: &'d Ignore,
}

impl ChangedScalar<'_> {
    fn lines(&self, label: MarkedText) -> Vec<Line<MarkedText>> {
        let Sides { old, new } = self.values;
        let strings = old.string().zip(new.string());
        let Some(strings) = strings.filter(|_| old.tag() == new.tag()) else {
            return self.both_versions(label, self.marked_whole());
        };
        let texts = Sides::new(&strings.0[..], &strings.1[..]);
        let label = label.then_word(MarkedText::new(new.tag(), Role::Text));
        if texts.any(|text| strings::has_lines(text)) {
            return self.changed_lines(label, texts);
        }
        let mut versions = MarkedText::pair(texts, self.ignore);
        let is_bare = |side: Side| self.sources[side].is_bare(self.values[side], texts[side]);
        if !Side::BOTH.into_iter().all(is_bare) {
            versions = Sides::from_fn(|side| versions[side].quoted(side));
        }
        self.both_versions(label, versions)
    }

    fn number(&self, side: Side) -> Option<usize> {
        Some(self.sources[side].line_at(self.values[side].extent().start()))
    }

    fn line_of_both(&self, content: MarkedText) -> Line<MarkedText> {
        Line {
            sign: Sign::Changed,
            numbers: Sides::from_fn(|side| self.number(side)),
            content,
        }
    }

    /// Gives each version a line. Attributes share one line of their file, so two for each would be more than
    /// a diff of the text takes. Their versions stand side by side if they fit.
    fn both_versions(
        &self,
        label: MarkedText,
        versions: Sides<MarkedText>,
    ) -> Vec<Line<MarkedText>> {
        if self.is_attribute {
            let both = (label.clone()).then_word(MarkedText::with_arrow(versions.clone()));
            if both.width(self.settings.mark_columns) <= self.settings.room {
                return vec![self.line_of_both(both)];
            }
        }
        let line = |(side, text)| {
            Line::of_side(side, true, self.number(side), label.clone().then_word(text))
        };
        Side::BOTH.into_iter().zip(versions).map(line).collect()
    }

    fn changed_lines(&self, label: MarkedText, texts: Sides<&[u8]>) -> Vec<Line<MarkedText>> {
        let first_numbers =
            Sides::from_fn(|side| self.sources[side].first_number(self.values[side], texts[side]));
        let lines =
            strings::changed_lines(texts, first_numbers, self.ignore, self.settings.context);
        let below = lines.into_iter().map(|line| line.indented(INDENT));
        std::iter::once(self.line_of_both(label))
            .chain(below)
            .collect()
    }

    fn marked_whole(&self) -> Sides<MarkedText> {
        let mut spellings = Sides::from_fn(|side| self.sources[side].spelt(self.values[side]));
        // A tag that only names a type, as in `!!str 1`, is not kept. The same spelling may then have two meanings.
        if spellings.old == spellings.new {
            spellings = self.values.map(|scalar| scalar.on_one_line().into_owned());
        }
        Sides::from_fn(|side| MarkedText::new(&spellings[side], Role::Marked(side)))
    }
}
