//! Compares two documents, whatever their syntaxes.

mod equality;
mod steps;
mod survey;

use equality::{Comparer, Elements};
use steps::Steps;
use survey::Surveyed;

use super::canonical::Canonicalizer;
use super::criteria::{Criteria, Source, Syntax};
use super::differences::{
    BranchId, ChangeList, Differences, Documents, Kind, Label, Position, spelt_key,
};
use super::document::{Bookmarks, Document, Type, Value, both_values, either};
use super::fault::Fault;
use super::outcome::{Outcome, SeenFields};
use super::pairing::{ItemEdit, Partners};
use super::remarks::{NumberDeviation, Remarks, RepeatedKey};
use super::scope::{Scope, Step};
use super::{pairing, read};
use crate::model::{Side, Sides};

/// Reads two documents, and lists their changes.
pub(super) fn compare<'a>(
    sources: Sides<Source<'a>>,
    criteria: &Criteria,
) -> Result<Outcome<'a>, Fault> {
    let texts = sources.map(Source::text_or_nothing);
    let lengths = texts.map(<[u8]>::len);
    let read =
        |side: Side, source| read::document(source).map_err(|it| it.locate(side, texts[side]));
    let mut documents = criteria.for_both(sources, lengths, read).transpose()?;
    let holds_nothing = Sides::from_fn(|side| holds_nothing(sources[side], &documents[side]));
    enlist_beside_a_list(&mut documents, holds_nothing);
    let for_markup = documents
        .any(Document::is_markup)
        .then(|| criteria.without_prefixes());
    let criteria = for_markup.as_ref().unwrap_or(criteria);

    let ignored = criteria.ignored_in_values();
    let ignored_in_keys = criteria.ignored_in_keys();
    let survey = |side: Side, document| {
        Surveyed::new(document, side, Canonicalizer::new(&ignored), criteria)
            .map_err(|flaw| flaw.locate(side, texts[side]))
    };
    let sides = criteria.for_both(documents, lengths, survey).transpose()?;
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
    let (change_list, remarks) = list_changes(comparer, holds_nothing);
    let documents = sides.as_ref().map(|side| &side.document);
    let leaves = |document: &Document| document.leaves_in(document.root);
    let size = (criteria.weighs_changes).then(|| leaves(documents.old).max(leaves(documents.new)));
    let unmatched = seen_fields.unmatched(criteria, || survey::names(documents.into_iter()));
    let documents = Documents {
        sides: sides.map(|side| side.document),
        criteria: criteria.clone(),
    };
    Ok(Outcome {
        differences: Differences::of_documents(texts, documents, change_list, remarks),
        size: size.unwrap_or(0),
        unmatched,
    })
}

/// Whether the file is not there, or is a stream without any document. Empty JSON Lines are still an array.
fn holds_nothing(source: Source, document: &Document) -> bool {
    let is_empty =
        || document.is_list(document.root) && document.items(document.root).next().is_none();
    source.text.is_none() || (source.syntax != Syntax::JsonLines && is_empty())
}

/// Beside JSON Lines or several documents, any other file is a list of one. Only an array of another syntax is
/// taken for the list itself.
fn enlist_beside_a_list(documents: &mut Sides<Document>, holds_nothing: Sides<bool>) {
    for side in Side::BOTH {
        let (own, other) = (&documents[side], &documents[side.other()]);
        let is_beside_a_list = other.is_list(other.root) && !holds_nothing[side.other()];
        let is_the_list = own.type_of(own.root) == Type::Array && own.syntax != other.syntax;
        if is_beside_a_list && !is_the_list {
            documents[side].enlist();
        }
    }
}

/// Lists the changes between two documents: of members by name, and of items as `pairing/` pairs them.
fn list_changes(comparer: Comparer, holds_nothing: Sides<bool>) -> (ChangeList, Remarks) {
    let documents = comparer.documents();
    let roots = documents.map(|document| document.root);
    let scope = Scope::root(comparer.criteria);
    let mut recorder = Recorder {
        remarks: Remarks::new(comparer.criteria),
        comparer,
        change_list: ChangeList::default(),
    };
    let is_alone =
        |side: &Side| holds_nothing[side.other()] && !documents[*side].is_list(roots[*side]);
    if let Some(side) = Side::BOTH.into_iter().find(is_alone) {
        recorder.record_only(side, Label::Nothing, roots[side], 0);
    } else {
        recorder.record(roots, Label::Nothing, &scope);
    }
    (recorder.change_list, recorder.remarks)
}

struct Recorder<'s> {
    comparer: Comparer<'s>,
    change_list: ChangeList,
    remarks: Remarks,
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
        let Some(container) = shared_type.filter(|shared| shared.is_container()) else {
            if self.comparer.criteria.takes_remarks
                && let Some(size) = self.comparer.deviation(values, scope.treatment)
            {
                let notation = &self.comparer.sides.new.document.notation;
                let extent = notation.in_file(extents.new);
                NumberDeviation { size, extent }.note_in(&mut self.remarks.deviation);
            }
            if !self.comparer.is_equal(values, scope) {
                self.change_list.record(Kind::Change, label, extents);
                let weights = Sides::from_fn(|side| self.weight(side, values[side]));
                self.change_list.extra_weight += weights.old.max(weights.new) - 1;
            }
            return None;
        };
        let visit = self.change_list.enter(label, extents);
        if container.has_members() {
            self.record_members(values, scope);
        }
        if container.has_items() && !self.comparer.takes_any_content(values.old) {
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
        let partners = pairing::partners(&mut elements, &counted, scope.order(), criteria);
        let (bookmarks, steps) = (elements.bookmarks, elements.steps);
        if criteria.takes_remarks {
            self.take_remarks(&partners, &bookmarks, &steps.old, scope);
        }
        let documents = self.comparer.documents();
        let parent = documents.old.type_of(arrays.old);
        let mut ranks = None;
        let mut label = |position: Position, side: Side| match parent {
            Type::Element => {
                let of_side = |side: Side| steps::ranks(documents[side], arrays[side]);
                let ranks = ranks.get_or_insert_with(|| Sides::from_fn(of_side));
                let rank = |side: Side| ranks[side].get(position.indexes[side] as usize).copied();
                // The path of an element also stands for its text, if that is all that it holds.
                match documents[side].only_text(arrays[side]) {
                    Some(_) => Label::Nothing,
                    None => Label::NamedItem(Sides::from_fn(|side| rank(side).unwrap_or(0))),
                }
            }
            _ => Label::Element(position),
        };
        for edit in partners.into_edits(counted.old.list()) {
            match edit {
                ItemEdit::Paired(position) => {
                    let pair =
                        Sides::from_fn(|side| bookmarks[side].element(position.indexes[side]));
                    let index = position.indexes.old as usize;
                    let inner = scope.enter(steps.old.to(index, || pair.old));
                    if let Some(branch) = self.record(pair, label(position, Side::Old), &inner) {
                        self.change_list
                            .set_key(branch, &key(documents.old, pair.old, scope));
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
                    self.record_only(side, label(position, side), element, near);
                }
            }
        }
    }

    /// Notes a repeated key among the `items` of two containers, and the deviations in those that are equal.
    fn take_remarks(
        &mut self,
        partners: &Partners,
        items: &Sides<Bookmarks>,
        old_steps: &Steps,
        scope: &Scope,
    ) {
        let documents = self.comparer.documents();
        let as_repeated_key = |(side, indexes): (Side, [u32; 2])| {
            let holders = indexes.map(|index| items[side].element(index));
            let key = key(documents[side], holders[0], scope);
            let items = holders.map(|holder| documents[side].notation.in_file(holder.extent));
            (!key.is_empty()).then_some(RepeatedKey { key, side, items })
        };
        if self.remarks.repeated_key.is_none() {
            self.remarks.repeated_key = partners.repeats().find_map(as_repeated_key);
        }
        if !self.comparer.criteria.has_tolerance() {
            return;
        }
        // The usual walk meets the numbers. It gets a list of its own, so that it cannot add to the changes.
        let change_list = std::mem::take(&mut self.change_list);
        for indexes in partners.pairs().filter(|&pair| partners.is_settled(pair)) {
            let pair = Sides::from_fn(|side| items[side].element(indexes[side]));
            let inner = scope.enter(old_steps.to(indexes.old as usize, || pair.old));
            self.record(pair, Label::Nothing, &inner);
        }
        self.change_list = change_list;
    }
}

/// Spells the key of an `item`, which is empty if it has none. `scope` is that of its container.
fn key(document: &Document, item: Value, scope: &Scope) -> Vec<u8> {
    spelt_key(scope.keys().filter_map(|(_, key)| {
        let value = document.descend(item, key.steps())?;
        let value = document.only_text(value).unwrap_or(value);
        Some((key.name(), document.notation.shown(value.extent)))
    }))
}
