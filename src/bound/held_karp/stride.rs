//! How far penalties move for the same excess of edges.
//!
//! Plain subgradient steps are alike for all nodes. They stall on clustered problems, where a whole
//! cluster must move by as much as the gap round it while its nodes must agree to within their own
//! tiny distances. So here a node moves in proportion to its own edges, and every cluster of the tree
//! also moves as one, in proportion to that gap: its *moat*.

use super::merges::{APART, Merges};

/// A cluster that has become a hub would overshoot if all its edges counted.
const MAX_EXCESS: f64 = 2.0;

/// A map from excesses to moves. Each node and cluster moves with its own excess, so it still leads uphill.
#[derive(Clone)]
pub struct Stride {
    /// How far each node moves by itself.
    pub scale: Vec<f64>,
    clusters: Vec<Pair>,
}

/// Two clusters that merge, the smaller first.
#[derive(Clone)]
struct Pair {
    nodes: [u32; 2],
    scale: [f64; 2],
    shift: [f64; 2],
}

impl Stride {
    /// With no clusters yet.
    pub fn new(scale: Vec<f64>) -> Self {
        Self { scale, clusters: Vec::new() }
    }

    /// Takes the clusters of a tree.
    pub fn cluster(&mut self, merges: &Merges) {
        let mut tops = vec![(f64::NEG_INFINITY, 1u32); self.scale.len()];
        self.clusters.clear();
        for merge in merges.list.iter().filter(|merge| merge.height < APART) {
            let nodes = [merge.child, merge.parent];
            let both = nodes.map(|node| tops[node as usize]);
            // A large cluster's excess is the sum of many, and so is mostly noise.
            let scale = both.map(|(height, size)| (merge.height - height) / f64::from(size).sqrt().sqrt());
            tops[merge.parent as usize] = (merge.height, both[0].1 + both[1].1);
            self.clusters.push(Pair {
                nodes,
                scale: scale.map(|x| if x.is_finite() { x } else { 0.0 }),
                shift: [0.0; 2],
            });
        }
    }

    /// Sets the move of each node.
    pub fn apply(&mut self, excess: &[f64], moves: &mut [f64]) {
        // Up the merges to sum each cluster's excess, then down to hand its move to its nodes.
        moves.copy_from_slice(excess);
        for Pair { nodes, scale, shift } in &mut self.clusters {
            let sums = nodes.map(|node| moves[node as usize]);
            *shift = [0, 1].map(|side| scale[side] * sums[side].clamp(-MAX_EXCESS, MAX_EXCESS));
            moves[nodes[1] as usize] = sums[0] + sums[1];
        }
        moves.fill(0.0);
        for Pair { nodes, shift, .. } in self.clusters.iter().rev() {
            let above = moves[nodes[1] as usize];
            (moves[nodes[0] as usize], moves[nodes[1] as usize]) = (above + shift[0], above + shift[1]);
        }
        moves.iter_mut().zip(excess.iter().zip(&self.scale)).for_each(|(own, (excess, scale))| *own += scale * excess);
    }
}
