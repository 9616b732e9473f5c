//! Method 2, `global` (section 1.2, equations 1 and 2). From city g:
//!
//! ```text
//! f[i] = W[g][i] / (sum of W[g][j] over j in A)
//! P(i) = q + (1 - q) f[i]    for the i of the greatest f
//!        (1 - q) f[i]        for any other
//! ```
//!
//! The tour is a [walk](crate::construct::Builder::walk) by this *learned pick*, which methods 3
//! and 4 use too.

use fastrand::Rng;

use super::counts::Counts;
use crate::construct::open::Open;
use crate::construct::pick::{Chance, Pick};
use crate::graph::Graph;
use crate::weights::store::Store;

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
