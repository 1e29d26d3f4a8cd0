//! Compares two texts, in as much detail as is needed.
//!
//! The verdict always comes from the tokens of `--by`. A format that prints lines only gets the
//! lines as well.

use super::contents::Contents;
use super::data;
use super::needs::{Detail, Needs, Spelling};
use super::progress::Monitor;
use crate::cli::config::Comparison;
use crate::compare::binary::readable_changes;
use crate::diff::Changes;
use crate::model::{By, Effort, Error, Sides};
use crate::report::{Body, ByteChanges, Note, Text};
use crate::structure::{self, Criteria, LineOptions};
use crate::token::{self, lines};

/// One pair of files that are compared as text.
pub(super) struct TextPair<'a, 'j> {
    pub(super) contents: Contents<'a>,
    pub(super) comparison: &'j Comparison,
    pub(super) needs: Needs,
    /// The lines of context, which group edits into the hunks that `--max-hunks` counts.
    pub(super) context: usize,
    pub(super) monitor: Monitor<'j>,
}

impl<'a> TextPair<'a, '_> {
    pub(super) fn body(&mut self, notes: &mut Vec<Note>) -> Result<Body<'a>, Error> {
        let unordered = self
            .comparison
            .data
            .as_ref()
            .filter(|data| data.ignores_order());
        let body = match unordered {
            Some(data) => self.in_any_order(&data.criteria, notes)?,
            None => self.in_order()?,
        };
        // Equal texts may still have been saved in different ways.
        let body = match body {
            Body::Same(changes) if self.differs_in_form() => self.encoding_only(changes),
            body => body,
        };
        match body {
            Body::Text(_) | Body::Encoding { .. } if self.needs_other_bytes() => {
                self.of_own_bytes()
            }
            body => Ok(body),
        }
    }

    /// Gives the changes of binary files that are known to differ, or only their sizes if the engine
    /// cannot take them.
    pub(super) fn of_binary_files(&mut self) -> Body<'a> {
        let texts = self.contents.bytes();
        let diff = self.monitor.run(|options| {
            // More effort would only find more chance matches, which are not shown.
            let mut options = options.clone();
            if options.engine.budget == Effort::Normal.into() {
                options = options.effort(Effort::Low);
            }
            options.diff(texts.old, texts.new)
        });
        match diff.map(|diff| Changes::of(diff).into_counted()) {
            Ok(diff) if !diff.edits().is_empty() => Body::Bytes(ByteChanges {
                texts,
                changes: readable_changes(texts, diff.edits()),
                most_hunks: self.comparison.max_hunks,
            }),
            _ => Body::Binary(self.contents.sizes()),
        }
    }

    fn in_any_order(
        &mut self,
        criteria: &Criteria,
        notes: &mut Vec<Note>,
    ) -> Result<Body<'a>, Error> {
        let options = self.comparison.options.clone();
        let has_excuses = !options.excuses.is_empty();
        let is_excused = move |line: &[u8]| options.is_excused(line);
        let line_options = LineOptions {
            is_excused: has_excuses.then_some(&is_excused),
            strips_cr: self.comparison.strips_cr,
        };
        let outcome = structure::compare_lines(self.contents.decoded(), line_options, criteria)?;
        if let Some(notes) = &mut self.monitor.explanations {
            notes.push(data::explanation(&outcome, None, criteria));
        }
        if self.comparison.advises {
            notes.extend(outcome.differences.deviation().map(Note::Deviation));
        }
        Ok(data::body(outcome, self.comparison, self.needs.detail))
    }

    fn in_order(&mut self) -> Result<Body<'a>, Error> {
        let limit = self.limit();
        if let Some(limit) = limit
            && let Some(cost) = self.cost_within(limit)?
        {
            return Ok(Body::Within(cost));
        }
        let texts = self.contents.compared();
        // Past a threshold, the texts are already known to differ.
        let may_be_same = limit.is_none();
        Ok(match self.needs.detail {
            Detail::Verdict => {
                let is_same = may_be_same && self.cost_within(0)?.is_some();
                if is_same {
                    Body::Same(None)
                } else {
                    Body::Differ
                }
            }
            Detail::Distance => match self
                .monitor
                .run(|options| options.distance(texts.old, texts.new))?
            {
                0 => Body::Same(None),
                distance => Body::Distance(distance),
            },
            Detail::Edits => {
                let diff = self
                    .monitor
                    .run(|options| options.diff(texts.old, texts.new))?;
                self.of_changes(Changes::of(diff))
            }
            Detail::Lines => {
                let lines = self
                    .monitor
                    .run(|options| options.diff_counted_lines(texts))?;
                let lines = Changes::of(lines);
                // The tokens give the verdict, so changed lines do not count if those are equal.
                let may_excuse_lines =
                    may_be_same && lines.any_counts() && self.tokens_cross_lines();
                if may_excuse_lines && self.cost_within(0)?.is_some() {
                    self.of_changes(Changes::none(lines.into_diff()))
                } else {
                    self.of_changes(lines)
                }
            }
        })
    }

    /// The threshold in edits.
    fn limit(&self) -> Option<usize> {
        let by = self.comparison.options.by;
        let longest = || {
            let counts = self.contents.compared().map(|text| token::count(text, by));
            counts.old.max(counts.new)
        };
        self.comparison
            .threshold
            .map(|threshold| threshold.edits(longest))
    }

    /// Finds the cost of a script within `limit`. Only an output that lists edits prints that
    /// cost, so only there does it have to be the distance.
    fn cost_within(&mut self, limit: usize) -> Result<Option<usize>, Error> {
        let texts = self.contents.compared();
        let is_printed = matches!(self.needs.detail, Detail::Edits);
        self.monitor.run(|options| {
            let mut options = options.clone();
            options.engine.settles_for_limit = !is_printed;
            options.distance_within(texts.old, texts.new, limit)
        })
    }

    /// Whether the tokens may be equal although the lines are not, as when blanks that are ignored
    /// make up a line.
    fn tokens_cross_lines(&self) -> bool {
        let options = &self.comparison.options;
        options.by != By::Line && !(options.ignore.is_nothing() && options.excuses.is_empty())
    }

    fn of_changes(&self, mut changes: Changes<'a>) -> Body<'a> {
        if !changes.any_counts() {
            return Body::Same(Some(changes.joined()));
        }
        let spelt = match self.needs.spelling {
            Spelling::Decoded => self.contents.decoded(),
            Spelling::Raw if !self.needs_other_bytes() => self.contents.bytes(),
            _ => self.contents.compared(),
        };
        changes.respell(spelt);
        Body::Text(self.text(changes))
    }

    fn text(&self, mut changes: Changes<'a>) -> Text<'a> {
        let distance = changes.distance();
        let tokens = changes.tokens();
        let omitted = self
            .comparison
            .max_hunks
            .and_then(|most| changes.abridge(most, self.context));
        let shown = if self.needs.detail == Detail::Lines {
            changes.joined()
        } else {
            changes
        };
        Text {
            shown,
            omitted,
            distance,
            tokens,
        }
    }

    /// Whether the files were saved in different ways. Some encodings have two spellings of one
    /// character, so equal forms do not settle it.
    fn differs_in_form(&self) -> bool {
        let contents = self.contents;
        let is_respelt = || {
            let bytes = contents.bytes();
            let texts = contents.decoded();
            contents.is_decoded() && bytes.old != bytes.new && texts.old == texts.new
        };
        let Sides { old, new } = contents.forms();
        !self.comparison.ignores_encoding && (old.is_unlike(new) || is_respelt())
    }

    fn encoding_only(&self, changes: Option<Changes<'a>>) -> Body<'a> {
        let Sides { old, new } = self.contents.forms();
        let cause = format!(
            "the only difference is the encoding, {old} against {new}; --ignore-encoding ignores it"
        );
        Body::Encoding { cause, changes }
    }

    /// Whether the output needs the files' own bytes, and the changes of the compared texts cannot
    /// be carried over to them line by line.
    fn needs_other_bytes(&self) -> bool {
        if self.needs.spelling != Spelling::Raw || !self.contents.is_decoded() {
            return false;
        }
        let bytes = self.contents.bytes();
        self.differs_in_form()
            || self.contents.has_nul(bytes)
            || bytes.map(lines::count) != self.contents.compared().map(lines::count)
    }

    /// Gives all that differs in the files' own bytes. They must be known to differ.
    fn of_own_bytes(&mut self) -> Result<Body<'a>, Error> {
        let bytes = self.contents.bytes();
        if !self.comparison.takes_all_as_text && self.contents.has_nul(bytes) {
            return Ok(Body::Binary(self.contents.sizes()));
        }
        let diff = self.monitor.run(|options| {
            let mut exact = options.clone();
            exact.ignore = Default::default();
            exact.diff_lines(bytes)
        })?;
        Ok(Body::Text(self.text(Changes::all(diff))))
    }
}
