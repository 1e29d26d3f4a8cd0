//! Lists the changes between two documents: of members by name, and of elements as `pairing/` pairs
//! them.

use super::document::{Type, Value};
use super::equality::{Comparer, Elements};
use super::namesakes::{self, both_values, either};
use crate::model::{Side, Sides};
use crate::structure::change::{BranchId, Kind, Label, Ledger};
use crate::structure::field::{Scope, Step};
use crate::structure::pairing::{self, ItemEdit};
use crate::structure::scalar;

/// Lists the changes between two documents: of members by name, and of elements as `pairing/` pairs them.
/// `exists` says which of the files are there.
pub(super) fn record(comparer: Comparer, exists: Sides<bool>) -> Ledger {
    let documents = comparer.documents();
    let roots = documents.map(|document| document.root);
    let scope = comparer.rules.root_scope();
    let mut recorder = Recorder {
        comparer,
        ledger: Ledger::default(),
    };
    let is_alone = |side: &Side| !exists[side.other()] && !documents[*side].is_lines;
    if let Some(side) = Side::BOTH.into_iter().find(is_alone) {
        recorder.record_only(side, Label::Nothing, roots[side], 0);
    } else {
        recorder.record(roots, Label::Nothing, &scope);
    }
    recorder.ledger
}

struct Recorder<'s> {
    comparer: Comparer<'s>,
    ledger: Ledger,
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
                self.ledger.record(Kind::Change, label, extents);
                let weights = Sides::from_fn(|side| self.weight(side, values[side]));
                self.ledger.extra_weight += weights.old.max(weights.new) - 1;
            }
            return None;
        };
        let visit = self.ledger.enter(label, extents);
        if container == Type::Object {
            self.record_members(values, scope);
        } else {
            self.record_elements(values, scope);
        }
        self.ledger.leave(visit)
    }

    /// Records a value that only `side` has. On the other side it would stand near the byte `near`.
    fn record_only(&mut self, side: Side, label: Label, value: Value, near: usize) {
        self.ledger.record_only(side, label, value.extent, near);
        self.ledger.extra_weight += self.weight(side, value) - 1;
    }

    /// Counts the values that a change of `value` stands for, which is at least 1.
    fn weight(&self, side: Side, value: Value) -> usize {
        if self.comparer.rules.weighs_changes {
            self.comparer.sides[side].document.leaves_in(value)
        } else {
            1
        }
    }

    fn record_members(&mut self, objects: Sides<Value>, scope: &Scope) {
        // A member that one side lacks would stand after the last one that it has.
        let mut near = objects.map(|object| object.extent.start());
        for members in namesakes::of(self.comparer.documents(), objects) {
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
        let rules = self.comparer.rules;
        let mut elements = Elements::new(&mut self.comparer, arrays, scope);
        let counted = elements.counted();
        let edits = pairing::edits(&mut elements, &counted, rules);
        let bookmarks = elements.bookmarks;
        for edit in edits {
            match edit {
                ItemEdit::Paired(position) => {
                    let pair =
                        Sides::from_fn(|side| bookmarks[side].element(position.indexes[side]));
                    let inner = scope.enter(Step::Index(position.indexes.old as usize));
                    if let Some(branch) = self.record(pair, Label::Element(position), &inner) {
                        self.record_key(branch, pair.old);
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

    fn record_key(&mut self, branch: BranchId, old_element: Value) {
        let document = &self.comparer.sides.old.document;
        for key in &self.comparer.rules.keys {
            if let Some(value) = document.descend(old_element, key.steps()) {
                let value = scalar::compact(document.written(value));
                self.ledger
                    .add_to_key(branch, key.name().as_bytes(), &value);
            }
        }
    }
}
