//! Constructors: the paper's four, and the greedy and patched tours that `auto` starts from.
//!
//! Two walks serve them all. One goes from node to node. The other cuts a tour into pieces, and
//! goes from piece to piece. Both take a [`Pick`], and neither ever cuts a fixed edge.

mod greedy;
pub mod open;
mod patch;
pub mod pick;

use bumpalo::Bump;
use fastrand::Rng;

use crate::graph::Graph;
use crate::graph::store::Store;
use crate::memory::Counts;
use crate::pool::Halt;
use crate::tour::Tour;
use open::Open;
pub use patch::patched;
use pick::Pick;

/// Builds tours of one graph. It allocates nothing after it is made.
pub struct Builder {
    open: Open,
    scratch: Bump,
    touched: Vec<u32>,
    cuts: Vec<u32>,
}

impl Builder {
    /// A builder for a graph.
    pub fn new<D: Store>(graph: &Graph<D>) -> Self {
        let n = graph.nodes();
        // Three arrays of nodes at the most, and their padding.
        let scratch = Bump::with_capacity(3 * size_of::<u32>() * (n + 16));
        Self { open: Open::new(graph), scratch, touched: Vec::with_capacity(2 * n), cuts: Vec::with_capacity(n) }
    }

    /// After a rebuild, the ends of the edges that its base did not have. After a walk, nothing.
    pub fn touched(&self) -> &[u32] {
        &self.touched
    }

    /// After a rebuild, the positions in its base after which an edge was dropped.
    pub fn cuts(&self) -> &[u32] {
        &self.cuts
    }

    /// Methods 1 and 2: walks through all nodes from `first`. If halted, it settles for the plain tour.
    pub fn walk<D: Store>(
        &mut self,
        graph: &Graph<D>,
        first: u32,
        pick: &impl Pick,
        rng: &mut Rng,
        tour: &mut Tour,
        halt: Halt,
    ) {
        self.cuts.clear();
        self.scratch.reset();
        self.touched.clear();
        self.open.fill();
        let order = self.scratch.alloc_slice_fill_copy(graph.nodes(), 0);
        let (mut node, mut filled) = (first, 0);
        loop {
            self.open.remove(node);
            order[filled] = node;
            filled += 1;
            if filled == order.len() {
                return tour.set(order);
            }
            if filled % 8192 == 0 && halt() {
                self.open = Open::new(graph);
                return tour.set(&graph.model.plain_tour());
            }
            node = match graph.mate(node) {
                Some(mate) if self.open.contains(mate) => mate,
                _ => pick.pick(graph, &mut self.open, node, rng),
            };
        }
    }

    /// Method 3: drops a random stretch of `base` and walks through its nodes from its start.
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
        let stretch = (start..start + pick::stretch_length(n, rng)).map(|at| if at < n { at } else { at - n });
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

    /// Method 4: drops each edge of `base` by its count, and walks from any end of what is left.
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
            let (order, tours) = (base.order(), counts.tours());
            let mut try_edge = |at: usize, a: u32, b: u32| {
                if pick::drops(counts.get(a, b), tours, rng) && !graph.is_fixed(a, b) {
                    cuts.push(at as u32);
                }
            };
            order.windows(2).enumerate().for_each(|(at, pair)| try_edge(at, pair[0], pair[1]));
            try_edge(order.len() - 1, order[order.len() - 1], order[0]);
        };
        let any_end = |is_end: &dyn Fn(usize) -> bool, rng: &mut Rng| loop {
            let at = rng.u32(..graph.nodes() as u32) as usize;
            if is_end(at) {
                break at;
            }
        };
        self.rebuild(graph, base, cuts, any_end, pick, rng, tour);
    }

    /// Cuts `base` where `cut` says, in the order of the tour, and joins the pieces by `pick`.
    /// Places count from the node after the last cut; `enter` chooses the end to start at.
    #[expect(clippy::too_many_arguments, reason = "private, and each is a different thing")]
    #[inline(always)]
    fn rebuild<D: Store>(
        &mut self,
        graph: &Graph<D>,
        base: &Tour,
        cut: impl FnOnce(&mut Vec<u32>, &mut Rng),
        enter: impl FnOnce(&dyn Fn(usize) -> bool, &mut Rng) -> usize,
        pick: &impl Pick,
        rng: &mut Rng,
        tour: &mut Tour,
    ) {
        let n = graph.nodes();
        self.scratch.reset();
        self.touched.clear();
        self.cuts.clear();
        cut(&mut self.cuts, rng);
        let cuts = &self.cuts;
        let [old, other_end, order] = [(); 3].map(|()| self.scratch.alloc_slice_fill_copy(n, 0u32));
        let Some(&last) = cuts.last() else {
            return tour.copy_from(base);
        };

        // Turned so that no piece runs round the end of the array.
        let shift = last as usize + 1;
        old[..n - shift].copy_from_slice(&base.order()[shift..]);
        old[n - shift..].copy_from_slice(&base.order()[..shift]);
        let place = |position: usize| if position >= shift { position - shift } else { position + n - shift };
        let mut head = 0;
        for tail in cuts.iter().map(|&cut| place(cut as usize)) {
            (other_end[head], other_end[tail]) = (tail as u32, head as u32);
            self.open.insert(old[head]);
            if tail != head {
                self.open.insert(old[tail]);
            }
            head = tail + 1;
        }

        let mut entry = enter(&|at| self.open.contains(old[at]), rng);
        let mut filled = 0;
        loop {
            let exit = other_end[entry] as usize;
            let from = old[exit];
            self.open.remove(from);
            if entry == exit {
                order[filled] = from;
                filled += 1;
            } else {
                self.open.remove(old[entry]);
                let piece = &old[entry.min(exit)..=entry.max(exit)];
                let copy = &mut order[filled..filled + piece.len()];
                copy.copy_from_slice(piece);
                if entry > exit {
                    copy.reverse();
                }
                filled += piece.len();
            }
            let to = if filled == n { order[0] } else { pick.pick(graph, &mut self.open, from, rng) };
            entry = place(base.position(to));
            if ![1, n - 1].contains(&entry.abs_diff(exit)) {
                self.touched.extend([from, to]);
            }
            if filled == n {
                return tour.set(order);
            }
        }
    }
}
