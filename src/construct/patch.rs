//! Karp's patching (SIAM Journal on Computing 8(4), 1979): joins the cycles of a cheapest
//! assignment into a tour, the smallest first, each by its cheapest exchange of successors.

use crate::graph::Graph;
use crate::graph::store::Store;
use crate::pool::Halt;

/// The patched tour of a directed graph that has an assignment. `None` without one, or if halted.
pub fn patched<D: Store>(graph: &Graph<D>, halt: Halt) -> Option<Vec<u32>> {
    // An odd node's entry is the even node that follows it; an even node's mate is the next odd one.
    let mut next = graph.facts.assignment.clone();
    let mut cycles: Vec<Vec<u32>> = Vec::new();
    let mut seen = vec![false; next.len()];
    for mut node in (1..next.len()).step_by(2) {
        let mut cycle = Vec::new();
        while !std::mem::replace(&mut seen[node], true) {
            cycle.push(node as u32);
            node = next[node] as usize + 1;
        }
        cycles.extend((!cycle.is_empty()).then_some(cycle));
    }
    loop {
        cycles.sort_by_key(|cycle| std::cmp::Reverse(cycle.len()));
        let smallest = cycles.pop()?;
        if cycles.is_empty() {
            let arrivals = std::iter::successors(Some(0), |&node| Some(next[node as usize + 1]));
            return Some(arrivals.take(smallest.len()).flat_map(|node| [node, node + 1]).collect());
        }
        let mut best = (i64::MAX, 0, 0, 0);
        for &a in &smallest {
            let b = next[a as usize];
            for (index, &c) in cycles.iter().enumerate().flat_map(|(i, cycle)| cycle.iter().map(move |c| (i, c))) {
                let d = next[c as usize];
                let cost = graph.weight(a, d) + graph.weight(c, b) - graph.weight(a, b) - graph.weight(c, d);
                best = best.min((cost, index, a, c));
            }
            (!halt()).then_some(())?;
        }
        let (_, index, a, c) = best;
        next.swap(a as usize, c as usize);
        cycles[index].extend(smallest);
    }
}
