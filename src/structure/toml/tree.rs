//! Gathers the statements of a file into tables, by TOML's rules on what may be defined where.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;
use hashbrown::HashTable;
use toml_parser::parser::{Event, EventKind};

use super::scalars::Written;
use crate::structure::document::{Builder, Container, Scalar};
use crate::structure::fault::Flaw;

/// This is the index of a node.
type Id = u32;

/// The root is nobody's child, so its index also ends a list of children.
const ROOT: Id = 0;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Scalar,
    /// Nothing can be added to an array or a table that is written as a value.
    InlineArray,
    InlineTable,
    /// This table has a header of its own.
    Table,
    /// This table has only been passed on the way to another header, and may still be defined.
    ImpliedTable,
    /// This table is defined by dotted keys. Headers may pass through it, but not name it.
    DottedTable,
    ArrayOfTables,
}

struct Node {
    kind: Kind,
    /// An element of an array has an empty key.
    key: Written,
    /// This is the value, or else the header or the key that defines a table.
    value: Written,
    parent: Id,
    last_child: Id,
    previous_sibling: Id,
}

pub(super) struct Tree<'t> {
    text: &'t str,
    nodes: Vec<Node>,
    /// This finds the members of all tables, by the hash of their parent and name, which each entry holds.
    members: HashTable<(u32, Id)>,
    hasher: RandomState,
    /// This is the table of the last header.
    section: Id,
}

impl<'t> Tree<'t> {
    pub(super) fn new(text: &'t str) -> Self {
        let root = Node {
            kind: Kind::Table,
            key: Written::default(),
            value: Written::default(),
            parent: ROOT,
            last_child: ROOT,
            previous_sibling: ROOT,
        };
        Self {
            text,
            nodes: vec![root],
            members: HashTable::new(),
            hasher: RandomState::default(),
            section: ROOT,
        }
    }

    /// Adds whole statements, which the parser has found to be in order.
    pub(super) fn add_statements(&mut self, mut events: &[Event]) -> Result<(), Flaw> {
        while let [first, ..] = events {
            match first.kind() {
                EventKind::StdTableOpen | EventKind::ArrayTableOpen => {
                    self.section = self.add_header(&mut events)?;
                }
                _ => self.add_pair(self.section, &mut events)?,
            }
        }
        Ok(())
    }

    /// Gives the table that a header defines.
    fn add_header(&mut self, events: &mut &[Event]) -> Result<Id, Flaw> {
        let opener = self.take(events)?;
        let is_array = opener.kind() == EventKind::ArrayTableOpen;
        let (path, key) = self.take_keys(events)?;
        let mut header = Written::new(opener);
        header.extend_to(self.take(events)?.span().end());
        let mut parent = ROOT;
        for step in path.iter().map(Written::new) {
            let (id, is_new) = self.member(parent, step, Kind::ImpliedTable)?;
            if is_new {
                self.node(id).value = header;
            }
            parent = match self.node(id).kind {
                Kind::Table | Kind::ImpliedTable | Kind::DottedTable => id,
                Kind::ArrayOfTables => self.node(id).last_child,
                _ => return Err(self.redefined(step)),
            };
        }
        let expected = if is_array {
            Kind::ArrayOfTables
        } else {
            Kind::ImpliedTable
        };
        let (mut id, is_new) = self.member(parent, key, expected)?;
        if self.node(id).kind != expected {
            return Err(self.redefined(key));
        }
        if is_new {
            self.node(id).value = header;
        }
        if is_array {
            id = self.push(id, Written::default(), Kind::Table);
        }
        let table = self.node(id);
        table.kind = Kind::Table;
        table.value = header;
        Ok(id)
    }

    fn add_pair(&mut self, mut table: Id, events: &mut &[Event]) -> Result<(), Flaw> {
        let (path, key) = self.take_keys(events)?;
        let _equals_sign = self.take(events)?;
        for step in path.iter().map(Written::new) {
            (table, _) = self.member(table, step, Kind::DottedTable)?;
            match self.node(table).kind {
                Kind::DottedTable | Kind::ImpliedTable => self.node(table).kind = Kind::DottedTable,
                _ => return Err(self.redefined(step)),
            }
        }
        match self.member(table, key, Kind::Scalar)? {
            (id, true) => self.set_value(id, events),
            (_, false) => Err(self.redefined(key)),
        }
    }

    fn set_value(&mut self, id: Id, events: &mut &[Event]) -> Result<(), Flaw> {
        let first = self.take(events)?;
        self.node(id).value = Written::new(first);
        let (kind, closer) = match first.kind() {
            EventKind::ArrayOpen => (Kind::InlineArray, EventKind::ArrayClose),
            EventKind::InlineTableOpen => (Kind::InlineTable, EventKind::InlineTableClose),
            _ => return Ok(()),
        };
        self.node(id).kind = kind;
        while events.first().is_some_and(|next| next.kind() != closer) {
            if kind == Kind::InlineTable {
                self.add_pair(id, events)?;
            } else {
                let element = self.push(id, Written::default(), Kind::Scalar);
                self.set_value(element, events)?;
            }
        }
        let end = self.take(events)?.span().end();
        self.node(id).value.extend_to(end);
        Ok(())
    }

    /// Takes a dotted key. It gives the keys of the tables on the way, and the last key.
    fn take_keys<'e>(&self, events: &mut &'e [Event]) -> Result<(&'e [Event], Written), Flaw> {
        let is_key = |event: &&Event| event.kind() == EventKind::SimpleKey;
        let (keys, rest) = events.split_at(events.iter().take_while(is_key).count());
        *events = rest;
        match keys {
            [path @ .., key] => Ok((path, Written::new(key))),
            [] => Err(Flaw::new(
                self.take(events)?.span().start(),
                "a key is missing",
            )),
        }
    }

    fn take<'e>(&self, events: &mut &'e [Event]) -> Result<&'e Event, Flaw> {
        let next = events.split_off_first();
        next.ok_or_else(|| Flaw::new(self.text.len(), "the file ends within a statement"))
    }

    /// Finds a member of `table`, or adds one of `kind`. It also tells whether the member is new.
    fn member(&mut self, table: Id, key: Written, kind: Kind) -> Result<(Id, bool), Flaw> {
        let name = key.name(self.text)?;
        let hash = self.hasher.hash_one((table, &name)) as u32;
        let is_it = |&(own_hash, id): &(u32, Id)| {
            let node = &self.nodes[id as usize];
            own_hash == hash
                && node.parent == table
                && node.key.name(self.text).is_ok_and(|own| own == name)
        };
        // The table of hashes looks at the highest bits of 64, and at the lowest.
        let widened = |hash: u32| u64::from(hash) << u32::BITS | u64::from(hash);
        if let Some(&(_, id)) = self.members.find(widened(hash), is_it) {
            return Ok((id, false));
        }
        let id = self.push(table, key, kind);
        (self.members).insert_unique(widened(hash), (hash, id), |&(hash, _)| widened(hash));
        Ok((id, true))
    }

    fn push(&mut self, parent: Id, key: Written, kind: Kind) -> Id {
        let id = self.nodes.len() as Id;
        let previous_sibling = std::mem::replace(&mut self.node(parent).last_child, id);
        self.nodes.push(Node {
            kind,
            key,
            value: key,
            parent,
            last_child: ROOT,
            previous_sibling,
        });
        id
    }

    fn node(&mut self, id: Id) -> &mut Node {
        &mut self.nodes[id as usize]
    }

    fn redefined(&self, key: Written) -> Flaw {
        let written = &self.text[key.place()];
        Flaw::new(key.place().start, format!("`{written}` is already defined"))
    }

    pub(super) fn build(mut self, builder: &mut Builder) -> Result<(), Flaw> {
        self.members = HashTable::new();
        self.build_node(&self.nodes[ROOT as usize], builder, &mut Vec::new())?;
        Ok(())
    }

    /// Gives the byte at which the node ends, which for a table is the end of its last value. `waiting` is a
    /// stack of the children that are still to be built, at all depths.
    fn build_node(
        &self,
        node: &Node,
        builder: &mut Builder,
        waiting: &mut Vec<Id>,
    ) -> Result<usize, Flaw> {
        let mut end = node.value.place().end;
        let container = match node.kind {
            Kind::Scalar => return node.value.build(self.text, builder).map(|()| end),
            Kind::InlineArray | Kind::ArrayOfTables => Container::Array,
            _ => Container::Object,
        };
        let has_names = matches!(container, Container::Object);
        builder.open(container, node.value.place().start)?;
        let waiting_outside = waiting.len();
        let mut child = node.last_child;
        while child != ROOT {
            waiting.push(child);
            child = self.nodes[child as usize].previous_sibling;
        }
        while waiting.len() > waiting_outside
            && let Some(child) = waiting.pop()
        {
            let child = &self.nodes[child as usize];
            if has_names {
                builder.scalar(
                    Scalar::String(&child.key.name(self.text)?),
                    child.key.place(),
                )?;
            }
            end = end.max(self.build_node(child, builder, waiting)?);
        }
        builder.close(end)?;
        Ok(end)
    }
}
