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
//! The matching starts from the pairs of *twins*, which are tokens with one symbol. A path never
//! takes a token's partner without giving it another. So whatever is left over in the end would be
//! left over without the tolerance too, and is a token that has really changed.
//!
//! Each class is matched on its own. If its points spread along one axis only, as with a column of
//! times, one [`sweep`] finds all paths at once. Otherwise a [`Network`] seeks them one by one.
//!
//! Where few tokens have changed and each is near thousands, a small sample of the twins offers all
//! the paths that are needed, and a search among all of them would be wasted. So a class is matched
//! in rounds with ever larger samples, and is done as soon as one of its sides has no free
//! token. The last round takes all twins, which proves that no path is left.

use std::collections::VecDeque;

use super::kd_tree::KdTree;
use super::points::{Alphabet, Points, rising_bits};
use crate::align::Settings;
use crate::model::{Side, Sides};

/// The first sample has at least one in this many of the twins. Every round passes over the whole class,
/// so a thinner one would save nothing.
const THINNEST_SAMPLE: usize = 512;
/// Each sample is this many times as large as the one before.
const SAMPLE_GROWTH: usize = 8;
/// This stands in place of a token's partner while it has none.
const FREE: u32 = u32::MAX;

/// Finds the pairs of a largest matching. The boxes suggest them, and `is_equal` has the last word.
pub(crate) fn largest_matching(
    alphabet: &Alphabet,
    points: &Points,
    is_equal: &mut dyn FnMut(Sides<usize>) -> bool,
    settings: &Settings,
) -> Vec<Sides<usize>> {
    let mut matching = largest_in_boxes(alphabet, points, settings);
    let class_of = |pair: Sides<usize>| points.class(alphabet.symbols.old[pair.old]) as usize;
    let mut is_refuted = vec![false; alphabet.len()];
    // In nested arrays `is_equal` leads back here at every level. So it is called from plain loops,
    // which take less stack than iterators do in a build without optimisation.
    let pairs: Vec<Sides<usize>> = matching.pairs().collect();
    for &pair in &pairs {
        if !alphabet.is_identical(pair) && !is_refuted[class_of(pair)] {
            is_refuted[class_of(pair)] = !is_equal(pair);
        }
    }
    if !is_refuted.contains(&true) {
        return pairs;
    }

    // The classes in which a box was too generous start again, and now every pair is tested.
    let tokens = restart(alphabet, points, &is_refuted, &mut matching);
    for class in classes(&tokens) {
        Network::new(class, points, is_equal).grow(&mut matching, alphabet, settings);
    }
    // The search asked about one token of each symbol, and a rule may treat the others apart.
    let mut pairs = Vec::new();
    for pair in matching.pairs() {
        if !is_refuted[class_of(pair)] || is_equal(pair) {
            pairs.push(pair);
        }
    }
    pairs
}

/// Takes the refuted classes back to their pairs of twins, and lists their tokens.
fn restart(
    alphabet: &Alphabet,
    points: &Points,
    is_refuted: &[bool],
    matching: &mut Matching,
) -> Sides<Vec<ClassToken>> {
    let twins = Matching::of_twins(alphabet);
    let tokens = sorted_tokens(alphabet, points, is_refuted);
    for side in Side::BOTH {
        for token in &tokens[side] {
            matching.0[side][token.index as usize] = twins.0[side][token.index as usize];
        }
    }
    tokens
}

/// Finds a largest matching in which each new point lies in the box of its old one.
fn largest_in_boxes(alphabet: &Alphabet, points: &Points, settings: &Settings) -> Matching {
    let mut matching = Matching::of_twins(alphabet);
    let tokens = sorted_tokens(alphabet, points, &open_classes(alphabet, points, &matching));
    let mut swept = vec![FREE; alphabet.symbols.old.len()];
    for class in classes(&tokens) {
        let free = matching.count_free(class);
        // The first sample has about as many twins as there are free tokens.
        let tokens_per_free = (class.old.len() + class.new.len()) / (free.old + free.new);
        let mut one_in = tokens_per_free.min(THINNEST_SAMPLE);
        let only_axis = only_spread_axis(class, points);
        loop {
            let sample = sample(class, alphabet, &matching, one_in);
            let sample = sample.as_ref().map(Vec::as_slice);
            if let Some(axis) = only_axis {
                sweep(sample, points, axis, &mut swept);
                let on_axis =
                    |side, token| &points.of(alphabet.symbols[side][token as usize])[axis];
                let is_in_box = |pair: Sides<u32>| {
                    on_axis(Side::Old, pair.old).reaches(on_axis(Side::New, pair.new))
                };
                matching.grow_towards(&swept, sample.old, is_in_box);
            } else {
                Network::new(sample, points, &mut |_| true).grow(&mut matching, alphabet, settings);
            }
            if one_in == 1 || matching.count_free(sample).any(|&free| free == 0) {
                break;
            }
            one_in = (one_in / SAMPLE_GROWTH).max(1);
        }
    }
    matching
}

#[derive(Clone, Copy, Default)]
struct ClassToken {
    class: u32,
    symbol: u32,
    /// The token's index on its side.
    index: u32,
}

/// Some tokens of one class, sorted by symbol. If one of them has a partner, that is among them.
type Class<'c> = Sides<&'c [ClassToken]>;

/// Tells for each class whether it has a free token on both sides. No path lies in any other.
fn open_classes(alphabet: &Alphabet, points: &Points, matching: &Matching) -> Vec<bool> {
    let mut has_free = vec![Sides::both(false); alphabet.len()];
    for side in Side::BOTH {
        for (&symbol, &partner) in alphabet.symbols[side].iter().zip(&matching.0[side]) {
            if partner == FREE {
                has_free[points.class(symbol) as usize][side] = true;
            }
        }
    }
    has_free.iter().map(|has| has.old && has.new).collect()
}

/// Chooses the tokens of a round: all that are not paired with a twin, and the twins of one symbol in
/// `one_in`.
fn sample(
    class: Class,
    alphabet: &Alphabet,
    matching: &Matching,
    one_in: usize,
) -> Sides<Vec<ClassToken>> {
    // Multiples of the golden ratio spread evenly, and fall in with no period that the rows have.
    const GOLDEN_RATIO: u32 = 0x9E37_79B9;
    let highest_sampled = u32::MAX / one_in as u32;
    Sides::from_fn(|side| {
        let is_chosen = |token: &&ClassToken| {
            let is_sampled = token.symbol.wrapping_mul(GOLDEN_RATIO) <= highest_sampled;
            let is_twin = |other| alphabet.symbols[side.other()][other as usize] == token.symbol;
            is_sampled || !matching.partner(side, token.index).is_some_and(is_twin)
        };
        class[side].iter().filter(is_chosen).copied().collect()
    })
}

/// Lists the tokens of the classes that are wanted, by class and then by symbol. Both are small
/// integers, so counting tells each token its place.
fn sorted_tokens(
    alphabet: &Alphabet,
    points: &Points,
    is_wanted: &[bool],
) -> Sides<Vec<ClassToken>> {
    alphabet.symbols.as_ref().map(|symbols| {
        // Each entry is first a count of tokens, and then the place of the next one.
        let mut of_symbol = vec![0_u32; alphabet.len()];
        let mut of_class = vec![0_u32; alphabet.len()];
        for &symbol in symbols {
            of_symbol[symbol as usize] += 1;
        }
        for (symbol, count) in (0..).zip(&of_symbol) {
            of_class[points.class(symbol) as usize] += count;
        }
        let mut total = 0;
        for (entry, _) in of_class
            .iter_mut()
            .zip(is_wanted)
            .filter(|(_, wanted)| **wanted)
        {
            total += std::mem::replace(entry, total);
        }
        for (symbol, entry) in (0..).zip(&mut of_symbol) {
            let next = &mut of_class[points.class(symbol) as usize];
            *next += std::mem::replace(entry, *next);
        }

        let mut tokens = vec![ClassToken::default(); total as usize];
        for (index, &symbol) in (0..).zip(symbols) {
            let class = points.class(symbol);
            if is_wanted[class as usize] {
                let place = &mut of_symbol[symbol as usize];
                tokens[*place as usize] = ClassToken {
                    class,
                    symbol,
                    index,
                };
                *place += 1;
            }
        }
        tokens
    })
}

/// Splits sorted `tokens` into their classes. Both sides must have the same ones.
fn classes(tokens: &Sides<Vec<ClassToken>>) -> impl Iterator<Item = Class<'_>> {
    let share_a_class = |a: &ClassToken, b: &ClassToken| a.class == b.class;
    let old = tokens.old.chunk_by(share_a_class);
    old.zip(tokens.new.chunk_by(share_a_class))
        .map(|(old, new)| Sides::new(old, new))
}

/// For each token of each side, this holds the index of its partner or [`FREE`].
struct Matching(Sides<Vec<u32>>);

impl Matching {
    /// Pairs the first old token of each symbol with the first new one, and so on.
    fn of_twins(alphabet: &Alphabet) -> Self {
        let Sides { old, new } = &alphabet.symbols;
        // The new tokens of each symbol are chained in rising order.
        let mut first = vec![FREE; alphabet.len()];
        let mut next = vec![FREE; new.len()];
        for (token, &symbol) in new.iter().enumerate().rev() {
            next[token] = std::mem::replace(&mut first[symbol as usize], token as u32);
        }
        let mut matching = Self(alphabet.lengths().map(|length| vec![FREE; length]));
        for (token, &symbol) in (0..).zip(old) {
            let twin = first[symbol as usize];
            if twin != FREE {
                first[symbol as usize] = next[twin as usize];
                matching.link(token, twin);
            }
        }
        matching
    }

    fn link(&mut self, old: u32, new: u32) {
        self.0.old[old as usize] = new;
        self.0.new[new as usize] = old;
    }

    fn partner(&self, side: Side, token: u32) -> Option<u32> {
        Some(self.0[side][token as usize]).filter(|&partner| partner != FREE)
    }

    fn count_free(&self, class: Class) -> Sides<usize> {
        Sides::from_fn(|side| {
            let is_free = |token: &&ClassToken| self.partner(side, token.index).is_none();
            class[side].iter().filter(is_free).count()
        })
    }

    /// Grows to the size of another matching, without freeing any token. `larger` holds the partner
    /// that it gives to each of the `old_tokens`. Following a pair of each matching in turn traces
    /// paths that share no token, and enough of them end at a free one (Mendelsohn and Dulmage).
    fn grow_towards(
        &mut self,
        larger: &[u32],
        old_tokens: &[ClassToken],
        may_pair: impl Fn(Sides<u32>) -> bool,
    ) {
        let mut path = Vec::new();
        for start in old_tokens {
            if self.partner(Side::Old, start.index).is_some() {
                continue;
            }
            path.clear();
            let mut old = start.index;
            while larger[old as usize] != FREE {
                let new = larger[old as usize];
                // A sweep shifts long rows of twins by one. A token that can reach further along
                // the path skips those between, so that they stay paired and need no check.
                match path.last_mut() {
                    Some((asker, wanted)) if may_pair(Sides::new(*asker, new)) => *wanted = new,
                    _ => path.push((old, new)),
                }
                let Some(holder) = self.partner(Side::New, new) else {
                    path.iter().for_each(|&(old, new)| self.link(old, new));
                    break;
                };
                old = holder;
            }
        }
    }

    fn pairs(&self) -> impl Iterator<Item = Sides<usize>> {
        let paired = self
            .0
            .old
            .iter()
            .enumerate()
            .filter(|(_, new)| **new != FREE);
        paired.map(|(old, &new)| Sides::new(old, new as usize))
    }
}

/// Returns an axis such that on every other one, each box of the class holds all its points.
fn only_spread_axis(class: Class, points: &Points) -> Option<usize> {
    // Each point is loaded once, for all its axes.
    let axes = points.of(class.old[0].symbol).len();
    let mut extremes = vec![(f64::INFINITY, f64::NEG_INFINITY); axes];
    for token in class.new {
        for ((least, greatest), own) in extremes.iter_mut().zip(points.of(token.symbol)) {
            *least = least.min(own.value);
            *greatest = greatest.max(own.value);
        }
    }
    let mut is_spread = vec![false; axes];
    for token in class.old {
        let boxes = points.of(token.symbol).iter().zip(&extremes);
        for (is_spread, (own, &(least, greatest))) in is_spread.iter_mut().zip(boxes) {
            *is_spread |= least < own.low() || own.high() < greatest;
        }
    }
    let mut spread_axes = (0..axes).filter(|&axis| is_spread[axis]);
    let axis = spread_axes.next().unwrap_or(0);
    spread_axes.next().is_none().then_some(axis)
}

/// Finds a largest matching on one axis, and writes each old token's partner into `partners`.
///
/// The old token whose box ends lowest has the least choice. It takes the lowest new one that it
/// can, which the others need least. Then it is the next one's turn.
fn sweep(class: Class, points: &Points, axis: usize, partners: &mut [u32]) {
    let on_axis = |token: &ClassToken| points.of(token.symbol)[axis];
    let old = class.old.iter().map(|token| (on_axis(token), token.index));
    let mut old: Vec<_> = old.collect();
    old.sort_by_key(|(own, _)| rising_bits(own.high()));
    let new = class
        .new
        .iter()
        .map(|token| (on_axis(token).value, token.index));
    let mut new: Vec<_> = new.collect();
    new.sort_by_key(|&(value, _)| rising_bits(value));

    // Following these from any rank in `new` leads to the first one from there on that is free.
    let mut next_free: Vec<usize> = (0..=new.len()).collect();
    for (own, token) in old {
        let mut rank = new.partition_point(|&(value, _)| value < own.low());
        while next_free[rank] != rank {
            next_free[rank] = next_free[next_free[rank]];
            rank = next_free[rank];
        }
        partners[token as usize] = FREE;
        if let Some(&(_, partner)) = new.get(rank).filter(|&&(value, _)| value <= own.high()) {
            partners[token as usize] = partner;
            next_free[rank] = rank + 1;
        }
    }
}

/// The tokens of one side that share a symbol. A search visits them as one, so that its work
/// follows the number of distinct tokens.
struct TwinGroup {
    /// The group's first token, which is at index `start` of the class.
    token: ClassToken,
    start: usize,
    /// How many of its tokens have no partner.
    free: usize,
}

/// Says that `count` tokens of the old group `holder` have their partners in a certain new group.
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
    groups: Sides<Vec<TwinGroup>>,
    /// For each new group, who holds its tokens.
    shares: Vec<Vec<Share>>,
    /// Shows the new groups that have a free token.
    free: KdTree<'n>,
    /// Shows the new groups that the present search has not visited. What a search visits in vain
    /// stays hidden, since no later path can lead through it either.
    unvisited: KdTree<'n>,
    /// For each old group that a search has reached, what it was asked to give up.
    requests: Vec<Option<Request>>,
    /// The symbols of the new groups, in rising order.
    new_symbols: Vec<u32>,
    /// The node of each of the `new_symbols`.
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
        let new_symbols: Vec<u32> = groups.new.iter().map(|group| group.token.symbol).collect();
        let tree = KdTree::new(points, new_symbols.iter().copied());
        let count = groups.new.len();
        let mut nodes = vec![0; count];
        for node in 0..count {
            nodes[tree.place(node)] = node;
        }
        groups.new = (0..count)
            .map(|node| TwinGroup {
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
            new_symbols,
            nodes,
            steps: 0,
        }
    }

    /// Makes `matching` a largest one within the class.
    fn grow(mut self, matching: &mut Matching, alphabet: &Alphabet, settings: &Settings) {
        self.read_pairs(matching, alphabet);
        let old_groups = 0..self.groups.old.len();
        // Paths of one step go first, since they part no twins and need no search.
        for old in old_groups.clone() {
            while self.groups.old[old].free > 0 && self.take_free(old, old) {}
        }
        for old in old_groups {
            while self.groups.old[old].free > 0 && !self.free.is_all_hidden() && self.augment(old) {
            }
        }
        settings.note(|meter| meter.add_steps(self.steps));
        self.write_pairs(matching);
    }

    /// Enters the pairs that `matching` already has as shares.
    fn read_pairs(&mut self, matching: &Matching, alphabet: &Alphabet) {
        let groups = self.class.old.chunk_by(|a, b| a.symbol == b.symbol);
        for (holder, tokens) in groups.enumerate() {
            let partner = |token: &ClassToken| matching.partner(Side::Old, token.index);
            for partner in tokens.iter().filter_map(partner) {
                let symbol = alphabet.symbols.new[partner as usize];
                let new = self.nodes[self.new_symbols.partition_point(|&other| other < symbol)];
                match self.shares[new].last_mut() {
                    Some(share) if share.holder == holder => share.count += 1,
                    _ => self.shares[new].push(Share { holder, count: 1 }),
                }
                self.use_up(Sides::new(holder, new), 1);
            }
        }
    }

    /// Notes that `count` more tokens of each of the two `groups` have a partner.
    fn use_up(&mut self, groups: Sides<usize>, count: usize) {
        self.groups.old[groups.old].free -= count;
        self.groups.new[groups.new].free -= count;
        if self.groups.new[groups.new].free == 0 {
            self.free.set_shown(groups.new, false);
        }
    }

    /// Finds a new group that equals the group `old`, among those that one of the trees shows.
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
        // A group that an earlier search has reached in vain has no path either.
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

    /// Grants `last`, which is for free tokens, and all the requests that led to it from
    /// `stranded`. As many tokens change partners as the narrowest step of that path allows.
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

        let mut request = last;
        loop {
            change_share(&mut self.shares[request.new], request.asker, count as isize);
            let Some(before) = earlier(request) else {
                break;
            };
            change_share(
                &mut self.shares[before.new],
                request.asker,
                -(count as isize),
            );
            request = before;
        }
        self.use_up(Sides::new(stranded, last.new), count);
    }

    /// Replaces the class's pairs in `matching` with those of the shares.
    fn write_pairs(mut self, matching: &mut Matching) {
        for side in Side::BOTH {
            for token in self.class[side] {
                matching.0[side][token.index as usize] = FREE;
            }
        }
        for (group, shares) in self.groups.new.iter_mut().zip(&self.shares) {
            for share in shares {
                let holder = &mut self.groups.old[share.holder];
                for step in 0..share.count {
                    let old = self.class.old[holder.start + step];
                    let new = self.class.new[group.start + step];
                    matching.link(old.index, new.index);
                }
                holder.start += share.count;
                group.start += share.count;
            }
        }
    }
}

fn groups_of(tokens: &[ClassToken]) -> Vec<TwinGroup> {
    let mut end = 0;
    let group = |same: &[ClassToken]| {
        end += same.len();
        TwinGroup {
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
