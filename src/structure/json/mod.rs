//! Compares JSON and JSON Lines.
//!
//! The parser is our own, because the comparison needs what serde_json's values drop: the place of
//! every value, repeated names, and numbers as they are written. A tree that kept them would take
//! many times the memory of the text.

mod document;
mod equality;
pub(super) mod parse;
mod survey;

use document::{Type, Value, both_values, either};
use equality::{Comparer, Elements};
use parse::parse;
use survey::Surveyed;

use super::canonical::Canonicalizer;
use super::criteria::{Criteria, Source, Syntax};
use super::differences::{BranchId, ChangeList, Differences, Form, Kind, Label};
use super::fault::Fault;
use super::outcome::{Outcome, SeenFields};
use super::pairing::ItemEdit;
use super::scope::{Scope, Step};
use super::{pairing, scalar};
use crate::model::{Side, Sides};

/// Reads two documents, and lists their changes. Each source must be JSON or JSON Lines.
pub(super) fn compare<'a>(
    sources: Sides<Source<'a>>,
    criteria: &Criteria,
) -> Result<Outcome<'a>, Fault> {
    let texts = sources.map(Source::text_or_nothing);
    let ignored = criteria.ignored_in_values();
    let ignored_in_keys = criteria.ignored_in_keys();
    let has_records =
        sources.any(|source| source.syntax == Syntax::JsonLines && source.text.is_some());
    let read = |side: Side, source: Source<'a>| {
        let text = source.text_or_nothing();
        // A file that is not there has no lines, and so reads as an empty array.
        let syntax = source.text.map_or(Syntax::JsonLines, |_| source.syntax);
        let surveyed = parse(text, syntax).and_then(|mut document| {
            // Beside JSON Lines, an array is the list of records, and any other value is one record.
            if has_records && document.type_of(document.root) != Type::Array {
                document = document.into_lines();
            }
            Surveyed::new(document, side, Canonicalizer::new(&ignored), criteria)
        });
        surveyed.map_err(|flaw| flaw.locate(side, text))
    };
    let sides = criteria
        .for_both(sources, texts.map(<[u8]>::len), read)
        .transpose()?;
    let mut seen_fields = SeenFields::new(criteria);
    for side in sides.as_ref() {
        seen_fields.merge(&side.seen_fields);
    }
    if let Some(criteria) = criteria.with_keys_as_names(|key| seen_fields.is_a_name[key]) {
        drop(sides);
        return compare(sources, &criteria);
    }
    let comparer = Comparer {
        ignored: &ignored,
        ignored_in_keys: &ignored_in_keys,
        verdicts: Default::default(),
        sides: sides.as_ref(),
        canonicalizers: Sides::from_fn(|_| Canonicalizer::new(&ignored)),
        key_canonicalizers: Sides::from_fn(|_| Canonicalizer::new(&ignored_in_keys)),
        criteria,
    };
    let change_list = list_changes(comparer, sources.map(|source| source.text.is_some()));
    let documents = sides.as_ref().map(|side| &side.document);
    Ok(Outcome {
        differences: Differences::new(texts, Form::Json, change_list),
        size: documents.old.leaves.max(documents.new.leaves),
        unmatched: seen_fields.unmatched(criteria, || survey::names(documents.into_iter())),
    })
}

/// Lists the changes between two documents: of members by name, and of elements as `pairing/` pairs them.
/// `exists` says which of the files are there.
fn list_changes(comparer: Comparer, exists: Sides<bool>) -> ChangeList {
    let documents = comparer.documents();
    let roots = documents.map(|document| document.root);
    let scope = Scope::root(comparer.criteria);
    let mut recorder = Recorder {
        comparer,
        change_list: ChangeList::default(),
    };
    let is_alone = |side: &Side| !exists[side.other()] && !documents[*side].is_lines;
    if let Some(side) = Side::BOTH.into_iter().find(is_alone) {
        recorder.record_only(side, Label::Nothing, roots[side], 0);
    } else {
        recorder.record(roots, Label::Nothing, &scope);
    }
    recorder.change_list
}

struct Recorder<'s> {
    comparer: Comparer<'s>,
    change_list: ChangeList,
}

impl Recorder<'_> {
    /// Records the changes between two values. It gives the branch of two containers that have changes
    /// inside.
    fn record(&mut self, values: Sides<Value>, label: Label, scope: &Scope) -> Option<BranchId> {
        let extents = values.map(|value| value.extent);
        let shared_type = self.comparer.shared_type(values);
        if shared_type.is_some() && self.comparer.is_verbatim(values) {
            return None;
        }
        let Some(container @ (Type::Object | Type::Array)) = shared_type else {
            if !self.comparer.is_equal(values, scope) {
                self.change_list.record(Kind::Change, label, extents);
                let weights = Sides::from_fn(|side| self.weight(side, values[side]));
                self.change_list.extra_weight += weights.old.max(weights.new) - 1;
            }
            return None;
        };
        let visit = self.change_list.enter(label, extents);
        if container == Type::Object {
            self.record_members(values, scope);
        } else {
            self.record_elements(values, scope);
        }
        self.change_list.leave(visit)
    }

    /// Records a value that only `side` has. On the other side it would stand near the byte `near`.
    fn record_only(&mut self, side: Side, label: Label, value: Value, near: usize) {
        self.change_list
            .record_only(side, label, value.extent, near);
        self.change_list.extra_weight += self.weight(side, value) - 1;
    }

    /// Counts the values that a change of `value` stands for, which is at least 1.
    fn weight(&self, side: Side, value: Value) -> usize {
        if self.comparer.criteria.weighs_changes {
            self.comparer.sides[side].document.leaves_in(value)
        } else {
            1
        }
    }

    fn record_members(&mut self, objects: Sides<Value>, scope: &Scope) {
        // A member that one side lacks would stand after the last one that it has.
        let mut near = objects.map(|object| object.extent.start());
        for members in self.comparer.counted_members(objects) {
            let (side, member) = either(members);
            let inner = scope.enter(Step::Name(&self.comparer.sides[side].document.name(member)));
            if inner.is_ignored() {
                continue;
            }
            let label = Label::Member(side, member.name);
            if let Some(values) = both_values(members) {
                self.record(values, label, &inner);
                near = values.map(|value| value.extent.end());
            } else {
                self.record_only(side, label, member.value, near[side.other()]);
            }
        }
    }

    fn record_elements(&mut self, arrays: Sides<Value>, scope: &Scope) {
        let criteria = self.comparer.criteria;
        let mut elements = Elements::new(&mut self.comparer, arrays, scope);
        let counted = elements.counted();
        let edits = pairing::edits(&mut elements, &counted, scope.order(), criteria);
        let bookmarks = elements.bookmarks;
        for edit in edits {
            match edit {
                ItemEdit::Paired(position) => {
                    let pair =
                        Sides::from_fn(|side| bookmarks[side].element(position.indexes[side]));
                    let inner = scope.enter(Step::Index(position.indexes.old as usize));
                    if let Some(branch) = self.record(pair, Label::Element(position), &inner) {
                        self.record_key(branch, pair.old, scope);
                    }
                }
                ItemEdit::Only(side, position) => {
                    let other = side.other();
                    let next = position.indexes[other];
                    let near = if (next as usize) < bookmarks[other].len() {
                        bookmarks[other].start(next)
                    } else {
                        arrays[other].extent.end().saturating_sub(1)
                    };
                    let element = bookmarks[side].element(position.indexes[side]);
                    self.record_only(side, Label::Element(position), element, near);
                }
            }
        }
    }

    fn record_key(&mut self, branch: BranchId, old_element: Value, scope: &Scope) {
        let document = &self.comparer.sides.old.document;
        for (_, key) in scope.keys() {
            if let Some(value) = document.descend(old_element, key.steps()) {
                let value = scalar::compact(document.written(value));
                self.change_list
                    .add_to_key(branch, key.name().as_bytes(), &value);
            }
        }
    }
}
