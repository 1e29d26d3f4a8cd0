//! Picks the heaviest matches that keep their order on both sides.
//!
//! The matches are taken in the order of the old side. The heaviest chain that ends in one is its own
//! weight on top of the heaviest chain so far that ends further up on the new side. A Fenwick tree
//! over the new side's order gives that in logarithmic time.

use std::hint::select_unpredictable;

/// The end of a chain, and what the whole of it weighs.
#[derive(Clone, Copy, Default)]
struct Best {
    weight: u64,
    last: Option<u32>,
}

/// The indices of the chain, in order. Item `i` is the `i`th on the old side, starts at line
/// `new_starts[i]` of the new side, and overlaps no other.
pub(super) fn heaviest(new_starts: &[usize], weight: impl Fn(usize) -> u64) -> Vec<usize> {
    if new_starts.is_sorted() {
        return (0..new_starts.len()).collect();
    }
    let mut tree = Tree(vec![Best::default(); new_starts.len() + 1]);
    let mut previous = Vec::with_capacity(new_starts.len());
    for (item, rank) in ranks(new_starts).into_iter().enumerate() {
        let before = tree.best_below(rank);
        previous.push(before.last);
        let best = Best {
            weight: before.weight + weight(item),
            last: Some(item as u32),
        };
        tree.offer(rank, best);
    }
    let last = tree.best_below(new_starts.len()).last;
    let backwards = std::iter::successors(last, |&item| previous[item as usize]);
    let mut chain: Vec<usize> = backwards.map(|item| item as usize).collect();
    chain.reverse();
    chain
}

/// For each of some distinct `lines`, how many of them are lower.
fn ranks(lines: &[usize]) -> Vec<usize> {
    let mut sorted: Vec<(usize, usize)> = lines.iter().copied().zip(0..).collect();
    sorted.sort_unstable_by_key(|&(line, _)| line);
    let mut ranks = vec![0; lines.len()];
    for (rank, (_, item)) in sorted.into_iter().enumerate() {
        ranks[item] = rank;
    }
    ranks
}

/// Node `n` holds the best of the ranks below `n`, as many of them as the lowest set bit of `n` says.
struct Tree(Vec<Best>);

impl Tree {
    fn best_below(&self, rank: usize) -> Best {
        let mut best = Best::default();
        let mut node = rank;
        while node > 0 {
            let held = self.0[node];
            best = select_unpredictable(held.weight > best.weight, held, best);
            node -= lowest_bit(node);
        }
        best
    }

    fn offer(&mut self, rank: usize, best: Best) {
        let mut node = rank + 1;
        // Each node covers all that the one before it does, so it is at least as heavy.
        while let Some(held) = self.0.get_mut(node)
            && best.weight > held.weight
        {
            *held = best;
            node += lowest_bit(node);
        }
    }
}

fn lowest_bit(number: usize) -> usize {
    number & number.wrapping_neg()
}

#[test]
fn no_subset_in_order_is_heavier() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..500 {
        let count = random.usize(..9);
        let mut starts: Vec<usize> = (0..count).map(|place| 3 * place).collect();
        random.shuffle(&mut starts);
        let weights: Vec<u64> = (0..count).map(|_| random.u64(1..20)).collect();
        let weight_in_order = |items: Vec<usize>| {
            let is_in_order = items.is_sorted() && items.is_sorted_by_key(|&item| starts[item]);
            is_in_order.then(|| items.iter().map(|&item| weights[item]).sum::<u64>())
        };
        let subset = |bits: usize| (0..count).filter(|item| bits >> item & 1 == 1).collect();
        let best = (0..1 << count)
            .map(subset)
            .filter_map(weight_in_order)
            .max();
        assert_eq!(
            weight_in_order(heaviest(&starts, |item| weights[item])),
            best
        );
    }
}
