//! The changes between two sides, and all that a format needs to print them.
//!
//! Each change knows only its last step, and shares the rest of its path.
//!
//! ```text
//! branches    root ◀── items ◀── 1 ◀─┬─ n       the change at /items/1/n
//!                                    └─ size    the change at /items/1/size
//! ```

use std::borrow::Cow;
use std::sync::OnceLock;

use super::criteria::{Criteria, Syntax};
use super::document::{Document, Notation};
use super::grid::{ChangedRow, Grid};
use super::place::{Extent, LineEnds, LineIndex};
use super::remarks::{LargestDeviation, Remarks};
use super::scalar;
use crate::diff::Deviation;
use crate::model::{Side, Sides};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Add,
    Remove,
    Change,
}

impl Kind {
    /// Gives the kind of change for a value that only `side` has.
    pub(super) fn only_on(side: Side) -> Self {
        Sides::new(Self::Remove, Self::Add)[side]
    }

    pub(crate) fn has(self, side: Side) -> bool {
        self != Self::only_on(side.other())
    }

    /// Gives the side that the change's path points into.
    pub(crate) fn side(self) -> Side {
        match self {
            Self::Add => Side::New,
            Self::Remove | Self::Change => Side::Old,
        }
    }
}

/// Where an element or a row stands.
#[derive(Clone, Copy, Debug)]
pub(super) struct Position {
    /// On a side that lacks it, this is where it would stand.
    pub(super) indexes: Sides<u32>,
    /// This is its index once all earlier changes are made to the old side.
    pub(super) patched: u32,
}

/// The last step of a path.
#[derive(Clone, Copy, Debug)]
pub(super) enum Label {
    /// There is no step, because the change is of the whole document, or of a line.
    Nothing,
    /// The step is a name, as it stands in the notation of that side.
    Member(Side, Extent),
    /// This name keeps its quotes, which tell the string `"on"` from the `on` of YAML beside it.
    QuotedMember(Side, Extent),
    Element(Position),
    /// The step is an item of an XML element. It has its rank among the items of its name, from 1, or 0 if there is
    /// no other.
    NamedItem(Sides<u32>),
    /// The step is a cell, given by its column's place in the grid.
    Cell(u32),
    /// The step is a whole column, given by its place in the grid.
    Column(u32),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Change {
    pub(crate) kind: Kind,
    /// The extents say where the value stands in the notation. On a side that lacks it, the extent is an empty one
    /// nearby.
    pub(super) extents: Sides<Extent>,
    pub(super) label: Label,
    pub(super) branch: Option<BranchId>,
}

impl Change {
    /// Gives the length of the old and the new value together.
    pub(crate) fn bytes(&self) -> usize {
        self.extents.old.len() + self.extents.new.len()
    }
}

pub(super) type BranchId = u32;

/// A pair of containers or rows that has changes inside.
#[derive(Clone, Debug)]
pub(super) struct Branch {
    pub(super) extents: Sides<Extent>,
    pub(super) label: Label,
    pub(super) parent: Option<BranchId>,
    /// This is the branch's stretch of [`ChangeList::keys`], which is empty if it has no key.
    pub(super) key: Extent,
}

/// The changes as they are found, in the order of the old side.
#[derive(Clone, Default)]
pub(super) struct ChangeList {
    pub(super) changes: Vec<Change>,
    pub(super) branches: Vec<Branch>,
    /// The keys of the branches, such as `id=7`, stand here end to end.
    pub(super) keys: Vec<u8>,
    /// The changes hold this many values beyond one each. It is 0 unless the criteria weigh changes.
    pub(super) extra_weight: usize,
    current: Option<BranchId>,
}

/// What [`ChangeList::leave`] needs to know of the matching `enter`.
#[must_use]
pub(super) struct Visit {
    branch: BranchId,
    changes_before: usize,
}

impl ChangeList {
    pub(super) fn record(&mut self, kind: Kind, label: Label, extents: Sides<Extent>) {
        self.changes.push(Change {
            kind,
            extents,
            label,
            branch: self.current,
        });
    }

    /// Records a value that only `side` has. On the other side it would stand near the byte `near`.
    pub(super) fn record_only(&mut self, side: Side, label: Label, extent: Extent, near: usize) {
        let mut extents = Sides::both(Extent::at(near));
        extents[side] = extent;
        self.record(Kind::only_on(side), label, extents);
    }

    /// Starts a branch. The changes that are recorded from here on lie inside this pair.
    pub(super) fn enter(&mut self, label: Label, extents: Sides<Extent>) -> Visit {
        let branch = self.branches.len() as BranchId;
        self.branches.push(Branch {
            extents,
            label,
            parent: self.current,
            key: Extent::default(),
        });
        self.current = Some(branch);
        Visit {
            branch,
            changes_before: self.changes.len(),
        }
    }

    /// Ends a branch, and gives it if it has changes. Otherwise it is forgotten.
    pub(super) fn leave(&mut self, visit: Visit) -> Option<BranchId> {
        self.current = self.branches[visit.branch as usize].parent;
        if self.changes.len() == visit.changes_before {
            self.branches.truncate(visit.branch as usize);
            return None;
        }
        Some(visit.branch)
    }

    /// Adds all of `other`, as if it had been recorded here.
    pub(super) fn append(&mut self, other: Self) {
        let (first, current) = (self.branches.len() as BranchId, self.current);
        let moved = |branch: Option<BranchId>| branch.map(|id| first + id).or(current);
        for (id, branch) in (first..).zip(other.branches) {
            self.branches.push(Branch {
                parent: moved(branch.parent),
                key: Extent::default(),
                ..branch
            });
            self.set_key(id, branch.key.of(&other.keys));
        }
        self.changes
            .extend(other.changes.into_iter().map(|change| Change {
                branch: moved(change.branch),
                ..change
            }));
        self.extra_weight += other.extra_weight;
    }

    /// Gives a branch its `key`, which [`spelt_key`] has spelt.
    pub(super) fn set_key(&mut self, branch: BranchId, key: &[u8]) {
        let bytes = self.keys.len()..self.keys.len() + key.len();
        if bytes.end <= Extent::MOST {
            self.keys.extend(key);
            self.branches[branch as usize].key = Extent::new(bytes);
        }
    }
}

/// Spells the names and values of a key's `fields`, as in `kind=pot size=7`.
pub(super) fn spelt_key(
    fields: impl Iterator<Item = (impl AsRef<[u8]>, impl AsRef<[u8]>)>,
) -> Vec<u8> {
    let mut key = Vec::new();
    for (name, value) in fields {
        let separator: &[u8] = if key.is_empty() { b"" } else { b" " };
        for part in [separator, name.as_ref(), b"=", value.as_ref()] {
            key.extend(part);
        }
    }
    key
}

/// Two documents are kept with their changes, which point into them.
#[derive(Clone)]
pub(super) struct Documents<'a> {
    pub(super) sides: Sides<Document<'a>>,
    /// These say which keys the items along a path have.
    pub(super) criteria: Criteria,
}

/// The form says what was compared.
#[derive(Clone)]
pub(crate) enum Form {
    /// A [`Kind::Change`] here is a removed line and an added one that are alike.
    Lines,
    /// Two documents were compared, whatever their syntaxes.
    Document,
    Table(Grid),
}

#[derive(Clone)]
pub(crate) struct Differences<'a> {
    pub(crate) texts: Sides<&'a [u8]>,
    /// This is None for tables and lines.
    pub(super) documents: Option<Box<Documents<'a>>>,
    pub(crate) form: Form,
    pub(super) change_list: ChangeList,
    pub(crate) remarks: Remarks,
    /// This many of the changes are to be printed.
    shown: usize,
    lines: Sides<OnceLock<LineIndex>>,
}

impl<'a> Differences<'a> {
    pub(super) fn new(
        texts: Sides<&'a [u8]>,
        form: Form,
        change_list: ChangeList,
        remarks: Remarks,
    ) -> Self {
        Self {
            texts,
            documents: None,
            lines: Sides::default(),
            form,
            shown: change_list.changes.len(),
            change_list,
            remarks,
        }
    }

    pub(super) fn of_documents(
        texts: Sides<&'a [u8]>,
        documents: Documents<'a>,
        change_list: ChangeList,
        remarks: Remarks,
    ) -> Self {
        Self {
            documents: Some(Box::new(documents)),
            ..Self::new(texts, Form::Document, change_list, remarks)
        }
    }

    fn document(&self, side: Side) -> &Document<'a> {
        let documents = self.documents.as_deref().expect("documents were compared");
        &documents.sides[side]
    }

    /// Gives the text that the changes of documents point into.
    fn notation(&self, side: Side) -> &Notation<'a> {
        &self.document(side).notation
    }

    /// Gives the syntax of one of two documents.
    pub(crate) fn syntax(&self, side: Side) -> Syntax {
        self.document(side).syntax
    }

    /// Gives the largest difference between two paired numbers that have a tolerance.
    pub(crate) fn deviation(&self) -> Option<Deviation> {
        let LargestDeviation { size, extent } = self.remarks.deviation;
        (size > 0.0).then(|| Deviation {
            size,
            line: self.line_at(Side::New, self.in_file(Side::New, extent).start()),
        })
    }

    /// Counts the threads that are worth using to print the changes.
    pub(crate) fn threads(&self) -> usize {
        let bytes = self.texts.map(<[u8]>::len);
        (self.documents.as_ref()).map_or(1, |documents| documents.criteria.threads_for(bytes))
    }

    /// Gives every change, whether or not it is to be printed.
    pub(crate) fn all_changes(&self) -> &[Change] {
        &self.change_list.changes
    }

    /// Gives the changes to print, in the order of the old side.
    pub(crate) fn changes(&self) -> &[Change] {
        &self.change_list.changes[..self.shown]
    }

    /// Leaves all but the first `most` changes out of [`Self::changes`]. They still count.
    pub(crate) fn abridge(&mut self, most: usize) {
        self.shown = self.shown.min(most);
    }

    /// Gives the changes that [`Self::abridge`] left out.
    pub(crate) fn omitted(&self) -> &[Change] {
        &self.change_list.changes[self.shown..]
    }

    /// Counts the values that go, and those that come. A changed value does both.
    pub(crate) fn counts(&self) -> Sides<usize> {
        let changes = self.change_list.changes.iter();
        Sides::from_fn(|side| {
            changes
                .clone()
                .filter(|change| change.kind.has(side))
                .count()
        })
    }

    /// Counts the changes, or the lines that are left over.
    pub(crate) fn distance(&self) -> usize {
        match self.form {
            Form::Lines => self.counts().into_iter().sum(),
            Form::Document | Form::Table(_) => self.change_list.changes.len(),
        }
    }

    /// Gives the distance if each change counts once for every value, cell or line in it. The criteria must have
    /// asked for changes to be weighed.
    pub(crate) fn weight(&self) -> usize {
        self.distance() + self.change_list.extra_weight
    }

    /// Gives the stretch of the file where the value is written or, if `side` lacks it, an empty one nearby.
    pub(crate) fn extent(&self, change: &Change, side: Side) -> Extent {
        self.in_file(side, change.extents[side])
    }

    fn in_file(&self, side: Side, extent: Extent) -> Extent {
        match self.form {
            Form::Document => self.notation(side).in_file(extent),
            Form::Lines | Form::Table(_) => extent,
        }
    }

    /// Gives the value as it is written in the file, if `side` has one.
    pub(crate) fn value(&self, change: &Change, side: Side) -> Option<&'a [u8]> {
        let value = self.extent(change, side).of(self.texts[side]);
        change.kind.has(side).then_some(value)
    }

    /// Gives a document's value on one line, if `side` has one. It is JSON with any tags, or an element of XML.
    pub(crate) fn shown(&self, change: &Change, side: Side) -> Option<Cow<'_, [u8]>> {
        let shown = || self.notation(side).shown(change.extents[side]);
        change.kind.has(side).then(shown)
    }

    /// Gives the characters of a document's value, if `side` has one and it is a plain string, without a tag.
    pub(crate) fn string(&self, change: &Change, side: Side) -> Option<Cow<'_, [u8]>> {
        let value = self.notation(side).annotated(change.extents[side]);
        value.starts_with(b"\"").then(|| scalar::string(value))
    }

    /// Gives the line on which the value starts or, if `side` lacks it, one nearby. A member of YAML or TOML that
    /// comes or goes starts with its name.
    pub(crate) fn line(&self, change: &Change, side: Side) -> usize {
        let start = if change.kind == Kind::only_on(side) && matches!(self.form, Form::Document) {
            self.notation(side).lead(change.extents[side])
        } else {
            self.extent(change, side).start()
        };
        self.line_at(side, start)
    }

    pub(crate) fn line_at(&self, side: Side, byte: usize) -> usize {
        let ends = match self.form {
            Form::Lines => LineEnds::Lf,
            Form::Document | Form::Table(_) => LineEnds::Any,
        };
        let index = self.lines[side].get_or_init(|| LineIndex::new(self.texts[side], ends));
        index.line(self.texts[side], byte)
    }

    pub(crate) fn last_line(&self, side: Side) -> usize {
        self.line_at(side, self.texts[side].len().saturating_sub(1))
    }

    /// Gives a JSON Pointer into the old side, or for an addition into the new one.
    pub(crate) fn path(&self, change: &Change) -> Vec<u8> {
        self.pointer(change, |position| position.indexes[change.kind.side()])
    }

    /// Gives a JSON Pointer into the old side as it is once all earlier changes are made.
    pub(crate) fn patch_path(&self, change: &Change) -> Vec<u8> {
        self.pointer(change, |position| position.patched)
    }

    /// Gives the key, such as `id=7`, of the innermost row or element around the change that has one.
    pub(crate) fn key(&self, change: &Change) -> Option<&[u8]> {
        let mut keys = self
            .branches(change)
            .map(|branch| branch.key.of(&self.change_list.keys));
        keys.find(|key| !key.is_empty())
    }

    /// Gives some `changes` of a table, row by row. Changes of whole columns are not among them.
    pub(crate) fn rows(&self, changes: &[Change]) -> impl Iterator<Item = ChangedRow> {
        let share_a_row = |a: &Change, b: &Change| a.branch.is_some() && a.branch == b.branch;
        changes.chunk_by(share_a_row).filter_map(|changes| {
            let first = &changes[0];
            let (kind, extents) = match first.label {
                Label::Element(_) => (first.kind, first.extents),
                _ => (Kind::Change, self.branches(first).next()?.extents),
            };
            let column = |change: &Change| match change.label {
                Label::Cell(column) => Some(column as usize),
                _ => None,
            };
            Some(ChangedRow {
                extents: Sides::from_fn(|side| kind.has(side).then_some(extents[side])),
                columns: changes.iter().filter_map(column).collect(),
            })
        })
    }

    /// Gives the place in the grid of the column that `change` adds or removes, if it does.
    pub(crate) fn column(&self, change: &Change) -> Option<usize> {
        match change.label {
            Label::Column(column) => Some(column as usize),
            _ => None,
        }
    }

    /// Names the fewest columns that must move to put the old ones in the new order.
    pub(crate) fn moved_columns(&self) -> Vec<Vec<u8>> {
        let Form::Table(grid) = &self.form else {
            return Vec::new();
        };
        let name = |column| grid.name(column, Side::New).into_owned();
        grid.moved().into_iter().map(name).collect()
    }

    /// Gives the branches around a change, from the inside out.
    fn branches(&self, change: &Change) -> impl Iterator<Item = &Branch> {
        let branch = |id: Option<u32>| id.map(|id| &self.change_list.branches[id as usize]);
        std::iter::successors(branch(change.branch), move |inner| branch(inner.parent))
    }

    fn pointer(&self, change: &Change, index: impl Fn(Position) -> u32) -> Vec<u8> {
        let mut labels = vec![(change.label, change.extents)];
        labels.extend(
            self.branches(change)
                .map(|branch| (branch.label, branch.extents)),
        );
        let mut pointer = Vec::new();
        for &(label, extents) in labels.iter().rev() {
            match (label, &self.form) {
                (Label::Member(side, name), _) => {
                    push_step(
                        &scalar::string(name.of(&self.notation(side).text)),
                        &mut pointer,
                    );
                }
                (Label::QuotedMember(side, name), _) => {
                    push_step(name.of(&self.notation(side).text), &mut pointer);
                }
                (Label::NamedItem(ranks), _) => {
                    let side = change.kind.side();
                    push_step(self.notation(side).item_name(extents[side]), &mut pointer);
                    if ranks[side] > 0 {
                        pointer.extend(format!("[{}]", ranks[side]).bytes());
                    }
                }
                (Label::Element(position), _) => {
                    let mut digits = itoa::Buffer::new();
                    push_step(digits.format(index(position)).as_bytes(), &mut pointer);
                }
                (Label::Cell(column), Form::Table(grid)) => {
                    push_step(
                        &grid.name(column as usize, change.kind.side()),
                        &mut pointer,
                    );
                }
                (Label::Column(column), Form::Table(grid)) => {
                    push_step(b"*", &mut pointer);
                    push_step(
                        &grid.name(column as usize, change.kind.side()),
                        &mut pointer,
                    );
                }
                (Label::Nothing | Label::Cell(_) | Label::Column(_), _) => {}
            }
        }
        pointer
    }
}

impl ChangedRow {
    pub(crate) fn kind(&self) -> Kind {
        let lacking = Side::BOTH
            .into_iter()
            .find(|&side| self.extents[side].is_none());
        lacking.map_or(Kind::Change, |side| Kind::only_on(side.other()))
    }
}

fn push_step(step: &[u8], pointer: &mut Vec<u8>) {
    pointer.push(b'/');
    for &byte in step {
        match byte {
            b'~' => pointer.extend(b"~0"),
            b'/' => pointer.extend(b"~1"),
            _ => pointer.push(byte),
        }
    }
}
