//! Pairs as many equal tokens as can be paired, in any order: a largest matching.
//!
//! Within 0.15, to take the first partner that fits may strand a token that had only that one:
//!
//! ```text
//! old   1.1    0.9              old   1.1    0.9
//!        │    ╱         ──▶            │      │
//! new   1.0 ─╯  1.2             new   1.2    1.0
//! ```
//!
//! So a stranded token asks the holder of a partner that it could have to take another, who may
//! have to ask a third, until someone finds a free one. When no such *augmenting path* is left, no
//! matching is larger (Berge's theorem).
//!
//! Each class is matched on its own, and starts from the pairs of identical tokens. A path never
//! takes a token's partner without giving it another. So whatever is left over in the end would be
//! left over without the tolerance too, and is a token that has really changed.
//!
//! If the points of a class spread along one axis only, as with a column of times, one [`sweep`]
//! finds all paths at once. Otherwise a [`Network`] seeks them one by one.

use std::collections::VecDeque;

use super::alphabet::Alphabet;
use super::kd_tree::KdTree;
use super::points::Points;
use crate::align::Settings;
use crate::model::{Side, Sides};

/// The pairs of a largest matching, in no order. Only `is_equal` has the last word on two tokens.
pub(crate) fn largest_matching(
    alphabet: &Alphabet,
    points: &Points,
    is_equal: &mut dyn FnMut(Sides<usize>) -> bool,
    settings: &Settings,
) -> Vec<Sides<usize>> {
    let tokens = alphabet
        .symbols
        .as_ref()
        .map(|symbols| sorted_tokens(symbols, points));
    let mut rest = tokens.as_ref().map(Vec::as_slice);
    let mut pairs = Vec::new();
    while let (Some(old), Some(new)) = (rest.old.first(), rest.new.first()) {
        let lowest = old.class.min(new.class);
        let class = rest.as_mut().map(|rest| {
            let length = rest
                .iter()
                .take_while(|token| token.class == lowest)
                .count();
            rest.split_off(..length).unwrap_or_default()
        });
        if class.any(|tokens| tokens.is_empty()) {
            continue;
        }
        let start = pairs.len();
        pairs.extend(in_boxes(class, points, settings).pairs(class));
        let holds = |&pair: &Sides<usize>| alphabet.is_identical(pair) || is_equal(pair);
        if !pairs[start..].iter().all(holds) {
            pairs.truncate(start);
            let checked = Network::new(class, points, is_equal)
                .largest(settings)
                .pairs(class);
            // The search asked about one token of each symbol, and a rule may treat the others apart.
            pairs.extend(checked.filter(|&pair| is_equal(pair)));
        }
    }
    pairs
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Token {
    class: u32,
    symbol: u32,
    /// Its index on its side.
    index: u32,
}

/// The tokens of one class, sorted by symbol. A token's *place* is its index here.
type Class<'c> = Sides<&'c [Token]>;

fn sorted_tokens(symbols: &[u32], points: &Points) -> Vec<Token> {
    let token = |(index, &symbol)| Token {
        class: points.class(symbol),
        symbol,
        index,
    };
    let mut tokens: Vec<Token> = (0..).zip(symbols).map(token).collect();
    tokens.sort_unstable();
    tokens
}

/// For each place of each side, the place of its partner.
struct Matching(Sides<Vec<Option<u32>>>);

impl Matching {
    fn empty(class: Class) -> Self {
        Self(class.map(|tokens| vec![None; tokens.len()]))
    }

    /// The first old token of each symbol with the first new one, and so on.
    fn of_identical(class: Class) -> Self {
        let mut matching = Self::empty(class);
        let mut new = 0;
        for (old, token) in class.old.iter().enumerate() {
            new += class.new[new..]
                .iter()
                .take_while(|other| other.symbol < token.symbol)
                .count();
            if class
                .new
                .get(new)
                .is_some_and(|other| other.symbol == token.symbol)
            {
                matching.link(old, new);
                new += 1;
            }
        }
        matching
    }

    fn link(&mut self, old: usize, new: usize) {
        self.0.old[old] = Some(new as u32);
        self.0.new[new] = Some(old as u32);
    }

    fn partner(&self, side: Side, place: usize) -> Option<usize> {
        self.0[side][place].map(|partner| partner as usize)
    }

    /// Grows to the size of a `larger` matching, without freeing any token. Going by a pair of the
    /// one and a pair of the other in turn traces paths that share no token, and enough of them
    /// end at a free token (Mendelsohn and Dulmage).
    fn grow_towards(&mut self, larger: &Self) {
        let mut path = Vec::new();
        for start in 0..self.0.old.len() {
            if self.partner(Side::Old, start).is_some() {
                continue;
            }
            path.clear();
            let mut old = start;
            while let Some(new) = larger.partner(Side::Old, old) {
                path.push((old, new));
                let Some(holder) = self.partner(Side::New, new) else {
                    path.iter().for_each(|&(old, new)| self.link(old, new));
                    break;
                };
                old = holder;
            }
        }
    }

    fn pairs(self, class: Class) -> impl Iterator<Item = Sides<usize>> {
        let pair = move |(old, new): (&Token, Option<u32>)| {
            let indexes = Sides::new(old.index, class.new[new? as usize].index);
            Some(indexes.map(|index| index as usize))
        };
        class.old.iter().zip(self.0.old).filter_map(pair)
    }
}

/// A largest matching in which each new point lies in the box of its old one.
fn in_boxes(class: Class, points: &Points, settings: &Settings) -> Matching {
    let mut matching = Matching::of_identical(class);
    if matching.0.any(|partners| !partners.contains(&None)) {
        return matching;
    }
    let is_spread = |&axis: &usize| {
        let on_axis = |token: &Token| points.of(token.symbol)[axis];
        let values = class.new.iter().map(|token| on_axis(token).value);
        let least = values.clone().fold(f64::INFINITY, f64::min);
        let greatest = values.fold(f64::NEG_INFINITY, f64::max);
        let mut boxes = class.old.iter().map(on_axis);
        boxes.any(|own| least < own.low() || own.high() < greatest)
    };
    let mut spread_axes = (0..points.of(class.old[0].symbol).len()).filter(is_spread);
    let axis = spread_axes.next().unwrap_or(0);
    if spread_axes.next().is_some() {
        return Network::new(class, points, &mut |_| true).largest(settings);
    }
    matching.grow_towards(&sweep(class, points, axis));
    matching
}

/// A largest matching on one axis. The old token whose box ends lowest has the least choice, and
/// takes the lowest new one that it can, which the others need least. Then it is the next one's turn.
fn sweep(class: Class, points: &Points, axis: usize) -> Matching {
    let on_axis = |side: Side, place: usize| points.of(class[side][place].symbol)[axis];
    let sorted = |side: Side, key: &dyn Fn(usize) -> f64| {
        let mut keyed: Vec<(f64, usize)> = (0..class[side].len())
            .map(|place| (key(place), place))
            .collect();
        keyed.sort_by(|a, b| a.0.total_cmp(&b.0));
        keyed
    };
    let old = sorted(Side::Old, &|place| on_axis(Side::Old, place).high());
    let new = sorted(Side::New, &|place| on_axis(Side::New, place).value);
    // Following these from any rank in `new` leads to the first one from there on that is free.
    let mut next_free: Vec<usize> = (0..=new.len()).collect();
    let mut matching = Matching::empty(class);
    for (high, place) in old {
        let low = on_axis(Side::Old, place).low();
        let mut rank = new.partition_point(|&(value, _)| value < low);
        while next_free[rank] != rank {
            next_free[rank] = next_free[next_free[rank]];
            rank = next_free[rank];
        }
        if let Some(&(_, partner)) = new.get(rank).filter(|&&(value, _)| value <= high) {
            matching.link(place, partner);
            next_free[rank] = rank + 1;
        }
    }
    matching
}

/// The tokens of one side that share a symbol. A search visits them as one, so that its work follows
/// the number of distinct tokens.
struct Group {
    /// Its first token, which is at the place `start`.
    token: Token,
    start: usize,
    /// How many of its tokens have no partner.
    free: usize,
}

/// So many tokens of the old group `holder` have their partners in a certain new group.
#[derive(Clone, Copy)]
struct Share {
    holder: usize,
    count: usize,
}

/// The old group `asker` wants partners in the new group `new`.
#[derive(Clone, Copy)]
struct Request {
    asker: usize,
    new: usize,
}

/// The search for augmenting paths. Equal pairs may be as many as the square of the tokens, so they
/// are never listed: a k-d tree yields the new groups in a box one at a time.
struct Network<'n> {
    class: Class<'n>,
    points: &'n Points,
    is_equal: &'n mut dyn FnMut(Sides<usize>) -> bool,
    /// The new groups are in the order of the trees' nodes.
    groups: Sides<Vec<Group>>,
    /// For each new group, who holds its tokens.
    shares: Vec<Vec<Share>>,
    /// Shows the new groups that have a free token.
    free: KdTree<'n>,
    /// Shows the new groups that the present search has not visited. What a search visits in vain
    /// stays hidden, since no later path can lead through it either.
    unvisited: KdTree<'n>,
    /// For each old group that a search has reached, what it was asked to give up.
    requests: Vec<Option<Request>>,
    /// For each new group in the order of its symbol, its node.
    nodes: Vec<usize>,
    /// How often a tree was searched.
    steps: u64,
}

impl<'n> Network<'n> {
    fn new(
        class: Class<'n>,
        points: &'n Points,
        is_equal: &'n mut dyn FnMut(Sides<usize>) -> bool,
    ) -> Self {
        let mut groups = class.map(groups_of);
        let tree = KdTree::new(points, groups.new.iter().map(|group| group.token.symbol));
        let count = groups.new.len();
        let mut nodes = vec![0; count];
        for node in 0..count {
            nodes[tree.place(node)] = node;
        }
        groups.new = (0..count)
            .map(|node| Group {
                ..groups.new[tree.place(node)]
            })
            .collect();
        Self {
            class,
            points,
            is_equal,
            shares: vec![Vec::new(); count],
            free: tree.clone(),
            unvisited: tree,
            requests: vec![None; groups.old.len()],
            groups,
            nodes,
            steps: 0,
        }
    }

    fn largest(mut self, settings: &Settings) -> Matching {
        let old_groups = 0..self.groups.old.len();
        for asker in old_groups.clone() {
            let symbol = self.groups.old[asker].token.symbol;
            let symbol_of = |&node: &usize| self.groups.new[node].token.symbol;
            if let Ok(rank) = self.nodes.binary_search_by_key(&symbol, symbol_of) {
                let new = self.nodes[rank];
                self.grant(asker, Request { asker, new });
            }
        }
        for old in old_groups.clone() {
            while self.groups.old[old].free > 0 && self.take_free(old, old) {}
        }
        for old in old_groups {
            while self.groups.old[old].free > 0 && !self.free.is_all_hidden() && self.augment(old) {
            }
        }
        settings.note(|meter| meter.add_steps(self.steps));
        self.into_matching()
    }

    /// A new group that equals the group `old`, among those that one of the trees shows.
    fn find(&mut self, old: usize, among_free: bool) -> Option<usize> {
        self.steps += 1;
        let tree = if among_free {
            &self.free
        } else {
            &self.unvisited
        };
        let own = self.groups.old[old].token;
        tree.find(self.points.of(own.symbol), &mut |rank| {
            let other = self.groups.new[self.nodes[rank]].token;
            (self.is_equal)(Sides::new(own.index as usize, other.index as usize))
        })
    }

    /// Ends the path from `stranded` to `asker` at a free partner, if `asker` has one.
    fn take_free(&mut self, stranded: usize, asker: usize) -> bool {
        let new = self.find(asker, true);
        new.inspect(|&new| self.grant(stranded, Request { asker, new }))
            .is_some()
    }

    /// Seeks a path from `stranded` breadth first, and takes it.
    fn augment(&mut self, stranded: usize) -> bool {
        // One that an earlier search has reached in vain has no path either.
        if self.requests[stranded].is_some() {
            return false;
        }
        let mut visited = Vec::new();
        let mut reached = Vec::new();
        let mut askers = VecDeque::from([stranded]);
        let mut is_found = false;
        'search: while let Some(asker) = askers.pop_front() {
            while let Some(new) = self.find(asker, false) {
                self.unvisited.set_shown(new, false);
                visited.push(new);
                for share in 0..self.shares[new].len() {
                    let holder = self.shares[new][share].holder;
                    if holder == stranded || self.requests[holder].is_some() {
                        continue;
                    }
                    self.requests[holder] = Some(Request { asker, new });
                    reached.push(holder);
                    askers.push_back(holder);
                    is_found = self.take_free(stranded, holder);
                    if is_found {
                        break 'search;
                    }
                }
            }
        }
        if is_found {
            visited
                .into_iter()
                .for_each(|new| self.unvisited.set_shown(new, true));
            reached
                .into_iter()
                .for_each(|old| self.requests[old] = None);
        }
        is_found
    }

    /// Grants `last`, which is for free tokens, and all the requests that led to it from `stranded`.
    /// As many tokens change partners as the narrowest step of that path allows.
    fn grant(&mut self, stranded: usize, last: Request) {
        let earlier =
            |request: Request| self.requests[request.asker].filter(|_| request.asker != stranded);
        let mut count = self.groups.old[stranded]
            .free
            .min(self.groups.new[last.new].free);
        let mut request = last;
        while let Some(before) = earlier(request) {
            let shares = self.shares[before.new].iter();
            let held = shares.filter(|share| share.holder == request.asker);
            count = count.min(held.map(|share| share.count).sum());
            request = before;
        }

        self.groups.old[stranded].free -= count;
        self.groups.new[last.new].free -= count;
        if self.groups.new[last.new].free == 0 {
            self.free.set_shown(last.new, false);
        }
        let mut request = last;
        loop {
            change_share(&mut self.shares[request.new], request.asker, count as isize);
            let Some(before) = earlier(request) else {
                return;
            };
            change_share(
                &mut self.shares[before.new],
                request.asker,
                -(count as isize),
            );
            request = before;
        }
    }

    fn into_matching(mut self) -> Matching {
        let mut matching = Matching::empty(self.class);
        for (group, shares) in self.groups.new.iter_mut().zip(&self.shares) {
            for share in shares {
                let holder = &mut self.groups.old[share.holder];
                for step in 0..share.count {
                    matching.link(holder.start + step, group.start + step);
                }
                holder.start += share.count;
                group.start += share.count;
            }
        }
        matching
    }
}

fn groups_of(tokens: &[Token]) -> Vec<Group> {
    let mut end = 0;
    let group = |same: &[Token]| {
        end += same.len();
        Group {
            token: same[0],
            start: end - same.len(),
            free: same.len(),
        }
    };
    tokens
        .chunk_by(|a, b| a.symbol == b.symbol)
        .map(group)
        .collect()
}

/// Adds `change` to the share of `holder`. No share is left at 0.
fn change_share(shares: &mut Vec<Share>, holder: usize, change: isize) {
    let found = shares.iter().position(|share| share.holder == holder);
    let index = found.unwrap_or_else(|| {
        shares.push(Share { holder, count: 0 });
        shares.len() - 1
    });
    shares[index].count = shares[index].count.wrapping_add_signed(change);
    if shares[index].count == 0 {
        shares.swap_remove(index);
    }
}
