//! Pairs items when some old ones are *patterns*: they have wildcards, or ignore what a new item adds.
//!
//! A pattern equals items that do not equal each other, so no fingerprint and no box can stand for it. But
//! it still has *literals*, the plain values that its partner must have too. An index lists the new items
//! that hold each literal, and an old item is tried only against the holders of its rarest one.
//!
//! ```text
//! old   {"id": "[uuid]", "kind": "bolt", "size": 8}
//!                         ╰─ 900 holders  ╰─ 3 holders, which are its candidates
//! ```
//!
//! Where order counts, the longest chain of the equal pairs is kept. If the candidates are too many to list,
//! the engine aligns under the same relation as for a tolerance. Where order does not count, a largest
//! matching grows along augmenting paths, which `compare/tolerant/unordered.rs` explains.

use std::collections::VecDeque;
use std::ops::Range;

use super::groups::Groups;
use super::items::{Items, Members, Pair, alphabet};
use crate::align::{Settings, sparse};
use crate::compare::tolerant::{self, Alphabet, Points, PointsBuilder};
use crate::model::{Side, Sides, TokenEdit};
use crate::structure::criteria::Criteria;

/// Every new item holds this literal, so that a pattern without any other has them all as candidates.
const ANYTHING: u64 = 0;

/// The index says which new members may equal each old one. It knows them by their places.
struct Index<'m> {
    members: Members<'m>,
    alphabet: Alphabet,
    /// This holds each literal of each new member with that member's place, in rising order.
    holders: Vec<(u64, u32)>,
    /// Each old member's candidates are this stretch of `holders`.
    candidates: Vec<Range<usize>>,
    /// Each literal sets one bit in the summary of its member, which rules out most pairs at a glance.
    summaries: Sides<Vec<u64>>,
    /// A pair that fails this is never made, even if its items are equal.
    is_allowed: &'m (dyn Fn(Pair) -> bool + Sync),
}

impl<'m> Index<'m> {
    fn new(items: &mut dyn Items, members: Members<'m>, criteria: &Criteria) -> Self {
        let mut index = Self {
            members,
            alphabet: alphabet(items, members, criteria),
            holders: Vec::new(),
            candidates: Vec::new(),
            summaries: Sides::default(),
            is_allowed: &|_| true,
        };
        let mut literals = Vec::new();
        for place in 0..members.new.len() {
            index.read(items, Side::New, place, &mut literals);
            let held = literals.iter().map(|&literal| (literal, place as u32));
            index.holders.extend(held);
        }
        index.holders.sort_unstable();
        index.holders.dedup();
        for place in 0..members.old.len() {
            index.read(items, Side::Old, place, &mut literals);
            let choices = literals.iter().map(|&literal| index.holders_of(literal));
            let rarest = choices.min_by_key(Range::len);
            index.candidates.extend(rarest);
        }
        index
    }

    /// Puts the literals of the next member of `side` into `literals`, and notes their summary.
    fn read(&mut self, items: &mut dyn Items, side: Side, place: usize, literals: &mut Vec<u64>) {
        literals.clear();
        literals.push(ANYTHING);
        items.literals(side, self.members[side].get(place), literals);
        let with_bit =
            |summary: u64, literal: &u64| summary | 1 << (literal % u64::from(u64::BITS));
        self.summaries[side].push(literals.iter().fold(0, with_bit));
    }

    fn holders_of(&self, literal: u64) -> Range<usize> {
        let start = self.holders.partition_point(|&(held, _)| held < literal);
        start..self.holders.partition_point(|&(held, _)| held <= literal)
    }

    fn holder(&self, entry: usize) -> usize {
        self.holders[entry].1 as usize
    }

    fn may_be_equal(&self, places: Sides<usize>) -> bool {
        self.summaries.old[places.old] & !self.summaries.new[places.new] == 0
    }

    fn is_equal(&self, items: &mut dyn Items, places: Sides<usize>) -> bool {
        let pair = self.members.pair_at(places);
        if self.alphabet.is_identical(places) {
            return (self.is_allowed)(pair);
        }
        self.may_be_equal(places) && (self.is_allowed)(pair) && items.is_equal(pair)
    }
}

/// Finds a script that keeps as many equal pairs as there can be.
pub(super) fn script(
    items: &mut dyn Items,
    members: Members,
    criteria: &Criteria,
    engine: &Settings,
) -> Vec<TokenEdit> {
    let index = Index::new(items, members, criteria);
    let lengths = members.lengths();
    let candidates: usize = index.candidates.iter().map(Range::len).sum();
    if candidates > criteria.tuning.scores_per_item * (lengths.old + lengths.new) {
        // One pattern may match everything, so all symbols get one point, and only the test tells them apart.
        let mut points = PointsBuilder::default();
        (0..index.alphabet.len()).for_each(|_| points.push(ANYTHING, []));
        let mut is_equal = |places| index.is_equal(items, places);
        let points = Points::new(points);
        let script =
            tolerant::script_within(&index.alphabet, &points, &mut is_equal, usize::MAX, engine);
        return script.expect("there is no limit").edits;
    }
    let mut pairs = Vec::new();
    for (old, entries) in index.candidates.iter().enumerate() {
        for new in entries.clone().rev().map(|entry| index.holder(entry)) {
            if index.is_equal(items, Sides::new(old, new)) {
                pairs.push((old as u32, new as u32));
            }
        }
    }
    sparse::script_keeping(sparse::longest_chain(pairs.into_iter()), lengths)
}

/// Finds a largest matching of equal members, and calls `found` with each pair.
/// If some old ones must be left over, they are those that
/// say the least, and never one whose very text is on the other side.
pub(super) fn largest_matching(
    items: &mut dyn Items,
    members: Members,
    criteria: &Criteria,
    found: &mut dyn FnMut(Pair),
) {
    largest_allowed_matching(items, members, &|_| true, criteria, found);
}

/// Works as [`largest_matching`], but makes only pairs that pass `is_allowed`. That test must treat members
/// alike that are written alike.
#[inline(never)]
pub(super) fn largest_allowed_matching(
    items: &mut dyn Items,
    members: Members,
    is_allowed: &(dyn Fn(Pair) -> bool + Sync),
    criteria: &Criteria,
    found: &mut dyn FnMut(Pair),
) {
    let mut index = Index::new(items, members, criteria);
    index.is_allowed = is_allowed;
    let mut matching = Matching::new(&index);
    let symbols = index.alphabet.symbols.as_ref();
    let as_hashes = symbols.map(|symbols| symbols.iter().map(|&it| u64::from(it)).collect());
    for group in Groups::new(as_hashes, criteria).iter() {
        let Sides { old, new } = group.places();
        for twins in old.zip(new).map(|(old, new)| Sides::new(old, new)) {
            if index.alphabet.is_identical(twins) && is_allowed(members.pair_at(twins)) {
                matching.link(twins);
            }
        }
    }
    let mut stranded: Vec<usize> = (0..members.old.len()).collect();
    stranded.retain(|&old| matching.partners.old[old].is_none());
    stranded.sort_by_key(|&old| index.candidates[old].len());
    for old in stranded {
        matching.augment(items, old);
    }
    let partners = matching.partners.old.iter().enumerate();
    let places = partners.filter_map(|(old, &new)| Some(Sides::new(old, new? as usize)));
    places.for_each(|places| found(members.pair_at(places)));
}

/// A matching that grows. A member that has a partner always keeps one, so no search need look twice at a
/// candidate that was not free.
struct Matching<'i> {
    index: &'i Index<'i>,
    partners: Sides<Vec<Option<u32>>>,
    /// At the first entry of each literal, this counts the leading holders that are known to be taken.
    taken_holders: Vec<u32>,
    /// For each symbol, no entry of the index before this one holds a free partner.
    resumes_at: Vec<usize>,
    /// For each new member that a search has reached, this is the old one that asked for it. What a search
    /// reaches in vain stays marked, since no later path can lead through it either.
    askers: Vec<Option<u32>>,
    /// For each symbol, this says whether such a search has gone through its candidates.
    has_asked: Vec<bool>,
}

impl<'i> Matching<'i> {
    fn new(index: &'i Index<'i>) -> Self {
        Self {
            index,
            partners: index.members.map(|members| vec![None; members.len()]),
            taken_holders: vec![0; index.holders.len() + 1],
            resumes_at: vec![0; index.alphabet.len()],
            askers: vec![None; index.members.new.len()],
            has_asked: vec![false; index.alphabet.len()],
        }
    }

    fn link(&mut self, places: Sides<usize>) {
        self.partners.old[places.old] = Some(places.new as u32);
        self.partners.new[places.new] = Some(places.old as u32);
    }

    fn symbol(&self, old: usize) -> usize {
        self.index.alphabet.symbols.old[old] as usize
    }

    /// Finds a free new member that equals `old`.
    fn free_partner(&mut self, items: &mut dyn Items, old: usize) -> Option<usize> {
        let index = self.index;
        let Range { start, end } = index.candidates[old];
        let symbol = self.symbol(old);
        let is_free = |entry: usize| self.partners.new[index.holder(entry)].is_none();
        let mut first_free = start + self.taken_holders[start] as usize;
        while first_free < end && !is_free(first_free) {
            first_free += 1;
        }
        self.taken_holders[start] = (first_free - start) as u32;
        for entry in first_free.max(self.resumes_at[symbol])..end {
            self.resumes_at[symbol] = entry + 1;
            if is_free(entry) && index.is_equal(items, Sides::new(old, index.holder(entry))) {
                return Some(index.holder(entry));
            }
        }
        None
    }

    /// Seeks a path from `stranded` to a free partner, breadth first, and takes it.
    fn augment(&mut self, items: &mut dyn Items, stranded: usize) {
        if let Some(new) = self.free_partner(items, stranded) {
            return self.link(Sides::new(stranded, new));
        }
        let index = self.index;
        let mut marked = Sides::<Vec<usize>>::default();
        let mut waiting = VecDeque::from([stranded]);
        while let Some(asker) = waiting.pop_front() {
            let symbol = self.symbol(asker);
            if std::mem::replace(&mut self.has_asked[symbol], true) {
                continue;
            }
            marked.old.push(symbol);
            for entry in index.candidates[asker].clone() {
                let new = index.holder(entry);
                let Some(owner) = self.partners.new[new] else {
                    continue;
                };
                if self.askers[new].is_some() || !index.is_equal(items, Sides::new(asker, new)) {
                    continue;
                }
                self.askers[new] = Some(asker as u32);
                marked.new.push(new);
                if let Some(free) = self.free_partner(items, owner as usize) {
                    self.take_path(Sides::new(owner as usize, free));
                    return self.unmark(marked);
                }
                waiting.push_back(owner as usize);
            }
        }
    }

    /// Links the `last` pair of a path, and hands each partner that is given up to the one who asked for it.
    fn take_path(&mut self, last: Sides<usize>) {
        let mut next = Some(last);
        while let Some(pair) = next {
            let given_up = self.partners.old[pair.old].map(|new| new as usize);
            self.link(pair);
            next = given_up.and_then(|new| Some(Sides::new(self.askers[new]? as usize, new)));
        }
    }

    /// Clears the marks of a search that succeeded, on old symbols and on new members.
    fn unmark(&mut self, marked: Sides<Vec<usize>>) {
        for symbol in marked.old {
            self.has_asked[symbol] = false;
        }
        for new in marked.new {
            self.askers[new] = None;
        }
    }
}
