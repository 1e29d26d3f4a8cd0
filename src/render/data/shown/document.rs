//! Shows the changes of a document, under the path of the container that has them.

use std::io;

use super::line::{Draw, INDENT, Line, Part, Sign};
use super::marked::{MarkedText, Role};
use super::outline::Outliner;
use super::path::{Path, ROOT};
use super::strings;
use crate::model::{Side, Sides};
use crate::structure::{Differences, Shape, Subtree, Trail};

pub(super) fn show(differences: &Differences, draw: Draw) -> io::Result<()> {
    let mut trail = Trail::new(differences).expect("documents were compared");
    let outliners = Sides::from_fn(|side| Outliner { differences, side });
    let mut last_heading = String::new();
    for change in differences.changes() {
        let steps = trail.go_to(change);
        let Path { heading, label } = Path::new(steps);
        if heading != last_heading {
            let path = if heading.is_empty() { ROOT } else { &heading };
            draw(Part::Heading(path.to_owned()))?;
            last_heading = heading;
        }
        let label = MarkedText::new(label + ":", Role::Name);
        let values = steps[steps.len() - 1].values;
        let is_scalar = |value: &Subtree| value.shape() == Shape::Scalar;
        if let (Some(old), Some(new)) = (values.old.filter(is_scalar), values.new.filter(is_scalar))
        {
            let lines = changed_scalar(Sides::new(old, new), label, outliners);
            lines
                .into_iter()
                .try_for_each(|line| draw(Part::Line(line)))?;
            continue;
        }
        for (outliner, value) in outliners.zip(values) {
            value.map_or(Ok(()), |value| outliner.show(label.clone(), value, draw))?;
        }
    }
    Ok(())
}

fn changed_scalar(
    values: Sides<Subtree>,
    label: MarkedText,
    outliners: Sides<Outliner>,
) -> Vec<Line<MarkedText>> {
    let ignore = &outliners.old.differences.remarks.ignored;
    let numbers =
        Sides::from_fn(|side| Some(outliners[side].line_at(values[side].extent().start())));
    let both_versions = |label: MarkedText, versions: Sides<MarkedText>| {
        let line =
            |(side, text)| Line::of_side(side, true, numbers[side], label.clone().then_word(text));
        Side::BOTH.into_iter().zip(versions).map(line).collect()
    };
    let strings = values.old.string().zip(values.new.string());
    let Some((old, new)) = strings.filter(|_| values.old.tag() == values.new.tag()) else {
        return both_versions(label, marked_whole(values, outliners));
    };
    let texts = Sides::new(&old[..], &new[..]);
    let label = label.then_word(MarkedText::new(values.new.tag(), Role::Text));
    if texts.any(|text| strings::has_lines(text)) {
        let first_numbers =
            Sides::from_fn(|side| outliners[side].first_number(values[side], texts[side]));
        let lines = strings::changed_lines(texts, first_numbers, ignore).into_iter();
        let name = Line {
            sign: Sign::Changed,
            numbers,
            content: label,
        };
        return std::iter::once(name)
            .chain(lines.map(|line| line.indented(INDENT)))
            .collect();
    }
    let mut versions = MarkedText::pair(texts, ignore);
    let is_bare = |side: Side| outliners[side].is_bare(values[side], texts[side]);
    if !Side::BOTH.into_iter().all(is_bare) {
        versions = Sides::from_fn(|side| versions[side].quoted(side));
    }
    both_versions(label, versions)
}

fn marked_whole(scalars: Sides<Subtree>, outliners: Sides<Outliner>) -> Sides<MarkedText> {
    let mut spellings = Sides::from_fn(|side| outliners[side].spelt(scalars[side]));
    // A tag that only names a type, as in `!!str 1`, is not kept. The same spelling may then have two meanings.
    if spellings.old == spellings.new {
        spellings = scalars.map(|scalar| scalar.on_one_line().into_owned());
    }
    Sides::from_fn(|side| MarkedText::new(&spellings[side], Role::Marked(side)))
}
