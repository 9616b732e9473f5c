//! Exact lengths on a graph whose weights are the sums of two directions that differ a little.
//!
//! An edge's *skew* is what it weighs more one way than the other. Twice a tour's true length is the
//! sum of its weights and its skews, and the better way round has the negative sum of skews. A child
//! is segments of its parent, some of them reversed, so prefix sums give its skew in a step for each.

use super::links::{Edge, Links};
use super::member::Member;
use crate::graph::Graph;
use crate::problem::model::edges;
use crate::weights::store::Store;

/// The skew of a tour up to each of its positions, and of all of it. Empty on a graph without skew.
#[derive(Default)]
pub struct Skews {
    sums: Vec<i64>,
    /// For each node, the last edge from it that was looked up, with its skew. That spares most reads of the matrix.
    known: Vec<(u16, i32)>,
}

impl Skews {
    /// Follows a new order.
    pub fn set<D: Store>(&mut self, graph: &Graph<D>, order: &[u16]) {
        if self.known.is_empty() {
            self.known.extend((0..order.len() as u16).map(|node| (node, 0)));
        }
        self.sums.clear();
        let mut sum = 0;
        // The first edge is the one that closes the tour.
        for (a, b) in edges(order) {
            if self.known[usize::from(a)].0 != b {
                let (back, skew) = self.known[usize::from(b)];
                self.known[usize::from(a)] =
                    (b, if back == a { -skew } else { graph.store().skew(a.into(), b.into()) as i32 });
            }
            sum += i64::from(self.known[usize::from(a)].1);
            self.sums.push(sum);
        }
    }

    /// What going the better way round takes off the tour's length.
    pub fn saving(&self) -> i64 {
        self.sums.last().map_or(0, |sum| sum.abs())
    }

    /// The skew from one position on to another, perhaps round the end.
    fn between(&self, from: usize, to: usize) -> i64 {
        self.sums[to] - self.sums[from] + if to < from { self.sums[self.sums.len() - 1] } else { 0 }
    }
}

/// The [saving](Skews::saving) of a child with some `links`, which lacks the `removed` edges of its parent.
pub fn saving<D: Store>(
    graph: &Graph<D>,
    parent: &Member,
    links: &Links,
    removed: &[Edge],
    cuts: &mut Vec<u32>,
) -> i64 {
    cuts.clear();
    cuts.extend(removed.iter().map(|&edge| u32::from(parent.cut(edge))));
    cuts.sort_unstable();
    let (n, count) = (parent.nodes(), cuts.len());
    let Some(&start) = cuts.first() else { return parent.skews.saving() };
    // The walk starts by leaving the segment that ends at the first cut.
    let mut node = parent.order[start as usize];
    let inner = parent.order[(start as usize + n - 1) % n];
    let (mut previous, mut sum) = (if links.holds([node, inner]) { inner } else { links.of(node)[0] }, 0);
    for _ in 0..count {
        let [left, right] = links.of(node);
        let entry = left ^ right ^ previous;
        let at = usize::from(parent.position[usize::from(entry)]);
        let after = cuts.partition_point(|&cut| (cut as usize) < at);
        let (first, last) = ((cuts[(after + count - 1) % count] as usize + 1) % n, cuts[after % count] as usize);
        let (exit, before, sign) = if at == first { (last, last + n - 1, 1) } else { (first, first + 1, -1) };
        sum += graph.store().skew(node.into(), entry.into()) + sign * parent.skews.between(first, last);
        (previous, node) = (if first == last { node } else { parent.order[before % n] }, parent.order[exit]);
    }
    sum.abs()
}
