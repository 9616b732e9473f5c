//! What it costs to put each edge into a 1-tree, or to take it out.

use crate::bound::held_karp::one_tree::{OneTree, Sparse};
use crate::problem::NONE;

/// What a tree does with an edge, and the price of the opposite.
#[derive(Clone, Copy)]
pub struct Swap {
    /// Whether it holds the edge.
    pub is_held: bool,
    /// How much dearer the cheapest tree is that does the opposite.
    pub rise: f64,
}

/// The swap of each edge. One that joins a part to itself can never go in.
pub fn swaps(graph: &Sparse, tree: &OneTree) -> Vec<Swap> {
    let mut swaps = vec![Swap { is_held: false, rise: f64::INFINITY }; graph.edges.len()];
    tree.edges().for_each(|(at, _)| swaps[at].is_held = true);
    let parts = |at: usize| graph.edges[at].ends.map(|end| graph.part[end as usize] as usize);

    // Leaves are plucked one by one. Each knows its last edge, as the others have cancelled.
    let mut links = vec![(0u32, 0); graph.parts];
    for (at, _) in tree.edges().filter(|&(at, _)| at < graph.inner) {
        parts(at).into_iter().for_each(|part| links[part] = (links[part].0 + 1, links[part].1 ^ at));
    }
    // A part's turn, which is before its parent's; the parent; and the edge to that with its cost.
    let mut up = vec![(NONE, 0, 0, 0.0); graph.parts];
    let mut turn = 0;
    for mut part in 0..graph.parts {
        while let (1, at) = links[part] {
            let parent = parts(at)[0] ^ parts(at)[1] ^ part;
            (up[part], turn) = ((turn, parent, at, tree.cost(at)), turn + 1);
            (links[part].0, links[parent]) = (0, (links[parent].0 - 1, links[parent].1 ^ at));
            part = parent;
        }
    }

    let pair = |swaps: &mut [Swap], new: usize, old: usize, rise: f64| {
        for at in [new, old] {
            swaps[at].rise = if rise < swaps[at].rise { rise } else { swaps[at].rise };
        }
    };
    let of_roots: Vec<(usize, f64)> = tree.edges().filter(|&(at, _)| at >= graph.inner).collect();
    for new in 0..graph.edges.len() {
        let cost = tree.cost(new);
        if swaps[new].is_held {
        } else if new < graph.inner {
            let [mut a, mut b] = parts(new);
            while a != b {
                (a, b) = if up[a].0 < up[b].0 { (a, b) } else { (b, a) };
                pair(&mut swaps, new, up[a].2, cost - up[a].3);
                a = up[a].1;
            }
        } else {
            for &(old, own) in of_roots.iter().filter(|old| graph.edges[old.0].ends[0] == graph.edges[new].ends[0]) {
                pair(&mut swaps, new, old, cost - own);
            }
        }
    }
    swaps
}
