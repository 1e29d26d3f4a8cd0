//! Finds the script and the distance of lines whose equality is not transitive, as under wildcards
//! (`pairs.rs`) or a tolerance (`tolerant.rs`).

use super::matcher::{LineMatcher, LineSettings};
use crate::align::{Script, Settings, related};
use crate::compare::symbols::TextScript;
use crate::diff::Deviation;
use crate::model::Sides;
use crate::token::Tokens;

/// The lines of two texts, with a relation that says which of them match.
pub(crate) trait RelatedLines {
    fn settings(&self) -> LineSettings<'_>;

    fn lines(&self) -> &Sides<Tokens<'_>>;

    /// Finds a script as [`related::script_within`] does.
    fn script_within(&self, limit: usize, engine: &Settings) -> Option<Script>;

    /// No two counterparts among the numbers of these matching lines are further apart than this.
    fn most_apart(&self, _pair: Sides<usize>) -> f64 {
        f64::INFINITY
    }

    /// Finds a script whose edits have yet to slide. Its deviation covers only the lines that it
    /// keeps.
    fn script(&self) -> TextScript {
        let script = self.script_within(usize::MAX, &self.settings().options.engine);
        let script = script.expect("there is no limit");
        TextScript {
            deviation: largest_deviation(self, &script),
            ..TextScript::new(script, |side, lines| self.lines()[side].span(lines))
        }
    }

    /// Gives the distance if it is at most `limit`. That takes a script too, since the quick ways to
    /// align only suggest pairs, and their cost holds only once each pair is checked.
    fn distance(&self, limit: usize) -> Option<usize> {
        let engine = self.settings().options.engine.for_distance();
        let script = self.script_within(limit, &engine)?;
        Some(related::cost(&script.edits, engine.metric))
    }
}

/// Only those of the kept pairs are read that may have the largest deviation.
fn largest_deviation(related: &(impl RelatedLines + ?Sized), script: &Script) -> Option<Deviation> {
    related.settings().tolerance()?;
    let lines = related.lines();
    let mut matcher = LineMatcher::new(related.settings());
    let mut largest: Option<Deviation> = None;
    for pair in related::kept_pairs(&script.edits, lines.as_ref().map(Tokens::len)) {
        let most_apart = related.most_apart(pair);
        if most_apart > 0.0 && largest.is_none_or(|so_far| most_apart >= so_far.size) {
            let texts = Sides::from_fn(|side| lines[side].get(pair[side]));
            let deviation = matcher.by_keys(texts).deviation;
            largest = Deviation::larger(largest, deviation.map(|at| at.after(pair.new)));
        }
    }
    largest
}
