//! Changes as they are found. Each knows only its last step, and shares the rest of its path.
//!
//! ```text
//! branches    root ◀── items ◀── 1 ◀─┬─ n       the change at /items/1/n
//!                                    └─ size    the change at /items/1/size
//! ```

use super::place::Extent;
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
    /// The step is a name, as it is written on that side.
    Member(Side, Extent),
    Element(Position),
    /// The step is a cell, given by its column's place in the grid.
    Cell(u32),
    /// The step is a whole column, given by its place in the grid.
    Column(u32),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Change {
    pub(crate) kind: Kind,
    /// The extents say where the value is written. On a side that lacks it, the extent is an empty one
    /// nearby.
    pub(crate) extents: Sides<Extent>,
    pub(super) label: Label,
    pub(super) branch: Option<BranchId>,
}

pub(super) type BranchId = u32;

/// A pair of containers or rows that has changes inside.
#[derive(Clone, Debug)]
pub(super) struct Branch {
    pub(super) extents: Sides<Extent>,
    pub(super) label: Label,
    pub(super) parent: Option<BranchId>,
    /// This is the branch's stretch of [`Ledger::keys`], which is empty if it has no key.
    pub(super) key: Extent,
}

/// The changes as they are found, in the order of the old side.
#[derive(Clone, Default)]
pub(super) struct Ledger {
    pub(super) changes: Vec<Change>,
    pub(super) branches: Vec<Branch>,
    /// The keys of the branches, such as `id=7`, stand here end to end.
    pub(super) keys: Vec<u8>,
    /// The changes hold this many values beyond one each. It is 0 unless the rules weigh changes.
    pub(super) extra_weight: usize,
    current: Option<BranchId>,
}

/// What [`Ledger::leave`] needs to know of the matching `enter`.
#[must_use]
pub(super) struct Visit {
    branch: BranchId,
    changes_before: usize,
}

impl Ledger {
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

    /// Adds one field to the key of a branch. The fields of a key must be added in a row.
    pub(super) fn add_to_key(&mut self, branch: BranchId, name: &[u8], value: &[u8]) {
        let key = &mut self.branches[branch as usize].key;
        let mut start = self.keys.len();
        if *key != Extent::default() {
            debug_assert_eq!(key.end(), self.keys.len());
            start = key.start();
            self.keys.push(b' ');
        }
        self.keys.extend([name, b"=", value].concat());
        if self.keys.len() <= Extent::MOST {
            *key = Extent::new(start..self.keys.len());
        } else {
            *key = Extent::default();
        }
    }
}
