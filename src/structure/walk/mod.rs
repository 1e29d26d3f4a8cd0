//! Compares two documents, whatever their syntaxes.

mod equality;
mod steps;
mod survey;

use std::convert::Infallible;
use std::sync::OnceLock;

use foldhash::HashSet;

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
use super::pairing::{AcceptedPairs, ItemEdit, Partners, Selection};
use super::remarks::{Remarks, RepeatedKey};
use super::scope::{Scope, Step};
use super::{pairing, read};
use crate::model::{Side, Sides};
use crate::parallel;

/// The walk of a smaller container is over before another thread has taken up its share.
const LEAST_SHARED_BYTES: usize = 256 << 10;
/// Items differ much in the work that they take, which evens out over this many shares.
const FEWEST_SHARES: usize = 64;
/// This bounds the memory of the shares that wait.
const MOST_EDITS_IN_A_SHARE: usize = 128;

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
    let comparer = Comparer::new(sides.as_ref(), &ignored, &ignored_in_keys, criteria);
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
    let bytes = documents.map(|document| document.notation.text.len());
    let threads = comparer.criteria.threads_for(bytes);
    let mut recorder = Recorder::new(comparer, threads);
    let is_alone =
        |side: &Side| holds_nothing[side.other()] && !documents[*side].is_list(roots[*side]);
    if let Some(side) = Side::BOTH.into_iter().find(is_alone) {
        recorder.record_only(side, Label::Nothing, roots[side], 0);
    } else {
        recorder.record(roots, Label::Nothing, &scope);
    }
    (recorder.change_list, recorder.remarks)
}

/// The items of two containers, whose edits are being recorded.
struct Lists<'l> {
    documents: Sides<&'l Document<'l>>,
    containers: Sides<Value>,
    items: Sides<Bookmarks<'l>>,
    counted_old: Selection,
    old_steps: Steps<'l>,
    ranks: OnceLock<Sides<Vec<u32>>>,
    /// This is the scope of the containers themselves.
    scope: &'l Scope<'l>,
}

impl Lists<'_> {
    /// A container with few items is left to one thread, so that those inside it can be shared.
    fn are_worth_sharing(&self) -> bool {
        self.containers.old.extent.len() >= LEAST_SHARED_BYTES
            && self.items.old.len() >= FEWEST_SHARES
    }

    /// Gives the label of the item of `side` at this position.
    fn label(&self, position: Position, side: Side) -> Label {
        let (document, container) = (self.documents[side], self.containers[side]);
        if document.type_of(container) != Type::Element {
            return Label::Element(position);
        }
        // The path of an element also stands for its text, if that is all that it holds.
        if document.only_text(container).is_some() {
            return Label::Nothing;
        }
        let of_side = |side: Side| steps::ranks(self.documents[side], self.items[side].elements());
        let ranks = self.ranks.get_or_init(|| Sides::from_fn(of_side));
        let rank = |side: Side| ranks[side].get(position.indexes[side] as usize).copied();
        Label::NamedItem(Sides::from_fn(|side| rank(side).unwrap_or(0)))
    }
}

struct Recorder<'s> {
    comparer: Comparer<'s>,
    change_list: ChangeList,
    remarks: Remarks,
    wants_deviation: bool,
    /// The items of a large container may be shared among this many threads.
    threads: usize,
}

impl<'s> Recorder<'s> {
    fn new(comparer: Comparer<'s>, threads: usize) -> Self {
        Self {
            change_list: ChangeList::default(),
            remarks: Remarks::new(comparer.criteria),
            wants_deviation: comparer.criteria.wants_deviation(),
            threads,
            comparer,
        }
    }

    /// Records the changes between two values. It gives the branch of two containers that have changes
    /// inside.
    fn record(&mut self, values: Sides<Value>, label: Label, scope: &Scope) -> Option<BranchId> {
        let extents = values.map(|value| value.extent);
        let shared_type = self.comparer.shared_type(values);
        if shared_type.is_some() && self.comparer.is_verbatim(values) {
            return None;
        }
        let Some(container) = shared_type.filter(|shared| shared.is_container()) else {
            self.comparer.deviation = self.wants_deviation.then_some(self.remarks.deviation);
            let is_equal = self.comparer.is_equal(values, scope);
            if let Some(largest) = self.comparer.deviation.take() {
                self.remarks.deviation = largest;
            }
            if !is_equal {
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
        let mut other_names = None;
        for members in self.comparer.counted_members(objects) {
            let (side, member) = either(members);
            let inner = scope.enter(Step::Name(&self.comparer.sides[side].document.name(member)));
            if inner.is_ignored() {
                continue;
            }
            let mut label = Label::Member(side, member.name);
            if let Some(values) = both_values(members) {
                self.record(values, label, &inner);
                near = values.map(|value| value.extent.end());
            } else {
                let documents = self.comparer.documents();
                let others = other_names
                    .get_or_insert_with(|| names_that_are_no_strings(documents, objects));
                if others.contains(documents[side].notation.annotated(member.name)) {
                    label = Label::QuotedMember(side, member.name);
                }
                self.record_only(side, label, member.value, near[side.other()]);
            }
        }
    }

    fn record_elements(&mut self, arrays: Sides<Value>, scope: &Scope) {
        let mut accepted = None;
        let (lists, partners) = self.pair_items(arrays, scope, &mut accepted);
        if let Some(accepted) = accepted {
            self.note_deviation(accepted, &partners, &lists);
        }
        let mut edits = partners.into_edits(lists.counted_old.list());
        if self.threads > 1 && lists.are_worth_sharing() {
            return self.record_in_shares(&mut edits, &lists);
        }
        for edit in &mut edits {
            self.record_edit(edit, &lists);
        }
    }

    /// Pairs the items of two containers, and fills in `accepted` if the deviation is wanted. Nested arrays repeat
    /// the caller's frame at each depth, so this step has a frame of its own.
    #[inline(never)]
    fn pair_items<'l>(
        &mut self,
        containers: Sides<Value>,
        scope: &'l Scope<'l>,
        accepted: &mut Option<AcceptedPairs>,
    ) -> (Lists<'l>, Partners)
    where
        's: 'l,
    {
        let (criteria, documents) = (self.comparer.criteria, self.comparer.documents());
        let mut elements = Elements::new(&mut self.comparer, containers, scope);
        let counted = elements.counted();
        if self.wants_deviation {
            elements.accepted = Some(AcceptedPairs::new(elements.bookmarks.old.len()));
        }
        let partners = pairing::partners(&mut elements, &counted, scope.order(), criteria);
        *accepted = elements.accepted;
        let lists = Lists {
            documents,
            containers,
            items: elements.bookmarks,
            counted_old: counted.old,
            old_steps: elements.steps.old,
            ranks: OnceLock::new(),
            scope,
        };
        if criteria.takes_remarks {
            self.note_repeated_key(&partners, &lists.items, scope);
        }
        (lists, partners)
    }

    fn record_edit(&mut self, edit: ItemEdit, lists: &Lists) {
        let Lists { items, scope, .. } = lists;
        match edit {
            ItemEdit::Paired(position) => {
                let pair = Sides::from_fn(|side| items[side].element(position.indexes[side]));
                let index = position.indexes.old as usize;
                let inner = scope.enter(lists.old_steps.to(index, || pair.old));
                if let Some(branch) = self.record(pair, lists.label(position, Side::Old), &inner) {
                    let key = key(lists.documents.old, pair.old, scope);
                    self.change_list.set_key(branch, &key);
                }
            }
            ItemEdit::Only(side, position) => {
                let other = side.other();
                let next = position.indexes[other];
                let near = if (next as usize) < items[other].len() {
                    items[other].start(next)
                } else {
                    lists.containers[other].extent.end().saturating_sub(1)
                };
                let element = items[side].element(position.indexes[side]);
                self.record_only(side, lists.label(position, side), element, near);
            }
        }
    }

    /// Records the edits on several threads. Each share gets a recorder of its own, which shares no further.
    #[inline(never)]
    fn record_in_shares(&mut self, mut edits: impl Iterator<Item = ItemEdit>, lists: &Lists) {
        let length = (lists.items.old.len() / FEWEST_SHARES).min(MOST_EDITS_IN_A_SHARE);
        let shares = std::iter::repeat_with(|| Vec::from_iter(edits.by_ref().take(length)));
        let shares = shares.take_while(|share| !share.is_empty());
        let Comparer {
            sides,
            ignored,
            ignored_in_keys,
            criteria,
            ..
        } = self.comparer;
        let record = |share: Vec<ItemEdit>| {
            let mut recorder =
                Recorder::new(Comparer::new(sides, ignored, ignored_in_keys, criteria), 1);
            for edit in share {
                recorder.record_edit(edit, lists);
            }
            (recorder.change_list, recorder.remarks)
        };
        let threads = self.threads;
        let take = |(change_list, remarks): (ChangeList, Remarks)| {
            self.change_list.append(change_list);
            self.remarks.deviation.merge(remarks.deviation);
            self.remarks.repeated_key = self.remarks.repeated_key.take().or(remarks.repeated_key);
            Ok::<(), Infallible>(())
        };
        let Ok(()) = parallel::try_map_into(shares, threads, FEWEST_SHARES, record, |_| 0, take);
    }

    fn note_repeated_key(&mut self, partners: &Partners, items: &Sides<Bookmarks>, scope: &Scope) {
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
    }

    /// Notes the largest deviation in the items that are equal. The others are walked for their changes anyway.
    fn note_deviation(&mut self, accepted: AcceptedPairs, partners: &Partners, lists: &Lists) {
        let Lists {
            items,
            old_steps,
            scope,
            ..
        } = lists;
        let uncovered = accepted.conclude(partners, &mut self.remarks.deviation);
        // The usual walk meets the numbers. It gets a list of its own, so that it cannot add to the changes.
        let change_list = std::mem::take(&mut self.change_list);
        for indexes in uncovered.filter(|&pair| partners.is_settled(pair)) {
            let pair = Sides::from_fn(|side| items[side].element(indexes[side]));
            let inner = scope.enter(old_steps.to(indexes.old as usize, || pair.old));
            self.record(pair, Label::Nothing, &inner);
        }
        self.change_list = change_list;
    }
}

/// Gives the names in two objects that YAML reads as no strings, such as `on` and `1`. Each is spelt as the string
/// that it could be taken for.
fn names_that_are_no_strings<'d>(
    documents: Sides<&'d Document>,
    objects: Sides<Value>,
) -> HashSet<&'d [u8]> {
    let mut names = HashSet::default();
    for (document, object) in documents.zip(objects) {
        if document.syntax.is_yaml() {
            let all = document.members(object).map(|member| member.name);
            let literals = all.filter(|&name| document.notation.is_annotated(name));
            names.extend(literals.map(|name| name.of(&document.notation.text)));
        }
    }
    names
}

/// Spells the key of an `item`, which is empty if it has none. `scope` is that of its container.
fn key(document: &Document, item: Value, scope: &Scope) -> Vec<u8> {
    spelt_key(scope.keys().filter_map(|(_, key)| {
        let value = document.descend(item, key.steps())?;
        let value = document.only_text(value).unwrap_or(value);
        Some((key.name(), document.notation.shown(value.extent)))
    }))
}
