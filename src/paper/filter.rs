//! Method 4, `filter` (section 1.3). For each edge (i, j) of the last local optimum:
//!
//! ```text
//! P(it is dropped) = 1 - W[i][j] / Num
//! ```
//!
//! The paper prints (1 - W) / Num, which would drop nothing; this is what its words say. `A` is the
//! ends of the pieces left, which are joined by the learned pick.

use fastrand::Rng;

use super::counts::Counts;
use crate::construct::Builder;
use crate::construct::pick::Pick;
use crate::graph::Graph;
use crate::tour::Tour;
use crate::weights::store::Store;

impl Builder {
    /// Drops each edge of `base` by its count, and walks from any end of what is left.
    pub fn filter<D: Store>(
        &mut self,
        graph: &Graph<D>,
        base: &Tour,
        counts: &impl Counts,
        pick: &impl Pick,
        rng: &mut Rng,
        tour: &mut Tour,
    ) {
        let cuts = |cuts: &mut Vec<u32>, rng: &mut Rng| {
            let (ring, tours) = (&base.ring()[1..], counts.tours());
            // A copy stays in a register.
            let mut local = rng.clone();
            for (at, pair) in (0..).zip(ring.windows(2)) {
                if drops(counts.get(pair[0], pair[1]), tours, &mut local) && !graph.is_fixed(pair[0], pair[1]) {
                    cuts.push(at);
                }
            }
            *rng = local;
        };
        let any_end = |is_end: &dyn Fn(usize) -> bool, rng: &mut Rng| loop {
            let at = rng.u32(..graph.nodes() as u32) as usize;
            if is_end(at) {
                break at;
            }
        };
        self.rebuild(graph, base, cuts, any_end, pick, rng, tour);
    }
}

/// Whether to drop an edge that `count` of `tours` held.
#[inline(always)]
fn drops(count: u32, tours: u32, rng: &mut Rng) -> bool {
    count < tours.max(1) && (u64::from(rng.u32(..)) * u64::from(tours)) >> 32 >= u64::from(count)
}
