//! Edge counts: how many tours held each edge. This is the paper's `W` and `Num`.

pub mod dense;

use crate::eax::SparseCounts;

/// Up to here the cells that a cycle touches stay in cache. The two stores are about level from
/// 300 to 1,000 nodes, and at 1,500 the matrix is 40% slower.
pub const MAX_DENSE_COUNTS: usize = 600;

/// A store of edge counts.
pub trait Counts {
    /// No counts, for `nodes` nodes.
    fn new(nodes: usize) -> Self;

    /// Counts every edge of a tour, and the tour.
    fn record(&mut self, tour: &[u32]);

    /// The number of tours recorded.
    fn tours(&self) -> u32;

    /// How many of them held an edge.
    fn get(&self, a: u32, b: u32) -> u32;

    /// The nodes that `from` has a count with, and those counts, which add up to twice the tours.
    /// The greater counts tend to come first: they are sorted whenever the tours have doubled.
    fn partners(&self, from: u32) -> impl Iterator<Item = (u32, u32)>;
}

impl Counts for SparseCounts {
    fn new(nodes: usize) -> Self {
        Self::new(nodes)
    }

    fn record(&mut self, tour: &[u32]) {
        self.record(tour);
    }

    fn tours(&self) -> u32 {
        self.tours()
    }

    #[inline(always)]
    fn get(&self, a: u32, b: u32) -> u32 {
        self.get(a, b)
    }

    #[inline(always)]
    fn partners(&self, from: u32) -> impl Iterator<Item = (u32, u32)> {
        self.partners(from)
    }
}
