//! What a walk asks at each step: which node comes next.

use fastrand::Rng;

use super::open::Open;
use crate::graph::Graph;
use crate::weights::store::Store;

/// A probability, as a bound on 32 random bits.
#[derive(Clone, Copy)]
pub struct Chance(u64);

impl Chance {
    /// `probability` lies between 0 and 1.
    pub fn new(probability: f64) -> Self {
        Self((probability * 2f64.powi(32)) as u64)
    }

    /// Draws once.
    #[inline(always)]
    pub fn happens(self, rng: &mut Rng) -> bool {
        u64::from(rng.u32(..)) < self.0
    }
}

/// A rule for the next node of a tour.
pub trait Pick {
    /// An open node to follow `from`. At least one is open.
    fn pick<D: Store>(&self, graph: &Graph<D>, open: &mut Open, from: u32, rng: &mut Rng) -> u32;
}

/// Picks the k-th nearest open node with probability α (1 - α)^(k-1). The farthest takes what remains.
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
