//! The paper's random laws: the two picks, the stretch and the filter.

use fastrand::Rng;

use super::open::Open;
use crate::graph::Graph;
use crate::graph::store::Store;
use crate::memory::Counts;

/// A probability, as a bound on 32 random bits.
#[derive(Clone, Copy)]
pub struct Chance(u64);

impl Chance {
    /// `probability` lies between 0 and 1.
    pub fn new(probability: f64) -> Self {
        Self((probability * 2f64.powi(32)) as u64)
    }

    #[inline(always)]
    fn happens(self, rng: &mut Rng) -> bool {
        u64::from(rng.u32(..)) < self.0
    }
}

/// A rule for the next node of a tour.
pub trait Pick {
    /// An open node to follow `from`. At least one is open.
    fn pick<D: Store>(&self, graph: &Graph<D>, open: &mut Open, from: u32, rng: &mut Rng) -> u32;
}

/// The k-th nearest with probability α(1 - α)^(k-1); the farthest takes what remains.
pub struct ByRank(pub Chance);

impl Pick for ByRank {
    #[inline(always)]
    fn pick<D: Store>(&self, graph: &Graph<D>, open: &mut Open, from: u32, rng: &mut Rng) -> u32 {
        let mut rank = 0;
        while !self.0.happens(rng) && rank + 1 < open.count() {
            rank += 1;
        }
        open.nearest(graph, from, rank)
    }
}

/// With probability `q` the node with the greatest count, the nearer of equals; otherwise one in
/// proportion to its count. The nearest if no open node has a count.
pub struct Learned<'a, C> {
    /// The counts.
    pub counts: &'a C,
    /// The chance of the favourite.
    pub q: Chance,
}

impl<C: Counts> Pick for Learned<'_, C> {
    #[inline(always)]
    fn pick<D: Store>(&self, graph: &Graph<D>, open: &mut Open, from: u32, rng: &mut Rng) -> u32 {
        let (mut chosen, mut weight) = (from, 0u64);
        if self.q.happens(rng) {
            let mut unseen = 2 * u64::from(self.counts.tours());
            for (node, count) in self.counts.partners(from) {
                let count = u64::from(count);
                unseen -= count;
                if open.contains(node) {
                    if count > weight || (count == weight && graph.weight(from, node) < graph.weight(from, chosen)) {
                        (chosen, weight) = (node, count);
                    }
                    if weight > unseen {
                        break;
                    }
                }
            }
        } else {
            let partners = || self.counts.partners(from).filter(|&(node, _)| open.contains(node));
            weight = partners().map(|(_, count)| u64::from(count)).sum();
            let mut ticket = ((u128::from(rng.u64(..)) * u128::from(weight)) >> 64) as i64;
            chosen = partners()
                .take(weight as usize)
                .find(|&(_, count)| {
                    ticket -= i64::from(count);
                    ticket < 0
                })
                .map_or(from, |(node, _)| node);
        }
        if weight > 0 { chosen } else { open.nearest(graph, from, 0) }
    }
}

/// How many edges `segment` drops: evenly from n/6 to n/4, both rounded down.
pub fn stretch_length(nodes: usize, rng: &mut Rng) -> usize {
    rng.u32(nodes as u32 / 6..=nodes as u32 / 4) as usize
}

/// Whether `filter` drops an edge that `count` of `tours` held: with probability 1 - count/tours.
#[inline(always)]
pub fn drops(count: u32, tours: u32, rng: &mut Rng) -> bool {
    count < tours.max(1) && (u64::from(rng.u32(..)) * u64::from(tours)) >> 32 >= u64::from(count)
}
