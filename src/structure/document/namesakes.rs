//! Pairs the members of two objects by their names.

use super::{Bookmarks, Children, Document, Member, Value};
use crate::model::{Side, Sides};
use crate::structure::hash;
use crate::structure::place::FETCHED;

/// Namesakes are the members that share a name. At least one side has it.
pub(in crate::structure) type Namesakes = Sides<Option<Member>>;

/// Pairs the members of two objects by name. It gives the old members in order, each with the new one of its
/// name, and then the other new ones. The members of a name that is repeated are paired in their order.
pub(in crate::structure) fn namesakes<'d>(
    documents: Sides<&'d Document<'d>>,
    objects: Sides<Value>,
) -> impl Iterator<Item = Namesakes> {
    let mut in_step = Sides::from_fn(|side| documents[side].names_and_values(objects[side]));
    let mut rest = None;
    std::iter::from_fn(move || {
        // As a rule the names come in the same order, and need no sorting. Without this short cut, two
        // releases of the caniuse data take about 1.8 times as long.
        if rest.is_none() {
            let mut ahead = in_step.clone();
            let members = ahead.as_mut().map(Children::next_member);
            let names = Sides::from_fn(|side| {
                Some(documents[side].notation.annotated(members[side]?.name))
            });
            if names.old == names.new {
                in_step = ahead;
                return names.old.map(|_| members);
            }
        }
        let rest = rest.get_or_insert_with(|| Box::new(in_any_order(documents, in_step.clone())));
        rest.next()
    })
}

/// Does what [`namesakes`] does for the members that are still to come, by sorting their names.
fn in_any_order<'d>(
    documents: Sides<&'d Document<'d>>,
    children: Sides<Children<'d>>,
) -> impl Iterator<Item = Namesakes> {
    let members = children.map(Bookmarks::of_members);
    // The number 1 and the string "1" are different names.
    let name = |side: Side, index: u32| {
        let member = members[side].member(index);
        let annotation = documents[side].notation.annotation(member.name);
        (documents[side].name(member), annotation)
    };
    // The order of the hashes serves as well as any, and spares most comparisons a look at the text.
    let sorted = Sides::from_fn(|side| {
        let hashed = |index| (hash::of_bytes(&name(side, index).0) as u32, index);
        let mut sorted: Vec<(u32, u32)> = (0..members[side].len() as u32).map(hashed).collect();
        sorted.sort_unstable();
        for sharing_a_hash in sorted.chunk_by_mut(|a, b| a.0 == b.0) {
            sharing_a_hash.sort_by_key(|&(_, index)| name(side, index));
        }
        sorted
    });
    let mut partners = vec![None; members.old.len()];
    let mut added = Vec::new();
    let mut old_rest = sorted.old.iter().peekable();
    // The two sorted lists are merged. That visits the text out of order, so each batch is fetched first.
    for (done, &(new_hash, new)) in sorted.new.iter().enumerate() {
        if done % FETCHED == 0 && sorted.new.len() > FETCHED {
            let next = |&(_, index): &(u32, u32)| index;
            members.old.fetch(old_rest.clone().take(FETCHED).map(next));
            members
                .new
                .fetch(sorted.new[done..].iter().take(FETCHED).map(next));
        }
        let order = |&(old_hash, old): &(u32, u32)| {
            let by_name = || name(Side::Old, old).cmp(&name(Side::New, new));
            old_hash.cmp(&new_hash).then_with(by_name)
        };
        while old_rest.next_if(|old| order(old).is_lt()).is_some() {}
        match old_rest.next_if(|old| order(old).is_eq()) {
            Some(&(_, old)) => partners[old as usize] = Some(new),
            None => added.push(new),
        }
    }
    added.sort_unstable();
    let old_ones = (0..)
        .zip(partners)
        .map(|(old, new)| Sides::new(Some(old), new));
    let new_ones = added.into_iter().map(|new| Sides::new(None, Some(new)));
    let indexes = old_ones.chain(new_ones);
    indexes.map(move |indexes| Sides::from_fn(|side| Some(members[side].member(indexes[side]?))))
}

/// Gives the old member, or else the new one.
pub(in crate::structure) fn either(members: Namesakes) -> (Side, Member) {
    let on = |side: Side| members[side].map(|member| (side, member));
    on(Side::Old)
        .or(on(Side::New))
        .expect("some side has the name")
}

pub(in crate::structure) fn both_values(members: Namesakes) -> Option<Sides<Value>> {
    Some(Sides::new(members.old?.value, members.new?.value))
}
