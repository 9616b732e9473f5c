//! Method 1, `distance` (section 1.1):
//!
//! ```text
//! P(the k-th nearest city of A) = α (1 - α)^(k-1)
//! ```
//!
//! The farthest takes what remains. The tour is a [walk](crate::construct::Builder::walk) by this pick.

use fastrand::Rng;

use crate::construct::open::Open;
use crate::construct::pick::{Chance, Pick};
use crate::graph::Graph;
use crate::graph::store::Store;

/// The pick by rank, with its α.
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
