//! Tells a search which edges are really cheap.
//!
//! An outlying node must pay for two long edges, so they cost a tour less than they weigh. Each
//! node gets a *dual*, between its second and third cheapest edge once the other ends' duals are
//! taken off. These are the duals of the 2-matching relaxation, raised node by node. They
//! do for greedy and Lin-Kernighan some of what Held and Karp's penalties do, without any tree.

use super::neighbors::Near;
use crate::problem::NONE;
use crate::problem::model::Model;
use crate::weights::store::Cell;

/// The sweeps over all nodes. More make starting tours shorter, and too alike.
const SWEEPS: usize = 4;
/// For the same reason a dual counts only for this many tenths.
const TENTHS: i64 = 7;

/// A dual for each node, and the candidates in the order of their weights less their own duals.
pub struct Guide<C> {
    duals: Vec<i64>,
    near: Vec<Near<C>>,
    width: usize,
}

impl<C: Cell> Guide<C> {
    /// The guide to the first `width` of each node's candidates, which `near` holds one list after the
    /// other. Unless `with_duals` all duals are 0.
    pub fn new(model: &Model, near: &[Near<C>], width: usize, with_duals: bool) -> Self {
        let all = near.len() / model.len();
        let (lists, width) = (|| near.chunks_exact(all), width.min(all));
        let mut duals = vec![0; model.len()];
        if with_duals && all >= 3 {
            duals.iter_mut().zip(lists()).for_each(|(dual, list)| *dual = list[1].weight() / 2);
            for (node, list) in (0..SWEEPS).flat_map(|_| lists().enumerate()) {
                let mut least = [i64::MAX; 3];
                for near in list {
                    least.iter_mut().fold(near.weight() - duals[near.node as usize], |weight, kept| {
                        weight.max(std::mem::replace(kept, weight.min(*kept)))
                    });
                }
                // A node with a mate needs one edge.
                let needed = if model.mate[node] == NONE { 2 } else { 1 };
                duals[node] = least[needed - 1].midpoint(least[needed]).clamp(0, list[all - 1].weight());
            }
            duals.iter_mut().for_each(|dual| *dual = *dual / 10 * TENTHS + *dual % 10 * TENTHS / 10);
        }
        let mut near = Vec::with_capacity(model.len() * width);
        for list in lists() {
            let start = near.len();
            near.extend(
                list[..width]
                    .iter()
                    .map(|near| Near::with_weight(near.node, near.weight() - duals[near.node as usize])),
            );
            near[start..].sort_by_key(|near| near.weight());
        }
        Self { duals, near, width }
    }

    /// A node's dual.
    #[inline(always)]
    pub fn dual(&self, node: u32) -> i64 {
        self.duals[node as usize]
    }

    /// A node's candidates, each with its weight less its own dual, least first.
    #[inline(always)]
    pub fn near(&self, node: u32) -> &[Near<C>] {
        &self.near[node as usize * self.width..][..self.width]
    }
}
