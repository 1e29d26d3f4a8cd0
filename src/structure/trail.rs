//! Follows the changes of two documents from their roots, to tell people where each lies.

use std::borrow::Cow;
use std::cmp::Reverse;

use foldhash::HashMap;

use super::criteria::Criteria;
use super::differences::{BranchId, Change, ChangeList, Differences, Kind, Label};
use super::field::Field;
use super::place::Extent;
use super::scalar;
use super::scope::{self, Scope};
use super::subtree::{KeyFields, Subtree, USUAL_KEYS};
use crate::model::{Side, Sides};

/// A longer text would not name an item at a glance.
const LONGEST_NAME: usize = 80;
/// The changes of only this many lists are looked at for a key.
const MOST_LISTS: usize = 16;

/// The way from a container to one of its values.
#[derive(Clone)]
pub(crate) enum Way<'d> {
    /// The value is the whole document, or the only text of an element.
    Whole,
    Member(Cow<'d, [u8]>),
    /// The name needs its quotes, to tell it from one that is no string.
    QuotedMember(Cow<'d, [u8]>),
    /// The index is that in the old array, unless the element is added.
    Element(usize),
    /// The item of an XML element has this name, and this rank from 1 among several of that name.
    NamedItem(&'d [u8], Option<usize>),
}

#[derive(Clone)]
pub(crate) struct Step<'d> {
    pub(crate) way: Way<'d>,
    pub(crate) values: Sides<Option<Subtree<'d>>>,
    /// This is the item's key, or else what looks like its name. It may be empty.
    pub(crate) fields: KeyFields<'d>,
    /// Whether the items were paired by the `fields`.
    pub(crate) is_keyed: bool,
    scope: Scope<'d>,
    branch: Option<BranchId>,
}

/// A trail keeps the steps to the last change, most of which the next one shares.
pub(crate) struct Trail<'d> {
    differences: &'d Differences<'d>,
    roots: Sides<Subtree<'d>>,
    criteria: &'d Criteria,
    steps: Vec<Step<'d>>,
}

impl<'d> Trail<'d> {
    /// Gives None unless documents were compared.
    pub(crate) fn new(differences: &'d Differences<'d>) -> Option<Self> {
        let documents = differences.documents.as_deref()?;
        Some(Self {
            differences,
            roots: documents.sides.as_ref().map(Subtree::root),
            criteria: &documents.criteria,
            steps: Vec::new(),
        })
    }

    /// Gives the steps to `change`. The first is the whole document, and the last has the changed values.
    pub(crate) fn go_to(&mut self, change: &Change) -> &[Step<'d>] {
        self.go_to_branch(change.branch);
        let extents = Sides::from_fn(|side| change.kind.has(side).then_some(change.extents[side]));
        self.take_step(change.label, extents, None);
        &self.steps
    }

    fn go_to_branch(&mut self, branch: Option<BranchId>) {
        let branches = &self.differences.change_list.branches;
        let parent = |&id: &BranchId| branches[id as usize].parent;
        let mut ids: Vec<BranchId> = std::iter::successors(branch, parent).collect();
        ids.reverse();
        let steps = self.steps.iter().zip(&ids);
        let shared = steps
            .take_while(|&(step, &id)| step.branch == Some(id))
            .count();
        self.steps.truncate(shared);
        for &id in &ids[shared..] {
            let branch = &branches[id as usize];
            self.take_step(branch.label, branch.extents.map(Some), Some(id));
        }
    }

    fn take_step(
        &mut self,
        label: Label,
        extents: Sides<Option<Extent>>,
        branch: Option<BranchId>,
    ) {
        let Some(parent) = self.steps.last() else {
            return self.steps.push(Step {
                way: Way::Whole,
                values: Sides::from_fn(|side| extents[side].map(|_| self.roots[side])),
                fields: Vec::new(),
                is_keyed: false,
                scope: Scope::root(self.criteria),
                branch,
            });
        };
        let values = Sides::from_fn(|side| Some(parent.values[side]?.child_at(extents[side]?)));
        let side = if values.old.is_some() {
            Side::Old
        } else {
            Side::New
        };
        let value = values[side].expect("some side has the value");
        let string = |side: Side, name: Extent| {
            scalar::string(name.of(&self.roots[side].document.notation.text))
        };
        let way = match label {
            Label::Member(side, name) => Way::Member(string(side, name)),
            Label::QuotedMember(side, name) => Way::QuotedMember(string(side, name)),
            Label::Element(position) => Way::Element(position.indexes[side] as usize),
            Label::NamedItem(ranks) => Way::NamedItem(
                value.document.notation.item_name(value.value.extent),
                Some(ranks[side] as usize).filter(|&rank| rank > 0),
            ),
            Label::Nothing | Label::Cell(_) | Label::Column(_) => Way::Whole,
        };
        let scope = match &way {
            Way::Whole => parent.scope.clone(),
            Way::Member(name) | Way::QuotedMember(name) => {
                parent.scope.enter(scope::Step::Name(name))
            }
            Way::Element(index) => parent.scope.enter(scope::Step::Index(*index)),
            Way::NamedItem(name, rank) => parent
                .scope
                .enter(scope::Step::NamedItem(name, rank.unwrap_or(1) as u32)),
        };
        let mut fields = match way {
            // An XML file has only one outermost element.
            Way::NamedItem(..) if self.steps.len() == 1 => Vec::new(),
            Way::Element(_) | Way::NamedItem(..) => key_fields(value, &parent.scope),
            Way::Whole | Way::Member(_) | Way::QuotedMember(_) => Vec::new(),
        };
        let is_keyed = !fields.is_empty();
        if !is_keyed && matches!(way, Way::Element(_) | Way::NamedItem(_, Some(_))) {
            fields = likely_name(values);
        }
        self.steps.push(Step {
            way,
            values,
            fields,
            is_keyed,
            scope,
            branch,
        });
    }

    /// Gives the arrays and elements that have the most changed items, the most first.
    pub(crate) fn changed_lists(&mut self) -> Vec<ChangedList<'d>> {
        let change_list = &self.differences.change_list;
        let mut lists: HashMap<BranchId, Vec<usize>> = HashMap::default();
        for index in 0..change_list.branches.len() + change_list.changes.len() {
            if let Some((list, _)) = changed_item(change_list, index) {
                lists.entry(list).or_default().push(index);
            }
        }
        let mut lists: Vec<_> = lists
            .into_iter()
            .filter(|(_, items)| items.len() > 1)
            .collect();
        lists.sort_unstable_by_key(|(branch, items)| (Reverse(items.len()), *branch));
        lists.truncate(MOST_LISTS);
        let with_values = |(branch, indexes)| {
            self.go_to_branch(Some(branch));
            let Sides { old, new } = self.steps.last()?.values;
            Some(ChangedList {
                change_list,
                indexes,
                containers: Sides::new(old?, new?),
            })
        };
        lists.into_iter().filter_map(with_values).collect()
    }
}

/// Gives the key of an item. `scope` is that of its container.
fn key_fields<'d>(item: Subtree<'d>, scope: &Scope<'d>) -> KeyFields<'d> {
    let field = |(_, key): (usize, &'d Field)| {
        let value = item.document.descend(item.value, key.steps())?;
        let value = Subtree { value, ..item };
        let text = value.text().unwrap_or_else(|| value.on_one_line());
        Some((key.name().as_bytes().into(), text))
    };
    scope.keys().filter_map(field).collect()
}

/// Gives the first of the usual keys in which the versions of an item agree.
fn likely_name<'d>(values: Sides<Option<Subtree<'d>>>) -> KeyFields<'d> {
    let versions: Vec<_> = values.into_iter().flatten().map(Subtree::fields).collect();
    let field = |name: &&'static str| {
        let text_in = |fields: &KeyFields<'d>| {
            let found = fields.iter().find(|(own, _)| **own == *name.as_bytes());
            found.map(|(_, text)| text.clone())
        };
        let text = text_in(&versions[0]).filter(|text| text.len() <= LONGEST_NAME)?;
        let is_agreed = versions[1..]
            .iter()
            .all(|it| text_in(it).as_ref() == Some(&text));
        let last_step = name.rsplit('/').next()?;
        is_agreed.then(|| (last_step.as_bytes().into(), text))
    };
    let mut keys = USUAL_KEYS.iter();
    keys.find_map(|key| key.iter().map(field).collect())
        .unwrap_or_default()
}

/// Two arrays, or two elements of XML, of which several items have changed.
pub(crate) struct ChangedList<'d> {
    change_list: &'d ChangeList,
    /// These are the indexes that [`changed_item`] takes.
    indexes: Vec<usize>,
    pub(crate) containers: Sides<Subtree<'d>>,
}

impl<'d> ChangedList<'d> {
    /// Yields the items that are added, removed or changed.
    pub(crate) fn changed_items(&self) -> impl Iterator<Item = Sides<Option<Subtree<'d>>>> {
        self.indexes.iter().filter_map(|&index| {
            let (_, extents) = changed_item(self.change_list, index)?;
            Some(Sides::from_fn(|side| {
                Some(self.containers[side].child_at(extents[side]?))
            }))
        })
    }
}

/// Gives the branch of an item's container, and the item's extents. `index` counts the branches and then the
/// changes, and may be that of something else than an item.
fn changed_item(list: &ChangeList, index: usize) -> Option<(BranchId, Sides<Option<Extent>>)> {
    let (label, parent, kind, extents) = match list.branches.get(index) {
        Some(branch) => (branch.label, branch.parent, Kind::Change, branch.extents),
        None => {
            let change = &list.changes[index - list.branches.len()];
            (change.label, change.branch, change.kind, change.extents)
        }
    };
    let container = parent.filter(|_| matches!(label, Label::Element(_) | Label::NamedItem(_)))?;
    Some((
        container,
        Sides::from_fn(|side| kind.has(side).then_some(extents[side])),
    ))
}
