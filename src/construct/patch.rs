//! Karp's patching (SIAM Journal on Computing 8(4), 1979): joins the cycles of an assignment into a
//! tour, the smallest first, each by its cheapest exchange of successors.

use crate::graph::Graph;
use crate::problem::NONE;
use crate::weights::store::Store;

/// The cycles of an assignment, as their odd nodes. An odd node's partner is the even node that
/// follows it, whose mate is the next odd one.
pub fn cycles(partner: &[u32]) -> Vec<Vec<u32>> {
    let (mut cycles, mut seen) = (Vec::new(), vec![false; partner.len()]);
    for mut node in (1..partner.len()).step_by(2) {
        let mut cycle = Vec::new();
        while !std::mem::replace(&mut seen[node], true) {
            cycle.push(node as u32);
            node = partner[node] as usize + 1;
        }
        cycles.extend((!cycle.is_empty()).then_some(cycle));
    }
    cycles
}

/// The patched tour of an assignment of a directed graph. `None` if the assignment is empty.
pub fn patched<D: Store>(graph: &Graph<D>, assignment: &[u32]) -> Option<Vec<u32>> {
    let (mut partner, mut cycles) = (assignment.to_vec(), cycles(assignment));
    let mut cycle_of = vec![NONE; partner.len() / 2];
    (0..).zip(&cycles).for_each(|(index, cycle)| cycle.iter().for_each(|&node| cycle_of[node as usize / 2] = index));
    for _ in 1..cycles.len() {
        let own = (0..cycles.len()).min_by_key(|&index| cycles[index].len().wrapping_sub(1))?;
        let smallest = std::mem::take(&mut cycles[own]);
        let is_outside = |&(_, c): &(u32, u32)| cycle_of[c as usize / 2] != own as u32;
        let cost = |&(a, c): &(u32, u32)| {
            let (b, d) = (partner[a as usize], partner[c as usize]);
            graph.weight(a, c) + graph.weight(b, d) - graph.weight(a, b) - graph.weight(c, d)
        };
        let ends = smallest.iter().flat_map(|&node| [node, node - 1]);
        let listed = ends.flat_map(|a| graph.near(a).iter().map(move |near| (a, near.node)));
        let any = (0..partner.len() as u32).step_by(2).map(|c| (smallest[0], c));
        let (a, c) = listed.filter(is_outside).min_by_key(cost).or_else(|| any.filter(is_outside).min_by_key(cost))?;
        let (b, d) = (partner[a as usize], partner[c as usize]);
        [(a, c), (c, a), (b, d), (d, b)].into_iter().for_each(|(node, other)| partner[node as usize] = other);
        let other = cycle_of[c as usize / 2];
        smallest.iter().for_each(|&node| cycle_of[node as usize / 2] = other);
        cycles[other as usize].extend(smallest);
    }
    let arrivals = std::iter::successors(Some(0), |&node| partner.get(node as usize + 1).copied());
    (!partner.is_empty()).then(|| arrivals.take(partner.len() / 2).flat_map(|node| [node, node + 1]).collect())
}
