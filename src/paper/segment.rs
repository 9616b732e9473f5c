//! Method 3, `segment` (section 1.3):
//!
//! ```text
//! start  = any city of the last local optimum, drawn evenly
//! length = a whole number from n/6 to n/4, drawn evenly
//! ```
//!
//! The edges of that stretch are dropped, and its cities are walked through again by the learned pick.

use fastrand::Rng;

use crate::construct::Builder;
use crate::construct::pick::Pick;
use crate::graph::Graph;
use crate::tour::Tour;
use crate::weights::store::Store;

impl Builder {
    /// Drops a random stretch of `base` and walks through its nodes from its start.
    pub fn segment<D: Store>(
        &mut self,
        graph: &Graph<D>,
        base: &Tour,
        pick: &impl Pick,
        rng: &mut Rng,
        tour: &mut Tour,
    ) {
        let n = graph.nodes();
        let start = rng.u32(..n as u32) as usize;
        let stretch = (start..start + stretch_length(n, rng)).map(|at| if at < n { at } else { at - n });
        let cuts = |cuts: &mut Vec<u32>, _: &mut Rng| {
            for at in stretch {
                let node = base.order()[at];
                if graph.mate(node).is_none_or(|mate| mate != base.next(node)) {
                    cuts.push(at as u32);
                }
            }
        };
        // The first piece is the rest of the tour, which ends where the stretch starts.
        self.rebuild(graph, base, cuts, |_, _| 0, pick, rng, tour);
    }
}

/// How many edges are dropped: evenly from n/6 to n/4, both rounded down.
fn stretch_length(nodes: usize, rng: &mut Rng) -> usize {
    rng.u32(nodes as u32 / 6..=nodes as u32 / 4) as usize
}
